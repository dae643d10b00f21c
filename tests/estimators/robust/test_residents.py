import numpy as np
import pytest
from numpy.testing import assert_allclose

import markrecap_edu as mr
from markrecap_edu.estimators.robust.correction import ResidentHistories
from markrecap_edu.simulation.passers_by import clavel_scenario, four_estimates
from markrecap_edu.working import progress

PAPERS_MODEL = {"survival": "constant", "capture": "constant"}
QUICK = PAPERS_MODEL | {"resamples": 40}


@pytest.fixture(scope="module")
def histories():
    return mr.simulate(clavel_scenario(), seed=1).histories


@pytest.fixture(scope="module")
def large():
    return mr.simulate(clavel_scenario(8000).but(size=20_000), seed=1)


def test_only_newcomers_caught_once_are_of_unknown_status():
    rows = ["110000", "100000", "010010", "001000", "101000", "001101"]
    study = ResidentHistories(
        mr.CaptureHistories.from_strings(rows, [1, 2, 4, 8, 16, 32]), [2, 2, 2]
    )
    # Coming back later does not make an animal known in its first session.
    assert (study.animals @ study.unknown).tolist() == [2 + 4 + 16, 8, 0]
    unknown, known = study.fates(study.animals).tolist()
    assert unknown == [[16, 4, 2], [0, 0, 8]]
    assert known == [[0, 0, 1], [0, 32, 16]]


def test_the_chain_by_hand(histories):
    """Follow equations 4, 7, 8 and 9 in session 2."""
    result = mr.resident_abundance(histories, interval="clavel", **PAPERS_MODEL)
    before, times = histories.matrix[:, :4].any(axis=1), histories.matrix[:, 4:8].sum(axis=1)
    f, unknown = np.bincount(times, minlength=5)[1:].astype(float), ((times == 1) & ~before).sum()
    jackknife = mr.estimators.closed.jackknife.chosen_weights
    assert result.value("N_naive", 2) == pytest.approx(jackknife(f) @ f)
    f[0] -= unknown * result.value("tau", 2)
    a, N = jackknife(f), result.value("N", 2)
    assert N == pytest.approx(a @ f)
    variance = a**2 @ f - N + a[0] ** 2 * unknown * result.se("tau", 2) ** 2
    assert result.se("N", 2) == pytest.approx(np.sqrt(variance))
    assert f.sum() < result.value("N_by_capture", 2)
    assert any("variance is too small" in note for note in result.notes)


def test_a_large_study_finds_the_true_share_and_size(large):
    result = mr.resident_abundance(large.histories, seed=1, **QUICK)
    study = ResidentHistories(large.histories, [4] * 4)
    unknown = study.unknown[study.kind]
    for i in (1, 2, 3):
        share = 1 - large.resident[unknown[:, i - 1]].mean()
        assert abs(result.value("tau", i) - share) < 4 * result.se("tau", i) < 0.1
        assert (
            abs(result.value("N", i) - 20_000) < 0.25 * 20_000 < result.value("N_naive", i) - 30_000
        )
    for i in (2, 3):
        assert abs(result.value("N_by_capture", i) - 20_000) < 4 * result.se("N_by_capture", i)


def test_aicc_chooses_the_survival_model():
    scenario = clavel_scenario(2000).but(size=5000, survival=[0.8, 0.3, 0.8])
    result = mr.resident_abundance(mr.simulate(scenario, 1).histories, interval="clavel")
    table = next(step.table for step in result.steps if step.title == "Choose a survival model")
    assert result.model.startswith("survival time")
    assert (table.model[0], len(table)) == (result.model, 4)
    assert table["ΔAICc"].is_monotonic_increasing


def test_the_steps_show_each_link(histories):
    titles = dict.fromkeys(step.title for step in mr.resident_abundance(histories, **QUICK).steps)
    assert list(titles) == [
        "Sort the animals",
        "Choose a survival model",
        "Share of transients",
        "Residents caught once",
        "Residents, by the corrected jackknife",
        "Residents caught ÷ capture probability",
    ]


def test_the_seed_fixes_the_intervals_and_not_the_estimates(histories):
    first, again, other = (
        mr.resident_abundance(histories, seed=s, **QUICK).to_frame() for s in (1, 1, 2)
    )
    assert first.equals(again)
    assert first.estimate.equals(other.estimate)
    assert not first.upper.equals(other.upper)


def test_what_cannot_be_estimated_says_why(histories):
    frame = mr.resident_abundance(histories, **QUICK).to_frame()
    missing = frame[frame.estimate.isna()]
    assert list(zip(missing.parameter, missing.occasion, strict=True)) == [
        ("N", 4),
        ("N_by_capture", 1),
        ("N_by_capture", 4),
        ("tau", 4),
    ]
    assert missing.note.str.contains("needs a later session").all()


def test_without_transients_the_share_can_be_0():
    histories = mr.simulate(clavel_scenario(transients=0), seed=1).histories
    assert np.nanmin(mr.resident_abundance(histories, seed=1, **QUICK).find("tau").lower) == 0


def test_a_session_without_unknown_animals_is_left_alone(histories):
    times = histories.matrix[:, 4:8].sum(axis=1)
    kept = histories.matrix[(histories.first_caught < 4) | (times != 1)]
    result = mr.resident_abundance(mr.CaptureHistories(kept), [4] * 4, seed=1, **QUICK)
    assert result.value("N", 2) == result.value("N_naive", 2)
    assert any("No animal in session 2 is of unknown status" in note for note in result.notes)


