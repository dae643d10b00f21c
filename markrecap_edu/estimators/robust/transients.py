"""The survival model that gives the share of transients (Pradel et al. 1997; Hines et al. 2003).

A newcomer caught only once in its first session is of unknown status. It is a resident with chance
1 − τ, and otherwise never returns, so its first survival appears as (1 − τ) φ.
"""

from itertools import product

import numpy as np
import pandas as pd
from scipy.special import xlogy

from ...data import Array, check_choice
from ...working import Step, show
from ...working.check import Check
from ...working.fit import Fit
from ...working.parameters import ParameterType
from ..engine import Cells, Model, Multinomial, Parameter, Traced, read_rule
from ..engine.fitting.maximise import refit
from ..engine.inference.solution import Solution
from ..engine.specification.covariates import time_variables
from ..engine.specification.formulas import KEYWORDS
from ..engine.specification.variables import select_variables
from ..survival.cjs import recaptures

PARTS = ("survival", "transients", "capture")
_RESIDENT = ParameterType("resident", "share of residents", "(1 − τ)")


def with_transients(
    phi: Traced, resident: Traced, p: Traced, since: Array, unknown: Array
) -> Traced:
    """Give the chances of recapture. In the cells marked `unknown`, the animal must also be a resident."""
    return recaptures(phi * (resident * unknown + (1 - unknown)), p, since)


def transient_model(
    counts: Array, lengths: Array, survival: str, transients: str, capture: str
) -> Model:
    """Build the model for the fates of the unknown group, and then of known residents."""
    k = counts.shape[-1]
    cells = [Cells({"time": np.arange(k - 1)[None]})]
    parameters = []
    for name, option, said, first, start in (
        ("phi", "survival", survival, 1, 0.6),
        (_RESIDENT, "transients", transients, 1, 0.6),
        ("p", "capture", capture, 2, 0.5),
    ):
        check_choice(option, said, KEYWORDS)
        rule = read_rule(option, said)
        occasions = range(first, first + k - 1)
        variables = select_variables(rule, time_variables(rule, occasions))
        parameters.append(Parameter(name, rule, variables, cells, occasions, start))
    rates = {x.name: x.index for x in parameters}
    if not np.allclose(lengths, 1):
        rates["phi"] = rates["phi"]._replace(exponent=lengths[None])
    given = {
        "since": np.tile(np.tri(k - 1, dtype=bool).T, (2, 1)),
        "unknown": np.eye(2 * (k - 1), k - 1),
    }
    return Model(
        parameters,
        [Multinomial(counts.reshape(-1, k).astype(float), with_transients, rates, given)],
    )


def by_session(solution: Solution, name: str, theta: Array) -> Array:
    """Give a parameter for each interval, from estimates with any leading axes."""
    parameter = solution.model.parameters[name]
    values = np.where(solution.confounded[parameter.where], np.nan, theta[..., parameter.where])
    return np.broadcast_to(values, (*theta.shape[:-1], len(parameter.occasions)))


def candidates(
    counts: Array, lengths: Array, fixed: dict[str, str | None]
) -> list[tuple[Solution, Fit]]:
    """Fit every model that the `fixed` options allow; the lowest AICc comes first."""
    fits = []
    for options in product(*([fixed[x]] if fixed[x] else ["constant", "time"] for x in PARTS)):
        solution = Solution(transient_model(counts, lengths, *map(str, options)))
        fit = Fit(
            method=", ".join(f"{part} {how}" for part, how in zip(PARTS, options, strict=True)),
            source="",
            estimates=(),
            log_likelihood=solution.log_likelihood,
            n_parameters=solution.n_parameters,
            sample_size=counts.sum(),
        )
        fits.append((solution, fit))
    return sorted(
        fits, key=lambda pair: (np.nan_to_num(pair[1].aicc, nan=np.inf), pair[1].n_parameters)
    )


def choice_step(fits: list[tuple[Solution, Fit]]) -> Step:
    """Show how the model was chosen."""
    rows = [(fit.method, fit.n_parameters, round(fit.aicc - fits[0][1].aicc, 2)) for _, fit in fits]
    why = (
        "Fit several models of survival between sessions. In each one, the unknown group may have a "
        "lower apparent survival just after its first capture. Use the model with the lowest AICc."
    )
    return Step(
        "Choose a survival model", why, table=pd.DataFrame(rows, columns=["model", "K", "ΔAICc"])
    )


def bootstrap_fit(solution: Solution, resamples: int, rng: np.random.Generator) -> Check:
    """Test a model by comparing its deviance with those of data simulated from it."""
    model = solution.model
    m_array = model.terms[0]
    assert isinstance(m_array, Multinomial)
    real = m_array.weights
    chances = np.maximum(m_array.probabilities(model.rates(Traced(solution.x[None]))).value[0], 0)
    releases = real.sum(axis=1).astype(np.int64)
    simulated = rng.multinomial(
        releases, chances / chances.sum(-1, keepdims=True), (resamples, *releases.shape)
    )

    def deviance(counts: Array, log_likelihood: Array | float) -> Array:
        return 2 * (
            xlogy(counts, counts / np.maximum(releases[:, None], 1)).sum(axis=(-2, -1))
            - log_likelihood
        )

    observed = max(float(deviance(real, solution.log_likelihood)), 0)
    others = deviance(simulated, refit(model, solution.x, simulated).value)
    worse = int((others >= observed - 1e-6).sum())
    why = (
        f"The deviance is {show(observed)}. Of {resamples} studies simulated from the model, {worse} "
        "fitted as badly or worse."
    )
    return Check(
        name="Bootstrap goodness of fit",
        source="White & Burnham (1999); Clavel et al. (2008)",
        statistic=observed,
        df=round(others.mean()),  # The mean deviance plays the part of the degrees of freedom.
        own_p_value=(worse + 1) / (resamples + 1),
        problem="Even the most general model with transients does not fit the data.",
        remedy="The residents may differ from each other in capture or survival, so the correction may be wrong.",
        make_steps=lambda: [Step("Simulate from the most general model", why)],
    )
