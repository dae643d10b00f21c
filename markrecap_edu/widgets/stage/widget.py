"""The widget that shows a view, and its half of the conversation with ``stage.js``.

The browser sends ``move``, with the state that the user asked for, and whether it needs that
frame; ``wish``, with states that are likely next; ``file``, a piece at a time, each answered with
``piece``; and ``hello``. Each frame asked for is
answered with ``frame`` or ``ahead``. A change made in Python is sent as the trait `_shown`, and
starts a new `epoch`, in which moves made before it no longer count. The trait `_kept` has the
state that "Start again" returns to, and any notice about keeping the student's work.
"""

import logging
import threading
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from datetime import UTC, datetime
from importlib.resources import files
from typing import Generic, TypedDict

import traitlets
from anywidget import AnyWidget
from IPython.display import display
from ipywidgets import Layout

from ...data import DataError
from ...display import page
from ...display.markup import Markup, tag
from ...files.saved_work import WORK
from .controls import Button, Field, Upload
from .handles import ButtonHandle, Handle, UploadChunk, UploadHandle, handle_for
from .kernel import close_on_rerun, is_batch_run, next_location, when_idle
from .state import Change, Json, S, changed, decode, encode
from .state_store import NOT_IN_NOTEBOOK, NOT_KEPT, StateStore
from .view import View

logger = logging.getLogger("markrecap_edu.widgets")


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


_CSS = {file.name for file in files(__package__).iterdir() if file.name.endswith(".css")}
_SHEETS = ["stage.css", *sorted(_CSS - {"stage.css"})]
STYLE = page.css() + page.css("summary.css") + " ".join(" ".join(map(_asset, _SHEETS)).split())
SCRIPT = _asset("stage.js")
NOTICE = "This is a still. Run the cell to bring it to life."
_SECONDS_BETWEEN_SAVES = 0.25
"""So that dragging a slider does not write a file for every frame."""


_Bundle = dict[str, Json]


class _Message(TypedDict, total=False):
    kind: str
    epoch: int
    state: Json
    needed: bool
    states: list[Json]
    name: str
    modified: float
    start: int
    size: int


