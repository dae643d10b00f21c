"""The Method B view's controls, and how its pictures are put together."""

from dataclasses import replace

import numpy as np

from ... import datasets
from ...data import CaptureHistories, DataError, MethodBTable, check_choice, check_whole, require
from ...display import page
from ...display.animals import species_in
from ...display.markup import Child, Markup, classes, tag
from ...estimators.open.jolly_seber import CONVENTIONS
from ...working import Result
from ..stage import Choice, Entry, Stage, Toggle, View
from ..stage.controls import button
from ..stage.layout import asks, back_and_next, beside, block, far_end, row, says
from . import story
from .grid import grid, is_full
from .lifelines import as_digits, lifelines, tokens
from .lines import Lines, Pair, lines_for
from .pens import pens
from .scene import Scene
from .state import ALL, STEPS, MethodBState
from .study import MethodBData
from .trend import trend
from .working import formula_to_use, is_answered, reply_to, working


class MethodB(View[MethodBState]):
    """The lifelines, the table and the working. See `method_b`."""

    offers = ("table", "result")

    def __init__(
        self,
        data: MethodBTable | CaptureHistories,
        convention: str,
        step: str | None = None,
        occasion: int | None = None,
        through: str = "B",
        interval: str = "jolly",
    ) -> None:
        table = require(data, MethodBTable, "method_b", least=3)
        histories = data if isinstance(data, CaptureHistories) else None
        names = list(STEPS)[histories is None :]
        check_choice("through", through, names)
        names = names[: names.index(through) + 1]
        check_choice("step", step := step or names[0], names)
        if occasion is None:
            occasion = min(3, table.occasions - 1)
        start = MethodBState(step, check_whole("occasion", occasion, 1, table.occasions))
        super().__init__("Method B, step by step", table, start)
        self._study = MethodBData(table, histories, convention, interval)
        self._species = species_in(table.title)
        self.stage = Choice("stage", "Step", {name: STEPS[name] for name in names})
        self.occasion = Choice.of_occasions("occasion", "Occasion", table.labels)
        self.back, self.next = back_and_next(self.stage)
        self.ask = Toggle("ask", "Ask me first")
        self.reply = Entry("reply", "Your answer")

    def table(self, state: MethodBState) -> MethodBTable:
        """Give the table, with the learner's changes."""
        return self._study.at(state).table

    def result(self, state: MethodBState) -> Result:
        """Give the estimates from that table."""
        return self._study.at(state).result

    def answer(self, state: MethodBState) -> float:
        """Give the value that a step finds."""
        return Scene(state, self._study, self._species).value(state.stage)

    def settle(self, state: MethodBState) -> MethodBState:
        """Check the learner's changes, and mark their answer."""
        if state.place != state.here:
            state = replace(state, place=state.here, cell="", reply="")
        redrawn, typed = self._study.real_changes(state)
        state = replace(state, redrawn=redrawn, typed=typed)
        changes = " ".join(f"{key}={x}" for key, x in sorted((redrawn | typed).items()))
        if changes != state.changes:
            # The pairs are numbered afresh, and answers for the old data no longer hold.
            dropped = ALL if state.dropped else 0
            state = replace(state, changes=changes, dropped=dropped, reply="", solved={})
        scene = Scene(state, self._study, self._species)
        scene.now  # noqa: B018  An impossible table is refused here.
        if scene.asking and is_answered(scene):
            return replace(state, solved=state.solved | {state.here: True})
        return state

    def draw(self, state: MethodBState) -> Child:
        """Show the animals, then the table, then the step's own picture and its formula."""
        scene = Scene(state, self._study, self._species)
        lines = lines_for(scene)
        pairs = lines.pairs(scene) if state.stage == "table" and not state.cell else []
        pair = pairs[state.dropped - 1] if 0 < state.dropped <= len(pairs) else None
        filling = not is_full(scene, lines)
        buttons = (
            self.back.html(state, ahead=True),
            _in_sight(scene, lines),
            self.next.html(state, main=not filling, ahead=True),
        )
        steps = self.stage.chips(state), self.ask.html(state), far_end(buttons)
        tools = (
            button("Unselect", {"cell": ""}, data_key="unselect") if state.cell else None,
            button("Restore the data", {"typed": {}, "redrawn": {}}, data_key="reset")
            if state.edited
            else None,
            self.occasion.html(state) if scene.rows else None,
        )
        return (
            tag("div", steps, cls="mr-row mr-walk"),
            asks(story.question(scene), tools),
            _picture(scene, lines, pair),
            tag("div", self._beneath(scene, lines, pair), cls=classes("block", beneath=scene.rows)),
        )

    def _beneath(self, scene: Scene, lines: Lines, pair: Pair | None) -> Child:
        state = scene.state
        chosen = story.chosen_cell(scene, lines) if state.cell else None
        aside = story.side_effects(scene)
        if state.stage == "histories":
            return says(aside or story.catches(scene))
        if state.stage == "table":
            full = is_full(scene, lines)
            return _droppers(scene, lines, full), says(
                chosen or story.dropping(scene, lines, pair, full), aside
            )
        if scene.asking:
            return self._asking(scene)
        change = story.change(scene) if state.edited else None
        if np.isnan(scene.value(state.stage)):
            return says(chosen, change, story.no_estimate(scene))
        if state.here == "M,1":
            return says(chosen, "No animal was marked before the first occasion, so M = 0.")
        right = (
            tag("b", "✓ Right. ", cls="mr-green")
            if state.ask and state.solved.get(state.here)
            else None
        )
        return (
            beside(pens(scene), block(working(scene), share=310)),
            says(right, (chosen, change, aside) if chosen or change else story.reason(scene)),
        )

    def _asking(self, scene: Scene) -> Child:
        state = scene.state
        feedback = None
        if state.reply.strip():
            try:
                reply_to(scene)
                hint = story.HINTS[state.stage]
            except DataError as error:
                hint = str(error)
            feedback = page.verdict(False, hint)
        return (
            formula_to_use(scene),
            row(
                self.reply.html(state),
                button("Check my answer", {}),
                button("Show the answer", {f"solved/{state.here}": False}, ahead=True),
            ),
            feedback,
        )


