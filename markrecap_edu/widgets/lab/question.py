"""A prediction about one stated setting: the question, and its marking."""

from collections.abc import Mapping

from ...display import page
from ...display.markup import Child, Markup, tag
from ...simulation.summaries import NO_BIAS, BiasSummary, summarise
from ..stage import Choice
from ..stage.controls import button
from ..stage.layout import beside, lead, row
from .scene import scene
from .setting import Setting
from .words import CUT_OFF, NAMES, named, supposition

ANSWERS = {"too high": "too high", "too low": "too low", "unchanged": "about right"}
_LEEWAY = 0.01
"""A bias this near to the cut-off may be called by the name of either side."""


def parameters(asked: Setting) -> list[str]:
    """Name what is to be predicted: N, and survival if the estimator gives it."""
    return list(summarise(asked.estimator, asked.scenario))


def question(asked: Setting, state: object) -> Child:
    """Ask, showing the fish and nothing that gives the answer away."""
    wanted = parameters(asked)
    asks = {
        "N": f"Will the {asked.estimator} estimate of N be too high, too low or about right?",
        "phi": "And what about its estimate of survival?",
    }
    choices = [
        (
            page.paragraph(asks[name]),
            Choice(f"guesses/{name}", f"{NAMES[name]} will be", ANSWERS).chips(state, ahead=False),
        )
        for name in wanted
    ]
    when = "both questions" if len(wanted) > 1 else "the question"
    skip = button("Skip the question", {"asked": None, "guesses": {}})
    return (
        lead(supposition(asked)),
        beside(
            scene(asked),
            tag(
                "div",
                choices,
                page.caption(
                    f"“About right” means within {CUT_OFF} of the truth, on average. The results "
                    f"appear when you have answered {when}."
                ),
                row(skip),
                cls="mr-block mr-lab-question",
                style="flex:430 1 0",
            ),
        ),
    )


def accepted(found: BiasSummary) -> set[str]:
    """Give the answers that count as right: two of them, if the bias is near the cut-off."""
    if abs(abs(found.bias) - NO_BIAS) <= _LEEWAY:
        return {"unchanged", "too high" if found.bias > 0 else "too low"}
    return {found.direction} if found.direction else set()


def _marked(name: str, found: BiasSummary, answer: str) -> str:
    result = f"{'N̂' if name == 'N' else 'survival'} is {found.in_words}"
    if answer == found.direction:
        return f"{result}, as you said"
    if answer in accepted(found):
        return f"{result}, but so near the {CUT_OFF} cut-off that “{ANSWERS[answer]}” counts too"
    return f"{result} (you said {ANSWERS[answer]})"


def verdict(asked: Setting, answers: Mapping[str, str], shown: Setting) -> Markup:
    """Mark the answers against the setting that was asked about, whatever is `shown` now."""
    found = summarise(asked.estimator, asked.scenario)
    right = {name: answers[name] in accepted(found[name]) for name in found if name in answers}
    parts = [_marked(name, found[name], answers[name]) for name in right]
    setting = "the mixture asked about" if asked.violation == "all" else named(asked)
    correct, wrong = all(right.values()), "Partly right." if any(right.values()) else "Not right."
    if shown != asked:  # Its figures would be taken for those of the pictures.
        mark = "✓ Right." if correct else f"✗ {wrong}"
        earlier = f"Your earlier prediction, for {asked.estimator} with {setting}: {mark}"
        return tag("p", earlier, cls="mr-caption mr-earlier")
    return page.verdict(correct, f"{asked.estimator} with {setting}: {'; '.join(parts)}.", wrong)
