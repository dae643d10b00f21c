"""The expressions in a formula, such as ``log(mass)`` or ``I(age == 1)``.

An expression is parsed once, into a syntax tree. That tree is checked against the operations
listed here, and its values are computed by walking it. Nothing is compiled or passed to ``eval``.
"""

import ast
import re
from collections.abc import Iterator, Sequence
from copy import deepcopy
from itertools import pairwise
from typing import Literal, NamedTuple, cast

import numpy as np
import pandas as pd

from ....data import Array
from ....working import listing

MOST_POWER = 9
_MOST_DEPTH = 100  # The functions that walk a tree are recursive.

_ARITHMETIC: dict[type[ast.AST], np.ufunc] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
_COMPARISONS: dict[type[ast.AST], np.ufunc] = {
    ast.Eq: np.equal,
    ast.NotEq: np.not_equal,
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
}
_TRANSFORMS: dict[str, np.ufunc] = {"log": np.log, "exp": np.exp, "sqrt": np.sqrt}
FUNCTIONS = ("I", "C", *_TRANSFORMS)

_TOKEN = re.compile(
    r"""
      (?P<quoted> `[^`]+` )
    | (?P<string> '(?:[^'\\]|\\.)*' | "(?:[^"\\]|\\.)*" )
    | (?P<number> (?:[0-9]+(?:_[0-9]+)*\.?[0-9]* | \.[0-9]+) (?:[eE][-+]?[0-9]+)? (?![\w.]) )
    | (?P<name> \w[\w.]* )
    | (?P<symbol> \*\* | [=!<>]= | %in% | \S )
    """,
    re.VERBOSE | re.DOTALL,
)
_SYMBOLS = {"(", ")", "+", "-", "*", "/", "**", "^", "==", "!=", "<", "<=", ">", ">="}
_INSTEAD = {
    "factor": "For a factor, write C(x).",
    "as.factor": "For a factor, write C(x).",
    "poly": "For a polynomial, write x + I(x ** 2).",
    "&": "For two conditions together, multiply them: I((age > 0) * (age < 3)).",
    "|": "For either of two conditions, write I((age == 0) + (age == 3) > 0).",
}
"""What to write for some habits from R."""

TokenKind = Literal["quoted", "string", "number", "name", "symbol"]


class FormulaError(ValueError):
    """What is wrong with a formula, worded to follow the formula itself in a sentence."""


class Token(NamedTuple):
    """One word or symbol of a formula, as it was typed."""

    kind: TokenKind
    text: str

    @property
    def variable(self) -> str | None:
        """The name that this token gives, without any backticks."""
        return {"name": self.text, "quoted": self.text[1:-1]}.get(self.kind)


def tokenize(text: str) -> list[Token]:
    """Split a formula. Every character but white space belongs to exactly one token."""
    return [Token(cast(TokenKind, x.lastgroup), x[0]) for x in _TOKEN.finditer(text)]


def parse(tokens: Sequence[Token]) -> ast.expr:
    """Build the tree of an expression, and refuse any operation that is not allowed.

    Python's parser supplies the precedence of the operators. It sees only those operators, with a
    placeholder for each name, number and string, so the user's own text cannot affect it.
    """
    typed = " ".join(token.text for token in tokens)
    refusal = FormulaError(
        f"has the term {_tidied(typed)[:80]}. A formula may use only names, arithmetic, "
        f"comparisons, and the functions {listing(FUNCTIONS)}."
        + "".join(dict.fromkeys(f" {_INSTEAD[x.text]}" for x in tokens if x.text in _INSTEAD))
    )
    if any(token.kind == "symbol" and token.text not in _SYMBOLS for token in tokens):
        raise refusal
    words = [
        token.text.replace("^", "**") if token.kind == "symbol" else f"t{place}"
        for place, token in enumerate(tokens)
    ]
    try:
        skeleton = ast.parse(" ".join(words), mode="eval").body
        tree = _filled(skeleton, tokens, depth=0)
    except (SyntaxError, RecursionError, MemoryError):
        raise refusal from None
    if not names_in(tree):
        raise refusal
    return tree


