"""Gazey and Staley's Bayesian estimate: each sample reweights every possible N.

Assumes what Schnabel's method assumes, and that beforehand every N up to a ceiling was equally
plausible.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.special import gammaincinv, xlog1py, xlogy

from ...data import Array, CatchSummary, WithTotals, check_between, check_level, require
from ...display.plots import BLUE
from ...working import Curve, Estimate, Note, Remedy, Result, Sheet, Step, show
from ..stacks import takes_stacks
from .schnabel import catch_notes, catch_sheet

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS, _CEILING = 600, 100
_NEGLIGIBLE = 25
"""A size whose log-likelihood is this far below the peak adds nothing to the posterior."""


@dataclass(frozen=True)
class Posterior:
    """A density over the sizes in `grid`, along the last axis."""

    grid: Array
    density: Array

    @classmethod
    def of(cls, grid: Array, log_likelihood: Array) -> "Posterior":
        """Scale a likelihood so that its area is 1."""
        height = np.exp(log_likelihood - log_likelihood.max(axis=-1, keepdims=True))
        return cls(grid, height / cls(grid, height)._areas().sum(axis=-1, keepdims=True))

    def _areas(self, values: Any = 1.0) -> Array:
        heights = self.density * values
        return (heights[..., 1:] + heights[..., :-1]) / 2 * np.diff(self.grid)

    def average(self, values: Array) -> Array:
        """Give the posterior mean of a function of N."""
        return self._areas(values).sum(axis=-1, keepdims=True)

    def sd(self) -> Array:
        """Give the posterior standard deviation of N."""
        return np.sqrt(self.average((self.grid - self.average(self.grid)) ** 2))

    def below(self, sizes: Array) -> Array:
        """Give the share of one study's posterior that lies below each of some sizes."""
        return np.interp(sizes, self.grid, np.append(0, np.cumsum(self._areas())))

    def quantile(self, share: float) -> Array:
        """Give the N below which a share of the posterior lies."""
        areas = self._areas()
        short = np.clip((share - np.cumsum(areas, axis=-1) + areas) / (areas + 1e-300), 0, 1)
        return self.grid[..., :1] + (short * np.diff(self.grid)).sum(axis=-1, keepdims=True)


def _log_likelihoods(sheet: Sheet, grid: Array) -> Iterator[Array]:
    """Give the log-likelihood of each N after each sample in turn: the recaptures are binomial."""
    so_far = np.zeros_like(grid)
    for i in range(sheet["n"].shape[-1]):
        n, m, M = (sheet[name][..., i, None] for name in ("n", "m", "M"))
        so_far = so_far + xlogy(m, M / grid) + xlog1py(n - m, -M / grid)
        yield so_far


