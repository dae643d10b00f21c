"""The parts of a result that a report shows."""

from dataclasses import replace

import numpy as np

from ...working import Estimate, Result

_ROUNDING_ERROR = 1e-9
"""A limit this near a whole number is that number, and is not rounded outwards past it."""


def in_whole_animals(size: Estimate, known: float, *others: Estimate, index: int = 0) -> Estimate:
    """Round one entry of a size, and round its limits outwards.

    The interval contains those of the `others` too, and nothing is below the number `known` to be
    there. A size that is unbounded has no value and no upper limit, but keeps its lower limit.
    """
    known = np.floor(known)
    included = [x for x in others if np.isfinite(x.value[0]) or np.isfinite(x.lower[0])]
    lower = np.fmin.reduce([size.lower[index], *(x.lower[0] for x in included)])
    upper = np.max([size.upper[index], *(x.upper[0] for x in included)])
    value = np.maximum(np.round(size.value[index]), known)
    if np.isnan(value) and np.isnan(size.lower[index]):
        lower = np.nan  # The others' limits are no answer for a method that gave nothing.
    lower = np.maximum(np.floor(lower + _ROUNDING_ERROR), known)
    upper = np.maximum(np.ceil(upper - _ROUNDING_ERROR), lower + 1)
    whole = Estimate.of("N", value, size.se[index], (lower, upper))
    return replace(whole, lower=np.array([lower]), seen=np.array([known]))


def with_parameters(result: Result, *parameters: str) -> Result:
    """Keep some of a result's parameters, and the notes that bear on them."""
    notes = [
        x for x in result.make_notes() if not x.parameters or set(x.parameters) & set(parameters)
    ]
    kept = tuple(e for e in result.estimates if e.parameter in parameters)
    return replace(result, estimates=kept, make_notes=lambda: notes)
