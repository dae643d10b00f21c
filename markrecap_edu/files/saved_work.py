"""Where a widget's state is stored between one run of its cell and the next.

An entry is JSON, and `widgets.stage.state_store` gives it its meaning. It is stored in two places. A saved
notebook has it in the metadata of the widget's output, so it travels with the notebook. A hidden
folder beside the notebook has it too, so that work which was never saved survives a restart.
"""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path

from .saving.disk import commit
from .saving.ownership import WORK, content_of

UPDATE = "application/vnd.markrecap-edu.work+json"
"""The type of the hidden output that brings a widget's newest still to the notebook."""
SAVES_STILLS = "MARKRECAP_SAVES_STILLS"
"""The variable that the server's extension sets for its kernels, to say that it is there."""

_FOLDER = ".markrecap-work"
_MOST_ENTRIES = 200


def _journal(notebook: Path) -> Path:
    return notebook.parent / _FOLDER / f"{notebook.stem}.json"


def _json_in(path: Path) -> object:
    try:
        return json.loads(content_of(path) or b"null")
    except (ValueError, RecursionError):
        return None


def _list_at(holder: object, key: str) -> list[object]:
    found = holder.get(key) if isinstance(holder, dict) else None
    return found if isinstance(found, list) else []


def entries_for(notebook: Path, cell: str) -> Iterator[object]:
    """Give all that is stored for a cell, unchecked."""
    journal = _json_in(_journal(notebook))
    if _journal(notebook).exists() and not isinstance(journal, dict):
        yield journal  # It is damaged.
    for entry in _list_at(journal, "entries"):
        if isinstance(entry, dict) and entry.get("cell") == cell:
            yield entry
    for each in _list_at(_json_in(notebook.resolve()), "cells"):
        if isinstance(each, dict) and each.get("id") == cell:
            for output in _list_at(each, "outputs"):
                metadata = output.get("metadata") if isinstance(output, dict) else None
                if isinstance(metadata, dict) and WORK in metadata:
                    yield metadata[WORK]


def store(notebook: Path, entry: Mapping[str, object], identity: tuple[str, ...]) -> None:
    """Put an entry beside the notebook, in place of any that has the same values of some keys."""
    others = [
        x
        for x in _list_at(_json_in(_journal(notebook)), "entries")
        if isinstance(x, dict) and any(x.get(key) != entry[key] for key in identity)
    ]
    text = json.dumps({"entries": [*others, entry][-_MOST_ENTRIES:]})
    commit({_journal(notebook): text.encode()})


def forget(notebook: Path) -> None:
    """Clear what is stored beside a notebook, because a fresh copy has taken its name."""
    commit({}, deletions=[x for x in [_journal(notebook)] if x.is_file()])
