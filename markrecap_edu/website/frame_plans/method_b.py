"""Which frames of the Method B view are drawn."""

from collections.abc import Iterable
from dataclasses import replace

from ...widgets.method_b.state import ALL, COUNTS, MethodBState
from ...widgets.method_b.view import MethodB
from ...widgets.stage.state import Change
from .answers import BEYOND_ANY_ANSWER, right_answer
from .base import FinitePlan, OutsidePlan, TypedEntry

_RESTORE = 'To go on, press "Restore the data".'


class MethodBPlan(FinitePlan[MethodBState]):
    """Every step on every occasion. On the opening occasion, any cell, and any one change."""

    view: MethodB

    def typed_entries(self, state: MethodBState, path: str, shown: str) -> Iterable[TypedEntry]:
        if path != "reply":
            return [TypedEntry(str(int(shown) + 1))] if shown.isdigit() and not state.edited else []
        right = self.view.answer(state)
        return [
            *right_answer(right, count=state.stage in COUNTS),
            TypedEntry(str(BEYOND_ANY_ANSWER), (-BEYOND_ANY_ANSWER, BEYOND_ANY_ANSWER)),
        ]

    def ignores(self, state: MethodBState, change: Change) -> bool:
        made = {f"redrawn/{key}" for key in state.redrawn}
        redraws = any(path.startswith("redrawn/") and path not in made for path in change)
        another_cell = change.keys() == {"cell"} and change["cell"] not in ("", *state.typed)
        return state.edited and (redraws or another_cell)

    def simplified(self, state: MethodBState, before: MethodBState) -> MethodBState | None:
        home = self.view.start.occasion
        if len(state.typed) + len(state.redrawn) > 1:
            raise OutsidePlan(f"On this page, you can make one change at a time. {_RESTORE}")
        is_elsewhere = state.occasion != home and state.stage not in ("histories", "table")
        if state.edited and (state.ask or is_elsewhere):
            raise OutsidePlan(
                f"On this page, a change to the data is shown only on occasion {home}, and not "
                f'with "Ask me first". {_RESTORE * before.edited}'
            )
        simple = MethodBState(state.stage, state.occasion)
        if state.stage in ("histories", "table"):
            simple = replace(simple, occasion=home)
        if state.stage == "table":
            dropped = ALL if state.dropped and (state.edited or state.cell) else state.dropped
            simple = replace(simple, dropped=dropped)
        if state.ask:
            solved = {x: y for x, y in state.solved.items() if x == simple.here}
            simple = replace(simple, ask=True, reply=state.reply, solved=solved)
        elif simple.occasion == home:
            cell = state.cell if not state.edited or state.cell in state.typed else ""
            simple = replace(simple, cell=cell, typed=state.typed, redrawn=state.redrawn)
        elif state.cell == simple.here:
            simple = replace(simple, cell=state.cell)
        return replace(simple, place=simple.here)