def _tidied(spaced: str) -> str:
    return re.sub(r"(?<=\() | (?=[),])|(?<=\w) (?=\()", "", spaced)


def _filled(node: ast.expr, tokens: Sequence[Token], depth: int) -> ast.expr:
    """Copy a skeleton's allowed operations, and put each token in its placeholder's place."""
    if depth > _MOST_DEPTH:
        raise FormulaError(f"is too large. A calculation may have {_MOST_DEPTH} steps.")

    def filled(child: ast.expr) -> ast.expr:
        return _filled(child, tokens, depth + 1)

    match node:
        case ast.Name(id=placeholder):
            return _leaf(tokens[int(placeholder[1:])])
        case ast.UnaryOp(op=operator) if type(operator) in _ARITHMETIC:
            return ast.UnaryOp(operator, filled(node.operand))
        case ast.BinOp(op=ast.Pow()):
            exponent = filled(node.right)
            if not abs(literal_number(exponent)) <= MOST_POWER:
                raise FormulaError(
                    f"has a power that is too large, or is not a plain number. Use a number from "
                    f"-{MOST_POWER} to {MOST_POWER}, as in I(mass ** 2)."
                )
            return ast.BinOp(filled(node.left), node.op, exponent)
        case ast.BinOp(op=operator) if type(operator) in _ARITHMETIC:
            return ast.BinOp(filled(node.left), operator, filled(node.right))
        case ast.Compare(ops=operators) if all(type(x) in _COMPARISONS for x in operators):
            return ast.Compare(filled(node.left), operators, [*map(filled, node.comparators)])
        case ast.Call(func=ast.Name(id=placeholder), args=[argument], keywords=[]):
            if (function := tokens[int(placeholder[1:])].text) in FUNCTIONS:
                return ast.Call(ast.Name(function), [filled(argument)], [])
    raise SyntaxError


def _leaf(token: Token) -> ast.expr:
    if token.kind == "string":
        return ast.Constant(re.sub(r"""\\([\\'"])""", r"\1", token.text[1:-1]))
    if token.kind == "number":
        is_whole = token.text.replace("_", "").isdigit() and len(token.text) < 300
        return ast.Constant(int(token.text) if is_whole else float(token.text))
    if token.text in ("True", "False"):
        return ast.Constant(token.text == "True")
    assert token.variable is not None
    return ast.Name(token.variable)


def literal_number(node: ast.expr) -> float:
    """Give the value of a number with an optional sign, and NaN for any other expression."""
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.UnaryOp(op=operator, operand=operand):
            return float(_ARITHMETIC[type(operator)](literal_number(operand)))
    return np.nan


def _operands(node: ast.AST) -> list[ast.expr]:
    if isinstance(node, ast.Call):
        return node.args
    return [child for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)]


def _variables(node: ast.expr) -> Iterator[ast.Name]:
    if isinstance(node, ast.Name):
        yield node
    for operand in _operands(node):
        yield from _variables(operand)


def names_in(node: ast.expr) -> list[str]:
    """List the variables of an expression, each once, from left to right."""
    return list(dict.fromkeys(name.id for name in _variables(node)))


def names_made_factors(node: ast.expr, within_c: bool = False) -> Iterator[str]:
    """Give the variables whose own values become levels, as in ``C(mass)`` but not ``C(mass > 3)``."""
    if isinstance(node, ast.Name) and within_c:
        yield node.id
    elif not isinstance(node, ast.Compare):
        for operand in _operands(node):
            yield from names_made_factors(operand, within_c or function_of(node) == "C")


def function_of(node: ast.expr) -> str | None:
    """Give the name of the function that an expression calls last, if it ends with a call."""
    return cast(ast.Name, node.func).id if isinstance(node, ast.Call) else None


def label(node: ast.expr) -> str:
    """Write an expression as it appears in the name of a coefficient."""
    if isinstance(node, ast.Name):
        return node.id
    quoted = deepcopy(node)
    for name in _variables(quoted):
        name.id = name.id if name.id.isidentifier() else f"`{name.id}`"
    return ast.unparse(quoted)


