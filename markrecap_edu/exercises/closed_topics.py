"""Problems on closed populations and removal. Each uses the estimator's own formulas."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ..data import Array
from ..estimators import regression
from ..estimators.closed import (
    double_tagging,
    jackknife,
    petersen,
    reward_bands,
    schnabel,
    schumacher,
)
from ..estimators.removal import change_in_ratio, depletion, passes
from ..working import Q, percent
from .dice import Dice
from .problems import Part, Problem


def petersen_problem(dice: Dice) -> Problem:
    """Use Chapman's form."""
    (animals, place), m = dice.setting(), dice.whole(4, 12)
    M, n = m + dice.whole(8, 30), m + dice.whole(8, 30)
    return Problem(
        f"You marked {M} {animals} in {place}. Next day you caught {n}, and {m} of them were "
        "marked. Use Chapman's form.",
        {"M": M, "n": n, "m": m},
        Part(petersen.animals_seen, {"counted_twice": lambda M, n: M + n}, count=True),
        Part(petersen.chapman, {"forgot_one": lambda M, n, m: M * n / m}),
        Part(petersen.chapman_error),
    )


def _samples(dice: Dice, method: str) -> tuple[str, dict[str, Array], pd.DataFrame]:
    animals, place = dice.setting()
    summary = dice.study(4, dice.whole(40, 80), 1, 0.2).summary()
    story = (
        f"You caught {animals} in {place} on four nights, marking each new one and releasing "
        f"them all. Use {method}."
    )
    table = summary.to_frame().drop(columns="released").reset_index()
    return story, {"n": summary.caught, "m": summary.recaptured, "M": summary.marked_before}, table


def _seen(given: dict[str, Array]) -> float:
    return float((given["n"] - given["m"]).sum())


def schnabel_problem(dice: Dice) -> Problem:
    """Pool four samples."""
    story, given, table = _samples(
        dice, "Schnabel's method with the 1 added, which is also Begon's weighted mean"
    )
    slips: dict[str, Callable[..., Q]] = {
        "marked_after": lambda n, m, M: n @ (M + n - m),
        "counted_twice": lambda n: n @ (np.cumsum(n) - n),
    }
    return Problem(
        story,
        given,
        Part(schnabel.chances, slips, count=True),
        Part(schnabel.recaptures, count=True),
        Part(
            schnabel.size_adjusted,
            {"forgot_one": lambda chances, back: chances / back},
            least=_seen(given),
        ),
        table=table,
    )


def schumacher_problem(dice: Dice) -> Problem:
    """Fit the line through the origin."""
    story, given, table = _samples(
        dice, "the Schumacher-Eschmeyer method, keeping four significant digits"
    )
    slope = Part(schumacher.slope, {"not_squared": lambda m, M, n: (m @ M) / (n @ M)})
    return Problem(story, given, slope, Part(schumacher.size, least=_seen(given)), table=table)


def chao_problem(dice: Dice) -> Problem:
    """Find Chao's lower bound."""
    (animals, place), k, f2 = dice.setting(), dice.whole(5, 10), dice.whole(6, 14)
    f1, more = f2 + dice.whole(6, 25), dice.whole(2, 9)
    return Problem(
        f"In {k} nights in {place}, {f1} {animals} were caught once, {f2} twice, and {more} more often. "
        "Use Chao's bound, in the form that allows for the number of nights, k.",
        {"k": k, "f1": f1, "f2": f2, "seen": f1 + f2 + more},
        Part(
            jackknife.chao_size,
            {
                "not_squared": lambda seen, k, f1, f2: seen + (k - 1) / k * f1 / (2 * f2),
                "occasions_ignored": lambda seen, f1, f2: seen + f1**2 / (2 * f2),
            },
        ),
    )


