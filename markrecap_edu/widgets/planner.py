"""The study planner."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..data import Array
from ..display import animals, shapes
from ..display.animals import GOOSE, Look
from ..display.chart import Chart, Frame
from ..display.markup import Child, Markup, tag
from ..simulation.planning import capture_needed, effort_in_words, middle, precision, times_caught
from ..working import percent
from .stage import Choice, Slider, Stage, View
from .stage.layout import beside, lead, row, says, was_now
from .stage.touch import draggable, knob

_CAPTURES = np.linspace(0.02, 0.95, 63)
"""The capture probabilities at which the curve is computed."""
_LENGTHS = np.arange(3, 16)
"""The numbers of occasions that are compared."""
_HIGHEST_CV = 0.6
"""The top of the axis. A study with a larger CV is of little use."""
_CAUGHT = {
    "twice or more": Look("green", marked=True),
    "only once": Look("blue", marked=True),
    "never": Look(),
}


@dataclass(frozen=True)
class PlannerState:
    """The guesses, the effort and the aim. While `predicting`, only this design's CV is shown."""

    size: int = 500
    survival: float = 0.75
    capture: float = 0.2
    occasions: int = 6
    target: float = 0.1
    parameter: str = "N"
    predicting: bool = False


class Planner(View[PlannerState]):
    """The planner. See `planner`."""

    def __init__(self, predict: bool) -> None:
        caption = "Worked out from your guesses, with no field data"
        super().__init__("Plan a Jolly-Seber study", caption, PlannerState(predicting=predict))
        self.size = Slider("size", "Guess at N", 50, 2000, 50)
        self.survival = Slider("survival", "Guess at survival", 0.3, 1.0, 0.05)
        self.capture = Slider("capture", "Capture probability", 0.04, 0.9, 0.02)
        self.occasions = Slider("occasions", "Occasions", 3, 15)
        self.target = Slider("target", "Target CV", 0.02, 0.4, 0.01)
        self.parameter = Choice("parameter", "CV of", {"N": "population size", "phi": "survival"})

    def settle(self, state: PlannerState) -> PlannerState:
        """Show the curves from the first move onwards."""
        return state if state == self.start else replace(state, predicting=False)

    def draw(self, state: PlannerState) -> Child:
        """Show the animals that this design catches, its precision, and that of its neighbours."""
        first = replace(self.start, parameter=state.parameter)
        sliders = (
            row(self.size.html(state), self.survival.html(state)),
            row(self.capture.html(state), self.occasions.html(state)),
            row(self.target.html(state), self.parameter.chips(state, labelled=True)),
        )
        return (
            tag("div", sliders, cls="mr-block mr-planner"),
            tag("div", says(_outcome(state, first), _advice(state)), cls="mr-two-lines"),
            beside(self._by_capture(state, first), self._by_occasions(state, first)),
            _population(state, first),
        )

    def _by_capture(self, state: PlannerState, first: PlannerState) -> Markup:
        frame = _frame("CV by capture probability", "Capture probability", (0, 1))
        curve = _over_captures(state.size, state.survival, state.occasions, state.parameter)
        places = first.capture, state.capture
        return _chart(frame, (_CAPTURES, curve), self.capture, places, state, first)

    def _by_occasions(self, state: PlannerState, first: PlannerState) -> Markup:
        ticks = tuple((k, str(k)) for k in range(3, 16, 3))
        frame = replace(_frame("CV by occasions", "Occasions", (2, 16)), x_ticks=ticks)
        curve = _over_lengths(state.size, state.survival, state.capture, state.parameter)
        places = first.occasions, state.occasions
        return _chart(frame, (_LENGTHS, curve), self.occasions, places, state, first)


@lru_cache(maxsize=256)
def _cv(size: int, survival: float, capture: float, occasions: int, parameter: str) -> float:
    return float(precision(size, survival, capture, occasions, parameter))


def _cv_of(design: PlannerState) -> float:
    return _cv(design.size, design.survival, design.capture, design.occasions, design.parameter)


@lru_cache(maxsize=32)
def _over_captures(size: int, survival: float, occasions: int, parameter: str) -> Array:
    return precision(size, survival, _CAPTURES, occasions, parameter)


def _over_lengths(size: int, survival: float, capture: float, parameter: str) -> Array:
    return np.array([_cv(size, survival, capture, k, parameter) for k in _LENGTHS.tolist()])


_needed = lru_cache(maxsize=32)(capture_needed)


def _frame(title: str, label: str, across: tuple[float, float]) -> Frame:
    return Frame(title, label, across, (0, _HIGHEST_CV), height=222, percent_y=True)


