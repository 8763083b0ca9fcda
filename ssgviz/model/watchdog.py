"""Following a user's code line by line, in any thread: to stop it if it runs too long, and to trace it."""

from __future__ import annotations

import dis
import sys
import threading
import time
import traceback
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from types import CodeType, FrameType
from typing import Any, TypeAlias

_LINES_PER_LOOK = 50  # at the clock
_processor_time = getattr(time, "thread_time", time.monotonic)  # a browser's Python has no threads

# Hears each "call", "line", "return" and "exception" in the user's file, as `sys.settrace` reports them.
Listener: TypeAlias = Callable[[FrameType, str, Any], None]


class Overrun(BaseException):
    """Not an Exception, so that an `except Exception` in the loop does not swallow it."""


@contextmanager
def watching(
    file: str,
    seconds: float | None,
    stop: Callable[[], bool] | None = None,
    listener: Listener | None = None,
) -> Iterator[None]:
    """Raise Overrun at a line of `file`, once this thread has had the processor for so long, or at `stop`.

    Under a debugger, whose hook this would replace, code is watched only if there is a listener.
    """
    before = sys.gettrace()
    if seconds is None or (before and not listener):
        yield
        return
    start, lines, watched = _processor_time(), 0, threading.get_ident()

    def overrun() -> Overrun:
        """Raising ends the tracing. If a bare `except` swallows the error, its end starts that again."""
        error = Overrun(f"still running after {_processor_time() - start:.1f} s, so it was stopped")
        weakref.finalize(error, look_again)
        return error

    def look_again() -> None:
        nonlocal lines
        if watched == threading.get_ident():  # the collector may call this from any thread
            lines = -1  # the very next line, which is past the handler
            for frame, _ in traceback.walk_stack(sys._getframe()):
                if frame.f_code.co_filename == file:
                    frame.f_trace = on_line
            sys.settrace(on_call)

    def on_line(frame: FrameType, event: str, argument: object) -> Any:
        nonlocal lines
        if listener:
            listener(frame, event, argument)
        if event not in ("line", "opcode"):  # an exception that is raised at any other has no line
            return on_line
        lines += 1
        if not lines % _LINES_PER_LOOK and (_processor_time() > start + seconds or (stop and stop())):
            raise overrun()
        return on_line

    def on_call(frame: FrameType, event: str, argument: object) -> Any:
        if frame.f_code.co_filename != file:
            return None
        if _spins(frame.f_code):
            frame.f_trace_opcodes = True
        return on_line(frame, event, argument)

    sys.settrace(on_call)
    try:
        yield
    finally:
        watched = 0
        if sys.gettrace() in (on_call, None):  # else a breakpoint() has taken over
            sys.settrace(before)


@lru_cache(maxsize=256)
def _spins(code: CodeType) -> bool:
    """Python 3.11 reports no line for a jump to itself, which is what `while True: pass` becomes."""
    return any(op.opname == "JUMP_BACKWARD" and op.argval == op.offset for op in dis.get_instructions(code))
