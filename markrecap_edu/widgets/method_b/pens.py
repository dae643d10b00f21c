"""Each step's own picture: the animals that it counts, in one pen or two."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...display import shapes
from ...display.animals import Look, Species, animal, per_figure, stands_for
from ...display.markup import Markup
from ...display.shapes import Colour
from ...working import percent
from .grid import short
from .scene import Scene

WIDTH, HEIGHT, _GAP, _PEN = 570, 128, 30, 110
_GONE = Look("soft", ghost=True)


class Herd(NamedTuple):
    """Some animals that look alike, each with a `sign` beside it."""

    animals: float
    look: Look
    sign: str = ""


@dataclass(frozen=True)
class Pen:
    """Animals under a title. The `share` is drawn exactly, since few figures cannot show it."""

    title: str
    colour: Colour
    herds: Sequence[Herd]
    footer: str = ""
    share: float | None = None

    @property
    def animals(self) -> float:
        """How many it holds."""
        return sum(max(herd.animals, 0) for herd in self.herds)


def about(value: float) -> str:
    """Write an estimated number of animals."""
    return short(float(f"{value:.3g}") if abs(value) >= 10_000 else value)


def _catch(scene: Scene) -> Pen:
    n, m, stage = scene.value("n"), scene.value("m"), scene.walk.stage
    if stage == "n":
        return Pen(f"Caught: {n:.0f}", "ink", [Herd(n, Look("soft"))])
    herds = [
        Herd(m, Look("green", marked=True)),
        Herd(n - m, Look("soft" if stage == "u" else "grey")),
    ]
    if stage == "N":
        return Pen(f"The catch: {n:.0f}", "green", herds, f"{m:.0f} marked", m / n)
    footer = f"{m:.0f} marked" + (f", {n - m:.0f} unmarked" if stage == "u" else "")
    return Pen(f"Caught: {n:.0f}", "green" if stage == "m" else "ink", herds, footer)


def _released(scene: Scene) -> Pen:
    n, R, r, marked = (
        scene.value("n"),
        scene.value("R"),
        scene.value("r"),
        Look("blue", marked=True),
    )
    if scene.walk.stage == "R":
        footer = f"{n - R:.0f} kept, or died in the trap" if n > R else ""
        herds = [Herd(R, marked), Herd(n - R, _GONE, "×")]
        return Pen(f"Released: {R:.0f}", "blue", herds, footer)
    share = r / R if scene.walk.stage == "M" else None
    herds = [Herd(r, marked, "✓"), Herd(R - r, marked)]
    return Pen(f"Released: {R:.0f}", "blue", herds, f"✓ {r:.0f} seen again", share)


def _missed(scene: Scene) -> Pen:
    z = scene.value("z")
    seen, footer = Herd(z, Look("orange", marked=True), "✓"), f"✓ {z:.0f} seen again"
    if scene.walk.stage == "z":
        return Pen("Alive, but missed", "orange", [seen], footer)
    missed = scene.value("M") - scene.value("m")
    unseen = Herd(missed - z, Look("orange", marked=True, ghost=True), "?")
    return Pen(
        f"Missed: about {about(missed)}", "orange", [seen, unseen], footer, z / missed if z else 0
    )


def _population(scene: Scene) -> Pen:
    N, M = scene.value("N"), scene.value("M")
    herds = [Herd(M, Look("blue", marked=True)), Herd(N - M, Look("purple", ghost=True), "?")]
    return Pen(f"All: about {about(N)}", "purple", herds, f"{about(M)} marked", M / N)


def _survival(scene: Scene) -> list[Pen]:
    R, missed = scene.value("R"), scene.value("M") - scene.value("m")
    later, marked = scene.value("M", 1), Look("blue", marked=True)
    gone = R + missed - later
    return [
        Pen(
            f"Now: {about(R + missed)} marked",
            "ink",
            [Herd(R, marked), Herd(missed, Look("orange", marked=True))],
            f"{R:.0f} released, {about(missed)} missed",
        ),
        Pen(
            f"Next time: {about(later)} of them",
            "blue",
            [Herd(later, marked), Herd(gone, _GONE, "×")],
            f"× {about(gone)} died or left" if gone >= 0 else "more than there were",
        ),
    ]


def _gains(scene: Scene) -> list[Pen]:
    B, later, phi = scene.value("B"), scene.value("N", 1), scene.value("phi")
    survivors, alive = later - B, Look("purple")
    now = survivors / phi if phi else scene.value("N")
    return [
        Pen(
            f"Now: {about(now)} at large",
            "purple",
            [Herd(min(survivors, now), alive), Herd(now - survivors, _GONE, "×")],
            f"{about(survivors)} will survive",
        ),
        Pen(
            f"Next time: {about(later)}",
            "purple",
            [Herd(min(survivors, later), alive), Herd(B, Look("ink"), "+")],
            f"+ {about(B)} must be new" if B >= 0 else "fewer than the survivors",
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
    stage = scene.walk.stage
    shown = _PENS[stage](scene)
    width = (WIDTH - _GAP * (len(shown) - 1)) / len(shown)
    across = int(width - 16) // 35
    # The catch may be a tiny part of the population, so those two have a scale each.
    sizes = [pen.animals if stage == "N" else max(x.animals for x in shown) for pen in shown]
    units = [per_figure(size, 2 * across - 1) for size in sizes]
    marks = [
        _draw(pen, scene.species, i * (width + _GAP), width, across, unit)
        for i, (pen, unit) in enumerate(zip(shown, units, strict=True))
    ]
    if stage in ("M", "N"):
        marks.append(shapes.text(WIDTH / 2, _PEN - 7, "≈", anchor="middle", size="big", bold=True))
    elif len(shown) > 1:
        marks.append(shapes.arrow((width + 5, _PEN / 2), (width + _GAP - 5, _PEN / 2)))
    said = "; ".join(f"{pen.title}, {pen.footer}" for pen in shown)
    return shapes.picture(WIDTH, HEIGHT, said, marks)


def _sizes(animals: float, unit: int) -> list[float]:
    """Give the size of each figure. What is left over is drawn smaller, by area, but can be seen."""
    whole, part = divmod(max(animals, 0) / unit + 0.05, 1)
    rest = part - 0.05
    shown = rest >= 0.05 or (not whole and animals >= 0.05)
    return [1.0] * int(whole) + ([max(math.sqrt(rest), 0.4)] if shown else [])


def _draw(pen: Pen, species: Species, left: float, width: float, across: int, unit: int) -> Markup:
    herd = [(each, size) for each in pen.herds for size in _sizes(each.animals, unit)]
    one_row = len(herd) <= across
    scale = min((width - 16) / 29 / max(len(herd), 1), 1.7) if one_row else 1.0
    marks = []
    for i, (each, size) in enumerate(herd[: 2 * across]):
        row, column = divmod(i, across)
        x = left + 8 + scale * (14 + column * (29 if one_row else 35))
        y = 49 if one_row else 40 + 27 * row
        marks.append(animal(species, x, y, each.look, scale * size))
        if each.sign:
            x, y = (x, 77) if one_row else (x + 14, y - 3)
            marks.append(shapes.text(x, y, each.sign, each.look.colour, anchor="middle", bold=True))
    if pen.share is not None:
        share = f"{100 * pen.share:.1f}%" if 0 < pen.share < 0.095 else percent(pen.share)
        marks += [
            shapes.box(left + 10, 82, width - 20, 5, "grey", 0.35),
            shapes.box(left + 10, 82, (width - 20) * min(pen.share, 1), 5, pen.colour),
            shapes.text(left + width - 10, _PEN - 8, share, pen.colour, anchor="end", bold=True),
        ]
    key = stands_for(species, unit)
    if any(size < 0.8 for _, size in herd):
        key = (
            f"a big {species.one} stands for {unit:,}"
            if key
            else f"a small {species.one} is a fraction"
        )
    return shapes.group(
        shapes.box(
            left, 0, width, _PEN, pen.colour if pen.colour != "ink" else "grey", 0.09, corner=10
        ),
        shapes.text(left + 10, 18, pen.title, pen.colour, bold=True),
        marks,
        shapes.text(left + 10, _PEN - 8, pen.footer),
        shapes.text(left + 10, HEIGHT - 4, key, "soft", size="small"),
    )
