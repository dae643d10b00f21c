import numpy as np
import pytest
import scipy.optimize
from numpy.testing import assert_allclose
from scipy.special import expit, logit
from scipy.stats import chi2

import markrecap_edu as mr
from markrecap_edu.estimators.engine.fitting import maximise

MODELS = [(s, c) for s in ("constant", "time") for c in ("constant", "time")]


def average_table(phi, p, released=10**7, **about):
    """Give the counts that these rates expect, so that a fit must return the rates."""
    k = len(phi) + 1
    recaptures = np.zeros((k, k))
    for i, j in zip(*np.triu_indices(k, 1), strict=True):
        missed = np.prod(1 - np.array(p[i : j - 1]))
        recaptures[i, j] = round(released * np.prod(phi[i:j]) * missed * p[j - 1])
    return mr.MethodBTable(recaptures, [released] * k, **about)


@pytest.fixture(scope="module")
def dippers():
    return mr.datasets.dippers()


@pytest.fixture(scope="module")
def sexes():
    parts = [
        mr.simulate(mr.Scenario(600, 5, phi, 0.5), seed).histories.matrix
        for seed, phi in enumerate((0.6, 0.85))
    ]
    groups = ["f"] * len(parts[0]) + ["m"] * len(parts[1])
    return mr.CaptureHistories(np.vstack(parts), groups=groups)


@pytest.mark.parametrize("file", ["dipper.inp", "geese.inp"])
@pytest.mark.parametrize(("survival", "capture"), MODELS)
def test_agrees_with_marked(reference, expected, file, survival, capture):
    theirs = expected["cjs"][file][f"survival={survival},capture={capture}"]
    fit = mr.cjs(mr.read(reference / file), survival, capture)
    assert fit.converged
    assert -2 * fit.log_likelihood == pytest.approx(theirs["minus_2_log_likelihood"], abs=1e-3)
    for name in ("phi", "p"):
        assert_allclose(fit.find(name).value, np.array(theirs[name], float), atol=1e-4)
        assert_allclose(fit.find(name).se, np.array(theirs[f"{name}_se"], float), rtol=0.01)
    if "last_phi_times_p" in theirs:
        assert fit.value("phi*p") == pytest.approx(theirs["last_phi_times_p"], abs=1e-4)


def test_the_shipped_dippers_give_the_published_fit(dippers):
    fit = mr.cjs(dippers, "constant", "constant")
    assert (fit.value("phi"), fit.value("p")) == pytest.approx((0.56024, 0.90258), abs=1e-5)
    assert fit.aic == pytest.approx(670.838, abs=1e-3)
    assert fit.aicc == pytest.approx(fit.aic + 12 / (dippers.released[:-1].sum() - 3))


@pytest.mark.parametrize("table", [mr.datasets.dippers(), mr.datasets.canada_geese()])
def test_by_time_is_the_closed_form(table):
    fit, closed = mr.cjs(table), mr.jolly_seber(table, "jolly")
    for i in range(1, table.occasions - 1):
        assert fit.value("phi", i) == pytest.approx(closed.value("phi", i), abs=1e-6)
        p = table.recaptured[i] / closed.value("M", i + 1)
        assert fit.value("p", i + 1) == pytest.approx(p, abs=1e-6)
    assert fit.value("phi*p") == pytest.approx(table.seen_again[-2] / table.released[-2], abs=1e-6)


@pytest.mark.parametrize("k", [3, 4, 7, 15])
def test_counts_the_identifiable_parameters(k):
    table = average_table([0.8] * (k - 1), [0.4] * (k - 1), 1000)
    assert [mr.cjs(table, *model).n_parameters for model in MODELS] == [2, k, k, 2 * k - 3]


def test_the_last_two_are_given_only_as_a_product():
    fit = mr.cjs(average_table([0.9, 0.6, 0.7], [0.3, 0.5, 0.4]))
    assert_allclose(fit.find("phi").value, [0.9, 0.6, np.nan], atol=1e-5)
    assert_allclose(fit.find("p").value, [0.3, 0.5, np.nan], atol=1e-5)
    assert fit.value("phi*p") == pytest.approx(0.28, abs=1e-5)
    assert fit.se("phi*p") == pytest.approx(np.sqrt(0.28 * 0.72 / 10**7), rel=1e-3)
    frame = fit.to_frame()
    assert frame[frame.estimate.isna()].note.str.contains("Only φ₃ × p₄ can").tolist() == [True] * 2


