"""The list of methods, with their estimates and intervals."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ... import datasets
from ...data import Data, check_between
from ...data.convert import with_dots_warning
from ...display import intervals, page
from ...display.chart import Frame, span
from ...display.markup import Child, Markup, classes, tag
from ...display.shapes import Colour
from ...estimators.catalog import BY_NAME
from ...estimators.cost import Cost
from ...report.advice import assumes
from ...report.every_method import POPULATIONS, EveryMethod, Outcomes, is_heavy
from ...report.population import assume
from ...working import Estimate, Result, show
from ...working.numbers import NO_VALUE
from ...working.parameters import PER_UNIT, parameter_type
from ..stage import Button, Choice, Field, Stage, View
from ..stage.controls import button
from ..stage.layout import far_end, row, says, window
from . import slow
from .time_series import styles_for, time_series

_QUANTITIES = {"size": "population size", "survival": "survival"}
"""The tabs that list estimates."""
_MOST_WITH_CHART = 8
"""A list of no more methods leaves room for a chart."""
# Heights in pixels, which keep the whole widget within 600.
_LIST_HEIGHT = 418
_REASONS_HEIGHT = 430
_CHART_HEIGHT = 230
_SHORT_CHART_HEIGHT = 190
_SLOW_HEIGHT = 76
"""Two rows of the buttons that run slow methods. The list gives up this room."""
_SURVIVAL_TOP = 1.2
"""The scale of survival goes past 1, as an estimate may."""


@dataclass(frozen=True)
class CompareState:
    """What is compared, the method that was clicked, and the slow methods that were `requested`."""

    population: str
    occasion: int
    covered: bool
    tab: str = "size"
    method: str | None = None
    requested: tuple[str, ...] = ()


class Compare(View[CompareState]):
    """The comparison. See `compare`."""

    def __init__(self, data: Data, covered: bool, truth: float | None) -> None:
        guess, _, why = assume(data)
        self.grounds = f"The population is assumed to be {guess}, because {why}."
        start = CompareState(guess, (data.occasions + 1) // 2, covered)
        super().__init__("Methods side by side", with_dots_warning(data), start)
        self.data = data
        self.truth = truth
        self._methods = EveryMethod(data)
        self.population = Choice("population", "The population is", POPULATIONS)
        self.occasion = Choice.of_occasions("occasion", "Occasion", data.labels)
        tabs = {"size": "Population size", "survival": "Survival", "others": "Why not the others?"}
        self.tab = Choice("tab", "Show", tabs)
        self.method = Field("method", "Method")
        self.uncover = Button[CompareState]("Show the estimates", lambda _: {"covered": False})

    def _outcomes(self, state: CompareState) -> Outcomes:
        return self._methods.outcomes(state.population, state.requested)

    def _estimates_on(self, state: CompareState, tab: str) -> dict[str, Estimate]:
        """Give each method's estimates for a tab.

        Those that were asked for come first, so as to be in sight, and then those that were made for
        just this kind of population.
        """

        def order(name: str) -> tuple[bool, bool]:
            return name not in state.requested, BY_NAME[name].population != state.population

        results = self._outcomes(state).results
        found: dict[str, Estimate] = {}
        for name in sorted(results, key=order):
            if (estimate := _first_on(tab, results[name])) is not None:
                found[name] = estimate
        return found

    def _deferred_on(self, state: CompareState, tab: str) -> dict[str, Cost]:
        """Give the slow methods that would be listed on a tab. A mere count is listed as a size."""
        deferred = self._outcomes(state).deferred.items()
        return {x: cost for x, cost in deferred if tab in (BY_NAME[x].estimates or {"size"})}

    def _empty_tabs(self, state: CompareState) -> list[str]:
        return [
            tab
            for tab in _QUANTITIES
            if not (self._estimates_on(state, tab) or self._deferred_on(state, tab))
        ]

    def is_quick(self, state: CompareState) -> bool:
        """A frame is drawn ahead only if no method has to be run for it."""
        return self._methods.has_run(state.population, state.requested)

    def resume(self, state: CompareState) -> CompareState:
        """Ask again before a method that takes minutes, and forget one that no longer exists."""
        known = (BY_NAME[name] for name in state.requested if name in BY_NAME)
        kept = (method.name for method in known if not is_heavy(self._methods.cost(method)))
        return replace(state, requested=tuple(kept))

    def settle(self, state: CompareState) -> CompareState:
        """Leave a tab that has nothing on it, and let go of a method that is not in the list."""
        empty = self._empty_tabs(state)
        tab = next(x for x in (state.tab, *_QUANTITIES, "others") if x not in empty)
        is_listed = tab != "others" and state.method in self._estimates_on(state, tab)
        return replace(state, tab=tab, method=state.method if is_listed else None)

    def draw(self, state: CompareState) -> Child:
        """Show the estimates for one occasion, or the reasons against the other methods."""
        walk = (
            button(arrow, self.occasion.onward(state, by), ahead=True, aria_label=f"{way} occasion")
            for arrow, by, way in (("◀", -1, "Earlier"), ("▶", 1, "Later"))
        )
        uncover = far_end(self.uncover.html(state, main=True)) if state.covered else None
        empty = self._empty_tabs(state)
        dated = state.tab != "others" and _by_occasion(self._estimates_on(state, state.tab))
        occasion = far_end(self.occasion.html(state), walk) if dated else None
        return (
            row(self.population.html(state), occasion),
            row(self.tab.chips(state, closed=empty), _missing(empty), uncover),
            self._others(state) if state.tab == "others" else self._estimates(state),
        )

    def _others(self, state: CompareState) -> Child:
        _, reasons, deferred = self._outcomes(state)
        alike: dict[str, list[str]] = {}
        for name, reason in reasons.items():
            alike.setdefault(_about_it(reason), []).append(name)
        listed = tag("dl", (_against(names, why) for why, names in alike.items()), cls="mr-reasons")
        heading = f"Why {len(reasons)} other methods do not suit these data"
        return page.heading(heading), window(
            heading, slow.not_run(deferred), listed, height=_REASONS_HEIGHT
        )

    def _slow_methods(self, state: CompareState, listed: Iterable[str]) -> Markup | None:
        """Offer the methods that have not been run, and say what else slowness has changed."""
        reasons = self._outcomes(state).reasons
        parts = (
            slow.run_buttons(self._deferred_on(state, state.tab), state.requested),
            slow.gave_nothing([name for name in state.requested if name in reasons]),
            slow.simplified([x for x in listed if self._methods.uses_textbook_version(BY_NAME[x])]),
        )
        return tag("div", parts, cls="mr-block", data_key="slow") if any(parts) else None

    def _estimates(self, state: CompareState) -> Child:
        found = self._estimates_on(state, state.tab)
        slow_methods = self._slow_methods(state, found)
        if not found:
            return slow_methods
        sizes = state.tab == "size"
        truth = self.truth if sizes else None
        top = _top(found.values(), truth) if sizes else _SURVIVAL_TOP
        scale = intervals.Scale(top, truth)
        what = "N" if sizes else "survival"
        head = "method", what, "95% interval", scale.axis(f"truth {show(truth)}" if truth else "")
        series = _by_occasion(found) if len(found) <= _MOST_WITH_CHART else {}
        colours: dict[str, Colour] = dict.fromkeys(found, "purple" if sizes else "blue")
        if series:
            styles = styles_for(list(series), state.method)
            colours = {name: styles[name].colour if name in styles else "soft" for name in found}
        results = self._outcomes(state).results
        focused = state.method or next(iter(found))
        rows = (
            _row(
                state, name, results[name].data, x, scale, colours[name], is_focused=name == focused
            )
            for name, x in found.items()
        )
        is_crowded = slow_methods is not None or len(found) >= _MOST_WITH_CHART - 1
        chart_height = _SHORT_CHART_HEIGHT if is_crowded else _CHART_HEIGHT
        list_height = _LIST_HEIGHT
        if slow_methods is not None:
            list_height -= _SLOW_HEIGHT + (chart_height if series else 0)
        return (
            window(
                "The methods",
                tag("div", (tag("span", x) for x in head), cls="mr-method mr-methods-head"),
                tag("div", rows, data_rove=True),
                height=list_height,
            ),
            slow_methods,
            self._chart(state, series, top, chart_height) if series else None,
            tag("div", says(self._about(state)), cls="mr-feedback"),
        )

    def _chart(
        self, state: CompareState, series: dict[str, Estimate], top: float, height: int
    ) -> Markup:
        sizes, across = state.tab == "size", (0.5, self.data.occasions + 0.5)
        title = "Population size on each occasion" if sizes else "Survival to the next occasion"
        frame = Frame(title, "Occasion: click one", across, (0, top), 620, height, whole_x=True)
        return time_series(
            series,
            frame,
            occasion=state.occasion,
            chosen=state.method,
            covered=state.covered,
        )

    def _about(self, state: CompareState) -> Child:
        if state.method is None:
            grounds = self.grounds if state.population == self.start.population else ""
            return tag("b", "Click a method to see what it assumes."), " ", grounds
        method = BY_NAME[state.method]
        words = [assumes(method), method.description]
        if method.recommended_note and not self._methods.uses_textbook_version(method):
            words.append(method.recommended_note)
        return tag("b", f"{method.name}."), " ", " ".join(words)


def _first_on(tab: str, result: Result) -> Estimate | None:
    """Give a result's main estimate of size or of survival, which is the first that it lists."""
    return next((x for x in result.estimates if _belongs_on(tab, x.parameter)), None)


