"""The pieces that several steps draw: marks, days to click, axes and the meanings of symbols."""

from collections.abc import Iterable
from functools import lru_cache

from ...display import shapes
from ...display.chart import Frame, Ticks, round_values
from ...display.markup import Child, Markup, tag
from ...display.shapes import Colour, Point
from ...display.typeset import HTML
from ...working import show
from ..stage.layout import says
from ..stage.touch import clickable, roving, target
from .study import FisherFordData

COLOURS = {"M": "blue", "R": "blue", "s": "blue", "m": "green"}
LETTER = 10.5
"""The width of a digit in a picture on a narrow screen, where words are largest."""

Area = tuple[float, float, float, float]
"""Left, top, width and height."""


def flags(count: int, corner: Point, columns: int, colour: Colour) -> Markup:
    """Draw marks without their animals, as the flags that marked animals wear, 12 by 17 pixels."""
    places = (divmod(i, columns) for i in range(count))
    path = "".join(
        f"M{corner[0] + 12 * column:g} {corner[1] + 17 * row:g}h9v7h-7.4v7h-1.6z"
        for row, column in places
    )
    return shapes.fill(path, colour)


def day_ticks(days: int, width: float) -> Ticks:
    """Number as many days as fit along an axis."""
    values = round_values(0.5, days + 0.5, int(width / 24), whole=True)
    return tuple((day, f"{day:g}") for day in values)


def day_frame(
    study: FisherFordData, title: str, heights: tuple[float, float], height: int
) -> Frame:
    """Make the axes of a chart with a column for each day."""
    days = study.table.occasions
    label = study.day.capitalize()
    return Frame(
        title, label, (0.5, days + 0.5), heights, 450, height, x_ticks=day_ticks(days, 378)
    )


def age_frame(
    study: FisherFordData, title: str, heights: tuple[float, float], size: tuple[int, int]
) -> Frame:
    """Make the axes of a chart with a column for each class of age."""
    half = study.age_width / 2
    ages = float(study.age_middles[0] - half), float(study.age_middles[-1] + half)
    most = size[0] // (30 if study.exact_ages else 62)
    ticks = tuple((age, show(age)) for age in round_values(*ages, most, whole=study.exact_ages))
    return Frame(title, f"Age of the mark, in {study.units}", ages, heights, *size, x_ticks=ticks)


def day_button(word: str, day: int, chosen: int, area: Area) -> Markup:
    """Make an area the button for one day."""
    return clickable(
        f"{word.capitalize()} {day}",
        {"day": day},
        target(*area),
        first=day == chosen,
        aria_pressed=day == chosen,
        data_ahead=abs(day - chosen) == 1,
    )


def outline(area: Area) -> Markup:
    """Show which day is chosen."""
    return shapes.box(*area, "soft", 0.08, corner=5, outline=True)


@lru_cache(maxsize=32)
def day_buttons(
    word: str, days: int, chosen: int, across: tuple[float, float], down: tuple[float, float]
) -> Markup:
    """Divide an area into a column to click for each day, and outline the one chosen.

    The columns are too narrow for a finger, so a phone has only the outline, and the list of days.
    """
    width = (across[1] - across[0]) / days
    areas = [(across[0] + width * i, down[0], width, down[1] - down[0]) for i in range(days)]
    columns = (day_button(word, day, chosen, area) for day, area in enumerate(areas, 1))
    return shapes.group(outline(areas[chosen - 1]), shapes.group(roving(columns), cls="mr-columns"))


def days_of(frame: Frame, study: FisherFordData, chosen: int) -> Markup:
    """Make each column of a `day_frame` a button."""
    area = (frame.left, frame.right), (frame.top - 4, frame.bottom + 21)
    hint = shapes.text(frame.right, frame.bottom + 36, "Click a column", "soft", anchor="end")
    return shapes.group(
        day_buttons(study.day, study.table.occasions, chosen, *area),
        shapes.group(hint, cls="mr-columns"),
    )


def tells(*words: Child, short: bool = False) -> Markup:
    """Say what the frame shows, in room that stays the same as the words change."""
    return tag("div", says(words), cls="mr-one-line" if short else "mr-two-lines")


def totals(study: FisherFordData, survival: float, expected: float) -> Child:
    """Set the two totals side by side, and say which way survival must move."""
    both = f"Expected TDS {show(expected)}, observed {show(study.observed)}. "
    return both, study.obstacle or tag("b", study.verdict(survival))


def symbols(study: FisherFordData, names: Iterable[str]) -> Markup:
    """Say what some symbols mean."""
    day = study.day
    many = study.species.many
    meanings = {
        "n": f"{many} caught",
        "m": "marks seen on them",
        "TDS": f"total {study.units} survived, the sum of the ages of all the marks seen",
        "φ": f"the share that survives each {study.unit}",
        "R": f"{many} released with that {day}'s mark",
        "M": f"marks at risk, still on living {many}",
        "A": "mean age of the marks at risk",
        "observed": f"the sum of the ages of the marks seen on that {day}",
        "t": "days to the next count, here 1"
        if day == "day"
        else f"{study.units} to the next {day}",
        "i": f"the {day}. A hat (ˆ) means an estimate",
        "N": f"{many} in the population",
        "A × m": "the sum of ages that is expected at this φ",
        "φ_1, φ_2": "the two trial survivals",
        "E_1, E_2": "the expected TDS at each trial",
        "φ̂": "the estimate of survival",
    }
    entries = (tag("span", HTML.symbol(name), f": {meanings[name]}. ") for name in names)
    return tag("p", entries, cls="mr-caption mr-symbols")
