"""Apparent survival leaving true survival, as fidelity falls."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..display import animals, page, shapes
from ..display.animals import BIRD, Look
from ..display.chart import Chart, Frame
from ..display.markup import Child, Markup
from ..estimators.survival.burnham import burnham
from ..estimators.survival.cjs import cjs
from ..simulation import Scenario, simulate
from ..working import Result
from ..working.numbers import Rounded, rounded
from .stage import Slider, Stage, View
from .stage.layout import beside, row, says, steady
from .stage.touch import draggable, knob, target

_FRAME = Frame("Survival, with 95% intervals", "Fidelity, F", (0.35, 1.05), (0, 1), height=330)
_BIRDS_PER_ROW = 15
"""As many as fit across the picture."""
_BIRD_SCALE = 0.98
"""The size of a bird, where 1 is the usual size of an animal."""


@dataclass(frozen=True)
class DeadOrGoneState:
    """The truth about the simulated birds."""

    fidelity: float = 1.0
    survival: float = 0.8
    recovery: float = 0.3


class EstimateWithInterval(NamedTuple):
    """One estimate, with its error and interval."""

    value: float
    se: float
    lower: float
    upper: float

    @classmethod
    def of(cls, fit: Result, name: str) -> "EstimateWithInterval":
        """Take it from a fit."""
        return cls(fit.value(name), fit.se(name), *fit.interval(name))

    @property
    def written(self) -> Rounded:
        """It as a reader sees it."""
        return rounded(*self)


@lru_cache(maxsize=64)
def _estimates(
    rates: DeadOrGoneState,
) -> tuple[EstimateWithInterval, EstimateWithInterval, EstimateWithInterval]:
    """Simulate; give survival from the live only, and survival and fidelity with the dead."""
    leaving = 1 - round(rates.fidelity, 6)
    scenario = Scenario(
        1000, 7, rates.survival, 0.5, permanent_emigration=leaving, recovery=rates.recovery
    )
    data = simulate(scenario, 1).live_dead
    assert data is not None
    joint = burnham(
        data, survival="constant", fidelity="constant", capture="constant", recovery="constant"
    )
    live = cjs(data, "constant", "constant")
    return (
        EstimateWithInterval.of(live, "phi"),
        EstimateWithInterval.of(joint, "S"),
        EstimateWithInterval.of(joint, "F"),
    )


class DeadOrGone(View[DeadOrGoneState]):
    """The birds and the two estimates. See `dead_or_gone`."""

    def __init__(self) -> None:
        super().__init__(
            "Dead, or only gone?", "One simulated study of 1,000 birds", DeadOrGoneState()
        )
        self.fidelity = Slider("fidelity", "Fidelity, F", 0.4, 1.0, 0.05)
        self.survival = Slider("survival", "True survival, S", 0.4, 0.9, 0.05)
        self.recovery = Slider("recovery", "Deaths reported", 0.05, 0.8, 0.05)

    def draw(self, state: DeadOrGoneState) -> Child:
        """Show one year's fates, and the fits with and without the dead."""
        return (
            row(self.fidelity.html(state), self.survival.html(state), self.recovery.html(state)),
            beside(_one_year(state), _chart(state, self.fidelity)),
            _table(state, self.survival.written(state), self.fidelity.written(state)),
            steady(says(_verdict(state))),
        )


