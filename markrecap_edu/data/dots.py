"""Dots in histories: the occasions when an animal could not be caught."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .counts import Array, Cells, first, frozen
from .errors import DataError
from .offers import WARNING

DOT = "."

DOTS_AS_MISSES = (
    f"{WARNING}The histories have dots, for occasions when an animal could not be caught. Here the "
    "dots were counted as misses. This makes the capture probability too low. It can also bias "
    "survival and population size, and make a test find a problem that is not there. The "
    "Cormack-Jolly-Seber, multistate and Huggins models allow for dots."
)
DOTS_MERGED = (
    f"{WARNING}Some animals could not be caught for a part of a session. When the occasions of "
    "each session were merged, those dots were lost. So these animals seem harder to catch in that "
    "session than they were."
)


def split_dots(histories: Cells | Sequence[str]) -> tuple[Cells | Sequence[str], Array | None]:
    """Give histories with 0 in place of each dot, and where the dots were; None if there were none.

    A table that is malformed is passed on as it is, for its own checks to refuse.
    """
    if isinstance(histories, list | tuple) and all(isinstance(row, str) for row in histories):
        rows = [str(row) for row in histories]
        if DOT not in "".join(rows) or len(set(map(len, rows))) > 1:
            return histories, None
        characters = np.array(rows).view("U1").reshape(len(rows), -1)
        return [row.replace(DOT, "0") for row in rows], characters == DOT
    try:
        cells = np.asarray(histories)
    except ValueError:
        return histories, None
    if cells.ndim != 2 or cells.dtype.kind not in "OU":
        return histories, None
    dots = pd.DataFrame(cells).isin([DOT]).to_numpy()
    return (np.where(dots, "0", cells), dots) if dots.any() else (histories, None)


def checked_dots(matrix: Array, *given: ArrayLike | None) -> Array | None:
    """Join tables that say where an animal could not be caught, and give a read-only copy.

    Returns
    -------
    ndarray of bool, shape (rows, occasions), or None
        None if no cell is true.
    """
    tables = [_as_flags(table, matrix.shape) for table in given if table is not None]
    if not any(table.any() for table in tables):
        return None
    dots = np.any(tables, axis=0)
    if index := first(dots & (matrix == 1)):
        raise DataError(
            f"Row {index[0] + 1} was caught on occasion {index[1] + 1}, but is also marked as "
            "unavailable then. An animal that could not be caught has no capture: correct one of the two."
        )
    return frozen(np.asarray(dots))


def _as_flags(table: ArrayLike, shape: tuple[int, ...]) -> Array:
    cells = table if isinstance(table, np.ndarray) else np.asarray(table, dtype=object)
    if cells.shape != shape:
        raise DataError(
            f"The table of unavailable animals needs {shape[0]} rows, one for each history, and "
            f"{shape[1]} columns, one for each occasion."
        )
    if cells.dtype != bool and (index := first(~pd.DataFrame(cells).isin([0, 1]).to_numpy())):
        raise DataError(
            f"Row {index[0] + 1}, occasion {index[1] + 1} of the table of unavailable animals is "
            f"{cells.astype(object)[index]!r}. Write True where the animal could not be caught, and "
            "False elsewhere."
        )
    return cells.astype(bool)
