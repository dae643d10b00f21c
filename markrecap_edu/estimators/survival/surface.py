"""The CJS log-likelihood over one survival and one capture probability, for a learner to explore."""

import numpy as np
from numpy.typing import ArrayLike

from ...data import Array, MethodBTable
from ..engine import Traced
from ..engine.fitting.maximise import local_maxima
from ..engine.specification.parameter import EDGE
from .cjs import cjs


class LikelihoodSurface:
    """Constant survival and capture; or with `last`, the last two of the model by time."""

    def __init__(self, table: MethodBTable, *, last: bool) -> None:
        how = "time" if last else "constant"
        self.fit = cjs(table.described(times=None), how, how)
        self.model = self.fit.solution.model
        self.mle = self.fit.solution.x
        self.free = [table.occasions - 2, -1] if last else [0, 1]
        self.last = last

    def _coordinates(self, survival: ArrayLike, capture: ArrayLike) -> Array:
        pair = np.stack(np.broadcast_arrays(survival, capture), axis=-1)
        x = np.tile(self.mle, (*pair.shape[:-1], 1))
        x[..., self.free] = np.clip(pair, EDGE, 1 - EDGE)
        return x

    def log_likelihood(self, survival: ArrayLike, capture: ArrayLike) -> Array:
        """Give the log-likelihood at a point, or along a line of points."""
        x = self._coordinates(survival, capture)
        m_array = self.model.terms[0]
        rates = self.model.rates(Traced(x.reshape(-1, len(self.mle))))
        cells = m_array.log_likelihood(rates).value.reshape(*x.shape[:-1], -1)
        return cells @ m_array.weights.ravel()

    @property
    def maximum(self) -> tuple[float, float]:
        """The MLE; on a ridge, the one where survival and capture are equal."""
        survival, capture = self.mle[self.free].tolist()
        middle = (survival * capture) ** 0.5
        return (middle, middle) if self.last else (survival, capture)

    def log_likelihood_ratios(self) -> tuple[Array, Array, Array]:
        """Give a grid of survival and capture, and ln L̂ − ln L on it, with a row for each capture."""
        if self.last:  # Only the product matters, so one line of values gives them all.
            products, grid = (
                _grid_around(self.maximum[0] ** 2, 200),
                np.linspace(0.002, 0.9999, 300),
            )
            values = np.interp(np.outer(grid, grid), products, self.log_likelihood(products, 1))
            return grid, grid, self.fit.log_likelihood - values
        survival, capture = (_grid_around(centre, 50) for centre in self.maximum)
        values = np.array([self.log_likelihood(survival, p) for p in capture])
        return survival, capture, self.fit.log_likelihood - values

    def counts_by_lag(
        self, survival: float, capture: float, longest: int, release: int | None = None
    ) -> tuple[Array, Array]:
        """Count those next caught 1, 2, … occasions after a release, as observed and as expected.

        The last two counts are of those that took `longest` or more, and those never caught again.
        With no `release`, all are pooled.
        """
        observed = self.model.terms[0].weights
        expected = self.model.expected_counts(self._coordinates(survival, capture)[None])
        assert expected is not None
        row, column = np.indices(observed.shape)
        lag = np.where(column == len(observed), longest, np.clip(column - row, 0, longest - 1))
        rows = slice(None) if release is None else slice(release - 1, release)

        def pooled(counts: Array) -> Array:
            return np.bincount(lag[rows].ravel(), counts[rows].ravel(), longest + 1)

        return pooled(observed), pooled(expected[0])

    def local_maximum(self, survival: float, capture: float) -> Array:
        """Give the point that the optimiser reaches from here."""
        start = np.clip(self._coordinates(survival, capture), 0.001, 0.999)
        return local_maxima(self.model, start[None]).x[0, self.free]


def _grid_around(centre: float, points: int) -> Array:
    """Give even values from 0 to 1, and more near the `centre`, where a peak may be sharp."""
    near = np.geomspace(0.001, 0.08, 10)
    values = np.concatenate([np.linspace(0, 1, points), centre - near, [centre], centre + near])
    return np.unique(np.clip(values, 0.002, 0.9999))