def test_an_occasion_without_a_catch_joins_two_survivals():
    table = average_table([0.9, 0.6, 0.7, 0.8], [0.3, 0.5, 0.4, 0.5])
    gap = mr.MethodBTable(
        np.insert(np.insert(table.recaptures, 2, 0, axis=0), 2, 0, axis=1),
        np.insert(table.caught, 2, 0),
    )
    fit = mr.cjs(gap)
    assert_allclose(fit.find("phi").value, [0.9, np.nan, np.nan, 0.7, np.nan], atol=1e-5)
    assert fit.value("phi*phi") == pytest.approx(0.6, abs=1e-5)
    assert fit.value("p", 3) == 0


def test_no_last_recaptures_blame_neither_survival_nor_capture():
    fit = mr.cjs(mr.CaptureHistories.from_strings(["1110", "1010", "1100", "0001"], [20, 9, 30, 5]))
    assert np.isnan([fit.value("phi", 3), fit.value("p", 4)]).all()


def test_survival_stops_at_1_and_says_so():
    fit = mr.cjs(mr.datasets.par_pond())  # The closed form gives 1.03 or more.
    lower, upper = fit.interval("phi", 4)
    assert fit.value("phi", 4) == upper == 1
    assert 0 < lower < 1
    assert np.isnan(fit.se("phi", 4))
    assert any("φ₄" in note and "boundary" in note for note in fit.notes)


def test_a_search_cut_short_says_so(dippers, monkeypatch):
    real = maximise.newton
    monkeypatch.setattr(maximise, "newton", lambda *arguments: real(*arguments[:4], iterations=1))
    fit = mr.cjs(dippers, "time", "constant")
    assert not fit.converged
    assert fit.to_frame().note.str.contains("did not converge").all()
    assert "did not converge" in repr(mr.compare(fit))


def test_limits_are_symmetric_on_the_logit_scale(dippers):
    fit = mr.cjs(dippers, "constant", "constant", level=0.9)
    p, se = fit.value("p"), fit.se("p")
    margin = 1.6448536 * se / (p * (1 - p))
    assert fit.interval("p") == pytest.approx(expit(logit(p) + np.array([-margin, margin])))


@pytest.mark.parametrize("level", [0.8, 0.95])
def test_profile_limits_lie_where_the_likelihood_has_fallen_by_the_cutoff(dippers, level):
    fit = mr.cjs(dippers, "constant", "constant", interval="profile", level=level)
    counts, upper = dippers.recaptures[:-1, 1:], np.triu_indices(6)
    never = (dippers.released - dippers.seen_again)[:-1]

    def misfit(p, phi):
        cells = np.triu(phi * p * (phi * (1 - p)) ** (np.arange(6.0) - np.arange(6)[:, None]))
        return -counts[upper] @ np.log(cells[upper]) - never @ np.log(1 - cells.sum(axis=1))

    assert fit.interval("phi")[0] < fit.value("phi") < fit.interval("phi")[1]
    for limit in fit.interval("phi"):
        best = scipy.optimize.minimize_scalar(misfit, bounds=(0.01, 0.999), args=(limit,)).fun
        assert 2 * (fit.log_likelihood + best) == pytest.approx(chi2.ppf(level, 1), abs=1e-3)


def test_a_profile_works_on_a_boundary():
    fit = mr.cjs(
        mr.CaptureHistories.from_strings(["111"], [10]), "constant", "constant", interval="profile"
    )
    # Twenty survivals and no death: the likelihood is φ²⁰.
    assert fit.interval("phi") == pytest.approx((np.exp(-chi2.ppf(0.95, 1) / 40), 1), abs=1e-5)


def test_groups_apart_are_separate_fits(sexes):
    fit = mr.cjs(sexes, by_group="both")
    apart = {name: mr.cjs(part) for name, part in sexes.by_group().items()}
    assert fit.log_likelihood == pytest.approx(sum(x.log_likelihood for x in apart.values()))
    assert fit.n_parameters == 14
    for name, alone in apart.items():
        for parameter in ("phi", "p", "phi*p"):
            ours, theirs = fit.find(parameter, name), alone.find(parameter)
            assert_allclose([ours.value, ours.se], [theirs.value, theirs.se], atol=1e-5)
    assert set(fit.to_frame().group) == {"f", "m"}


def test_groups_can_share_a_parameter(sexes):
    fits = {
        how: mr.cjs(sexes, "constant", "constant", by_group=how)
        for how in ("none", "survival", "capture", "both")
    }
    assert [fit.n_parameters for fit in fits.values()] == [2, 3, 3, 4]
    shared = fits["survival"]
    for name, group, truth in (("phi", "f", 0.6), ("phi", "m", 0.85), ("p", None, 0.5)):
        assert abs(shared.value(name, group=group) - truth) < 4 * shared.se(name, group=group)
    heights = [fits[how].log_likelihood for how in ("none", "survival", "both")]
    assert heights == sorted(heights)


