"""Which frames of the mystery population are drawn."""

from collections.abc import Iterable
from dataclasses import replace

from ...widgets.mystery import MysteryGame, MysteryState, case_of
from ...widgets.stage.state import Change
from .base import FinitePlan, SliderRange, TypedEntry

_CORRECTIONS = (0.4, 0.5, 0.6, 0.7, 0.85, 1, 1.2, 1.5, 2)
"""The sizes that an answer is rounded to, as multiples of the average estimate."""


class MysteryPlan(FinitePlan[MysteryState]):
    """Two mysteries, with the first design, any one further trial, and nine sizes to round to."""

    view: MysteryGame

    def stops(self, state: MysteryState, path: str, scale: SliderRange) -> Iterable[float]:
        start = self.view.start
        designs = {"occasions": [start.occasions], "effort": [start.effort]}
        return designs.get(path, range(start.seed, start.seed + 2))

    def typed_entries(self, state: MysteryState, path: str, shown: str) -> Iterable[TypedEntry]:
        average = case_of(state).average_estimate() or 0
        return [TypedEntry(f"{average * x:.0f}", is_rounded=True) for x in _CORRECTIONS]

    def is_on_main_path(self, change: Change) -> bool:
        return change.keys() <= {"size", "suspect"}

    def ignores(self, state: MysteryState, change: Change) -> bool:
        return "trials" in change and "seed" not in change and bool(state.trials)

    def simplified(self, state: MysteryState, before: MysteryState) -> MysteryState | None:
        if state.seed > self.view.start.seed + 1 or (state.told and state.tab != "truth"):
            return None
        is_answering = state.size or state.reminder or state.suspect != self.view.start.suspect
        return replace(state, tab="notes") if is_answering and not state.told else state
