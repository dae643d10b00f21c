"""Questions about a study, and the methods that suit it."""

from dataclasses import asdict, dataclass

from ..course.outline import LESSONS
from ..display import page
from ..display.markup import Child, Markup, tag
from ..estimators.method import Method, Population, Quantity, Records
from ..report.advice import Concern, caution, recommend
from .stage import Choice, Stage, View
from .stage.controls import button
from .stage.layout import says, window
from .stage.state import changed

_RECORDS = {
    "individual": "which individual was caught, and when",
    "date": "the dates on which each animal was marked",
    "batch": "only whether each animal is marked",
    "removals": "how many animals you catch and remove",
    "sessions": "individuals, in sessions of several catches",
    "states": "individuals, and where each was caught",
    "dead": "reports of marked animals that have died",
    "live and dead": "live recaptures, and reports of dead animals",
    "sightings": "sightings of marked and unmarked animals",
    "ratios": "the ratio of two types, before and after a removal",
}
_POPULATIONS = {
    "open": "arrive and leave",
    "closed": "neither arrive nor leave",
    "losses": "only leave",
    "gains": "only arrive",
}
_CONCERNS = {
    "": "nothing in particular",
    "time": "the effort or the weather changes",
    "behaviour": "animals become trap-happy or trap-shy",
    "individuals": "some animals are easier to catch",
    "transients": "some animals are only passing through",
    "absences": "some animals are away for a while",
}
_QUESTIONS = (
    Choice("records", "What do you record?", _RECORDS),
    Choice("samples", "How many samples?", {4: "four or more", 3: "three", 2: "two"}),
    Choice("population", "Between samples, animals", _POPULATIONS),
    Choice("varies", "Your main concern", _CONCERNS),
    Choice(
        "wanted",
        "You want to know",
        {
            "size": "population size",
            "survival": "survival",
            "growth": "growth",
            "movement": "movement",
        },
    ),
)
_IN_DROPDOWNS = ("records", "varies")
"""The questions whose answers are too long to show side by side."""
_ADVICE_HEIGHT = 275
"""The pixels that the questions leave, of the 600 that a widget may be high."""


@dataclass(frozen=True)
class WhichMethodState:
    """A study, in the words of `recommend`."""

    records: Records = "individual"
    samples: int = 4
    population: Population = "open"
    varies: Concern = ""
    wanted: Quantity = "size"


class WhichMethod(View[WhichMethodState]):
    """The questions. See `which_method`."""

    def __init__(self) -> None:
        super().__init__("Which method?", "Describe your study", WhichMethodState())
        self.answers = {question.path: question for question in _QUESTIONS}

    def draw(self, state: WhichMethodState) -> Child:
        """List the methods, or the changes of design that would open some up."""
        questions = (
            x.html(state) if x.path in _IN_DROPDOWNS else x.chips(state, labelled=True)
            for x in _QUESTIONS
        )
        meaning = page.caption("Here a birth counts as arriving, and a death counts as leaving.")
        return tag("div", questions, meaning, cls="mr-block mr-survey"), _advice(state)


def _advice(study: WhichMethodState) -> Child:
    if methods := recommend(**asdict(study)):
        return _listed(methods, caution(**asdict(study)))
    ways = [
        button(
            (f"{question.label.removesuffix('?')}: ", tag("b", words), f" → {found[0].name}"),
            {question.path: value},
            cls="mr-button mr-option",
        )
        for question in _QUESTIONS
        for value, words in question.options.items()
        if question.path != "wanted"
        and (found := recommend(**asdict(changed(study, {question.path: value}))))
    ]
    heading = says(
        tag("b", "No method here suits that study. "),
        "Each change below would make a method possible. Click one to try it."
        if ways
        else "Try giving each animal its own mark, and taking more samples.",
    )
    changes = window("Changes of design", tag("div", ways, cls="mr-block"), height=_ADVICE_HEIGHT)
    return heading, changes if ways else None


def _listed(methods: list[Method], warning: str) -> Child:
    current, old = ([x for x in methods if x.historical == past] for past in (False, True))
    if not current:
        heading = "Only historical methods suit your study."
    elif len(current) == 1:
        heading = f"Use {current[0].name}."
    else:
        heading = f"Start with {current[0].name}."
    past = page.paragraph(
        (tag("b", "Historical methods."), " These are useful for understanding older studies.")
    )
    return says(tag("b", heading)), window(
        "The methods",
        page.warnings([warning] if warning else []),
        tag("ol", map(_entry, current), cls="mr-advice"),
        (past, tag("ul", map(_entry, old), cls="mr-advice")) if old else None,
        height=_ADVICE_HEIGHT,
    )


def _entry(method: Method) -> Markup:
    options = "".join(f", {name}={value!r}" for name, value in method.options.items())
    return tag(
        "li",
        tag("b", f"{method.name}."),
        f" {method.description} ",
        page.caption(
            (_lesson_link(method), tag("code", f"mr.{method.function.__name__}(…{options})"))
        ),
    )


def _lesson_link(method: Method) -> Child:
    if method.lesson is None:
        return None
    lesson = LESSONS[method.lesson]
    return tag("a", f"lesson {lesson.number}", href=lesson.path.name, target="_blank"), " · "


def which_method() -> Stage[WhichMethodState]:
    """Answer five questions about a study, and get the methods that suit it, with their lessons.

    What a biologist would use today comes first, and the historical methods last.

    Examples
    --------
    >>> panel = which_method()
    >>> panel.answers["records"].value = "dead"
    >>> panel.answers["wanted"].value = "survival"
    >>> "Brownie" in panel.still()
    True
    """
    return Stage(WhichMethod())
