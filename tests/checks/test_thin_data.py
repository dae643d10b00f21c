import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import markrecap_edu as mr
from markrecap_edu import checks

TESTS = [
    checks.transience,
    checks.recapture_timing,
    checks.trap_response,
    checks.later_recapture,
    checks.goodness_of_fit,
    checks.jolly_fit,
    checks.first_capture,
    checks.equal_catchability,
    checks.closure,
]
ROWS = st.lists(
    st.tuples(st.integers(1, 63), st.sampled_from([1, 2, 40, -1])), min_size=1, max_size=12
)


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(
    "rows", [["10000", "00100"], ["11011", "10101", "01110", "01001", "11000"]]
)
def test_a_handful_of_animals_is_too_thin_to_tell(test, rows):
    check = test(mr.CaptureHistories.from_strings(rows))
    assert check.verdict == "The data are too thin to tell."
    assert "more recaptures" in check.next_step


@pytest.mark.parametrize("test", [*TESTS, checks.choose_closed_model])
def test_two_occasions_are_refused(test):
    with pytest.raises(mr.DataError, match="occasions"):
        test(mr.CaptureHistories.from_strings(["11", "10", "01"]))


@pytest.mark.slow
@settings(max_examples=25)
@given(ROWS)
def test_any_sparse_histories_get_a_verdict_and_tables(rows):
    histories = mr.CaptureHistories.from_strings(
        [f"{x:06b}" for x, _ in rows], [n for _, n in rows]
    )
    for test in TESTS:
        check = test(histories)
        assert np.isfinite(check.statistic)
        assert 0 <= check.p_value <= 1 if check.df else np.isnan(check.p_value)
        assert check.verdict in repr(check)
        assert "The tables behind it" in check._repr_html_()
    assert "Suggested" in repr(checks.choose_closed_model(histories))


def test_c_hat_warns_where_the_test_is_too_thin_to_tell():
    thin = mr.CaptureHistories([[1, 1, 0, 1], [1, 0, 1, 0], [0, 1, 1, 0], [0, 1, 0, 0]])
    assert checks.goodness_of_fit(thin).verdict == "The data are too thin to tell."
    with pytest.warns(UserWarning, match="too thin to estimate ĉ"):
        checks.c_hat(thin)
