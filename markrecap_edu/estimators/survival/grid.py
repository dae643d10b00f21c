"""A fitted CJS parameter by group, cohort and interval: MARK's parameter index matrix."""

from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import logit

from ...data import Array
from ...working import normal_quantile
from ..engine import ModelFit, Traced
from ..engine.inference.classify import infer
from ..engine.inference.prediction import coefficients_of
from ..engine.inference.rates import ReportedCells
from ..engine.results.estimates import raised
from ..engine.results.steps import keeps_its_digits


class ParameterGrid:
    """Says which cells share a rate, and gives each its row of the design matrix.

    Animals' measurements are at their mean, and their factors at the first level.
    """

    def __init__(self, fit: ModelFit, name: str) -> None:
        self.fit = fit
        self.parameter = fit.solution.model.parameters[name]
        self.listing = ReportedCells(self.parameter)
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
        z = normal_quantile(self.fit.level)
        found = infer(self.fit.solution, [self.listing.estimand()], z)[0]
        return raised(found.numbers, 1 / self.listing.lengths)

    @cached_property
    def coefficients(self) -> Array:
        """One for each column of the matrix."""
        return infer(self.fit.solution, [coefficients_of(self.parameter)], z=1)[0].value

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
        contrasts = self.parameter.contrasts(frame)
        with np.errstate(all="ignore"):
            return self.parameter.rates_for(contrasts, Traced(self.fit.solution.x[None])).value[0]


def straight_back(fit: ModelFit, *, expected: bool = False) -> Array:
    """Give the share of each occasion's release that was caught on the next, observed or expected."""
    model = fit.solution.model
    m_array = model.terms[0]
    when = m_array.given["since"].argmax(axis=1)
    fitted = model.expected_counts(fit.solution.x[None]) if expected else None
    cells = m_array.weights if fitted is None else fitted[0]
    back = np.bincount(when, cells[np.arange(len(when)), when], cells.shape[1] - 1)
    released = np.bincount(when, cells.sum(axis=1), cells.shape[1] - 1)
    return back / np.where(released > 0, released, np.nan)
