"""Animals, as silhouettes about 24 pixels long, and crowds of them."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import count

from .markup import Markup, classes, join, tag
from .shapes import Colour, Point, text


@dataclass(frozen=True)
class Species:
    """A silhouette that faces right, what to call it, and where it wears a mark."""

    one: str
    many: str
    outline: str
    back: Point


def _eye(x: float, y: float) -> str:
    return f"M{x} {y}a.9 .9 0 1 0 0 .01z"


FISH = Species(
    "fish",
    "fish",
    "M12 0Q8-5.5 2-5.5Q-3-5.5-7-1.3L-12-5L-10.5 0L-12 5L-7 1.3Q-3 5.5 2 5.5Q8 5.5 12 0Z"
    + _eye(8, -1.2),
    (0, -5),
)
BUTTERFLY = Species(
    "butterfly",
    "butterflies",
    "M0-4L1-2.5Q5-9 10.5-7.5Q12-1 5.5 1Q10 4 7 7.5Q3 9 1 3L0 6L-1 3Q-3 9-7 7.5"
    "Q-10 4-5.5 1Q-12-1-10.5-7.5Q-5-9-1-2.5Z",
    (0, -4),
)
GOOSE = Species(
    "goose",
    "geese",
    "M12-6.5L9-8.5Q6-10 5-7L5-1Q0-3-5-1L-12-2Q-9 6-2 6L-2 8.5H2V7.5H-1V6Q8 6 8 0L7.5-5.5Z",
    (-3, -1),
)
BIRD = Species(
    "bird",
    "birds",
    "M12-3.5L9-5Q6-9 3-5.5Q0-2-5-1.5L-12-5L-9 1.5Q-5 6 0 6V8.5H4V7.5H1V6Q8 5 9-2Z"
    + _eye(7.5, -4.3),
    (-2, -2),
)
MOUSE = Species(
    "animal",
    "animals",
    "M12 3Q10-1 7.5-2A2.7 2.7 0 1 0 3.5-3.5Q-7-7-8 3.5Q-12 3-11-2L-12-2Q-13.5 5.5-7 5.5H7Z"
    + _eye(8.5, 1.2),
    (-2, -4),
)
NEWT = Species(
    "newt",
    "newts",
    "M12.3-0.6 11-2 8.7-2.6 6.5-1.6 5-1.3 4.6-3.6 7-4.8 6.8-6.4 5.6-5.9 3-4.4 3-1.9 1.1-2.1-1.2-2"
    ".2-1-4.7-3.6-6.3-5-6.5-4.8-5.1-2.8-3.9-3.2-1.9-4.9-2.1-8.4-1.3-11.1 1.1-12.1 4.6-11.9 4.6-9."
    "9 2.1-7.6 0.9-5.1 1.1-3.2 2.1-2.8 4.1-4.8 5.3-5 6.7-3.6 6.5-1 4.9-1.2 2.4 0.9 3.3 3 2.7 3 5."
    "2 5.6 6.7 6.8 7.2 7 5.6 4.6 4.4 5 2.1 6.7 1.8 8.9 2.6 11 2 12.3 0.6Z",
    (0.5, -2),
)
BUG = Species(
    "bug",
    "bugs",
    "M9 0Q9-2 7.5-2.3L11-6L10.3-6.6L5.5-2.8L4-3.8L5-7.5L4-7.7L2.8-4.2L-.5-4.6L-1-8H-2"
    "L-1.7-4.6L-4.5-4L-7.5-7L-8.2-6.3L-5.7-3.6Q-10-2-10 0Q-10 2-5.7 3.6L-8.2 6.3"
    "L-7.5 7L-4.5 4L-1.7 4.6L-2 8H-1L-.5 4.6L2.8 4.2L4 7.7L5 7.5L4 3.8L5.5 2.8"
    "L10.3 6.6L11 6L7.5 2.3Q9 2 9 0Z",
    (-1, -4),
)
_NAMED = {
    r"\w*fish|bass|trout|pike|perch|salmon": FISH,
    r"butterfl\w+|moths?": BUTTERFLY,
    r"geese|goose|mallards?|ducks?": GOOSE,
    r"birds?|dippers?": BIRD,
    r"newts?": NEWT,
    r"bugs?|beetles?": BUG,
}


def species_in(title: str) -> Species:
    """Pick the silhouette that suits a study's title; a small mammal if it names none."""
    named = (kind for word, kind in _NAMED.items() if re.search(rf"\b({word})\b", title.lower()))
    return next(named, MOUSE)


@dataclass(frozen=True)
class Look:
    """How an animal is drawn. A `ghost` is one that was inferred and not seen, or that is gone."""

    colour: Colour = "grey"
    marked: bool = False
    ghost: bool = False
    faint: bool = False


def animal(
    species: Species, x: float, y: float, look: Look, scale: float = 1.0, *, left: bool = False
) -> Markup:
    """Draw one animal around a point. A marked one wears a flag, so colour is not the only cue."""
    place = f"translate({x:.1f} {y:.1f})scale({-scale if left else scale:.2f} {scale:.2f})"
    return Markup(f'<g transform="{place}">{_figure(species, look)}</g>')


@cache
def _figure(species: Species, look: Look) -> Markup:
    body = classes(look.colour, "animal", ghost=look.ghost, faint=look.faint)
    flag = "M{0:g} {1:g}V-11.5h5.5v3.5h-4.3V{1:g}z".format(*species.back)
    return join(
        tag("path", d=species.outline, cls=body),
        tag("path", d=flag, cls=classes("ink", faint=look.faint)) if look.marked else None,
    )


def per_figure(animals: float, room: int) -> int:
    """Say how many animals one figure must stand for, for all to fit: 1, 2, 5, 10, 20, …."""
    units = (digit * 10**power for power in count() for digit in (1, 2, 5))
    return next(unit for unit in units if not animals > room * unit)


def figures(animals: float, unit: int) -> int:
    """Say how many figures show so many animals. Any at all get at least one."""
    return 0 if not animals > 0 else max(1, math.floor(animals / unit + 0.5))


def stands_for(species: Species, unit: int) -> str:
    """Say what one figure stands for, if that is more than one animal."""
    return f"one {species.one} stands for {unit:,}" if unit > 1 else ""


def crowd(
    species: Species,
    looks: Iterable[Look],
    corner: Point,
    columns: int,
    scale: float = 1.0,
) -> Iterator[Markup]:
    """Draw animals in rows, from a top left corner. Each takes 28 by 22 pixels, times `scale`."""
    for i, look in enumerate(looks):
        row, column = divmod(i, columns)
        x, y = corner[0] + (28 * column + 14) * scale, corner[1] + (22 * row + 13) * scale
        yield animal(species, x, y, look, scale)


def key(species: Species, x: float, y: float, entries: Iterable[tuple[Look, str]]) -> Markup:
    """Say what each look means, along the baseline `y`."""
    parts = []
    for look, meaning in entries:
        parts += [animal(species, x + 11, y - 4, look, 0.85), text(x + 26, y, meaning, "soft")]
        x += 40 + 7.6 * len(meaning)
    return join(parts)