def _final_posterior(sheet: Sheet, bottom: Array, top: Array) -> Posterior:
    """Give the posterior after the last sample, closing in on a peak too sharp for the grid."""
    grid = np.moveaxis(np.geomspace(bottom, top, _POINTS), 0, -1)
    for log_likelihood in _log_likelihoods(sheet, grid):  # noqa: B007 (the last is wanted)
        pass
    plausible = log_likelihood > log_likelihood.max(axis=-1, keepdims=True) - _NEGLIGIBLE
    start, points = plausible.argmax(axis=-1), plausible.sum(axis=-1)
    sharp = (points < _POINTS // 10) & (top - bottom > 1)
    if not sharp.any():
        return Posterior.of(grid, log_likelihood)
    ends = np.clip(np.stack([start - 1, start + points], axis=-1), 0, _POINTS - 1)
    low, high = np.moveaxis(np.take_along_axis(grid, ends, -1), -1, 0)
    return _final_posterior(sheet, np.where(sharp, low, bottom), np.where(sharp, high, top))


def _range(summary: CatchSummary, largest: float | None) -> tuple[Array, Array]:
    seen = np.maximum(summary.unmarked.sum(axis=-1), 1.0)
    if largest is not None:
        check_between("largest", largest, int(seen.max()), 10**15, ends="(]")
    return seen, _CEILING * seen if largest is None else np.full_like(seen, largest)


def posteriors(summary: CatchSummary, largest: float | None = None) -> Iterator[Posterior]:
    """Give the posterior after each sample, all over the same sizes."""
    grid = np.geomspace(*_range(summary, largest), 5 * _POINTS)
    return (Posterior.of(grid, x) for x in _log_likelihoods(catch_sheet(summary), grid))


def _raised(sheet: Sheet, ceiling: Array) -> Array:
    """Lift a ceiling that the recaptures show to be too low."""
    chances, back = sheet["chances"][..., 0], sheet["back"][..., 0]
    return np.maximum(ceiling, 20 * chances / (back + 1) * (back > 0))


def posterior_after(summary: CatchSummary, samples: int) -> Posterior:
    """Give the posterior after the first samples, from the number of animals seen by then."""
    sheet, seen = catch_sheet(summary), max(summary.unmarked[:samples].sum(), 1)
    grid = np.geomspace(seen, _raised(sheet, _range(summary, None)[1]), 5 * _POINTS)
    return Posterior.of(grid, next(islice(_log_likelihoods(sheet, grid), samples - 1, None)))


def posterior(summary: CatchSummary, largest: float | None) -> tuple[Posterior, Array]:
    """Give the posterior after every sample, and the ceiling of its prior."""
    sheet, (low, high) = catch_sheet(summary), _range(summary, largest)
    chances, back = sheet["chances"][..., 0], sheet["back"][..., 0]
    if largest is None:
        high = _raised(sheet, high)
    # Spend the grid where the likelihood is: within far Poisson limits of the recaptures.
    top = np.clip(chances / gammaincinv(np.maximum(back - 3, 0.5), 1e-9) + low, 1.5 * low, None)
    top = np.minimum(top, high)
    bottom = np.clip(chances / gammaincinv(back + 1, 1 - 1e-9) / 1.5, low, (low + top) / 2)
    return _final_posterior(sheet, bottom, top), high


def updates(summary: CatchSummary, ceiling: float, tail: float) -> pd.DataFrame:
    """Lay out each sample's counts, with the median and limits of the posterior after it."""
    sheet, shares = catch_sheet(summary), (tail, 0.5, 1 - tail)
    rows = [
        (summary.labels[i], *(sheet[x][i] for x in "nmM"), *(p.quantile(q)[0] for q in shares))
        for i, p in enumerate(posteriors(summary, ceiling))
    ]
    return pd.DataFrame(rows, columns=["sample", "n", "m", "M", "lower", "median", "upper"])


def _draw(final: Posterior, limits: tuple[Array, Array], ax: "Axes") -> None:
    grid, inside = final.grid, (final.grid >= limits[0]) & (final.grid <= limits[1])
    ax.plot(grid, final.density, color=BLUE)
    ax.fill_between(grid, final.density, where=inside, alpha=0.3)
    ax.set(xlabel="Population size, N", ylabel="Posterior density", xlim=(0, 1.5 * limits[1][0]))


@takes_stacks(CatchSummary)
def gazey_staley(data: WithTotals, *, largest: float | None = None, level: float = 0.95) -> Result:
    """Give the posterior mean of N, its standard deviation and a credible interval.

    Parameters
    ----------
    data : CatchSummary, MethodBTable or CaptureHistories
    largest : float, optional
        The largest N thought possible. By default 100 times the number of animals seen, or more if
        the recaptures call for it.
    level : float
        The share of the posterior inside the interval.

    References
    ----------
    Gazey & Staley (1986), Ecology 67:941–951.

    Examples
    --------
    >>> round(gazey_staley(CatchSummary([20, 25, 30], [0, 5, 11])).value("N"))
    120
    """
    summary = require(data, CatchSummary, "gazey_staley")
    sheet, tail = catch_sheet(summary), (1 - check_level(level)) / 2
    final, high = posterior(summary, largest)
    back = sheet["back"][..., 0]
    grid = final.grid
    mean, sd = final.average(grid), final.sd()
    limits = final.quantile(tail), final.quantile(1 - tail)
    informed = (sheet["back"] > 0) | (largest is not None)

    def notes() -> Iterator[Note]:
        yield from catch_notes(sheet)
        if back < 4 or (
            np.isclose(grid[-1], high) and final.density[-1] > 0.01 * final.density.max()
        ):
            yield Note(
                f"The answer depends on the ceiling of {show(float(high))} animals, which is the "
                "largest N that the prior allows.",
                ("N",),
                remedy=Remedy("To set it from what you know of the place", "largest"),
            )

    def steps() -> Iterator[Step]:
        table = updates(summary, float(high), tail)
        why = (
            "Start by giving every possible N the same weight. This is the prior. If there "
            "are N animals, each one caught is marked with chance M / N. After each sample, "
            "multiply the weight of each N by the chance of the m recaptures that were "
            "seen. Then rescale the weights so that they add up to 1. The result is the "
            "posterior."
        )
        yield Step("Update after each sample", why, table=table)
        shown = grid <= max(final.quantile(0.995)[0], grid[1])
        peak = (mean[0], float(np.interp(mean[0], grid, final.density / final.density.max())))
        heights = final.density[shown] / final.density.max()
        curve = Curve("Relative plausibility", "Population size, N", grid[shown], heights, peak)
        why = (
            f"The estimate is the mean of the posterior, {show(mean[0])}. The peak of the "
            f"curve is at {show(grid[final.density.argmax()])}."
        )
        yield Step("The posterior", why, curve=curve, quantity="N")

    return Result(
        method="Gazey-Staley",
        source="Gazey & Staley (1986)",
        estimates=(Estimate.of("N", np.where(informed, mean, np.nan), sd, limits),),
        level=level,
        data=summary,
        make_notes=notes,
        make_steps=steps,
        draw=partial(_draw, final, limits),
    )
