"""Python's half of the stage, with a made-up view."""

import asyncio
import logging
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

import ipywidgets as w
import pytest
from traitlets import TraitError

import markrecap_edu as mr
from markrecap_edu.display.markup import Markup
from markrecap_edu.display.typeset import with_drawn_hats
from markrecap_edu.widgets.stage import Button, Choice, Slider, Stage, View, kernel
from markrecap_edu.widgets.stage.state import changed, decode, encode
from tests.widgets.helpers import move, text


@dataclass(frozen=True)
class Trap:
    traps: int = 4
    bait: str = "oats"
    chances: tuple[float, ...] = (0.5, 0.5)
    notes: dict[str, str] = field(default_factory=dict)


class Traps(View):
    def __init__(self):
        super().__init__("Traps", "", Trap())
        self.traps = Slider("traps", "Traps", 0, 20)
        self.bait = Choice("bait", "Bait", {"oats": "Oats", "cheese": "Cheese"})
        self.chances = [Slider(f"chances/{i}", "Chance", 0, 1, 0.1) for i in range(2)]
        self.more = Button("More", lambda state: {"traps": state.traps + 2})

    def settle(self, state):
        if state.traps == 14:
            raise mr.DataError("Not fourteen.")
        return replace(state, traps=state.traps // 2 * 2)

    def is_quick(self, state):
        return state.bait == "oats"

    def draw(self, state):
        return f"{state.traps} traps of {state.bait}, {12 // state.traps} each"


@pytest.fixture
def panel():
    made = Stage(Traps())
    made.sent = []
    made.send = made.sent.append
    return made


def state(**changes):
    return encode(Trap(**changes))


def test_a_state_comes_back_from_javascript_with_its_types():
    back = decode(Trap, {"traps": 6.0, "bait": "oats", "chances": [1, 0], "notes": {"a": "b"}})
    assert repr(back) == repr(Trap(6, "oats", (1.0, 0.0), {"a": "b"}))
    assert changed(back, {"chances/1": 1, "notes/c": "d"}) == Trap(
        6, "oats", (1.0, 1.0), {"a": "b", "c": "d"}
    )


def test_a_control_set_from_python_takes_the_settled_value_and_tells_its_observers_once(panel):
    seen = []
    panel.traps.observe(lambda change: seen.append((change.old, change.new)), "value")
    panel.traps.value = 7
    assert (panel.traps.value, seen) == (6, [(4, 6)]) and "6 traps" in panel._shown["html"]
    panel.traps.value = 99
    panel.bait.label, panel.chances[1].value = "Cheese", 0.25
    assert panel._state == Trap(20, "cheese", (0.5, 0.25))
    move(panel, {"traps": 2})
    panel.more.click()
    assert seen[2:] == [(20, 2), (2, 4)]


def test_a_control_links_to_a_stock_widget(panel):
    stock = w.IntSlider(10)
    w.link((stock, "value"), (panel.traps, "value"))
    assert "10 traps" in text(panel)
    move(panel, {"traps": 2})
    assert stock.value == 2


@pytest.mark.parametrize(
    ("name", "value"), [("bait", "jam"), ("traps", "6"), ("traps", float("nan"))]
)
def test_a_value_that_a_control_cannot_have_is_refused(panel, name, value):
    with pytest.raises(TraitError, match=name.capitalize()):
        getattr(panel, name).value = value
    assert panel._state == Trap()


def test_a_refused_move_leaves_the_state_and_says_why(panel):
    panel.traps.value = 14
    assert panel.traps.value == 4 and "Not fourteen." in text(panel)
    move(panel, {"traps": 14})
    assert panel.sent == [{"kind": "frame", "asked": state(traps=14), "problem": "Not fourteen."}]
    panel.traps.value = 6
    assert not panel.problem


def test_a_fault_is_shown_and_logged(panel, caplog):
    move(panel, {"traps": 0})
    assert panel.sent[0]["fault"] and "could not update" in text(panel)
    assert panel.traps.value == 4
    assert [record.levelno for record in caplog.records] == [logging.ERROR]
    caplog.clear()


def test_a_move_made_before_python_s_own_change_no_longer_counts(panel):
    panel.traps.value = 8
    panel._hear(panel, {"kind": "move", "epoch": 0, "state": state(traps=2), "needed": True}, [])
    assert panel.traps.value == 8 and not panel.sent


def test_a_reloaded_page_is_brought_up_to_date(panel):
    move(panel, {"traps": 2})
    panel._hear(panel, {"kind": "hello"}, [])
    assert "2 traps" in panel._shown["html"]


def on_a_thread(work, *arguments):
    """The browser tests leave an event loop running on the main thread."""
    with ThreadPoolExecutor(1) as pool:
        pool.submit(work, *arguments).result()


def test_every_wish_is_answered_and_none_moves_the_state(panel):
    wishes = [state(traps=7), state(traps=14), state(bait="cheese")]
    on_a_thread(panel._hear, panel, {"kind": "wish", "states": wishes}, [])
    assert [x["asked"] for x in panel.sent] == wishes
    assert [x.get("state") for x in panel.sent] == [state(traps=6), None, None]
    assert panel._state == Trap() and not panel.problem


def test_drawing_ahead_gives_way_to_a_move_and_waits_for_a_cell(panel, monkeypatch):
    async def kernel_at_work():
        monkeypatch.setattr(kernel._cells, "running", True)
        panel._hear(panel, {"kind": "wish", "states": [state(traps=2), state(traps=6)]}, [])
        await asyncio.sleep(0.05)
        move(panel, {"traps": 8})
        kernel._cells.running = False
        for _ in range(500):
            await asyncio.sleep(0.01 * (len(panel.sent) < 3))

    on_a_thread(asyncio.run, kernel_at_work())
    assert [x["asked"]["traps"] for x in panel.sent] == [8, 2, 6]


def test_an_unknown_attribute(panel):
    with pytest.raises(AttributeError, match="survival"):
        _ = panel.survival
    assert "traps" in dir(panel)


def test_css_draws_the_hats_in_sentences_but_not_in_pictures_or_attributes():
    untouched = (
        '<svg><svg></svg><text>N̂</text></svg><select><option>N̂</option></select><b title="N̂">'
    )
    drawn = with_drawn_hats(Markup(f"{untouched}N̂ &lt; 5</b>"))
    assert drawn.startswith(f'{untouched}<span class="mr-hat mr-tall">N')
    assert drawn.endswith(" &lt; 5</b>") and with_drawn_hats(drawn) == drawn
