"""The Minta-Mangel estimate from sightings of marked and unmarked animals.

Assumes a closed population, that the number of marked animals present is known (by radio, say),
and that they are a fair sample of how often animals are seen. They are not if the animals that are
easiest to see were also the easiest to catch and mark: N is then too low.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ...data import Array, DataError, Numbers, check_choice, check_level, check_whole
from ...data.counts import as_counts, as_numbers, one_count
from ...display.plots import BLUE
from ...working import Curve, Estimate, Notation, Note, Q, Remedy, Result, Sheet, Step, show, total

if TYPE_CHECKING:
    from matplotlib.axes import Axes

formula = Notation("s_j", rough="N")
_MOST_WORK = 10**9


@formula("rough", "A first guess")
def rough_size(M: Q, U: Q, s: Q) -> Q:
    """s is the number of times that each of the M marked animals was seen. Suppose that unmarked
    animals are seen equally often, on average. Work out how many of them would give U sightings,
    and add the marked animals.
    """
    return M + U * M / total(s)


def _animals_needed(
    values: Array, shares: Array, sightings: int, rng: np.random.Generator
) -> Array:
    """For each row of `shares`, draw animals until their sightings reach the total."""
    left, drawn = np.full(len(shares), sightings), np.zeros(len(shares), dtype=np.int64)
    while (active := np.flatnonzero(left > 0)).size:
        # This many cannot reach the total before the last of them is drawn.
        batch = -(-left[active] // values.max())
        left[active] -= rng.multinomial(batch, shares[active]) @ values
        drawn[active] += batch
    return drawn


def _chances_of_needing(shares: Array, sightings: int) -> Array:
    """Give the chance that 0, 1, 2, … animals are drawn before their sightings reach the total."""
    needed = sightings / (shares @ np.arange(len(shares)))
    if needed * (sightings * len(shares) + 1000) > _MOST_WORK:
        raise DataError('There are too many sightings for the exact sum. Use interval="bootstrap".')
    short, left = np.ones(1)[:sightings], [1.0]
    while left[-1] > 1e-12:
        left.append(short.sum())
        short = np.convolve(short, shares)[:sightings] if sightings else short
    return -np.diff(left)


def _likeliest(chances: Array, least: int, level: float) -> Estimate:
    sizes, order = least + np.arange(len(chances)), np.argsort(-chances, kind="stable")
    inside = sizes[order[: np.searchsorted(np.cumsum(chances[order]), level) + 1]]
    sd = np.sqrt(chances @ (sizes - chances @ sizes) ** 2)
    return Estimate.of("N", sizes[order[0]], sd, (inside.min(), inside.max()))


def _draw(sizes: Array, weights: Array | None, upper: float, ax: "Axes") -> None:
    shown = sizes <= np.nan_to_num(2 * upper, posinf=1e300)
    if weights is None:
        ax.hist(sizes[shown], bins=40, color=BLUE)
    else:
        ax.plot(sizes[shown], weights[shown], color=BLUE)
    ax.set(xlabel="Population size, N", ylabel="Trials" if weights is None else "Likelihood")


def minta_mangel(
    marked: Numbers,
    unmarked: int,
    *,
    interval: str = "bootstrap",
    trials: int = 4000,
    seed: int | None = 0,
    level: float = 0.95,
) -> Result:
    """Estimate N from resightings, by Monte Carlo. The estimate is the median of the trials.

    Parameters
    ----------
    marked : sequence of int
        How often each marked animal was seen, with a 0 for each that was present but never seen.
    unmarked : int
        The total number of sightings of unmarked animals.
    interval : {"bootstrap", "minta-mangel", "likelihood"}
        "minta-mangel" takes the middle of the authors' trials. "likelihood" gives their maximum
        likelihood estimate and likelihood interval: the likeliest N, and the fewest sizes that hold
        95%, worked out exactly. Both treat the marked animals' frequencies as exact, and are too
        narrow. "bootstrap" draws those frequencies afresh for each trial.
    trials : int
    seed : int, optional
    level : float
        The confidence level.

    References
    ----------
    Minta & Mangel (1989), Ecology 70:1738–1751.

    Examples
    --------
    >>> minta_mangel([2, 2, 2, 2], unmarked=40).value("N")
    24.0
    """

    def place(i: int) -> str:
        return f"The number of sightings of marked animal {i + 1}"

    check_choice("interval", interval, ("bootstrap", "minta-mangel", "likelihood"))
    trials, tail = check_whole("trials", trials, 100, 100_000), (1 - check_level(level)) / 2
    seen = as_counts(as_numbers(marked, "sightings of marked animals", place, 1), place)
    U = one_count(unmarked, "The number of unmarked sightings")
    if not 0 < len(seen) <= 10_000 or seen.max() > 1000:
        raise DataError("Give the sightings of 1 to 10,000 marked animals, up to 1,000 each.")
    values, animals = np.unique(seen, return_counts=True)
    M, rng, sizes, spread = (
        len(seen),
        np.random.default_rng(seed),
        np.full(1, np.nan),
        np.full(1, np.nan),
    )
    if seen.any():
        sizes = spread = M + _animals_needed(values, np.tile(animals / M, (trials, 1)), U, rng)
    if seen.any() and interval == "bootstrap":
        shares = rng.multinomial(M, animals / M, trials) / M
        endless = shares @ values == 0
        spread = np.full(trials, np.inf)
        spread[~endless] = M + _animals_needed(values, shares[~endless], U, rng)
    lower, upper = np.quantile(spread, [tail, 1 - tail], method="inverted_cdf")
    sd = spread.std() if np.isfinite(spread).all() else np.nan
    size, chances = Estimate.of("N", np.median(sizes), sd, (lower, upper)), None
    if seen.any() and interval == "likelihood":
        chances = _chances_of_needing(np.bincount(seen) / M, U)
        size, spread = _likeliest(chances, M, level), M + np.arange(len(chances))

    def notes() -> Iterator[Note]:
        if not seen.any():
            yield Note("No marked animal was seen, so there is no estimate. Keep watching.", ("N",))
        elif np.count_nonzero(seen) < 10:
            yield Note(
                "Fewer than 10 marked animals were seen, so the estimate is imprecise.", ("N",)
            )
        if interval != "bootstrap":
            yield Note(
                "The authors' interval is too narrow.",
                ("N",),
                remedy=Remedy("For a better one", "interval", "bootstrap"),
            )

    def steps() -> Iterator[Step]:
        yield Sheet(M=M, U=U, s=seen).compute(rough_size).step("rough")
        found = f"median of {trials} such trials" if chances is None else "likeliest outcome"
        why = (
            f"Pick animals at random from this table until their sightings add up to {U}. "
            f"Count them, and add the {M} marked animals. The {found} is "
            f"{show(size.value[0])}."
        )
        table = pd.DataFrame({"times seen": values, "marked animals": animals})
        curve = None
        if chances is not None:
            peak = size.value[0], chances.max()
            curve = Curve("Likelihood", "Population size, N", spread, chances, peak)
        yield Step("Population size", why, table=table, curve=curve, quantity="N")

    return Result(
        method="Minta-Mangel mark-resight",
        source="Minta & Mangel (1989)",
        estimates=(replace(size, seen=np.array([M + (U > 0)])),),
        level=level,
        make_notes=notes,
        make_steps=steps,
        draw=partial(_draw, spread, chances, upper),
    )
