"""A view's controls as Python sees them: ``panel.survival.value = 0.8``."""

from collections.abc import Callable
from datetime import datetime
from typing import Generic, NamedTuple

import traitlets

from .controls import Button, Choice, Field, Slider, Upload
from .state import Change, Json, S, read

Mover = Callable[[Change], None]


class Handle(traitlets.HasTraits):
    """One control. Its `value` can be set, observed and linked, like that of any ipywidget."""

    value = traitlets.Any()  # The trait with no check of its own: `_ask` lets the control check it.

    def __init__(self, control: Field, move: Mover, state: object) -> None:
        self.control = control
        self.description = control.label
        self._move = move
        self._in_state = read(state, control.path)
        super().__init__(value=self._in_state)

    @traitlets.validate("value")
    def _ask(self, proposal: traitlets.Bunch) -> Json:
        """Move the view, and take the value on which it settles."""
        if proposal.value != self._in_state:
            self._move({self.control.path: self.control.accept(proposal.value)})
        return self._in_state

    def follow(self, state: object) -> None:
        """Take the value from a new state."""
        self._in_state = read(state, self.control.path)
        self.value = self._in_state


class SliderHandle(Handle):
    """A number between `min` and `max`."""

    def __init__(self, control: Slider, move: Mover, state: object) -> None:
        super().__init__(control, move, state)
        self.min = control.low
        self.max = control.high
        self.step = control.step


class ChoiceHandle(Handle):
    """One of some `options`, which can also be chosen by `index` or by `label`."""

    def __init__(self, control: Choice, move: Mover, state: object) -> None:
        super().__init__(control, move, state)
        self._values: list[Json] = list(control.options)
        self._labels = list(control.options.values())
        pairs = tuple(zip(self._labels, self._values, strict=True))
        plain = all(label == str(value) for label, value in pairs)
        self.options = tuple(self._values) if plain else pairs

    @property
    def index(self) -> int | None:
        """The position of the option chosen."""
        return self._values.index(self.value) if self.value in self._values else None

    @index.setter
    def index(self, index: int) -> None:
        self.value = self._values[index]

    @property
    def label(self) -> str | None:
        """The words of the option chosen."""
        return None if self.index is None else self._labels[self.index]

    @label.setter
    def label(self, label: str) -> None:
        self.index = self._labels.index(label)


class ButtonHandle(Generic[S]):
    """A button."""

    def __init__(self, control: Button[S], move: Mover, state: Callable[[], S]) -> None:
        self.description = control.label
        self._control = control
        self._move = move
        self._state = state

    def click(self) -> None:
        """Press it."""
        if (change := self._control.change(self._state())) is not None:
            self._move(change)


class UploadChunk(NamedTuple):
    """Some bytes of a file, where they `start` in it, and its whole `size`."""

    content: bytes
    start: int
    size: int


class UploadHandle(traitlets.HasTraits):
    """A file. Its `value` takes the form of `ipywidgets.FileUpload`'s."""

    value = traitlets.Tuple()

    def __init__(self, control: Upload, move: Mover) -> None:
        super().__init__()
        self.description = control.label
        self._control = control
        self._move = move
        self._so_far = bytearray()

    def receive(self, piece: UploadChunk, name: str, modified: datetime) -> None:
        """Take a piece of a file from the browser, and with the last, the file."""
        if piece.start == 0:
            self._so_far = bytearray()
        if piece.start != len(self._so_far) or piece.size > self._control.most_bytes:
            return
        self._so_far += piece.content
        if len(self._so_far) < piece.size:
            return
        content = memoryview(self._so_far)
        self._so_far = bytearray()
        file = {"name": name, "size": content.nbytes, "content": content, "last_modified": modified}
        self.value = ()  # So that the same file can be given twice.
        self.value = (file,)

    @traitlets.observe("value")
    def _take(self, change: traitlets.Bunch) -> None:
        for file in change.new[:1]:
            self._move(self._control.take(bytes(file["content"]), file["name"]))


def handle_for(control: Field, move: Mover, state: object) -> Handle:
    """Make the handle that suits a control."""
    if isinstance(control, Slider):
        return SliderHandle(control, move, state)
    if isinstance(control, Choice):
        return ChoiceHandle(control, move, state)
    return Handle(control, move, state)