def _belongs_on(tab: str, parameter: str) -> bool:
    """Tell whether a parameter can be compared on a tab. The number ever present, say, cannot."""
    if tab == "size":
        return parameter == "N"
    declared = parameter_type(parameter)
    is_usual_form = declared.special_case_of is None and not parameter.endswith(PER_UNIT)
    return declared.role == "survival" and is_usual_form


def _row(
    state: CompareState,
    name: str,
    data: Data | None,
    estimate: Estimate,
    scale: intervals.Scale,
    colour: Colour,
    *,
    is_focused: bool,
) -> Markup:
    """Write one method's estimate and interval for the chosen occasion, as a button.

    Of several groups or states, it shows the first, and names it.
    """
    places = [i for i, x in enumerate(estimate.occasions) if x in (None, state.occasion)]
    value = NO_VALUE
    ends = ""
    numbers = (math.nan, math.nan, math.nan)
    if state.covered:
        value = "?"
    elif places:
        i = places[0]
        value, _, ends = estimate.rounded(i, data)
        numbers = estimate.value[i], estimate.lower[i], estimate.upper[i]
    if value == NO_VALUE:
        ends = "no estimate"
    bar = scale.interval(*numbers, colour)
    chosen = name == state.method
    label = f"{name} ({estimate.which})" if estimate.which else name
    return button(
        (tag("span", x) + " " for x in (label, value, ends, bar)),
        {"method": None if chosen else name},
        cls=classes("method"),
        aria_pressed=chosen,
        tabindex=0 if is_focused else -1,
        data_key=name,
    )


