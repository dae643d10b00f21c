"""Which frames the site draws, and what it says of them."""

from dataclasses import dataclass, replace

import nbformat
import pytest

from markrecap_edu.course.outline import LESSONS
from markrecap_edu.course.prose import Mismatch
from markrecap_edu.data import DataError
from markrecap_edu.website import lesson_pages
from markrecap_edu.website.frame_plans import FramePlan, SliderRange
from markrecap_edu.website.frame_search import FrameSearch
from markrecap_edu.widgets.rehearsal import Transition
from markrecap_edu.widgets.stage import Entry, Slider, Toggle, View


@dataclass(frozen=True)
class State:
    size: int = 40
    ticked: bool = False
    typed: str = ""


class Small(View[State]):
    def __init__(self, *extra):
        super().__init__("Small", "", State())
        self.parts = [Slider("size", "Size", 0, 100), Toggle("ticked", "Tick"), *extra]

    def settle(self, state):
        if state.size == 100:
            raise DataError("Too many.")
        return state

    def draw(self, state):
        return [part.html(state) for part in self.parts]


def searched(most, *extra, plan=FramePlan):
    step = Transition(State(), {"size": 37.0}, State(37))
    return FrameSearch(plan(Small(*extra)), [State()], [step], most)


def outcome(search, state, change):
    frame = next(x for x in search.frames.values() if State(**x.state) == state)
    return next((x for x in frame.outcomes if x.move.change == change), None)


def test_any_view_gets_round_values_and_the_lesson_s_own():
    search = searched(1000)
    assert {x.state["size"] for x in search.frames.values()} == {*range(0, 100, 5), 37}
    assert search.complete and len(search.frames) == 42
    assert outcome(search, State(), {"size": 100}).problem == "Too many."
    assert SliderRange(0.03, 1, 0.01).round_values()[:3] == [0.03, 0.05, 0.1]


def test_a_search_is_not_complete_if_it_is_cut_short_or_a_control_does_nothing():
    assert not searched(41).complete
    assert not searched(1000, Entry("typed", "Name")).complete


def test_a_lesson_s_steps_are_drawn_whatever_the_limit_and_the_plan():
    class Closed(FramePlan):
        def simplified(self, state, before):
            return replace(state, size=40)

    assert [x.state["size"] for x in searched(1).frames.values()] in ([40, 37], [37, 40])
    search = searched(1000, plan=Closed)
    on_path, off_path = (outcome(search, State(ticked=x), {"size": 37}) for x in (False, True))
    assert on_path.to == off_path.to and search.frames[on_path.to].state["size"] == 37
    assert off_path.resets and not on_path.resets
    assert outcome(search, State(), {"size": 35}) is None


def test_words_for_jupyter_are_left_out_and_those_for_the_site_are_shown():
    words = 'Try it<span class="jupyter-only"> in a\nnew cell</span><!-- site: , here -->.'
    assert lesson_pages.without_jupyter(words) == "Try it, here."


def test_an_edited_lesson_keeps_its_widgets_and_gets_a_warning(monkeypatch):
    def no_longer_fits(slug):
        raise Mismatch("edited")

    monkeypatch.setattr(lesson_pages, "script_for", no_longer_fits)
    warnings = []
    cells = list(lesson_pages.widgets_in(LESSONS["two-samples"].path, warnings.append))
    assert len(cells) >= 4 and list(map(str, warnings)) == ["edited"]


@pytest.mark.parametrize("slug", LESSONS)
def test_every_mark_for_jupyter_is_closed(slug):
    for cell in nbformat.read(LESSONS[slug].path, 4).cells:
        left = lesson_pages.without_jupyter(cell.source)
        assert "jupyter-only" not in left and "site:" not in left and "</span>" not in left
