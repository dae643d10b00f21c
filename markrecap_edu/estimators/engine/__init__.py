"""The likelihood engine. A model's module, and any other code outside, imports these names from here.

A model is specified (`specification`), written as a sum of terms (`likelihood`), maximised
(`fitting`), has each reported quantity classed (`inference`), and is put in words (`results`).
`fit_model` takes it through the last three.
"""

from ...working.parameters import declare_parameter
from . import autodiff
from .autodiff import Traced
from .inference.estimand import Estimand
from .inference.goodness import Layout
from .inference.labels import Label
from .inference.rates import rates_of
from .likelihood.abundance import UNSEEN, Abundance
from .likelihood.hidden_markov import Chain, HiddenMarkov
from .likelihood.model import Model
from .likelihood.multinomial import Inequality, Mixture, Multinomial
from .likelihood.term import Term
from .results.fit import ModelFit
from .results.fit_model import fit_model
from .results.steps import inverse_logit
from .specification.animals import Animals
from .specification.cells import Cells
from .specification.covariates import Covariates, covariate_names, is_blank
from .specification.fixed import Fixed
from .specification.formulas import Rule, read_rule, spelled, with_fixed
from .specification.parameter import Parameter

__all__ = [
    "UNSEEN",
    "Abundance",
    "Animals",
    "Cells",
    "Chain",
    "Covariates",
    "Estimand",
    "Fixed",
    "HiddenMarkov",
    "Inequality",
    "Label",
    "Layout",
    "Mixture",
    "Model",
    "ModelFit",
    "Multinomial",
    "Parameter",
    "Rule",
    "Term",
    "Traced",
    "autodiff",
    "covariate_names",
    "declare_parameter",
    "fit_model",
    "inverse_logit",
    "is_blank",
    "rates_of",
    "read_rule",
    "spelled",
    "with_fixed",
]
