"""A prediction about one stated setting: the question, and its marking."""

from collections.abc import Mapping

from ...display import page
from ...display.markup import Child, Markup, tag
from ...simulation.summaries import summarise
from ..stage import Choice
from ..stage.controls import button
from ..stage.layout import beside, lead, row
from .scene import scene
from .setting import Setting
from .words import NAMES, named, supposition

ANSWERS = {"too high": "too high", "too low": "too low", "unchanged": "about right"}


def parameters(asked: Setting) -> list[str]:
    """Name what is to be predicted: N, and survival if the estimator gives it."""
    return list(summarise(asked.estimator, asked.scenario))


def question(asked: Setting, state: object) -> Child:
    """Ask, showing the fish and nothing that gives the answer away."""
    wanted = parameters(asked)
    asks = {
        "N": f"Will the {asked.estimator} estimate of N be too high, too low or about right?",
        "phi": "And its estimate of survival?",
    }
    choices = [
        (
            page.paragraph(asks[name]),
            Choice(f"guesses/{name}", f"{NAMES[name]} will be", ANSWERS).chips(state, ahead=False),
        )
        for name in wanted
    ]
    when = "both" if len(wanted) > 1 else "it"
    skip = button("Skip the question", {"asked": None, "guesses": {}})
    return (
        lead(supposition(asked)),
        beside(
            scene(asked),
            tag(
                "div",
                choices,
                page.caption(
                    f"The studies appear once you have answered {when}. You have one try."
                ),
                row(skip),
                cls="mr-block mr-lab-question",
                style="flex:430 1 0",
            ),
        ),
    )


def verdict(asked: Setting, answers: Mapping[str, str], shown: Setting) -> Markup:
    """Mark the answers against the setting that was asked about, whatever is `shown` now."""
    found = summarise(asked.estimator, asked.scenario)
    right = {name: answers[name] == found[name].direction for name in found if name in answers}
    parts = [
        f"{'N̂' if name == 'N' else 'survival'} is {found[name].in_words}"
        + (", as you said" if agrees else f" (you said {ANSWERS[answers[name]]})")
        for name, agrees in right.items()
    ]
    setting = "the mixture asked about" if asked.violation == "all" else named(asked)
    correct, wrong = all(right.values()), "Partly." if any(right.values()) else "Not so."
    if shown != asked:  # Its figures would be taken for those of the pictures.
        mark = "✓ Right." if correct else f"✗ {wrong}"
        earlier = f"Your earlier prediction, for {asked.estimator} with {setting}: {mark}"
        return tag("p", earlier, cls="mr-caption mr-earlier")
    return page.verdict(correct, f"{asked.estimator} with {setting}: {'; '.join(parts)}.", wrong)
