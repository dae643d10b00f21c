"""Comparing with ĉ, deviance, nesting and model averaging."""

import numpy as np
import pytest
from pytest import approx

import markrecap_edu as mr
from tests.working.arithmetic import assert_working_adds_up

DIPPERS, FLOOD = mr.datasets.dippers_by_sex(), {"flood": [0, 1, 1, 0, 0, 0]}
IDEAS = ["~ 1", "~ sex", "~ flood", "~ trend", "~ time", "~ sex + flood"]


@pytest.fixture(scope="module")
def fits():
    return [mr.cjs(DIPPERS, idea, "~ 1", covariates=FLOOD) for idea in IDEAS]


def test_c_hat_takes_the_constant_geese_from_last_to_first():
    forms = ("constant", "time")
    geese = [mr.cjs(mr.datasets.canada_geese(), x, y) for x in forms for y in forms]
    plain, quasi = mr.compare(*geese), mr.compare(*geese, c_hat=7)
    assert plain.fits[-1] is quasi.best is geese[0]
    frame, n = quasi.to_frame(), geese[0].sample_size
    K = frame.n_parameters
    assert frame.qaicc.tolist() == approx(-2 * frame.log_likelihood / 7 + 2 * K * n / (n - K - 1))
    assert frame.weight[1] / frame.weight[0] == approx(np.exp(-frame.delta_qaicc[1] / 2))
    assert sorted(quasi.tests.statistic) == approx(sorted(plain.tests.statistic / 7))
    with pytest.raises(ValueError, match="use 1 if"):
        mr.compare(*geese, c_hat=0.8)


def test_nesting_is_by_what_a_formula_can_express(fits):
    names = {fit.method: idea for fit, idea in zip(fits, IDEAS, strict=True)}
    tested = {(names[x.simpler], names[x.fuller]) for x in mr.compare(*fits).tests.itertuples()}
    within = {
        ("~ flood", "~ time"),
        ("~ trend", "~ time"),
        ("~ flood", "~ sex + flood"),
        ("~ sex", "~ sex + flood"),
    }
    assert tested == within | {("~ 1", idea) for idea in IDEAS[1:]}


def test_deviance_is_from_a_chance_for_each_history():
    counts = [30, 12, 8, 50, 25, 35]
    data = mr.CaptureHistories.from_strings(["111", "110", "101", "100", "011", "010"], counts)
    best = np.dot(counts, np.log(np.divide(counts, [100] * 4 + [60] * 2)))
    fit = mr.cjs(data, "constant", "constant")
    assert fit.deviance == approx(2 * (best - fit.log_likelihood))
    assert mr.compare(fit).to_frame().deviance[0] == approx(fit.deviance)


def test_the_dippers_deviance_is_mark_s(reference):
    assert mr.cjs(mr.read(reference / "dipper.inp"), "constant", "constant").deviance == approx(
        84.36, abs=0.005
    )


@pytest.mark.parametrize("c_hat", [1, 1.8])
def test_the_average_and_its_unconditional_error(fits, c_hat):
    ranking, result = mr.compare(*fits, c_hat=c_hat), mr.average(*fits, c_hat=c_hat)
    value, se = (
        np.array([getattr(x, y)("phi", 2, "males") for x in ranking.fits]) for y in ("value", "se")
    )
    mean = ranking.weights @ value
    assert result.value("phi", 2, "males") == approx(mean)
    assert result.se("phi", 2, "males") ** 2 == approx(
        ranking.weights @ (c_hat * se**2 + (value - mean) ** 2)
    )
    assert len(result.to_frame()) == 2 * 6 + 1 and assert_working_adds_up(result) > 0


def test_one_fit_is_only_widened(fits):
    assert mr.average(fits[0]).interval("phi") == approx(fits[0].interval("phi"))
    assert mr.average(fits[0], c_hat=4).se("phi") == approx(2 * fits[0].se("phi"))


def test_a_model_that_cannot_estimate_a_rate_is_left_out_of_that_average_with_a_note():
    birds = mr.datasets.dippers()
    simpler = mr.cjs(birds, "time", "constant")
    result = mr.average(simpler, mr.cjs(birds))
    assert result.value("phi", 6) == approx(simpler.value("phi", 6))
    assert "Some models cannot estimate φ₆ and p₇" in result.notes[0]


def test_sizes_and_moves_are_averaged_too():
    rabbits, geese = mr.datasets.cottontails(), mr.datasets.goose_movements()
    size = mr.average(*(mr.closed_population(rabbits, x) for x in ("M0", "Mb", "Mh2")))
    assert 76 < size.interval("N")[0] < size.value("N")
    assert np.isnan(size.interval("N")[1])  # Mh2 has nearly all the weight, and no upper limit.
    moves = (
        mr.average(mr.multistate(geese), mr.multistate(geese, "~ 1"))
        .to_frame()
        .query("parameter == 'psi'")
    )
    assert moves.groupby("state").estimate.sum().tolist() == approx([1, 1, 1])


def test_likelihoods_of_different_things_are_not_compared():
    pooled, apart = mr.popan(DIPPERS), mr.popan(DIPPERS, "~ sex")
    for other in (apart, mr.pradel(DIPPERS), mr.cjs(DIPPERS)):
        with pytest.raises(mr.DataError, match="by_group=True"):
            mr.compare(pooled, other)
    assert len(mr.compare(mr.popan(DIPPERS, by_group=True), apart).tests) == 1
