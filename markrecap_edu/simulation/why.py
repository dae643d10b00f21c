"""Trace a bias from its cause, through the counts that an average study would have.

Each link is worded from its own numbers, so it holds for any method and any mixture of violations.
All counts are for one catch, averaged over the catches that can have recaptures.
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..data import Array
from ..estimators.catalog import BY_NAME
from ..estimators.method import Evidence, Method
from ..estimators.open.fisher_ford import fisher_ford
from ..estimators.open.jolly_seber import jolly_seber, jolly_seber_sheet
from ..estimators.open.mark_ages import days_survived, follow_marks, nearest_survival
from ..working import listing, percent
from .census import Census, census, count
from .counts import expected_counts, expected_histories
from .mechanisms import Effect, evidence_of, size_effect, survival_effect
from .scenario import Scenario
from .summaries import NO_BIAS, BiasSummary, summarise
from .violations import ADJUSTABLE, broken_fields, mended


class CausalStep(NamedTuple):
    """One step from cause to bias: a quantity, with nothing broken and now."""

    quantity: str
    words: str
    before: str
    now: str


# What is said of each quantity when it falls, stays and rises.
_WORDS = {
    "shed": ("", "No fish has lost its tag", "Fish that have lost a tag look like new fish"),
    "killed": ("", "Marking kills no fish", "Each catch kills some newly marked fish"),
    "died": ("", "No marked fish dies", "Marked fish die between catches"),
    "p": (
        "Marked fish are harder to catch",
        "A marked fish's chance of capture",
        "Marked fish are easier to catch",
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
        "A smaller share of the catch is marked",
        "Share of the catch that is marked",
        "A larger share of the catch is marked",
    ),
    "M": (
        "Fewer marked fish seem to be alive",
        "Marked fish that seem to be alive",
        "More marked fish seem to be alive",
    ),
    "given": (
        "Fewer tags are assumed to be in the pond",
        "Tags assumed to be in the pond",
        "More tags are assumed to be in the pond",
    ),
    "return": (
        "Fewer released fish are seen again",
        "Released fish that are seen again",
        "More released fish are seen again",
    ),
    "z": (
        "Fewer missed fish are caught later",
        "Missed fish that are caught later",
        "More missed fish are caught later",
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
        "Those that seem to be left by the next catch",
        "More seem to be left by the next catch",
    ),
    "per_fish": (
        "The catch has fewer marks per fish",
        "Marks per fish in the catch",
        "The catch has more marks per fish",
    ),
    "at_risk": (
        "Fewer marks seem to be at risk",
        "Marks that seem to be at risk",
        "More marks seem to be at risk",
    ),
    "age": (
        "The marks seen have a lower mean age",
        "Mean age of the marks seen",
        "The marks seen have a higher mean age",
    ),
    "due_age": (
        "The true survival predicts a lower mean age",
        "Mean age that the true survival predicts",
        "The true survival predicts a higher mean age",
    ),
}
_SHARES = ("p", "share", "return", "once")
_RATIOS = ("per_fish", "age", "due_age")
_CAUSES = {
    "mark_loss": "shed",
    "trap_response": "m",
    "heterogeneity": "p",
    "marking_mortality": "killed",
    "transients": "u",
    "temporary_emigration": "n",
    "survival": "died",
}
_RELIED_ON: dict[Evidence, tuple[str, str]] = {
    "tags given": ("share", "given"),
    "returns": ("share", "return"),
    "ages": ("share", "return"),
    "known alive": ("n", "p"),
    "no arrivals": ("seen", "return"),
    "count": ("n", "z"),
    "removal": ("first", "last"),
    "frequencies": ("seen", "once"),
}


def _relied_on(method: Method) -> tuple[str, str]:
    """Name the two quantities from which, in the main, a method gets N."""
    if method.function is jolly_seber:
        return "share", "M"
    if method.function is fisher_ford:
        return "per_fish", "at_risk"
    return _RELIED_ON[evidence_of(method)]


def _survival_relies_on(method: Method) -> tuple[str, ...]:
    if method.function is jolly_seber:
        return "released", "next"
    return ("age", "due_age") if method.function is fisher_ford else ("return",)


def _catches_used(method: Method, scenario: Scenario) -> range:
    ends_early = method.function is jolly_seber  # It has no M for the last occasion.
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
    if method.function is fisher_ford:
        found |= _mark_figures(scenario, used)
    if "once" in _relied_on(method):
        histories = expected_histories(scenario)
        found["once"] = histories.counts[histories.matrix.sum(axis=1) == 1].sum() / new.sum()
    return {name: float(value) for name, value in found.items()}


def _mark_figures(scenario: Scenario, used: Array) -> dict[str, float]:
    """Give Fisher-Ford's quantities, in which a fish has one mark for each capture."""
    table = expected_histories(scenario).mark_table()
    at_risk = follow_marks(table, nearest_survival(table))["M"]
    return {
        "per_fish": table.marks_seen[used].sum() / table.caught[used].sum(),
        "at_risk": at_risk[used].mean(),
        "age": days_survived(table).sum() / table.marks_seen.sum(),
        "due_age": follow_marks(table, scenario.survival)["expected"][0] / table.marks_seen.sum(),
    }


