"""The arrangements that views share, so that the same idea always looks the same."""

from ...display.markup import Child, Markup, classes, join, tag
from ...display.shapes import Colour
from .controls import Button, Choice
from .state import Change


def row(*children: Child) -> Markup:
    """Set controls side by side, wrapping on a narrow screen."""
    return tag("div", children, cls="mr-row")


def beside(*children: Child) -> Markup:
    """Set pictures or blocks side by side. On a phone they go one above another."""
    return tag("div", children, cls="mr-beside")


def block(*children: Child, share: int = 430) -> Markup:
    """Hold words or a table `beside` a picture, taking as much room as one `share` pixels wide."""
    return tag("div", children, cls="mr-block", style=f"flex:{share} 1 0")


def far_end(*children: Child) -> Markup:
    """Push controls to the right-hand end of a `row`."""
    return tag("div", children, cls="mr-row mr-far-end")


def lead(*words: Child) -> Markup:
    """Write the one question or idea that a frame is about."""
    return tag("p", words, cls="mr-lead")


def asks(question: str, *controls: Child) -> Markup:
    """Write a step's question, with the controls that belong to it at the far end."""
    return tag("div", lead(question), far_end(controls), cls="mr-row mr-asks")


def says(*words: Child) -> Markup:
    """Write what the frame shows, in a line that a screen reader speaks when it changes."""
    return tag("p", words, cls="mr-says", role="status")


def in_sight(*lines: Child) -> Markup:
    """Repeat a result at the foot of a phone's screen. It must be the last part of its frame."""
    return tag(
        "div", (tag("p", x) for x in lines), cls="mr-if-narrow mr-in-sight", aria_hidden=True
    )


def steady(*children: Child, lines: int = 2) -> Markup:
    """Keep room for words that change, so that the widget's height does not."""
    return tag("div", children, cls="mr-block", style=f"min-height:{1.4 * lines:.1f}em;gap:0")


def inked(colour: Colour, *words: Child) -> Markup:
    """Give words the colour of the quantity that they name."""
    return tag("b", words, cls=classes(colour))


def was_now(before: str, now: str) -> Markup:
    """Write a value, with the old one beside it if it has changed."""
    if before == now:
        return join(now)
    return join(tag("span", before, " → ", cls="mr-was"), tag("b", now))


def window(label: str, *children: Child, height: int = 400) -> Markup:
    """Hold more than fits on a screen, to be scrolled."""
    return tag(
        "div",
        children,
        cls="mr-window",
        style=f"max-height:{height}px",
        tabindex=0,
        role="group",
        aria_label=label,
        data_key=label,
    )


def inside(path: str, *frame: Child) -> Markup:
    """Show another view's frame, whose state is kept at `path` in this one's."""
    return tag("div", frame, cls="mr-inside", data_scope=path, data_key=path)


def back_and_next(steps: Choice, also: Change | None = None) -> tuple[Button[object], ...]:
    """Make the two buttons that walk through a choice of steps, and `also` make a change."""

    def walking(label: str, by: int) -> Button[object]:
        def change(state: object) -> Change | None:
            onward = steps.onward(state, by)
            return onward and {**onward, **(also or {})}

        return Button(label, change)

    return walking("◀ Back", -1), walking("Next ▶", 1)
