"""Put an RMark program together."""

from collections.abc import Mapping

from ....estimators.engine import ModelFit
from . import syntax
from .formula import r_formula
from .histories import Histories, LiveData
from .parsed import ParsedFormula
from .variables import DesignData

_IN_RMARK = {"phi": "Phi", "p": "p"}
_INTERVAL_DIGITS = 10
"""RMark names each occasion by a sum of intervals. Rounding error must not give one two names."""


def in_rmark(
    fit: ModelFit,
    data: LiveData,
    group_name: str,
    c_hat: float = 1.0,
) -> str:
    """Write an R program that fits the same CJS model with RMark.

    Parameters
    ----------
    fit : ModelFit
        A fit by `cjs`.
    data : CaptureHistories, MethodBTable, or a mapping of groups' names to tables
        What it was fitted to. Tables are written into the program.
    group_name : str
        What to call the groups of a mapping, such as "sex".
    c_hat : float
        The overdispersion for MARK to allow for.

    Raises
    ------
    Untranslatable
        If RMark cannot be given the same model.
    """
    histories = Histories(data)
    histories.add_group(group_name)
    occasions = next(iter(data.values())) if isinstance(data, Mapping) else data
    intervals = [float(f"{x:.{_INTERVAL_DIGITS}g}") for x in occasions.intervals]

    design_lines = []
    formulas = []
    for name, r_name in _IN_RMARK.items():
        parameter = fit.solution.model.parameters[name]
        design_data = DesignData(r_name, parameter, histories, intervals)
        formula, is_rewritten = r_formula(ParsedFormula(parameter), design_data)
        design_lines += design_data.lines
        if is_rewritten:
            formulas.append("  # These terms give R the same columns as the kit's model.")
        formulas.append(f"  {r_name} = list(formula = {formula}),")

    options = ['model = "CJS"']
    if histories.groups:
        options.append(f"groups = {syntax.vector(histories.groups)}")
    if any(length != 1 for length in intervals):
        options.append(f"time.intervals = {syntax.vector(intervals)}")
    overdispersion = "" if c_hat == 1 else f", chat = {syntax.literal(c_hat)}"
    return "\n".join(
        [
            "library(RMark)",
            "formulas <- list(",
            "\n".join(formulas).removesuffix(",") + ")",
            *histories.lines(),
            f"processed <- process.data(data,\n  {', '.join(options)})",
            "ddl <- make.design.data(processed)",
            *design_lines,
            f"fit <- mark(processed, ddl,\n  model.parameters = formulas{overdispersion})",
        ]
    )
