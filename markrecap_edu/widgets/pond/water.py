"""The pond and the tray beside it, with every fish gliding between its places."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ...display import shapes
from ...display.animals import FISH, Look, animal
from ...display.markup import Child, Markup
from ...display.page import by_width
from ...display.shapes import Point
from ...simulation import pond
from ...simulation.pond import Moment
from ..stage.touch import roving, spot
from .state import SPOTS_ACROSS, SPOTS_DOWN, casting, centre

_WIDTH = 570
"""The size of the water in pixels, before a `TrayLayout` scales it."""
_HEIGHT = 294

_HEADING_HEIGHT = 26
"""In pixels."""
_SCALE = np.array([(_WIDTH - 16) / pond.WIDTH, (_HEIGHT - 14) / pond.HEIGHT])
MOST_GUESS = 21 * 13
_SCATTERED = [
    (40 + 24.5 * (i % 21), 28 + 20.3 * (i // 21))
    for i in np.random.default_rng(0).permutation(MOST_GUESS).tolist()
]
_ROWS = ("top", "middle", "bottom")
_COLUMNS = ("far left", "left", "centre", "right", "far right")


@dataclass(frozen=True)
class TrayLayout:
    """Where the tray lies, measured from the water's top left corner before both are scaled."""

    scale: float
    left: int
    top: int
    width: int
    height: int
    in_row: int

    def in_tray(self, position: int) -> Point:
        """Give the place of one fish in the tray."""
        row, column = divmod(position, self.in_row)
        return self.left + 26 + 34 * column, self.top + 28 + 33 * row

    def pixel(self, x: float, y: float) -> Point:
        """Give a place in the whole picture, for words, which are not scaled."""
        return self.scale * x, _HEADING_HEIGHT + self.scale * y


_TRAY_BESIDE = TrayLayout(1, left=590, top=0, width=289, height=_HEIGHT - 1, in_row=8)
_TRAY_BELOW = TrayLayout(0.78, left=1, top=_HEIGHT + 38, width=_WIDTH - 2, height=152, in_row=16)


@dataclass(frozen=True)
class Water:
    """What to draw.

    Attributes
    ----------
    tray : dict of int to Look
        The fish that are out of the water, in order.
    looks : dict of int to Look
        How the fish in the water look, where that is not plain.
    cast : int or None
        The spot at which the net lies.
    earlier : tuple of int or None
        If the net may be cast, the casts before this one.
    """

    moment: Moment
    heading: Child
    tray_heading: Child = None
    tray: dict[int, Look] = field(default_factory=dict)
    looks: dict[int, Look] = field(default_factory=dict)
    young: frozenset[int] = frozenset()
    murky: bool = False
    cast: int | None = None
    earlier: tuple[int, ...] | None = None


def _in_water(place: tuple[float, float]) -> Point:
    x, y = place * _SCALE + (8, 9)
    return float(x), float(y)


def _picture(
    layout: TrayLayout, water: Water, description: str, *marks: Child, label: Child = None
) -> Markup:
    """Draw the water and the tray with their headings, and some `marks` on them."""
    tray = shapes.box(
        layout.left, layout.top, layout.width, layout.height, "grey", 0.07, corner=12, outline=True
    )
    banks = shapes.box(0, 0, _WIDTH, _HEIGHT, "blue", 0.2 if water.murky else 0.09, corner=70), tray
    x, y = layout.pixel(layout.left, layout.top)
    width, height = layout.pixel(layout.left + layout.width + 1, layout.top + layout.height + 1)
    return shapes.picture(
        round(width),
        round(height),
        description,
        shapes.text(2, 16, water.heading, bold=True),
        shapes.text(x, y - 10, water.tray_heading, bold=True),
        shapes.group(
            banks, marks, transform=f"translate(0 {_HEADING_HEIGHT})scale({layout.scale})"
        ),
        label,
        touchable=water.earlier is not None,
    )


def draw(water: Water) -> Markup:
    """Draw the pond, with the tray beside it, or below it on a phone."""
    places = dict(zip(water.moment.fish.tolist(), map(_in_water, water.moment.places), strict=True))
    in_tray = {number: i for i, number in enumerate(water.tray)}
    swimming = {x: _fish(water, x, place) for x, place in places.items() if x not in in_tray}
    net = shapes.group(_net(water, [places[x] for x in in_tray if x in places]))
    spots = roving(_spots(water))
    description = "The pond" + (f", and {len(in_tray)} fish in a tray" if in_tray else "")

    def drawn(layout: TrayLayout) -> Markup:
        fish = swimming | {x: _fish(water, x, layout.in_tray(i)) for x, i in in_tray.items()}
        shoal = shapes.group(fish[number] for number in sorted(fish))
        return _picture(
            layout, water, description, net, shoal, spots, label=_net_label(layout, water)
        )

    return by_width(drawn(_TRAY_BESIDE), drawn(_TRAY_BELOW))


def _fish(water: Water, number: int, place: Point) -> Markup:
    plain = Look("soft", faint=True) if water.murky else Look()
    look = water.tray.get(number) or water.looks.get(number, plain)
    is_out = number in water.tray
    size = 1.2 if is_out else 0.7 if number in water.young else 0.95
    figure = animal(FISH, 0, 0, look, size, left=number % 2 == 1 and not is_out)
    return shapes.gliding(str(number), *place, figure)


def _net(water: Water, caught: list[Point]) -> Child:
    """Draw a rope around the places where the catch was."""
    if water.cast is None:
        return None
    middle = complex(*_in_water(centre(water.cast)))
    away = np.array([complex(*place) for place in caught]) - middle
    ways = np.exp(2j * np.pi * np.arange(16) / 16)
    ring = [middle + away[(away / way).real.argmax()] + 9 * way for way in ways]
    path = shapes.through((z.real, z.imag) for z in ring) + "Z"
    return shapes.fill(path, "paper", 0.6), shapes.stroke(path, dashed=True)


def _net_label(layout: TrayLayout, water: Water) -> Markup | None:
    if water.cast is None:
        return None
    x, y = layout.pixel(*_in_water(centre(water.cast)))
    label = shapes.text(x, y + 4, "the net", "soft", anchor="middle")
    return shapes.group(label, pointer_events="none")


def _spots(water: Water) -> Iterator[Markup]:
    if water.earlier is None:
        return
    width, height = _WIDTH / SPOTS_ACROSS, _HEIGHT / SPOTS_DOWN
    for number in range(SPOTS_ACROSS * SPOTS_DOWN):
        row, column = divmod(number, SPOTS_ACROSS)
        yield spot(
            f"Net the {_ROWS[row]} {_COLUMNS[column]}",
            casting(water.earlier, number),
            (column * width, row * height, width, height),
            first=number == 0,
        )


def guessed(water: Water, marked: int, guess: int) -> Markup:
    """Draw the pond that the learner has in mind, with the real catch in the tray."""
    looks = [Look("blue", marked=True)] * marked + [Look("purple", ghost=True)] * (guess - marked)
    fish = [animal(FISH, *at, look, 0.85) for at, look in zip(_SCATTERED, looks, strict=False)]
    description = f"Your guess: a pond of {guess} fish, of which {marked} are marked"

    def drawn(layout: TrayLayout) -> Markup:
        tray = (animal(FISH, *layout.in_tray(i), x, 1.2) for i, x in enumerate(water.tray.values()))
        return _picture(layout, water, description, shapes.group(tray, fish, data_key="guess"))

    return by_width(drawn(_TRAY_BESIDE), drawn(_TRAY_BELOW))
