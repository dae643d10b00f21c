"""Methods side by side show what the library computes."""

import re

import numpy as np
import pytest

import markrecap_edu as mr
from markrecap_edu.estimators.catalog import METHODS
from markrecap_edu.widgets.compare.view import Compare, CompareState
from markrecap_edu.widgets.stage.state import checked
from tests.widgets.helpers import elements, press, text


def rows(panel):
    return {x["data-key"]: x.name for x in elements(panel, "data-key", cls="mr-method")}


@pytest.mark.parametrize(
    "study", ["cottontails", "garden_newts", "dowdeswell", "mallards", "smallmouth_bass"]
)
def test_every_method_is_accounted_for_and_no_code_is_advised(study):
    panel, suited = mr.widgets.compare(getattr(mr.datasets, study)()), set()
    for panel.tab.value in ("size", "survival"):
        suited |= set(rows(panel))
    press(panel, "Why not the others?")
    others = [name for x in elements(panel) if x.tag == "dt" for name in x.name.split(" · ")]
    assert suited and f"Why {len(METHODS) - len(suited)} other" in text(panel)
    assert sorted([*suited, *others]) == sorted(method.name for method in METHODS)
    assert not re.search(r"\w[=_]\S", text(panel))


def test_a_row_has_the_estimate_in_numbers_and_on_the_scale():
    panel = mr.widgets.compare(truth=135)
    assert rows(panel)["Model Mh"] == "Model Mh 144 113 to 201"
    dots = [float(x["cx"][:-1]) for x in elements(panel, "cx")]
    truth = float(elements(panel, "x1", cls="mr-dashed")[0]["x1"][:-1])
    dot = dots[list(rows(panel)).index("Model Mh")]
    size = mr.closed_population(mr.datasets.cottontails(), "Mh", rule="capture").value("N")
    assert dot / truth == pytest.approx(size / 135, abs=0.005)


def test_covered_estimates_show_in_neither_numbers_nor_marks():
    panel = mr.widgets.compare(mr.datasets.jolly_1965(), covered=True)
    assert all(row.endswith(" ?") for row in rows(panel).values())
    assert not elements(panel, "cx") and not elements(panel, "d", cls="mr-purple")
    press(panel, "Show the estimates")
    assert rows(panel)["Jolly-Seber"].startswith("Jolly-Seber 796 ")


def test_the_chart_picks_the_occasion_and_the_tab_picks_survival():
    bugs = mr.datasets.jolly_1965()
    panel, result = mr.widgets.compare(bugs), mr.jolly_seber(bugs, interval="manly")
    press(panel, "Occasion 4")
    assert result.rounded("N", 4).limits in rows(panel)["Jolly-Seber"]
    press(panel, "Survival")
    assert result.rounded("phi", 4).limits in rows(panel)["Jolly-Seber"]
    panel.occasion.value = 13
    assert rows(panel)["Jolly-Seber"] == "Jolly-Seber — no estimate"


def test_a_click_says_what_a_method_assumes():
    panel = mr.widgets.compare()
    press(panel, rows(panel)["Model Mt"])
    assert "equally easy to catch on any one occasion" in text(panel)
    press(panel, rows(panel)["Model Mh"])
    assert "easier to catch than others" in text(panel) and "equally" not in text(panel)


def test_a_population_that_no_method_suits_gives_the_reasons():
    panel = mr.widgets.compare()
    panel.population.value = "open"
    assert f"Why {len(METHODS)} other methods do not suit" in text(panel)
    assert "No suitable method estimates population size or survival." in text(panel)


def test_each_line_has_a_colour_and_a_symbol_of_its_own_which_its_row_shares():
    panel = mr.widgets.compare(mr.datasets.jolly_1965())
    key = re.findall(r'<b class="(mr-\w+)">(.)</b> ([^<]+)', panel.still())[:4]
    assert [len(set(column)) for column in zip(*key, strict=True)] == [4, 4, 4]
    dots = [x["class"] for x in elements(panel, "cx")]
    for colour, _, name in key:
        assert dots[list(rows(panel)).index(name)] == colour
        assert elements(panel, "d", cls=colour)


