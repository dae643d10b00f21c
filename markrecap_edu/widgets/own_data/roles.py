"""Each column of a file, with its first values and its role, which the user can change."""

from collections.abc import Mapping

from ...data import DataError
from ...display import page
from ...display.markup import Markup, classes, join, tag
from ...files.cells import Column
from ...files.options import COLUMN_OPTIONS
from ...files.reading import UNUSED, Reading
from ..stage.state import as_json

_EXAMPLE_ROWS = 4
"""The first values of a column, which are shown to help the user recognise it."""
_COLUMNS_IN_SIGHT = 7
"""The columns that fit in the widget's height. Any others are folded away."""
_MOST_COLUMNS = 60
"""The columns listed in all, which keeps a frame small. Those in use come first."""
_LONGEST_CELL = 22
"""In characters. A longer value is cut short."""
_OPTION_OF = {option.replace("_", " "): option for option in COLUMN_OPTIONS}
_SAME_AS = {"date": "occasion", "species": "group"}
_NEEDED = ("animal", "occasion")


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_CELL else f"{text[: _LONGEST_CELL - 1]}…"


def _chooser(column: Column, role: str) -> Markup:
    roles = dict.fromkeys([role, *_OPTION_OF, UNUSED])
    options = (
        tag("option", each, value=as_json(f"{column.place}:{each}"), selected=each == role)
        for each in roles
    )
    label = f"Role of {column.name or 'the first column'}"
    return tag(
        "select", options, data_field="role", aria_label=label, cls=classes(used=role != UNUSED)
    )


def _table(columns: list[Column], account: Reading) -> Markup:
    headings = (tag("th", x, scope="col") for x in ("Column", "Its role", "Its first values"))
    rows = (
        tag(
            "tr",
            tag("th", _short(column.name) or "(no heading)", scope="row"),
            tag("td", _chooser(column, account.roles.get(column.place, UNUSED))),
            tag("td", _first_values(column)),
        )
        for column in columns
    )
    return tag(
        "table", tag("thead", tag("tr", headings)), tag("tbody", rows), cls="mr-table mr-roles"
    )


def _first_values(column: Column) -> str:
    return " | ".join(
        _short(column[i]) or "(blank)" for i in range(len(column.rows[:_EXAMPLE_ROWS]))
    )


def roles_table(account: Reading) -> Markup:
    """List the columns, or nothing if the file has none. Of many, those in use are listed first."""
    columns = account.columns
    if len(columns) > _COLUMNS_IN_SIGHT:
        columns = sorted(columns, key=lambda c: c.place not in account.roles)[:_MOST_COLUMNS]
    first = columns[:_COLUMNS_IN_SIGHT]
    rest = columns[_COLUMNS_IN_SIGHT:]
    return join(
        _table(first, account) if first else None,
        page.folded("More columns", _table(rest, account)) if rest else None,
    )


def with_role(options: Mapping[str, str], chosen: str, account: Reading) -> dict[str, str]:
    """Give the typed options that follow from a choice such as "2:fate", for the column at 2."""
    place, _, role = chosen.partition(":")
    column = next((c for c in account.columns if str(c.place) == place), None)
    if column is None:
        return dict(options)
    was = account.roles.get(column.place, UNUSED)
    old, new = (_OPTION_OF.get(_SAME_AS.get(x, x)) for x in (was, role))
    if role == was:
        return dict(options)
    if new is None and (old is None or (old in _NEEDED and not options[old])):
        raise DataError(
            f"The file cannot be read without a column in the role “{was}”. Give that role to "
            f"another column first, and then you can change {column.name!r}."
        )
    changed = {
        name: "" if name in COLUMN_OPTIONS and x == column.name else x
        for name, x in options.items()
    }
    if old is not None and old not in _NEEDED:
        changed[old] = "false"
    return changed | ({new: column.name} if new else {})