def test_the_first_interval_takes_up_deaths_from_marking():
    histories = mr.simulate(mr.Scenario(20_000, 6, marking_mortality=0.25), seed=1).histories
    fit = mr.cjs(histories, "constant", "constant", first_interval=True)
    for name, truth in (("phi_first", 0.6), ("phi", 0.8), ("p", 0.4)):
        assert abs(fit.value(name) - truth) < 4 * fit.se(name) < 0.03
    assert mr.cjs(histories, "constant", "constant").value("phi") < 0.77


@pytest.mark.parametrize("survival", ["constant", "time"])
def test_unequal_intervals_give_survival_per_unit_of_time(survival):
    times = np.array([0, 1, 4, 4.5, 7])
    table = average_table(0.8 ** np.diff(times), [0.4] * 4)
    fit = mr.cjs(table, survival, "constant", times=times)
    assert_allclose(fit.find("phi_unit").value, 0.8, atol=1e-5)
    assert_allclose(fit.find("phi").value, 0.8 ** np.diff(times), atol=1e-5)
    assert fit.se("phi", 2) == pytest.approx(3 * 0.8**2 * fit.se("phi_unit", 2), rel=1e-4)


def test_the_unit_of_time_does_not_change_the_fit(dippers):
    years = np.array([0, 1, 2, 4, 5, 6, 9])
    slow, quick = (mr.cjs(dippers, "constant", times=years * x) for x in (1, 365))
    assert slow.log_likelihood == pytest.approx(quick.log_likelihood)
    assert slow.value("phi_unit") == pytest.approx(quick.value("phi_unit") ** 365)


def test_losses_on_capture_are_not_deaths():
    table = average_table([0.8] * 3, [0.4] * 3)
    culled = mr.MethodBTable(table.recaptures, 2 * table.caught, table.released)
    assert mr.cjs(culled, "constant", "constant").value("phi") == pytest.approx(0.8, abs=1e-5)
    histories = mr.CaptureHistories.from_strings(["110", "110", "111", "100"], [-5, 2, 3, 4])
    fit = mr.cjs(histories, first_interval=True)
    assert fit.observed.sum(axis=1).tolist() == [14, 0, 0, 5]


def test_expected_counts_add_up_to_the_releases(dippers):
    fit = mr.cjs(dippers, "constant", "constant")
    assert_allclose(fit.expected.sum(axis=1), dippers.released[:-1])
    assert fit.observed.iloc[0].tolist() == [11, 2, 0, 0, 0, 0, 9]
    assert fit.expected.iloc[0, 0] == pytest.approx(22 * fit.value("phi") * fit.value("p"))
    assert fit.c_hat == fit.goodness_of_fit.statistic / fit.goodness_of_fit.df


def test_the_fit_test_rejects_a_wrong_model_only():
    table = average_table([0.9, 0.5, 0.9, 0.5], [0.4] * 4, 2000)
    assert mr.cjs(table, "constant", "constant").goodness_of_fit.rejected
    right = mr.cjs(table, "time", "constant").goodness_of_fit
    assert (right.df, right.rejected) == (10 - 5, False)


@pytest.mark.parametrize(
    "option", [{"survival": "t"}, {"capture": "."}, {"by_group": "sex"}, {"interval": "wald"}]
)
def test_refuses_an_unknown_option_by_name(dippers, option):
    with pytest.raises(ValueError, match=next(iter(option))):
        mr.cjs(dippers, **option)


def test_refuses_the_wrong_data(dippers):
    with pytest.raises(mr.DataError, match="brownie"):
        mr.cjs(mr.datasets.mallards())
    with pytest.raises(mr.DataError, match="needs capture histories"):
        mr.cjs(dippers, first_interval=True)
    with pytest.raises(mr.DataError, match="3"):
        mr.cjs(mr.CaptureHistories.from_strings(["11", "10"]))
    with pytest.raises(mr.DataError, match="limit"):
        mr.cjs(mr.CaptureHistories(np.ones((1, 600), int)))


def test_abundance_by_time_is_jollys(dippers):
    ours, closed = mr.cjs_abundance(dippers, "time", "time"), mr.jolly_seber(dippers, "jolly")
    assert_allclose(ours.find("N").value, closed.find("N").value, rtol=1e-5)
    assert ours.to_frame().query("parameter == 'N' and estimate.isna()").note.all()


def test_abundance_with_constant_capture_covers_every_occasion(dippers):
    fit = mr.cjs_abundance(dippers)
    size = fit.find("N")
    assert_allclose(size.value, dippers.caught / fit.value("p"))
    assert (dippers.caught <= size.lower).all()
    assert ((size.lower < size.value) & (size.value < size.upper)).all()