def _chart(
    frame: Frame,
    curve: tuple[Array, Array],
    slider: Slider,
    places: tuple[float, float],
    state: PlannerState,
    first: PlannerState,
) -> Markup:
    """Draw the CV along one slider. The `places` on it are the first design's and the present one's."""
    cv = _cv_of(state)
    moved = _cv_of(state) != _cv_of(first)
    chart = Chart(frame, f"{frame.title}: now {percent(cv)}").level(state.target)
    chart.label(frame.x[0], state.target, "target", rise=-14 if state.target > 0.06 else 5)
    if not state.predicting:
        chart.line(*curve, "purple")
    if moved:
        chart.points(places[0], _cv_of(first), "soft", shape="ring", size=5)
    hint = "○ at the start" if moved else "drag the ring"
    x, y = frame.at(places[1], min(cv, _HIGHEST_CV))
    words = f"{percent(cv)} ↑" if cv > _HIGHEST_CV else percent(cv)
    leftwards = x > frame.right - 80
    return chart.over(
        shapes.text(frame.right, 15, hint, "soft", anchor="end"),
        shapes.text(
            x - 13 if leftwards else x + 13,
            max(y - 9, frame.top + 8),
            words,
            "purple",
            anchor="end" if leftwards else "start",
            bold=True,
            halo=True,
        ),
        draggable(frame, state, knob(x, y, "purple"), x=slider),
    ).svg(touchable=True)


def _of_a_hundred(design: PlannerState) -> tuple[int, ...]:
    """Count those caught twice or more, once and never, so that they add up to 100."""
    on = middle(design.occasions, design.parameter)
    never, _, again = times_caught(design.survival, design.capture, design.occasions, on)
    twice = round(100 * again)
    missed = round(100 * never)
    return twice, 100 - twice - missed, missed


def _population(state: PlannerState, first: PlannerState) -> Child:
    counts = _of_a_hundred(state)
    before = _of_a_hundred(first)
    on = middle(state.occasions, state.parameter)
    key = []
    said = []
    for i, (name, look) in enumerate(_CAUGHT.items()):
        y = 22 + 28 * i
        was = "" if before[i] == counts[i] else f"{before[i]} → "
        count = shapes.words(counts[i], "soft" if name == "never" else look.colour)
        key += [
            animals.animal(GOOSE, 16, y - 5, look),
            _second_flags([(16, y - 5)]) if i == 0 else None,
            shapes.text(38, y, (f"{name}: ", shapes.words(was, "soft", bold=False), count)),
        ]
        said.append(f"{name}, {counts[i]}")
    return (
        lead(
            f"Of 100 animals that are alive on occasion {on}, how often does the study catch each?"
        ),
        beside(
            shapes.picture(450, 114, "100 animals, by how often they are caught", _flock(counts)),
            shapes.picture(410, 88, "; ".join(said), key),
        ),
    )


@lru_cache(maxsize=16)
def _flock(counts: tuple[int, ...]) -> Markup:
    """Fill the columns from the left. An animal caught again wears a second flag."""
    looks = [
        look for look, count in zip(_CAUGHT.values(), counts, strict=True) for _ in range(count)
    ]
    places = [(14 + 22.2 * (i // 5), 13.0 + 22 * (i % 5)) for i in range(100)]
    return shapes.group(
        (
            animals.animal(GOOSE, *place, look, 0.9)
            for place, look in zip(places, looks, strict=True)
        ),
        _second_flags(places[: counts[0]]),
    )


def _second_flags(places: list[shapes.Point]) -> Markup:
    return shapes.fill(
        "".join(f"M{x - 9.5:.1f} {y - 1}v-6.5h5.5v3.5h-4.3v3z" for x, y in places), "ink"
    )


def _outcome(state: PlannerState, first: PlannerState) -> Child:
    def catch(design: PlannerState) -> str:
        return f"{design.size * design.capture:.0f}"

    return (
        ("Catching about ", was_now(catch(first), catch(state)), " animals on each of "),
        (was_now(str(first.occasions), str(state.occasions)), " occasions gives a CV of "),
        (was_now(percent(_cv_of(first)), percent(_cv_of(state))), " (standard error ÷ estimate). "),
    )


def _advice(state: PlannerState) -> str:
    if state.predicting:
        return "Make your prediction, and then move any slider to see the curves."
    needed = _needed(state.size, state.survival, state.occasions, state.target, state.parameter)
    return effort_in_words(state.size, state.target, needed)


def planner(*, predict: bool = False) -> Stage[PlannerState]:
    """See what precision a design gives, and what effort reaches a target.

    The precision is that of the middle occasion. `mr.plan` gives the sources of the formulas.

    Parameters
    ----------
    predict : bool
        Hide the curves and the advice until the first move, so that a learner can predict them.

    Examples
    --------
    >>> panel = planner()
    >>> "needs a capture probability of 0.38" in panel.still()
    True
    """
    return Stage(Planner(predict))
