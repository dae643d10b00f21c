"""Controls: each names a value in the state, and writes the element that changes it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Generic, TypeAlias

from traitlets import TraitError

from ...display.markup import Attribute, Child, Markup, classes, tag
from .state import Change, Json, S, as_json, read

Option: TypeAlias = str | int | bool | None
_LONGEST_LABEL = 16
"""In characters. A longer label is cut short."""
_MOST_DECIMALS = 4
"""The most that a slider's box shows of a typed number."""


def button(
    label: Child,
    change: Change | None,
    *,
    main: bool = False,
    ahead: bool = False,
    **attributes: Attribute,
) -> Markup:
    """Write a button that makes a `change`. With none, it is greyed, but keeps the focus.

    The `main` button is the one to press next. Its frame is drawn `ahead`, as are those asked for.
    """
    attributes.setdefault("cls", classes("button", main=main and change is not None))
    return tag(
        "button",
        label,
        type="button",
        data_set=None if change is None else as_json(change),
        data_ahead=(ahead or main) and change is not None,
        aria_disabled=True if change is None else None,
        **attributes,
    )


@dataclass(frozen=True)
class Field:
    """A value at a `path` in the state. The view draws whatever changes it."""

    path: str
    label: str

    def accept(self, value: object) -> Json:
        """Check a value that is set from Python."""
        if value is None or isinstance(value, str | int | float):
            return value
        raise TraitError(f"{self.label} cannot be {value!r}.")


@dataclass(frozen=True)
class Slider(Field):
    """A number in a range, to drag or to type. It is whole if `step` is.

    Where there are more steps than pixels, `stops` are the values that a drag moves between. The
    arrow keys still move by `step`. A typed value need not lie on a step. The script uses it as
    it is, or refuses it with the reason.
    """

    low: float
    high: float
    step: float = 1
    stops: tuple[float, ...] = ()

    def accept(self, value: object) -> float:
        """Keep a number within the range."""
        if not isinstance(value, Real) or value != value:
            raise TraitError(f"{self.label} must be a number, not {value!r}.")
        number = min(max(float(value), self.low), self.high)
        return round(number) if isinstance(self.step, int) else float(number)

    def written(self, state: object) -> str:
        """Write the value to the step's number of decimals, or to more if more were typed."""
        value = float(str(read(state, self.path)))
        decimals = len(f"{self.step:g}".partition(".")[2])
        typed = (
            n for n in range(decimals, _MOST_DECIMALS + 1) if round(value, n) == round(value, 9)
        )
        return f"{value:.{next(typed, decimals)}f}"

    def scale(self) -> dict[str, Json]:
        """Describe the range to the script."""
        return {"low": self.low, "high": self.high, "step": self.step, "stops": self.stops}

    def _common(self, state: object) -> dict[str, Attribute]:
        scale = as_json(self.scale())
        return {"value": self.written(state), "data_field": self.path, "data_scale": scale}

    def _box(self, state: object, **attributes: Attribute) -> Markup:
        """Write a box of plain text, since a browser's own box for numbers reads "0,8" as 8."""
        return tag(
            "input",
            type="text",
            role="spinbutton",
            inputmode="decimal" if self.low >= 0 else None,
            autocomplete="off",
            aria_valuenow=self.written(state),
            data_label=self.label,
            data_decimals=0 if isinstance(self.step, int) else _MOST_DECIMALS,
            **self._common(state),
            **attributes,
        )

    def html(self, state: object, *, wide: bool = False, disabled: bool = False) -> Markup:
        """Write the slider, with a box for typing beside it."""
        ends = {"min": str(self.low), "max": str(self.high), "step": str(self.step)}
        track = tag("input", type="range", **ends, **self._common(state), disabled=disabled)
        return tag(
            "div",
            tag("label", tag("span", self.label), track),
            self._box(state, aria_label=f"{self.label}, as a number", disabled=disabled),
            cls=classes("slider", wide=wide),
            data_key=self.path,
        )

    def box(self, state: object) -> Markup:
        """Write only the box for typing, where the range is too long to drag along."""
        label = tag("span", self.label)
        return tag("label", label, self._box(state), cls="mr-field", data_key=self.path)


