"""Open or closed? What the biologist says comes first, then the dates, then the tests."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ...checks import closure, posterior_drift
from ...data import (
    CaptureHistories,
    Data,
    DataError,
    LiveDeadHistories,
    MarkTable,
    MethodBTable,
    MovementTable,
    RecoveryTable,
    WithRecaptures,
    check_choice,
)
from ...estimators.engine import ModelFit
from ...estimators.survival.cjs import cjs

DAYS_IN = {"hour": 1 / 24, "night": 1, "day": 1, "week": 7, "month": 30.44, "year": 365.25}
MOST_DAYS_CLOSED = 14
"""In two weeks, few vertebrates are born or die."""
FEWEST_DAYS_OPEN = 180
"""Half a year usually includes a season of breeding or of losses."""
_NEARLY_ALL_SURVIVE = 0.9
"""Losses of up to a tenth bias a closed estimate by less than its usual error."""


class Reason(Enum):
    """Why a population is taken to be open or closed."""

    KIND_OF_DATA = auto()
    KIND_OF_DATA_OVERRULES_USER = auto()
    USER_SAID = auto()
    SESSIONS = auto()
    LONG_STUDY = auto()
    CLOSURE_REJECTED = auto()
    SHORT_STUDY = auto()
    SHORT_STUDY_PASSED_TEST = auto()
    SURVIVAL_BELOW_ONE = auto()
    SURVIVAL_NEAR_ONE = auto()
    UNDECIDED = auto()


class Assumption(NamedTuple):
    """Whether the population is taken to be "open" or "closed".

    Attributes
    ----------
    basis : {"you", "dates", "tests", "caution", "data"}
        The last is for a kind of data that allows only one analysis.
    days, p_value : float
        The length of the study and the result of the test of closure, if the `reason` rests on them.
    """

    population: str
    basis: str
    reason: Reason
    days: float = np.nan
    p_value: float = np.nan

    @property
    def opposite(self) -> str:
        """The assumption that was not made."""
        return "open" if self.population == "closed" else "closed"

    @property
    def is_in_doubt(self) -> bool:
        """Whether the reader should confirm it. No date or test can prove closure."""
        inferred_closure = self.population == "closed" and self.basis in ("dates", "tests")
        return inferred_closure or self.basis == "caution"


def choose_assumption(data: Data, said: str | None = None) -> Assumption:
    """Decide how to analyse some data."""
    if not isinstance(data, Data):
        raise DataError(
            f"This needs data, such as mr.read(...) gives, but was given a {type(data).__name__}."
        )
    if said is not None:
        check_choice("population", said, ("open", "closed"))
    data = data.method_b() if isinstance(data, MovementTable) else data
    if not isinstance(data, CaptureHistories | MethodBTable) or data.occasions < 3:
        is_open = isinstance(data, MarkTable | RecoveryTable | LiveDeadHistories)
        population = "open" if is_open else "closed"
        agrees = said in (None, population)
        reason = Reason.KIND_OF_DATA if agrees else Reason.KIND_OF_DATA_OVERRULES_USER
        return Assumption(population, "data", reason)
    if said is not None:
        return Assumption(said, "you", Reason.USER_SAID)
    if isinstance(data, CaptureHistories) and data.sessions:
        return Assumption("open", "dates", Reason.SESSIONS)
    return _by_dates_and_tests(data)


def _by_dates_and_tests(data: CaptureHistories | MethodBTable) -> Assumption:
    days = (
        np.nan if data.times is None else np.ptp(data.times) * DAYS_IN.get(data.time_unit, np.nan)
    )
    if days >= FEWEST_DAYS_OPEN:
        return Assumption("open", "dates", Reason.LONG_STUDY, days=days)
    check = closure(data) if isinstance(data, CaptureHistories) else posterior_drift(data)
    if check.rejected:
        return Assumption("open", "tests", Reason.CLOSURE_REJECTED, p_value=check.p_value)
    if days <= MOST_DAYS_CLOSED:
        was_tested = check.df > 0 and not check.thin
        reason = Reason.SHORT_STUDY_PASSED_TEST if was_tested else Reason.SHORT_STUDY
        return Assumption("closed", "dates", reason, days=days)
    untimed = data.described(times=None)
    fit = cjs(untimed, "constant", "constant")
    if fit.interval("phi")[1] < _NEARLY_ALL_SURVIVE:
        return Assumption("open", "tests", Reason.SURVIVAL_BELOW_ONE)
    if not check.thin and _nearly_all_stayed(fit, untimed):
        return Assumption("closed", "tests", Reason.SURVIVAL_NEAR_ONE)
    return Assumption("open", "caution", Reason.UNDECIDED)


def _nearly_all_stayed(fit: ModelFit, data: WithRecaptures) -> bool:
    """Passing a test proves little. So survival must be high over the study, and surely so in each interval."""
    if not fit.value("phi") ** (data.occasions - 1) >= _NEARLY_ALL_SURVIVE:
        return False
    profiled = cjs(data, "constant", "constant", interval="profile", progress=False)
    return bool(profiled.interval("phi")[0] >= _NEARLY_ALL_SURVIVE)
