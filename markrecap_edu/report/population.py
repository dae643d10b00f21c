"""Open or closed? What the biologist says comes first, then the dates, then the tests."""

from typing import NamedTuple

import numpy as np

from ..checks import closure, posterior_drift
from ..data import (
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
from ..estimators.engine import ModelFit
from ..estimators.survival.cjs import cjs
from .answer import p_value

_DAYS_IN = {"hour": 1 / 24, "night": 1, "day": 1, "week": 7, "month": 30.44, "year": 365.25}
SHORT_DAYS, LONG_DAYS = 14, 180
_NEARLY_ALL = 0.9


class Assumption(NamedTuple):
    """Whether the population is taken to be "open" or "closed", and `why`.

    The `basis` is "you", "dates", "tests", "caution" or "data": the last where the kind of data
    allows only one analysis.
    """

    population: str
    basis: str
    why: str


def assume(data: Data, said: str | None = None) -> Assumption:
    """Decide how to analyse some data."""
    if not isinstance(data, Data):
        raise DataError(
            f"This needs data, such as mr.read(...) gives, but was given a {type(data).__name__}."
        )
    if said is not None:
        check_choice("population", said, ("open", "closed"))
    data = data.method_b() if isinstance(data, MovementTable) else data
    if not isinstance(data, CaptureHistories | MethodBTable) or data.occasions < 3:
        only = (
            "open" if isinstance(data, MarkTable | RecoveryTable | LiveDeadHistories) else "closed"
        )
        why = "data of this kind cannot be analysed in any other way"
        return Assumption(
            only, "data", why if said in (None, only) else f"{why}, although you said {said}"
        )
    if said is not None:
        return Assumption(said, "you", "you said so")
    if isinstance(data, CaptureHistories) and data.sessions:
        return Assumption(
            "open", "dates", "the catches are grouped into sessions, with time between them"
        )
    return _by_dates_and_tests(data)


def _by_dates_and_tests(data: CaptureHistories | MethodBTable) -> Assumption:
    days = (
        np.nan if data.times is None else np.ptp(data.times) * _DAYS_IN.get(data.time_unit, np.nan)
    )
    if days >= LONG_DAYS:
        return Assumption(
            "open", "dates", f"the study ran for {days / _DAYS_IN['month']:.0f} months"
        )
    check = closure(data) if isinstance(data, CaptureHistories) else posterior_drift(data)
    if check.rejected:
        why = f"a test of closure found signs that animals arrived or left (P {p_value(check.p_value)})"
        return Assumption("open", "tests", why)
    if days <= SHORT_DAYS:
        why = f"the study took only {int(days) + 1} days"
        if check.df > 0 and not check.thin:
            why += ", and a test of closure found no sign that animals arrived or left"
        return Assumption("closed", "dates", why)
    untimed = data.described(times=None)
    fit = cjs(untimed, "constant", "constant")
    if fit.interval("phi")[1] < _NEARLY_ALL:
        return Assumption("open", "tests", "survival between occasions is clearly below 1")
    if not check.thin and _nearly_all_stayed(fit, untimed):
        return Assumption(
            "closed",
            "tests",
            "the tests found no sign that animals arrived or left, and survival is near 1",
        )
    why = (
        "neither the dates nor the tests show that it was closed, and an open analysis is valid "
        "in both cases"
    )
    return Assumption("open", "caution", why)


def _nearly_all_stayed(fit: ModelFit, data: WithRecaptures) -> bool:
    """Passing a test proves little. So survival must be high over the study, and surely so in each interval."""
    if not fit.value("phi") ** (data.occasions - 1) >= _NEARLY_ALL:
        return False
    profiled = cjs(data, "constant", "constant", interval="profile", progress=False)
    return bool(profiled.interval("phi")[0] >= _NEARLY_ALL)
