"""The Jolly-Seber method: size, survival and gains of an open population.

Assumes that on each occasion all animals are equally easy to catch, that all marked animals are
equally likely to survive, that marks stay on, that sampling is brief, and that an animal which
leaves does not come back.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ...data import CaptureHistories, MethodBTable, check_choice, require
from ...working import Estimate, Note, Q, Remedy, Result, Sheet, Step, flag
from ..stacks import takes_stacks
from .counts import count_sheet, count_steps
from .jolly_errors import add_errors, formula
from .manly import add_manly_limits, manly_steps


@formula("M", "Marked animals alive")
def marked_alive(m: Q, z: Q, R: Q, r: Q) -> Q:
    """The marked animals alive are those that we caught, m, and those that we missed. Of the R
    animals released, r were seen again. The missed animals have the same chance of being seen
    again, and z of them were. So we multiply z by R / r to estimate how many were missed.
    """
    return m + z * R / r


@formula("M", "Marked animals alive")
def marked_alive_adjusted(m: Q, z: Q, R: Q, r: Q) -> Q:
    """The marked animals alive are those that we caught, m, and those that we missed. Of the R
    animals released, r were seen again. The missed animals have the same chance of being seen
    again, and z of them were. So we multiply z by R / r to estimate how many were missed. Adding 1
    to R and to r reduces bias.
    """
    return m + z * (R + 1) / (r + 1)


@formula("N", "Population size")
def size(n: Q, M: Q, m: Q) -> Q:
    """As in Petersen's method, the share of marked animals in the catch should be about the same as
    their share in the whole population.
    """
    return n * M / m


@formula("N", "Population size")
def size_adjusted(n: Q, M: Q, m: Q) -> Q:
    """As in Petersen's method, the share of marked animals in the catch should be about the same as
    their share in the whole population. Adding 1 to n and to m reduces bias.
    """
    return (n + 1) * M / (m + 1)


@formula("phi", "Survival to the next occasion")
def survival(M_next: Q, M: Q, m: Q, R: Q) -> Q:
    """Just after this occasion, the marked animals are those that we missed, M − m, and those that
    we released, R. Survival is the share of them that are still there on the next occasion.
    """
    return M_next / (M - m + R)


@formula("B", "Gains by the next occasion")
def gains(N_next: Q, phi: Q, N: Q, n: Q, R: Q) -> Q:
    """Subtract the survivors from the population on the next occasion. The rest were born or moved
    in. Animals that were caught and not released cannot be among the survivors.
    """
    return N_next - phi * (N - n + R)


@formula("B", "Gains by the next occasion")
def gains_ignoring_removals(N_next: Q, phi: Q, N: Q) -> Q:
    """Subtract the survivors from the population on the next occasion. The rest were born or moved
    in.
    """
    return N_next - phi * N


@formula("p", "Capture probability")
def capture(m: Q, M: Q) -> Q:
    """The capture probability, also called the detection probability, is the share of the living
    marked animals that we caught.
    """
    return m / M


@formula("phi_unit", "Survival per unit of time")
def survival_per_unit(phi: Q, t: Q) -> Q:
    """To survive a period of length t, an animal must survive each unit of time in turn. So
    survival per unit of time is the t-th root of survival over the whole period. Periods of
    different lengths can then be compared.
    """
    return phi ** (1 / t)


@formula("se_phi_unit", "Standard error of survival per unit of time")
def survival_per_unit_error(phi_unit: Q, se_phi: Q, t: Q, phi: Q) -> Q:
    """Taking the t-th root of an estimate divides its relative error (the standard error as a share
    of the estimate) by t.
    """
    return phi_unit * se_phi / (t * phi)


CONVENTIONS = {
    "seber": (marked_alive_adjusted, size_adjusted, gains),
    "begon": (marked_alive, size_adjusted, gains_ignoring_removals),
    "jolly": (marked_alive, size, gains),
}


def jolly_seber_sheet(table: MethodBTable, convention: str = "seber") -> Sheet:
    """Apply one convention's formulas to a table."""
    marked, population, gained = CONVENTIONS[convention]
    sheet = count_sheet(table)
    occasion = np.arange(1, table.occasions + 1)
    sheet.compute(marked, where=(sheet["R"] > 0) & (occasion < table.occasions))
    sheet.set(M=np.where(occasion == 1, 0, sheet["M"]))
    sheet.compute(population, capture, where=(sheet["M"] > 0) & (sheet["n"] > 0))
    return sheet.compute(survival, gained)


@takes_stacks(MethodBTable)
def jolly_seber(
    data: MethodBTable | CaptureHistories,
    convention: str = "seber",
    interval: str = "jolly",
    *,
    survival_error: str = "total",
    times: Sequence[float] | None = None,
    level: float = 0.95,
) -> Result:
    """Estimate the size, survival and gains of an open population.

    Parameters
    ----------
    data : MethodBTable or CaptureHistories
        At least three occasions.
    convention : {"seber", "begon", "jolly"}
        "seber" adds 1s against bias in both M and N, "begon" in N only, and "jolly" in neither.
        "begon" also leaves losses on capture out of the gains.
    interval : {"jolly", "manly"}
        "jolly" is the estimate ± 1.96 standard errors. "manly" gives skewed limits for N and
        survival, which suit small samples better.
    survival_error : {"total", "estimation"}
        "total" includes the population's own chance variation, for the survival *probability*.
        "estimation" leaves it out, for the share of these animals that did survive.
    times : sequence of float, optional
        When each occasion was, if the data do not say. With times, survival is also given per
        unit of time, as the parameter ``phi_unit``.
    level : float
        The confidence level.

    Returns
    -------
    Result
        The parameters N, phi, B, M and p by occasion.

    References
    ----------
    Jolly (1965), Biometrika 52:225–247; Seber (1965), Biometrika 52:249–259; Ogle (2013),
    equations 1 to 4; Donnelly & Guyer (1994), equations 21 to 27.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> round(jolly_seber(mr.datasets.par_pond()).value("phi", 2), 3)
    0.597
    """
    check_choice("convention", convention, CONVENTIONS)
    check_choice("interval", interval, ("jolly", "manly"))
    check_choice("survival_error", survival_error, ("total", "estimation"))
    table = require(data, MethodBTable, "jolly_seber", least=3)
    if times is not None:
        table = table.described(times=times)
    sheet = jolly_seber_sheet(table, convention)
    return result_of(sheet, table, convention, interval, survival_error, level)


