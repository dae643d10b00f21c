"""Comparing with ĉ, deviance, nesting and model averaging."""

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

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


def transients():
    return mr.simulate(mr.Scenario(600, 6, 0.8, 0.6, transients=80), 1).histories


def test_two_spellings_of_one_model_average_to_it():
    data = transients()
    by_formula, by_option = (
        mr.cjs(data, "~ new", "~ 1"),
        mr.cjs(data, "constant", "~ 1", first_interval=True),
    )
    for result in (mr.average(by_formula, by_option), mr.average(by_option, by_formula)):
        assert result.value("phi", age="new") == approx(by_option.value("phi_first"))
        assert result.value("phi", age="older") == approx(by_option.value("phi"))
        assert len(result.to_frame()) == 3 and not result.notes
    with_none = mr.average(by_option, mr.cjs(data, "~ 1", "~ 1"))
    assert with_none.value("phi_first") == approx(by_option.value("phi_first"), abs=1e-3)


def test_ages_are_matched_with_new_and_older():
    data = transients()
    result = mr.average(mr.cjs(data, "~ new", "~ 1"), mr.cjs(data, "~ new + I(age == 1)", "~ 1"))
    two, three = sorted(result.fits, key=lambda fit: fit.n_parameters)
    w = result.weights[result.fits.index(two)]
    assert 0.05 < w < 0.95 and not result.notes
    for age, word in ((0, "new"), (1, "older"), (3, "older")):
        each = w * two.value("phi", age=word) + (1 - w) * three.value("phi", age=age)
        assert result.value("phi", age=age) == approx(each)


def test_an_unbounded_member_leaves_the_average_a_lower_limit_and_its_note():
    data = mr.CaptureHistories.from_strings(
        ["1000", "0100", "0010", "0001", "1010", "0101", "0011", "0110"], [5, 7, 8, 11, 2, 2, 3, 2]
    )
    fits = [mr.huggins(data, x) for x in ("constant", "time", "~ behaviour")]
    row = mr.average(*fits).to_frame().iloc[0]
    limits = [x.interval("N")[0] for x in fits]
    assert np.isnan([row.estimate, row.upper]).all() and min(limits) < row.lower < max(limits)
    assert "only a lower limit" in row.note and "~ behaviour”, with" in row.note


def test_one_fit_keeps_its_limits_and_notes():
    mixture = mr.closed_population(mr.datasets.cottontails(), "Mh2")
    for fit in (mixture, mr.cjs(mr.datasets.par_pond())):
        own, averaged = fit.to_frame(), mr.average(fit).to_frame()
        numbers = ["estimate", "se", "lower", "upper"]
        np.testing.assert_allclose(averaged[numbers], own[numbers], rtol=1e-6)
        assert all(x in y for x, y in zip(own.note, averaged.note, strict=True))


def test_a_group_s_size_is_not_set_against_all_the_animals():
    rng = np.random.default_rng(1)
    data = mr.simulate(mr.Scenario(300, 4, secondary=3), 1).histories
    data = mr.CaptureHistories(
        data.matrix, groups=rng.choice(["f", "m"], len(data.matrix)), sessions=data.sessions
    )
    fits = [mr.kendall(data, capture=x, emigration="none", by_group=True) for x in ("~ 1", "~ sex")]
    assert not mr.average(*fits).impossible


def test_a_model_with_no_aicc_is_named():
    data = mr.CaptureHistories.from_strings(["1100", "1010", "0110"])
    result = mr.average(mr.cjs(data, "constant", "constant"), mr.cjs(data, "time", "time"))
    assert any("no weight" in x and "survival time" in x for x in result.notes)


@pytest.mark.parametrize("c_hat", [1, 2.5])
def test_predictions_are_averaged_by_cell(fits, c_hat):
    result = mr.average(*fits, c_hat=c_hat)
    found = result.predict("phi")
    assert len(found) == 12 and set(found.query("flood == 1").time) == {2, 3}
    for row in found.itertuples():
        where = "phi", row.time, row.sex
        assert (row.estimate, row.se) == approx((result.value(*where), result.se(*where)))
        assert (row.lower, row.upper) == approx(result.interval(*where))
    pair = mr.average(fits[0], fits[2], c_hat=c_hat)
    each = [fits[0].value("phi"), *fits[2].predict("phi", flood=[0.5]).estimate]
    weights = [pair.weights[pair.fits.index(x)] for x in (fits[0], fits[2])]
    assert pair.predict("phi", flood=[0.5, 1]).estimate[0] == approx(np.dot(weights, each))
    with pytest.raises(mr.DataError, match="does not depend on rain"):
        result.predict("phi", rain=1)


def test_c_hat_reaches_profile_limits_predictions_and_deviance():
    birds = mr.datasets.dippers()
    fit = mr.cjs(birds, "~ trend", "~ 1", interval="profile")
    wider = mr.cjs(
        birds, "~ trend", "~ 1", interval="profile", level=2 * norm.cdf(2 * norm.ppf(0.975)) - 1
    )
    result = mr.average(fit, c_hat=4)
    assert result.interval("p") == approx(wider.interval("p"), abs=1e-5)
    ours, theirs = (x.predict("phi", trend=9).iloc[0] for x in (result, wider))
    assert (ours.lower, ours.upper, ours.se) == approx(
        (theirs.lower, theirs.upper, 2 * theirs.se), abs=1e-4
    )
    assert mr.compare(fit, c_hat=4).to_frame().deviance[0] == approx(fit.deviance / 4)
