"""The terms of a formula, in the notation of Wilkinson and Rogers (1973), and their contrasts.

formulaic expands ``a * b`` into terms, and codes each factor by treatment contrasts. It evaluates
any Python that it finds in a formula, so it never sees the user's text. It is given only the
operators, with a placeholder such as ``f0`` for each factor, and whole numbers for the levels.
"""

import ast
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from ....data import Array
from . import expressions
from .expressions import FormulaError, Token

if TYPE_CHECKING:
    from formulaic import SimpleFormula
    from formulaic.parser.types import ASTNode

MOST_CHARACTERS = 1000
MOST_TERMS = 5000  # Counted before equal terms are merged, since formulaic builds them all.
MOST_CROSSED = 9  # Choosing the contrasts of a term takes a time that doubles with each factor.

_OPERATORS = {"~", "+", "-", "*", "/", ":", "**", "^", "%in%", "(", ")", "[", "]"}
_CLOSING = {"(": ")", "{": "}"}
_UNREADABLE = (
    "cannot be read. Join names with + (add), : (interact) or * (both), as in "
    "'~ group * time'. Put a comparison or a calculation inside I(), and a name with spaces "
    "between `backticks`."
)
_IN_COLUMN_NAME = re.compile(r"(f\d+)(?:\[(T\.)?(\d+)\])?")


@dataclass(frozen=True)
class Terms:
    """A parsed formula.

    Attributes
    ----------
    factors : mapping
        The expression that each placeholder stands for. As in formulaic, a factor is any part of
        a term, whether its values are numbers or levels.
    products : tuple of tuple of str
        The placeholders that each term multiplies. The intercept has none.
    skeleton : SimpleFormula
        The same terms, for formulaic.
    notes : tuple of str
        About any part that has no effect, which the user probably meant as arithmetic.
    """

    factors: Mapping[str, ast.expr]
    products: tuple[tuple[str, ...], ...]
    skeleton: "SimpleFormula"
    notes: tuple[str, ...]


@lru_cache(maxsize=256)
def parse_terms(formula: str) -> Terms:
    """Parse a formula that starts with ~."""
    if len(formula) > MOST_CHARACTERS:
        raise FormulaError(f"is too large. The limit is {MOST_CHARACTERS:,} characters.")
    placeholders: dict[str, str] = {}
    trees: dict[str, ast.expr] = {}
    words = []
    for part in _parts(expressions.tokenize(formula)):
        if isinstance(part, str):
            words.append(part)
        else:
            words.append(placeholders.setdefault(ast.dump(part), f"f{len(placeholders)}"))
            trees[words[-1]] = part
    syntax, skeleton = _expanded(" ".join(words))
    products = tuple(tuple(x.expr for x in term.factors if x.expr in trees) for term in skeleton)
    if not products:
        raise FormulaError("has no terms. For one value, write '~ 1'.")
    if max(map(len, products)) > MOST_CROSSED:
        raise FormulaError(f"is too large. A term may cross {MOST_CROSSED} names.")
    factors = {x: trees[x] for product in products for x in product}
    return Terms(factors, products, skeleton, tuple(_without_effect(syntax, trees)))


def _without_effect(node: "ASTNode", trees: Mapping[str, ast.expr]) -> Iterator[str]:
    """Find each power of a single term, and each subtraction of a term that is not there."""
    if not hasattr(node, "operator"):
        return

    def written(term: object) -> str:
        return re.sub(r"f\d+", lambda x: expressions.label(trees[x[0]]), str(term))

    match node.operator.symbol, list(node.args):
        case "**" | "^", [base, power] if len(terms := base.to_terms()) == 1:
            term = written(*terms)
            yield f"{term} ** {power} is only {term}. For the power, write I({term} ** {power})."
        case "-", [left, right]:
            for term in map(written, right.to_terms() - left.to_terms()):
                if term != "1":
                    yield (
                        f"there is no term {term} to take away, so that changes nothing. Check its "
                        "spelling, or for a subtraction, write I(year - 2000)."
                    )
    for operand in node.args:
        yield from _without_effect(operand, trees)


