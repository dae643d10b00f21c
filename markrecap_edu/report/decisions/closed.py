"""The answer for a closed population."""

from functools import partial

import numpy as np

from ... import checks
from ...checks.closed_models import heterogeneity_power
from ...data import (
    CaptureCounts,
    CaptureHistories,
    CatchSummary,
    DataError,
    Removals,
    Studies,
    WithTotals,
    require,
)
from ...data.counts import check_occasions
from ...estimators.closed.models import closed_population
from ...estimators.closed.petersen import petersen
from ...estimators.closed.schnabel import schnabel
from ...estimators.closed.schumacher import schumacher
from ...estimators.removal.depletion import depletion
from ...estimators.removal.passes import removal
from ...working import Result
from ...working.check import SIGNIFICANCE
from .answer import Alternative, Answer, Basis, Quantity
from .choices import ClosedModel, SoleMethod
from .evidence import Counted, Shortfall, assess_evidence
from .extracts import in_whole_animals, with_parameters
from .findings import Caveat, HeterogeneityUndetectable, StudySizes
from .models import add_capture_covariates

_CONVINCING_P_VALUE = 0.001
"""One test in twenty rejects by chance, and the model that it then calls for is biased. So unless P
is below this, the interval also contains that of model Mt."""
_ENOUGH_POWER = 0.9
"""A test of heterogeneity with less power than this may well have missed it."""
_FEWEST_OCCASIONS_FOR_MIXTURE = 4
"""Model Mh2 has four parameters, so it needs four capture frequencies."""
_FEWEST_PASSES_FOR_REGRESSION = 3
"""A line through two points has no error."""
_MOST_NOTES_ON_STUDIES = 3
"""More would crowd the first page. The table of estimates has them all."""
_EFFECTS = {
    "M0": (),
    "Mt": ("time",),
    "Mb": ("behaviour",),
    "Mh": ("heterogeneity",),
    "Mbh": ("behaviour", "heterogeneity"),
}


def of_marks(data: WithTotals) -> Answer:
    """Estimate one size from marked animals."""
    summary = require(data, CatchSummary, "A closed analysis")
    if summary.occasions == 2:
        answer = _of_two_samples(summary)
    elif isinstance(data, CaptureHistories | CaptureCounts):
        answer = _of_frequencies(require(data, CaptureCounts, "A closed analysis"))
    else:
        answer = _of_totals(summary)
    answer.add_evidence(
        assess_evidence(answer.estimate, summary.recaptured.sum(), captures=summary.caught.sum())
    )
    if isinstance(data, CaptureHistories) and not answer.too_thin:
        add_capture_covariates(answer, data)
    if summary.occasions > 2:
        closure = (
            checks.closure(data)
            if isinstance(data, CaptureHistories)
            else checks.posterior_drift(summary)
        )
        answer.add_tests(closure, closure_only=True)
    return answer


def _of_two_samples(summary: CatchSummary) -> Answer:
    result = petersen(summary, interval="exact")
    size = result.find("N")
    return Answer(
        estimate=in_whole_animals(size, size.bounds(result.data)[0][0]),
        quantity=Quantity.SIZE,
        choice=SoleMethod.PETERSEN,
        main_results=[result],
        findings=[Caveat.TWO_SAMPLES_CANNOT_TEST],
    )


def _of_totals(summary: CatchSummary) -> Answer:
    fit = closed_population(summary, "Mt")
    others = [schnabel(summary), schumacher(summary)]
    seen = summary.unmarked.sum()
    return Answer(
        estimate=in_whole_animals(fit.find("N"), seen),
        quantity=Quantity.SIZE,
        choice=SoleMethod.MT_FROM_TOTALS,
        main_results=[with_parameters(fit, "N")],
        supporting_results=others,
        alternatives=[
            Alternative(Basis.OTHER_METHOD, in_whole_animals(x.find("N"), seen), x.method)
            for x in others
        ],
        findings=[Caveat.TOTALS_HIDE_HETEROGENEITY],
    )


