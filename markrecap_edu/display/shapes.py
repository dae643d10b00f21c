"""The shapes that pictures are made of. Lengths are in pixels, from the top left.

A colour is the name of one in ``picture.css``, so that it follows the page's theme.
"""

from collections.abc import Iterable
from typing import Literal, TypeAlias

from .markup import Attribute, Child, Markup, classes, tag

Colour: TypeAlias = Literal[
    "ink", "paper", "rule", "soft", "blue", "orange", "green", "purple", "grey", "red"
]
Anchor: TypeAlias = Literal["start", "middle", "end"]
Point: TypeAlias = tuple[float, float]


def picture(
    width: float, height: float, description: str, *marks: Child, touchable: bool = False
) -> Markup:
    """Hold shapes. It shrinks with the page, and pictures side by side shrink alike.

    The `description` is what a screen reader says. A picture with controls in it is `touchable`.
    """
    return tag(
        "svg",
        marks,
        cls="mr-picture",
        viewBox=f"0 0 {width:g} {height:g}",
        style=f"max-width:{width:g}px;flex:{width:g} 1 0",
        role="group" if touchable else "img",
        aria_label=description,
    )


def text(
    x: float,
    y: float,
    words: Child,
    colour: Colour = "ink",
    *,
    anchor: Anchor = "start",
    bold: bool = False,
    size: Literal["small", "big"] | None = None,
    halo: bool = False,
) -> Markup:
    """Write on the baseline `y`. A `halo` keeps it legible over lines."""
    look = classes(colour, size, bold=bold, halo=halo)
    side = None if anchor == "start" else anchor
    return tag("text", words, x=float(x), y=float(y), cls=look, text_anchor=side)


def words(said: Child, colour: Colour, *, bold: bool = True) -> Markup:
    """Colour some of the words of a `text`."""
    return tag("tspan", said, cls=classes(colour, bold=bold))


def stroke(
    path: str, colour: Colour = "ink", width: float = 1.5, *, dashed: bool = False
) -> Markup:
    """Draw along an SVG path."""
    look = classes(colour, "stroke", dashed=dashed)
    return tag("path", d=path, cls=look, stroke_width=float(width))


def fill(path: str, colour: Colour, shade: float = 1.0) -> Markup:
    """Fill an SVG path. A `shade` below 1 is a tint."""
    return tag("path", d=path, cls=classes(colour), opacity=float(shade) if shade < 1 else None)


def through(points: Iterable[Iterable[float]]) -> str:
    """Give the path that joins points."""
    joined = "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
    return joined and f"M{joined}"


def line(
    start: Point, end: Point, colour: Colour = "ink", width: float = 1.5, *, dashed: bool = False
) -> Markup:
    """Draw a straight line."""
    return stroke(through([start, end]), colour, width, dashed=dashed)


def arrow(start: Point, end: Point, colour: Colour = "ink", width: float = 1.5) -> Markup:
    """Draw a line with a head at its end."""
    tip = complex(*end)
    back = complex(*start) - tip
    barbs = [tip + back / (abs(back) or 1) * complex(7, side) for side in (-4, 4)]
    head = through((z.real, z.imag) for z in (barbs[0], tip, barbs[1]))
    return stroke(through([start, end]) + head, colour, width)


def box(
    x: float,
    y: float,
    width: float,
    height: float,
    colour: Colour,
    shade: float = 1.0,
    *,
    corner: float = 0,
    outline: bool = False,
    dashed: bool = False,
    **attributes: Attribute,
) -> Markup:
    """Draw a rectangle from its top left corner."""
    return tag(
        "rect",
        x=float(x),
        y=float(y),
        width=float(max(width, 0)),
        height=float(max(height, 0)),
        rx=float(corner) or None,
        cls=classes(colour, outline=outline, dashed=dashed),
        fill_opacity=float(shade) if shade < 1 else None,
        **attributes,
    )


def dot(x: float, y: float, radius: float, colour: Colour, *, hollow: bool = False) -> Markup:
    """Draw a circle."""
    return tag(
        "circle",
        cx=float(x),
        cy=float(y),
        r=float(radius),
        cls=classes(colour, hollow=hollow),
        stroke_width=1.8 if hollow else None,
    )


def dots(points: Iterable[Iterable[float]], radius: float, colour: Colour) -> Markup:
    """Draw many equal circles as one element, which a browser paints quickly."""
    path = "".join(f"M{x:.1f} {y:.1f}h0" for x, y in points)
    look = classes(colour, "stroke")
    return tag("path", d=path, cls=look, stroke_width=2.0 * radius, stroke_linecap="round")


def group(*marks: Child, **attributes: Attribute) -> Markup:
    """Hold shapes that act as one."""
    return tag("g", marks, **attributes)


def gliding(key: str, x: float, y: float, *marks: Child, delay: float = 0) -> Markup:
    """Hold shapes drawn around (0, 0), which glide from where the last frame had that `key`."""
    style = f"transform:translate({x:.1f}px,{y:.1f}px)"
    if delay:
        style += f";transition-delay:{delay:.2f}s"
    return group(marks, cls="mr-glide", data_key=key, style=style)
