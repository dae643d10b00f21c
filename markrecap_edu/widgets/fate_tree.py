"""The chance of a capture history, built up on a tree of fates."""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from ..data import check_choice
from ..display import animals, page, shapes
from ..display.animals import BIRD, Look
from ..display.markup import Child, Markup, tag
from ..display.page import by_width
from ..estimators.survival.fates import Event, Fate, chance, live_fates
from ..working import show
from .stage import Choice, Slider, Stage, View
from .stage.layout import back_and_next, inked, row, says, steady
from .stage.touch import clickable, roving, target

_HISTORIES = tuple(f"1{i:03b}" for i in range(8))
_TERMS = 6
"""The factors in the probability of a history: a survival and a capture for each interval."""
_LOOKS = {
    "survives": Look("blue", marked=True),
    "caught": Look("green", marked=True),
    "missed": Look("orange", marked=True),
    "dies": Look("ink", ghost=True),
}
_ORDER = ("caught", "missed", "survives", "dies")


class _Layout(NamedTuple):
    """The tree's measurements. `forks` is how far across a branch ends, after each number of terms.

    In a `stacked` layout each probability goes under its label, to save width.
    """

    width: int
    forks: tuple[int, ...]
    leaves: int
    leaf_width: int
    top: int
    row: int
    stacked: bool


_WIDE = _Layout(880, (36, 134, 256, 354, 476, 574, 696), 714, 66, 42, 23, stacked=False)
_NARROW = _Layout(440, (6, 60, 126, 180, 246, 300, 366), 382, 56, 50, 42, stacked=True)


@dataclass(frozen=True)
class FateTreeState:
    """A history, how many terms of its chance are on show, and the two rates."""

    history: str = "1010"
    terms: int = 1
    survival: float = 0.6
    capture: float = 0.9


class FateTree(View[FateTreeState]):
    """The tree. See `fate_tree`."""

    def __init__(self, history: str) -> None:
        about = "A marked bird, released in the first of four years"
        super().__init__("The probability of a history", about, FateTreeState(history))
        self.history = Choice("history", "History", {name: name for name in _HISTORIES})
        self.survival = Slider("survival", "Survival, φ", 0.05, 0.95, 0.05)
        self.capture = Slider("capture", "Capture, p", 0.05, 0.95, 0.05)
        self.terms = Choice("terms", "Terms multiplied", {i: str(i) for i in range(1, _TERMS + 1)})
        self.back, self.next = back_and_next(self.terms)

    def draw(self, state: FateTreeState) -> Child:
        """Follow the history's branches as far as the chosen term."""
        leaves = sorted(
            (
                (fate, history)
                for history in _HISTORIES
                for fate in live_fates(history, state.survival, state.capture)
            ),
            key=lambda leaf: [_ORDER.index(event.words) for event in leaf[0]],
        )
        ways = [fate for fate, history in leaves if history == state.history]
        return (
            row(
                self.history.html(state),
                self.back.html(state, ahead=True),
                self.next.html(state, main=True),
                self.terms.chips(state, labelled=True),
            ),
            row(self.survival.html(state), self.capture.html(state)),
            by_width(*(_tree(x, state, dict(leaves), ways) for x in (_WIDE, _NARROW))),
            steady(_sum(state, ways), says(_story(state, ways)), self._before(state), lines=4),
        )

    def _before(self, state: FateTreeState) -> Child:
        phi = self.start.survival
        p = self.start.capture
        if state.terms < _TERMS or (state.survival, state.capture) == (phi, p):
            return None
        before = sum(map(chance, live_fates(state.history, phi, p)))
        return page.caption(
            f"With the starting values, φ = {phi} and p = {p}, the probability was {show(before)}."
        )


def _tree(
    layout: _Layout, state: FateTreeState, leaves: dict[Fate, str], ways: list[Fate]
) -> Markup:
    rows: dict[Fate, list[float]] = {}
    for i, fate in enumerate(leaves):
        for terms in range(len(fate) + 1):
            rows.setdefault(fate[:terms], []).append(layout.top + layout.row * i)
    places = {start: (float(layout.forks[len(start)]), fmean(ys)) for start, ys in rows.items()}
    lit = {way[:terms] for way in ways for terms in range(1, _TERMS + 1)}
    paths = {"other": "", "ahead": "", "taken": ""}
    labels = []
    for start, (x, y) in places.items():
        if not start:
            continue
        kind = "other" if start not in lit else "ahead" if len(start) > state.terms else "taken"
        left, fork = places[start[:-1]]
        paths[kind] += f"M{left:g} {fork:.1f}C{left + 10:g} {fork:.1f} {left:g} {y:.1f} "
        paths[kind] += f"{left + 14:g} {y:.1f}H{x:g}"
        labels.append(_label(layout, start[-1], left, y, taken=kind == "taken"))
    leaders = "".join(
        f"M{places[fate][0]:g} {places[fate][1]:g}H{layout.leaves}" for fate in leaves
    )
    heads = dict.fromkeys(way[: state.terms] for way in ways)
    height = layout.top + layout.row * len(leaves) - 10
    return shapes.picture(
        layout.width,
        height,
        f"A tree of {len(leaves)} possible fates. The history {state.history} comes from {len(ways)} of them.",
        _headings(layout, height),
        shapes.stroke(leaders, "rule", 1, dashed=True),
        shapes.stroke(paths["other"], "grey", 1),
        shapes.group(shapes.stroke(paths["ahead"], "blue", 4), opacity="0.35"),
        shapes.stroke(paths["taken"], "blue", 4),
        labels,
        shapes.dot(*places[()], 5, "blue"),
        shapes.group(_bird(layout, head[-1], *places[head]) for head in heads),
        roving(_leaves(layout, state, leaves, ways)),
        touchable=True,
    )


