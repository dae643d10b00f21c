"""What every step knows of the data, and the words for them."""

import math

import numpy as np

from ...data import Array, MarkTable
from ...display.animals import species_in
from ...display.chart import round_values
from ...estimators.open import mark_ages
from ...estimators.open.fisher_ford import fisher_ford_sheet, tenths_around
from ...working import show

LOWEST_SURVIVAL = 0.01
"""The lower end of the slider. A survival of 0 would leave no marks to count."""
SURVIVAL_STEP = 0.001
"""The slider's step, since survival is shown to three decimals."""
_MOST_AGE_CLASSES = 20
"""With more ages than this, several share a class."""


class FisherFordData:
    """A mark table, and all that follows from it before any survival is tried.

    Attributes
    ----------
    root : float
        The survival that fits, or NaN.
    best : float or None
        The nearest to it that a slider can reach.
    trials : pair of float
        The tenths around it; or, with no root, at the end of the range that comes closest.
    upper : Sheet
        The working at the higher of those. Axes are made to hold it, so they stay put near the root.
    day, unit, units : str
        What to call a column of the table, and the unit of age.
    """

    def __init__(self, table: MarkTable) -> None:
        self.table = table
        self.species = species_in(table.title)
        self.day = "day"
        self.unit = "day"
        if table.times is not None:
            self.day = "occasion"
            self.unit = table.time_unit.replace("unit of time", "time unit")
        self.units = self.unit if self.unit.endswith("s") else f"{self.unit}s"

        self.observed = mark_ages.observed_tds(table)
        self.root = float(mark_ages.solve_survival(table))
        self.least, self.most = mark_ages.expected_tds(table, [LOWEST_SURVIVAL, 1]).tolist()
        self.best: float | None = None
        self.obstacle = ""
        if math.isnan(self.root):
            self.obstacle = mark_ages.why_no_survival(table, self.units, options=False)
            self.trials = tenths_around(1 if self.observed >= self.most else 0)
        else:
            self.best = max(round(self.root, 3), LOWEST_SURVIVAL)
            self.trials = tenths_around(self.root)
        self.upper = fisher_ford_sheet(table, self.trials[1])

        self.ages = mark_ages.ages(table)
        oldest = float(self.ages.max())
        whole = bool(np.allclose(self.ages, self.ages.round()))
        self.age_width = round_values(0, oldest, _MOST_AGE_CLASSES, whole=whole)[1]
        self.exact_ages = whole and self.age_width == 1
        self._age_class = np.ceil(self.ages / self.age_width - 1e-9).astype(int)
        tops = self.age_width * np.arange(1, self._age_class.max() + 1)
        self.age_middles = tops if self.exact_ages else tops - self.age_width / 2

    def by_age(self, marks: Array) -> Array:
        """Add up a table of marks by class of age."""
        return np.bincount(self._age_class.ravel(), marks.ravel())[1:]

    def name(self, day: int) -> str:
        """Write "day 6"."""
        return f"{self.day} {day}"

    def animals(self, count: float) -> str:
        """Write "56 butterflies"."""
        return f"{show(count)} {self.species.one if count == 1 else self.species.many}"

    def time(self, length: float) -> str:
        """Write "3 days"."""
        return f"{show(length)} {self.unit if length == 1 else self.units}"

    def matches(self, survival: float) -> bool:
        """Tell whether a survival is the root, to the slider's precision."""
        return abs(survival - self.root) <= SURVIVAL_STEP / 2 + 1e-12

    def verdict(self, survival: float) -> str:
        """Say which way survival must move."""
        if self.obstacle:
            return self.obstacle
        if self.matches(survival):
            return "They match, so this φ is the estimate of survival."
        if survival < self.root:
            return "The expected marks are too young, so raise φ."
        if survival == LOWEST_SURVIVAL:
            return f"The survival that fits, {show(self.root)}, is below the slider's range."
        return "The expected marks are too old, so lower φ."


def marks(count: float) -> str:
    """Write "39 marks"."""
    return f"{show(count)} {'mark' if count == 1 else 'marks'}"
