"""Write literals, names and expressions in R."""

import ast
import math
import re
from collections.abc import Callable, Iterable
from itertools import count, pairwise

_LONGEST_NAME = 10
"""Some versions of MARK refuse a longer name for an individual covariate."""
_LONGEST_LINE = 1000
"""In characters. R's console cuts a pasted line at 4,096 bytes, and a character may take four."""

_R_KEYWORDS = {"if", "else", "repeat", "while", "function", "for", "in", "next", "break"}
_R_CONSTANTS = {"true", "false", "null", "inf", "nan", "na"}
_MARK_FUNCTIONS = {"add", "product", "power", "min", "max", "log", "exp"}
_MARK_COMPARISONS = {"eq", "gt", "ge", "lt", "le"}
_RESERVED = _R_KEYWORDS | _R_CONSTANTS | _MARK_FUNCTIONS | _MARK_COMPARISONS | {"ch"}
_RMARK_COLUMNS = (
    *("age", "cohort", "event", "fix", "freq", "group", "mixture"),
    *("occ", "session", "stratum", "time", "tostratum"),
)
"""RMark looks these up with ``$``, which also matches any longer name that starts with one."""

_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Pow: "^",
    ast.UAdd: "+",
    ast.USub: "-",
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
}


class Untranslatable(Exception):
    """RMark cannot be given this model. The message says why, for the reader."""


def literal(value: object) -> str:
    """Write a number with all its digits, or text as a string that stays on one line."""
    if isinstance(value, str):
        return f'"{"".join(map(_escaped, value))}"'
    assert isinstance(value, int | float)
    return "Inf" if math.isinf(value) else repr(float(value)).removesuffix(".0")


def _escaped(character: str) -> str:
    if character in '\\"':
        return f"\\{character}"
    return character if character.isprintable() else f"\\U{{{ord(character):x}}}"


def vector(values: Iterable[object]) -> str:
    """Write a vector, on several lines if it is very long."""
    lines = [""]
    for item in map(literal, values):
        if len(lines[-1]) + len(item) > _LONGEST_LINE:
            lines.append("")
        lines[-1] += f"{item}, "
    return "c(" + "\n    ".join(map(str.rstrip, lines)).removesuffix(",") + ")"


def is_plain(text: str) -> bool:
    """Tell whether some text has only ASCII letters and digits."""
    return text.isascii() and text.isalnum()


def member(frame: str, name: str) -> str:
    """Write one column of a data frame, whatever its name."""
    is_name = is_plain(name) and name[0].isalpha() and name.lower() not in _RESERVED
    return f"{frame}${name}" if is_name else f"{frame}[[{literal(name)}]]"


class Names:
    """Gives out names for columns, which are valid in R and mean nothing to RMark or MARK.

    Parameters
    ----------
    in_data : iterable of str
        The names of the user's own columns, which no new column may overwrite.
    """

    def __init__(self, in_data: Iterable[str]) -> None:
        self._in_data = set(in_data)
        self._given: set[str] = set()  # In lower case, since MARK ignores case.

    def new(self, hint: str, *, own: str | None = None, for_mark: bool = False) -> str:
        """Make a name like `hint`. It may be that of the user's column `own`, but of no other.

        A name that is `for_mark` is kept short.
        """
        stem = re.sub(r"[^A-Za-z0-9]", "", hint)
        is_reserved = stem.lower() in _RESERVED or stem.lower().startswith(_RMARK_COLUMNS)
        if is_reserved or not stem[:1].isalpha():
            stem = f"my{stem}"
        longest = _LONGEST_NAME if for_mark else 3 * _LONGEST_NAME
        for number in count(1):
            suffix = "" if number == 1 else str(number)
            name = stem[: longest - len(suffix)] + suffix
            if name.lower() not in self._given and (name == own or name not in self._in_data):
                break
        self._given.add(name.lower())
        return name


def expression(node: ast.expr, variable: Callable[[str], str]) -> str:
    """Write one expression of a formula. `variable` gives the R code for each name in it."""

    def operand(child: ast.expr) -> str:
        """Bracket every operation, so that nothing depends on R's order of precedence."""
        code = expression(child, variable)
        is_operation = isinstance(unwrapped(child), ast.UnaryOp | ast.BinOp | ast.Compare)
        return f"({code})" if is_operation else code

    match node := unwrapped(node):
        case ast.Name(id=name):
            return variable(name)
        case ast.Constant(value=value):
            return literal(value)
        case ast.UnaryOp(op=sign):
            return _OPERATORS[type(sign)] + operand(node.operand)
        case ast.BinOp(op=operator):
            return f"{operand(node.left)} {_OPERATORS[type(operator)]} {operand(node.right)}"
        case ast.Compare(ops=operators):
            # R has no chains such as 0 < age < 3.
            sides = pairwise(map(operand, [node.left, *node.comparators]))
            return " & ".join(
                f"{left} {_OPERATORS[type(operator)]} {right}"
                for operator, (left, right) in zip(operators, sides, strict=True)
            )
        case ast.Call(func=ast.Name(id="log" | "exp" | "sqrt" as function), args=[argument]):
            return f"{function}({expression(argument, variable)})"
    raise Untranslatable(f"The kit cannot write {ast.unparse(node)} in R.")


def numeric_expression(node: ast.expr, variable: Callable[[str], str]) -> str:
    """Write the same, with a comparison as 0 or 1. R would take TRUE and FALSE for a factor."""
    code = expression(node, variable)
    return f"as.numeric({code})" if isinstance(unwrapped(node), ast.Compare) else code


def unwrapped(node: ast.expr) -> ast.expr:
    """Remove I() and C(), which change no value."""
    match node:
        case ast.Call(func=ast.Name(id="I" | "C"), args=[argument]):
            return unwrapped(argument)
    return node
