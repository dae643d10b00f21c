"""Rewrite a lesson for the site, where there is no Python and no Jupyter."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from pathlib import Path
from urllib.parse import quote

import nbformat
from nbformat import NotebookNode

from ..course.outline import LESSONS
from ..course.prose import Mismatch
from ..course.script import Step, script_for, widget_in
from ..display.markup import Markup, tag
from ..widgets.stage.widget import NOTICE
from .frame_packs import FRAMES_PER_PACK, PackedFrames, WidgetCell, as_on_site

FRAMES = "_frames"
_LIMITS = "This page cannot show every choice, such as a button with a dashed edge. For those, "
_JUPYTER = "jupyter-only"
_SLUGS = {lesson.stem: slug for slug, lesson in LESSONS.items()}


def _is_shown(cell: NotebookNode) -> bool:
    return _JUPYTER not in cell.metadata.get("tags", ())


def widgets_in(notebook: Path, warn: Callable[[Mismatch], object]) -> Iterator[WidgetCell]:
    """Give a notebook's widgets, with their steps if it is a lesson whose script fits its text."""
    steps: tuple[Step, ...] = ()
    if notebook.stem in _SLUGS:
        try:
            steps = script_for(_SLUGS[notebook.stem]).steps
        except Mismatch as mismatch:
            warn(mismatch)
    for position, cell in enumerate(nbformat.read(notebook, 4).cells):
        if cell.cell_type == "code" and _is_shown(cell) and widget_in(cell.source):
            yield WidgetCell(cell.source, tuple(x for x in steps if x.cell == position))


def running_link(binder: str | None, path: str, root: str = "../") -> Markup:
    """Link to a notebook on Binder, or else to the page on installing the kit."""
    address = f"{binder}?labpath={quote(path)}" if binder else f"{root}docs/running.html"
    return tag("a", "run this lesson in Python", href=address)


def without_jupyter(markdown: str) -> str:
    """Leave out the words that are marked as Jupyter's, and uncover those for the site."""
    markdown = re.sub(rf'(?s)<span class="{_JUPYTER}">.*?</span>', "", markdown)
    return re.sub(r"(?s)<!-- site: ?(.*?) ?-->", r"\1", markdown)


def prepare(path: Path, packs_by_source: Mapping[str, PackedFrames], binder: str | None) -> None:
    """Rewrite a notebook in place. Each code cell gets a tag with its position in the original."""
    notebook = nbformat.read(path, 4)
    run = running_link(binder, f"{path.parent.name}/{path.name}")
    cells: list[NotebookNode] = []
    seen = Counter[str]()
    for position, cell in enumerate(notebook.cells):
        if not _is_shown(cell):
            continue
        if cell.cell_type != "code":
            cell.source = without_jupyter(cell.source)
            cells.append(cell)
            continue
        cell.metadata.tags = ["remove-input", f"cell-{position}"]
        for shown in (output.get("data", {}) for output in cell.outputs):
            if html := shown.get("text/html"):
                shown["text/html"] = as_on_site(without_style(html))
        if cell.source in packs_by_source:
            name = hashlib.sha256(cell.source.encode()).hexdigest()[:12] + "+" * seen[cell.source]
            seen[cell.source] += 1
            still = cell.outputs[-1].data
            still["text/html"] = live(
                still["text/html"], packs_by_source[cell.source], name, run, "../"
            )
        else:
            cells.append(_folded_code(cell))
        if cell.metadata.get("jupyter", {}).get("outputs_hidden"):
            _fold(cell, "hide-output", "the result", ", once you have predicted it")
        cells += [cell] if cell.outputs else []
    about = tag("p", "To change the code, or to use your own data, ", run, ".", cls="mr-about")
    notebook.cells = [*cells, nbformat.v4.new_markdown_cell(str(about))]
    nbformat.write(notebook, path)


def _folded_code(cell: NotebookNode) -> NotebookNode:
    code = deepcopy(cell)
    code.id = f"code-{cell.id}"[:64]
    code.outputs = []
    code.metadata.tags = []
    _fold(code, "hide-input", "the Python code")
    return code


def _fold(cell: NotebookNode, kind: str, what: str, when: str = "") -> None:
    cell.metadata.tags.append(kind)
    cell.metadata.mystnb = {
        "code_prompt_show": f"Show {what}{when}",
        "code_prompt_hide": f"Hide {what}",
    }


def without_style(html: str) -> str:
    """Take out the kit's style sheet, which the site has once."""
    return re.sub(r"<style>\.mr .*?</style>", "", html)


def live(still: str, packed: PackedFrames, name: str, run: Markup, root: str) -> str:
    """Wrap a widget's still so that ``site.js`` brings it to life, and keeps its work by `name`."""
    host = tag(
        "div",
        Markup(still.replace(NOTICE, "This is a still picture, until the widget has loaded.")),
        data_frames=f"{root}{FRAMES}/{packed.folder}",
        data_start=packed.start,
        data_per_pack=FRAMES_PER_PACK,
        data_count=packed.frames,
        data_cell=name,
    )
    limits = tag("p", _LIMITS, run, ".", cls="mr-about mr-way-out")
    return str(host + limits)
