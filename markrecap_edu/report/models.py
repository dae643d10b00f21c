"""What the likelihood models add to an answer, where the data suit them."""

from contextlib import suppress
from functools import partial

import numpy as np
import pandas as pd

from ..data import CaptureHistories, DataError, MethodBTable, MovementTable, require
from ..estimators.closed.huggins import huggins
from ..estimators.comparison import compare
from ..estimators.engine import is_blank
from ..estimators.robust.kendall import EMIGRATION, kendall
from ..estimators.survival.multistate import multistate
from ..estimators.survival.popan import popan
from ..estimators.survival.pradel import pradel
from ..working import listing, percent
from .answer import Answer, in_animals, only, with_interval

_MOST_STATES, _MOST_COVARIATES, _MOST_CELLS = 5, 5, 200_000
_FOR_GROWTH, _FOR_EACH_STATE, _FOR_EMIGRATION = 50, 20, 50
"""The recaptures that each model needs."""
_CLEAR = 4
"""A model is brought forward only if its AICc is lower by this much."""


def add_growth(answer: Answer, table: MethodBTable, survival: str, capture: str) -> None:
    """Say how fast the population grew, and leave POPAN for the working."""
    if table.occasions < 4 or table.recaptured.sum() < _FOR_GROWTH:
        return
    fit = pradel(table, survival, capture, progress=False)
    timed = table.times is not None
    growth = fit.find("lambda_unit" if timed else "lambda")
    if fit.converged and np.isfinite(growth.se[0]):
        per = f"each {table.time_unit}" if timed else "from each occasion to the next"
        answer.results.append(only(fit, growth.parameter))
        answer.beside.append(
            f"If the area searched stayed the same, the population was multiplied by {with_interval(growth, per)}. "
            "This is its growth rate, and 1 would mean no change."
        )
    answer.on_request.append(partial(popan, table, survival, "constant", progress=False))


def add_movement(answer: Answer, data: CaptureHistories | MovementTable) -> None:
    """Say how many of the survivors stay in each state."""
    with suppress(DataError):
        table = require(data, MovementTable, "multistate")
        arrivals = table.recaptures.sum(axis=(0, 1, 2))
        if not (1 < len(arrivals) <= _MOST_STATES and arrivals.min() >= _FOR_EACH_STATE):
            answer.trust.append(
                "Movement between places or stages was not estimated, because there are too many of "
                "them, or because some have too few recaptures. They were analysed together."
            )
            return
        fit = multistate(table, progress=False)
        stay = {x: fit.value("psi", state=x, to=x) for x in table.states}
        answer.results.append(fit)
        if fit.converged and np.isfinite([*stay.values()]).all():
            shares = listing(f"{percent(share)} in {state}" for state, share in stay.items())
            answer.beside.append(
                "If the codes in your data stand for places or stages, the share of surviving animals "
                f"that stayed in the same one until the next occasion was {shares}."
            )


def add_emigration(answer: Answer, data: CaptureHistories) -> None:
    """Say whether animals were out of reach for whole sessions."""
    pooled = data.pooled().method_b()
    if (
        not 3 <= pooled.occasions <= 20
        or data.occasions > 60
        or pooled.recaptured.sum() < _FOR_EMIGRATION
    ):
        return
    fits = [kendall(data, capture="time", emigration=x, progress=False) for x in EMIGRATION]
    ranking = compare(*fits)
    answer.checks.append(ranking)
    if ranking.best.aicc < fits[-1].aicc - _CLEAR:
        answer.results.append(
            only(ranking.best, "S", "S_unit", "gamma_double_prime", "gamma_prime")
        )
        going = with_interval(ranking.best.find("gamma_double_prime"))
        answer.trust.append(
            "Some animals seem to have been away for whole sessions (temporary emigration). The chance "
            f"that an animal which was present would be out of reach in the next session was {going}. "
            "The estimates of size count only the animals within reach. The same pattern can also "
            "appear when some animals are easier to catch than others."
        )
    else:
        answer.further.append(ranking.best)


def add_measurements(answer: Answer, data: CaptureHistories) -> None:
    """See whether any measurement of the animals goes with their chance of capture."""
    names = [name for name, values in data.covariates.items() if _is_measured(name, values)]
    if (
        not 0 < len(names) <= _MOST_COVARIATES
        or data.matrix.size > _MOST_CELLS
        or data.occasions < 3
    ):
        return
    with suppress(DataError):
        terms = ["", *(f" + {x if x.isidentifier() else f'`{x}`'}" for x in names)]
        fits = [huggins(data, f"~ time{term}", progress=False) for term in terms]
        ranking = compare(*fits)
        size = ranking.best.find("N")
        if ranking.best.aicc < fits[0].aicc - _CLEAR and np.isfinite(size.upper[0]):
            name, whole = names[fits.index(ranking.best) - 1], in_animals(size, data.animals)  # type: ignore[arg-type]
            answer.checks.append(ranking)
            answer.results.append(only(ranking.best, "N"))
            answer.rivals.append((f"Allowing for {name}", whole))
            answer.beside.append(
                f"The capture probability varied with {name}. Huggins's model allows for that, and "
                f"gives {with_interval(whole)}."
            )


def _is_measured(name: str, values: tuple[str, ...]) -> bool:
    distinct = list(set(values))
    numbers = pd.to_numeric(pd.Series(distinct), errors="coerce")
    return (
        "`" not in name
        and len(distinct) > 1
        and numbers.notna().all()
        and not any(map(is_blank, distinct))
    )
