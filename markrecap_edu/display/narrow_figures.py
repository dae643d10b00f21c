"""Lay a matplotlib figure out again for a phone, so that it fits without shrinking its text."""

import copy
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PHONE_INCHES = 3.5
"""This is 336 CSS pixels, which a screen of 375 pixels can show at full size."""

_PANEL_INCHES, _LEGEND_LINE_INCHES = 2.9, 0.22
_LETTERS_A_LINE, _LETTERS_AN_INCH = 38, 12


def narrowed(figure: "Figure") -> "Figure":
    """Give a copy with its panels one above another, its titles wrapped and its legends below."""
    narrow = _copy_outside_pyplot(figure)
    panels = narrow.axes
    legend_lines = sum(len(legend.get_texts()) for ax in panels if (legend := ax.get_legend()))
    height = _PANEL_INCHES * len(panels) + _LEGEND_LINE_INCHES * legend_lines
    narrow.set_size_inches(PHONE_INCHES, height)
    narrow.set_layout_engine("constrained")
    rows = narrow.add_gridspec(len(panels), 1)
    for row, ax in enumerate(panels):
        ax.set_subplotspec(rows[row])
        ax.tick_params(labelleft=True)  # A shared axis had its numbers on one panel only.
        slant_if_crowded(ax, [label.get_text() for label in ax.get_xticklabels()])
        _wrap_titles(ax)
        if legend := ax.get_legend():
            legend.set_loc("upper left")
            is_slanted = any(label.get_rotation() for label in ax.get_xticklabels())
            legend.set_bbox_to_anchor((-0.05, -0.45 if is_slanted else -0.25))
    return narrow


def can_be_narrowed(figure: "Figure") -> bool:
    """Tell whether a figure is too wide for a phone, and is a plain grid of panels."""
    places = [ax.get_subplotspec() for ax in figure.axes]
    is_grid = bool(places) and None not in places and len(set(places)) == len(places)
    return is_grid and not figure.subfigs and figure.get_figwidth() > PHONE_INCHES


def slant_if_crowded(ax: "Axes", labels: Sequence[str]) -> None:
    """Slant the labels along the bottom if they would run together."""
    if sum(map(len, labels)) > _LETTERS_AN_INCH * ax.bbox.width / ax.figure.dpi:
        for label in ax.get_xticklabels():
            label.set(rotation=35, ha="right")


def _copy_outside_pyplot(figure: "Figure") -> "Figure":
    """Copy a figure. If it kept its manager, pyplot would show the copy as a new figure."""
    manager, figure.canvas.manager = figure.canvas.manager, None
    try:
        return copy.deepcopy(figure)
    finally:
        figure.canvas.manager = manager


def _wrap_titles(ax: "Axes") -> None:
    from matplotlib.text import Text

    titles = [child for child in ax.get_children() if isinstance(child, Text)]
    margin = max((len(label.get_text()) for label in ax.get_yticklabels()), default=0)
    width = max(_LETTERS_A_LINE - margin, _LETTERS_A_LINE // 2)
    for text in (*titles, ax.xaxis.label, ax.yaxis.label):
        lines = text.get_text().splitlines()
        text.set_text("\n".join(textwrap.fill(line, width) for line in lines))
