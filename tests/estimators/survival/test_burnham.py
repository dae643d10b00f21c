from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose

import markrecap_edu as mr
from markrecap_edu.estimators.engine.autodiff import Traced, append_complement
from markrecap_edu.estimators.survival.arrays import of_histories
from markrecap_edu.estimators.survival.burnham import live_or_dead
from markrecap_edu.estimators.survival.fates import chance, fates, live_fates

CONSTANT = dict.fromkeys(("survival", "fidelity", "capture", "recovery"), "constant")
RATES = {
    "S": [0.8, 0.6, 0.7, 0.75],
    "F": [0.9, 0.7, 0.8, 0.85],
    "p": [0.5, 0.4, 0.6, 0.3],
    "f": [0.05, 0.2, 0.1, 0.15],
}


def possible(width, first):
    """List the histories of `width` digits that start on occasion `first`, from 0."""
    for rest in product("01", repeat=width - 2 * first - 1):
        history = "00" * first + "1" + "".join(rest)
        deaths = history[1::2].count("1")
        if deaths == history.rindex("1") % 2:
            yield history


def probability(history, rates, **options):
    return sum(map(chance, fates(history, rates, **options)))


def random_rates(seed, years):
    S, F, p, reported = np.random.default_rng(seed).uniform(0.05, 0.95, (4, years))
    return {"S": S, "F": F, "p": p, "f": (1 - S) * reported}


