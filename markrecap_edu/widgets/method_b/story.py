"""The words of each step: its question, and what the picture shows."""

import numpy as np

from ...display.markup import Child
from ...display.typeset import TEXT
from ...working import percent
from ..stage.layout import inked, was_now
from .lines import Lines, Pair
from .rounding import written
from .scene import Scene, name_of
from .state import COLOURS, ROWS

_QUESTIONS = {
    "histories": "Who was caught when?",
    "table": "For each recapture, when was that animal last caught?",
    "n": "How many animals were caught on occasion {i}?",
    "m": "How many of the catch on occasion {i} already had a mark?",
    "u": "How many of the catch on occasion {i} had no mark?",
    "R": "How many were released with a mark on occasion {i}?",
    "r": "How many of those released on occasion {i} were seen again?",
    "z": "How many are known to have been missed on occasion {i}?",
    "M": "How many marked animals were alive on occasion {i}?",
    "N": "How many animals were there on occasion {i}?",
    "phi": "What share survived from occasion {i} to {j}?",
    "B": "How many arrived between occasions {i} and {j}?",
}
_COUNTED = {
    "n": "Count every animal in the catch, whether or not it has a mark.",
    "m": "Each marked animal in this catch appears once in this column, in the row for the "
    "occasion when it was last caught. So add up the column.",
    "u": "The rest of the animals in the catch had never been caught before.",
    "R": "Every animal that is released has a mark, either old or new. An animal that died in the "
    "trap, or was kept, is counted in n but not in R.",
    "r": "Each of these animals that was seen again appears once in this row, in the column for "
    "its next capture. So add up the row.",
    "z": "These animals were caught before this occasion and after it, but not on it. So they were "
    "alive, and we missed them. Add up the block of cells above this occasion's row and to the "
    "right of its column.",
}
_FROM_COLUMN = "Take each number in the formula from this occasion's column."
HINTS = {
    "n": "Count the filled dots in this occasion's column.",
    "m": "Add up this occasion's column of the table.",
    "u": "Subtract the number of marked animals from the number caught.",
    "R": "Start from the number caught, and subtract any animals that were kept.",
    "r": "Add up this occasion's row of the table.",
    "z": "Add the cells that are above this occasion's row and to the right of its column.",
    "M": _FROM_COLUMN,
    "N": _FROM_COLUMN,
    "phi": "The M above the line is from the next occasion. The other numbers are from this one.",
    "B": "The first N is from the next occasion. The other numbers are from this one.",
}


def question(scene: Scene) -> str:
    """Ask what the step answers."""
    return _QUESTIONS[scene.state.stage].format(i=scene.state.occasion, j=scene.state.occasion + 1)


def catches(scene: Scene) -> str:
    """Say how to read the lifelines."""
    one = scene.species.one
    many = scene.species.many
    return (
        f"Each line follows one {one}, or several {many} with the same history. We know that it "
        "was alive from its first capture to its last, even when we missed it. After its last "
        "capture, we do not know. Click a dot to add a capture, or to remove one."
    )


def side_effects(scene: Scene) -> str:
    """Say what else a typed count has changed."""
    typed = scene.state.typed
    said = []
    if any(cell.startswith("n,") and f"R{cell[1:]}" not in typed for cell in typed):
        said.append("R has changed with n. ")
    if typed and scene.study.given.animals is not None:
        said.append(
            "The names are hidden, because a typed count does not say which animals it has."
        )
    return "".join(said)


def _occasions(name: str) -> str:
    return f"one of occasions {name}" if "–" in name else f"occasion {name}"


def dropping(scene: Scene, lines: Lines, pair: Pair | None, full: bool) -> str:
    """Say where the last pair of captures went."""
    done = "Every recapture is now in the table, counted once. " if full else ""
    if full and scene.state.edited:
        done += "The table includes your changes, and the old values are crossed out. "
    if pair is None:
        return done or (
            "The table is empty. One capture and the next capture of the same animal make a pair. "
            "Each pair adds 1 to one cell of the table. "
        )
    line = lines.shown[pair.line]
    last = name_of(scene.columns[pair.last])
    caught = name_of(scene.columns[pair.caught])
    who = f"{line.animals} {scene.species.many} were"
    if line.animals == 1:
        who = f"{line.name} was" if line.key else f"One {scene.species.one} was"
    return (
        f"{who} caught on {_occasions(last)} and next on {_occasions(caught)}. "
        f"That adds {line.animals} to row {last}, column {caught}. {done}"
    )


