"""The answer for an open population, from live recaptures."""

from dataclasses import replace
from itertools import product

import numpy as np
from scipy.special import chdtrc

from ... import checks
from ...data import (
    Array,
    CaptureHistories,
    DataError,
    MarkTable,
    MethodBTable,
    MovementTable,
    WithRecaptures,
    require,
)
from ...estimators.comparison import compare
from ...estimators.open.fisher_ford import fisher_ford
from ...estimators.open.jolly_seber import jolly_seber
from ...estimators.robust.design import robust_design
from ...estimators.robust.residents import resident_abundance
from ...estimators.survival.abundance import cjs_abundance, mean_size
from ...estimators.survival.cjs import cjs
from ...working import Estimate, Result, Table
from ...working.check import Check
from ...working.overdispersion import widen
from .answer import Answer, Quantity
from .choices import FisherFord, Form, JollySeber, Rates, RobustDesign, Selection
from .evidence import Counted, Shortfall, assess_evidence, supports_rates_by_time
from .extracts import in_whole_animals, with_parameters
from .findings import ApparentSurvival, Caveat, EmptyOccasions, Period, PooledMisfit, SizeRange
from .models import add_emigration, add_growth, add_movement
from .overdispersion import allow_for_overdispersion, c_hat_from

MOST_OCCASIONS_BY_TIME = 40
"""With more, the models whose rates vary by time take seconds to fit."""
_MOST_OCCASIONS_TO_PROFILE = 60
"""With more, profile limits are slow, and two rates are so well known that Wald limits hold."""
_NOTABLE_SIZE_RATIO = 1.5
"""The range of the sizes is given if the largest is at least this many times the smallest."""
_P_VALUE_FOR_MH = 0.01
"""Stricter than one test's 0.05, because a wrong choice of the jackknife biases every session."""
_RESAMPLES = 400
"""This leaves ten resamples beyond each limit of a 95% interval."""


def of_recaptures(data: WithRecaptures, *, sessions_too_short: bool = False) -> Answer:
    """Estimate the average size, and survival, by the simplest model that the data support."""
    table = require(data, MethodBTable, "An open analysis", least=3)
    goodness_of_fit = checks.goodness_of_fit(data)
    pooled_fit = _pooled_goodness_of_fit(data) or goodness_of_fit
    c_hat = c_hat_from(goodness_of_fit, pooled_fit)
    rates, rankings = _select_rates(table, c_hat)
    fit = cjs_abundance(table, rates.survival, rates.capture, interval=_interval(table, rates))
    result = allow_for_overdispersion(fit, c_hat)
    size = widen(mean_size(fit), c_hat)
    answer = Answer(
        estimate=in_whole_animals(size, size.bounds(None)[0][0]),
        quantity=Quantity.MEAN_SIZE,
        choice=JollySeber(rates, sessions_too_short),
        c_hat=c_hat,
        main_results=[result],
        findings=[*_size_range(result.find("N"), "occasion"), _survival(result, "occasion")],
        checks=[*rankings],
        catches=table.caught,
    )
    if supports_rates_by_time(table.recaptured[1:]):
        classic = jolly_seber(table, interval="manly")
        answer.supporting_results.append(allow_for_overdispersion(classic, c_hat))
    evidence = assess_evidence(
        answer.estimate,
        table.recaptured.sum(),
        captures=table.caught.sum(),
        missed=table.missed.sum(),
    )
    answer.add_evidence(evidence)
    answer.add_tests(goodness_of_fit, *_tests_of_catchability(data))
    if pooled_fit is not goodness_of_fit and pooled_fit.rejected:
        answer.findings.append(PooledMisfit(pooled_fit, goodness_of_fit))
    if c_hat > 1:
        answer.findings.append(Caveat.ALREADY_WIDENED)
    if not answer.too_thin:
        add_growth(answer, table, rates)
    if isinstance(data, MovementTable) or (
        isinstance(data, CaptureHistories) and data.states is not None
    ):
        add_movement(answer, data)
    _add_caveats(answer, table, rates)
    return answer


def _pooled_goodness_of_fit(data: WithRecaptures) -> Check | None:
    """Test grouped data as one group, or give None if they have no groups.

    The sum of the groups' own tests finds the causes of a misfit, and pooling can invent transients.
    But the report fits one model to all groups, and differences between them add to the variance
    of its estimates. Only the pooled test measures that, so its ĉ counts too.
    """
    if not isinstance(data, CaptureHistories) or len(set(data.groups or ())) < 2:
        return None
    return checks.goodness_of_fit(data, by_group=False)


def _tests_of_catchability(data: WithRecaptures) -> list[Check]:
    return [checks.equal_catchability(data)] if isinstance(data, CaptureHistories) else []


def _select_rates(table: MethodBTable, c_hat: float = 1) -> tuple[Rates, list[Table]]:
    """Give the best forms of survival and capture, and the ranking if there was any choice."""
    if table.occasions > MOST_OCCASIONS_BY_TIME:
        return Rates("constant", "constant", Selection.TOO_MANY_OCCASIONS), []
    forms = list(product(_forms(table.seen_again[:-1]), _forms(table.recaptured[1:])))
    if len(forms) == 1:
        return Rates("constant", "constant", Selection.TOO_FEW_RECAPTURES), []
    fits = {form: cjs(table, *form) for form in forms}
    ranking = compare(*fits.values(), c_hat=c_hat)
    survival, capture = next(form for form, fit in fits.items() if fit is ranking.best)
    selection = Selection.QAICC if c_hat > 1 else Selection.AICC
    return Rates(survival, capture, selection, len(fits)), [ranking]


def _forms(recaptures: Array) -> list[Form]:
    return ["constant", "time"] if supports_rates_by_time(recaptures) else ["constant"]


