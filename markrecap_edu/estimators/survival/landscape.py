"""The CJS log-likelihood over one survival and one capture probability, for a learner to explore."""

import numpy as np
from numpy.typing import ArrayLike

from ...data import Array, MethodBTable
from ..engine import Traced
from ..engine.fitting.maximise import local_maxima
from ..engine.specification.parameter import EDGE
from .cjs import cjs


class Landscape:
    """Constant survival and capture; or with `last`, the last two of the model by time."""

    def __init__(self, table: MethodBTable, *, last: bool) -> None:
        how = "time" if last else "constant"
        self.fit = cjs(table.described(times=None), how, how)
        self.model = self.fit.solution.model
        self.best = self.fit.solution.x
        self.coordinates = [table.occasions - 2, -1] if last else [0, 1]
        self.last = last

    def _theta(self, survival: ArrayLike, capture: ArrayLike) -> Array:
        pair = np.stack(np.broadcast_arrays(survival, capture), axis=-1)
        theta = np.tile(self.best, (*pair.shape[:-1], 1))
        theta[..., self.coordinates] = np.clip(pair, EDGE, 1 - EDGE)
        return theta

    def height(self, survival: ArrayLike, capture: ArrayLike) -> Array:
        """Give the log-likelihood at a point, or along a line of points."""
        theta = self._theta(survival, capture)
        m_array = self.model.terms[0]
        rates = self.model.rates(Traced(theta.reshape(-1, len(self.best))))
        cells = m_array.log_likelihood(rates).value.reshape(*theta.shape[:-1], -1)
        return cells @ m_array.weights.ravel()

    @property
    def peak(self) -> tuple[float, float]:
        """The highest point; on a ridge, the one where survival and capture are equal."""
        survival, capture = self.best[self.coordinates].tolist()
        middle = (survival * capture) ** 0.5
        return (middle, middle) if self.last else (survival, capture)

    def depths(self) -> tuple[Array, Array, Array]:
        """Give a grid of survival and capture, and how far below the top it is, a row a capture."""
        if self.last:  # Only the product matters, so one line of heights gives them all.
            products, grid = _closing_in(self.peak[0] ** 2, 200), np.linspace(0.002, 0.9999, 300)
            heights = np.interp(np.outer(grid, grid), products, self.height(products, 1))
            return grid, grid, self.fit.log_likelihood - heights
        survival, capture = (_closing_in(best, 50) for best in self.peak)
        heights = np.array([self.height(survival, p) for p in capture])
        return survival, capture, self.fit.log_likelihood - heights

    def waits(
        self, survival: float, capture: float, longest: int, release: int | None = None
    ) -> tuple[Array, Array]:
        """Count those next caught 1, 2, … occasions after a release, as observed and as expected.

        The last two counts are of those that took `longest` or more, and those never caught again.
        With no `release`, all are pooled.
        """
        observed = self.model.terms[0].weights
        expected = self.model.expected_counts(self._theta(survival, capture)[None])
        assert expected is not None
        row, column = np.indices(observed.shape)
        wait = np.where(column == len(observed), longest, np.clip(column - row, 0, longest - 1))
        rows = slice(None) if release is None else slice(release - 1, release)

        def pooled(counts: Array) -> Array:
            return np.bincount(wait[rows].ravel(), counts[rows].ravel(), longest + 1)

        return pooled(observed), pooled(expected[0])

    def climb(self, survival: float, capture: float) -> Array:
        """Give the point that the optimiser reaches from here."""
        start = np.clip(self._theta(survival, capture), 0.001, 0.999)
        return local_maxima(self.model, start[None]).x[0, self.coordinates]


def _closing_in(best: float, points: int) -> Array:
    """Give even values from 0 to 1, and more near the `best`, where a peak may be sharp."""
    near = np.geomspace(0.001, 0.08, 10)
    values = np.concatenate([np.linspace(0, 1, points), best - near, [best], best + near])
    return np.unique(np.clip(values, 0.002, 0.9999))
