"""The files that a user has uploaded or pasted, and their copies beside the notebook."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import NamedTuple

from ...data import DataError
from ...datasets.shipped import shipped
from ...files.saving import fingerprint, save_copy

EXAMPLE = -1
"""The numbers of the made-up files that come with the lessons. A user's files count from 1."""
MESSY_EXAMPLE = -2

_EXAMPLES = {
    EXAMPLE: ("Made-up example log", "templates/field-log.csv"),
    MESSY_EXAMPLE: ("Made-up messy log", "templates/examples/messy-log.csv"),
}
_MOST_HELD = 2
"""The files kept in memory: the open one, and the one that Undo returns to."""


class File(NamedTuple):
    """What was uploaded or pasted, and the `path` by which code would open it."""

    content: bytes
    name: str
    path: str


@dataclass(frozen=True)
class Source:
    """All that is needed to find a file again, in another run of the notebook."""

    name: str
    path: str
    fingerprint: str


class Files:
    """Files by a number that is never used again. The last two are held, and the examples.

    With a `folder`, each is saved there too, so that code can open it and it can be found again.
    """

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder
        self._numbers = count(1)
        self._held: dict[int, File] = {}
        self._examples: dict[int, File] = {}
        self.sources: dict[int, Source] = {}

    def keep(self, file: File) -> int:
        """Take a file, and give its number."""
        file = self._saved(file, file.path)
        number = self.remember(_source_of(file))
        self._hold(number, file)
        return number

    def example(self, number: int) -> int:
        """Take one of the examples, which keeps its number. A copy is saved only if it is missing."""
        name, path = _EXAMPLES[number]
        file = File((shipped("notebooks") / path).read_bytes(), name, path)
        if self._folder is not None and _content(self._folder / path) != file.content:
            file = self._saved(file, f"example-{Path(path).name}")
        self._examples[number] = file
        self.sources[number] = _source_of(file)
        return number

    def _saved(self, file: File, name: str) -> File:
        """Give a file the path of its copy, or no path if none can be made."""
        if self._folder is not None:
            with suppress(OSError):
                return file._replace(path=save_copy(self._folder, name, file.content))
        return file._replace(path="")

    def remember(self, source: Source) -> int:
        """Give a number to a file that was saved before."""
        self.sources[number := next(self._numbers)] = source
        return number

    def _hold(self, number: int, file: File) -> None:
        self._held = dict([*self._held.items(), (number, file)][-_MOST_HELD:])

    def __getitem__(self, number: int) -> File:
        if number in _EXAMPLES:
            return self._examples[number if number in self._examples else self.example(number)]
        if number not in self._held:
            self._hold(number, self._reopened(self.sources.get(number)))
        return self._held[number]

    def _reopened(self, source: Source | None) -> File:
        if source is None or self._folder is None or not source.path:
            raise DataError("Those data are no longer held. Upload or paste them again.")
        examples = (path for _, path in _EXAMPLES.values())
        is_beside = source.path in (Path(source.path).name, *examples)
        content = _content(self._folder / source.path) if is_beside else None
        if content is None or fingerprint("", content) != source.fingerprint:
            raise DataError(
                f"{source.path} is no longer beside the notebook, or has been changed. Upload or "
                "paste your data again."
            )
        return File(content, source.name, source.path)


def _source_of(file: File) -> Source:
    return Source(file.name, file.path, fingerprint("", file.content))


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes() if path.is_file() else None
    except OSError:
        return None