def _interval(table: MethodBTable, rates: Rates) -> str:
    """Rates vary by time only in ample data, where the quicker limits hold too."""
    are_constant = rates.survival == rates.capture == "constant"
    return "profile" if are_constant and table.occasions <= _MOST_OCCASIONS_TO_PROFILE else "logit"


def _survival(fit: Result, period: Period) -> ApparentSurvival:
    if fit.data is None or fit.data.times is None:
        return ApparentSurvival(fit.find("phi"), None, period)
    return ApparentSurvival(fit.find("phi_unit"), fit.data.time_unit, period)


def _size_range(sizes: Estimate, period: Period) -> list[SizeRange]:
    values = sizes.value
    if np.isfinite(values).sum() < 2 or np.nanmax(values) < _NOTABLE_SIZE_RATIO * np.nanmin(values):
        return []
    smallest = in_whole_animals(sizes, 0, index=int(np.nanargmin(values)))
    largest = in_whole_animals(sizes, 0, index=int(np.nanargmax(values)))
    return [SizeRange(smallest, largest, period)]


def _add_caveats(answer: Answer, table: MethodBTable, rates: Rates) -> None:
    if not answer.too_thin:
        answer.findings.append(Caveat.CHANGES_MAY_BE_CHANCE)
    answer.findings.append(Caveat.HETEROGENEITY_LOWERS_SIZE)
    if rates.capture == "constant":
        if empty := (np.flatnonzero(table.caught == 0) + 1).tolist():
            answer.findings.append(EmptyOccasions(tuple(empty)))
        if rates.models_compared == 1:
            answer.findings.append(Caveat.CONSTANT_CAPTURE_UNTESTED)


def of_sessions(data: CaptureHistories) -> Answer:
    """Estimate each session's size from within it, and survival from between them."""
    pooled = data.pooled()
    model = _session_model(data)
    rule = "capture" if model == "Mh" else "burnham-overton"
    try:
        result = robust_design(data, model=model, rule=rule)
    except DataError:
        return of_recaptures(pooled if pooled.occasions > 2 else data, sessions_too_short=True)
    sizes = result.find("N")
    table = pooled.method_b()
    last = int(np.flatnonzero(np.isfinite(sizes.value)).max(initial=0))
    answer = Answer(
        estimate=in_whole_animals(sizes, table.caught[last] + table.missed[last], index=last),
        quantity=Quantity.SIZE_IN_SESSION,
        choice=RobustDesign(model, session=last + 1, sessions=pooled.occasions),
        main_results=[with_parameters(result, "N")],
        supporting_results=[result],
        findings=[*_size_range(sizes, "session")],
        catches=table.caught,
    )
    session = data.by_session()[last]
    recaptures = session.summary().recaptured.sum() if len(session.matrix) else 0
    answer.add_evidence(assess_evidence(answer.estimate, recaptures, Counted.RECAPTURES_IN_SESSION))
    if pooled.occasions > 2:
        _add_between_sessions(answer, data, model)
    return answer


def _session_model(data: CaptureHistories) -> str:
    """Choose one closed model for every session, by Fisher's method of combining P values."""
    sessions = (part for part in data.by_session() if part.occasions > 2 and len(part.matrix))
    choices = (checks.choose_closed_model(part.capture_counts()) for part in sessions)
    p_values = np.array([choice.p_values["heterogeneity"] for choice in choices])
    p_values = np.maximum(p_values[np.isfinite(p_values)], np.finfo(float).tiny)
    if not len(p_values):
        return "Mt"
    combined = chdtrc(2 * len(p_values), -2 * np.log(p_values).sum())
    return "Mh" if combined < _P_VALUE_FOR_MH else "Mt"


def _add_between_sessions(answer: Answer, data: CaptureHistories, model: str) -> None:
    pooled = data.pooled()
    table = pooled.method_b()
    rates, rankings = _select_rates(table)
    fit = cjs(table, rates.survival, rates.capture, interval=_interval(table, rates))
    answer.main_results.append(fit)
    answer.checks += rankings
    answer.findings.append(_survival(fit, "session"))
    answer.add_tests(checks.goodness_of_fit(pooled), *_tests_of_catchability(pooled))
    add_emigration(answer, data)
    if checks.transience(pooled).rejected:
        residents = resident_abundance(
            data, seed=0, model="Mh" if model == "Mh" else "M0", progress=False
        )
        answer.main_results.append(with_parameters(residents, "N", "tau"))
        answer.findings.append(Caveat.TRANSIENTS)


def of_mark_table(table: MarkTable) -> Answer:
    """Estimate the average size, and one survival, from the ages of marks."""
    table = require(table, MarkTable, "Fisher-Ford", least=3)
    result = fisher_ford(table, interval="bootstrap", resamples=_RESAMPLES, progress=False)
    size = result.mean_size or Estimate.of("N", np.nan)
    time_unit = "day" if table.times is None else table.time_unit
    answer = Answer(
        estimate=in_whole_animals(size, table.caught[1:].mean()),
        quantity=Quantity.MEAN_SIZE,
        choice=FisherFord(_RESAMPLES),
        main_results=[with_parameters(result, "N", "phi")],
        findings=[ApparentSurvival(result.find("phi"), time_unit)],
        catches=table.caught,
    )
    evidence = assess_evidence(answer.estimate, table.marks_seen.sum(), Counted.MARKS_SEEN_AGAIN)
    if result.mean_size is None:
        evidence = replace(evidence, shortfall=Shortfall.NO_SURVIVAL_FITS)
    answer.add_evidence(evidence)
    if table.occasions > 3:
        answer.add_tests(checks.constant_survival(table))
    return answer
