"""The likelihood engine. Code outside it imports these names from here."""

from .animals import Animals
from .fit import ModelFit
from .formulas import Rule, read_rule
from .parameter import Parameter
from .steps import inverse_logit
from .variables import Covariates, covariate_names, is_blank

__all__ = [
    "Animals",
    "Covariates",
    "ModelFit",
    "Parameter",
    "Rule",
    "covariate_names",
    "inverse_logit",
    "is_blank",
    "read_rule",
]
