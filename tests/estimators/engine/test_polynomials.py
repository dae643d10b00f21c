"""Polynomials of large numbers, against the same models in small numbers and in exact fractions."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx

import markrecap_edu as mr
from markrecap_edu.estimators.engine.specification.design import Design
from markrecap_edu.estimators.engine.specification.formulas import read_rule

DIPPERS, NUMBERS = mr.datasets.dippers_by_sex(), ["estimate", "se", "lower", "upper"]
CUBIC = "t + I(t ** 2) + I(t ** 3)"
ORIGINS = {"years": 2019, "Julian days": 2_459_000.5, "negative": -1e8}


def fit_from(origin, formula):
    return mr.cjs(DIPPERS, formula, "~ 1", covariates={"t": origin + np.arange(6)})


@pytest.mark.parametrize("origin", ORIGINS.values(), ids=ORIGINS)
@pytest.mark.parametrize(
    ("formula", "parameters"),
    [
        ("~ t + I(t ** 2)", 4),
        (f"~ {CUBIC}", 5),
        ("~ I(t * t * t / 10) + t:I(t + 1) + t", 5),
        (f"~ 0 + sex + {CUBIC}", 6),
        (f"~ sex * ({CUBIC})", 9),
        (f"~ sex / ({CUBIC})", 9),
        (f"~ {CUBIC} + I(t ** 4) + I(t ** 5) + I(t ** 6)", 7),
        (f"~ {CUBIC} + time", 7),
    ],
)
def test_the_origin_changes_neither_the_fit_nor_its_parameters(origin, formula, parameters):
    far, near = fit_from(origin, formula), fit_from(-2, formula)
    assert far.n_parameters == near.n_parameters == parameters
    assert far.log_likelihood == approx(near.log_likelihood, abs=1e-7)
    assert_allclose(far.to_frame()[NUMBERS], near.to_frame()[NUMBERS], atol=1e-5)


@pytest.mark.parametrize("origin", ORIGINS.values(), ids=ORIGINS)
def test_coefficients_predictions_and_nesting_are_in_the_users_units(origin):
    far, near = fit_from(origin, f"~ {CUBIC}"), fit_from(0, f"~ {CUBIC}")
    shifted = np.polynomial.Polynomial(near.coefficients.estimate[:4])(
        np.polynomial.Polynomial([-origin, 1])
    )
    assert_allclose(far.coefficients.estimate[:4], shifted.coef, rtol=1e-4)
    assert far.coefficients.se[3] == approx(near.coefficients.se[3], rel=1e-4)
    at = np.array([-1, 2.5, 6])
    assert_allclose(
        far.predict("phi", t=origin + at)[NUMBERS], near.predict("phi", t=at)[NUMBERS], atol=1e-5
    )
    tests = [
        str(mr.compare(x, fit_from(o, "~ t + I(t ** 2)"))) for x, o in [(far, origin), (near, 0)]
    ]
    assert tests[0] == tests[1]


def test_working_that_would_lose_its_digits_is_not_shown():
    far, near = (str(fit_from(x, f"~ {CUBIC}").steps) for x in (2_459_000, 0))
    assert "almost cancel" in far and "η̂ =" not in far
    assert "almost cancel" not in near and "η̂ =" in near


def test_a_covariate_that_repeats_another_in_other_units_is_left_out():
    hours = np.array([1, 2, 4, 7, 11, 13.0])
    covariates = {"hours": hours, "day": 2_459_000.5 + hours / 24, "dust": 0.3 + hours * 1e-17}
    for formula in ("~ hours + day", "~ day + hours", "~ day + dust"):
        assert mr.cjs(DIPPERS, formula, "~ 1", covariates=covariates).n_parameters == 3


def test_a_prediction_that_needs_a_left_out_column_is_nan():
    fit = mr.cjs(DIPPERS, f"~ {CUBIC}", "~ 1", covariates={"t": [2019, 2020, 2021] * 2})
    assert fit.predict("phi", t=[2020, 2020.5]).estimate.isna().tolist() == [False, True]


def exact_residuals(columns):
    """Apply Gram-Schmidt in fractions. Give each column's residual, or None if it is 0."""
    residuals = []
    for column in columns:
        for earlier in (x for x in residuals if x is not None):
            column = column - earlier * ((earlier @ column) / (earlier @ earlier))
        residuals.append(column if any(column) else None)
    return residuals


TERMS = {
    "t": lambda t, u, male: t,
    "I(t ** 2)": lambda t, u, male: t**2,
    "I(t ** 3)": lambda t, u, male: t**3,
    "I((t + 1) * (t - 1))": lambda t, u, male: t**2 - 1,
    "u": lambda t, u, male: u,
    "I(t * u)": lambda t, u, male: t * u,
    "I(u * t ** 2)": lambda t, u, male: u * t**2,
    "I(sex == 'm')": lambda t, u, male: male,
    "I((sex == 'm') * t)": lambda t, u, male: male * t,
    "I((sex != 'm') * t ** 2)": lambda t, u, male: (1 - male) * t**2,
}


@given(
    st.lists(st.sampled_from(list(TERMS)), min_size=1, max_size=7, unique=True),
    st.sampled_from([0, 30, 2019, 2_459_000]),
    st.sampled_from([0, 1000]),
    st.integers(0, 100),
)
def test_any_polynomial_model_spans_what_it_does_in_exact_fractions(terms, t0, u0, seed):
    rng = np.random.default_rng(seed)
    t, u, male = t0 + rng.integers(0, 8, 24), u0 + rng.integers(0, 5, 24), np.arange(24) % 2
    frame = pd.DataFrame({"t": t * 1.0, "u": u * 1.0})
    frame["sex"] = pd.Categorical.from_codes(male, ["f", "m"])
    design = Design(read_rule("survival", "~ " + " + ".join(terms)), frame, {})
    exact = [np.array([Fraction(int(x)) for x in values]) for values in (t, u, male)]
    residuals = exact_residuals([exact[0] * 0 + 1, *(TERMS[x](*exact) for x in terms)])
    names = ["Intercept", *terms]
    assert design.terms == [x for x, y in zip(names, residuals, strict=True) if y is not None]
    truth = np.array([x for x in residuals if x is not None], dtype=float).T
    truth /= np.sqrt((truth**2).mean(axis=0))
    assert_allclose(design.basis.matrix @ design.basis.whitening, truth, atol=1e-6)
    assert_allclose(design.basis_for(frame), design.basis.matrix.toarray(), atol=1e-9)
