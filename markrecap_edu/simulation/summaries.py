"""Many studies of one scenario, boiled down to one estimate each and one bias in all."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from ..data import Array
from ..estimators.catalog import BY_NAME
from ..working import percent
from .outcomes import Experiment, Outcome, mean
from .scenario import Scenario
from .violations import ADJUSTABLE, trial

STUDIES = 200
"""Enough for a steady average with `SmoothDraws`, and few enough to follow a slider."""
NO_BIAS = 0.025
"""An average that is nearer to the truth than this share of it counts as about right."""

_INTERVALS_SHOWN = 40
"""With 95% coverage, about two of so many intervals miss the truth."""
_CURVE_POINTS = 9
"""The points on a curve of bias. Each costs one experiment."""
Direction = Literal["too high", "too low", "unchanged"]


@dataclass(frozen=True, eq=False)
class BiasSummary:
    """One parameter in many studies, averaged over occasions as `Experiment.overall` does.

    Attributes
    ----------
    estimates : ndarray
        Each study's average over its occasions, if it gave any estimate.
    intervals : Outcome
        A few single estimates with their limits, evenly spaced in order of their error.
    """

    truth: float
    bias: float
    coverage: float
    failed: float
    occasions: int
    estimates: Array
    intervals: Outcome

    @property
    def average(self) -> float:
        """The average estimate."""
        return self.truth * (1 + self.bias)

    @property
    def direction(self) -> Direction | None:
        """Which way the average is wrong; None if no study gave an estimate."""
        if np.isnan(self.bias):
            return None
        if abs(self.bias) < NO_BIAS:
            return "unchanged"
        return "too high" if self.bias > 0 else "too low"

    @property
    def in_words(self) -> str:
        """The bias, as in "14% too low"."""
        if self.direction is None:
            return "not available"
        if self.direction == "unchanged":
            return "about right"
        return f"{percent(abs(self.bias))} {self.direction}"


@lru_cache(maxsize=96)
def summarise(estimator: str, scenario: Scenario) -> Mapping[str, BiasSummary]:
    """Run the studies, and sum up N, and survival ("phi") if the estimator gives it."""
    found = trial(BY_NAME[estimator], scenario, STUDIES)
    return {name: _summary(found, name) for name in ("N", "phi") if found.of(name)}


def _summary(found: Experiment, parameter: str) -> BiasSummary:
    overall, outcomes = found.overall(parameter), list(found.of(parameter).values())
    # Each occasion counts alike, even where the population is growing or shrinking.
    ratios = np.array([x.value / (mean(x.truth) or np.nan) for x in outcomes])
    ratios = ratios[:, ~np.isnan(ratios).all(axis=0)]
    pooled = np.concatenate([[x.truth, x.value, x.se, x.lower, x.upper] for x in outcomes], axis=1)
    pooled = pooled[:, ~np.isnan(pooled[1])]
    order = np.argsort(pooled[1] - pooled[0])
    evenly = ((np.arange(_INTERVALS_SHOWN) + 0.5) / _INTERVALS_SHOWN * len(order)).astype(int)
    return BiasSummary(
        truth=overall["truth"],
        bias=overall["bias"],
        coverage=overall["coverage"],
        failed=overall["failed"],
        occasions=len(outcomes),
        estimates=overall["truth"] * np.nanmean(ratios, axis=0),
        intervals=Outcome(*pooled[:, order[evenly] if len(order) else order]),
    )


def bias_curves(estimator: str, scenario: Scenario, field: str) -> tuple[Array, dict[str, Array]]:
    """Give values of one field, and the bias of N and of any survival at each."""
    _, _, low, high, _ = ADJUSTABLE[field]
    values = (np.geomspace if field == "trap_response" else np.linspace)(low, high, _CURVE_POINTS)
    along = [summarise(estimator, scenario.but(**{field: float(x)})) for x in values]
    return values, {name: np.array([each[name].bias for each in along]) for name in along[0]}
