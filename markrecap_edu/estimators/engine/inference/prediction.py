"""A fit's coefficients, and its rates at values that the user chooses, as estimands."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ....data import Array, DataError
from ..likelihood.model import Model
from ..specification.parameter import Parameter
from ..specification.variables import as_given, keys_of
from .estimand import Estimand
from .labels import Label
from .rates import ReportedCells, multinomial_logit, rates_at, scale_of

_MOST_ROWS = 100_000
ASKED = "_asked"
"""The column that says which of the user's rows a prediction is for."""
KEY = "_key "
"""Starts the name of a column that holds the levels of one of the cells' keys."""
_FIXED, _ALL = "_fixed", "_all"


def coefficients_of(parameter: Parameter) -> Estimand:
    """Give one parameter's coefficients, on the scale of its link."""
    labels = [Label(parameter.name, group=term) for term in parameter.design.terms]
    return Estimand(labels, parameter.coefficients, "identity")


def predictable(model: Model, name: str) -> Parameter:
    """Find a parameter that can be predicted. Shares that run over the occasions cannot."""
    known = {
        x.name: x
        for x in model.parameters.values()
        if x.link != "log1p" and (x.link != "multinomial logit" or "to" in x.keys)
    }
    if name not in known:
        raise ValueError(f"This fit cannot predict {name!r}. Choose from: {', '.join(known)}.")
    return known[name]


def variable_named(parameter: Parameter, name: str) -> str | None:
    """Give the parameter's own name for a variable. "group" stands for any name of the groups."""
    if name in parameter.listed_by:
        return name
    aliases = (x for x, variable in parameter.listed_by.items() if variable.keys == ("group",))
    return next(aliases, None) if name == "group" else None


def predictions(
    parameter: Parameter, values: Mapping[str, ArrayLike], *, by_cell: bool = False
) -> tuple[pd.DataFrame, Estimand]:
    """Give a parameter at some values, for each combination of the variables that are not given.

    The frame has the variables and `ASKED`. Its index gives each row's place in the estimand.
    With `by_cell`, cells that have equal variables stay apart, and the frame also has their keys.
    """
    reported = ReportedCells(parameter)
    cells = reported.frame()
    given = _given(parameter, cells, values)
    cells[_FIXED] = reported.fixed ** (1 / reported.lengths)
    if by_cell:
        # A number that the user gave replaces a variable, so its keys no longer matter.
        replaced = [x for x in given if given[x].dtype != "category"]
        keys = keys_of({x: y for x, y in parameter.listed_by.items() if x not in replaced})
        for key, levels in reported.levels().items():
            if key in keys or (key == "new" and "age" in keys):
                cells[KEY + key] = levels
    is_movement = parameter.link == "multinomial logit"
    frame = _crossed(cells, given.drop(columns="to", errors="ignore") if is_movement else given)
    fixed = frame.pop(_FIXED).to_numpy()
    labels = [Label(parameter.name)]
    estimand = Estimand(labels * len(frame), rates_at(parameter, frame, fixed), scale_of(parameter))
    if is_movement:
        origins = frame.groupby(
            [x for x in frame if x not in ("to", KEY + "to")], sort=False, observed=True
        ).ngroup()
        staying = frame[~origins.duplicated()]
        same = {x: staying[x.replace("to", "state")] for x in ("to", KEY + "to") if x in frame}
        frame = pd.concat([frame, staying.assign(**same)], ignore_index=True)
        shares = multinomial_logit(estimand.function, origins.to_numpy(), fixed)
        estimand = replace(estimand, labels=labels * len(frame), function=shares, scale="logit")
        frame = frame.sort_values([ASKED, "state", "to"], kind="stable")
        if "to" in given:
            frame = frame[frame.to == given.to.to_numpy()[frame[ASKED]]]
    plain = {x: y.cat.categories.dtype for x, y in frame.items() if y.dtype == "category"}
    return frame.astype(plain), estimand


def _given(
    parameter: Parameter, cells: pd.DataFrame, values: Mapping[str, ArrayLike]
) -> pd.DataFrame:
    variables = parameter.listed_by
    asked = {variable_named(parameter, x) or x: np.ravel(y) for x, y in values.items()}
    if unknown := [x for x in asked if x not in variables]:
        depends = f"It depends on: {', '.join(variables)}." if variables else "It is constant."
        raise DataError(f"In this fit, {parameter.name} does not depend on {unknown[0]}. {depends}")
    rows = max(map(len, asked.values()), default=1)
    if not rows or any(len(x) not in (1, rows) for x in asked.values()):
        raise DataError("Give each variable one value, or give them all the same number of values.")
    if rows * len(cells) > _MOST_ROWS:
        raise DataError(
            f"That is {rows * len(cells):,} predictions, and the limit is {_MOST_ROWS:,}."
        )
    columns: dict[str, Array | pd.Categorical] = {
        x: as_given(x, variables[x], np.broadcast_to(y, rows), cells[x]) for x, y in asked.items()
    }
    return pd.DataFrame(columns | {ASKED: np.arange(rows)})


def _crossed(cells: pd.DataFrame, given: pd.DataFrame) -> pd.DataFrame:
    """Keep the cells that have each asked row's levels, and put its numbers in them."""
    factors = [x for x in given if given[x].dtype == "category"]
    others = cells.drop(columns=[x for x in cells if x in given and x not in factors])
    others = others.assign(**{_ALL: 0}).drop_duplicates()
    found = given.assign(**{_ALL: 0}).merge(others, on=[*factors, _ALL], how="left", indicator=True)
    if (absent := found[found["_merge"] == "left_only"]).size:
        which = ", ".join(f"{x} {absent[x].iloc[0]}" for x in factors)
        raise DataError(f"This model has no cell with {which}.")
    return found[[*cells.columns, ASKED]].copy()
