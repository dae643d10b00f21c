"""The Method B walk is drawn once, and its style sheet places it for a laptop or a phone."""

import pytest
from pytest import approx

import markrecap_edu as mr
from tests.browser.phone import PHONE, faults_in, show
from tests.widgets.helpers import move

SCREENS = {
    "laptop": {"viewport": {"width": 946, "height": 700}},
    "tablet": {"viewport": {"width": 660, "height": 700}},
    "phone": PHONE,
}


def frame(panel, change):
    move(panel, change)
    return panel._view.frame(panel._state)


def centre(part):
    box = part.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


@pytest.mark.parametrize("screen", SCREENS)
def test_a_pair_glides_from_its_line_to_its_cell(browser, screen):
    walk = mr.widgets.method_b(step="table")
    with browser.new_page(**SCREENS[screen]) as page:
        panel = show(page, frame(walk, {"dropped": 1}))
        token = panel.locator(".mr-token").nth(1)  # Ada, from night 2 to night 4.
        (x, y), (next_x, _) = (centre(panel.get_by_label(f"Ada caught on {i}")) for i in (2, 3))
        assert centre(token) == approx(((x + next_x) / 2, y), abs=3)
        show(page, frame(walk, {"dropped": 2}))
        assert centre(token) == approx(centre(panel.locator("[data-cell='2,4']")), abs=3)
        assert centre(panel.locator("[data-block]")) == approx(centre(token), abs=3)


@pytest.mark.parametrize("study", ["par_pond", "jolly_1965", "canada_geese"])
def test_a_phone_shows_the_whole_table_at_every_step(browser, study):
    walk = mr.widgets.method_b(getattr(mr.datasets, study)())
    with browser.new_page(**PHONE) as page:
        for step in walk._view.stage.options:
            panel = show(page, frame(walk, {"stage": step, "typed/2,3": "3"}))
            hidden = panel.locator(".mr-method-b").evaluate("x => x.scrollWidth - x.clientWidth")
            assert (faults_in(panel), hidden) == ([], 0), step


@pytest.mark.parametrize("step", ["m", "z", "M", "N", "phi"])
def test_a_phone_shows_a_changed_capture_and_its_effect_together(browser, step):
    walk = mr.widgets.method_b(step=step)
    with browser.new_page(**PHONE) as page:
        panel = show(page, frame(walk, {"redrawn/0.0": "11111"}))
        for touched in (panel.get_by_label("Ada caught on 3"), panel.locator("[data-cell='2,4']")):
            touched.evaluate("x => x.scrollIntoView({block: 'center'})")
            readout = panel.locator(".mr-readout")
            assert 0 < centre(readout)[1] < PHONE["viewport"]["height"]
            assert "→" in readout.inner_text()


def test_a_phone_shows_the_lifelines_with_the_button_that_drops_a_pair(browser):
    with browser.new_page(**PHONE) as page:
        panel = show(page, frame(mr.widgets.method_b(step="table"), {"dropped": 1}))
        drop = panel.get_by_role("button", name="Drop in the next pair")
        for part in (drop, panel.get_by_label("Ada caught on 1")):
            assert 0 < centre(part)[1] < PHONE["viewport"]["height"]
        assert centre(drop)[1] == approx(centre(panel.get_by_text("Next ▶"))[1], abs=2)
