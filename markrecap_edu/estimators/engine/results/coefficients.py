"""The table of a fit's coefficients."""

import pandas as pd

from ....working import normal_quantile
from ..inference.classify import infer
from ..inference.prediction import coefficients_of
from ..inference.solution import Solution

NUMBERS = ["estimate", "se", "lower", "upper"]


def coefficient_table(solution: Solution, level: float) -> pd.DataFrame:
    """Give one row a coefficient, on the scale of its link."""
    parameters = solution.model.parameters.values()
    estimands = [coefficients_of(x) for x in parameters if x.link != "log1p" and x.size]
    rows = [
        (label.name, label.group, *numbers)
        for found in infer(solution, estimands, normal_quantile(level))
        for label, numbers in zip(found.estimand.labels, found.numbers.T, strict=True)
    ]
    return pd.DataFrame(rows, columns=["parameter", "term", *NUMBERS])
