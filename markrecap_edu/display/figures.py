"""Put a matplotlib figure on a page, where it follows the theme.

The figure itself stays an ordinary one, dark on white. The page gets an image of it that
``style.css`` turns over in the dark theme, so a saved notebook suits whichever theme opens it.
"""

import base64
import io
import re
from functools import partial
from typing import TYPE_CHECKING

from . import page
from .markup import Markup, tag
from .narrow_figures import can_be_narrowed, narrowed

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A drawing of very many marks is smaller, and quicker to paint, as pixels.
_MOST_SVG_BYTES = 150_000
_PHONE = "screen and (max-width: 560px)"


def figure_html(figure: "Figure", description: str = "") -> Markup:
    """Give a figure as an image element. By default its titles and axes describe it."""
    return tag(
        "img",
        alt=description or _describe(figure),
        cls="mr-plot" if _is_on_white(figure) else None,
        src=_as_address(figure),
    )


def _as_address(figure: "Figure") -> str:
    from matplotlib import rc_context

    save = partial(figure.savefig, bbox_inches="tight", facecolor="auto", transparent=False)
    drawing, kind = io.BytesIO(), "svg+xml"
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "mr"}):
        save(drawing, format="svg", metadata={"Date": None})
    if drawing.tell() > _MOST_SVG_BYTES:
        drawing, kind = io.BytesIO(), "png"
        save(drawing, format="png", dpi="figure")
    content = drawing.getvalue() if kind == "png" else _compacted(drawing.getvalue())
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def _compacted(svg: bytes) -> bytes:
    """Leave out the indentation, the metadata and the names of groups. A label's own < is escaped."""
    svg = re.sub(rb"(?s)<metadata>.*?</metadata>|(?<=>)\n *(?=<)", b"", svg)
    svg = re.sub(rb"<(?:path|use|text) [^>]*>", _with_short_coordinates, svg)
    return re.sub(rb'<g id="[^"]*"', b"<g", svg)


def _with_short_coordinates(mark: re.Match[bytes]) -> bytes:
    """Keep two decimals of each point, which is far finer than a pixel."""
    return re.sub(rb'(?<=[ "])(-?\d+\.\d{2})\d+', rb"\1", mark[0])


def follow_theme(figure: "Figure") -> None:
    """Have a notebook show this one figure in its own theme. The usual PNG is saved beside it."""
    # IPython looks for this method on the figure itself, so no other figure is touched.
    vars(figure)["_repr_html_"] = partial(_output, figure)


def _output(figure: "Figure") -> str | None:
    """A figure that the user has given another background is left to the notebook."""
    if not _is_on_white(figure):
        return None
    for_phones = None
    if can_be_narrowed(figure):
        for_phones = tag("source", media=_PHONE, srcset=_as_address(narrowed(figure)))
    return str(page.styled(tag("picture", for_phones, figure_html(figure))))


def _is_on_white(figure: "Figure") -> bool:
    from matplotlib.colors import to_rgba

    return min(to_rgba(figure.get_facecolor())) > 0.9


def _describe(figure: "Figure") -> str:
    sentences = [figure.get_suptitle()]
    for ax in figure.axes:
        sentences += [*ax.get_title("left").splitlines(), ax.get_title()]
        sentences.append(" against ".join(filter(None, [ax.get_ylabel(), ax.get_xlabel()])))
    return ". ".join(filter(None, sentences)) or "A plot"
