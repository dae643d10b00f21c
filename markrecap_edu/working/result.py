"""What every estimator returns."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..data import Data
from .estimate import DETAILS, Estimate
from .impossible import impossible
from .notes import Note
from .numbers import Rounded
from .plain import settled
from .steps import Step, Steps

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COLUMNS = ["parameter", "occasion", "estimate", "se", "lower", "upper", "note"]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """Estimates, with the notes and the working behind them.

    Attributes
    ----------
    method, source : str
        The method's name, and where its formulas were published.
    data : data object or None
        What it was applied to.
    level : float
        The confidence level of the intervals.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> result = mr.jolly_seber(mr.datasets.par_pond())
    >>> round(result.value("N", 3))
    50139
    >>> result.steps.select("M", occasion=3)[0].equations[0].working
    'M̂₃ = 6 + 36 × (603 + 1) / (37 + 1) = 578.2'
    """

    method: str
    source: str
    estimates: tuple[Estimate, ...]
    level: float = 0.95
    data: Data | None = None
    # Called on first use, so that a simulation never pays for words.
    make_notes: Callable[[], Iterable[Note]] = tuple
    make_steps: Callable[[], Iterable[Step]] = tuple
    # A `partial` of a module's function, since a closure cannot be pickled.
    draw: Callable[["Axes"], None] | None = None

    @cached_property
    def steps(self) -> Steps:
        """The working."""
        return Steps(self.make_steps())

    @cached_property
    def _notes(self) -> tuple[Note, ...]:
        return (*self.make_notes(), *impossible(self.estimates, self.data))

    @property
    def notes(self) -> tuple[str, ...]:
        """Any `warnings`, then what a good tutor would point out, with its cause and what to do."""
        return (*self.warnings, *self.own_notes)

    @property
    def own_notes(self) -> tuple[str, ...]:
        """The notes without the warnings."""
        return tuple(dict.fromkeys(note.in_python for note in self._notes if not note.expected))

    @property
    def impossible(self) -> tuple[Note, ...]:
        """The notes on numbers that cannot be right as they stand."""
        return tuple(note for note in self._notes if note.impossible)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Doubts about the data, from when they were read."""
        return () if self.data is None else self.data.warnings

    def find(self, parameter: str, group: str | None = None, **detail: str | int) -> Estimate:
        """Give all the estimates of one parameter, as arrays.

        Where a model has them, `state`, `to`, `age` or `catch` says which is meant.
        """
        if unknown := set(detail) - set(DETAILS):
            raise TypeError(f"{unknown.pop()}= is not an option. For other variables, use predict.")
        named = [e for e in self.estimates if e.parameter == parameter]
        for estimate in named:
            matches = all(str(detail.get(key)) == value for key, value in estimate.detail)
            if estimate.group in (group, None) and matches:
                return estimate
        if named:
            choices = {"group": [e.group for e in named if e.group]}
            choices |= {x: [y for e in named for key, y in e.detail if key == x] for x in DETAILS}
            asked = (f"{x}= you mean: {list(dict.fromkeys(y))}" for x, y in choices.items() if y)
            raise ValueError(f"Say which {', and which '.join(asked)}.")
        known = ", ".join(dict.fromkeys(e.parameter for e in self.estimates))
        raise ValueError(f"{self.method} does not estimate {parameter!r}. Choose from: {known}.")

    def _locate(
        self, parameter: str, occasion: int | None, group: str | None, **detail: str | int
    ) -> tuple[Estimate, int]:
        estimate = self.find(parameter, group, **detail)
        if occasion in estimate.occasions:
            return estimate, estimate.occasions.index(occasion)
        if estimate.occasions == (None,) or (occasion is None and len(estimate.occasions) == 1):
            return estimate, 0
        free = np.flatnonzero(~estimate.is_fixed)
        if occasion is None and estimate.is_fixed.any() and len(set(estimate.value[free])) == 1:
            return estimate, int(
                free[0]
            )  # It is constant, apart from the occasions that are fixed.
        raise ValueError(
            f"Give an occasion from {estimate.occasions[0]} to {estimate.occasions[-1]} for "
            f"{parameter!r}, not {occasion!r}."
        )

    def value(
        self,
        parameter: str,
        occasion: int | None = None,
        group: str | None = None,
        **detail: str | int,
    ) -> float:
        """Give one estimate, such as ``value("N", 3)`` or ``value("psi", state="A", to="B")``."""
        estimate, i = self._locate(parameter, occasion, group, **detail)
        return float(estimate.value[i])

    def se(
        self,
        parameter: str,
        occasion: int | None = None,
        group: str | None = None,
        **detail: str | int,
    ) -> float:
        """Give one standard error."""
        estimate, i = self._locate(parameter, occasion, group, **detail)
        return float(estimate.se[i])

    def interval(
        self,
        parameter: str,
        occasion: int | None = None,
        group: str | None = None,
        **detail: str | int,
    ) -> tuple[float, float]:
        """Give one pair of confidence limits."""
        estimate, i = self._locate(parameter, occasion, group, **detail)
        return float(estimate.lower[i]), float(estimate.upper[i])

    def rounded(
        self,
        parameter: str,
        occasion: int | None = None,
        group: str | None = None,
        **detail: str | int,
    ) -> Rounded:
        """Write one estimate, its standard error and its limits, as the result's table does."""
        estimate, i = self._locate(parameter, occasion, group, **detail)
        return estimate.rounded(i, self.data)

    def _rows(self) -> Iterator[tuple[Any, ...]]:
        for e in self.estimates:
            for i, occasion in enumerate(e.occasions):
                said = dict.fromkeys(n.in_python for n in self._notes if n.is_about(e, occasion))
                note = " ".join(said) or _gap(e.value[i], e.lower[i] + e.upper[i])
                yield e.parameter, occasion, e.value[i], e.se[i], e.lower[i], e.upper[i], note

    def to_frame(self) -> pd.DataFrame:
        """Give one row an estimate, unrounded.

        Where a fit has them, the last columns are `group`, `state`, `to`, `age` and `catch`.
        """
        rows = list(self._rows())
        columns = dict(zip(COLUMNS, map(list, zip(*rows, strict=True)), strict=False))
        occasions = pd.array(columns.get("occasion", []), dtype="Int64")
        frame = pd.DataFrame(columns | {"occasion": occasions}, columns=None if rows else COLUMNS)
        if any(e.group for e in self.estimates):
            frame["group"] = [e.group for e in self.estimates for _ in e.occasions]
        for name in DETAILS:
            if any(
                values := [dict(e.detail).get(name) for e in self.estimates for _ in e.occasions]
            ):
                frame[name] = values
        return frame

    def plot(self, ax: "Axes | None" = None, *, parameter: str | None = None) -> "Axes":
        """Draw the method's own picture, or one `parameter` with its intervals."""
        from ..display.plots import plot_result

        return plot_result(self, ax, parameter)

    def headline(self) -> str:
        """Give a line of figures about the result as a whole, where a method has any."""
        return ""

    def html(self) -> str:
        """Write the estimates and notes."""
        from ..display.results import result_html

        return str(result_html(self))

    def _repr_html_(self) -> str:
        from ..display.page import output

        return output(self)

    def __repr__(self) -> str:
        from ..display.results import result_text

        return result_text(self)

    def __str__(self) -> str:
        from ..display.console import portable

        return portable(repr(self))

    def __getstate__(self) -> dict[str, object]:
        return settled(vars(self))


def _gap(value: float, ends: float) -> str:
    if np.isnan(value):
        return "No estimate: a number that it is computed from could not be estimated."
    return "No interval: the counts are too small for its formula." if np.isnan(ends) else ""
