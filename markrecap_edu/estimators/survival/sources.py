"""Take histories, a table, or a table for each group, and list their releases."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, TypeAlias, TypeVar

import numpy as np

from ...data import (
    Array,
    CaptureHistories,
    Data,
    DataError,
    LiveDeadHistories,
    MethodBTable,
    MovementTable,
    RecoveryTable,
    WithRecaptures,
    check_choice,
    require,
)
from ...data.combine import combine
from ..engine.likelihood import saturated
from . import arrays

BY_GROUP = ("none", "survival", "capture", "both")
Table = TypeVar("Table", MethodBTable, MovementTable, RecoveryTable)
Recaptures: TypeAlias = WithRecaptures | Mapping[str, WithRecaptures]


@dataclass(frozen=True)
class Source(Generic[Table]):
    """A study as the models read it.

    Attributes
    ----------
    table
        All the animals together.
    data
        The histories if there are any, or else the table, or the tables by name.
    saturated : function
        Gives the log-likelihood from which deviance is measured.
    unavailable : ndarray of bool of shape (histories, occasions), optional
        Where an animal could not be caught.
    """

    table: Table
    data: Data | Mapping[str, Table]
    fates: arrays.Fates
    saturated: Callable[[], float]
    unavailable: Array | None = None

    @property
    def evidence(self) -> object:
        """What two fits must share, to be compared."""
        return self.table if self.unavailable is None else (self.table, self.unavailable.tobytes())

    @property
    def is_empty(self) -> Array:
        """The occasions with no captures, apart from those on which no animal could be caught."""
        assert not isinstance(self.table, RecoveryTable)
        is_empty = self.table.caught.reshape(self.table.occasions, -1).sum(axis=1) == 0
        return is_empty if self.unavailable is None else is_empty & ~self.unavailable.all(axis=0)

    def with_times(self, times: Sequence[float] | None) -> "Source[Table]":
        """Give the same study with these times, if there are any."""
        return self if times is None else replace(self, table=self.table.described(times=times))


def of_tables(
    data: Data | Mapping[str, Data], kind: type[Table], method: str, least: int
) -> Source[Table]:
    """Read one table, or one for each group."""
    named = data if isinstance(data, Mapping) else {"": data}
    if not named:
        raise DataError(
            f'{method} was given no groups. Give tables by name: {{"males": …, "females": …}}.'
        )
    tables = {str(name): require(x, kind, method, least) for name, x in named.items()}
    pooled, stack = combine(tables), [arrays.as_array(x) for x in tables.values()]
    fates = arrays.of_arrays(stack, len(pooled.states) if isinstance(pooled, MovementTable) else 1)
    best = partial(saturated.of_rows, np.stack(stack))
    return Source(pooled, tables if isinstance(data, Mapping) else pooled, fates, best)


def live(
    data: Recaptures,
    method: str,
    times: Sequence[float] | None = None,
    *,
    allows_dots: bool = False,
) -> Source[MethodBTable]:
    """Read live recaptures."""
    if not isinstance(data, CaptureHistories | LiveDeadHistories):
        return of_tables(data, MethodBTable, method, least=3).with_times(times)
    histories = require(data, CaptureHistories, method, least=3, allows_dots=allows_dots)
    table = histories.dots_as_misses().method_b()
    return of_codes(histories, table, histories.matrix).with_times(times)


def of_codes(histories: CaptureHistories, table: Table, codes: Array) -> Source[Table]:
    """Read histories whose `codes` are 0, or the state from 1."""
    fates = arrays.of_histories(codes, histories.counts, int(codes.max(initial=1)))
    dots = histories.unavailable
    best = partial(
        saturated.of_histories, codes, histories.counts, histories.groups, unavailable=dots
    )
    return Source(table, histories, fates, best, dots)


def splits_groups(by_group: bool | str) -> bool:
    """Read `by_group` where it is yes or no. It also takes the words that `cjs` does."""
    if isinstance(by_group, str):
        check_choice("by_group", by_group, BY_GROUP)
        return by_group != "none"
    return bool(by_group)


def need_histories(source: Source[Table], what: str) -> None:
    """Refuse tables, which do not say when each animal was first marked."""
    if not isinstance(source.data, CaptureHistories):
        require(source.table, CaptureHistories, what)


def lengths_of(data: Data) -> Array | None:
    """Give the lengths of the intervals, if the data have times."""
    return None if data.times is None else data.intervals
