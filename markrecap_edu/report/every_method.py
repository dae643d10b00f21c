"""Try every method on some data: which suit them, which are too slow to run unasked, and why not."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..data import Data, DataError
from ..data.offers import without_advice
from ..estimators.catalog import METHODS
from ..estimators.cost import Cost, closed_form, size_of
from ..estimators.method import Method, Records
from ..working import Result

POPULATIONS = {
    "closed": "closed",
    "losses": "losing animals only",
    "gains": "gaining animals only",
    "open": "open",
}

_SPARE_SECONDS = 0.7
"""The time for all the methods that run unasked. The comparison must open within twice the time of
`analyse` plus one second, and the rest of that second is for drawing and for error in the costs."""
_COUNTS_IN_ANALYSIS = 2
"""`analyse` counts the data into tables at least this often."""
_SPARE_MEGABYTES = 150
"""A method that needs more does not run unasked, so that the whole process stays under 500 MB."""
HEAVY = Cost(seconds=60, megabytes=1000)
"""A reader who asks for a method does not expect it to pass either of these."""

_NOT_IN_A_FILE: dict[Records, str] = {
    "sightings": "It needs sightings of each marked animal.",
    "ratios": "It needs surveys of two types of animal.",
}


class Outcomes(NamedTuple):
    """What became of each method. Its name is a key of just one of these.

    Attributes
    ----------
    results : dict of str to Result
    reasons : dict of str to str
        Why it does not suit the data, in words that name no code.
    deferred : dict of str to Cost
        What it would cost, if it was not run because it is slow.
    """

    results: dict[str, Result]
    reasons: dict[str, str]
    deferred: dict[str, Cost]


def is_heavy(cost: Cost) -> bool:
    """Tell whether a cost runs to minutes or gigabytes."""
    return cost.seconds >= HEAVY.seconds or cost.megabytes >= HEAVY.megabytes


class EveryMethod:
    """Runs methods on one set of data, each at most once.

    What is run depends only on the declared costs and the size of the data, and never on a clock or
    on what has been run before.
    """

    def __init__(self, data: Data) -> None:
        self._data = data
        self._size = size_of(data)
        self._finished: dict[str, Result | str] = {}

    def uses_textbook_version(self, method: Method) -> bool:
        """Tell whether a method is run without its recommended options, because they are too slow."""
        return method.textbook_cost is not None and is_heavy(method.cost(self._size))

    def cost(self, method: Method) -> Cost:
        """Give the cost of a method. It refuses the wrong kind of data at once."""
        if not method.accepts(self._data):
            return Cost(0)
        if method.textbook_cost is not None and self.uses_textbook_version(method):
            return method.textbook_cost(self._size)
        return method.cost(self._size)

    def outcomes(self, population: str, requested: Collection[str] = ()) -> Outcomes:
        """Run the quick methods that suit a kind of population, and the slow ones that are `requested`."""
        found = Outcomes({}, {}, self._deferred(population, requested))
        for method in METHODS:
            if method.name in found.deferred:
                continue
            outcome = self._objection(method, population) or self._run(method)
            if isinstance(outcome, str):
                found.reasons[method.name] = outcome
            else:
                found.results[method.name] = outcome
        return found

    def has_run(self, population: str, requested: Collection[str]) -> bool:
        """Tell whether `outcomes` has nothing left to compute."""
        settled = self._finished.keys() | self._deferred(population, requested).keys()
        return all(method.name in settled for method in self._candidates(population))

    def _candidates(self, population: str) -> list[Method]:
        return [method for method in METHODS if not self._objection(method, population)]

    def _deferred(self, population: str, requested: Collection[str]) -> dict[str, Cost]:
        """Spend the budget on the cheapest methods first, and list those that are left."""
        seconds_left = _SPARE_SECONDS + self._twice_analysis_seconds()
        deferred = {}
        for method in sorted(self._candidates(population), key=self._priority):
            cost = self.cost(method)
            if cost.seconds <= seconds_left and cost.megabytes <= _SPARE_MEGABYTES:
                seconds_left -= cost.seconds
            elif method.name not in requested:
                deferred[method.name] = cost
        return deferred

    def _twice_analysis_seconds(self) -> float:
        """Give a low guess at twice the time of `analyse`: it counts the data, and runs one method."""
        counting = closed_form(replace(self._size, studies=1)).seconds
        return 2 * (_COUNTS_IN_ANALYSIS * counting + closed_form(self._size).seconds)

    def _priority(self, method: Method) -> tuple[float, bool, int]:
        return self.cost(method).seconds, method.historical, method.rank

    def _objection(self, method: Method, population: str) -> str:
        """Give the reason against a method that its declaration shows, if there is one."""
        data = self._data
        _, most_samples = method.samples
        if method.takes is None:
            return _NOT_IN_A_FILE.get(method.records, "It needs counts of its own kind.")
        if method.population not in ("open", population):
            return f"It assumes a population that is {POPULATIONS[method.population]}."
        if most_samples and data.occasions > most_samples:
            return f"It would use only {most_samples} of the {data.occasions} occasions."
        if method.records == "sessions" and not getattr(data, "sessions", None):
            return "It needs capture histories that are divided into sessions, with several catches in each."
        if method.records == "states" and getattr(data, "states", None) is None:
            return "It needs the place or stage of each capture."
        return ""

    def _run(self, method: Method) -> Result | str:
        if method.name not in self._finished:
            self._finished[method.name] = self._result_or_reason(method)
        return self._finished[method.name]

    def _result_or_reason(self, method: Method) -> Result | str:
        apply = method if self.uses_textbook_version(method) else method.safely
        try:
            result = apply(self._data)
        except DataError as error:
            reason = error.problem if error.offers else without_advice(error.args[0])
            return reason.replace(f"{method.function.__name__} needs", "This method needs")
        if np.isnan(result.estimates[0].value).all():
            return without_advice(next(iter(result.own_notes), "These data give it no estimate."))
        return result
