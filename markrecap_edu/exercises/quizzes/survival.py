"""Questions on the older open methods, likelihood, recoveries and residents."""

from ... import datasets
from ...estimators.closed.reward_bands import reporting_rate
from ...estimators.open.manly_parr import manly_parr
from ...estimators.open.minimum_alive import minimum_alive
from ...estimators.survival.brownie import brownie
from ...estimators.survival.cjs import cjs
from ...estimators.survival.fates import chance, live_fates
from ..questions import Choice, Number, Question


def older_open_methods() -> list[Question]:
    """Ask about the minimum number alive and Manly-Parr."""
    bugs, newts = datasets.jolly_1965(), manly_parr(datasets.garden_newts())
    alive = minimum_alive(bugs).value("N", 4)
    return [
        Number(
            "For the capsid bugs on occasion 4, n = 209, m = 56 and z = 71. What is the minimum "
            "number alive?",
            alive,
            "It is n + z: those caught, and those known to have been missed.",
            {"The m marked bugs are already among the n.": alive + bugs.recaptured[3]},
            count=True,
        ),
        Number(
            "Three of the made-up newts were caught both before and after night 4, and two of "
            "those were missed on it. Five newts were caught that night. What is Manly-Parr's N̂₄?",
            newts.value("N", 4),
            "The capture probability is 1 / 3, and N̂ is the catch divided by that.",
            {"Divide the catch by p. Do not multiply.": 5 * newts.value("p", 4)},
        ),
        Choice(
            "A report says that the minimum number alive fell over the last three occasions of a "
            "study. What can you conclude?",
            "Little: that count falls at the end even in a level population.",
            "Near the end, a missed animal has few chances left to show that it was alive.",
            {
                "The population was shrinking.": "It may have been, but the simulated level "
                "populations showed the same fall.",
                "Survival was falling.": "The count cannot tell a death from a miss.",
            },
        ),
    ]


def likelihood() -> list[Question]:
    """Ask for the chance of a history, and about comparing models."""
    fit = cjs(datasets.dippers(), "constant", "constant")
    fates = [chance(fate) for fate in live_fates("110", 0.8, 0.5)]
    return [
        Number(
            "Survival is 0.8 and capture probability is 0.5. An animal is released on the first "
            "of three occasions. What is the probability of the history 1 1 0?",
            sum(fates),
            "It survives and is caught, 0.8 × 0.5. Then it dies or is missed, 0.2 + 0.8 × 0.5.",
            {
                "It may also have died before occasion 3. Add that branch.": max(fates),
                "It may also have lived and been missed. Add that branch.": min(fates),
            },
        ),
        Number(
            "A model of the dippers has survival by year and one capture probability. There are "
            "seven occasions. How many parameters has it?",
            cjs(datasets.dippers(), "time", "constant").n_parameters,
            "There are six intervals, each with a survival, and one capture probability.",
            {"Seven occasions have only six intervals between them.": 7 + 1},
            count=True,
        ),
        Choice(
            f"The model by year has a higher likelihood than the one with {fit.n_parameters} "
            "parameters. Why is it not the one to prefer?",
            "Extra parameters raise the likelihood even when they fit only noise.",
            "AICc asks whether the rise is worth the extra parameters. Here it is not.",
            {
                "A lower likelihood is better.": "A higher likelihood is a closer fit. It is "
                "AICc that should be low.",
                "Survival has been proved constant.": "Small changes could hide in data of this "
                "size. They are just not worth estimating.",
            },
        ),
    ]


