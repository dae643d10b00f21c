"""Problems on open populations. Each uses the estimator's own formulas."""

from collections.abc import Mapping

import pandas as pd
from numpy.typing import ArrayLike

from ..data import Array, Data, MethodBTable
from ..estimators.open import (
    counts,
    fisher_ford,
    jolly_seber,
    manly_parr,
    mark_ages,
    minimum_alive,
    partly_open,
    triple_catch,
)
from ..estimators.survival import brownie
from ..working import Notation, Q, show, total
from .dice import Dice
from .problems import Part, Problem

_TODAY = 3


@Notation("m_j", age="age_j", days="DS")("days", "Days survived by the marks seen on day 4")
def _days_survived(m: Q, age: Q) -> Q:
    """Multiply the marks from each day by their age, and add."""
    return total(m * age)


@mark_ages.formula("N_next", "Population size on the next day")
def _next_size(n_next: Q, M_next: Q, m_next: Q) -> Q:
    """Marks per animal in the catch should match marks per animal in the population."""
    return fisher_ford.size.function(n_next, M_next, m_next)


def _shown(data: Data, *hidden: str) -> pd.DataFrame:
    frame = data.to_frame().drop(index=list(hidden))
    corner = f"{frame.index.name} ↓, {frame.columns.name} →"
    return frame.rename_axis(index=corner, columns=None).reset_index()


def _table_problem(dice: Dice) -> tuple[str, MethodBTable, dict[str, Array], list[Part]]:
    animals, place = dice.setting()
    table, i = dice.study(5, dice.whole(45, 70), 0.85, 0.4, 0.12).method_b(), _TODAY - 1
    cells = table.recaptures
    given = {
        "column": cells[:i, i], "row": cells[i, i + 1 :], "block": cells[:i, i + 1 :].ravel(),
        "n": table.caught[i], "R": table.released[i],
        "n_before": table.caught[i - 1], "R_before": table.released[i - 1],
        "n_next": table.caught[i + 1], "R_next": table.released[i + 1],
    }  # fmt: skip
    parts = [
        Part(counts.recaptured, {"row_for_column": lambda row: row.sum()}, count=True),
        Part(counts.seen_again, {"column_for_row": lambda column: column.sum()}, count=True),
        Part(
            counts.missed,
            {
                "row_for_block": lambda row: row.sum(),
                "block_with_column": lambda block, column: block.sum() + column.sum(),
            },
            count=True,
            also={
                "block_with_row": lambda block, row: block.sum() + row.sum(),
                "block_with_both": lambda block, row, column: (
                    block.sum() + row.sum() + column.sum()
                ),
            },
        ),
    ]
    return (
        f"You marked {animals} in {place} on five occasions. Work on occasion {_TODAY}.",
        table,
        given,
        parts,
    )


def _from_table(
    story: str, table: MethodBTable, given: Mapping[str, ArrayLike], *parts: Part
) -> Problem:
    return Problem(
        story, given, *parts, table=_shown(table, "marked, m", "unmarked, u"), occasion=_TODAY
    )


def method_b(dice: Dice) -> Problem:
    """Read the counts off a table."""
    story, table, given, parts = _table_problem(dice)
    return _from_table(story, table, given, *parts, Part(counts.unmarked, count=True))


def jolly_seber_problem(dice: Dice) -> Problem:
    """Go from the table to M, N and survival."""
    story, table, given, parts = _table_problem(dice)
    following = round(float(jolly_seber.jolly_seber_sheet(table)["M"][_TODAY]), 1)
    return _from_table(
        f"{story} Use Seber's convention. You already know that M is {show(following)} on occasion {_TODAY + 1}.",
        table,
        given | {"M_next": following},
        *parts,
        Part(
            jolly_seber.marked_alive_adjusted,
            {
                "forgot_one": lambda m, z, R, r: m + z * R / r,
                "caught_for_released": lambda m, z, n, r: m + z * (n + 1) / (r + 1),
            },
        ),
        Part(jolly_seber.size_adjusted, {"forgot_one": lambda n, M, m: n * M / m}),
        Part(
            jolly_seber.survival,
            {
                "caught_for_released": lambda M_next, M, m, n: M_next / (M - m + n),
                "counted_twice": lambda M_next, M, R: M_next / (M + R),
            },
            most=1,
            also={
                "releases_ignored": lambda M_next, M: M_next / M,
                "earlier_deaths_ignored": lambda M_next, R: M_next / R,
            },
        ),
    )


def minimum_alive_problem(dice: Dice) -> Problem:
    """Count the animals known to be alive."""
    story, table, given, parts = _table_problem(dice)
    return _from_table(
        story,
        table,
        given,
        parts[2],
        Part(minimum_alive.minimum, {"catch_only": lambda n: n}, count=True),
    )


