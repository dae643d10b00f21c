"""The words of each step: its question, and what the picture shows."""

import numpy as np

from ...display.markup import Child
from ...display.typeset import TEXT
from ...working import percent
from ..stage.layout import inked, was_now
from .grid import short
from .lines import Lines
from .pens import about
from .scene import Scene, name_of
from .state import COLOURS, ROWS

_QUESTIONS = {
    "histories": "Who was caught when?",
    "table": "For each recapture: when was that animal last caught?",
    "n": "How many were caught on occasion {i}?",
    "m": "How many of that catch already had a mark?",
    "u": "How many of that catch were new?",
    "R": "How many went back with a mark on occasion {i}?",
    "r": "How many of that release were ever seen again?",
    "z": "How many do we know that we missed on occasion {i}?",
    "M": "How many marked animals were alive on occasion {i}?",
    "N": "How many animals were there on occasion {i}?",
    "phi": "What share survived from occasion {i} to {j}?",
    "B": "How many arrived between occasions {i} and {j}?",
}
_COUNTED = {
    "n": "Count the whole catch, marked or not.",
    "m": "Each of them was last caught on just one earlier occasion. So add up the column.",
    "u": "The rest of the catch had never been caught before.",
    "R": "All that go back wear a mark, old or new. Any that died in the trap or were kept are in n, "
    "but not in R.",
    "r": "Each one that came back is counted once, under its next capture. So add up the row.",
    "z": "They were caught before this occasion and after it, so they were alive, and we missed "
    "them. Add up the block above and to the right.",
}
HINTS = {
    "n": "Count the filled dots in this occasion's column.",
    "m": "Add up this occasion's column of the table.",
    "u": "Take the marked animals away from the catch.",
    "R": "Start from the catch, and leave out any that were kept.",
    "r": "Add up this occasion's row of the table.",
    "z": "Add the cells that are above this occasion's row and to the right of its column.",
    "phi": "Take the next occasion's M on top, and this occasion's numbers below.",
    "B": "Take the next occasion's N first, and this occasion's numbers after it.",
}


def question(scene: Scene) -> str:
    """Ask what the step answers."""
    return _QUESTIONS[scene.walk.stage].format(i=scene.walk.occasion, j=scene.walk.occasion + 1)


def catches(scene: Scene) -> str:
    """Say how to read the lifelines."""
    return (
        f"Each line follows one {scene.species.one}, or several that were caught alike. Between its "
        "first capture and its last, we know that it was alive, even when we missed it. After the "
        "last, we cannot tell. Click on a line to add a capture, or to take one away."
    )


def dropping(scene: Scene, lines: Lines, pair: tuple[int, int, int] | None, full: bool) -> str:
    """Say where the last pair of captures went."""
    done = " Every recapture is now in the table, once." if full else ""
    if pair is None:
        start = "A capture and the same animal's next one make a pair, and each pair has its cell."
        return done.strip() or f"The table is empty. {start}"
    line, (last, caught) = lines.shown[pair[0]], (name_of(scene.columns[i]) for i in pair[1:])
    who = f"{line.animals} {scene.species.many} were"
    if line.animals == 1:
        who = f"{line.name} was" if line.key else f"One {scene.species.one} was"
    return f"{who} caught on {last} and next on {caught}: row {last}, column {caught}.{done}"


def no_estimate(scene: Scene) -> str:
    """Say why a step has no number."""
    note = scene.now.notes.get(
        (scene.walk.stage, scene.walk.occasion), "There is no later occasion."
    )
    return f"No estimate. {note.partition('. ')[0].rstrip('.')}."


def reason(scene: Scene) -> Child:
    """Say why the step works."""
    stage, many, plus = scene.walk.stage, scene.species.many, scene.now.convention
    if stage in _COUNTED:
        return _COUNTED[stage]
    if stage == "M":
        missed = about(scene.value("M") - scene.value("m"))
        ones = (
            " (The 1s reduce bias, and move the shares a little apart.)" if plus == "seber" else ""
        )
        return (
            "Released or missed, they share a future, so about the same share is seen again. That makes ",
            inked("orange", f"about {missed} missed"),
            ". Add the ",
            inked("green", f"{scene.value('m'):.0f} caught"),
            f" with a mark.{ones}",
        )
    said = {
        "N": f"Marks should be about as common among all the {many} as in the catch.",
        "phi": f"Follow the marked {many} only, since a newcomer has no mark.",
        "B": "Those that are there next time, and are not survivors, were born or moved in.",
    }
    if stage == "B" and scene.study.given.animals is not None:
        said["B"] = (
            "Take the survivors from the next N. The bold lines, new to us then, may be among the rest."
        )
    return f"{said[stage]} {_how_sure(scene)}"


def _how_sure(scene: Scene) -> str:
    stage, i, result = scene.walk.stage, scene.walk.occasion, scene.now.result
    value, (lower, upper) = result.value(stage, i), result.interval(stage, i)
    if not result.se(stage, i) > 0:
        return "These counts are too small to say how sure the estimate is."
    rounded, _, ends = result.rounded(stage, i)
    sure = f"The estimate is {rounded}, with a 95% interval of {ends}."
    if (stage == "phi" and value > 1) or (stage == "B" and value < 0):
        return f"{sure} An estimate can {'pass 1' if stage == 'phi' else 'fall below 0'} by chance."
    if lower < (scene.value("n") if stage == "N" else 0) or (stage == "phi" and upper > 1):
        return f"{sure} That runs past what is possible, a sign of few recaptures."
    return sure


def _symbol(scene: Scene, name: str, occasion: int) -> str:
    return TEXT.symbol(f"{ROWS[name][-1]}_{{{occasion}}}")


def change(scene: Scene) -> Child:
    """Say what the learner's changes did to this step's number."""
    stage, i = scene.walk.stage, scene.walk.occasion
    before, now = scene.study.given.value(stage, i), scene.value(stage)
    name = inked(COLOURS[stage], _symbol(scene, stage, i))
    if np.isclose(before, now, rtol=1e-12, equal_nan=True):
        return "Your change leaves ", name, " as it was. Old values are struck through. "
    old, new = short(before, stage), short(now, stage)
    if old == new:
        return "Your change moves ", name, f" by too little to show: it is still {new}. "
    share = now / before - 1 if before > 0 and now >= 0 else np.nan
    by = f" ({percent(share, signed=True)})" if abs(share) >= 0.005 else ""
    return "Your change moves ", name, ": ", was_now(old, new), f"{by}. "


def chosen_cell(scene: Scene, lines: Lines) -> str:
    """Say who is in the cell that was clicked."""
    row, _, column = scene.walk.cell.partition(",")
    if scene.picked is None:
        count = scene.now.value(row, int(column))
        what = f"{ROWS[row].capitalize().rpartition(',')[0]} on occasion {column}: {count:.0f}"
    else:
        last, caught = scene.picked
        count = scene.now.table.recaptures[last[0] - 1 : last[-1], caught[0] - 1 : caught[-1]].sum()
        who = f"{scene.species.one} was" if count == 1 else f"{scene.species.many} were"
        what = f"{count} {who} caught on {row} and next on {column}"
    named = [line for line in lines.shown if line.colour and line.key and line.animals == 1]
    names = (
        f" ({', '.join(line.name[:12] for line in named)})" if 0 < len(named) == count < 7 else ""
    )
    return f"{what}{names}. "
