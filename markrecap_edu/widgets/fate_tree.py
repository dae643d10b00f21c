"""The chance of a capture history, built up on a tree of fates."""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean

from ..data import check_choice
from ..display import animals, page, shapes
from ..display.animals import BIRD, Look
from ..display.markup import Child, Markup, tag
from ..estimators.survival.fates import Event, Fate, chance, live_fates
from ..working import show
from .stage import Choice, Slider, Stage, View
from .stage.layout import back_and_next, inked, row, says, steady
from .stage.touch import clickable, roving, target

_HISTORIES = tuple(f"1{i:03b}" for i in range(8))
_TERMS = 6
_FORKS = (36, 134, 256, 354, 476, 574, 696)
"""How far across the tree a branch ends, after each number of terms."""
_TOP, _ROW, _LEAVES = 42, 23, 714
_LOOKS = {
    "survives": Look("blue", marked=True),
    "caught": Look("green", marked=True),
    "missed": Look("orange", marked=True),
    "dies": Look("ink", ghost=True),
}
_ORDER = ("caught", "missed", "survives", "dies")


@dataclass(frozen=True)
class Branching:
    """A history, how many terms of its chance are on show, and the two rates."""

    history: str = "1010"
    terms: int = 1
    survival: float = 0.6
    capture: float = 0.9


class FateTree(View[Branching]):
    """The tree. See `fate_tree`."""

    def __init__(self, history: str) -> None:
        about = "A marked bird, released on the first of four occasions"
        super().__init__("The chance of a history", about, Branching(history))
        self.history = Choice("history", "History", {name: name for name in _HISTORIES})
        self.survival = Slider("survival", "Survival, φ", 0.05, 0.95, 0.05)
        self.capture = Slider("capture", "Capture, p", 0.05, 0.95, 0.05)
        self.terms = Choice("terms", "Terms", {i: str(i) for i in range(1, _TERMS + 1)})
        self.back, self.next = back_and_next(self.terms)

    def draw(self, state: Branching) -> Child:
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
            _tree(state, dict(leaves), ways),
            steady(_sum(state, ways), says(_story(state, ways)), self._before(state), lines=4),
        )

    def _before(self, state: Branching) -> Child:
        phi, p = self.start.survival, self.start.capture
        if state.terms < _TERMS or (state.survival, state.capture) == (phi, p):
            return None
        before = sum(map(chance, live_fates(state.history, phi, p)))
        return page.caption(f"With φ at {phi} and p at {p}, it was {show(before)}.")


def _tree(state: Branching, leaves: dict[Fate, str], ways: list[Fate]) -> Markup:
    rows: dict[Fate, list[float]] = {}
    for i, fate in enumerate(leaves):
        for terms in range(len(fate) + 1):
            rows.setdefault(fate[:terms], []).append(_TOP + _ROW * i)
    places = {start: (float(_FORKS[len(start)]), fmean(ys)) for start, ys in rows.items()}
    lit = {way[:terms] for way in ways for terms in range(1, _TERMS + 1)}
    paths, labels = {"other": "", "ahead": "", "taken": ""}, []
    for start, (x, y) in places.items():
        if not start:
            continue
        kind = "other" if start not in lit else "ahead" if len(start) > state.terms else "taken"
        left, fork = places[start[:-1]]
        paths[kind] += f"M{left:g} {fork:.1f}C{left + 10:g} {fork:.1f} {left:g} {y:.1f} "
        paths[kind] += f"{left + 14:g} {y:.1f}H{x:g}"
        event = start[-1]
        words = "lives" if event.words == "survives" else event.words
        if kind == "taken":
            words = f"{words} {event.chance:.2g}"
        colour = _LOOKS[event.words].colour if kind == "taken" else "soft"
        labels.append(shapes.text(left + 16, y - 5, words, colour, size="small"))
    leaders = "".join(f"M{places[fate][0]:g} {places[fate][1]:g}H{_LEAVES}" for fate in leaves)
    heads = dict.fromkeys(way[: state.terms] for way in ways)
    return shapes.picture(
        880,
        _TOP + _ROW * len(leaves) - 10,
        f"The tree of {len(leaves)} fates, of which {len(ways)} give the history {state.history}",
        _headings(),
        shapes.stroke(leaders, "rule", 1, dashed=True),
        shapes.stroke(paths["other"], "grey", 1),
        shapes.group(shapes.stroke(paths["ahead"], "blue", 4), opacity="0.35"),
        shapes.stroke(paths["taken"], "blue", 4),
        labels,
        shapes.dot(*places[()], 5, "blue"),
        shapes.group(_bird(head[-1], *places[head]) for head in heads),
        roving(_leaves(state, leaves, ways)),
        touchable=True,
    )


def _headings() -> Iterator[Markup]:
    for occasion, x in enumerate(_FORKS[2::2], 2):
        yield shapes.box(x - 112, 0, 124, _TOP + _ROW * 15 - 10, "grey", 0.1, corner=8)
        yield shapes.text(x - 50, 16, f"Occasion {occasion}", anchor="middle", bold=True)
    yield shapes.text(2, 16, "Released on 1", bold=True)
    yield shapes.text(_LEAVES + 4, 16, "Click a history", bold=True)


def _bird(event: Event, x: float, y: float) -> Markup:
    look = _LOOKS[event.words]
    return shapes.group(
        shapes.dot(x, y - 2, 14, "paper"), animals.animal(BIRD, x, y - 2, look, 1.2)
    )


def _leaves(state: Branching, leaves: dict[Fate, str], ways: list[Fate]) -> Iterator[Markup]:
    for i, (fate, history) in enumerate(leaves.items()):
        y, lit = _TOP + _ROW * i, history == state.history
        done = lit and len(fate) <= state.terms
        yield clickable(
            f"History {history}",
            {"history": history},
            shapes.box(
                _LEAVES, y - 10, 66, 20, "blue" if lit else "grey", 1 if lit else 0.2, corner=10
            ),
            shapes.text(
                _LEAVES + 33, y + 5, history, "paper" if lit else "ink", anchor="middle", bold=lit
            ),
            shapes.text(_LEAVES + 72, y + 5, show(chance(fate)), size="small") if done else None,
            target(_LEAVES - 2, y - 12, 166, _ROW),
            first=fate == ways[0],
            aria_pressed=lit,
        )


def _sum(state: Branching, ways: list[Fate]) -> Markup:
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


def _story(state: Branching, ways: list[Fate]) -> str:
    if state.terms == _TERMS:
        if len(ways) == 1:
            return "Only one fate gives this history."
        return f"{len(ways)} fates look the same to us, so add them."
    events = list(dict.fromkeys(way[state.terms - 1] for way in ways if len(way) >= state.terms))
    occasion = events[0].occasion
    told = {
        "survives": f"lives until occasion {occasion + 1}",
        "dies": "dies before it",
        "caught": f"is caught on occasion {occasion}",
        "missed": f"is missed on occasion {occasion}",
    }
    return f"The bird {', or '.join(told[x.words] for x in events)}. Multiply along each branch."


def fate_tree(*, history: str = "1010") -> Stage[Branching]:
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
