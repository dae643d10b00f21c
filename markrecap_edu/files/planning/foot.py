"""Tell a row of totals from an animal called Total, and from a triangle's row of catches."""

import re

import numpy as np

from ..cells import Column
from ..reading import Reading
from ..values import dates
from ..values.numbers import label_key, number
from ..values.words import WHEN, is_tick, is_total, plain, role, tick

_FEW = 2000


def without_totals(columns: list[Column], reading: Reading) -> list[Column]:
    """Leave out the last rows while they are labelled as totals and are nothing else."""
    while len(columns[0].codes) > 1:
        filled = [column for column in columns if column[-1]]
        label = next((c for c in filled[:1] + filled[-1:] if is_total(c[-1])), None)
        if label is None or _may_be_catches(label, columns):
            break
        row = label.rows[-1]
        if _is_animal(label, [c for c in columns if c is not label], reading):
            reading.note(f"Row {row} was read as an animal called {label[-1]}, not as totals.")
            break
        reading.set_aside([row], "totals")
        columns = [column.take(np.s_[:-1]) for column in columns]
    return columns


def names_both_ways(labels: Column, columns: list[Column]) -> bool:
    """Tell whether the rows are named as the columns are, as in a triangular table."""
    if len(labels.values) > _FEW or role(labels.name) not in (None, *WHEN):
        return False
    rows = {label_key(x) for x in labels.values if x and role(x) is None}
    shared = rows & {label_key(column.name) for column in columns}
    return len(shared) >= max(1, len(rows) - 1)


def _may_be_catches(label: Column, columns: list[Column]) -> bool:
    """In a triangle with no other catches, the totals are left for its own reader to judge."""
    return (
        names_both_ways(label, columns)
        and not any(role(column.name) in ("caught", "released") for column in columns)
        and "caught" not in map(role, label.values)
        and any(not all(map(is_tick, column.values)) for column in columns if column is not label)
    )


def _is_animal(label: Column, others: list[Column], reading: Reading) -> bool:
    """An animal's row says when it was caught, as the rows above do, and does not add them up."""
    named = reading.animal is not None and plain(label.name) == plain(str(reading.animal))
    if not named and role(label.name) not in ("animal", None):
        return False
    given = None if reading.occasion is None else plain(str(reading.occasion))
    when = [c for c in others if role(c.name) in (*WHEN, "history") or plain(c.name) == given]
    if when:
        return all(_is_capture(column) for column in when)
    above = [(c[-1], c.take(np.s_[:-1])) for c in others if role(c.name) is None]
    ticks = [(x, c) for x, c in above if len(c.values) < 50 and all(map(is_tick, c.values))]
    return (
        all(is_tick(cell) for cell, _ in ticks)
        and any(tick(cell) for cell, _ in ticks)
        and any((number(cell) or 0) != column.each(tick).sum() for cell, column in ticks)
    )


def _is_capture(column: Column) -> bool:
    cell, above = column[-1], column.take(np.s_[:-1])
    value = number(cell)
    if value is None:
        dated = dates.looks_like_date(cell)
        return dated or cell in above.values or bool(re.fullmatch(r"[^\W\d]+ ?\d+", cell))
    numbers = above.each(lambda text: number(text) or 0, float)
    if value == numbers.sum():
        return False
    if role(column.name) == "history":
        return bool(re.fullmatch("[01]+", cell))
    return cell in above.values or (value != len(numbers) and value == numbers.max() + 1)
