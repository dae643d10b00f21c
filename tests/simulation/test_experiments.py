from functools import partial
from itertools import count

import numpy as np
import pytest
from matplotlib.figure import Figure

import markrecap_edu as mr
from markrecap_edu.simulation import counts
from markrecap_edu.simulation.outcomes import Outcome
from markrecap_edu.simulation.violations import fast_methods, trial, unbroken_study
from markrecap_edu.working import progress

SMALL = mr.Scenario(100, 4)
# The violation; Jolly-Seber's bias of N, bias of φ and coverage of N; Chapman's bias.
EFFECTS = [
    ({}, 0, 0, 0.94, 0),
    ({"mark_loss": 0.1}, 0, -0.10, 0.94, 0.11),
    ({"trap_response": 2}, -0.14, 0, 0.17, -0.18),
    ({"trap_response": 0.5}, 0.28, 0, 0.72, 0.36),
    ({"heterogeneity": 0.5}, -0.21, -0.03, 0.09, -0.20),
    ({"heterogeneity": 0.25, "capture": 0.7}, -0.06, -0.01, 0.42, -0.06),
    ({"marking_mortality": 0.2}, 0.07, -0.06, 0.95, 0.25),
    ({"transients": 50}, 0.44, -0.08, 0.06, 0.56),
]


@pytest.mark.slow
@pytest.mark.parametrize(("broken", "N", "phi", "coverage", "chapman"), EFFECTS, ids=str)
def test_the_known_effects_of_each_violation(broken, N, phi, coverage, chapman):
    """The figures are good to 0.01. Ours add 3 errors: 0.005 to a bias, and 0.015 to a coverage."""
    found = mr.experiment(mr.Scenario(**broken), mr.jolly_seber, 10_000, seed=1)
    assert found.overall("N")["bias"] == pytest.approx(N, abs=0.015)
    assert found.overall("phi")["bias"] == pytest.approx(phi, abs=0.015)
    assert found.overall("N")["coverage"] == pytest.approx(coverage, abs=0.025)
    closed = mr.experiment(mr.Scenario(occasions=2, survival=1, **broken), mr.petersen, 10_000, 1)
    assert closed.overall()["bias"] == pytest.approx(chapman, abs=0.015)


def test_a_closed_estimator_on_an_open_population():
    found = mr.experiment(mr.Scenario(occasions=2), mr.petersen, 10_000, seed=1)
    assert found.overall()["bias"] == pytest.approx(0.25, abs=0.015)


@pytest.mark.parametrize("estimator", [mr.jolly_seber, mr.manly_parr, mr.cjs])
def test_a_seed_repeats_exactly(estimator):
    first, again, other = (mr.experiment(SMALL, estimator, 5, s).to_frame() for s in (1, 1, 2))
    assert first.equals(again)
    assert not first.equals(other)


def test_the_frame_has_a_row_for_each_estimate_that_can_exist():
    frame = mr.experiment(SMALL, mr.jolly_seber, 20, seed=1).to_frame()
    assert list(frame) == "parameter occasion truth mean bias sd coverage failed".split()
    assert frame.query("parameter == 'N'").occasion.tolist() == [2, 3]
    assert frame.query("parameter == 'phi'").truth.tolist() == pytest.approx([0.8, 0.8])


def test_truth_follows_the_occasion():
    scenario = mr.Scenario(10**6, 4, [0.9, 0.5, 0.7], [0.3, 0.6, 0.4, 0.5], [0, 400_000, 0])
    frame = mr.experiment(scenario, mr.jolly_seber, 100, seed=1).to_frame().set_index("parameter")
    assert frame.truth["N"].tolist() == pytest.approx([900_000, 850_000], rel=1e-3)
    assert frame.bias[["N", "phi", "p"]].abs().max() < 0.002


def test_options_reach_the_estimator():
    given = mr.experiment(SMALL, mr.jolly_seber, 50, 1, convention="jolly").to_frame()
    bound = mr.experiment(SMALL, partial(mr.jolly_seber, convention="jolly"), 50, 1).to_frame()
    assert given.equals(bound)
    assert not given.equals(mr.experiment(SMALL, mr.jolly_seber, 50, 1).to_frame())


def test_batches_fill_every_replicate(monkeypatch):
    monkeypatch.setattr(counts, "_CELLS_AT_ONCE", 7 * 4 * 20)
    values = mr.experiment(mr.Scenario(10**6, 4), mr.jolly_seber, 20, 1).of("N")[2].value
    assert len(set(values[values > 0])) == 20


@pytest.mark.parametrize("method", fast_methods(), ids=lambda method: method.name)
def test_a_stack_gives_what_its_studies_give_one_by_one(method):
    scenario, options = unbroken_study(method), dict(method.options)
    kind = mr.estimators.stacks.stack_needed(method.function, options)

    def sizes(part):
        data = counts.simulate_counts(scenario, kind, 3, counts.RandomDraws(1), part)[0]
        return method(data).find("N").value

    np.testing.assert_allclose(sizes(slice(None))[1], sizes(1), rtol=1e-4)
    assert trial(method, scenario, 20).overall()["failed"] < 0.5