def _written(quantity: str, value: float) -> str:
    if quantity in _RATIOS:
        return f"{value + 1e-9:.2f}"
    return percent(value + 1e-9) if quantity in _SHARES else f"{value + 1e-9:.0f}"


def chain(
    estimator: str, scenario: Scenario, violation: str, parameter: str = "N"
) -> list[CausalStep]:
    """Give the links that lead to the bias of N or of survival.

    The first is the direct effect of whatever is broken, or of `violation` if nothing is.
    """
    method = BY_NAME[estimator]
    broken = broken_fields(method, scenario) or [violation]
    later = _relied_on(method) if parameter == "N" else _survival_relies_on(method)
    cause = _CAUSES.get(broken[0], "m") if len(broken) == 1 else "m"
    before, now = figures(estimator, mended(method, scenario)), figures(estimator, scenario)
    links = []
    for quantity in dict.fromkeys([cause, *later]):
        old, new = _written(quantity, before[quantity]), _written(quantity, now[quantity])
        way = 1 if old == new else 2 if now[quantity] > before[quantity] else 0
        allowed = quantity == "died" and way == 1 and new != "0"
        links.append(CausalStep(quantity, _WORDS[quantity][2 if allowed else way], old, new))
    return links


def reason(estimator: str, scenario: Scenario, parameter: str = "N") -> str:
    """Say in a few sentences why the estimate is wrong, or why it is not."""
    method = BY_NAME[estimator]
    broken = broken_fields(method, scenario)
    found = summarise(estimator, scenario)[parameter]
    unbroken = summarise(estimator, mended(method, scenario))[parameter]
    if found.direction is None:
        return "The counts are so far from what this estimator expects that it has no answer."
    if not broken:
        if found.direction == "unchanged":
            return "Nothing is broken, so the studies differ only by chance."
        return "Nothing is broken. In a study like this, the estimator has a bias of its own."
    if parameter == "N" and _relied_on(method)[1] in ("M", "given"):
        sentences = list(_counted_reasons(method, scenario, found))
    else:
        sentences = list(_mechanisms(method, scenario, parameter, found, unbroken))
    if parameter == "N" and found.truth < (1 - NO_BIAS) * unbroken.truth:
        sentences.append(_fallen_truth(found, unbroken))
    if unbroken.direction != "unchanged":
        sentences.append(f"Even with nothing broken, it is {unbroken.in_words}.")
    return " ".join(sentences)


