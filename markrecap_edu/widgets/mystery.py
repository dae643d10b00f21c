"""A mystery population: design, test, estimate, and only then see the truth."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..checks import Check, equal_catchability, goodness_of_fit
from ..data import DataError
from ..display import page, shapes
from ..display.chart import Frame
from ..display.markup import Child, Markup, tag
from ..display.page import by_width
from ..estimators.open.jolly_seber import jolly_seber
from ..exercises.evidence import FOLLOW_UPS
from ..exercises.mysteries import BUDGET, SUSPECTS, TRAVEL, Mystery
from ..working import Result, percent, show
from .findings import checks_html, estimates_html, series_chart, sheet
from .stage import Button, Choice, Entry, Slider, Stage, View
from .stage.controls import button
from .stage.layout import beside, far_end, inked, row, says
from .stage.state import Change
from .stage.touch import draggable, knob

# The ends of the sliders, which are also the edges of the calendar.
_MOST_OCCASIONS = 15
_MOST_EFFORT = 30
# The calendar, in the units of its picture. A day is narrower on a phone.
_CALENDAR_LEFT = 94
_CALENDAR_TOP = 30
_CALENDAR_HEIGHT = 305
_ROW_HEIGHT = 17
_WIDE_DAY = 21
_NARROW_DAY = 9
# The two pictures of the truth. Each is at most 450 wide, so that its text can be read on a phone.
_BARS_WIDTH = 430
_SERIES_WIDTH = 450
_TRUTH_HEIGHT = 280
_SEED_BOX = Slider("seed", "Mystery number", -(10**12), 10**12)
_TRIAL_DAYS = [trial.days for trial in FOLLOW_UPS.values()]
_TABS = {"notes": "Field notes", "tests": "Tests", "estimates": "Estimates", "truth": "The truth"}


@dataclass(frozen=True)
class MysteryState:
    """One mystery. Saved notebooks store the names of these fields.

    Attributes
    ----------
    design : tuple of int
        The occasions and the effort, once the survey has been paid for.
    size, suspect : str
        The learner's estimate of N as typed, and the violation that they suspect.
    told : bool
        Whether the truth has been asked for.
    verdict : tuple of str
        The size, the suspect and the trials, once they are final.
    reminder : str
        Why `size` cannot be used, if it cannot.
    """

    seed: int
    occasions: int = 5
    effort: int = 10
    surveyed: bool = False
    design: tuple[int, ...] = ()
    trials: tuple[str, ...] = ()
    tab: str = "notes"
    size: str = ""
    suspect: str = "nothing"
    told: bool = False
    verdict: tuple[str, ...] = ()
    reminder: str = ""


def case_of(state: MysteryState) -> Mystery:
    """Give the mystery, with its survey and trials done."""
    return _followed_up(state.seed, state.occasions, state.effort, state.trials)


@lru_cache(maxsize=4)
def _followed_up(seed: int, occasions: int, effort: int, trials: tuple[str, ...]) -> Mystery:
    case = Mystery(seed)
    case.survey(occasions, effort)
    for trial in trials:
        case.follow_up(trial)
    return case


@lru_cache(maxsize=4)
def _surveyed(seed: int, occasions: int, effort: int) -> tuple[Result, list[Check]]:
    found = Mystery(seed).survey(occasions, effort)
    return jolly_seber(found), [goodness_of_fit(found), equal_catchability(found)]


class MysteryGame(View[MysteryState]):
    """The game. See `mystery`."""

    def __init__(self, seed: int) -> None:
        super().__init__("A mystery population", "Simulated animals", MysteryState(seed))
        self.occasions = Slider("occasions", "Occasions", 3, _MOST_OCCASIONS)
        self.effort = Slider("effort", "Trapping days on each", 1, _MOST_EFFORT)
        self.go = Button[MysteryState]("Go to the field", lambda _: {"surveyed": True})
        self.tab = Choice("tab", "Show", _TABS)
        self.size = Entry("size", "My estimate of mean N")
        self.suspect = Choice("suspect", "What was wrong", {name: name for name in SUSPECTS})
        self.tell = Button[MysteryState]("Show me the truth", lambda _: {"told": True})
        self.another = Button("Another mystery", _another)

    def is_quick(self, state: MysteryState) -> bool:
        """A survey is simulated, and its evidence weighed, only when that is asked for."""
        if state.told:
            return bool(state.verdict)
        return not state.surveyed or bool(state.design)

    def settle(self, state: MysteryState) -> MysteryState:
        """Hold the learner to a design once it is paid for, and to a verdict once it is given."""
        if not state.surveyed:
            return replace(state, told=False, tab="notes", trials=())
        occasions, effort = state.design or (state.occasions, state.effort)
        _surveyed(state.seed, occasions, effort)
        state = replace(state, occasions=occasions, effort=effort, design=(occasions, effort))
        size, suspect, *trials = state.verdict or (state.size, state.suspect, *state.trials)
        state = replace(state, trials=tuple(trials))
        trouble = _not_a_size(case_of(state), size)
        if state.told and not trouble:
            state = replace(state, tab=state.tab if state.verdict else "truth", reminder="")
            return replace(state, size=size, suspect=suspect, verdict=(size, suspect, *trials))
        due = state.told or state.reminder or size.strip()
        tab = "estimates" if state.tab == "truth" else state.tab
        return replace(state, tab=tab, told=False, reminder=trouble if due else "")

    def draw(self, state: MysteryState) -> Child:
        """Show the present stage: the design, the findings or the truth."""
        if not state.surveyed:
            return self._planning(state)
        result, checks = _surveyed(state.seed, state.occasions, state.effort)
        tabs = self.tab.chips(state, closed=() if state.told else ["truth"])
        top = row(tabs, far_end(self.another.html(state, main=state.told)))
        design = page.caption(
            f"Mystery {state.seed}: {state.occasions} occasions, each of {_days(state.effort)}."
        )
        if state.tab == "truth":
            return top, design, _truth(state, result)
        if state.tab == "notes":
            found = _notebook(state)
        else:
            found = checks_html(checks) if state.tab == "tests" else estimates_html(result)
        verdict = self.size.html(state, size=6), self.suspect.html(state)
        return (
            top,
            design,
            sheet(_TABS[state.tab], found, 345),
            page.paragraph(_average(case_of(state))),
            None if state.told else row(verdict, self.tell.html(state, main=True)),
            tag("p", state.reminder, cls="mr-problem", role="status") if state.reminder else None,
        )

    def _planning(self, state: MysteryState) -> Child:
        cost = Mystery.cost(state.occasions, state.effort)
        over = (
            inked("orange", f" That is {cost - BUDGET} more than you have.")
            if cost > BUDGET
            else None
        )
        return (
            page.paragraph(
                f"Mystery {state.seed}. Each occasion takes {TRAVEL} days of travel, plus the days "
                "of trapping. The longer you trap, the more animals you catch. You can spend any "
                "days that are left on small experiments, to find out what is wrong. Each "
                f"experiment takes {min(_TRIAL_DAYS)} to {max(_TRIAL_DAYS)} days."
            ),
            row(self.occasions.html(state), self.effort.html(state)),
            says(f"This design takes {cost} of your {BUDGET} field days.", over),
            row(
                self.go.html(state, main=cost <= BUDGET),
                far_end(_SEED_BOX.box(state), self.another.html(state)),
            ),
            page.caption(
                "Each block is one day. An empty orange block is a day that you do not have. "
                "Drag the ring to change the design."
            ),
            by_width(
                _calendar(state, self.effort, self.occasions, _WIDE_DAY),
                _calendar(state, self.effort, self.occasions, _NARROW_DAY),
            ),
        )


def _another(state: MysteryState) -> Change:
    fresh: Change = {"surveyed": False, "design": (), "told": False, "verdict": (), "trials": ()}
    return {"seed": state.seed + 1, "size": "", "suspect": "nothing", "reminder": "", **fresh}


def _days(count: int) -> str:
    return f"{count} trapping day{'' if count == 1 else 's'}"


def _average(case: Mystery) -> Child:
    """Give the number against which the learner's own estimate will be judged."""
    if (average := case.average_estimate()) is None:
        return "Jolly-Seber gives no estimate of N from these data, so you can only guess."
    return (
        "The average of Jolly-Seber's estimates of N is ",
        inked("purple", average),
        ". Start from it, and correct it if you think that it is biased.",
    )