def band_recoveries() -> list[Question]:
    """Ask for a recovery rate and a reporting rate, and what they mean."""
    return [
        Number(
            "Of the 231 mallards banded in year 1, 10 were recovered in that year, and 37 in all. "
            "What is the recovery rate f₁?",
            brownie(datasets.mallards()).value("f", 1),
            "No earlier cohort can help, so it is simply 10 / 231.",
            {"That is the share ever recovered. f₁ is for the first year alone.": 37 / 231},
        ),
        Number(
            "Made-up data: 48 of 800 standard bands are reported, and 30 of 250 reward bands. "
            "What is the reporting rate?",
            reporting_rate(800, 48, 250, 30).value("reporting"),
            "Divide the share of standard bands that came back by the share of reward bands.",
            {
                "That is the recovery rate. Compare it with that of the reward bands.": 48 / 800,
                "Compare the shares, since the numbers banded differ.": 48 / 30,
            },
        ),
        Choice(
            "Suppose that finders had reported only half as many bands, in every year. What would "
            "happen to the estimate of survival?",
            "It would be about the same, but less precise.",
            "Every cohort's recoveries would halve, so their ratios would not change.",
            {
                "It would rise, since fewer deaths are seen.": "It is f that would change. "
                "Survival comes from comparing cohorts.",
                "It would halve.": "It is f that would halve, and f cancels in the ratio.",
            },
        ),
    ]


def live_and_dead() -> list[Question]:
    """Ask about survival, fidelity and the recovery rate."""
    apparent, true, reported = 0.54, 0.72, 0.25
    return [
        Number(
            f"In a made-up study, recaptures give an apparent survival of {apparent}, and "
            f"recoveries give a true survival of {true}. What is the fidelity?",
            apparent / true,
            "φ = S × F, so F = φ / S.",
            {
                "Divide φ by S. Do not multiply.": apparent * true,
                "That is the share that survives and leaves. Divide φ by S.": true - apparent,
            },
        ),
        Number(
            f"In a made-up study, true survival is {true}, and {reported:.0%} of deaths are "
            "reported. What is the recovery rate, f?",
            (1 - true) * reported,
            "An animal must die, with probability 1 − S, and then be reported.",
            {
                "Animals that leave have not died. Use S, not φ.": (1 - apparent) * reported,
                "Only the dead are recovered. Use 1 − S.": true * reported,
            },
        ),
        Choice(
            "From recaptures alone, survival is lower on a small plot than on a large one. What "
            "can you conclude?",
            "Animals on the small plot die more, or leave it more, or both.",
            "Recaptures give S × F, and a short move is enough to leave a small plot.",
            {
                "The small plot is more dangerous.": "It may be. But leaving looks just the same.",
                "Animals are harder to catch on the small plot.": "That would lower p, which the "
                "model estimates separately.",
            },
        ),
    ]


def residents() -> list[Question]:
    """Ask for two links of the correction, and about its price."""
    unknown, resident, once_unknown, once_known = 0.15, 0.6, 60, 12
    tau = 1 - unknown / resident
    return [
        Number(
            f"In a made-up study, known residents survive at {resident}, and the unknown group "
            f"seems to survive at {unknown}. What share of that group are transients?",
            tau,
            "The ratio of the two is the share of residents. τ is 1 minus that.",
            {"That is the share of residents. Take it from 1.": 1 - tau},
        ),
        Number(
            f"In a made-up session, {tau:.0%} of the unknown group are transients. Of the birds "
            f"caught just once, {once_unknown} are unknown and {once_known} are known residents. "
            "About how many residents were caught once?",
            once_known + once_unknown * (1 - tau),
            "Keep all the known residents, and the share 1 − τ of the unknown birds.",
            {
                "τ applies only to the unknown group.": (once_known + once_unknown) * (1 - tau),
                "Keep the share 1 − τ, not τ.": once_known + once_unknown * tau,
            },
        ),
        Choice(
            "Transients are common at your site. The naive estimate has the narrower interval. "
            "Which should you report?",
            "The corrected estimate, with its wider interval.",
            "An interval shows spread, not bias. The naive one is tight around the wrong number.",
            {
                "The naive estimate, since it is more precise.": "In the simulated studies it "
                "was precise, and twice the truth.",
                "The average of the two.": "That keeps half of the bias.",
            },
        ),
    ]


QUIZZES = {
    "older-open-methods": older_open_methods,
    "likelihood": likelihood,
    "band-recoveries": band_recoveries,
    "live-and-dead": live_and_dead,
    "residents": residents,
}