def _picture(scene: Scene, lines: Lines, pair: Pair | None) -> Markup:
    state = scene.state
    # A table has no animals to follow, so its estimates are the more telling picture.
    charted = scene.study.given.animals is None and state.stage in ("N", "phi", "B")
    return tag(
        "div",
        trend(scene)
        if charted and (not state.cell or state.cell in state.typed)
        else lifelines(scene, lines, pair),
        as_digits(scene, lines) if state.stage == "histories" else grid(scene, lines, pair),
        tokens(scene, lines) if state.stage == "table" else None,
        cls="mr-study",
        style=f"--mr-columns:{len(scene.columns)}",
    )


def _in_sight(scene: Scene, lines: Lines) -> Markup:
    """Write what a phone keeps between Back and Next: the step's number, or its main button."""
    if scene.state.stage == "table":
        return tag("span", _drop_next(scene, lines), cls="mr-if-narrow mr-dropper")
    return tag("span", story.readout(scene), cls="mr-if-narrow mr-readout", aria_hidden=True)


def _has_next_pair(scene: Scene, lines: Lines) -> bool:
    return not is_full(scene, lines) and scene.state.dropped < len(lines.pairs(scene))


def _drop_next(scene: Scene, lines: Lines) -> Markup:
    change = {"dropped": scene.state.dropped + 1} if _has_next_pair(scene, lines) else None
    return button("Drop in the next pair", change, main=True)


def _droppers(scene: Scene, lines: Lines, full: bool) -> Markup:
    dropped = scene.state.dropped
    more = _has_next_pair(scene, lines)
    return row(
        tag("span", _drop_next(scene, lines), cls="mr-if-wide"),
        button(
            "Drop in all the pairs", None if full else {"dropped": ALL}, main=not more, ahead=True
        ),
        button("Empty the table", {"dropped": 0, "cell": ""} if dropped else None),
    )


def method_b(
    data: MethodBTable | CaptureHistories | None = None,
    convention: str = "seber",
    *,
    step: str | None = None,
    occasion: int | None = None,
    through: str = "B",
    interval: str = "jolly",
) -> Stage[MethodBState]:
    """Walk from capture histories through the Method B table to the Jolly-Seber estimates.

    Parameters
    ----------
    data : MethodBTable or CaptureHistories, optional
        By default the made-up garden newts.
    convention : {"seber", "begon", "jolly"}
        As in `jolly_seber`, which gives the sources of the formulas.
    step, through : str, optional
        The step to open at, and the last to offer. In order, the steps are "histories", "table",
        "n", "m", "u", "R", "r", "z", "M", "N", "phi" and "B".
    occasion : int, optional
        The occasion to open at; by default the third.
    interval : {"jolly", "manly"}
        Jolly's limits are those of the books. For a small study of your own, Manly's hold better.

    Returns
    -------
    widget
        Its `table` and `result` include any changes made in it.

    Raises
    ------
    DataError
        If the data give no Method B table of at least three occasions.

    Examples
    --------
    >>> panel = method_b(datasets.par_pond())
    >>> panel.stage.value = "M"
    >>> "578.2" in panel.still()
    True
    """
    check_choice("convention", convention, CONVENTIONS)
    check_choice("interval", interval, ("jolly", "manly"))
    data = datasets.garden_newts() if data is None else data
    return Stage(MethodB(data, convention, step, occasion, through, interval))
