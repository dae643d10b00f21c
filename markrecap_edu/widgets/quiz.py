"""The checked exercises at the end of a lesson."""

from dataclasses import dataclass, replace

from ..data import DataError
from ..display import page
from ..display.markup import Child, Markup, classes, join, tag
from ..exercises import questions as asking
from ..exercises.questions import Question
from ..exercises.quizzes import quiz_for
from .stage import Button, Choice, Entry, Stage, View
from .stage.controls import button
from .stage.layout import far_end, row
from .stage.state import Change


@dataclass(frozen=True)
class QuizState:
    """The replies so far, the question on show, and the one whose solution is open.

    The `last` question and replies tell which of them has just changed.
    """

    replies: tuple[str | None, ...]
    last_replies: tuple[str | None, ...]
    question: int = 0
    last_question: int = 0
    solution: int | None = None


class Quiz(View[QuizState]):
    """The questions. See `quiz`."""

    offers = ("questions", "solved")

    def __init__(self, lesson: str) -> None:
        self._lesson = lesson
        self.asked = quiz_for(lesson)
        blank = tuple(None if isinstance(x, asking.Choice) else "" for x in self.asked)
        super().__init__("Check yourself", "", QuizState(blank, blank))
        self.replies = [_reply(i, question) for i, question in enumerate(self.asked)]
        self.question = Choice("question", "Question", {i: str(i + 1) for i in range(len(blank))})
        self.next = Button("Next question", self._onward)

    def made_from(self) -> str:
        """Name the lesson."""
        return self._lesson

    def questions(self, state: QuizState) -> list[Question]:
        """Give the questions."""
        return self.asked

    def solved(self, state: QuizState) -> set[int]:
        """Give the positions of the questions that have been answered rightly."""
        return {i for i, x in enumerate(self.asked) if _marked(x, state.replies[i])[0]}

    def _onward(self, state: QuizState) -> Change | None:
        """Go to the next question; from the last, back to the first that is still unsolved."""
        left = set(range(state.question)) - self.solved(state)
        return self.question.onward(state, 1) or ({"question": min(left)} if left else None)

    def settle(self, state: QuizState) -> QuizState:
        """Turn to the question that has just been answered, unless another was asked for."""
        fresh = [i for i, reply in enumerate(state.replies) if reply != state.last_replies[i]]
        here = fresh[0] if fresh and state.question == state.last_question else state.question
        solution = here if state.solution == here else None
        return replace(
            state, question=here, last_question=here, last_replies=state.replies, solution=solution
        )

    def draw(self, state: QuizState) -> Child:
        """Show one question, and what there is to say of its reply."""
        i = state.question
        solved = self.solved(state)
        question = self.asked[i]
        opened = state.solution == i
        ticked = {k: f"{k + 1} ✓" if k in solved else str(k + 1) for k in range(len(self.asked))}
        chips = replace(self.question, options=ticked).chips(state, labelled=True)
        solution = tag("p", tag("b", "Solution."), " ", question.solution) if opened else None
        return (
            row(chips, far_end(page.caption(f"{len(solved)} of {len(self.asked)} right"))),
            tag("p", question.prompt, cls="mr-prompt"),
            self._answering(state, right=i in solved),
            tag(
                "div",
                _marked(question, state.replies[i])[1],
                solution,
                cls="mr-block mr-feedback",
                aria_live="polite",
            ),
            row(
                button(
                    "Hide the solution" if opened else "Show the solution",
                    {"solution": None if opened else i},
                ),
                far_end(self.next.html(state, main=i in solved, ahead=True)),
            ),
        )

    def _answering(self, state: QuizState, *, right: bool) -> Markup:
        reply = self.replies[state.question]
        given = state.replies[state.question]
        if isinstance(reply, Entry):
            # The box sends its text on losing the focus, so the button has nothing left to do.
            return row(reply.html(state, size=10), button("Check", {}))
        options = (
            button(
                option,
                {reply.path: option},
                ahead=True,
                cls=classes("button", "option", solved=right and option == given),
                aria_pressed=option == given,
            )
            for option in reply.options.values()
        )
        return tag(
            "div",
            options,
            cls="mr-block",
            role="group",
            aria_label=reply.label,
            data_key=reply.path,
        )

    def still(self, state: QuizState) -> Markup:
        """Add all the replies and questions, since a reader of a still cannot turn to them."""
        listed = tag("ol", map(_on_paper, self.asked))
        return join(
            self.frame(state),
            self._replies(state),
            page.folded("Read all the questions here", listed),
        )

    def _replies(self, state: QuizState) -> Markup | None:
        if not any(state.replies):
            return None
        solved = self.solved(state)
        items = (
            tag(
                "li",
                f"{reply} ({'right' if i in solved else 'not right'})" if reply else "No answer.",
            )
            for i, reply in enumerate(state.replies)
        )
        return join(tag("p", tag("b", "The answers given")), tag("ol", items))


def _reply(i: int, question: Question) -> Choice | Entry:
    path = f"replies/{i}"
    label = f"Answer {i + 1}"
    if isinstance(question, asking.Choice):
        return Choice(path, label, {option: option for option in question.options})
    return Entry(path, label)


def _marked(question: Question, reply: str | None) -> tuple[bool, Markup | None]:
    """Tell whether a reply is right, and write what the learner is told of it."""
    if reply is None or not reply.strip():
        return False, None
    try:
        feedback = question.check(reply)
    except DataError as error:
        return False, tag("p", str(error), cls="mr-problem")
    return feedback.right, page.verdict(feedback.right, feedback.message)


def _on_paper(question: Question) -> Markup:
    options = page.bullets(question.options) if isinstance(question, asking.Choice) else None
    return tag("li", question.prompt, options, page.folded("Solution", question.solution))


def quiz(lesson: str = "two-samples") -> Stage[QuizState]:
    """Show a lesson's checked exercises, one at a time.

    Parameters
    ----------
    lesson : str
        The lesson's file name without its number, such as "jolly-seber".

    Examples
    --------
    >>> quiz("jolly-seber")
    Check yourself (run this cell to use it)
    """
    return Stage(Quiz(lesson))
