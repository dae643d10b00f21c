"""Draw a widget's frames, by using every control of each frame as the browser would.

The frames along the lessons' scripts are always drawn, exactly as Python would show them. The rest
are found by a best-first search from those, within the limits of a `FramePlan`.
"""

import heapq
import json
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, NamedTuple

from ..data import DataError
from ..widgets.rehearsal import Transition
from ..widgets.stage.state import Change, Json, S, as_json, changed, encode
from .frame_plans import FramePlan, OutsidePlan
from .moves import Move, moves_in

_MAIN_COST = 0.01
"""The length of a move by the main button. An ordinary move is at least 1, so is drawn later."""
_SCRIPTED_COST = 0.3
"""The length of a move that a lesson asks for, when it is made in another state."""


class Outcome(NamedTuple):
    """A `move` leads `to` the frame with that key, or is refused for a `problem`.

    If it `resets`, its own frame was not drawn, and it leads to where the lesson's step does.
    """

    move: Move
    to: str = ""
    problem: str = ""
    resets: bool = False


@dataclass
class Frame:
    """A state as the browser holds it, its HTML, any `score` in it, and what each move does."""

    state: Json
    html: str
    score: tuple[int, int] | None
    outcomes: list[Outcome] = field(default_factory=list)


class FrameSearch(Generic[S]):
    """The `frames` of one plan, by key: those of the `scripted` transitions, and up to `most` in all.

    It is `complete` if every state of the plan was drawn, and every control has some move.
    """

    def __init__(
        self, plan: FramePlan[S], starts: Sequence[S], scripted: Sequence[Transition[S]], most: int
    ) -> None:
        self._plan = plan
        self._view = plan.view
        self._changes = [step.change for step in scripted]
        self._steps: defaultdict[str, list[Transition[S]]] = defaultdict(list)
        for transition in scripted:
            self._steps[_key(transition.change)].append(transition)
        settled = [self._view.settle(start) for start in starts]
        self.starts = list(map(_key, settled))
        self._states = {_key(x): x for x in (*settled, *(step.after for step in scripted))}
        self._waiting = [(0.0, 0, key) for key in self._states]
        self.frames: dict[str, Frame] = {}
        self.complete = True
        spent = 0
        while self._waiting:
            distance, _, key = heapq.heappop(self._waiting)
            if key in self.frames:
                continue
            is_full = len(self.frames) >= most or spent >= plan.budget
            if is_full and distance and not plan.is_always_complete:
                self.complete = False
                break
            self._draw(key, distance)
            spent += plan.cost_of(self._states[key])
        for frame in self.frames.values():
            frame.outcomes = [x for each in frame.outcomes if (x := self._usable(frame, each))]

    def _draw(self, key: str, distance: float) -> None:
        state = self._states[key]
        ranks = Counter[str]()
        html = str(self._view.frame(state))
        frame = self.frames[key] = Frame(encode(state), html, self._plan.score(state))
        moves, all_usable = moves_in(html, state, self._plan, self._changes)
        self.complete &= all_usable
        for move in moves:
            steps = self._steps.get(_key(move.change), [])
            frame.outcomes.append(outcome := self._outcome(state, move, steps))
            if not outcome.to:
                continue
            ranks[paths := ",".join(move.change)] += 1
            if move.kind == "main" or self._plan.is_on_main_path(move.change):
                cost = _MAIN_COST
            elif steps:
                cost = _SCRIPTED_COST
            else:
                cost = 1 + ranks[paths] / 10
            if outcome.to not in self.frames:
                heapq.heappush(self._waiting, (distance + cost, len(self._states), outcome.to))

    def _outcome(self, state: S, move: Move, steps: Sequence[Transition[S]]) -> Outcome:
        """Follow a move, which the scripted `steps` also make. Outside the plan, it leads nowhere."""
        is_step = any(x.before == state for x in steps)
        if not is_step and self._plan.ignores(state, move.change):
            return Outcome(move)
        try:
            reached = self._view.settle(changed(state, move.change))
        except DataError as error:
            return Outcome(move, problem=str(error))
        if reached != state and not is_step:
            try:
                simplified = self._plan.simplified(reached, state)
                reached = state if simplified is None else self._view.settle(simplified)
            except OutsidePlan as advice:
                return Outcome(move, problem=str(advice))
            except DataError:
                reached = state
            if reached == state:
                return Outcome(move)
        self._states[key := _key(reached)] = reached
        return Outcome(move, key)

    def _usable(self, frame: Frame, outcome: Outcome) -> Outcome | None:
        """Keep a move whose frame was drawn. A lesson's step can always be taken."""
        if outcome.problem or outcome.to in self.frames:
            return outcome
        steps = self._steps.get(_key(outcome.move.change), ())
        if not (taken := [step for step in steps if step.after != step.before]):
            return None
        nearest = min(taken, key=lambda x: _differences(encode(x.before), frame.state))
        return Outcome(outcome.move, _key(nearest.after), resets=True)


def _differences(one: Json, other: Json) -> int:
    """Count the values in which two encoded states differ."""
    if isinstance(one, Mapping) and isinstance(other, Mapping):
        return sum(_differences(one.get(name), other.get(name)) for name in {*one, *other})
    return int(one != other)


def _key(value: object | Change) -> str:
    """Write a state or a change so that those which are equal in the browser are equal here."""
    plain = json.loads(as_json(encode(value)), parse_int=float)
    return json.dumps(plain, sort_keys=True)
