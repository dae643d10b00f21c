"""What one frame of the Method B view shows, and what it highlights."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...data import Array
from ...display.animals import Species
from ...display.shapes import Colour
from ...working.formula import NEXT
from .rounding import rounded
from .state import COLOURS, COUNTS, ESTIMATES, ROWS, MethodBState
from .study import MOST_LINES, JollySeberWorking, MethodBData

MOST_COLUMNS = 7
"""The columns that fit beside the lifelines. With more occasions, the distant ones are pooled."""
_BEHIND = {"M": "Rz", "N": "mu", "phi": "Rz"}
"""The counts whose animals stand behind each estimate."""

Columns = tuple[range, ...]
"""The occasions of each column."""


def columns(occasions: int, focus: int) -> Columns:
    """Give each column's occasions: singly around the focus, and pooled far from it."""
    if occasions <= MOST_COLUMNS:
        return tuple(range(i, i + 1) for i in range(1, occasions + 1))
    singles = MOST_COLUMNS - 2
    start = min(max(focus - singles // 2, 2), occasions - singles)
    middle = [range(i, i + 1) for i in range(start, start + singles)]
    return range(1, start), *middle, range(start + singles, occasions + 1)


def column_of(columns: Columns, occasion: int) -> int:
    """Give the position of an occasion's column. Only the first and the last can be pooled."""
    return min(max(occasion - columns[0][-1], 0), len(columns) - 1)


def name_of(column: range) -> str:
    """Head a column."""
    return str(column[0]) if len(column) == 1 else f"{column[0]}–{column[-1]}"


def span_of(name: str) -> range:
    """Read such a heading back."""
    ends = name.split("–")
    return range(int(ends[0]), int(ends[-1]) + 1)


@dataclass(frozen=True, eq=False)
class Scene:
    """All that is needed to draw one frame: a state, and the data that follow from it."""

    state: MethodBState
    study: MethodBData
    species: Species

    @cached_property
    def now(self) -> JollySeberWorking:
        """The data with the learner's changes."""
        return self.study.at(self.state)

    @cached_property
    def columns(self) -> Columns:
        """The occasions of each column."""
        return columns(self.now.table.occasions, self.state.occasion)

    def column_of(self, occasion: int) -> int:
        """Give the position of an occasion's column."""
        return column_of(self.columns, occasion)

    def pooled(self, worked: JollySeberWorking) -> Array:
        """Add up a table's recaptures into the rows and columns on show."""
        starts = [column[0] - 1 for column in self.columns]
        return np.add.reduceat(np.add.reduceat(worked.table.recaptures, starts), starts, axis=1)

    def value(self, name: str, later: int = 0) -> float:
        """Give a count or estimate on the chosen occasion, or on a `later` one."""
        return self.now.value(name, self.state.occasion + later)

    def shown(self, name: str, later: int = 0) -> float:
        """Give that value as the screen rounds it."""
        return rounded(self.value(name, later), name)

    def hides(self, name: str, occasion: int) -> bool:
        """Tell whether a number is kept back for the learner to find."""
        state = self.state
        animals = self.now.animals
        if not state.ask or name != state.stage or name not in ROWS:
            return False
        # n and R can only be counted from the animals, so all of those must be on show.
        countable = animals is not None and np.count_nonzero(animals.counts) <= MOST_LINES
        if (name in ("n", "R") and not countable) or (name, occasion) == ("M", 1):
            return False
        known = f"{name},{occasion}" in state.solved
        return not known and not np.isnan(self.now.value(name, occasion))

    @cached_property
    def asking(self) -> bool:
        """Whether this step's own number is kept back."""
        return self.hides(self.state.stage, self.state.occasion)

    @cached_property
    def inputs(self) -> list[tuple[str, int]]:
        """The cells that this step's formula uses."""
        stage = self.state.stage
        i = self.state.occasion
        formula = self.now.sheet.formulas.get(stage)
        if formula is None or (stage, i) == ("M", 1):
            return []
        return [(name.removesuffix(NEXT), i + name.endswith(NEXT)) for name in formula.inputs]

    @cached_property
    def rows(self) -> list[str]:
        """The rows under the table: the counts so far, or an estimate and what it uses."""
        stage = self.state.stage
        if stage in ESTIMATES:
            used = {name.removesuffix(NEXT) for name in self.now.sheet.formulas[stage].inputs}
            return [name for name in ROWS if name in used or name == stage]
        return list(COUNTS[: COUNTS.index(stage) + 1]) if stage in COUNTS else []

    @cached_property
    def lit(self) -> dict[tuple[str, int], Colour]:
        """The counts whose animals are picked out, each with its occasion."""
        row, _, column = self.state.cell.partition(",")
        if row in COUNTS:
            return {(row, int(column)): COLOURS[row]}
        if row or self.asking or self.state.stage not in ROWS:
            return {}
        if self.state.stage == "B":
            later = self.state.occasion + 1
            return {("u", later): COLOURS["u"]} if later <= self.now.table.occasions else {}
        names = _BEHIND.get(self.state.stage, self.state.stage)
        return {(name, self.state.occasion): COLOURS[name] for name in names}

    @cached_property
    def picked(self) -> tuple[range, range] | None:
        """The row and column of the count of recaptures that was clicked, if one was."""
        row, _, column = self.state.cell.partition(",")
        return (span_of(row), span_of(column)) if row and row not in COUNTS else None
