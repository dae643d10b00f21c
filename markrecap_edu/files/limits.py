"""The largest input that is read. `data.counts` has the limit on occasions."""

from ..data import DataError
from ..data.counts import MOST_OCCASIONS

MOST_BYTES = 200_000_000
MOST_ROWS = 5_000_000
MOST_COLUMNS = MOST_OCCASIONS + 100
MOST_CELLS = 200_000_000


def at_most(count: int, limit: int, what: str) -> None:
    """Refuse what is past a limit."""
    if count > limit:
        raise DataError(
            f"There are {count:,} {what}, and the limit is {limit:,}. Split the study, or leave out "
            "what the analysis does not need."
        )


def check_size(rows: int, columns: int) -> None:
    """Refuse a table that is too large."""
    at_most(rows, MOST_ROWS, "rows")
    at_most(columns, MOST_COLUMNS, "columns")
    at_most(rows * columns, MOST_CELLS // 4, "cells")
