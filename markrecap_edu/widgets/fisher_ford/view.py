"""The state of the search, its controls, and which step draws it."""

from dataclasses import dataclass, replace

from ... import datasets
from ...data import CaptureHistories, MarkTable, check_between, check_whole, require
from ...display.markup import Child, tag
from ...estimators.open.fisher_ford import fisher_ford_sheet
from ..stage import Button, Choice, Slider, Stage, View
from ..stage.layout import asks, back_and_next, far_end, row
from ..stage.state import Change
from . import ages, chord, follow, match, sizes, table
from .study import LOWEST_SURVIVAL, SURVIVAL_STEP, FisherFordData

AGES, FOLLOW, MATCH, INTERPOLATE, SIZES, TABLE = range(1, 7)
_STEPS = {
    AGES: "age the marks",
    FOLLOW: "follow the marks",
    MATCH: "match the ages",
    INTERPOLATE: "interpolate",
    SIZES: "N by day",
    TABLE: "table",
}


@dataclass(frozen=True)
class FisherFordState:
    """Where the search has got to.

    A step that does not show the survival or the day keeps a copy of it, as `unseen_survival` or
    `unseen_day`. If the two then differ, Python has set it, and the view moves to where it shows.
    """

    day: int
    trials: tuple[float, ...]
    step: int
    survival: float
    wide: bool = False
    unseen_survival: float | None = None
    unseen_day: int | None = None


class FisherFord(View[FisherFordState]):
    """The search. See `fisher_ford`."""

    def __init__(self, data: MarkTable | CaptureHistories, step: int, survival: float) -> None:
        self.study = study = FisherFordData(require(data, MarkTable, "fisher_ford", least=3))
        start = FisherFordState(min(6, study.table.occasions), study.trials, step, survival)
        super().__init__("Fisher-Ford: find the survival that fits", study.table, start)
        self.fitted = None if study.obstacle else fisher_ford_sheet(study.table, study.root)
        self.step = Choice("step", "Step", _STEPS)
        self.back, self.next = back_and_next(self.step)
        label = "Daily survival, φ" if study.unit == "day" else f"Survival per {study.unit}, φ"
        self.survival = Slider(
            "survival", label, LOWEST_SURVIVAL, 1.0, SURVIVAL_STEP, _stops(study.best)
        )
        self.day = Choice.of_occasions("day", study.day.capitalize(), study.table.labels)
        self.trials = [
            Slider(f"trials/{i}", f"Trial {'AB'[i]}", LOWEST_SURVIVAL, 1.0, SURVIVAL_STEP)
            for i in (0, 1)
        ]
        self.pin = Button("Use this φ as a trial", self._pin)
        self.fit = Button("Use the φ that fits", self._fit)

    def _pin(self, state: FisherFordState) -> Change:
        """Put the present survival in place of the trial on its side of the root."""
        lower, upper = sorted(state.trials)
        parting = (lower + upper) / 2 if self.study.obstacle else self.study.root
        trials = (state.survival, upper) if state.survival < parting else (lower, state.survival)
        return {"trials": trials, "step": INTERPOLATE, "wide": False}

    def _fit(self, state: FisherFordState) -> Change | None:
        best = self.study.best
        return None if best in (None, state.survival) else {"survival": best}

    def _zoom(self, state: FisherFordState) -> Button[FisherFordState]:
        if not state.wide:
            return Button("Zoom out", lambda _: {"wide": True})
        trials = self._close_trials(state)
        label = "Zoom in" if trials == state.trials else "Reset the trials and zoom in"
        return Button(label, lambda _: {"wide": False, "trials": trials})

    def _close_trials(self, state: FisherFordState) -> tuple[float, ...]:
        """Keep the trials if the close view holds both; or else give the usual two."""
        low, high = chord.close_range(self.study)
        return state.trials if all(low <= x <= high for x in state.trials) else self.study.trials

    def settle(self, state: FisherFordState) -> FisherFordState:
        """Go to where a change can be seen, and carry the answer on from the interpolation."""
        step = state.step
        survival = state.survival
        interpolated = state.unseen_survival is not None and state.unseen_day is not None
        if state.unseen_survival not in (None, state.survival):
            step = MATCH
        elif state.unseen_day not in (None, state.day):
            step = SIZES
        elif interpolated and step in (SIZES, TABLE) and self.study.best is not None:
            survival = self.study.best
        return replace(
            state,
            step=step,
            survival=survival,
            wide=state.wide or self._close_trials(state) != state.trials,
            unseen_survival=survival if step in (AGES, INTERPOLATE) else None,
            unseen_day=state.day if step in (MATCH, INTERPOLATE) else None,
        )

    def draw(self, state: FisherFordState) -> Child:
        """Show the steps, and the one chosen."""
        walk = far_end(self.back.html(state, ahead=True), self.next.html(state, main=True))
        return row(self.step.chips(state), walk), self._step(state)

    def _step(self, state: FisherFordState) -> Child:
        study = self.study
        survival = state.survival
        day = state.day
        if state.step == AGES:
            question = f"How old were the marks that were seen? Choose any {study.day}."
            return asks(question, self.day.html(state)), ages.draw(study, day)
        if state.step == INTERPOLATE:
            names = ("φ₁", "φ₂") if state.trials[0] <= state.trials[1] else ("φ₂", "φ₁")
            boxes = (
                replace(x, label=y).box(state) for x, y in zip(self.trials, names, strict=True)
            )
            question = "Can two trials find the answer? Drag either ring."
            return (
                asks(question, boxes, self._zoom(state).html(state, ahead=True)),
                chord.draw(study, state, self.trials, state.trials, state.wide),
            )
        # The slider rounds φ, but the estimates should be those that `mr.fisher_ford` gives.
        is_fitted = state.step in (SIZES, TABLE) and study.matches(survival)
        sheet = fisher_ford_sheet(study.table, study.root if is_fitted else survival)
        slider = tag("div", self.survival.html(state, wide=True), cls="mr-survival")
        if state.step == FOLLOW:
            question = "At this survival, how many marks would be left?"
            return (
                asks(question, self.day.html(state)),
                slider,
                follow.draw(study, sheet, survival, day),
            )
        if state.step == MATCH:
            question = "Which survival gives marks as old as those seen?"
            return asks(question), slider, match.draw(study, sheet, survival, self.pin.html(state))
        controls = self.fit.html(state), self.day.html(state)
        if state.step == SIZES:
            question = f"How many {study.species.many} were there?"
            return (
                asks(question, controls),
                slider,
                sizes.draw(study, sheet, self.fitted, survival, day),
            )
        labels = list(self.day.options.values())
        shown = table.draw(study, sheet, survival, day, labels)
        return asks("How is the working laid out on paper?", controls), slider, shown