def result_of(
    sheet: Sheet,
    table: MethodBTable,
    convention: str,
    interval: str,
    survival_error: str = "total",
    level: float = 0.95,
) -> Result:
    """Add the errors to a table's sheet, and read the estimates from it."""
    add_errors(sheet, convention, survival_error)
    if interval == "manly":
        add_manly_limits(sheet, level)
    k = table.occasions
    every, intervals = range(1, k + 1), range(1, k)
    spans = {"N": every, "phi": intervals, "B": intervals, "M": every[1:], "p": every}
    blind = {"N": (1, k), "phi": (k - 1,), "B": (1, k - 1), "M": (k,), "p": (1, k)}
    estimates = [Estimate.read(sheet, x, level, span, blind=blind[x]) for x, span in spans.items()]
    if table.times is not None:
        estimates.append(per_unit(sheet, table, estimates[1]))
    return Result(
        method=f"Jolly-Seber, {convention.capitalize()}'s convention",
        source="Jolly (1965); Seber (1965)" + ("; Manly (1984)" if interval == "manly" else ""),
        estimates=tuple(estimates),
        level=level,
        data=table,
        make_notes=lambda: _notes(sheet, table, interval),
        make_steps=lambda: _steps(sheet, table, interval),
    )


def per_unit(sheet: Sheet, table: MethodBTable, phi: Estimate) -> Estimate:
    """Turn survival per interval into survival per unit of time."""
    sheet.set(t=np.append(table.intervals, np.nan))
    sheet.compute(survival_per_unit, survival_per_unit_error)
    lower, upper = (
        np.sign(limit) * survival_per_unit(np.abs(limit), table.intervals)
        for limit in (phi.lower, phi.upper)
    )
    value, se = sheet["phi_unit"][..., :-1], sheet["se_phi_unit"][..., :-1]
    return Estimate.of(
        "phi_unit",
        value,
        se,
        (lower, upper),
        occasions=range(1, table.occasions),
        words=f"survival per {table.time_unit}",
    )


def _steps(sheet: Sheet, table: MethodBTable, interval: str) -> Iterator[Step]:
    yield from count_steps(table)
    yield from (step for step in sheet.steps("M") if step.occasion != 1)
    yield from sheet.steps("N", "phi", "B", "p", "f", "a", "se_M", "se_N", "se_phi", "se_B", "se_p")
    if table.times is not None:
        yield from sheet.steps("phi_unit", "se_phi_unit")
    if interval == "manly":
        yield from manly_steps(sheet)


def _notes(sheet: Sheet, table: MethodBTable, interval: str) -> Iterator[Note]:
    k, everything, rates = table.occasions, "M N p phi phi_unit B", "phi phi_unit B"
    yield Note("Nothing is marked yet on occasion 1.", ("N", "p", "B"), (1,), expected=True)
    last = "The last occasion has no later catch to show how many marked animals were missed."
    yield Note(last, ("M", "N", "p"), (k,), expected=True)
    yield Note(last, tuple(rates.split()), (k - 1,), expected=True)
    n, m, R, r, z = (sheet[name] for name in ("n", "m", "R", "r", "z"))
    occasion = np.arange(1, k + 1)
    inner = (occasion > 1) & (occasion < k) & (R > 0)
    pool = f"Catch more animals{', or combine (pool) neighbouring occasions' if k > 3 else ''}."
    for where, text in (
        (
            (R == 0) & (occasion < k),
            "Nothing was released on {}, so some estimates cannot be calculated.",
        ),
        (
            (r == 0) & (R > 0) & (occasion < k),
            "Nothing released on {} was seen again (r = 0), so some estimates are missing or "
            "unreliable.",
        ),
        (
            inner & (m == 0),
            "No marked animal was caught on {} (m = 0), so N is missing or unreliable.",
        ),
    ):
        yield from flag(where, f"{text} {pool}", everything, before=rates)
    yield from flag(
        inner & (z == 0),
        "No animal missed on {} was seen later (z = 0). The method then assumes that every marked "
        "animal was caught, so its standard errors are too small. More occasions would help.",
        everything,
        before=rates,
    )
    yield from flag(
        sheet["N"] < n,
        "The estimate of N on {} is below the number caught, so it has no standard error.",
        "N",
    )
    better_limits = Remedy("For better confidence intervals", "interval", "manly")
    yield from flag(
        inner & (np.minimum(m, r) > 0) & (np.minimum(m, r) < 10),
        "There are fewer than 10 recaptures (m or r) for {}, so those estimates are imprecise.",
        "N",
        remedy=None if interval == "manly" else better_limits,
    )
    if table.times is not None and np.ptp(table.intervals) > 1e-9:
        yield Note(
            "The periods between occasions differ in length. To compare them, use survival per "
            f"{table.time_unit}, and not survival from one occasion to the next."
        )
    if interval == "manly":
        yield Note(
            "Manly's confidence intervals are used for N and survival. The other intervals are "
            "Jolly's, which reach equally far above and below the estimate."
        )
