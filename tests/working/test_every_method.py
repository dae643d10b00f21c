"""Each method's working, read back as arithmetic, gives the numbers that it reports."""

from functools import partial

import numpy as np
import pytest

import markrecap_edu as mr
from markrecap_edu.display.typeset import HTML, working
from tests.working.arithmetic import assert_working_adds_up, visible_text
from tests.working.soundness import CLOSED, OPEN, REMOVAL, assert_shown

studies = mr.datasets


def simulated(**fields):
    return mr.simulate(mr.Scenario(size=600, occasions=5, **fields), seed=1).histories


def on(study, estimators):
    return {name: lambda f=f: f(study()) for name, f in estimators.items()}


CALLS = {
    **on(partial(simulated, survival=1, capture=0.3, heterogeneity=0.5), CLOSED),
    **on(simulated, OPEN),
    **on(studies.smallmouth_bass, REMOVAL),
    "times": lambda: mr.jolly_seber(studies.par_pond(), times=[0, 1, 2, 6, 7, 9]),
    "two-pass": partial(mr.removal, [60, 20], "two-pass"),
    "double_tagging": partial(mr.double_tagging, 81, 18),
    "reporting_rate": partial(mr.reporting_rate, 1000, 40, 500, 50),
    "minta_mangel": partial(mr.minta_mangel, [0, 1, 2, 2, 3, 5], 40, trials=200),
    "change_in_ratio": partial(mr.change_in_ratio, (100, 100), (50, 150), (200, 10)),
    "two_stage": partial(
        mr.two_stage_change_in_ratio, (200, 100), (100, 100), (100, 50), (150, 150)
    ),
    "share_to_remove": partial(mr.share_to_remove, 200),
}
ONLY_A_SEARCH = {"gazey_staley", "closed_population-Mbh", "removal-generalized", "share_to_remove"}


@pytest.mark.parametrize("name", CALLS)
def test_the_three_readings_agree(name):
    result = CALLS[name]()
    assert (assert_working_adds_up(result) > 0) == (name not in ONLY_A_SEARCH)
    rows = result.to_frame()
    for step in result.steps:
        assert step.why
        for equation in step.equations:
            page = visible_text(working(equation, HTML)).replace("^2", "²").replace("^3", "³")
            assert page.split(" = ")[1:] == equation.working.split(" = ")[1:]
        if step.equations and step.quantity in set(rows.parameter):
            reported = result.find(step.quantity).value
            assert np.isnan(step.value) or np.isclose(reported, step.value).any(), step
    assert not rows.note.str.contains("too small for its formula").any(), rows
    assert_shown(result)