def _not_a_size(case: Mystery, typed: str) -> str:
    """Say why this is no estimate of N, if it is not."""
    if not typed.strip():
        return "First type your estimate of the mean N."
    try:
        size = case.read_size(typed)
    except DataError as error:
        return str(error)
    return "" if size >= 1 else "A population has at least 1 animal. Type a larger estimate."


def _calendar(state: MysteryState, effort: Slider, occasions: Slider, day_width: int) -> Markup:
    """Draw a block for each field day, and a row for each occasion."""
    width = _CALENDAR_LEFT + day_width * (TRAVEL + _MOST_EFFORT) + 24
    length = TRAVEL + state.effort
    squares = {"travel": "", "trapping": "", "over the budget": ""}
    for spent in range(state.occasions * length):
        visit, day = divmod(spent, length)
        use = "over the budget" if spent >= BUDGET else "travel" if day < TRAVEL else "trapping"
        x, y = _CALENDAR_LEFT + day_width * day, _CALENDAR_TOP + _ROW_HEIGHT * visit
        squares[use] += f"M{x} {y}h{day_width - 3}v{_ROW_HEIGHT - 3}h{3 - day_width}z"
    edges = Frame("", "", (0, 1), (0, 1), width, _CALENDAR_HEIGHT)
    days = (
        (edges.left - _CALENDAR_LEFT) / day_width - TRAVEL,
        (edges.right - _CALENDAR_LEFT) / day_width - TRAVEL,
    )
    visits = (edges.bottom - _CALENDAR_TOP) / _ROW_HEIGHT, (edges.top - _CALENDAR_TOP) / _ROW_HEIGHT
    frame = replace(edges, x=days, y=visits)
    corner = knob(*frame.at(state.effort, state.occasions), "ink")
    return shapes.picture(
        width,
        _CALENDAR_HEIGHT,
        f"{state.occasions} occasions, each with {TRAVEL} days of travel and {_days(state.effort)}",
        shapes.text(_CALENDAR_LEFT + day_width * TRAVEL - 8, 20, "travel", "soft", anchor="end"),
        shapes.text(_CALENDAR_LEFT + day_width * TRAVEL, 20, "trapping", "blue", bold=True),
        (
            shapes.text(
                _CALENDAR_LEFT - 6,
                42 + _ROW_HEIGHT * i,
                f"occasion {i + 1}",
                "soft",
                anchor="end",
                size="small",
            )
            for i in range(state.occasions)
        ),
        shapes.fill(squares["travel"], "grey", 0.6),
        shapes.fill(squares["trapping"], "blue"),
        shapes.stroke(squares["over the budget"], "orange"),
        draggable(frame, state, corner, x=effort, y=occasions),
        touchable=True,
    )


