"""What a setting means for a fish."""

import numpy as np

from ...simulation.census import catchability_range
from ...simulation.violations import ADJUSTABLE, allows_deaths
from ...working import listing, percent
from .setting import Setting

NAMES = {"N": "N̂", "phi": "Survival"}
_AT_REST = {
    "mark_loss": "every tag stays on",
    "trap_response": "being caught teaches a fish nothing",
    "heterogeneity": "all fish are equally easy to catch",
    "marking_mortality": "marking does a fish no harm",
    "transients": "every fish in the net lives here",
    "temporary_emigration": "every fish is always within reach",
    "survival": "no fish dies",
}


def meaning(setting: Setting) -> str:
    """Write the sentence that goes under the slider."""
    name = setting.violation
    if name == "all":
        return "Violations can hide one another."
    if name == "survival" and allows_deaths(setting.method):
        return f"{_capital(_clause(setting, name))}. This estimator allows for that."
    if not setting.broken:
        return f"{_capital(_AT_REST[name])}. Move the slider to change that."
    return f"{_capital(_clause(setting, name))}."


def supposition(setting: Setting) -> str:
    """Write what a question asks the learner to suppose."""
    if setting.violation == "all":
        return f"Suppose that all these happen at once: {named(setting)}."
    return f"Suppose that {_clause(setting, setting.violation)}."


def named(setting: Setting) -> str:
    """Name the sliders that a question is about, with their values."""
    names = setting.broken or setting.in_hand
    return listing(f"{ADJUSTABLE[name].label.lower()} {setting.values[name]:g}" for name in names)


def _capital(clause: str) -> str:
    return clause[0].upper() + clause[1:]


def _clause(setting: Setting, name: str) -> str:
    scenario, value = setting.scenario, setting.values[name]
    if value == (1 if name == "survival" else ADJUSTABLE[name].rest):
        return _AT_REST[name]
    match name:
        case "mark_loss":
            return f"{percent(value)} of marked fish lose their tag between one catch and the next"
        case "trap_response":
            usual = scenario.mean_capture
            later = float(scenario.chance_of_capture(0, np.array(usual), True))
            habit = "trap-happy" if value > 1 else "trap-shy"
            return (
                f"fish are {habit}: once caught, a fish's chance of capture goes from "
                f"{percent(usual)} to {percent(later)}"
            )
        case "heterogeneity":
            wary, bold = map(percent, catchability_range(scenario))
            return f"fish differ for life: a wary one's chance of capture is {wary}, a bold one's {bold}"
        case "marking_mortality":
            return f"{percent(value)} of fish die, unseen, just after they are given a tag"
        case "transients":
            return (
                f"each catch takes about {value:g} passers-by, which are tagged and never come back"
            )
        case "temporary_emigration":
            return f"at each catch a random {percent(value)} of the fish are away, out of reach"
    born = "none are born" if scenario.recruits == 0 else "others are born"
    return f"the population is open: {percent(1 - value)} die between catches, and {born}"
