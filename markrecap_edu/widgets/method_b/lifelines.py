"""The lifelines: one row an animal, with a dot for each capture."""

from collections.abc import Iterator

from ...display import shapes
from ...display.animals import Look, animal
from ...display.markup import Markup
from ...display.shapes import Colour, Point
from ..stage.touch import roving, spot
from .lines import Line, Lines
from .scene import Scene, name_of
from .study import MOST_LINES

WIDTH, HEIGHT = 350, 290
_LEFT, _TOP, _ROW = 96, 37, 20


def _gap(scene: Scene) -> float:
    return min((WIDTH - _LEFT - 8) / len(scene.columns), 56)


def place(scene: Scene, line: float, column: float) -> Point:
    """Give the pixel of a capture."""
    return _LEFT + (column + 0.5) * _gap(scene), _TOP + line * _ROW


def lifelines(scene: Scene, lines: Lines, pair: tuple[int, int, int] | None) -> Markup:
    """Draw the lines, with one `pair` of captures picked out."""
    walk, gap, count = scene.walk, _gap(scene), len(lines.shown)
    focus = scene.column_of(walk.occasion) if scene.rows else None
    band = None
    if focus is not None:
        x = place(scene, 0, focus)[0] - gap / 2
        band = shapes.box(x, 1, gap, _TOP - 9 + _ROW * count, "grey", 0.16, corner=6)
    heads = [
        shapes.text(place(scene, 0, i)[0], 17, _head(column, i), anchor="middle", bold=i == focus)
        for i, column in enumerate(scene.columns)
    ]
    rest = f"and {lines.more:,} more" if lines.more else "" if count else "There are none."
    return shapes.group(
        shapes.group(band, shapes.text(2, 17, "occasion", "soft"), heads),
        shapes.group(_line(scene, i, line, pair) for i, line in enumerate(lines.shown)),
        shapes.text(2, _TOP + _ROW * count + 5, rest, "soft"),
        roving(_captures(scene, lines)),
        _key(),
        data_key="lifelines",
    )


def _head(column: range, position: int) -> str:
    if len(column) == 1:
        return str(column[0])
    return f"≥{column[0]}" if position else f"≤{column[-1]}"


def _line(scene: Scene, i: int, line: Line, pair: tuple[int, int, int] | None) -> Markup:
    plain = not (scene.lit or scene.picked or pair or scene.rows)
    thick = pair[1:] if pair and pair[0] == i else None
    if scene.picked and line.colour:
        thick = scene.column_of(scene.picked[0][0]), scene.column_of(scene.picked[1][0])
    colour: Colour = line.colour or ("blue" if plain or thick else "grey")
    caught = sorted(set(map(scene.column_of, line.caught)))
    at = [place(scene, i, column) for column in range(len(scene.columns))]
    alive = range(caught[0], caught[-1] + 1) if caught else range(0)
    missed = [at[c] for c in alive if c not in caught]
    was = set(map(scene.column_of, line.before or ())) if line.before is not None else set(caught)
    y, name = at[0][1], line.name if len(line.name) < 8 else f"{line.name[:6]}…"
    return shapes.group(
        animal(scene.species, 13, y, Look(colour, ghost=not caught), 0.95),
        shapes.text(
            29, y + 4.5, name, "soft" if colour == "grey" else "ink", bold=bool(line.colour)
        ),
        shapes.stroke(shapes.through(at[c] for c in alive), colour, 2),
        shapes.dots((at[c] for c in range(len(at)) if line.key and c not in alive), 1.2, "grey"),
        shapes.dots([*missed, *(at[c] for c in caught)], 5.5, colour),
        shapes.dots(missed, 3.7, "paper"),
        thick
        and shapes.box(*_around(at[thick[0]], at[thick[1]]), colour, 0.18, corner=9, outline=True),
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
    x, y = last
    if x + 10 + 8 * len(line.remark) > WIDTH + 14:
        return shapes.text(
            x - 10, y + 4, line.remark, "soft", anchor="end", size="small", halo=True
        )
    return shapes.text(x + 10, y + 4, line.remark, "soft", size="small", halo=True)


def _captures(scene: Scene, lines: Lines) -> Iterator[Markup]:
    """Make each animal's place on each occasion a switch."""
    gap, first = _gap(scene), True
    occasions = range(1, scene.now.table.occasions + 1)
    for i, line in enumerate(lines.shown):
        for position, column in enumerate(scene.columns):
            if line.key and len(column) == 1:
                x, y = place(scene, i, position)
                history = "".join("01"[(t in line.caught) != (t in column)] for t in occasions)
                who = line.name if line.animals == 1 else f"One of {line.animals} on line {i + 1}"
                yield spot(
                    f"{who} caught on {name_of(column)}",
                    {f"redrawn/{line.key}": history},
                    (x - gap / 2, y - _ROW / 2, gap, _ROW),
                    first=first,
                    aria_pressed=column[0] in line.caught,
                    data_key=f"{line.key} {position}",
                )
                first = False


def _key() -> Markup:
    y = HEIGHT - 5
    return shapes.group(
        shapes.dots([(9, y - 4), (97, y - 4)], 5.5, "soft"),
        shapes.dots([(97, y - 4)], 3.7, "paper"),
        shapes.text(19, y, "caught", "soft", size="small"),
        shapes.text(107, y, "alive, but missed", "soft", size="small"),
    )


def as_digits(scene: Scene, lines: Lines) -> Markup:
    """Write each line as a capture history of 1s and 0s, and then some that have no line."""
    left = WIDTH + 14

    def digits(line: Line, x: float, row: int) -> Markup:
        caught = set(map(scene.column_of, line.caught))
        written = (
            shapes.words(1, "blue") if c in caught else shapes.words(0, "soft", bold=False)
            for c in range(len(scene.columns))
        )
        y = place(scene, row, 0)[1] + 4.5
        return shapes.group(shapes.text(x, y, written), cls="mr-digits")

    marks = [digits(line, left, i) for i, line in enumerate(lines.shown)]
    for i, line in enumerate(lines.listed):
        column, row = divmod(i, MOST_LINES)
        x, y = left + 195 + 185 * column, place(scene, row, 0)[1] + 4.5
        marks += [digits(line, x, row), shapes.text(x - 8, y, f"× {line.animals}", anchor="end")]
    whole = sum(line.animals for line in lines.listed) == lines.more
    others = f"{'the others' if whole else 'some others'}, and how many had each"
    return shapes.group(
        shapes.text(left, 17, "history", "soft"),
        shapes.text(left + 160, 17, others if lines.listed else "", "soft"),
        marks,
        data_key="digits",
    )