def average_study(rates, width, releases=None):
    """Give the counts that the history form expects, so that a fit must return the rates."""
    histories = [h for first in range(releases or width // 2) for h in possible(width, first)]
    counts = {h: round(1e8 * probability(h, rates)) for h in histories}
    kept = [h for h in histories if counts[h]]
    return mr.LiveDeadHistories.from_strings(kept, [counts[h] for h in kept])


@pytest.mark.parametrize("width", [3, 4, 7, 8, 11])
@pytest.mark.parametrize("without", [{}, {"F": 1}, {"p": 0}, {"f": 0}], ids=str)
def test_all_histories_add_up_to_1(width, without):
    """Those without a part are the random-emigration, Brownie and CJS models."""
    for seed, first in product(range(3), range(width // 2)):
        rates = random_rates(seed, width // 2) | without
        chances = [probability(history, rates) for history in possible(width, first)]
        assert min(chances) >= 0
        assert sum(chances) == pytest.approx(1, abs=1e-12)


def test_the_tree_of_a_live_history():
    ways = live_fates("1010", 0.8, 0.4)
    assert ["".join(event.symbol for event in way) for way in ways] == [
        "φ(1 − p)φp(1 − φ)",
        "φ(1 − p)φpφ(1 − p)",
    ]
    assert sum(map(chance, ways)) == pytest.approx(0.8 * 0.6 * 0.8 * 0.4 * (1 - 0.8 * 0.4))


@pytest.mark.parametrize("width", [7, 8, 9])
def test_each_history_has_the_same_chance_in_the_array_form(width):
    rates = random_rates(width, width // 2)
    traced, since = (
        (Traced(x[None, None]) for x in rates.values()),
        np.tri(width // 2, dtype=bool).T,
    )
    cells = append_complement(live_or_dead(*traced, since)[..., : width - 1]).value[0]
    assert cells.min() >= 0
    for history in (h for first in range(width // 2) for h in possible(width, first)):
        for count in (1,) if "1" in history[1::2] else (1, -1):
            data = mr.LiveDeadHistories.from_strings([history], [count])
            listed = of_histories(data.matrix, data.counts, step=2)
            by_history = probability(history, rates, released=count > 0)
            assert np.prod(cells[listed.when, listed.cell]) == pytest.approx(by_history, rel=1e-10)


def test_a_fit_has_the_log_likelihood_of_its_histories():
    scenario = mr.Scenario(200, 4, recovery=0.5, permanent_emigration=0.2)
    data = mr.simulate(scenario, seed=1).live_dead
    fit = mr.burnham(data, **CONSTANT)
    rates = {name: fit.value(name) for name in "SFpf"}
    by_history = sum(np.log(probability(history, rates)) for history in data.strings)
    assert fit.log_likelihood == pytest.approx(by_history)


@pytest.mark.parametrize("t", [3, 4, 6])
def test_counts_of_parameters_match_the_paper(t):
    short, long = (average_study(random_rates(1, w // 2), w) for w in (2 * t - 1, 2 * t))
    assert mr.burnham(short).n_parameters == 4 * t - 6
    assert mr.burnham(long).n_parameters == 4 * t - 4
    assert mr.burnham(short, "random").n_parameters == 3 * t - 4
    assert mr.burnham(long, "random").n_parameters == 3 * t - 2
    assert mr.burnham(short, local_recoveries=True).n_parameters == 3 * t - 4
    assert mr.cjs(long).n_parameters == 2 * t - 3
    assert mr.brownie(long).n_parameters == 2 * t - 1


def test_ending_with_a_catch_leaves_a_product_of_three():
    fit = mr.burnham(average_study(RATES, 9))
    for name in "SFp":
        assert_allclose(fit.find(name).value, [*RATES[name][:3], np.nan], atol=1e-5)
    assert_allclose(fit.find("f").value, RATES["f"], atol=1e-5)
    assert fit.value("S*F*p") == pytest.approx(0.75 * 0.85 * 0.3, abs=1e-5)


def test_a_last_year_of_recoveries_frees_survival():
    fit = mr.burnham(average_study(RATES, 8))
    assert_allclose(fit.find("S").value, RATES["S"][:3], atol=1e-5)
    assert_allclose(fit.find("F").value, [0.9, 0.7, np.nan], atol=1e-5)
    assert fit.value("F*p") == pytest.approx(0.8 * 0.6, abs=1e-5)


def test_recaptures_alone_give_apparent_survival_and_recoveries_true():
    data = average_study(RATES, 8)
    assert_allclose(mr.cjs(data).find("phi").value[:2], [0.8 * 0.9, 0.6 * 0.7], atol=1e-5)
    assert_allclose(mr.brownie(data).find("S").value, RATES["S"][:3], atol=1e-5)


def test_random_emigration_has_no_fidelity():
    fit = mr.burnham(average_study(RATES | {"F": 1}, 8), "random")
    assert set(fit.to_frame().parameter) == {"S", "p", "f"}
    assert_allclose(fit.find("S").value, RATES["S"][:3], atol=1e-5)
    assert_allclose(fit.find("p").value, RATES["p"][:3], atol=1e-5)
    assert any("in the study area and is caught" in note for note in fit.notes)


def test_local_recoveries_give_apparent_survival():
    # Equation 11: an animal is found dead only if it came through the interval, at home.
    phi, f = np.array([0.7, 0.5, 0.6, 0.65]), np.array(RATES["f"])
    data = average_study(RATES | {"S": phi, "F": 1, "f": phi * f}, 9)
    fit = mr.burnham(data, local_recoveries=True)
    assert_allclose(fit.find("phi").value, [*phi[:3], np.nan], atol=1e-5)
    assert_allclose(fit.find("f").value, [*f[:3], np.nan], atol=1e-5)
    assert fit.value("phi*p") == pytest.approx(0.65 * 0.3, abs=1e-5)
    assert fit.value("phi*f") == pytest.approx(0.65 * 0.15, abs=1e-5)


def test_recoveries_may_go_on_after_the_last_catch():
    rates = {"S": 0.7, "F": 0.8, "p": [0.5, 0.5, 0.5, 0, 0, 0], "f": 0.1}
    data = average_study(rates, 12, releases=4)
    fit = mr.burnham(data, **CONSTANT)
    assert_allclose([fit.value(x) for x in "SFpf"], [0.7, 0.8, 0.5, 0.1], atol=1e-5)
    assert any("No animal was caught alive after occasion 4" in note for note in fit.notes)
    assert mr.burnham(data).n_parameters == 4 * 4 - 4 + 2


def test_full_fidelity_is_a_boundary():
    fit = mr.burnham(
        mr.LiveDeadHistories.from_strings(
            ["101010", "100010", "101100", "110000", "100000", "101000"], [30, 40, 5, 12, 3, 1]
        ),
        **CONSTANT,
    )
    assert fit.value("F") == 1
    assert "on a boundary" in fit.to_frame().set_index("parameter").note["F"]


def test_the_file_from_mark_fits_with_nested_likelihoods(reference):
    data = mr.read(reference / "ld1.inp")
    fits = [mr.burnham(data, **CONSTANT), mr.burnham(data, fidelity="constant"), mr.burnham(data)]
    assert all(fit.converged for fit in fits)
    assert fits[0].log_likelihood < fits[1].log_likelihood < fits[2].log_likelihood
    assert fits[2].n_parameters == 4 * 8 - 4


def test_refuses_the_wrong_data_and_options():
    with pytest.raises(mr.DataError, match="live-dead"):
        mr.burnham(mr.datasets.dippers())
    with pytest.raises(ValueError, match="emigration"):
        mr.burnham(average_study(RATES, 8), "temporary")
