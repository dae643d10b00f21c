"""The chain's words against its own numbers, and those against simulated studies."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import markrecap_edu as mr
from markrecap_edu.estimators.catalog import BY_NAME
from markrecap_edu.simulation.census import census, count
from markrecap_edu.simulation.counts import expected_counts
from markrecap_edu.simulation.draws import SmoothDraws
from markrecap_edu.simulation.summaries import summarise
from markrecap_edu.simulation.violations import VIOLATIONS, fast_methods, trial, unbroken_study
from markrecap_edu.simulation.why import chain, figures, reason

ENDS = [{name: end} for name, field in VIOLATIONS.items() for end in (field.low, field.high)]
MIXTURES = [
    {name: rng.uniform(field.low, field.high) for name, field in VIOLATIONS.items()}
    for rng in np.random.default_rng(1).spawn(3)
]


@pytest.mark.parametrize("method", fast_methods(), ids=lambda method: method.name)
def test_the_words_match_the_numbers(method):
    for broken in ENDS + MIXTURES:
        links = chain(method.name, unbroken_study(method).but(**broken), next(iter(broken)))
        assert 2 <= len(links) <= 3
        for link in links:
            before, now = (float(x.removesuffix("%")) for x in (link.before, link.now))
            words = set(link.words.lower().split())
            assert bool(words & {"fewer", "smaller", "harder"}) == (now < before), link
            rising = {"more", "larger", "easier", "look", "each"}
            assert bool(words & rising) == (now > before), link


@pytest.mark.parametrize("broken", ENDS + MIXTURES)
def test_the_links_lead_to_the_average_estimate(broken):
    for name, marks in (("Jolly-Seber", "M"), ("Petersen", "given")):
        scenario = unbroken_study(BY_NAME[name]).but(**broken)
        large = scenario.but(size=10**6, transients=2000 * scenario.transients)
        now = figures(name, large)
        found = mr.experiment(large, BY_NAME[name].function, 20, seed=1)
        # A ratio of averages over occasions is near the average of the ratios, not equal to it.
        assert now[marks] / now["share"] == approx(found.overall("N")["mean"], rel=0.03)
        if found.of("phi"):
            assert now["next"] / now["released"] == approx(found.overall("phi")["mean"], rel=0.03)


@pytest.mark.parametrize("broken", ENDS + MIXTURES)
def test_the_census_agrees_with_the_counts_that_are_simulated(broken):
    scenario = mr.Scenario(**broken)
    table, sizes = expected_counts(scenario)
    for occasion in (2, 5, 8):
        animals, i = census(scenario, [occasion]), occasion - 1
        assert count(animals) == approx(sizes[i], rel=1e-3)
        assert count(animals, "net") == approx(table.caught[i], rel=1e-3)
        assert count(animals, "net", marked=True) == approx(table.recaptured[i], rel=1e-3)


def test_the_census_by_hand():
    scenario = mr.Scenario(500, 2, 0.8, 0.4, mark_loss=0.25, marking_mortality=0.1)
    animals = census(scenario, [2])
    assert count(animals, "gone", story="killed") == approx(20)
    assert count(animals, "gone", story="died") == approx(96)
    assert count(animals, story="shed") == approx(180 * 0.8 * 0.25)
    assert count(animals, story="newborn") == approx(100)
    wary = count(census(mr.Scenario(heterogeneity=0.5), [1]), story="wary")
    assert wary == approx(500 * stats.beta(2, 3).cdf(0.4 * 2 / 3))


def test_mark_loss_lowers_survival_and_leaves_n_alone():
    scenario = mr.Scenario(mark_loss=0.1)
    found = summarise("Jolly-Seber", scenario)
    assert (found["N"].in_words, found["phi"].in_words) == ("about right", "10% too low")
    assert "N̂ is unharmed" in reason("Jolly-Seber", scenario)
    assert "looks like a natural death" in reason("Jolly-Seber", scenario, "phi")


@pytest.mark.parametrize("transients", [30, 32, 34, 36])
def test_faults_that_cancel_are_not_called_a_fair_sample(transients):
    said = reason("Jolly-Seber", mr.Scenario(heterogeneity=0.5, transients=transients))
    assert "The faults cancel" in said and "21% too low with only" in said
    assert "fair sample" not in said and "unharmed" not in said


def test_faults_that_are_each_harmless_are_not_said_to_cancel():
    said = reason("Jolly-Seber", mr.Scenario(mark_loss=0.1, temporary_emigration=0.2))
    assert "fair sample" in said and "cancel" not in said and "luck" not in said


def test_an_estimators_own_bias_is_not_blamed_on_a_violation():
    assert "a bias of its own" in reason("Minimum number alive", mr.Scenario())
    assert "nothing broken, it is 48% too low" in reason(
        "Minimum number alive", mr.Scenario(mark_loss=0.1)
    )


@pytest.mark.parametrize("name", ["Jolly-Seber", "Jolly-Seber, deaths only", "Fisher-Ford"])
def test_the_dots_average_to_the_stated_bias(name):
    found = summarise(name, unbroken_study(BY_NAME[name]).but(marking_mortality=0.2))["N"]
    assert found.estimates.mean() == approx(found.average)


@pytest.mark.parametrize("name", ["Jolly-Seber", "Fisher-Ford", "Manly-Parr"])
def test_a_small_move_shifts_each_study_a_little(name):
    first, second = (
        trial(BY_NAME[name], mr.Scenario(mark_loss=loss), 200).of("N")[4].value
        for loss in (0.1, 0.11)
    )
    assert np.corrcoef(first, second)[0, 1] > 0.9


@pytest.mark.parametrize("name", ["Jolly-Seber", "Manly-Parr"])
def test_smooth_studies_vary_as_much_as_random_ones(name):
    scenario, method = mr.Scenario(heterogeneity=0.3, mark_loss=0.1), BY_NAME[name]
    smooth = trial(method, scenario, 1000).of("N")[4].value
    random = mr.experiment(scenario, method.function, 1000, seed=1).of("N")[4].value
    assert stats.ks_2samp(smooth, random).pvalue > 0.001


@pytest.mark.parametrize("trials", [0, 1, 31, 32, 500])
def test_smooth_draws_fall_evenly_over_the_binomial(trials):
    drawn = SmoothDraws(1).binomial(np.full(1000, trials), 0.3)
    below = (drawn[:, None] <= np.arange(trials + 1)).mean(axis=0)
    assert below == approx(stats.binom(trials, 0.3).cdf(np.arange(trials + 1)), abs=0.001)
