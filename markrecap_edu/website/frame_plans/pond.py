"""Which frames of the pond are drawn."""

from collections.abc import Iterable
from dataclasses import replace

from ...simulation.pond import NETTINGS
from ...widgets.method_b.state import ALL, MethodBState
from ...widgets.pond import state as pond
from .base import FinitePlan, SliderRange

_SPOTS = (pond.MIDDLE, 1, 13)
"""Where a net may land: the middle, and one spot on each of two opposite sides of it."""
_USUAL_NET = pond.PondState.net
_NETS = (25, _USUAL_NET, 60)
_PONDS = 3
_FEW_REPEATS = range(1, 7)
"""The numbers of studies that are reached by adding one at a time."""
_MANY_REPEATS = (*range(101, 107), 201, 202, 301)
"""Those reached by also adding a hundred at a time."""
_LARGEST_GUESS = 270
_GUESS_STEP = 20
"""A guess of the number of fish moves in these steps, which keeps the frames few."""


class PondPlan(FinitePlan[pond.PondState]):
    """Three ponds. In the first, two nets land on the nearest of three spots; later ones in the middle."""

    shares_frames = True

    def sharing_key(self) -> object:
        return self.view.start.seed

    def stops(self, state: pond.PondState, path: str, scale: SliderRange) -> Iterable[float]:
        if path != "guess":
            return _NETS
        m = pond.catches_of(state).recaptured
        best = [min(round(state.net**2 / m), _LARGEST_GUESS)] if m else []
        return sorted({*range(state.net, _LARGEST_GUESS + 1, _GUESS_STEP), *best})

    def simplified(self, state: pond.PondState, before: pond.PondState) -> pond.PondState | None:
        order = list(pond.STEPS)
        position = order.index(state.step)
        casts = self._casts(state)
        timed = position >= order.index("time")
        guessing = state.step == "estimate"
        is_few = state.repeats in _FEW_REPEATS and state.repeat_net == state.net
        if (
            state.seed >= self.view.start.seed + _PONDS
            or not (is_few or state.repeats in (1, *_MANY_REPEATS))
            or (state.step == "walk" and len(casts) < NETTINGS)
        ):
            return None
        simple = pond.PondState(state.seed, state.step, position, state.net, repeat_net=state.net)
        if position <= order.index("mix"):
            return replace(simple, casts=casts[:1], mixed=state.mixed and state.step == "mix")
        simple = replace(simple, casts=casts if timed else casts[:2], mixed=state.mixed)
        if guessing:
            return replace(simple, guess=state.guess, worked=state.worked and not before.worked)
        if state.step == "repeat":
            return replace(
                simple, repeats=state.repeats, repeat_net=state.repeat_net, form=state.form
            )
        if state.step == "walk":
            filled = ALL if state.walk.dropped and state.walk.stage == "table" else 0
            walk = MethodBState(state.walk.stage, 3, filled)
            return replace(simple, walk=walk, walked=state.walked)
        return replace(simple, waited=state.waited and timed)

    def _casts(self, state: pond.PondState) -> tuple[int, ...]:
        def nearest(spot: int) -> int:
            x, y = pond.centre(spot)
            return min(_SPOTS, key=lambda s: abs(complex(*pond.centre(s)) - complex(x, y)))

        free = 2 if (state.net, state.seed) == (_USUAL_NET, self.view.start.seed) else 0
        return tuple(nearest(x) if i < free else pond.MIDDLE for i, x in enumerate(state.casts))
