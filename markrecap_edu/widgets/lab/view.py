"""The lab's controls, and how they fit together."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...data import check_between, check_choice
from ...display import page
from ...display.markup import Child, tag
from ...simulation import Scenario
from ...simulation.violations import ADJUSTABLE, fast_methods, reads_table
from ..stage import Button, Choice, Slider, Stage, View
from ..stage.layout import far_end, row, says
from ..stage.state import Change, encode
from . import plots, question, tabs
from .setting import CHIPS, NONE, Setting, field_problems
from .words import meaning


@dataclass(frozen=True)
class LabState:
    """The lab's state.

    Attributes
    ----------
    settled : tuple of str
        The estimator, violation and preset as they last were, to tell which has been changed.
    along : str
        Which of several sliders the bias curve follows.
    asked : Setting or None
        What the question is about.
    guesses, answers : dict
        By parameter, what has been clicked so far, and what was marked. Answers are final.
    """

    estimator: str
    violation: str
    values: dict[str, float]
    settled: tuple[str, ...]
    preset: str = NONE
    tab: str = "size"
    along: str = "mark_loss"
    asked: Setting | None = None
    prediction: str = NONE
    guesses: dict[str, str] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)

    @property
    def setting(self) -> Setting:
        """What is on show."""
        return Setting(self.estimator, self.violation, self.values)


class Lab(View[LabState]):
    """The lab. See `assumptions`."""

    offers = ("scenario",)

    def __init__(self, start: Setting, methods: Sequence[str], asked: Setting | None) -> None:
        settled = start.estimator, start.violation, NONE
        state = LabState(start.estimator, start.violation, start.values, settled, asked=asked)
        super().__init__("The assumption lab", "Simulated fish, so the truth is known", state)
        self._methods, self._problems = methods, field_problems(methods)
        self.estimator = Choice("estimator", "Estimator", {name: name for name in methods})
        self.violation = Choice("violation", "Violation", CHIPS)
        self.preset = Choice("preset", "Field problem", {x: x for x in (NONE, *self._problems)})
        self.prediction = Choice(
            "prediction", "N̂ will be", {x: x for x in (NONE, *question.ANSWERS)}
        )
        self.tab = Choice("tab", "Show", tabs.TABS)
        self.test_me = Button("Test me", _new_question)
        self.sliders = {
            name: Slider(f"values/{name}", each.label, each.low, each.high, each.step)
            for name, each in ADJUSTABLE.items()
        }

    def scenario(self, state: LabState) -> Scenario:
        """Give the study that the controls describe."""
        return state.setting.scenario

    def settle(self, state: LabState) -> LabState:
        """Carry a change to the other controls, and take a prediction once it is complete."""
        estimator, violation, preset = state.settled
        setting = Setting(estimator, violation, state.values)
        if state.preset not in (preset, NONE):
            setting = self._problems[state.preset]
        if state.violation != violation:
            setting = setting.with_violation(state.violation)
        if state.estimator != estimator:
            setting = setting.with_estimator(state.estimator)
        setting = setting.named_after_broken()
        if not state.answers and (answers := _complete_answers(state)):
            # A prediction made from Python, with no question open, is about what is on show.
            setting = state.asked or (setting if setting.broken else setting.to_ask_about()[0])
            state = replace(state, asked=setting, answers=answers, guesses={}, tab="size")
        preset = state.preset if self._problems.get(state.preset) == setting else NONE
        return replace(
            state,
            estimator=setting.estimator,
            violation=setting.violation,
            values=setting.values,
            preset=preset,
            settled=(setting.estimator, setting.violation, preset),
            along=state.along
            if state.along in setting.active_sliders
            else setting.active_sliders[0],
            prediction=state.answers.get("N", NONE),
        )

    def is_quick(self, state: LabState) -> bool:
        """Tell whether a frame needs only one quick simulation."""
        setting = state.setting
        if state.tab in ("tests", "estimators") or (
            state.tab == "curve" and state.violation == "all"
        ):
            return False
        return reads_table(setting.method) or not setting.values["heterogeneity"]

    def draw(self, state: LabState) -> Child:
        """Show the question if one is open, and otherwise the controls and the chosen tab."""
        if (asked := state.asked) is not None and not state.answers:
            return question.question(asked, state)
        return tag(
            "div",
            self.violation.chips(state, ahead=False),
            self._controls(state),
            tag("div", self.tab.chips(state, ahead=False), cls="mr-lab-tabs", data_key="tabs"),
            self._tab(state),
            None if asked is None else question.verdict(asked, state.answers, state.setting),
            cls="mr-lab",
        )

    def _controls(self, state: LabState) -> Child:
        setting = state.setting
        sliders = [self.sliders[name].html(state) for name in setting.active_sliders]
        others = far_end(self.estimator.html(state), self.test_me.html(state))
        if state.violation != "all":
            return tag("div", sliders, others, cls="mr-row mr-lab-slider"), says(meaning(setting))
        aside = tag("span", meaning(setting), cls="mr-lab-aside")
        return row(aside, others), tag("div", sliders, cls="mr-lab-sliders")

    def _tab(self, state: LabState) -> Child:
        setting = state.setting
        problems = self.preset.html(state) if self._problems else None
        match state.tab:
            case "intervals":
                return tabs.intervals(setting)
            case "curve":
                labels = {name: ADJUSTABLE[name].label for name in setting.active_sliders}
                along = (
                    Choice("along", "Violation on the axis", labels).html(state)
                    if len(labels) > 1
                    else None
                )
                return (
                    plots.bias_curve(setting, self.sliders[state.along], state),
                    row(page.caption("Drag the ring along the curve."), along),
                )
            case "tests":
                return row(problems), tabs.tests(setting)
            case "estimators":
                return tabs.estimators(setting, self._methods)
            case "set-up":
                sliders = (self.sliders[name].html(state) for name in setting.design_sliders)
                return row(problems), row(sliders), tabs.python(setting)
        return tabs.cause_and_effect(setting, "N" if state.tab == "size" else "phi")


def _complete_answers(state: LabState) -> dict[str, str]:
    if state.prediction != NONE:
        return state.guesses | {"N": state.prediction}
    if state.asked is not None and set(state.guesses) == set(question.parameters(state.asked)):
        return state.guesses
    return {}


def _new_question(state: LabState) -> Change:
    """Ask about a setting whose answer is neither on show nor has just been marked."""
    asked = next(x for x in state.setting.to_ask_about() if x not in (state.setting, state.asked))
    return {"asked": encode(asked), "prediction": NONE, "guesses": {}, "answers": {}}


def assumptions(
    estimator: str = "Jolly-Seber",
    violation: str = "mark_loss",
    *,
    methods: Sequence[str] | None = None,
    predict: float | None = None,
) -> Stage[LabState]:
    """Break an assumption, and see what happens to the animals, the estimates and their intervals.

    Parameters
    ----------
    estimator : str
        A name from the widget's own list.
    violation : str
        "mark_loss", "trap_response", "heterogeneity", "marking_mortality", "transients" or
        "temporary_emigration", as in `Scenario`; "survival", for births and deaths; or "all".
    methods : sequence of str, optional
        The estimators to offer. By default, all that are quick enough.
    predict : float, optional
        Open on a question about this value of the violation, and hide the results until it has
        been answered.

    Raises
    ------
    ValueError
        If a name is unknown, `estimator` is not among `methods`, or `predict` is off the slider.

    See Also
    --------
    experiment, bias_table : The same simulations, for any scenario.

    Examples
    --------
    >>> lab = assumptions("Petersen", "transients", methods=["Petersen"], predict=50)
    >>> lab.prediction.value = "too high"
    >>> "Right" in lab.still(), lab.scenario.transients
    (True, 50)
    """
    known = [method.name for method in fast_methods()]
    if isinstance(methods, str):
        methods = [methods]
    offered = known if methods is None else list(dict.fromkeys(methods))
    for name in offered:
        check_choice("methods", name, known)
    if not offered:
        raise ValueError("methods is empty. Name at least one estimator, or leave it out.")
    check_choice("estimator", estimator, offered)
    check_choice("violation", violation, CHIPS)
    start = Setting.at_rest(estimator, violation)
    if predict is None:
        return Stage(Lab(start, offered, None))
    if violation == "all":
        raise ValueError('predict is the value of one violation, so name one in place of "all".')
    check_between("predict", predict, ADJUSTABLE[violation].low, ADJUSTABLE[violation].high)
    return Stage(Lab(start, offered, start.but({violation: float(predict)})))
