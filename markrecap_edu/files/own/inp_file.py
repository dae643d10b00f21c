"""The .inp files that the kit writes: MARK's format, with all else in JSON comments."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NotRequired, TypedDict, cast

import numpy as np

from ...data import CaptureHistories, Data, DataError, LiveDeadHistories
from ...data.base import About
from ...data.histories import AboutGroups
from ..containers.statements import NUMBER, Statement
from ..planning.captures import DOT, ZERO
from ..planning.inp import checked, histories_and_counts
from ..reading import Reading
from .description import FIRST, SECOND, check_version, description, dot_is_a_state, history_cells

LONGEST_RECORD = 240
"""MARK's help, under "Encounter Histories File", allows no longer line. A statement may take several."""

_TOKEN = re.compile(r'(?:"(?:[^"\\]|\\.)*"|[^\s"])+')
_OPENING = '{"format": "markrecap-edu'


class Header(TypedDict):
    """The first comment. With `texts`, each line has a comment of its own."""

    format: str
    layout: str
    groups: list[str] | None
    ids: bool
    covariates: list[tuple[str, bool]]
    texts: bool
    title: NotRequired[str]
    group_name: NotRequired[str]
    labels: NotRequired[list[str]]
    times: NotRequired[list[float]]
    time_unit: NotRequired[str]
    sessions: NotRequired[list[int]]
    cells: NotRequired[str]
    warnings: NotRequired[list[str]]


class _Line(TypedDict, total=False):
    id: str
    group: int
    values: dict[str, str]


def _parsed(comment: str) -> object:
    return json.loads(re.sub(r"[\r\n]", "", comment))


def own_header(comments: list[str]) -> Header | None:
    """Give the description in the first comment, if the kit wrote the file."""
    if not comments or not comments[0].startswith(_OPENING):
        return None
    try:
        header = cast("Header", _parsed(comments[0]))
    except (ValueError, RecursionError):
        raise DataError(
            "The first comment, which describes the data, is damaged. Remove it."
        ) from None
    check_version(header["format"])
    if not isinstance(header.get("groups") or [], list):
        raise DataError("The groups in the first comment are damaged. Remove that comment.")
    return header


def read_own_inp(own: Header, statements: list[Statement], reading: Reading) -> Data:
    """Rebuild the histories with all that their comments hold."""
    reading.row_word = "line"
    statements = checked(statements, reading)
    codes, table = histories_and_counts(statements, len(own.get("groups") or [0]), reading)
    try:
        kept = np.flatnonzero(~np.isnan(table[:, 0]))
        said = [cast("_Line", _parsed(s.comment)) if own["texts"] else _Line() for s in statements]
        names = own.get("groups")
        counts = table[kept].sum(axis=1)
        dots = (codes[kept] == DOT) & (not dot_is_a_state(own["format"], states="cells" in own))
        seen = (codes[kept] != ZERO) & ~dots
        if (np.count_nonzero(table[kept], axis=1) > 1).any():
            raise ValueError
        groups = names and [
            names[said[i].get("group", int(np.abs(table[i]).argmax()))] for i in kept
        ]
        data: Data
        columns = iter(range(table.shape[1] + 1, len(statements[0].words)))
        places = {name: next(columns) if numeric else None for name, numeric in own["covariates"]}
        covariates = {
            name: [said[i]["values"][name] if x is None else statements[i].words[x] for i in kept]
            for name, x in places.items()
        }
        animals: AboutGroups = {
            "groups": groups,
            "group_name": own.get("group_name"),
            "covariates": covariates,
        }
        if own["layout"] == "live-dead":
            if dots.any():
                raise ValueError
            data = LiveDeadHistories(seen, counts, **animals)
        else:
            data = CaptureHistories(
                seen,
                counts,
                ids=[said[i]["id"] for i in kept] if own["ids"] else None,
                sessions=own.get("sessions"),
                states=codes[kept].astype(np.uint32).view("U1") if "cells" in own else None,
                unavailable=dots,
                **animals,
            )
        about = {
            key: x for key, x in own.items() if key in ("labels", "times", "time_unit", "title")
        }
        return data.described(**cast(About, about | {"notes": own.get("warnings", ())}))
    except DataError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, StopIteration, RecursionError):
        raise DataError(
            "The lines no longer match the first comment, which describes them. Remove that comment."
        ) from None


def _comment(value: Mapping[str, object]) -> list[str]:
    """Write a comment in pieces, between which a line may end."""
    text = json.dumps(value).replace("*", "\\u002a").replace(";", "\\u003b")
    return ["/*", *_TOKEN.findall(text), "*/"]


def _records(words: Iterable[str], *, may_cut: bool = False) -> Iterator[str]:
    """Fill lines of the length that MARK takes. A longer word is left whole, unless it `may_cut`."""
    line = ""
    for word in words:
        if line and len(line) + 1 + len(word) > LONGEST_RECORD:
            yield line
            line = ""
        line = f"{line} {word}" if line else word
        while may_cut and len(line) > LONGEST_RECORD:
            yield line[:LONGEST_RECORD]
            line = line[LONGEST_RECORD:]
    yield line


def inp_text(data: CaptureHistories | LiveDeadHistories) -> str:
    """Write histories for MARK. What it has no place for goes into comments."""
    live = data if isinstance(data, CaptureHistories) else None
    ids, covariates = live.ids if live else None, data.covariates
    histories = data.strings
    if live and live.states is not None:
        histories = list(map("".join, history_cells(live).tolist()))
    names = {name: i for i, name in enumerate(dict.fromkeys(data.groups or ()))}
    numeric = {name: all(map(NUMBER.fullmatch, values)) for name, values in covariates.items()}
    texts = ids is not None or not all(numeric.values()) or bool(names and not data.counts.all())
    comments, statements = [], []
    for i, (history, count) in enumerate(zip(histories, data.counts.tolist(), strict=True)):
        group = names[data.groups[i]] if data.groups else 0
        said = _Line() if ids is None else _Line(id=ids[i])
        if values := {name: column[i] for name, column in covariates.items() if not numeric[name]}:
            said["values"] = values
        if names and not count:
            said["group"] = group
        words = [history, *(str(count * (g == group)) for g in range(len(names) or 1))]
        words += [column[i] for name, column in covariates.items() if numeric[name]]
        comments.append(_comment(said) if texts else [])
        statements.append([*words[:-1], f"{words[-1]};"])
    header: dict[str, object] = {
        **description(data),
        "groups": list(names) or None,
        "ids": ids is not None,
    }
    header |= {"covariates": list(numeric.items()), "texts": texts}
    # The first format's reader takes a line's end between two words of a comment, but not in one.
    words = [word for comment in (_comment(header), *comments) for word in comment]
    if header["format"] == FIRST and any(len(word) > LONGEST_RECORD for word in words):
        header["format"] = SECOND
    lines = list(_records(_comment(header), may_cut=True))
    for comment, statement in zip(comments, statements, strict=True):
        *before, last = _records(comment, may_cut=True)
        lines += [*before, *_records(filter(None, [last, *statement]))]
    return "\n".join(lines) + "\n"
