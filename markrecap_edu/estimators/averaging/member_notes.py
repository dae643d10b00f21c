"""Carry the models' own notes over to their average."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...data import Array
from ...working import Estimate, Note, percent
from ...working.fit import Fit
from ..engine import Label, ModelFit
from ..engine.inference.labels import AT_THE_MEAN
from ..engine.results.notes import mean_notes
from .combining import SLIGHT

Use = tuple[Estimate, int, Label]
"""One of a model's estimates, an entry of it, and an average that the entry went into."""


def member_notes(
    fits: Sequence[Fit], weights: Array, uses: Sequence[Sequence[Use]]
) -> Iterator[Note]:
    """Give each distinct note once, with the weight of the models that have it, on the rows that it affects."""
    holders: dict[str, dict[int, list[Note]]] = {}
    for model, fit in enumerate(fits):
        superseded = _superseded(fit, uses[model])
        for note in fit.make_notes():
            if note.text not in superseded:
                holders.setdefault(note.text, {}).setdefault(model, []).append(note)
    for text, by_model in holders.items():
        models = list(by_model)
        weight = float(weights[models].sum())
        first = by_model[models[0]][0]
        whose = attribution([fits[i].method for i in models], len(fits), weight)
        general = replace(
            first, text=whose + text, parameters=(), occasions=None, group=None, detail=()
        )
        yield general
        labels = {
            label: None
            for model, notes in by_model.items()
            for estimate, entry, label in (uses[model] if weight >= SLIGHT else ())
            if any(note.is_about(estimate, estimate.occasions[entry]) for note in notes)
        }
        yield from (on_row(general, label) for label in labels)


def _superseded(fit: Fit, uses: Sequence[Use]) -> set[str]:
    """Give the notes about values at a measurement's mean, where the average took other values."""
    if not isinstance(fit, ModelFit):
        return set()
    at_the_mean = {x.parameter for x, *_ in uses if AT_THE_MEAN in dict(x.cell).values()}
    notes = (note for x in fit.solution.model.parameters.values() for note in mean_notes(x))
    return {note.text for note in notes if at_the_mean.isdisjoint(note.parameters)}


def attribution(methods: Sequence[str], models: int, weight: float) -> str:
    """Say which models a note comes from, unless it comes from them all."""
    if len(methods) == models:
        return ""
    share = percent(weight) if weight >= SLIGHT else "under 1%"
    who = f"the model “{methods[0]}”" if len(methods) == 1 else f"{len(methods)} of the models"
    return f"From {who}, with {share} of the weight: "


def on_row(note: Note, label: Label) -> Note:
    """Tie a note to one average."""
    return replace(
        note,
        parameters=(label.name,),
        occasions=(label.occasion,),
        group=label.group,
        detail=label.detail,
    )
