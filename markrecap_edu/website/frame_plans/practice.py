"""Which frames of the practice problems are drawn."""

from collections.abc import Iterable
from dataclasses import replace

from ...exercises.answers import is_right, read_typed
from ...exercises.problems import Problem
from ...widgets.practice import Practice, PracticeState
from ...widgets.stage.state import Change
from .answers import BEYOND_ANY_ANSWER, near, right_answer
from .base import FinitePlan, OutsidePlan, SliderRange, TypedEntry


class PracticePlan(FinitePlan[PracticeState]):
    """Two problems of every topic, worked from the top. Each value may be right, a slip or wrong."""

    view: Practice

    def _seeds(self) -> range:
        return range(self.view.start.seed, self.view.start.seed + 2)

    def stops(self, state: PracticeState, path: str, scale: SliderRange) -> Iterable[float]:
        return self._seeds()

    def typed_entries(self, state: PracticeState, path: str, shown: str) -> Iterable[TypedEntry]:
        task = self.view.task(state)
        part = int(path.removeprefix("replies/"))
        anything = TypedEntry(str(BEYOND_ANY_ANSWER), (-BEYOND_ANY_ANSWER, BEYOND_ANY_ANSWER))
        if part != _first_unsolved(task, state.replies):
            return [anything]
        name = task.names[part]
        answer = task.answer(name)
        count = task.is_count(name)
        slips = [near(x, count=count) for x in task.slips(name).values()]
        return [*right_answer(answer, count=count), *slips, anything]

    def is_on_main_path(self, change: Change) -> bool:
        return "topic" in change

    def simplified(self, state: PracticeState, before: PracticeState) -> PracticeState | None:
        fresh = PracticeState.at(state.topic, state.seed)
        if (state.topic, state.seed) != (before.topic, before.seed):
            return fresh if state.seed in self._seeds() else None
        task = self.view.task(state)
        part = state.part
        if part != _first_unsolved(task, before.replies):
            raise OutsidePlan(
                "On this page, work down the list. Get each value right before the next."
            )
        solved = _first_unsolved(task, state.replies)
        right = [repr(task.answer(name)) for name in task.names[:solved]]
        replies = (*right, *state.replies[solved : part + 1])
        replies += fresh.replies[len(replies) :]
        hints = tuple(x * (i == part == solved) for i, x in enumerate(state.hints))
        return replace(
            fresh, replies=replies, last_replies=replies, hints=hints, part=part, last_part=part
        )


def _first_unsolved(task: Problem, replies: tuple[str, ...]) -> int:
    for i, (name, reply) in enumerate(zip(task.names, replies, strict=False)):
        if not reply or not is_right(
            read_typed(reply), task.answer(name), count=task.is_count(name)
        ):
            return i
    return len(task.names)
