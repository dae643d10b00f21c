"""Lay a result's estimates out for reading."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..working import Estimate, Result
from ..working.numbers import NO_VALUE, Rounded

MARK = "†"
"""Follows a number that cannot be right as it stands, and opens the note that says why."""
_SIDE_BY_SIDE = 3
_ABSENT = Rounded(NO_VALUE, "", "")


def estimate_tables(result: Result) -> list[pd.DataFrame]:
    """Give tables of text: single numbers first, then those by occasion."""
    heading = f"{100 * result.level:g}% interval"
    single = [e for e in result.estimates if len(e.occasions) == 1]
    series = [e for e in result.estimates if len(e.occasions) > 1]
    tables = []
    if single:
        rows = [(_name(e, alone=True), *_cells(result, e, 0)) for e in single]
        tables.append(pd.DataFrame(rows, columns=["parameter", "estimate", "se", heading]))
    for start in range(0, len(series), _SIDE_BY_SIDE):
        tables.append(_by_occasion(result, series[start : start + _SIDE_BY_SIDE], heading))
    return tables


def in_words(result: Result) -> Result:
    """Give the same result for a reader who has no code to change: its notes name none."""
    return replace(result, make_notes=lambda: [note.in_words() for note in result.make_notes()])


def marked_notes(result: Result) -> list[str]:
    """Give a result's own notes, with the mark on those that its tables point to."""
    marked = {note.in_python for note in result.impossible}
    return [f"{MARK} {text}" if text in marked else text for text in result.own_notes]


def _cells(result: Result, estimate: Estimate, i: int) -> Rounded:
    cells = estimate.rounded(i, result.data)
    if not any(note.is_about(estimate, estimate.occasions[i]) for note in result.impossible):
        return cells
    if cells.limits:
        return cells._replace(limits=f"{cells.limits} {MARK}")
    return cells._replace(value=f"{cells.value} {MARK}")


def _by_occasion(result: Result, estimates: list[Estimate], heading: str) -> pd.DataFrame:
    occasions = sorted({o for e in estimates for o in e.occasions if o is not None})
    columns = [("occasion", [_label(result, o) for o in occasions])]
    for e in estimates:
        found = {o: _cells(result, e, i) for i, o in enumerate(e.occasions)}
        rows = [found.get(occasion, _ABSENT) for occasion in occasions]
        columns.append((_name(e), [row.value for row in rows]))
        if not np.isnan(e.se).all():
            columns.append(("se", ["" if row.se == NO_VALUE else row.se for row in rows]))
        if not np.isnan(e.lower).all():
            columns.append((heading, [row.limits for row in rows]))
    names, cells = zip(*columns, strict=True)
    return pd.DataFrame(list(zip(*cells, strict=True)), columns=names, dtype=object)


def _label(result: Result, occasion: int) -> str:
    labels = () if result.data is None else result.data.labels
    label = labels[occasion - 1] if occasion <= len(labels) else str(occasion)
    return label if label == str(occasion) else f"{occasion}: {label}"


def _name(estimate: Estimate, *, alone: bool = False) -> str:
    name, words, occasion = estimate.parameter, estimate.words, estimate.occasions[0]
    named = f"{words}, {name}" if name.isalpha() and len(name) < 4 else words
    if alone and occasion is not None and "*" not in name:
        named += f", occasion {occasion}"
    return f"{named} ({estimate.which})" if estimate.which else named