def _notebook(state: MysteryState) -> Child:
    """Show what was noticed, and the trials that can be paid for."""
    case = case_of(state)
    trials = []
    for name, trial in FOLLOW_UPS.items():
        done = name in state.trials
        offered = not (done or state.told) and trial.days <= case.days_left()
        change = {"trials": (*state.trials, name)} if offered else None
        start = button(f"{name.capitalize()}: {trial.days} days", change, data_key=name)
        outcome = tag("b", case.follow_up(name)) if done else None
        is_too_long = not (done or state.told or offered)
        why_not = "You do not have enough days left." if is_too_long else None
        trials.append(row(start, says(trial.method, " ", outcome, why_not)))
    return tag(
        "div",
        page.heading("What you noticed in the field"),
        page.bullets(case.field_notes() or ["You noticed nothing unusual."]),
        page.caption(
            "These notes are only clues. Some of them may have nothing to do with the problem."
        ),
        page.heading(f"Experiments that you can do (days left: {case.days_left()})"),
        trials,
        cls="mr-block mr-notebook",
    )


def _suspects(chances: dict[str, float], chosen: str) -> Markup:
    """Draw a bar for each suspect, as long as its chance."""
    left, longest, rows = 154, 140, []
    for i, (name, chance) in enumerate(chances.items()):
        y, mine = 48 + 38 * i, name == chosen
        colour: shapes.Colour = "orange" if mine else "grey"
        said = percent(chance) + (" (yours)" if mine else "")
        rows += [
            shapes.text(left - 8, y + 16, name, anchor="end", bold=mine),
            shapes.fill(f"M{left} {y}h{max(1, longest * chance):.1f}v22H{left}z", colour),
            shapes.text(left + 6 + longest * chance, y + 16, said, bold=mine),
        ]
    title = "The chances, given your evidence"
    listed = ", ".join(f"{name} {percent(chance)}" for name, chance in chances.items())
    heading = shapes.text(4, 18, title, bold=True)
    return shapes.picture(_BARS_WIDTH, _TRUTH_HEIGHT, f"{title}: {listed}", heading, rows)


def _truth(state: MysteryState, result: Result) -> Child:
    case = case_of(state)
    guess = case.read_size(state.size)
    reasoning, luck = (mark(state.size, state.suspect) for mark in (case.judge, case.reveal))
    words = (
        page.verdict(reasoning.right, reasoning.message, "Not well reasoned.", "Well reasoned."),
        page.paragraph(luck.message),
    )
    sizes, truth = result.find("N"), case.true_size()
    suspects = _suspects(case.chances(), state.suspect)
    if np.isnan(sizes.value).all():
        return suspects, words
    chart = series_chart(
        sizes, truth, min(guess, 3 * truth), width=_SERIES_WIDTH, height=_TRUTH_HEIGHT
    )
    (left, right), top = chart.frame.x, chart.frame.y[1]
    chart.level(truth).label(
        left, truth, f"true mean {truth:.0f}", rise=-17 if guess > truth else 6, bold=True
    )
    chart.level(guess, "orange", dashed=False)
    said, rise = f"your estimate {show(guess)}", 6 if guess > truth else -17
    chart.label(right, min(max(guess, 0), top), said, "orange", side="left", rise=rise, bold=True)
    return beside(suspects, chart.svg()), words


def mystery(seed: int = 1) -> Stage[MysteryState]:
    """Survey a simulated population on a budget, and find what is wrong with it.

    Field notes, tests and trials are the evidence. The verdict is marked by them, and not by its luck.

    Parameters
    ----------
    seed : int
        The number of the first mystery.

    Examples
    --------
    >>> mystery()
    A mystery population (run this cell to use it)
    """
    return Stage(MysteryGame(int(seed)))
