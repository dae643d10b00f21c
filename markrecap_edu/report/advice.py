"""Which method? What each needs is from Table 8 of Donnelly & Guyer (1994); the order is today's."""

from typing import Literal, TypeAlias

from ..estimators.catalog import METHODS
from ..estimators.method import Method, Population, Quantity, Records, Variation

Concern: TypeAlias = Variation | Literal[""]
"""The way in which capture probability is feared to vary, if there is one."""

_ENOUGH_FOR: dict[Records, set[Records]] = {
    "removals": {"removals"},
    "batch": {"removals", "batch"},
    "date": {"removals", "batch", "date"},
    "individual": {"removals", "batch", "date", "individual"},
    "sessions": {"date", "individual", "sessions"},
    "states": {"date", "individual", "states"},
    "dead": {"dead"},
    "live and dead": {"date", "individual", "dead", "live and dead"},
    "sightings": {"batch", "sightings"},
    "ratios": {"ratios"},
}
_CHANGE: dict[Population, str] = {
    "closed": "It assumes that no animal is born, dies, arrives or leaves.",
    "losses": "It assumes that animals may die or leave, but that none arrives.",
    "gains": "It assumes that animals may arrive, but that none dies or leaves.",
    "open": "It allows for births, deaths, arrivals and departures.",
}
_MEASURE_IT = "If you know the cause, such as sex or size, put it in the formula for capture."
_DESPITE_DIFFERENCES: dict[Quantity, str] = {
    "size": "When some animals are easier to catch than others, all these methods give too low a "
    "size, so treat the estimate as a minimum. The robust design, which has several catches in each "
    "session, is less biased.",
    "survival": "When some animals are easier to catch than others, the estimate of survival is only "
    f"a little too low. {_MEASURE_IT}",
    "growth": "Growth is one size divided by another. Both are too low, so much of the bias cancels, "
    "and you can trust the growth more than either size.",
    "movement": "When some animals are easier to catch than others, this can look like a difference "
    f"between places. {_MEASURE_IT}",
}


def assumes(method: Method) -> str:
    """Say what a method assumes about coming and going, and about being caught."""
    if not method.estimates or "individuals" in method.tolerates:
        return _CHANGE[method.population]
    when = " on any one occasion" if "time" in method.tolerates else ""
    marked_only = method.estimates <= {"survival", "movement"}
    if method.records == "removals" or marked_only or "behaviour" in method.tolerates:
        who = "marked animals" if marked_only else "animals not yet caught"
    else:
        who = "animals, marked or not,"
    return f"{_CHANGE[method.population]} All {who} must be equally easy to catch{when}."


def recommend(
    records: Records, samples: int, population: Population, varies: Concern, wanted: Quantity
) -> list[Method]:
    """List the methods that suit a study, today's choice first. See `Method` for the words.

    If `caution` has something to say, they are only the best that there are.
    """
    excused = caution(records, samples, population, varies, wanted)

    def distance(method: Method) -> tuple[int, ...]:
        special = records not in ("batch", "date", "individual")
        return (
            method.historical,
            special and method.records != records,
            wanted == "size" and method.population != population,
            method.records == "removals",
            method.rank,
        )

    found = _suited(records, samples, population, "" if excused else varies, wanted)
    return sorted((x for x in found if not (excused and x.historical)), key=distance)


def caution(
    records: Records, samples: int, population: Population, varies: Concern, wanted: Quantity
) -> str:
    """Say what unequal catchability does to an open study, where no method allows for it."""
    if varies != "individuals" or _suited(records, samples, population, varies, wanted):
        return ""
    others = _suited(records, samples, population, "", wanted)
    return _DESPITE_DIFFERENCES[wanted] if any(x.population == "open" for x in others) else ""


def _suited(
    records: Records, samples: int, population: Population, varies: Concern, wanted: Quantity
) -> list[Method]:
    def suits(method: Method) -> bool:
        least, most = method.samples
        return (
            method.records in _ENOUGH_FOR[records]
            and least <= samples <= (most or samples)
            and (method.population in ("open", population) or population in method.also_suits)
            and (not varies or varies in method.tolerates)
            and wanted in method.estimates
        )

    return list(filter(suits, METHODS))
