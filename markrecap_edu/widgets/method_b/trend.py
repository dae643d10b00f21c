"""An estimate on every occasion, with its interval."""

import numpy as np

from ...display import shapes
from ...display.chart import Chart, Frame, span
from ...display.markup import Markup
from .lifelines import HEIGHT, WIDTH
from .scene import Scene
from .state import COLOURS

_TITLES = {"N": "Population", "phi": "Survival", "B": "Gains"}


def trend(scene: Scene) -> Markup:
    """Draw the estimates that are on show, beside those from before any change."""
    state = scene.state
    colour = COLOURS[scene.state.stage]
    now, given = (x.result.find(state.stage) for x in (scene.now, scene.study.given))
    x = np.array([np.nan if scene.hides(state.stage, i or 0) else i for i in now.occasions])
    top = span(given.value, given.upper, now.value)[1]
    bottom = -span(-given.lower, -now.value)[1] if state.stage == "B" else 0.0
    title = f"{_TITLES[state.stage]}, with 95% intervals"
    across = (0.5, scene.now.table.occasions + 0.5)
    chart = Chart(Frame(title, "Occasion", across, (bottom, top), WIDTH, HEIGHT, whole_x=True))
    if state.stage != "N":
        chart.level(1 if state.stage == "phi" else 0, "grey")
    chart.segments(x, now.lower, x, now.upper, colour).points(x, now.value, colour, size=4)
    if state.edited:
        moved = ~np.isclose(given.value, now.value)
        chart.points(x[moved], given.value[moved], "soft", shape="cross")
        chart.over(
            shapes.text(WIDTH - 2, HEIGHT - 6, "× old value", "soft", anchor="end", size="small")
        )
    here = x == state.occasion
    chart.points(x[here], now.value[here], colour, shape="ring", size=8)
    return chart.svg()
