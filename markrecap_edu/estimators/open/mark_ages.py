"""The ages of marks, observed and expected: how Fisher and Ford find survival."""

from typing import Any, overload

import numpy as np

from ...data import Array, CaptureHistories, MarkTable, Numbers, check_between, require
from ...working import Notation, Note, Q, Remedy, Sheet, show, total
from ..search import bisect

formula = Notation(
    "n_i m_i R_i M̂_i N̂_i A_i B̂_i L̂_i",
    phi="φ",
    s="φ",
    t="t",
    days="days_i",
    observed="TDS",
    expected="E(TDS)",
    crossing="φ̂",
    phi1="φ_1",
    phi2="φ_2",
    E1="E_1",
    E2="E_2",
    apart="(φ_2 − φ_1)",
    shortfall="(TDS − E_1)",
    climb="(E_2 − E_1)",
)
_NEARLY_ZERO, _LEAST_SURVIVAL = 1e-9, 1e-3


@formula("observed", "Observed total days survived")
def observed_total(days: Q) -> Q:
    """A mark seen 3 days after it was given has survived 3 days. Add up the ages of the marks seen
    on each day, and then add those sums together.
    """
    return total(days)


@formula("M_next", "Marks at risk on the next day")
def marks_at_risk(s: Q, M: Q, R: Q) -> Q:
    """Add today's new marks to those already at risk. A share φ of them survives to the next day."""
    return s * (M + R)


@formula("A_next", "Mean age of the marks on the next day")
def mean_age(A: Q, M: Q, R: Q, t: Q) -> Q:
    """Today's new marks have age 0, so they lower the mean age. Then every mark grows older by t,
    the number of days until the next count.
    """
    return A * M / (M + R) + t


@formula("expected", "Expected total days survived")
def expected_total(A: Q, m: Q) -> Q:
    """The marks seen on a day should be as old, on average, as all the marks at risk. With higher
    survival more old marks are left, so this total is larger.
    """
    return total(A * m)


def ages(table: MarkTable) -> Array:
    """Give the age of each day's marks (rows) on each day (columns); 0 until they are given."""
    day = np.append(0, np.cumsum(table.intervals))
    return np.maximum(day - day[:, None], 0)


def days_survived(table: MarkTable) -> Array:
    """Add up the ages of the marks seen on each day."""
    return (table.marks * ages(table)).sum(axis=-2)


def surviving_marks(table: MarkTable, survival: float) -> Array:
    """Give how many of each day's marks (rows) are at risk on each later day (columns)."""
    return np.triu(table.released[:, None] * survival ** ages(table), 1)


def expected_marks(table: MarkTable, survival: float) -> Array:
    """Share each day's marks seen among the days of marking, as the marks at risk are shared."""
    age = np.where(surviving_marks(table, 1.0) > 0, ages(table), np.inf)
    # Counting from the youngest mark keeps a long gap from rounding every share to 0.
    older = age - np.nan_to_num(age.min(axis=0), posinf=0)
    weights = np.where(np.isfinite(age), table.released[:, None] * survival**older, 0)
    return table.marks_seen * weights / np.maximum(weights.sum(axis=0), 1)


def follow_marks(table: MarkTable, survival: Any) -> Sheet:
    """Carry the marks forward day by day at a daily survival, or at each of an array of them."""
    t = np.append(table.intervals, np.nan)
    s = np.asarray(survival, dtype=float)[..., None] ** t
    R = table.released.astype(float)
    M, A = np.zeros((2, *np.broadcast_shapes(s.shape, R.shape)))
    with np.errstate(all="ignore"):
        for i in range(table.occasions - 1):
            today = M[..., i], R[..., i]
            M[..., i + 1] = marks_at_risk.function(s[..., i], *today)
            aged = mean_age.function(A[..., i], *today, t[i])
            A[..., i + 1] = np.where(R[..., i] > 0, aged, A[..., i] + t[i])
    sheet = Sheet(n=table.caught, m=table.marks_seen, R=R, M=M, A=A, s=s, t=t)
    return sheet.compute(expected_total)


def observed_tds(data: MarkTable | CaptureHistories) -> float:
    """Add up the days survived by all the marks that were seen again.

    Parameters
    ----------
    data : MarkTable or CaptureHistories

    References
    ----------
    Donnelly & Guyer (1994), equation 16.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> observed_tds(mr.datasets.dowdeswell())
    788.0
    """
    return float(observed_total(days_survived(require(data, MarkTable, "observed_tds")))[0])


@overload
def expected_tds(data: MarkTable | CaptureHistories, survival: float) -> float: ...
@overload
def expected_tds(data: MarkTable | CaptureHistories, survival: Numbers) -> Array: ...
def expected_tds(data: MarkTable | CaptureHistories, survival: float | Numbers) -> float | Array:
    """Give the total days survived that a daily survival would lead us to expect.

    Parameters
    ----------
    data : MarkTable or CaptureHistories
    survival : float or array of float
        Above 0, and at most 1.

    Returns
    -------
    float or ndarray
        One total for each survival.

    References
    ----------
    Donnelly & Guyer (1994), equations 17 and 18.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> round(expected_tds(mr.datasets.dowdeswell(), 0.8), 3)
    754.996
    """
    for value in np.ravel(survival).tolist():
        check_between("survival", value, 0, 1, ends="(]")
    totals = follow_marks(require(data, MarkTable, "expected_tds"), survival)["expected"][..., 0]
    return float(totals) if totals.ndim == 0 else totals


def solve_survival(table: MarkTable) -> Array:
    """Find the survival at which expected and observed totals agree; NaN if none does."""
    observed = days_survived(table).sum(axis=-1)

    def excess(survival: Array) -> Array:
        difference = follow_marks(table, survival)["expected"][..., 0] - observed
        return np.where(np.abs(difference) <= 1e-13 * observed, 0, difference)

    return bisect(excess, _NEARLY_ZERO, 1.0)


def nearest_survival(table: MarkTable) -> Array:
    """Solve for survival, and take the nearer end of its range where none fits."""
    found, observed = solve_survival(table), days_survived(table).sum(axis=-1)
    too_old = observed >= follow_marks(table, 1.0)["expected"][..., 0] * (1 - 1e-9)
    return np.where(np.isnan(found), np.where(too_old, 1.0, _LEAST_SURVIVAL), found)


def no_survival_note(table: MarkTable, units: str = "days") -> Note:
    """Say why no survival above 0 and up to 1 fits."""
    observed = observed_tds(table)
    least, most = expected_tds(table, [_NEARLY_ZERO, 1])
    if observed == 0:
        return Note(
            "No mark was seen again, so survival cannot be estimated. Mark or catch more animals."
        )
    if most - least <= 1e-9 * observed:
        return Note(
            "Every survival fits equally well, because marks of only one age were at risk on the "
            "days when marks were seen. Sample on more days."
        )
    if observed > most:
        return Note(
            f"No survival up to 1 fits: the marks survived {show(observed)} {units} in all, and "
            f"even with no deaths only {show(most)} are expected. Survival may be near 1, or newly "
            "marked animals may be hard to catch.",
            remedy=Remedy("To see the population sizes with no deaths", "survival", 1),
        )
    return Note(
        "No survival above 0 fits, because every mark seen was as young as it could be. Sample "
        "more often.",
        remedy=Remedy("To give a survival from another source", "survival"),
    )


def why_no_survival(table: MarkTable, units: str = "days", *, options: bool = True) -> str:
    """Give that note as text, with or without the estimator's `options`."""
    note = no_survival_note(table, units)
    return note.in_python if options else note.text
