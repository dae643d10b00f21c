"""Each step of the Fisher-Ford view shows what the method computes."""

import json
import re

import numpy as np
import pytest
from pytest import approx

import markrecap_edu as mr
from markrecap_edu.estimators.open import mark_ages
from markrecap_edu.widgets.stage.screen import Screen
from markrecap_edu.working import show
from tests.widgets.helpers import elements, move, press, text

BUTTERFLIES = mr.datasets.dowdeswell()


def made_up(times, size, survival, **about):
    """The marks to expect if a fifth of a level population is caught each time."""
    times = np.array(times, float)
    marks = np.triu(size / 25 * survival ** np.abs(times - times[:, None]), 1)
    return mr.MarkTable(marks.round(), [size // 5] * len(times), times=times, **about)


AWKWARD = {
    "histories": mr.datasets.garden_newts(),
    "three days": mr.MarkTable([[0, 4, 2], [0, 0, 6], [0, 0, 0]], [10, 12, 9]),
    "long and large": made_up(range(45), 30_000, 0.9),
    "unequal times": made_up([0, 0.5, 2, 2.7, 6, 7], 900, 0.7, time_unit="week"),
    "a year apart": made_up([0, 365, 730, 1095], 900, 0.998, time_unit="day"),
    "root below the slider": made_up([0, 0.1, 0.2, 0.3], 900, 0.001),
    "too old": mr.MarkTable([[0, 0, 5], [0] * 3, [0] * 3], [10, 10, 10]),
    "too young": mr.MarkTable([[0, 5, 0], [0, 0, 5], [0] * 3], [10, 10, 10]),
    "one age": mr.MarkTable([[0, 5, 3], [0] * 3, [0] * 3], [10, 10, 10], [10, 0, 0]),
    "none seen": mr.MarkTable(np.zeros((4, 4)), [0, 5, 0, 5]),
    "none released": mr.MarkTable(np.zeros((3, 3)), [5, 5, 5], [0, 0, 0]),
}


def at(step, **options):
    return mr.widgets.fisher_ford(step=step, **options)


def test_the_marks_of_a_day_and_of_the_study_add_up():
    panel = at(1)
    press(panel, "Day 5")
    for shown in ("n = 52 butterflies", "m = 16 marks", "5 × 1 = 5", "8 × 3 = 24", "3 × 4 = 12"):
        assert shown in text(panel)
    assert "day 5 had survived 41 days" in text(panel)
    assert "49 × 1 + 23 × 2 + 34 × 3 + … + 1 × 12 = 788" in text(panel)
    press(panel, "Day 7")
    assert "Nothing was caught on day 7" in text(panel)


def test_the_opening_frame_does_not_give_the_survival_away():
    assert "0.82" not in text(at(1))


def test_the_picture_and_the_formulas_are_about_the_same_day():
    panel = at(2, survival=0.5)
    panel.day.value = 1
    assert "No marks were given before day 1" in text(panel)
    assert "No marks are at risk yet" in text(panel)
    panel.day.value = 3
    assert "at risk on day 3: M = 30" in text(panel)
    assert "day 2 20 of 40 day 1 10 of 40" in text(panel)
    assert "0.5 × (20 + 40) = 30" in text(panel) and "mean age is 1.333 days" in text(panel)


@pytest.mark.parametrize("button", ["Next ▶", "N by day", "table"])
def test_the_steps_after_the_interpolation_start_from_its_answer(button):
    panel = at(4)
    press(panel, button)
    assert panel.survival.value == 0.828 and "They match" in text(panel)


def test_going_back_from_the_interpolation_keeps_the_trial():
    panel = at(3, survival=0.75)
    panel.pin.click()
    panel.back.click()
    assert panel.survival.value == 0.75 and "next step" in text(panel)


def test_a_phone_has_a_button_for_each_day_of_the_fortnight_on_show():
    panel = mr.widgets.fisher_ford(AWKWARD["long and large"])
    panel.day.value = 20
    screen = Screen(str(panel._view.frame(panel._state)), phone=True)
    days = [x.change["day"] for x in screen.having("data-set") if "day" in x.change]
    assert days == list(range(15, 29))


@pytest.mark.parametrize(
    ("survival", "said"),
    [
        (0.8, "Expected TDS 755.0, observed 788. The expected marks are too young, so raise"),
        (0.9, "Expected TDS 872.9, observed 788. The expected marks are too old, so lower"),
        (0.828, "Expected TDS 787.7, observed 788. They match"),
        (0.829, "too old"),
    ],
)
@pytest.mark.parametrize("step", [1, 4])
def test_setting_survival_goes_to_where_it_shows(step, survival, said):
    panel = at(step)
    panel.survival.value = survival
    assert panel.step.value == 3 and said in text(panel)


def test_a_step_with_the_slider_stays_and_its_states_do_not_depend_on_the_way_there():
    direct, roundabout = at(2), at(1)
    roundabout.next.click()
    roundabout.survival.value = 0.3
    for panel in (direct, roundabout):
        panel.survival.value = 0.9
    assert direct.step.value == 2 and direct._state == roundabout._state


def test_a_drag_stops_on_the_root():
    scale = json.loads(elements(at(3), "data-scale")[0]["data-scale"])
    assert (scale["low"], scale["high"], scale["step"], len(scale["stops"])) == (
        0.01,
        1,
        0.001,
        100,
    )
    assert scale["stops"][81:84] == [0.82, 0.828, 0.84]


def test_pinning_two_trials_and_showing_a_day():
    panel = at(1)
    for survival, crossing in ((0.75, "0.75 + 0.15 × 89.96 / 174.9"), (0.85, "0.75 + 0.1 × 89.96")):
        panel.survival.value = survival
        press(panel, "Use this φ as a trial")
        assert crossing in text(panel)
    for survival in (0.8, 0.9):
        panel.survival.value = survival
        panel.pin.click()
    assert "× line: 0.8280 ◆ curve: 0.8283" in text(panel)
    assert "TDS − E₁ = 33.00" in text(panel) and "rises by 117.9" in text(panel)
    panel.survival.value, panel.day.value = 0.828, 8
    assert "They match" in text(panel) and "= 102.3" in text(panel)
    panel.day.value = 7
    assert "Nothing was caught" in text(panel)


@pytest.mark.parametrize(
    ("trials", "said"),
    [
        ((0.9, 0.8), "It needs to rise by 33.00"),
        ((0.8, 0.8), "The two trials are the same"),
        ((0.85, 0.9), "Both trials are too high"),
        ((0.77, 0.8), "Both trials are too low"),
    ],
)
def test_any_two_trials_are_explained_on_the_same_axes(trials, said):
    def axes():
        return [json.loads(x["data-drag"])[0]["values"] for x in elements(panel, "data-drag")]

    panel = at(4)
    before = axes()
    move(panel, {"trials": trials})
    assert said in text(panel) and axes() == before == [[0.77, 0.93]] * 2
    if trials[0] != trials[1]:
        crossing = mr.fisher_ford(BUTTERFLIES, trials=trials).interpolated
        assert f"(×) at {crossing:.4f}" in text(panel)


def test_far_trials_widen_the_view_and_need_no_magnifying():
    panel = at(4)
    panel.trials[0].value, panel.trials[1].value = 0.3, 1
    assert "(×) at 0.7787" in text(panel) and "magnified" not in text(panel)
    press(panel, "Reset the trials and zoom in")
    assert [trial.value for trial in panel.trials] == [0.8, 0.9]


def test_the_table_has_its_totals_and_defines_its_symbols():
    panel = at(6)
    press(panel, "Use the φ that fits")
    assert "total 364 330 210 788 788" in text(panel)
    for symbol in ("φ", "R", "M", "A", "m", "n", "N", "TDS", "t", "observed"):
        assert f" {symbol}: " in text(panel)
    assert " E1, E2: " in text(at(4))


@pytest.mark.parametrize("step", [3, 4, 5, 6])
def test_it_says_when_nothing_fits_and_advises_no_option(step):
    shown = text(mr.widgets.fisher_ford(AWKWARD["too old"], step=step))
    assert "No survival up to 1 fits" in shown and "survival=" not in shown


def test_unequal_times_are_in_their_own_unit():
    panel = mr.widgets.fisher_ford(AWKWARD["unequal times"], step=2, survival=0.25)
    panel.day.value = 2
    assert "Survival per week" in text(panel) and "0.5 × (0 + 180) = 90" in text(panel)


@pytest.mark.slow
@pytest.mark.parametrize("name", AWKWARD)
def test_every_step_draws_awkward_data(name):
    panel = mr.widgets.fisher_ford(AWKWARD[name])
    for step in range(1, 7):
        panel.step.value = step
        for survival, day in ((0.01, 1), (0.6, 2), (1.0, AWKWARD[name].occasions)):
            if step == 4:
                move(panel, {"trials": (survival, 0.6)})
            else:
                move(panel, {"day": day} if step == 1 else {"survival": survival})
                move(panel, {} if step == 3 else {"day": day})
            frame = re.sub("<style>.*?</style>", "", panel.still())
            assert (panel.step.value, panel.problem) == (step, "")
            assert not re.search(r"(?<![a-z])(nan|inf)(?![a-z])", frame)
            assert frame.count("</") < 900


@pytest.mark.parametrize("survival", [0.01, 0.8, 1.0])
@pytest.mark.parametrize("name", ["unequal times", "a year apart", "none seen", "one age"])
def test_the_marks_that_are_drawn_agree_with_the_table(name, survival):
    table = AWKWARD[name]
    sheet, expected = (
        f(table, survival) for f in (mark_ages.follow_marks, mark_ages.expected_marks)
    )
    assert mark_ages.surviving_marks(table, survival).sum(axis=0) == approx(sheet["M"])
    assert expected.sum(axis=0) == approx(table.marks_seen)
    assert (expected * mark_ages.ages(table)).sum() == approx(sheet["expected"][0])


def test_labels_stay_text():
    data = AWKWARD["three days"].described(labels=["<b>x", '"><script>', "c"], title="<b>x")
    for step in range(1, 7):
        still = mr.widgets.fisher_ford(data, step=step).still()
        assert "&lt;b&gt;x" in still and "<b>x" not in still and "<script" not in still


@pytest.mark.parametrize("options", [{"step": 7}, {"survival": 0}])
def test_an_impossible_start_is_refused(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        mr.widgets.fisher_ford(**options)


def test_the_survival_that_fits_gives_the_library_s_sizes():
    panel = at(6)
    press(panel, "Use the φ that fits")
    rows = [x.name for x in elements(panel) if x.tag == "tr"][1:-1]
    sizes = mr.fisher_ford(mr.datasets.dowdeswell()).find("N").value
    assert all(row.endswith(show(size)) for row, size in zip(rows, sizes, strict=True))
