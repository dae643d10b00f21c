"""What holds for every model on the engine."""

import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.stats import chi2

import markrecap_edu as mr
from markrecap_edu.estimators.engine import Traced, size_limits
from markrecap_edu.estimators.engine.autodiff import forward_from
from markrecap_edu.estimators.engine.inference.classify import infer
from markrecap_edu.estimators.engine.inference.rates import ReportedCells
from markrecap_edu.estimators.engine.likelihood.multinomial import Multinomial
from markrecap_edu.working import normal_quantile
from tests.estimators.engine.studies import FITS, fitted
from tests.working.arithmetic import assert_working_adds_up

every_model = pytest.mark.parametrize("name", FITS)


def nearby(model, seed):
    return model.start(np.random.default_rng(seed).normal(0, 0.2, model.size))


@every_model
def test_both_passes_agree_with_the_complex_step(name):
    model = fitted(name).solution.model
    x = nearby(model, 1)
    rates = model.rates(Traced(x + 1e-30j * np.eye(model.size)))
    forward = model.rates(forward_from(x))
    gradient = np.zeros(model.size)
    for term in model.terms:
        if isinstance(
            term, Multinomial
        ):  # The log-gamma of the abundance term has no complex step.
            exact = term.probabilities(rates).value.imag / 1e-30
            assert_allclose(term.probabilities(forward).tangent, exact, rtol=1e-9, atol=1e-12)
        gradient += (term.log_likelihood(forward).tangent * term.weights).sum(axis=(1, 2))
    height, backward = model.log_likelihood(x[None])
    assert_allclose(backward[0], gradient, rtol=1e-9, atol=1e-9)
    step = 1e-6 * np.sin(np.arange(model.size) + 1)
    above, below = model.log_likelihood(np.array([x + step, x - step]))[0]
    assert np.isfinite(height[0]) and (above - below) / 2 == pytest.approx(
        gradient @ step, rel=1e-5
    )


@pytest.mark.slow
@every_model
def test_scipy_finds_no_higher_peak_in_a_small_study(name):
    fit = fitted(name, 60, 2)
    model, rng = fit.solution.model, np.random.default_rng(1)

    def misfit(x):
        height, gradient = model.log_likelihood(x[None])
        return (-height[0], -gradient[0]) if np.isfinite(height[0]) else (1e9, np.zeros(len(x)))

    starts = model.start(rng.normal(0, 1, (6, model.size)))
    bounds = list(zip(np.maximum(model.lower, -50), np.minimum(model.upper, 50), strict=True))
    best = -min(minimize(misfit, x, jac=True, bounds=bounds, method="L-BFGS-B").fun for x in starts)
    assert fit.converged and fit.log_likelihood - 3 < best < fit.log_likelihood + 1e-4


@every_model
def test_it_has_working_a_picture_a_test_of_fit_and_pickles(name):
    fit = fitted(name)
    assert_working_adds_up(fit)
    assert all(step.why for step in fit.steps) and any(step.curve for step in fit.steps)
    assert fit.plot(Figure().subplots()).has_data()
    assert fit.goodness_of_fit.p_value > 0.001
    assert_allclose(fit.expected.sum(axis=1), fit.observed.sum(axis=1))
    assert fit.deviance > 0 and "nan" not in repr(fit).split()
    copy = pickle.loads(pickle.dumps(fit))
    assert copy.to_frame().equals(fit.to_frame()) and copy.coefficients.equals(fit.coefficients)
    assert copy.plot(Figure().subplots()).has_data() and copy.deviance == fit.deviance


@pytest.mark.slow
@pytest.mark.parametrize("name", ["cjs", "multistate", "kendall, conditional"])
def test_cutting_a_table_into_blocks_changes_nothing(name, monkeypatch):
    whole = fitted(name)
    monkeypatch.setattr(size_limits, "CELLS_AT_ONCE", whole.solution.model.terms[0].cost // 2)
    cut = FITS[name](300, 1)
    assert len(cut.solution.model.blocks) > len(cut.solution.model.terms)
    numbers = ["estimate", "se", "lower", "upper"]
    assert_allclose(cut.to_frame()[numbers], whole.to_frame()[numbers], rtol=1e-4)
    assert cut.goodness_of_fit.df == whole.goodness_of_fit.df


@pytest.mark.parametrize(
    ("name", "parameter"), [("cjs", "phi"), ("pradel", "lambda"), ("seber", "r")]
)
def test_a_profile_s_limits_are_where_scipy_finds_the_cutoff(name, parameter):
    fit = fitted(name)
    model, rates = (
        fit.solution.model,
        ReportedCells(fit.solution.model.parameters[parameter]).estimand(),
    )
    for limit in infer(fit.solution, [rates], normal_quantile(0.9), profile=True)[0].numbers[2:, 1]:
        best = minimize(
            lambda x: [-y[0] for y in model.with_floor(1e-9).log_likelihood(x[None])],
            fit.solution.x,
            jac=True,
            bounds=list(zip(model.lower, model.upper, strict=True)),
            constraints={
                "type": "eq",
                "fun": lambda x, limit=limit: rates.function(Traced(x[None])).value[0, 1] - limit,
            },
            options={"ftol": 1e-10},
        )
        assert 2 * (fit.log_likelihood + best.fun) == pytest.approx(chi2.ppf(0.9, 1), abs=2e-3)


def test_a_slow_fit_shows_its_progress_unless_told_not_to(monkeypatch, capsys):
    monkeypatch.setattr("markrecap_edu.working.progress.QUIET_SECONDS", 0)
    fit = mr.popan(mr.datasets.dippers())
    said = "".join(capsys.readouterr())
    assert "Fitting: 0 s so far" in said and said.endswith(" s\n")
    assert fit.steps and mr.popan(mr.datasets.dippers(), progress=False).converged
    assert not any(capsys.readouterr())
