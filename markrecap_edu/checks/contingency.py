"""Compare two groups of animals in a contingency table, thin cells included.

The rule: while any cell expects fewer than 2 animals, merge the thinnest column with a
neighbour. If two columns are left and a cell is still that thin, use Fisher's exact test, and turn
its P into the χ² on 1 degree of freedom that has the same P.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtri, gammaln

from ..data import Array
from ..estimators.pooling import LEAST_EXPECTED
from ..working import Step, show
from ..working.check import Moments

_TIE = 1 + 1e-7
"""Two tables whose chances differ by less than this factor are equally likely, but for rounding."""


@dataclass(frozen=True)
class Comparison:
    """One occasion's table after merging, and its test."""

    occasion: int
    rows: tuple[str, str]
    columns: list[str]
    counts: Array
    statistic: float = 0.0
    df: int = 0
    exact: bool = False

    @property
    def lean(self) -> float:
        """The signed root of the statistic: positive if the first row favours the first column."""
        if not self.df:
            return 0.0
        return np.sign(self.counts[0, 0] - _expected(self.counts)[0, 0]) * np.sqrt(self.statistic)

    @property
    def null_moments(self) -> Moments:
        """The statistic's mean and variance over all tables with these margins.

        For Fisher's test both are exact. Pearson's statistic has the exact mean df × n / (n − 1),
        and is taken to be a χ² scaled by that factor.
        """
        if not self.df:
            return Moments(0.0, 0.0)
        if self.exact:
            chances = _hypergeometric(self.counts)[1]
            statistics = chdtri(1, _two_sided(chances, chances))
            mean = chances @ statistics
            return Moments(mean, chances @ (statistics - mean) ** 2)
        factor = self.counts.sum() / (self.counts.sum() - 1)
        return Moments(self.df * factor, 2 * self.df * factor**2)

    def step(self, title: str) -> Step:
        """Show the table, with the expected counts in brackets."""
        if not self.df:
            return Step(
                title,
                "A row or a column is empty, so there is nothing to test.",
                occasion=self.occasion,
            )
        cells = [
            [name, *(f"{o} ({e:.1f})" for o, e in zip(seen, expected, strict=True))]
            for name, seen, expected in zip(
                self.rows, self.counts, _expected(self.counts), strict=True
            )
        ]
        how = ", from Fisher's exact test" if self.exact else ""
        why = f"Expected counts are in brackets. χ² = {show(self.statistic)} on {self.df} df{how}."
        table = pd.DataFrame(cells, columns=["animals", *self.columns])
        return Step(title, why, table=table, occasion=self.occasion)


def summed_moments(comparisons: Iterable[Comparison]) -> Moments:
    """Give the mean and variance of the sum of independent tables' statistics."""
    moments = [comparison.null_moments for comparison in comparisons]
    return Moments(float(sum(x.mean for x in moments)), float(sum(x.variance for x in moments)))


def _expected(counts: Array) -> Array:
    return np.outer(counts.sum(axis=1), counts.sum(axis=0) / counts.sum())


def compare_rows(
    occasion: int, counts: Array, rows: tuple[str, str], columns: list[str]
) -> Comparison:
    """Test whether two rows share their animals alike among the columns."""
    used = counts.sum(axis=0) > 0
    counts, names = (
        counts[:, used],
        [name for name, kept in zip(columns, used, strict=True) if kept],
    )
    if len(names) < 2 or not counts.any(axis=1).all():
        return Comparison(occasion, rows, names, counts)
    while len(names) > 2 and (expected := _expected(counts)).min() < LEAST_EXPECTED:
        thin = len(names) - 1 - int(expected.sum(axis=0)[::-1].argmin())
        left = max(thin - 1, 0)
        counts = np.add.reduceat(counts, np.delete(np.arange(len(names)), left + 1), axis=1)
        names[left : left + 2] = [f"{names[left]}, {names[left + 1]}"]
    expected = _expected(counts)
    if expected.min() < LEAST_EXPECTED:
        return Comparison(occasion, rows, names, counts, float(chdtri(1, _fisher(counts))), 1, True)
    statistic = float(((counts - expected) ** 2 / expected).sum())
    return Comparison(occasion, rows, names, counts, statistic, len(names) - 1)


def _fisher(counts: Array) -> float:
    """Give the two-sided P of a thin 2 × 2 table, without the cost of importing scipy.stats."""
    corners, chances = _hypergeometric(counts)
    return float(_two_sided(chances[counts[0, 0] - corners[0]], chances))


def _hypergeometric(counts: Array) -> tuple[Array, Array]:
    """Give each count that the margins of a 2 × 2 table allow in its first cell, and its chance."""
    (top, bottom), left = counts.sum(axis=1), counts[:, 0].sum()
    corner = np.arange(max(0, left - bottom), min(top, left) + 1)
    cells = np.stack([corner, top - corner, left - corner, bottom - left + corner])
    log_ways = -gammaln(cells + 1).sum(axis=0)
    chances = np.exp(log_ways - log_ways.max())
    return corner, chances / chances.sum()


def _two_sided(observed: Array, chances: Array) -> Array:
    """For each `observed` chance, add up the chances of the tables that are no more likely."""
    ascending = np.sort(chances)
    as_rare = np.searchsorted(ascending, observed * _TIE, side="right")
    tails = np.cumsum(ascending)
    return np.clip(tails[as_rare - 1] / tails[-1], 1e-300, 1.0)
