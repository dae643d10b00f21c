"""Write an R formula whose design matrix has exactly the columns of the kit's."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import TypeAlias

import numpy as np

from .histories import RVariable
from .parsed import Column, ParsedFormula
from .syntax import Untranslatable
from .variables import DesignData

Coded: TypeAlias = frozenset[tuple[str, int | None]]
"""A `Column` in R's terms: the name of each variable, with the place of its level from 0."""


def r_formula(parsed: ParsedFormula, design_data: DesignData) -> tuple[str, bool]:
    """Write the formula, and tell whether its terms had to differ from the user's.

    A term is copied if every column that R would give it is one of the kit's. Each of the kit's
    columns that is then still missing is added to the design data, and becomes a term of its own.
    """
    by_key = {key: design_data.variable_for(x) for key, x in parsed.expressions.items()}
    variables = {x.name: x for x in by_key.values()}
    missing = dict.fromkeys(_coded(column, by_key) for column in parsed.columns)
    has_intercept = frozenset() in missing
    missing.pop(frozenset(), None)
    if not has_intercept:
        _refuse_empty_rows(parsed, by_key, design_data)

    copied: list[list[str]] = []
    owes_intercept = not has_intercept
    for keys in sorted(parsed.terms, key=len):  # R also sorts the terms by their order.
        term = [by_key[key].name for key in keys]
        contrasted = _coded_by_contrasts(term, copied, variables)
        # With no intercept, R gives the first such factor all its levels instead.
        pays_intercept = owes_intercept and bool(contrasted)
        if (pays_intercept and len(contrasted) > 1) or not _is_valid(term, variables):
            continue
        columns = _columns(term, [] if pays_intercept else contrasted, variables)
        if all(column in missing for column in columns):
            copied.append(term)
            missing = {x: None for x in missing if x not in columns}
            owes_intercept &= not pays_intercept

    terms = [*copied, *(_as_term(column, variables, design_data) for column in missing)]
    written = ["-1"] * (not has_intercept) + [":".join(term) for term in terms]
    return f"~ {' + '.join(written) or '1'}", len(copied) < len(parsed.terms) or bool(missing)


def _refuse_empty_rows(
    parsed: ParsedFormula, by_key: Mapping[str, RVariable], design_data: DesignData
) -> None:
    """RMark stops if a row of its design matrix is all 0, with individual covariates set to 1."""
    expressions = {key: x for key, x in parsed.expressions.items() if not by_key[key].is_individual}
    frame = design_data.frame_for({name: None for x in expressions.values() for name in x.names})
    values = {key: x.values(frame) for key, x in expressions.items()}
    has_entry = np.zeros(len(frame), dtype=bool)
    for column in parsed.columns:
        is_nonzero = np.ones(len(frame), dtype=bool)
        for key in column.keys() & values.keys():
            level = column[key]
            is_nonzero &= (values[key] != 0 if level is None else values[key] == level).to_numpy()
        has_entry |= is_nonzero
    if not has_entry.all():
        raise Untranslatable(
            "The formula has no intercept, and for some rates all of its terms are 0. That fixes "
            "those rates at 0.5, which RMark refuses. Put the intercept back."
        )


def _coded(column: Column, by_key: Mapping[str, RVariable]) -> Coded:
    """Put a column in R's terms. A factor with only one level is always 1, and so is left out."""
    parts: list[tuple[str, int | None]] = []
    for key, level in column.items():
        name, levels, *_ = by_key[key]
        if levels is None or level is None:
            parts.append((name, None))
        elif len(levels) > 1:
            parts.append((name, _place(level, levels)))
    return frozenset(parts)


def _place(level: str | float, levels: Sequence[str | float]) -> int:
    if isinstance(level, str):
        return levels.index(level)
    return int(np.abs(np.array(levels, dtype=float) - level).argmin())


def _is_valid(term: list[str], variables: Mapping[str, RVariable]) -> bool:
    """R refuses a factor with one level, and merges two names for the group."""
    levels = (variables[name].levels for name in term)
    return len(set(term)) == len(term) and all(x is None or len(x) > 1 for x in levels)


def _coded_by_contrasts(
    term: list[str], earlier: Iterable[list[str]], variables: Mapping[str, RVariable]
) -> list[str]:
    """List the factors of a term whose first level R leaves out.

    R does so if the rest of the term is empty, or lies within any earlier term.
    """
    contrasted = []
    for name in term:
        rest = set(term) - {name}
        is_marginal = not rest or any(rest <= set(other) for other in earlier)
        if variables[name].levels is not None and is_marginal:
            contrasted.append(name)
    return contrasted


def _columns(
    term: list[str], contrasted: list[str], variables: Mapping[str, RVariable]
) -> set[Coded]:
    """Give the columns that R's `model.matrix` makes for a term."""
    choices: list[Sequence[tuple[str, int | None]]] = []
    for name in term:
        levels = variables[name].levels
        first = 1 if name in contrasted else 0
        places = [None] if levels is None else range(first, len(levels))
        choices.append([(name, place) for place in places])
    return set(map(frozenset, product(*choices)))


def _as_term(
    column: Coded, variables: Mapping[str, RVariable], design_data: DesignData
) -> list[str]:
    """Compute one column in the design data. Any individual covariates then multiply it."""
    individual = []
    hints = []
    multiplied = []
    for name, place in sorted(column, key=lambda part: list(variables).index(part[0])):
        if variables[name].is_individual:
            individual.append(name)
        elif place is None:
            hints.append(name)
            multiplied.append(name)
        else:
            hints.append(f"{name}{place + 1}")
            multiplied.append(f"(as.integer({name}) == {place + 1})")
    code = f"as.numeric({' * '.join(multiplied)})" if multiplied else "1"
    return [design_data.add("".join(hints) or "one", code).name, *individual]
