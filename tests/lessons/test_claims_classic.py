"""What the prose of lessons 10 to 12 says, where no cell of the lesson shows it."""

import numpy as np
from pytest import approx

import markrecap_edu as mr
from markrecap_edu.estimators.closed.gazey_staley import posterior_after


def test_six_catches_rule_out_only_small_populations() -> None:
    sixth, seventh, last = (posterior_after(mr.datasets.sunfish(), i) for i in (6, 7, 14))
    assert sixth.grid[0] < 100 < 5000 < sixth.grid[-1]
    assert np.interp(5000, sixth.grid, sixth.density) > sixth.density.max() / 2
    assert np.interp(100, sixth.grid, sixth.density) < 1e-6 * sixth.density.max()
    assert sixth.density.argmax() == len(sixth.grid) - 1
    assert seventh.density.argmax() < len(seventh.grid) - 1
    assert last.grid[last.density.argmax()] < round(last.quantile(0.5)[0]) == 466


def test_the_sunfish_posterior() -> None:
    result = mr.gazey_staley(mr.datasets.sunfish())
    assert round(result.value("N")) == 478
    assert result.interval("N") == approx((330, 700), abs=5)


def test_stopping_after_eight_catches() -> None:
    sunfish = mr.datasets.sunfish()
    early = mr.CatchSummary(sunfish.caught[:8], sunfish.recaptured[:8])
    assert early.recaptured.sum() == 3
    assert mr.schnabel(early).interval("N") == approx((360, 5000), rel=0.02)


def test_the_made_up_asides() -> None:
    assert mr.double_tagging(both=81, one=18).value("mark_loss") == approx(0.1)
    assert mr.minta_mangel([0, 1, 1, 2, 2, 3, 3, 4, 6, 8], unmarked=90).value("N") == 40
    assert mr.removal([60, 40], "two-pass").value("N") == approx(180)


def test_equal_catchability_misses_the_rabbits() -> None:
    rabbits = mr.datasets.cottontails()
    fits = [mr.schnabel(rabbits), *(mr.closed_population(rabbits, x) for x in ("M0", "Mt"))]
    assert [fit.rounded("N").value for fit in fits] == ["85", "96.3", "95.1"]
    assert all(fit.interval("N")[1] < 135 for fit in fits)


def test_chaos_bound_by_hand() -> None:
    rabbits = mr.datasets.cottontails()
    assert rabbits.frequencies.sum() == 76
    bound = mr.closed_population(rabbits, "Mh").value("N_chao")
    assert bound == approx(76 + 17 / 18 * 43**2 / (2 * 16))


def test_only_the_poisson_curve_fits_badly() -> None:
    rabbits = mr.datasets.cottontails()
    for curve in ("poisson", "geometric", "negative binomial"):
        notes = " ".join(mr.capture_frequency(rabbits, curve).notes)
        assert ("fits badly" in notes) == (curve == "poisson")


def test_the_jackknifes_coverage() -> None:
    scenario = mr.Scenario(occasions=6, survival=1, heterogeneity=0.5)
    found = mr.experiment(scenario, mr.closed_population, seed=1, model="Mh")
    assert found.overall("N")["coverage"] == approx(2 / 3, abs=0.06)


def test_model_mb_is_removal_of_the_unmarked() -> None:
    rabbits = mr.datasets.cottontails()
    removed = mr.removal(rabbits, "zippin").value("N")
    assert mr.closed_population(rabbits, "Mb").value("N") == approx(removed)


def test_a_high_last_catch_removes_the_upper_limit() -> None:
    falling, flat = mr.removal([60, 38, 25, 14]), mr.removal([60, 38, 25, 50])
    assert (falling.value("N"), flat.value("N")) == (159, 407)
    assert np.isfinite(falling.interval("N")[1])
    assert np.isnan(flat.interval("N")[1])
    assert round(mr.depletion([60, 38, 25, 14]).value("N")) == 163
    assert round(mr.depletion([60, 38, 25, 50]).value("N"), -1) == 360
    assert np.isfinite(mr.removal([60, 38, 25, 50, 28, 24]).interval("N")[1])


def test_a_days_effort_takes_a_tenth_of_the_bass() -> None:
    bass = mr.datasets.smallmouth_bass()
    assert set(bass.effort) == {7}
    assert round(7 * mr.depletion(bass).value("q"), 1) == 0.1


def test_the_bass_scatter_more_than_constant_capture_allows() -> None:
    bass = mr.datasets.smallmouth_bass()
    fit = mr.removal(bass)
    left, p = fit.value("N") - bass.removed_before, fit.value("p")
    statistic = ((bass.catches - left * p) ** 2 / (left * p * (1 - p))).sum()
    assert statistic > 20.1  # The 1% point of χ² on 8 degrees of freedom.


def test_stopping_after_three_days() -> None:
    early = mr.removal(mr.datasets.smallmouth_bass().catches[:3])
    assert early.value("N") == 686
    assert early.interval("N") == approx((490, 3500), rel=0.02)