def _missing(empty: list[str]) -> Markup | None:
    """Say why some tabs are closed."""
    if not empty:
        return None
    return page.caption(
        f"No suitable method estimates {' or '.join(_QUANTITIES[x] for x in empty)}."
    )


def _about_it(reason: str) -> str:
    """Start a reason with "It", since the method's name is just above it."""
    rest = reason.removeprefix("This method ")
    return reason if rest == reason else f"It {rest}"


def _against(names: list[str], why: str) -> Child:
    if len(names) > 1 and why.startswith("It "):
        why = f"Each {why.removeprefix('It ')}"
    return tag("dt", " · ".join(names)), tag("dd", why)


def _by_occasion(found: dict[str, Estimate]) -> dict[str, Estimate]:
    return {name: x for name, x in found.items() if x.occasions != (None,)}


def _top(estimates: Iterable[Estimate], truth: float | None) -> float:
    """Choose one scale for all occasions, which one wild estimate does not stretch."""
    peaks = [np.nanmax(x.value, initial=0) for x in estimates]
    return span(1.1 * min(max(peaks), 2.5 * float(np.median(peaks))), 1.1 * (truth or 0))[1]


def compare(
    data: Data | None = None, *, covered: bool = False, truth: float | None = None
) -> Stage[CompareState]:
    """Show every method that suits the data, and the reason why each other one does not.

    A method that would be slow with these data is run only when its button is pressed.

    Parameters
    ----------
    data : any kind of data, optional
        By default the penned cottontails.
    covered : bool
        Hide the estimates until they are asked for, so that they can be predicted first.
    truth : float, optional
        The true size of the population, if it is known. It is drawn as a dashed line.

    Examples
    --------
    >>> compare(covered=True, truth=135)
    Methods side by side (run this cell to use it)
    """
    if truth is not None:
        truth = check_between("truth", truth, 0, math.inf, ends="()")
    return Stage(Compare(datasets.cottontails() if data is None else data, covered, truth))
