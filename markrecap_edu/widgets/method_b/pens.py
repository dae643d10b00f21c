"""Each step's own picture: the animals that it counts, in one pen or two."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...display import shapes
from ...display.animals import Look, Species, animal, per_figure
from ...display.markup import Markup, classes, tag
from ...display.shapes import Colour
from ...working import percent
from .rounding import written
from .scene import Scene

_WIDTHS = {1: 400, 2: 256}
"""The width of a pen's picture, by the number of pens."""
_HEIGHT = 56
"""In pixels."""
_GONE = Look("soft", ghost=True)


class AnimalGroup(NamedTuple):
    """Some animals that look alike, each with a `sign` beside it."""

    animals: float
    look: Look
    sign: str = ""


@dataclass(frozen=True)
class Pen:
    """Animals under a title. The `share` is drawn exactly, since few figures cannot show it."""

    title: str
    colour: Colour
    herds: Sequence[AnimalGroup]
    footer: str = ""
    share: float | None = None

    @property
    def animals(self) -> float:
        """How many it holds."""
        return sum(max(herd.animals, 0) for herd in self.herds)


def _catch(scene: Scene) -> Pen:
    n = scene.value("n")
    m = scene.value("m")
    stage = scene.state.stage
    if stage == "n":
        return Pen(f"Caught: {n:.0f}", "ink", [AnimalGroup(n, Look("soft"))])
    herds = [
        AnimalGroup(m, Look("green", marked=True)),
        AnimalGroup(n - m, Look("soft" if stage == "u" else "grey")),
    ]
    if stage == "N":
        return Pen(f"The catch: {n:.0f}", "green", herds, f"{m:.0f} marked", m / n)
    footer = f"{m:.0f} marked" + (f", {n - m:.0f} unmarked" if stage == "u" else "")
    return Pen(f"Caught: {n:.0f}", "green" if stage == "m" else "ink", herds, footer)


def _released(scene: Scene) -> Pen:
    n, R, r = map(scene.value, "nRr")
    marked = Look("blue", marked=True)
    if scene.state.stage == "R":
        footer = f"Not released (×): {n - R:.0f}" if n > R else ""
        herds = [AnimalGroup(R, marked), AnimalGroup(n - R, _GONE, "×")]
        return Pen(f"Released: {R:.0f}", "blue", herds, footer)
    share = r / R if scene.state.stage == "M" else None
    herds = [AnimalGroup(r, marked, "✓"), AnimalGroup(R - r, marked)]
    return Pen(f"Released: {R:.0f}", "blue", herds, f"Seen again (✓): {r:.0f}", share)


def _missed(scene: Scene) -> Pen:
    z = scene.value("z")
    seen = AnimalGroup(z, Look("orange", marked=True), "✓")
    footer = f"Seen again (✓): {z:.0f}"
    if scene.state.stage == "z":
        return Pen("Alive, but missed", "orange", [seen], footer)
    missed = scene.shown("M") - scene.value("m")
    unseen = AnimalGroup(missed - z, Look("orange", marked=True, ghost=True), "?")
    share = z / (scene.value("M") - scene.value("m")) if z else 0
    return Pen(f"Missed: about {written(missed)}", "orange", [seen, unseen], footer, share)


def _population(scene: Scene) -> Pen:
    N = scene.shown("N")
    M = scene.shown("M")
    herds = [
        AnimalGroup(M, Look("blue", marked=True)),
        AnimalGroup(N - M, Look("purple", ghost=True), "?"),
    ]
    share = scene.value("M") / scene.value("N")
    return Pen(
        f"The population: about {written(N)}", "purple", herds, f"{written(M)} marked", share
    )


def _survival(scene: Scene) -> list[Pen]:
    i = scene.state.occasion
    R = scene.value("R")
    missed = scene.shown("M") - scene.value("m")
    later = scene.shown("M", 1)
    marked = Look("blue", marked=True)
    gone = round(R + missed - later, 6)
    return [
        Pen(
            f"After occasion {i}: {written(R + missed)} marked",
            "ink",
            [AnimalGroup(R, marked), AnimalGroup(missed, Look("orange", marked=True))],
            f"{R:.0f} released and {written(missed)} missed",
        ),
        Pen(
            f"On occasion {i + 1}: {written(later)} of them",
            "blue",
            [AnimalGroup(later, marked), AnimalGroup(gone, _GONE, "×")],
            f"Died or left (×): about {written(gone)}"
            if gone >= 0
            else "This is more than there were before.",
        ),
    ]


