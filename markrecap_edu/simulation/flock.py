"""Follow a flock through a multistate model, with each flow as near its expected size as can be."""

import numpy as np

from ..data import Array

GONE = -1


def typical_flock(
    survival: Array, movement: Array, home: int, animals: int, occasions: int
) -> Array:
    """Give each animal's state on each occasion, a row an occasion. All start at `home`."""
    flows = np.column_stack([survival[:, None] * movement, 1 - survival])
    states, owed = [np.full(animals, home)], np.zeros_like(flows)
    for _ in range(occasions - 1):
        after = states[-1].copy()
        for state, chances in enumerate(flows):
            here = np.flatnonzero(states[-1] == state)
            due = len(here) * chances + owed[state]  # What rounding took last time is made up now.
            counts = np.zeros(len(chances), dtype=int)
            for _ in here:
                counts[np.argmax(due - counts)] += 1
            owed[state] = due - counts
            fates = np.repeat([*range(len(flows)), GONE], counts)
            after[here] = np.random.default_rng(len(states)).permutation(fates)
        states.append(after)
    return np.array(states)
