"""Plan program MARK's .inp files: histories with a count for each group, or recovery matrices."""

import re

import numpy as np

from ...data import Array, DataError, RecoveryTable
from ...data.counts import check_occasions
from ...data.errors import question
from ...data.offers import any_of
from ..containers.statements import NUMBER, WHOLE, Statement
from ..limits import MOST_CELLS, at_most
from ..reading import Reading
from ..values.labels import About
from .captures import as_codes
from .codes import caught_rows, with_codes_judged
from .plan import HistoryPlan, RecoveryPlan

_LABEL = re.compile(r"(?i)glabel\s*\(\s*(\d{1,3})\s*\)\s*=\s*(.*)")
_SETTING = re.compile(r"(?i)proc |time interval|icovariates|strata|mixtures")


def plan_inp(
    statements: list[Statement], comments: list[str], reading: Reading
) -> HistoryPlan | RecoveryPlan:
    """Plan the statements of a file."""
    reading.row_word = "line"
    said = [" ".join(statement.words) for statement in statements[:2000]]
    labels = {int(found[1]): found[2] for text in said if (found := _LABEL.fullmatch(text))}
    settings = [text for text in said if _SETTING.match(text)]
    if labels or settings:
        told = (
            _LABEL.match(x) or _SETTING.match(x) for x in (" ".join(s.words) for s in statements)
        )
        statements = [
            statement for statement, other in zip(statements, told, strict=True) if not other
        ]
    if not statements:
        raise DataError("The file has no histories, such as: 1010 3;")
    if statements[0].words[0].lower() == "recovery":
        return _recoveries(statements, reading)
    statements = checked(statements, reading)
    described = [*comments[:10], *settings]
    count = _group_count(statements, labels, " ".join(described), reading)
    codes, table = histories_and_counts(statements, count, reading)
    row, group = np.nonzero(np.nan_to_num(table))
    at_most(len(row) * codes.shape[1], MOST_CELLS, "histories × occasions")
    lines = np.array([statement.line for statement in statements])
    reading.set_aside(lines[~table.any(axis=1)], "every count is 0")
    extra = range(count + 1, len(statements[0].words))
    if extra:
        reading.note(f"The last {len(extra)} numbers of each line were taken for covariates.")
    about, sessions = _intervals(described, codes.shape[1], reading)
    plan = HistoryPlan(
        codes[row],
        lines[row],
        table[row, group],
        about,
        sessions,
        groups=[labels.get(g + 1) or f"group {g + 1}" for g in group.tolist()]
        if count > 1
        else None,
        covariates={f"covariate {i - count}": [statements[r].words[i] for r in row] for i in extra},
    )
    if not len(row):
        raise DataError("Every count is 0, so there are no animals.")
    return with_codes_judged(plan, reading)


def checked(statements: list[Statement], reading: Reading) -> list[Statement]:
    """Give the statements that are to be used, if each is a history and as many numbers as the rest."""
    reading.rows, skipped = len(statements), set(reading.skip_rows)
    reading.set_aside([x.line for x in statements if x.line in skipped], "as asked")
    statements = [statement for statement in statements if statement.line not in skipped]
    if not statements:
        raise DataError("No line is left.")
    if odd := next(
        (x for x in statements if re.fullmatch(r"[\d.]*[*+-][\d.*+-]*", x.words[0])), None
    ):
        raise DataError(
            f"Line {odd.line} has the history {odd.words[0]}. Signs such as * and + are the codes of "
            "MARK's mark-resight models, which the kit does not read."
        )
    shapes = [(len(words[0]), len(words)) for _, words, _ in statements[:5]]
    top = statements[shapes.index(max(shapes, key=shapes.count))]
    for line, words, _ in statements:
        if len(words[0]) != len(top.words[0]):
            problem = (
                f"The history on line {line} has {len(words[0])} occasions, but that on line {top.line} "
                f"has {len(top.words[0])}. Every history needs a digit for each occasion."
            )
        elif not re.fullmatch(r"[0-9A-Za-z.]+", words[0]) or not all(
            map(NUMBER.fullmatch, words[1:])
        ):
            problem = f"Line {line} should be a history and then numbers, such as: 1010 3;"
        elif len(words) != len(top.words) or len(words) < 2 or not WHOLE.fullmatch(words[1]):
            problem = f"Line {line} needs a whole count for each group, as every line does, and a semicolon."
        else:
            continue
        raise question(problem, *reading.skipping(np.array([line])))
    check_occasions(len(top.words[0]))
    return statements


