"""Every method that suits some data, and why each other one does not."""

import numpy as np

from ..data import Data, DataError
from ..estimators.catalog import METHODS, Method
from ..estimators.survival.popan import popan
from ..estimators.survival.pradel import pradel
from ..working import Result
from ..working.notes import refusal

POPULATIONS = {
    "closed": "closed",
    "losses": "losing animals only",
    "gains": "gaining animals only",
    "open": "open",
}
_MOST_OCCASIONS_FOR_RECRUITMENT = 40
"""With more, POPAN and Pradel's model take seconds, and the comparison would wait for them."""
_OWN_DATA = {
    "sightings": "It needs sightings of each marked animal.",
    "ratios": "It needs surveys of two types of animal.",
}


def _objection(method: Method, data: Data, population: str) -> str:
    if method.records in _OWN_DATA:
        return _OWN_DATA[method.records]
    if method.population not in ("open", population):
        return f"It assumes a population that is {POPULATIONS[method.population]}."
    if method.samples[1] and data.occasions > method.samples[1]:
        return f"It would use only {method.samples[1]} of the {data.occasions} occasions."
    if method.records == "sessions" and not getattr(data, "sessions", None):
        return "It needs capture histories that are divided into sessions, with several catches in each."
    if method.records == "states" and getattr(data, "states", None) is None:
        return "It needs the place or stage of each capture."
    if method.function in (popan, pradel) and data.occasions > _MOST_OCCASIONS_FOR_RECRUITMENT:
        return f"It is slow with more than {_MOST_OCCASIONS_FOR_RECRUITMENT} occasions, so run it by itself."
    return ""


def try_methods(data: Data, population: str) -> tuple[dict[str, Result], dict[str, str]]:
    """Give the results of the methods that suit the data, and the reasons against the others.

    `without_advice` leaves the code out of a reason's remedy.
    """
    results, reasons = {}, {}
    for method in METHODS:
        try:
            if reason := _objection(method, data, population):
                raise DataError(reason)
            result = method.safely(data)
            if np.isnan(result.estimates[0].value).all():
                raise DataError(next(iter(result.own_notes), "These data give it no estimate."))
            results[method.name] = result
        except DataError as error:
            reasons[method.name] = refusal(error)
    return results, reasons
