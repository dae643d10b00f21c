import re

import numpy as np
import pytest
from pytest import approx

import markrecap_edu as mr
from markrecap_edu.simulation.flock import GONE, typical_flock
from tests.estimators.engine.studies import live
from tests.widgets.helpers import elements, move, press, text

TABS = ["cells", "matrix", "link", "fit", "models", "code"]


def test_ticking_terms_fits_the_model_and_shows_what_changed():
    panel = mr.widgets.model_builder()
    press(panel, "survival by flood")
    assert "AICc 670.9 → 666.2" in text(panel) and "There are 2 different rates." in text(panel)
    press(panel, "survival by sex")
    assert "4 different rates, which are calculated from 3 coefficients" in text(panel)
    press(panel, "capture by sex × time")
    assert panel.capture.value == "~ sex + time + sex:time"
    press(panel, "capture by time")
    assert panel.fit.method == "CJS: survival ~ sex + flood, capture ~ sex"


def test_a_cell_is_followed_through_the_matrix_and_the_logit():
    panel = mr.widgets.model_builder(survival="~ flood")
    press(panel, "males marked in year 2, from year 3 to 4: rate 2")
    press(panel, "Design matrix")
    assert [x.words for x in elements(panel, cls="mr-lit")] == ["2flood 111−0.120.47"]
    press(panel, "The logit")
    assert "logit(φ) = 0.435 − 0.560 = −0.125, so φ = 1 / (1 + e0.125) = 0.469" in text(panel)


def test_the_table_of_models_grows_and_follows_c_hat():
    panel = mr.widgets.model_builder(tab="models")
    for term in ("flood", "flood", "time"):
        press(panel, f"survival by {term}")
    assert [x.name for x in elements(panel, cls="mr-model")] == [
        "φ(flood) p(·)",
        "φ(·) p(·)",
        "φ(time) p(·)",
    ]
    panel.c_hat.value = 5
    assert elements(panel, cls="mr-model")[0].name == "φ(·) p(·)" and "QAICc" in text(panel)
    press(panel, "φ(flood) p(·)")
    assert panel.survival.value == "~ flood"


def test_the_python_that_it_shows_makes_its_fit():
    panel = mr.widgets.model_builder(survival="~ sex + trend + flood", tab="code")
    python, r = (x.words for x in elements(panel, cls="mr-code"))
    exec(python, names := {})
    assert names["fit"].to_frame().equals(panel.fit.to_frame())
    assert "Phi = list(formula = ~ sex + Time + flood)" in r and 'groups = c("sex")' in r


def test_c_hat_reaches_the_intervals_of_both_programs(capsys):
    panel = mr.widgets.model_builder(survival="~ flood", tab="code")
    panel.c_hat.value = 2.5
    python, r = (x.words for x in elements(panel, cls="mr-code"))
    exec(python, {})
    assert capsys.readouterr().out == f"{mr.average(panel.fit, c_hat=2.5)}\n"
    assert "chat = 2.5)" in r


def test_for_other_data_the_python_defines_a_function_that_makes_its_fit():
    data = mr.datasets.dippers("males")
    panel = mr.widgets.model_builder(
        data, {"rain": [3, 1, 4, 1, 5, 9]}, survival="~ rain", tab="code"
    )
    python, r = elements(panel, cls="mr-code")
    exec(python.words, names := {})
    assert names["fit_model"](data).to_frame().equals(panel.fit.to_frame())
    assert (python["data-language"], r["data-language"]) == ("python", "r")


def test_the_parallel_lines_of_the_two_sexes_are_drawn_apart():
    panel = mr.widgets.model_builder(survival="~ sex + time", tab="link")
    females, males = (
        np.array(re.findall(r" ([\d.]+)", line["d"]), float)
        for colour in ("mr-blue", "mr-orange")
        for line in elements(panel, "d", cls=colour)[:1]
    )
    gaps = females - males
    assert len(gaps) == 6 and gaps.min() > 8 and np.ptp(gaps) < 0.3


def test_a_model_written_in_two_ways_is_ticked_and_weighted_once():
    panel = mr.widgets.model_builder(survival="~ time * sex", tab="models")
    assert "☑ sex ☑ time ☑ sex × time" in text(panel)
    for _ in range(2):
        press(panel, "survival by sex × time")
    assert len(elements(panel, cls="mr-model")) == 2


def test_it_says_why_a_term_changes_nothing():
    panel = mr.widgets.model_builder(survival="~ time")
    press(panel, "survival by flood")
    assert "The model leaves out flood" in text(panel)


@pytest.mark.parametrize(
    "data",
    [live(150, 1), mr.datasets.garden_newts(), mr.datasets.jolly_1965()],
    ids=["measured", "tiny", "long"],
)
def test_every_term_on_offer_draws_on_every_tab(data):
    panel = mr.widgets.model_builder(data)
    for term in [x.name for x in elements(panel, "data-set") if x.name.startswith("survival by")]:
        press(panel, term)
        for tab in TABS:
            panel.tab.value = tab
            assert "nan" not in text(panel).split() and "nan" not in " ".join(
                x["d"] for x in elements(panel, "d")
            )
        press(panel, term)


def test_a_bad_formula_leaves_the_model_as_it_was_and_names_stay_text():
    odd = "<b>x"
    panel = mr.widgets.model_builder(
        {odd: mr.datasets.dippers("males"), "y": mr.datasets.dippers("females")}, {odd: range(6)}
    )
    move(panel, {"survival": "~ nonsense"})
    assert panel.survival.value == "~ 1"
    panel.survival.value = f"~ group + `{odd}`"
    for tab in TABS:
        panel.tab.value = tab
        assert odd in text(panel) and odd not in panel.still()


def test_the_flyway_hides_the_other_regions_until_asked():
    panel = mr.widgets.flyway(everywhere=False)
    press(panel, "Next ▶")
    assert "28 are here. You cannot tell" in text(panel) and "0.67" not in text(panel)
    panel.everywhere.value = True
    assert "12 are alive elsewhere" in text(panel) and "Carolinas 0.55 0.67 0.70" in text(panel)


def test_a_typical_flock_keeps_close_to_the_expected_one():
    survival, moves = np.array([0.6, 0.8]), np.array([[0.7, 0.3], [0.1, 0.9]])
    flock = typical_flock(survival, moves, 0, 100, 6)
    counts = np.stack([(flock == x).sum(axis=1) for x in (0, 1)], axis=1)
    step = survival[:, None] * moves
    expected = np.array([np.linalg.matrix_power(step, t)[0] for t in range(6)])
    assert counts == approx(100 * expected, abs=1.5)
    assert counts[1].tolist() == [42, 18] and (flock[1:][flock[:-1] == GONE] == GONE).all()
