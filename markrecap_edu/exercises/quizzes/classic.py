"""Questions on closed populations, removal and the older open methods."""

from collections.abc import Callable

from ... import datasets
from ...data import CatchSummary
from ...estimators.closed.double_tagging import double_tagging
from ...estimators.closed.models import closed_population
from ...estimators.closed.schnabel import schnabel
from ...estimators.removal.change_in_ratio import change_in_ratio
from ...estimators.removal.passes import removal
from ..questions import Choice, Number, Question


def closed_populations() -> list[Question]:
    """Ask for Schnabel's estimate by hand, and what would spoil it."""
    turtles = CatchSummary([30, 40, 35], [0, 6, 11])
    return [
        Number(
            "Made-up data: you catch 30, 40 and 35 turtles, of which 0, 6 and 11 are already "
            "marked. All go back marked. How many marked turtles are at large before catch 3?",
            turtles.released[:2].sum() - turtles.recaptured[:2].sum(),
            "Count each turtle once, when it is first marked.",
            {"Six of the second catch were marked already.": turtles.released[:2].sum()},
            count=True,
        ),
        Number(
            "The made-up catches of turtles were 30, 40 and 35, with 0, 6 and 11 already marked. "
            "What is Schnabel's estimate?",
            schnabel(turtles).value("N"),
            schnabel(turtles).steps.select("N")[0].equations[0].working,
            {"Add 1 to the recaptures.": schnabel(turtles, add_one=False).value("N")},
        ),
        Number(
            "Made-up data: of some fish that were given two tags, 40 come back with both and 20 "
            "with one. What is the chance of losing a tag? Use mr.double_tagging.",
            double_tagging(40, 20).value("mark_loss"),
            "It is one / (one + 2 × both).",
            {"That is the share of fish with a tag missing, but each had two to lose.": 20 / 60},
        ),
        Choice(
            "Which of these would do most harm to a Schnabel estimate?",
            "Spreading the catches over a season of births and deaths.",
            "Dead animals stay in M and newcomers have no marks, so N̂ is too high.",
            {
                "Catching far more on warm days than on cold ones.": "That affects marked and "
                "unmarked animals alike.",
                "Giving every animal the same kind of mark.": "The method needs no more than that.",
            },
        ),
    ]


def unequal_catchability() -> list[Question]:
    """Ask about the cottontails, and about choosing a model."""
    rabbits = datasets.cottontails()
    equal = closed_population(rabbits, "M0").value("N")
    return [
        Number(
            "The simplest jackknife is D + f₁ (k − 1) / k, for k occasions. What does it give for "
            "the rabbits, with D = 76, f₁ = 43 and k = 18?",
            closed_population(rabbits, "Mh", order=1).value("N"),
            "The kit's estimate is higher because it goes on to use f₂ and beyond.",
            {"Multiply f₁ by 17/18 first.": rabbits.frequencies.sum() + rabbits.frequencies[0]},
        ),
        Number(
            f"Model M0 estimates {equal:.1f} rabbits, and 76 were seen. How many does it think "
            "were never caught?",
            equal - rabbits.frequencies.sum(),
            "That is about a third of the 59 that really were missed.",
            {"That is the true number. What does M0 think?": 135 - rabbits.frequencies.sum()},
        ),
        Choice(
            "In a study of voles, model Mb gives p = 0.2 and c = 0.5. What does that suggest?",
            "The voles are trap-happy, so M0 would be too low.",
            "Recapture is easier than first capture, so too much of each catch is marked.",
            {
                "The voles are trap-shy, so M0 would be too high.": "c is for animals that have "
                "been caught before, and it is the larger.",
                "The voles are trap-happy, so M0 would be too high.": "Extra recaptures make a "
                "population look smaller.",
            },
        ),
        Choice(
            "Some animals live where there are no traps, and can never be caught. Which model "
            "counts them?",
            "None of them.",
            "They leave no trace in the data. N is the number of animals that could be caught.",
            {
                "Mh.": "It reasons from animals that are rarely caught, and these never are.",
                "Mb.": "It describes what happens after a first capture.",
            },
        ),
    ]


def removal_quiz() -> list[Question]:
    """Ask for two removal estimates by hand, and about catches that do not fall."""
    catches = [80, 48]
    return [
        Number(
            "Made-up data: two equal passes along a netted stream take 80 trout and then 48. By "
            "the formula for two catches, how many were there at first?",
            removal(catches, "two-pass").value("N"),
            "The share taken is 1 − 48 / 80. Divide the first catch by it.",
            {"48 / 80 is the share that a pass leaves behind.": 80 / (48 / 80)},
        ),
        Number(
            "Made-up data: 40% of the pheasants seen are male before a shoot, and 20% after it. "
            "The shoot took 150 males and 30 females. How many pheasants were there before?",
            change_in_ratio((80, 120), (40, 160), (150, 30)).value("N"),
            "It is (150 − 0.2 × 180) / (0.4 − 0.2).",
            {
                "R counts the females too.": change_in_ratio((80, 120), (40, 160), (150, 0)).value(
                    "N"
                )
            },
        ),
        Choice(
            "Three equal passes catch 31, 29 and 32 crayfish. What can you conclude?",
            "There were at least 92, and perhaps very many more.",
            "The catches do not fall, so they set no upper limit.",
            {
                "There were about 92.": "Then the last pass would have found few left.",
                "There were about 31.": "You have already removed more than that.",
            },
        ),
    ]


QUIZZES: dict[str, Callable[[], list[Question]]] = {
    "closed-populations": closed_populations,
    "unequal-catchability": unequal_catchability,
    "removal": removal_quiz,
}
