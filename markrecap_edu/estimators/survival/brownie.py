"""Band-recovery models: true survival from the reports of dead animals.

Assumes that marked animals which the formulas treat alike share their chances of survival and of
being reported, that marks stay on, and that the year of each death is reported correctly.
"""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import product

import numpy as np

from ...data import Array, Data, LiveDeadHistories, RecoveryTable
from ...working import Notation, Note, Q, Remedy, Sheet, Step, on_occasions
from ..engine import (
    Animals,
    Covariates,
    Fixed,
    Model,
    ModelFit,
    Rule,
    Traced,
    fit_model,
    read_rule,
    spelled,
    with_fixed,
)
from ..engine.autodiff import append_complement, masked_cumprod
from ..engine.likelihood import saturated
from . import arrays, sources
from .releases import Releases

formula = Notation("R_i r_i C_i T_i Ŝ_i f̂_i")
_EXPLANATION = (
    "Each row follows the animals that were released in one year. To be reported dead "
    "in its third year, an animal must survive two years and then be recovered. The "
    "probability of that is S × S × f."
)


@formula("f", "Recovery rate, in closed form")
def recovery_rate(r: Q, R: Q, C: Q, T: Q) -> Q:
    """Of the R animals released this year, r were reported dead at some time. T counts the animals
    that had been marked by this year and were reported in it or later. C of those were reported
    in this year.
    """
    return r / R * (C / T)


@formula("S", "Survival, in closed form")
def survival_rate(r: Q, R: Q, T: Q, C: Q, R_next: Q, r_next: Q) -> Q:
    """Compare the animals released this year with those released next year, using only the reports
    from next year onwards. The two groups differ in just one way: this year's animals had to
    survive an extra year first.
    """
    return r / R * ((T - C) / T) * (R_next / r_next)


def model_1_sheet(table: RecoveryTable) -> Sheet:
    """Solve the model in which everything varies by year."""
    C = table.recoveries.sum(axis=0)[: len(table.released)]
    T = np.cumsum(table.recovered - C) + C
    return Sheet(R=table.released, r=table.recovered, C=C, T=T).compute(
        recovery_rate, survival_rate
    )


class YearStep(Step):
    """A step whose occasion is called a year, as it is in Brownie's formulas."""

    @property
    def heading(self) -> str:
        """The title, with the year."""
        return f"{self.title}, year {self.occasion}"


def _by_year(sheet: Sheet) -> list[Step]:
    return [YearStep(**vars(step)) for step in sheet.steps()]


def recovered(S: Traced, f: Traced, since: Array) -> Traced:
    """Give the chance of surviving until each year and being reported dead in it (equation 4)."""
    return append_complement(masked_cumprod(S, since) * f)


def seber_recovered(S: Traced, r: Traced, since: Array) -> Traced:
    """Give the same, where an animal is recovered if it dies and its death is reported."""
    return recovered(S, (1 - S) * r, since)


def too_many_fates(fit: ModelFit) -> Iterator[Note]:
    """Point out the years in which more animals survive or are reported dead than there were."""
    survivals = [x for x in fit.estimates if x.parameter == "S"]
    recoveries = [x for x in fit.estimates if x.parameter == "f"]
    for S, f in product(survivals, recoveries):
        if len({S.group, f.group} - {None}) > 1 or len({S.detail, f.detail} - {()}) > 1:
            continue
        survival, recovery = (
            dict(zip(x.occasions, np.nan_to_num(x.value), strict=True)) for x in (S, f)
        )
        over = [
            year
            for year in (recovery if None in survival else survival)
            if sum(x.get(year, x.get(None, 0)) for x in (survival, recovery)) > 1 + 1e-6
        ]
        if over:
            numbers = [year for year in over if year is not None]
            when = f" after {on_occasions(numbers)}" if numbers else ""
            yield Note(
                f"S + f is more than 1{when}. That is impossible, because an animal cannot both "
                "survive and be reported dead. Either there are too few recoveries for this model, "
                "or the model does not fit.",
                ("S", "f"),
                (*over, None),
                impossible=True,
            )


def lengths_for(rule: Rule, data: Data, count: int) -> Array | None:
    """Give a formula the lengths of the intervals. After a keyword, the rate is per interval."""
    if data.times is None or not rule.is_formula:
        return None
    return np.append(data.intervals, data.intervals[-1])[:count]


def per_interval_note(data: Data, survival: Rule) -> Iterator[Note | str]:
    """Say which rates do not allow for unequal intervals."""
    if np.ptp(data.intervals) <= 1e-9:
        return
    if survival.is_formula:
        yield (
            "The intervals between occasions differ in length. The model allows for this in "
            "survival, but each recovery rate is for a whole interval, whatever its length."
        )
    else:
        per_unit = Remedy("For survival per unit of time", "survival", "~ 1")
        is_by_time = survival.said == "time"
        yield Note(
            "The intervals between occasions differ in length, and these rates are per interval, "
            "whatever its length." + ("" if is_by_time else " Consider letting them vary by time."),
            remedy=None if is_by_time else per_unit,
        )