def _of_frequencies(counts: CaptureCounts) -> Answer:
    selection = checks.choose_closed_model(counts, rule="capture")
    model = selection.model
    fit = selection.fits[model]
    sizes = {name: each.find("N") for name, each in selection.fits.items()}
    seen = counts.unmarked.sum()
    choice = _closed_model(model, selection.p_values)
    included = (sizes[name] for name in choice.widened_to_include)
    allows_heterogeneity = "heterogeneity" in _EFFECTS[model]
    answer = Answer(
        estimate=in_whole_animals(sizes[model], seen, *included),
        quantity=Quantity.SIZE,
        choice=choice,
        main_results=[with_parameters(fit, "N") if model == "Mt" else fit],
        checks=[selection],
        can_tell_heterogeneity=allows_heterogeneity or heterogeneity_power(counts) >= _ENOUGH_POWER,
    )
    if model == "Mh" and selection.p_values["time"] < SIGNIFICANCE:
        answer.findings.append(Caveat.TIME_VARIATION_IGNORED)
    if allows_heterogeneity:
        if counts.occasions >= _FEWEST_OCCASIONS_FOR_MIXTURE:
            answer.deferred_fits.append(partial(closed_population, counts, "Mh2"))
        by_mt = in_whole_animals(sizes["Mt"], seen)
        answer.alternatives.append(Alternative(Basis.EQUAL_CATCHABILITY, by_mt))
        answer.findings.append(Caveat.HETEROGENEITY_MODELS_ARE_INEXACT)
    elif not answer.can_tell_heterogeneity and counts.recaptured.any():
        by_mh = in_whole_animals(sizes["Mh"], seen)
        # With few recaptures the jackknife is itself too low, and then it shows nothing.
        is_higher = by_mh.value[0] > answer.estimate.value[0]
        if is_higher:
            answer.alternatives.append(Alternative(Basis.UNEQUAL_CATCHABILITY, by_mh))
        answer.findings.append(HeterogeneityUndetectable(by_mh if is_higher else None))
    return answer


def _closed_model(model: str, all_p_values: dict[str, float]) -> ClosedModel:
    """Decide which other models' intervals the headline's must contain."""
    p_values = {effect: all_p_values[effect] for effect in _EFFECTS[model]}
    included = []
    if model not in ("M0", "Mt") and min(p_values.values()) > _CONVINCING_P_VALUE:
        included.append("Mt")
    if model == "Mbh":
        included.append("Mh")
    return ClosedModel(model, p_values, tuple(included))


def _removal(data: Removals | Studies) -> tuple[Result, SoleMethod]:
    try:
        return removal(data), SoleMethod.CARLE_STRUB
    except DataError:
        if isinstance(data, Removals):
            check_occasions(data.occasions, _FEWEST_PASSES_FOR_REGRESSION, "Leslie's method")
        return depletion(data), SoleMethod.LESLIE


def of_removals(data: Removals) -> Answer:
    """Estimate a size from the fall in the catches."""
    result, method = _removal(data)
    size = result.find("N")
    removed = data.catches.sum()
    are_animals = not (data.catches % 1).any()
    answer = Answer(
        estimate=in_whole_animals(size, removed) if are_animals else size,
        quantity=Quantity.SIZE_BEFORE_REMOVAL,
        choice=method,
        main_results=[with_parameters(result, "N")],
        findings=[Caveat.REMOVAL_MAY_BE_LOW],
    )
    if method is SoleMethod.CARLE_STRUB and data.occasions >= _FEWEST_PASSES_FOR_REGRESSION:
        answer.supporting_results.append(depletion(data))
    counted = Counted.ANIMALS_REMOVED if are_animals else Counted.UNITS_REMOVED
    answer.add_evidence(assess_evidence(answer.estimate, removed, counted))
    return answer


def of_studies(data: Studies) -> Answer:
    """Estimate each of many small studies. The headline is the one with the median size."""
    if data.of_removals:
        result, method = _removal(data)
    else:
        result = petersen(data, interval="exact")
        method = SoleMethod.PETERSEN_FOR_EACH_STUDY
    sizes = [x for x in result.estimates if x.parameter == "N"]
    ranked = sorted((x for x in sizes if np.isfinite(x.value[0])), key=lambda x: x.value[0])
    notes = result.own_notes[:_MOST_NOTES_ON_STUDIES]
    return Answer(
        estimate=ranked[len(ranked) // 2] if ranked else sizes[0],
        quantity=Quantity.SIZE_IN_MEDIAN_STUDY,
        choice=method,
        main_results=[with_parameters(result, "N")],
        shortfall=None if ranked else Shortfall.NO_STUDY_ESTIMATED,
        alternatives=[Alternative(Basis.STUDY, x, str(x.group)) for x in sizes],
        findings=[
            Caveat.SMALL_STUDIES_HIDE_HETEROGENEITY,
            StudySizes(tuple(ranked), len(sizes) - len(ranked), notes),
        ],
    )