@dataclass(frozen=True)
class Choice(Field):
    """One of some `options`, which map each value to its label."""

    options: Mapping[str, str] | Mapping[int, str] | Mapping[bool, str]

    @classmethod
    def of_occasions(cls, path: str, label: str, labels: Iterable[str]) -> "Choice":
        """Offer occasions by number, with the start of their own labels."""
        short = (x if len(x) <= _LONGEST_LABEL else f"{x[: _LONGEST_LABEL - 1]}…" for x in labels)
        named = {i: x if x == str(i) else f"{i}: {x}" for i, x in enumerate(short, 1)}
        return cls(path, label, named)

    def accept(self, value: object) -> Json:
        """Refuse what is not an option."""
        for option in self.options:
            if option == value:
                return option
        raise TraitError(f"{self.label} cannot be {value!r}. Choose from: {list(self.options)}.")

    def html(self, state: object) -> Markup:
        """Write a list that drops down."""
        now = read(state, self.path)
        options = (
            tag("option", label, value=as_json(value), selected=value == now)
            for value, label in self.options.items()
        )
        choose = tag("select", options, data_field=self.path, aria_label=self.label)
        return tag("label", tag("span", self.label), choose, cls="mr-field", data_key=self.path)

    def chips(
        self,
        state: object,
        *,
        also: Change | None = None,
        labelled: bool = False,
        closed: Iterable[Option] = (),
        ahead: bool = True,
    ) -> Markup:
        """Write a row of buttons. Each `also` makes a change; those `closed` are greyed."""
        now = read(state, self.path)
        shut = set(closed)
        chips = [
            button(
                label,
                None if value in shut else {self.path: value, **(also or {})},
                ahead=ahead,
                cls="mr-chip",
                aria_pressed=value == now,
                tabindex=0 if value == now or now not in self.options else -1,
            )
            for value, label in self.options.items()
        ]
        return tag(
            "div",
            tag("span", self.label) if labelled else None,
            chips,
            cls="mr-chips",
            role="group",
            aria_label=self.label,
            data_rove=True,
            data_key=self.path,
        )

    def onward(self, state: object, by: int) -> Change | None:
        """Give the change to the next option or the one before, if there is one."""
        values: list[Json] = list(self.options)
        i = values.index(read(state, self.path)) + by
        return {self.path: values[i]} if 0 <= i < len(values) else None


@dataclass(frozen=True)
class Toggle(Field):
    """A box to tick."""

    def accept(self, value: object) -> bool:
        """Take anything as true or false."""
        return bool(value)

    def html(self, state: object) -> Markup:
        """Write the box."""
        ticked = bool(read(state, self.path))
        box = tag("input", type="checkbox", checked=ticked, data_field=self.path)
        return tag("label", box, tag("span", self.label), cls="mr-field", data_key=self.path)


@dataclass(frozen=True)
class Entry(Field):
    """Typed text, which is sent on Enter or on leaving the box."""

    hint: str = ""

    def accept(self, value: object) -> str:
        """Take anything as text."""
        return str(value)

    def html(self, state: object, *, size: int = 8, rows: int = 1) -> Markup:
        """Write the box."""
        typed = str(read(state, self.path) or "")
        common: dict[str, Attribute] = {"placeholder": self.hint or None, "data_field": self.path}
        box = (
            tag("textarea", "\n", typed, rows=rows, cols=size, **common)  # HTML drops that \n.
            if rows > 1
            else tag("input", type="text", value=typed, size=size, autocomplete="off", **common)
        )
        return tag("label", tag("span", self.label), box, cls="mr-field", data_key=self.path)


@dataclass(frozen=True)
class Button(Generic[S]):
    """A button that Python can `click` too. `change` says what it does in a state, if anything."""

    label: str
    change: Callable[[S], Change | None]

    def html(self, state: S, *, main: bool = False, ahead: bool = False) -> Markup:
        """Write the button."""
        return button(self.label, self.change(state), main=main, ahead=ahead, data_key=self.label)


@dataclass(frozen=True)
class Upload:
    """A file from the user's computer. `take` keeps its bytes and name, and gives the change."""

    label: str
    take: Callable[[bytes, str], Change] = field(repr=False)
    most_bytes: int
    too_large: str

    def html(self) -> Markup:
        """Write the button. The browser refuses a file that is too large, without sending it."""
        chooser = tag(
            "input", type="file", data_most=self.most_bytes, data_too_large=self.too_large
        )
        return tag("label", self.label, chooser, cls="mr-button mr-upload", data_key="upload")