def _counted_reasons(method: Method, scenario: Scenario, found: BiasSummary) -> Iterator[str]:
    """Explain an N that is a number of marked fish over their share of the catch, by those two."""
    now, marks = figures(method.name, scenario), _relied_on(method)[1]
    truly = now["marked"] / now["alive"]
    in_net, in_pond = _written("share", now["share"]), _written("share", truly)
    fair = in_net == in_pond or abs(_share_error(method, scenario)) < NO_BIAS
    alone = _each_alone(method, scenario)
    errors = (_share_error(method, study) for study in alone.values())
    if fair and any(_is_cancelled(x, _share_error(method, scenario)) for x in errors):
        yield (
            f"The faults cancel, so the catch only looks fair: {in_net} are marked, and so are "
            f"{in_pond} of the pond's fish."
        )
    elif in_net == in_pond:
        yield f"The catch is a fair sample: {in_net} are marked, as in the pond."
    else:
        how = "nearly a fair sample" if fair else "not a fair sample"
        yield f"The catch is {how}: {in_net} are marked, but {in_pond} of the pond's fish are."
    harmless = found.direction == "unchanged"
    thought, real = _written(marks, now[marks]), _written("marked", now["marked"])
    if harmless and (cancelling := _cancelling(method, alone, found)):
        yield cancelling
    elif thought != real:
        yield f"The method works with {thought} marked fish, but there are really {real}."
        if harmless and not fair:
            yield "The errors are small, or they cancel."
    elif harmless:
        yield f"The method also has the right number of marked fish, {real}, so N̂ is unharmed."


def _each_alone(method: Method, scenario: Scenario) -> dict[str, Scenario]:
    """Give, for each of several violations, the study in which it is the only one."""
    broken = broken_fields(method, scenario)
    if len(broken) < 2:
        return {}
    unbroken = mended(method, scenario)
    return {name: unbroken.but(**{name: getattr(scenario, name)}) for name in broken}


def _share_error(method: Method, scenario: Scenario) -> float:
    """Give the relative error of the catch's marked share, as an estimate of the population's."""
    found = figures(method.name, scenario)
    return found["share"] * found["alive"] / found["marked"] - 1


def _is_cancelled(alone: float, together: float) -> bool:
    """Tell whether one violation's relative error matters, and the others have moved it as much."""
    return abs(alone) >= NO_BIAS and abs(alone - together) >= NO_BIAS


def _cancelling(method: Method, alone: Mapping[str, Scenario], found: BiasSummary) -> str:
    """Say which violations would each bias an N that is about right; or nothing, if none would."""
    singly = {name: summarise(method.name, study)["N"] for name, study in alone.items()}
    biases = [
        f"{x.in_words} with only {_named(name)}"
        for name, x in singly.items()
        if _is_cancelled(x.bias, found.bias)
    ]
    return f"N̂ is about right by luck. It would be {listing(biases)}." if biases else ""


def _named(field: str) -> str:
    return "births and deaths" if field == "survival" else ADJUSTABLE[field].label.lower()


def _mechanisms(
    method: Method, scenario: Scenario, parameter: str, found: BiasSummary, unbroken: BiasSummary
) -> Iterator[str]:
    """Explain an estimate by what each violation does to this kind of estimator."""
    effect_of = size_effect if parameter == "N" else survival_effect
    effects = {name: effect_of(method, name, scenario) for name in broken_fields(method, scenario)}
    if len(effects) == 1:
        yield from (effect.why for effect in effects.values())
    else:
        yield from _in_summary(effects)
    signs = {effect.sign for effect in effects.values()}
    if signs == {0} and found.direction != "unchanged" and found.in_words != unbroken.in_words:
        yield "The bias that you see is the estimator's own, which depends on the counts."
    elif signs != {0} and found.direction == unbroken.direction == "unchanged":
        yield "Here the effect is small." if len(effects) == 1 else "The total effect is small."


def _in_summary(effects: Mapping[str, Effect]) -> Iterator[str]:
    """Sort several violations by the way in which each, alone, moves an estimate."""
    yield "Several assumptions are broken, so try each one alone to see how it acts."
    for sign, way in ((1, "raised"), (-1, "lowered")):
        names = [_named(x) for x, effect in effects.items() if effect.sign == sign]
        if names:
            yield f"This estimate is {way} by {listing(names)}."


def _fallen_truth(found: BiasSummary, unbroken: BiasSummary) -> str:
    """Say that deaths have moved the truth, since then the estimates can fall and be too high."""
    fall = f"Deaths lower the true N from {unbroken.truth:,.0f} to {found.truth:,.0f}."
    if found.direction == "too high" and found.average < (1 - NO_BIAS) * unbroken.average:
        return f"{fall} The estimates fall too, but not as far."
    return fall
