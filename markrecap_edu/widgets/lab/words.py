"""What a setting means for a fish."""

from collections.abc import Iterable

import numpy as np

from ...simulation.census import catchability_range
from ...simulation.summaries import NO_BIAS
from ...simulation.violations import ADJUSTABLE, allows_deaths
from ...working import listing, percent
from .setting import Setting

NAMES = {"N": "N̂", "phi": "Survival"}
CUT_OFF = f"{100 * NO_BIAS:g}%"
_AT_REST = {
    "mark_loss": "every tag stays on",
    "trap_response": "being caught does not change a fish's chance of capture",
    "heterogeneity": "all fish are equally easy to catch",
    "marking_mortality": "marking does not harm any fish",
    "transients": "every fish in the net lives in this pond",
    "temporary_emigration": "every fish is always within reach of the net",
    "survival": "no fish dies",
}


def meaning(setting: Setting) -> str:
    """Write the sentences that go under the slider."""
    name = setting.violation
    if name == "all":
        said = "Violations can hide one another."
    elif name == "survival" and allows_deaths(setting.method):
        said = f"{_capital(_clause(setting, name))}. This estimator allows for that."
    elif not setting.broken:
        said = f"{_capital(_AT_REST[name])}. Move the slider to change that."
    else:
        said = f"{_capital(_clause(setting, name))}."
    return said + _set_up(setting)


def supposition(setting: Setting) -> str:
    """Write what a question asks the learner to suppose."""
    if setting.violation == "all":
        return f"Suppose that all these happen at once: {named(setting)}.{_set_up(setting)}"
    return f"Suppose that {_clause(setting, setting.violation)}.{_set_up(setting)}"


def named(setting: Setting) -> str:
    """Name the sliders that a question is about, with their values."""
    return _with_values(setting, setting.broken or setting.active_sliders)


def _set_up(setting: Setting) -> str:
    """Keep in sight what has been changed on the set-up tab."""
    return (
        f" Your set-up has {_with_values(setting, setting.moved_design_sliders)}."
        if setting.moved_design_sliders
        else ""
    )


def _with_values(setting: Setting, names: Iterable[str]) -> str:
    return listing(f"{ADJUSTABLE[name].label.lower()} {setting.values[name]:g}" for name in names)


def _capital(clause: str) -> str:
    return clause[0].upper() + clause[1:]


def _exactly(share: float) -> str:
    """Write a slider's value as a percentage, with every digit that was typed."""
    return f"{100 * share:g}%"


def _clause(setting: Setting, name: str) -> str:
    scenario, value = setting.scenario, setting.values[name]
    if value == (1 if name == "survival" else ADJUSTABLE[name].rest):
        return _AT_REST[name]
    match name:
        case "mark_loss":
            return f"{_exactly(value)} of marked fish lose their tag between one catch and the next"
        case "trap_response":
            usual = scenario.mean_capture
            later = float(scenario.chance_of_capture(0, np.array(usual), True))
            habit = "trap-happy" if value > 1 else "trap-shy"
            return (
                f"fish are {habit}: once a fish has been caught, its chance of capture goes from "
                f"{_exactly(usual)} to {percent(later)}"
            )
        case "heterogeneity":
            wary, bold = map(percent, catchability_range(scenario))
            return (
                f"fish differ all their lives: the chance of capture is {wary} for a wary fish, "
                f"and {bold} for a bold one"
            )
        case "marking_mortality":
            return f"{_exactly(value)} of fish die, unseen, just after they are given a tag"
        case "transients":
            return (
                f"each catch takes about {value:g} passers-by, which are tagged and never come back"
            )
        case "temporary_emigration":
            return f"at each catch, a random {_exactly(value)} of the fish are away from the pond"
    born = "none are born" if scenario.recruits == 0 else "others are born"
    return f"the population is open: {_exactly(1 - value)} of fish die between catches, and {born}"