def histories_and_counts(
    statements: list[Statement], count: int, reading: Reading
) -> tuple[Array, Array]:
    """Give the codes, and a column of counts for each group: NaN on a line that has no capture."""
    counts = [statement.words[1 : count + 1] for statement in statements]
    if len(counts[0]) < count or not all(WHOLE.fullmatch(x) for row in counts for x in row):
        raise DataError(
            f"The lines do not each have {count} whole counts after the history. Check the number of groups."
        )
    codes, table = (
        as_codes([statement.words[0] for statement in statements]),
        np.array(counts, dtype=float),
    )
    table[~caught_rows(codes, np.array([statement.line for statement in statements]), reading)] = (
        np.nan
    )
    return codes, table


def _group_count(
    statements: list[Statement], labels: dict[int, str], comments: str, reading: Reading
) -> int:
    """Say how many of the numbers are counts; MARK itself has to be told."""
    if reading.group_count is not None:
        return int(reading.group_count)
    columns = list(zip(*(statement.words[1:] for statement in statements), strict=True))
    whole = next(
        (i for i, x in enumerate(columns) if not all(map(WHOLE.fullmatch, x))), len(columns)
    )
    stated = re.search(r"(?i)\bgroups\s*=\s*(\d{1,3})\b|(?<![=\d])\b(\d{1,3}) groups?\b", comments)
    if 0 < (told := int(stated[1] or stated[2]) if stated else max(labels, default=0)) <= whole:
        return told
    table = np.abs(np.array(columns[:whole], dtype=float)).T
    least = int((table > 0).argmax(axis=1).max()) + 1
    if not table[:, least:].any():
        return whole
    counts, rest = table[:, :least], table[:, least:]
    repeated = len({statement.words[0] for statement in statements}) < len(statements)
    large = len(table) > 2 and (rest.min(axis=0) > counts.max()).any()
    if counts.sum(axis=1).max() == 1 or large or (repeated and (rest > 0).all(axis=0).any()):
        raise question(
            f"The numbers after each history could be counts for {whole} groups, or for {least} with covariates.",
            any_of("group_count", [whole, least]),
        )
    say = reading.note if (counts.sum(axis=1) > 1).mean() > 0.5 else reading.warn
    say(
        f"The {whole} whole numbers after each history were taken as groups.",
        any_of("group_count", [least]),
    )
    return whole


def _intervals(
    comments: list[str], occasions: int, reading: Reading
) -> tuple[About, list[int] | None]:
    """Use a comment such as "time intervals = 0 1 0", where 0 means within a session."""
    found = re.search(
        r"(?i)time intervals?\s*=?((?:\s+\d{1,9}(?:\.\d+)?)+)",
        "|".join(comments).replace("=", "= "),
    )
    gaps = np.array(found[1].split() if found else [], dtype=float)
    if len(gaps) != occasions - 1 or not gaps.any():
        return {}, None
    reading.note("The time intervals were taken from a comment.")
    sessions = None if gaps.all() else np.diff([0, *np.flatnonzero(gaps) + 1, occasions]).tolist()
    if not np.ptp(gaps[gaps > 0]):
        return {}, sessions
    return {"times": np.append(0, np.cumsum(np.where(gaps > 0, gaps, 1e-9 * gaps.sum())))}, sessions


def _recoveries(statements: list[Statement], reading: Reading) -> RecoveryPlan:
    blocks: list[list[list[float]]] = []
    for line, words, _ in statements:
        if words[0].lower() == "recovery":
            blocks.append([])
        elif all(map(WHOLE.fullmatch, words)):
            blocks[-1].append([float(word) for word in words])
        else:
            raise DataError(f"Line {line} of the recovery matrix should hold whole numbers only.")
    tables = []
    for block in blocks:
        if len(block) < 2:
            raise DataError(
                "A recovery matrix needs a line for each release, and then the numbers released."
            )
        years = len(block[0])
        check_occasions(max(years, len(block)))
        rows = [
            [0.0] * i + row if len(row) == years - i else row for i, row in enumerate(block[:-1])
        ]
        tables.append(RecoveryTable(rows, block[-1]))
    if len({table.recoveries.shape for table in tables}) > 1:
        raise DataError("The recovery matrices differ in size. Put each in a file of its own.")
    if len(tables) > 1:
        reading.warn(
            f"The {len(tables)} groups were added together. To keep them apart, give each its own file."
        )
    recoveries, released = zip(*((x.recoveries, x.released) for x in tables), strict=True)
    return RecoveryPlan({}, np.sum(recoveries, axis=0), np.sum(released, axis=0))
