"""Every method that suits some data, and why each other one does not."""

from typing import Any

import numpy as np

from ..checks import closure
from ..data import CaptureHistories, Data, DataError, MarkTable, MethodBTable
from ..estimators.catalog import METHODS, Method
from ..working import Result

POPULATIONS = {
    "closed": "closed",
    "losses": "losing animals only",
    "gains": "gaining animals only",
    "open": "open",
}
_OWN_DATA = {
    "sightings": "It needs sightings of each marked animal.",
    "ratios": "It needs surveys of two types of animal.",
}


def likely_population(data: Any) -> tuple[str, str]:
    """Guess whether the population was closed, and say on what grounds."""
    if not isinstance(data, Data):
        raise DataError(
            f"This needs data, such as mr.read(...) gives, but was given a {type(data).__name__}."
        )
    if isinstance(data, CaptureHistories) and not data.sessions and data.occasions > 2:
        check = closure(data)
        if check.rejected or check.thin or not check.df:
            return "open", f"The population is taken to be open. Test of closure: {check.verdict}"
        return (
            "closed",
            "The test of closure finds no problem, but it often misses one. Use a closed model only "
            "if you know that no animals came or went.",
        )
    is_open = data.occasions > 2 and isinstance(data, MethodBTable | MarkTable | CaptureHistories)
    population = "open" if is_open or "dead" in data.kind or "recovery" in data.kind else "closed"
    return (
        population,
        f"The population is taken to be {population}, as is usual for this kind of data.",
    )


def _objection(method: Method, data: Data, population: str) -> str:
    if method.records in _OWN_DATA:
        return _OWN_DATA[method.records]
    if method.population not in ("open", population):
        return f"It assumes a population that is {POPULATIONS[method.population]}."
    if method.samples[1] and data.occasions > method.samples[1]:
        return f"It would use only {method.samples[1]} of the {data.occasions} occasions."
    if method.records == "sessions" and not getattr(data, "sessions", None):
        return "It needs histories in sessions of several catches each."
    return ""


def try_methods(data: Data, population: str) -> tuple[dict[str, Result], dict[str, str]]:
    """Give the results of the methods that suit the data, and the reasons against the others."""
    results, reasons = {}, {}
    for method in METHODS:
        try:
            if reason := _objection(method, data, population):
                raise DataError(reason)
            quiet = {"seed": 0, "progress": False} if method.name.startswith("Residents") else {}
            result = method.function(data, **method.options, **quiet)
            if np.isnan(result.estimates[0].value).all():
                raise DataError(next(iter(result.own_notes), "These data give it no estimate."))
            results[method.name] = result
        except DataError as error:
            reasons[method.name] = str(error)
    return results, reasons
