"""The likelihood as a map: shaded and labelled contours, and the optimiser's paths."""

from collections.abc import Iterable

import numpy as np
from contourpy import contour_generator

from ...data import Array
from ...display import shapes
from ...display.chart import Frame
from ...display.markup import Markup, join
from ...estimators.survival.surface import LikelihoodSurface

FRAME = Frame("Capture, p", "Survival, φ", (0, 1), (0, 1), height=350)
_CONFIDENCE_DROP = 3
"""The drop in log-likelihood that bounds a 95% region for two parameters: half of χ² = 5.99."""
_FURTHER = [digit * 10**power for power in range(1, 10) for digit in (1, 3)]


def contours(surface: LikelihoodSurface) -> Markup:
    """Shade the surface, darker towards the top, and say how far below it each contour lies."""
    survival, capture, depths = surface.log_likelihood_ratios()
    across = FRAME.across(survival)
    up = FRAME.up(capture)
    tracer = contour_generator(across, up, depths, line_type="Separate", fill_type="OuterOffset")
    deepest = max(float(np.quantile(depths, 0.85)), 11)
    levels = [_CONFIDENCE_DROP, *[depth for depth in _FURTHER if depth < deepest][-4:]]
    shades = []
    lines = []
    labels = []
    peak = FRAME.at(*surface.maximum)
    last_label = peak[1]
    for level in levels:
        outlines = [np.asarray(line) for line in tracer.lines(level)]
        areas = (np.asarray(area) for area in tracer.filled(-1e9, level)[0])
        shades.append(shapes.fill(_path(areas), "blue", 0.11))
        lines.append(
            shapes.stroke(_path(outlines), "blue", 2.2 if level == _CONFIDENCE_DROP else 0.8)
        )
        if outlines:
            x, y = _in_line_with(peak, np.concatenate(outlines))
            if abs(y - last_label) > 17 and FRAME.top + 8 < y < FRAME.bottom - 8:
                words = f"−{level:,}"
                labels.append(
                    shapes.text(x, y + 4, words, anchor="middle", size="small", halo=True)
                )
                last_label = y
    return join(shades, lines, labels)


def _path(lines: Iterable[Array]) -> str:
    """Join each line's points, leaving out those too close together to matter."""
    parts = []
    for line in lines:
        travelled = np.append(0, np.hypot(*np.diff(line, axis=0).T).cumsum())
        spacing = min(5, travelled[-1] / 30) or 1
        kept = np.unique(travelled // spacing, return_index=True)[1]
        parts.append(shapes.through([*line[kept].tolist(), line[-1]]))
    return "".join(parts)


def _in_line_with(peak: shapes.Point, points: Array) -> shapes.Point:
    """Find a contour's point below the peak, or above it if there is more room there."""
    way = 1 if peak[1] < (FRAME.top + FRAME.bottom) / 2 else -1
    aside = np.abs(points[:, 0] - peak[0]) + 1000 * (way * (points[:, 1] - peak[1]) < 0)
    x, y = points[aside.argmin()].tolist()
    return min(max(x, FRAME.left + 28), FRAME.right - 28), y


def path_of(climb: tuple[float, ...]) -> Markup:
    """Draw where the optimiser began, and where it stopped."""
    start = FRAME.at(*climb[:2])
    end = FRAME.at(*climb[2:])
    way = complex(*end) - complex(*start)
    tip = complex(*end) - way / (abs(way) or 1) * 11  # Short of the knob.
    return join(
        shapes.arrow(start, (tip.real, tip.imag), "ink") if abs(way) > 20 else None,
        shapes.dot(*start, 4, "ink", hollow=True),
        shapes.dot(*end, 3.5, "ink"),
    )
