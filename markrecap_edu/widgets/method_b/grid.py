"""The Method B table, with the counts and estimates under it.

It is a CSS grid and not a picture, so that one drawing has rows high enough for a finger on a
phone, and low enough to fit on a laptop. ``stage/method_b.css`` has its measurements.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...display.markup import Markup, classes, tag
from ...display.shapes import Colour
from ..stage.state import as_json
from .lines import Lines, Pair
from .rounding import in_cell
from .scene import Scene, name_of
from .state import ALL, COLOURS, COUNTS, ROWS

_FIRST = 2
"""The grid line at which the cells start, after the headings and the labels."""


class Cell(NamedTuple):
    """One number as it is shown, with the `old` one if the learner has changed it.

    A click on it sets one field of the state to a value: that is its `click`.
    """

    key: str
    column: int
    name: str
    text: str
    old: str = ""
    click: tuple[str, str | int] | None = None
    editable: bool = False


Row = tuple[str, list[Cell]]


def is_full(scene: Scene, lines: Lines) -> bool:
    """Tell whether every recapture is in the table."""
    state = scene.state
    if state.stage != "table" or state.dropped == ALL:
        return True
    inside = sum(lines.shown[pair.line].animals for pair in lines.pairs(scene)[: state.dropped])
    return inside == scene.now.table.recaptures.sum()


def _recapture_rows(scene: Scene, lines: Lines, full: bool) -> Iterator[Row]:
    counts = scene.pooled(scene.now)
    given = scene.pooled(scene.study.given)
    if not full:
        counts = np.zeros_like(counts)
        for pair in lines.pairs(scene)[: scene.state.dropped]:
            counts[pair.last, pair.caught] += lines.shown[pair.line].animals
    names = list(map(name_of, scene.columns))
    for j, last in enumerate(scene.columns):
        cells = []
        for i, caught in enumerate(scene.columns):
            if last[0] >= caught[-1]:
                continue
            key = f"{names[j]},{names[i]}"
            name = f"last caught {names[j]}, caught on {names[i]}"
            if full:
                old = "" if given[j, i] == counts[j, i] else str(given[j, i])
                single = len(last) == len(caught) == 1
                cells.append(Cell(key, i, name, str(counts[j, i]), old, ("cell", key), single))
            else:
                cells.append(Cell(key, i, name, str(counts[j, i] or "·")))
        if cells:
            yield f"last {'caught ' * (len(last) == 1)}{names[j]}", cells


def _margin(scene: Scene, name: str) -> Row:
    cells = []
    editable = name in ("n", "R")
    selectable = editable or (name in COUNTS and name != scene.state.stage)
    for column, occasions in enumerate(scene.columns):
        if len(occasions) > 1:
            continue
        i = occasions[0]
        key = f"{name},{i}"
        label = f"{ROWS[name]}, on {i}"
        if scene.hides(name, i):
            cells.append(Cell(key, column, label, "?", click=("occasion", i)))
            continue
        new = in_cell(scene.now.value(name, i), name)
        old = in_cell(scene.study.given.value(name, i), name) if scene.state.edited else new
        click = ("cell", key) if selectable else ("occasion", i)
        cells.append(Cell(key, column, label, new, "" if old == new else old, click, editable))
    return ROWS[name], cells


def grid(scene: Scene, lines: Lines, pair: Pair | None) -> Markup:
    """Draw the table, with the cell of one `pair` of captures picked out."""
    state = scene.state
    full = is_full(scene, lines)
    rows = list(_recapture_rows(scene, lines, full))
    upper = len(rows)
    rows += [_margin(scene, name) for name in scene.rows]
    keys = [cell.key for _, cells in rows for cell in cells]
    tab_stop = state.cell if state.cell in keys else keys[0]

    def row(label: str, cells: list[Cell]) -> Markup:
        drawn = [
            _box_for_typing(cell, i == 0)
            if cell.editable and cell.key == state.cell
            else _cell(
                cell, i == 0, cell.key == state.here, cell.key == state.cell, cell.key == tab_stop
            )
            for i, cell in enumerate(cells)
        ]
        heading = tag("div", label, cls=classes("stub", bold=label == ROWS.get(state.stage)))
        return tag("div", heading, drawn, cls="mr-cells", data_key=label)

    tints = list(_tints(scene, upper))
    if pair:
        tints.append(_tint(_one(pair.last), _one(pair.caught), "blue", "dropped"))
    table = tag(
        "div",
        tag("div", tints, cls="mr-cells"),
        tag("div", cls="mr-ruled", style=_area(range(upper), range(-1, len(scene.columns)))),
        tag("div", _headings(scene), cls="mr-cells"),
        [row(*each) for each in rows],
        cls="mr-method-b",
        style=f"--mr-rows:{len(rows) + 1}",
        role="group",
        aria_label="The Method B table",
        data_rove=True,
    )
    hint = "Click a count to see its animals, or to change it." if full else None
    return tag("div", table, tag("p", hint, cls="mr-hint"), cls="mr-tabled", data_key="grid")


def _one(position: int) -> range:
    return range(position, position + 1)


def _area(rows: range, columns: range) -> str:
    lines = rows.start, columns.start, rows.stop, columns.stop
    return "grid-area:" + "/".join(str(line + _FIRST) for line in lines)


def _tint(rows: range, columns: range, colour: Colour, name: str, *, own: bool = False) -> Markup:
    look = classes("tint", colour, own=own)
    return tag("div", cls=look, style=_area(rows, columns), data_block=name)


def _tints(scene: Scene, upper: int) -> Iterator[Markup]:
    """Tint the blocks of recaptures that the step adds up, its own cell, and its formula's inputs."""
    state = scene.state
    end = len(scene.columns)
    for (count, occasion), colour in scene.lit.items():
        i = scene.column_of(occasion)
        blocks = {
            "m": (range(i), _one(i)),
            "r": (range(i, min(i + 1, upper)), range(i + 1, end)),
            "z": (range(i), range(i + 1, end)),
        }
        name = "r" if count == "R" and state.stage == "M" else count
        if name in blocks and all(blocks[name]) and (state.stage != "phi" or state.cell):
            yield _tint(*blocks[name], colour, name)
    own = [(state.stage, state.occasion)] if scene.rows else []
    for name, occasion in own + ([] if scene.asking else scene.inputs):
        if occasion <= scene.now.table.occasions:
            place = _one(upper + scene.rows.index(name)), _one(scene.column_of(occasion))
            yield _tint(*place, COLOURS[name], f"{name},{occasion}", own=(name, occasion) in own)


