"""Which frames of the quiz are drawn."""

from collections.abc import Iterable
from dataclasses import replace

from ...exercises.questions import Number
from ...widgets.quiz import Quiz, QuizState
from .answers import BEYOND_ANY_ANSWER, as_typed, right_answer
from .base import FinitePlan, TypedEntry


class QuizPlan(FinitePlan[QuizState]):
    """Every option and every kind of reply. Away from a question, only its right answer is kept."""

    view: Quiz
    is_always_complete = True

    def score(self, state: QuizState) -> tuple[int, int]:
        return len(self.view.solved(state)), len(self.view.asked)

    def typed_entries(self, state: QuizState, path: str, shown: str) -> Iterable[TypedEntry]:
        question = self.view.asked[state.question]
        assert isinstance(question, Number)
        answer = float(question.answer)
        exact = {x for value in (answer, *question.slips.values()) for x in as_typed(value)}
        return [
            *right_answer(answer, count=question.count),
            TypedEntry(str(-BEYOND_ANY_ANSWER), (-BEYOND_ANY_ANSWER, answer)),
            TypedEntry(str(BEYOND_ANY_ANSWER), (answer, BEYOND_ANY_ANSWER)),
            *map(TypedEntry, sorted(exact)),
        ]

    def simplified(self, state: QuizState, before: QuizState) -> QuizState | None:
        replies = list(state.replies)
        solved = self.view.solved(state)
        for i, (question, reply) in enumerate(zip(self.view.asked, state.replies, strict=True)):
            if i != state.question and i not in solved:
                replies[i] = self.view.start.replies[i]
            elif reply and reply != before.replies[i] and isinstance(question, Number):
                told = question.check(reply)
                texts = (x.text for x in self.typed_entries(state, "", ""))
                replies[i] = next(x for x in texts if question.check(x) == told)
        return replace(state, replies=tuple(replies), last_replies=tuple(replies))
