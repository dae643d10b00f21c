"""What many simulated studies gave, set against the truth."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..data import Array
from ..display.plots import BLUE, ORANGE, legend_beside, themed_axes
from ..working import Table, percent, to_precision
from ..working.parameters import parameter_type
from .scenario import Scenario

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Key = tuple[str, int | None]
"""A parameter and an occasion."""


@dataclass(frozen=True, eq=False)
class Outcome:
    """One parameter on one occasion. Each array has one entry a study."""

    truth: Array
    value: Array
    se: Array
    lower: Array
    upper: Array

    @property
    def given(self) -> Array:
        """Which studies gave an estimate."""
        return ~np.isnan(self.value)

    @property
    def covered(self) -> Array:
        """Which studies' intervals hold their own truth. An open upper end holds anything."""
        return (self.lower <= self.truth) & ~(self.upper < self.truth)

    def figures(self) -> dict[str, float]:
        """Sum the studies up. An estimate that came without an interval counts as a miss."""
        values, truth = self.value[self.given], mean(self.truth)
        no_intervals = np.isnan(self.lower).all() or np.isnan(truth)
        return {
            "truth": truth,
            "mean": mean(values),
            "bias": mean(values) / truth - 1 if truth else np.nan,
            "sd": float(values.std(ddof=1)) if len(values) > 1 else np.nan,
            "coverage": np.nan if no_intervals else mean(self.covered[self.given]),
            "failed": 1 - len(values) / len(self.value),
        }


def mean(values: ArrayLike) -> float:
    """Average what is not NaN, without a warning if nothing is left."""
    values = np.asarray(values, dtype=float)
    values = values[~np.isnan(values)]
    return float(values.mean()) if len(values) else np.nan


@dataclass(frozen=True, eq=False, repr=False)
class Experiment:
    """The results of `experiment`.

    Attributes
    ----------
    outcomes : mapping of (parameter, occasion) to Outcome
        Every study's truth, estimate, standard error and limits.
    errors : mapping of str to int
        The messages with which studies failed, and how often.
    """

    scenario: Scenario
    method: str
    replicates: int
    outcomes: Mapping[Key, Outcome]
    errors: Mapping[str, int]

    def to_frame(self) -> pd.DataFrame:
        """Give one row a parameter and occasion.

        `bias` is relative. `coverage` is among the studies that gave an estimate, and `failed` is
        the share that gave none. Occasions that the method can never estimate have no row.
        """
        rows = [
            {"parameter": parameter, "occasion": occasion} | outcome.figures()
            for (parameter, occasion), outcome in self.outcomes.items()
        ]
        return pd.DataFrame(rows).astype({"occasion": "Int64"})

    def of(self, parameter: str) -> dict[int | None, Outcome]:
        """Give one parameter's outcomes by occasion."""
        return {key[1]: outcome for key, outcome in self.outcomes.items() if key[0] == parameter}

    def overall(self, parameter: str = "N") -> dict[str, float]:
        """Average one parameter's truth, mean, bias, sd, coverage and failed over occasions."""
        rows = [outcome.figures() for outcome in self.of(parameter).values()]
        if not rows:
            raise ValueError(f"{self.method} gave no estimates of {parameter!r}.")
        return {name: mean([row[name] for row in rows]) for name in rows[0]}

    @property
    def notes(self) -> tuple[str, ...]:
        """What became of the studies that gave no estimate."""
        return tuple(self._notes())

    def _notes(self) -> Iterator[str]:
        failed = np.any([~outcome.given for outcome in self.outcomes.values()], axis=0).sum()
        if failed:
            yield (
                f"{failed} of {self.replicates} studies lacked one or more estimates. Bias and "
                "coverage are for those that had them."
            )
        for message, times in list(self.errors.items())[:3]:
            yield f"{times} failed with: {message}"

    def _table(self) -> Table:
        rows = []
        for parameter in dict.fromkeys(key[0] for key in self.outcomes):
            found = self.overall(parameter)
            row = {"parameter": parameter_type(parameter).words}
            for name, figure in found.items():
                if name in ("truth", "mean", "sd"):
                    row[name] = to_precision(figure, found["sd"])
                else:
                    row[name] = percent(figure, signed=name == "bias")
            rows.append(row)
        title = f"{self.method} in {self.replicates} simulated studies, averaged over occasions"
        return Table(pd.DataFrame(rows), title, self.notes)

    def plot(self, ax: "Axes | None" = None, *, parameter: str = "N") -> "Axes":
        """Draw the truth against the mean and the middle 95% of the estimates."""
        ax = themed_axes(ax)
        found = {
            o or 1: outcome for o, outcome in self.of(parameter).items() if outcome.given.any()
        }
        for occasion, outcome in found.items():
            ax.vlines(occasion, *np.nanquantile(outcome.value, [0.025, 0.975]), color=BLUE)
        means, truths = ([mean(getattr(o, x)) for o in found.values()] for x in ("value", "truth"))
        ax.plot(list(found), means, "o", color=BLUE, label="mean estimate,\nand middle 95%")
        ax.plot(list(found), truths, "D--", color=ORANGE, fillstyle="none", label="truth")
        ax.set(xlabel="Occasion", ylabel=parameter_type(parameter).words.capitalize())
        ax.set_title(f"{self.method}: simulated studies", loc="left", size=10, parse_math=False)
        legend_beside(ax)
        return ax

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()
