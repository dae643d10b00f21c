"""Pack the frames of a lesson's widgets into files that ``site.js`` fetches as they are needed."""

import base64
import gzip
import hashlib
import re
import shutil
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import chdir, contextmanager
from functools import partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from ..course.prose import Mismatch
from ..course.script import Step, on_site, widget_in
from ..datasets.shipped import shipped
from ..widgets.rehearsal import Rehearsal, Transition, view_in
from ..widgets.stage.state import Json, as_json
from .frame_plans import FRAME_PLANS, FramePlan
from .frame_search import Frame, FrameSearch, Outcome

FRAMES_PER_PACK = 40
"""A page fetches this many frames at once, so that most moves need no new request."""


class WidgetCell(NamedTuple):
    """A widget's `source`, and the `steps` that its lesson asks for."""

    source: str
    steps: tuple[Step, ...] = ()


class PackedFrames(NamedTuple):
    """The `folder` of a widget's frames, the number of its first, and whether its plan was all drawn."""

    folder: str
    start: int
    frames: int
    complete: bool
    mismatch: Mismatch | None = None
    """Why some of its lesson's steps could not be followed."""


class _Widget(NamedTuple):
    cell: WidgetCell
    plan: FramePlan


@contextmanager
def _in_scratch_folder() -> Iterator[Path]:
    """Work among a copy of the lessons' files, since a view may save data beside them."""
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        lessons = shutil.ignore_patterns(".*", "*.ipynb")
        shutil.copytree(shipped("notebooks"), scratch, ignore=lessons, dirs_exist_ok=True)
        yield Path(scratch)


def _plan_type(source: str) -> type[FramePlan]:
    return FRAME_PLANS.get(widget_in(source), FramePlan)


def draw_frame_packs(
    cells: Iterable[WidgetCell], folder: Path, most: int
) -> dict[str, PackedFrames]:
    """Draw the frames of each widget, on all the cores. Say where they are, by the cell's source."""
    jobs: defaultdict[str, list[WidgetCell]] = defaultdict(list)
    for cell in cells:
        may_share = _plan_type(cell.source).shares_frames
        jobs[widget_in(cell.source) if may_share else cell.source].append(cell)
    with ProcessPoolExecutor() as pool:
        drawn = pool.map(partial(_draw, folder=folder, most=most), jobs.values())
        return {source: packed for job in drawn for source, packed in job.items()}


def _draw(cells: Sequence[WidgetCell], folder: Path, most: int) -> dict[str, PackedFrames]:
    """Draw the frames of some widgets of one kind, once for all that have the same sharing key."""
    sharing: defaultdict[str, list[_Widget]] = defaultdict(list)
    with _in_scratch_folder() as scratch:
        for cell in cells:
            plan = _plan_type(cell.source)(view_in(cell.source, scratch))
            sharing[repr(plan.sharing_key())].append(_Widget(cell, plan))
        searches = [(widgets, *_search(widgets, scratch, most)) for widgets in sharing.values()]
    packed: dict[str, PackedFrames] = {}
    for widgets, search, mismatches in searches:
        packed |= _write_packs([x.cell for x in widgets], search, mismatches, folder)
    return packed


def _search(
    widgets: Sequence[_Widget], scratch: Path, most: int
) -> tuple[FrameSearch, dict[str, Mismatch]]:
    """Follow each widget's script, and then search outwards from the states that it reached."""
    scripted: list[Transition] = []
    mismatches = {}
    for cell, plan in widgets:
        rehearsal = Rehearsal(plan.view, scratch)
        try:
            for step in on_site(cell.steps):
                scripted += rehearsal.follow(step)
        except Mismatch as mismatch:  # A lecturer may have edited the lesson.
            mismatches[cell.source] = mismatch
    starts = [plan.view.start for _, plan in widgets]
    return FrameSearch(widgets[0].plan, starts, scripted, most), mismatches


def _write_packs(
    cells: Sequence[WidgetCell],
    search: FrameSearch,
    mismatches: Mapping[str, Mismatch],
    folder: Path,
) -> dict[str, PackedFrames]:
    numbers = dict(zip(_in_order(search.frames), count()))
    frames = [search.frames[key] for key in numbers]
    packs = [
        _pack(frames[i : i + FRAMES_PER_PACK], numbers)
        for i in range(0, len(frames), FRAMES_PER_PACK)
    ]
    # A browser can then never mix the packs of two builds.
    digest = hashlib.sha256("".join(packs).encode()).hexdigest()[:10]
    name = f"{widget_in(cells[0].source)}-{digest}"
    (folder / name).mkdir(parents=True, exist_ok=True)
    for i, pack in enumerate(packs):
        (folder / name / f"{i}.js").write_text(pack, encoding="ascii")
    return {
        cell.source: PackedFrames(
            name, numbers[start], len(frames), search.complete, mismatches.get(cell.source)
        )
        for cell, start in zip(cells, search.starts, strict=True)
    }


def _in_order(frames: Mapping[str, Frame]) -> list[str]:
    """Put together the frames that differ only in their sliders: they pack well, and a drag needs them all."""
    moves = (x.move for frame in frames.values() for x in frame.outcomes if x.move.kind == "slider")
    slid = {path.partition("/")[0] for move in moves for path in move.change}

    def place(key: str) -> tuple[str, str]:
        state = frames[key].state
        assert isinstance(state, Mapping)
        return as_json([value for name, value in state.items() if name not in slid]), key

    return sorted(frames, key=place)


def _pack(frames: Sequence[Frame], numbers: Mapping[str, int]) -> str:
    """Write a script, since a page that is opened from a disk may load those and not fetch a file.

    Each distinct tag is stored once, because gzip sees less than one frame behind it.
    """
    pieces: dict[str, int] = {}
    packed = [
        {
            "state": frame.state,
            "pieces": [pieces.setdefault(x, len(pieces)) for x in _tags(frame.html)],
            "moves": [_move(outcome, numbers) for outcome in frame.outcomes],
            "score": frame.score,
        }
        for frame in frames
    ]
    text = as_json({"pieces": list(pieces), "frames": packed})
    zipped = base64.b64encode(gzip.compress(text.encode(), mtime=0)).decode()
    return f'document.currentScript.dataset.packed="{zipped}"'


def as_on_site(html: str) -> str:
    """Turn links to lessons into links to their pages."""
    return re.sub(r'(href="[\w-]+)\.ipynb', r"\1.html", html)


def _tags(html: str) -> list[str]:
    return re.split("(?=<)", as_on_site(html))


def _move(outcome: Outcome, numbers: Mapping[str, int]) -> Json:
    extras = {
        "band": outcome.move.band,
        "rounds": outcome.move.kind == "rounded",
        "resets": outcome.resets,
    }
    to = outcome.problem or numbers[outcome.to]
    return {"change": outcome.move.change, "to": to} | {x: y for x, y in extras.items() if y}
