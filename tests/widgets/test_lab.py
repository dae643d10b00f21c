"""What the assumption lab shows, against the library's own experiments."""

import re

import pytest
from pytest import approx
from traitlets import TraitError

import markrecap_edu as mr
from markrecap_edu.simulation.counts import expected_counts
from markrecap_edu.simulation.violations import ADJUSTABLE, VIOLATIONS, fast_methods
from markrecap_edu.widgets.lab.setting import CHIPS, PRESETS
from markrecap_edu.widgets.lab.tabs import TABS
from tests.widgets.helpers import elements, move, press, text

TAUGHT = ["Petersen", "Jolly-Seber", "Fisher-Ford"]


def lab_at(estimator, violation, value, **options):
    lab = mr.widgets.assumptions(estimator, violation, **options)
    lab.sliders[violation].value = value
    return lab


def bias(lab):
    average, truth = re.search(r"average ([\d,.]*\d), truth ([\d,.]*\d)", text(lab)).groups()
    return float(average.replace(",", "")) / float(truth.replace(",", "")) - 1


def fish(lab, *words):
    groups = elements(lab, "data-fish")
    return sum(int(x["data-count"]) for x in groups if set(words) <= set(x["data-fish"].split()))


def verdict(lab):
    return [x.name for kind in ("mr-right", "mr-wrong") for x in elements(lab, cls=kind)]


@pytest.mark.slow
@pytest.mark.parametrize("method", fast_methods(), ids=lambda method: method.name)
def test_every_estimator_shows_what_experiment_finds(method):
    lab = lab_at("Jolly-Seber", "transients", 20)
    lab.estimator.value = method.name
    found = mr.experiment(lab.scenario, method.function, seed=2, **method.options).overall("N")
    assert bias(lab) == approx(
        found["bias"], abs=0.01 + 6 * found["sd"] / found["truth"] / 1000**0.5
    )
    for tab in ("size", "intervals", "survival", "set-up"):
        lab.tab.value = tab
        assert (lab.problem, re.findall(r"\bnan\b", text(lab))) == ("", [])


@pytest.mark.parametrize("end", ["low", "high"])
@pytest.mark.parametrize("estimator", ["Jolly-Seber", "Jolly-Seber, recruits only", "Leslie"])
def test_it_draws_with_every_slider_at_an_end(estimator, end):
    lab = mr.widgets.assumptions(estimator, "all")
    move(lab, {f"values/{name}": getattr(field, end) for name, field in ADJUSTABLE.items()})
    assert lab.problem == ""
    assert "200 studies" in text(lab) and not re.search(r"\bnan\b", text(lab))


@pytest.mark.parametrize("value", [0.5, 2, 3])
def test_one_bias_has_one_value(value):
    lab = lab_at("Jolly-Seber", "trap_response", value)
    shown, percentage = text(lab), 100 * abs(bias(lab))
    average = re.search(r"average (\d+)", shown)[1]
    assert f"average {average}, truth 500" in shown
    for tab in ("curve", "estimators") if value == 2 else ():
        lab.tab.value = tab
        shown += text(lab).split("Petersen 1")[0]
    said = re.findall(r"(?:N̂ is|Jolly-Seber) (\d+)% too", shown)
    assert len(said) >= 2 and len(set(said)) == 1
    assert int(said[0]) == approx(percentage, abs=0.6)


def test_there_is_a_dot_for_each_study():
    paths = [x["d"] for x in elements(mr.widgets.assumptions(), "stroke-linecap")]
    assert [path.count("M") for path in paths] == [200]


@pytest.mark.parametrize(
    ("violation", "value", "story", "figures", "key"),
    [
        ("mark_loss", 0.3, "shed", 6, "lost its tag"),  # 200 marked × 0.3
        ("trap_response", 3, "lured", 5, "back for the bait"),  # 200 × (0.67 − 0.4)
        ("trap_response", 0.5, "shy", 3, "avoids the net"),  # 200 × (0.4 − 0.25)
        ("heterogeneity", 0.5, "wary", 14, "wary"),  # 29% of a Beta(2, 3) is below 0.27
        ("marking_mortality", 0.2, "killed", 4, "killed"),
        ("transients", 50, "passing", 10, "passer-by"),  # 50 in the net, and 50 leaving
        ("temporary_emigration", 0.3, "away", 15, "away"),
        ("survival", 0.8, "died", 10, "died"),
        ("survival", 0.8, "newborn", 10, "newborn"),
    ],
)
def test_the_violation_happens_to_the_right_number_of_fish(violation, value, story, figures, key):
    assert fish(mr.widgets.assumptions("Petersen", violation), story) == 0
    lab = lab_at("Petersen", violation, value)
    table, _ = expected_counts(lab.scenario)
    assert fish(lab, story) == figures
    assert fish(lab, "net") == round(table.caught[1] / 10)
    assert fish(lab, "net", "marked") == approx(table.recaptured[1] / 10, abs=1)
    assert "one fish stands for 10" in text(lab)
    assert key in text(lab).split("recaptured")[1].split("200 studies")[0]


