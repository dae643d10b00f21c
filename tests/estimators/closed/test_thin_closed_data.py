"""What the closed models say when the data are thin, or an occasion has no captures."""

import numpy as np
import pandas as pd
import pytest

import markrecap_edu as mr
from markrecap_edu.estimators.closed.fixed_models import with_fixed_capture
from markrecap_edu.working.estimate import Status

NO_RECAPTURES = ["1000"] * 7 + ["0100"] * 4 + ["0010"] + ["0001"] * 6
RISING = ["1000"] * 3 + ["0100"] * 5 + ["0010"] * 6 + ["0001"] * 9 + ["1010", "0101", "0110"]
TWO_RECAPTURES = ["1000"] * 6 + ["0100"] * 5 + ["0010"] * 4 + ["0001"] * 5 + ["1010", "0101"]


def read(histories):
    return mr.read(pd.DataFrame({"ch": histories}))


def note_on(fit, parameter):
    return fit.to_frame().set_index("parameter").note[parameter]


@pytest.mark.parametrize(
    ("histories", "model"), [(NO_RECAPTURES, "M0"), (NO_RECAPTURES, "Mt"), (RISING, "Mb")]
)
def test_a_likelihood_with_no_peak_agrees_with_the_engine(histories, model):
    fit = mr.closed_population(read(histories), model)
    engine = with_fixed_capture(read(histories).summary(), model, None, 0.95)
    assert fit.find("N").status == (Status.UNBOUNDED,)
    assert np.isnan(fit.value("N")) and np.isnan(fit.interval("N")[1])
    assert fit.interval("N")[0] == pytest.approx(engine.interval("N")[0], rel=1e-2)
    assert fit.log_likelihood == pytest.approx(engine.log_likelihood, abs=1e-2)
    assert "only a lower limit" in note_on(fit, "N")


@pytest.mark.parametrize("histories", [NO_RECAPTURES, RISING])
def test_models_with_no_peak_can_be_compared_and_averaged(histories):
    fits = [mr.closed_population(read(histories), model) for model in ("M0", "Mt", "Mb")]
    assert mr.compare(*fits).weights.sum() == pytest.approx(1)
    assert mr.average(*fits).interval("N")[0] >= len(histories)


def test_a_model_with_no_estimate_is_not_tested():
    assert np.isnan(mr.checks.choose_closed_model(read(RISING)).p_values["behaviour"])


def test_a_peak_beyond_the_search_is_refused_with_that_reason():
    vast = mr.CaptureHistories([[1, 0], [0, 1], [1, 1]], [50_000, 50_000, 1])
    with pytest.raises(mr.DataError, match="for its peak to be found"):
        mr.compare(mr.closed_population(vast, "M0"))


@pytest.mark.parametrize("model", ["M0", "Mt"])
def test_a_weak_estimate_has_the_same_note_as_in_huggins(model):
    data = read(TWO_RECAPTURES)
    note = note_on(mr.closed_population(data, model), "N")
    assert "say little" in note and note in note_on(mr.huggins(data), "N")
    assert not mr.closed_population(read(TWO_RECAPTURES * 10), model).own_notes


def empty_notes(model, **options):
    data = read([x[:2] + "0" + x[2:] for x in TWO_RECAPTURES])
    notes = mr.closed_population(data, model, **options).notes
    return [x for x in notes if "No animal was caught on occasion 3" in x]


@pytest.mark.parametrize(
    ("model", "advice"),
    [
        ("M0", 'fixed={"p": {3: 0}}'),
        ("Mb", 'fixed={"p": {3: 0}, "c": {3: 0}}'),
        *((model, "leave that occasion out") for model in ("Mh", "Mbh", "Mh2")),
    ],
)
def test_an_occasion_with_no_captures_is_pointed_out(model, advice):
    (note,) = empty_notes(model)
    assert advice in note


def test_the_note_stays_until_every_probability_is_zero_on_that_occasion():
    assert '"c": {3: 0}' in empty_notes("Mb", fixed={"p": {3: 0}})[0]
    assert not empty_notes("Mb", fixed={"p": {3: 0}, "c": {3: 0}})
    assert not empty_notes("M0", fixed={"p": {3: 0}})
    assert not empty_notes("Mt")


@pytest.mark.parametrize(
    ("histories", "c"), [(NO_RECAPTURES, 0), (["111"] * 9 + ["011"] * 4 + ["001"] * 2, 1)]
)
def test_recapture_on_a_boundary_has_limits_and_no_error(histories, c):
    fit = mr.closed_population(read(histories), "Mb")
    engine = with_fixed_capture(read(histories).summary(), "Mb", None, 0.95)
    assert fit.value("c") == c and np.isnan(fit.se("c"))
    assert fit.find("c").status == (Status.BOUNDARY,)
    assert fit.interval("c") == pytest.approx(engine.interval("c"), abs=1e-3)
    assert f"on a boundary, at {c}" in note_on(fit, "c")
