"""From a file's bytes and the user's corrections, to data and their analysis."""

from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import NamedTuple

from ...data import CaptureHistories, Data, DataError, LiveDeadHistories, MethodBTable
from ...datasets.shipped import shipped
from ...files.options import AS_TYPED, Reading
from ...files.reader import read_bytes

_MOST_GROUPS = 50


class File(NamedTuple):
    """What was uploaded or pasted."""

    content: bytes
    name: str


class Files:
    """The last two files, each under a number that is never used again."""

    def __init__(self) -> None:
        self._numbers, self._kept = count(1), dict[int, File]()

    def keep(self, file: File) -> int:
        """Take a file, and give its number."""
        number = next(self._numbers)
        self._kept = dict(list(self._kept.items())[-1:]) | {number: file}
        return number

    def __getitem__(self, number: int) -> File:
        if number not in self._kept:
            raise DataError("Those data are no longer held. Upload or paste them again.")
        return self._kept[number]


def example() -> File:
    """Give the made-up field log that comes with the lessons."""
    path = shipped("notebooks") / "templates" / "field-log.csv"
    return File(path.read_bytes(), "Made-up example log")


@dataclass(frozen=True)
class Corrections:
    """What the user said of the file. `typed` pairs options of `mr.read` with their text."""

    layout: str
    typed: tuple[tuple[str, str], ...]
    drop_empty: bool


@dataclass(frozen=True)
class Read:
    """The data, or else the `problem` that stopped the reading."""

    data: Data | None = None
    problem: str = ""

    @cached_property
    def groups(self) -> dict[str, Data]:
        """The data of each group, if there are few enough to choose from."""
        data = self.data
        if not isinstance(data, CaptureHistories | LiveDeadHistories) or not data.groups:
            return {}
        if len(set(data.groups)) > _MOST_GROUPS:
            return {}
        return {name: part for name, part in data.by_group().items() if name}


def read(file: File, corrections: Corrections) -> Read:
    """Read a file as corrected."""
    try:
        options = {name: AS_TYPED[name][0](text) for name, text in corrections.typed}
        how = Reading(corrections.layout or None, drop_empty=corrections.drop_empty, **options)
        return Read(read_bytes(file.content, file.name, how))
    except ValueError as error:
        return Read(problem=str(error))


def for_method_b(data: Data) -> CaptureHistories | MethodBTable | None:
    """Give the data as Method B takes them, with each session as one occasion, if it can."""
    if isinstance(data, CaptureHistories) and data.sessions and len(data.sessions) > 2:
        data = data.pooled()
    if isinstance(data, CaptureHistories | MethodBTable) and data.occasions > 2:
        return data
    return None
