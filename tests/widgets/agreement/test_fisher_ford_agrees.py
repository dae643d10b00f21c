"""However Fisher-Ford is used, its screen agrees with `mr.fisher_ford`."""

import re
from collections import Counter

import numpy as np
import pytest

import markrecap_edu as mr
from markrecap_edu.course.prose import Figure
from tests.widgets.wandering import wander

BUTTERFLIES = mr.datasets.dowdeswell()
FITTED = mr.fisher_ford(BUTTERFLIES).value("phi")
NUMBER = r"(−?\d+(?:\.\d+)?(?:e[-+]\d+)?)"


def assert_shows(screen, pattern, *values):
    found = re.search(pattern.replace("#", NUMBER), screen.words)
    assert found, (pattern, screen.words)
    for written, value in zip(found.groups(), values, strict=True):
        assert Figure(written).rounds(value) if "e" not in written else abs(value) < 1e-5


def check(state, screen):
    """Check one screen, and name it if it had anything to check."""
    is_fitted = state.step in (5, 6) and state.survival == round(FITTED, 3)
    survival = FITTED if is_fitted else state.survival
    day, result = state.day, mr.fisher_ford(BUTTERFLIES, survival)
    if state.step in (3, 5, 6):
        totals = mr.expected_tds(BUTTERFLIES, survival), mr.observed_tds(BUTTERFLIES)
        assert_shows(screen, "Expected TDS #, observed #", *totals)
    if state.step == 1 and BUTTERFLIES.marks_seen[day - 1]:
        days = BUTTERFLIES.marks[:day, day - 1] @ np.arange(day)[::-1]
        assert_shows(screen, "seen on day # had survived #", day, days)
    elif state.step == 2 and day > 1:
        M, A = result.value("M", day), result.value("A", day)
        assert_shows(screen, "at risk on day #: M = #", day, M)
        assert_shows(screen, "A = #", A)
        assert_shows(screen, "On day #, # marks? are at risk, and their mean age is #", day, M, A)
    elif state.step == 4 and len(set(state.trials)) == 2:
        fitted = mr.fisher_ford(BUTTERFLIES, trials=state.trials)
        assert_shows(
            screen, r"\(×\) at #\. .*?\(◆\) is #", fitted.interpolated, fitted.value("phi")
        )
    elif state.step == 5 and not np.isnan(size := result.value("N", day)):
        assert_shows(screen, "In all: # butterfl.*?, # mark", size, result.value("M", day))
    elif state.step == 6:
        rows = [x.words.split() for x in screen.elements if x.tag == "tr"][1:-1]
        for row, size in zip(rows, result.find("N").value, strict=True):
            assert row[-1] == "—" if np.isnan(size) else Figure(row[-1]).rounds(size)
    elif state.step != 3:
        return None
    return state.step


@pytest.mark.parametrize("seed", [1, *(pytest.param(x, marks=pytest.mark.slow) for x in (2, 3))])
def test_every_step_shows_the_library_s_numbers(seed):
    checked = Counter(
        check(state, screen)
        for step in range(1, 7)
        for state, screen in wander(
            mr.widgets.fisher_ford(step=step), 10 * seed + step, 5 if seed == 1 else 15
        )
    )
    assert all(checked[step] for step in range(1, 7)) and checked.total() > 4 * checked[None]
