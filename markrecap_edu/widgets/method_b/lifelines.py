"""The lifelines: one row an animal, with a dot for each capture.

The picture is narrow, so that a phone enlarges it until each row is high enough for a finger.
"""

from collections.abc import Iterator
from functools import lru_cache

from ...display import shapes
from ...display.animals import Look, Species, animal
from ...display.markup import Markup, classes, join, tag
from ...display.shapes import Colour, Point
from ..stage.touch import roving, spot
from .lines import KEPT, Line, Lines, Pair
from .scene import Columns, Scene, column_of, name_of
from .state import ALL

WIDTH = 280
"""In pixels. The style sheet places the table beside a picture of this size."""
HEIGHT = 284
_LEFT = 86
"""In pixels: the room for the animals' names."""
_TOP = 33
"""In pixels: the room for the occasions' headings."""
_ROW_HEIGHT = 20
_KEY_HEIGHT = 11


def _gap(columns: Columns) -> float:
    return min((WIDTH - _LEFT - 2) / len(columns), 56)


def _place(columns: Columns, row: float, column: float) -> Point:
    """Give the pixel of a capture."""
    return _LEFT + (column + 0.5) * _gap(columns), _TOP + row * _ROW_HEIGHT


def _height(lines: Lines) -> int:
    has_footnote = bool(lines.more or not lines.shown)
    return _TOP + _ROW_HEIGHT * (len(lines.shown) + has_footnote) + _KEY_HEIGHT


def lifelines(scene: Scene, lines: Lines, pair: Pair | None) -> Markup:
    """Draw the lines, with one `pair` of captures picked out."""
    columns = scene.columns
    count = len(lines.shown)
    height = _height(lines)
    focus = scene.column_of(scene.state.occasion) if scene.rows else None
    band = None
    if focus is not None:
        gap = _gap(columns)
        band = shapes.box(
            _LEFT + focus * gap, 1, gap, _TOP - 9 + _ROW_HEIGHT * count, "grey", 0.16, corner=6
        )
    heads = [
        shapes.text(
            _place(columns, 0, i)[0], 16, _head(column, i), anchor="middle", bold=i == focus
        )
        for i, column in enumerate(columns)
    ]
    rest = (
        f"and {lines.more:,} more" if lines.more else "" if count else "There are no such animals."
    )
    editable = [(row, line) for row, line in enumerate(lines.shown) if line.key]
    return shapes.picture(
        WIDTH,
        height,
        f"The occasions on which the {scene.species.many} were caught",
        shapes.group(band, shapes.text(2, 16, "occasion", "soft"), heads),
        shapes.group(_lines(scene, lines, pair)),
        shapes.text(2, _TOP + _ROW_HEIGHT * count + 5, rest, "soft"),
        roving(
            _switches(columns, row, line._replace(colour=None), row == editable[0][0])
            for row, line in editable
        ),
        _key(height - 4, any_kept=any(line.remark == KEPT for line in lines.shown)),
        touchable=True,
    )


def _head(column: range, position: int) -> str:
    if len(column) == 1:
        return str(column[0])
    return f"≥{column[0]}" if position else f"≤{column[-1]}"


def _lines(scene: Scene, lines: Lines, pair: Pair | None) -> Iterator[Markup]:
    plain = not (scene.lit or scene.picked or pair or scene.rows)
    for row, line in enumerate(lines.shown):
        ringed = (pair.last, pair.caught) if pair and pair.line == row else None
        if scene.picked and line.colour:
            ringed = scene.column_of(scene.picked[0][0]), scene.column_of(scene.picked[1][0])
        colour: Colour = line.colour or ("blue" if plain or ringed else "grey")
        yield _line(scene.species, scene.columns, row, line, colour, ringed)


@lru_cache(maxsize=256)
def _line(
    species: Species,
    columns: Columns,
    row: int,
    line: Line,
    colour: Colour,
    ringed: tuple[int, int] | None,
) -> Markup:
    caught = sorted({column_of(columns, i) for i in line.caught})
    at = [_place(columns, row, column) for column in range(len(columns))]
    alive = range(caught[0], caught[-1] + 1) if caught else range(0)
    missed = [at[c] for c in alive if c not in caught]
    unknown = [at[c] for c in range(len(at)) if line.key and c not in alive]
    was = set(caught) if line.before is None else {column_of(columns, i) for i in line.before}
    y = at[0][1]
    name = line.name if len(line.name) < 8 else f"{line.name[:6]}…"
    return shapes.group(
        animal(species, 13, y, Look(colour, ghost=not caught), 0.95),
        shapes.text(
            29, y + 4.5, name, "soft" if colour == "grey" else "ink", bold=bool(line.colour)
        ),
        shapes.stroke(shapes.through(at[c] for c in caught[:1] + caught[-1:]), colour, 2),
        shapes.dots(unknown, 1.4, "grey"),
        shapes.dots((at[c] for c in alive), 5.5, colour),
        shapes.dots(missed, 3.7, "paper") if missed else None,
        ringed
        and shapes.box(
            *_around(at[ringed[0]], at[ringed[1]]), colour, 0.18, corner=9, outline=True
        ),
        [
            shapes.box(*_around(at[c], at[c]), "ink", 0, corner=9, outline=True, data_changed=True)
            for c in sorted(was.symmetric_difference(caught))
        ],
        _remark(line, at[caught[-1]]) if line.remark and caught else None,
        data_lit=line.name if line.colour else None,
    )