class Stage(AnyWidget, Generic[S]):
    """A view, live in a notebook. Its controls are attributes, each with a `value`.

    Attributes
    ----------
    problem : str
        Why the last change was refused, if it was.
    """

    _esm = traitlets.Unicode(SCRIPT).tag(sync=True)
    _css = traitlets.Unicode(STYLE).tag(sync=True)
    _shown = traitlets.Dict().tag(sync=True)
    _kept = traitlets.Dict().tag(sync=True)

    # These come from ipywidgets, which has no types.
    layout: Layout
    model_id: str
    on_msg: Callable[[Callable[[object, _Message, Sequence[memoryview]], None]], None]
    send: Callable[[Mapping[str, Json]], None]

    def __init__(self, view: View[S]) -> None:
        self._title = view.title
        self._view = view
        self._state = view.settle(view.start)
        self._epoch = 0
        self.problem = ""
        self._lock = threading.RLock()
        self._wishes = deque[Json]()
        self._handles: list[Handle] = []
        self._uploads: list[UploadHandle] = []
        self._controls = {
            name: made
            for name, control in vars(view).items()
            if (made := self._reach(control)) is not None
        }
        self._store: StateStore[S] | None = None
        self._last_kept = self._state
        self._keeping = False
        super().__init__(
            _shown=self._frame(self._state) | {"epoch": 0},
            _kept={"start": encode(self._state), "notice": NOT_KEPT},
        )
        self.on_msg(self._hear)
        close_on_rerun(self.close)

    def _reach(self, control: object) -> object:
        """Make the handle of a control, or of each in a list or dict; None for anything else."""
        if isinstance(control, Field):
            self._handles.append(handle_for(control, self._change, self._state))
            return self._handles[-1]
        if isinstance(control, Upload):
            self._uploads.append(UploadHandle(control, self._change))
            return self._uploads[-1]
        if isinstance(control, Button):
            return ButtonHandle(control, self._change, lambda: self._state)
        if isinstance(control, dict) and isinstance(next(iter(control.values()), None), Field):
            return {key: self._reach(each) for key, each in control.items()}
        if isinstance(control, list | tuple) and control and isinstance(control[0], Field):
            return [self._reach(each) for each in control]
        return None

    def __getattr__(self, name: str) -> object:
        own = vars(self)
        if name in own.get("_controls", ()):
            return self._controls[name]
        if "_view" in own and name in self._view.offers:
            return getattr(self._view, name)(self._state)
        raise AttributeError(f"This widget has no {name!r}.")

    def __dir__(self) -> list[str]:
        offers = self._view.offers if "_view" in vars(self) else ()
        return [*super().__dir__(), *vars(self).get("_controls", ()), *offers]

    def _frame(self, state: S) -> dict[str, Json]:
        self._last_drawn = state, self._view.frame(state)
        return {"state": encode(state), "html": str(self._last_drawn[1])}

    def _refusal(self, error: Exception) -> dict[str, Json]:
        if isinstance(error, DataError):
            return {"problem": error.plain}
        logger.exception("%s could not update", self._title)  # ipywidgets would hide it.
        return {
            "problem": "This widget could not update, so it is as it was. The fault is ours, not "
            f"yours: {error!r}",
            "fault": True,
        }

    def _enter(self, asked: S, *, draw: bool = True) -> dict[str, Json]:
        """Move to the state that follows from one asked for; give its frame, or the refusal."""
        try:
            state = self._view.settle(asked)
            frame = self._frame(state) if draw else {}
        except Exception as error:
            refusal = self._refusal(error)
            self.problem = str(refusal["problem"])
            return refusal
        self._state = state
        self.problem = ""
        return frame

    def _announce(self) -> None:
        """Tell the handles and the store of a new state."""
        for handle in self._handles:
            handle.follow(self._state)
        if self._store is not None and not self._keeping:
            self._keeping = True
            when_idle(self._keep_for_a_while)

    def _keep_for_a_while(self) -> None:
        """Keep the state now, and then at intervals for as long as it goes on changing."""
        with self._lock:
            self._keeping = self.comm is not None and self._keep()
            if self._keeping:
                when_idle(self._keep_for_a_while, _SECONDS_BETWEEN_SAVES)

    def _keep(self) -> bool:
        """Keep the state if it has changed, and tell whether it had."""
        if self._store is None or self._state == self._last_kept:
            return False
        self._last_kept = self._state
        try:
            self._store.keep(self._state, self.model_id, self._still_panel())
        except Exception as error:
            self._refusal(error)
        return True

    def _change(self, change: Change) -> None:
        """Make a change from Python, and show it."""
        with self._lock:
            if self.comm is None:
                return
            answer = self._enter(changed(self._state, change))
            self._show(answer if "html" in answer else self._frame(self._state) | answer)
            self._announce()

    def _show(self, frame: dict[str, Json]) -> None:
        self._epoch += 1
        self._shown = frame | {"epoch": self._epoch}

    def _hear(self, _: object, message: _Message, buffers: Sequence[memoryview]) -> None:
        with self._lock:
            match message["kind"]:
                case "move" if message["epoch"] == self._epoch:
                    asked = decode(type(self._state), message["state"])
                    answer = self._enter(asked, draw=message["needed"])
                    if message["needed"]:
                        self.send({"kind": "frame", "asked": message["state"]} | answer)
                    self._announce()
                case "wish":
                    waiting = bool(self._wishes)
                    self._wishes.extendleft(reversed(message["states"]))
                    if not waiting:
                        when_idle(self._draw_ahead)
                case "file":
                    modified = datetime.fromtimestamp(message["modified"] / 1000, UTC)
                    piece = UploadChunk(
                        bytes(buffers[0]) if buffers else b"", message["start"], message["size"]
                    )
                    self._uploads[0].receive(piece, message["name"], modified)
                    self.send({"kind": "piece"})
                case "hello" if self._shown["state"] != encode(self._state):
                    self._show(self._frame(self._state))  # The page was reloaded.

    def _draw_ahead(self) -> None:
        """Draw one frame that the browser wished for, and then give way."""
        with self._lock:
            if self.comm is None or not self._wishes:
                return
            asked = self._wishes.popleft()
            frame = {}
            try:
                state = decode(type(self._state), asked)
                if self._view.is_quick(state):
                    frame = self._frame(self._view.settle(state))
            except Exception as error:  # It will be shown if the user does go there.
                self._refusal(error)
            self.send({"kind": "ahead", "asked": asked} | frame)
            if self._wishes:
                when_idle(self._draw_ahead)

    def still(self) -> str:
        """Give what is on show now, as HTML that needs no kernel."""
        return str(tag("style", Markup(self._css))) + self._still_panel()

    def _still_panel(self) -> str:
        with self._lock:
            drawn, frame = self._last_drawn
            frame = self._view.still(self._state) or (
                frame if drawn == self._state else self._view.frame(self._state)
            )
        notice = tag("p", NOTICE, cls="mr-notice")
        problem = tag("p", self.problem, cls="mr-problem") if self.problem else None
        body = tag("fieldset", frame, cls="mr-frame", disabled=True, aria_label=self._title)
        return str(page.untypeset((notice, body, problem), "mr mr-panel mr-still"))

    def _ipython_display_(self, **options: object) -> None:
        """When a cell first shows the widget, carry on from the work that was kept there.

        This waits until now so that the cell's own code always sees the same starting state.
        """
        with self._lock:
            if self.comm is None or self._store is not None or (place := next_location()) is None:
                raise NotImplementedError  # IPython then uses _repr_mimebundle_.
            start = self._state
            store = StateStore(self._view, self._state, place)
            self._state, notice = store.recall()
            if self._state != start:
                self._show(self._frame(self._state))
                self._announce()
            self._store = store
            self._last_kept = self._state
            notice = notice or ("" if store.in_notebook else NOT_IN_NOTEBOOK)
            self._kept = {"start": encode(start), "notice": notice}
            data, metadata = self._bundle()
            display(data, metadata=metadata | {WORK: store.entry(self._state)}, raw=True)
            store.open_output()

    def _bundle(self) -> tuple[_Bundle, _Bundle]:
        # An export would show the live view in place of the still, with no kernel to answer it.
        data, for_colab = (not is_batch_run() and super()._repr_mimebundle_()) or ({}, {})
        return data | {"text/plain": repr(self), "text/html": self.still()}, for_colab

    def _repr_mimebundle_(self, **options: object) -> _Bundle | tuple[_Bundle, _Bundle]:  # type: ignore[override]
        data, for_colab = self._bundle()
        return (data, for_colab) if for_colab else data

    def __repr__(self) -> str:
        return f"{self._title} (run this cell to use it)"

    def close(self) -> None:
        """Release the widget and all that it holds."""
        if getattr(self, "comm", None) is None:
            return
        with self._lock:
            self._keep()
            self._store = None
            self.layout.close()
            super().close()
            # The notebook's history of outputs keeps this object, so let go of the rest.
            del self._view, self._state, self._last_kept, self._last_drawn, self._controls
            self._handles = []
            self._uploads = []
            self._shown = {}


def view_of(stage: Stage[S]) -> View[S]:
    """Give the view that a stage shows."""
    return stage._view
