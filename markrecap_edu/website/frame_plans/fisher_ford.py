"""Which frames of the Fisher-Ford view are drawn."""

from collections.abc import Iterable
from dataclasses import replace

from ...widgets.fisher_ford.view import AGES, INTERPOLATE, MATCH, FisherFord, FisherFordState
from .base import FinitePlan, SliderRange


class FisherFordPlan(FinitePlan[FisherFordState]):
    """Every step and day, at survivals that crowd around the one that fits."""

    view: FisherFord
    shares_frames = True

    def sharing_key(self) -> object:
        return self.view.caption, self.view.study.table.marks.tolist()

    def stops(self, state: FisherFordState, path: str, scale: SliderRange) -> Iterable[float]:
        hundredths = {*range(10, 60, 10), *range(60, 101, 5)}
        best = self.view.study.best
        if best is None:
            return sorted(x / 100 for x in hundredths)
        hundredths |= {round(100 * best) + by for by in (-2, -1, 1, 2)}
        return sorted({best, *(x / 100 for x in hundredths if 0 < x <= 100)})

    def simplified(self, state: FisherFordState, before: FisherFordState) -> FisherFordState | None:
        usual = FisherFordState(self.view.start.day, self.view.study.trials, state.step, 0.7)
        if state.step == INTERPOLATE:
            return replace(usual, trials=state.trials, wide=state.wide)
        day = usual.day if state.step == MATCH else state.day
        survival = usual.survival if state.step == AGES else state.survival
        return replace(usual, day=day, survival=survival)
