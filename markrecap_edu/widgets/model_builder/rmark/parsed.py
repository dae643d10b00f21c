"""Read a fitted parameter's parsed formula, and the structure of its design matrix."""

import ast
import re
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
import pandas as pd

from ....estimators.engine import Parameter
from ....estimators.engine.specification.expressions import evaluate, label, names_in
from ....estimators.engine.specification.formula_terms import contrasts_of, parse_terms
from .syntax import unwrapped

Column: TypeAlias = dict[str, str | float | None]
"""A column of a design matrix, as a product. It maps the key of each expression in the product to
the level that it indicates, or to None if the expression is a number. The intercept is empty."""

_PART_OF_COLUMN = re.compile(r"(\w+)(?:\[(?:T\.)?(\d+)\])?")


@dataclass(frozen=True)
class Expression:
    """One part of a term, such as ``sex`` or ``log(mass)``."""

    tree: ast.expr

    @property
    def label(self) -> str:
        """The expression as the user would write it."""
        return label(self.tree)

    @property
    def names(self) -> list[str]:
        """The variables in it."""
        return names_in(self.tree)

    def values(self, frame: pd.DataFrame) -> pd.Series:
        """Compute it for each row of a frame. A factor has the dtype "category"."""
        return pd.Series(evaluate(self.tree, frame))

    def distinct_values(self, frame: pd.DataFrame) -> int:
        """Count its exact values. C() merges those that differ only by rounding error."""
        return int(Expression(unwrapped(self.tree)).values(frame).nunique())


class ParsedFormula:
    """The formula of one fitted parameter.

    Attributes
    ----------
    expressions : dict of str to Expression
        By a key of their own.
    terms : list of tuple of str
        The keys that each term multiplies. The intercept is not listed.
    columns : list of Column
        The columns of the fit's design matrix, which has no aliased ones.
    """

    def __init__(self, parameter: Parameter) -> None:
        terms = parse_terms(parameter.rule.formula)
        frame = parameter.design.frame
        self.expressions = {key: Expression(tree) for key, tree in terms.factors.items()}
        self.terms = [product for product in terms.products if product]

        values = {key: x.values(frame) for key, x in self.expressions.items()}
        factors = {key: x.array for key, x in values.items() if x.dtype == "category"}
        names = contrasts_of(terms, factors, len(frame)).names

        # With keys for labels and numbers for levels, a column's name holds none of the user's text.
        keyed = replace(terms, factors={key: ast.Name(key) for key in terms.factors})
        numbered = {
            key: x.rename_categories(np.arange(len(x.categories))) for key, x in factors.items()
        }
        keyed_names = contrasts_of(keyed, numbered, len(frame)).names

        levels = {key: x.categories.tolist() for key, x in factors.items()}
        kept = set(parameter.design.terms)
        self.columns: list[Column] = [
            {
                key: levels[key][int(code)] if code else None
                for key, code in _PART_OF_COLUMN.findall(keyed_name)
                if key in self.expressions
            }
            for name, keyed_name in zip(names, keyed_names, strict=True)
            if name in kept
        ]
