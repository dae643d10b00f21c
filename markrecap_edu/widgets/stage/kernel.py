"""What a widget needs to know about the kernel that it runs in."""

import asyncio
from collections import defaultdict
from collections.abc import Callable
from functools import cache

from IPython.core.getipython import get_ipython
from IPython.core.interactiveshell import ExecutionInfo, ExecutionResult, InteractiveShell


class _Cells:
    """Which cell made which widgets, and whether one is running."""

    def __init__(self) -> None:
        self.closers: defaultdict[str | None, list[Callable[[], None]]] = defaultdict(list)
        self.running = False

    def start(self, info: ExecutionInfo) -> None:
        self.running = True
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
