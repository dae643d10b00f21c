"""The Method B table, with the counts and estimates under it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...display import shapes
from ...display.animals import Look, animal
from ...display.markup import Child, Markup, tag
from ...display.shapes import Colour, Point
from ...working import show
from ..stage.state import Change
from ..stage.touch import roving, spot
from .lifelines import HEIGHT, place
from .lines import Lines
from .scene import Scene, name_of
from .state import ALL, COLOURS, COUNTS, ROWS

LEFT, RIGHT = 366, 880
_LABELS, _TOP, _RULE, _OLD, _LETTER = 136, 24, 5, 11, 9


@dataclass(frozen=True)
class Cell:
    """One number as it is shown, with the `old` one if the learner has changed it."""

    key: str
    name: str
    text: str
    old: str = ""
    change: Change | None = None
    editable: bool = False


Row = tuple[str, list[Cell | None]]


def short(value: float, name: str = "") -> str:
    """Write the quantity `name` in the few digits for which a cell has room."""
    if abs(value) >= 1e6:
        return f"{value / 1e6:.3g}M".replace("-", "−")
    return show(round(value, 3 if name == "phi" else 0 if abs(value) >= 100 else 1))


def is_full(scene: Scene, lines: Lines) -> bool:
    """Tell whether every recapture is in the table."""
    walk = scene.walk
    if walk.stage != "table" or walk.dropped == ALL:
        return True
    pairs = lines.pairs(scene)
    inside = sum(lines.shown[line].animals for line, _, _ in pairs[: walk.dropped])
    return inside == scene.now.table.recaptures.sum()


def _recapture_rows(scene: Scene, lines: Lines) -> Iterator[Row]:
    full, so_far = is_full(scene, lines), np.zeros((len(scene.columns),) * 2, int)
    for line, j, i in lines.pairs(scene)[: scene.walk.dropped]:
        so_far[j, i] += lines.shown[line].animals
    for j, last in enumerate(scene.columns):
        cells: list[Cell | None] = []
        for i, caught in enumerate(scene.columns):
            block = np.s_[last[0] - 1 : last[-1], caught[0] - 1 : caught[-1]]
            now, old = (x.table.recaptures[block].sum() for x in (scene.now, scene.study.given))
            key = f"{name_of(last)},{name_of(caught)}"
            name = f"last caught {name_of(last)}, caught on {name_of(caught)}"
            if last[0] >= caught[-1]:
                cells.append(None)
            elif full:
                changed, single = short(old) if old != now else "", len(last) == len(caught) == 1
                cells.append(Cell(key, name, str(now), changed, {"cell": key}, single))
            else:
                cells.append(Cell(key, name, str(so_far[j, i] or "")))
        if any(cells):
            yield f"last {'caught ' if len(last) == 1 else ''}{name_of(last)}", cells


def _margin(scene: Scene, name: str) -> Row:
    cells: list[Cell | None] = []
    for column in scene.columns:
        i = column[0]
        cell = Cell(f"{name},{i}", f"{ROWS[name]}, on {i}", "?", change={"occasion": i})
        if len(column) == 1 and not scene.hides(name, i):
            now, old = scene.now.value(name, i), scene.study.given.value(name, i)
            new, was = (str(int(x)) if name in COUNTS else short(x, name) for x in (now, old))
            cell = replace(cell, text=new, old="" if was == new else was)
            if name in ("n", "R") or (name in COUNTS and name != scene.walk.stage):
                cell = replace(cell, change={"cell": cell.key}, editable=name in ("n", "R"))
        cells.append(cell if len(column) == 1 else None)
    return ROWS[name], cells


class Grid:
    """The table, laid out."""

    def __init__(self, scene: Scene, lines: Lines) -> None:
        self.scene, self.lines = scene, lines
        self.rows = list(_recapture_rows(scene, lines))
        self.upper = len(self.rows)
        self.rows += [_margin(scene, name) for name in scene.rows]
        self.width = min((RIGHT - LEFT - _LABELS) / len(scene.columns), 76)
        # A row grows to hold old values above new ones, from the bottom up, while there is room.
        room = HEIGHT - 18 - _TOP - _RULE
        self.tall = [i for i, row in enumerate(self.rows) if any(map(self._is_crowded, row[1]))]
        self.tall = self.tall[::-1][: max((room - 16 * len(self.rows)) // _OLD, 0)]
        height = min((room - _OLD * len(self.tall)) / (self.upper + len(COUNTS)), 24)
        height = max(height, min((room - _OLD * len(self.tall)) / len(self.rows), 18))
        self.heights = [height + _OLD * (i in self.tall) for i in range(len(self.rows))]

    def _is_crowded(self, cell: Cell | None) -> bool:
        if cell is None or not cell.old:
            return False
        return _LETTER * (len(cell.old) + len(cell.text) + 1) > self.width

    def area(self, rows: range, columns: range) -> tuple[float, float, float, float]:
        """Give the corner and size of a block of cells."""
        top = _TOP + sum(self.heights[: rows.start]) + _RULE * (rows.start >= self.upper)
        height = sum(self.heights[rows.start : rows.stop])
        return LEFT + _LABELS + columns.start * self.width, top, len(columns) * self.width, height

    def _cell(self, row: int, column: int) -> tuple[float, float, float, float]:
        return self.area(range(row, row + 1), range(column, column + 1))

    def _middle(self, row: int, column: int) -> Point:
        x, y, width, height = self._cell(row, column)
        return x + width / 2, y + height / 2

    def draw(self, pair: tuple[int, int, int] | None) -> Markup:
        """Draw it, with the cell of one `pair` of captures picked out."""
        lit = list(self._lit())
        if pair:
            lit.append(self._tint(self._cell(*pair[1:]), "blue", "dropped"))
        below = _TOP + sum(self.heights[: self.upper]) + _RULE / 2
        rules = "".join(
            f"M{LEFT} {y:.0f}H{self._cell(0, len(self.scene.columns))[0]:.0f}"
            for y in (_TOP - 1, below)
        )
        hint = "Click a count to see its animals, and type to change it."
        hint = hint if is_full(self.scene, self.lines) else ""
        return shapes.group(
            shapes.stroke(rules, "rule", 1),
            shapes.text(LEFT, 17, "caught on →", "soft"),
            shapes.text(LEFT, HEIGHT - 5, hint, "soft", size="small"),
            shapes.group(lit),
            shapes.group(self._numbers()),
            roving(self._headings(), self._switches()),
            shapes.group(self._tokens()) if self.scene.walk.stage == "table" else None,
            data_key="grid",
        )

    def _tint(self, area: tuple[float, float, float, float], colour: Colour, name: str) -> Markup:
        x, y, width, height = area
        return shapes.box(
            x + 1.5,
            y + 0.5,
            width - 3,
            height - 1,
            colour,
            0.13,
            corner=5,
            outline=True,
            data_block=name,
        )

    def _lit(self) -> Iterator[Markup]:
        scene, end = self.scene, len(self.scene.columns)
        for (count, occasion), colour in scene.lit.items():
            i = scene.column_of(occasion)
            blocks = {
                "m": (range(i), range(i, i + 1)),
                "r": (range(i, min(i + 1, self.upper)), range(i + 1, end)),
                "z": (range(i), range(i + 1, end)),
            }
            name = "r" if count == "R" and scene.walk.stage == "M" else count
            if (
                name in blocks
                and all(blocks[name])
                and (scene.walk.stage != "phi" or scene.walk.cell)
            ):
                yield self._tint(self.area(*blocks[name]), colour, name)
        own = [(scene.walk.stage, scene.walk.occasion)] if scene.rows else []
        for name, occasion in own + ([] if scene.asking else scene.inputs):
            if occasion <= scene.now.table.occasions:
                area = self._cell(self.upper + scene.rows.index(name), scene.column_of(occasion))
                yield self._tint(area, COLOURS[name], f"{name},{occasion}")
                if (name, occasion) in own:
                    yield shapes.box(
                        *area, COLOURS[name], 0, corner=5, outline=True, stroke_width=2
                    )

    def _numbers(self) -> Iterator[Markup]:
        walk = self.scene.walk
        for row, (label, cells) in enumerate(self.rows):
            _, top, _, height = self._cell(row, 0)
            y = top + height - (self.heights[row] - _OLD * (row in self.tall)) / 2 + 4.5
            parts = [shapes.text(LEFT, y, label, bold=label == ROWS.get(walk.stage))]
            for column, cell in enumerate(cells):
                if cell is None:
                    continue
                x, words = self._middle(row, column)[0], cell.text or "·"
                old = tag("tspan", cell.old, cls="mr-old mr-soft mr-small") if cell.old else None
                beside: Child = (old, " ") if old and not self._is_crowded(cell) else None
                if old and not beside and row in self.tall:
                    parts.append(shapes.text(x, y - 12, old, anchor="middle"))
                bold = bool(old) or cell.key == walk.here
                number = shapes.text(x, y, (beside, words), anchor="middle", bold=bold)
                parts.append(shapes.group(number, data_cell=cell.key))
            yield shapes.group(parts, data_key=label)

    def _headings(self) -> Iterator[Markup]:
        scene = self.scene
        for i, column in enumerate(scene.columns):
            x = self._cell(0, i)[0]
            nearest = column[0] if i else column[-1]
            here = scene.walk.occasion in column
            yield shapes.text(
                x + self.width / 2,
                17,
                name_of(column),
                anchor="middle",
                bold=here and bool(scene.rows),
            )
            if scene.rows or len(column) > 1:
                label, area = f"Occasion {nearest}", (x, 0, self.width, _TOP - 1)
                yield spot(label, {"occasion": nearest}, area, first=False, data_key=f"head {i}")

    def _switches(self) -> Iterator[Markup]:
        chosen, first = self.scene.walk.cell, True
        for row, (_, cells) in enumerate(self.rows):
            for column, cell in enumerate(cells):
                if cell is None or cell.change is None:
                    continue
                area = self._cell(row, column)
                if cell.key == chosen and cell.editable:
                    yield _box_for_typing(cell, area, row in self.tall, self._is_crowded(cell))
                else:
                    yield spot(
                        f"{cell.name}: {cell.text}" + (f", was {cell.old}" if cell.old else ""),
                        cell.change,
                        area,
                        first=cell.key == chosen if chosen else first,
                        aria_current=True if cell.key == chosen else None,
                        data_name=cell.key,
                        data_key=cell.key,
                    )
                first = False

    def _tokens(self) -> Iterator[Markup]:
        """Draw each pair of captures as an animal, which glides to its cell."""
        scene, dropped = self.scene, self.scene.walk.dropped
        for number, (line, last, caught) in enumerate(self.lines.pairs(scene)):
            landed = dropped == ALL or number < dropped
            start = place(scene, line, last + 0.5)
            x, y = self._middle(last, caught) if landed else start
            figure = animal(scene.species, 0, 0, Look("blue", marked=True), 1.2)
            token = shapes.group(figure, cls="mr-token mr-landed" if landed else "mr-token")
            yield shapes.gliding(f"pair {number}", x, y, token)


def _box_for_typing(
    cell: Cell, area: tuple[float, float, float, float], tall: bool, crowded: bool
) -> Markup:
    """Cover a cell's number with a box, leaving the old value in sight."""
    x, y, width, height = area
    old = None
    if tall:
        y, height = y + _OLD, height - _OLD
    if cell.old and not crowded:
        old = tag("span", cell.old, cls="mr-old mr-soft mr-small")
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
        "foreignObject",
        tag("div", tag("span", old), box, cls="mr-typing"),
        x=float(x),
        y=float(y),
        width=float(width),
        height=float(height),
        data_key=f"typing {cell.key}",
    )
