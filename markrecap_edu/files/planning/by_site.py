"""Plan a table with one row a study: its two samples, or its passes across."""

import re
from collections import Counter

import numpy as np

from ...data import DataError
from ..cells import Column, joined
from ..limits import at_most
from ..reading import Reading
from ..values.labels import natural_keys
from ..values.numbers import number, numbers
from ..values.words import PLACES, WHEN, is_total, mentions, plain, vocabulary, words_in
from .by_occasion import filled, is_numeric
from .plan import RemovalPlan, StudiesPlan, TwoSamplePlan
from .table import Table

MOST_STUDIES = 10_000
_MARKED = vocabulary("mark, marks, marked, tagged, banded, ringed, released, first")
_CAUGHT = vocabulary("catch, caught, captured, captures, examined, checked, second, total")
_RECAPTURED = vocabulary("recap, recaps, recaptured, recaptures, recapture, resighted, both")
_PASSES = vocabulary("pass, run, catch, removal, removed, haul, shock, sweep, p, c")
_SYMBOLS = [
    ("M", "n", "m"),
    ("M", "C", "R"),
    ("n1", "n2", "m2"),
    ("n1", "n2", "m"),
    ("m", "c", "r"),
]


def two_samples_in(table: Table) -> tuple[Column, Column, Column] | None:
    """Find the columns of animals marked, caught later, and recaptured."""
    counts = [c for c in table.columns if len(c.values) <= MOST_STUDIES and is_numeric(c)]
    by_name = {column.name: column for column in counts}
    for M, n, m in _SYMBOLS:
        if {M, n, m} <= set(by_name):
            return by_name[M], by_name[n], by_name[m]
    found: list[Column] = []
    for words in (_RECAPTURED, _MARKED, _CAUGHT):
        named = [c for c in counts if mentions(c.name, words) and c not in found]
        if len(named) != 1:
            return None
        found += named
    return found[1], found[2], found[0]


def are_two_sample_studies(table: Table) -> bool:
    """Tell studies from the occasions of one study, which starts with no marks at large."""
    if (columns := two_samples_in(table)) is None:
        return False
    marked, caught, recaptured = (c.each(lambda x: number(x) or 0, float) for c in columns)
    rest = table.besides(*columns)
    if recaptured[0] > 0 or marked[0] > caught[0]:
        return True
    placed = any(mentions(c.name, PLACES) and len(c.values) > 1 for c in rest.columns)
    return bool(placed and marked[0] > 0 and not rest.having(*WHEN))


def pass_columns(table: Table) -> list[Column]:
    """Give the longest run of columns of numbers whose names count upwards."""
    best: list[Column] = []
    run: list[Column] = []
    for column in table.columns:
        keys = natural_keys([*(c.name for c in run), column.name])
        counts = len(column.name) > 1 and (is_numeric(column) or not any(column.values))
        follows = keys and len(keys[-1]) == 1 and keys[-1][0] == len(keys)
        if not (counts and follows):
            run = []
            keys = natural_keys([column.name])
        if counts and (follows or keys == [(1.0,)]):
            run = [*run, column]
        best = max(best, run, key=len)
    return best if len(best) > 1 else []


def are_passes(table: Table) -> bool:
    """Tell catches from the codes of states, by their size and by the names around them."""
    if not table.headed or not (passes := pass_columns(table)):
        return False
    largest = max(number(value) or 0 for column in passes for value in column.values)
    rest = table.besides(*passes)
    placed = any(mentions(column.name, PLACES) for column in rest.columns)
    named = mentions(passes[0].name, _PASSES - {"p", "c"})
    if rest.having("caught", "released") or largest < 2:
        return False
    return (largest > 9 and (named or placed or not rest.having("animal"))) or (
        (named or placed) and not rest.having("animal", "count")
    )


def _names(table: Table, counts: list[Column], reading: Reading) -> list[str]:
    """Name each study by the columns before its counts."""
    at_most(len(table.rows), MOST_STUDIES, "studies")
    labels = table.asked_groups(reading)
    if not labels:
        start = min(column.place for column in counts)
        before = [c for c in table.columns if c.place < start and not re.search(r"\d\.\d", c[0])]
        labels = before or [c for c in table.free(reading).columns if not is_numeric(c)]
        labels = [column for column in labels if len(column.values) > 1] or labels[:1]
    reading.assign("group", *labels)
    if any(is_total(value) for column in labels for value in column.values):
        reading.note("Rows of totals were read as studies too. They repeat the animals of others.")
    names = joined(labels, ", ", "study").texts() if labels else [""] * len(table.rows)
    times = Counter(names)
    return [
        name if name and times[name] == 1 else f"{name} (row {row})" if name else f"row {row}"
        for name, row in zip(names, table.rows.tolist(), strict=True)
    ]


def plan_two_samples(table: Table, reading: Reading) -> StudiesPlan:
    """Plan one Petersen estimate a row."""
    if (columns := two_samples_in(table)) is None:
        raise DataError(
            f"Two-sample studies need columns named 'marked', 'caught' and 'recaptured'. These are {table.names}."
        )
    for name, column in zip(("marked", "caught", "recaptured"), columns, strict=True):
        reading.assign(name, column)
    if reading.layout is None and (when := table.having("occasion", "date")):
        reading.warn(
            f"The first row has marks at large already, so each {plain(when[0].name)} was read as a "
            "study of its own. For one study, start with the first catch."
        )
    names = _names(table, list(columns), reading)
    counts = np.column_stack([table.rows, *(filled(column, reading) for column in columns)])
    return StudiesPlan(
        {x: TwoSamplePlan(*row) for x, row in zip(names, counts.astype(int).tolist(), strict=True)}
    )


def plan_passes(table: Table, reading: Reading) -> StudiesPlan:
    """Plan one series of removals a row. A series may stop early."""
    if not (passes := pass_columns(table)):
        raise DataError(
            f"Name the passes in order, such as 'pass 1' and 'pass 2'. These are {table.names}."
        )
    reading.assign("pass", *passes)
    if any("effort" in words_in(column.name) for column in table.free(reading).columns):
        reading.warn("The columns of effort were not used. To use them, give each pass a row.")
    names, studies = _names(table, passes, reading), {}
    catches = np.column_stack([numbers(column, reading, whole=False) for column in passes])
    for i, (name, row) in enumerate(zip(names, catches, strict=True)):
        made = int(np.isfinite(row).sum())
        if np.isnan(row[:made]).any():
            column = passes[int(np.isnan(row).argmax())]
            reading.refuse(
                column.take(np.s_[i : i + 1]), [column[i]], "Write 0 if there were none."
            )
        if made < 2:
            reading.warn(f"{name} has fewer than two passes, and was set aside.")
            reading.set_aside(table.rows[i : i + 1], "fewer than two passes")
        else:
            studies[name] = RemovalPlan({"labels": [c.name for c in passes[:made]]}, row[:made])
    return StudiesPlan(dict(studies))
