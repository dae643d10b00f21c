"""The CSV that the kit writes: rows of description, each starting with #, and then a plain table.

The description lets it be read back exactly, whatever the animals and occasions are called.
"""

import csv
import io
from collections.abc import Iterable
from dataclasses import replace
from typing import TypeAlias, cast

import numpy as np

from ...data import (
    Array,
    CaptureCounts,
    CaptureHistories,
    CatchSummary,
    Data,
    DataError,
    LiveDeadHistories,
    MarkTable,
    MethodBTable,
    MovementTable,
    RecoveryTable,
    Removals,
    Studies,
)
from ...data.base import About
from ...data.dots import DOT
from ...data.histories import AboutGroups
from ..cells import Column, Grid
from .description import check_version, description, dot_is_a_state, history_cells

Rows: TypeAlias = list[list[object]]
_MOST_DESCRIPTION = 40


def _guarded(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula, or would trim."""
    risky = isinstance(cell, str) and (not cell or cell[0] in "=+-@'#\ufeff" or cell[0].isspace())
    return f"'{cell}" if risky else cell


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Write rows in which all text stays text. None is an empty cell."""
    output = io.StringIO()
    csv.writer(output).writerows(map(_guarded, row) for row in rows)
    return output.getvalue()


def _history_rows(data: CaptureHistories | LiveDeadHistories) -> tuple[Rows, list[str]]:
    """Give the rows, and the kinds of the columns that come before the captures."""
    if isinstance(data, LiveDeadHistories):
        both = [f"{x} {label}" for label in data.labels for x in ("alive", "dead after")]
        labels, cells, ids = both[: data.matrix.shape[1]], data.matrix, None
    else:
        cells = history_cells(data)
        labels, ids = list(data.labels), data.ids
    covariates = data.covariates
    every = {"id": ids, "group": data.groups, "count": data.counts.tolist()}
    beside = {name: values for name, values in every.items() if values is not None}
    columns = [*beside.values(), *cells.T.tolist(), *covariates.values()]
    return [[*beside, *labels, *covariates], *map(list, zip(*columns, strict=True))], list(beside)


def _series_rows(data: CatchSummary | Removals) -> Rows:
    frame = data.to_frame().reset_index()
    return [list(frame.columns), *frame.astype(object).to_numpy().tolist()]


def _study_rows(data: Studies) -> Rows:
    rows: Rows = []
    for name, study in data.by_group().items():
        header, *body = _series_rows(study)
        times = [None] * len(body) if study.times is None else study.times.tolist()
        rows = rows or [["study", "time", "unit", *header]]
        rows += [
            [name, time, time if time is None else study.time_unit, *row]
            for time, row in zip(times, body, strict=True)
        ]
    return rows


def _movement_rows(data: MovementTable) -> Rows:
    places = [(label, state) for label in data.labels for state in data.states]
    counts = np.c_[
        data.caught.ravel(), data.released.ravel(), data.recaptures.reshape(len(places), -1)
    ]
    header = ["last caught", "state", "caught", "released", *(f"{x}: {y}" for x, y in places)]
    return [[*header], *([*x, *row] for x, row in zip(places, counts.tolist(), strict=True))]


def _count_rows(data: Data) -> Rows:
    labels = data.labels
    if isinstance(data, MovementTable):
        return _movement_rows(data)
    if isinstance(data, Studies):
        return _study_rows(data)
    if isinstance(data, CatchSummary | Removals):
        return _series_rows(data)
    if isinstance(data, RecoveryTable):
        years = enumerate(data.recoveries.tolist())
        rows = [[labels[i], int(data.released[i]), *[None] * i, *row[i:]] for i, row in years]
        return [["year of release", "released", *labels], *rows]
    assert isinstance(data, MarkTable | MethodBTable)
    corner, cells = (
        ("marked on", data.marks)
        if isinstance(data, MarkTable)
        else ("last caught", data.recaptures)
    )
    rows = [[labels[i], *[None] * (i + 1), *row[i + 1 :]] for i, row in enumerate(cells.tolist())]
    return [
        [corner, *labels],
        *rows,
        ["caught", *data.caught.tolist()],
        ["released", *data.released.tolist()],
    ]


def own_text(data: Data) -> str:
    """Write any kind of data."""
    about = description(data)
    if isinstance(data, CaptureHistories | LiveDeadHistories):
        rows, beside = _history_rows(data)
        about["columns"] = [*beside, str(data.matrix.shape[1])]
    else:
        rows = _count_rows(data)
    if not isinstance(data, LiveDeadHistories):
        del about["labels"]
    lines = (
        f"# {key}," + csv_text([x if isinstance(x, list) else [x]]) for key, x in about.items() if x
    )
    return "".join(lines) + csv_text(rows)


def is_own(grid: Grid) -> bool:
    """Recognise a file that the kit wrote."""
    return len(grid) > 1 and len(grid[0].codes) > 0 and _names_format(grid, 0)


def _names_format(grid: Grid, row: int) -> bool:
    return grid[0][row].strip() == "# format" and grid[1][row].strip().startswith("markrecap-edu")


def own_below_other_rows(grid: Grid) -> Grid | None:
    """Find the kit's table where an editor has put rows above it, such as "sep=," or a title."""
    if len(grid) < 2:
        return None
    rows = len(grid[0].codes)
    for start in range(1, min(rows, _MOST_DESCRIPTION)):
        if _names_format(grid, start):
            part = [column.take(np.s_[start:]) for column in grid]
            # A table that was copied from Markdown also has a fence below it.
            return [column.take(~part[0].among(["```"])) for column in part]
    return None


def read_own(grid: Grid) -> Data:
    """Read such a file by position."""
    check_version(grid[1][0].strip())
    spaces = [
        np.array([not x.strip() for x in c.values])[c.codes] if len(c.values) < 1000 else c.blank()
        for c in grid
    ]
    filled = np.flatnonzero(~np.all(spaces, axis=0))
    top = [[column[i] for column in grid] for i in filled[:_MOST_DESCRIPTION]]
    start = next((i for i, row in enumerate(top) if not row[0].startswith("# ")), len(top))
    told = {row[0][2:].strip(): [x.removeprefix("'") for x in row[1:] if x] for row in top[:start]}
    try:
        body = filled[start + 1 :]
        kept = np.s_[body[0] : body[-1] + 1] if body[-1] - body[0] < len(body) else body
        columns = [replace(c.take(kept), name=x) for c, x in zip(grid, top[start], strict=True)]
        while not columns[-1].name and not any(columns[-1].values):
            columns.pop()
        if not all(column.name for column in columns):
            raise ValueError
        return _build(told, columns).described(notes=told.get("warnings", ()))
    except DataError:
        raise
    except (ValueError, LookupError, TypeError):
        raise DataError(
            "The table no longer matches the rows starting with # that describe it. Remove those rows, "
            "and it will be read like any other file."
        ) from None


def _texts(column: Column, *, blanks: bool = False) -> list[str]:
    if "" in column.values and not blanks:
        raise ValueError
    if "'" in "".join(column.values):
        column = replace(column, values=[value.removeprefix("'") for value in column.values])
    return column.texts()


def _numbers(columns: list[Column]) -> Array:
    """Give a table of numbers, with NaN for a blank."""

    def number(value: str) -> float:
        return float(value.removeprefix("'") or "nan")

    if all(set(column.values) <= {"0", "1"} for column in columns):
        return np.column_stack([column.each(int, np.int8) for column in columns])
    return np.column_stack([column.each(number, float) for column in columns])


def _histories(
    told: dict[str, list[str]], columns: list[Column]
) -> CaptureHistories | LiveDeadHistories:
    *names, width = told["columns"]
    beside, stop = dict(zip(names, columns, strict=False)), len(names) + int(width)
    captures, counts = columns[len(names) : stop], _numbers([beside["count"]])[:, 0]
    if stop > len(columns):
        raise ValueError
    groups = _texts(beside["group"]) if "group" in beside else None
    animals: AboutGroups = {
        "groups": groups,
        "group_name": told["group_name"][0] if "group_name" in told else None,
        "covariates": {c.name.removeprefix("'"): _texts(c, blanks=True) for c in columns[stop:]},
    }
    if told["layout"][0] == "live-dead":
        return LiveDeadHistories(
            _numbers(captures), counts, **animals | {"labels": told.get("labels")}
        )
    dots = None
    has_dots = any(DOT in column.values for column in captures)
    if has_dots and not dot_is_a_state(told["format"][0].strip(), states="cells" in told):
        dots = np.column_stack([column.among([DOT]) for column in captures])
        captures = [c.renamed(["0" if x == DOT else x for x in c.values]) for c in captures]
    states = (
        np.column_stack([column.each(str, str) for column in captures]) if "cells" in told else None
    )
    return CaptureHistories(
        _numbers(captures) if states is None else states != "0",
        counts,
        ids=_texts(beside["id"]) if "id" in beside else None,
        sessions=[int(float(x)) for x in told["sessions"]] if "sessions" in told else None,
        states=states,
        unavailable=dots,
        **animals | {"labels": [column.name.removeprefix("'") for column in captures]},
    )


def _series(columns: list[Column], *, removals: bool) -> CatchSummary | Removals:
    labels, counts = _texts(columns[0]), _numbers(columns[1:]).T
    if removals:
        return Removals(counts[0], counts[1], labels=labels)
    if len(counts) > 3:
        return CaptureCounts(counts[0], counts[1], counts[2], frequencies=counts[3], labels=labels)
    return CatchSummary(counts[0], counts[1], counts[2], labels=labels)


def _study(columns: list[Column]) -> CatchSummary | Removals:
    times, unit, *rest = columns
    removals = rest[1].name == "catch"
    if (
        not removals
        and len(counts := _numbers(rest[1:])) == 2
        and counts[1, 1] > counts[:, 0].min()
    ):
        return CatchSummary._of_two_samples(*map(int, (*counts[:, 0], counts[1, 1])))
    study = _series(rest, removals=removals)
    return (
        study.described(times=_numbers([times])[:, 0], time_unit=_texts(unit)[0])
        if times[0]
        else study
    )


def _build(told: dict[str, list[str]], columns: list[Column]) -> Data:
    header = [column.name.removeprefix("'") for column in columns]
    data: Data
    match told["layout"][0]:
        case "wide" | "live-dead":
            data = _histories(told, columns)
        case "summary" | "removals" as layout:
            data = _series(columns, removals=layout == "removals")
        case "studies":
            names, *rest = columns
            parts = ([c.take(names.codes == i) for c in rest] for i in range(len(names.values)))
            data = Studies(
                {x.removeprefix("'"): _study(y) for x, y in zip(names.values, parts, strict=True)}
            )
        case "movements":
            states, cells = list(dict.fromkeys(_texts(columns[1]))), _numbers(columns[2:])
            labels = _texts(columns[0])[:: len(states)]
            shape = len(labels), len(states)
            caught, released = (cells[:, i].reshape(shape) for i in (0, 1))
            data = MovementTable(
                cells[:, 2:].reshape(*shape, *shape), caught, released, states=states, labels=labels
            )
        case "recoveries":
            cells = _numbers(columns[1:])
            data = RecoveryTable(cells[:, 1:], cells[:, 0], labels=header[2:])
        case layout:
            kind = MethodBTable if layout == "method-b" else MarkTable
            cells = _numbers(columns[1:])
            data = kind(cells[:-2], cells[-2], cells[-1], labels=header[1:])
    about = {key: told[key][0] for key in ("title", "time_unit") if key in told}
    return data.described(**cast(About, about | {"times": told.get("times")}))  # Checked there.
