"""The removal line meeting the axis, as the catches are dragged."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import CaptureHistories, CatchSummary, DataError, MethodBTable, Removals
from ..display import animals, page, shapes
from ..display.animals import FISH, Look, Species
from ..display.chart import Chart, Frame, span
from ..display.markup import Child, Markup, tag
from ..estimators.removal.depletion import depletion
from ..estimators.removal.inputs import as_removals
from ..estimators.removal.passes import removal as estimate
from ..working import Result
from ..working.numbers import rounded, to_precision
from .stage import Slider, Stage, View
from .stage.layout import beside, row, says, steady, was_now
from .stage.touch import draggable, knob, target

_FEWEST_PASSES = 3
"""A line through two points would leave nothing to estimate its error from."""
_MOST_PASSES = 12
"""Their boxes fit on two lines."""
_LARGEST_CATCH = 10_000  # That can be typed, unless the data call for more.
_HEIGHT = 250
"""In pixels."""
_ANIMALS_PER_ROW = 20
"""With more animals than fill these rows, each figure stands for several."""
_ROWS_OF_ANIMALS = 4


@dataclass(frozen=True)
class RemovalState:
    """The catches, of which the first `passes` count. Any others are those that would come next."""

    catches: tuple[int, ...]
    passes: int


class RemovalView(View[RemovalState]):
    """The bars and the line. See `removal`."""

    def __init__(self, data: Removals, species: Species) -> None:
        self._likely = estimate(data)  # Refuses weights and unequal effort.
        if not _FEWEST_PASSES <= data.occasions <= _MOST_PASSES:
            raise DataError(
                f"This widget takes {_FEWEST_PASSES} to {_MOST_PASSES} passes, and there are {data.occasions}."
            )
        start = RemovalState(tuple(int(x) for x in data.catches), data.occasions)
        super().__init__("Where the line meets the axis", data, start)
        self._data = data
        self._line = depletion(start.catches)
        self._species = species
        self._first_top = int(span(data.catches, least=10)[1])
        self._largest = max(_LARGEST_CATCH, 10 * self._first_top)
        self.catches = [_catch(i, self._largest) for i in range(data.occasions)]
        self.passes = Slider("passes", "Passes", _FEWEST_PASSES, _MOST_PASSES)

    def _top(self, catches: Sequence[int]) -> int:
        """Double the upright axis until it holds the catches, so that it seldom moves in a drag."""
        top = self._first_top
        while top < max(catches):
            top *= 2
        return top

    def _next_catch(self, catches: Sequence[int]) -> int:
        """Continue the data if these catches are their first ones, and otherwise Leslie's line."""
        k = len(catches)
        if k < self.start.passes and tuple(catches) == self.start.catches[:k]:
            return self.start.catches[k]
        line = depletion(catches)
        on_the_line = line.value("q") * (line.value("N") - sum(catches))
        return (
            catches[-1] if np.isnan(on_the_line) else round(np.clip(on_the_line, 0, self._largest))
        )

    def settle(self, state: RemovalState) -> RemovalState:
        """Forget the catches of passes that were taken away, and work out those that come next."""
        catches = list(state.catches[: state.passes])
        while len(catches) < max(state.passes, self.start.passes):
            catches.append(self._next_catch(catches))
        return replace(state, catches=tuple(catches))

    def draw(self, state: RemovalState) -> Child:
        """Fit the line to the catches, and show the animals that it says are left."""
        data = Removals(state.catches[: state.passes])
        line = depletion(data)
        likely = estimate(data)
        edited = state.catches[: state.passes] != self.start.catches
        return (
            row(self.passes.html(state)),
            row(_catch(i, self._largest).box(state) for i in range(state.passes)),
            beside(self._bars(state), self._leslie(data, line, edited)),
            _removed_and_left(self._species, sum(state.catches[: state.passes]), line),
            steady(
                says(self._sizes(line, likely)), page.caption(_caution(data, line, likely)), lines=3
            ),
        )

    def _bars(self, state: RemovalState) -> Markup:
        k = state.passes
        top = self._top(state.catches[:k])
        frame = Frame("Catch", "Pass", (0.5, k + 0.5), (0, top), height=_HEIGHT, whole_x=True)
        chart = Chart(frame, "The catch of each pass")
        chart.bars(np.arange(k) + 1, 0, state.catches[:k], 0.7, "blue", 0.55)
        both = min(k, self.start.passes)
        began = np.flatnonzero(self._data.catches[:both] != state.catches[:both])
        before = self._data.catches[began]
        chart.segments(began + 0.58, before, began + 1.42, before, "soft", 2)
        hint = "Grey lines show the original catches" if len(began) else "Drag a bar"
        if k > self.start.passes:
            hint = "The added catches are made up"
        chart.over(shapes.text(frame.right, 15, hint, "soft", anchor="end"))
        width = (frame.right - frame.left) / k
        for i in range(k):
            x, y = frame.at(i + 1, state.catches[i])
            column = target(x - width / 2, frame.top, width, frame.bottom - frame.top)
            chart.over(
                draggable(
                    frame, state, column, knob(x, y, "blue"), y=_catch(i, min(top, self._largest))
                )
            )
        return chart.svg(touchable=True)

    def _leslie(self, data: Removals, line: Result, edited: bool) -> Markup:
        N = line.value("N")
        taken = data.catches.sum()
        across = span(2 * self._data.catches.sum(), taken, min(N, 5 * taken), least=10)
        frame = Frame(
            "Catch, and Leslie's line",
            "Number removed before the pass",
            across,
            (0, self._top(data.catches.tolist())),
            height=_HEIGHT,
        )
        chart = Chart(frame)
        if edited and (old := self._line.value("N")) > 0:
            chart.line([0, old], [self._line.value("q") * old, 0], "grey", width=1.5)
            chart.points(old, 0, "grey", shape="diamond", size=5)
        if N > 0:
            end = min(N, across[1])
            chart.line([0, end], line.value("q") * (N - np.array([0, end])), "purple")
            if end == N:
                chart.points(N, 0, "purple", shape="diamond", size=6)
            words = f"N = {_size(line)}" + ("" if end == N else " →")
            if end > 0.7 * across[1]:
                clear = line.value("q") * (N - 0.7 * across[1])  # Above the line's last stretch.
                chart.label(across[1], clear, words, "purple", side="left", rise=18, bold=True)
            else:
                chart.label(end, 0, words, "purple", rise=12, bold=True)
        return chart.points(data.removed_before, data.catches, size=5).svg()

    def _sizes(self, line: Result, likely: Result) -> list[Child]:
        words: list[Child] = []
        if line.value("N") > 0:
            words += ["Leslie's line meets the axis at ", _changed(self._line, line), ". "]
        if likely.value("N") > 0:
            ends = rounded(
                likely.value("N"), likely.se("N"), *likely.interval("N"), least=_taken(likely)
            )
            words += ["Carle and Strub's method gives ", _changed(self._likely, likely)]
            words.append(f", with a 95% interval of {ends.limits}.")
        return words


