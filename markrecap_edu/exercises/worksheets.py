"""Printable sheets, a different one for each student, and their key."""

import re
from collections.abc import Iterator, Sequence
from itertools import count

from ..data import DataError
from ..display import page
from ..display.markup import tag
from ..display.steps import steps_html
from .drawing import problem
from .problems import Problem, problem_html

MOST_STUDENTS = 1000


def _answers(task: Problem) -> tuple[float, ...]:
    return tuple(round(task.answer(name), 6) for name in task.names)


def _different_problems(topic: str, seed: int, students: int) -> Iterator[Problem]:
    """Never repeat a problem, nor its answers until a topic of small counts runs short of them."""
    problems, answers = set(), set()
    for number in range(1, students + 1):
        for attempt in count():
            drawn = problem(topic, f"{seed} sheet {number} try {attempt}")
            if drawn.html() not in problems and (_answers(drawn) not in answers or attempt >= 10):
                break
        problems.add(drawn.html())
        answers.add(_answers(drawn))
        yield drawn


def worksheets(topic: str, seed: int, names: Sequence[str]) -> dict[str, str]:
    """Give each file's name and contents. A sheet depends on its place in the list, not its name."""
    if not 0 < len(names) <= MOST_STUDENTS:
        raise DataError(f"There are {len(names)} students. Give from 1 to {MOST_STUDENTS:,}.")
    files, key, title = {}, [], f"Mark-recapture practice: {topic}"
    problems = _different_problems(topic, seed, len(names))
    for number, (name, task) in enumerate(zip(names, problems, strict=True), 1):
        who = f"Sheet {number}, set {seed}. Name: {name or '_' * 30}"
        sheet = tag(
            "div",
            page.paragraph(who),
            problem_html(task),
            page.paragraph("Show your working."),
            tag("ol", (tag("li", f"{task.label(x)} =") for x in task.names)),
            cls="mr-sheet",
        )
        slug = re.sub(r"\W+", "-", name).strip("-")[:40]
        file = f"sheet-{number:03}{f'-{slug}' if slug else ''}.html"
        files[file] = str(page.document(title, sheet, kind="worksheet"))
        heading = tag("h2", f"Sheet {number}: {name}" if name else f"Sheet {number}")
        key.append(
            tag("section", heading, problem_html(task), steps_html(task.solution), cls="mr-page")
        )
    files["key.html"] = str(page.document(f"Key to set {seed}. {title}", key, kind="worksheet"))
    return files
