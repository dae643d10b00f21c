"""List the moves that a frame offers on the site.

This reads tags with regular expressions, since a parser would double the time of a build. The
frames are the kit's own, so their attributes are always quoted and escaped.
"""

import json
import re
from collections.abc import Iterable, Sequence
from html import unescape
from typing import NamedTuple

from ..widgets.stage.state import Change, Json, S, as_json, read
from .frame_plans import FramePlan, SliderRange, TypedEntry

_CONTROL = re.compile(r"<(\w+)([^<>]*? data-(?:set|field|drag|scope)=[^<>]*)>")
_ATTRIBUTE = re.compile(r' ([\w-]+)(?:="([^"]*)")?')
_OPTION = re.compile(r'<option value="([^"]*)"')


class Move(NamedTuple):
    """A `change` that a frame offers. Its `kind` names the control, and a `band` is as in `TypedEntry`."""

    change: Change
    kind: str
    band: tuple[float, float] | None = None


def moves_in(
    html: str, state: S, plan: FramePlan[S], scripted: Sequence[Change]
) -> tuple[list[Move], bool]:
    """Give a frame's moves, and tell whether each of its boxes and sliders has any."""
    scope = ""  # A view inside another is the last thing in its frame.
    moves: list[Move] = []
    sliders: dict[str, SliderRange] = {}
    all_usable = True
    for found in _CONTROL.finditer(html):
        part = {name: unescape(value) for name, value in _ATTRIBUTE.findall(found[2])}
        path = scope + part.get("data-field", "")
        if "disabled" in part:
            continue
        if "data-scope" in part:
            scope = f"{part['data-scope']}/"
        elif "data-set" in part:
            change = {scope + x: value for x, value in json.loads(part["data-set"]).items()}
            moves.append(Move(change, "main" if "mr-main" in part.get("class", "") else "button"))
        elif "data-drag" in part:
            sliders |= {
                scope + x["field"]: SliderRange.of(x) for x in json.loads(part["data-drag"])
            }
        elif "data-scale" in part:
            sliders[path] = SliderRange.of(json.loads(part["data-scale"]))
        elif found[1] == "select":
            options = _OPTION.findall(html, found.end(), html.index("</select>", found.end()))
            moves += [Move({path: json.loads(unescape(x))}, "list") for x in options]
        elif part.get("type") == "checkbox":
            moves.append(Move({path: "checked" not in part}, "tick"))
        else:
            typed_entries = list(plan.typed_entries(state, path, part.get("value", "")))
            all_usable &= bool(typed_entries)
            rounds = any(x.is_rounded for x in typed_entries)
            typed_entries += [
                TypedEntry(str(x), is_rounded=rounds) for x in _values(scripted, path)
            ]
            moves += [
                Move({path: x.text}, "rounded" if x.is_rounded else "box", x.band)
                for x in typed_entries
            ]
    for path, scale in sorted(sliders.items()):
        now = float(str(read(state, path)))
        asked = (float(str(x)) for x in _values(scripted, path) if isinstance(x, int | float))
        stops = {*plan.stops(state, path, scale), *asked}
        within = sorted(x for x in stops if scale.low <= x <= scale.high)
        all_usable &= bool(within)
        moves += [Move({path: x}, "slider") for x in sorted(within, key=lambda x: abs(x - now))]
    distinct: dict[str, Move] = {}
    for move in moves:
        distinct.setdefault(as_json(move.change), move)
    return list(distinct.values()), all_usable


def _values(changes: Sequence[Change], path: str) -> Iterable[Json]:
    """Give the values that some changes set at one path, and nowhere else."""
    return (change[path] for change in changes if change.keys() == {path})
