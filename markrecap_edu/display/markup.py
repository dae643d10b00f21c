"""Build HTML and SVG so that text stays text.

`Markup` is a string that is already HTML. Every other string is escaped on its way in, whether it
is a child or an attribute.
"""

from collections.abc import Iterable
from functools import cache
from html import escape
from typing import TypeAlias

from markupsafe import Markup

__all__ = ["Attribute", "Child", "Markup", "classes", "join", "tag"]

Child: TypeAlias = "str | int | Iterable[Child] | None"
"""Text, markup, a whole number, nothing, or any nesting of those."""

Attribute: TypeAlias = str | int | float | bool | None

VOID = frozenset({"br", "col", "hr", "img", "input", "meta", "source"})


def tag(element: str, /, *children: Child, **attributes: Attribute) -> Markup:
    """Write an element.

    In an attribute's name, ``_`` stands for ``-`` and ``cls`` for ``class``. None and False leave
    it out, except that ARIA's states are spelled "true" and "false". A float is a length in pixels,
    and is rounded: give any other number as a string.

    Examples
    --------
    >>> print(tag("p", "1 < 2", tag("b", 3), cls="mr-caption", hidden=False))
    <p class="mr-caption">1 &lt; 2<b>3</b></p>
    """
    parts = ["<", element]
    for key, value in attributes.items():
        if value is None:
            continue
        name = _attribute_name(key)
        if isinstance(value, str):
            parts.append(f' {name}="{escape(str(value))}"')
        elif isinstance(value, float):
            parts.append(f' {name}="{round(value, 2):g}"')
        elif not isinstance(value, bool):
            parts.append(f' {name}="{value}"')
        elif name.startswith("aria-"):
            parts.append(f' {name}="{"true" if value else "false"}"')
        elif value:
            parts.append(f' {name}=""')
    parts.append(">")
    if element not in VOID:
        _gather(children, parts)
        parts.append(f"</{element}>")
    return Markup("".join(parts))


def join(*children: Child) -> Markup:
    """Set children one after another."""
    parts: list[str] = []
    _gather(children, parts)
    return Markup("".join(parts))


def classes(*always: str | None, **flags: object) -> str | None:
    """List the kit's CSS classes: those named, and those whose flag holds.

    Examples
    --------
    >>> classes("cell", "blue", lit=True, changed=False)
    'mr-cell mr-blue mr-lit'
    """
    names = [*filter(None, always), *(name for name, on in flags.items() if on)]
    return " ".join(f"mr-{name.replace('_', '-')}" for name in names) or None


@cache
def _attribute_name(key: str) -> str:
    return "class" if key == "cls" else key.rstrip("_").replace("_", "-")


def _gather(children: Iterable[Child], parts: list[str]) -> None:
    for child in children:
        if isinstance(child, Markup):
            parts.append(child)
        elif isinstance(child, str):
            parts.append(escape(child, quote=False))
        elif isinstance(child, Iterable):
            _gather(child, parts)
        elif child is not None:
            parts.append(escape(str(child), quote=False))
