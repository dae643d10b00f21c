"""The height and the counts on the screen are those of the CJS likelihood."""

import re
from collections import Counter

import numpy as np
import pytest
from pytest import approx

import markrecap_edu as mr
from markrecap_edu.estimators.engine.specification.parameter import EDGE
from tests.widgets.wandering import wander

DIPPERS = mr.datasets.dippers()
CONSTANT, YEARLY = mr.cjs(DIPPERS, "constant", "constant"), mr.cjs(DIPPERS)


def cell_probabilities(phi, p):
    """The m-array's probabilities, with a last column for the birds never caught again."""
    cells = np.zeros((6, 7))
    for i in range(6):
        for j in range(i, 6):
            cells[i, j] = phi[i : j + 1].prod() * (1 - p[i:j]).prod() * p[j]
    never_again = 1.0
    for i in reversed(range(6)):
        never_again = 1 - phi[i] + phi[i] * (1 - p[i]) * never_again
        cells[i, 6] = never_again
    return cells


def rates_in(state):
    phi, p = np.full(6, state.survival), np.full(6, state.capture)
    if state.last:
        phi[:5] = [YEARLY.value("phi", year) for year in range(1, 6)]
        p[:5] = [YEARLY.value("p", year) for year in range(2, 7)]
    return phi, p


def number(pattern, words):
    return float(re.search(pattern, words)[1].replace("−", "-"))


@pytest.mark.parametrize(
    "seed", [1, *(pytest.param(x, marks=pytest.mark.slow) for x in range(2, 6))]
)
def test_the_height_the_counts_and_the_estimates(seed):
    observed, reached = CONSTANT.observed.to_numpy(), Counter()
    for state, screen in wander(mr.widgets.likelihood(), seed, 60):
        cells, words = cell_probabilities(*rates_in(state)), screen.words
        release = 6 if state.last else state.release
        rows = [release - 1] if release else list(range(6))
        expected = cells * observed.sum(axis=1, keepdims=True)
        for name, columns in (("Caught next time", rows), ("Never caught again", 6)):
            assert number(rf"{name} (\d+)", words) == observed[rows, columns].sum()
            shown = number(rf"{name} \d+ \(expected ([\d.]+)", words)
            assert shown == approx(expected[rows, columns].sum(), abs=0.051)
        is_possible = (cells[observed > 0] > 0).all()
        assert is_possible == ("impossible" not in words)
        if is_possible:
            # The engine evaluates a rate of 1 just inside its range.
            cells = cell_probabilities(*np.minimum(rates_in(state), 1 - EDGE))
            height = observed[observed > 0] @ np.log(cells[observed > 0])
            assert number(r"log-likelihood is (\S+),", words) == approx(height, abs=0.006)
            top = (YEARLY if state.last else CONSTANT).log_likelihood
            below = number(r"([\d.]+) below the top\.", words) if "below the top." in words else 0
            assert below == approx(top - height, abs=0.006)
            reached["last" if state.last else "constant"] += 1
        if "estimates are" in words:
            assert f"are φ = {CONSTANT.value('phi'):.3f} and p = {CONSTANT.value('p'):.3f}" in words
            reached["estimates"] += 1
    assert set(reached) == {"constant", "last", "estimates"}
