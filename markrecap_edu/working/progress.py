"""Show progress through a long run, and stay silent through a short one."""

import sys
import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

from ..waiting import cell_line

T = TypeVar("T")
QUIET_SECONDS = 2.0
"""In a terminal, where the line stays on the screen. A notebook's comes sooner, and goes again."""


class Ticker:
    """Keeps one line up to date, once a run has proved slow."""

    def __init__(self, what: str, show: bool = True) -> None:
        self.what, self.start, self.shown = what, time.monotonic(), False
        self.line = cell_line() if show else None
        self.due = self.start + QUIET_SECONDS if show and not self.line else float("inf")
        if self.line:
            self.line.begin()

    def announce(self, words: str) -> None:
        """Say something before the run starts, if there is anything to say and progress is shown."""
        if words and (self.line or self.due < float("inf")):
            print(words, file=sys.stderr, flush=True)

    def tick(self, share: float | None = None) -> None:
        """Show the share that is done; or if that is not known, the time so far."""
        if self.line:
            self.line.words = self.what if share is None else f"{self.what}: {share:.0%}"
        elif (now := time.monotonic()) >= self.due:
            self._say(f"{now - self.start:.0f} s so far" if share is None else f"{share:.0%}", "")
            self.due, self.shown = now + 0.25, True

    def finish(self, words: str | None = None) -> None:
        """End the line, if there is one, and say no more."""
        if self.line:
            self.line.words = "Working"
        elif self.shown:
            self._say(words or f"done in {time.monotonic() - self.start:.0f} s", "\n")
        self.due, self.shown, self.line = float("inf"), False, None

    def _say(self, words: str, end: str) -> None:
        print(f"\r{self.what}: {words}", end=end, file=sys.stderr, flush=True)


def with_progress(items: Sequence[T], what: str, show: bool = True) -> Iterator[T]:
    """Yield the items, and show how many are done."""
    ticker = Ticker(what, show)
    for done, item in enumerate(items):
        ticker.tick(done / len(items))
        yield item
    ticker.finish("100%")
