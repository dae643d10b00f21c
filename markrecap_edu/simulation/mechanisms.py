"""How each violation acts on each kind of estimator, in words and as a direction.

A direction is that of the change in bias in a very large population, where an estimator has no
small-sample bias. The tests check each one there.
"""

from typing import NamedTuple

from ..data import CaptureCounts
from ..estimators.method import Evidence, Method
from ..estimators.stacks import stack_needed
from .scenario import Scenario


class Effect(NamedTuple):
    """What one violation does to one estimate.

    Its `sign` is 1 if it raises the estimate relative to the truth, −1 if it lowers it, 0 if it
    does neither, and None if that depends on the study.
    """

    sign: int | None
    why: str


def evidence_of(method: Method) -> Evidence:
    """Say what a method's estimates mainly rest on."""
    if method.evidence is not None:
        return method.evidence
    if method.records == "removals" or "behaviour" in method.tolerates:
        return "removal"
    if stack_needed(method.function, method.options) is CaptureCounts:
        return "frequencies"
    return "tags given"


_SIZE = {
    "mark_loss": Effect(
        1, "A fish that has lost its tag is counted again as a new fish, which raises N̂."
    ),
    "trap_happy": Effect(
        -1,
        "Marked fish are caught too often. So few fish seem to have been missed, which lowers N̂.",
    ),
    "trap_shy": Effect(
        1,
        "Marked fish are caught too seldom. So many fish seem to have been missed, which raises N̂.",
    ),
    "heterogeneity": Effect(
        -1,
        "The marked fish are mostly the bold ones, which are easy to catch again. So few fish "
        "seem to have been missed, which lowers N̂.",
    ),
    "marking_mortality": Effect(
        1,
        "Fish that are killed by marking are never seen again. The method takes them for "
        "living fish that were missed, so it overestimates N.",
    ),
    "transients": Effect(
        1,
        "Passers-by add unmarked fish to each catch, and are never caught again. So many fish "
        "seem to have been missed, which raises N̂.",
    ),
    "temporary_emigration": Effect(
        0,
        "Marked and unmarked fish are equally likely to be away. That has the same effect as "
        "a lower chance of capture, which breaks no assumption.",
    ),
    "survival": Effect(
        1, "Newborn fish keep arriving without tags, and dead fish are still counted. Both raise N̂."
    ),
}
_FIRST_CAPTURES = Effect(
    0,
    "This method uses only the first capture of each fish, and a fish cannot learn about "
    "the net before that.",
)
_LOSS_IS_DEATH = Effect(
    0,
    "The method estimates how many marks are left. It treats a lost tag as a death, so N̂ "
    "is not affected.",
)
_SIZE_BY_EVIDENCE: dict[Evidence, dict[str, Effect]] = {
    "returns": {"mark_loss": _LOSS_IS_DEATH},
    "ages": {
        "mark_loss": _LOSS_IS_DEATH,
        "marking_mortality": Effect(
            1,
            "The method assumes that every released fish starts out alive, so it works with too "
            "many marks. That makes N̂ too large for the fish that are left.",
        ),
    },
    "known alive": {
        "mark_loss": Effect(
            0,
            "The method finds the chance of capture from fish that are recognised both before and "
            "after a catch. Lost tags make those fewer, but do not change their chance of "
            "capture.",
        ),
        "marking_mortality": Effect(
            0,
            "The method finds the chance of capture from fish that are seen both before and after "
            "a catch. Fish that were killed are not among them.",
        ),
        "transients": Effect(
            1,
            "The method divides the catch by the chance of capture. Passers-by make the catch "
            "larger, which raises N̂.",
        ),
    },
    "count": {
        "mark_loss": Effect(
            -1,
            "This is a count of the fish known to be alive. When a tag is lost, we cannot know "
            "that the fish was alive at the catches that missed it.",
        ),
        "trap_happy": Effect(
            1,
            "This is a count of the fish known to be alive. Marked fish are caught more often, so "
            "more are known.",
        ),
        "trap_shy": Effect(
            -1,
            "This is a count of the fish known to be alive. Marked fish are caught less often, so "
            "fewer are known.",
        ),
        "heterogeneity": Effect(
            -1,
            "This is a count of the fish known to be alive. Many of the wary fish are never "
            "caught.",
        ),
        "marking_mortality": Effect(
            -1,
            "This is a count of the fish known to be alive. Marking kills some of those, and none "
            "of the unknown fish.",
        ),
        "transients": Effect(
            1, "This is a count of the fish known to be alive, and it includes the passers-by."
        ),
        "temporary_emigration": Effect(
            -1,
            "This is a count of the fish known to be alive. The catches are smaller, so fewer are "
            "known.",
        ),
    },
    "removal": {
        "trap_happy": _FIRST_CAPTURES,
        "trap_shy": _FIRST_CAPTURES,
        "heterogeneity": Effect(
            -1,
            "The method judges N from how fast the catch of new fish falls. The bold fish are "
            "caught first, so it falls too fast, which lowers N̂.",
        ),
        "marking_mortality": Effect(
            1,
            "The method estimates how many fish there were at the start, including those that "
            "marking has killed since.",
        ),
        "transients": Effect(
            1,
            "The method judges N from how fast the catch of new fish falls. Passers-by keep that "
            "catch high, which raises N̂.",
        ),
    },
}
_SIZE_BY_METHOD = {
    ("Model Mh", "heterogeneity"): Effect(
        None,
        "This model allows for fish that differ in their chance of capture, although only roughly.",
    ),
    ("Model Mh", "trap_happy"): Effect(
        None,
        "Marked fish are caught again so often that few are caught just once. So the model "
        "adds only a few fish to those that were seen.",
    ),
    ("Triple Catch", "trap_happy"): Effect(
        None,
        "Marked fish are caught too often, which lowers N̂ for the second catch. But it also "
        "raises the estimated gains, and so N̂ for the third catch.",
    ),
}

