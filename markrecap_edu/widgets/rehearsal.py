"""Follow a lesson's script on its views, as a reader would."""

import ast
import json
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path
from typing import Generic, NamedTuple

from ..course.prose import Mismatch
from ..course.script import CHECKS, Step, check, shows
from ..data import DataError
from .stage import Upload, View
from .stage.screen import Element, Screen
from .stage.state import Change, S, changed
from .stage.widget import view_of

MOST_PRESSES = 40
"""A script that presses the main button this often without result has gone wrong."""


def view_in(source: str, folder: Path) -> View[object]:
    """Run a widget's cell from one of the kit's own lessons, and give its view."""
    *before, last = ast.parse(source).body
    names: dict[str, object] = {}
    with chdir(folder):
        exec(compile(ast.Module(before, []), "lesson", "exec"), names)
        return view_of(eval(ast.unparse(last), names))


def control_for(step: Step, screen: Screen) -> Element:
    """Find the control that a step names. A button's name may leave out its arrow or its tick."""
    if step.verb == "go on until":
        offered = [x for x in screen.having("data-set") if "mr-main" in x.classes]
        if not offered:
            raise Mismatch(f"{step}\nThere is no main button. The screen says: {screen.words}")
        return offered[0]
    fields = screen.having("data-field")
    offered = {
        "press": screen.having("data-set"),
        "set": [x for x in screen.having("data-scale") if x.attributes["type"] != "range"]
        + screen.having("data-drag"),
        "choose": [x for x in fields if x.tag == "select"],
        "tick": [x for x in fields if x.attributes.get("type") == "checkbox"],
        "type": [x for x in fields if x.tag != "select" and not x.tracks],
    }[step.verb]
    name, _, place = step.name.partition(" #")
    named = [x for x in offered if name in _names(x)]
    if len(named) < int(place or 1):
        raise Mismatch(f"{step}\nThe screen has only: {[x.name for x in offered]}")
    return named[int(place or 1) - 1]


def _names(control: Element) -> list[str]:
    if control.name.startswith("Drag: "):
        return control.name.removeprefix("Drag: ").split(" and ")
    return [control.name, control.name.removesuffix(", as a number").strip(" ◀▶✓")]


def change_for(step: Step, control: Element) -> Change:
    """Give the change that the browser's script would make of a step."""
    if step.verb == "set":
        axis = _names(control).index(step.name) if len(control.tracks) > 1 else 0
        path, track = list(control.tracks.items())[axis]
        if not float(str(track["low"])) <= float(step.value) <= float(str(track["high"])):
            raise Mismatch(f"{step}\nIt only goes from {track['low']} to {track['high']}.")
        return {path: float(step.value)}
    if step.verb == "choose":
        for option in control.options:
            if option.words == step.value:
                return {control.path: json.loads(option.attributes["value"])}
        raise Mismatch(f"{step}\nThe list has only: {[x.words for x in control.options]}")
    if step.verb == "tick":
        return {control.path: "checked" not in control.attributes}
    return {control.path: step.value} if step.verb == "type" else control.change


class Transition(NamedTuple, Generic[S]):
    """A `change` that the reader makes in the state `before`."""

    before: S
    change: Change
    after: S


class Rehearsal(Generic[S]):
    """One view, its present `state`, and the reason for any `refusal` of the last change."""

    def __init__(self, view: View[S], folder: Path) -> None:
        self.view = view
        self.folder = folder
        self.state = view.settle(view.start)
        self.refusal = ""

    @property
    def screen(self) -> Screen:
        """What is on show."""
        return Screen(str(self.view.frame(self.state)))

    def follow(self, step: Step) -> Iterator[Transition[S]]:
        """Carry out one step. After a refusal, the next step must be to see it."""
        refusal = self.refusal
        self.refusal = ""
        if refusal and not (step.verb == "see" and shows(refusal, step.name)):
            raise Mismatch(f"{step}\nThe step before was refused: {refusal}")
        if step.verb in CHECKS:
            check(step, f"{self.screen.words} {refusal}")
        elif step.verb == "start again":
            self.state = self.view.settle(self.view.start)
        elif step.verb == "upload":
            path = self.folder / step.name
            yield self._make(next(self.view.controls(Upload)).take(path.read_bytes(), path.name))
        elif step.verb == "go on until":
            for _ in range(MOST_PRESSES):
                if shows((screen := self.screen).words, step.name):
                    return
                yield self._make(control_for(step, screen).change)
            raise Mismatch(f"{step}\nIt never came. The screen says: {screen.words}")
        else:
            yield self._make(change_for(step, control_for(step, self.screen)))

    def _make(self, change: Change) -> Transition[S]:
        before = self.state
        try:
            self.state = self.view.settle(changed(before, change))
        except DataError as error:
            self.refusal = str(error)
        return Transition(before, change, self.state)
