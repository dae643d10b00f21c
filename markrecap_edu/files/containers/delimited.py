"""Split text into cells, converting nothing."""

import io
import re

import numpy as np
import pandas as pd

from ...data import DataError
from ..cells import Column, Grid
from ..limits import check_size
from ..reading import Reading
from .text import find_separator

_SAMPLE, _FEW_VALUES = 2000, 200


def from_text(text: str, reading: Reading) -> Grid:
    """Split a table that has any separator."""
    if not text or text.isspace():
        raise DataError("The file is empty. Save the table again, and check that it has rows.")
    reading.separator, width = find_separator(text)
    lines = max(text.count("\n"), text.count("\r") if "\r" in text else 0)
    if reading.separator == " " and "#" in text:  # A comment's spaces part no cells.
        text = re.sub(r"(?m)^#[^\r\n]*", lambda line: '"' + line[0].replace('"', "") + '"', text)
    content = text.encode("utf-8", "replace")
    while True:
        check_size(lines, width)
        try:
            grid = _parse(content, reading.separator, width, many=lines > _SAMPLE)
            break
        except pd.errors.ParserError as error:
            if not (long := re.search(r"saw (\d+)", str(error))):
                start = re.search(r"row (\d+)", str(error))
                raise DataError(
                    f"A quotation mark{f' in row {start[1]}' if start else ''} is never closed. "
                    "Close or remove it."
                ) from None
            width = max(int(long[1]), width + 1 + width // 4)  # The plan will name that row.
    if len(grid[0].rows) < lines:
        _note_joined_rows(grid, reading)
    return grid


def _parse(content: bytes, separator: str, width: int, *, many: bool) -> Grid:
    # A first row of full width lets every later row be shorter.
    padded = (separator.join("x" * width) + "\n").encode() + content

    def read(kinds: dict[int, str], rows: int | None = None) -> pd.DataFrame:
        return pd.read_csv(
            io.BytesIO(padded),
            sep=separator,
            dtype=kinds,
            nrows=rows,
            index_col=False,
            header=None,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )

    kinds = dict.fromkeys(range(width), "object")
    if many:  # A column of few values is quicker and smaller as categories; ids are not.
        few = read(kinds, _SAMPLE).nunique() < _FEW_VALUES
        kinds = {place: "category" if few[place] else "object" for place in kinds}
    frame = read(kinds)
    rows = np.arange(1, len(frame))
    return [_column(frame[place], rows, place) for place in kinds]


def _column(cells: pd.Series, rows: np.ndarray, place: int) -> Column:
    if not isinstance(cells.dtype, pd.CategoricalDtype):
        return Column.of(cells.to_numpy()[1:], rows, place)
    stored = cells.cat.codes.to_numpy()[1:]
    return Column("", stored, cells.cat.categories.tolist(), rows, place).take(slice(None))


def _note_joined_rows(grid: Grid, reading: Reading) -> None:
    for column in grid:
        for value in column.values:
            if "\n" in value and value.count(reading.separator) >= max(len(grid) - 1, 1):
                reading.warn(
                    f"A quoted cell in row {column.row_of(value)} runs over several lines. If those "
                    "are rows of data, remove the quotation marks."
                )
                return
