"""The headline, its precision, and the verdict that the data are too thin."""

from typing import assert_never

from ...checks.closed_models import ModelChoice
from ...data import MarkTable, require
from ...estimators.open.mark_ages import no_survival_note
from ...working import Result, Table, percent, show
from ..decisions.answer import Alternative, Answer, Basis, Quantity
from ..decisions.choices import RobustDesign
from ..decisions.evidence import Counted, Evidence, Shortfall
from .phrases import with_interval

COUNTED = {
    Counted.RECAPTURES: "recaptures",
    Counted.RECAPTURES_IN_SESSION: "recaptures within the session",
    Counted.MARKS_SEEN_AGAIN: "marks seen again",
    Counted.DEAD_RECOVERIES: "dead recoveries",
    Counted.ANIMALS_REMOVED: "animals removed",
    Counted.UNITS_REMOVED: "units removed",
}
_LABELS = {
    Basis.OTHER_METHOD: "{}",
    Basis.EQUAL_CATCHABILITY: "If all were equally catchable",
    Basis.UNEQUAL_CATCHABILITY: "If animals differ in catchability",
    Basis.COVARIATE: "Allowing for {}",
    Basis.INTERVAL: "After {}",
    Basis.STUDY: "{}",
}


def headline(answer: Answer) -> str:
    """Give the estimate and its interval in one sentence."""
    in_animals = answer.estimate.parameter == "N" and answer.estimate.seen is not None
    amount = with_interval(answer.estimate, "animals" if in_animals else "")
    match quantity := answer.quantity:
        case Quantity.SIZE:
            return f"There were about {amount}."
        case Quantity.SIZE_BEFORE_REMOVAL:
            return f"Before the first pass there were about {amount}."
        case Quantity.MEAN_SIZE:
            return f"On an average occasion there were about {amount}."
        case Quantity.SIZE_IN_SESSION:
            design = answer.choice
            assert isinstance(design, RobustDesign)
            return f"In session {design.session} of {design.sessions} there were about {amount}."
        case Quantity.SIZE_IN_MEDIAN_STUDY:
            return (
                f"Each of the {len(answer.alternatives)} studies has its own estimate. The middle "
                f"one (the median) is {amount}."
            )
        case Quantity.SURVIVAL:
            return f"The chance of surviving from one occasion to the next was about {amount}."
    assert_never(quantity)


def precision(answer: Answer, evidence: Evidence) -> str:
    """Say what the headline rests on, and how far from it the truth could be."""
    estimate = answer.estimate
    below = percent(1 - estimate.lower[0] / estimate.value[0])
    above = percent(estimate.upper[0] / estimate.value[0] - 1)
    reach = f"up to {below} lower or {above} higher"
    if estimate.lower[0] == estimate.value[0]:
        reach = f"up to {above} higher"
    rough = ", so use it only as a rough guide" if evidence.is_rough else ""
    return (
        f"The estimate is based on {evidence.count:,.0f} {COUNTED[evidence.counted]}. Its "
        f"confidence interval suggests that the true value could be {reach}{rough}."
    )


def too_thin_verdict(answer: Answer) -> list[str]:
    """Give the two paragraphs that take the place of a headline."""
    known = float(answer.estimate.bounds(None)[0][0])
    when = " on an average occasion" if answer.quantity is Quantity.MEAN_SIZE else ""
    at_least = f" At least {show(known)} animals were there{when}." if known > 1 else ""
    return [
        f"The data are too thin to estimate {answer.estimate.words}.",
        f"This means that they hold too little information. {shortfall_in_words(answer)}{at_least}",
    ]


def shortfall_in_words(answer: Answer) -> str:
    """Say why the data are too thin, or nothing if they are not."""
    match answer.shortfall, answer.evidence:
        case Shortfall.TOO_FEW_COUNTED, Evidence(count=0, counted=counted):
            return f"There are no {COUNTED[counted]}."
        case Shortfall.TOO_FEW_COUNTED, Evidence(count=count, counted=counted):
            return f"The number of {COUNTED[counted]} is only {count:g}."
        case Shortfall.TOO_FEW_CAPTURES, Evidence(captures=captures):
            return f"There are only {captures:g} captures in all."
        case Shortfall.NONE_MISSED, Evidence(count=count, counted=counted):
            return (
                "No marked animal was missed and then caught later, so it looks as if every animal "
                f"was caught. With only {count:g} {COUNTED[counted]}, that may be luck."
            )
        case Shortfall.NO_ESTIMATE, _:
            return "The method cannot calculate an estimate from these data."
        case Shortfall.NO_UPPER_BOUND, _:
            return (
                "The data set no upper limit, so there is no best estimate. The lower 95% "
                f"confidence limit is {show(answer.estimate.lower[0])}."
            )
        case Shortfall.INTERVAL_TOO_WIDE, _:
            return "The confidence interval is too wide to be useful."
        case Shortfall.NO_SURVIVAL_FITS, _:
            table = require(answer.main_results[0].data, MarkTable, "Fisher-Ford")
            return no_survival_note(table).text
        case Shortfall.NO_STUDY_ESTIMATED, _:
            return "No study gives an estimate."
    return ""


def warnings_for(answer: Answer, result: Result) -> list[str]:
    """Give what must stand beside a result's values: that the data are too thin, or overdispersed."""
    warnings = []
    verdict = f"The data are too thin to estimate {answer.estimate.words}"
    gives_headline = any(x.parameter == answer.estimate.parameter for x in result.estimates)
    if answer.c_hat > 1:
        warnings.append(
            "The standard errors and confidence intervals in these tables were widened to allow "
            f"for overdispersion (ĉ = {answer.c_hat:.1f})."
        )
    if answer.too_thin and gives_headline:
        warnings.append(
            f"Do not use the values below. {verdict}, so these values only show what the method "
            "calculated."
        )
    elif answer.too_thin:
        warnings.append(
            f"{verdict}. The values below come from the same data, so they may be unreliable."
        )
    return warnings


def warnings_for_comparison(answer: Answer, table: Table) -> list[str]:
    """Give the same for a comparison of models, if it shows their estimates."""
    return warnings_for(answer, table.fits[table.model]) if isinstance(table, ModelChoice) else []


def label(alternative: Alternative) -> str:
    """Name an estimate that is drawn beside the headline."""
    return _LABELS[alternative.basis].format(alternative.name)
