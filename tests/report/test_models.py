"""The likelihood models are in the report where they suit, and not elsewhere."""

import pytest

import markrecap_edu as mr
from markrecap_edu.report.decisions.evidence import Shortfall
from markrecap_edu.report.document import report_html

VOLES = mr.Scenario(400, 5, 0.8, 0.35, secondary=3)
POND = mr.Scenario(300, 6, 1, 0.3, heterogeneity=0.5, measured=True)


def methods(analysis):
    return [x.method.split(":")[0].split(",")[0] for x in analysis.answer.main_results]


def test_growth_and_popan():
    analysis = mr.analyse(mr.datasets.dippers())
    assert "If the area searched stayed the same" in repr(analysis) and "Pradel" in methods(
        analysis
    )
    assert "Working: POPAN" in report_html([analysis], "")
    assert "Pradel" not in methods(mr.analyse(mr.datasets.garden_newts(), "open"))


def test_movement():
    assert "87% in Chesapeake" in " ".join(repr(mr.analyse(mr.datasets.goose_movements())).split())
    few = mr.simulate_movement([[0.8, 0.2], [0.2, 0.8]], marked=3, seed=1)
    assert "Multistate" not in methods(mr.analyse(few, "open"))


@pytest.mark.slow
@pytest.mark.parametrize("away", [0, 0.4])
def test_temporary_emigration(away):
    analysis = mr.analyse(mr.simulate(VOLES.but(temporary_emigration=away), 1).histories)
    assert (
        ("Kendall" in methods(analysis))
        == ("(temporary emigration)" in " ".join(repr(analysis).split()))
        == bool(away)
    )


def test_a_measurement_that_goes_with_capture():
    fish = mr.simulate(POND, 1).histories
    analysis = mr.analyse(fish, "closed")
    assert "The capture probability varied with length" in repr(analysis)
    assert "Working: Model Mh2" in report_html([analysis], "")
    idle = mr.CaptureHistories(
        fish.matrix, covariates={"day": [i % 3 for i in range(len(fish.matrix))]}
    )
    assert "Huggins" not in methods(mr.analyse(idle, "closed"))


def test_a_few_recaptures_with_no_miss_are_too_thin_for_an_open_size():
    lucky = ["111", "110", "011", "100", "010", "001"], [2, 2, 1, 6, 6, 7]
    analysis = mr.analyse(mr.CaptureHistories.from_strings(*lucky), "open")
    assert analysis.answer.shortfall is Shortfall.NONE_MISSED
    assert "may be luck" in analysis.to_frame().note[0]
