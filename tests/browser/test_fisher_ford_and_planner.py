"""Fisher-Ford and the planner, used by hand in JupyterLab."""

import pytest
from playwright.sync_api import expect

import markrecap_edu as mr
from tests.browser import hands
from tests.browser.hands import assert_fits, click, press, set_slider

pytestmark = pytest.mark.browser
SURVIVAL = "Daily survival, φ"


def drag_until_they_match(panel):
    """Move the slider's thumb a pixel at a time, and give what was said at each."""
    track, mouse, said = hands.slider(panel, SURVIVAL).bounding_box(), panel.page.mouse, []
    x, y = round(track["x"] + 0.79 * track["width"]), track["y"] + track["height"] / 2
    mouse.move(x, y)
    mouse.down()
    for pixel in range(round(0.06 * track["width"])):
        mouse.move(x + pixel, y)
        hands.answered(panel)
        said.append(panel.get_by_role("status").inner_text())
    mouse.up()
    return said


def use_fisher_ford(panel):
    click(panel, "Day 13")
    expect(panel).to_contain_text("day 13 had survived 152 days")
    press(panel, "ArrowLeft", "Enter")
    expect(panel).to_contain_text("m = 17 marks")
    assert_fits(panel)

    click(panel, "Next ▶")
    click(panel, "Day 3")
    set_slider(panel, SURVIVAL, 0.5)
    expect(panel).to_contain_text("On day 3, 30 marks are at risk")
    assert_fits(panel)

    click(panel, "Next ▶")
    height, said = panel.bounding_box()["height"], drag_until_they_match(panel)
    assert "too young" in said[0] and "too old" in said[-1]
    assert sum("They match" in words for words in said) >= 3
    assert panel.bounding_box()["height"] == height
    set_slider(panel, SURVIVAL, 0.827)
    hands.slider(panel, SURVIVAL).focus()
    press(panel, "ArrowRight")
    expect(panel).to_contain_text("Expected TDS 787.7, observed 788. They match")
    assert_fits(panel)

    for survival, total in ((0.8, "755.0"), (0.9, "872.9")):
        click(panel, "match the ages")
        set_slider(panel, SURVIVAL, survival)
        expect(panel).to_contain_text(f"Expected TDS {total}")
        click(panel, "Use this φ as a trial")
    expect(panel).to_contain_text("× line: 0.8280◆ curve: 0.8283")
    assert_fits(panel)
    lower, upper = (hands.slider(panel, f"Drag: Trial {name}") for name in "AB")
    tenth = upper.bounding_box()["x"] - lower.bounding_box()["x"]
    hands.drag(panel, lower, right=tenth / 2)
    expect(panel).to_contain_text("Both trials are too high")
    press(panel, *["Shift+ArrowRight"] * 5)
    expect(panel).to_contain_text("The two trials are the same")
    click(panel, "Zoom out")
    hands.drag(panel, upper, right=60 + tenth / 5)
    hands.drag(panel, lower, right=-0.6 * 1.6 * tenth)
    expect(panel).to_contain_text("(×) at 0.7787")
    assert_fits(panel)
    hands.answer(panel, "φ₁", 0.8)
    hands.answer(panel, "φ₂", 0.9)
    expect(panel).to_contain_text("(×) at 0.8280")

    click(panel, "Next ▶")
    expect(panel).to_contain_text("They match")
    click(panel, "Day 8")
    expect(panel).to_contain_text("= 102.3")
    assert_fits(panel)

    click(panel, "Next ▶")
    panel.get_by_role("cell", name="243.0", exact=True).click()
    expect(panel.locator("tr.mr-lit")).to_contain_text("243.0")
    expect(panel.locator("tfoot")).to_contain_text("788788")
    assert_fits(panel)


def use_planner(panel):
    set_slider(panel, "Capture probability", 0.4)
    expect(panel).to_contain_text("gives a CV of 24% → 9%")
    point = hands.slider(panel, "Drag: Capture probability")
    before = point.bounding_box()["x"]
    point.focus()
    press(panel, *["ArrowLeft"] * 10)
    expect(panel).to_contain_text("gives a CV of 24% (")
    hands.drag(panel, point, right=before - point.bounding_box()["x"])
    expect(panel).to_contain_text("twice or more: 19 → 50")
    hands.drag(panel, hands.slider(panel, "Drag: Occasions"), right=-90)
    expect(panel).to_contain_text("6 → 3 occasions")
    click(panel, "survival")
    cv = mr.plan(500, 0.75, 0.4, 3, parameter="phi").to_frame().cv[0]
    expect(panel).to_contain_text(f"→ {cv:.0%} (standard")
    assert_fits(panel)


@pytest.mark.parametrize(("width", "dark"), [(1366, False), (768, True)])
def test_by_mouse_and_keyboard(lab, width, dark):
    cells = "mr.widgets.fisher_ford()", "mr.widgets.planner(predict=True)"
    use_fisher_ford(lab.show(*cells, width=width, dark=dark))
    use_planner(lab.panel("Plan a Jolly-Seber"))
    lab.assert_no_errors()
