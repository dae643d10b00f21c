"""The model as Python, and in the notation of RMark."""

import json
import re
from collections.abc import Iterator, Mapping
from functools import cache
from textwrap import indent
from typing import SupportsFloat

from ... import datasets
from ...display import page
from ...display.markup import Child, tag
from ...estimators.engine import Parameter
from ...estimators.survival.sources import Recaptures
from ..stage.layout import beside, block, says, steady, window
from .study import Built, Study

_IN_RMARK = {"trend": "Time", "age": "Age"}
_LOADERS = ("dippers_by_sex", "dippers", "par_pond", "jolly_1965", "garden_newts", "canada_geese")


def _literal(value: object) -> str:
    """Write a number as one, and anything else as the name of a level."""
    if isinstance(value, SupportsFloat) and not isinstance(value, str):
        return f"{float(value):.10g}"
    return json.dumps(str(value), ensure_ascii=False)


@cache
def _shipped(loader: str) -> Recaptures:
    return getattr(datasets, loader)()


def _loader_of(data: Recaptures) -> str | None:
    """Name the function in `datasets` that gives exactly these data, if one does."""

    def ordered(study: Recaptures) -> list[object]:
        return [*study.items()] if isinstance(study, Mapping) else [study]

    return next((name for name in _LOADERS if ordered(_shipped(name)) == ordered(data)), None)


def in_python(study: Study, built: Built) -> str:
    """Write a program that makes this fit. For data that it cannot load, it defines a function."""
    parameters = built.fit.solution.model.parameters.values()
    lines = [f"    {x.rule.option}={_literal(x.rule.said)}," for x in parameters]
    used = [name for name in study.covariates if any(name in x.variables for x in parameters)]
    if used:
        lists = (f"{_literal(x)}: [{', '.join(map(_literal, study.covariates[x]))}]" for x in used)
        lines.append(f"    covariates={{{', '.join(lists)}}},")
    call = "\n".join(["mr.cjs(", "    data,", *lines, ")"])
    if loader := _loader_of(study.data):
        body = f"data = mr.datasets.{loader}()\nfit = {call}\nprint(fit)"
    else:
        body = (
            f"def fit_model(data):\n{indent(f'return {call}', '    ')}\n\n"
            "# Call it with the data that you gave the widget:\n# fit = fit_model(my_data)"
        )
    return f"import markrecap_edu as mr\n\n{body}"


def in_rmark(study: Study, built: Built) -> str:
    """Write the same for RMark, which needs design data for a covariate of the occasions."""
    options = ['model = "CJS"']
    if study.group:
        options.append(f"groups = {_literal(study.group)}")
    if study.table.times is not None:
        options.append(f"time.intervals = c({', '.join(map(_literal, study.table.intervals))})")
    lines, formulas = (
        [
            "library(RMark)",
            f"processed <- process.data(data,\n  {', '.join(options)})",
            "ddl <- make.design.data(processed)",
        ],
        [],
    )
    for name, parameter in zip(
        ("Phi", "p"), built.fit.solution.model.parameters.values(), strict=True
    ):
        lines += _design_data(f"ddl${name}", parameter)
        formula = re.sub(r"\b(trend|age)\b(?!`)", lambda x: _IN_RMARK[x[0]], parameter.rule.said)
        formulas.append(f"    {name} = list(formula = {formula})")
    return "\n".join(
        [
            *lines,
            "fit <- mark(processed, ddl,",
            "  model.parameters = list(",
            ",\n".join(formulas) + "))",
        ]
    )


def _design_data(table: str, parameter: Parameter) -> Iterator[str]:
    for name, variable in parameter.variables.items():
        column = f"{table}${name if name.isidentifier() else f'`{name}`'}"
        if name == "new":
            yield f"{column} <- as.numeric(\n  as.integer({table}$time) == as.integer({table}$cohort))"
        elif variable.keys == ("time",) and name not in ("time", "trend"):
            values = (
                variable.values
                if variable.levels is None
                else [variable.levels[i] for i in variable.values]
            )
            yield f"{column} <-\n  c({', '.join(map(_literal, values))})[as.integer({table}$time)]"


def as_code(study: Study, built: Built) -> Child:
    """Set the two side by side."""
    programs = (
        ("Python", "python", in_python(study, built)),
        ("R, with RMark", "r", in_rmark(study, built)),
    )
    listings = (
        block(
            page.heading(title),
            window(title, tag("pre", code, cls="mr-code", data_language=language), height=290),
        )
        for title, language, code in programs
    )
    return beside(listings), steady(
        says(
            "Click a program to select all of it, and then copy it. For the R program, first read "
            "your encounter histories into a data frame called data."
        )
    )
