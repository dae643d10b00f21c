"""Formulas, steps and results: how a calculation is recorded."""

from .curve import Curve
from .estimate import Estimate, normal_quantile
from .formula import Formula, Notation, Sheet
from .notes import Note, Remedy, flag
from .numbers import limits, listing, on_occasions, percent, show, to_precision
from .result import Result
from .steps import Equation, Step, Steps
from .table import Table
from .terms import Q, exp, ln, sqrt, total

__all__ = [
    "Curve",
    "Equation",
    "Estimate",
    "Formula",
    "Notation",
    "Note",
    "Q",
    "Remedy",
    "Result",
    "Sheet",
    "Step",
    "Steps",
    "Table",
    "exp",
    "flag",
    "limits",
    "listing",
    "ln",
    "normal_quantile",
    "on_occasions",
    "percent",
    "show",
    "sqrt",
    "to_precision",
    "total",
]
