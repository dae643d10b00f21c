"""A fitted CJS parameter by group, cohort and interval: MARK's parameter index matrix."""

from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import logit

from ...data import Array
from ..engine.fit import ModelFit
from ..engine.measure import measure
from ..engine.prediction import of_parameter
from ..engine.quantity import Listing
from ..engine.steps import keeps_its_digits
from ..engine.traced import Traced


class ParameterGrid:
    """Says which cells share a rate, and gives each its row of the design matrix.

    Animals' measurements are at their mean, and their factors at the first level.
    """

    def __init__(self, fit: ModelFit, name: str) -> None:
        self.fit, self.parameter = fit, fit.solution.model.parameters[name]
        self.listing = Listing(self.parameter)
        keys = {key: x for key, x in self.listing.keys.items() if not key.startswith("animal ")}
        cells = zip(*(x.tolist() for x in keys.values()), strict=True) if keys else [()]
        self._keys, self._rows = list(keys), dict[tuple[int, ...], int]()
        for row, cell in enumerate(cells):
            self._rows.setdefault(cell, row)

    def row(self, group: int, cohort: int, interval: int) -> int | None:
        """Give the listed row of a cell, if any animal could be in it. All count from 0."""
        keys = {
            "group": group,
            "time": interval,
            "age": interval - cohort,
            "new": interval == cohort,
        }
        return self._rows.get(tuple(int(keys[key]) for key in self._keys))

    @cached_property
    def frame(self) -> pd.DataFrame:
        """The variables of each listed row."""
        return self.listing.frame()

    @cached_property
    def matrix(self) -> Array:
        """The design matrix of the listed rows."""
        design = self.parameter.design
        return design.rows_for(self.frame) if self.listing.means else design.matrix.toarray()

    @cached_property
    def numbers(self) -> Array:
        """A number from 1 for each listed row. Rows with one rate have one number."""
        kinds: dict[bytes, int] = {}
        return np.array([kinds.setdefault(x.tobytes(), len(kinds) + 1) for x in self.matrix])

    @cached_property
    def rates(self) -> Array:
        """Rows of estimates, errors and limits. If the data have times, they are per unit of time."""
        found = measure(self.fit.solution, self.listing.quantity(), self.fit.level, edges=False)
        return found.raised(1 / self.listing.usual).numbers

    @cached_property
    def coefficients(self) -> Array:
        """One for each column of the matrix."""
        return of_parameter(self.fit.solution, self.parameter, self.fit.level)[0]

    def adds_up(self, row: int) -> bool:
        """Tell whether a listed row's terms can be added up without losing their digits."""
        return keeps_its_digits(self.matrix[row] * self.coefficients)

    def linear_predictor(self, row: int) -> float:
        """Add up a listed row's terms. It is NaN if any coefficient that it uses is."""
        used = self.matrix[row] != 0
        total = float(self.matrix[row, used] @ self.coefficients[used])
        return total if np.isnan(total) or self.adds_up(row) else float(logit(self.rates[0, row]))

    def along(self, row: int | None, name: str, values: Array) -> Array:
        """Give a listed row's rate at some values of one of the animals' measurements."""
        if row is None:
            return np.full(len(values), np.nan)
        frame = self.frame.iloc[[row] * len(values)].reset_index(drop=True).assign(**{name: values})
        weights = self.parameter.weights(frame)
        with np.errstate(all="ignore"):
            return self.parameter.weighted(weights, Traced(self.fit.solution.x[None])).value[0]


def straight_back(fit: ModelFit, *, expected: bool = False) -> Array:
    """Give the share of each occasion's release that was caught on the next, observed or expected."""
    model = fit.solution.model
    cells, when = model.parts[0].counts, model.parts[0].given["since"].argmax(axis=1)
    if expected:
        cells = model.cells(fit.solution.x[None])[0] * cells.sum(axis=1, keepdims=True)
    back = np.bincount(when, cells[np.arange(len(when)), when], cells.shape[1] - 1)
    released = np.bincount(when, cells.sum(axis=1), cells.shape[1] - 1)
    return back / np.where(released > 0, released, np.nan)
