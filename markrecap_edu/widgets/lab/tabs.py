"""What each tab shows. Only the one on show is worked out."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from ...checks.power import detection
from ...display import page, shapes
from ...display.markup import Child, Markup, classes, tag
from ...display.shapes import Colour
from ...simulation import Scenario, why
from ...simulation.summaries import STUDIES, summarise
from ...simulation.violations import allows_deaths
from ...working import percent
from ..stage.layout import beside, inked, was_now, window
from ..stage.touch import clickable, roving, target
from . import plots
from .scene import scene
from .setting import Setting
from .words import NAMES

TABS = {
    "size": "estimates of N",
    "intervals": "intervals",
    "survival": "survival",
    "curve": "bias curve",
    "tests": "tests",
    "estimators": "estimators",
    "set-up": "set-up",
}
_TESTED, _FALSE_ALARMS = 100, 0.05
_NOTICED = 0.14  # The false alarms, and four of their standard errors.
_LINK_COLOURS: dict[str, Colour] = {
    "m": "green",
    "share": "green",
    "M": "blue",
    "given": "blue",
    "return": "blue",
    "released": "blue",
    "next": "blue",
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
            tag("span", link.words),
            inked(_LINK_COLOURS.get(link.quantity, "ink"), _change(link, setting)),
        )
        for link in why.chain(estimator, scenario, setting.violation, parameter)
    ]
    truth, average = (plots.written(parameter, x) for x in (found.truth, found.average))
    last = tag(
        "div",
        tag("b", f"{NAMES[parameter]} is {found.in_words}", data_bias=parameter),
        inked(plots.COLOURS[parameter], tag("span", f"truth {truth} → ", cls="mr-was"), average),
        cls=classes("unbiased" if found.direction == "unchanged" else "biased"),
    )
    return (
        beside(scene(setting), plots.estimates(setting, parameter)),
        tag("div", boxes, last, cls="mr-chain", role="group", aria_label="From cause to bias"),
        _remark(why.reason(estimator, scenario, parameter), _survival_warning(setting, parameter)),
    )


def _change(link: why.Link, setting: Setting) -> Child:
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
    return (
        beside(plots.intervals(setting, name, 430 if len(having) > 1 else 880) for name in having),
        _remark(
            "Each upright line is a 95% interval, and each dash is the truth in that study. ",
            inked("orange", "× marks a miss."),
            " About 95% should hold the truth, but an interval allows only for chance, not bias.",
            f" {100 * failed:.1f}% of estimates could not be made." if failed else None,
        ),
    )


@lru_cache(maxsize=32)
def _power(scenario: Scenario, closed: bool) -> dict[str, float]:
    return detection(scenario, _TESTED, closed=closed)


def tests(setting: Setting) -> Child:
    """Show how often each test of the assumptions finds a problem."""
    power = _power(setting.scenario, setting.method.population == "closed")
    if not power:
        return page.paragraph("No test is possible: two samples leave nothing over to test with.")
    left, length, bottom = 300, 490, 34 + 27 * len(power)
    rows = []
    for i, (test, share) in enumerate(power.items()):
        y = 30 + 27 * i
        colour: Colour = "orange" if share >= _NOTICED else "grey"
        rows += [
            shapes.text(left - 10, y + 15, test, anchor="end"),
            shapes.box(left, y, length, 20, "grey", 0.12, corner=3),
            shapes.box(left, y, length * share, 20, colour, corner=3),
            shapes.text(left + length + 62, y + 15, percent(share), anchor="end", bold=True),
        ]
    title = f"Would a test have caught this? How often each found a problem, in {_TESTED} studies"
    chance = left + length * _FALSE_ALARMS
    picture = shapes.picture(
        880,
        bottom + 20,
        f"{title}. " + ", ".join(f"{test} {percent(share)}" for test, share in power.items()),
        shapes.text(2, 15, title, bold=True),
        rows,
        shapes.line((chance, 26), (chance, bottom), dashed=True),
        shapes.text(chance - 4, bottom + 15, "5%: false alarms, by chance alone", "soft"),
    )
    best = max(power, key=power.__getitem__)
    seen = f"The most alert is “{best}”." if power[best] >= _NOTICED else "No test sees anything."
    if (
        power[best] < _NOTICED
        and setting.broken == ["trap_response"]
        and allows_deaths(setting.method)
    ):
        seen += " The tests compare marked fish, and these all keep the same habit for life."
    found = summarise(setting.estimator, setting.scenario)
    biases = (f" {NAMES[name]} is {each.in_words}." for name, each in found.items())
    return picture, _remark(seen if setting.broken else "Nothing is broken.", biases)


def estimators(setting: Setting, methods: Sequence[str]) -> Child:
    """Show what each estimator makes of the same violation."""
    height = 30 + 26 * len(methods)
    picture = shapes.picture(
        880,
        height,
        "The bias of each estimator",
        shapes.text(2, 15, "Click an estimator to use it", "soft"),
        shapes.text(_across(0), 15, "truth", anchor="middle", bold=True),
        shapes.text(_across(-0.5), 15, "half", "soft", anchor="middle"),
        shapes.text(_across(1), 15, "double", "soft", anchor="middle"),
        shapes.text(590, 15, "N̂", "purple", bold=True),
        shapes.text(740, 15, "Survival", "blue", bold=True),
        shapes.line((_across(0), 22), (_across(0), height), dashed=True),
        roving(_estimator_rows(setting, methods)),
        touchable=True,
    )
    population = (
        "with these births and deaths"
        if setting.violation == "survival"
        else "in the kind of population that it was made for"
    )
    return (
        window("Estimators", picture, height=250),
        _remark(
            f"Each estimator is tried on {STUDIES} studies, {population}. The dot is the average "
            "N̂, and the bar holds nine studies in ten."
        ),
    )


def _across(bias: float) -> float:
    return 380 + 160 * min(max(bias, -0.8), 1.2)


def _estimator_rows(setting: Setting, methods: Sequence[str]) -> Iterator[Markup]:
    for i, name in enumerate(methods):
        found = summarise(name, setting.with_estimator(name).scenario)
        size, y, chosen = found["N"], 39 + 26 * i, name == setting.estimator
        marks = [
            target(1, y - 13, 878, 26),
            shapes.box(1, y - 13, 878, 26, "blue", 0.1, corner=5) if chosen else None,
            shapes.text(8, y + 5, name, bold=chosen),
            shapes.text(590, y + 5, size.in_words),
            shapes.text(740, y + 5, found["phi"].in_words) if "phi" in found else None,
        ]
        if size.direction is not None:
            low, high = map(_across, np.quantile(size.estimates, [0.05, 0.95]) / size.truth - 1)
            marks += [
                shapes.box(low, y - 4, high - low, 8, "purple", 0.35, corner=4),
                shapes.dot(_across(size.bias), y, 4.5, "purple"),
            ]
        label = f"{name}: N̂ is {size.in_words}"
        yield clickable(label, {"estimator": name}, marks, first=chosen)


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
            "The truth is the number that live here, within reach or not. Estimates and counts "
            "are averaged over a study's catches. This code runs 1,000 fresh studies:"
        ),
        tag("pre", code, cls="mr-code"),
    )
