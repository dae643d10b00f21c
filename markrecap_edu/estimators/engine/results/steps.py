"""The working of a fit: the design matrix, the link, and slices through the peak."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from ....data import Array
from ....working import Curve, Notation, Q, Sheet, Step, exp, listing, show, total
from ....working.estimate import Status
from ..autodiff import Traced
from ..inference.classify import Inference
from ..inference.rates import ReportedCells
from ..inference.solution import Solution
from ..specification.parameter import Parameter
from .coefficients import coefficient_table

formula = Notation("x_j", beta="β̂_j", eta="η̂")
_MOST_ROWS, _MOST_COLUMNS = 24, 14
_CANCELLING = (
    "The products of this row and the coefficients are huge, and they almost cancel, so the sum "
    "cannot be checked from the digits shown. The rates were computed in a way that avoids this. "
    "For coefficients that are easy to read, subtract a usual value, as in I((year - 2020) ** 2)."
)


@formula("eta", "On the scale of the link function")
def linear_predictor(x: Q, beta: Q) -> Q:
    """Multiply each entry in a row of the design matrix by its coefficient, and add the results."""
    return total(x * beta)


@formula("rate", "Back to a probability")
def inverse_logit(eta: Q) -> Q:
    """The logit can be any number. This formula turns it into a probability, which lies between 0
    and 1.
    """
    return 1 / (1 + exp(-eta))


@formula("rate", "Back from the logarithm")
def inverse_log(eta: Q) -> Q:
    """The logarithm can be any number. This formula turns it into a rate, which is always
    positive.
    """
    return exp(eta)


def keeps_its_digits(products: Array) -> bool:
    """Tell whether a linear predictor can be added up from its terms, to six decimal places."""
    return not np.nansum(np.abs(products)) * np.finfo(float).eps > 1e-7


def fixed_steps(solution: Solution) -> Iterator[Step]:
    """List the values that the user fixed."""
    rows = [
        (parameter.type.words, str(fix) or "all", fix.value)
        for parameter in solution.model.parameters.values()
        for fix in parameter.rule.fixes
    ]
    if rows:
        why = "The search leaves these values as you gave them, so they do not count as parameters."
        table = pd.DataFrame(rows, columns=["parameter", "where", "value"])
        yield Step("The fixed values", why, table=table, quantity="fixed")


def design_steps(solution: Solution) -> Iterator[Step]:
    """For each formula, show its design matrix, and turn its fullest row into a rate."""
    parameters = solution.model.parameters.values()
    formulas = [x for x in parameters if x.rule.is_formula and x.variables and x.size]
    found = coefficient_table(solution, 0.95) if formulas else None
    for parameter in formulas:
        assert found is not None
        yield from _design_steps(parameter, found[found.parameter == parameter.name])


def _design_steps(parameter: Parameter, found: pd.DataFrame) -> Iterator[Step]:
    cells = ReportedCells(parameter)
    design = parameter.design
    words = parameter.type.words
    free = np.flatnonzero(np.isnan(cells.fixed))
    rows = design.rows_for(cells.frame().iloc[free[:_MOST_ROWS]].reset_index(drop=True))
    labels = cells.labels()
    names = [labels[row].symbol for row in free[:_MOST_ROWS]]
    table = pd.DataFrame(
        [*rows, found.estimate.to_numpy()], [*names, "coefficient, β̂"], design.terms
    )
    why = (
        f"The formula {parameter.rule.said} makes a table with a row for each rate and a "
        "column for each coefficient. If two rows are the same, their rates are equal."
    )
    if len(free) > _MOST_ROWS or len(design.terms) > _MOST_COLUMNS:
        why += (
            f" Only the top left corner is shown. The whole table has {len(free):,} rows and "
            f"{len(design.terms):,} columns."
        )
    if design.left_out:
        why += (
            " These columns are left out, because they add nothing to the others: "
            f"{listing(design.left_out)}."
        )
    shown = table.iloc[:, :_MOST_COLUMNS].rename_axis("rate").reset_index(allow_duplicates=True)
    yield Step(f"The design matrix of {words}", why, table=shown, quantity="design")
    row = int((np.nan_to_num(rows) != 0).sum(axis=1).argmax())
    if not keeps_its_digits(rows[row] * found.estimate.to_numpy()):
        yield Step(f"From one row to the rate: {names[row]}", _CANCELLING, quantity="link")
    elif (
        parameter.link != "identity"
        and np.isfinite(table.to_numpy()[[row, -1]]).all()
        and rows[row].any()
    ):
        back = inverse_logit if parameter.link == "logit" else inverse_log
        used = rows[row] != 0
        sheet = Sheet(x=rows[row, used], beta=found.estimate[used]).compute(linear_predictor, back)
        what = "odds against the base" if parameter.link == "multinomial logit" else "rate"
        unit = "" if parameter.lengths is None else ", per unit of time"
        yield Step(
            f"From one row to the {what}{unit}: {names[row]}",
            f"{linear_predictor.why} {back.why}",
            (sheet.equation("eta"), sheet.equation("rate")),
            quantity="link",
        )


def peak_steps(solution: Solution, inferences: Sequence[Inference]) -> Iterator[Step]:
    """Show a slice through the log-likelihood, along the first estimate of each parameter."""
    parameters = solution.model.parameters.values()
    wanted = {name for x in parameters for name in (x.name, *x.type.special_cases)} | {"N_super"}
    why = (
        "To get the log-likelihood, multiply each count by the logarithm of its probability, and add "
        "the results. The computer changes all the parameters until this sum reaches its highest "
        f"value, {show(round(solution.log_likelihood, 1))}. The curve is a slice through that peak. "
        "A sharper peak gives a smaller standard error."
    )
    for inference in inferences:
        for row, label in enumerate(inference.estimand.labels):
            if label.name in wanted and (curve := _slice(solution, inference, row)):
                wanted.remove(label.name)
                yield Step(f"The peak, along {label.symbol}", why, curve=curve, quantity=label.name)


def _slice(solution: Solution, inference: Inference, row: int) -> Curve | None:
    """Cut along a coordinate; or for a function, along the direction in which the others follow it."""
    model = solution.model
    estimand = inference.estimand
    best, se = inference.numbers[:2, row]
    if inference.status[row] not in (Status.ESTIMABLE, Status.BOUNDARY):
        return None
    if estimand.coordinates is not None:
        best = solution.x[estimand.coordinates[row]]
        reach = 3 * np.nan_to_num(se, nan=0.05)
        grid = np.linspace(max(best - reach, best / 10), min(best + reach, 1 - (1 - best) / 10), 40)
        points = np.tile(solution.x, (len(grid), 1))
        points[:, estimand.coordinates[row]] = grid
    elif np.isfinite(se):
        direction = solution.covariance @ estimand.linearised(solution.x)[1][:, row] / se
        points = solution.x + np.linspace(-2.5, 2.5, 25)[:, None] * direction
        points = points[((points >= model.lower) & (points <= model.upper)).all(axis=1)]
        with np.errstate(all="ignore"):
            grid = estimand.function(Traced(points)).value[:, row]
    else:
        return None
    relative = model.log_likelihood(points)[0] - solution.log_likelihood
    if (is_feasible := np.isfinite(relative)).sum() < 3:
        return None
    title = "Log-likelihood, minus its maximum"
    symbol = estimand.labels[row].symbol
    return Curve(title, symbol, grid[is_feasible], relative[is_feasible], (best, 0))