def _one_year(rates: DeadOrGoneState) -> Markup:
    alive = round(100 * rates.survival)
    stay = round(alive * rates.fidelity)
    dead = 100 - alive
    reported = animals.figures(dead * rates.recovery, 1)
    pens = [
        (f"{stay} stay", " and can be caught again", [Look("blue", marked=True)] * stay),
        (
            f"{alive - stay} leave",
            ", and live outside the study area",
            [Look("orange", marked=True)] * (alive - stay),
        ),
        (
            f"{dead} die",
            f", and {reported} of them {'is' if reported == 1 else 'are'} reported",
            [Look("ink", marked=True)] * reported + [Look("soft", ghost=True)] * (dead - reported),
        ),
    ]
    colours: tuple[shapes.Colour, ...] = ("blue", "orange", "ink")
    top = 26.0
    marks = list[Child]()
    for (count, rest, looks), colour in zip(pens, colours, strict=True):
        height = 28 + 22 * _BIRD_SCALE * -(-len(looks) // _BIRDS_PER_ROW)
        marks += [
            shapes.box(2, top, 426, height, colour, 0.08, corner=10),
            shapes.text(12, top + 18, (shapes.words(count, colour), rest)),
            animals.crowd(BIRD, looks, (9, top + 23), _BIRDS_PER_ROW, _BIRD_SCALE),
        ]
        top += height + 6
    title = "A typical year for 100 marked birds"
    told = f"{title}: " + "; ".join(count + rest for count, rest, _ in pens)
    return shapes.picture(430, _FRAME.height, told, shapes.text(2, 15, title, bold=True), marks)


def _chart(rates: DeadOrGoneState, fidelity: Slider) -> Markup:
    F = rates.fidelity
    S = rates.survival
    frame = _FRAME
    live, joint, _ = _estimates(rates)
    chart = Chart(frame).upright(F, "rule", dashed=False).level(S)
    chart.line([F, 1], S * np.array([F, 1]), "orange", width=1)
    if F < 0.8:
        chart.label((F + 1) / 2, S * (F + 1) / 2, "S × F", "orange", rise=-16)
    chart.segments(F + 0.01, joint.lower, F + 0.01, joint.upper, "blue", 2.5)
    chart.points(F + 0.01, joint.value, "blue", shape="diamond", size=7)
    chart.segments(F - 0.01, live.lower, F - 0.01, live.upper, "orange", 2.5)
    chart.points(F - 0.01, live.value, "orange", size=5)
    if F > 0.7:
        chart.label(frame.x[0], S, "true S")
        chart.label(
            F, max(joint.value, S), "live and dead", "blue", side="left", rise=12, bold=True
        )
        chart.label(
            F - 0.015, min(live.value, S), "live only", "orange", side="left", rise=-19, bold=True
        )
    else:
        chart.label(frame.x[1], S, "true S", side="left")
        chart.label(F + 0.015, max(joint.value, S), "live and dead", "blue", rise=10, bold=True)
        chart.label(F, live.value, "live only", "orange", rise=-19, bold=True)
    x, y = float(frame.across(F)), frame.bottom - 14
    area = target(frame.left, frame.top, frame.right - frame.left, frame.bottom - frame.top)
    hint = shapes.text(x - 16, y + 4, "drag this ring", "soft", anchor="end") if F == 1 else None
    return chart.over(hint, draggable(frame, rates, area, knob(x, y, "ink"), x=fidelity)).svg(
        touchable=True
    )


def _table(rates: DeadOrGoneState, survival: str, fidelity: str) -> Markup:
    """List the estimates beside the true `survival` and `fidelity`, written as in their boxes."""
    now = [found.written for found in _estimates(rates)]
    columns = {
        "analysis": ["live only: survival", "live and dead: survival", "live and dead: fidelity"],
        "truth": [survival, survival, fidelity],
        "estimate": [found.value for found in now],
        "95% interval": [found.limits for found in now],
    }
    return page.table(pd.DataFrame(columns))


def _verdict(rates: DeadOrGoneState) -> str:
    if rates.fidelity == 1:
        return (
            "No bird leaves, so both analyses estimate true survival. "
            "The interval for F is computed in a way that always keeps it below 1."
        )
    live, joint, _ = _estimates(replace(rates, fidelity=1.0))
    return (
        "The live-only analysis counts the birds that left as dead. For comparison, when no bird "
        f"leaves it estimates survival as {live.written.value}, and the live-and-dead analysis "
        f"gives {joint.written.value}."
    )


def dead_or_gone() -> Stage[DeadOrGoneState]:
    """Lower fidelity, and see which model still finds true survival. See `mr.burnham`.

    Examples
    --------
    >>> panel = dead_or_gone()
    >>> panel.fidelity.value = 0.75
    >>> "20 leave" in panel.still()
    True
    """
    return Stage(DeadOrGone())
