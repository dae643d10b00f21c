"""A formula is data: it runs no code, and its arithmetic is NumPy's."""

import builtins
import re
import sys
from contextlib import contextmanager, suppress
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx

import markrecap_edu as mr
from markrecap_edu.estimators.engine.specification.design import Design
from markrecap_edu.estimators.engine.specification.formula_terms import parse_terms
from markrecap_edu.estimators.engine.specification.formulas import read_rule

DIPPERS = mr.datasets.dippers_by_sex()
ODD_NAME = "wing ^{2} 'mm'"
FRAME = pd.DataFrame(
    {
        "x": [0.5, 1.0, 2.0, 3.5, 7.0, 11.0],
        "year": np.arange(2019.0, 2025.0),
        ODD_NAME: [4.0, -1.0, 0.0, 2.0, 2.0, 9.0],
        "sex": pd.Categorical(["f", "m", "`", "m", "f", "`"]),
    }
)


def design_of(formula):
    rule = read_rule("survival", formula)
    if not set(rule.names) <= set(FRAME):
        raise rule.refusal("has an unknown name.")
    return Design(rule, FRAME[list(rule.names)].copy(), {})


_listeners = []
sys.addaudithook(lambda *event: [heard.append(event) for heard in _listeners])


@contextmanager
def audited():
    """List Python's audit events, which include every compile, eval, import and open."""
    _listeners.append(heard := [])
    try:
        yield heard
    finally:
        _listeners.pop()


def sources_parsed(events):
    """Give the text of all that was parsed, and fail if anything was run, opened or imported."""
    acts = ("exec", "import", "open", "os.", "subprocess.", "socket.", "ctypes.")
    assert not [name for name, _ in events if name.startswith(acts)]
    sources = [arguments[0] for name, arguments in events if name == "compile"]
    return [x.decode() if isinstance(x, bytes) else x for x in sources]


def test_the_audit_would_notice_an_eval():
    with audited() as events:
        eval("1 + 1")
    with pytest.raises(AssertionError):
        sources_parsed(events)


CALLS = ["canary()", "canary('RAN')", "ｃanary()", "x.sum()", "__import__('os')", "f'{canary()}'"]
PIECES = [
    *CALLS,
    *["x", "year", "sex", f"`{ODD_NAME}`", "'`'", "'m'", "2", "0", "1.5", "True", "lambda:"],
    *["I(", "C(", "log(", "(", ")", "{", "}", "[", "]", "`", "'", '"', "\\", "#", "\n", "\0"],
    *["+", "-", "*", "**", "/", ":", "==", ">", ",", ".", "=", ":=", "%", "~", "|", " for x in "],
]
scraps = st.lists(st.sampled_from(PIECES), max_size=12).map("".join)
operands = st.sampled_from([*CALLS, "x", "sex == '`'", "x == '`'", '"`"', "`x`", "2"])
nested = st.recursive(
    operands,
    lambda inner: st.builds(
        str.format,
        st.sampled_from(["({} + {})", "({} == {})", "I({}) * {}", "C({}, {})", "{{{}}}:{}"]),
        inner,
        inner,
    ),
    max_leaves=5,
)


@pytest.fixture(scope="module")
def warmed_up():
    """Let the libraries make their own lazy imports before the audit starts."""
    design_of("~ sex * log(x) + C(x > 1) + I(year ** 2)")
    with suppress(mr.DataError):
        design_of("~ x + + * (")


@settings(max_examples=600)
@given(scraps | scraps.map("I(x + {})".format) | nested.map("I({})".format) | st.text(max_size=20))
@example("I(x + ((x) == '`') + (canary('RAN') == '`'))")
def test_no_text_is_ever_run(warmed_up, text):
    parse_terms.cache_clear()
    with (
        mock.patch.object(builtins, "canary", create=True) as canary,
        audited() as events,
        suppress(mr.DataError),
    ):
        design_of(f"~ {text}")
    canary.assert_not_called()
    for source in sources_parsed(events):
        assert re.fullmatch(r"(t\d+|[-+*/()<>=! .\d])*", source), source


def test_the_formula_that_once_printed_is_refused(capsys):
    with pytest.raises(mr.DataError, match="may use only names, arithmetic"):
        mr.cjs(DIPPERS, "~ I(trend + ((trend) == '`') + (print('RAN') == '`'))", "~ 1")
    assert not capsys.readouterr().out


def pairs(template, function):
    """Make a strategy's step: from (text, values) operands to their (text, values) result."""

    def combined(*parts):
        with np.errstate(all="ignore"):
            values = function(*(x for _, x in parts))
        return template.format(*(text for text, _ in parts)), np.asarray(values, dtype=float)

    return combined


