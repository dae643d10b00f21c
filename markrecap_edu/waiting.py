"""Show a line of progress under a notebook's cell while it is slow, and take it away afterwards.

This uses only the standard library, so that the line can also cover the kit's own import.
"""

import os
import re
import sys
import threading
import time
import uuid
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from IPython.core.interactiveshell import InteractiveShell

QUIET_SECONDS = 0.07
"""The line is due within 0.2 s, and a busy cell can hold up its thread for over 0.1 s."""
PROGRESS = "markrecap-edu-progress"
"""The key in such an output's metadata, by which it is left out when the notebook is saved."""

_REFRESH_SECONDS = 0.25
_PROMPT_SWITCH_SECONDS = 0.0002
"""Sending the first line needs the interpreter's lock many times. Usually each turn waits 5 ms."""


class CellLine:
    """The line of one kernel. A thread keeps its `words` and the time on show until the cell ends."""

    def __init__(self, shell: "InteractiveShell") -> None:
        self.words = ""
        self._shell = shell
        self._running: tuple[threading.Thread, threading.Event] | None = None
        shell.events.register("post_run_cell", self._end)

    def begin(self, _: object = None) -> None:
        """Start the clock, unless nobody is watching: nbconvert and nbval accept no typing."""
        request = execute_request()
        if self._running or not request.get("allow_stdin") or not request.get("store_history"):
            return
        self.words, ended = "Working", threading.Event()
        thread = threading.Thread(target=self._show_until, args=(ended,), daemon=True)
        self._running = thread, ended
        thread.start()

    def _show_until(self, ended: threading.Event) -> None:
        start, transient = time.monotonic(), {"display_id": uuid.uuid4().hex}
        publish, shown = self._shell.display_pub.publish, ""
        usual_interval = sys.getswitchinterval()
        while not ended.wait(_REFRESH_SECONDS if shown else QUIET_SECONDS):
            sys.setswitchinterval(usual_interval if shown else _PROMPT_SWITCH_SECONDS)
            line = f"{self.words}… {time.monotonic() - start:.1f} s"
            publish({"text/plain": line}, {PROGRESS: True}, transient=transient, update=bool(shown))
            shown = line
        if shown:
            sys.setswitchinterval(usual_interval)
            publish({}, {PROGRESS: True}, transient=transient, update=True)

    def _end(self, _: object) -> None:
        if self._running:
            thread, ended = self._running
            ended.set()
            thread.join()
            self._running = None


_line_of = cache(CellLine)


def _kernel_shell() -> "InteractiveShell | None":
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return shell if hasattr(shell, "kernel") else None


def execute_request() -> dict[str, object]:
    """Give the content of the message that the kernel is answering; nothing, outside a kernel."""
    kernel = getattr(_kernel_shell(), "kernel", None)
    return {} if kernel is None else kernel.get_parent().get("content", {})


def cell_line() -> CellLine | None:
    """Give the line of the kernel that this runs in, if it runs in one."""
    shell = _kernel_shell()
    return None if shell is None else _line_of(shell)


def watch_lesson() -> None:
    """In a lesson, give every cell the line. Elsewhere only a long fit or simulation gets it."""
    notebook = os.path.basename(os.environ.get("JPY_SESSION_NAME", ""))
    if re.fullmatch(r"\d\d-.+\.ipynb", notebook) and (line := cell_line()):
        sys.modules["IPython"].get_ipython().events.register("pre_run_cell", line.begin)
        line.begin()
