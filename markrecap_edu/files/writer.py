"""Write data and results to files."""

import os
import re
from pathlib import Path

import pandas as pd

from ..data import CaptureHistories, Data, DataError, LiveDeadHistories
from ..data.offers import without_advice
from ..working import Result
from ..working.estimate import DETAILS
from .own.csv_file import csv_text, own_text
from .own.inp_file import inp_text
from .saving import save


def results_rows(results: list[Result]) -> list[list[object]]:
    """Give the headings, and then one row an estimate."""
    rows: list[list[object]] = [
        [
            "data",
            "method",
            "parameter",
            "occasion",
            "label",
            "group",
            "estimate",
            "se",
            "lower",
            "upper",
            "note",
        ]
    ]
    rows[0] += [
        x for x in DETAILS if any(x in dict(e.detail) for r in results for e in r.estimates)
    ]
    for result in results:
        title, labels = (result.data.title, result.data.labels) if result.data else ("", ())
        for row in result.to_frame().to_dict("records"):
            known = not pd.isna(row["occasion"]) and row["occasion"] <= len(labels)
            row |= {
                "data": title,
                "method": result.method,
                "label": labels[row["occasion"] - 1] if known else None,
            }
            cells = [row.get(str(name)) for name in rows[0]]
            rows.append([None if pd.isna(cell) or cell == "" else cell for cell in cells])
    return rows


def _result_text(result: Result) -> str:
    """Write a result as one table. Each row's note starts with any warnings about the data."""
    headings, *rows = results_rows([result])
    note = headings.index("note")
    warnings = " ".join(map(without_advice, result.warnings))
    for row in rows if warnings else ():
        row[note] = f"{warnings} {row[note] or ''}".rstrip()
    return csv_text([headings, *rows])


def write(data: Data | Result, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Save data so that `read` gives them back equal, or save a result's estimates.

    Parameters
    ----------
    data : any kind of data, or a Result
    path : str or path
        Ending in .csv, or for histories in .inp, the format of program MARK.
    overwrite : bool
        Whether an existing file may be replaced.

    Examples
    --------
    >>> import markrecap_edu as mr, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write(mr.datasets.par_pond(), file := pathlib.Path(folder, "bass.csv"))
    ...     mr.read(file) == mr.datasets.par_pond()
    True
    """
    target = Path(path).expanduser()
    if not isinstance(data, Data | Result):
        raise DataError(
            "Give the data or the result first, and then the file: write(data, 'name.csv')."
        )
    if target.suffix.lower() == ".csv":
        # Excel needs the byte-order mark to show accents.
        text = own_text(data) if isinstance(data, Data) else _result_text(data)
        if odd := re.search("[\0\ud800-\udfff]", text):
            raise DataError(f"A name holds the character {odd[0]!r}, which CSV cannot. Remove it.")
        save(target, text.encode("utf-8-sig"), overwrite=overwrite)
    elif target.suffix.lower() == ".inp" and isinstance(data, CaptureHistories | LiveDeadHistories):
        save(target, inp_text(data), overwrite=overwrite)
    else:
        raise DataError("End the name with .csv, or for capture histories with .inp.")
