"""Open a file, take it through the three stages, and say what it was taken for."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from typing import cast

import pandas as pd

from ..data import (
    AnyData,
    CaptureHistories,
    Data,
    DataError,
    LiveDeadHistories,
    MovementTable,
    Studies,
)
from ..data.errors import no_use, question
from ..data.offers import any_of, offer
from ..working import listing
from .building.tables import build
from .cells import Grid
from .containers import headed, statements, workbook
from .containers.delimited import from_text
from .containers.frames import from_frame
from .containers.text import OWN_FORMAT, decode
from .limits import MOST_BYTES, at_most
from .options import LAYOUTS
from .own.csv_file import is_own, own_below_other_rows, read_own
from .own.description import LAYOUT_OF
from .own.inp_file import own_header, read_own_inp
from .planning.header import find_table
from .planning.inp import plan_inp
from .planning.layout import make_plan, recognise
from .reading import Reading

_OF_COLUMNS = (
    *("animal", "occasion", "group", "dead", "order", "pool", "fate", "detected", "effort"),
    *("count", "earlier_tag", "where", "missing", "ignore_case", "state", "covariates"),
)


def read(
    path: str | os.PathLike[str] | pd.DataFrame,
    *,
    layout: str | None = None,
    animal: str | bool | None = None,
    occasion: str | None = None,
    group: str | Sequence[str] | bool | None = None,
    fate: str | bool | None = None,
    detected: str | bool | None = None,
    effort: str | bool | None = None,
    count: str | bool | None = None,
    earlier_tag: str | bool | None = None,
    state: str | bool | None = None,
    covariates: Sequence[str] | None = None,
    where: Mapping[str, object] | None = None,
    missing: Sequence[str] | None = None,
    ignore_case: bool | None = None,
    dead: Sequence[str] | None = None,
    conflicts: str = "error",
    skip_rows: Sequence[int] = (),
    drop_empty: bool = False,
    order: Sequence[object] | None = None,
    pool: str | int | None = None,
    sessions: Sequence[int] | bool | None = None,
    day_first: bool | None = None,
    date_format: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    group_count: int | None = None,
) -> AnyData:
    """Read field data, and account for every row and column.

    Parameters
    ----------
    path : str, path or DataFrame
        A table of text, a workbook, or a file of MARK, secr or E-SURGE. It is never changed.
    layout : str, optional
        "log", "wide", "histories", "states", "live-dead", "method-b", "mark-table", "summary",
        "removals", "recoveries", "two-sample" or "passes".
    animal, occasion : str, optional
        The columns that hold these. ``animal=False`` says that no column names the animals.
    fate, detected, effort, count, earlier_tag : str or False, optional
        The column with that role, or False for none. By default it is judged from the file.
    group : str, list of str, or False, optional
        The same. With several columns, each combination is a group, such as "female, adult", and
        each column is also kept as a covariate.
    state : str, optional
        A log's column of places or stages, for `multistate`.
    covariates : list of str, optional
        A log's columns to keep for a model's formula, each as it was at the animal's first capture.
        Files with one row an animal keep all theirs.
    where : dict, optional
        Keep only the rows that have these values, as in ``{"species": "bank vole"}``.
    missing : list of str, optional
        The ids that mean none. Their rows are set aside. With ``[]``, only blank ids are.
    ignore_case : bool, optional
        Whether ids such as a1 and A1 are one animal. By default they are two, with a warning.
    dead : list of str, optional
        The fates that mean "not released".
    conflicts : {"error", "drop", "reused"}
        What to do with an animal that is caught after its death, or is in two groups: ask, set
        it aside, or take its tag to have been put on a new animal.
    skip_rows : list of int
        Rows to set aside, as the file numbers them.
    drop_empty : bool
        Set aside histories with no capture.
    order : list, optional
        The occasions' names, earliest first.
    pool : {"week", "month", "year"} or int, optional
        Merge a log's dates by the calendar, or wherever they are at most so many days apart.
    sessions : list of int or False, optional
        The occasions in each session of a robust design; by default found from the dates.
    day_first : bool, optional
        Whether 03/04/2021 is 3 April.
    date_format : str, optional
        As in `datetime.strptime`, such as "%y-%m-%d".
    decimal : {".", ","}, optional
    encoding, sheet : str, optional
    group_count : int, optional
        How many of the numbers on a line of an .inp file are counts; the rest are covariates.

    Returns
    -------
    data
        Of the kind that the file holds. Its `notes` say how it was read, and its `warnings` are
        those that could change the numbers.

    Raises
    ------
    DataError
        If the file cannot be right, or could be read in two ways. Then the error's `option` and
        `choices` say how to settle it.

    See Also
    --------
    write

    Examples
    --------
    >>> log = pd.DataFrame({"tag": ["A", "B", "A"], "night": [1, 1, 2]})
    >>> read(log).strings
    ['11', '10']
    """
    options = {name: value for name, value in locals().items() if name != "path"}
    reading = Reading(**options)
    if isinstance(path, pd.DataFrame):
        return _finish(*_from_cells(from_frame(path), reading), "", reading)
    if not isinstance(path, str | os.PathLike):
        raise DataError(f"Give the name of a file, or a DataFrame, not a {type(path).__name__}.")
    file = Path(os.path.expanduser(path))
    try:
        if not file.is_file():
            problem = "is not an ordinary file" if file.exists() else "was not found"
            raise DataError(
                f"{file} {problem}. Check the name; a bare name is looked for in {Path.cwd()}."
            )
        at_most(file.stat().st_size, MOST_BYTES, "bytes in the file")
        return read_bytes(file.read_bytes(), file.name, reading)
    except OSError as error:
        raise DataError(
            f"{file} cannot be opened: {error.strerror}. Check the name, and close it elsewhere."
        ) from None


def read_bytes(content: bytes, name: str, reading: Reading) -> AnyData:
    """Read the contents of a file, such as an upload. The account is left in `reading`."""
    at_most(len(content), MOST_BYTES, "bytes in the file")
    if workbook.is_workbook(content):
        return _finish(*_from_workbook(content, reading), name, reading)
    text = decode(content, reading)
    if headed.is_headed(text):
        grid = headed.from_headed(text, reading)
    elif not OWN_FORMAT.match(text) and statements.is_inp(text, name):
        data = _as_it_is(_from_inp(text, reading), "in MARK's format", reading)
        return _finish(data, f"{data.kind} in MARK's format", name, reading)
    else:
        grid = from_text(text, reading)
    del text  # Large files are built in less memory without it.
    return _finish(*_from_cells(grid, reading), name, reading)


def _from_inp(text: str, reading: Reading) -> Data:
    found, comments = statements.split(text, reading)
    if own := own_header(comments):
        return read_own_inp(own, found, reading)
    return build(plan_inp(found, comments, reading), reading)


def _from_cells(grid: Grid, reading: Reading) -> tuple[Data, str]:
    if is_own(grid):
        data = _as_it_is(read_own(grid), "in the kit's own format", reading)
        if isinstance(data, Studies):
            return data, "a set of studies"
        if isinstance(data, MovementTable):
            return data, "a movement table"
        return data, LAYOUTS[LAYOUT_OF[type(data)]]
    if own := own_below_other_rows(grid):
        # If it was edited in other ways too, it is read like any other file.
        with suppress(DataError):
            found = _from_cells(own, reading)
            reading.note("The rows above '# format' were not used.")
            return found
    plan, layout = make_plan(grid, reading)
    data = build(plan, reading)
    if isinstance(data, Studies) and layout in ("summary", "removals"):
        return data, f"{LAYOUTS[layout]}, for each of {len(data.groups)} studies"
    if isinstance(data, Studies | CaptureHistories) or layout == "log":
        return data, LAYOUTS[layout]
    return data, LAYOUTS[LAYOUT_OF[type(data)]]


def _from_workbook(content: bytes, reading: Reading) -> tuple[Data, str]:
    grids = workbook.sheets(content, reading)
    if not grids:
        raise DataError("The workbook is empty.")
    name, *others = grids
    if others:
        # A sheet of data with a mistake in it must not be passed over for another.
        rivals = [name for name, grid in grids.items() if _holds_data(grid, reading)]
        if len(rivals) > 1:
            raise question(
                f"Sheets {listing(map(repr, rivals))} each hold data.", any_of("sheet", rivals)
            )
        name = max(rivals or grids, key=lambda x: len(grids[x]) * len(grids[x][0].codes))
        reading.note(f"Of the sheets, only {name!r} holds data.")
    try:
        return _from_cells(grids[name], reading)
    except DataError as error:
        raise DataError(
            f"In sheet {name!r}: {error.problem}", offers=error.offers, lead=error.lead
        ) from None


def _holds_data(grid: Grid, reading: Reading) -> bool:
    """Tell whether a sheet is plainly a table of some layout, or else can be read as asked."""
    with suppress(DataError):
        table = find_table(grid, Reading())
        if recognise(table, Reading()) != "log" or table.having("animal"):
            return True
    try:
        _from_cells(grid, deepcopy(reading))
    except DataError:
        return False
    return True


def _as_it_is(data: Data, what: str, reading: Reading) -> Data:
    """Apply or refuse the options, for a file that leaves no doubt about its columns."""
    unusable = [x for x in reading.given() if x in _OF_COLUMNS and getattr(reading, x) is not False]
    unusable += ["skip_rows"] if reading.skip_rows and reading.row_word == "row" else []
    if unusable:
        raise no_use(f"This file is {what}", unusable)
    layout = LAYOUT_OF[type(data)]
    if reading.layout not in (None, layout, *(("histories", "states") if layout == "wide" else ())):
        raise no_use(f"This file is {what}, and holds {data.kind}", ["layout"])
    if reading.group is False and isinstance(data, CaptureHistories | LiveDeadHistories):
        data = data.described()
        data._set(groups=None, group_name=None)
    return data


def _finish(data: Data, what: str, name: str, reading: Reading) -> AnyData:
    """Apply the option of sessions, and write the notes: the plan first."""
    occasions = (
        ""
        if isinstance(data, Studies)
        else f" The occasions, in order: {listing(data.labels, 40)}."
    )
    if isinstance(data, CaptureHistories):
        if isinstance(reading.sessions, bool):
            data = data.in_sessions(data.sessions if reading.sessions else None)
        elif reading.sessions is not None:
            data = data.in_sessions(reading.sessions)
        if data.sessions:
            none = offer("sessions", (False, "do not group the occasions into sessions"))
            reading.note(f"The occasions fall into sessions of {listing(data.sessions, 40)}.", none)
    elif reading.sessions:
        raise no_use(f"This is {what}", ["sessions"])
    if isinstance(data, CaptureHistories | LiveDeadHistories) and data.groups:
        names = dict.fromkeys(data.groups)
        groups = listing(map(repr, names) if any("," in name for name in names) else names)
        reading.note(
            f"The groups are {groups}, and they are analysed together.",
            offer("by_group", (True, "to analyse each group separately")),
        )
    notes = [f"Read as {what}.{occasions}", *reading.account(), *data.warnings, *reading.notes]
    return cast(AnyData, data.described(title=data.title or name, notes=notes))
