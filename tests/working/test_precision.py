"""Numbers are written to the precision that their errors justify."""

import re
from math import inf, nan

import pytest
from hypothesis import given
from hypothesis import strategies as st

import markrecap_edu as mr
from markrecap_edu.working import Estimate, Result, limits, to_precision
from markrecap_edu.working.numbers import rounded
from tests.working.arithmetic import visible_text


def number(text):
    return float(text.replace("−", "-"))


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (59239.87, 38549.0, "59000"),
        (0.596763, 0.0312, "0.597"),
        (0.596763, 0.0996, "0.60"),  # The error is written 0.10.
        (123_456_789.1, 2.5e6, "123500000"),
        (0.0000123456, 0.0000021, "0.0000123"),
        (70.5, 34, "71"),
        (233, 3.1, "233"),
        (1234, 220, "1230"),
        (-8511.7, 15000, "−8500"),
        (1.003, 0.27, "1.003"),
        (0.9996, 0.27, "0.9996"),
        (-0.002, 0.27, "−0.002"),
        (-1e-7, 0.27, "0.00"),
        (1.003, 1.003, "1.0"),
        (nan, 1, "—"),
        (inf, 1, "—"),
    ],
)
def test_a_number_beside_its_error(value, error, text):
    assert to_precision(value, error) == text


@pytest.mark.parametrize("error", [0, 1e-12, -1, nan, inf])
def test_without_a_usable_error_a_number_keeps_its_digits(error):
    assert to_precision(578.2105, error) == "578.2"


@pytest.mark.parametrize(
    ("interval", "text"),
    [
        ((-16315.9, 134795.7), "−16000 to 135000"),
        ((-16315.9, 134795.7, 380), "−16320 to 134800"),
        ((12.3, 5012.8), "12 to 5000"),
        ((0.003, 0.9984, 0.2), "0.003 to 0.998"),
        ((76, 106.34, 6.1), "76.0 to 106.3"),
        ((76, 90, 3.2), "76 to 90"),
        ((10, 10, 0), "10 to 10"),
        ((1015, nan), "1015 or more"),
        ((41.27, inf, 12), "41 or more"),
        ((nan, nan), ""),
    ],
)
def test_an_interval(interval, text):
    assert limits(*interval) == text


@pytest.mark.parametrize(
    ("numbers", "texts"),
    [
        ((0.8, 0.1, 0.604, 0.996), ("0.80", "0.10", "0.60 to 0.996")),
        ((96.26, 6, 85.17, 112.7), ("96.3", "6.0", "85.2 to 112.7")),
        ((93, 3.12, 89, 101.87), ("93", "3.1", "89 to 102")),
        ((2, 0.52, 0.981, 3.019), ("2", "0.52", "0.98 to 3.02")),
        ((10, 0, 10, 10), ("10", "0", "10 to 10")),
        ((10.25, 1e-13, 10.25, 13.61), ("10.25", "0", "10.25 to 13.61")),
        ((451.3, nan, 82.4, 18211), ("450", "—", "82 to 18200")),
        ((12345.6,), ("12300", "—", "")),
        ((12345,), ("12345", "—", "")),
        ((nan,), ("—", "—", "")),
    ],
)
def test_an_estimate_its_error_and_its_limits_share_a_place(numbers, texts):
    assert rounded(*numbers) == texts


@given(st.floats(-1e7, 1e7), st.floats(1e-3, 1e6), st.floats(0, 3), st.floats(0, 30))
def test_rounding_keeps_the_order_and_needs_no_exponent(value, se, below, above):
    se = max(se, abs(value) / 1e5)
    shown = rounded(value, se, value - below * se, value + above * se)
    lower, upper = map(number, shown.limits.split(" to "))
    assert lower <= number(shown.value) <= upper
    assert abs(number(shown.value) - value) <= se / 19
    assert "e" not in "".join(shown)


@pytest.mark.parametrize(
    ("data", "occasions"),
    [
        (mr.Removals([700, 534]), None),
        (mr.CatchSummary([700, 634], [0, 100]), None),
        (mr.MethodBTable([[0, 5], [0, 0]], [9, 1234]), [2]),
    ],
)
def test_a_limit_is_not_rounded_below_the_animals_seen(data, occasions):
    size = Estimate.of("N", 1500.4, 400, (1234.4, 3333), occasions=occasions)
    assert size.rounded(0).limits == "1230 to 3330"
    assert "1234 to 3330" in repr(Result(method="", source="", estimates=(size,), data=data))


def test_nor_where_a_result_was_given_bare_counts():
    result = mr.petersen(1231, 11, 10, interval="exact")  # 1232 animals were seen.
    assert limits(*result.interval("N"), result.se("N")).startswith("1230 to ")
    assert result.rounded("N").limits.startswith("1234 to ")


def test_a_result_and_its_notes_are_rounded_but_not_its_frame_or_working():
    bass = mr.jolly_seber(mr.datasets.par_pond())
    assert bass.rounded("N", 2) == ("59000", "39000", "−16000 to 135000")
    for text in (repr(bass), visible_text(bass.html())):
        assert "−16000 to 135000" in text
        assert "came out as 1.03. " in text
        assert "probably above 0.50." in text
        assert "came out as −8500. " in text
    assert bass.to_frame().lower[1] == pytest.approx(-16315.9, abs=0.05)
    assert bass.steps.select("N", occasion=2)[0].equations[0].working.endswith("= 59239.9")


def test_estimates_without_errors_have_three_digits():
    text = repr(mr.fisher_ford(mr.datasets.dowdeswell()))
    digits = [len(x.replace(".", "").lstrip("0")) for x in re.findall(r"\d+\.\d+", text)]
    assert set(digits) == {3}


def test_the_choice_of_model_shows_what_each_model_does():
    rabbits = mr.datasets.cottontails()
    choice = mr.checks.choose_closed_model(rabbits)
    assert choice.shown().iloc[0].tolist()[:3] == ["M0", "96.3", "85.2 to 112.7"]
    assert choice.to_frame().N[0] == mr.closed_population(rabbits, "M0").value("N")


def test_an_experiment_is_rounded_to_the_spread_of_its_studies():
    found = mr.experiment(mr.Scenario(), mr.jolly_seber, 200, seed=1)
    assert re.search(r"population size +\d{3} +\d{3} +\S+% +\d\d ", repr(found))
    assert re.search(r"survival +0\.800 +0\.\d{3} +\S+% +0\.0\d\d ", repr(found))
