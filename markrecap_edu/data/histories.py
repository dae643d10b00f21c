"""Capture histories: who was caught when."""

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, Self, Unpack

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import sparse

from .base import About, Data
from .capture_counts import CaptureCounts
from .catch_summary import CatchSummary
from .counts import Array, Cells, Numbers, as_counts, as_numbers
from .dots import DOT, DOTS_AS_MISSES, DOTS_MERGED, checked_dots, split_dots
from .errors import DataError
from .mark_table import MarkTable
from .method_b import MethodBTable
from .movements import MovementTable, check_movements
from .offers import Remark
from .rows import (
    as_strings,
    checked_strings,
    counts_by_row,
    named_columns,
    rows_by_group,
    state_codes,
    texts,
    unique_ids,
    zeros_and_ones,
)


class AboutGroups(About, total=False):
    """The same, for data that come one row an animal."""

    groups: Iterable[object] | None
    group_name: str | None
    covariates: Mapping[str, Iterable[object]] | None


class AboutHistories(AboutGroups, total=False):
    """All the options of `CaptureHistories`."""

    ids: Iterable[object] | None
    sessions: Sequence[int] | None
    states: ArrayLike | None
    unavailable: ArrayLike | None


class CaptureHistories(Data):
    """One row an animal and one column an occasion: 1 if caught, 0 if not.

    Parameters
    ----------
    matrix : table of 0 and 1
        The histories. A dot in place of a 0 says that the animal could not be caught then.
    counts : sequence of int, optional
        How many animals share each row; by default one. A negative count means that they were
        not released at their last capture.
    ids, groups : sequence of str, optional
        A name, and a group such as sex, for each row.
    group_name : str, optional
        What the groups are, such as "sex". A model's formula may use it for `group`.
    covariates : mapping of str to sequence, optional
        Other columns, such as mass, for a model's formula. They are kept as text.
    sessions : sequence of int, optional
        For the robust design, the number of occasions in each primary session.
    states : table of str, optional
        A code of one character for each cell, such as the region, and "0" where not caught. Two
        sets of histories are compared on them only if both have them.
    unavailable : table of bool, optional
        True where an animal could not be caught on an occasion, which a dot in a history means.
        `cjs`, `multistate` and `huggins` allow for it. Other methods count it as a miss, and warn.
        The attribute is None if there are no dots. Where there is one, `matrix` and `states` hold 0.
    **about
        `labels`, `times`, `time_unit`, `title` and `notes`.

    Examples
    --------
    >>> histories = CaptureHistories.from_strings(["110", "101", "011"], counts=[4, 2, -1])
    >>> table = histories.method_b()
    >>> table.caught.tolist(), table.released.tolist()
    ([6, 5, 3], [6, 5, 2])
    >>> CaptureHistories.from_strings(["1.1", "110"]).unavailable[0].tolist()
    [False, True, False]
    """

    kind = "capture histories"
    _compared = ("matrix", "counts", "ids", "groups", "covariates", "sessions", "unavailable")

    matrix: Array
    counts: Array
    ids: tuple[str, ...] | None = None
    groups: tuple[str, ...] | None = None
    group_name: str | None = None
    sessions: tuple[int, ...] | None = None
    states: Array | None = None
    unavailable: Array | None = None
    _covariates: tuple[tuple[str, tuple[str, ...]], ...] = ()

    def __init__(
        self,
        matrix: Cells | Sequence[str],
        counts: Numbers | None = None,
        *,
        ids: Iterable[object] | None = None,
        groups: Iterable[object] | None = None,
        group_name: str | None = None,
        covariates: Mapping[str, Iterable[object]] | None = None,
        sessions: Sequence[int] | None = None,
        states: ArrayLike | None = None,
        unavailable: ArrayLike | None = None,
        **about: Unpack[About],
    ) -> None:
        cells, dots = split_dots(matrix)
        matrix = zeros_and_ones(cells)
        codes, dots_in_states = (None, None) if states is None else state_codes(states, matrix)
        unavailable = checked_dots(matrix, dots, dots_in_states, unavailable)
        if unavailable is not None and codes is not None and (codes == DOT).any():
            raise DataError(
                "A dot says that an animal could not be caught, so it cannot also name a state. "
                "Give that state a letter."
            )
        rows = len(matrix)
        self._describe(matrix.shape[1], **about)
        self._set(
            matrix=matrix,
            counts=counts_by_row(counts, rows, signed=True),
            ids=None if ids is None else unique_ids(texts(ids, "ids", rows)),
            groups=None if groups is None else texts(groups, "groups", rows),
            group_name=None if groups is None or group_name is None else str(group_name),
            sessions=None if sessions is None else check_sessions(sessions, self.occasions),
            states=codes,
            unavailable=unavailable,
            _covariates=named_columns(covariates, rows),
        )

    @classmethod
    def from_strings(
        cls,
        histories: Iterable[str],
        counts: Numbers | None = None,
        **options: Unpack[AboutHistories],
    ) -> Self:
        """Build histories from text such as ``["1010", "0110", "1.01"]``."""
        return cls(checked_strings(histories), counts, **options)

    @property
    def covariates(self) -> Mapping[str, tuple[str, ...]]:
        """Other columns that came with the histories."""
        return MappingProxyType(dict(self._covariates))

    @property
    def animals(self) -> int:
        """The number of different animals caught."""
        return int(np.abs(self.counts).sum())

    @property
    def strings(self) -> list[str]:
        """Each row as text, such as "1010", with a dot where the animal could not be caught."""
        return as_strings(self.matrix, self.unavailable)

    @property
    def first_caught(self) -> Array:
        """The column, from 0, of each row's first capture."""
        return self.matrix.argmax(axis=1)

    @property
    def last_caught(self) -> Array:
        """The column, from 0, of each row's last capture."""
        return self.occasions - 1 - self.matrix[:, ::-1].argmax(axis=1)

    def dots_as_misses(self) -> Self:
        """Give the same histories with a plain miss wherever an animal could not be caught."""
        data = self.described()
        data._set(unavailable=None)
        return data

    def _about_without_dots(self) -> dict[str, Any]:
        """Describe data made from these histories that have no place for their dots."""
        if self.unavailable is None or DOTS_AS_MISSES in self.notes:
            return self._about()
        return self._about() | {"notes": (*self.notes, DOTS_AS_MISSES)}

    def method_b(self) -> MethodBTable:
        """Count each recapture under the occasion when the animal was last caught."""
        k = self.occasions
        row, when = self._captures()
        again = row[1:] == row[:-1]
        cell = when[:-1][again] * k + when[1:][again]
        recaptures = _tally(np.abs(self.counts), row[1:][again], cell, k * k)
        return MethodBTable._unchecked(
            k,
            self._about_without_dots(),
            recaptures=recaptures.reshape(*recaptures.shape[:-1], k, k),
            **self._catches(row, when),
        )

    def movement_table(self) -> MovementTable:
        """Count each recapture under where and when the animal was last caught."""
        if self.states is None:
            advice = (
                "These histories do not say where each animal was caught. Write a letter for each "
                'place in place of 1, as in "A0BB"'
            )
            in_python = f"{advice}, and open the file with mr.read; or give states=."
            raise DataError(Remark.worded(f"{advice}.", in_python))
        k, (row, when) = self.occasions, self._captures()
        names, state = np.unique(self.states[row, when], return_inverse=True)
        check_movements(k, len(names))
        place, size, animals = when * len(names) + state, k * len(names), np.abs(self.counts)
        again = np.append(row[1:] == row[:-1], False)
        moves = _tally(animals, row[again], (place * size + np.roll(place, -1))[again], size**2)
        caught = _tally(animals, row, place, size).reshape(k, -1)
        lost = _tally(np.maximum(-self.counts, 0), row[~again], place[~again], size).reshape(k, -1)
        return MovementTable._unchecked(
            k,
            self._about_without_dots(),
            recaptures=moves.reshape(k, len(names), k, -1),
            caught=caught,
            released=caught - lost,
            states=tuple(names.tolist()),
        )

    def mark_table(self) -> MarkTable:
        """Count marks as if every capture gave the animal a mark of that day."""
        k = self.occasions
        caught = sparse.csc_array(self.matrix)
        marks = np.zeros((*self.counts.shape[:-1], k, k), dtype=self.counts.dtype)
        for day in range(k - 1):
            rows = caught.indices[caught.indptr[day] : caught.indptr[day + 1]]
            animals = np.abs(self.counts[..., rows]).astype(float)
            marks[..., day, day + 1 :] = animals @ self.matrix[rows, day + 1 :]
        catches = self._catches(*self._captures())
        return MarkTable._unchecked(k, self._about_without_dots(), marks=marks, **catches)

    def summary(self) -> CatchSummary:
        """Keep only each occasion's totals."""
        return self.method_b().summary()

    def capture_counts(self) -> CaptureCounts:
        """Keep each occasion's totals, and how many animals were caught once, twice and so on."""
        k, summary = self.occasions, self.summary()
        totals = {name: getattr(summary, name) for name in CatchSummary._compared}
        rows, times = np.arange(len(self.matrix)), self.matrix.sum(axis=1)
        frequencies = _tally(np.abs(self.counts), rows, times - 1, k)
        return CaptureCounts._unchecked(k, summary._about(), frequencies=frequencies, **totals)

    def _captures(self) -> tuple[Array, Array]:
        """Give the row and the column of every capture, faster than `np.nonzero` does."""
        return np.divmod(np.flatnonzero(self.matrix != 0), self.occasions)

    def _catches(self, row: Array, when: Array) -> dict[str, Array]:
        k = self.occasions
        caught = _tally(np.abs(self.counts), row, when, k)
        every_row = np.arange(len(self.matrix))
        lost = _tally(np.maximum(-self.counts, 0), every_row, self.last_caught, k)
        return {"caught": caught, "released": caught - lost}

    def by_group(self) -> dict[str, Self]:
        """Split the animals by group, to analyse each apart. Unsplit, groups are pooled."""
        return {
            name: self._rebuilt(
                rows,
                self.matrix[rows],
                sessions=self.sessions,
                states=None if self.states is None else self.states[rows],
                unavailable=None if self.unavailable is None else self.unavailable[rows],
                **self._about_group(name),
            )
            for name, rows in rows_by_group(self.groups).items()
        }

    def in_sessions(self, sessions: Sequence[int] | None) -> Self:
        """Give the same histories with these sessions, or with none."""
        data = self.described()
        data._set(sessions=None if sessions is None else check_sessions(sessions, self.occasions))
        return data

    def pooled(self, sessions: Sequence[int] | None = None) -> Self:
        """Merge runs of occasions, such as ``[3, 3, 2]``, into one each; by default the sessions.

        A merged occasion has a dot only if the animal could not be caught on any part of it.
        """
        starts = self._starts(sessions)
        ends = [*starts[1:] - 1, self.occasions - 1]
        labels = [
            self.labels[a] if a == b else f"{self.labels[a]} to {self.labels[b]}"
            for a, b in zip(starts, ends, strict=True)
        ]
        times = None if self.times is None else (self.times[starts] + self.times[ends]) / 2
        matrix = np.maximum.reduceat(self.matrix, starts, axis=1)
        about = self._about() | {"labels": labels, "times": times}
        throughout = None
        if self.unavailable is not None:
            throughout = np.logical_and.reduceat(self.unavailable, starts, axis=1)
            at_all = np.logical_or.reduceat(self.unavailable, starts, axis=1)
            if (at_all & ~throughout).any() and DOTS_MERGED not in self.notes:
                about["notes"] = (*self.notes, DOTS_MERGED)
        return self._rebuilt(np.arange(len(matrix)), matrix, unavailable=throughout, **about)

    def by_session(self, sessions: Sequence[int] | None = None) -> list[Self]:
        """Give each session's occasions as a study of their own."""
        parts, starts = [], self._starts(sessions)
        for start, stop in zip(starts, [*starts[1:], self.occasions], strict=True):
            rows = self.matrix[:, start:stop].any(axis=1)
            counts = np.where(self.last_caught < stop, self.counts, np.abs(self.counts))[rows]
            about = {"labels": self.labels[start:stop], "title": self.title, "notes": self.warnings}
            matrix = self.matrix[rows, start:stop]
            dots = None
            if self.unavailable is not None:
                dots = checked_dots(matrix, self.unavailable[rows, start:stop])
            parts.append(
                self._unchecked(stop - start, about, matrix=matrix, counts=counts, unavailable=dots)
            )
        return parts

    def _starts(self, sessions: Sequence[int] | None) -> Array:
        if sessions is None and self.sessions is None:
            advice = (
                "Say how many occasions each session has, such as {}, which adds "
                f"up to the {self.occasions} occasions."
            )
            raise DataError(
                Remark.worded(advice.format("4, 4, 3"), advice.format("sessions=[4, 4, 3]"))
            )
        lengths = check_sessions(self.sessions if sessions is None else sessions, self.occasions)
        return np.cumsum([0, *lengths[:-1]])

    def _rebuilt(self, rows: Array, matrix: Array, **options: Any) -> Self:
        def pick(values: Sequence[str] | None) -> list[str] | None:
            return None if values is None else [values[row] for row in rows]

        return type(self)(
            matrix,
            self.counts[rows],
            ids=pick(self.ids),
            groups=pick(self.groups),
            group_name=self.group_name,
            covariates={key: pick(values) or [] for key, values in self._covariates},
            **options,
        )

    def to_frame(self) -> pd.DataFrame:
        """Give one row a history, with its group and count where there are any.

        An occasion's column holds "." where the animal could not be caught.
        """
        rows = pd.RangeIndex(1, len(self.matrix) + 1) if self.ids is None else list(self.ids)
        frame = pd.DataFrame(self.matrix, index=rows, columns=self.labels)
        if self.unavailable is not None:
            for column in np.flatnonzero(self.unavailable.any(axis=0)).tolist():
                cells = self.matrix[:, column].astype(object)
                cells[self.unavailable[:, column]] = DOT
                frame.isetitem(column, cells)
        beside: list[tuple[str, Any]] = [*self._covariates]
        if (self.counts != 1).any():
            beside.insert(0, ("count", self.counts))
        if self.groups is not None:
            beside.insert(0, ("group", self.groups))
        for name, values in beside:
            frame.insert(frame.shape[1], name, list(values), allow_duplicates=True)
        return frame

    def __eq__(self, other: object) -> bool:
        if isinstance(other, CaptureHistories) and not (
            self.states is None or other.states is None
        ):
            return super().__eq__(other) and np.array_equal(self.states, other.states)
        return super().__eq__(other)

    def __hash__(self) -> int:
        return super().__hash__()

    def _headline(self) -> str:
        sessions = f" in {len(self.sessions)} sessions" if self.sessions else ""
        states = "" if self.states is None else ", with states"
        dots = "" if self.unavailable is None else ", with dots"
        return f"{super()._headline()}{sessions}, {self.animals} animals{states}{dots}"


def _tally(animals: Array, row: Array, cell: Array, cells: int) -> Array:
    """Add each `row`'s animals into its `cell`, for one study or a stack of them."""
    if animals.ndim == 1:
        return np.bincount(cell, animals[row], cells).astype(animals.dtype)
    ones = np.ones(len(row), dtype=animals.dtype)
    return animals @ sparse.csr_array((ones, (row, cell)), shape=(animals.shape[-1], cells))


def check_sessions(sessions: Any, occasions: int) -> tuple[int, ...]:
    """Check the number of occasions in each session."""

    def place(i: int) -> str:
        return f"The length of session {i + 1}"

    lengths = as_counts(as_numbers(sessions, "sessions", place, 1), place).tolist()
    if sum(lengths) != occasions or 0 in lengths:
        raise DataError(
            f"sessions={lengths} adds up to {sum(lengths)}, and there are {occasions} occasions. "
            "Give the number of occasions in each session, none of them 0."
        )
    return tuple(lengths)