def no_estimate(scene: Scene) -> str:
    """Say why a step has no number."""
    note = scene.now.notes.get(
        (scene.state.stage, scene.state.occasion), "There is no later occasion."
    )
    return f"No estimate. {note.partition('. ')[0].rstrip('.')}."


def reason(scene: Scene) -> Child:
    """Say why the step works."""
    stage = scene.state.stage
    many = scene.species.many
    if stage in _COUNTED:
        return _COUNTED[stage]
    if stage == "M":
        missed = written(scene.shown("M") - scene.value("m"))
        ones = " The formula adds 1s to reduce bias, so the two shares can differ."
        return (
            f"Released {many} and missed {many} have the same chance of being seen again. So we "
            "estimate that ",
            inked("orange", f"about {missed} were missed"),
            ". Add the ",
            inked("green", f"{scene.value('m'):.0f} caught"),
            " with a mark.",
            ones if scene.now.convention == "seber" else None,
        )
    said = {
        "N": f"The share of marked {many} should be about the same in the population as in the catch.",
        "phi": f"We follow only the marked {many}, because new arrivals have no marks.",
        "B": "Subtract the survivors from the next N. The rest were born or moved in.",
    }[stage]
    if stage == "B" and scene.study.given.animals is not None:
        said += f" The {many} in bold may be among them, as they were first caught next time."
    return f"{said} {_how_sure(scene)}"


def _how_sure(scene: Scene) -> str:
    stage = scene.state.stage
    i = scene.state.occasion
    result = scene.now.result
    value = result.value(stage, i)
    lower, upper = result.interval(stage, i)
    if not result.se(stage, i) > 0:
        return "These counts are too small to give a confidence interval."
    sure = f"The 95% confidence interval is {result.rounded(stage, i).limits}."
    if (stage == "phi" and value > 1) or (stage == "B" and value < 0):
        return f"{sure} An estimate can be {'above 1' if stage == 'phi' else 'below 0'} by chance."
    if lower < (scene.value("n") if stage == "N" else 0) or (stage == "phi" and upper > 1):
        return f"{sure} With so few recaptures, it includes impossible values."
    return sure


def _symbol(scene: Scene, name: str, occasion: int) -> str:
    return TEXT.symbol(f"{ROWS[name][-1]}_{{{occasion}}}")


def readout(scene: Scene) -> Child:
    """Give the step's number, for the foot of a phone's screen, where it is always in sight."""
    stage = scene.state.stage
    i = scene.state.occasion
    if stage not in ROWS:
        return None
    name = inked(COLOURS[stage], _symbol(scene, stage, i))
    if scene.asking:
        return name, " = ?"
    before, now = (written(x.value(stage, i), stage) for x in (scene.study.given, scene.now))
    return name, " = " if before == now else ": ", was_now(before, now)


def change(scene: Scene) -> Child:
    """Say what the learner's changes did to this step's number."""
    stage = scene.state.stage
    i = scene.state.occasion
    before = scene.study.given.value(stage, i)
    now = scene.value(stage)
    name = inked(COLOURS[stage], _symbol(scene, stage, i))
    if np.isclose(before, now, rtol=1e-12, equal_nan=True):
        return (
            "Your change does not affect ",
            name,
            ". The old values in the table are crossed out. ",
        )
    old = written(before, stage)
    new = written(now, stage)
    if old == new:
        return "Your change moves ", name, f" by too little to show: it is still {new}. "
    share = now / before - 1 if before > 0 and now >= 0 else np.nan
    by = f" ({percent(share, signed=True)})" if abs(share) >= 0.005 else ""
    return "Your change moves ", name, ": ", was_now(old, new), f"{by}. "


def chosen_cell(scene: Scene, lines: Lines) -> str:
    """Say who is in the cell that was clicked."""
    row, _, column = scene.state.cell.partition(",")
    if scene.picked is None:
        count = scene.now.value(row, int(column))
        what = f"{ROWS[row].capitalize().rpartition(',')[0]} on occasion {column}: {count:.0f}"
    else:
        last, caught = scene.picked
        count = scene.now.table.recaptures[last[0] - 1 : last[-1], caught[0] - 1 : caught[-1]].sum()
        who = f"{scene.species.one} was" if count == 1 else f"{scene.species.many} were"
        what = f"{count} {who} caught on {_occasions(row)} and next on {_occasions(column)}"
    named = [line for line in lines.shown if line.colour and line.key and line.animals == 1]
    names = (
        f" ({', '.join(line.name[:12] for line in named)})" if 0 < len(named) == count < 7 else ""
    )
    return f"{what}{names}. "
