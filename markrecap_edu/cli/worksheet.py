"""The ``worksheet`` command."""

import argparse
import re
from pathlib import Path
from typing import Any

from ..data import DataError
from ..exercises import topics
from ..exercises.worksheets import MOST_STUDENTS, worksheets
from ..files.containers.text import decode
from ..files.limits import at_most
from ..files.reading import Reading
from ..files.writer import save


def add_to(commands: Any) -> None:
    """Describe the command's arguments."""
    parser = commands.add_parser(
        "worksheet", help="write a different practice sheet for each student, and a key"
    )
    parser.add_argument("topic", choices=topics(), metavar="TOPIC", help=", ".join(topics()))
    parser.add_argument(
        "--seed", type=int, default=1, help="the same seed always gives the same sheets"
    )
    parser.add_argument(
        "--students", default="1", help="a number, or a text file with one name a line"
    )
    parser.add_argument("-o", "--output", type=Path, default=Path("worksheets"), metavar="DIR")
    parser.set_defaults(run=_run)


def _names(students: str) -> list[str]:
    if re.fullmatch(r"-?\d+", students):
        if not 0 < int(students) <= MOST_STUDENTS:
            raise DataError(f"--students is {students}. Give from 1 to {MOST_STUDENTS:,}.")
        return [""] * int(students)
    path = Path(students).expanduser()
    if not path.is_file():
        raise DataError(f"--students needs a number, or a text file of names. {path} is neither.")
    at_most(path.stat().st_size, 1_000_000, "bytes in the class list")
    reading = Reading()
    names = [
        name
        for line in decode(path.read_bytes(), reading).splitlines()
        if (name := line.strip(' \t,;"'))
    ]
    if names and names[0].casefold() in ("name", "names", "student", "students"):
        reading.note(f"The first line, {names.pop(0)!r}, was taken for a heading.")
    print("".join(f"{note}\n" for note in reading.notes), end="")
    return names


def _run(options: argparse.Namespace) -> int:
    files, folder = (
        worksheets(options.topic, options.seed, _names(options.students)),
        options.output.expanduser(),
    )
    # Sheets from two sets in one folder would not match the key.
    for old in (*folder.glob("sheet-*.html"), *folder.glob("key.html")):
        if old.read_bytes() != files.get(old.name, "").encode():
            raise DataError(f"{folder} holds other worksheets already. Give a new folder after -o.")
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        save(folder / name, text)
    sheets = "1 sheet" if len(files) == 2 else f"{len(files) - 1} sheets"
    print(f"Wrote {sheets} and key.html to {folder}. Keep the key apart from the students.")
    return 0
