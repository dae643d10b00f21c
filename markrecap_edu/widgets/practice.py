"""Endless problems, answered one value at a time."""

from copy import deepcopy
from dataclasses import dataclass, replace
from functools import lru_cache

from ..course.outline import LESSONS
from ..data import DataError, check_choice
from ..display import page
from ..display.markup import Child, Markup, tag
from ..display.steps import equation_html
from ..exercises import problem, topics
from ..exercises.answers import disambiguated
from ..exercises.problems import Problem, problem_html
from .stage import Button, Choice, Entry, Slider, Stage, View
from .stage.controls import button
from .stage.layout import block, far_end, inked, row

_MOST_PARTS = 7
"""The most values that any problem asks for. The state has a reply for each."""
_HINTS = 3
"""The hints for each value."""
_LARGEST_SEED = 10**12
"""Well within the whole numbers that JavaScript holds exactly."""
_BLANK = ("",) * _MOST_PARTS
_NAMES = {
    "petersen": "The Petersen estimate",
    "method-b": "Sums of the Method B table",
    "jolly-seber": "Jolly-Seber",
    "fisher-ford": "Fisher-Ford",
    "model-choice": "Choosing a model by AIC",
    "survival-analysis": "Reading a survival model",
    "schnabel": "Schnabel's estimate",
    "schumacher": "Schumacher-Eschmeyer",
    "double-tagging": "Double tagging",
    "chao": "Chao's lower bound",
    "removal": "Removal in two catches",
    "leslie": "Leslie's removal line",
    "change-in-ratio": "Change in ratio",
    "brownie": "Band recoveries",
    "reward-bands": "Reward bands",
    "triple-catch": "The Triple Catch",
    "manly-parr": "Manly-Parr",
    "minimum-alive": "Minimum number alive",
    "deaths-only": "Jolly-Seber with deaths only",
}
_TOPICS = {
    topic: f"{_NAMES[topic]} (lesson {lesson.number})"
    for lesson in LESSONS.values()
    for topic in lesson.topics
}
"""Each topic's label, in the order in which the course teaches them."""

_NEW_IDEAS = {
    "model-choice": (
        "The likelihood-ratio statistic is another way to compare two models. It is twice the "
        "amount by which the larger model raises ln L."
    ),
    "survival-analysis": (
        "If yearly survival φ stays the same, an animal's expected years of life left (its life "
        "expectancy) are −1 / ln φ."
    ),
}
"""What a topic asks for that its lesson does not teach."""


@dataclass(frozen=True)
class PracticeState:
    """A problem, the replies and hints so far, and the `part` that the feedback is about.

    The `last` values tell what has just changed.
    """

    topic: str
    seed: int
    last_problem: str
    replies: tuple[str, ...] = _BLANK
    last_replies: tuple[str, ...] = _BLANK
    hints: tuple[int, ...] = (0,) * _MOST_PARTS
    part: int = 0
    last_part: int = 0

    @classmethod
    def at(cls, topic: str, seed: int) -> "PracticeState":
        """Begin a problem."""
        return cls(topic, seed, f"{topic} {seed}")

    @property
    def is_new(self) -> bool:
        """Whether another problem has just been asked for."""
        return self.last_problem != f"{self.topic} {self.seed}"


_unanswered = lru_cache(maxsize=48)(problem)


