"""The answer from animals that were found dead: true survival."""

from dataclasses import replace
from functools import partial

import numpy as np

from ..data import LiveDeadHistories, RecoveryTable
from ..estimators.comparison import compare
from ..estimators.engine import ModelFit
from ..estimators.survival.brownie import brownie
from ..estimators.survival.burnham import burnham
from ..working import Estimate
from .answer import Answer, is_ample, with_interval

_MOST_BY_TIME = 20


def of_recoveries(data: RecoveryTable | LiveDeadHistories) -> Answer:
    """Estimate one survival for the whole study, and say whether it seems to have varied."""
    table = data if isinstance(data, RecoveryTable) else data.recovery_table()

    def fit_with(survival: str, rest: str, interval: str = "logit") -> ModelFit:
        if isinstance(data, RecoveryTable):
            return brownie(data, survival, rest, interval=interval)
        rates = partial(burnham, data, survival=survival, interval=interval)
        return rates(fidelity="constant", capture=rest, recovery=rest)

    rich = is_ample(table.recovered) and table.occasions <= _MOST_BY_TIME
    forms = [("constant", "constant"), *([("constant", "time"), ("time", "time")] if rich else [])]
    fits = [fit_with(*form, "logit" if rich else "profile") for form in forms]
    steady, ranking = compare(*fits[:2]).best, compare(*fits)
    S = steady.find("S")
    model = (
        "Brownie's model of band recoveries"
        if isinstance(data, RecoveryTable)
        else "Burnham's model of live recaptures and dead recoveries"
    )
    answer = Answer(
        estimate=S,
        finding="The chance of surviving from one occasion to the next was about {}.",
        method=f"The method is {model}, with one survival rate for the whole study. "
        + (
            f"AICc was used to compare {len(fits)} models."
            if rich
            else "Separate rates for each occasion were not estimated, because there are too few "
            "recoveries or too many occasions."
        ),
        results=[steady],
        checks=[ranking] if rich else [],
        trust=[
            "The model assumes that survival is the same at all ages, so analyse young animals and "
            "adults separately."
        ],
    )
    if ranking.best is not steady:
        answer.results.append(ranking.best)
        answer.beside.append(
            "Survival seems to have varied during the study, so this is an average. One of the tables "
            "gives the survival from each occasion to the next."
        )
        yearly = ranking.best.find("S")
        answer.rivals = [
            (
                f"After {table.labels[i]}",
                Estimate.of("S", yearly.value[i], yearly.se[i], (yearly.lower[i], yearly.upper[i])),
            )
            for i in np.flatnonzero(np.isfinite(yearly.value))
        ]
    if isinstance(data, LiveDeadHistories) and np.isfinite((F := steady.find("F")).value[0]):
        answer.beside.append(
            f"The chance that a surviving animal stayed in the study area (its fidelity) was {with_interval(F)}."
        )
    answer.weigh(table.recovered.sum(), "dead recoveries")
    check = next(fit for fit in fits if fit is ranking.best).goodness_of_fit
    remedy = (
        f"The confidence interval should be about {np.sqrt(check.c_hat):.1f} times as wide as the one "
        "shown. Try analysing each age or sex separately."
    )
    answer.heed(replace(check, remedy=remedy))
    return answer
