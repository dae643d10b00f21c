"""The Fisher-Ford method: one constant survival rate, found by matching the ages of marks.

Assumes that every animal has the same daily survival throughout, that marks stay on, and that on
each day all animals are equally easy to catch. Every capture gives the animal a mark of that day,
and every mark counts.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ...data import (
    Array,
    CaptureHistories,
    MarkTable,
    check_between,
    check_choice,
    check_level,
    check_whole,
    require,
)
from ...working import (
    Curve,
    Estimate,
    Note,
    Q,
    Remedy,
    Result,
    Sheet,
    Step,
    flag,
    normal_quantile,
    show,
)
from ..stacks import takes_stacks
from .mark_ages import (
    days_survived,
    expected_tds,
    expected_total,
    follow_marks,
    formula,
    marks_at_risk,
    mean_age,
    no_survival_note,
    observed_tds,
    observed_total,
    solve_survival,
)
from .resampled_marks import Repeats, repeats


@formula("crossing", "Survival by similar triangles")
def along_chord(phi1: Q, apart: Q, shortfall: Q, climb: Q) -> Q:
    """The observed total lies some share of the way from the first trial's expected total to the
    second's. Go the same share of the way from the first trial survival to the second.
    """
    return phi1 + apart * shortfall / climb


@formula("crossing", "Survival by a straight line between two trials")
def interpolate(phi1: Q, phi2: Q, E1: Q, E2: Q, observed: Q) -> Q:
    """To work by hand, try two survival rates and join their expected totals by a straight line.
    The estimate is the survival at which that line meets the observed total.
    """
    return along_chord.function(phi1, phi2 - phi1, observed - E1, E2 - E1)


@formula("N", "Population size")
def size(n: Q, M: Q, m: Q) -> Q:
    """The number of marks per animal should be the same in the catch as in the population. Adding
    1 to n and to m reduces the bias of small samples.
    """
    return (n + 1) * M / (m + 1)


@formula("L", "Losses by the next day")
def losses(s: Q, N: Q) -> Q:
    """A share 1 − φ of the animals die or leave before the next day."""
    return (1 - s) * N


@formula("B", "Gains by the next day")
def gains(N_next: Q, s: Q, N: Q) -> Q:
    """Subtract the survivors from the next day's population. The rest were born or moved in."""
    return N_next - s * N


def fisher_ford_sheet(table: MarkTable, survival: Any) -> Sheet:
    """Apply all the formulas at a given survival."""
    sheet = follow_marks(table, survival).set(days=days_survived(table)).compute(observed_total)
    sheet.compute(marks_at_risk, mean_age, where=~np.isnan(sheet["t"]))
    return sheet.compute(size, where=(sheet["n"] > 0) & (sheet["M"] > 0)).compute(losses, gains)


def chord_sheet(table: MarkTable, trials: tuple[float, float]) -> Sheet:
    """Interpolate between two trial survivals."""
    first, second = expected_tds(table, trials)
    sheet = Sheet(phi1=trials[0], phi2=trials[1], E1=first, E2=second, observed=observed_tds(table))
    return sheet.compute(interpolate)


def triangle_sheet(table: MarkTable, trials: tuple[float, float]) -> Sheet:
    """Interpolate likewise, naming the sides of the two similar triangles."""
    sheet = chord_sheet(table, trials)
    E1, E2 = sheet["E1"], sheet["E2"]
    # Where the curve is flat, the two totals differ only by the dust of arithmetic.
    climb = np.where(np.isclose(E1, E2, rtol=1e-12, atol=0), 0, E2 - E1)
    sheet.set(apart=trials[1] - trials[0], shortfall=sheet["observed"] - E1, climb=climb)
    return sheet.compute(along_chord)


def tenths_around(survival: float) -> tuple[float, float]:
    """Give the two trials that one would make by hand: the tenths on each side of a survival."""
    tenths = min(int(10 * survival), 9)
    return max(tenths / 10, 0.01), (tenths + 1) / 10


def day_table(table: MarkTable, sheet: Sheet) -> pd.DataFrame:
    """Lay out the marks at risk and their ages, as it is done by hand."""
    age = np.where(sheet["M"] > 0, sheet["A"], np.nan)
    return pd.DataFrame(
        {
            "day": table.labels,
            "released, R": sheet["R"],
            "marks at risk, M": sheet["M"],
            "mean age, A": age,
            "marks seen, m": sheet["m"],
            "expected days, A m": sheet["A"] * sheet["m"],
            "observed days": sheet["days"],
        }
    )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FisherFordResult(Result):
    """A `Result` that also keeps the search as it is done by hand.

    Attributes
    ----------
    trials : tuple of (float, float)
        Each survival tried, with its expected total days survived.
    interpolated : float
        Where the straight line between the trials meets the observed total.
    mean_size : Estimate or None
        With the bootstrap, N averaged over the days that have one.
    """

    mean_size: Estimate | None = None
    trials: tuple[tuple[float, float], ...] = ()
    interpolated: float = np.nan


