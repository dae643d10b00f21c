"""The note on occasions with no captures, for the closed models that the engine cannot check."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...data import Array
from ...working import Note, Remedy, on_occasions


def empty_occasion_notes(caught: Array, fixable: Sequence[str] = ()) -> Iterator[Note]:
    """Point out occasions with no captures. `caught` has shape (occasions,).

    `fixable` names the probabilities that the model can fix at 0 on one occasion.
    """
    empty = (np.flatnonzero(caught == 0) + 1).tolist()
    if not empty or not caught.any():
        return
    text = (
        f"No animal was caught on {on_occasions(empty)}. This model takes that for bad luck. If "
        "there was no sampling then, "
    )
    if not fixable:
        which = "that occasion" if len(empty) == 1 else "those occasions"
        yield Note(f"{text}the estimates are wrong, so leave {which} out of the data.", ("N", "p"))
        return
    # There are no recaptures on the first occasion.
    zeros = {name: {i: 0 for i in empty if name == "p" or i > 1} for name in fixable}
    yield Note(
        f"{text}the capture probability is too low, and the other estimates are wrong too.",
        tuple(fixable),
        remedy=Remedy("In that case", "fixed", {name: x for name, x in zeros.items() if x}),
    )
