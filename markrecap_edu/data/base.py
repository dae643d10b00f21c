"""What every kind of data shares: named occasions, immutability and equality."""

import hashlib
from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, Self, TypedDict, Unpack

import numpy as np
import pandas as pd

from .counts import Array, as_numbers, first, frozen, refrozen
from .errors import DataError
from .offers import WARNING, Remark


class About(TypedDict, total=False):
    """What any kind of data can be told about itself. `Data` describes each."""

    labels: Iterable[object] | None
    times: Sequence[float] | Array | None
    time_unit: str
    title: str
    notes: Iterable[str]


class Data:
    """Base of the kinds of data.

    Attributes
    ----------
    labels : tuple of str
        A name for each occasion; "1", "2", … unless given.
    times : ndarray or None
        When each occasion was, in `time_unit`. None means equally spaced.
    time_unit : str
        What `times` counts, such as "week".
    title : str
        What the data are. Results and widgets repeat it, so made-up data say so here.
    notes : tuple of str
        How the data were read or prepared.
    """

    kind: ClassVar[str]
    _compared: ClassVar[tuple[str, ...]]

    labels: tuple[str, ...]
    times: Array | None
    time_unit: str
    title: str
    notes: tuple[str, ...]

    def _set(self, **fields: Any) -> None:
        self.__dict__.update(fields)

    def _describe(
        self,
        occasions: int,
        labels: Iterable[object] | None = None,
        times: Sequence[float] | Array | None = None,
        time_unit: str = "unit of time",
        title: str = "",
        notes: Iterable[str] = (),
    ) -> None:
        names = tuple(map(str, range(1, occasions + 1) if labels is None else labels))
        if len(names) != occasions:
            raise DataError(f"There are {occasions} occasions, but {len(names)} labels.")
        self._set(
            labels=names,
            times=None if times is None else check_times(times, occasions),
            time_unit=str(time_unit),
            title=str(title),
            notes=tuple(notes),
        )

    def _about(self) -> dict[str, Any]:
        return {
            name: getattr(self, name) for name in ("labels", "times", "time_unit", "title", "notes")
        }

    def _fingerprint(self) -> str:
        """Sum up the counts, so that a change to them can be noticed later."""
        digest = hashlib.sha256(self.kind.encode())
        for value in (getattr(self, name) for name in self._compared):
            if isinstance(value, np.ndarray) and value.dtype.kind in "biuf":
                digest.update(f"{value.shape}".encode() + value.astype("<f8").tobytes())
        return digest.hexdigest()[:20]

    def _about_group(self, name: str) -> dict[str, Any]:
        """Describe one group. The notes were about the whole, so only the warnings go with it."""
        warnings = [note for note in self.warnings if not _is_about_pooling(note)]
        return self._about() | {"title": self._title_of(name), "notes": warnings}

    def _title_of(self, group: str) -> str:
        return f"{self.title} ({group})" if self.title else group

    @property
    def warnings(self) -> tuple[str, ...]:
        """The notes that are doubts about the data. They head every result made from them."""
        return tuple(note for note in self.notes if str(note).startswith(WARNING))

    @classmethod
    def _unchecked(cls, occasions: int, about: dict[str, Any], **arrays: Any) -> Self:
        """Wrap counts that are right by construction.

        They may have leading axes, one entry for each simulated study, and may be expected
        rather than whole counts.
        """
        data = object.__new__(cls)
        data._describe(occasions, **about)
        data._set(**{k: frozen(v) if isinstance(v, np.ndarray) else v for k, v in arrays.items()})
        return data

    def described(self, **about: Unpack[About]) -> Self:
        """Give the same counts with other `labels`, `times`, `time_unit`, `title` or `notes`."""
        data = object.__new__(type(self))
        data._set(**self.__dict__)
        merged = self._about()
        merged.update(about)
        data._describe(self.occasions, **merged)
        return data

    @property
    def occasions(self) -> int:
        """The number of occasions."""
        return len(self.labels)

    @property
    def intervals(self) -> Array:
        """The time from each occasion to the next."""
        return np.ones(self.occasions - 1) if self.times is None else np.diff(self.times)

    def to_frame(self) -> pd.DataFrame:
        """Give the data as a table."""
        raise NotImplementedError

    def _headline(self) -> str:
        return f"{self.kind[0].upper()}{self.kind[1:]}, {self.occasions} occasions"

    def captions(self) -> list[str]:
        """Give the lines that head the data: any title, then their kind and size."""
        return [line for line in (self.title, self._headline()) if line]

    def html(self) -> str:
        """Write the data as a table; of many rows, the first and last."""
        from ..display.data import data_html

        return str(data_html(self))

    def _repr_html_(self) -> str:
        from ..display.page import output

        return output(self)

    def __repr__(self) -> str:
        from ..display.data import data_text

        return data_text(self)

    def __setstate__(self, state: dict[str, object]) -> None:
        self._set(**refrozen(state))

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"Data cannot be changed. Build a new {type(self).__name__} instead.")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Data) or type(other) is not type(self):
            return NotImplemented
        return all(
            _same(getattr(self, name), getattr(other, name))
            for name in (*self._compared, "labels", "intervals")
        )

    def __hash__(self) -> int:
        return hash((type(self), self.labels))


def _is_about_pooling(note: str) -> bool:
    return isinstance(note, Remark) and any(x.option == "by_group" for x in note.offers)


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, np.ndarray) or isinstance(other, np.ndarray):
        return np.array_equal(one, other)
    return one == other


def check_times(times: Any, occasions: int) -> Array:
    """Check that there is one time an occasion, each later than the last."""
    when = as_numbers(times, "times", lambda i: f"The time of occasion {i + 1}", 1)
    if len(when) != occasions:
        raise DataError(
            f"There are {occasions} occasions, but {len(when)} times. Give the time of each "
            "occasion, not the gaps: samples 1, 1 and 4 weeks apart are times=[0, 1, 2, 6]."
        )
    if index := first(~np.isfinite(when)):
        raise DataError(f"The time of occasion {index[0] + 1} is missing or infinite.")
    if index := first(np.diff(when) <= 0):
        i = index[0]
        raise DataError(
            f"Occasion {i + 2} is at time {when[i + 1]:g}, no later than occasion {i + 1} at "
            f"{when[i]:g}. Put the occasions in order."
        )
    return frozen(when)


def triangle_frame(
    data: Data, cells: Array, corner: tuple[str, str], **margins: Array
) -> pd.DataFrame:
    """Lay out a triangular table with rows of totals beneath it."""
    body = np.where(np.tri(data.occasions, dtype=bool), "", cells.astype(object))[:-1]
    frame = pd.DataFrame(
        [*body, *margins.values()], index=[*data.labels[:-1], *margins], columns=data.labels
    )
    return frame.rename_axis(index=corner[0], columns=corner[1])
