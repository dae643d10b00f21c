"""The default frame plan, which suits any view, and what a plan can override."""

import math
from collections.abc import Iterable, Mapping
from typing import ClassVar, Generic, NamedTuple

from ...widgets.stage import View
from ...widgets.stage.state import Change, Json, S, read

_MOST_STOPS = 20
"""The most steps between a slider's round values. Each one multiplies the frames."""
_SLOW_FRAME_COST = 12
"""A frame that is not quick counts as this many against a plan's budget."""


class OutsidePlan(Exception):
    """A move leads outside the plan. The message tells the reader what to do instead."""


class TypedEntry(NamedTuple):
    """Some `text` for a box. It may stand for every number in a `band`; the first that holds one wins.

    If it `is_rounded`, the page uses it in place of the numbers nearest to it, and says so.
    """

    text: str
    band: tuple[float, float] | None = None
    is_rounded: bool = False


class SliderRange(NamedTuple):
    """A slider's range."""

    low: float
    high: float
    step: float

    @classmethod
    def of(cls, track: Mapping[str, Json]) -> "SliderRange":
        """Read one as a frame describes it."""
        return cls(*(float(str(track[name])) for name in cls._fields))

    def round_values(self) -> list[float]:
        """Give both ends, and the multiples of a round number of steps between them."""
        strides = (self.step * times * 10**power for power in range(12) for times in (1, 2, 5))
        stride = next(x for x in strides if self.high - self.low <= _MOST_STOPS * x)
        multiples = range(math.ceil(self.low / stride), math.floor(self.high / stride) + 1)
        return sorted({self.low, self.high, *(round(i * stride, 9) for i in multiples)})


class FramePlan(Generic[S]):
    """Chooses the states to draw: those nearest to the lesson's steps, with round values on each slider."""

    budget: ClassVar[float] = 900
    """The search ends when the costs of its frames add up to this."""
    is_always_complete: ClassVar[bool] = False
    """Whether it is drawn whole even in a quick preview of the site."""

    shares_frames: ClassVar[bool] = False
    """Whether several widgets of this kind may use one set of frames; see `sharing_key`."""

    def __init__(self, view: View[S]) -> None:
        self.view = view

    def cost_of(self, state: S) -> int:
        """Give the cost of a frame, in quick frames. A clock would make each build differ."""
        return 1 if self.view.is_quick(state) else _SLOW_FRAME_COST

    def sharing_key(self) -> object:
        """Give all that the frames depend on besides the state. Equal keys share their frames."""
        return None

    def score(self, state: S) -> tuple[int, int] | None:
        """Give the number of a lesson's exercises that are right, and how many there are."""
        return None

    def stops(self, state: S, path: str, scale: SliderRange) -> Iterable[float]:
        """Give the values that a slider can take, besides those in the lessons."""
        try:
            return [*scale.round_values(), float(str(read(self.view.start, path)))]
        except (IndexError, ValueError):  # The slider was not there at the start.
            return scale.round_values()

    def typed_entries(self, state: S, path: str, shown: str) -> Iterable[TypedEntry]:
        """Give what can be typed in a box."""
        return ()

    def is_on_main_path(self, change: Change) -> bool:
        """Tell whether a change is on the way through the widget, as its main button is."""
        return False

    def ignores(self, state: S, change: Change) -> bool:
        """Tell, without the cost of trying it, that a change leads outside the plan."""
        return False

    def simplified(self, state: S, before: S) -> S | None:
        """Give the state to show in place of a settled one, or None if it needs Python."""
        return state


class FinitePlan(FramePlan[S]):
    """A plan whose own rules leave few enough states for all of them to be drawn."""

    budget = math.inf
