import json
import re

import numpy as np
import pytest
from pytest import approx

import markrecap_edu as mr
from markrecap_edu.estimators.survival.surface import LikelihoodSurface
from markrecap_edu.widgets.likelihood.contour_map import FRAME
from tests.widgets.helpers import elements, move, press, text

FINISH = "Let the optimiser finish"


def counts(panel):
    pairs = re.findall(r"([\d,]+) \(expected ([\d,.]+)\)", text(panel))
    return np.array([[float(x.replace(",", "")) for x in pair] for pair in pairs]).T


def thick_contour(panel):
    """Give the survival and capture along the line that is 3 below the top."""
    (line,) = (x for x in elements(panel, "stroke-width") if x["stroke-width"] == "2.2")
    x, y = np.array(re.findall(r"([\d.]+) ([\d.]+)", line["d"]), float).T
    across, up = FRAME.right - FRAME.left, FRAME.bottom - FRAME.top
    return (x - FRAME.left) / across, (FRAME.bottom - y) / up


def test_only_the_optimiser_s_answer_is_called_an_estimate():
    panel = mr.widgets.likelihood()
    assert "Your guess is φ = 0.850 and p = 0.400" in text(panel) and "estimate" not in text(panel)
    for _ in range(2):
        press(panel, FINISH)
        assert (panel.survival.value, panel.capture.value) == approx((0.56024, 0.90258), abs=1e-4)
        assert "estimates are φ = 0.560 and p = 0.903" in text(panel) and "0.850" not in text(panel)
        assert "−333.42, which is the top." in text(panel)
    move(panel, {"survival": 0.3})
    assert "estimate" not in text(panel) and "below the top." in text(panel)


def test_a_guess_that_rules_out_the_data_has_no_log_likelihood():
    panel = mr.widgets.likelihood()
    panel.capture.value = 1
    assert "impossible" in text(panel) and "log-likelihood is" not in text(panel)
    panel.mode.value = True
    assert "log-likelihood is" in text(panel)
    panel.survival.value = 1
    assert "impossible" in text(panel)


def test_occasions_are_called_years_only_when_they_are():
    assert "occasion" not in text(mr.widgets.likelihood(mr.datasets.dippers(), years=True))
    assert "year" not in text(mr.widgets.likelihood(mr.datasets.jolly_1965()))


def test_it_warns_that_it_ignores_unequal_intervals():
    uneven = mr.datasets.dippers().described(times=[0, 1, 2, 4, 5, 6, 7])
    assert "treats all the intervals as equal" in text(mr.widgets.likelihood(uneven))
    assert "intervals" not in text(mr.widgets.likelihood())


def test_the_optimiser_stops_anywhere_on_the_ridge():
    panel, ends = mr.widgets.likelihood(), []
    panel.mode.value = True
    for start in ((0.95, 0.3), (0.3, 0.95)):
        panel.survival.value, panel.capture.value = start
        press(panel, FINISH)
        assert "is the top. It depends only on φ × p = 0.531" in text(panel)
        assert counts(panel).tolist() == [[52, 46], [52, 46]]
        ends.append(panel.survival.value)
    assert abs(ends[0] - ends[1]) > 0.05
    panel.mode.value = False
    assert "started from" not in text(panel)


def test_the_expected_counts_follow_from_the_two_rates():
    panel = mr.widgets.likelihood()
    assert counts(panel)[0].tolist() == [217, 6, 2, 0, 201]
    assert counts(panel)[1].sum() == approx(426, abs=0.25)
    panel.release.value = 4
    next_time, onward = 80 * 0.85 * 0.4, 0.85 * 0.6
    caught = [next_time, next_time * onward, next_time * onward**2]
    assert counts(panel)[0].tolist() == [45, 1, 2, 32]
    assert counts(panel)[1] == approx([*caught, 80 - sum(caught)], abs=0.05)


@pytest.mark.parametrize("ridge", [False, True])
def test_the_thick_contour_is_3_below_the_top(ridge):
    surface = LikelihoodSurface(mr.datasets.dippers(), last=ridge)
    heights = surface.log_likelihood(*thick_contour(mr.widgets.likelihood(ridge=ridge)))
    assert surface.fit.log_likelihood - heights == approx(3, abs=0.3)


def test_a_hidden_hill_gives_nothing_away():
    panel = mr.widgets.likelihood(ridge=True, hill=False)
    assert "ridge" not in text(panel) and "−30 " not in text(panel)
    panel.hill.value = True
    assert "ridge" in text(panel) and "−30 " in text(panel)


def test_a_long_study_keeps_its_sharp_peak_and_five_rows():
    data = mr.simulate(mr.Scenario(2000, 40), 1).histories
    panel, fit = mr.widgets.likelihood(data), mr.cjs(data, "constant", "constant")
    survival, capture = thick_contour(panel)
    assert survival.min() < fit.value("phi") < survival.max() < survival.min() + 0.03
    assert capture.min() < fit.value("p") < capture.max()
    assert counts(panel).shape == (2, 5)
    (surface,) = elements(panel, "data-drag")
    assert [x["field"] for x in json.loads(surface["data-drag"])] == ["survival", "capture"]


def test_it_refuses_too_few_occasions():
    with pytest.raises(mr.DataError):
        mr.widgets.likelihood(mr.CaptureHistories.from_strings(["11", "10"]))
