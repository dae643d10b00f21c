"""Choosing a method, working a problem, and solving a mystery."""

import json
import re

import pytest

import markrecap_edu as mr
from markrecap_edu.course.outline import LESSONS
from markrecap_edu.estimators.catalog import METHODS
from markrecap_edu.report.advice import recommend
from markrecap_edu.widgets.stage.screen import Screen
from tests.widgets.helpers import elements, move, press, text
from tests.widgets.test_state_store import Notebook


def test_every_method_links_to_a_lesson_that_exists():
    assert {method.lesson for method in METHODS} <= LESSONS.keys()


def test_the_advice_lists_each_method_with_its_lesson():
    panel = mr.widgets.which_method()
    panel.answers["population"].value = "closed"
    methods = recommend("individual", 4, "closed", "", "size")
    assert [x["href"] for x in elements(panel, "href")] == [
        LESSONS[x.lesson].path.name for x in methods
    ]
    assert f"Start with Model Mt. Model Mt. {methods[0].description}" in text(panel)
    assert "older studies. Begon's weighted mean." in text(panel)


def test_a_design_that_nothing_suits_is_mended_with_one_click():
    panel = mr.widgets.which_method()
    panel.answers["records"].value = "batch"
    assert "No method here suits" in text(panel)
    press(panel, "What do you record: the dates on which each animal was marked → POPAN")
    assert panel.answers["records"].value == "date" and "Start with POPAN" in text(panel)


def test_unequal_catchability_gets_the_best_there_is_with_a_warning():
    panel = mr.widgets.which_method()
    panel.answers["varies"].value = "individuals"
    assert "Start with POPAN. When some animals are easier to catch" in text(panel)


def test_practice_has_a_box_for_every_part_of_every_topic():
    panel = mr.widgets.practice()
    for topic in mr.exercises.topics():
        panel.topic.value = topic
        task = mr.exercises.problem(topic, 1)
        assert task.story in text(panel) and "✓" not in text(panel)
        for i, name in enumerate(task.names):
            panel.replies[i].value = f"{task.answer(name):.6f}"
            assert f"{task.label(name)} ✓ Right." in text(panel)


def test_a_slip_is_named_and_not_held_against_the_next_value():
    panel, task = mr.widgets.practice("schumacher"), mr.exercises.problem("schumacher", 1)
    panel.replies[0].value = f"{2 * task.answer('b'):.8f}"
    panel.replies[1].value = f"{task.answer('N') / 2:.3f}"
    assert "That follows from your earlier values" in text(panel)
    panel.replies[0].value = f"{task.answer('b'):.8f}"
    press(panel, f"{task.label('N')}: not yet")
    assert "✗ Not yet" in text(panel)
    panel.topic.value = "jolly-seber"
    panel.replies[2].value = str(panel.task.slips("z")["row_for_block"])
    assert "You summed a row" in text(panel)


def test_hints_come_in_stages_and_drawing_again_gives_no_more():
    panel = mr.widgets.practice()
    step, hint = panel.task.step("N"), f"Hint: {panel.task.label('N')}"
    answer = step.equations[0].working.rpartition(" = ")[2]
    press(panel, hint)
    assert f"Hint 1 of 3: {step.why}" in text(panel) and panel.still() == panel.still()
    press(panel, hint)
    assert "Hint 2 of 3" in text(panel) and answer not in text(panel)
    press(panel, hint)
    assert answer in text(panel)


def test_another_problem_clears_the_boxes():
    panel = mr.widgets.practice("petersen", 7)
    panel.replies[0].value = "many"
    assert "'many' is not a number" in text(panel) and panel.replies[0].value == "many"
    press(panel, "Another problem")
    assert (panel.seed.value, panel.replies[0].value) == (8, "")
    assert mr.exercises.problem("petersen", 8).story in text(panel)


