"""Huggins's closed model, in which capture may depend on time, behaviour and what was measured.

The animals never caught have no measurements, so the likelihood is of the caught alone. Assumes
closure, marks that stay on, and that the formula holds all the ways in which capture varies.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from ...data import Array, CaptureHistories, require
from ...working import Notation, Note, Q, Sheet, Step, total
from ..engine import (
    Animals,
    Covariates,
    Fixed,
    Layout,
    Model,
    ModelFit,
    Parameter,
    Traced,
    fit_model,
    rates_of,
    read_rule,
    spelled,
    with_fixed,
)
from ..engine.likelihood import saturated
from ..engine.specification.variables import indicator
from .catches import Catches

formula = Notation("n_j N̂", found="p̂*_j")
_NAMES = ("time", "trend", "group", "behaviour")
_EXPLANATION = (
    "To be first caught on the third occasion, an animal must be missed twice and "
    "then caught. The chance of that is (1 − p) (1 − p) p. Only animals that were "
    "caught are in the data, so divide by p*, the chance of being caught at least "
    "once. Then multiply by p for each later capture, and by 1 − p for each later "
    "miss."
)
_MOST_SHOWN, _LEAST_FOUND = 8, 0.1


@formula("N", "Population size")
def size(n: Q, found: Q) -> Q:
    """If an animal has a chance p* of being caught at least once, it represents 1 / p* similar
    animals in the population. Add these up over the animals that were caught.
    """
    return total(n / found)


def huggins(
    data: CaptureHistories,
    capture: str = "constant",
    *,
    covariates: Covariates | None = None,
    fixed: Fixed | None = None,
    interval: str = "logit",
    level: float = 0.95,
    progress: bool = True,
) -> ModelFit:
    """Estimate the size of a closed population, with a formula for capture.

    Parameters
    ----------
    data : CaptureHistories
        A dot in a history means that the animal could not be caught then.
    capture : {"constant", "time"} or a formula
        It may name `time`, `trend`, `behaviour` (1 after first capture), the group, the animals'
        covariates and `covariates`. So ``"~ time + behaviour"`` is model Mtb, ``"~ time + length"``
        is Mth, and ``"~ behaviour + length"`` is Mbh.
    covariates : mapping of str to sequence, optional
        One value an occasion.
    fixed : mapping or DataFrame, optional
        As in `cjs`. With `behaviour`, p is for first captures and c for recaptures.
    interval : {"logit", "profile"}
        Under "logit", the limits of N are log-normal, unless the data hardly determine it.
    level : float
        The confidence level.
    progress : bool
        Whether a long fit shows its progress.

    Returns
    -------
    ModelFit
        N; N_group, if the formula names the group; p; and with `behaviour`, the chance of recapture, c.

    See Also
    --------
    closed_population, kendall

    References
    ----------
    Huggins (1989), Biometrika 76:133–140; Huggins (1991), Biometrics 47:725–732.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> pond = mr.Scenario(400, 6, survival=1, capture=0.3, heterogeneity=0.5, measured=True)
    >>> lower, upper = huggins(mr.simulate(pond, seed=1).histories, "~ length").interval("N")
    >>> lower < 400 < upper
    True
    """
    histories = require(data, CaptureHistories, "huggins", allows_dots=True)
    rule = read_rule("capture", capture)
    apart = ["c"] if "behaviour" in rule.names else []
    rule = with_fixed({"p": rule}, fixed, histories.labels, apart)["p"]
    animals = Animals(histories, [rule], covariates, _NAMES)
    occasions = range(1, histories.occasions + 1)
    catches = Catches(histories, [histories.occasions], animals)
    variables = animals.variables_for(rule, occasions, {"behaviour": indicator("behaviour")})
    p = Parameter("p", rule, variables, catches.cells("time"), occasions, 0.3)

    summary = histories.dots_as_misses().summary()
    dots = histories.unavailable
    group = animals.keys["group"][catches.animal_class] if animals.groups else 0 * catches.session
    title = "When each animal was first caught"
    is_empty = (summary.caught == 0) & catches.held.any(axis=0)
    return fit_model(
        Model([p], catches.terms(p)),
        [*catches.horvitz_thompson(p, by_session=False), rates_of(p, apart=apart)],
        data=summary,
        method=f"Huggins: {spelled(rule)}",
        source="Huggins (1989, 1991)",
        interval=interval,
        level=level,
        progress=progress,
        layout=Layout(
            title, _EXPLANATION, "animals", animals.groups or ["all"], histories.labels, group
        ),
        evidence=("given a capture", summary, b"" if dots is None else dots.tobytes()),
        saturated=partial(
            saturated.of_histories,
            histories.matrix,
            histories.counts,
            histories.groups,
            given_first=False,
            unavailable=dots,
        ),
        sample_size=histories.occasions * histories.animals,
        empty_occasions=is_empty,
        notes=animals.notes,
        more_notes=partial(_notes, catches),
        more_steps=partial(_steps, catches),
    )


def _detection_and_animals(catches: Catches, fit: ModelFit) -> tuple[Array, Array]:
    """Give p* and the number of animals, for each row that has any."""
    solution = fit.solution
    p_star = catches.detection(solution.model.parameters["p"])(Traced(solution.x[None])).value[0]
    return p_star[catches.seen > 0], catches.seen[catches.seen > 0]


def _notes(catches: Catches, fit: ModelFit) -> Iterator[Note]:
    found = _detection_and_animals(catches, fit)[0]
    if np.isfinite(fit.value("N")) and found.min() < _LEAST_FOUND:
        yield Note(
            f"One animal's chance of being caught at all is only {found.min():.2g}, so it "
            f"alone stands for {1 / found.min():,.0f} animals. The estimate is therefore "
            "unreliable. Take more samples, or try a simpler model.",
            ("N",),
        )


def _steps(catches: Catches, fit: ModelFit) -> Iterator[Step]:
    """Weigh the animals. Where they have many values of p*, show them in bands."""
    if np.isnan(fit.value("N")):
        return
    found, seen = _detection_and_animals(catches, fit)
    frame = pd.DataFrame({"animals caught": seen, "p*": found, "stand for": seen / found})
    why = size.why
    if len(frame) > _MOST_SHOWN:
        band = frame["p*"].rank(method="first").sub(1) * _MOST_SHOWN // len(frame)
        frame = frame.groupby(band).sum()
        frame["p*"] = frame["animals caught"] / frame["stand for"]
        why += (
            " Each animal has its own p*. The table groups animals with similar values, and gives "
            "the harmonic mean of p* for each group."
        )
    step = Sheet(n=frame["animals caught"], found=frame["p*"]).compute(size).step("N")
    yield replace(step, why=why, table=frame.reset_index(drop=True))