UNARY = [
    pairs("(-{})", np.negative),
    pairs("log({})", np.log),
    pairs("exp({})", np.exp),
    pairs("sqrt({})", np.sqrt),
    pairs("I({})", lambda x: x),
    pairs("({} ** 2)", lambda x: x**2.0),
    pairs("({} ^ 3)", lambda x: x**3.0),
    pairs("({} ** -0.5)", lambda x: x**-0.5),
]
BINARY = [
    pairs("({} + {})", np.add),
    pairs("({} - {})", np.subtract),
    pairs("({} * {})", np.multiply),
    pairs("({} / {})", np.divide),
    pairs("({} > {})", np.greater),
    pairs("({} <= {})", np.less_equal),
    pairs("({} == {})", np.equal),
    pairs("({} != {})", np.not_equal),
    pairs("(1 < {} < {})", lambda a, b: (a > 1) & (a < b)),
    pairs("({} - 2 * {} ** 2)", lambda a, b: a - 2 * b**2.0),
]
LEAVES = [
    ("x", FRAME.x.to_numpy()),
    ("year", FRAME.year.to_numpy()),
    (f"`{ODD_NAME}`", FRAME[ODD_NAME].to_numpy()),
    ("(sex == '`')", np.array([0.0, 0, 1, 0, 0, 1])),
    ('("m" != sex)', np.array([1.0, 0, 1, 0, 1, 1])),
    ("3", np.full(6, 3.0)),
    ("2.5e-1", np.full(6, 0.25)),
]
calculations = st.recursive(
    st.sampled_from(LEAVES),
    lambda inner: (
        st.builds(lambda f, a: f(a), st.sampled_from(UNARY), inner)
        | st.builds(lambda f, a, b: f(a, b), st.sampled_from(BINARY), inner, inner)
    ),
    max_leaves=6,
)


@settings(max_examples=300)
@given(calculations)
def test_valid_formulas_agree_with_numpy(calculation):
    text, values = calculation
    assume(re.search(r"\b(x|year|sex|wing)\b", text))
    formula = f"~ 0 + I({text})"
    if not np.isfinite(values).all() or not values.any():
        with pytest.raises(mr.DataError, match=r"has no value where|is 0 everywhere"):
            design_of(formula)
        return
    design = design_of(formula)
    assert_allclose(design.matrix.toarray()[:, 0], values, rtol=1e-12)
    fitted_column = design.basis.matrix.toarray()[:, 0] / design.basis.to_coefficients[0, 0]
    assert_allclose(fitted_column, values, atol=1e-8 * np.abs(values).max())


def test_comparisons_add_as_numbers():
    fit = mr.cjs(DIPPERS, "~ I((trend > 1) + (trend > 3))", "~ 1")
    by_hand = mr.cjs(DIPPERS, "~ steps", "~ 1", covariates={"steps": [0, 0, 1, 1, 2, 2]})
    assert fit.log_likelihood == approx(by_hand.log_likelihood) == approx(-332.300, abs=5e-4)


@pytest.mark.parametrize(
    "name", ["area m^{2}", "a*b*c*d*e*f*g*h*i*j", "it's", "log(x)", "__x", "f0"]
)
def test_any_name_may_stand_between_backticks(name):
    values = [1, 4, 2, 2, 3, 7]
    fit = mr.cjs(DIPPERS, f"~ `{name}` + log(`{name}`)", "~ 1", covariates={name: values})
    plain = mr.cjs(DIPPERS, "~ a + log(a)", "~ 1", covariates={"a": values})
    assert fit.log_likelihood == approx(plain.log_likelihood)
    assert fit.coefficients.term[1] == name


def test_any_text_may_be_a_level():
    levels = ["__a", "__b", "f0[T.1]", "__a", "__b", "f0[T.1]"]
    fit = mr.cjs(DIPPERS, "~ kind", "~ 1", covariates={"kind": levels})
    assert fit.coefficients.term[:3].tolist() == ["Intercept", "kind[T.__b]", "kind[T.f0[T.1]]"]


@pytest.mark.parametrize(
    ("formula", "names"),
    [
        ("~ sex * x", ["Intercept", "sex[T.f]", "sex[T.m]", "x", "sex[T.f]:x", "sex[T.m]:x"]),
        ("~ {x+1} + C(x>1)", ["Intercept", "x + 1", "C(x > 1)[T.True]"]),
        ("~ 0 + I(x^2) + I( x**2 )", ["I(x ** 2)"]),
        ('~ I(sex=="m") - 1', ["I(sex == 'm')"]),
    ],
)
def test_coefficients_are_named_by_their_terms(formula, names):
    assert design_of(formula).terms == names


NAMES = [f"a{i}" for i in range(60)]


@pytest.mark.parametrize(
    "formula",
    [
        f"~ ({' + '.join(NAMES)}) ** 9",
        "~ " + ":".join(f"({' + '.join(NAMES[i : i + 10])})" for i in range(0, 60, 10)),
        "~ " + ":".join(f"C(x > {i})" for i in range(30)),
        "~ I(" + "-" * 900 + "x)",
        "~ I((((year + 1) ** 9) ** 9 / 1e260) ** 9)",
        "~ " + "x + " * 300 + "x",
    ],
    ids=range(6),
)
def test_a_formula_that_would_take_too_long_is_refused(formula):
    with pytest.raises(mr.DataError, match="too large"):
        design_of(formula)