def dead_rule(recovery: str, reporting: str | None) -> Rule:
    """Read whichever was given of the rules for f and for r."""
    if reporting is not None and recovery != "time":
        raise ValueError("Give recovery= or reporting=, not both: f is (1 − S) r.")
    return (
        read_rule("recovery", recovery) if reporting is None else read_rule("reporting", reporting)
    )


def _source(data: Data | Mapping[str, Data]) -> sources.Source[RecoveryTable]:
    """Follow each animal of any histories from its first release alone."""
    source = sources.of_tables(data, RecoveryTable, "brownie", least=2)
    if not isinstance(data, LiveDeadHistories):
        return source
    years, marked = data.dead.shape[1], data.live.argmax(axis=1)
    row = np.flatnonzero((data.counts > 0) & (marked < years))
    cell = np.where(data.dead.any(axis=1), data.dead.argmax(axis=1), years)[row]
    fates = arrays.Fates(row, marked[row], marked[row], np.zeros_like(row), cell, data.counts[row])
    codes = data.matrix.copy()
    codes[:, ::2] = np.arange(data.occasions) == marked[:, None]
    best = partial(saturated.of_histories, codes, np.maximum(data.counts, 0), data.groups)
    return sources.Source(source.table, data, fates, best)


def brownie(
    recoveries: RecoveryTable | LiveDeadHistories | Mapping[str, RecoveryTable],
    survival: str = "time",
    recovery: str = "time",
    *,
    reporting: str | None = None,
    covariates: Covariates | None = None,
    fixed: Fixed | None = None,
    interval: str = "logit",
    level: float = 0.95,
    progress: bool = True,
) -> ModelFit:
    """Fit true survival S, and the recovery rate f: the chance of dying and being reported.

    With both by time this is Model 1, whose closed form the steps show. Where that form passes 1,
    the fit stops at the boundary. Model 2 has constant survival, and Model 3 both constant.

    Parameters
    ----------
    recoveries : RecoveryTable, LiveDeadHistories, or a mapping of groups' names to tables
    survival, recovery : {"time", "constant"} or a formula
        As in `cjs`. For birds banded as young and as adults, Model H1 gives both the formula
        ``"~ time * I(new * (group == 'young'))"``.
    reporting : {"time", "constant"} or a formula, optional
        In place of `recovery`, model r, the chance that a death is reported (Seber 1970).
    covariates : mapping of str to sequence, optional
        One value a year.
    fixed : mapping or DataFrame, optional
        As in `cjs`.
    interval : {"logit", "profile"}
    level : float
        The confidence level.
    progress : bool
        Whether a long fit shows its progress.

    See Also
    --------
    burnham, compare

    References
    ----------
    Brownie, Anderson, Burnham & Robson (1985); Burnham (1993), equations 3 and 4.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> round(brownie(mr.datasets.mallards(), "constant").value("S"), 3)
    0.638
    """
    source = _source(recoveries)
    table = source.table
    dead_name = "f" if reporting is None else "r"
    rules = {"S": read_rule("survival", survival), dead_name: dead_rule(recovery, reporting)}
    rules = with_fixed(rules, fixed, table.labels)
    banded, years = table.recoveries.shape
    animals = Animals(source.data, rules.values(), covariates)
    releases = Releases(source.fates, animals, rules.values(), (years, years + 1), occasions=banded)

    # Survival through the last year enters no cell, unless the dead are counted by it.
    lived = range(1, years + (reporting is not None))
    every_year = range(1, years + 1)
    share_found = table.recovered.sum() / max(table.released.sum(), 1)
    lengths = lengths_for(rules["S"], table, len(lived))
    S = releases.parameter("S", rules["S"], lived, 0.6, lengths=lengths, total=years)
    if reporting is None:
        dead = releases.parameter(
            "f", rules["f"], every_year, np.clip(0.4 * share_found, 0.001, 0.3)
        )
        term = releases.term(recovered, S, dead, constrained=np.s_[-1:])
    else:
        dead = releases.parameter("r", rules["r"], every_year, np.clip(share_found, 0.01, 0.8))
        term = releases.term(seber_recovered, S, dead)

    is_model_1 = survival == recovery == "time" and reporting is None and fixed is None
    return fit_model(
        Model([S, dead], [term]),
        data=table,
        method=f"Brownie: {spelled(*rules.values())}",
        source="Brownie et al. (1985)",
        interval=interval,
        level=level,
        progress=progress,
        layout=releases.layout(_EXPLANATION, table.labels, table.labels),
        saturated=source.saturated,
        notes=[*per_interval_note(table, rules["S"]), *animals.notes],
        more_notes=too_many_fates,
        more_steps=lambda _: _by_year(model_1_sheet(table)) if is_model_1 else (),
    )
