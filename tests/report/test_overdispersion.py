"""Where the report uses ĉ, it reaches every interval.

Counting every animal k times makes the true ĉ exactly k. So the limits from such data, widened for
that ĉ, should be those from the animals counted once.
"""

import numpy as np
import pytest
from scipy.stats import chi2

import markrecap_edu as mr
from markrecap_edu.report.decisions.overdispersion import allow_for_overdispersion
from markrecap_edu.report.document import report_html
from markrecap_edu.report.spreadsheet import estimates_csv
from markrecap_edu.report.summary import summarise
from markrecap_edu.working import Estimate
from markrecap_edu.working.overdispersion import widen

STUDY = mr.simulate(mr.Scenario(150, 6, 0.7, 0.5), 1).histories
CLONED = mr.CaptureHistories(STUDY.matrix, 9 * STUDY.counts)


@pytest.mark.parametrize(("interval", "tolerance"), [("logit", 1e-4), ("profile", 5e-3)])
def test_cloned_animals_get_the_limits_of_the_real_ones(interval, tolerance):
    real, cloned = (mr.cjs(x, "constant", "constant", interval=interval) for x in (STUDY, CLONED))
    widened = allow_for_overdispersion(cloned, 9)
    for name in ("phi", "p"):
        assert widened.se(name) == pytest.approx(real.se(name), rel=1e-3)
        assert widened.interval(name) == pytest.approx(real.interval(name), abs=tolerance)


def test_a_probability_of_one_gets_the_profile_limit_of_fewer_trials():
    def lower_limit(successes):
        return np.exp(-chi2.ppf(0.95, 1) / 2 / successes)

    widened = widen(Estimate.of("p", 1, np.nan, (lower_limit(40), 1)), 4)
    assert (widened.lower[0], widened.upper[0]) == pytest.approx((lower_limit(10), 1))


def test_a_symmetric_interval_stays_symmetric():
    widened = widen(Estimate.of("phi", 1.1, 0.05, (1.05, 1.15)), 4)
    assert (widened.lower[0], widened.upper[0]) == pytest.approx((1.0, 1.2))


def assert_all_wider(shown, plain, c_hat):
    for estimate in shown.estimates:
        before = plain.find(estimate.parameter)
        np.testing.assert_allclose(estimate.se, before.se * np.sqrt(c_hat), rtol=1e-6)
        known = np.isfinite(before.se) & (before.se > 0)
        assert (estimate.upper - estimate.lower > before.upper - before.lower)[known].all()


@pytest.mark.slow
def test_every_result_of_an_open_analysis_is_widened():
    analysis = mr.analyse(CLONED, "open")
    c_hat = mr.checks.c_hat(CLONED)
    assert analysis.answer.c_hat == c_hat > 4
    forms = analysis.answer.choice.rates[:2]
    plain = [
        mr.cjs_abundance(CLONED, *forms, interval="logit" if "time" in forms else "profile"),
        mr.pradel(CLONED, *forms),
        mr.jolly_seber(CLONED, interval="manly"),
        mr.popan(CLONED, forms[0], "constant"),
    ]
    shown = [*analysis.results, *analysis.answer.run_deferred_fits()]
    for pair in zip(shown, plain, strict=True):
        assert_all_wider(*pair, c_hat)
    assert shown[1].rounded("lambda").limits in " ".join(summarise(analysis).answer)
    assert "QAICc" in analysis.answer.checks[0].shown().columns
    assert f"ĉ = {c_hat:.1f}" in estimates_csv(analysis)
    assert report_html([analysis], "").count("in these tables were widened") >= len(shown)


def test_survival_from_dead_recoveries_is_widened():
    ducks = mr.datasets.mallards()
    cloned = mr.RecoveryTable(9 * ducks.recoveries, 9 * ducks.released)
    analysis = mr.analyse(cloned)
    assert analysis.answer.c_hat > 4
    plain = mr.brownie(cloned, "constant", "time")
    assert_all_wider(analysis.results[0], plain, analysis.answer.c_hat)
    assert analysis.estimate.lower[0] == analysis.results[0].interval("S")[0]


@pytest.mark.slow
def test_groups_that_differ_widen_the_pooled_model_and_are_not_called_transients():
    parts = [
        mr.simulate(mr.Scenario(1500, 8, *rates), seed).histories
        for seed, rates in enumerate([(0.8, 0.6), (0.5, 0.4)])
    ]
    matrix = np.concatenate([x.matrix for x in parts])
    counts = np.concatenate([x.counts for x in parts])
    groups = np.repeat(["F", "M"], [len(x.matrix) for x in parts])
    analysis = mr.analyse(mr.CaptureHistories(matrix, counts, groups=groups), "open")
    assert analysis.answer.c_hat == mr.checks.c_hat(mr.CaptureHistories(matrix, counts)) > 2
    words = str(summarise(analysis))
    assert "The likely cause is a difference between the groups." in words
    assert "Start with Transience" not in words
