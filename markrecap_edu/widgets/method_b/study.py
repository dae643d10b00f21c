"""The Method B view's data, with the learner's changes made to them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...data import Array, CaptureHistories, DataError, MethodBTable
from ...data.counts import one_count
from ...estimators.open import counts
from ...estimators.open.jolly_seber import jolly_seber_sheet, result_of
from ...exercises.answers import read_number
from ...working import Result, Sheet
from .state import MethodBState

MOST_LINES = 12
"""The lifelines that fit in the picture."""
_ARRAYS = ("recaptures", "caught", "released")
Edits = tuple[tuple[str, str], ...]


@dataclass(frozen=True, eq=False)
class EditedHistories:
    """Histories by row, as in `CaptureHistories`, but an animal may be left with no capture.

    `source` is the row of the data from which each came, and `keys` holds, by row, the key in
    `MethodBState.redrawn` of each that has been changed.
    """

    matrix: Array
    counts: Array
    source: Array
    keys: Mapping[int, str]

    def histories(self) -> CaptureHistories:
        """Give them as data."""
        counts = self.counts * self.matrix.any(axis=1)
        return CaptureHistories._unchecked(
            self.matrix.shape[1], {}, matrix=self.matrix, counts=counts
        )


@dataclass(frozen=True, eq=False)
class JollySeberWorking:
    """A table, and all that is worked out from it. It has `animals` while they match it."""

    table: MethodBTable
    animals: EditedHistories | None
    convention: str
    interval: str = "jolly"

    @cached_property
    def sheet(self) -> Sheet:
        """The counts and estimates."""
        return jolly_seber_sheet(self.table, self.convention).compute(counts.unmarked)

    @cached_property
    def result(self) -> Result:
        """The estimates, with their errors."""
        return result_of(self.sheet, self.table, self.convention, self.interval)

    @cached_property
    def notes(self) -> dict[tuple[str, int], str]:
        """The note on each estimate."""
        frame = self.result.to_frame()
        return dict(zip(zip(frame.parameter, frame.occasion, strict=True), frame.note, strict=True))

    def value(self, name: str, occasion: int) -> float:
        """Give one count or estimate; NaN beyond the last occasion."""
        values = self.sheet[name]
        return float(values[occasion - 1]) if occasion <= len(values) else np.nan


class MethodBData:
    """The data as given, and as any `MethodBState` has them."""

    def __init__(
        self,
        table: MethodBTable,
        histories: CaptureHistories | None,
        convention: str,
        interval: str = "jolly",
    ) -> None:
        self.names: list[str] = []
        animals = None
        if histories is not None:
            rows, many = _distinct(histories)
            ids = histories.ids
            self.names = [ids[i] if ids else f"no. {i + 1}" for i in rows]
            animals = EditedHistories(histories.matrix[rows], many, np.arange(len(rows)), {})
        self.given = JollySeberWorking(table, animals, convention, interval)
        self._worked = lru_cache(maxsize=4)(self._work)

    def at(self, state: MethodBState) -> JollySeberWorking:
        """Make the changes that a state holds. An impossible count raises `DataError`."""
        if not state.edited:
            return self.given
        return self._worked(tuple(state.redrawn.items()), tuple(state.typed.items()))

    def real_changes(self, state: MethodBState) -> tuple[dict[str, str], dict[str, str]]:
        """Give `redrawn` and `typed` without the entries that change nothing."""
        redrawn = {
            key: history for key, history in state.redrawn.items() if history != self._history(key)
        }
        typed: dict[str, str] = {}
        for cell, text in state.typed.items():
            if text.strip():
                rest = tuple(typed.items())
                table = self._worked(tuple(redrawn.items()), rest).table
                name, place = _locate(cell)
                present = int(getattr(table, name)[place])
                count = _read_count(text, present)
                if count != present:
                    typed[cell] = str(count)
        return redrawn, typed

    def _history(self, key: str) -> str:
        assert self.given.animals is not None
        return "".join(map(str, self.given.animals.matrix[row_of(key)]))

    def _work(self, redrawn: Edits, typed: Edits) -> JollySeberWorking:
        table = self.given.table
        animals = self.given.animals
        if redrawn and animals is not None:
            animals = _redraw(animals, redrawn)
            table = animals.histories().method_b().described(**table._about())
        if typed:
            table = _retype(table, typed)
            animals = None
        return JollySeberWorking(table, animals, self.given.convention, self.given.interval)


def _read_count(text: str, present: int) -> int:
    try:
        # In a count, the comma of "1,942" can only separate thousands.
        number = read_number(text, near=max(present, 1000))
    except DataError:
        raise DataError(f"{text!r} is not a number. Type a whole number, such as 42.") from None
    return one_count(number, "The count")


def row_of(key: str) -> int:
    """Give the row of the data from which a redrawn animal was taken."""
    return int(key.partition(".")[0])


def _distinct(histories: CaptureHistories) -> tuple[Array, Array]:
    """Give the rows to show, and their counts. If they are many, equal histories share a row."""
    rows = np.flatnonzero(histories.counts)
    if len(rows) <= MOST_LINES:
        return rows, histories.counts[rows]
    bits = np.packbits(np.column_stack([histories.matrix, histories.counts < 0])[rows], axis=1)
    whole = np.ascontiguousarray(bits).view(f"V{bits.shape[1]}").ravel()
    _, first, which = np.unique(whole, return_index=True, return_inverse=True)
    many = np.bincount(which, histories.counts[rows]).astype(int)
    order = np.argsort(first)
    return rows[first[order]], many[order]


def _redraw(animals: EditedHistories, redrawn: Edits) -> EditedHistories:
    taken = np.array([row_of(key) for key, _ in redrawn])
    one = np.sign(animals.counts[taken])
    left = animals.counts.copy()
    np.subtract.at(left, taken, one)
    new = np.array([list(map(int, history)) for _, history in redrawn], animals.matrix.dtype)
    keys = {len(left) + i: key for i, (key, _) in enumerate(redrawn)}
    return EditedHistories(
        np.vstack([animals.matrix, new]),
        np.append(left, one),
        np.append(animals.source, taken),
        keys,
    )


def _locate(cell: str) -> tuple[str, tuple[int, ...]]:
    row, column = cell.split(",")
    if row in ("n", "R"):
        return "caught" if row == "n" else "released", (int(column) - 1,)
    return "recaptures", (int(row) - 1, int(column) - 1)


def _retype(table: MethodBTable, typed: Edits) -> MethodBTable:
    arrays = {name: getattr(table, name).copy() for name in _ARRAYS}
    for cell, text in sorted(typed, key=lambda edit: edit[0].startswith("R")):
        name, place = _locate(cell)
        if name == "caught":  # The number not released stays as it was.
            more = int(text) - arrays[name][place]
            arrays["released"][place] = max(arrays["released"][place] + more, 0)
        arrays[name][place] = int(text)
    try:
        return MethodBTable(**arrays, **table._about())
    except DataError as error:
        cause = str(error).partition(". ")[0].rstrip(".")
        raise DataError(
            f"That count is not possible, so the table was not changed. {cause}."
        ) from None