def fisher_ford_problem(dice: Dice) -> Problem:
    """Work one day at a trial survival."""
    animals, place = dice.setting()
    table, survival = (
        dice.study(4, dice.whole(25, 45), 0.85, 0.4, 0.1).mark_table(),
        dice.whole(6, 9) / 10,
    )
    sheet = mark_ages.follow_marks(table, survival)
    M, A = (round(float(sheet[name][2]), 2) for name in "MA")
    story = (
        f"You gave {animals} in {place} a date mark at every capture. At a trial survival of {survival}, "
        f"day 3 has {show(M)} marks at risk, of mean age {show(A)}. Work out day 4, "
        "adding 1 to n and to m when you find N."
    )
    given = {
        "m": table.marks[:3, 3], "age": [3, 2, 1], "s": survival, "t": 1, "M": M, "A": A,
        "R": table.released[2], "n": table.caught[2], "n_next": table.caught[3], "m_next": table.marks_seen[3],
    }  # fmt: skip
    return Problem(
        story,
        given,
        Part(_days_survived, {"ages_ignored": lambda m: m.sum()}, count=True),
        Part(
            mark_ages.marks_at_risk,
            {
                "new_marks_left_out": lambda s, M: s * M,
                "caught_for_released": lambda s, M, n: s * (M + n),
            },
        ),
        Part(mark_ages.mean_age, {"forgot_one": lambda A, M, R: A * M / (M + R)}),
        Part(
            _next_size,
            {
                "marks_as_animals": lambda M_next: M_next,
                "forgot_one": lambda n_next, M_next, m_next: n_next * M_next / m_next,
            },
            least=table.caught[3],
        ),
        table=_shown(table),
        occasion=3,
    )


def triple_catch_problem(dice: Dice) -> Problem:
    """Find the marks at risk, size and survival from three days."""
    animals, place = dice.setting()
    table = dice.study(3, dice.whole(50, 80), 0.8, 0.35, 0.1).method_b()
    m, n, R = table.recaptures, table.caught, table.released
    return Problem(
        f"You marked {animals} in {place} on three days. Use the Triple Catch, with the 1s added.",
        {
            "m21": m[0, 1],
            "m31": m[0, 2],
            "m32": m[1, 2],
            "n1": n[0],
            "n2": n[1],
            "R1": R[0],
            "R2": R[1],
        },
        Part(
            triple_catch.marks_at_risk,
            {"forgot_one": lambda m31, R2, m32, m21: m31 * R2 / m32 + m21},
        ),
        Part(triple_catch.size, {"forgot_one": lambda M, n2, m21: M * n2 / m21}),
        Part(triple_catch.survival, {"caught_for_released": lambda M, n1: M / n1}, most=1),
        table=_shown(table, "marked, m", "unmarked, u"),
    )


def manly_parr_problem(dice: Dice) -> Problem:
    """Find capture probability and size from the animals known to be alive."""
    (animals, place), y, z = dice.setting(), dice.whole(6, 20), dice.whole(6, 25)
    n = y + dice.whole(10, 40)
    return Problem(
        f"On occasion 3 you caught {n} {animals} in {place}. Of all the animals caught both before and after "
        f"that occasion, {y} were caught on it and {z} were not. Use Manly-Parr.",
        {"y": y, "z": z, "n": n},
        Part(manly_parr.capture, {"upside_down": lambda y, z: (y + z) / y}),
        Part(manly_parr.size, {"catch_only": lambda n: n, "upside_down": lambda n, p: n * p}),
        occasion=3,
    )


def deaths_only_problem(dice: Dice) -> Problem:
    """Find the size of a population that gains no animals."""
    (animals, place), r, Z = dice.setting(), dice.whole(8, 20), dice.whole(15, 50)
    R = r + dice.whole(10, 25)
    n = R + dice.whole(2, 6)
    return Problem(
        f"The {animals} in {place} may die or leave, but none arrive. "
        f"On occasion 2 you caught {n} and released {R}, of which {r} were "
        f"caught again. Another {Z} were caught later, but not on occasion 2.",
        {"n": n, "R": R, "r": r, "Z": Z},
        Part(
            partly_open.size,
            {
                "caught_for_released": lambda n, Z, r: n + n * Z / r,
                "catch_only": lambda n, Z: n + Z,
            },
        ),
        occasion=2,
    )


def brownie_problem(dice: Dice) -> Problem:
    """Find the first year's recovery rate and survival."""
    R, R_next = 100 * dice.whole(4, 9), 100 * dice.whole(4, 9)
    C, later, r_next = (
        R // 20 + dice.whole(0, 9),
        R // 20 + dice.whole(0, 9),
        R_next // 10 + dice.whole(0, 9),
    )
    return Problem(
        f"You banded {R} ducks in year 1. Hunters reported {C} of them in that year, and {later} in later years. "
        f"Of {R_next} banded in year 2, {r_next} were ever reported.",
        {"R": R, "r": C + later, "C": C, "T": C + later, "R_next": R_next, "r_next": r_next},
        Part(brownie.recovery_rate),
        Part(
            brownie.survival_rate,
            {"upside_down": lambda R, T, C, R_next, r_next: R * r_next / ((T - C) * R_next)},
        ),
        occasion=1,
    )


TOPICS = {
    "method-b": method_b,
    "jolly-seber": jolly_seber_problem,
    "fisher-ford": fisher_ford_problem,
    "triple-catch": triple_catch_problem,
    "manly-parr": manly_parr_problem,
    "minimum-alive": minimum_alive_problem,
    "deaths-only": deaths_only_problem,
    "brownie": brownie_problem,
}
