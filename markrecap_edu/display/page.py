"""Small pieces of HTML and their style. Every piece escapes what is not `Markup`."""

import re
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from numbers import Real
from typing import Protocol

import pandas as pd

from ..working.numbers import show
from .markup import Child, Markup, classes, join, tag

_LONGEST_PINNED_WORD = 22
"""A first column with a longer word scrolls with its table, since on a phone it would hide the rest."""


class Shown(Protocol):
    """A value that writes its own HTML, such as a result."""

    def html(self) -> str:
        """Write it, with the user's text escaped."""


@cache
def css(*names: str) -> str:
    """Give CSS files of this package on one line; by default, those that any page needs."""
    sheets = (files(__package__).joinpath(name) for name in names or ("picture.css", "style.css"))
    text = " ".join(sheet.read_text(encoding="utf-8") for sheet in sheets)
    # Every output carries its own copy, so comments and needless spaces are left out.
    text = " ".join(re.sub(r"(?s)/\*.*?\*/", "", text).split())
    return text.replace("; } ", "}").replace("; ", ";").replace(", ", ",")


def stylesheet(*names: str) -> Markup:
    """Give those files as a style element."""
    return tag("style", Markup(css(*names)))


def by_width(wide: Child, narrow: Child) -> Markup:
    """Show `wide` on a laptop, and `narrow` on a phone, where a picture may be 450 pixels wide.

    Both are drawn every time, so prefer two pictures beside each other where that will do.
    """
    return join(tag("div", wide, cls="mr-if-wide"), tag("div", narrow, cls="mr-if-narrow"))


def untypeset(html: Child, cls: str = "") -> Markup:
    """Wrap HTML so that MathJax leaves a label such as $a_b$ as it was typed."""
    return tag("div", html, cls=f"{cls} tex2jax_ignore mathjax_ignore".lstrip())


def styled(html: Child) -> Markup:
    """Make HTML stand alone as a cell's output."""
    return join(stylesheet(), untypeset(html, "mr"))


def output(value: Shown) -> str:
    """Give what a value's ``_repr_html_`` returns: a plain string, which joins with any other."""
    return str(styled(Markup(value.html())))


def heading(text: Child) -> Markup:
    """Write a small heading."""
    return tag("p", tag("b", text), cls="mr-heading")


def caption(text: Child) -> Markup:
    """Write a line of secondary text, or nothing."""
    return tag("p", text, cls="mr-caption") if text else Markup()


def paragraph(text: Child) -> Markup:
    """Write a paragraph."""
    return tag("p", text)


def verdict(
    right: bool, text: Child = "", wrong: str = "Not yet.", praise: str = "Right."
) -> Markup:
    """Tell a learner whether an answer was right."""
    kind, word = ("right", f"✓ {praise}") if right else ("wrong", f"✗ {wrong}")
    return tag("p", tag("b", word), " ", text, cls=classes(kind), role="status")


def warnings(lines: Iterable[str]) -> Markup:
    """Write doubts about the data so that they stand out, or nothing."""
    return join(tag("p", line, cls="mr-warning") for line in lines)


def bullets(lines: Iterable[Child]) -> Markup:
    """Write a list, or nothing."""
    items = [tag("li", line) for line in lines]
    return tag("ul", items, cls="mr-notes") if items else Markup()


def folded(summary: Child, html: Child) -> Markup:
    """Hide HTML behind a line that opens it."""
    return tag("details", tag("summary", summary), html)


def scrolling(html: Child) -> Markup:
    """Let a wide table scroll sideways, from the keyboard too."""
    return tag("div", html, cls="mr-scroll", tabindex=0)


def cell(value: object) -> str:
    """Write one entry of a table as text."""
    if value is None or value is pd.NA:
        return ""
    return show(float(value)) if isinstance(value, Real) else str(value)


def table(frame: pd.DataFrame, *, lit: Iterable[int] = ()) -> Markup:
    """Write a table without its index. The rows at the positions `lit` stand out."""
    lit = set(lit)
    rows = [[cell(value) for value in row] for row in frame.itertuples(index=False)]
    kinds = [
        classes(words=any(_is_prose(row[column]) for row in rows))
        for column in range(frame.shape[1])
    ]
    head = (
        tag("th", str(name), scope="col", cls=kind)
        for name, kind in zip(frame.columns, kinds, strict=True)
    )
    body = (
        tag(
            "tr",
            (tag("td", text, cls=kind) for text, kind in zip(row, kinds, strict=True)),
            cls=classes(lit=i in lit),
        )
        for i, row in enumerate(rows)
    )
    parts = tag("thead", tag("tr", head)), tag("tbody", body)
    is_wide = any(
        len(word) > _LONGEST_PINNED_WORD for row in rows for word in "".join(row[:1]).split()
    )
    return scrolling(tag("table", parts, cls=classes("table", unpinned=is_wide)))


def _is_prose(text: str) -> bool:
    return sum(letter.isalpha() for letter in text) > 8


def text_table(frame: pd.DataFrame) -> str:
    """Write a table as text whose layout does not depend on the version of pandas."""
    rows = [
        [str(name) for name in frame.columns],
        *([cell(value) for value in row] for row in frame.itertuples(index=False)),
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.rjust, row, widths)).rstrip() for row in rows)
