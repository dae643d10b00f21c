"""The Lincoln-Petersen estimate from two samples.

Assumes that no animal arrives or leaves between the samples, that marks stay on, and that
marked and unmarked animals are equally easy to catch.
"""

from collections.abc import Iterator
from typing import Any

from ...data import CatchSummary, Data, DataError, Studies, WithTotals, check_choice, require
from ...data.counts import one_count
from ...working import Estimate, Notation, Note, Q, Remedy, Result, Sheet, Step, sqrt
from ..each_study import each_study
from ..stacks import takes_stacks
from .exact import exact_limits
from .limits import add_log_limits, log_limits_step

formula = Notation("N̂", seen="D")
FEW_RECAPTURES = 10


@formula("N", "Population size")
def lincoln(M: Q, n: Q, m: Q) -> Q:
    """The share of the catch that is marked, m / n, should be about equal to the share of the
    whole population that is marked, M / N. Solving that equation for N gives this formula.
    """
    return M * n / m


@formula("N", "Population size")
def bailey(M: Q, n: Q, m: Q) -> Q:
    """The share of the catch that is marked should be about equal to the share of the population
    that is marked. Adding 1 to n and to m removes most of the bias when the same animal can be
    counted twice, as it can in sightings.
    """
    return M * (n + 1) / (m + 1)


@formula("N", "Population size")
def chapman(M: Q, n: Q, m: Q) -> Q:
    """The share of the catch that is marked should be about equal to the share of the population
    that is marked. Adding 1 to each count stops the estimate from being far too high when, by
    chance, there are few recaptures.
    """
    return (M + 1) * (n + 1) / (m + 1) - 1


@formula("se_N", "Standard error")
def lincoln_error(M: Q, n: Q, m: Q) -> Q:
    """This says how much the estimate would vary between studies. It falls as m rises."""
    return sqrt(M * n * (M - m) * (n - m) / m**3)


@formula("se_N", "Standard error")
def bailey_error(M: Q, n: Q, m: Q) -> Q:
    """This says how much the estimate would vary between studies. It falls as m rises."""
    return sqrt(M**2 * (n + 1) * (n - m) / ((m + 1) ** 2 * (m + 2)))


@formula("se_N", "Standard error")
def chapman_error(M: Q, n: Q, m: Q) -> Q:
    """This says how much the estimate would vary between studies. It falls as m rises."""
    return sqrt((M + 1) * (n + 1) * (M - m) * (n - m) / ((m + 1) ** 2 * (m + 2)))


@formula("seen", "Different animals seen")
def animals_seen(M: Q, n: Q, m: Q) -> Q:
    """Add the two samples, and subtract the recaptures so that no animal is counted twice."""
    return M + n - m


_ORDER = "The order is petersen(marked, caught, recaptured), and"
FORMS = {
    "lincoln": (lincoln, lincoln_error, "Petersen (1896); Lincoln (1930)"),
    "bailey": (bailey, bailey_error, "Bailey (1951)"),
    "chapman": (chapman, chapman_error, "Chapman (1951); Seber (1982)"),
}


@takes_stacks(CatchSummary)
def petersen(
    marked: int | WithTotals | Studies,
    caught: int | None = None,
    recaptured: int | None = None,
    method: str = "chapman",
    *,
    interval: str = "log",
    level: float = 0.95,
) -> Result:
    """Estimate the size of a closed population from two samples.

    Parameters
    ----------
    marked : int or data
        Animals marked and released in the first sample, M. Or give histories, a Method B table or
        a catch summary alone, to use their first two occasions; or `Studies`, for a row each.
    caught, recaptured : int
        The second sample, n, and the marked animals in it, m.
    method : {"chapman", "bailey", "lincoln"}
        The form of the estimate.
    interval : {"log", "normal", "exact"}
        "log" never goes below the number of animals seen. "normal" is the textbook's estimate
        ± 1.96 standard errors. "exact" keeps its level with any counts, however small.
    level : float
        The confidence level.

    Returns
    -------
    Result
        The parameter N.

    References
    ----------
    Donnelly & Guyer (1994), equations 1 to 5.

    Examples
    --------
    >>> round(petersen(marked=16, caught=17, recaptured=9).value("N"), 1)
    29.6
    """
    check_choice("method", method, FORMS)
    check_choice("interval", interval, ("log", "normal", "exact"))
    if isinstance(marked, Studies) and caught is None and recaptured is None:
        return each_study(
            marked,
            lambda x: petersen(
                require(x, CatchSummary, "petersen"), method=method, interval=interval, level=level
            ),
        )
    sheet, data = _counts(marked, caught, recaptured)
    size, error, source = FORMS[method]
    sheet.compute(size, error, where=(sheet["M"] > 0) & (sheet["n"] > 0)).compute(animals_seen)
    if interval == "log":
        add_log_limits(sheet, level)
    elif interval == "exact":
        counts = sheet["M"], sheet["n"], sheet["m"]
        lower, upper = exact_limits(*counts, level, replaced=method == "bailey")
        sheet.set(lower_N=lower, upper_N=upper)
    return Result(
        method=f"Petersen estimate, {method.capitalize()}'s form",
        source=source,
        estimates=(Estimate.read(sheet, "N", level),),
        level=level,
        data=data,
        make_notes=lambda: _notes(
            sheet, marked if isinstance(marked, Data) else None, method, interval
        ),
        make_steps=lambda: _steps(sheet, interval),
    )


