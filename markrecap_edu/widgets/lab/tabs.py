"""What each tab shows. Only the one on show is worked out."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np

from ...checks.power import detection
from ...display import page
from ...display.markup import Child, Markup, classes, tag
from ...display.page import by_width
from ...display.shapes import Colour
from ...simulation import Scenario, why
from ...simulation.summaries import STUDIES, summarise
from ...simulation.violations import allows_deaths
from ...working import percent
from ..stage.controls import button
from ..stage.layout import beside, inked, lead, was_now, window
from . import plots
from .scene import scene
from .setting import Setting
from .words import CUT_OFF, NAMES

TABS = {
    "size": "estimates of N",
    "intervals": "intervals",
    "survival": "survival",
    "curve": "bias curve",
    "tests": "tests",
    "estimators": "estimators",
    "set-up": "set-up",
}
_STUDIES_TESTED = 100
"""Each study is tested by itself, so more would be slow."""
_SIGNIFICANCE_LEVEL = 0.05
_LEAST_POWER = 0.14
"""A test that rejects this often has detected something: it is the level plus four standard errors."""
_LINK_COLOURS: dict[str, Colour] = {
    "m": "green",
    "share": "green",
    "M": "blue",
    "given": "blue",
    "return": "blue",
    "released": "blue",
    "next": "blue",
    "per_fish": "green",
    "at_risk": "blue",
}


def cause_and_effect(setting: Setting, parameter: str) -> Child:
    """Show the fish, the estimates of N or of survival, and the chain from one to the other."""
    estimator, scenario = setting.estimator, setting.scenario
    found = summarise(estimator, scenario).get(parameter)
    if found is None:
        how = "allows for deaths" if allows_deaths(setting.method) else "assumes that no fish dies"
        return page.paragraph(f"This estimator {how}, and gives no estimate of survival.")
    boxes = [
        tag(
            "div",
            tag("div", link.words),
            inked(_LINK_COLOURS.get(link.quantity, "ink"), _change(link, setting)),
        )
        for link in why.chain(estimator, scenario, setting.violation, parameter)
    ]
    truth, average = (plots.written(parameter, x) for x in (found.truth, found.average))
    unbiased = found.direction == "unchanged"
    outcome = tag("b", f"{NAMES[parameter]} is {found.in_words}", data_bias=parameter)
    last = tag(
        "div",
        tag("div", outcome, f" (within {CUT_OFF})" if unbiased else None),
        tag("span", inked(plots.COLOURS[parameter], f"average {average}"), f", truth {truth}"),
        cls=classes("unbiased" if unbiased else "biased"),
    )
    return (
        beside(scene(setting), plots.estimates(setting, parameter)),
        tag("div", boxes, last, cls="mr-chain", role="group", aria_label="From cause to bias"),
        _remark(why.reason(estimator, scenario, parameter), _survival_warning(setting, parameter)),
    )


def _change(link: why.CausalStep, setting: Setting) -> Child:
    if link.before == link.now and setting.broken:
        return tag("span", "still ", cls="mr-was"), link.now
    was = None if link.before == link.now else tag("span", "was ", cls="mr-was")
    return was, was_now(link.before, link.now)


def _survival_warning(setting: Setting, parameter: str) -> Child:
    """Keep a sound N from suggesting that all is well."""
    found = summarise(setting.estimator, setting.scenario)
    if parameter != "N" or "phi" not in found or found["N"].direction != "unchanged":
        return None
    if found["phi"].direction == "unchanged":
        return None
    return " ", inked("orange", f"But survival is {found['phi'].in_words}.")


def _remark(*words: Child) -> Markup:
    return tag("p", words, cls="mr-lab-reason", role="status")


def intervals(setting: Setting) -> Child:
    """Show how often the 95% intervals hold the truth."""
    found = summarise(setting.estimator, setting.scenario)
    having = [name for name, each in found.items() if not math.isnan(each.coverage)]
    if not having:
        return page.paragraph("This estimator gives no intervals here.")
    failed = found["N"].failed
    pictures = beside(plots.intervals(setting, name, 430) for name in having)
    if len(having) == 1:
        pictures = by_width(plots.intervals(setting, having[0], 880), pictures)
    return (
        pictures,
        _remark(
            "Each upright line is a 95% interval, and each dash is the truth in that study. ",
            inked("orange", "A cross (×) marks an interval that misses the truth."),
            " About 95% should contain it. But an interval allows only for chance, and not for bias.",
            f" {100 * failed:.1f}% of the estimates could not be made." if failed else None,
        ),
    )


@lru_cache(maxsize=32)
def _power(scenario: Scenario, closed: bool) -> dict[str, float]:
    return detection(scenario, _STUDIES_TESTED, closed=closed)


def tests(setting: Setting) -> Child:
    """Show how often each test of the assumptions finds a problem."""
    power = _power(setting.scenario, setting.method.population == "closed")
    if not power:
        return page.paragraph("No test is possible, because the tests need at least three samples.")
    rows = (
        tag(
            "div",
            tag("div", test),
            _track(
                _bar(0, share, "orange" if share >= _LEAST_POWER else "grey"), _SIGNIFICANCE_LEVEL
            ),
            tag("b", percent(share)),
            cls="mr-lab-test",
        )
        for test, share in power.items()
    )
    found = summarise(setting.estimator, setting.scenario)
    biases = (f" {NAMES[name]} is {each.in_words}." for name, each in found.items())
    chance = (
        f"The dashed line is at {percent(_SIGNIFICANCE_LEVEL)}. A test reports a problem about that "
        "often by chance, when nothing is wrong."
    )
    return (
        lead(f"In {_STUDIES_TESTED} simulated studies, how often did each test report a problem?"),
        tag("div", rows),
        page.caption(chance),
        _remark(_noticed(setting, power), biases),
    )


def _noticed(setting: Setting, power: Mapping[str, float]) -> str:
    best = max(power, key=power.__getitem__)
    if not setting.broken:
        return "No assumption is broken."
    if power[best] >= _LEAST_POWER:
        return f"The test that finds the problem most often is “{best}”."
    blind = "No test reports a problem much more often than it would by chance."
    if setting.broken == ["trap_response"] and allows_deaths(setting.method):
        return f"{blind} The tests compare marked fish, and all of those have the same habit."
    return blind


def _bar(start: float, end: float, colour: Colour, kind: str = "bar") -> Markup:
    """Draw along a `_track`, between two shares of its length."""
    place = f"left:{start:.1%};width:{end - start:.1%}"
    return tag("i", cls=classes(colour, f"lab-{kind}"), style=place)


def _track(marks: Child, line: float) -> Markup:
    """Hold bars, with a dashed `line` across them. It takes whatever width there is."""
    return tag("span", marks, _bar(line, line, "ink", "line"), cls="mr-lab-track")


def estimators(setting: Setting, methods: Sequence[str]) -> Child:
    """Show what each estimator makes of the same violation."""
    ticks = (
        tag("span", name, style=f"left:{_across(bias):.1%}")
        for name, bias in (("half", -0.5), ("truth", 0), ("double", 1))
    )
    head = tag(
        "div",
        tag("span", "Choose one"),
        tag("span", ticks, cls="mr-lab-scale"),
        inked("purple", "N̂"),
        inked("blue", "Survival"),
        cls="mr-lab-estimator",
    )
    rows = tag("div", _estimator_rows(setting, methods), data_rove=True)
    population = (
        "with these births and deaths"
        if setting.violation == "survival"
        else "of the kind of population that it was made for"
    )
    return (
        window("Estimators", head, rows, height=250),
        _remark(
            f"Each estimator is tried on {STUDIES} studies {population}. The dot is the average "
            "N̂, and the bar covers nine studies out of ten."
        ),
    )


def _across(bias: float) -> float:
    """Give the share of the way along a track at which a bias lies."""
    return (min(max(bias, -0.8), 1.2) + 0.8) / 2


def _estimator_rows(setting: Setting, methods: Sequence[str]) -> Iterator[Markup]:
    for name in methods:
        found = summarise(name, setting.with_estimator(name).scenario)
        size, chosen, marks = found["N"], name == setting.estimator, []
        if size.direction is not None:
            low, high = map(_across, np.quantile(size.estimates, [0.05, 0.95]) / size.truth - 1)
            middle = _across(size.bias)
            marks = [_bar(low, high, "purple", "spread"), _bar(middle, middle, "purple", "dot")]
        cells = (
            tag("div", name),
            _track(marks, _across(0)),
            tag("div", size.in_words),
            tag("div", found["phi"].in_words if "phi" in found else None),
        )
        yield button(
            cells,
            {"estimator": name},
            cls="mr-lab-estimator",
            aria_label=f"{name}: N̂ is {size.in_words}",
            aria_pressed=chosen,
            tabindex=0 if chosen else -1,
        )


def python(setting: Setting) -> Child:
    """Describe the study, and give the code that repeats it."""
    method, scenario = setting.method, setting.scenario
    options = "".join(f", {name}={value!r}" for name, value in method.options.items())
    code = (
        f"import markrecap_edu as mr\nscenario = mr.{scenario!r}\n"
        f"mr.experiment(scenario, mr.{method.function.__name__}, replicates=1000, seed=1{options})"
    )
    return (
        page.paragraph(
            f"Each study starts with {scenario.size} fish and makes {scenario.occasions} catches. "
            "The truth is the number of fish that live in the pond, including any that are away. "
            "Estimates and counts are averaged over a study's catches. This Python code runs 1,000 "
            "new studies of the same kind:"
        ),
        tag("pre", code, cls="mr-code"),
    )
