"""The Canada geese on a map, beside what an observer in one region would make of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np
import pandas as pd

from .. import datasets
from ..data import Array
from ..display import animals, page, shapes
from ..display.animals import GOOSE, Look
from ..display.chart import Chart, Frame
from ..display.markup import Child, Markup
from ..estimators.survival.cjs import cjs
from ..estimators.survival.multistate import multistate
from ..simulation.flock import GONE, typical_flock
from ..working import percent
from .stage import Choice, Stage, Toggle, View
from .stage.layout import back_and_next, beside, block, far_end, inked, row, says, steady
from .stage.touch import clickable, roving, target

REGIONS = ("mid-Atlantic", "Chesapeake", "Carolinas")
_GEESE = 60
"""Few enough for each goose to be drawn and followed."""
_WINTERS = 6
"""The winters that the learner can step through."""
_GEESE_PER_ROW = 12
"""As many as fit across a region."""
_GOOSE_SCALE = 0.66
"""The size of a goose, where 1 is the usual size of an animal."""
_PEN = 236, 102
_CORNERS = {0: (138, 6), 1: (98, 160), 2: (58, 314), GONE: (312, 268)}
_RETURNS = (
    "Each φ is estimated from one region's records alone. It is higher than the share of geese "
    "that are there a year later, partly because some geese leave and then come back."
)
# Drawn by eye, to suggest the Atlantic coast. It is not to scale.
_SEA = (
    "M480 0H452Q440 22 412 34L446 38Q420 52 402 50Q404 96 384 128L366 116Q380 160 362 196"
    "L356 150L346 152L350 214Q360 250 338 270Q336 300 318 330Q320 400 286 424H480z"
)


@dataclass(frozen=True)
class FlywayState:
    """Where the observer is, which winter it is, and whether the other regions are in view."""

    home: int = 2
    winter: int = 1
    everywhere: bool = True


class _Rates(NamedTuple):
    survival: Array
    movement: Array
    apparent: Array


@cache
def _rates() -> _Rates:
    fit = multistate(datasets.goose_movements())
    return _Rates(
        np.array([fit.value("S", state=x) for x in REGIONS]),
        np.array([[fit.value("psi", state=x, to=y) for y in REGIONS] for x in REGIONS]),
        np.array(
            [cjs(datasets.canada_geese(x), "constant", "constant").value("phi") for x in REGIONS]
        ),
    )


@cache
def _flock(home: int) -> Array:
    return typical_flock(_rates().survival, _rates().movement, home, _GEESE, _WINTERS)


class Flyway(View[FlywayState]):
    """The map. See `flyway`."""

    def __init__(self, everywhere: bool) -> None:
        caption = "The rates are real. The flock and the map are illustrations."
        super().__init__("Where do the geese go?", caption, FlywayState(everywhere=everywhere))
        self.home = Choice("home", "Your region", dict(enumerate(REGIONS)))
        self.winter = Choice("winter", "Winter", {i: str(i) for i in range(1, _WINTERS + 1)})
        self.everywhere = Toggle("everywhere", "Look in the other regions too")
        self.back, self.next = back_and_next(self.winter)

    def draw(self, state: FlywayState) -> Child:
        """Show the flock on the map, and the same counts winter by winter."""
        return (
            row(self.home.chips(state, labelled=True), far_end(self.everywhere.html(state))),
            row(
                self.winter.chips(state, labelled=True),
                far_end(self.back.html(state), self.next.html(state, main=True)),
            ),
            beside(
                _map(state), block(_chart(state), _table(state), page.caption(_RETURNS), share=420)
            ),
            steady(says(_story(state))),
        )


def _place(pen: int, number: int) -> shapes.Point:
    x, y = _CORNERS[pen]
    across = 7 if pen == GONE else _GEESE_PER_ROW
    step = 17 if pen == GONE else 18.5
    return x + 15 + step * (number % across), y + (44 if pen == GONE else 33) + 13.5 * (
        number // across
    )


def _map(state: FlywayState) -> Markup:
    now = _flock(state.home)[state.winter - 1]
    seen = now if state.everywhere else np.where(now == state.home, now, GONE)
    pens = []
    geese = []
    for region, name in enumerate(REGIONS):
        x, y = _CORNERS[region]
        mine = region == state.home
        colour: shapes.Colour = "orange" if mine else "blue" if state.everywhere else "soft"
        count = f": {(seen == region).sum()}" if mine or state.everywhere else ": not watched"
        marks = (
            shapes.box(x, y, *_PEN, colour, 0.09, corner=14, outline=True, dashed=not mine),
            shapes.text(x + 10, y + 18, (shapes.words(name, colour), count)),
            target(x, y, *_PEN),
        )
        pens.append(clickable(f"Watch in the {name}", {"home": region}, marks, first=mine))
    for goose, pen in enumerate(seen.tolist()):
        look = (
            Look("soft", ghost=True)
            if pen == GONE
            else Look("orange" if pen == state.home else "blue")
        )
        where = _place(pen, int((seen[:goose] == pen).sum()))
        geese.append(
            shapes.gliding(
                f"goose {goose}", *where, animals.animal(GOOSE, 0, 0, look, _GOOSE_SCALE)
            )
        )
    x, y = _CORNERS[GONE]
    gone = "Dead or gone" if state.everywhere else "Not here"
    told = ", ".join(
        f"{(seen == i).sum()} in the {name}"
        for i, name in enumerate(REGIONS)
        if state.everywhere or i == state.home
    )
    return shapes.picture(
        440,
        424,
        f"A map of three wintering regions. The geese in winter {state.winter}: {told}.",
        shapes.fill(_SEA, "blue", 0.08),
        shapes.text(438, 150, "Atlantic", "soft", anchor="end", size="small"),
        _arrows(state) if state.everywhere else None,
        roving(pens),
        shapes.text(438, y + 8, gone, "soft", anchor="end", size="small"),
        shapes.text(438, y + 26, int((seen == GONE).sum()), anchor="end", bold=True),
        shapes.group(geese, pointer_events="none"),
        touchable=True,
    )


def _arrows(state: FlywayState) -> Iterator[Markup]:
    """Draw each move, as wide as its share of the survivors. Those out of the observer's region stand out."""
    for start, end in permutations(range(3), 2):
        share = _rates().movement[start, end]
        down = end > start
        colour: shapes.Colour = "ink" if start == state.home else "soft"
        width = 1 + 14 * share
        upper = min(start, end)
        if abs(end - start) == 1:
            x = _CORNERS[upper][0] + (40 if down else 130)
            top = _CORNERS[upper][1] + _PEN[1] + 5
            bottom = _CORNERS[upper + 1][1] - 5
            ends = ((x, top), (x - 10, bottom)) if down else ((x - 10, bottom), (x, top))
            label = x + 6, (top + bottom) / 2 + 5
            yield shapes.arrow(*ends, colour, width)
        else:
            x0, y0 = (134, 30 if down else 70)
            x1, y1 = (54, 390 if down else 350)
            bend = -34 if down else 22
            yield shapes.stroke(f"M{x0} {y0}C{bend + 40} {y0} {bend} {y1} {x1} {y1}", colour, width)
            tip = (x1, y1) if down else (x0, y0)
            yield shapes.arrow((tip[0] - 8, tip[1]), tip, colour, width)
            label = (28, 64) if down else (76, 136)
        yield shapes.text(*label, percent(share), colour, bold=start == state.home, halo=True)