def _catch(i: int, largest: int) -> Slider:
    return Slider(f"catches/{i}", f"Catch {i + 1}", 0, largest)


def _taken(result: Result) -> float:
    assert isinstance(result.data, Removals)
    return float(result.data.catches.sum())


def _size(result: Result) -> str:
    error = np.fmax(result.se("N"), 10)  # An error of 10 rounds to whole animals.
    return to_precision(result.value("N"), error, least=_taken(result))


def _changed(before: Result, now: Result) -> Child:
    return was_now(_size(before), _size(now)) if before.value("N") > 0 else tag("b", _size(now))


def _caution(data: Removals, line: Result, likely: Result) -> str:
    more = " Try more passes." if data.occasions < _MOST_PASSES else ""
    if not data.catches.any():
        return "Nothing was caught, so there is no estimate."
    if np.isnan(likely.value("N")):
        return "The catches do not fall, so they cannot tell us how many animals are left."
    if np.isnan(likely.interval("N")[1]):
        return f"The catches fall too little to set an upper limit.{more}"
    if round(np.nan_to_num(line.value("N"), nan=np.inf)) < data.catches.sum():
        return (
            "Leslie's estimate is less than the number removed, which is impossible. "
            "The later passes probably took a smaller share than the first."
        )
    if data.catches.sum() < likely.value("N") / 2:
        return f"Less than half of the animals were removed, so the estimate is imprecise.{more}"
    return ""


def _removed_and_left(species: Species, taken: int, line: Result) -> Markup:
    """Picture the animals removed, and the rest of the N that is on show."""
    is_known = line.value("N") > 0
    left = max(round(float(_size(line))) - taken, 0) if is_known else 0
    unit = animals.per_figure(max(taken, left), _ANIMALS_PER_ROW * _ROWS_OF_ANIMALS)
    rest = "An unknown number left"
    if is_known:
        number = f"About {left:,}" if left else "No animals"
        rest = f"{number} left, according to the line"

    def picture(title: str, count: int, look: Look, note: str = "") -> Markup:
        return shapes.picture(
            430,
            24 + 17 * _ROWS_OF_ANIMALS,
            title,
            shapes.text(2, 15, title, look.colour, bold=True),
            shapes.text(428, 15, note, "soft", anchor="end"),
            animals.crowd(
                species, [look] * animals.figures(count, unit), (2, 22), _ANIMALS_PER_ROW, 0.76
            ),
        )

    return beside(
        picture(f"{taken:,} removed", taken, Look("blue"), animals.stands_for(species, unit)),
        picture(rest, left, Look("purple", ghost=True)),
    )


def removal(
    catches: Sequence[int]
    | Removals
    | CatchSummary
    | MethodBTable
    | CaptureHistories
    | None = None,
) -> Stage[RemovalState]:
    """Change the catches, and see the removal estimate follow. See `mr.removal` and `mr.depletion`.

    Parameters
    ----------
    catches : sequence of int or Removals, optional
        From 3 to 12 passes of equal effort. By default four made-up catches.

    Examples
    --------
    >>> removal([60, 35, 20])
    Where the line meets the axis (run this cell to use it)
    """
    if catches is None:
        return Stage(RemovalView(Removals([60, 38, 25, 14], title="Made-up catches"), FISH))
    data = as_removals(catches, None, "removal")
    return Stage(RemovalView(data, animals.species_in(data.title)))
