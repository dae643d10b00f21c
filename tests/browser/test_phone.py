"""At 375 px, everything is on the screen, and can be read and touched."""

import nbformat
import pandas as pd
import pytest

import markrecap_edu as mr
from markrecap_edu.course.outline import LESSONS
from markrecap_edu.display.page import table
from tests.browser.phone import LEAST_TEXT, PHONE, faults_in, show
from tests.lessons.words import following
from tests.widgets.helpers import move
from tests.widgets.wandering import wander


@pytest.fixture(scope="module")
def phone(browser):
    with browser.new_page(**PHONE) as page:
        yield page


def faults_of(phone, frames):
    return sorted(
        {fault for frame in dict.fromkeys(frames) for fault in faults_in(show(phone, frame))}
    )


@pytest.mark.parametrize("slug", LESSONS)
def test_along_each_lesson(browser, phone, slug, tmp_path):
    frames = (widget.view.frame(widget.state) for _, widget in following(slug, tmp_path))
    assert faults_of(phone, frames) == []


@pytest.mark.parametrize("name", mr.widgets.__all__)
def test_off_the_lessons_path(browser, phone, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    panel = getattr(mr.widgets, name)()
    assert faults_of(phone, (panel._view.frame(state) for state, _ in wander(panel, 1))) == []


@pytest.mark.parametrize("theme", ["true", "false"])
def test_a_wide_table_keeps_its_row_labels(browser, theme):
    wide = pd.DataFrame({"model": ["M0", "Mt"], **{f"N{i}": [1234, 5678] for i in range(12)}})
    with browser.new_page(**PHONE) as phone:
        panel = show(phone, table(wide, lit=[1]))
        phone.evaluate("x => document.body.dataset.jpThemeLight = x", theme)
        labels = panel.locator("tr > :first-child").all()
        before = [x.bounding_box() for x in labels]
        assert panel.locator(".mr-scroll").evaluate("x => (x.scrollLeft = 200, x.scrollLeft)") > 0
        assert [x.bounding_box() for x in labels] == before
        for label in labels:
            colour = label.evaluate("x => getComputedStyle(x).backgroundColor")
            assert "rgba" not in colour and "/" not in colour


def test_a_very_wide_first_column_does_not_hide_the_others(browser, phone):
    panel = show(phone, table(pd.DataFrame({"history": ["10" * 40], "animals": [3]})))
    assert panel.locator("td").first.evaluate("x => getComputedStyle(x).position") == "static"


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [("two_samples", {}, "= 200 fish"), ("pond", {"step": "estimate"}, "In your guess")],
)
def test_a_slider_s_result_stays_in_sight(browser, name, options, words):
    widget = getattr(mr.widgets, name)(**options)
    with browser.new_page(**PHONE) as phone:
        panel = show(phone, widget._view.frame(widget._state))
        readout = panel.locator(".mr-in-sight")
        assert words in readout.inner_text()
        for part in (readout, *panel.locator("[type=range]").all()):
            box = part.bounding_box()
            assert 0 < box["y"] + box["height"] <= PHONE["viewport"]["height"] + 1


def test_the_check_finds_each_kind_of_fault(browser, phone):
    parts = '<text y="20">A</text><rect data-set="{}" width="30" height="30"/>'
    wide = f'<svg class="mr-picture" viewBox="0 0 880 40">{parts}</svg>'
    found = " ".join(faults_in(show(phone, f'{wide}<button style="width:500px">B</button>')))
    assert all(kind in found for kind in ("px text", "px handle", "off the screen"))


_SMALLEST_TEXT = """async image => {
    await image.decode();
    const svg = await (await fetch(image.currentSrc)).text();
    const points = [...svg.matchAll(/font(?:-size)?: (?:[a-z0-9]+ )*?([\\d.]+)px/g)].map(x => +x[1]);
    return Math.min(...points) * image.width / +svg.match(/width="([\\d.]+)pt"/)[1];
}"""


def test_the_lessons_plots_can_be_read(browser):
    cells = [cell for lesson in LESSONS.values() for cell in nbformat.read(lesson.path, 4).cells]
    shown = (x.get("data", {}).get("text/html", "") for c in cells for x in c.get("outputs", ()))
    plots = [html for html in shown if "<img" in html]
    assert len(plots) > 15
    with browser.new_page(**PHONE) as page:
        for html in plots:
            page.set_content(
                f'<meta name="viewport" content="width=device-width"><body style="margin:12px">{html}'
            )
            assert LEAST_TEXT <= page.locator("img").evaluate(_SMALLEST_TEXT) < 20


_OVERLAPS = """panel => {
    const boxes = selector => [...panel.querySelectorAll(selector)]
        .map(x => [x.textContent, x.getBoundingClientRect()]);
    const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 3
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
    const rings = boxes('[data-drag] .mr-hollow');
    return [rings.length, boxes('text.mr-halo').filter(([, a]) => rings.some(([, b]) => meet(a, b))).map(x => x[0])];
}"""


def test_fisher_ford_s_labels_keep_off_two_close_trials(browser, phone):
    search = mr.widgets.fisher_ford(step=4)
    move(search, {"trials": [0.95, 1.0]})
    assert show(phone, search._view.frame(search._state)).evaluate(_OVERLAPS) == [2, []]
