"""Split the text of a MARK .inp file into statements and comments."""

import re
from typing import NamedTuple

from ...data import DataError
from ..limits import MOST_ROWS, at_most
from ..reading import Reading

_PIECE = re.compile(r"/\*(.*?)(\*/|\Z)|(;)|((?:[^\s;/]|/(?!\*))+)|(\r\n?|\n)", re.DOTALL)
WHOLE = re.compile(r"[+-]?\d{1,13}(\.0*)?", re.ASCII)
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


class Statement(NamedTuple):
    """The words up to a semicolon, and the last comment before them."""

    line: int
    words: list[str]
    comment: str


def is_inp(text: str, name: str) -> bool:
    """Recognise MARK's input: pasted, or by its name, unless it is a table with a header."""
    if name.lower().endswith(".inp") and (";" in text or not re.match(r'[\s"]*[^\W\d]+\b', text)):
        return True
    return bool(
        re.search(
            r"(?im)(^|\*/) *([\d.][0-9a-z.]+([ \t]+-?[\d.]+)+ *; *(/\*|\r?$)|recovery matrix.*;)",
            text[:20_000],
        )
    )


def split(text: str, reading: Reading) -> tuple[list[Statement], list[str]]:
    """Give the statements, and all the comments. The last needs no semicolon if it is whole."""
    at_most(text.count(";"), MOST_ROWS, "rows")
    statements, comments, line = [], [], 1
    words: list[str] = []
    start, comment = 1, ""
    for piece in _PIECE.finditer(text):
        if piece[1] is not None:
            if not piece[2]:
                raise DataError(
                    f"The comment that opens on line {line} is never closed. End it with */."
                )
            comments.append(comment := piece[1].strip())
            line += len(re.findall(r"\r\n?|\n", piece[1]))
        elif piece[4]:
            start = start if words else line
            words.append(piece[4])
        elif piece[5]:
            line += 1
        elif words:
            statements.append(Statement(start, words, comment))
            words, comment = [], ""
    words = [word.rstrip("\x1a") for word in words if word.strip("`\x1a")]
    if words and statements and len(words) == len(statements[-1].words):
        reading.note(f"Line {start}, the last, has no semicolon. Check that the file is complete.")
        statements.append(Statement(start, words, comment))
    elif words:
        raise DataError(
            f"Line {start} does not end with a semicolon. Every line of an .inp file needs one."
        )
    if not statements:
        raise DataError("The file has no histories, such as: 1010 3;")
    return statements, comments