@pytest.mark.parametrize("violation", VIOLATIONS)
def test_a_small_move_changes_few_fish(violation):
    def drawn(lab):
        return set(re.findall(r'<g transform="translate\(\d+ \d+\)">.*?</g>', lab.still()))

    field = VIOLATIONS[violation]
    lab = lab_at("Jolly-Seber", violation, field.low + 20 * field.step)
    before = drawn(lab)
    lab.sliders[violation].value += field.step
    assert len(before) > 45 and len(drawn(lab) - before) <= 6


def test_it_says_what_the_setting_means():
    assert "goes from 40% to 57%" in text(lab_at("Jolly-Seber", "trap_response", 2))
    assert "Nothing is broken" in text(mr.widgets.assumptions())
    assert "N̂ is unharmed" in text(lab_at("Jolly-Seber", "temporary_emigration", 0.3))
    assert "But survival is 10% too low" in text(lab_at("Jolly-Seber", "mark_loss", 0.1))
    assert "allows for that" in text(lab_at("Jolly-Seber", "survival", 0.6))


def test_an_open_population_is_called_that():
    lab = mr.widgets.assumptions("Schnabel")
    lab.sliders["survival"].value = 0.8
    assert lab.violation.value == "survival"
    assert "The population is open" in text(lab) and "Mark loss" not in text(lab)
    lab.sliders["mark_loss"].value = 0.1
    assert lab.violation.value == "all"
    press(lab, CHIPS["transients"])
    assert lab.scenario == mr.Scenario(occasions=6, survival=1)


def test_an_estimator_brings_its_own_population_and_keeps_the_violation():
    lab = lab_at("Petersen", "mark_loss", 0.1)
    lab.estimator.value = "Jolly-Seber"
    assert lab.scenario == mr.Scenario(mark_loss=0.1)


def test_a_question_hides_the_answer_until_both_parts_are_given():
    lab = mr.widgets.assumptions("Jolly-Seber", "trap_response", predict=2)
    assert "Suppose that fish are trap-happy" in text(lab)
    press(lab, "too low")
    assert not re.search("200 studies|truth \\d|% too|intervals", lab.still().split("</style>")[1])
    move(lab, {"guesses/phi": "too high"})
    assert (lab.scenario.trap_response, lab.prediction.value) == (2, "too low")
    [said] = verdict(lab)
    assert "Partly" in said and "survival is about right (you said too high)" in said


def test_a_prediction_is_marked_once():
    lab = mr.widgets.assumptions("Jolly-Seber", "trap_response", predict=3)
    lab.prediction.value = "too low"
    marked = ["✓ Right. Jolly-Seber with trap response 3: N̂ is 19% too low, as you said."]
    assert verdict(lab) == marked
    for control, value in (
        (lab.sliders["trap_response"], 0.5),
        (lab.prediction, "too high"),
        (lab.prediction, "choose…"),
        (lab.estimator, "Petersen"),
        (lab.violation, "transients"),
        (lab.preset, "Everything at once"),
    ):
        control.value = value
        earlier = "Your earlier prediction, for Jolly-Seber with trap response 3: ✓ Right."
        assert earlier in text(lab) and "as you said" not in text(lab)
        assert lab.prediction.value == "too low"


def test_a_question_can_be_skipped():
    lab = mr.widgets.assumptions(predict=0.1)
    press(lab, "Skip the question")
    assert "200 studies" in text(lab) and verdict(lab) == []


def test_test_me_asks_about_a_setting_that_is_not_on_show():
    lab = lab_at("Petersen", "mark_loss", 0.1)
    press(lab, "Test me")
    assert "Suppose that 20% of marked fish" in text(lab) and "survival" not in text(lab)
    press(lab, "about right")
    assert verdict(lab) == [
        "✗ Not right. Petersen with mark loss 0.2: N̂ is 25% too high (you said about right)."
    ]
    lab.test_me.click()
    assert "Suppose that 10% of marked fish" in text(lab) and verdict(lab) == []


@pytest.mark.parametrize(
    ("guess", "is_right"), [("unchanged", True), ("too low", True), ("too high", False)]
)
def test_either_answer_counts_near_the_stated_cut_off(guess, is_right):
    lab = mr.widgets.assumptions("Fisher-Ford", "marking_mortality", predict=0.2)
    assert "within 2.5% of the truth" in text(lab)
    move(lab, {"guesses": {"N": "too high", "phi": guess}})
    assert verdict(lab)[0].startswith("✓ Right") == is_right