class Practice(View[PracticeState]):
    """The problems. See `practice`."""

    offers = ("task",)

    def __init__(self, topic: str, seed: int) -> None:
        super().__init__(
            "Practice", "Type each value, and press Enter", PracticeState.at(topic, seed)
        )
        self.topic = Choice("topic", "Topic", {name: name for name in topics()})
        self.seed = Slider("seed", "Problem number", -_LARGEST_SEED, _LARGEST_SEED)
        self.another = Button[PracticeState](
            "Another problem", lambda state: {"seed": state.seed + 1}
        )
        self.replies = [Entry(f"replies/{i}", f"Value {i + 1}") for i in range(_MOST_PARTS)]

    def task(self, state: PracticeState) -> Problem:
        """Give the problem, with no answers in it."""
        return deepcopy(_unanswered(state.topic, state.seed))

    def is_quick(self, state: PracticeState) -> bool:
        """Finding a fair problem can take many draws."""
        return not state.is_new

    def settle(self, state: PracticeState) -> PracticeState:
        """Clear the boxes for a new problem; otherwise attend to the value just typed."""
        if state.is_new:
            return PracticeState.at(state.topic, state.seed)
        parts = range(len(_unanswered(state.topic, state.seed).names))
        fresh = [i for i in parts if state.replies[i] != state.last_replies[i]]
        part = fresh[0] if fresh and state.part == state.last_part else state.part
        return replace(state, part=part, last_part=part, last_replies=state.replies)

    def draw(self, state: PracticeState) -> Child:
        """Show the story, a box for each value, and what there is to say of the latest."""
        task = self.task(state)
        marks = [_marked(task, *pair) for pair in zip(task.names, state.replies, strict=False)]
        lines = (self._line(state, task, i, right) for i, (right, _) in enumerate(marks))
        done = all(right for right, _ in marks)
        name = task.names[state.part]
        right, verdict = marks[state.part]
        hint = None if right else _hint(task, name, state.hints[state.part])
        idea = _NEW_IDEAS.get(state.topic)
        story = block(problem_html(task), page.paragraph(idea) if idea else None)
        return (
            row(
                replace(self.topic, options=_TOPICS).html(state),
                self.seed.box(state),
                far_end(self.another.html(state, main=done)),
            ),
            tag("div", story, block(lines), cls="mr-problem-and-parts"),
            tag(
                "div",
                page.caption(task.label(name) if verdict or hint else ""),
                verdict,
                hint,
                page.paragraph("Every value is right. You have solved this problem.")
                if done
                else None,
                cls="mr-block mr-feedback",
                aria_live="polite",
            ),
        )

    def _line(self, state: PracticeState, task: Problem, i: int, right: bool | None) -> Markup:
        label = task.label(task.names[i])
        # Coming back to a value shows its last hint again, before any further one is given.
        given = state.hints[i] + 1 if i == state.part else max(state.hints[i], 1)
        more = None if right or given > _HINTS else {f"hints/{i}": given, "part": i}
        mark: Child = tag("span")
        if right is not None:
            sign, said = (
                (inked("green", "✓"), "right") if right else (inked("orange", "✗"), "not yet")
            )
            mark = button(sign, {"part": i}, cls="mr-chip", aria_label=f"{label}: {said}")
        return tag(
            "div",
            replace(self.replies[i], label=label).html(state, size=7),
            button("Hint", more, aria_label=f"Hint: {label}", data_key="hint"),
            mark,
            cls="mr-part",
        )


def _marked(task: Problem, name: str, reply: str) -> tuple[bool | None, Markup | None]:
    """Mark a reply, which `task` remembers for the values that follow from it."""
    if not reply.strip():
        return None, None
    try:
        feedback = task.check(name, disambiguated(reply, task.answer(name)))
    except DataError as error:
        return False, tag("p", str(error), cls="mr-problem")
    return feedback.right, page.verdict(feedback.right, feedback.message)


def _hint(task: Problem, name: str, given: int) -> Markup | None:
    """Give the idea; then the formula; and then the working."""
    if not given:
        return None
    step = task.step(name)
    heading = tag("b", f"Hint {given} of {_HINTS}: ")
    if given == 1:
        return tag("p", heading, step.why)
    equation = step.equations[0]
    return row(
        heading, equation_html(equation if given == _HINTS else replace(equation, values=None))
    )


def practice(topic: str = "jolly-seber", seed: int = 1) -> Stage[PracticeState]:
    """Work made-up problems by hand, with each slip diagnosed and hints in stages.

    Parameters
    ----------
    topic : str
        One of `mr.exercises.topics()`.
    seed : int
        The number of the first problem.

    Examples
    --------
    >>> practice("petersen")
    Practice (run this cell to use it)
    """
    check_choice("topic", topic, topics())
    return Stage(Practice(topic, int(seed)))
