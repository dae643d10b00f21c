"""Counts must have the distribution that following each animal gives.

About 5,000 comparisons are made, so each allows 5 Monte Carlo errors.
"""

from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import beta, binom

import markrecap_edu as mr
from markrecap_edu.simulation.counts import catchability_classes, expected_counts, simulate_counts
from markrecap_edu.simulation.draws import RandomDraws, SmoothDraws, _stratified_uniforms

BASE, MOST_ERRORS = mr.Scenario(150, 4, 0.8, 0.45), 5
ALONE = {
    "mark_loss": 0.25,
    "trap_response": 3,
    "heterogeneity": 0.7,
    "marking_mortality": 0.3,
    "transients": 15,
    "temporary_emigration": 0.3,
    "permanent_emigration": 0.2,
}
VARYING = {"survival": [0.9, 0.5, 0.7], "capture": [0.2, 0.6, 0.3, 0.5], "recruits": [5, 80, 30]}
CASES = {name: {name: value} for name, value in ALONE.items()} | {
    "none": {},
    "shy animals that lose marks": {"trap_response": 0.25, "mark_loss": 0.4},
    "marking kills again after a loss": {"marking_mortality": 0.4, "mark_loss": 0.4},
    "by occasion": VARYING,
    "all": ALONE,
    "all, by occasion": ALONE | VARYING,
}
BITS = 2 ** np.arange(4)


def table_figures(table, truth):
    cells = table.recaptures[..., *np.triu_indices(4, 1)]
    return np.concatenate(
        [cells, table.caught, truth["N"], truth["B"], table.caught - truth["N"]], -1
    )


def history_figures(histories):
    return histories.counts @ ((histories.matrix @ BITS)[:, None] == np.arange(1, 16))


@cache
def by_animal(case):
    scenario, rng = BASE.but(**CASES[case]), np.random.default_rng(1)
    studies = [mr.simulate(scenario, rng) for _ in range(500)]
    return (
        np.array([table_figures(x.histories.method_b(), x.true_values) for x in studies]),
        np.array([history_figures(x.histories) for x in studies]),
    )


def assert_alike(first, second):
    """Compare the means and variances of each column, with errors from the pooled sample."""
    scale = np.sqrt(1 / len(first) + 1 / len(second))
    for a, b in ((first, second), [(x - x.mean(axis=0)) ** 2 for x in (first, second)]):
        error = np.vstack([a, b]).std(axis=0) * scale
        assert (np.abs(a.mean(axis=0) - b.mean(axis=0)) <= MOST_ERRORS * error).all()


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("draws", [RandomDraws, SmoothDraws])
def test_tables_match_individual_animals(case, draws):
    stack = simulate_counts(BASE.but(**CASES[case]), mr.MethodBTable, 2000, draws(2))
    assert_alike(table_figures(*stack), by_animal(case)[0])


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_histories_match_individual_animals(case):
    scenario = BASE.but(**CASES[case])
    histories, truth = simulate_counts(scenario, mr.CaptureHistories, 2000, RandomDraws(2))
    assert_alike(table_figures(histories.method_b(), truth), by_animal(case)[0])
    assert_alike(history_figures(histories), by_animal(case)[1])


@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow
def test_expected_counts_are_the_average_study(case):
    table, sizes = expected_counts(BASE.but(**CASES[case]))
    seen = by_animal(case)[0][:, :14]
    gap = table_figures(table, {"N": sizes, "B": sizes})[:14] - seen.mean(axis=0)
    assert (np.abs(gap) <= MOST_ERRORS * seen.std(axis=0) / np.sqrt(len(seen)) + 1e-9).all()


@pytest.mark.slow
@pytest.mark.parametrize("case", ALONE)
def test_the_comparison_can_see_each_violation(case):
    with pytest.raises(AssertionError):
        assert_alike(by_animal("none")[0], by_animal(case)[0])


def test_the_two_ledgers_agree_in_a_long_study():
    scenario = mr.Scenario(60, 18, mark_loss=0.1)
    histories, table = (
        simulate_counts(scenario, kind, 400, RandomDraws(seed))[0]
        for seed, kind in enumerate((mr.CaptureHistories, mr.MethodBTable))
    )
    assert_alike(histories.method_b().missed, table.missed)


@pytest.mark.parametrize("cv", [0.001, 0.5, 1.2])
def test_the_classes_have_the_moments_of_the_beta(cv):
    scenario = mr.Scenario(heterogeneity=cv)
    nodes, weights = catchability_classes(scenario)
    (a, b), powers = scenario.beta, np.arange(scenario.occasions)
    assert beta(a, b).std() == pytest.approx(0.4 * cv)
    moments = np.cumprod((a + powers) / (a + b + powers))
    assert_allclose(weights @ nodes[:, None] ** (powers + 1), moments, rtol=1e-8)


@pytest.mark.parametrize(
    ("animals", "chance"), [(0, 0.5), (1, 0.3), (127, 0.99), (128, 0.01), (700, 0.4)]
)
def test_smooth_draws_invert_the_binomial(animals, chance):
    luck = _stratified_uniforms(3, 0, (500,))
    drawn = SmoothDraws(3).binomial(np.full(500, animals), chance)
    assert np.array_equal(drawn, binom.ppf(luck, animals, chance))


def test_smooth_draws_keep_each_study_as_a_slider_leaves_its_rest():
    def likeness(draws):
        before, after = (
            simulate_counts(mr.Scenario(mark_loss=x), mr.MethodBTable, 300, draws(1))[0].recaptured[
                :, 4
            ]
            for x in (0, 0.01)
        )
        return np.corrcoef(before, after)[0, 1]

    assert likeness(SmoothDraws) > 0.95
    assert likeness(RandomDraws) < 0.3
