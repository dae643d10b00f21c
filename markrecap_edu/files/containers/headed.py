"""The headed format of program E-SURGE: a first line such as ``H: S: $COV:sex``."""

import re
from dataclasses import replace

import numpy as np

from ...data import DataError
from ..cells import Grid
from ..reading import Reading
from .frames import from_rows

_COMMENT = re.compile(r"/\*.*?(\*/|\Z)", re.DOTALL)
_HEADING = re.compile(r"(H|S|RC|\$?COV):(.*)", re.IGNORECASE)


def _lines(text: str) -> list[list[str]]:
    """Split into words, without the comments, but with each line where it was."""
    bare = _COMMENT.sub(lambda comment: " " + re.sub(r"[^\r\n]", "", comment[0]), text)
    return [line.split() for line in bare.splitlines()]


def is_headed(text: str) -> bool:
    """Recognise the format by its first line."""
    header = next(filter(None, _lines(text[:20_000])), [])
    return any(x.upper().startswith("H:") for x in header) and all(map(_HEADING.match, header))


def from_headed(text: str, reading: Reading) -> Grid:
    """Give the table with the kit's own names, and each history in one cell."""
    (top, header), *body = [(i, words) for i, words in enumerate(_lines(text), 1) if words]
    kinds = [word.partition(":")[0].upper().lstrip("$") for word in header]
    if kinds.count("S") > 1:
        raise DataError(
            "There are several S: columns. Keep one, and name each row's group in a $COV: column."
        )
    history = [i for i, kind in enumerate(kinds) if kind == "H"]
    rest = [i for i, kind in enumerate(kinds) if kind != "H"]
    own = {"S": "count", "RC": "removed"}
    names = [own.get(kinds[i]) or header[i].partition(":")[2] or f"covariate {i}" for i in rest]
    rows = [["history", *names]]
    for line, words in body:
        if len(words) != len(header):
            raise DataError(
                f"Line {line} has {len(words)} entries, but line {top} names {len(header)} columns. "
                "Give each line one entry for each."
            )
        if len(history) > 1 and any(len(words[i]) > 1 for i in history):
            raise DataError(f"Line {line} has a code of more than one character. Recode it.")
        # E-SURGE marks an animal that was not released with -1 under RC.
        beside = (words[i].lstrip("-") if kinds[i] == "RC" else words[i] for i in rest)
        rows.append(["".join(words[i] for i in history), *beside])
    reading.note("The file is in E-SURGE's headed format.")
    numbers = np.array([top, *(line for line, _ in body)])
    return [replace(column, rows=numbers) for column in from_rows(rows)]
