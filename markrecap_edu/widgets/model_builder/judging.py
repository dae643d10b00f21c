"""The fit beside the data, and the table of the models tried."""

from collections.abc import Sequence

import numpy as np

from ...display import shapes
from ...display.chart import Chart, Frame, span
from ...display.markup import Child, classes, tag
from ...estimators.comparison import compare
from ...estimators.engine import ModelFit
from ...estimators.survival.grid import straight_back
from ..stage.controls import button
from ..stage.layout import beside, says, steady, window
from .cells import written
from .study import ModelBuilderData, shown, terms_of

Pair = tuple[str, str]
MOST_TRIED = 20
"""The models in the table. Each must be fitted before the table can be drawn."""


def short_name(pair: Pair) -> str:
    """Write a model as papers do: φ(sex + time) p(·)."""
    return " ".join(
        f"{x}({' + '.join(map(shown, terms_of(y))) or '·'})"
        for x, y in zip("φp", pair, strict=True)
    )


def against_the_data(study: ModelBuilderData, fit: ModelFit, before: ModelFit | None) -> Child:
    """Draw what was seen beside what this model expects, and what the one before it did."""
    k = study.table.occasions
    seen = straight_back(fit)
    noun, preposition = study.words
    x = np.arange(1, k)
    frame = Frame(
        f"Share caught again {preposition} the next {noun}",
        f"{noun.capitalize()} of release",
        (0.4, k - 0.4),
        (0, 1),
        440,
        314,
        True,
        True,
    )
    chart = Chart(frame).bars(x, 0, seen, 0.6, "grey", 0.45)
    key = [shapes.words("▮ observed ", "soft"), shapes.words(" ● this model ", "blue")]
    if before is not None:
        old = straight_back(before, expected=True)
        chart.line(x, old, "orange", dashed=True, width=1.5).points(
            x, old, "orange", shape="ring", size=4
        )
        key.append(shapes.words(" ○ previous", "orange"))
    due = straight_back(fit, expected=True)
    chart.line(x, due, "blue").points(x, due, "blue", size=4).over(
        shapes.text(frame.right, 42, key, anchor="end")
    )
    observed = fit.observed.to_numpy().ravel()
    expected = fit.expected.to_numpy().ravel()
    limits = span(observed, expected)
    cloud = Chart(Frame("Observed count in each cell", "Expected count", limits, limits, 400, 314))
    cloud.line(limits, limits, "grey", width=1).points(expected, observed, "blue", size=3)
    test = fit.goodness_of_fit
    verdict = (
        f"In the test of fit, χ² is {test.statistic:.1f} on {test.df} degrees of freedom, "
        f"so the overdispersion ĉ is {test.c_hat:.2f} and P is {test.p_value:.3f}. "
        if test.df
        else ""
    )
    return beside(chart.svg(), cloud.svg()), steady(says(verdict, tag("b", test.verdict)))


def ranking(study: ModelBuilderData, tried: Sequence[Pair], now: Pair, c_hat: float) -> Child:
    """List the models, best first. Each is a button that brings it back."""
    pairs = {id(study.built(*pair).fit): pair for pair in tried}
    table = compare(*(study.built(*pair).fit for pair in tried), c_hat=c_hat)
    frame = table.to_frame()
    score = "aicc" if c_hat == 1 else "qaicc"
    name = "AICc" if c_hat == 1 else "QAICc"
    deviance = "deviance" if c_hat == 1 else "deviance / ĉ"
    head = tag(
        "tr",
        tag("th", "model", cls="mr-words"),
        (tag("th", x) for x in ("K", deviance, name, f"Δ{name}", "weight")),
        tag("td"),
    )
    rows = []
    for fit, row in zip(table.fits, frame.to_dict("records"), strict=True):
        pair = pairs[id(fit)]
        weight = np.nan_to_num(row["weight"])
        numbers = (
            row["n_parameters"],
            *(written(row[x], 1) for x in ("deviance", score, f"delta_{score}")),
            written(weight),
        )
        again = button(short_name(pair), {"survival": pair[0], "capture": pair[1]}, cls="mr-model")
        bar = tag("span", cls="mr-weight", style=f"width:{100 * weight:.0f}%")
        rows.append(
            tag(
                "tr",
                tag("td", again, cls="mr-words"),
                (tag("td", x) for x in numbers),
                tag("td", bar),
                cls=classes(lit=pair == now),
            )
        )
    advice = (
        "Tick a term above, and the new model is added to this table."
        if len(tried) == 1
        else " ".join(table.notes) or f"A lower {name} is better. Click a model to go back to it."
    )
    if len(tried) == MOST_TRIED:
        advice += f" The table keeps only the {MOST_TRIED} models that you used most recently."
    return window(
        "The models",
        tag("table", tag("thead", head), tag("tbody", rows), cls="mr-table mr-models"),
        height=280,
    ), steady(says(advice))
