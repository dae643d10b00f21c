"""Burnham's joint model of live recaptures and dead recoveries.

Live animals are met only at home, and dead ones wherever they die, which tells death from
leaving. Assumes that those who leave survive and are reported like those who stay.
"""

from functools import partial

import numpy as np

from ...data import Array, LiveDeadHistories, check_choice, require
from ..engine import (
    Animals,
    Covariates,
    Fixed,
    Model,
    ModelFit,
    Parameter,
    Rule,
    Traced,
    fit_model,
    read_rule,
    spelled,
    with_fixed,
)
from ..engine.autodiff import append_complement, concatenate, exclusive_cumsum, masked_cumprod
from ..engine.likelihood import saturated
from . import arrays
from .brownie import dead_rule, lengths_for, per_interval_note, too_many_fates
from .cjs import next_caught
from .releases import Releases

_EXPLANATION = (
    "After an animal is released, one of three things happens next: it is found "
    "dead, it is caught alive, or it is never encountered again. An animal that is "
    "caught alive is released again in a new row, so no event is counted twice."
)
_MEANINGS = {
    "random": (
        "This model cannot separate fidelity from capture. Here p is the chance that an "
        "animal is in the study area and is caught."
    ),
    "local": (
        "Dead animals are found only in the study area, so leaving cannot be separated "
        "from dying. The estimate, phi, is apparent survival."
    ),
}


def live_or_dead(S: Traced, F: Traced, p: Traced, f: Traced, since: Array) -> Traced:
    """Give the chances of being next found dead, and next caught alive (equations 2, 7 and 8)."""
    if_alive = next_caught(F, p, since)
    uncaught = 1 - exclusive_cumsum(if_alive)
    alive = masked_cumprod(S, since)
    dead = alive * uncaught * f
    caught = alive * S * if_alive
    return concatenate(dead[..., None], caught[..., None]).reshape(len(since), -1)


def _probabilities(width: int, since: Array, catching: Array, **rates: Traced) -> Traced:
    """Fill in whichever rates this version of the model lacks."""
    S = rates["S"] if "S" in rates else rates["phi"]
    F = rates["F"] if "F" in rates else S * 0 + 1
    f = (1 - S) * rates["r"] if "r" in rates else rates["f"] * (S if "phi" in rates else 1)
    return append_complement(live_or_dead(S, F, rates["p"] * catching, f, since)[..., : width - 1])


def _name(kind: str, rules: list[Rule]) -> str:
    opening = f"Burnham, {'local recoveries' if kind == 'local' else f'{kind} emigration'}"
    if any(rule.is_formula or rule.option == "reporting" for rule in rules):
        return f"{opening}: {spelled(*rules)}"
    varying = [rule.option for rule in rules if rule.said == "time"]
    return f"{opening}: {', '.join(varying)} by time" if varying else f"{opening}: all constant"