def test_a_method_that_is_not_in_the_list_is_no_longer_described():
    panel = mr.widgets.compare(mr.datasets.jolly_1965())
    press(panel, rows(panel)["Minimum number alive"])
    press(panel, "Survival")
    assert "Minimum number alive" not in text(panel) and "Click a method" in text(panel)


def test_model_mh_says_which_version_of_the_jackknife_it_is():
    panel = mr.widgets.compare()
    press(panel, rows(panel)["Model Mh"])
    assert "as program CAPTURE computes it" in text(panel)


def buttons(panel):
    return [x.name for x in elements(panel, "data-set") if x.name.startswith("Run ")]


def long_study(occasions):
    return mr.simulate(mr.Scenario(60, occasions, 0.9, 0.3), seed=1).histories


@pytest.mark.parametrize("study", ["cottontails", "jolly_1965", "dowdeswell", "garden_newts"])
def test_a_small_study_has_nothing_to_wait_for(study):
    panel = mr.widgets.compare(getattr(mr.datasets, study)())
    assert rows(panel) and not buttons(panel)


def test_a_row_for_one_of_several_states_names_it():
    geese = mr.datasets.goose_movements()
    panel = mr.widgets.compare(geese)
    panel.tab.value = "survival"
    shown = mr.multistate(geese).rounded("S", state="mid-Atlantic")
    row = rows(panel)["Multistate"]
    assert "mid-Atlantic" in row and row.endswith(f"{shown.value} {shown.limits}")


@pytest.mark.slow
def test_a_slow_method_is_named_and_runs_only_when_asked():
    study = long_study(60)
    panel = mr.widgets.compare(study)
    assert "Jolly-Seber" in rows(panel) and "Fisher-Ford" not in rows(panel)
    waiting = buttons(panel)
    assert {"POPAN", "Fisher-Ford"} <= {label.split()[1] for label in waiting}
    press(panel, "Why not the others?")
    assert re.search("Fisher-Ford.* have not been run", text(panel))
    press(panel, "Population size")
    press(panel, next(label for label in waiting if "Fisher-Ford" in label))
    shown = mr.fisher_ford(study, interval="bootstrap").rounded("N", 30)
    assert rows(panel)["Fisher-Ford"] == f"Fisher-Ford {shown.value} {shown.limits}"
    assert len(buttons(panel)) == len(waiting) - 1


@pytest.mark.slow
def test_a_bootstrap_of_minutes_is_left_out_and_a_fit_of_minutes_says_so():
    rng = np.random.default_rng(1)
    arrival, occasion = rng.integers(0, 400, (800, 1)), np.arange(400)
    present = (arrival <= occasion) & (occasion < arrival + rng.geometric(0.1, (800, 1)))
    caught = present & (rng.random(present.shape) < 0.5)
    study = mr.CaptureHistories(caught[caught.any(axis=1)].astype(int))
    view = Compare(study, covered=False, truth=None)
    panel = mr.widgets.compare(study)
    assert "Run POPAN (more than ten minutes)" in buttons(panel)
    for label in buttons(panel):
        if "Fisher-Ford" in label:
            press(panel, label)
    plain = mr.fisher_ford(study).rounded("N", 200).value
    assert rows(panel)["Fisher-Ford"] == f"Fisher-Ford {plain}"
    assert "For Fisher-Ford, the recommended interval would take minutes" in text(panel)
    asked = CompareState("open", 1, covered=False, requested=("POPAN", "Pradel", "Withdrawn"))
    assert not view.is_quick(asked)
    assert view.resume(asked).requested == ("Pradel",)


def test_a_state_that_was_saved_by_a_release_still_opens():
    saved = {"population": "closed", "occasion": 9, "covered": True, "tab": "size", "method": None}
    view = Compare(mr.datasets.cottontails(), covered=True, truth=None)
    assert checked(CompareState, saved) == view.start