def _stops(best: float | None) -> tuple[float, ...]:
    """Give the hundredths, with the survival that fits in place of the nearest inside the ends."""
    stops = [i / 100 for i in range(1, 101)]
    if best is not None and best not in stops:
        stops[min(max(round(100 * best), 2), 99) - 1] = best
    return tuple(stops)


def fisher_ford(
    data: MarkTable | CaptureHistories | None = None, *, step: int = 1, survival: float = 0.7
) -> Stage[FisherFordState]:
    """Search by hand for the survival at which expected and observed days survived agree.

    The six steps age the marks that were seen, follow each day's marks at a trial survival, match
    the two, interpolate between two trials, estimate N, and lay out the table.

    Parameters
    ----------
    data : MarkTable or CaptureHistories, optional
        By default Dowdeswell's butterflies. `mr.fisher_ford` gives the sources of the formulas.
    step : int
        The step to open on, from 1 to 6.
    survival : float
        The trial survival to start from, from 0.01 to 1.

    Returns
    -------
    Stage
        Its controls are `step` (1 to 6), `survival`, `day` and the two `trials`, and the buttons
        `back`, `next`, `pin` and `fit`.

    Raises
    ------
    DataError
        If the data do not give the ages of marks, or have fewer than three days.

    Examples
    --------
    >>> panel = fisher_ford()
    >>> panel.survival.value = 0.8
    >>> "Expected TDS 755.0, observed 788" in panel.still()
    True
    """
    step = check_whole("step", step, AGES, TABLE)
    survival = check_between("survival", survival, LOWEST_SURVIVAL, 1)
    return Stage(FisherFord(datasets.dowdeswell() if data is None else data, step, survival))
