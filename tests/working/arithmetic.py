"""Read a line of working as a student would, and do its arithmetic."""

import html
import re
from unittest.mock import patch

import numpy as np

from markrecap_edu.display import typeset

_PYTHON = {"×": "*", "−": "-", "²": "**2", "³": "**3", "^": "**", "√": "root**"}


class _Root:
    """Binds as tightly as the sign √ does."""

    def __pow__(self, inside):
        return np.sqrt(inside)


def evaluate(text):
    text = re.sub(r"[\d.]+", lambda number: f"number({number[0]})", text)
    for written, python in _PYTHON.items():
        text = text.replace(written, python)
    names = {"number": np.float64, "root": _Root(), "ln": np.log, "exp": np.exp}
    with np.errstate(all="ignore"):
        return eval(text, {"__builtins__": {}}, names)


def _in_full(value):
    return np.format_float_positional(float(value), trim="-").replace("-", "−")


def worked_out(equation):
    """Evaluate an equation's working, written with every digit and every term of its sums."""
    with patch.object(typeset, "show", _in_full), patch.object(typeset, "MOST_TERMS", 10_000):
        return evaluate(equation.working.split(" = ")[1])


def visible_text(markup):
    return html.unescape(re.sub(r"<[^>]+>", "", markup))


def assert_working_adds_up(result):
    """Check each equation that has an answer, and say how many there were."""
    equations = [e for step in result.steps for e in step.equations if not np.isnan(e.value)]
    for equation in equations:
        found = worked_out(equation)
        assert np.isclose(found, equation.value, rtol=1e-7, atol=1e-6), (equation.working, found)
    return len(equations)
