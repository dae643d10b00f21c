"""The pond's controls, and the order of its steps."""

from dataclasses import asdict, replace
from functools import lru_cache

from ...data import CaptureHistories, check_choice, check_whole
from ...display.markup import Child, Markup, join, tag
from ...simulation.pond import NETTINGS
from ..method_b.view import MethodB
from ..stage import Button, Choice, Stage, View
from ..stage.controls import button
from ..stage.layout import far_end, in_sight, inside, lead, row, says
from ..stage.state import Change
from . import steps
from .state import MIDDLE, STEPS, Catches, PondState, catches_of

_ORDER = list(STEPS)
_CASTS_NEEDED = dict(zip(_ORDER, (0, 1, 1, 1, 2, 2, 2, 2, 3), strict=True))


class PondView(View[PondState]):
    """The pond. See `pond`."""

    offers = ("histories",)

    def __init__(self, seed: int, step: str) -> None:
        super().__init__("A pond", "Simulated fish", PondState(seed, step))
        self.step = Choice("step", "Step", STEPS)
        self.net = steps.NET
        self.guess = steps.GUESS
        self.form = steps.FORM
        self.repeat_net = steps.REPEAT_NET
        self.next = Button("Next", self._onward)
        self._method_b = lru_cache(maxsize=2)(_method_b_view)

    def histories(self, state: PondState) -> CaptureHistories:
        """Give the learner's own capture histories."""
        return catches_of(state).histories()

    def _onward(self, state: PondState) -> Change | None:
        page = steps.PAGES.get(state.step)
        return None if page is None else page(state, catches_of(state)).onward[1]

    def settle(self, state: PondState) -> PondState:
        """Make any nettings that a step needs, and close the steps whose nettings are undone."""
        position = _ORDER.index(state.step)
        if len(state.casts) < _CASTS_NEEDED[state.step]:  # Python has skipped ahead.
            lacking = (NETTINGS if state.step == "walk" else _CASTS_NEEDED[state.step]) - len(
                state.casts
            )
            mixed = state.mixed or (len(state.casts) < 2 and position > _ORDER.index("mix"))
            state = replace(
                state, casts=(*state.casts, *[MIDDLE] * lacking), mixed=mixed, waited=False
            )
        possible = sum(needed <= len(state.casts) for needed in _CASTS_NEEDED.values()) - 1
        reached = min(max(state.reached, position), possible)
        state = replace(state, reached=reached, guess=max(state.guess, state.net))
        if reached < _ORDER.index("repeat"):
            state = replace(state, repeat_net=state.net)
        if state.step != "walk":
            return state
        view = self._method_b(catches_of(state))
        catches = repr(catches_of(state))
        walk = view.settle(state.walk if state.walked == catches else view.start)
        return replace(state, walk=walk, walked=catches)

    def draw(self, state: PondState) -> Child:
        """Show one step."""
        page = steps.PAGES[state.step](state, catches_of(state))
        return (
            self.step.chips(state, closed=_ORDER[state.reached + 1 :]),
            lead(page.question),
            row(button(*page.onward, main=True, data_key="onward"), page.controls),
            page.picture,
            says(page.words),
            in_sight(*page.readout) if page.readout else None,
        )

    def frame(self, state: PondState) -> Markup:
        """Put a way out beside the title. The last step is given over to the Method B view."""
        if state.step == "walk":
            view = self._method_b(catches_of(state))
            back = button("◀ Back to the pond", {"step": "time"}, ahead=True)
            top = tag("div", view.heading(), back, cls="mr-way-back")
            return join(top, inside("walk", view.draw(state.walk)))
        afresh = far_end(button("Another pond", asdict(PondState(state.seed + 1))))
        return join(row(self.heading(), afresh), self.draw(state))


def _method_b_view(catches: Catches) -> MethodB:
    return MethodB(catches.histories(), "seber")


def pond(seed: int = 1, *, step: str = "net") -> Stage[PondState]:
    """Net a simulated pond, estimate how many fish it holds, and only then see the truth.

    Repeat the study to see the estimates pile up, or let fish die and be born to get capture
    histories of your own. `mr.petersen` gives the sources of the formulas.

    Parameters
    ----------
    seed : int
        The number of the first pond.
    step : str
        The step to open at, with the earlier ones done for you. In order, they are "net", "mark",
        "mix", "again", "estimate", "truth", "repeat", "time" and "walk".

    Returns
    -------
    widget
        Its `histories` are those of your nettings. Until you have made three, they are those of a
        whole study, finished for you.

    See Also
    --------
    method_b, two_samples

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> mine = pond()
    >>> mr.widgets.method_b(mine.histories)
    Method B, step by step (run this cell to use it)
    """
    check_choice("step", step, STEPS)
    return Stage(PondView(check_whole("seed", seed, 0, 10**9), step))
