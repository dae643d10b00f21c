"""Build the site."""

import re
import shutil
import tempfile
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

from ..course.prose import Mismatch
from ..data import DataError
from ..widgets.stage.widget import SCRIPT, STYLE
from .frame_packs import draw_frame_packs
from .front_page import POND, front_page
from .lesson_pages import FRAMES, prepare, widgets_in
from .pages import copy_sources, write_contents, write_redirects
from .publishing import check_folder, publish

_HERE = Path(__file__).parent


def _read(name: str) -> str:
    return (_HERE / "static" / name).read_text(encoding="utf-8")


def _script() -> str:
    """Join the modules into a plain script, since a page opened from a disk may load no module."""
    modules = SCRIPT.partition("export default")[0], _read("progress.js"), _read("site.js")
    plain = re.sub(r"(?m)^import [^;]*;|^export ", "", "".join(modules))
    return f"(() => {{\n{plain}}})();\n"


def _write_static(folder: Path) -> None:
    dark = STYLE.replace('[data-jp-theme-light="false"]', '[data-theme="dark"]')
    files = {
        "site.js": _script(),
        "site.css": dark + _read("site.css"),
        # The theme's own is 1.5 MB on every page. Without it, the icons come from its font.
        "scripts/fontawesome.js": "",
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def build_site(
    folder: Path,
    say: Callable[[str], object],
    binder: str | None,
    most_frames: int,
) -> int:
    """Write the site to a folder, and give Sphinx's exit status."""
    if not all(map(find_spec, ("sphinx", "myst_nb", "sphinx_book_theme"))):
        raise DataError('The site needs Sphinx. Install the kit with it: pip install ".[site]"')
    check_folder(folder)
    with tempfile.TemporaryDirectory() as scratch:
        built = Path(scratch, "html")
        status = _render(built, say, binder, most_frames)
        if status == 0:
            for line in publish(built, folder).advice():
                say(line)
            say(f"Open {folder / 'index.html'}")
    return status


def _render(built: Path, say: Callable[[str], object], binder: str | None, most_frames: int) -> int:
    """Build the site in a temporary folder. Sphinx and MyST-NB leave working files beside it."""
    from sphinx.cmd.build import build_main

    def warn(mismatch: Mismatch) -> None:
        cause = str(mismatch).splitlines()[0]
        say(f"A lesson does not fit its script, so some of its steps may not work. {cause}")

    source = built.with_name("source")
    notebooks = copy_sources(source)
    say("Drawing the widgets' frames. All of them take 10 to 20 minutes on two cores.")
    cells = [POND, *(cell for notebook in notebooks for cell in widgets_in(notebook, warn))]
    packs_by_source = draw_frame_packs(cells, built / FRAMES, most_frames)
    for mismatch in filter(None, (packed.mismatch for packed in packs_by_source.values())):
        warn(mismatch)
    drawn = {packed.folder: packed for packed in packs_by_source.values()}.values()
    say(
        f"Drew {sum(packed.frames for packed in drawn):,} frames for {len(packs_by_source)} widgets."
    )
    if partial := sum(not packed.complete for packed in packs_by_source.values()):
        say(f"In {partial} of them, some choices away from the lesson's steps need Python.")
    for notebook in notebooks:
        prepare(notebook, packs_by_source, binder)
    write_contents(source, front_page(packs_by_source, binder))
    _write_static(source / "_static")
    shutil.copy(_HERE / "conf.py", source)
    status = build_main(list(map(str, ("-q", "-d", built.with_name("trees"), source, built))))
    if status == 0:
        write_redirects(built)
        for template in built.glob("_static/*.html"):  # The theme copies these by mistake.
            template.unlink()
    return status
