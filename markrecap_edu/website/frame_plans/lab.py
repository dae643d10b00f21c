"""Which frames of the assumption lab are drawn."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from ...simulation.violations import VIOLATIONS
from ...widgets.lab import view as lab
from ...widgets.lab.setting import CHIPS, NONE, PRESETS, Setting
from ...widgets.stage.state import Change
from .base import FinitePlan, OutsidePlan, SliderRange

_SLOW_TABS = ("tests", "estimators")
_MIXED_TABS = ("size", "survival")


class LabPlan(FinitePlan[lab.LabState]):
    """Each violation alone, and any two together; and the field problems.

    The slow tabs and the pairs have only the values that the lab asks about.
    """

    view: lab.Lab
    shares_frames = True

    def sharing_key(self) -> object:
        return list(self.view.estimator.options)

    def is_on_main_path(self, change: Change) -> bool:
        return all(path.startswith("guesses/") for path in change)

    def stops(self, state: lab.LabState, path: str, scale: SliderRange) -> Iterable[float]:
        name = path.removeprefix("values/")
        if state.violation == "all" and name in CHIPS:
            rest = Setting.at_rest(state.estimator, name)
            return [x.values[name] for x in (rest, *rest.to_ask_about()[:1])]
        if name != state.violation:
            return ()
        return {*_notable(state.estimator, name), *scale.round_values()[::2]}

    def simplified(self, state: lab.LabState, before: lab.LabState) -> lab.LabState | None:
        setting = state.setting
        asked = state.asked
        if setting.violation != "all":
            value = setting.values[setting.violation]
            setting = Setting.at_rest(setting.estimator, setting.violation)
            setting = setting.but({setting.violation: value})
            is_notable = value in _notable(setting.estimator, setting.violation)
            if state.tab in _SLOW_TABS and not is_notable:
                return None
        elif len(setting.broken) <= 2 and not (asked and not before.answers):
            if state.tab not in _MIXED_TABS and before.violation == "all":
                return None
            state = replace(state, tab=state.tab if state.tab in _MIXED_TABS else "size")
            if any(setting.values[x] not in _notable(setting.estimator, x) for x in setting.broken):
                return None
        elif setting.values != before.values and state.preset == NONE and not asked:
            raise OutsidePlan("On this page, you can break at most two assumptions together.")
        settled = setting.estimator, setting.violation, NONE
        plain = lab.LabState(
            setting.estimator, setting.violation, setting.values, settled, tab=state.tab
        )
        if asked and not state.answers:
            rest = Setting.at_rest(asked.estimator, asked.violation)
            return replace(
                plain, values=rest.values, tab="size", asked=asked, guesses=state.guesses
            )
        if asked and not before.answers:
            return replace(plain, asked=asked, answers=state.answers)
        return plain


@cache
def _notable(estimator: str, name: str) -> frozenset[float]:
    """Give a slider's ends, its value at rest, and those in the questions and the field problems."""
    rest = Setting.at_rest(estimator, name)
    values = {x.values[name] for x in (rest, *rest.to_ask_about())}
    values |= {x[name] for _, violation, x in PRESETS.values() if violation == name}
    if name in VIOLATIONS:
        values |= {VIOLATIONS[name].low, VIOLATIONS[name].high}
    return frozenset(values | {1} if name == "survival" else values)
