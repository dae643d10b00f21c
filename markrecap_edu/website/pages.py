"""Lay out the site's pages for Sphinx, and redirect the addresses that they once had."""

import os
import posixpath
import re
import shutil
from collections.abc import Iterable
from importlib import import_module
from inspect import isclass, isfunction
from pathlib import Path

from ..course.outline import LESSONS, PARTS, former_names
from ..datasets.shipped import shipped

_FILES = ("README.md", "CONTRIBUTING.md", "CHANGELOG.md", "LICENSE", "CITATION.cff")
_MODULES = {
    "markrecap_edu": "Data, estimators and simulation",
    "markrecap_edu.checks": "Tests of assumptions",
    "markrecap_edu.datasets": "Data sets",
    "markrecap_edu.exercises": "Exercises",
    "markrecap_edu.widgets": "Widgets",
}
_FOR_DEVELOPERS = ("README", "docs/architecture", "CONTRIBUTING", "docs/benchmarks", "CHANGELOG")
_LINK = re.compile(r"\[([^][]*)\]\((?!https?:|#)([^)#]+)[^)]*\)")
_REDIRECT = """\
<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>This page has moved</title>
<link rel="canonical" href="{to}"><script>location.replace("{to}" + location.hash)</script>
<noscript><meta http-equiv="refresh" content="0; url={to}"></noscript>
<p>This page has <a href="{to}">a new address</a>.</p></html>
"""


def copy_sources(source: Path) -> list[Path]:
    """Lay the pages out as they are in the repository, so that their links hold. List the notebooks."""
    for folder in ("docs", "datasets", "notebooks"):
        shutil.copytree(shipped(folder), source / folder, ignore=shutil.ignore_patterns(".*"))
    for name in _FILES:
        shutil.copy(shipped("docs").parent / name, source)
    for page in source.glob("**/*.md"):
        _mend_links(page)
    (source / "api").mkdir()
    for name, title in _MODULES.items():
        (source / "api" / f"{name}.rst").write_text(_reference(name, title), encoding="utf-8")
    return sorted(source.glob("*/*.ipynb"))


def write_contents(source: Path, front_page: str) -> None:
    """Write the front page, with the side bar's contents, and a page to head each other section."""

    def found(*patterns: str) -> list[str]:
        paths = (path for pattern in patterns for path in sorted(source.glob(pattern)))
        return [path.relative_to(source).with_suffix("").as_posix() for path in paths]

    sections = {
        "guides": (
            "Guides for lecturers and biologists",
            [x for x in found("docs/*.md", "docs/*.ipynb") if x not in _FOR_DEVELOPERS],
        ),
        "studies": ("The studies and their data", found("datasets/*/*.md")),
        "developers": ("For developers", [*_FOR_DEVELOPERS, *found("api/*.rst")]),
    }
    for name, (title, pages) in sections.items():
        text = f"# {title}\n{_contents(pages, ':titlesonly:', ':maxdepth: 1')}"
        (source / f"{name}.md").write_text(text, encoding="utf-8")
    for part, lessons in PARTS.items():
        typed_entries = (f"{x.number}. {x.title} <notebooks/{x.stem}>" for x in lessons)
        front_page += _contents(typed_entries, f":caption: {part}", ":hidden:")
    in_course = {f"notebooks/{lesson.stem}" for lesson in LESSONS.values()}
    added = [x for x in found("notebooks/*.ipynb") if x not in in_course]
    front_page += _contents([*added, *sections], ":caption: More", ":hidden:")
    (source / "index.md").write_text(front_page, encoding="utf-8")


def _contents(pages: Iterable[str], *options: str) -> str:
    return "\n".join(["\n```{toctree}", *options, "", *pages, "```\n"])


def write_redirects(built: Path) -> None:
    """Leave a page at each former address, which sends the reader on."""
    for former, present in former_names().items():
        to = posixpath.relpath(f"{present}.html", posixpath.dirname(former))
        (built / f"{former}.html").write_text(_REDIRECT.format(to=to), encoding="utf-8")


def _mend_links(page: Path) -> None:
    """Unlink what the site lacks, such as tests."""

    def mended(link: re.Match[str]) -> str:
        return link[0] if Path(os.path.normpath(page.parent / link[2])).is_file() else link[1]

    page.write_text(_LINK.sub(mended, page.read_text(encoding="utf-8")), encoding="utf-8")


def _reference(name: str, title: str) -> str:
    """Write the page for one module's public classes and functions."""
    module = import_module(name)
    lines = [title, "=" * len(title), f"\n.. module:: {name}\n"]
    for public in sorted(module.__all__):
        thing = getattr(module, public)
        if isclass(thing):
            inherited = "   :inherited-members: ValueError\n" * (not issubclass(thing, Exception))
            lines.append(f".. autoclass:: {public}\n   :members:\n{inherited}")
        elif isfunction(thing):
            lines.append(f".. autofunction:: {public}\n")
    return "\n".join(lines)