@takes_stacks(lambda interval="none", **_: MarkTable if interval == "none" else None)
def fisher_ford(
    data: MarkTable | CaptureHistories,
    survival: float | None = None,
    *,
    trials: tuple[float, float] | None = None,
    interval: str = "none",
    seed: int | None = 0,
    resamples: int = 400,
    progress: bool = True,
    level: float = 0.95,
) -> FisherFordResult:
    """Estimate a constant daily survival, and the population's size on each day.

    Parameters
    ----------
    data : MarkTable or CaptureHistories
        If the data have `times`, a "day" is their unit of time.
    survival : float, optional
        Use this daily survival instead of solving for it.
    trials : pair of float, optional
        Two survivals to interpolate between in the working; by default the tenths on each side of
        the exact answer.
    interval : {"none", "bootstrap"}
        The method itself has no standard errors. "bootstrap" gets them, and limits, by simulating
        the study again from its own estimates.
    seed, resamples : int
        For the bootstrap. The estimates themselves do not depend on them.
    progress : bool
        Whether a long bootstrap shows its progress.
    level : float
        The confidence level.

    Returns
    -------
    FisherFordResult
        The parameter phi, and N, B, L, M and A by day.

    References
    ----------
    Fisher & Ford (1947), Heredity 1:143–174; Donnelly & Guyer (1994), equations 14 to 20.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> result = fisher_ford(mr.datasets.dowdeswell())
    >>> round(result.value("phi"), 5), round(result.interpolated, 5)
    (0.82827, 0.82799)
    """
    check_choice("interval", interval, ("none", "bootstrap"))
    resamples, level = check_whole("resamples", resamples, 20, 100_000), check_level(level)
    table = require(data, MarkTable, "fisher_ford", least=3 if survival is None else 2)
    given = survival is not None
    phi = check_between("survival", survival, 0, 1, ends="(]") if given else solve_survival(table)
    sheet = fisher_ford_sheet(table, phi)
    chord = _chord(table, trials, np.nan if given else phi)
    days = range(1, table.occasions + 1)
    found, errors = _quantities(sheet, phi), dict[str, tuple[Array, tuple[Array, Array]]]()
    if interval == "bootstrap" and not np.isnan(sheet["N"]).all():
        again = repeats(table, float(phi), sheet["N"], resamples, seed, progress)
        errors = _errors(found, table, again, given, level)

    def estimate(name: str, occasions: range | None, words: str = "", *blind: int) -> Estimate:
        se, limits = errors.get(name, (np.nan, (np.nan, np.nan)))
        parameter = name.removesuffix("_mean")
        return Estimate.of(
            parameter, found[name], se, limits, occasions=occasions, words=words, blind=blind
        )

    return FisherFordResult(
        method="Fisher-Ford",
        source="Fisher & Ford (1947)",
        estimates=(
            estimate("N", days, "", 1),
            estimate("B", days[:-1], "", 1),
            estimate("L", days),
            estimate("M", days, "marks at risk"),
            estimate("A", days),
            estimate("phi", None, "daily survival"),
        ),
        mean_size=estimate("N_mean", None) if errors else None,
        level=level,
        data=table,
        trials=tuple((chord[f"phi{i}"].item(), chord[f"E{i}"].item()) for i in (1, 2) if chord),
        interpolated=chord["crossing"].item() if chord else np.nan,
        make_notes=lambda: _notes(sheet, table, float(phi), given, bool(errors)),
        make_steps=lambda: _steps(sheet, table, float(phi), chord, given),
    )


def _quantities(sheet: Sheet, survival: Array | float) -> dict[str, Array]:
    sized = ~np.isnan(sheet["N"])
    with np.errstate(all="ignore"):
        mean = np.nansum(sheet["N"], -1, keepdims=True) / sized.sum(-1, keepdims=True)
    return {
        **{name: sheet[name] for name in "NLM"},
        "B": sheet["B"][..., :-1],
        "A": np.where(sheet["M"] > 0, sheet["A"], np.nan),
        "phi": np.asarray(survival)[..., None],
        "N_mean": mean,
    }


