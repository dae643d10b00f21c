"""What the learner has done at the pond, and what it has caught them."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from ...data import Array, CaptureHistories
from ...simulation.pond import HEIGHT, NETTINGS, WIDTH, Moment, Pond, histories_of
from ..method_b.state import MethodBState
from ..stage.state import Change

STEPS = {
    "net": "net",
    "mark": "mark",
    "mix": "mix",
    "again": "net again",
    "estimate": "estimate",
    "truth": "truth",
    "repeat": "repeat",
    "time": "time",
    "walk": "Method B",
}
SPOTS_ACROSS = 5
SPOTS_DOWN = 3
MIDDLE = SPOTS_ACROSS * SPOTS_DOWN // 2
"""The net is cast on one of these spots, numbered along the rows."""


@dataclass(frozen=True)
class PondState:
    """The step on show, and all that the learner has done at the pond.

    Attributes
    ----------
    reached : int
        The position of the furthest step so far. Later ones are not yet offered.
    casts : tuple of int
        The spot of each netting.
    waited : bool
        Whether a month has passed since the last of them.
    worked : bool
        Whether the formula has been asked for.
    repeats : int
        The number of studies, counting the learner's own.
    repeat_net : int
        The size of the net in the repeats. With another than `net`, the learner's own is left out.
    walked : str
        The catches to which `walk` belongs.
    """

    seed: int = 1
    step: str = "net"
    reached: int = 0
    net: int = 40
    casts: tuple[int, ...] = ()
    mixed: bool = False
    guess: int = 0
    worked: bool = False
    repeats: int = 1
    repeat_net: int = 40
    form: str = "lincoln"
    waited: bool = False
    walk: MethodBState = field(default_factory=MethodBState)
    walked: str = ""


def casting(earlier: tuple[int, ...], spot: int) -> Change:
    """Give the change that casts the net on a spot, after some `earlier` casts."""
    afresh = {"worked": False} if len(earlier) < 2 else {}
    return {"casts": (*earlier, spot), "waited": False, **afresh}


def centre(spot: int) -> tuple[float, float]:
    """Give the middle of a spot, in the pond's own units."""
    row, column = divmod(spot, SPOTS_ACROSS)
    return (column + 0.5) * WIDTH / SPOTS_ACROSS, (row + 0.5) * HEIGHT / SPOTS_DOWN


@dataclass(frozen=True)
class Catches:
    """The fish that some casts of a net took.

    Its ``repr`` is stored in `PondState.walked`, so renaming it would discard saved work.
    """

    pond: Pond
    net: int
    casts: tuple[int, ...]
    mixed: bool

    def moment(self, netting: int) -> Moment:
        """Give the pond at a netting, counted from 0. Fish that have not mixed have not moved."""
        return self.pond.moments[0 if netting == 1 and not self.mixed else netting]

    @cached_property
    def fish(self) -> list[Array]:
        """The fish in each net."""
        return [self.moment(i).net(centre(spot), self.net) for i, spot in enumerate(self.casts)]

    def marked(self, netting: int) -> set[int]:
        """Give the fish that were marked before a netting."""
        return {fish for catch in self.fish[:netting] for fish in catch.tolist()}

    @property
    def recaptured(self) -> int:
        """The marked fish in the second net."""
        return int(np.isin(self.fish[1], self.fish[0]).sum())

    def repeated(self, net: int) -> Array:
        """Give m for each repeat of this study with a `net` of some size, mixing only if it did."""
        if self.mixed:
            return self.pond.recaptures(net)
        return _unmixed(self.pond, net, centre(self.casts[0]), centre(self.casts[1])).copy()

    def histories(self) -> CaptureHistories:
        """Give the capture histories. For a study of fewer than three nettings, finish it."""
        if len(self.casts) >= 3:
            return histories_of(self.fish)
        casts = (*self.casts, *[MIDDLE] * (NETTINGS - len(self.casts)))
        return Catches(self.pond, self.net, casts, self.mixed or len(self.casts) < 2).histories()


_pond = lru_cache(maxsize=4)(Pond)
_unmixed = lru_cache(maxsize=16)(Pond.unmixed_recaptures)


def catches_of(state: PondState) -> Catches:
    """Give the catches that follow from a state's casts."""
    return Catches(_pond(state.seed), state.net, state.casts, state.mixed)