def evaluate(node: ast.expr, frame: pd.DataFrame) -> Array | pd.Categorical:
    """Compute an expression for each row of a frame.

    Returns
    -------
    ndarray of shape (rows,), or Categorical
        A comparison gives booleans, which count as 0 and 1 in any further arithmetic. An operation
        with no value, such as log(0), gives an infinity or NaN.
    """
    match node:
        case ast.Name(id=name):
            column = frame[name]
            return column.array if column.dtype == "category" else column.to_numpy(dtype=float)
        case ast.Constant(value=str() as text):
            return pd.Categorical.from_codes(np.zeros(len(frame), dtype=int), [text])
        case ast.Constant():
            return np.full(len(frame), literal_number(node))
        case ast.Compare(ops=operators):
            sides = [evaluate(side, frame) for side in _operands(node)]
            links = zip(operators, pairwise(sides), strict=True)
            return np.logical_and.reduce([_compared(x, *pair) for x, pair in links])
        case ast.Call(args=[argument]) if function_of(node) == "I":
            return evaluate(argument, frame)
        case ast.Call(args=[argument]) if function_of(node) == "C":
            return _as_levels(evaluate(argument, frame))
        case ast.Call():
            operation = _TRANSFORMS[cast(ast.Name, node.func).id]
        case ast.UnaryOp() | ast.BinOp():
            operation = _ARITHMETIC[type(node.op)]
    with np.errstate(all="ignore"):
        return operation(*(numbers_of(x, frame) for x in _operands(node)))


def numbers_of(node: ast.expr, frame: pd.DataFrame) -> Array:
    """Compute an expression that is used in arithmetic, where C() around a number changes nothing."""
    while function_of(node) == "C":
        (node,) = _operands(node)
    return _as_numbers(evaluate(node, frame))


def _as_levels(values: Array | pd.Categorical) -> pd.Categorical:
    """Make a factor. Numbers that differ only by rounding error, as 0.1 + 0.2 and 0.3, are one level."""
    if isinstance(values, pd.Categorical) or values.dtype == bool:
        return pd.Categorical(values)
    distinct, places = np.unique(values, return_inverse=True)
    largest = np.abs(distinct[np.isfinite(distinct)]).max(initial=1e-100)
    decimals = 13 - int(np.log10(largest))
    return pd.Categorical(np.array([round(x, decimals) + 0 for x in distinct.tolist()])[places])


def _as_numbers(values: Array | pd.Categorical) -> Array:
    """Give values as floats, and refuse a factor."""
    if isinstance(values, pd.Categorical):
        raise FormulaError(
            "cannot be worked out. Use arithmetic on numbers only, and compare a factor with one of "
            "its levels, as in I(group == 'adult') or I(time == 3). For time as a number, use trend."
        )
    return np.asarray(values, dtype=float)


def _compared(
    operator: ast.cmpop, left: Array | pd.Categorical, right: Array | pd.Categorical
) -> Array:
    compare = _COMPARISONS[type(operator)]
    if isinstance(operator, ast.Eq | ast.NotEq):
        return compare(np.asarray(left), np.asarray(right))
    return compare(_as_numbers(left), _as_numbers(right))


def check_levels(node: ast.expr, frame: pd.DataFrame) -> None:
    """Refuse a test for equality that could never be true, as in ``sex == 'male'`` for "males"."""
    if isinstance(node, ast.Compare):
        for pair in pairwise(_operands(node)):
            for subject, constant in (pair, pair[::-1]):
                if isinstance(constant, ast.Constant) and names_in(subject):
                    _check_level(subject, constant, frame)
    for operand in _operands(node):
        check_levels(operand, frame)


def _check_level(subject: ast.expr, constant: ast.Constant, frame: pd.DataFrame) -> None:
    values = np.asarray(pd.unique(evaluate(subject, frame))).tolist()
    is_word = isinstance(constant.value, str) or isinstance(values[0], str)
    if is_word and constant.value not in values:
        raise FormulaError(
            f"compares {label(subject)} with {constant.value!r}, but its values are "
            f"{listing(map(repr, values))}."
        )
