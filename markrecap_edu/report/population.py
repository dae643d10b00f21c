"""Open or closed, and why, for a front end that makes no analysis."""

from typing import NamedTuple

from ..data import Data
from .decisions.population import choose_assumption
from .wording.assumption import reason_in_words


class WordedAssumption(NamedTuple):
    """The `population` and `basis` of an `Assumption`, and its reason as a clause."""

    population: str
    basis: str
    why: str


def assume(data: Data, said: str | None = None) -> WordedAssumption:
    """Decide how to analyse some data, and say why."""
    assumption = choose_assumption(data, said)
    return WordedAssumption(assumption.population, assumption.basis, reason_in_words(assumption))
