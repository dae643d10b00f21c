"""The catches of a closed population, given that each animal was caught at all (Huggins 1989).

That likelihood has two terms: on which catch each animal was first caught, and whether it was caught
at each later one. A robust design has both for each of its sessions.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from scipy import sparse

from ...data import Array, CaptureHistories
from ..engine import Animals, Cells, Estimand, Label, Multinomial, Parameter, Traced
from ..engine.autodiff import append_complement, masked_cumprod
from ..engine.size_limits import check_size
from ..engine.specification.variables import distinct


def first_capture(p: Traced, held: Array) -> Traced:
    """Give the probability of being missed at the catches that were `held` before each, and then caught."""
    return masked_cumprod(1 - p, held) * p


def detection(p: Traced, held: Array) -> Traced:
    """Give p*, the probability of being caught at least once. Unlike 1 − Π(1 − p), this keeps its digits."""
    return first_capture(p, held).sum()


def recapture(p: Traced) -> Traced:
    """Give the probabilities that a marked animal is caught, and missed."""
    return append_complement(p)


def unseen_and_detection(unseen: Traced, p: Traced, held: Array) -> tuple[Traced, Traced]:
    """Give what the abundance term needs: the animals that were never caught, and p*."""
    return unseen, detection(p, held)


def sizes_from_unseen(unseen: Parameter, seen: Array, x: Traced) -> Traced:
    """Give N = n + f₀ for each population."""
    return unseen.rates(x) + seen


class Catches:
    """The counts of both terms. A row is a class of animals in one session.

    Attributes
    ----------
    animal_class, session : ndarray of shape (rows,)
    first : ndarray of shape (rows, catches)
        The animals first caught at each catch.
    held : ndarray of bool of shape (rows, catches)
        The catches at which the row's animals could be caught.
    """

    def __init__(
        self, histories: CaptureHistories, lengths: Sequence[int], animals: Animals
    ) -> None:
        self.animals = animals
        longest = max(lengths)
        class_of_row = (
            animals.class_of_row if animals.keys else np.zeros(len(histories.matrix), int)
        )
        stratum_of_row, class_of_stratum, available = _strata(
            histories, class_of_row, animals.classes
        )
        strata = len(class_of_stratum)
        check_size(strata * len(lengths) * longest * 3)

        removed = np.where(histories.counts < 0, histories.last_caught, histories.occasions)
        first, caught, missed = np.zeros((3, strata, len(lengths), longest))
        held = np.zeros(first.shape, dtype=bool)
        for session, stop in enumerate(np.cumsum(lengths).tolist()):
            is_marked = np.zeros(len(stratum_of_row), dtype=bool)
            for catch, column in enumerate(range(stop - lengths[session], stop)):
                is_seen = histories.matrix[:, column] == 1
                is_missed = ~is_seen & is_marked & (column < removed)
                fates = is_seen & ~is_marked, is_seen & is_marked, is_missed
                for table, fate in zip((first, caught, missed), fates, strict=True):
                    weights = np.abs(histories.counts) * fate
                    table[:, session, catch] = np.bincount(stratum_of_row, weights, strata)
                held[:, session, catch] = available[:, column]
                is_marked |= is_seen
        missed *= held

        # Without covariates, rows with no animals are kept too, so that every rate is listed.
        is_listed = not animals.has_covariates
        stratum, self.session = np.nonzero((first.any(axis=2) | is_listed) & held.any(axis=2))
        self.animal_class = class_of_stratum[stratum]
        self.first = first[stratum, self.session]
        self.held = held[stratum, self.session]
        later = np.nonzero((caught + missed > 0) | (is_listed & held & (np.arange(longest) > 0)))
        self._later = class_of_stratum[later[0]], later[1], later[2]
        self._again = np.column_stack([caught[later], missed[later]])

    def cells(self, within: str) -> list[Cells]:
        """Describe the cells of both terms. The key `within` counts catches, and "time" else sessions."""
        animal_class, session, catch = self._later
        every_catch = np.arange(self.held.shape[1])[None]
        zero = np.zeros((1, 1), dtype=int)
        first = {"time": self.session[:, None], within: every_catch, "behaviour": zero}
        again = {"time": session[:, None], within: catch[:, None], "behaviour": zero + 1}
        return [
            Cells(self.animals.keys_at(self.animal_class) | first, self.held),
            Cells(self.animals.keys_at(animal_class) | again, np.ones((len(catch), 1), dtype=bool)),
        ]

    def terms(self, p: Parameter) -> list[Multinomial]:
        """Give both terms, for a parameter whose first blocks are `cells`."""
        given = {"held": self.held}
        return [
            Multinomial(self.first, first_capture, {"p": p.indices[0]}, given, conditional=True),
            Multinomial(self._again, recapture, {"p": p.indices[1]}),
        ]

    @property
    def seen(self) -> Array:
        """The animals caught, for each row."""
        return self.first.sum(axis=1)

    def detection(self, p: Parameter) -> Callable[[Traced], Traced]:
        """Make the function that gives p* for each row."""
        return partial(_detection_by_row, p, self.held)

    def sizes(
        self,
        each: Callable[[Traced], Traced],
        variance: Callable[[Array], Array] | None = None,
        *,
        by_session: bool,
        words: str = "",
    ) -> Iterator[Estimand]:
        """Add up `each` row's size, and any `variance` outside the likelihood: for all, and by group."""
        for name, groups in {"N": (None,), "N_group": self.animals.groups}.items():
            if not groups:
                continue
            group = (
                0 * self.session if name == "N" else self.animals.keys["group"][self.animal_class]
            )
            example, total = distinct([group, self.session], len(group))
            adder = sparse.csr_array((np.ones(len(total)), (total, np.arange(len(total)))))
            occasions = [int(self.session[i]) + 1 if by_session else None for i in example]
            yield Estimand(
                [
                    Label(name, when, groups[i])
                    for when, i in zip(occasions, group[example], strict=True)
                ],
                partial(_totals, adder, each),
                "log",
                adder @ self.seen,
                extra_variance=None
                if variance is None
                else partial(_total_variance, adder, variance),
                words=words if name == "N" else "",
            )

    def horvitz_thompson(
        self, p: Parameter, *, by_session: bool, words: str = ""
    ) -> Iterator[Estimand]:
        """Give N = Σ 1 / p* over the animals caught, whose own variance is Σ (1 − p*) / p*² (Huggins 1989)."""
        each = partial(_weighted_catch, self.seen, self.detection(p))
        variance = partial(_catch_variance, self.seen, self.detection(p))
        return self.sizes(each, variance, by_session=by_session, words=words)


