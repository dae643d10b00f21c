"""Checks on data that come one row an animal."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .counts import Array, as_counts, as_numbers, check_occasions, first, frozen
from .dots import DOT
from .errors import DataError
from .offers import Remark


def checked_strings(histories: Iterable[str]) -> list[str]:
    """Check that histories are strings of one length."""
    if isinstance(histories, str):
        raise DataError('Give a list of histories, such as ["1010", "0110"], not one string.')
    rows = list(histories)
    if not rows:
        raise DataError("There are no histories.")
    for number, text in enumerate(rows, 1):
        if not isinstance(text, str):
            raise DataError(
                f"History {number} is {text!r}, not text. A number loses its leading zeros: "
                'put each history in quotes, such as "0110".'
            )
        if len(text) != len(rows[0]):
            raise DataError(
                f"History {number} ({text}) has {len(text)} occasions, but history 1 "
                f"({rows[0]}) has {len(rows[0])}. Every history needs a 0 or 1 for each occasion."
            )
    return rows


def digits(histories: Iterable[str]) -> Array:
    """Turn strings of 0 and 1 into a table."""
    rows = checked_strings(histories)
    codes = np.frombuffer("".join(rows).encode("ascii", "replace"), dtype=np.uint8)
    table = codes.reshape(len(rows), len(rows[0])) - np.uint8(ord("0"))
    if index := first(table > 1):
        row, column = index
        raise DataError(
            f"History {row + 1} ({rows[row]}) has {rows[row][column]!r} at occasion {column + 1}. "
            "Write 1 for caught and 0 for not caught."
        )
    return table


def as_strings(matrix: Array, dots: Array | None = None) -> list[str]:
    """Turn a table of 0 and 1 into one string a row, with a dot wherever `dots` is true."""
    characters = (matrix + ord("0")).astype(np.uint8)
    if dots is not None:
        characters[dots] = ord(DOT)
    text = characters.tobytes().decode()
    width = matrix.shape[1]
    return [text[start : start + width] for start in range(0, len(text), width)]


def zeros_and_ones(matrix: Any) -> Array:
    """Check a table of histories, and give a read-only copy."""

    def place(row: int, column: int) -> str:
        return f"Row {row + 1}, occasion {column + 1}"

    if isinstance(matrix, list | tuple) and (not matrix or isinstance(matrix[0], str)):
        matrix = digits(matrix)
    compact = isinstance(matrix, np.ndarray) and matrix.ndim == 2 and matrix.dtype.kind in "biu"
    cells = matrix if compact else as_numbers(matrix, "histories", place, 2)
    check_occasions(cells.shape[1])
    if not len(cells):
        raise DataError("There are no histories.")
    if index := first((cells != 0) & (cells != 1)):
        found = "blank" if np.isnan(cells[index]) else f"{cells[index]:g}"
        raise DataError(f"{place(*index)} is {found}. Write 1 for caught and 0 for not caught.")
    if index := first(~cells.any(axis=1)):
        raise DataError(
            f"Row {index[0] + 1} is all zeros. An animal that was never caught has no history: "
            "remove the row, or add the capture that is missing."
        )
    return frozen(cells.astype(np.int8))


def state_codes(states: ArrayLike, matrix: Array) -> tuple[Array, Array]:
    """Check that there is a code wherever an animal was caught, and "0" or a dot elsewhere.

    Give the codes with "0" in place of each dot, and where the dots were.
    """
    codes = np.asarray(states).astype(str)
    if codes.shape != matrix.shape:
        raise DataError("The states need one row for each history, and one code for each occasion.")
    dots = (codes == DOT) & (matrix == 0)
    codes[dots] = "0"
    if index := first((np.char.str_len(codes) != 1) | ((codes != "0") != (matrix == 1))):
        raise DataError(
            f"Row {index[0] + 1}, occasion {index[1] + 1} has the state {str(codes[index])!r}. Write "
            "one letter or digit where the animal was caught, and 0 where it was not."
        )
    return frozen(codes.astype("U1")), dots


def counts_by_row(counts: Any, rows: int, *, signed: bool) -> Array:
    """Check the number of animals that share each history."""

    def place(row: int) -> str:
        return f"The count of row {row + 1}"

    if counts is None:
        return frozen(np.ones(rows, dtype=np.int64))
    checked = as_counts(as_numbers(counts, "counts", place, 1), place, signed=signed)
    if len(checked) != rows:
        raise DataError(f"There are {rows} histories, but {len(checked)} counts. Give one each.")
    if not checked.any():
        raise DataError("Every count is 0, so there are no animals.")
    return checked


def texts(values: Iterable[Any], what: str, rows: int) -> tuple[str, ...]:
    """Check that there is one value for each row, and give them as text."""
    words = tuple(map(str, values))
    if len(words) != rows:
        raise DataError(f"There are {rows} histories, but {len(words)} {what}. Give one each.")
    return words


def named_columns(
    columns: Mapping[str, Iterable[object]] | None, rows: int
) -> tuple[tuple[str, tuple[str, ...]], ...]:
    """Check that each covariate has one value for each row."""
    pairs = () if columns is None else columns.items()
    return tuple((str(name), texts(values, f"values of {name}", rows)) for name, values in pairs)


def unique_ids(ids: tuple[str, ...]) -> tuple[str, ...]:
    """Check that no animal is on two rows."""
    if len(set(ids)) < len(ids):
        rows: dict[str, int] = {}
        for row, name in enumerate(ids, 1):
            if rows.setdefault(name, row) != row:
                raise DataError(
                    f"Animal {name} is on rows {rows[name]} and {row}. Merge the two rows if they "
                    "are one animal, or correct the id."
                )
    return ids


def rows_by_group(groups: tuple[str, ...] | None) -> dict[str, Array]:
    """Give the rows of each group, in order of first appearance."""
    if groups is None:
        raise DataError(
            Remark.worded(
                "These histories have no groups. Add a column that gives each animal's group.",
                "These histories have no groups. Give groups=, or read a group column.",
            )
        )
    codes, names = pd.factorize(np.array(groups, dtype=object))
    parts = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return dict(zip(names, parts, strict=True))
