"""The working of a fit: the design matrix, the link, and slices through the peak."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...data import Array
from ...working import Curve, Notation, Q, Sheet, Step, exp, listing, show, total
from ...working.parameters import parameter_type
from .findings import Findings
from .measure import Measured, value_and_slopes
from .parameter import Parameter
from .prediction import coefficients
from .quantity import Listing, Quantity
from .solution import Solution
from .traced import Traced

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


def design_steps(solution: Solution) -> Iterator[Step]:
    """For each formula, show its design matrix, and turn its fullest row into a rate."""
    formulas = [x for x in solution.model.parameters.values() if x.rule.is_formula and x.variables]
    found = coefficients(solution, 0.95) if formulas else None
    for parameter in formulas:
        assert found is not None
        yield from _design_steps(parameter, found[found.parameter == parameter.name])


def _design_steps(parameter: Parameter, found: pd.DataFrame) -> Iterator[Step]:
    cells, design, words = (
        Listing(parameter),
        parameter.design,
        parameter_type(parameter.name).words,
    )
    rows = design.rows_for(cells.frame().head(_MOST_ROWS))
    names = [label.symbol for label in cells.labels()[:_MOST_ROWS]]
    table = pd.DataFrame(
        [*rows, found.estimate.to_numpy()], [*names, "coefficient, β̂"], design.terms
    )
    why = (
        f"The formula {parameter.rule.said} makes a table with a row for each rate and a "
        "column for each coefficient. If two rows are the same, their rates are equal."
    )
    if cells.rows > _MOST_ROWS or len(design.terms) > _MOST_COLUMNS:
        why += (
            f" Only the top left corner is shown. The whole table has {cells.rows:,} rows and "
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
    elif np.isfinite(table.to_numpy()[[row, -1]]).all() and rows[row].any():
        back, used = inverse_logit if parameter.link == "logit" else inverse_log, rows[row] != 0
        sheet = Sheet(x=rows[row, used], beta=found.estimate[used]).compute(linear_predictor, back)
        what = "odds against the base" if parameter.link == "odds" else "rate"
        unit = "" if parameter.lengths is None else ", per unit of time"
        yield Step(
            f"From one row to the {what}{unit}: {names[row]}",
            f"{linear_predictor.why} {back.why}",
            (sheet.equation("eta"), sheet.equation("rate")),
            quantity="link",
        )


def peak_steps(findings: Findings) -> Iterator[Step]:
    """Show a slice through the peak along the first estimate of each parameter."""
    solution, shown = findings.solution, set[str]()
    own = {*solution.model.parameters, "phi_first", "c", "N_super"}
    for quantity, found in findings.asked:
        for row, label in enumerate(quantity.labels):
            if label.name in own - shown and (line := _slice(solution, quantity, found, row)):
                shown.add(label.name)
                highest = show(round(solution.log_likelihood, 1))
                why = (
                    "To get the log-likelihood, multiply each count by the logarithm of its "
                    "probability, and add the results. The computer changes all the parameters until "
                    f"this sum reaches its highest value, {highest}. The curve is a slice through that "
                    "peak. A sharper peak gives a smaller standard error."
                )
                yield Step(f"The peak, along {label.symbol}", why, curve=line, quantity=label.name)


def _slice(solution: Solution, quantity: Quantity, found: Measured, row: int) -> Curve | None:
    model, (best, se) = solution.model, found.numbers[:2, row]
    if quantity.places is not None and not found.confounded[row]:
        best, se = solution.x[quantity.places[row]], np.nan_to_num(se, nan=0.05)
        grid = np.linspace(
            max(best - 3 * se, best / 10), min(best + 3 * se, 1 - (1 - best) / 10), 40
        )
        points = np.tile(solution.x, (len(grid), 1))
        points[:, quantity.places[row]] = grid
    elif np.isfinite(se):
        slopes = value_and_slopes(quantity, solution.x)[1][:, row]
        points = (
            solution.x + np.linspace(-2.5, 2.5, 25)[:, None] * (solution.covariance @ slopes) / se
        )
        points = points[((points >= model.low) & (points <= model.high)).all(axis=1)]
        with np.errstate(all="ignore"):
            grid = quantity.function(Traced(points)).value[:, row]
    else:
        return None
    heights = model.score(points)[0] - solution.log_likelihood
    if (possible := np.isfinite(heights)).sum() < 3:
        return None
    name = quantity.labels[row].symbol
    return Curve(
        "Log-likelihood, minus its maximum", name, grid[possible], heights[possible], (best, 0)
    )
