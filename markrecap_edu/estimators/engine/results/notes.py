"""The wording of what inference found: one note for each kind of doubt."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....data import Array
from ....working import Note, Remedy, listing, on_occasions, show
from ....working.estimate import Status
from ....working.parameters import PER_UNIT
from ..autodiff import Traced
from ..inference.classify import Inference
from ..inference.rates import ReportedCells
from ..inference.solution import Solution
from ..specification.parameter import Parameter

_USE_PROFILE = Remedy("To get better confidence limits", "interval", "profile")
WEAK_SIZE = (
    "The data say little about {}. Report the confidence limits, and not the estimate alone."
)
_NO_CAPTURE = 1e-5
_NO_ERROR = "An estimate on a boundary has no standard error."
_DEPENDS = (
    "Another estimate is on a boundary, and the standard error of {} treats that one as known "
    "exactly, so it is too small. The confidence limits allow for this, so use them instead."
)


class Doubt(NamedTuple):
    """A kind of note. `applies` picks an inference's rows, and `text` has {} for their symbols."""

    applies: Callable[[Inference], Array]
    text: str
    can_be_profiled: bool = False


def _has(status: Status, scale: str = "") -> Callable[[Inference], Array]:
    return lambda x: (x.status == status) & (scale in ("", x.estimand.scale))


def _has_no_upper_limit(inference: Inference) -> Array:
    return (
        (inference.status == Status.ESTIMABLE)
        & inference.is_profiled
        & np.isnan(inference.limits[1])
    )


def _doubts(advice: str, products: Sequence[str]) -> list[Doubt]:
    only = f"Only {listing(products)} can be estimated." if products else advice
    return [
        Doubt(
            _has(Status.UNBOUNDED),
            "These data give no estimate of {}, only a lower limit. The likelihood does not fall "
            "as the value grows, because the data cannot rule out a huge number of animals that are "
            f"almost never caught. {advice}",
        ),
        Doubt(
            _has(Status.CONFOUNDED),
            f"These data cannot tell {{}} apart from other parameters. {only}",
        ),
        Doubt(
            _has(Status.BOUNDARY, "logit"),
            "The fit puts {} on a boundary, at 0 or 1. This often happens when there are few data. "
            + _NO_ERROR,
            can_be_profiled=True,
        ),
        Doubt(
            _has(Status.BOUNDARY, "log"),
            f"The fit puts {{}} on a boundary: the estimate is as low as it can be. {_NO_ERROR}",
            can_be_profiled=True,
        ),
        Doubt(lambda x: x.depends_on_boundary, _DEPENDS),
        Doubt(
            _has_no_upper_limit,
            "The interval for {} has no upper limit, because the data cannot rule out a large number "
            "of animals that are almost never caught.",
        ),
        Doubt(
            lambda x: x.is_weak & ~_has_no_upper_limit(x),
            WEAK_SIZE,
            can_be_profiled=True,
        ),
        Doubt(
            lambda x: x.is_rough & ~x.depends_on_boundary,
            "The data say little about {}, so the confidence limits are rough and may be too narrow.",
            can_be_profiled=True,
        ),
        Doubt(_has(Status.FIXED), "You fixed {}, so that is not an estimate."),
    ]


def _advice(solution: Solution) -> str:
    is_simplest = not any(x.variables for x in solution.model.parameters.values())
    return "The study needs more recaptures." if is_simplest else "Try a simpler model."


def _not_converged(solution: Solution) -> str:
    return (
        "The fit did not converge: the search did not reach the highest likelihood. Do not use "
        f"these estimates. {_advice(solution)}"
    )


def _found(
    solution: Solution, inferences: Sequence[Inference], offers_profile: bool
) -> Iterator[tuple[Note, list[tuple[Inference, int]]]]:
    """Give each doubt that applies, worded, with the rows that it is about."""
    products = (x.estimand.words for x in inferences if "*" in x.estimand.labels[0].name)
    for doubt in _doubts(_advice(solution), list(dict.fromkeys(products))):
        members = [
            (x, row) for x in inferences for row in np.flatnonzero(doubt.applies(x)).tolist()
        ]
        if members:
            symbols = dict.fromkeys(_symbol(x, row) for x, row in members)
            is_rough = doubt.can_be_profiled and not all(x.is_profiled[row] for x, row in members)
            remedy = _USE_PROFILE if offers_profile and is_rough else None
            yield Note(doubt.text.replace("{}", listing(symbols)), remedy=remedy), members


def _symbol(inference: Inference, row: int) -> str:
    label = inference.estimand.labels[row]
    return inference.estimand.words if "*" in label.name else label.symbol