def _errors(
    found: dict[str, Array], table: MarkTable, again: Repeats, given: bool, level: float
) -> dict[str, tuple[Array, tuple[Array, Array]]]:
    """Give each quantity's standard error and limits, from its spread over the repeats."""
    survival = np.broadcast_to(found["phi"][0] if given else again.survival, len(again.survival))
    repeated = _quantities(fisher_ford_sheet(again.tables, survival), survival)
    z, shrink = normal_quantile(level), np.sqrt(again.scale)
    caught = np.where(np.isnan(found["N"]), np.nan, table.caught)
    least, errors = {"N": caught, "N_mean": np.nanmean(caught, keepdims=True)}, {}
    for name in ("N", "N_mean") if given else ("N", "N_mean", "phi"):
        value, values = found[name], repeated[name]
        if name == "phi":
            se = values.std(axis=0, ddof=1) / shrink
            limits = np.maximum(value - z * se, 0), np.minimum(value + z * se, 1)
        else:
            spread = pd.DataFrame(np.log(values)).std().to_numpy() / shrink
            se, factor = value * spread, np.exp(z * spread)
            limits = (
                np.maximum(value / factor, least[name]),
                np.maximum(value * factor, least[name]),
            )
        errors[name] = se, limits
    return errors


def _chord(table: MarkTable, trials: tuple[float, float] | None, root: Any) -> Any:
    if trials is None:
        if np.ndim(root) or np.isnan(root):
            return None
        trials = tenths_around(root)
    if np.shape(trials) != (2,) or trials[0] == trials[1]:
        raise ValueError(f"trials must be two different survivals, such as (0.8, 0.9): {trials}.")
    return chord_sheet(table, trials)


def _steps(sheet: Sheet, table: MarkTable, phi: float, chord: Any, given: bool) -> Iterator[Step]:
    yield sheet.step("observed")
    if chord:
        for trial in (chord["phi1"].item(), chord["phi2"].item()):
            yield _trial_step(table, trial, "A trial")
        yield chord.step("crossing")
    if not given:
        grid, observed = np.linspace(0.01, 1, 100), observed_tds(table)
        totals = expected_tds(table, grid)
        curve = Curve("Expected TDS", "Daily survival", grid, totals, (phi, observed), observed)
        found = "They never meet." if np.isnan(phi) else f"They meet at φ = {phi:.7f}."
        why = f"The exact answer is where the curve meets the observed total (dashed). {found}"
        yield Step("Survival, exactly", why, curve=curve, quantity="phi")
    if not np.isnan(phi):
        yield from sheet.steps("M_next", "A_next")
        yield _trial_step(table, phi, "The table")
        yield from sheet.steps("N", "L", "B")


def _trial_step(table: MarkTable, survival: float, what: str) -> Step:
    sheet = fisher_ford_sheet(table, survival)
    return Step(
        f"{what} at survival {show(survival)}",
        expected_total.why,
        (sheet.equation("expected"),),
        day_table(table, sheet),
        quantity="expected",
    )


def _notes(
    sheet: Sheet, table: MarkTable, phi: float, given: bool, resampled: bool
) -> Iterator[Note]:
    everything = ("phi", "N", "B", "L", "M", "A")
    if np.isnan(phi):
        yield replace(no_survival_note(table), parameters=everything)
        return
    if given:
        yield Note(
            f"Survival was given, not estimated. At this survival, the marks seen should have survived "
            f"{show(sheet['expected'][0])} days in all. The observed total is {show(sheet['observed'][0])}.",
            ("phi",),
        )
    before = tuple(int(i) + 1 for i in np.flatnonzero(sheet["M"] == 0))
    yield Note("No marks are at risk yet.", ("N", "B", "L", "A"), before, expected=True)
    n, m, marked = sheet["n"], sheet["m"], sheet["M"] > 0
    empty = "Nothing was caught on {}, so size, gains and losses have no estimate there."
    yield from flag(n == 0, empty, "N L B", before="B", word="day")
    unseen = "No mark was seen on {}, so the size there is only a rough lower limit."
    yield from flag(marked & (n > 0) & (m == 0), unseen, "N", word="day")
    if resampled:
        limited = "The bootstrap gives confidence limits only for N, and for survival if it was estimated."
        yield Note(limited, ("B", "L", "M", "A", *(["phi"] if given else [])), expected=True)
        if m.sum() < 20:
            yield Note(
                "Fewer than 20 marks were seen again, so even the confidence limits are rough.",
                ("N", "phi"),
            )
    else:
        no_errors = "Fisher-Ford gives no standard errors."
        yield Note(no_errors, everything, expected=True)
        yield Note(
            no_errors, remedy=Remedy("For confidence limits by simulation", "interval", "bootstrap")
        )
