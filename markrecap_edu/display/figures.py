"""Put a matplotlib figure on a page, where it follows the theme.

The figure itself stays an ordinary one, dark on white. The page gets an image of it that
``style.css`` turns over in the dark theme, so a saved notebook suits whichever theme opens it.
"""

import base64
import io
from functools import partial
from typing import TYPE_CHECKING

from . import page
from .markup import Markup, tag

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A drawing of very many marks is smaller, and quicker to paint, as pixels.
_MOST_SVG_BYTES = 150_000


def figure_html(figure: "Figure", description: str = "") -> Markup:
    """Give a figure as an image element. By default its titles and axes describe it."""
    from matplotlib import rc_context

    save = partial(figure.savefig, bbox_inches="tight", facecolor="auto", transparent=False)
    drawing, kind = io.BytesIO(), "svg+xml"
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "mr"}):
        save(drawing, format="svg", metadata={"Date": None})
    if drawing.tell() > _MOST_SVG_BYTES:
        drawing, kind = io.BytesIO(), "png"
        save(drawing, format="png", dpi="figure")
    return tag(
        "img",
        alt=description or _describe(figure),
        cls="mr-plot" if _is_on_white(figure) else None,
        src=f"data:image/{kind};base64,{base64.b64encode(drawing.getvalue()).decode()}",
    )


def follow_theme(figure: "Figure") -> None:
    """Have a notebook show this one figure in its own theme. The usual PNG is saved beside it."""
    # IPython looks for this method on the figure itself, so no other figure is touched.
    vars(figure)["_repr_html_"] = partial(_output, figure)


def _output(figure: "Figure") -> str | None:
    """A figure that the user has given another background is left to the notebook."""
    return str(page.styled(figure_html(figure))) if _is_on_white(figure) else None


def _is_on_white(figure: "Figure") -> bool:
    from matplotlib.colors import to_rgba

    return min(to_rgba(figure.get_facecolor())) > 0.9


def _describe(figure: "Figure") -> str:
    sentences = [figure.get_suptitle()]
    for ax in figure.axes:
        sentences += [*ax.get_title("left").splitlines(), ax.get_title()]
        sentences.append(" against ".join(filter(None, [ax.get_ylabel(), ax.get_xlabel()])))
    return ". ".join(filter(None, sentences)) or "A plot"
