"""What the likelihood models add to an answer, where the data suit them."""

from functools import partial

import numpy as np
import pandas as pd

from ...data import CaptureHistories, DataError, MethodBTable, MovementTable, require
from ...estimators.closed.huggins import huggins
from ...estimators.comparison import compare
from ...estimators.engine import is_blank
from ...estimators.robust.kendall import kendall
from ...estimators.survival.multistate import multistate
from ...estimators.survival.popan import popan
from ...estimators.survival.pradel import pradel
from .answer import Alternative, Answer, Basis
from .choices import Rates
from .extracts import in_whole_animals, with_parameters
from .findings import (
    CaptureCovariate,
    Caveat,
    Dimension,
    Extra,
    Growth,
    Staying,
    TemporaryEmigration,
)
from .overdispersion import allow_for_overdispersion

_CLEAR_DELTA_AICC = 4
"""A model is brought forward only if its AICc is lower by this much: odds of about 7 to 1."""

# With less than these, a model's estimates are often at 0 or 1, or have very wide intervals.
_FEWEST_RECAPTURES_FOR_GROWTH = 50
_FEWEST_OCCASIONS_FOR_GROWTH = 4
_FEWEST_RECAPTURES_IN_EACH_STATE = 20
_FEWEST_RECAPTURES_FOR_EMIGRATION = 50
_FEWEST_SESSIONS_FOR_EMIGRATION = 3
_FEWEST_OCCASIONS_FOR_COVARIATES = 3

# With more than these, a model can take seconds, and the reader would wait for a side result.
_MOST_OCCASIONS_FOR_GROWTH = 40
_MOST_OCCASIONS_FOR_POPAN = 20
_MOST_STATES = 5
_MOST_SESSIONS_FOR_EMIGRATION = 20
_MOST_OCCASIONS_FOR_EMIGRATION = 60
_MOST_COVARIATES = 5
_MOST_CELLS_FOR_COVARIATES = 200_000


def add_growth(answer: Answer, table: MethodBTable, rates: Rates) -> None:
    """Estimate how fast the population grew, and leave POPAN for the working."""
    k = table.occasions
    if k < _FEWEST_OCCASIONS_FOR_GROWTH or table.recaptured.sum() < _FEWEST_RECAPTURES_FOR_GROWTH:
        return
    if not answer.omit_if_above(Extra.GROWTH, Dimension.OCCASIONS, k, _MOST_OCCASIONS_FOR_GROWTH):
        fit = pradel(table, rates.survival, rates.capture, progress=False)
        time_unit = None if table.times is None else table.time_unit
        name = "lambda" if time_unit is None else "lambda_unit"
        if fit.converged and np.isfinite(fit.find(name).se[0]):
            result = allow_for_overdispersion(with_parameters(fit, name), answer.c_hat)
            answer.main_results.append(result)
            answer.findings.append(Growth(result.find(name), time_unit))
    if not answer.omit_if_above(Extra.POPAN, Dimension.OCCASIONS, k, _MOST_OCCASIONS_FOR_POPAN):
        answer.deferred_fits.append(
            partial(popan, table, rates.survival, "constant", progress=False)
        )


def add_movement(answer: Answer, data: CaptureHistories | MovementTable) -> None:
    """Estimate how many of the survivors stay in each state."""
    try:
        table = require(data, MovementTable, "multistate")
        arrivals = table.recaptures.sum(axis=(0, 1, 2))  # Shape (states,).
        enough = arrivals.min() >= _FEWEST_RECAPTURES_IN_EACH_STATE
        if not (1 < len(arrivals) <= _MOST_STATES and enough):
            answer.findings.append(Caveat.STATES_POOLED)
            return
        fit = multistate(table, progress=False)
    except DataError:
        return
    answer.main_results.append(allow_for_overdispersion(fit, answer.c_hat))
    shares = {x: fit.value("psi", state=x, to=x) for x in table.states}
    if fit.converged and np.isfinite([*shares.values()]).all():
        answer.findings.append(Staying(shares))


def add_emigration(answer: Answer, data: CaptureHistories) -> None:
    """Find whether animals were out of reach for whole sessions."""
    pooled = data.pooled().method_b()
    if (
        pooled.occasions < _FEWEST_SESSIONS_FOR_EMIGRATION
        or pooled.recaptured.sum() < _FEWEST_RECAPTURES_FOR_EMIGRATION
    ):
        return
    omit = partial(answer.omit_if_above, Extra.TEMPORARY_EMIGRATION)
    if omit(Dimension.SESSIONS, pooled.occasions, _MOST_SESSIONS_FOR_EMIGRATION):
        return
    if omit(Dimension.OCCASIONS, data.occasions, _MOST_OCCASIONS_FOR_EMIGRATION):
        return
    fits = {
        emigration: kendall(data, capture="time", emigration=emigration, progress=False)
        for emigration in ("markov", "random", "none")
    }
    ranking = compare(*fits.values())
    best = ranking.best
    answer.checks.append(ranking)
    if best.aicc < fits["none"].aicc - _CLEAR_DELTA_AICC:
        shown = with_parameters(best, "S", "S_unit", "gamma_double_prime", "gamma_prime")
        answer.main_results.append(shown)
        answer.findings.append(TemporaryEmigration(best.find("gamma_double_prime")))
    else:
        answer.supporting_results.append(best)


def add_capture_covariates(answer: Answer, data: CaptureHistories) -> None:
    """Find whether any measurement of the animals goes with their chance of capture."""
    names = [name for name, values in data.covariates.items() if _is_measured(name, values)]
    if not names or data.occasions < _FEWEST_OCCASIONS_FOR_COVARIATES:
        return
    omit = partial(answer.omit_if_above, Extra.CAPTURE_COVARIATES)
    if omit(Dimension.COVARIATES, len(names), _MOST_COVARIATES):
        return
    if omit(Dimension.CELLS, data.matrix.size, _MOST_CELLS_FOR_COVARIATES):
        return
    try:
        time_only = huggins(data, "~ time", progress=False)
        fits = {x: huggins(data, f"~ time + {_quoted(x)}", progress=False) for x in names}
        ranking = compare(time_only, *fits.values())
    except DataError:
        return
    best = ranking.best
    if best.aicc < time_only.aicc - _CLEAR_DELTA_AICC and np.isfinite(best.interval("N")[0]):
        name = next(name for name, fit in fits.items() if fit is best)
        size = in_whole_animals(best.find("N"), data.animals)
        answer.checks.append(ranking)
        answer.main_results.append(with_parameters(best, "N"))
        answer.alternatives.append(Alternative(Basis.COVARIATE, size, name))
        answer.findings.append(CaptureCovariate(name, size))


def _quoted(name: str) -> str:
    return name if name.isidentifier() else f"`{name}`"


def _is_measured(name: str, values: tuple[str, ...]) -> bool:
    distinct = list(set(values))
    numbers = pd.to_numeric(pd.Series(distinct), errors="coerce")
    return (
        "`" not in name
        and len(distinct) > 1
        and numbers.notna().all()
        and not any(map(is_blank, distinct))
    )
