"""Pool a study's releases as far as a model allows, and describe each cell for its formulas."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from ...data import Array
from ..engine import Animals, Cells, Layout, Multinomial, Parameter, Rule, Traced
from ..engine.size_limits import check_size
from ..engine.specification.variables import Variable, distinct, indicator
from .arrays import Fates

AGES = {"age", "new"}


def uses_age(rules: Iterable[Rule]) -> bool:
    """Tell whether any rule needs to know when each animal was first marked."""
    return any(AGES & set(rule.needs) for rule in rules)


class Releases:
    """One row for each set of released animals that the rules treat alike.

    Attributes
    ----------
    counts : ndarray of shape (rows, columns)
        The m-array: what next happened to each row's animals.
    since : ndarray of bool of shape (rows, intervals)
        The intervals from each row's release on.
    available : ndarray of bool of shape (rows or 1, intervals)
        Whether the row's animals could be caught at the end of each interval.
    animal_class, when, state : ndarray of shape (rows,)
        Each row's class of animals, and when and where it was released.
    """

    def __init__(
        self,
        fates: Fates,
        animals: Animals,
        rules: Iterable[Rule],
        shape: tuple[int, int],
        *,
        occasions: int | None = None,
        states: int = 1,
        old_from: int | None = None,
        unavailable: Array | None = None,
    ) -> None:
        """`shape` is the numbers of intervals and of columns, and `occasions` of those with releases.

        Unless animals have covariates, a release of none has its row too, so that every rate is
        listed. With `old_from`, so have the releases of marked animals from that occasion on.
        `unavailable` has the dots of the histories from which the fates come.
        """
        intervals, columns = shape
        self.animals = animals
        self.occasions = occasions or intervals
        self.states = states
        self._ages = AGES & {name for rule in rules for name in rule.needs}

        animal_class = animals.class_of_row[fates.source] if animals.keys else 0 * fates.source
        patterns, pattern = _availability(fates, unavailable, intervals)
        keys = np.array([animal_class, fates.when - fates.marked, fates.when, fates.state, pattern])
        if not animals.has_covariates:
            check_size(animals.classes * self.occasions * states * columns)
            empty = np.indices((animals.classes, 2, self.occasions, states, 1)).reshape(5, -1)
            is_new = empty[1] == 0
            is_wanted = is_new | (empty[2] >= (intervals if old_from is None else old_from))
            keys = np.hstack([keys, empty[:, is_wanted]])
        if "age" not in self._ages:
            keys[1] = np.minimum(keys[1], bool(self._ages))  # Only new or old matters, if that.

        example, row = distinct(list(keys), keys.shape[1])
        check_size(len(example) * max(columns, intervals * states**2))
        self.animal_class, self._age, self.when, self.state, pattern = keys[:, example]
        cell = row[: len(fates.cell)] * columns + fates.cell
        self.counts = np.bincount(cell, fates.animals, len(example) * columns).reshape(-1, columns)
        self.since = np.arange(intervals) >= self.when[:, None]
        self.available = patterns if len(patterns) == 1 else patterns[pattern]

    def cells(self, count: int | None = None) -> Cells:
        """Describe the cells of a rate that the first `count` intervals have."""
        time = np.arange(self.since.shape[1])[None]
        count = count or time.size
        keys = self.animals.keys_at(self.animal_class) | {"time": np.minimum(time, count - 1)}
        if self._ages:
            age = np.maximum(time - (self.when - self._age)[:, None], 0)
            keys |= {"age": age, "new": (age == 0).astype(np.int8)}
        return Cells(keys, self.since & (time < count))

    def variables(
        self, rule: Rule, occasions: range, total: int | None = None, **own: Variable
    ) -> dict[str, Variable]:
        """Give a rule's variables. At a capture, the interval before it counts toward the age."""
        ages = np.arange(self.since.shape[1], dtype=float) + occasions[0] - 1
        own |= {"age": Variable(("age",), ages), "new": indicator("new")}
        return self.animals.variables_for(rule, occasions, own, total)

    def parameter(
        self,
        name: str,
        rule: Rule,
        occasions: range,
        start: float,
        *,
        lengths: Array | None = None,
        total: int | None = None,
    ) -> Parameter:
        """Make a probability with a cell for each row, in each of the first intervals."""
        variables = self.variables(rule, occasions, total)
        cells = self.cells(len(occasions))
        return Parameter(name, rule, variables, [cells], occasions, start, lengths)

    def term(
        self,
        probabilities: Callable[..., Traced],
        *parameters: Parameter,
        constrained: slice | None = None,
        **given: Array,
    ) -> Multinomial:
        """Give the counts their `probabilities`, a function of the parameters by name, and of `since`.

        If any animal could ever not be caught, the function is also passed `available`.
        """
        rates = {x.name: x.index for x in parameters}
        given["since"] = self.since
        if not self.available.all():
            given["available"] = self.available
        return Multinomial(self.counts, probabilities, rates, given, constrained=constrained)

    def layout(
        self,
        explanation: str,
        labels: Sequence[str],
        columns: Sequence[str],
        states: Sequence[str] = (),
    ) -> Layout:
        """Show the rows by group, new or old, occasion and state."""
        groups, places = (_suffixes(x) for x in (self.animals.groups, states))
        ages = _suffixes(("new", "old") if self._ages and self._age.any() else ())
        group = self.animals.keys.get("group", np.zeros(self.animals.classes, dtype=int))[
            self.animal_class
        ]
        parts = [group, np.minimum(self._age, 1), self.when, self.state]
        example, shown_as = distinct(parts, len(self.when))
        rows = [
            f"{labels[when]}{places[state]}{ages[old]}{groups[g]}"
            for g, old, when, state in np.array(parts)[:, example].T.tolist()
        ]
        title = "What happened next to each release"
        return Layout(title, explanation, "released", rows, [*columns, "never"], shown_as)


def _availability(fates: Fates, unavailable: Array | None, intervals: int) -> tuple[Array, Array]:
    """Give the distinct patterns of availability after a release, and each release's pattern.

    The first pattern is always that of an animal which could be caught on every occasion.
    """
    always = np.zeros((1, intervals), dtype=bool)
    if unavailable is None:
        return ~always, np.zeros_like(fates.source)
    dots = unavailable[fates.source, 1:] & (np.arange(intervals) >= fates.when[:, None])
    packed = np.packbits(np.vstack([always, dots]), axis=1)
    patterns, pattern = np.unique(packed, axis=0, return_inverse=True)
    return ~np.unpackbits(patterns, axis=1, count=intervals).astype(bool), pattern.ravel()[1:]


def _suffixes(names: Sequence[str]) -> list[str]:
    return [f", {name}" for name in names] or [""]


def during(rate: Traced, interval: int) -> Traced:
    """Give a rate in one interval. One that does not vary with time has only one."""
    return rate[:, :, min(interval, rate.shape[2] - 1)]
