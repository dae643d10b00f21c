"""One formula gives the numbers, the symbols and the working."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import markrecap_edu as mr
from markrecap_edu.display.typeset import HTML, TEXT, Writer
from markrecap_edu.working import Notation, Sheet, exp, ln, sqrt, total
from markrecap_edu.working.terms import Term
from tests.working.arithmetic import evaluate, visible_text

formula = Notation()


def equation(function, **values):
    return Sheet(**values).compute(formula("y", "A title")(function)).equation("y")


def test_the_textbooks_order_of_terms():
    step = mr.jolly_seber(mr.datasets.par_pond()).steps.select("M", occasion=3)[0]
    assert step.equations[0].formula == "M̂ᵢ = mᵢ + zᵢ (Rᵢ + 1) / (rᵢ + 1)"
    assert step.equations[0].working == "M̂₃ = 6 + 36 × (603 + 1) / (37 + 1) = 578.2"


@pytest.mark.parametrize(
    ("function", "symbols", "working"),
    [
        (lambda a, b: 1 + b + a, "1 + b + a", "1 + (−2) + 3 = 2"),
        (lambda a, b: a - (a - b), "a − (a − b)", "3 − (3 − (−2)) = −2"),
        (lambda a, b: a / (a * b), "a / (a b)", "3 / (3 × (−2)) = −0.5"),
        (lambda a, b: a / b * a, "(a / b) a", "(3 / (−2)) × 3 = −4.5"),
        (lambda a, b: b**2 * a, "b² a", "(−2)² × 3 = 12"),
        (lambda a, b: a * 2 - -b, "a × 2 − (−b)", "3 × 2 − (−(−2)) = 4"),
        (lambda a, b: sqrt(a + b), "√(a + b)", "√(3 + (−2)) = 1"),
        (lambda a, b: a / (b + 2), "a / (b + 2)", "3 / (−2 + 2): no estimate"),
    ],
)
def test_brackets_only_where_needed(function, symbols, working):
    found = equation(function, a=3, b=-2)
    assert (found.formula, found.working) == (f"y = {symbols}", f"y = {working}")


def test_a_long_sum_is_cut_short():
    assert equation(lambda x: total(x), x=[1, 2, 3]).working == "y = 1 + 2 + 3 = 6"
    assert equation(lambda x: total(x), x=range(20)).working == "y = 0 + 1 + 2 + … + 19 = 190"


def _grow(parts):
    def one(operation):
        return parts.map(lambda f: lambda v: operation(f(v)))

    def two(operation):
        return st.tuples(parts, parts).map(lambda fg: lambda v: operation(fg[0](v), fg[1](v)))

    return st.one_of(
        two(lambda x, y: x + y),
        two(lambda x, y: x - y),
        two(lambda x, y: x * y),
        two(lambda x, y: x / y),
        one(lambda x: -x),
        one(lambda x: x**2),
        one(lambda x: 2 - x),
        one(lambda x: sqrt(x**2)),
        one(lambda x: ln(1 + x**2)),
        one(lambda x: exp(-(x**2))),
    )


VALUES = {"a": np.array([3.0]), "b": np.array([-2.5]), "c": np.array([7.0])}
leaves = st.sampled_from("abc").map(lambda name: lambda values: values[name])


@given(st.recursive(leaves, _grow, max_leaves=7))
def test_any_formula_is_written_as_it_is_computed(function):
    term = function({name: Term("name", name=name) for name in VALUES})
    text, page = (Writer(style, {}, VALUES).write(term)[0] for style in (TEXT, HTML))
    with np.errstate(all="ignore"):
        computed = function(VALUES)[0]
    np.testing.assert_allclose(evaluate(text), computed, atol=1e-9)
    np.testing.assert_allclose(evaluate(visible_text(page)), computed, atol=1e-9)


def test_one_call_serves_any_leading_shape():
    growth = formula("g", "Growth")(lambda N_next, N: N_next / N)
    found = Sheet(N=np.tile([0, 2, 6], (4, 5, 1))).compute(growth)["g"]
    np.testing.assert_array_equal(found, np.tile([np.nan, 3, np.nan], (4, 5, 1)))


def test_a_question_hides_its_answer():
    step = mr.petersen(900, 1000, 600, "lincoln").steps[0]
    assert "1500" in step.html()
    assert "1500" not in step.html(answer=False)
