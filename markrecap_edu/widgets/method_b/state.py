"""The steps of the Method B view, and its state."""

from dataclasses import dataclass, field

from ...display.shapes import Colour

STEPS = {
    "histories": "catches",
    "table": "table",
    **{symbol: symbol for symbol in "nmuRrzMN"},
    "phi": "survival",
    "B": "gains",
}
COUNTS = ("n", "m", "u", "R", "r", "z")
ESTIMATES = ("M", "N", "phi", "B")
ROWS = {
    "n": "caught, n",
    "m": "marked, m",
    "u": "unmarked, u",
    "R": "released, R",
    "r": "seen again, r",
    "z": "missed, z",
    "M": "marked alive, M",
    "N": "population, N",
    "phi": "survival, φ",
    "B": "gains, B",
}
COLOURS: dict[str, Colour] = {
    "n": "ink",
    "m": "green",
    "u": "ink",
    "R": "blue",
    "r": "blue",
    "z": "orange",
    "M": "blue",
    "N": "purple",
    "phi": "ink",
    "B": "ink",
}
ALL = -1


@dataclass(frozen=True)
class MethodBState:
    """Where the learner is, and what they have changed.

    Attributes
    ----------
    dropped : int
        How many pairs of captures have dropped into the table, or `ALL`.
    cell : str
        The cell that was clicked: "2,3" for a count of recaptures, or one such as "n,3".
    typed : dict
        The counts typed in, by cell.
    redrawn : dict
        Single animals' new histories. The key "7.0" is the first animal taken from row 7.
    solved : dict
        The cells that were asked for, and whether each was then found or only shown.
    place : str
        The step and occasion to which `cell` and `reply` belong.
    changes : str
        The changes to the data to which `dropped`, `reply` and `solved` belong.
    """

    stage: str = "histories"
    occasion: int = 1
    dropped: int = 0
    cell: str = ""
    typed: dict[str, str] = field(default_factory=dict)
    redrawn: dict[str, str] = field(default_factory=dict)
    ask: bool = False
    reply: str = ""
    solved: dict[str, bool] = field(default_factory=dict)
    place: str = ""
    changes: str = ""

    @property
    def here(self) -> str:
        """The cell that this step finds."""
        return f"{self.stage},{self.occasion}"

    @property
    def edited(self) -> bool:
        """Whether the data have been changed."""
        return bool(self.typed or self.redrawn)
