"""Simulated fieldwork for the estimators whose data are not capture histories.

Each survey gives the estimator's arguments and the truth. It names the fields of the scenario that
it acts on, so that no violation is ignored in silence.
"""

from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import NamedTuple, TypeAlias

import numpy as np

from ..data import Array
from ..estimators.closed.double_tagging import double_tagging
from ..estimators.closed.minta_mangel import minta_mangel
from ..estimators.closed.reward_bands import reporting_rate
from ..estimators.removal.change_in_ratio import change_in_ratio, two_stage_change_in_ratio
from ..estimators.stacks import Estimator
from .animals import simulate
from .scenario import Scenario

Rng = np.random.Generator
Truth: TypeAlias = Mapping[str, Array | float]
Survey: TypeAlias = tuple[tuple[object, ...], Truth]
"""The arguments for an estimator, and the true values by name."""
_REMOVED = 0.6
"""The share of a type that a change-in-ratio study removes. The types start equally common."""


def _double_tags(scenario: Scenario, rng: Rng) -> Survey:
    seen_twice = scenario.captures[0] * scenario.staying[0] * scenario.captures[1]
    marks = rng.binomial(2, 1 - scenario.mark_loss, rng.binomial(scenario.size, seen_twice))
    return ((marks == 2).sum(), (marks == 1).sum()), {"mark_loss": scenario.mark_loss}


def _reward_bands(scenario: Scenario, rng: Rng) -> Survey:
    """Put out `size` bands of each kind. All the dead are found, and `recovery` is the rate."""
    standard, reward = rng.binomial(scenario.size, 1 - scenario.survivals[0], 2)
    reported = rng.binomial(standard, scenario.recovery)
    return (scenario.size, reported, scenario.size, reward), {"reporting": scenario.recovery}


def _resightings(scenario: Scenario, rng: Rng) -> Survey:
    """Mark on the first occasion, and only watch on the others."""
    study = simulate(scenario, rng)
    marked, sightings = study.histories.matrix[:, 0] == 1, study.histories.matrix[:, 1:].sum(axis=1)
    return (sightings[marked], sightings[~marked].sum()), {"N": study.true_values["N"]}


def _ratio_surveys(scenario: Scenario, rng: Rng) -> tuple[list[Array], Array]:
    """Count sightings before any removal, after that of x-type, and after that of y-type."""
    start = np.array([scenario.size // 2, scenario.size - scenario.size // 2])
    removed = np.round(_REMOVED * start).astype(int)
    left = (start, start - removed * [1, 0], start - removed)
    return [rng.poisson(scenario.mean_capture * animals) for animals in left], removed


def _one_stage(scenario: Scenario, rng: Rng) -> Survey:
    surveys, removed = _ratio_surveys(scenario, rng)
    return (*surveys[:2], removed * [1, 0]), {"N": scenario.size}


def _two_stage(scenario: Scenario, rng: Rng) -> Survey:
    surveys, removed = _ratio_surveys(scenario, rng)
    return (*surveys, removed), {"N": scenario.size}


class _Fieldwork(NamedTuple):
    """A survey, and the violations that it can include. None means all of them."""

    estimator: Estimator
    survey: Callable[[Scenario, Rng], Survey]
    violations: tuple[str, ...] | None


_FIELDWORK = (
    _Fieldwork(double_tagging, _double_tags, ("mark_loss", "permanent_emigration")),
    _Fieldwork(reporting_rate, _reward_bands, ("recovery",)),
    _Fieldwork(minta_mangel, _resightings, None),
    _Fieldwork(change_in_ratio, _one_stage, ()),
    _Fieldwork(two_stage_change_in_ratio, _two_stage, ()),
)
_DESIGN = ("size", "occasions", "survival", "capture")
"""The fields of a scenario that are not violations."""


def survey_for(
    estimator: Estimator, scenario: Scenario
) -> Callable[[Scenario, Rng], Survey] | None:
    """Give the survey that an estimator needs, if it is one of these."""
    fieldwork = next((x for x in _FIELDWORK if x.estimator is estimator), None)
    if fieldwork is None:
        return None
    if fieldwork.violations is None:
        return fieldwork.survey
    ignored = [
        field.name
        for field in fields(scenario)
        if field.name not in (*_DESIGN, *fieldwork.violations)
        and getattr(scenario, field.name) != field.default
    ]
    if not fieldwork.violations and (scenario.survivals < 1).any():
        ignored.append("survival below 1")
    if ignored:
        raise ValueError(f"The simulation of {estimator.__name__} cannot include {ignored[0]}.")
    return fieldwork.survey