_ALL_ALIKE = Effect(
    0, "Survival is estimated from marked fish only, and they all have the same chance of capture."
)
_SURVIVAL = {
    "mark_loss": Effect(
        -1, "A fish that loses its tag is never recognised again, so it looks like a natural death."
    ),
    "trap_happy": _ALL_ALIKE,
    "trap_shy": _ALL_ALIKE,
    "heterogeneity": Effect(
        -1,
        "A wary marked fish is seldom caught again, so the method takes some living fish to "
        "be dead.",
    ),
    "marking_mortality": Effect(
        -1,
        "A fish that is killed by marking is never seen again, so it looks like a natural death.",
    ),
    "transients": Effect(
        -1, "A passer-by is marked and never seen again, so it looks like a natural death."
    ),
    "temporary_emigration": Effect(
        0,
        "A fish that is away is simply missed, and the method allows for marked fish that are "
        "missed.",
    ),
}
_AGES_ONLY = "The method uses only the ages of the marks that are seen."
_SURVIVAL_BY_AGES = {
    "mark_loss": Effect(
        -1,
        f"{_AGES_ONLY} Old marks have had more time to fall off, so the marks seen are too young.",
    ),
    "trap_happy": Effect(
        0,
        f"{_AGES_ONLY} Old and young marks are equally easy to catch, so their ages do not change.",
    ),
    "trap_shy": Effect(
        0,
        f"{_AGES_ONLY} Old and young marks are equally hard to catch, so their ages do not change.",
    ),
    "heterogeneity": Effect(
        0,
        f"{_AGES_ONLY} The marks of every catch go on the same mixture of bold and wary fish, "
        "so their ages do not change.",
    ),
    "marking_mortality": Effect(
        -1,
        f"{_AGES_ONLY} Marking kills only newly tagged fish, and the first catches have the "
        "most of those. So old marks are a little rarer than expected.",
    ),
    "transients": Effect(
        0,
        f"{_AGES_ONLY} Passers-by carry away the same share of the marks of every catch, so "
        "the ages of the rest do not change.",
    ),
    "temporary_emigration": Effect(
        0,
        f"{_AGES_ONLY} Old and young marks are equally likely to be away, so their ages do not "
        "change.",
    ),
}
_RATIO_OF_SIZES = Effect(
    None,
    "This method divides each N̂ by the one before. So survival is wrong if the error in "
    "N̂ changes during the study.",
)


def _kind(field: str, scenario: Scenario) -> str:
    if field == "trap_response":
        return "trap_happy" if scenario.trap_response > 1 else "trap_shy"
    return field


def size_effect(method: Method, field: str, scenario: Scenario) -> Effect:
    """Give the effect on N̂ of one broken field of a scenario."""
    kind = _kind(field, scenario)
    usual = (_SIZE | _SIZE_BY_EVIDENCE.get(evidence_of(method), {}))[kind]
    return _SIZE_BY_METHOD.get((method.name, kind), usual)


def survival_effect(method: Method, field: str, scenario: Scenario) -> Effect:
    """Give the effect on estimated survival of one broken field of a scenario."""
    evidence = evidence_of(method)
    if evidence == "no arrivals":
        return _RATIO_OF_SIZES
    return (_SURVIVAL_BY_AGES if evidence == "ages" else _SURVIVAL)[_kind(field, scenario)]