def test_your_own_function_may_return_a_number_a_mapping_or_a_result():
    census = mr.Scenario(100, 3, capture=1)
    last = mr.experiment(census, lambda h: h.matrix[:, -1].sum(), 10, 1).overall()
    assert (last["bias"], last["failed"]) == (0, 0)
    assert np.isnan(last["coverage"])
    named = mr.experiment(census, lambda h: {("N", 2): h.matrix[:, 1].sum(), "phi": 0.4}, 10, 1)
    assert named.to_frame().bias.tolist() == pytest.approx([0, -0.5])
    whole = mr.experiment(census, lambda h: mr.jolly_seber(h, "jolly"), 10, 1)
    assert whole.overall()["bias"] == pytest.approx(0)


def test_failures_are_counted_and_shown():
    calls = count()

    def fragile(histories):
        turn = next(calls) % 5
        if turn == 0:
            raise mr.DataError("No recaptures.")
        return [None, np.inf, np.nan, 100][turn - 1]

    found = mr.experiment(SMALL, fragile, 20, seed=1)
    assert (found.overall()["failed"], found.overall()["mean"]) == (0.8, 100)
    for text in (repr(found), found._repr_html_()):
        assert "16 of 20 studies" in text
        assert "4 failed with: No recaptures." in text


def test_a_function_that_always_fails_still_reports():
    found = mr.experiment(SMALL, lambda h: 1 / 0, 3)
    assert found.to_frame().failed.tolist() == [1]
    assert "division by zero" in repr(found)


def test_failures_in_a_stack_are_counted():
    scenario = mr.Scenario(20, 2, 1, 0.2)
    found = mr.experiment(scenario, mr.petersen, 4000, seed=1, method="lincoln")
    assert found.overall()["failed"] == pytest.approx(0.96**20, abs=4 * np.sqrt(0.25 / 4000))


@pytest.mark.parametrize(
    "estimator", [mr.jolly_seber, mr.fisher_ford, mr.manly_parr, mr.cjs, mr.schnabel]
)
def test_a_study_that_catches_nothing_gives_no_estimates(estimator):
    found = mr.experiment(mr.Scenario(10, 4, capture=0), estimator, 3, seed=1)
    assert found.to_frame().failed.max() == 1
    assert "3 of 3 studies" in repr(found)


def test_a_mistake_in_your_function_is_not_hidden():
    with pytest.raises(AttributeError):
        mr.experiment(SMALL, lambda h: h.matirx, 2)
    with pytest.raises(ValueError, match="returned str"):
        mr.experiment(SMALL, lambda h: "many", 2)


def test_coverage_is_of_each_studys_own_truth():
    truth, value = np.array([10, 20, 30, 40]), np.array([11, 11, 31, np.nan])
    figures = Outcome(truth, value, value, value - 2, np.array([13, 13, np.nan, 50])).figures()
    assert (figures["coverage"], figures["failed"]) == (pytest.approx(2 / 3), 0.25)


def test_only_a_long_run_shows_progress(monkeypatch, capsys):
    def printed(quiet_seconds, **options):
        monkeypatch.setattr(progress, "QUIET_SECONDS", quiet_seconds)
        mr.experiment(SMALL, lambda h: h.animals, 3, **options)
        return "".join(capsys.readouterr())

    assert printed(0).endswith("Simulating: 100%\n")
    assert printed(0, progress=False) == printed(np.inf) == ""


def test_the_plot_draws_the_truth():
    found = mr.experiment(SMALL, mr.jolly_seber, 20, seed=1)
    truth = found.plot(Figure().subplots(), parameter="phi").lines[-1]
    assert truth.get_ydata() == pytest.approx([0.8, 0.8])


def test_refusals_say_what_to_do():
    with pytest.raises(ValueError, match="scenario and then an estimator"):
        mr.experiment(mr.jolly_seber, SMALL)
    with pytest.raises(ValueError, match="replicates"):
        mr.experiment(SMALL, mr.jolly_seber, 0)
    with pytest.raises(ValueError, match="recovery above 0"):
        mr.experiment(SMALL, mr.brownie)
    with pytest.raises(ValueError, match="cannot include transients"):
        mr.experiment(SMALL.but(transients=5), mr.double_tagging)


@pytest.mark.parametrize(
    ("estimator", "changes", "parameter"),
    [
        (mr.double_tagging, {"mark_loss": 0.2}, "mark_loss"),
        (mr.reporting_rate, {"recovery": 0.4}, "reporting"),
        (mr.change_in_ratio, {"survival": 1}, "N"),
        (mr.two_stage_change_in_ratio, {"survival": 1}, "N"),
    ],
)
def test_other_kinds_of_fieldwork_find_their_truth(estimator, changes, parameter):
    figures = mr.experiment(mr.Scenario(50_000, **changes), estimator, 60, 1).overall(parameter)
    assert abs(figures["mean"] - figures["truth"]) < 4 * figures["sd"] / np.sqrt(60)


def test_the_bias_table_shows_where_the_textbook_does_not_hold():
    table = mr.bias_table("Jolly-Seber", "Petersen", seed=1).to_frame().set_index("violation")
    assert table.loc["mark loss 0.1"].tolist() == pytest.approx([0, -0.1, 0.11], abs=0.02)
    assert table.loc["temporary emigration 0.3"].abs().max() < 0.02
