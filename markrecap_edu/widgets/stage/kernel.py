"""What a widget needs to know about the kernel that it runs in."""

import asyncio
import os
from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from IPython.core.getipython import get_ipython
from IPython.core.interactiveshell import ExecutionInfo, ExecutionResult, InteractiveShell

from ...waiting import execute_request


class _Cells:
    """Which cell made which widgets, and whether one is running."""

    def __init__(self) -> None:
        self.closers: defaultdict[str | None, list[Callable[[], None]]] = defaultdict(list)
        self.running = False
        self.shown: Counter[str] = Counter()

    def start(self, info: ExecutionInfo) -> None:
        self.running = True
        self.shown.clear()
        for close in self.closers.pop(info.cell_id, []):
            close()

    def finish(self, result: ExecutionResult) -> None:
        self.running = False


_cells = _Cells()


@cache
def _listen(shell: InteractiveShell) -> None:
    shell.events.register("pre_run_cell", _cells.start)
    shell.events.register("post_run_cell", _cells.finish)


def close_on_rerun(close: Callable[[], None]) -> None:
    """Close a widget when its cell is run again. Otherwise ipywidgets keeps it for ever."""
    shell = get_ipython()
    if (kernel := getattr(shell, "kernel", None)) is None:
        return
    _listen(shell)
    if cell := kernel.get_parent().get("metadata", {}).get("cellId"):
        _cells.closers[cell].append(close)


class WidgetLocation(NamedTuple):
    """Where a widget is shown: its `notebook`, its `cell`'s id and `code`, and its `number` in that cell."""

    notebook: Path
    cell: str
    code: str
    number: int


def next_location() -> WidgetLocation | None:
    """Give the place of a widget that is being shown, if the front end says which cell is running.

    JupyterLab and Notebook 7 do. nbval, nbconvert and a script do not.
    """
    kernel = getattr(get_ipython(), "kernel", None)
    notebook = os.environ.get("JPY_SESSION_NAME", "")
    request = {} if kernel is None else kernel.get_parent()
    cell = request.get("metadata", {}).get("cellId")
    code = request.get("content", {}).get("code")
    if not (cell and code and notebook.endswith(".ipynb")):
        return None
    _cells.shown[cell] += 1
    return WidgetLocation(Path(notebook), cell, code, _cells.shown[cell] - 1)


def is_batch_run() -> bool:
    """Tell whether a program such as nbconvert is running the cell, for a page with no kernel.

    Those accept no typing. Nor does Voilà, but its page keeps the kernel.
    """
    is_voila = "VOILA_KERNEL_ID" in os.environ or "voila" in os.environ.get("SERVER_SOFTWARE", "")
    return execute_request().get("allow_stdin") is False and not is_voila


def working_folder() -> Path | None:
    """Give the folder from which a notebook's code opens files, or None outside a notebook."""
    return Path.cwd() if hasattr(get_ipython(), "kernel") else None


def when_idle(work: Callable[[], None], seconds: float = 0.002) -> None:
    """Do some work once the kernel has read its messages, and no cell is running.

    Since ipykernel 7, a widget's messages may be answered on a thread of their own, where work
    would slow a cell without blocking it. With no event loop, the work is done at once.
    """
    try:
        loop = asyncio.get_running_loop()
    except RuntimeError:
        work()
    else:
        loop.call_later(seconds, lambda: when_idle(work, 0.1) if _cells.running else work())
