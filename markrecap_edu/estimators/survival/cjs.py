"""The Cormack-Jolly-Seber model: apparent survival and capture, by maximum likelihood.

Assumes that marked animals which the formulas treat alike share their chances of survival and
capture, that marks stay on, that sampling is brief, and that an animal which leaves does not come back.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from ...data import Array, MethodBTable, check_choice
from ..engine import (
    Animals,
    Covariates,
    Fixed,
    Model,
    ModelFit,
    Traced,
    fit_model,
    rates_of,
    read_rule,
    spelled,
    with_fixed,
)
from ..engine.autodiff import append_complement, masked_cumprod
from . import sources
from .releases import Releases, uses_age

EXPLANATION = (
    "This table is the m-array. Each row follows the animals that were released on "
    "one occasion, and counts when they were next caught. To be next caught two "
    "occasions later, an animal must survive, be missed, survive again and be caught. "
    "The probability of that is φ (1 − p) φ p. Every cell has a probability like "
    "this, and the column 'never' has the probability that is left over."
)


def next_caught(phi: Traced, p: Traced, since: Array) -> Traced:
    """Give the probability of being next caught at the end of each interval (Burnham 1993, equation 2).

    For a release at i, it is φ_j p_{j+1} Π φ_t (1 − p_{t+1}), over t from i to j − 1. The rates have
    shape (sets, rows or 1, intervals or 1), and `since` has shape (rows, intervals).
    """
    return masked_cumprod(phi * (1 - p), since) * (phi * p)


def recaptures(phi: Traced, p: Traced, since: Array, available: Array | None = None) -> Traced:
    """Give the same, and last the probability of never being caught again."""
    return append_complement(next_caught(phi, p if available is None else p * available, since))


def starting_values(table: MethodBTable) -> tuple[float, float]:
    """Guess survival and capture, from the animals known to be alive and those that came straight back."""
    caught = table.recaptured[1:-1].sum()
    missed = table.missed[1:-1].sum()
    p = float(np.clip((caught + 1) / (caught + 2 * missed + 2), 0.02, 0.9))
    return_rate = (table.recaptures.trace(1) + 0.5) / (table.released[:-1].sum() + 1)
    phi = float(np.clip(return_rate / p, 0.3, 0.9))
    return phi, float(np.clip(return_rate / phi, 0.02, 0.9))


def cjs(
    data: sources.Recaptures,
    survival: str = "time",
    capture: str = "time",
    *,
    covariates: Covariates | None = None,
    fixed: Fixed | None = None,
    by_group: str | bool = "none",
    first_interval: bool = False,
    times: Sequence[float] | None = None,
    interval: str = "logit",
    level: float = 0.95,
    progress: bool = True,
) -> ModelFit:
    """Fit apparent survival and capture probability to live recaptures.

    Parameters
    ----------
    data : CaptureHistories, MethodBTable, or a mapping of groups' names to tables
        At least three occasions. Ages and `first_interval` need histories. A dot in a history means
        that the animal could not be caught then.
    survival, capture : {"time", "constant"} or a formula
        A formula, such as ``"~ sex + flood"``, is on the logit scale. It may name `time`, `trend`,
        `age`, `new`, `group` or the group's own column, the animals' covariates, and `covariates`.
    covariates : mapping of str to sequence, optional
        One value an interval for survival, and one an occasion for capture. A pandas Series is
        matched to the occasions' labels by its index.
    fixed : mapping or DataFrame, optional
        Values that are known, and so not estimated. ``{"p": {4: 0}}`` fixes p on occasion 4, and
        ``{"phi": 1}`` a whole parameter. A table like ``to_frame()`` can also choose by group or age.
    by_group : {"none", "survival", "capture", "both"}
        Without formulas, which parameters differ between the groups. True means "both".
    first_interval : bool
        Without a formula, give newly marked animals their own survival for one interval, ``phi_first``.
    times : sequence of float, optional
        When each occasion was, if the data do not say. With times, "constant" and formulas are about
        survival per unit of time, which is given as ``phi_unit``.
    interval : {"logit", "profile"}
        Both stay inside 0 to 1. "profile" is slower, and works on a boundary too.
    level : float
        The confidence level.
    progress : bool
        Whether a long fit shows its progress.

    Returns
    -------
    ModelFit
        phi and p, with `coefficients` and `predict`. Parameters that cannot be told apart are NaN,
        and their product has its own row, such as ``phi*p``.

    Raises
    ------
    DataError
        If a formula has an unknown name, an animal lacks a covariate, or the model is too large.

    See Also
    --------
    compare, average, multistate, popan, pradel

    References
    ----------
    Cormack (1964); Lebreton et al. (1992); Burnham (1993), equations 1 and 2.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> round(cjs(mr.datasets.dippers(), "constant", "constant").value("phi"), 3)
    0.56
    >>> fit = cjs(mr.datasets.dippers(), "~ flood", "~ 1", covariates={"flood": [0, 1, 1, 0, 0, 0]})
    >>> fit.predict("phi").estimate.round(3).tolist()
    [0.607, 0.469]
    """
    if not isinstance(by_group, str):
        by_group = "both" if by_group else "none"
    check_choice("by_group", by_group, sources.BY_GROUP)
    source = sources.live(data, "cjs", times, allows_dots=True)
    table = source.table
    k = table.occasions

    rules = {"phi": read_rule("survival", survival), "p": read_rule("capture", capture)}
    grouped = [name for name, rule in rules.items() if by_group in (rule.option, "both")]
    rules |= {name: rules[name].also("group", "by_group") for name in grouped}
    apart = ["phi_first"] if first_interval else []
    if first_interval:
        rules["phi"] = rules["phi"].also("new", "first_interval")
    rules = with_fixed(rules, fixed, table.labels, apart)
    if uses_age(rules.values()) or (grouped and not isinstance(data, Mapping)):
        sources.need_histories(source, "cjs with groups, ages or first_interval")

    animals = Animals(source.data, rules.values(), covariates, by_group=bool(grouped))
    releases = Releases(
        source.fates,
        animals,
        rules.values(),
        (k - 1, k),
        old_from=0 if first_interval else None,
        unavailable=source.unavailable,
    )
    phi_start, p_start = starting_values(table)
    lengths = sources.lengths_of(table)
    phi = releases.parameter("phi", rules["phi"], range(1, k), phi_start, lengths=lengths)
    p = releases.parameter("p", rules["p"], range(2, k + 1), p_start)

    extras = [", first interval apart"] if first_interval else []
    extras += [f", {rules[name].option} by group" for name in grouped]
    return fit_model(
        Model([phi, p], [releases.term(recaptures, phi, p)]),
        [rates_of(phi, apart=apart, unit=table.time_unit), rates_of(p)],
        data=table,
        method=f"CJS: {spelled(*rules.values())}{''.join(extras)}",
        source="Cormack (1964); Jolly (1965); Seber (1965); Lebreton et al. (1992)",
        interval=interval,
        level=level,
        progress=progress,
        layout=releases.layout(EXPLANATION, table.labels, table.labels[1:]),
        evidence=source.evidence,
        saturated=source.saturated,
        empty_occasions=source.is_empty,
        notes=animals.notes,
    )
