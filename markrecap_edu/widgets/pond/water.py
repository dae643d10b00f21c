"""The pond and the tray beside it, with every fish gliding between its places."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ...display import shapes
from ...display.animals import FISH, Look, animal
from ...display.markup import Child, Markup
from ...display.shapes import Point
from ...simulation import pond
from ...simulation.pond import Moment
from ..stage.touch import roving, spot
from .state import ACROSS, DOWN, centre

WIDTH, HEIGHT = 880, 320
_WATER, _TRAY, _IN_ROW, _TOP = 570, 590, 8, 26
_SCALE = np.array([(_WATER - 16) / pond.WIDTH, (HEIGHT - _TOP - 14) / pond.HEIGHT])
MOST_GUESS = 21 * 13
_SCATTERED = [
    (40 + 24.5 * (i % 21), _TOP + 28 + 20.3 * (i // 21))
    for i in np.random.default_rng(0).permutation(MOST_GUESS).tolist()
]
_ROWS, _COLUMNS = ("top", "middle", "bottom"), ("far left", "left", "centre", "right", "far right")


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


def _pixel(place: tuple[float, float]) -> Point:
    x, y = place * _SCALE + (8, _TOP + 9)
    return float(x), float(y)


def _in_tray(position: int) -> Point:
    row, column = divmod(position, _IN_ROW)
    return _TRAY + 26 + 34 * column, _TOP + 28 + 33 * row


def _banks(water: Water, shade: float) -> Child:
    tray = shapes.box(
        _TRAY, _TOP, WIDTH - _TRAY - 1, HEIGHT - _TOP - 1, "grey", 0.07, corner=12, outline=True
    )
    return (
        shapes.box(0, _TOP, _WATER, HEIGHT - _TOP, "blue", shade, corner=70),
        shapes.text(2, 16, water.heading, bold=True),
        shapes.group(tray, shapes.text(_TRAY, 16, water.tray_heading, bold=True))
        if water.tray_heading
        else shapes.group(),
    )


def draw(water: Water) -> Markup:
    """Draw the pond."""
    places = dict(zip(water.moment.fish.tolist(), map(_pixel, water.moment.places), strict=True))
    trayed = {fish: _in_tray(i) for i, fish in enumerate(water.tray)}
    plain, fish = Look("soft", faint=True) if water.murky else Look(), []
    for number, (x, y) in sorted((places | trayed).items()):
        look = water.tray.get(number) or water.looks.get(number, plain)
        out = number in trayed
        size = 1.2 if out else 0.7 if number in water.young else 0.95
        figure = animal(FISH, 0, 0, look, size, left=number % 2 == 1 and not out)
        fish.append(shapes.gliding(str(number), x, y, figure))
    return shapes.picture(
        WIDTH,
        HEIGHT,
        "The pond" + (f", and {len(trayed)} fish beside it" if trayed else ""),
        shapes.group(_banks(water, 0.2 if water.murky else 0.09)),
        shapes.group(_net(water, [places[x] for x in trayed if x in places])),
        shapes.group(fish),
        roving(_spots(water)),
        touchable=water.earlier is not None,
    )


def _net(water: Water, caught: list[Point]) -> Markup | None:
    """Draw a rope around the places where the catch was."""
    if water.cast is None:
        return None
    middle = complex(*_pixel(centre(water.cast)))
    away = np.array([complex(*place) for place in caught]) - middle
    ways = np.exp(2j * np.pi * np.arange(16) / 16)
    ring = [middle + away[(away / way).real.argmax()] + 9 * way for way in ways]
    path = shapes.through((z.real, z.imag) for z in ring) + "Z"
    label = shapes.text(middle.real, middle.imag + 4, "the net", "soft", anchor="middle")
    return shapes.group(shapes.fill(path, "paper", 0.6), shapes.stroke(path, dashed=True), label)


def _spots(water: Water) -> Iterator[Markup]:
    if water.earlier is None:
        return
    width, height = _WATER / ACROSS, (HEIGHT - _TOP) / DOWN
    for number in range(ACROSS * DOWN):
        row, column = divmod(number, ACROSS)
        yield spot(
            f"Net the {_ROWS[row]} {_COLUMNS[column]}",
            {"casts": (*water.earlier, number), "waited": False},
            (column * width, _TOP + row * height, width, height),
            first=number == 0,
        )


def guessed(water: Water, marked: int, guess: int) -> Markup:
    """Draw the pond that the learner has in mind, beside the real net."""
    looks = [Look("blue", marked=True)] * marked + [Look("purple", ghost=True)] * (guess - marked)
    fish = (animal(FISH, *at, look, 0.85) for at, look in zip(_SCATTERED, looks, strict=False))
    tray = (animal(FISH, *_in_tray(i), look, 1.2) for i, look in enumerate(water.tray.values()))
    return shapes.picture(
        WIDTH,
        HEIGHT,
        f"A guess of {guess} fish, {marked} of them marked",
        shapes.group(_banks(water, 0.09)),
        shapes.group(tray, fish, data_key="guess"),
    )
