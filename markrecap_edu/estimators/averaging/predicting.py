"""Average the models' predictions at values that the user chooses."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...data import Array, DataError
from ...working import normal_quantile
from ...working.estimate import Status
from ...working.fit import Fit
from ..engine import ModelFit
from ..engine.inference.prediction import ASKED, KEY, predictable, variable_named
from ..engine.results.coefficients import NUMBERS
from .combining import SLIGHT, Combination, Members
from .matching import common_refinement
from .member_notes import attribution


def predict(
    fits: Sequence[Fit],
    weights: Array,
    name: str,
    values: Mapping[str, ArrayLike],
    level: float,
    c_hat: float,
) -> pd.DataFrame:
    """Give each model the values of its own variables, and average over the cells that result."""
    models = [fit for fit in fits if isinstance(fit, ModelFit)]
    if len(models) < len(fits):
        raise DataError("The classic closed models have no formulas, so they cannot predict.")
    given = _checked(models, name, values)
    found = [
        fit.predicted(name, _own(fit, name, given), level, c_hat, by_cell=True) for fit in models
    ]
    asked = max(map(len, given.values()), default=1)
    frames = [_for_every_row(frame, asked) for frame, _ in found]
    cells, rows = common_refinement(
        [x.filter(regex=f"^({ASKED}$|{KEY})").astype(str).to_dict("records") for x in frames]
    )

    numbers = np.full((4, *rows.shape), np.nan)
    status = np.full(rows.shape, Status.CONFOUNDED)
    notes: list[dict[str, list[int]]] = [{} for _ in cells]
    table = pd.DataFrame(index=range(len(cells)))
    for model, (fit, frame, (_, inference)) in enumerate(zip(models, frames, found, strict=True)):
        present = np.flatnonzero(rows[:, model] >= 0)
        own = frame.iloc[rows[present, model]]
        numbers[:, present, model] = inference.numbers[:, own.index]
        status[present, model] = inference.status[own.index]
        texts = fit.prediction_notes(name, own, inference)
        for cell, text in zip(present, texts, strict=True):
            notes[cell].setdefault(text, []).append(model)
        for column in (x for x in own if not x.startswith(KEY)):
            shown = pd.Series(own[column].to_numpy(), present)
            table[column] = table[column].combine_first(shown) if column in table else shown

    scale = found[0][1].estimand.scale
    members = Members(numbers, status, np.ones(rows.shape, dtype=bool), np.zeros(len(cells)), scale)
    combination = Combination(members, weights, normal_quantile(level), c_hat)
    table[NUMBERS] = combination.numbers.T
    if any(said := _notes(combination, notes, models, weights, name)):
        table["note"] = said
    table = table.sort_values(ASKED, kind="stable").drop_duplicates()
    return table.drop(columns=ASKED).reset_index(drop=True)


def _checked(
    fits: Sequence[ModelFit], name: str, values: Mapping[str, ArrayLike]
) -> dict[str, Array]:
    parameters = [predictable(fit.solution.model, name) for fit in fits]
    known = dict.fromkeys(x for parameter in parameters for x in parameter.listed_by)
    for variable in values:
        if not any(variable_named(parameter, variable) for parameter in parameters):
            depends = f"It depends on: {', '.join(known)}." if known else "It is constant in all."
            raise DataError(f"In these models, {name} does not depend on {variable}. {depends}")
    for variable in (x for x in known if x not in values):
        uses = (x.listed_by[variable] for x in parameters if variable in x.listed_by)
        if len({use.mean is None for use in uses}) > 1:
            raise DataError(f"One model takes {variable} as a factor, so give its values.")
    given = {variable: np.ravel(x) for variable, x in values.items()}
    rows = max(map(len, given.values()), default=1)
    if not rows or any(len(x) not in (1, rows) for x in given.values()):
        raise DataError("Give each variable one value, or give them all the same number of values.")
    return {variable: np.broadcast_to(x, rows) for variable, x in given.items()}


def _own(fit: ModelFit, name: str, given: Mapping[str, Array]) -> dict[str, Array]:
    parameter = fit.solution.model.parameters[name]
    return {x: values for x, values in given.items() if variable_named(parameter, x)}


def _for_every_row(frame: pd.DataFrame, asked: int) -> pd.DataFrame:
    """Repeat the predictions of a model that uses none of the values, once for each row asked for."""
    if frame[ASKED].max() == asked - 1:
        return frame
    return pd.concat([frame.assign(**{ASKED: row}) for row in range(asked)])


def _notes(
    combination: Combination,
    own: Sequence[Mapping[str, list[int]]],
    fits: Sequence[ModelFit],
    weights: Array,
    name: str,
) -> list[str]:
    texts: list[list[str]] = [[] for _ in own]
    for rows, text in combination.doubts(combination.most_left_out):
        for row in np.flatnonzero(rows):
            texts[row].append(text.replace("{}", name))
    for said, holders in zip(texts, own, strict=True):
        for text, models in holders.items():
            if text and (weight := float(weights[models].sum())) >= SLIGHT:
                said.append(attribution([fits[i].method for i in models], len(fits), weight) + text)
    return [" ".join(said) for said in texts]