def test_a_mystery_keeps_its_truth_until_the_end():
    panel, case = mr.widgets.mystery(), mr.exercises.mystery(1)
    panel.occasions.value = 15
    assert "That is 90 more than you have" in text(panel)
    press(panel, "Go to the field")
    assert "you have 120" in panel.problem and "Goodness of fit" not in text(panel)
    panel.occasions.value = 6
    press(panel, "Go to the field")
    press(panel, "Tests")
    assert "Goodness of fit" in text(panel)
    press(panel, "Estimates")
    assert mr.jolly_seber(case.survey(6, 10)).rounded("N", 3).limits in text(panel)
    press(panel, "Show me the truth")
    move(panel, {"tab": "truth"})
    assert "First type your estimate" in text(panel) and "hidden problem" not in text(panel)
    with pytest.raises(mr.DataError, match="Commit"):
        case.true_size()
    panel.size.value = "400"
    press(panel, "Show me the truth")
    assert case.reveal(400, "nothing").message in text(panel)
    assert f"true mean {case.true_size():.0f}" in text(panel)


@pytest.mark.slow
def test_trials_use_up_the_days_and_stop_at_the_verdict():
    panel, case = mr.widgets.mystery(4), mr.exercises.mystery(4)
    panel.effort.value = 16
    panel.go.click()
    case.survey(5, 16)
    assert all(note in text(panel) for note in case.field_notes())
    press(panel, "Double tagging: 12 days")
    assert case.follow_up("double tagging") in text(panel) and "days left: 8" in text(panel)
    move(panel, {"trials": ["double tagging", "a holding pen"]})
    assert "you have 8" in panel.problem
    panel.size.value, panel.suspect.value = "500", "mark loss"
    panel.tell.click()
    assert case.judge(500, "mark loss").message in text(panel)
    before = panel.still()
    move(panel, {"trials": []})
    assert panel.still() == before


def test_a_design_and_a_verdict_stand_until_another_mystery():
    panel = mr.widgets.mystery()
    panel.go.click()
    panel.size.value = "400"
    panel.tell.click()
    before = panel.still()
    panel.occasions.value, panel.size.value, panel.suspect.value = 6, "300", "trap-shyness"
    assert panel.still() == before
    press(panel, "Another mystery")
    assert "Mystery 2." in text(panel) and panel.size.value == ""


@pytest.mark.slow
@pytest.mark.parametrize("design", [(3, 1), (15, 1), (3, 30), (6, 16)])
@pytest.mark.parametrize("seed", range(1, 7))
def test_any_design_can_be_played_out_with_no_advice_on_code(seed, design):
    panel = mr.widgets.mystery(seed)
    panel.occasions.value, panel.effort.value = design
    panel.go.click()
    for panel.tab.value in ("tests", "estimates"):
        assert not re.search(r"\w[=_]\S", text(panel))
    panel.size.value = "1e9"
    panel.tell.click()
    assert "hidden problem" in text(panel)


def test_every_topic_is_listed_by_a_name_and_its_lesson():
    (topics,) = (x for x in Screen(mr.widgets.practice().still()).elements if x.options)
    labels = {json.loads(x.attributes["value"]): x.words for x in topics.options}
    assert sorted(labels) == sorted(mr.exercises.topics())
    for topic, label in labels.items():
        (lesson,) = (x for x in LESSONS.values() if topic in x.topics)
        assert label[0].isupper() and label.endswith(f"(lesson {lesson.number})")


def test_practice_reads_a_comma_in_the_one_way_that_can_be_meant():
    panel = mr.widgets.practice("leslie")
    total = panel.task.answer("spread")
    panel.replies[panel.task.names.index("spread")].value = f"{total:,.0f}"
    assert 1000 < total < 10**6 and "✓ Right" in text(panel)


def test_a_mystery_shows_the_average_that_it_marks_against_and_refuses_no_animals():
    panel, case = mr.widgets.mystery(), mr.exercises.mystery(1)
    case.survey(5, 10)
    panel.go.click()
    assert f"estimates of N is {case.average_estimate()}." in text(panel)
    panel.size.value = "-5"
    panel.tell.click()
    assert "at least 1 animal" in text(panel) and "hidden problem" not in text(panel)


def test_a_mystery_carries_on_from_its_number_and_any_number_can_be_typed(tmp_path, monkeypatch):
    notebook = Notebook(tmp_path, monkeypatch)
    press(notebook.run("mr.widgets.mystery()"), "Another mystery")
    notebook.save()
    panel = notebook.run("mr.widgets.mystery()")
    assert "Mystery 2." in text(panel)
    (box,) = (x for x in Screen(panel.still()).having("data-field") if x.name == "Mystery number")
    move(panel, {box.path: 17})
    assert "Mystery 17." in text(panel)
