"""The parameters that results report. Each is declared once, and all other code reads that."""

from dataclasses import dataclass, replace
from math import inf
from typing import Literal, TypeAlias

Link: TypeAlias = Literal["logit", "multinomial logit", "log", "log1p", "identity"]
Axis: TypeAlias = Literal["occasion", "interval"]
Role: TypeAlias = Literal["survival", "capture", "recovery", "abundance"]

PER_UNIT = "_unit"
"""Ends the name of a rate that is given per unit of time, and not per interval."""

_RANGES: dict[Link, tuple[float, float]] = {
    "logit": (0, 1),
    "multinomial logit": (0, 1),
    "log": (0, inf),
    "log1p": (0, inf),
    "identity": (-inf, inf),
}


@dataclass(frozen=True)
class ParameterType:
    """What is true of a parameter in every model that has it.

    Attributes
    ----------
    name : str
        Its name in `Result.to_frame`.
    words, symbol : str
        Its label for a reader, and its symbol in notes and formulas.
    link : str
        The scale of its formulas and of its Wald limits. It also fixes the parameter's `range`.
    axis : {"occasion", "interval"}
        Whether entry i belongs to occasion i, or to the interval from i to i + 1.
    role : str, optional
        What it does in a model, for the code that treats all survival rates alike, and so on.
    special_case_of : (str, str), optional
        Another parameter and a key that is 0 or 1. This is that parameter where the key is 1.
    """

    name: str
    words: str
    symbol: str
    link: Link = "logit"
    axis: Axis = "occasion"
    role: Role | None = None
    special_case_of: tuple[str, str] | None = None

    @property
    def range(self) -> tuple[float, float]:
        """The least and the most that it can be."""
        return _RANGES[self.link]

    @property
    def special_cases(self) -> tuple[str, ...]:
        """The names under which some of its cells may be reported, such as "c" for "p"."""
        return tuple(
            name
            for name, other in PARAMETERS.items()
            if other.special_case_of and other.special_case_of[0] == self.name
        )

    @property
    def is_probability(self) -> bool:
        """Whether it lies between 0 and 1."""
        return self.range == (0, 1)


PARAMETERS: dict[str, ParameterType] = {}


def declare_parameter(
    name: str,
    words: str,
    *,
    symbol: str = "",
    link: Link = "logit",
    axis: Axis = "occasion",
    role: Role | None = None,
    special_case_of: tuple[str, str] | None = None,
) -> ParameterType:
    """Declare a parameter, so that tables, plots and notes can name it and know its range.

    The arguments are the attributes of `ParameterType`. A name cannot have two meanings.

    Examples
    --------
    >>> declare_parameter("p", "capture probability", role="capture").range
    (0, 1)
    """
    declared = ParameterType(name, words, symbol or name, link, axis, role, special_case_of)
    if PARAMETERS.setdefault(name, declared) != declared:
        raise ValueError(f"{name!r} is already the {PARAMETERS[name].words}. Choose another name.")
    return declared


def parameter_type(name: str) -> ParameterType:
    """Look a parameter up. A name that was never declared, such as a product's, is a positive number."""
    if name in PARAMETERS:
        return PARAMETERS[name]
    if per_interval := PARAMETERS.get(name.removesuffix(PER_UNIT)):
        parent = per_interval.special_case_of
        return replace(
            per_interval,
            name=name,
            words=f"{per_interval.words} per unit of time",
            special_case_of=parent and (parent[0] + PER_UNIT, parent[1]),
        )
    return ParameterType(name, name, name, "log")


_declare = declare_parameter
# fmt: off
_declare("N", "population size", link="log", role="abundance")
_declare("N_chao", "Chao's lower bound", link="log", role="abundance")
_declare("N_naive", "size, ignoring transients", link="log", role="abundance")
_declare("N_by_capture", "residents caught ÷ p", link="log", role="abundance")
_declare("N_super", "animals ever present", symbol="N*", link="log", role="abundance")
_declare("N_group", "size of a group", symbol="N", link="log", role="abundance")
_declare("M", "marked animals alive", link="log")
_declare("X", "x-type animals", link="log")
_declare("Y", "y-type animals", link="log")
_declare("difference", "first size less the second", link="identity")
_declare("ratio", "first size over the second", link="log")

_declare("phi", "survival", symbol="φ", axis="interval", role="survival")
_declare("phi_first", "survival just after marking", symbol="φ′", axis="interval", role="survival",
         special_case_of=("phi", "new"))
_declare("S", "true survival", axis="interval", role="survival")
_declare("F", "fidelity", axis="interval", role="survival")
_declare("L", "losses", link="log", axis="interval")
_declare("A", "mean age of marks", link="log")
_declare("tau", "share of transients")
_declare("mark_loss", "chance of losing a mark")

_declare("p", "capture probability", role="capture")
_declare("c", "recapture probability", role="capture", special_case_of=("p", "behaviour"))
_declare("p_session", "capture in a session", symbol="p*")
_declare("q", "catchability", link="log")
_declare("pi", "share that is hard to catch", symbol="π")
_declare("f", "recovery rate", axis="interval", role="recovery")
_declare("r", "chance that a death is reported", axis="interval")
_declare("reporting", "reporting rate")

_declare("B", "gains", link="log", axis="interval")
_declare("g", "gain rate", axis="interval")
_declare("g_all_marks", "gain rate from all marks", axis="interval")
_declare("entry", "share that entered", link="multinomial logit")
_declare("lambda", "growth", symbol="λ", link="log", axis="interval")
_declare("seniority", "seniority")
_declare("recruitment", "recruits per animal", link="log", axis="interval")

_declare("psi", "movement", symbol="ψ", link="multinomial logit", axis="interval")
_declare("gamma_double_prime", "chance of going away", symbol="γ″", axis="interval")
_declare("gamma_prime", "chance of staying away", symbol="γ′", axis="interval")
# fmt: on