def _counts(marked: Any, caught: Any, recaptured: Any) -> tuple[Sheet, CatchSummary | None]:
    if isinstance(marked, Data) and caught is None and recaptured is None:
        data = require(marked, CatchSummary, "petersen")
        two = data.first_occasions(2)
        if two.caught.ndim == 1:
            _check_recaptures(two.released[0], two.caught[1], two.recaptured[1])
        return Sheet(M=two.released[..., :1], n=two.caught[..., 1:], m=two.recaptured[..., 1:]), two
    if caught is None or recaptured is None:
        raise DataError("Give all three counts: petersen(marked, caught, recaptured).")
    given = {"marked": marked, "caught": caught, "recaptured": recaptured}
    counts = {name: one_count(value, f"The number {name}") for name, value in given.items()}
    _check_recaptures(**counts, advice=_ORDER)
    return Sheet(M=counts["marked"], n=counts["caught"], m=counts["recaptured"]), None


def _check_recaptures(
    marked: int, caught: int, recaptured: int, advice: str = "Check that"
) -> None:
    for name, most in (("marked", marked), ("caught", caught)):
        if recaptured > most:
            raise DataError(
                f"There are {recaptured} recaptures, but only {most} animals were {name}. {advice} "
                "'caught' counts marked and unmarked animals together."
            )


def _steps(sheet: Sheet, interval: str) -> Iterator[Step]:
    yield from sheet.steps("N", "se_N")
    if interval == "log":
        yield from (sheet.step("seen"), log_limits_step(sheet))


def _notes(sheet: Sheet, data: Data | None, method: str, interval: str) -> Iterator[Note]:
    M, n, m = (int(sheet[name][0]) for name in ("M", "n", "m"))
    exact = None if interval == "exact" else Remedy("For more reliable limits", "interval", "exact")
    if data is not None and data.occasions > 2:
        yield Note(
            f"Only occasions 1 and 2 of {data.occasions} were used.",
            remedy=Remedy("To include them all", function="schnabel", method="Schnabel's method"),
        )
    if M == 0 or n == 0:
        yield Note(
            "One of the samples is empty, so there is no estimate. Take another sample.", ("N",)
        )
    elif m == 0:
        outcome = "there is no estimate" if method == "lincoln" else "the estimate is unreliable"
        yield Note(
            f"No marked animal was recaptured, so {outcome}: the population could be of any size "
            "above a lower limit.",
            ("N",),
            remedy=exact,
        )
    elif m == min(M, n):
        which = "Every marked animal was recaptured" if m == M else "Every animal caught was marked"
        yield Note(f"{which}, so the standard error is too small.", ("N",), remedy=exact)
    elif m <= FEW_RECAPTURES:
        yield Note(
            f"With only {m} recaptured, the estimate is imprecise. For a more precise "
            "estimate, mark or catch more animals.",
            ("N",),
            remedy=exact,
        )
        if method == "lincoln":
            yield Note(
                "With so few recaptures, this estimate tends to be too high.",
                ("N",),
                remedy=Remedy("To remove most of this bias", "method", "chapman"),
            )
    if sheet["N"][0] < sheet["seen"][0] - 1e-9:
        yield Note(
            "The estimate is below the number of animals seen. Bailey's form is for sightings, "
            "where one animal can be counted twice.",
            ("N",),
            remedy=Remedy("For a catch", "method", "chapman"),
        )
