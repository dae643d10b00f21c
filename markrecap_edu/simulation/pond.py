"""A small pond in which each fish has a place, so that a net catches those that are near it.

The pond is closed for the first two nettings. After that, fish die and are born between them.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..data import Array, CaptureHistories

WIDTH, HEIGHT = 19, 12
"""The pond's size, in places for a fish."""

NETTINGS = 6
SURVIVAL = 0.8
"""The study of an open pond: its occasions, and the chance of surviving each interval."""
MOST_REPEATS = 1000
"""Enough studies to show the spread of an estimate, and few enough to draw."""
_JITTER = 0.17
"""How far a fish may be from the middle of its place, in places, so that the grid does not show."""


def _places() -> Array:
    """Give the grid points inside the pond's rounded outline, with shape (places, 2)."""
    grid = np.indices((WIDTH, HEIGHT)).reshape(2, -1).T + 0.5
    inside = (np.abs(2 * grid / (WIDTH, HEIGHT) - 1) ** 5).sum(axis=1) < 1
    return grid[inside]


@dataclass(frozen=True, eq=False)
class Moment:
    """The pond at one netting: the number of each fish, its place, and who has come and gone."""

    fish: Array
    places: Array
    died: Array
    born: Array

    def net(self, centre: tuple[float, float], size: int) -> Array:
        """Give the `size` fish that are nearest to a point, the nearest first."""
        return self.fish[np.argsort(np.hypot(*(self.places - centre).T))[:size]]


@dataclass(frozen=True)
class Pond:
    """One pond. The same `seed` gives the same fish, in the same places."""

    seed: int

    @cached_property
    def moments(self) -> list[Moment]:
        """The pond at each netting. Between them the fish mix completely."""
        rng = np.random.default_rng([self.seed, 0])
        places = _places()
        size = int(rng.integers(110, 151))
        fish, ever, moments = np.arange(size), size, []
        for netting in range(NETTINGS):
            died = born = fish[:0]
            if netting >= 2:
                lives = rng.random(len(fish)) < SURVIVAL
                young = min(rng.poisson(size * (1 - SURVIVAL)), len(places) - lives.sum())
                died, born, ever = fish[~lives], ever + np.arange(young), ever + young
                fish = np.append(fish[lives], born)
            where = rng.permutation(places)[: len(fish)] + rng.uniform(
                -_JITTER, _JITTER, (len(fish), 2)
            )
            moments.append(Moment(fish, where, died, born))
        return moments

    @property
    def size(self) -> int:
        """The number of fish while the pond is closed."""
        return len(self.moments[0].fish)

    def recaptures(self, net: int) -> Array:
        """Repeat the first two nettings many times, and give the marked fish in each second net."""
        rng = np.random.default_rng([self.seed, 1, net])
        return rng.hypergeometric(net, self.size - net, net, MOST_REPEATS)

    def unmixed_recaptures(
        self, net: int, first: tuple[float, float], second: tuple[float, float]
    ) -> Array:
        """Do as `recaptures` does, but with no fish moving between nets cast at these two points.

        Each repeat scatters the fish afresh before its first net.
        """
        rng = np.random.default_rng([self.seed, 2, net])
        places = _places()
        order = rng.permuted(np.tile(np.arange(len(places)), (MOST_REPEATS, 1)), axis=1)
        where = places[order[:, : self.size]]  # (repeats, fish, 2)
        where += rng.uniform(-_JITTER, _JITTER, where.shape)

        def netted(centre: tuple[float, float]) -> Array:
            distance = np.hypot(where[..., 0] - centre[0], where[..., 1] - centre[1])
            return distance <= np.partition(distance, net - 1, axis=1)[:, [net - 1]]

        return (netted(first) & netted(second)).sum(axis=1)


def histories_of(catches: list[Array]) -> CaptureHistories:
    """Write up some catches. Fish are tagged in the order in which they were first caught."""
    fish = list(dict.fromkeys(np.concatenate(catches).tolist()))
    matrix = np.column_stack([np.isin(fish, catch) for catch in catches]).astype(int)
    tags = [f"no. {i}" for i in range(1, len(fish) + 1)]
    return CaptureHistories(matrix, ids=tags, title="The fish of your simulated pond")