def _around(start: Point, end: Point) -> tuple[float, float, float, float]:
    return start[0] - 9, start[1] - 9, end[0] - start[0] + 18, 18


def _remark(line: Line, last: Point) -> Markup:
    """Write a remark beside the last capture. A kept animal has a cross, which the key explains."""
    x, y = last
    cross = _cross(x, y) if line.remark == KEPT else None
    if x + 10 + 7 * len(line.remark) <= WIDTH:
        return join(cross, shapes.text(x + 10, y + 4, line.remark, "soft", size="small", halo=True))
    return cross or shapes.text(
        x - 10, y + 4, line.remark, "soft", anchor="end", size="small", halo=True
    )


def _cross(x: float, y: float) -> Markup:
    return shapes.stroke(f"M{x - 2.5:.1f} {y - 2.5:.1f}l5 5m0 -5l-5 5", "paper", 1.6)


@lru_cache(maxsize=128)
def _switches(columns: Columns, row: int, line: Line, is_first: bool) -> Markup:
    """Make an animal's place on each occasion a switch."""
    gap = _gap(columns)
    occasions = range(1, columns[-1].stop)
    who = line.name if line.animals == 1 else f"One of {line.animals} on line {row + 1}"
    switches: list[Markup] = []
    for position, column in enumerate(columns):
        if len(column) == 1:
            x, y = _place(columns, row, position)
            history = "".join("01"[(t in line.caught) != (t in column)] for t in occasions)
            switch = spot(
                f"{who} caught on {name_of(column)}",
                {f"redrawn/{line.key}": history},
                (x - gap / 2, y - _ROW_HEIGHT / 2, gap, _ROW_HEIGHT),
                first=is_first and not switches,
                aria_pressed=column[0] in line.caught,
                data_key=f"{line.key} {position}",
            )
            switches.append(switch)
    return join(switches)


def _key(y: int, *, any_kept: bool) -> Markup:
    crossed = (
        shapes.dots([(236, y - 4)], 5.5, "soft"),
        _cross(236, y - 4),
        shapes.text(245, y, KEPT, "soft", size="small"),
    )
    return shapes.group(
        shapes.dots([(9, y - 4), (97, y - 4)], 5.5, "soft"),
        shapes.dots([(97, y - 4)], 3.7, "paper"),
        shapes.text(19, y, "caught", "soft", size="small"),
        shapes.text(107, y, "alive, but missed", "soft", size="small"),
        crossed if any_kept else None,
    )


def tokens(scene: Scene, lines: Lines) -> Markup:
    """Draw each pair of captures as an animal, which glides from its line to its cell.

    The style sheet works out where that is, since the table is under the lines on a phone.
    """
    dropped = scene.state.dropped
    figure = animal(scene.species, 15, 15, Look("blue", marked=True), 1.2)

    def token(number: int, pair: Pair) -> Markup:
        x, y = _place(scene.columns, pair.line, pair.last + 0.5)
        landed = dropped == ALL or number < dropped
        place = f"--i:{pair.caught};--j:{pair.last}" if landed else f"--x:{x:.0f};--y:{y:.0f}"
        return tag("svg", figure, cls=classes("token", landed=landed), style=place)

    return tag(
        "div",
        (token(*each) for each in enumerate(lines.pairs(scene))),
        cls="mr-tokens",
        style=f"--mr-lines:{_height(lines)}",
        aria_hidden=True,
        data_key="tokens",
    )


def as_digits(scene: Scene, lines: Lines) -> Markup:
    """Write each line as a capture history of 1s and 0s, and then some that have no line."""

    def history(line: Line) -> Markup:
        caught = set(map(scene.column_of, line.caught))
        digits = (tag("b", 1) if c in caught else "0" for c in range(len(scene.columns)))
        return tag("div", tag("span", line.name[:12]), " ", tag("span", digits, cls="mr-digits"))

    def listed(heading: str, some: list[Line]) -> Markup:
        rows = tag("div", map(history, some), cls="mr-histories")
        return tag("div", tag("p", heading, cls="mr-soft"), rows)

    whole = sum(line.animals for line in lines.listed) == lines.more
    others = "the other histories" if whole else "some of the other histories"
    return tag(
        "div",
        listed("capture history", lines.shown),
        listed(others, lines.listed) if lines.listed else None,
        cls="mr-in-digits",
        data_key="digits",
    )