def test_about_right_does_not_count_far_from_the_cut_off():
    lab = mr.widgets.assumptions("Jolly-Seber", "marking_mortality", predict=0.2)
    move(lab, {"guesses": {"N": "too high", "phi": "unchanged"}})
    assert "Partly" in verdict(lab)[0]


@pytest.mark.parametrize("chip", ["trap_response", "all"])
def test_survival_goes_back_to_rest_when_its_slider_goes_out_of_sight(chip):
    lab = mr.widgets.assumptions("Jolly-Seber", "survival")
    press(lab, "Test me")
    move(lab, {"guesses": {"N": "unchanged", "phi": "unchanged"}})
    assert lab.scenario.survival == 0.6
    press(lab, CHIPS[chip])
    assert lab.scenario == mr.Scenario()


def test_a_changed_set_up_is_kept_and_stays_in_sight():
    lab = mr.widgets.assumptions(methods=TAUGHT)
    move(lab, {"values/capture": 0.6, "values/survival": 0.7})
    press(lab, CHIPS["transients"])
    lab.estimator.value = "Fisher-Ford"
    said = "Your set-up has capture probability 0.6 and survival 0.7."
    assert lab.scenario == mr.Scenario(survival=0.7, capture=0.6) and said in text(lab)
    press(lab, "Test me")
    assert said in text(lab)


def test_a_typed_value_is_described_with_all_its_digits():
    assert "12.5% of marked fish" in text(lab_at("Petersen", "mark_loss", 0.125))


def test_a_prediction_from_python_needs_no_open_question():
    lab = mr.widgets.assumptions(violation="heterogeneity")
    lab.prediction.value = "too low"
    assert "Right. Jolly-Seber with heterogeneity 0.5" in text(lab)


@pytest.mark.parametrize("preset", PRESETS)
def test_each_preset_gives_python_that_repeats_it(preset):
    lab = mr.widgets.assumptions()
    lab.preset.value = preset
    assert all(getattr(lab.scenario, field) == value for field, value in PRESETS[preset][2].items())
    shown = bias(lab)
    press(lab, "set-up")
    *setup, last = elements(lab, cls="mr-code")[0].words.splitlines()
    exec("\n".join(setup), names := {})
    assert (names["scenario"], lab.preset.value) == (lab.scenario, preset)
    assert eval(last, names).overall("N")["bias"] == approx(shown, abs=0.02)
    lab.sliders["capture"].value = 0.5
    assert lab.preset.value == "choose…"


def test_only_the_methods_given_are_offered():
    lab = mr.widgets.assumptions(methods=TAUGHT)
    lab.preset.value = "A closed method on an open population"
    assert lab.estimator.value == "Petersen"
    others = {method.name for method in fast_methods()} - set(TAUGHT)
    for tab in TABS:
        lab.tab.value = tab
        assert not [name for name in others if name in text(lab)]
    with pytest.raises(TraitError):
        lab.estimator.value = "Schnabel"


def test_clicking_an_estimator_gives_the_bias_in_its_row():
    lab = lab_at("Jolly-Seber", "mark_loss", 0.2, methods=TAUGHT)
    press(lab, "estimators")
    press(lab, "Petersen: N̂ is 25% too high")
    press(lab, "estimates of N")
    assert bias(lab) == approx(1 / 0.8 - 1, abs=0.005)


def test_coverage_is_that_of_the_experiment():
    lab = lab_at("Jolly-Seber", "trap_response", 2)
    press(lab, "intervals")
    found = mr.experiment(lab.scenario, mr.jolly_seber, seed=2)
    shown = [int(x) / 100 for x in re.findall(r"(\d+)% of intervals", text(lab))]
    assert shown == approx([found.overall(x)["coverage"] for x in ("N", "phi")], abs=0.04)


def test_the_tests_notice_transients():
    lab = lab_at("Jolly-Seber", "transients", 50)
    press(lab, "tests")
    assert int(re.search(r"\(3\.SR\) (\d+)%", text(lab))[1]) > 90
    lab.estimator.value = "Petersen"
    assert "No test is possible" in text(lab)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"methods": ["Petersen"]}, "estimator"),
        ({"methods": ["Jolly-Seber", "Peterson"]}, "Peterson"),
        ({"methods": []}, "empty"),
        ({"predict": 0.9}, "predict"),
        ({"violation": "all", "predict": 0.1}, "one violation"),
        ({"violation": "weather"}, "weather"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        mr.widgets.assumptions(**options)
