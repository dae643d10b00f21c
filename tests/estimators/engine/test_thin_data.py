"""Where the data cannot answer, a fit says so."""

import numpy as np
import pytest
from pytest import approx

import markrecap_edu as mr
from benchmarks import coverage
from markrecap_edu.estimators.engine import size_limits
from markrecap_edu.working.estimate import Status

F = mr.CaptureHistories.from_strings
RISING = F(
    ["1000", "0100", "0010", "0001", "1010", "0101", "0011", "0110"], [5, 7, 8, 11, 2, 2, 3, 2]
)


def assert_unbounded(fit, name="N"):
    row = fit.to_frame().query("parameter == @name").iloc[0]
    assert np.isnan([row.estimate, row.se, row.upper]).all() and "only a lower limit" in row.note
    assert fit.find(name).status[0] == Status.UNBOUNDED and "or more" in repr(fit)
    return row.lower


def test_no_recaptures_give_only_a_lower_limit():
    lower = assert_unbounded(mr.huggins(F(["100", "010", "001", "001"]), "~ 1"))
    # Each of the four animals has probability p (1 − p)² / p*, which tends to 1/3.
    p = np.linspace(1e-4, 0.9, 90_000)
    detection = 1 - (1 - p) ** 3
    fall = -4 * np.log(3 * p * (1 - p) ** 2 / detection)
    assert lower == approx(4 / detection[fall < 1.9207][-1], rel=2e-3)


def test_rising_first_captures_give_no_estimate_as_model_mb_says():
    assert assert_unbounded(mr.huggins(RISING, "~ behaviour")) > RISING.animals
    assert np.isnan(mr.closed_population(RISING, "Mb").value("N"))


@pytest.mark.parametrize("name", ["popan", "kendall", "Mh2"])
def test_a_full_likelihood_with_no_recaptures_has_no_estimate(name):
    never_again = mr.CaptureHistories(np.eye(6, dtype=int), [4, 6, 5, 5, 3, 6])
    fit = {
        "popan": lambda: mr.popan(never_again, entry="constant"),
        "kendall": lambda: mr.kendall(never_again, [3, 3], emigration="none"),
        "Mh2": lambda: mr.closed_population(never_again, "Mh2"),
    }[name]()
    sizes = fit.to_frame().query("parameter.str.startswith('N')")
    assert sizes.estimate.isna().all() and sizes.upper.isna().all() and sizes.note.all()


def test_the_cottontails_with_time_and_behaviour_are_unbounded(reference):
    rabbits = mr.read(reference / "edwardsandeberhardt.inp")
    assert 150 < assert_unbounded(mr.huggins(rabbits, "~ time + behaviour")) < 200
    assert -2 * mr.huggins(rabbits, "~ trend + behaviour").log_likelihood == approx(
        865.073, abs=1e-3
    )


def test_the_limits_of_others_allow_for_a_boundary(reference):
    data = mr.read(reference / "further" / "kendall_boundary.inp")
    fit = mr.kendall(data, [3] * 6, capture="~ 1")
    profile = mr.kendall(data, [3] * 6, capture="~ 1", interval="profile")
    lower, upper = fit.interval("gamma_prime")
    assert fit.value("S") == 1 and lower < 0.6 < upper
    assert lower <= profile.interval("gamma_prime")[0] < 0.7
    assert "too small" in fit.to_frame().query("parameter == 'gamma_prime'").note.iloc[0]
    assert not fit.to_frame().query("parameter == 'p'").note.iloc[0]


@pytest.mark.slow
def test_popan_s_first_size_is_confounded_even_when_p_is_on_its_bound(reference):
    fit = mr.popan(mr.read(reference / "capsid.inp"), "time", "time", "time", progress=False)
    assert np.isnan([fit.value("N", 1), fit.value("p", 1)]).all()
    assert np.isfinite(fit.value("N", 3))


def test_a_prediction_follows_the_rules_of_the_table():
    fit = mr.cjs(F(["1010"]), "~ trend", "~ 1")
    found = fit.predict("phi", trend=[0, 9])
    assert (found.lower[0], found.upper[0]) == approx(fit.interval("phi", 1), abs=1e-3)
    assert (found.lower[1], found.upper[1]) == (0, 1) and found.note.all()
    assert "note" not in mr.cjs(mr.datasets.dippers(), "~ trend", "~ 1").predict("phi")


def test_a_size_far_beyond_the_catch_has_a_note():
    fit = mr.huggins(F(["10", "01", "11"], [4000, 4000, 8]))
    assert fit.value("N") > 100 * 8008 and "over 100 times" in fit.to_frame().note[0]


def test_a_slow_fit_says_so_before_it_starts(monkeypatch, capsys):
    monkeypatch.setattr(size_limits, "SLOW_WORK", 100)
    monkeypatch.setattr("markrecap_edu.estimators.engine.results.fit_model.Solution", None)
    with pytest.raises(TypeError):
        mr.popan(mr.datasets.dippers())
    assert "may take several minutes" in capsys.readouterr().err


def test_popan_on_500_occasions_counts_as_slow():
    assert size_limits.slow_fit_warning(500 * 499, 502) and not size_limits.slow_fit_warning(
        2500, 52
    )


@pytest.mark.slow
def test_intervals_with_no_note_hold_their_level_in_every_model():
    """A short run of ``benchmarks/coverage.py``, which judges each model by itself."""
    rows = coverage.sweep(coverage.MODELS, 12)
    assert not rows.is_silently_huge.any()
    table = coverage.summary(rows, "kind")
    assert (table["no note"].coverage >= 0.9).all()
    assert table["no note"].rows.sum() > len(rows) / 2  # The notes do not excuse most rows.
    # So few studies hit a boundary that their fits, predictions and averages are judged together.
    assert rows.query("on_boundary and not has_note").covers.mean() >= 0.9


def test_a_year_with_no_sampling_leaves_the_entries_beside_it_confounded():
    for seed in range(4):
        matrix = mr.simulate(mr.Scenario(200, 6, 0.6, 0.5), seed).histories.matrix.copy()
        matrix[:, 3] = 0
        fit = mr.popan(mr.CaptureHistories(matrix[matrix.any(axis=1)]), fixed={"p": {4: 0}})
        assert np.isnan([fit.value("B", 3), fit.value("B", 4), fit.value("N", 4)]).all()
        assert np.isfinite([fit.value("N", 5), *fit.interval("N", 5)]).all()


def test_a_prediction_outside_the_study_s_range_says_so():
    fit = mr.cjs(mr.datasets.dippers(), "~ trend", "~ 1")
    for model in (fit, mr.average(fit, mr.cjs(mr.datasets.dippers(), "~ 1", "~ 1"))):
        inside, outside = model.predict("phi", trend=[5, 6]).note
        assert not inside and "trend ran only from 0 to 5" in outside