def test_a_long_bootstrap_shows_progress(histories, monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    mr.resident_abundance(histories, progress=False, **QUICK)
    assert not any(capsys.readouterr())
    mr.resident_abundance(histories, **QUICK)
    assert "Bootstrap: 100%" in "".join(capsys.readouterr())


@pytest.mark.slow
def test_within_8_percent_and_covers_90_percent_by_default():
    found = mr.experiment(
        clavel_scenario(), mr.resident_abundance, 150, 1, progress=False, resamples=200
    )
    figures = found.overall("N")
    assert abs(figures["bias"]) < 0.08
    assert figures["coverage"] >= 0.9
    assert figures["failed"] == 0


def test_the_papers_variance_covers_too_seldom():
    found = mr.experiment(
        clavel_scenario(), mr.resident_abundance, 60, 1, interval="clavel", **PAPERS_MODEL
    )
    assert found.overall("N")["coverage"] < 0.8


def test_the_correction_trades_bias_for_spread():
    frame = four_estimates(clavel_scenario(), 300, seed=1)[0].drop(columns="session")
    error = 3.5 * frame.std() / np.sqrt(300)
    known = {"all-knowing": 100, "naive": 200, "corrected": 103, "by capture": 105.5}
    for name, mean in known.items():
        assert frame[name].mean() == pytest.approx(mean, abs=error[name] + 1)
    assert frame.corrected.std() > 1.8 * frame["all-knowing"].std()


def test_many_studies_at_once_give_what_one_gives():
    frame, first = four_estimates(clavel_scenario(), 5, seed=3)
    alone = mr.resident_abundance(first.histories, interval="clavel", **PAPERS_MODEL)
    for column, name in (("corrected", "N"), ("naive", "N_naive"), ("by capture", "N_by_capture")):
        assert_allclose(frame[column][:3], alone.find(name).value[:3], rtol=2e-3)


def test_shyness_is_the_share_by_which_capture_falls():
    later = clavel_scenario(shyness=0.4).chance_of_capture(0, np.array([0.159]), True)
    assert later == pytest.approx(0.6 * 0.159)


@pytest.mark.slow
def test_the_bootstrap_fit_test_has_even_p_values_when_the_model_holds():
    scenario, studies = clavel_scenario(120).but(size=300), 50
    p_values = np.array(
        [
            mr.resident_abundance(
                mr.simulate(scenario, i).histories, seed=i, interval="clavel", **QUICK
            ).goodness_of_fit.p_value
            for i in range(studies)
        ]
    )
    assert p_values.mean() == pytest.approx(0.5, abs=3 * np.sqrt(1 / 12 / studies))
    assert (p_values < 0.05).mean() < 0.05 + 3 * np.sqrt(0.05 * 0.95 / studies)


def test_the_bootstrap_fit_test_sees_strong_heterogeneity():
    scenario = clavel_scenario(2000, heterogeneity=1.2).but(size=10_000, occasions=5)
    result = mr.resident_abundance(mr.simulate(scenario, 1).histories, seed=1, resamples=99)
    assert (result.goodness_of_fit.p_value, result.goodness_of_fit.rejected) == (0.01, True)


def test_unequal_sessions_from_marks_file(reference):
    result = mr.resident_abundance(mr.read(reference / "robust.inp"), seed=1, resamples=40)
    assert (result.find("N").value[:4] <= result.find("N_naive").value[:4] + 1e-6).all()
    assert any("fewer than 4 catches" in note for note in result.notes)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"sessions": [8, 8]}, "3 sessions"),
        ({"resamples": 5}, "resamples"),
        ({"interval": "wald"}, "interval"),
        ({"transients": "t"}, "transients"),
        ({"level": 95}, "level"),
    ],
)
def test_refuses_by_name(histories, option, message):
    with pytest.raises(ValueError, match=message):
        mr.resident_abundance(histories, **option)


UNSUITED = mr.Scenario(250, 5, 0.6, 0.15, transients=80, secondary=5, steady=True)


@pytest.mark.slow
def test_the_jackknife_is_said_not_to_suit_and_m0_removes_its_bias():
    studies = [mr.simulate(UNSUITED, seed).histories for seed in range(25)]
    fixed = {"survival": "constant", "capture": "constant", "resamples": 20}
    fits = {x: [mr.resident_abundance(h, model=x, **fixed) for h in studies] for x in ("Mh", "M0")}
    bias = {x: np.nanmean([fit.find("N").value for fit in fits[x]]) / 250 - 1 for x in fits}
    assert bias["Mh"] > 0.12 and abs(bias["M0"]) < 0.05
    assert all(
        'too high. For a comparison, use model="M0"' in fit.to_frame().note[0] for fit in fits["Mh"]
    )
    assert not any("jackknife" in " ".join(fit.notes) for fit in fits["M0"])


@pytest.mark.parametrize("model", ["M0", "Mt", "Mb", "Mh"])
def test_with_no_correction_each_base_is_that_closed_model(model):
    histories = mr.simulate(UNSUITED.but(capture=0.3), 1).histories
    naive = mr.resident_abundance(histories, model=model, resamples=20).find("N_naive").value
    np.testing.assert_allclose(naive, mr.robust_design(histories, model=model).find("N").value)


@pytest.mark.slow
@pytest.mark.parametrize("interval", ["bootstrap", "clavel"])
def test_no_lower_limit_is_below_the_residents_known(interval):
    for seed in range(6):
        study = mr.simulate(mr.Scenario(25, 4, 0.7, 0.35, transients=10, secondary=3), seed)
        twice = study.histories.matrix.sum(axis=1) > 1
        known = study.histories.pooled().matrix[twice].sum(axis=0)
        result = mr.resident_abundance(study.histories, seed=1, interval=interval, resamples=50)
        assert not any((result.find(x).lower < known).any() for x in ("N", "N_by_capture"))