def _chart(state: FlywayState) -> Markup:
    """Plot the map's own counts, for each winter so far."""
    flock = _flock(state.home)[: state.winter]
    winters = np.arange(1, state.winter + 1)
    here = (flock == state.home).sum(axis=1)
    alive = (flock != GONE).sum(axis=1)
    title = f"How many of the {_GEESE} geese are left?"
    frame = Frame(title, "Winter", (0.8, _WINTERS + 0.2), (0, 64), 420, 236, whole_x=True)
    chart = Chart(frame)
    key: list[tuple[str, shapes.Colour]] = [
        (f"in the {REGIONS[state.home]}: {here[-1]} ●", "orange")
    ]
    if state.everywhere:
        chart.band(winters, here, alive, "blue", 0.15).line(winters, alive, "blue")
        chart.points(winters, alive, "blue", shape="diamond", size=6)
        key.append((f"in all three regions: {alive[-1]} ◆", "blue"))
    chart.line(winters, here, "orange").points(winters, here, "orange", size=4)
    return chart.over(
        shapes.text(frame.right, 42 + 20 * i, words, colour, anchor="end", bold=True)
        for i, (words, colour) in enumerate(key)
    ).svg()


def _table(state: FlywayState) -> Markup:
    rates = _rates()
    columns = {"region": REGIONS, "apparent survival, φ": [f"{x:.2f}" for x in rates.apparent]}
    if state.everywhere:
        columns["survival, S"] = [f"{x:.2f}" for x in rates.survival]
        columns["staying, ψ"] = [f"{x:.2f}" for x in rates.movement.diagonal()]
    return page.table(pd.DataFrame(columns), lit=[state.home])


def _story(state: FlywayState) -> Child:
    now = _flock(state.home)[state.winter - 1]
    name = REGIONS[state.home]
    if state.winter == 1:
        start = f'You band {_GEESE} geese in the {name}. Press "Next" to see the following winter.'
        arrows = " Each arrow shows the share of the surviving geese that makes that move."
        return start + arrows if state.everywhere else start
    here = int((now == state.home).sum())
    dead = int((now == GONE).sum())
    opening = f"It is winter {state.winter}. Of the {_GEESE} geese, "
    if not state.everywhere:
        return (
            opening,
            inked("orange", f"{here} are here"),
            f". You cannot tell whether the other {_GEESE - here} have died or moved away.",
        )
    return (
        opening,
        inked("orange", f"{here} are here"),
        " and ",
        inked("blue", f"{_GEESE - here - dead} are alive elsewhere"),
        f". The other {dead} have died, or left all three regions. If you watch only the {name}, "
        "a goose that has moved looks the same as a dead one, unless it comes back.",
    )


def flyway(*, everywhere: bool = True) -> Stage[FlywayState]:
    """Follow Canada geese among three wintering regions. See `mr.multistate`.

    Parameters
    ----------
    everywhere : bool
        Whether the other regions are in view at the start.

    Examples
    --------
    >>> panel = flyway()
    >>> panel.winter.value = 2
    >>> "12 are alive elsewhere" in panel.still()
    True
    """
    return Stage(Flyway(everywhere))
