"""Apply one method to each of many small studies."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ..data import CatchSummary, DataError, Removals, Studies
from ..working import Estimate, Note, Result, Step


def _of_study(result: Result, parameter: str, name: str) -> Estimate:
    estimate = result.find(parameter)
    return replace(estimate, group=name, seen=estimate.bounds(result.data)[0])


def each_study(studies: Studies, estimator: Callable[[CatchSummary | Removals], Result]) -> Result:
    """Give one result, with a group for each study. One that cannot be estimated has NaN and a note."""
    results: dict[str, Result] = {}
    refusals: dict[str, DataError] = {}
    for name, study in studies.by_group().items():
        try:
            results[name] = estimator(study)
        except DataError as error:
            refusals[name] = error
    if not results:
        raise next(iter(refusals.values()))
    first = next(iter(results.values()))
    nothing = np.full(1, np.nan)
    estimates = (
        _of_study(results[name], x.parameter, name)
        if name in results
        else Estimate.of(x.parameter, nothing, nothing, (nothing, nothing), group=name)
        for x in first.estimates
        for name in studies.groups
    )

    def notes() -> Iterator[Note]:
        every = tuple(estimate.parameter for estimate in first.estimates)
        for name in studies.groups:
            said = (
                results[name].make_notes()
                if name in results
                else [Note(refusals[name].plain, every)]
            )
            yield from (replace(note, text=f"{name}: {note.text}", group=name) for note in said)

    def steps() -> Iterator[Step]:
        for name, result in results.items():
            yield from (replace(step, title=f"{name}: {step.title}") for step in result.steps)

    return Result(
        method=first.method,
        source=first.source,
        estimates=tuple(estimates),
        level=first.level,
        data=studies,
        make_notes=notes,
        make_steps=steps,
    )
