"""One reading of one file: the user's options, and the account of every row and column."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

import numpy as np

from ..data import Array
from ..data.errors import question
from ..data.offers import WARNING, Offer, Remark, RowCount, offer
from ..working import listing
from .cells import Column
from .options import Options

UNUSED = "not used"
_MOST_TO_SKIP = 20


class Aside(NamedTuple):
    """Rows of the file that were not used, and why."""

    rows: Array
    reason: str


@dataclass
class Reading(Options):
    """The options, and all that is found on the way. After a question, it holds what came before.

    Attributes
    ----------
    columns : list of Column
        The table, as soon as it has been found.
    roles : dict
        The role of each column, by its place.
    rows : int
        The rows below the header that have anything in them.
    from_1904 : bool
        Whether a workbook counts its days from 1904.
    """

    separator: str = field(default="", init=False)
    from_1904: bool = field(default=False, init=False)
    columns: list[Column] = field(default_factory=list, init=False)
    roles: dict[int, str] = field(default_factory=dict, init=False)
    rows: int = field(default=0, init=False)
    row_word: str = field(default="row", init=False)
    aside: list[Aside] = field(default_factory=list, init=False)
    notes: list[Remark] = field(default_factory=list, init=False)

    @property
    def rows_aside(self) -> int:
        """How many rows have been set aside."""
        return sum(len(each.rows) for each in self.aside)

    def note(self, text: str, *offers: Offer) -> None:
        """Tell the user something, once."""
        if (remark := Remark(text, *offers)) not in self.notes:
            self.notes.append(remark)

    def warn(self, text: str, *offers: Offer) -> None:
        """Tell the user of a doubt that could change the numbers."""
        self.note(WARNING + text, *offers)

    def assign(self, role: str, *columns: Column | None) -> None:
        """Give columns their role."""
        self.roles |= {column.place: role for column in columns if column is not None}

    def unassigned(self, columns: Iterable[Column]) -> list[Column]:
        """Give the columns that have no role yet."""
        return [column for column in columns if column.place not in self.roles]

    def set_aside(self, rows: Iterable[int] | Array, reason: str) -> None:
        """Record rows that are not used. The `reason` follows "set aside: "."""
        if len(numbers := np.asarray(rows, dtype=np.int64)):
            self.aside.append(Aside(numbers, reason))

    def named(self, rows: Array) -> str:
        """Write "row 4", or "rows 4, 7 and 9"."""
        shown = listing(rows[:6].tolist()) if len(rows) <= 6 else _some_of(rows)
        return f"{self.row_word}{'s' * (len(rows) != 1)} {shown}"

    def skipping(self, rows: Array) -> list[Offer]:
        """Offer to set rows aside, if they are few enough to be slips."""
        if len(rows) > _MOST_TO_SKIP or len(rows) >= self.rows:
            return []
        every = sorted({*self.skip_rows, *rows.tolist()})
        return [offer("skip_rows", (every, f"set aside {self.named(rows)}"))]

    def refuse(self, column: Column, bad: Iterable[str], problem: str, *offers: Offer) -> NoReturn:
        """Name the first cell that holds one of some bad values, and offer to set their rows aside."""
        cells = np.flatnonzero(column.among(bad))
        rows = column.rows[cells]
        more = f" So is the cell in {self.named(rows[1:])}." if len(rows) > 1 else ""
        where = column.describe(int(cells[0]))
        raise question(f"{where}. {problem}{more}", *offers, *self.skipping(rows))

    def account(self) -> list[str]:
        """Say what became of every column and row."""
        by_role: dict[str, list[str]] = {}
        for column in self.columns:
            by_role.setdefault(self.roles.get(column.place, UNUSED), []).append(repr(column.name))
        unused = by_role.pop(UNUSED, None)
        lines = []
        if by_role:
            roles = "; ".join(f"{role}, {listing(names)}" for role, names in by_role.items())
            lines.append(f"The columns: {roles}.")
        if unused:
            lines.append(f"These columns were not used: {listing(unused, 60)}.")
        if self.rows:
            aside = self.rows_aside
            lines.append(
                RowCount(
                    f"{self.row_word.capitalize()}s: {self.rows:,} read = {self.rows - aside:,} used + "
                    f"{aside:,} set aside."
                )
            )
        for rows, reason in self.aside:
            lines.append(
                f"{self.named(rows).capitalize()} {'was' if len(rows) == 1 else 'were'} set aside: {reason}."
            )
        return lines


def _some_of(rows: Array) -> str:
    return f"{', '.join(map(str, rows[:5].tolist()))} and {len(rows) - 5:,} more"