def burnham(
    live_dead: LiveDeadHistories,
    emigration: str = "permanent",
    *,
    survival: str = "time",
    fidelity: str = "time",
    capture: str = "time",
    recovery: str = "time",
    reporting: str | None = None,
    covariates: Covariates | None = None,
    fixed: Fixed | None = None,
    local_recoveries: bool = False,
    interval: str = "logit",
    level: float = 0.95,
    progress: bool = True,
) -> ModelFit:
    """Fit true survival S, fidelity F, capture p and the recovery rate f together.

    Parameters
    ----------
    live_dead : LiveDeadHistories
        Occasions after the last live capture are taken to be years of recoveries only.
    emigration : {"permanent", "random"}
        Under "random", an animal is at home on each occasion by chance, and p includes that.
    survival, fidelity, capture, recovery : {"time", "constant"} or a formula
        As in `cjs`.
    reporting : {"time", "constant"} or a formula, optional
        In place of `recovery`, model r, the chance that a death is reported, as MARK does.
    covariates : mapping of str to sequence, optional
        One value an occasion for capture, and one an interval for the rest.
    fixed : mapping or DataFrame, optional
        As in `cjs`. ``{"F": 1}`` says that no animal leaves.
    local_recoveries : bool
        The dead are found only in the study area, during the catches. Survival is then `phi`.
    interval : {"logit", "profile"}
    level : float
        The confidence level.
    progress : bool
        Whether a long fit shows its progress.

    See Also
    --------
    brownie, cjs, compare

    References
    ----------
    Burnham (1993), equations 5 to 11.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> study = mr.simulate(mr.Scenario(occasions=5, recovery=0.5, permanent_emigration=0.2), seed=1)
    >>> burnham(study.live_dead).n_parameters
    16
    """
    check_choice("emigration", emigration, ("permanent", "random"))
    if local_recoveries and reporting is not None:
        raise ValueError(
            "With local recoveries, deaths cannot be separated from leaving. Use recovery=."
        )
    kind = "local" if local_recoveries else emigration
    data = require(live_dead, LiveDeadHistories, "burnham")
    survival_name = "phi" if local_recoveries else "S"
    dead_name = "f" if reporting is None else "r"
    rules = {
        survival_name: read_rule("survival", survival),
        "F": read_rule("fidelity", fidelity),
        "p": read_rule("capture", capture),
        dead_name: dead_rule(recovery, reporting),
    }
    if kind != "permanent":
        del rules["F"]
    rules = with_fixed(rules, fixed, data.labels)

    width = data.matrix.shape[1]
    years = data.dead.shape[1]
    catches = np.abs(data.counts) @ data.live
    live = max(
        int(np.flatnonzero(catches).max(initial=0)), 1
    )  # Intervals that end in a live catch.
    animals = Animals(data, rules.values(), covariates)
    fates = arrays.of_histories(data.matrix, data.counts, step=2)
    releases = Releases(fates, animals, rules.values(), (years, width))
    every_year = range(1, years + 1)

    def over_time(name: str, intervals: range, start: float) -> Parameter:
        lengths = lengths_for(rules[name], data, len(intervals))
        return releases.parameter(name, rules[name], intervals, start, lengths=lengths, total=years)

    # Survival through the last interval enters no cell unless a catch or a search ends it.
    lived = every_year if live == years or local_recoveries or reporting else every_year[:-1]
    share_found = releases.counts[:, 0:-1:2].sum() / max(releases.counts.sum(), 1)
    dead_start = (
        np.clip(share_found, 0.01, 0.8) if reporting else np.clip(share_found / 2, 0.001, 0.2)
    )
    p = releases.parameter("p", rules["p"], range(2, live + 2), 0.4, total=data.occasions)
    parameters = [
        over_time(survival_name, lived, 0.7),
        *([over_time("F", every_year[:live], 0.8)] if "F" in rules else []),
        p,
        releases.parameter(dead_name, rules[dead_name], every_year, dead_start),
    ]
    term = releases.term(
        partial(_probabilities, width),
        *parameters,
        constrained=None if reporting else np.s_[-1:],
        catching=np.arange(years)[None] < live,
    )

    notes = [*per_interval_note(data, rules[survival_name]), *animals.notes]
    if kind in _MEANINGS:
        notes.append(_MEANINGS[kind])
    if live < data.occasions - 1:
        notes.append(
            f"No animal was caught alive after occasion {live + 1}, so the model assumes "
            "that catching stopped then."
        )
    columns = [text for x in data.labels for text in (f"alive {x}", f"dead after {x}")]
    pooled = np.bincount(fates.when * width + fates.cell, fates.animals, years * width)
    return fit_model(
        Model(parameters, [term], restart_below=100),
        data=data,
        method=_name(kind, list(rules.values())),
        source="Burnham (1993)",
        interval=interval,
        level=level,
        progress=progress,
        layout=releases.layout(_EXPLANATION, data.labels, columns[1:width]),
        evidence=("live and dead", width, pooled.tobytes()),
        saturated=partial(saturated.of_histories, data.matrix, data.counts, data.groups),
        empty_occasions=catches == 0,
        notes=notes,
        more_notes=too_many_fates,
    )
