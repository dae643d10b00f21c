"""Two ways to keep count of the marked animals in many studies at once.

Animals that differ in catchability are in different classes, the last axis of each count.
"""

import numpy as np

from ..data import Array, CaptureHistories, MethodBTable
from .animals import TITLE
from .draws import RandomDraws


class ByLastCapture:
    """Counts by the occasion when last caught: all that a Method B table needs."""

    def __init__(self, draws: RandomDraws, occasions: int, like: Array) -> None:
        studies, classes = like.shape
        self.draws, self.occasions, self.now = draws, occasions, 0
        self.marked = np.zeros((occasions, studies, classes), like.dtype)
        self.recaptures = np.zeros((studies, occasions, occasions), like.dtype)
        self.caught = np.zeros((studies, occasions), like.dtype)

    def alive(self) -> Array:
        """Count the marked animals alive in each study."""
        return self.marked[: self.now].sum(axis=0).sum(axis=-1)

    def catch(self, chance: Array, new: Array, never_again: Array) -> None:
        """Recapture marked animals, and enter those newly marked, alive or gone."""
        i = self.now
        again = self.draws.binomial(self.marked[:i], chance)
        self.marked[:i] -= again
        self.marked[i] = again.sum(axis=0) + new
        self.recaptures[:, :i, i] = again.sum(axis=-1).T
        self.caught[:, i] = self.marked[i].sum(axis=-1) + never_again
        self.now += 1

    def wait(self, survival: float, mark_loss: float) -> Array:
        """Let an interval pass, and give back the survivors that lost their marks."""
        survivors = self.draws.binomial(self.marked[: self.now], survival)
        shed = self.draws.binomial(survivors, mark_loss)
        self.marked[: self.now] = survivors - shed
        return shed.sum(axis=0)

    def data(self, part: int | slice) -> MethodBTable:
        """Give the tables of some of the studies."""
        caught, recaptures = self.caught[part], self.recaptures[part]
        return MethodBTable._unchecked(
            self.occasions, {"title": TITLE}, recaptures=recaptures, caught=caught, released=caught
        )


class ByHistory:
    """Counts by whole history. Each group is a study, a class, a history in bits, and a count."""

    MOST_OCCASIONS = 62

    def __init__(self, draws: RandomDraws, occasions: int, like: Array) -> None:
        self.draws, self.occasions, self.now, self.like = draws, occasions, 0, like
        self.place = self.history = np.zeros(0, np.int64)  # A place is a study and a class.
        self.count = np.zeros(0, like.dtype)
        self.finished: list[tuple[Array, Array, Array]] = []

    def _pick(self, counts: Array, chance: float | Array) -> Array:
        groups = self.history * self.like.size + self.place
        return self.draws.binomial_by_group(counts, chance, groups)

    def _by_place(self, counts: Array) -> Array:
        sums = np.bincount(self.place, counts, self.like.size)
        return sums.astype(self.like.dtype).reshape(self.like.shape)

    def _finish(self, place: Array, history: Array, count: Array) -> None:
        some = count > 0
        self.finished.append((place[some] // self.like.shape[1], history[some], count[some]))

    def alive(self) -> Array:
        """Count the marked animals alive in each study."""
        return self._by_place(self.count).sum(axis=-1)

    def catch(self, chance: Array, new: Array, never_again: Array) -> None:
        """Split each group into caught and missed, and enter those newly marked."""
        bit, places = 1 << self.now, np.arange(self.like.size)
        again = self._pick(self.count, chance[self.place % len(chance)])
        count = np.concatenate([self.count - again, again, new.ravel()])
        place = np.concatenate([self.place, self.place, places])
        history = np.concatenate([self.history, self.history | bit, np.full(len(places), bit)])
        self.place, self.history, self.count = (x[count > 0] for x in (place, history, count))
        self._finish(places[:: len(chance)], np.full(len(never_again), bit), never_again)
        self.now += 1

    def wait(self, survival: float, mark_loss: float) -> Array:
        """Let an interval pass, and give back the survivors that lost their marks."""
        survivors = self._pick(self.count, survival)
        shed = self._pick(survivors, mark_loss)
        self._finish(self.place, self.history, self.count - (survivors - shed))
        self.count = survivors - shed
        return self._by_place(shed)

    def data(self, part: int | slice) -> CaptureHistories:
        """Give every history that occurred, with its count in some of the studies."""
        living = (self.place // self.like.shape[1], self.history, self.count)
        study, history, count = map(np.concatenate, zip(*self.finished, living, strict=True))
        if self.occasions <= 16:  # Few enough possible histories to index without sorting.
            occurs = np.bincount(history, minlength=2) > 0
            distinct, row = np.flatnonzero(occurs), (np.cumsum(occurs) - 1)[history]
        else:
            distinct, row = np.unique(history, return_inverse=True)
        shape = len(self.like), len(distinct)
        counts = np.bincount(study * shape[1] + row, count, shape[0] * shape[1]).reshape(shape)
        return CaptureHistories._unchecked(
            self.occasions,
            {"title": TITLE},
            matrix=(distinct[:, None] >> np.arange(self.occasions) & 1).astype(np.int8),
            counts=counts.astype(self.like.dtype)[part],
        )
