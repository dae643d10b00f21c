"""Turn what a user typed into arrays of counts, or name the cell that is not a count."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .errors import DataError, method_error

Array = NDArray[Any]
Numbers: TypeAlias = Sequence[float] | NDArray[np.number] | pd.Series
"""A list of numbers, however it is held."""
Cells: TypeAlias = Sequence[Sequence[float | None]] | NDArray[np.number] | pd.DataFrame
"""A table of numbers. Where a cell can hold no count, it may be None."""
Place = Callable[..., str]
"""Names a cell for a message, given its indices counted from 0."""

MOST_OCCASIONS = 1_000
LARGEST_COUNT = 10**12


def refrozen(state: dict[str, object]) -> dict[str, object]:
    """Make an unpickled value's arrays read-only again."""
    return {name: frozen(x) if isinstance(x, np.ndarray) else x for name, x in state.items()}


def frozen(array: Array) -> Array:
    """Make an array that we own read-only."""
    array.setflags(write=False)
    return array


def first(mask: Any) -> tuple[int, ...] | None:
    """Give the indices of the first true cell, if there is one."""
    if not mask.any():
        return None
    return tuple(int(i) for i in np.unravel_index(mask.argmax(), mask.shape))


def check_occasions(occasions: int, least: int = 2, needed_by: str = "Mark-recapture") -> None:
    """Refuse too few occasions, or more than the kit holds."""
    if occasions < least:
        raise method_error(
            needed_by, f"needs at least {least} occasions, and these data have {occasions}."
        )
    if occasions > MOST_OCCASIONS:
        raise DataError(
            f"There are {occasions:,} occasions, and the limit is {MOST_OCCASIONS:,}. "
            "Pool neighbouring dates into longer occasions."
        )


def as_numbers(values: Any, what: str, place: Place, dimensions: int) -> Array:
    """Read a list (1 dimension) or a table (2) as floats, with NaN for a blank."""
    if isinstance(values, pd.DataFrame | pd.Series):
        values = values.to_numpy()
    if dimensions == 2 and isinstance(values, list | tuple):
        _check_rectangular(values, what)
    try:
        cells = np.asarray(values)
    except ValueError:
        cells = np.empty(())
    if cells.ndim != dimensions:
        shape = "a list of numbers" if dimensions == 1 else "a table: a list of rows of numbers"
        raise DataError(f"The {what} must be {shape}.")
    if cells.dtype.kind in "biuf":
        return cells.astype(float)
    numbers = np.empty(cells.shape)
    for index, cell in np.ndenumerate(cells.astype(object)):
        try:
            numbers[index] = np.nan if cell is None or cell is pd.NA else float(cell)
        except (TypeError, ValueError, OverflowError):
            raise DataError(f"{place(*index)} is {cell!r}, which is not a number.") from None
    return numbers


def _check_rectangular(rows: list[Any] | tuple[Any, ...], what: str) -> None:
    lengths = [len(row) for row in rows if hasattr(row, "__len__")]
    for number, length in enumerate(lengths, 1):
        if length != lengths[0]:
            raise DataError(
                f"Row {number} of the {what} has {length} entries, but row 1 has {lengths[0]}. "
                "Every row needs one entry for each occasion."
            )


def as_counts(numbers: Array, place: Place, *, signed: bool = False) -> Array:
    """Check that every number is a count of animals, and give them as read-only integers."""
    problems = [
        (np.isnan(numbers), "is blank. Write 0 if there were none"),
        (np.abs(numbers) > LARGEST_COUNT, f"is {{}}, and the limit is {LARGEST_COUNT:,}"),
        ((numbers < 0) & (not signed), "is {}. A count of animals cannot be negative"),
        (numbers != np.floor(numbers), "is {}. A count of animals must be a whole number"),
    ]
    for wrong, problem in problems:
        if (index := first(wrong)) is not None:
            raise DataError(f"{place(*index)} {problem.format(f'{numbers[index]:.15g}')}.")
    return frozen(numbers.astype(np.int64))


def one_count(value: Any, name: str) -> int:
    """Check a single count."""
    if np.ndim(value) != 0:
        raise DataError(f"{name} must be a single number.")
    return int(as_counts(as_numbers([value], name, lambda _: name, 1), lambda _: name)[0])


def counts_by_occasion(
    values: Any, what: str, occasions: int | None = None, *, unused: int | None = None
) -> Array:
    """Check one count an occasion. The entry at index `unused` may be blank, and is then 0."""

    def place(i: int) -> str:
        return f"The number {what} on occasion {i + 1}"

    numbers = as_numbers(values, f"numbers {what}", place, 1)
    if occasions is None:
        check_occasions(len(numbers))
    elif len(numbers) != occasions:
        raise DataError(
            f"There are {occasions} occasions, but {len(numbers)} numbers {what}. "
            "Give one for each occasion."
        )
    if unused is not None and np.isnan(numbers[unused]):
        numbers[unused] = 0
    return as_counts(numbers, place)


def catches_and_releases(caught: Any, released: Any) -> tuple[Array, Array]:
    """Check the numbers caught and released; `released=None` means all were."""
    caught = counts_by_occasion(caught, "caught")
    if released is None:
        return caught, caught
    released = counts_by_occasion(released, "released", len(caught), unused=-1)
    if index := first(released > caught):
        raise DataError(
            f"Occasion {index[0] + 1} released {released[index]} animals, but caught only "
            f"{caught[index]}. Check that caught and released are not swapped."
        )
    return caught, released


def upper_triangle(values: Any, what: str, occasions: int) -> Array:
    """Check a square table that has counts above its diagonal only."""

    def place(j: int, i: int) -> str:
        return f"Row {j + 1}, column {i + 1} of the {what}"

    numbers = as_numbers(values, what, place, 2)
    if numbers.shape != (occasions, occasions):
        raise DataError(
            f"There are {occasions} occasions, but the {what} have {numbers.shape[0]} rows and "
            f"{numbers.shape[1]} columns. Give one row and one column for each occasion."
        )
    impossible = np.tri(occasions, dtype=bool)
    numbers[impossible & np.isnan(numbers)] = 0
    if index := first(impossible & (numbers != 0)):
        raise DataError(
            f"{place(*index)} is {numbers[index]:g}, on or below the diagonal. An animal is "
            "recaptured only after its release: rows are the earlier occasion, columns the later. "
            "If your table is the other way round, transpose it."
        )
    return as_counts(numbers, place)
