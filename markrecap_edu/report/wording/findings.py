"""Each finding as sentences, for the sections of the first page that it belongs in."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, assert_never

import numpy as np

from ...data.offers import without_advice
from ...display.results import could_tell
from ...working import listing, on_occasions, percent
from ..decisions.evidence import Evidence
from ..decisions.findings import (
    ApparentSurvival,
    CaptureCovariate,
    Caveat,
    EmptyOccasions,
    Fidelity,
    Finding,
    Growth,
    HeterogeneityUndetectable,
    PooledMisfit,
    SizeRange,
    Staying,
    StudySizes,
    TemporaryEmigration,
    Tested,
)
from .headline import COUNTED
from .phrases import p_value, with_interval


class Sentences(NamedTuple):
    """What is said under the headline, under "How far to trust it" and under "What to do next"."""

    results: Sequence[str] = ()
    caveats: Sequence[str] = ()
    next_steps: Sequence[str] = ()


_HETEROGENEITY = (
    "If some animals are much easier to catch than others, the true number is higher than the "
    "estimate."
)
_HETEROGENEITY_WITH_NO_ESTIMATE = (
    "Even with more data, an estimate will be too low if some animals are much easier to catch "
    "than others."
)
_CAVEATS = {
    Caveat.TWO_SAMPLES_CANNOT_TEST: Sentences(
        caveats=[
            "If animals died or left but none arrived, this is the size at the time of the first "
            "sample. If animals arrived but none died or left, it is the size at the second sample. "
            "If both happened, the estimate is too high.",
            f"{_HETEROGENEITY} Two samples cannot show whether this is so.",
        ],
        next_steps=["With a third sample, you could test the assumptions."],
    ),
    Caveat.TOTALS_HIDE_HETEROGENEITY: Sentences(
        caveats=[
            f"{_HETEROGENEITY} Totals cannot show whether this is so. For that, each animal needs "
            "its own mark."
        ]
    ),
    Caveat.SMALL_STUDIES_HIDE_HETEROGENEITY: Sentences(
        caveats=[f"{_HETEROGENEITY} Such small studies cannot show whether this is so."]
    ),
    Caveat.HETEROGENEITY_LOWERS_SIZE: Sentences(caveats=[_HETEROGENEITY]),
    Caveat.HETEROGENEITY_MODELS_ARE_INEXACT: Sentences(
        caveats=[
            "When some animals are easier to catch than others, no method is exact. The confidence "
            "interval then includes the true number in fewer than 95% of studies, and animals that "
            "are almost never caught are not counted."
        ]
    ),
    Caveat.TIME_VARIATION_IGNORED: Sentences(
        caveats=[
            "The capture probability also varied between occasions, and this model does not allow "
            "for that."
        ]
    ),
    Caveat.CONSTANT_CAPTURE_UNTESTED: Sentences(
        caveats=[
            "The model assumes the same capture probability on every occasion. If effort or weather "
            "made some catches larger than others, the model mistakes this for a change in the "
            "population."
        ]
    ),
    Caveat.REMOVAL_MAY_BE_LOW: Sentences(
        caveats=[
            "The estimate is too low if the animals that are easiest to catch were removed first, "
            "or if the remaining animals learned to avoid capture."
        ]
    ),
    Caveat.SURVIVAL_SAME_AT_ALL_AGES: Sentences(
        caveats=[
            "The model assumes that survival is the same at all ages, so analyse young animals and "
            "adults separately."
        ]
    ),
    Caveat.SURVIVAL_VARIED: Sentences(
        results=[
            "Survival seems to have varied during the study, so this is an average. One of the "
            "tables gives the survival from each occasion to the next."
        ]
    ),
    Caveat.STATES_POOLED: Sentences(
        caveats=[
            "Movement between places or stages was not estimated, because a report does that "
            "only if there are at most five of them and each has enough recaptures. They were "
            "analysed together."
        ]
    ),
    Caveat.TRANSIENTS: Sentences(
        caveats=[
            "Some animals seem to be transients, which only pass through the study area. One of the "
            "tables estimates the number of residents alone."
        ]
    ),
    Caveat.CHANGES_MAY_BE_CHANCE: Sentences(
        next_steps=[
            "Before you conclude that the population changed between two occasions, check whether "
            "the confidence intervals of the two estimates overlap."
        ]
    ),
    Caveat.ALREADY_WIDENED: Sentences(
        next_steps=["The standard errors here already allow for ĉ, so do not multiply them again."]
    ),
}


def findings_in_words(findings: Iterable[Finding], *, too_thin: bool = False) -> Sentences:
    """Word each finding, and gather the sentences of each section in order.

    If the data are `too_thin`, the page has no estimate for a caveat to refer to.
    """
    worded = [_in_words(finding) for finding in findings]
    caveats = [sentence for x in worded for sentence in x.caveats]
    if too_thin:
        caveats = [x.replace(_HETEROGENEITY, _HETEROGENEITY_WITH_NO_ESTIMATE) for x in caveats]
    return Sentences(
        results=[sentence for x in worded for sentence in x.results],
        caveats=caveats,
        next_steps=[sentence for x in worded for sentence in x.next_steps],
    )


def _in_words(finding: Finding) -> Sentences:
    match finding:
        case Caveat():
            return _CAVEATS[finding]
        case Evidence():
            return _evidence(finding)
        case Tested():
            return _tested(finding)
        case PooledMisfit():
            return _pooled_misfit(finding)
        case HeterogeneityUndetectable():
            return _heterogeneity_undetectable(finding)
        case SizeRange():
            return _size_range(finding)
        case ApparentSurvival():
            return _apparent_survival(finding)
        case Growth():
            return _growth(finding)
        case Fidelity():
            return _fidelity(finding)
        case Staying():
            return _staying(finding)
        case TemporaryEmigration():
            return _temporary_emigration(finding)
        case CaptureCovariate():
            return _capture_covariate(finding)
        case EmptyOccasions():
            return _empty_occasions(finding)
        case StudySizes():
            return _study_sizes(finding)
    assert_never(finding)


def _evidence(evidence: Evidence) -> Sentences:
    counted = COUNTED[evidence.counted]
    if evidence.shortfall is not None:
        more = (
            f"You need a larger number of {counted}. Catch more animals each time, or add more "
            "occasions."
        )
        return Sentences(next_steps=[more])
    halve = (
        "To make the confidence interval half as wide, you need about four times as many "
        f"{counted}."
    )
    return Sentences(next_steps=[halve] if evidence.is_rough else [])


def _tested(tested: Tested) -> Sentences:
    if rejected := [check for check in tested.checks if check.rejected]:
        return Sentences(
            results=[
                "A test found a problem with the assumptions. Read “How far to trust it”, below, "
                "before you use this estimate."
            ],
            caveats=[
                f"{x.verdict} ({x.name.partition(' (')[0]}: {p_value(x.p_value)}.)"
                for x in rejected
            ],
            next_steps=[without_advice(check.next_step) for check in rejected],
        )
    if any(map(could_tell, tested.checks)):
        passed = "The tests of the assumptions found no problem. However, a test can miss a real problem."
        return Sentences(caveats=[passed])
    subject = "whether the population was closed" if tested.closure_only else "the assumptions"
    untested = (
        f"There are too few data to test {subject}. Use what you know about the animals to judge "
        "whether the assumptions are true."
    )
    return Sentences(caveats=[untested])


def _pooled_misfit(misfit: PooledMisfit) -> Sentences:
    sentence = (
        "The goodness of fit was tested within each group, but the estimates come from one model "
        "for all the groups. When the groups are tested together, the data do not fit "
        f"({p_value(misfit.pooled.p_value)}, ĉ = {misfit.pooled.c_hat:.1f})."
    )
    if not misfit.by_group.rejected:
        sentence += " The likely cause is a difference between the groups."
    return Sentences(caveats=[sentence])


def _heterogeneity_undetectable(finding: HeterogeneityUndetectable) -> Sentences:
    sentence = (
        "These data cannot tell whether some animals are easier to catch than others. If they are, "
        "this estimate is too low."
    )
    if finding.size_by_mh is not None:
        size = with_interval(finding.size_by_mh)
        sentence += f" Model Mh, which allows for such differences, gives {size}."
    return Sentences(
        results=[sentence],
        next_steps=["More occasions would show whether the animals differ in catchability."],
    )


def _size_range(sizes: SizeRange) -> Sentences:
    low = sizes.smallest.rounded(0).value
    high = sizes.largest.rounded(0).value
    sentence = f"The estimates of size for single {sizes.period}s range from {low} to {high}."
    return Sentences(results=[sentence])


def _apparent_survival(survival: ApparentSurvival) -> Sentences:
    subject = "The chance of surviving and staying in the study area (apparent survival)"
    phi = survival.phi
    per = (
        f"from one {survival.period} to the next"
        if survival.time_unit is None
        else f"per {survival.time_unit}"
    )
    known = np.flatnonzero(np.isfinite(phi.value))
    if len(known) < 2:
        return Sentences([f"{subject} was {with_interval(phi, per, i)}." for i in known.tolist()])
    low = phi.rounded(int(np.nanargmin(phi.value))).value
    high = phi.rounded(int(np.nanargmax(phi.value))).value
    sentence = f"{subject} varied during the study. It was between {low} and {high} {per}."
    return Sentences(results=[sentence])


def _growth(growth: Growth) -> Sentences:
    per = (
        "from each occasion to the next" if growth.time_unit is None else f"each {growth.time_unit}"
    )
    sentence = (
        "If the area searched stayed the same, the population was multiplied by "
        f"{with_interval(growth.rate, per)}. This is its growth rate, and 1 would mean no change."
    )
    return Sentences(results=[sentence])


def _fidelity(fidelity: Fidelity) -> Sentences:
    sentence = (
        "The chance that a surviving animal stayed in the study area (its fidelity) was "
        f"{with_interval(fidelity.estimate)}."
    )
    return Sentences(results=[sentence])


def _staying(staying: Staying) -> Sentences:
    shares = listing(f"{percent(share)} in {state}" for state, share in staying.shares.items())
    sentence = (
        "If the codes in your data stand for places or stages, the share of surviving animals that "
        f"stayed in the same one until the next occasion was {shares}."
    )
    return Sentences(results=[sentence])


def _temporary_emigration(emigration: TemporaryEmigration) -> Sentences:
    sentence = (
        "Some animals seem to have been away for whole sessions (temporary emigration). The chance "
        "that an animal which was present would be out of reach in the next session was "
        f"{with_interval(emigration.chance_of_leaving)}. The estimates of size count only the "
        "animals within reach. The same pattern can also appear when some animals are easier to "
        "catch than others."
    )
    return Sentences(caveats=[sentence])


def _capture_covariate(covariate: CaptureCovariate) -> Sentences:
    size = covariate.size
    outcome = (
        f"and gives {with_interval(size)}"
        if np.isfinite(size.value[0])
        else f"but it gives no estimate, only a 95% confidence interval of {size.rounded(0).limits}"
    )
    sentence = (
        f"The capture probability varied with {covariate.name}. Huggins's model allows for that, "
        f"{outcome}."
    )
    return Sentences(results=[sentence])


def _empty_occasions(empty: EmptyOccasions) -> Sentences:
    caveat = (
        f"Nothing was caught on {on_occasions(empty.occasions)}, and the model takes that for bad "
        "luck. If nobody tried to catch animals then, the estimates are wrong."
    )
    next_step = (
        "If an occasion was not sampled, leave it out of the data and give the date of each "
        "other occasion, so that the longer interval is allowed for. In capture histories, you can "
        "instead put a dot there for every animal."
    )
    return Sentences(caveats=[caveat], next_steps=[next_step])


def _study_sizes(studies: StudySizes) -> Sentences:
    results = []
    if studies.ranked:
        ends = (
            f"{x.rounded(0).value} ({x.group})" for x in (studies.ranked[0], studies.ranked[-1])
        )
        results.append(f"The estimates range from {' to '.join(ends)}.")
    if studies.without_estimate:
        results.append(f"There is no estimate for {studies.without_estimate} of the studies.")
    return Sentences(
        results=results,
        caveats=[without_advice(note) for note in studies.notes],
        next_steps=[
            "Before you compare the studies, read the confidence interval and any note for each one."
        ],
    )
