"""The animals next caught after each wait, against those that the model expects."""

from collections.abc import Iterator

from ...data import Array
from ...display import animals, shapes
from ...display.animals import Look, Species
from ...display.markup import Child, Markup
from .contour_map import FRAME

LONGEST_WAIT = 4
"""Recaptures after this many occasions or more share a row, so that the rows fit."""
_LEFT = 4
"""In pixels."""
_BAR_WIDTH = 416
"""In pixels: the length of a bar that holds every release."""
_FIGURE_WIDTH = 26
"""In pixels."""


def counts(species: Species, title: str, observed: Array, expected: Array, waits: int) -> Markup:
    """Draw a bar of animals for each of the first `waits`, and for those never caught again."""
    unit = animals.per_figure(observed.sum(), _BAR_WIDTH // _FIGURE_WIDTH)
    names = [
        "Caught next time",
        "Caught after 1 miss",
        "Caught after 2 misses",
        "Caught even later",
        "Never caught again",
    ]
    rows = []
    told = []
    for place, i in enumerate([*range(min(waits, LONGEST_WAIT)), LONGEST_WAIT]):
        seen = f"{observed[i]:,.0f}"
        due = f"{expected[i]:,.{1 if observed.sum() < 2000 else 0}f}"
        top = 50 + 55 * place
        look = Look("green" if i < LONGEST_WAIT else "blue", marked=True)
        numbers = shapes.words(seen, look.colour), " (expected ", shapes.words(due, "ink"), ")"
        rows += [
            shapes.text(_LEFT, top + 4, names[i]),
            shapes.text(_LEFT + _BAR_WIDTH, top + 4, numbers, "soft", anchor="end"),
            *_bars(species, look, top + 10, observed[i] / unit, expected[i] / unit),
        ]
        told.append(f"{names[i]}: {seen} observed, {due} expected.")
    key = (
        animals.key(species, _LEFT, 342, [(Look("green", marked=True), _each(unit))]),
        shapes.box(280, 335, 36, 6, "ink"),
        shapes.text(322, 342, "expected", "soft"),
    )
    heading = shapes.text(2, 15, title, bold=True)
    return shapes.picture(430, FRAME.height, " ".join(told), heading, rows, key)


def _each(unit: int) -> str:
    return "observed" if unit == 1 else f"stands for {unit:,} observed"


def _bars(species: Species, look: Look, top: float, seen: float, due: float) -> Iterator[Child]:
    """Draw two bars, whose lengths are given in figures."""
    yield shapes.box(_LEFT, top, seen * _FIGURE_WIDTH, 22, look.colour, 0.25)
    for i in range(int(seen)):
        yield animals.animal(species, _LEFT + _FIGURE_WIDTH * (i + 0.5), top + 12, look, 0.95)
    yield shapes.box(_LEFT, top + 24, due * _FIGURE_WIDTH, 6, "ink")