def _gains(scene: Scene) -> list[Pen]:
    i = scene.state.occasion
    B = scene.shown("B")
    later = scene.shown("N", 1)
    survivors = later - B
    alive = Look("purple")
    counts_losses = ("R", i) in scene.inputs
    now = scene.shown("N") - counts_losses * (scene.value("n") - scene.value("R"))
    return [
        Pen(
            f"After occasion {i}: {written(now)} alive",
            "purple",
            [AnimalGroup(min(survivors, now), alive), AnimalGroup(now - survivors, _GONE, "×")],
            f"About {written(survivors)} will survive.",
        ),
        Pen(
            f"On occasion {i + 1}: {written(later)} alive",
            "purple",
            [AnimalGroup(min(survivors, later), alive), AnimalGroup(B, Look("ink"), "+")],
            f"New arrivals (+): about {written(B)}"
            if B >= 0
            else "This is fewer than the survivors.",
        ),
    ]


_PENS: dict[str, Callable[[Scene], list[Pen]]] = {
    **dict.fromkeys("nmu", lambda scene: [_catch(scene)]),
    **dict.fromkeys("Rr", lambda scene: [_released(scene)]),
    "z": lambda scene: [_missed(scene)],
    "M": lambda scene: [_released(scene), _missed(scene)],
    "N": lambda scene: [_catch(scene), _population(scene)],
    "phi": _survival,
    "B": _gains,
}


def pens(scene: Scene) -> Markup:
    """Draw the picture of a step that has a number."""
    stage = scene.state.stage
    shown = _PENS[stage](scene)
    width = _WIDTHS[len(shown)]
    # The catch may be a tiny part of the population, so those two have a scale each.
    sizes = [pen.animals if stage == "N" else max(x.animals for x in shown) for pen in shown]
    units = [per_figure(size, 2 * _across(width) - 1) for size in sizes]
    drawn = [_pen(pen, scene.species, width, unit) for pen, unit in zip(shown, units, strict=True)]
    if len(drawn) > 1:
        compared = stage in ("M", "N")
        drawn.insert(
            1, tag("div", "≈" if compared else "→", cls=classes("link", then=not compared))
        )
    key = tag("p", _key(shown, units, scene.species), cls="mr-hint")
    return tag("div", tag("div", drawn, cls="mr-pens"), key, cls="mr-penned")


def _key(shown: list[Pen], units: list[int], species: Species) -> str:
    """Say how many animals a figure stands for."""
    has_small = any(
        size < 0.8
        for pen, unit in zip(shown, units, strict=True)
        for herd in pen.herds
        for size in _sizes(herd.animals, unit)
    )
    each = f"Each {'large ' * has_small}{species.one} that is drawn stands for {units[0]:,}"
    if units[0] != units[-1]:
        return f"{each} in the catch, and for {units[-1]:,} in the population."
    if units[0] > 1:
        return f"{each}{', and a small one for fewer' * has_small}."
    if has_small:
        return f"An estimate need not be a whole number. A small {species.one} stands for less than one."
    return ""


def _across(width: int) -> int:
    return width // 35


def _sizes(animals: float, unit: int) -> list[float]:
    """Give the size of each figure. What is left over is drawn smaller, by area, but can be seen."""
    whole, part = divmod(max(animals, 0) / unit + 0.05, 1)
    rest = part - 0.05
    shown = rest >= 0.05 or (not whole and animals >= 0.05)
    return [1.0] * int(whole) + ([max(math.sqrt(rest), 0.4)] if shown else [])


def _figures(pen: Pen, species: Species, width: int, unit: int) -> Markup:
    herd = [(each, size) for each in pen.herds for size in _sizes(each.animals, unit)]
    across = _across(width)
    one_row = len(herd) <= across
    scale = min(width / 29 / max(len(herd), 1), 1.7) if one_row else 1.0
    marks = []
    for i, (each, size) in enumerate(herd[: 2 * across]):
        row, column = divmod(i, across)
        x = scale * (14 + column * (29 if one_row else 35))
        y = 23 if one_row else 16 + 27 * row
        marks.append(animal(species, x, y, each.look, scale * size))
        if each.sign:
            x, y = (x, 51) if one_row else (x + 14, y - 3)
            marks.append(shapes.text(x, y, each.sign, each.look.colour, anchor="middle", bold=True))
    return shapes.picture(width, _HEIGHT, f"A drawing of these {species.many}", marks)


def _pen(pen: Pen, species: Species, width: int, unit: int) -> Markup:
    bar = share = None
    if pen.share is not None:
        said = f"{100 * pen.share:.1f}%" if 0 < pen.share < 0.095 else percent(pen.share)
        share = " ", tag("b", said)
        bar = tag("div", cls="mr-share", style=f"background-size:{min(pen.share, 1):.1%}")
    return tag(
        "div",
        tag("div", tag("b", pen.title)),
        _figures(pen, species, width, unit),
        bar,
        tag("div", tag("span", pen.footer, cls="mr-ink"), share),
        cls=classes("pen", pen.colour),
    )
