"""The model as Python, and in the notation of RMark."""

import json
from collections.abc import Mapping
from functools import cache
from textwrap import indent
from typing import SupportsFloat

from ... import datasets
from ...data import CaptureHistories
from ...display import page
from ...display.markup import Child, Markup, tag
from ...estimators.survival.sources import Recaptures
from ..stage.layout import beside, block, says, steady, window
from .rmark import Untranslatable, in_rmark
from .study import FitWithGrids, ModelBuilderData

_R_TITLE = "R, with RMark"
_LISTING_HEIGHT = 290
"""In pixels. With its heading, a listing is then as high as the other tabs."""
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


def in_python(study: ModelBuilderData, built: FitWithGrids, c_hat: float) -> str:
    """Write a program that makes this fit. For data that it cannot load, it defines a function."""
    parameters = built.fit.solution.model.parameters.values()
    lines = [f"    {x.rule.option}={_literal(x.rule.said)}," for x in parameters]
    used = [name for name in study.covariates if any(name in x.variables for x in parameters)]
    if used:
        lists = (f"{_literal(x)}: [{', '.join(map(_literal, study.covariates[x]))}]" for x in used)
        lines.append(f"    covariates={{{', '.join(lists)}}},")
    call = "\n".join(["mr.cjs(", "    data,", *lines, ")"])
    # The average of one model is that model, with its errors and intervals widened by ĉ.
    shown = "fit" if c_hat == 1 else f"mr.average(fit, c_hat={_literal(c_hat)})"
    if loader := _loader_of(study.data):
        body = f"data = mr.datasets.{loader}()\nfit = {call}\nprint({shown})"
    else:
        body = (
            f"def fit_model(data):\n{indent(f'return {call}', '    ')}\n\n"
            "# Call it with the data that you gave the widget:\n# fit = fit_model(my_data)"
        )
        if c_hat != 1:
            body += f"\n# print({shown})"
    return f"import markrecap_edu as mr\n\n{body}"


def as_code(study: ModelBuilderData, built: FitWithGrids, c_hat: float) -> Child:
    """Set the two programs side by side. If RMark cannot fit the model, say why."""
    python = _listing("Python", "python", in_python(study, built, c_hat))
    advice = "Click a program to select all of it, and then copy it."
    try:
        program = in_rmark(built.fit, study.source, study.group or "group", c_hat)
    except Untranslatable as reason:
        r = block(page.heading(_R_TITLE), says(f"This model cannot be written for RMark. {reason}"))
    else:
        r = _listing(_R_TITLE, "r", program)
        if isinstance(study.source, CaptureHistories):
            advice += (
                " For the R program, first read your encounter histories into a data frame called "
                "data."
            )
    return beside(python, r), steady(says(advice))


def _listing(title: str, language: str, code: str) -> Markup:
    listing = tag("pre", code, cls="mr-code", data_language=language)
    return block(page.heading(title), window(title, listing, height=_LISTING_HEIGHT))
