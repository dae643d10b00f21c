"""A population whose size, and one broken assumption, are hidden until the learner commits."""

import secrets
from typing import Any

import numpy as np

from ..data import CaptureHistories, DataError, check_choice, check_whole
from ..simulation import Scenario, simulate
from ..working import percent, show
from .answers import read_number
from .dice import Dice
from .questions import Feedback

BUDGET, TRAVEL = 120, 4
_CATCH_RATE = 0.04
SUSPECTS: dict[str, tuple[dict[str, Any], str]] = {
    "nothing": ({}, "No assumption was broken."),
    "transients": (
        {"transients": 50},
        "Transients inflate N. Test 3.SR is the one to notice them.",
    ),
    "heterogeneity": (
        {"heterogeneity": 0.55},
        "Unequal catchability makes N too low. Leslie's test is aimed at it.",
    ),
    "marking mortality": (
        {"marking_mortality": 0.3},
        "Deaths from marking lower survival, and look like transients to test 3.SR.",
    ),
    "mark loss": (
        {"mark_loss": 0.15},
        "Mark loss lowers survival. No test here can see it; only double marks can.",
    ),
    "trap-shyness": (
        {"trap_response": 0.4},
        "Lifelong shyness inflates N. No test on marked animals can see it.",
    ),
}


class Mystery:
    """A simulated population with one `survey` to spend on it, and then a `reveal`."""

    def __init__(self, seed: int | str) -> None:
        dice = Dice(f"mystery {seed}")
        self._size, self._survival = 10 * dice.whole(25, 70), dice.whole(14, 18) / 20
        self._culprit, self._seed = dice.pick(list(SUSPECTS)), dice.whole(0, 10**9)
        self._truth: float | None = None
        self._revealed = False

    @staticmethod
    def cost(occasions: int, effort: int) -> int:
        """Give the field days that a design takes: travel and trapping, on each occasion."""
        return occasions * (TRAVEL + effort)

    def survey(self, occasions: int, effort: int) -> CaptureHistories:
        """Spend the budget: trap for `effort` days on each of so many occasions."""
        occasions, effort = (
            check_whole("occasions", occasions, 3, 20),
            check_whole("effort", effort, 1, 30),
        )
        if self._truth is not None:
            raise DataError("The budget is spent. Start another mystery to try another design.")
        if (cost := self.cost(occasions, effort)) > BUDGET:
            raise DataError(f"That would take {cost} field days, and you have {BUDGET}.")
        capture = float(1 - np.exp(-_CATCH_RATE * effort))
        scenario = Scenario(
            self._size, occasions, self._survival, capture, **SUSPECTS[self._culprit][0]
        )
        study = simulate(scenario, self._seed)
        self._truth = float(study.truth.N.mean())
        return study.histories.described(title="Mystery population (simulated)")

    def reveal(self, size: float | str, violation: str) -> Feedback:
        """Commit to a mean population size and a culprit, and see the truth."""
        check_choice("violation", violation, SUSPECTS)
        if self._truth is None:
            raise DataError("Make your survey first.")
        error = read_number(size) / self._truth - 1
        self._revealed = True
        return Feedback(
            violation == self._culprit,
            f"The hidden problem was {self._culprit}. {SUSPECTS[self._culprit][1]} The mean N was "
            f"{self._truth:.0f}, so you were off by {percent(error, signed=True)}. Survival was "
            f"{show(self._survival)}.",
        )

    def true_size(self) -> float:
        """Give the true mean size, once it has been revealed."""
        if self._truth is None or not self._revealed:
            raise DataError("Commit to your own estimate first, with reveal.")
        return self._truth

    def __repr__(self) -> str:
        return (
            f"A simulated population. You have {BUDGET} field days; each occasion takes {TRAVEL} to travel, plus "
            f"your days of trapping. The culprit is one of: {', '.join(SUSPECTS)}."
        )


def mystery(seed: int | str | None = None) -> Mystery:
    """Hide a population, to be surveyed on a budget, tested and estimated.

    Parameters
    ----------
    seed : int or str, optional

    Examples
    --------
    >>> case = mystery(seed=1)
    >>> case.survey(occasions=6, effort=15).occasions
    6
    >>> "The mean N was" in case.reveal(400, "nothing").message
    True
    """
    return Mystery(secrets.token_hex(8) if seed is None else seed)