def _parts(tokens: Sequence[Token]) -> Iterator[str | ast.expr]:
    """Give each operator or number between the factors as text, and each factor as a tree."""
    place = 0
    while place < len(tokens):
        token, end = tokens[place], place + 1
        if token.kind == "name" and end < len(tokens) and tokens[end].text == "(":
            if place and tokens[place - 1].kind == "name":  # As in: body mass (g)
                raise FormulaError(_UNREADABLE)
            end = _after_brackets(tokens, end)
            yield expressions.parse(tokens[place:end])
        elif token.text == "{":  # formulaic's other way to write I().
            end = _after_brackets(tokens, place)
            yield expressions.parse(tokens[place + 1 : end - 1])
        elif token.variable is not None:
            yield ast.Name(token.variable)
        elif token.text in _OPERATORS or re.fullmatch(r"[0-9]{1,9}(\.[0-9]*)?", token.text):
            yield token.text
        else:
            raise FormulaError(_UNREADABLE)
        place = end


def _after_brackets(tokens: Sequence[Token], start: int) -> int:
    """Give the place after the bracket that closes the one at `start`."""
    opening, depth = tokens[start].text, 0
    for place in range(start, len(tokens)):
        depth += (tokens[place].text == opening) - (tokens[place].text == _CLOSING[opening])
        if depth == 0:
            return place + 1
    raise FormulaError(f"cannot be read, because a {opening} is never closed.")


def _expanded(skeleton: str) -> tuple["ASTNode", "SimpleFormula"]:
    from formulaic import Formula, SimpleFormula
    from formulaic.errors import FormulaicError
    from formulaic.parser import DefaultFormulaParser

    try:
        syntax = DefaultFormulaParser().get_ast(skeleton)
        too_many = _most_terms(syntax) > MOST_TERMS
        formula = None if too_many else Formula(skeleton)
    except (FormulaicError, ValueError, TypeError, LookupError, StopIteration, RecursionError):
        raise FormulaError(_UNREADABLE) from None
    if too_many:
        raise FormulaError(f"is too large. It may multiply out to {MOST_TERMS:,} terms.")
    if not isinstance(formula, SimpleFormula):
        raise FormulaError(_UNREADABLE)
    return syntax, formula


def _most_terms(node: "ASTNode") -> int:
    """Bound the number of terms that any part of a formula expands to, without expanding it."""
    if not hasattr(node, "operator"):
        return 1
    counts = [_most_terms(operand) for operand in node.args]
    match node.operator.symbol, counts:
        case ":", [left, right]:
            count = left * right
        case "*", [left, right]:
            count = left + right + left * right
        case "**" | "^", [base, _]:
            power = int(str(node.args[1]))
            count = base**power if 1 <= power <= MOST_CROSSED else MOST_TERMS + 1
        case _:
            count = sum(counts)
    return min(count, MOST_TERMS + 1)


class Contrasts(NamedTuple):
    """The columns of a formula's design matrix, as they are when every numeric factor is 1.

    Attributes
    ----------
    matrix : sparse array of shape (rows, columns)
    names : list of str
        The name of each column, such as "sex[T.male]:mass".
    numeric : list of list of str
        The placeholders of the numeric factors by which each column is still to be multiplied.
    """

    matrix: sparse.csc_array
    names: list[str]
    numeric: list[list[str]]


def contrasts_of(terms: Terms, factors: Mapping[str, pd.Categorical], rows: int) -> Contrasts:
    """Code the categorical `factors`, given by placeholder. The first level of each is its base."""
    from formulaic import ModelSpec

    columns = {
        x: factors[x].rename_categories(range(len(factors[x].categories)))
        if x in factors
        else np.ones(rows)
        for x in terms.factors
    }
    spec = ModelSpec(terms.skeleton, output="sparse", na_action="ignore")
    made = spec.get_model_matrix(pd.DataFrame(columns, index=range(rows)), context={})
    labels = {x: expressions.label(tree) for x, tree in terms.factors.items()}

    def restored(found: re.Match[str]) -> str:
        placeholder, contrast, code = found.groups("")
        level = f"[{contrast}{factors[placeholder].categories[int(code)]}]" if code else ""
        return labels[placeholder] + level

    names = made.model_spec.column_names
    return Contrasts(
        sparse.csc_array(made.__wrapped__, dtype=float),
        [_IN_COLUMN_NAME.sub(restored, name) for name in names],
        [[x for x, _, code in _IN_COLUMN_NAME.findall(name) if not code] for name in names],
    )


def times(columns: sparse.csc_array, multipliers: Sequence[Sequence[Array]]) -> sparse.csc_array:
    """Multiply each column, entry by entry, by its own list of vectors of shape (rows,)."""
    product = columns.copy()
    with np.errstate(all="ignore"):
        for column, vectors in enumerate(multipliers):
            stored = slice(*product.indptr[column : column + 2])
            for vector in vectors:
                product.data[stored] *= vector[product.indices[stored]]
    return product
