"""Store a DataFrame, or the rows of a worksheet, as the text that its owner would have typed."""

import datetime
from collections.abc import Sequence
from itertools import zip_longest

import numpy as np
import pandas as pd

from ..cells import Column, Grid
from ..limits import check_size


def from_rows(rows: Sequence[Sequence[object]]) -> Grid:
    """Store rows of cells of any type."""
    check_size(len(rows), max(map(len, rows), default=0))
    numbers = np.arange(1, len(rows) + 1)
    columns = enumerate(zip_longest(*rows, fillvalue=""))
    return [Column.of(list(map(as_text, cells)), numbers, place) for place, cells in columns]


def from_frame(frame: pd.DataFrame) -> Grid:
    """Store a DataFrame as the file that it would be saved as, with its header in row 1."""
    check_size(*frame.shape)
    headed = not isinstance(frame.columns, pd.RangeIndex)
    if isinstance(frame.columns, pd.MultiIndex):
        frame = frame.set_axis(frame.columns.get_level_values(-1), axis=1)
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        names = [name or "id" for name in frame.index.names]
        frame = frame.reset_index(names=names, allow_duplicates=True)
    rows, grid = np.arange(1, len(frame) + 1 + headed), []
    for place, name in enumerate(frame.columns):
        cells = frame.iloc[:, place]
        codes, distinct = pd.factorize(cells.map(as_text) if cells.dtype == object else cells)
        # The header is value 0, and a missing cell, which has the code -1, is value 1.
        texts = [as_text(value) for value in (name, "", *distinct)]
        codes = np.append(0, codes + 2) if headed else codes + 2
        grid.append(Column("", codes, [], rows, place).renamed(texts).take(slice(None)))
    return grid


def as_text(value: object) -> str:
    """Write a cell as its owner would have typed it."""
    if isinstance(value, str):
        return value
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e15:
            return str(int(value))
        return "" if np.isnan(value) else str(value)
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    return str(value)
