"""Histories of live captures and dead recoveries together."""

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, Self, Unpack

import numpy as np
import pandas as pd

from .base import About, Data
from .counts import Array, Cells, Numbers, check_occasions, first
from .errors import DataError
from .histories import AboutGroups, CaptureHistories
from .offers import Remark
from .recoveries import RecoveryTable
from .rows import (
    as_strings,
    counts_by_row,
    digits,
    named_columns,
    rows_by_group,
    texts,
    zeros_and_ones,
)


class LiveDeadHistories(Data):
    """Histories whose digits alternate: caught alive on an occasion, found dead before the next.

    Parameters
    ----------
    matrix : table of 0 and 1
        An odd number of columns means that the study ended with a live catch; an even number,
        that the dead were reported for one more interval.
    counts : sequence of int, optional
        How many animals share each row. A negative count means that they were not released at
        their last live capture.
    groups : sequence of str, optional
        A group for each row.
    group_name, covariates : optional
        As in `CaptureHistories`.
    **about
        `labels`, `times`, `time_unit`, `title` and `notes`.

    Examples
    --------
    >>> data = LiveDeadHistories.from_strings(["100010010", "100100000"], counts=[2, 9])
    >>> data.occasions, data.dead.sum(axis=0).tolist()
    (5, [0, 1, 0, 1])
    """

    kind = "live-dead histories"
    _compared = ("matrix", "counts", "groups", "covariates")

    matrix: Array
    counts: Array
    groups: tuple[str, ...] | None = None
    group_name: str | None = None
    _covariates: tuple[tuple[str, tuple[str, ...]], ...] = ()

    def __init__(
        self,
        matrix: Cells | Sequence[str],
        counts: Numbers | None = None,
        *,
        groups: Iterable[object] | None = None,
        group_name: str | None = None,
        covariates: Mapping[str, Iterable[object]] | None = None,
        **about: Unpack[About],
    ) -> None:
        matrix = zeros_and_ones(matrix)
        check_occasions(occasions := (matrix.shape[1] + 1) // 2)
        self._describe(occasions, **about)
        self._set(
            matrix=matrix,
            counts=counts_by_row(counts, len(matrix), signed=True),
            groups=None if groups is None else texts(groups, "groups", len(matrix)),
            group_name=None if groups is None or group_name is None else str(group_name),
            _covariates=named_columns(covariates, len(matrix)),
        )
        start, end = matrix.argmax(axis=1), matrix.shape[1] - 1 - matrix[:, ::-1].argmax(axis=1)
        deaths = self.dead.sum(axis=1)
        for wrong, problem in (
            (
                start % 2 == 1,
                "starts with a dead recovery, but an animal must first be marked alive",
            ),
            (deaths > end % 2, "has an encounter after the animal was found dead"),
            ((deaths > 0) & (self.counts < 0), "was found dead, so its count cannot be negative"),
        ):
            if index := first(wrong):
                raise DataError(
                    f"History {index[0] + 1} ({as_strings(matrix[[index[0]]])[0]}) {problem}. The "
                    "digits alternate: caught alive, found dead, caught alive, and so on."
                )

    @classmethod
    def from_strings(
        cls, histories: Iterable[str], counts: Numbers | None = None, **options: Unpack[AboutGroups]
    ) -> Self:
        """Build histories from text such as ``["100010010"]``."""
        return cls(digits(histories), counts, **options)

    @property
    def covariates(self) -> Mapping[str, tuple[str, ...]]:
        """Other columns that came with the histories."""
        return MappingProxyType(dict(self._covariates))

    @property
    def live(self) -> Array:
        """The columns of live captures."""
        return self.matrix[:, 0::2]

    @property
    def dead(self) -> Array:
        """The columns of dead recoveries."""
        return self.matrix[:, 1::2]

    @property
    def strings(self) -> list[str]:
        """Each row as text."""
        return as_strings(self.matrix)

    def capture_histories(self) -> CaptureHistories:
        """Keep the live captures only."""
        return CaptureHistories._unchecked(
            self.occasions,
            self._leaving_out("dead recoveries"),
            matrix=self.live,
            counts=self.counts,
            groups=self.groups,
            group_name=self.group_name,
            _covariates=self._covariates,
        )

    def recovery_table(self) -> RecoveryTable:
        """Tabulate the dead by the year when they were first marked, ignoring recaptures."""
        years, marked = self.dead.shape[1], self.live.argmax(axis=1)
        if index := first((self.counts < 0) & (self.live.sum(axis=1) > 1)):
            problem = (
                f"History {index[0] + 1} was removed when recaptured, which a recovery table "
                "cannot record."
            )
            raise DataError(Remark.worded("Use Burnham's model.", "Use burnham.").after(problem))
        kept = (self.counts > 0) & (marked < years)
        rows = int(marked[kept].max(initial=0)) + 1
        recoveries = np.zeros((rows, years), dtype=np.int64)
        np.add.at(recoveries, marked[kept], self.dead[kept] * self.counts[kept, None])
        about = self._leaving_out("live recaptures")
        about |= {key: about[key][:years] for key in ("labels", "times") if about[key] is not None}
        return RecoveryTable(
            recoveries, np.bincount(marked[kept], self.counts[kept], rows), **about
        )

    def _leaving_out(self, what: str) -> dict[str, Any]:
        return self._about() | {"notes": (*self.notes, f"The {what} are left out.")}

    def by_group(self) -> dict[str, Self]:
        """Split the animals by group, to analyse each apart. Unsplit, groups are pooled."""
        return {
            name: type(self)(
                self.matrix[rows],
                self.counts[rows],
                covariates={key: [values[row] for row in rows] for key, values in self._covariates},
                **self._about_group(name),
            )
            for name, rows in rows_by_group(self.groups).items()
        }

    def to_frame(self) -> pd.DataFrame:
        """Give one row a history."""
        frame = pd.DataFrame({"history": self.strings, "count": self.counts})
        frame.index += 1
        for name, values in (("group", self.groups), *self._covariates):
            if values is not None:
                frame.insert(frame.shape[1], name, list(values), allow_duplicates=True)
        return frame

    def _headline(self) -> str:
        return f"{super()._headline()}, {np.abs(self.counts).sum()} animals"
