"""Write a recorded formula out, as text or HTML, with symbols or with numbers in it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ..data import Array
from ..working.numbers import NO_VALUE, show
from ..working.steps import Equation
from ..working.terms import Term
from .markup import Markup, classes, join, tag

SUM, PRODUCT, POWER, ATOM = range(4)
MOST_TERMS = 14
ANSWER = "="
"""Stands for the answer, beside the names of a formula's inputs."""

_HAT = "\N{COMBINING CIRCUMFLEX ACCENT}"
_HATTED = re.compile(rf"\w{_HAT}(?![^<]*>)")  # Outside a tag, where > is always escaped.
_PLAIN_TEXT_TAGS = re.compile(r"(</?(?:svg|select|textarea)\b[^>]*>)")
_ASCENDERS = "bdfhkltβδζθλξ"
_SUBSCRIPT = re.compile(r"_(?:\{([^}]*)\}|(\w))")
_LOWERED = dict(zip("0123456789+-aehijklmnoprstx", "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜₓ", strict=True))


def on_occasion(symbol: str, occasion: int | None) -> str:
    """Put an occasion's number in place of the subscript i."""
    if occasion is None:
        return symbol
    for pattern, shift in (("_{i+1}", 1), ("_{i-1}", -1), ("_i", 0)):
        symbol = symbol.replace(pattern, f"_{{{occasion + shift}}}")
    return symbol


class Text:
    """Spells a formula on one line of plain text."""

    def join(self, *parts: str) -> str:
        """Set parts one after another."""
        return "".join(parts)

    def quantity(self, name: str, spelling: str) -> str:
        """Mark the symbol or number of a named quantity."""
        return spelling

    def answer(self, number: str) -> str:
        """Mark the number that the working ends in."""
        return number

    def symbol(self, symbol: str) -> str:
        """Spell a symbol such as ``M̂_{i+1}``."""

        def lowered(match: re.Match[str]) -> str:
            letters = match[1] or match[2]
            fits = all(letter in _LOWERED for letter in letters)
            return "".join(_LOWERED[x] for x in letters) if fits else f"_{letters}"

        return _SUBSCRIPT.sub(lowered, symbol)

    def implied(self, text: str) -> str:
        """Spell punctuation that a two-dimensional layout would not need."""
        return text

    def fraction(self, top: str, bottom: str) -> str:
        """Spell a division."""
        return f"{top} / {bottom}"

    def power(self, base: str, exponent: str) -> str:
        """Spell a power."""
        return base + {"2": "²", "3": "³"}.get(exponent, f"^{exponent}")

    def root(self, inside: str) -> str:
        """Spell a square root."""
        return f"√{inside}"


class Html(Text):
    """Stacks fractions by CSS, and gives the quantities named in `colours` their colours.

    The one-line form's brackets and slashes stay in the page, out of sight, for screen readers
    and for viewers that drop styles.
    """

    def __init__(self, colours: Mapping[str, str] | None = None) -> None:
        self.colours = colours or {}

    def join(self, *parts: str) -> Markup:
        """Set parts one after another."""
        return join(*parts)

    def quantity(self, name: str, spelling: str) -> str:
        """Mark the symbol or number of a named quantity."""
        colour = self.colours.get(name)
        return tag("span", spelling, cls=classes(colour)) if colour else spelling

    def answer(self, number: str) -> Markup:
        """Mark the number that the working ends in."""
        return tag("b", number)

    def symbol(self, symbol: str) -> Markup:
        """Spell a symbol such as ``M̂_{i+1}``."""
        parts, end = [], 0
        for match in _SUBSCRIPT.finditer(symbol):
            letters = (match[1] or match[2]).replace("-", "−")
            parts += [self._hatted(symbol[end : match.start()]), tag("sub", letters)]
            end = match.end()
        return tag("var", parts, self._hatted(symbol[end:]))

    def _hatted(self, text: str) -> Markup:
        """Have CSS draw each hat, since many fonts put a combining one on top of its letter."""
        before, hat, after = text.partition(_HAT)
        if not (hat and before):
            return join(text)
        is_tall = before[-1].isupper() or before[-1] in _ASCENDERS
        letter = tag("span", before[-1], self.implied(hat), cls=classes("hat", tall=is_tall))
        return join(before[:-1], letter, self._hatted(after))

    def implied(self, text: str) -> Markup:
        """Spell punctuation that a two-dimensional layout would not need."""
        return tag("span", text, cls="mr-implied")

    def fraction(self, top: str, bottom: str) -> Markup:
        """Spell a division."""
        parts = tag("span", top), self.implied(" / "), tag("span", bottom)
        return tag("span", parts, cls="mr-fraction")

    def power(self, base: str, exponent: str) -> Markup:
        """Spell a power."""
        return join(base, self.implied("^"), tag("sup", exponent))

    def root(self, inside: str) -> Markup:
        """Spell a square root."""
        return join("√", tag("span", inside, cls="mr-root"))


TEXT, HTML = Text(), Html()


