"""Simulate one study by following each animal. Every array below has one entry an animal."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import logit

from ..data import Array, CaptureHistories, LiveDeadHistories
from .scenario import Scenario

TITLE = "Simulated data"
MOST_CELLS = 50_000_000
"""The most animals times catches in one study, which bounds the memory of its histories."""
UNMARKED = -1


class Population:
    """The animals that have ever lived here, and the field notebook about them."""

    def __init__(self, scenario: Scenario, rng: np.random.Generator) -> None:
        self.scenario, self.rng = scenario, rng
        self.alive = self.home = self.handled = self.away = np.zeros(0, dtype=bool)
        self.mark = np.zeros(0, dtype=int)
        self.catchability = np.zeros(0)
        self.marks_given = 0
        self.catches: list[Array] = []  # The marks noted at each catch.
        self.found_dead: list[Array] = []  # The marks reported in each interval.
        self.transient_marks: list[Array] = []
        self.catchability_by_mark: list[Array] = []
        self.arrive(scenario.size)

    @property
    def size(self) -> int:
        """The residents alive now."""
        return int((self.alive & self.home).sum())

    def happens(self, chance: float | Array) -> Array:
        """Toss a weighted coin for each animal."""
        return self.rng.random(len(self.alive)) < chance

    def arrive(self, count: int) -> None:
        """Add animals, each with its own lifelong chance of capture."""
        shapes = self.scenario.beta
        chances = self.rng.beta(*shapes, count) if shapes else [self.scenario.mean_capture] * count
        self.catchability = np.append(self.catchability, chances)
        self.alive = np.append(self.alive, np.ones(count, dtype=bool))
        self.home = np.append(self.home, np.ones(count, dtype=bool))
        self.handled = np.append(self.handled, np.zeros(count, dtype=bool))
        self.away = np.append(self.away, np.zeros(count, dtype=bool))
        self.mark = np.append(self.mark, np.full(count, UNMARKED))

    def wander(self) -> None:
        """Settle who is out of reach on this occasion."""
        going, again = self.scenario.temporary_emigration, self.scenario.staying_away
        self.away = self.happens(going if again is None else np.where(self.away, again, going))

    def new_marks(self, count: int) -> Array:
        """Take the next marks from the box."""
        self.marks_given += count
        return np.arange(self.marks_given - count, self.marks_given)

    def catch(self, occasion: int, passers_by: int) -> None:
        """Catch animals, mark those that have no mark, and note them all."""
        chance = self.scenario.chance_of_capture(occasion, self.catchability, self.handled)
        caught = self.alive & self.home & ~self.away & self.happens(chance)
        new = caught & (self.mark == UNMARKED)
        self.mark[new] = self.new_marks(int(new.sum()))
        self.transient_marks.append(self.new_marks(passers_by))
        self.catchability_by_mark += [
            self.catchability[new],
            np.full(passers_by, self.scenario.mean_capture),
        ]
        self.catches.append(np.append(self.mark[caught], self.transient_marks[-1]))
        self.handled |= caught
        self.alive &= ~(new & self.happens(self.scenario.marking_mortality))

    def wait(self, survival: float) -> None:
        """Let an interval pass: some die and are reported, some leave, and some lose their marks."""
        died = self.alive & ~self.happens(survival)
        reported = died & (self.mark != UNMARKED) & self.happens(self.scenario.recovery)
        self.found_dead.append(self.mark[reported])
        self.alive &= ~died
        self.home &= ~self.happens(self.scenario.permanent_emigration)
        self.mark[self.happens(self.scenario.mark_loss)] = UNMARKED

    def notebook(self, columns: list[Array]) -> Array:
        """Lay out one row a mark, with a 1 in each column where it was noted."""
        matrix = np.zeros((self.marks_given, len(columns)), dtype=np.int8)
        for column, marks in enumerate(columns):
            matrix[marks, column] = 1
        return matrix


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """One simulated study.

    Attributes
    ----------
    histories : CaptureHistories
        What the biologist sees alive.
    live_dead : LiveDeadHistories or None
        The same with the dead, if the scenario has a `recovery` and one catch a session.
    resident : ndarray of bool
        For each row of the histories, whether it is a resident's rather than a passer-by's.
    """

    scenario: Scenario
    histories: CaptureHistories
    live_dead: LiveDeadHistories | None
    resident: Array
    true_values: dict[str, Array]

    @property
    def truth(self) -> pd.DataFrame:
        """The true N, gains B, apparent survival phi and capture probability p, by occasion."""
        frame = pd.DataFrame({x: pd.Series(self.true_values[x]) for x in ("N", "B", "phi", "p")})
        return frame.set_axis(pd.RangeIndex(1, len(frame) + 1, name="occasion"))

    def __repr__(self) -> str:
        return f"{TITLE}: {self.histories.animals} marks given in {self.scenario}"


def simulate(
    scenario: Scenario, seed: int | Sequence[int] | np.random.Generator | None = None
) -> Simulation:
    """Simulate one study, animal by animal, and keep the truth.

    Parameters
    ----------
    scenario : Scenario
    seed : int, optional
        The same seed gives the same study.

    Returns
    -------
    Simulation
        With `histories` and `truth`.

    References
    ----------
    The population model is that of Nichols et al. (1981), with Poisson recruits.

    Examples
    --------
    >>> study = simulate(Scenario(size=50, occasions=4), seed=1)
    >>> study.histories.occasions, int(study.truth.N[1])
    (4, 50)
    """
    _check_size(scenario)
    rng = np.random.default_rng(seed)
    population = Population(scenario, rng)
    sizes, gains, in_reach = [], [], []
    for occasion, catches in enumerate(scenario.sessions):
        sizes.append(population.size)
        population.wander()
        in_reach.append((population.alive & population.home & ~population.away).sum())
        passing = (
            round(scenario.transients) if scenario.steady else rng.poisson(scenario.transients)
        )
        for passers_by in rng.multinomial(passing, np.full(catches, 1 / catches)):
            population.catch(occasion, passers_by)
        # The dead are still reported for one interval after the last catch.
        population.wait(scenario.survivals[min(occasion, scenario.occasions - 2)])
        if occasion < scenario.occasions - 1:
            lost = scenario.size - population.size
            gains.append(lost if scenario.steady else rng.poisson(scenario.mean_recruits[occasion]))
            population.arrive(gains[-1])
    truth = scenario.truth(np.array(sizes), np.array(gains))
    return _write_up(population, truth | {"N_within_reach": np.array(in_reach)})


def _write_up(population: Population, truth: dict[str, Array]) -> Simulation:
    scenario, about = population.scenario, {"title": TITLE}
    matrix, counts = population.notebook(population.catches), np.ones(population.marks_given, int)
    sessions = tuple(scenario.sessions.tolist()) if scenario.sessions.max() > 1 else None
    measured = _lengths(population) if scenario.measured else ()
    histories = CaptureHistories._unchecked(
        matrix.shape[1],
        about,
        matrix=matrix,
        counts=counts,
        sessions=sessions,
        _covariates=measured,
    )
    live_dead = None
    if scenario.recovery and sessions is None:
        pairs = zip(population.catches, population.found_dead, strict=True)
        both = population.notebook([column for pair in pairs for column in pair])
        live_dead = LiveDeadHistories._unchecked(
            scenario.occasions, about, matrix=both, counts=counts, _covariates=measured
        )
    resident = np.ones(population.marks_given, dtype=bool)
    resident[np.concatenate(population.transient_marks)] = False
    return Simulation(scenario, histories, live_dead, resident, truth)


def _lengths(population: Population) -> tuple[tuple[str, tuple[str, ...]], ...]:
    """Measure each marked animal. One whose chance of capture is the mean is 100 long."""
    chances = np.append(
        np.concatenate(population.catchability_by_mark), population.scenario.mean_capture
    )
    logits = logit(np.clip(chances, 1e-4, 1 - 1e-4))
    return (("length", tuple(f"{x:.1f}" for x in 100 + 10 * (logits[:-1] - logits[-1]))),)


def _check_size(scenario: Scenario) -> None:
    if not isinstance(scenario, Scenario):
        raise ValueError("simulate needs a scenario, such as mr.Scenario(size=500, occasions=8).")
    remarked = scenario.size * scenario.mark_loss + scenario.transients
    animals = scenario.size + scenario.mean_recruits.sum() + remarked * scenario.occasions
    if animals * scenario.sessions.sum() > MOST_CELLS:
        raise ValueError(
            f"This would follow about {animals:,.0f} animals over {scenario.sessions.sum()} "
            f"occasions, and the limit for their product is {MOST_CELLS:,}. Lower size or "
            "occasions. experiment with jolly_seber draws counts, and takes any size."
        )
