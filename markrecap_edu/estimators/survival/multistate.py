"""The Arnason-Schwarz model: survival, and movement between states such as regions.

An animal survives with the chance of the state that it is in, then moves, and then is caught with
the chance of the state that it has reached. Assumes what the Cormack-Jolly-Seber model does, that
the state is always recorded rightly, and that a move depends only on where the animal is now.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from ...data import Array, CaptureHistories, DataError, MovementTable, require
from ...display.plots import plot_movement
from ...working import Step
from ..engine import (
    Animals,
    Cells,
    Covariates,
    Estimand,
    Fixed,
    Model,
    ModelFit,
    Parameter,
    Traced,
    fit_model,
    rates_of,
    read_rule,
    spelled,
    with_fixed,
)
from ..engine.autodiff import append_complement, concatenate, vecmat
from ..engine.inference.labels import label_of
from ..engine.inference.rates import ReportedCells, multinomial_logit
from ..engine.specification.variables import factor
from . import sources
from .cjs import starting_values
from .releases import Releases, during, uses_age

_MOVEMENT = {"constant": "~ 0 + state:to", "time": "~ 0 + state:to:time"}
_NAMES = ("time", "trend", "group", "age", "new", "state", "to")
_EXPLANATION = (
    "Suppose that an animal is released in state A. To be caught in state B on the "
    "next occasion, it must survive in A, move to B and be caught there. The "
    "probability of that is S × ψ × p. If it was missed in between, it could have "
    "been in any state, so we add the probabilities of all the routes."
)
_UNEQUAL_INTERVALS = (
    "The intervals between occasions differ in length. The model allows for this in survival, but "
    "each probability of moving is for a whole interval, whatever its length."
)


def transition_matrices(psi: Traced, fixed_moves: Array) -> Traced:
    """Turn the odds of each move against staying into probabilities, of shape (..., from, to)."""
    staying = np.eye(fixed_moves.shape[-1])
    odds = psi * (1 - staying) + staying
    return odds * ((1 - fixed_moves.sum(-1, keepdims=True)) / odds.sum(-1)) + fixed_moves


def next_caught_where(
    S: Traced,
    p: Traced,
    psi: Traced,
    since: Array,
    start: Array,
    fixed_moves: Array,
    available: Array | None = None,
) -> Traced:
    """Give the probability of being next caught on each occasion in each state, and of never.

    S and p have shape (sets, rows or 1, intervals or 1, states or 1), and `start` (rows, states).
    `unseen` is the probability of being alive in each state, and not caught since the release.
    """
    moves = transition_matrices(psi, fixed_moves)
    p = p if available is None else p * available[..., None]
    is_released = np.diff(since, prepend=False)
    cells = []
    unseen: Traced | float = 0
    for t in range(since.shape[1]):
        survivors = during(S, t) * (unseen + start * is_released[:, t, None])
        arrived = vecmat(survivors, during(moves, t))
        cells.append(arrived * during(p, t))
        unseen = arrived - cells[-1]
    return append_complement(concatenate(*cells))


def multistate(
    data: CaptureHistories | MovementTable | Mapping[str, MovementTable],
    survival: str = "~ state",
    capture: str = "~ state",
    movement: str = "constant",
    *,
    covariates: Covariates | None = None,
    fixed: Fixed | None = None,
    times: Sequence[float] | None = None,
    interval: str = "logit",
    level: float = 0.95,
    progress: bool = True,
) -> ModelFit:
    """Fit survival S, capture p, and the chance psi of a survivor moving from each state to each.

    Parameters
    ----------
    data : CaptureHistories with states, MovementTable, or a mapping of groups' names to tables
    survival, capture : {"time", "constant"} or a formula
        As in `cjs`, and a formula may name `state`. Under the keywords, all states are alike.
    movement : {"constant", "time"} or a formula
        Under the keywords, each pair of states has its own. A formula may name `state` and `to`. It is
        on the scale of the multinomial logit, with staying as the base. Movement is per interval.
    covariates, fixed, times, interval, level, progress
        As in `cjs`. To fix a move, give a table with the columns `state` and `to`.

    Returns
    -------
    ModelFit
        S, p and psi. `to_frame()` has the columns `state` and `to`.

    Raises
    ------
    DataError
        If the histories have no states, or only one.

    References
    ----------
    Arnason (1973); Schwarz, Schweigert & Arnason (1993); Hestbeck, Nichols & Malecki (1991).

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> fit = multistate(mr.datasets.goose_movements())
    >>> round(fit.value("psi", state="Carolinas", to="Chesapeake"), 3)
    0.258
    """
    source = _source(data).with_times(times)
    table = source.table
    k = table.occasions
    states = len(table.states)
    if states < 2:
        raise DataError(f"Every capture is in {table.states[0]}, so nothing moves. Use cjs.")
    asked = {
        "S": read_rule("survival", survival),
        "p": read_rule("capture", capture),
        "psi": read_rule("movement", movement),
    }
    rules = asked | {"psi": read_rule("movement", _MOVEMENT.get(movement, movement))}
    rules = with_fixed(rules, fixed, table.labels)
    if uses_age(rules.values()):
        sources.need_histories(source, "multistate with ages")

    animals = Animals(source.data, rules.values(), covariates, _NAMES)
    releases = Releases(
        source.fates,
        animals,
        rules.values(),
        (k - 1, (k - 1) * states + 1),
        states=states,
        unavailable=source.unavailable,
    )
    ends = {name: factor(name, table.states) for name in ("state", "to")}
    within, between = _by_state(releases.cells(), states)
    intervals = range(1, k)
    later = range(2, k + 1)
    S_start, p_start = starting_values(table.method_b())
    S_variables = releases.variables(rules["S"], intervals, state=ends["state"])
    p_variables = releases.variables(rules["p"], later, state=ends["state"])
    psi_variables = ends | releases.variables(rules["psi"], intervals, None, **ends)
    lengths = sources.lengths_of(table)
    S = Parameter("S", rules["S"], S_variables, [within], intervals, S_start, lengths)
    p = Parameter("p", rules["p"], p_variables, [within], later, p_start)
    psi = Parameter("psi", rules["psi"], psi_variables, [between], intervals, 0.4 / states)
    fixed_moves = psi.fixed_in_block() * (1 - np.eye(states))
    if (fixed_moves.sum(axis=-1) > 1 + 1e-12).any():
        raise DataError("The moves that fixed= gives from one state add up to more than 1.")
    start = np.eye(states)[releases.state]
    term = releases.term(next_caught_where, S, p, psi, start=start, fixed_moves=fixed_moves)

    columns = [f"{label}, {state}" for label in table.labels[1:] for state in table.states]
    fit = fit_model(
        Model([S, p, psi], [term], restart_below=100),
        [
            rates_of(S, unit=table.time_unit, words="survival"),
            rates_of(p),
            _movement(psi, table.states),
        ],
        data=table,
        method=f"Multistate: {spelled(*asked.values())}",
        source="Arnason (1973); Schwarz et al. (1993)",
        interval=interval,
        level=level,
        progress=progress,
        layout=releases.layout(_EXPLANATION, table.labels, columns, table.states),
        evidence=source.evidence,
        saturated=source.saturated,
        empty_occasions=source.is_empty,
        notes=[
            *animals.notes,
            *([_UNEQUAL_INTERVALS] if np.ptp(table.intervals) > 1e-9 else []),
        ],
        more_steps=lambda _: _face_value(table),
    )
    moves = [x for x in fit.estimates if x.parameter == "psi"]
    if len(moves) != states**2 or moves[0].occasions != (None,):
        return fit
    grid = np.array([x.value[0] for x in moves]).reshape(states, states)
    return replace(fit, draw=partial(plot_movement, table.states, grid))


def _source(
    data: CaptureHistories | MovementTable | Mapping[str, MovementTable],
) -> sources.Source[MovementTable]:
    if not isinstance(data, CaptureHistories):
        return sources.of_tables(data, MovementTable, "multistate", least=3)
    table = require(data.dots_as_misses(), MovementTable, "multistate", least=3)
    assert data.states is not None
    codes = (np.searchsorted(table.states, data.states) + 1) * data.matrix
    return sources.of_codes(data, table, codes)


def _by_state(cells: Cells, count: int) -> tuple[Cells, Cells]:
    """Give each cell an axis for the state; and for a move, another for where it leads."""
    assert cells.used is not None
    states = np.arange(count)[None, None]
    used = cells.used[..., None].repeat(count, axis=2)
    within = {key: x[..., None] for key, x in cells.keys.items()} | {"state": states}
    between = {key: x[..., None] for key, x in within.items()} | {"to": states[None]}
    return Cells(within, used), Cells(between, used[..., None] & ~np.eye(count, dtype=bool))


def _movement(psi: Parameter, states: Sequence[str]) -> Estimand:
    """List every move, with staying in its place among them."""
    cells = ReportedCells(psi)
    odds = cells.estimand()
    stays = [
        label_of("psi", x.occasion, dict(x.cell) | {"to": dict(x.cell)["state"]})
        for x in odds.labels
    ]
    origins = {label: i for i, label in enumerate(dict.fromkeys(stays))}
    origin = np.array([origins[x] for x in stays])
    labels = [*odds.labels, *origins]
    destination = [states.index(dict(x.cell)["to"]) for x in labels]
    order = np.lexsort(np.array([destination, [*origin, *range(len(origins))]]))
    shares = multinomial_logit(odds.function, origin, cells.fixed)
    return Estimand([labels[i] for i in order], partial(_reordered, shares, order))


def _reordered(function: Callable[[Traced], Traced], order: Array, x: Traced) -> Traced:
    return function(x).take(order)


def _face_value(table: MovementTable) -> list[Step]:
    """Show the moves that were seen, which the model corrects for capture."""
    seen = table.recaptures.diagonal(1, 0, 2).sum(axis=-1)
    frame = pd.DataFrame(
        seen, pd.Index(table.states, name="from"), [f"to {x}" for x in table.states]
    )
    why = (
        "These animals were caught on two occasions in a row. The shares in each row "
        "would estimate ψ only if animals were equally easy to catch in every state. The "
        "model corrects for this: where animals are harder to catch, each move that was "
        "seen stands for more moves that were not seen."
    )
    return [
        Step(
            "The moves that were seen, before any correction",
            why,
            table=frame.reset_index(),
            quantity="psi",
        )
    ]
