"""A walk through the working of any result."""

from dataclasses import dataclass

from .. import datasets
from ..data import DataError
from ..data.offers import without_advice
from ..display import page
from ..display.markup import Child
from ..display.steps import step_html
from ..estimators.open.jolly_seber import jolly_seber
from ..working import Result
from ..working.check import Check
from .stage import Choice, Stage, View
from .stage.controls import button
from .stage.layout import back_and_next, row, window


@dataclass(frozen=True)
class StepsState:
    """The step on show, counted from 0, and whether it is still covered."""

    step: int = 0
    covered: bool = False


class StepsView(View[StepsState]):
    """One step of the working at a time. See `steps`."""

    def __init__(self, result: Result | Check, covered: bool) -> None:
        if not getattr(result, "steps", None):
            raise DataError(
                "steps needs a result that has some working, such as mr.schnabel(data)."
            )
        name = result.method if isinstance(result, Result) else result.name
        caption = (result.data if isinstance(result, Result) else result.title) or ""
        super().__init__(f"The working: {name}", caption, StepsState(covered=covered))
        self.steps = result.steps
        self.warnings = tuple(map(without_advice, result.warnings))
        headings = {i: f"{i + 1}. {step.heading}" for i, step in enumerate(self.steps)}
        self.step = Choice("step", "Step", headings)
        self.back, self.next = back_and_next(self.step)

    def settle(self, state: StepsState) -> StepsState:
        """Uncover the working if a later step is asked for."""
        return StepsState(state.step, state.covered and state.step == 0)

    def draw(self, state: StepsState) -> Child:
        """Show one step."""
        if state.covered:
            uncover = button("Show the working", {"covered": False}, main=True)
            return row(uncover, page.caption("Make your prediction first."))
        place = f"Step {state.step + 1} of {len(self.steps)}"
        return (
            row(self.back.html(state), self.next.html(state, main=True), self.step.html(state)),
            window(place, step_html(self.steps[state.step]), height=440),
            page.caption(place),
        )


def steps(result: Result | Check | None = None, *, covered: bool = False) -> Stage[StepsState]:
    """Walk through the working of any result or check, one step at a time.

    Parameters
    ----------
    result : Result or Check, optional
        By default Jolly-Seber on the Par Pond bass.
    covered : bool
        Hide the first step until it is asked for, so that it can be predicted.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> steps(mr.schnabel(mr.datasets.sunfish()))
    The working: Schnabel (run this cell to use it)
    """
    return Stage(StepsView(jolly_seber(datasets.par_pond()) if result is None else result, covered))
