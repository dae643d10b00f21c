"""Two ways to keep count of the marked animals in many studies at once.

Animals that differ in catchability are in different classes, the last axis of each count.
"""

import numpy as np

from ..data import Array, CaptureHistories, MethodBTable
from .animals import TITLE
from .draws import RandomDraws


class ByLastCapture:
    """Counts by the occasion when last caught: all that a Method B table needs."""

    def __init__(self, draws: RandomDraws, occasions: int, template: Array) -> None:
        studies, classes = template.shape
        self.draws = draws
        self.occasions = occasions
        self.now = 0
        self.marked = np.zeros((occasions, studies, classes), template.dtype)
        self.recaptures = np.zeros((studies, occasions, occasions), template.dtype)
        self.caught = np.zeros((studies, occasions), template.dtype)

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

    def __init__(self, draws: RandomDraws, occasions: int, template: Array) -> None:
        self.draws = draws
        self.occasions = occasions
        self.now = 0
        self.template = template  # Gives the shape, (studies, classes), and the type of a count.
        self.stratum = self.history = np.zeros(0, np.int64)  # A stratum is a study and a class.
        self.count = np.zeros(0, template.dtype)
        self.finished: list[tuple[Array, Array, Array]] = []

    def _pick(self, counts: Array, chance: float | Array) -> Array:
        groups = self.history * self.template.size + self.stratum
        return self.draws.binomial_by_group(counts, chance, groups)

    def _by_stratum(self, counts: Array) -> Array:
        sums = np.bincount(self.stratum, counts, self.template.size)
        return sums.astype(self.template.dtype).reshape(self.template.shape)

    def _finish(self, stratum: Array, history: Array, count: Array) -> None:
        some = count > 0
        self.finished.append((stratum[some] // self.template.shape[1], history[some], count[some]))

    def alive(self) -> Array:
        """Count the marked animals alive in each study."""
        return self._by_stratum(self.count).sum(axis=-1)

    def catch(self, chance: Array, new: Array, never_again: Array) -> None:
        """Split each group into caught and missed, and enter those newly marked."""
        bit = 1 << self.now
        strata = np.arange(self.template.size)
        again = self._pick(self.count, chance[self.stratum % len(chance)])
        count = np.concatenate([self.count - again, again, new.ravel()])
        stratum = np.concatenate([self.stratum, self.stratum, strata])
        history = np.concatenate([self.history, self.history | bit, np.full(len(strata), bit)])
        self.stratum, self.history, self.count = (x[count > 0] for x in (stratum, history, count))
        self._finish(strata[:: len(chance)], np.full(len(never_again), bit), never_again)
        self.now += 1

    def wait(self, survival: float, mark_loss: float) -> Array:
        """Let an interval pass, and give back the survivors that lost their marks."""
        survivors = self._pick(self.count, survival)
        shed = self._pick(survivors, mark_loss)
        self._finish(self.stratum, self.history, self.count - (survivors - shed))
        self.count = survivors - shed
        return self._by_stratum(shed)

    def data(self, part: int | slice) -> CaptureHistories:
        """Give every history that occurred, with its count in some of the studies."""
        living = (self.stratum // self.template.shape[1], self.history, self.count)
        study, history, count = map(np.concatenate, zip(*self.finished, living, strict=True))
        if self.occasions <= 16:  # Few enough possible histories to index without sorting.
            occurs = np.bincount(history, minlength=2) > 0
            distinct, row = np.flatnonzero(occurs), (np.cumsum(occurs) - 1)[history]
        else:
            distinct, row = np.unique(history, return_inverse=True)
        shape = len(self.template), len(distinct)
        counts = np.bincount(study * shape[1] + row, count, shape[0] * shape[1]).reshape(shape)
        return CaptureHistories._unchecked(
            self.occasions,
            {"title": TITLE},
            matrix=(distinct[:, None] >> np.arange(self.occasions) & 1).astype(np.int8),
            counts=counts.astype(self.template.dtype)[part],
        )
