"""The name of one reported number, and the cell of the model that it describes."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from ....display.typeset import TEXT
from ....working.estimate import DETAILS, Detail, describe
from ....working.parameters import PER_UNIT, parameter_type

AT_THE_MEAN = "at the mean"
"""The level that a cell has for a measurement, such as mass, that is held at its mean."""


class Label(NamedTuple):
    """Names one estimate. `occasion` and `group` are None where it is shared.

    Attributes
    ----------
    cell : tuple of (str, str)
        The keys and levels of the cells that it describes, apart from the occasion. Two models may
        label one cell differently, as "phi_first" and "phi (new)".
    """

    name: str
    occasion: int | None = None
    group: str | None = None
    detail: Detail = ()
    cell: Detail = ()

    @property
    def symbol(self) -> str:
        """The estimate written as φ₆ (males)."""
        text = parameter_type(self.name).symbol
        if self.occasion is not None:
            text += TEXT.symbol(f"x_{{{self.occasion}}}")[1:]
        which = describe(self.group, self.detail)
        return f"{text} ({which})" if which else text


def label_of(
    name: str, occasion: int | None, cell: Mapping[str, str], apart: Collection[str] = ()
) -> Label:
    """Label a cell. The special cases in `apart`, such as "c", take their own names."""
    levels = {key: level for key, level in cell.items() if level != AT_THE_MEAN}
    for special in apart:
        parent, key = parameter_type(special).special_case_of or ("", "")
        if parent == name.removesuffix(PER_UNIT) and levels.pop(key, "0") == "1":
            name = name.replace(parent, special, 1)
    if "new" in levels:
        levels.setdefault("age", "new" if levels["new"] == "1" else "older")
        del levels["new"]
    words = [levels.pop("group")] if "group" in levels else []
    words += [
        f"{key.removeprefix('animal ')} {x}" for key, x in levels.items() if key not in DETAILS
    ]
    detail = tuple((key, levels[key]) for key in DETAILS if key in levels)
    return Label(name, occasion, ", ".join(words) or None, detail, tuple(cell.items()))
