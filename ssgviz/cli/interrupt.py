"""What a terminal shows during a search, and Ctrl-C as a way to stop it and keep what it has found."""

from __future__ import annotations

import shutil
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout

from ssgviz.algorithms.task import Progress, Stop
from ssgviz.model.units import written

_QUIET_SECONDS = 3
_REDRAW_SECONDS = 0.25


class StatusLine:
    """On a terminal, one line that is redrawn and at last erased. Elsewhere, one remark after a long wait."""

    def __init__(self) -> None:
        self._terminal, self._start = sys.stderr.isatty(), time.monotonic()
        self._due = self._start + (_REDRAW_SECONDS if self._terminal else _QUIET_SECONDS)
        self._progress: Progress | None = None
        self._shown = ""

    def remember(self, progress: Progress) -> None:
        self._progress = progress

    def refresh(self) -> None:
        if (now := time.monotonic()) < self._due:
            return
        if self._terminal and self._progress:
            best, bound, _, unit = self._progress
            found = "no set yet" if best is None else f"best {written(best, unit)}"
            said = f"{found}, bound {written(bound, unit)}"
            self._draw(f"{now - self._start:.0f} s: {said}. Ctrl-C stops the search.")
            self._due = now + _REDRAW_SECONDS
        elif now >= self._start + _QUIET_SECONDS:
            print("Still searching. Ctrl-C stops and gives the best set so far.", file=sys.stderr)
            self._due = float("inf")

    def say(self, words: str) -> None:
        """Show how far some work other than a search has come."""
        if self._terminal and (now := time.monotonic()) >= self._due:
            self._draw(f"{now - self._start:.0f} s: {words}")
            self._due = now + _REDRAW_SECONDS

    def erase(self) -> None:
        if self._shown:
            self._draw("")

    def _draw(self, text: str) -> None:
        text = text[: shutil.get_terminal_size().columns - 1]  # a line that wraps cannot be redrawn
        print(f"\r{text.ljust(len(self._shown))}\r", end="", file=sys.stderr, flush=True)
        self._shown = text


@contextmanager
def interruptible(seconds: float | None) -> Iterator[Stop]:
    """Give a Stop that shows progress. The first Ctrl-C sets it off, and the second ends the program."""
    interrupted, status = threading.Event(), StatusLine()

    def cancelled() -> bool:
        status.refresh()
        return interrupted.is_set()

    def interrupt(*_: object) -> None:
        if interrupted.is_set():
            raise KeyboardInterrupt
        interrupted.set()

    if threading.current_thread() is not threading.main_thread():  # only that one may handle signals
        yield Stop(seconds)
        return
    before = signal.signal(signal.SIGINT, interrupt)
    try:
        with redirect_stdout(sys.stderr):  # a print in the user's code is no part of the result
            yield Stop(seconds, cancelled, status.remember)
    finally:
        signal.signal(signal.SIGINT, before)
        status.erase()
