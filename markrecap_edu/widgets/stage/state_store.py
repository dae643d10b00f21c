"""Keep a widget's state from one run of its cell to the next, and in the saved notebook.

An entry is this JSON object. `files.saved_work` says where it is stored.

======== =================================================================================
format   1
cell     The cell's id
place    Which of the cell's widgets this is, from 0
source   A fingerprint of the cell's code and the view's data
start    The state in which the cell left the widget
state    The state in which the student left it
time     When that was, in seconds since 1970. Of several entries, the newest is used
======== =================================================================================
"""

import ast
import hashlib
import os
import time
import uuid
from collections.abc import Mapping
from contextlib import suppress
from typing import Generic

from IPython.display import display, update_display

from ...files import saved_work
from .controls import Slider
from .kernel import WidgetLocation
from .state import Json, S, checked, encode, read
from .view import CannotResume, View

FORMAT = 1
"""The version of a stored entry."""

NOT_KEPT = "What you do in this widget is not kept here. To keep it, use JupyterLab or Notebook 7."
NOT_IN_NOTEBOOK = (
    "This computer remembers what you do here, but the saved notebook will not show it. For that, "
    "install the kit where Jupyter itself is installed."
)
_AFRESH = "so this widget has started afresh."
_CHANGED = f"The cell or its data have changed since your earlier work, {_AFRESH}"
_UNUSABLE = f"Your earlier work here is damaged, or is from another version of the kit, {_AFRESH}"


class StateStore(Generic[S]):
    """Stores and restores the state of one view, which a cell has just shown in the state `start`."""

    def __init__(self, view: View[S], start: S, place: WidgetLocation) -> None:
        self._view = view
        self._start = start
        self._place = place
        self._source = _fingerprint(place.code, view)
        self._output = uuid.uuid4().hex
        self.in_notebook = saved_work.SAVES_STILLS in os.environ

    def recall(self) -> tuple[S, str]:
        """Give the state to carry on from, and anything that the student must be told."""
        found = list(saved_work.entries_for(self._place.notebook, self._place.cell))
        entries = [x for x in found if isinstance(x, dict) and _is_entry(x)]
        notice = _UNUSABLE if len(entries) < len(found) else ""
        ours = (x for x in entries if x["place"] == self._place.number)
        for entry in sorted(ours, key=lambda x: x["time"], reverse=True):
            try:
                if entry["source"] == self._source and self._starts_alike(entry):
                    return self._restored(entry["state"]), ""
            except CannotResume as error:
                return self._start, str(error)
            except Exception:  # Whatever a damaged state makes a view do, the widget must open.
                return self._start, _UNUSABLE
            if entry["state"] != entry["start"]:
                notice = notice or _CHANGED
        return self._start, notice

    def _starts_alike(self, entry: Mapping[str, Json]) -> bool:
        """Compare the starting states. A field that a later version added has its default."""
        return checked(type(self._start), entry["start"]) == self._start

    def _restored(self, stored: Json) -> S:
        state = checked(type(self._start), stored)
        for slider in self._view.controls(Slider):
            value = read(state, slider.path)
            is_outside = isinstance(value, int | float) and not slider.low <= value <= slider.high
            if is_outside and value != read(self._start, slider.path):
                raise ValueError(slider.path)
        state = self._view.settle(self._view.resume(state))
        self._view.frame(state)
        return state

    def entry(self, state: S) -> dict[str, Json]:
        """Write the entry for a state."""
        return {
            "format": FORMAT,
            "cell": self._place.cell,
            "place": self._place.number,
            "source": self._source,
            "start": encode(self._start),
            "state": encode(state),
            "time": time.time(),
        }

    def open_output(self) -> None:
        """Add the hidden output. Updating the widget's own output would rebuild the live widget."""
        if self.in_notebook:
            display({saved_work.UPDATE: {}}, raw=True, display_id=self._output)

    def keep(self, state: S, widget: str, panel: str) -> None:
        """Store a state, and send its still to the notebook, which then has changes to save."""
        entry = self.entry(state)
        if self.in_notebook:
            update = {"widget": widget, "entry": entry, "panel": panel}
            update_display({saved_work.UPDATE: update}, raw=True, display_id=self._output)
        with suppress(OSError):  # In a folder that cannot be written, only a saved copy has it.
            saved_work.store(self._place.notebook, entry, ("cell", "place", "source", "start"))


def _is_entry(found: Mapping[str, object]) -> bool:
    is_whole = found.keys() >= {"place", "source", "start", "state"}
    return found.get("format") == FORMAT and is_whole and isinstance(found.get("time"), int | float)


def _fingerprint(code: str, view: View[S]) -> str:
    """Sum up what a widget was made from. Comments and spacing in the code do not count."""
    with suppress(SyntaxError):  # As with a line of IPython's own, such as %time.
        code = ast.unparse(ast.parse(code))
    return hashlib.sha256(f"{code}\n{view.made_from()}".encode("utf-8", "replace")).hexdigest()[:20]
