"""Matplotlib pictures of results. Matplotlib is loaded on first use."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..data import Array, Data
from ..working import Result
from ..working.estimate import Estimate
from ..working.parameters import parameter_type
from .figures import figure_html, follow_theme
from .markup import Markup
from .narrow_figures import slant_if_crowded

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COLOURS = {"blue": "#0072b2", "orange": "#d55e00", "green": "#009e73", "grey": "#808080"}
"""From the colour-blind safe palette of Okabe and Ito."""

BLUE, ORANGE = COLOURS["blue"], COLOURS["orange"]
_MOST_LABELS, _MOST_CURVES = 14, 12


def themed_axes(ax: "Axes | None" = None) -> "Axes":
    """Give the axes to draw on, by default new ones, whose figure follows a notebook's theme."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=(6.4, 3.2), layout="constrained")[1]
        ax.spines[["top", "right"]].set_visible(False)
    follow_theme(ax.figure.canvas.figure)
    return ax


def plot_html(result: Result, parameter: str | None = None) -> Markup:
    """Draw a result as a small image element, without pyplot."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(4.4, 2.9), layout="constrained")
    ax = plot_result(result, figure.add_subplot(), parameter)
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_title("", loc="left")
    return figure_html(figure, f"{result.method}: {ax.get_ylabel()}")


def plot_result(result: Result, ax: "Axes | None" = None, parameter: str | None = None) -> "Axes":
    """Draw a method's own picture, or one `parameter` with its intervals."""
    name = parameter or result.estimates[0].parameter
    # Where the method has no such parameter, `find` raises an error that lists those it has.
    estimates = [e for e in result.estimates if e.parameter == name] or [result.find(name)]
    ax = themed_axes(ax)
    if parameter is None and result.draw is not None:
        result.draw(ax)
    else:
        plot_estimates(ax, estimates, result.data)
    caption = "" if result.data is None else result.data.title
    ax.set_title(f"{result.method}\n{caption}".strip(), loc="left", size=10, parse_math=False)
    ax.yaxis.label.set_parse_math(False)  # It may hold the user's unit of time.
    return ax


def plot_estimates(ax: "Axes", estimates: Sequence[Estimate], data: Data | None) -> None:
    """Draw one parameter with its intervals, by occasion and by group."""
    name, single = estimates[0].parameter, estimates[0].occasions == (None,)
    colours, markers = list(COLOURS.values()), "osD^v"
    for number, estimate in enumerate(estimates):
        x = np.array([number] if single else estimate.occasions, dtype=float)
        x += 0 if single else 0.3 * number / len(estimates)
        colour = colours[number % len(colours)]
        ax.vlines(x, estimate.lower, estimate.upper, color=colour)
        ax.plot(x, estimate.value, markers[number % len(markers)], color=colour)
    ax.set_ylabel(estimates[0].words.capitalize())
    ax.axhline(0, color="grey", linewidth=0.6)
    if parameter_type(name).is_probability:
        ax.axhline(1, color="grey", linewidth=0.6, linestyle="--")
    if single:
        names = [estimate.which or "estimate and interval" for estimate in estimates]
        ax.set_xticks(range(len(names)), names, parse_math=False)
        ax.set_xlim(-1, len(names))
        slant_if_crowded(ax, names)
        return
    label_occasions(ax, sorted({o for e in estimates for o in e.occasions if o is not None}), data)
    is_by_interval = parameter_type(name).axis == "interval"
    ax.set_xlabel("Occasion at the start of the interval" if is_by_interval else "Occasion")
    if len(estimates) > 1:
        handles = [line for line in ax.lines if line.get_linestyle() == "None"]
        legend = ax.legend(handles, [e.which for e in estimates], frameon=False)
        for text in legend.get_texts():
            text.set_parse_math(False)


def plot_curves(ax: "Axes", predictions: pd.DataFrame, along: str, words: str) -> None:
    """Draw a rate against one variable, with a curve for each combination of the other factors."""
    others = [x for x in predictions.columns[:-4] if x != along and predictions[x].nunique() > 1]
    curves = list(predictions.groupby(others, sort=False)) if others else [((), predictions)]
    colours, names = list(COLOURS.values()), []
    for number, (values, curve) in enumerate(curves[:_MOST_CURVES]):
        colour, dashes = colours[number % len(colours)], ["-", "--", ":"][number % 3]
        ax.plot(curve[along], curve.estimate, dashes, color=colour)
        if len(curves) <= len(colours):
            ax.fill_between(curve[along], curve.lower, curve.upper, color=colour, alpha=0.15, lw=0)
        names.append(", ".join(f"{x} {y}" for x, y in zip(others, values, strict=True)))
    ax.set_xlabel(along, parse_math=False)
    ax.set(ylabel=words.capitalize(), ylim=(0, 1.02))
    if others:
        title = f"{len(names)} of {len(curves)}" if len(curves) > len(names) else None
        legend = ax.legend(
            ax.lines, names, title=title, frameon=False, loc="upper left", bbox_to_anchor=(1, 1)
        )
        for text in legend.get_texts():
            text.set_parse_math(False)


def plot_movement(states: Sequence[str], shares: Array, ax: "Axes") -> None:
    """Draw, for each state, where its survivors are on the next occasion."""
    colours, left = [*COLOURS.values(), "#cc79a7", "#e69f00"], np.zeros(len(states))
    rows, bars = np.arange(len(states)), []
    for to, widths in enumerate(np.nan_to_num(shares).T):
        hatch = None if to < len(colours) else "//"
        bars.append(
            ax.barh(
                rows,
                widths,
                left=left,
                color=colours[to % len(colours)],
                edgecolor="white",
                hatch=hatch,
            )
        )
        for row in np.flatnonzero(widths > 0.07).tolist():
            middle = left[row] + widths[row] / 2
            ax.text(middle, row, f"{widths[row]:.0%}", color="white", ha="center", va="center")
        left = left + widths
    ax.set_yticks(rows, states, parse_math=False)
    ax.set(
        xlabel="Share of the survivors, one occasion later",
        ylabel="From",
        xlim=(0, 1),
        ylim=(len(rows) - 0.5, -0.5),
    )
    legend = ax.legend(
        bars, states, title="To", frameon=False, loc="upper left", bbox_to_anchor=(1, 1)
    )
    for text in legend.get_texts():
        text.set_parse_math(False)


def legend_beside(ax: "Axes") -> None:
    """Put the legend where it can cover nothing."""
    ax.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))


def label_occasions(ax: "Axes", occasions: Sequence[int], data: Data | None) -> None:
    """Put the occasions' own labels along the bottom."""
    shown = occasions[:: -(-len(occasions) // _MOST_LABELS)]
    known = () if data is None else data.labels
    labels = [known[o - 1][:20] if o <= len(known) else str(o) for o in shown]
    ax.set_xticks(shown, labels, parse_math=False)
    slant_if_crowded(ax, labels)
    ax.set_xlim(occasions[0] - 0.5, occasions[-1] + 0.5)
