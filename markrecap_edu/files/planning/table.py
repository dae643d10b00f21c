"""A table of named columns, and the user's choice of its rows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...data import Array, DataError
from ...data.errors import question
from ...data.offers import any_of
from ...working import listing
from ..cells import Column
from ..reading import Reading
from ..values.numbers import label_key
from ..values.words import plain, role

FEW_VALUES = 200
"""A column with more different values than this holds measurements or prose, not categories."""


@dataclass(frozen=True)
class Table:
    """Named columns of equal length. `above` is the text of any rows above the header."""

    columns: list[Column]
    above: str = ""
    headed: bool = True

    @property
    def rows(self) -> Array:
        """The number of each row in the file."""
        return self.columns[0].rows

    @property
    def names(self) -> str:
        """List the columns for a message."""
        return listing((repr(column.name[:30]) for column in self.columns), 12)

    def having(self, *roles: str) -> list[Column]:
        """Give the columns whose names have one of the roles."""
        return [column for column in self.columns if role(column.name) in roles]

    def named(self, name: object) -> Column:
        """Give the column that the user named."""
        found = [c for c in self.columns if c.name == name]
        found = found or [c for c in self.columns if plain(c.name) == plain(str(name))]
        if not found:
            raise DataError(f"There is no column {name!r}. The columns are {self.names}.")
        if len(found) > 1:
            raise DataError(f"{len(found)} columns are called {name!r}. Rename one.")
        return found[0]

    def asked_groups(self, reading: Reading) -> list[Column]:
        """Give the columns that the option `group` names.

        A flag or a box gives several as one text, "sex,age", which counts if no column has that name.
        """
        asked = reading.group
        if not isinstance(asked, str | Sequence):
            return []
        if isinstance(asked, str):
            known = {plain(column.name) for column in self.columns}
            parts = [part.strip() for part in asked.split(",")]
            several = plain(asked) not in known and any(plain(part) in known for part in parts)
            asked = list(filter(None, parts)) if several else [asked]
        return list(dict.fromkeys(self.named(name) for name in asked))

    def one(self, what: str, option: str | None = None) -> Column | None:
        """Give the only column whose name has a role; of several, ask for the `option`."""
        return only(self.having(what), what, option)

    def besides(self, *used: Column | None) -> Self:
        """Leave out some columns."""
        places = {column.place for column in used if column is not None}
        return replace(self, columns=[c for c in self.columns if c.place not in places])

    def free(self, reading: Reading) -> Self:
        """Leave out the columns that have a role."""
        return replace(self, columns=reading.unassigned(self.columns))

    def at(self, column: Column) -> Column:
        """Give a column as it is in this table, which may have fewer rows."""
        return next(each for each in self.columns if each.place == column.place)

    def without(self, unwanted: Array, reason: str, reading: Reading) -> Self:
        """Set some rows aside."""
        if not unwanted.any():
            return self
        reading.set_aside(self.rows[unwanted], reason)
        if unwanted.all():
            raise DataError(f"No row is left, once these are set aside: {reason}.")
        return replace(self, columns=[column.take(~unwanted) for column in self.columns])


def only(found: list[Column], what: str, option: str | None = None) -> Column | None:
    """Give the one column that was found, if any; of several, ask which."""
    names = [column.name for column in found]
    if len(found) > 1:
        problem = f"Columns {listing(map(repr, names))} could each be the {what}."
        if option is None or len(set(names)) < len(names):
            raise DataError(f"{problem} Rename one.")
        raise question(problem, any_of(option, names))
    return found[0] if found else None


def chosen_rows(table: Table, reading: Reading) -> Table:
    """Keep the rows that the option `where` asks for."""
    for name, wanted in (reading.where or {}).items():
        column = table.named(name)
        several = wanted if isinstance(wanted, list | tuple | set | frozenset) else [wanted]
        keys = {label_key(str(value)): value for value in several}
        matched = {value: label_key(value) for value in column.values if label_key(value) in keys}
        if lacking := [value for key, value in keys.items() if key not in matched.values()]:
            others = ({**(reading.where or {}), name: value} for value in column.values[:8])
            raise question(
                f"No row has {lacking[0]!r} in column {column.name!r}.",
                any_of("where", [{k: str(v) for k, v in each.items()} for each in others]),
            )
        reason = f"{column.name!r} is not {listing(map(repr, matched))}".replace(" and ", " or ")
        table = table.without(np.logical_not(column.among(matched)), reason, reading)
    return table
