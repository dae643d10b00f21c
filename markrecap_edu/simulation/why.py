"""Trace a bias from its cause, through the counts that an average study would have.

Each link is worded from its own numbers, so it holds for any method and any mixture of violations.
All counts are for one catch, averaged over the catches that can have recaptures.
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..data import CaptureCounts
from ..estimators.catalog import BY_NAME, Method
from ..estimators.open.jolly_seber import jolly_seber_sheet
from ..estimators.stacks import stack_needed
from ..working import percent
from .census import Census, census, count
from .counts import expected_counts
from .scenario import Scenario
from .summaries import NO_BIAS, Summary, summarise
from .violations import allows_deaths, broken_fields, mended


class Link(NamedTuple):
    """One step from cause to bias: a quantity, with nothing broken and now."""

    quantity: str
    words: str
    before: str
    now: str


# What is said of each quantity when it falls, stays and rises.
_WORDS = {
    "shed": ("", "No fish has lost its tag", "Fish that lost a tag look new"),
    "killed": ("", "Marking kills no fish", "Each catch kills some newly marked fish"),
    "died": ("", "No marked fish dies", "Marked fish die between catches"),
    "p": (
        "Marked fish are harder to catch",
        "A marked fish's chance of capture",
        "Marked fish are the easy ones to catch",
    ),
    "n": ("Fewer fish are in the net", "Fish in the net", "More fish are in the net"),
    "m": (
        "Fewer marked fish are in the net",
        "Marked fish in the net",
        "More marked fish are in the net",
    ),
    "u": (
        "Fewer unmarked fish are in the net",
        "Unmarked fish in the net",
        "More unmarked fish are in the net",
    ),
    "share": (
        "A smaller share of the net is marked",
        "Share of the net that is marked",
        "A larger share of the net is marked",
    ),
    "M": (
        "Fewer marked fish seem to be alive",
        "Marked fish that seem to be alive",
        "More marked fish seem to be alive",
    ),
    "given": (
        "Fewer tags are taken to be in the pond",
        "Tags taken to be in the pond",
        "More tags are taken to be in the pond",
    ),
    "return": (
        "Fewer released fish are seen again",
        "Released fish that are seen again",
        "More released fish are seen again",
    ),
    "z": (
        "Fewer missed fish turn up later",
        "Missed fish that turn up later",
        "More missed fish turn up later",
    ),
    "seen": (
        "Fewer different fish seem to be caught",
        "Different fish caught in all",
        "More different fish seem to be caught",
    ),
    "once": (
        "Fewer of them are caught just once",
        "Those caught just once",
        "More of them are caught just once",
    ),
    "first": ("The first catch is smaller", "Fish in the first catch", "The first catch is larger"),
    "last": (
        "Fewer new fish are in the last catch",
        "New fish in the last catch",
        "More new fish are in the last catch",
    ),
    "released": (
        "Fewer marked fish seem alive after a catch",
        "Marked fish that seem alive after a catch",
        "More marked fish seem alive after a catch",
    ),
    "next": (
        "Fewer seem to be left by the next catch",
        "Those that seem to be left by the next",
        "More seem to be left by the next catch",
    ),
}
_SHARES = ("p", "share", "return", "once")
_CAUSES = {
    "mark_loss": "shed",
    "trap_response": "m",
    "heterogeneity": "p",
    "marking_mortality": "killed",
    "transients": "u",
    "temporary_emigration": "n",
    "survival": "died",
}


def _relied_on(method: Method) -> tuple[str, str]:
    """Name the two quantities from which, in the main, a method gets N."""
    if method.name == "Jolly-Seber":
        return "share", "M"
    if method.name == "Minimum number alive":
        return "n", "z"
    if method.records == "removals" or "behaviour" in method.copes:
        return "first", "last"
    if stack_needed(method.function, dict(method.options)) is CaptureCounts:
        return "seen", "once"
    return "share", "return" if allows_deaths(method) else "given"


def _catches_used(method: Method, scenario: Scenario) -> range:
    ends_early = method.name == "Jolly-Seber"  # It has no M for the last occasion.
    return range(2, scenario.occasions + (0 if ends_early else 1))


@lru_cache(maxsize=16)
def typical_catch(estimator: str, scenario: Scenario) -> Census:
    """Count the animals at the catch that the explanation is about."""
    return census(scenario, _catches_used(BY_NAME[estimator], scenario))


@lru_cache(maxsize=16)
def figures(estimator: str, scenario: Scenario) -> Mapping[str, float]:
    """Give each quantity that a chain may name, and the true numbers `marked` and `alive`."""
    method, animals = BY_NAME[estimator], typical_catch(estimator, scenario)
    table, _ = expected_counts(scenario)
    # Expected counts carry no chance, so the forms without the 1s are exact on them.
    sheet, new = jolly_seber_sheet(table, "jolly"), table.unmarked
    used = np.array(_catches_used(method, scenario)) - 1
    found = {name: sheet[name][used].mean() for name in ("n", "m", "z", "M")}
    marked = count(animals, marked=True)
    found |= {
        "u": new[used].mean(),
        "share": found["m"] / found["n"],
        "given": new.cumsum()[used - 1].mean(),
        "return": sheet["r"][:-1].sum() / sheet["R"][:-1].sum(),
        "released": (sheet["M"] + new)[used - 1].mean(),
        "next": found["M"],
        "first": new[0],
        "last": new[-1],
        "seen": new.sum(),
        "marked": marked,
        "alive": count(animals),
        "p": found["m"] / marked,
        "shed": count(animals, story="shed"),
        "killed": count(animals, "gone", story="killed"),
        "died": count(animals, "gone", marked=True, story="died"),
    }
    if "once" in _relied_on(method):
        histories, _ = expected_counts(scenario, CaptureCounts)
        found["once"] = histories.counts[histories.matrix.sum(axis=1) == 1].sum() / new.sum()
    return {name: float(value) for name, value in found.items()}


def _written(quantity: str, value: float) -> str:
    return percent(value + 1e-9) if quantity in _SHARES else f"{value + 1e-9:.0f}"


def chain(estimator: str, scenario: Scenario, violation: str, parameter: str = "N") -> list[Link]:
    """Give the links that lead to the bias of N or of survival.

    The first is the direct effect of whatever is broken, or of `violation` if nothing is.
    """
    method = BY_NAME[estimator]
    broken = broken_fields(method, scenario) or [violation]
    if parameter == "N":
        later: tuple[str, ...] = _relied_on(method)
    else:
        later = ("released", "next") if estimator == "Jolly-Seber" else ("return",)
    cause = _CAUSES.get(broken[0], "m") if len(broken) == 1 else "m"
    before, now = figures(estimator, mended(method, scenario)), figures(estimator, scenario)
    links = []
    for quantity in dict.fromkeys([cause, *later]):
        old, new = _written(quantity, before[quantity]), _written(quantity, now[quantity])
        way = 1 if old == new else 2 if now[quantity] > before[quantity] else 0
        allowed = quantity == "died" and way == 1 and new != "0"
        links.append(Link(quantity, _WORDS[quantity][2 if allowed else way], old, new))
    return links


def reason(estimator: str, scenario: Scenario, parameter: str = "N") -> str:
    """Say in a sentence or two why the estimate is wrong, or why it is not."""
    method = BY_NAME[estimator]
    found = summarise(estimator, scenario)[parameter]
    unbroken = summarise(estimator, mended(method, scenario))[parameter]
    if found.direction is None:
        return "The counts are so far from what this estimator expects that it has no answer."
    if not broken_fields(method, scenario):
        if found.direction == "unchanged":
            return "Nothing is broken, so the studies differ only by chance."
        return "Nothing is broken: in a study like this, the bias is the estimator's own."
    if parameter == "N":
        sentences = list(_size_reasons(method, scenario, found))
    else:
        sentences = [_survival_reason(method, scenario, found)]
    if parameter == "N" and found.truth < (1 - NO_BIAS) * unbroken.truth and len(sentences) < 3:
        sentences.append("The deaths lower the true N too.")
    if unbroken.direction != "unchanged":
        sentences.append(f"Even with nothing broken it is {unbroken.in_words}.")
    return " ".join(sentences)


def _size_reasons(method: Method, scenario: Scenario, found: Summary) -> Iterator[str]:
    now, (first, second) = figures(method.name, scenario), _relied_on(method)
    if first != "share":
        yield {
            "n": "It counts only the fish that are known to be alive.",
            "first": "It ignores recaptures, and reads N from how fast the new fish run out.",
            "seen": "It judges how many fish were never caught from how often the others were.",
        }[first]
        return
    truly = now["marked"] / now["alive"]
    in_net, in_pond = _written("share", now["share"]), _written("share", truly)
    fair = in_net == in_pond or abs(now["share"] / truly - 1) < NO_BIAS
    if in_net == in_pond:
        yield f"The net is a fair sample: {in_net} are marked, as in the pond."
    else:
        how = "is nearly fair" if fair else "misleads"
        yield f"The net {how}: {in_net} are marked, against {in_pond} of all that live here."
    harmless = found.direction == "unchanged"
    if second == "return":
        if harmless:
            yield "The method sees from the returns how many marks are left."
        elif fair or (now["share"] > truly) == (found.bias > 0):
            yield "But the method misjudges from the returns how many marks are left."
        return
    thought, real = _written(second, now[second]), _written("marked", now["marked"])
    if thought != real:
        yield f"The method counts on {thought} marked fish; there are {real}."
        if harmless and not fair:
            yield "The errors are small, or cancel."
    elif harmless:
        yield f"And the method rightly finds {real} marked fish, so N̂ is unharmed."


def _survival_reason(method: Method, scenario: Scenario, found: Summary) -> str:
    broken = broken_fields(method, scenario)
    unseen = {
        "mark_loss": "A fish that loses its tag",
        "marking_mortality": "A fish killed by marking",
        "transients": "A passer-by",
        "heterogeneity": "A wary fish",
    }
    culprits = [unseen[name] for name in broken if name in unseen]
    if found.direction == "too low" and culprits:
        who = culprits[0] if len(culprits) == 1 else "A fish that is lost to the study"
        return f"{who} is seldom or never recognised again, so it looks like a natural death."
    if found.direction != "unchanged":
        return "This estimator takes the change in recaptures for a change in survival."
    if culprits:
        return "Too few marked fish drop out of sight for it to matter much."
    return "It compares marked fish with other marked fish, and they are all affected alike."
