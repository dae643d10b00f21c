"""What a view is: a function from a small state to a frame."""

from collections.abc import Iterator
from typing import ClassVar, Generic, TypeVar

from ...data import Data, DataError
from ...data.offers import without_advice
from ...display import page
from ...display.markup import Child, Markup, join, tag
from ...display.typeset import with_drawn_hats
from .state import S

C = TypeVar("C")


class CannotResume(DataError):
    """Something that a kept state needs is gone. The message tells the student what to do."""


class View(Generic[S]):
    """One widget's subject. It keeps nothing that changes: that is all in the state.

    Each attribute that is a control, or a list or dict of controls, can be set from Python through
    the widget's attribute of the same name.

    Parameters
    ----------
    title : str
        What the view is.
    caption : str or data
        What its data are. The data themselves give their title, and any warnings.
    start : state
        A frozen dataclass; see `state`.
    """

    offers: ClassVar[tuple[str, ...]] = ()
    """Methods of a state whose answers the widget gives as attributes, such as `histories`."""

    def __init__(self, title: str, caption: str | Data, start: S) -> None:
        self.title = title
        self.start = start
        self.caption = caption if isinstance(caption, str) else caption.title
        self.subject = None if isinstance(caption, str) else caption
        self.warnings = (
            () if isinstance(caption, str) else tuple(map(without_advice, caption.warnings))
        )

    def made_from(self) -> str:
        """Identify the data, so that kept work is used only with them.

        It must not depend on any wording, or an upgrade would discard that work.
        """
        return "" if self.subject is None else self.subject._fingerprint()

    def settle(self, state: S) -> S:
        """Give the state that follows from one asked for, or refuse it with a `DataError`.

        It must be quick, depend on nothing but `state`, and leave a settled state as it is.
        """
        return state

    def resume(self, state: S) -> S:
        """Take over a state from an earlier run. Only a view that holds files has anything to do.

        It raises `CannotResume` if they are gone.
        """
        return state

    def controls(self, kind: type[C]) -> Iterator[C]:
        """Give the view's controls of one kind, including those in a list or dict."""
        for held in vars(self).values():
            many = (
                held.values()
                if isinstance(held, dict)
                else held
                if isinstance(held, list)
                else [held]
            )
            yield from (x for x in many if isinstance(x, kind))

    def draw(self, state: S) -> Child:
        """Draw a settled state. The same state must always give the same frame."""
        raise NotImplementedError

    def is_quick(self, state: S) -> bool:
        """Tell whether a state is drawn in a few hundredths of a second, so can be drawn ahead."""
        return True

    def heading(self) -> Markup:
        """Write the title, and what the data are."""
        caption = tag("span", self.caption, cls="mr-caption") if self.caption else None
        return tag("p", tag("b", self.title), " ", caption, cls="mr-title")

    def frame(self, state: S) -> Markup:
        """Draw a state under the heading."""
        return with_drawn_hats(join(self.heading(), self.warned(), self.draw(state)))

    def warned(self) -> Markup | None:
        """Write the first warning on one line, which opens to show them all."""
        if not self.warnings:
            return None
        more = f"({len(self.warnings)} in all) " if len(self.warnings) > 1 else None
        summary = tag("summary", more, self.warnings[0])
        return tag("details", summary, map(page.paragraph, self.warnings[1:]), cls="mr-warning")

    def still(self, state: S) -> Markup | None:
        """Draw a state for a reader who has no kernel and cannot leave it. None means its frame."""
        return None