def _strata(
    histories: CaptureHistories, class_of_row: Array, classes: int
) -> tuple[Array, Array, Array]:
    """Split the classes by their dots. Give each history's stratum, and each stratum's class and availability."""
    if histories.unavailable is None:
        return class_of_row, np.arange(classes), np.ones((classes, histories.occasions), dtype=bool)
    pattern = np.unique(np.packbits(histories.unavailable, axis=1), axis=0, return_inverse=True)[1]
    example, stratum = distinct([class_of_row, pattern.ravel()], len(class_of_row))
    return stratum, class_of_row[example], ~histories.unavailable[example]


def _detection_by_row(p: Parameter, held: Array, x: Traced) -> Traced:
    return detection(p.index.gather({p.name: p.rates(x)}), held).reshape(-1)


def _weighted_catch(seen: Array, p_star: Callable[[Traced], Traced], x: Traced) -> Traced:
    return seen / (p_star(x) + (seen == 0))


def _catch_variance(seen: Array, p_star: Callable[[Traced], Traced], x: Array) -> Array:
    found = p_star(Traced(x[None])).value[0]
    return seen * (1 - found) / (found + (seen == 0)) ** 2


def _totals(adder: sparse.csr_array, each: Callable[[Traced], Traced], x: Traced) -> Traced:
    return each(x).premultiplied(adder)


def _total_variance(adder: sparse.csr_array, variance: Callable[[Array], Array], x: Array) -> Array:
    return adder @ variance(x)
