"""Which method was used and why, and which were left out."""

from typing import assert_never

from ...working import listing
from ..decisions.answer import Answer
from ..decisions.choices import (
    ClosedModel,
    DeadRecoveries,
    FisherFord,
    JollySeber,
    Rates,
    RobustDesign,
    Selection,
    SoleMethod,
)
from ..decisions.findings import Dimension, Extra, Omission
from ..decisions.open import MOST_OCCASIONS_BY_TIME
from .phrases import p_value

_PETERSEN = (
    "the Lincoln-Petersen estimate, with Chapman's correction and an exact confidence interval"
)
_SOLE_METHODS = {
    SoleMethod.PETERSEN: f"There are two samples, so the method is {_PETERSEN}.",
    SoleMethod.PETERSEN_FOR_EACH_STUDY: f"The method for each study is {_PETERSEN}.",
    SoleMethod.MT_FROM_TOTALS: (
        "Only the totals of each catch are known, so the method is model Mt, the maximum-likelihood "
        "form of Schnabel's method. It allows the capture probability to differ between occasions."
    ),
    SoleMethod.CARLE_STRUB: (
        "Every pass had the same effort, so the method is Carle and Strub's removal estimate."
    ),
    SoleMethod.LESLIE: (
        "The method is Leslie's regression of catch per unit of effort, because the effort varied "
        "or the catches are not counts of animals."
    ),
}
_CLOSED_MODELS = {
    "M0": "every animal is equally easy to catch on every occasion",
    "Mt": "the capture probability may differ between occasions",
    "Mb": "animals become trap-happy or trap-shy after their first capture",
    "Mh": "some animals are easier to catch than others",
    "Mbh": "some animals are easier to catch than others, and animals also react to being caught",
}
_SESSION_MODELS = {
    "Mt": "the capture probability to differ between catches",
    "Mh": "some animals to be easier to catch than others",
}
_RATES = {
    ("constant", "constant"): "survival and capture probability are constant",
    ("constant", "time"): "survival is constant and capture probability varies with time",
    ("time", "constant"): "capture probability is constant and survival varies with time",
    ("time", "time"): "survival and capture probability vary with time",
}
_EXTRAS = {
    Extra.GROWTH: "Pradel's model of population growth",
    Extra.POPAN: "the POPAN model of new arrivals",
    Extra.TEMPORARY_EMIGRATION: "Kendall's models of temporary emigration",
    Extra.CAPTURE_COVARIATES: "Huggins's models of how capture depends on each measurement",
    Extra.GROUP_DIFFERENCES: "the test of differences between groups",
}
_DIMENSIONS = {
    Dimension.OCCASIONS: "occasions",
    Dimension.SESSIONS: "sessions",
    Dimension.GROUPS: "groups",
    Dimension.COVARIATES: "kinds of measurement",
    Dimension.CELLS: "cells in its table of capture histories",
}


def method_in_words(answer: Answer) -> str:
    """Name the method, and give the reasons for it."""
    match choice := answer.choice:
        case SoleMethod():
            sentences = [_SOLE_METHODS[choice]]
        case ClosedModel():
            sentences = _closed_model(choice, too_thin=answer.too_thin)
        case JollySeber():
            sentences = _jolly_seber(choice, answer.c_hat, too_thin=answer.too_thin)
        case RobustDesign(model=model):
            sentences = [
                "The method is the robust design, which assumes that the population is closed "
                f"during each session. The size in each session comes from model {model}, which "
                f"allows {_SESSION_MODELS[model]}."
            ]
        case FisherFord(resamples=resamples):
            sentences = [
                "The table counts marks and not animals, so the method is Fisher-Ford. It assumes "
                "that survival is constant. The confidence intervals come from simulating the "
                f"study {resamples} times."
            ]
        case DeadRecoveries():
            sentences = _dead_recoveries(choice, answer.c_hat)
        case _:
            assert_never(choice)
    return " ".join(sentences)


def _closed_model(choice: ClosedModel, *, too_thin: bool) -> list[str]:
    sentences = [f"The method is model {choice.model}, in which {_CLOSED_MODELS[choice.model]}."]
    if choice.p_values:
        effects = listing(f"{effect} ({p_value(p)})" for effect, p in choice.p_values.items())
        sentences.append(f"It was chosen because the tests found an effect of {effects}.")
    elif too_thin:
        sentences.append("There are too few data to tell whether a more complex model is needed.")
    else:
        sentences.append("The tests gave no reason to use a more complex model.")
    if choice.widened_to_include:
        others = listing(f"model {x}" for x in choice.widened_to_include)
        sentences.append(
            "This choice of model is not certain, so the confidence interval of the answer was "
            f"widened to include the one from {others}."
        )
    return sentences


def _jolly_seber(choice: JollySeber, c_hat: float, *, too_thin: bool) -> list[str]:
    rates = choice.rates
    sentences = [
        f"The method is a Jolly-Seber model in which {_RATES[rates.survival, rates.capture]}.",
        *([] if too_thin else ["It was fitted by maximum likelihood."]),
        _selection(rates),
        *overdispersion_in_words(c_hat),
    ]
    if choice.sessions_too_short:
        sentences.append(
            "The robust design could not be used, because it needs at least two catches in every "
            "session."
        )
    return sentences


def _selection(rates: Rates) -> str:
    if rates.selection is Selection.TOO_MANY_OCCASIONS:
        return (
            "Rates that vary with time are not tried in a study of more than "
            f"{MOST_OCCASIONS_BY_TIME} occasions."
        )
    if rates.selection is Selection.TOO_FEW_RECAPTURES:
        return "There are too few recaptures to estimate separate rates for each occasion."
    criterion = "QAICc" if rates.selection is Selection.QAICC else "AICc"
    return (
        f"Of the {rates.models_compared} models that were compared, this one has the lowest (best) "
        f"{criterion}."
    )


def _dead_recoveries(choice: DeadRecoveries, c_hat: float) -> list[str]:
    model = (
        "Burnham's model of live recaptures and dead recoveries"
        if choice.live_recaptures
        else "Brownie's model of band recoveries"
    )
    criterion = "QAICc" if c_hat > 1 else "AICc"
    selection = (
        f"{criterion} was used to compare {choice.models_compared} models."
        if choice.models_compared > 1
        else "Separate rates for each occasion were not estimated, because there are too few "
        "recoveries or too many occasions."
    )
    return [
        f"The method is {model}, with one survival rate for the whole study.",
        selection,
        *overdispersion_in_words(c_hat),
    ]


def overdispersion_in_words(c_hat: float) -> list[str]:
    """Say how ĉ was allowed for, if it was."""
    if c_hat == 1:
        return []
    return [
        f"The data vary more than this model predicts (overdispersion, with ĉ = {c_hat:.1f}). "
        "To allow for this, every standard error and confidence interval of this analysis was "
        "widened by the square root of ĉ.",
    ]


def omission_in_words(omission: Omission) -> str:
    """Say what was left out, and at what limit."""
    return (
        f"To save time, the report leaves out {_EXTRAS[omission.extra]} when a study has more than "
        f"{omission.limit:,} {_DIMENSIONS[omission.dimension]}, as this one does."
    )