@dataclass(frozen=True)
class Writer:
    """Writes terms with their `symbols`, or with their `values` at one index."""

    style: Text
    symbols: Mapping[str, str]
    values: Mapping[str, Array] | None = None
    index: int = 0

    def write(self, term: Term) -> tuple[str, int]:
        """Give the term's spelling, and how tightly it binds."""
        style, operands = self.style, term.operands
        match term.operation:
            case "name" if self.values is None:
                return style.quantity(term.name, style.symbol(self.symbols[term.name])), ATOM
            case "name" | "number":
                text = show(self._value(term))
                binding = SUM if text.startswith("−") else ATOM
                return style.quantity(
                    term.name, text
                ) if term.operation == "name" else text, binding
            case "+" | "−":
                left, right = self._at(SUM, operands[0]), self._at(PRODUCT, operands[1])
                return style.join(left, f" {term.operation} ", right), SUM
            case "×":
                return self._product(*operands), PRODUCT
            case "/":
                top = self._at(PRODUCT, operands[0], style.implied)
                return style.fraction(top, self._at(POWER, operands[1], style.implied)), PRODUCT
            case "^":
                exponent = self._at(ATOM, operands[1], style.implied)
                return style.power(self._at(ATOM, operands[0]), exponent), POWER
            case "negative":
                return style.join("−", self._at(PRODUCT, operands[0])), SUM
            case "√":
                return style.root(self._at(ATOM, operands[0], style.implied)), POWER
            case "Σ":
                return self._sum(operands[0])
        return style.join(term.operation, "(", self.write(operands[0])[0], ")"), ATOM

    def _value(self, leaf: Term) -> float:
        if leaf.operation == "number" or self.values is None:
            return leaf.name
        values = self.values[leaf.name]
        return values[self.index if len(values) > 1 else 0]

    def _at(self, least: int, term: Term, bracket: Callable[[str], str] = str) -> str:
        text, binding = self.write(term)
        return text if binding >= least else self.style.join(bracket("("), text, bracket(")"))

    def _product(self, left: Term, right: Term) -> str:
        least = POWER if left.operation in ("/", "Σ") else PRODUCT
        first = self._at(least, left, self._round_fraction(left))
        second = self._at(POWER, right, self._round_fraction(right))
        explicit = self.values is not None or right.operation == "number"
        return self.style.join(first, " × " if explicit else " ", second)

    def _round_fraction(self, factor: Term) -> Callable[[str], str]:
        return self.style.implied if factor.operation == "/" else str

    def _sum(self, term: Term) -> tuple[str, int]:
        if self.values is None:
            return self.style.join("Σ ", self._at(PRODUCT, term)), PRODUCT
        count = max(len(self.values[name]) for name in _names(term))
        if count == 0:
            return "0", ATOM

        def one(index: int) -> str:
            return Writer(self.style, self.symbols, self.values, index)._at(PRODUCT, term)

        plus = self.style.join(" + ")
        if count <= (MOST_TERMS if term.operation == "name" else MOST_TERMS // 2):
            return plus.join(map(one, range(count))), SUM
        return plus.join([*map(one, range(3)), "…", one(count - 1)]), SUM


def answer_symbol(equation: Equation, style: Text = TEXT) -> str:
    """Spell the symbol of an equation's answer, with its occasion."""
    return style.quantity(ANSWER, style.symbol(on_occasion(equation.symbol, equation.occasion)))


def formula(equation: Equation, style: Text = TEXT) -> str:
    """Spell an equation in symbols."""
    left = style.quantity(ANSWER, style.symbol(equation.symbol))
    return style.join(left, " = ", Writer(style, equation.symbols).write(equation.term)[0])


def working(equation: Equation, style: Text = TEXT) -> str:
    """Spell an equation with its numbers in it, and its answer."""

    def numbers(spelt: Text) -> str:
        writer = Writer(spelt, equation.symbols, equation.values, equation.index)
        return writer.write(equation.term)[0]

    name, answer = answer_symbol(equation, style), show(equation.value)
    if answer == NO_VALUE:
        return style.join(name, " = ", numbers(style), ": no estimate")
    arithmetic = () if numbers(TEXT) == answer else (numbers(style), " = ")
    return style.join(name, " = ", *arithmetic, style.quantity(ANSWER, style.answer(answer)))


def _names(term: Term) -> list[str]:
    if term.operation == "name":
        return [term.name]
    return [name for operand in term.operands for name in _names(operand)]


def with_drawn_hats(html: Markup) -> Markup:
    """Have CSS draw the hats in a frame's sentences too. Pictures and lists cannot hold such markup."""
    if _HAT not in html:
        return html
    pieces, depth, hatted = [], 0, Html()._hatted
    for piece in _PLAIN_TEXT_TAGS.split(str(html)):
        if _PLAIN_TEXT_TAGS.fullmatch(piece):
            depth += -1 if piece.startswith("</") else 1  # Pictures can be nested.
        elif not depth and _HAT in piece:
            piece = _HATTED.sub(lambda match: hatted(match[0]), piece)
        pieces.append(piece)
    return Markup("".join(pieces))