def _label(layout: _Layout, event: Event, left: float, y: float, *, taken: bool) -> Child:
    """Name a branch. One that the bird has taken also has its probability."""
    words = "lives" if event.words == "survives" else event.words
    x = left + (9 if layout.stacked else 16)
    if not taken:
        return shapes.text(x, y - 5, words, "soft", size="small")
    colour = _LOOKS[event.words].colour
    number = f"{event.chance:.4g}"
    if layout.stacked:
        return (
            shapes.text(x, y - 6, words, colour, size="small", halo=True),
            shapes.text(x + 4, y + 17, number, colour, size="small", halo=True),
        )
    return shapes.text(x, y - 5, f"{words} {number}", colour, size="small")


def _headings(layout: _Layout, height: int) -> Iterator[Markup]:
    for year, start, end in zip((2, 3, 4), layout.forks[1::2], layout.forks[2::2], strict=True):
        left = start + (4 if layout.stacked else 10)
        width = end + (4 if layout.stacked else 12) - left
        yield shapes.box(left, 0, width, height, "grey", 0.1, corner=8)
        yield shapes.text(left + width / 2, 16, f"Year {year}", anchor="middle", bold=True)
    if layout.stacked:
        yield shapes.text(layout.width, 16, "History", anchor="end", bold=True)
    else:
        yield shapes.text(2, 16, "Year 1: release", bold=True)
        yield shapes.text(layout.leaves + 4, 16, "Click a history", bold=True)


def _bird(layout: _Layout, event: Event, x: float, y: float) -> Markup:
    look = _LOOKS[event.words]
    scale = 0.8 if layout.stacked else 1.2
    x += 4 * layout.stacked
    return shapes.group(
        shapes.dot(x, y - 2, 12 * scale, "paper"), animals.animal(BIRD, x, y - 2, look, scale)
    )


def _leaves(
    layout: _Layout, state: FateTreeState, leaves: dict[Fate, str], ways: list[Fate]
) -> Iterator[Markup]:
    left = layout.leaves
    width = layout.leaf_width
    for i, (fate, history) in enumerate(leaves.items()):
        y = layout.top + layout.row * i
        lit = history == state.history
        product = show(chance(fate)) if lit and len(fate) <= state.terms else None
        if layout.stacked:
            number = shapes.text(layout.width, y + 25, product, anchor="end", size="small")
        else:
            number = shapes.text(left + width + 6, y + 5, product, size="small")
        yield clickable(
            f"History {history}",
            {"history": history},
            shapes.box(
                left, y - 10, width, 20, "blue" if lit else "grey", 1 if lit else 0.2, corner=10
            ),
            shapes.text(
                left + width / 2,
                y + 5,
                history,
                "paper" if lit else "ink",
                anchor="middle",
                bold=lit,
            ),
            product and number,
            target(left - 2, y - 12, layout.width - left + 2, layout.row),
            first=fate == ways[0],
            aria_pressed=lit,
        )


def _sum(state: FateTreeState, ways: list[Fate]) -> Markup:
    """Write the chance in symbols and in numbers, as far as it has got."""
    starts = list(dict.fromkeys(way[: state.terms] for way in ways))
    symbols: list[Child] = []
    numbers = []
    for start in starts:
        more = "" if start in ways else " …"
        terms = ((inked(_LOOKS[event.words].colour, event.symbol), " ") for event in start)
        symbols.append(
            (" + " if symbols else "", tag("span", terms, more, style="white-space:nowrap"))
        )
        numbers.append(show(chance(start)) + (more and " × …"))
    line: list[Child] = [f"P({state.history}) = ", symbols]
    if state.terms < _TERMS or len(ways) > 1:
        line.append(f" = {' + '.join(numbers)}")
    if state.terms == _TERMS:
        line += [" = ", tag("b", show(sum(map(chance, ways))))]
    return tag("p", line, cls="mr-math")


def _story(state: FateTreeState, ways: list[Fate]) -> str:
    if state.terms == _TERMS:
        if len(ways) == 1:
            return "Only one fate gives this history, so there is nothing to add."
        return f"{len(ways)} fates give this same history, so we add their probabilities."
    events = list(dict.fromkeys(way[state.terms - 1] for way in ways if len(way) >= state.terms))
    year = events[0].occasion
    told = {
        "survives": f"lives until year {year + 1}",
        "dies": "dies before then",
        "caught": f"is caught in year {year}",
        "missed": f"is missed in year {year}",
    }
    happens = ", or ".join(told[event.words] for event in events)
    return f"The bird {happens}. Multiply the probabilities along each blue branch."


def fate_tree(*, history: str = "1010") -> Stage[FateTreeState]:
    """Pick a capture history, and build up its probability term by term (Burnham 1993, section 4).

    Parameters
    ----------
    history : str
        The one to start with: four digits, of which the first is 1.

    Examples
    --------
    >>> panel = fate_tree()
    >>> panel.terms.value = 6
    >>> "0.01490" in panel.still()
    True
    """
    check_choice("history", history, _HISTORIES)
    return Stage(FateTree(history))