def inference_notes(
    solution: Solution, inferences: Sequence[Inference], offers_profile: bool
) -> Iterator[Note]:
    """Give the notes of a fit's estimates, each tied to its rows."""
    if not solution.converged:
        names = {label.name for x in inferences for label in x.estimand.labels}
        yield Note(_not_converged(solution), (*names, *(name + PER_UNIT for name in names)))
    for note, members in _found(solution, inferences, offers_profile):
        for label in (x.estimand.labels[row] for x, row in members):
            yield Note(
                note.text,
                (label.name, label.name + PER_UNIT),
                (label.occasion,) if label.occasion else None,
                group=label.group,
                detail=label.detail,
                remedy=note.remedy,
            )


def row_notes(solution: Solution, inference: Inference) -> list[str]:
    """Give the notes of some predictions, as one text for each."""
    texts = [[] if solution.converged else [_not_converged(solution)] for _ in inference.value]
    for note, members in _found(solution, [inference], offers_profile=False):
        for _, row in members:
            texts[row].append(note.text)
    return [" ".join(each) for each in texts]


def extrapolation_notes(parameter: Parameter, frame: pd.DataFrame) -> list[str]:
    """Say of each prediction whether a number that it uses lies outside those of the study."""
    texts = [""] * len(frame)
    for name, variable in parameter.variables.items():
        if variable.levels is None:
            least, most = np.nanmin(variable.values), np.nanmax(variable.values)
            text = (
                f"In the study, {name} ran only from {show(least)} to {show(most)}. Outside that "
                "range, a prediction rests on the formula and not on the data."
            )
            for row in np.flatnonzero((frame[name] < least) | (frame[name] > most)):
                texts[row] = f"{texts[row]} {text}".strip()
    return texts


def mean_notes(parameter: Parameter) -> Iterator[Note]:
    """Say where a measurement is held at its mean."""
    if means := ReportedCells(parameter).means:
        at = listing(
            f"{name} {show(float(f'{mean:.4g}') if abs(mean) > 1e-9 else 0)}"
            for name, mean in means.items()
        )
        yield Note(
            f"{parameter.type.words.capitalize()} is given at the mean of the animals caught: {at}. "
            "For other values, use predict.",
            (parameter.name, parameter.name + PER_UNIT, *parameter.type.special_cases),
        )


def specification_notes(parameter: Parameter) -> Iterator[Note]:
    """Give `mean_notes`, and say what is doubtful in a formula or a covariate."""
    yield from mean_notes(parameter)
    yield from (Note(text) for x in parameter.variables.values() for text in x.notes)
    if parameter.rule.is_formula and parameter.free_cells and not parameter.rule.is_intercept_only:
        yield from map(Note, parameter.design.notes)


def empty_occasion_notes(
    solution: Solution, is_empty: Array, apart: Sequence[str]
) -> Iterator[Note]:
    """Point out occasions with no captures, unless the fit has a capture probability of 0 on them.

    `is_empty` has shape (occasions,), or in a robust design (sessions, catches).
    """
    capture = solution.model.parameters["p"]
    with np.errstate(all="ignore"):
        rates = capture.rates(Traced(solution.x[None])).value[0][capture.rate_of_cell]
    empty = []
    for occasion, *catch in (np.argwhere(is_empty) + 1).tolist():
        if occasion in capture.occasions:
            where = {"time": capture.occasions.index(occasion)}
            if catch:
                where["catch"] = catch[0] - 1
            matches = [capture.keys[key] == x for key, x in where.items() if key in capture.keys]
            if np.all([rates > _NO_CAPTURE, *matches], axis=0).any():
                empty.append((occasion, *catch))
    if not empty:
        return
    # There are no recaptures on the first occasion, or at a session's first catch.
    zeros = [(name, x) for name in ("p", *apart) for x in empty if name == "p" or x[-1] > 1]
    fixed: object
    if is_empty.ndim == 1:
        when = f"on {on_occasions(x[0] for x in empty)}"
        fixed = {name: {x[0]: 0 for other, x in zeros if other == name} for name, _ in zeros}
    else:
        when = f"at {listing(f'catch {j} of session {i}' for i, j in empty)}"
        fixed = [
            {"parameter": name, "occasion": i, "catch": j, "estimate": 0} for name, (i, j) in zeros
        ]
    yield Note(
        f"No animal was caught {when}. This model takes that for bad luck. If there was no "
        "sampling then, the capture probability is too low, and the other estimates are wrong too.",
        ("p", *apart),
        remedy=Remedy("In that case", "fixed", fixed),
    )
