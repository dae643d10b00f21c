"""The walk through a result's working."""

import pytest

import markrecap_edu as mr
from tests.widgets.helpers import elements, press, text


@pytest.mark.parametrize(
    "result",
    [mr.fisher_ford(mr.datasets.dowdeswell()), mr.checks.closure(mr.datasets.garden_newts())],
    ids=["result", "check"],
)
def test_next_reaches_every_step_and_stops(result):
    panel = mr.widgets.steps(result)
    for i, step in enumerate(result.steps):
        if i:
            press(panel, "Next ▶")
        assert elements(panel, cls="mr-heading")[0].name == step.heading
        assert f"Step {i + 1} of {len(result.steps)}" in text(panel)
    assert "Next ▶" in [x.name for x in elements(panel, "aria-disabled")]


def test_a_step_is_set_from_python_and_back_leaves_it():
    panel = mr.widgets.steps()
    panel.step.value = 5
    press(panel, "◀ Back")
    assert panel.step.value == 4 and "Step 5 of" in text(panel)


def test_data_are_no_working():
    with pytest.raises(mr.DataError, match="needs a result"):
        mr.widgets.steps(mr.datasets.sunfish())


def test_covered_working_shows_no_step_until_it_is_asked_for():
    panel = mr.widgets.steps(mr.triple_catch(mr.datasets.triple_catch_example()), covered=True)
    assert not elements(panel, cls="mr-step")
    press(panel, "Show the working")
    assert "17 × (57 + 1) / (24 + 1) + 20 = 59.44" in text(panel)