def removal_problem(dice: Dice) -> Problem:
    """Use two passes."""
    (animals, place), c2 = dice.setting(), dice.whole(8, 50)
    c1 = c2 + dice.whole(c2 // 2, 2 * c2)
    return Problem(
        f"With equal effort, you removed {c1} {animals} from {place}, and then {c2}.",
        {"c1": c1, "c2": c2, "c": [c1, c2], "K": [0, c1]},
        Part(
            passes.two_pass_size,
            {"catch_only": lambda c1, c2: c1 + c2, "not_squared": lambda c1, c2: c1 / (c1 - c2)},
        ),
        Part(passes.capture),
    )


def leslie_problem(dice: Dice) -> Problem:
    """Fit Leslie's line to three catches."""
    animals, place = dice.setting()
    c = np.array([dice.whole(40, 60), dice.whole(25, 36), dice.whole(12, 22)])
    x = np.cumsum(c) - c
    return Problem(
        f"With one unit of effort each time, you removed {c[0]}, {c[1]} and {c[2]} {animals} from {place}. Fit "
        "Leslie's line, with the catch as y, the total of all the catches before it as x, and every "
        "weight w equal to 1. Its slope is b.",
        {"x": x, "y": c, "w": [1, 1, 1]},
        Part(regression.mean_x),
        Part(regression.mean_y),
        Part(regression.spread, {"not_squared": lambda x, x_mean: np.abs(x - x_mean).sum()}),
        Part(regression.slope),
        Part(regression.intercept),
        Part(depletion.catchability),
        Part(depletion.leslie_size, {"catch_only": lambda y: y.sum()}, least=c.sum()),
    )


def change_in_ratio_problem(dice: Dice) -> Problem:
    """Find the size before a selective removal."""
    p1, p2, Rx, Ry = (
        dice.whole(9, 12) / 20,
        dice.whole(4, 7) / 20,
        dice.whole(80, 200),
        dice.whole(10, 40),
    )
    return Problem(
        f"Before a hunt, males were {percent(p1)} of the deer seen, and after it {percent(p2)}. "
        f"Hunters took {Rx} males and {Ry} females.",
        {"p1": p1, "p2": p2, "Rx": Rx, "Ry": Ry},
        Part(
            change_in_ratio.size, {"one_type_only": lambda Rx, p1, p2: (Rx - p2 * Rx) / (p1 - p2)}
        ),
    )


def double_tagging_problem(dice: Dice) -> Problem:
    """Find mark loss, and correct the recaptures."""
    (animals, place), both, one = dice.setting(), dice.whole(20, 80), dice.whole(15, 50)
    return Problem(
        f"You gave {animals} in {place} two marks each. Later, {both} recaptures had both, and {one} had only one.",
        {"both": both, "one": one},
        Part(double_tagging.loss, {"one_mark_each": lambda one, both: one / (one + both)}),
        Part(double_tagging.corrected, {"catch_only": lambda one, both: one + both}),
    )


def reward_bands_problem(dice: Dice) -> Problem:
    """Find the reporting rate."""
    R1, R2 = 100 * dice.whole(8, 20), 100 * dice.whole(2, 5)
    r1, r2 = R1 // 25 + dice.whole(0, 15), R2 // 10 + dice.whole(0, 9)
    return Problem(
        f"Of {R1} ducks with standard bands, {r1} were reported. Of {R2} with reward bands, {r2} were.",
        {"R1": R1, "r1": r1, "R2": R2, "r2": r2},
        Part(reward_bands.rate, {"upside_down": lambda r1, R1, r2, R2: r2 / R2 / (r1 / R1)}),
    )


TOPICS = {
    "petersen": petersen_problem,
    "schnabel": schnabel_problem,
    "schumacher": schumacher_problem,
    "chao": chao_problem,
    "removal": removal_problem,
    "leslie": leslie_problem,
    "change-in-ratio": change_in_ratio_problem,
    "double-tagging": double_tagging_problem,
    "reward-bands": reward_bands_problem,
}
