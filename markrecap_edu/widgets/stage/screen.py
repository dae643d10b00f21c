"""Read a frame as its user does: its words, and its controls by name."""

import json
from dataclasses import dataclass, field
from html.parser import HTMLParser

from ...display.markup import VOID
from .state import Change, Json

_INLINE = {"a", "b", "i", "em", "strong", "var", "span", "tspan", "sub", "sup", "code"}


@dataclass
class Element:
    """An element of a frame. The paths of its fields lie within `scope`."""

    tag: str
    attributes: dict[str, str]
    scope: str
    label: "Element | None" = None
    pieces: list[str] = field(default_factory=list)
    options: "list[Element]" = field(default_factory=list)

    @property
    def words(self) -> str:
        """Its text, on one line."""
        return " ".join("".join(self.pieces).split())

    @property
    def name(self) -> str:
        """What a screen reader calls it."""
        own = self.label.words if self.label and self.tag in ("input", "textarea") else self.words
        return self.attributes.get("aria-label") or own

    @property
    def classes(self) -> list[str]:
        """Its CSS classes."""
        return self.attributes.get("class", "").split()

    @property
    def path(self) -> str:
        """The path of the value that it holds, if it is a box or a list."""
        return self.scope + self.attributes["data-field"]

    @property
    def change(self) -> Change:
        """The change that a click on it makes."""
        return {self.scope + x: y for x, y in json.loads(self.attributes["data-set"]).items()}

    @property
    def tracks(self) -> dict[str, dict[str, Json]]:
        """The range of each slider that it moves, by path."""
        if "data-scale" in self.attributes:
            return {self.path: json.loads(self.attributes["data-scale"])}
        return {
            self.scope + x["field"]: x for x in json.loads(self.attributes.get("data-drag", "[]"))
        }


class Screen(HTMLParser):
    """A frame's `elements` and `words`.

    The words include what is in each box and what each list has chosen. A picture's version for
    phones is left out, unless this is a `phone`, when the wide version is.
    """

    def __init__(self, html: str, *, phone: bool = False) -> None:
        super().__init__()
        self.elements: list[Element] = []
        self._open = [Element("", {}, "")]
        self._unseen = "mr-if-wide" if phone else "mr-if-narrow"
        self._hidden_from: int | None = None
        self.feed(html)
        self.words = self._open[0].words

    def having(self, attribute: str) -> list[Element]:
        """Give the elements that have an attribute, and are not disabled."""
        return [
            x for x in self.elements if attribute in x.attributes and "disabled" not in x.attributes
        ]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        """Open an element."""
        parent = self._open[-1]
        attributes = {name: value or "" for name, value in attrs}
        scope = parent.scope + (
            f"{attributes['data-scope']}/" if "data-scope" in attributes else ""
        )
        element = Element(tag, attributes, scope, parent if parent.tag == "label" else parent.label)
        if self._hidden_from is None and (tag == "style" or self._unseen in element.classes):
            self._hidden_from = len(self._open)
        if self._hidden_from is None:
            self.elements.append(element)
            if tag == "option":
                parent.options.append(element)
            elif attributes.get("type") == "text":
                self._open[0].pieces.append(f" {attributes.get('value', '')}")
        if tag not in _INLINE:
            self.handle_data(" ")
        if tag not in VOID:
            self._open.append(element)

    def handle_endtag(self, tag: str) -> None:
        """Close an element."""
        if tag not in VOID and len(self._open) > 1:
            self._open.pop()
        if self._hidden_from == len(self._open):
            self._hidden_from = None
        if tag not in _INLINE:
            self.handle_data(" ")

    def handle_data(self, data: str) -> None:
        """Give some text to the elements that show it."""
        here = self._open[-1]
        if self._hidden_from is not None:
            return
        if here.tag == "option" and "selected" not in here.attributes:
            here.pieces.append(data)
            return
        for element in self._open:
            if not (here.tag == "textarea" and element.tag == "label"):
                element.pieces.append(data)