def _headings(scene: Scene) -> Iterator[Markup]:
    yield tag("div", "caught on →", cls="mr-stub mr-soft")
    for i, column in enumerate(scene.columns):
        if not scene.rows and len(column) == 1:
            yield tag("div", name_of(column))
            continue
        nearest = column[0] if i else column[-1]
        yield tag(
            "button",
            name_of(column),
            cls="mr-bold" if scene.rows and scene.state.occasion in column else None,
            tabindex=-1,
            aria_label=f"Occasion {nearest}",
            data_set=as_json({"occasion": nearest}),
        )


def _start(cell: Cell, starts_row: bool) -> str | None:
    """Place the first cell of a row. The others follow it."""
    return f"grid-column:{cell.column + _FIRST}" if starts_row and cell.column else None


def _old(cell: Cell) -> tuple[Markup, str] | None:
    return (tag("span", cell.old, cls="mr-old"), " ") if cell.old else None


@lru_cache(maxsize=1024)
def _cell(cell: Cell, starts_row: bool, own: bool, chosen: bool, tab_stop: bool) -> Markup:
    if cell.click is None:
        return tag("div", cell.text, style=_start(cell, starts_row), data_cell=cell.key)
    return tag(
        "button",
        _old(cell),
        cell.text,
        cls="mr-bold" if own or cell.old else None,
        style=_start(cell, starts_row),
        tabindex=0 if tab_stop else -1,
        aria_label=f"{cell.name}: {cell.text}" + (f", was {cell.old}" if cell.old else ""),
        aria_current=chosen or None,
        data_set=as_json(dict([cell.click])),
        data_cell=cell.key,
        data_name=cell.key,
        data_key=cell.key,
    )


def _box_for_typing(cell: Cell, starts_row: bool) -> Markup:
    """Put a box in place of a cell's number, leaving the old value in sight."""
    box = tag(
        "input",
        type="text",
        inputmode="numeric",
        value=cell.text,
        tabindex=0,
        aria_label=cell.name,
        data_field=f"typed/{cell.key}",
        data_name=cell.key,
    )
    return tag(
        "div",
        _old(cell),
        box,
        cls="mr-typing",
        style=f"--mr-digits:{len(cell.text)};{_start(cell, starts_row) or ''}",
        data_key=f"typing {cell.key}",
    )
