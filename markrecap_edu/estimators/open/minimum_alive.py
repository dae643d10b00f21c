"""The minimum number alive: a count, and so not an estimate."""

import numpy as np

from ...data import MethodBTable, WithRecaptures, require
from ...working import Estimate, Notation, Note, Q, Remedy, Result
from ..stacks import takes_stacks
from .counts import count_sheet

formula = Notation("n_i z_i", N="MNA_i")


@formula("N", "Minimum number alive")
def minimum(n: Q, z: Q) -> Q:
    """Add the animals caught on this occasion, n, to those that were missed on it but caught both
    before and after, z.
    """
    return n + z


@takes_stacks(MethodBTable)
def minimum_alive(histories: WithRecaptures) -> Result:
    """Count the animals known to have been alive on each occasion.

    Parameters
    ----------
    histories : CaptureHistories or MethodBTable

    Returns
    -------
    Result
        N, which is also its own lower limit. There is no upper one.

    References
    ----------
    Krebs (1966), Ecological Monographs 36:239–273; Donnelly & Guyer (1994).

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> minimum_alive(mr.datasets.garden_newts()).value("N", 3)
    8.0
    """
    table = require(histories, MethodBTable, "minimum_alive")
    sheet = count_sheet(table).compute(minimum)
    note = (
        "This count leaves out every animal that was missed and cannot be shown to have been alive. "
        "It is too low, especially at the start and end of a study, so a population of constant "
        "size seems to rise and then fall. The count also rises with capture probability."
    )
    remedy = (
        Remedy("For trends", function="jolly_seber", method="Jolly-Seber")
        if table.occasions > 2
        else None
    )
    every = range(1, table.occasions + 1)
    return Result(
        method="Minimum number alive",
        source="Krebs (1966)",
        estimates=(
            Estimate.of(
                "N", sheet["N"], np.nan, (sheet["N"], np.nan), occasions=every, words="known alive"
            ),
        ),
        data=table,
        make_notes=lambda: [Note(note, ("N",), remedy=remedy)],
        make_steps=sheet.steps,
    )
