"""Where the animals of an average study are at a catch, and what has happened to them.

These are what a biologist never sees: who has shed a mark, who is away, who died of handling.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import betainc, betaincinv

from ..data import Array
from .scenario import Scenario

Place = Literal["net", "pond", "away", "gone"]
Story = Literal["", "shed", "wary", "newborn", "lured", "shy", "passing", "killed", "died"]
WARY = 2 / 3
"""An animal is called wary if its chance of capture is below this share of the average."""


class Group(NamedTuple):
    """Animals that are alike at one catch.

    Those "gone" have died or passed through since the catch before. Those "lured" into the net
    would have been missed but for their trap response, and the "shy" would have been caught.
    """

    place: Place
    marked: bool
    story: Story = ""


Census = Mapping[Group, float]


def census(scenario: Scenario, occasions: Sequence[int]) -> Census:
    """Count the animals that are expected in each group, averaged over some occasions."""
    total = defaultdict[Group, float](float)
    for occasion, groups in enumerate(_catches(scenario), 1):
        if occasion in occasions:
            for group, animals in groups:
                total[group] += animals / len(occasions)
    return {group: animals for group, animals in total.items() if animals > 1e-9}


def count(
    animals: Census, *places: Place, marked: bool | None = None, story: Story | None = None
) -> float:
    """Add up the animals in some places; by default, the living residents."""
    return sum(
        number
        for group, number in animals.items()
        if (group.place in places if places else group.place != "gone" and group.story != "passing")
        and marked in (None, group.marked)
        and story in (None, group.story)
    )


def catchability_range(scenario: Scenario) -> tuple[float, float]:
    """Give the chances of capture between which eight animals in ten lie."""
    if scenario.beta is None:
        return scenario.mean_capture, scenario.mean_capture
    low, high = betaincinv(*scenario.beta, [0.1, 0.9])
    return float(low), float(high)


def _classes(scenario: Scenario) -> tuple[Array, Array]:
    """Cut the Beta into thin slices, each wholly wary or not: their means, and their weights."""
    if scenario.beta is None:
        return np.array([scenario.mean_capture]), np.ones(1)
    a, b = scenario.beta
    edges = np.union1d(np.linspace(0, 1, 61), WARY * scenario.mean_capture)
    weights, moments = np.diff(betainc(a, b, edges)), np.diff(betainc(a + 1, b, edges))
    some = weights > 1e-9
    return np.minimum(scenario.mean_capture * moments[some] / weights[some], 1), weights[some]


def _catches(scenario: Scenario) -> Iterator[list[tuple[Group, float]]]:
    lifelong, weights = _classes(scenario)
    wary = lifelong < WARY * scenario.mean_capture
    away, reach = scenario.temporary_emigration, 1 - scenario.temporary_emigration
    never, newborn, marked, shed = scenario.size * weights, 0 * weights, 0 * weights, 0 * weights
    gone: list[tuple[Group, float]] = []
    for i in range(scenario.occasions):
        naive, wise = (reach * scenario.chance_of_capture(i, lifelong, x) for x in (False, True))
        lured, shy = np.maximum(wise - naive, 0), np.maximum(naive - wise, 0)
        groups = [
            *gone,
            (Group("net", False, "passing"), scenario.transients),
            (Group("net", True, "lured"), float(marked @ lured)),
            (Group("pond", True, "shy"), float(marked @ shy)),
            (Group("away", True), away * marked.sum()),
            (Group("away", False), away * (never + newborn).sum()),
            (Group("away", False, "shed"), away * shed.sum()),
            (Group("net", False, "shed"), float(shed @ wise)),
            (Group("pond", False, "shed"), float(shed @ (reach - wise))),
        ]
        for group, animals in (
            (Group("net", True), marked * (wise - lured)),
            (Group("pond", True), marked * (reach - wise - shy)),
            (Group("net", False), never * naive),
            (Group("pond", False), never * (reach - naive)),
            (Group("net", False, "newborn"), newborn * naive),
            (Group("pond", False, "newborn"), newborn * (reach - naive)),
        ):
            hiding = float(animals @ wary)
            groups += [(group._replace(story="wary"), hiding), (group, animals.sum() - hiding)]
        yield groups
        if i == scenario.occasions - 1:
            return
        tagged = (never + newborn) * naive + shed * wise
        never, shed = (never + newborn) * (1 - naive), shed * (1 - wise)
        marked, staying = marked + tagged * (1 - scenario.marking_mortality), scenario.staying[i]
        gone = [
            (Group("gone", True, "killed"), scenario.marking_mortality * tagged.sum()),
            (Group("gone", True, "passing"), scenario.transients),
            (Group("gone", True, "died"), (1 - staying) * marked.sum()),
            (Group("gone", False, "died"), (1 - staying) * (never + shed).sum()),
        ]
        never, newborn = staying * never, scenario.mean_recruits[i] * weights
        shed = staying * (shed + scenario.mark_loss * marked)
        marked = staying * (1 - scenario.mark_loss) * marked
