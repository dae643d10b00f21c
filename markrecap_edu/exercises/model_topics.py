"""Problems on models by likelihood: choosing among them, and reading one."""

import pandas as pd

from ..estimators.engine import inverse_logit
from ..working import Notation, Q, exp, ln
from .dice import Dice
from .problems import Part, Problem

_choice = Notation(
    L1="ln L_1", L2="ln L_2", K1="K_1", K2="K_2", AIC1="AIC_1", AIC2="AIC_2", delta="ΔAIC",
    w="w_2", phi1="φ̂_1", phi2="φ̂_2", phi="φ̄", chi="χ²",
)  # fmt: skip
_reading = Notation(b0="β̂_0", b1="β̂_1", phi0="φ̂_0", phi1="φ̂_1", upper="U", both="S", life="e")


@_choice("AIC1", "AIC of model 1")
def _first_aic(L1: Q, K1: Q) -> Q:
    """Lower is better. The first term charges for each parameter, and the second measures misfit."""
    return 2 * K1 - 2 * L1


@_choice("AIC2", "AIC of model 2")
def _second_aic(L2: Q, K2: Q) -> Q:
    """The fuller model always fits at least as well, but it pays for more parameters."""
    return _first_aic.function(L2, K2)


@_choice("delta", "How far model 2 leads (negative if it trails)")
def _lead(AIC1: Q, AIC2: Q) -> Q:
    """Only differences in AIC mean anything. Within about 2, the data hardly choose."""
    return AIC1 - AIC2


@_choice("w", "Akaike weight of model 2")
def _weight(delta: Q) -> Q:
    """Relative to model 2, model 1 has the support exp(−ΔAIC / 2). The two weights add up to 1."""
    return 1 / (1 + exp(-(delta / 2)))


@_choice("phi", "Model-averaged survival")
def _averaged(w: Q, phi1: Q, phi2: Q) -> Q:
    """Give each model's estimate its weight."""
    return (1 - w) * phi1 + w * phi2


@_choice("chi", "Likelihood-ratio statistic")
def _ratio(L1: Q, L2: Q) -> Q:
    """If model 1 is true, this is χ², with a degree of freedom for each extra parameter."""
    return 2 * (L2 - L1)


def model_choice_problem(dice: Dice) -> Problem:
    """Weigh two nested models."""
    (animals, place), years = dice.setting(), dice.whole(3, 6)
    # AIC is kept small, so that an answer within 1% of it has been worked out.
    L1, lead = -dice.whole(200, 380) / 10, dice.pick((-1, 1)) * dice.whole(4, 19) / 10
    L2, phi1 = round(L1 + years - 1 + lead, 1), dice.whole(55, 75) / 100
    phi2 = round(phi1 - dice.whole(12, 25) / 100, 2)
    rows = [("1: constant survival", L1, 2, phi1), ("2: survival by year", L2, years + 1, phi2)]
    ignored = "parameters_ignored"
    return Problem(
        f"You fitted two models to a small study of {animals} in {place}. Use plain AIC. "
        "K counts the parameters.",
        {"L1": L1, "L2": L2, "K1": 2, "K2": years + 1, "phi1": phi1, "phi2": phi2},
        Part(_first_aic, also={ignored: lambda L1: -2 * L1}),
        Part(_second_aic, also={ignored: lambda L2: -2 * L2}),
        Part(_lead),
        Part(_weight),
        Part(_averaged),
        Part(_ratio),
        table=pd.DataFrame(rows, columns=["model", "ln L", "K", "survival in year 2, φ̂"]),
    )


@_reading("phi0", "Survival in a mild year")
def _in_mild_years(b0: Q) -> Q:
    """In a mild year only the intercept counts. It is a logit, so bend it back to a probability."""
    return inverse_logit.function(b0)


@_reading("phi1", "Survival in a hard year")
def _in_hard_years(b0: Q, b1: Q) -> Q:
    """Effects add on the logit scale. Add first, and then bend the sum back."""
    return inverse_logit.function(b0 + b1)


@_reading("upper", "Upper 95% limit of the effect")
def _upper_limit(b1: Q, se: Q) -> Q:
    """If even this limit is below 0, the data show that hard years lower survival."""
    return b1 + 1.96 * se


@_reading("both", "Chance of surviving a mild year and then a hard one")
def _through_both(phi0: Q, phi1: Q) -> Q:
    """It must survive the first and then the second, so multiply."""
    return phi0 * phi1


@_reading("life", "Expected years of life left, if all years were mild")
def _expectation(phi0: Q) -> Q:
    """At a steady risk of death, the mean time to death is 1 over that risk, which is −ln φ."""
    return -(1 / ln(phi0))


def survival_analysis_problem(dice: Dice) -> Problem:
    """Turn a table of coefficients into biology."""
    animals, place = dice.setting()
    b0, b1, se = dice.whole(30, 130) / 100, -dice.whole(50, 160) / 100, dice.whole(20, 45) / 100
    rows = [("intercept, β̂₀", b0, dice.whole(12, 25) / 100), ("hard year, β̂₁", b1, se)]
    return Problem(
        f"A Cormack-Jolly-Seber model of {animals} in {place} lets yearly survival differ between "
        "mild and hard years, with a logit link. These are its coefficients for survival.",
        {"b0": b0, "b1": b1, "se": se},
        Part(_in_mild_years, also={"logit_as_rate": lambda b0: b0}),
        Part(
            _in_hard_years,
            also={
                "logit_as_rate": lambda b0, b1: b0 + b1,
                "effect_alone": lambda b1: inverse_logit.function(b1),
            },
        ),
        Part(_upper_limit),
        Part(_through_both),
        Part(_expectation),
        table=pd.DataFrame(rows, columns=["term", "estimate", "se"]),
    )


TOPICS = {"model-choice": model_choice_problem, "survival-analysis": survival_analysis_problem}
