"""Tell whether one model is nested in another, such as "~ flood" in "~ time".

It is if, for each parameter, the column space of its design matrix lies within the other's.
"""

from weakref import WeakKeyDictionary

import numpy as np

from ....data import Array
from ..likelihood.model import Model
from ..specification.fixed import matching_fixes
from ..specification.parameter import Parameter
from ..specification.variables import Keys, distinct, frame_of, keys_of

_SAMPLE = 3000
"""With a covariate of each animal, so many cells are enough to show that two spaces differ."""
_SPAN_TOLERANCE = 1e-7

_answers: WeakKeyDictionary[Parameter, dict[object, bool]] = WeakKeyDictionary()
"""By the fuller parameter, whether each simpler design is within it. A set of models shares few."""


def is_within(simple: Model, full: Model) -> bool:
    """Check each parameter. One that the simpler model lacks is left to the fits' `freedoms`."""
    return all(
        name in full.parameters and _is_remembered_within(x, full.parameters[name])
        for name, x in simple.parameters.items()
        if x.link != "log1p"
    )


def _is_remembered_within(simple: Parameter, full: Parameter) -> bool:
    values = tuple(x.values.tobytes() for x in simple.variables.values())
    design = simple.rule, values, simple.lengths is None
    answers = _answers.setdefault(full, {})
    if design not in answers:
        answers[design] = _is_within(simple, full)
    return answers[design]


def _is_within(simple: Parameter, full: Parameter) -> bool:
    if not set(full.rule.fixes) <= set(simple.rule.fixes):
        return False
    if not full.free_cells:
        return True
    rows = np.arange(full.free_cells)
    if len(rows) > (most := max(_SAMPLE, 3 * full.size)):
        rows = np.random.default_rng(0).permutation(rows)[:most]
    keys = {key: x[rows] for key, x in full.free_keys.items()}
    if "age" in keys:
        keys.setdefault("new", (keys["age"] == 0).astype(int))
    selectors = {key for fix in simple.rule.fixes for key, _ in fix.where}
    if not {*keys_of(simple.variables), *selectors} <= set(keys):
        return False
    # A rate per unit of time and a rate per interval agree only where each interval is free.
    if (simple.lengths is None) != (full.lengths is None) and not (
        full.is_direct and "time" in keys
    ):
        return False

    # A fixed value acts as a column of its own, whose coefficient is known.
    is_fixed = matching_fixes(simple.rule.fixes, simple.levels(keys), len(rows))
    is_free = ~is_fixed.any(axis=0)
    ours = is_fixed.T.astype(float)
    if is_free.any():
        own = _columns(simple, {key: x[is_free] for key, x in keys.items()}, int(is_free.sum()))
        ours = np.hstack([ours, np.zeros((len(rows), own.shape[1]))])
        ours[is_free, len(is_fixed) :] = own
    if np.isnan(ours).any():
        return False
    ours = ours / (np.linalg.norm(ours, axis=0) + 1e-300)
    theirs = _columns(full, keys, len(rows))
    residual = ours - theirs @ np.linalg.lstsq(theirs, ours, rcond=None)[0]
    return bool(np.abs(residual).max() < _SPAN_TOLERANCE)


def _columns(parameter: Parameter, keys: Keys, rows: int) -> Array:
    """Give a basis of a parameter's design matrix, for some cells."""
    if parameter.rule.is_formula and parameter.variables:
        return parameter.design.basis_for(frame_of(parameter.variables, keys, rows))
    level = distinct([keys[x] for x in keys_of(parameter.variables)], rows)[1]
    return np.eye(level.max() + 1)[level]
