"""Loading and running a user's Python, so that a failure or an endless loop is shown with its line.

Algorithms, reductions and classes of graphs all come in this way, from a file or from the site's code pane.
"""

from __future__ import annotations

import importlib
import inspect
import linecache
import os
import sys
import tokenize
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from ssgviz.model.errors import InputError, quoted
from ssgviz.model.watchdog import Listener, Overrun, watching

FILE = "file:"  # followed by its name, this stands in a chain for the file of `ssgviz app --reduction`

SECONDS_TO_LOAD = 10
_MODULE = "ssgviz_user_code"
_LONGEST_MESSAGE = 300
_beside: dict[
    str, dict[str, Path]
] = {}  # for each file that was run, the modules it imported from its folder


class CodeError(InputError):
    """A fault in a user's code. `line` is its number, if known, and `code` the text of that line."""

    line: int | None = None
    code = ""

    @property
    def with_code(self) -> str:
        return f"{self} (in: {self.code})" if self.code else str(self)


@dataclass(frozen=True)
class Code:
    """Python source. `path` is absolute for a file, and a bare name for code that was typed."""

    path: str
    text: str

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> Code:
        file = Path(path)
        if file.suffix != ".py":
            raise InputError(f"{quoted(path)} is no Python file: the name of one ends in .py")
        try:
            with tokenize.open(file) as opened:
                return cls(str(file.resolve()), opened.read())
        except FileNotFoundError:
            raise InputError(f"there is no file {quoted(path)}") from None
        except (OSError, SyntaxError, UnicodeError) as error:
            raise InputError(f"{quoted(path)} cannot be read: {error}") from None

    @property
    def name(self) -> str:
        return Path(self.path).name

    def run(self, seconds: float | None = None) -> dict[str, Any]:
        """Run the code as a module, and return its names. Raises CodeError."""
        # With no time stamp, tracebacks keep showing this text even if the file is saved again.
        linecache.cache[self.path] = len(self.text), None, self.text.splitlines(keepends=True), self.path
        module = sys.modules[_MODULE] = ModuleType(_MODULE)  # dataclasses look their module up
        module.__file__ = self.path
        with self._importing_beside(), blaming(self.path, seconds):
            exec(compile(self.text, self.path, "exec", dont_inherit=True), vars(module))
        return vars(module)

    def function(self, signature: str, seconds: float | None = None) -> Callable[..., Any]:
        """Run the code, and return the function that it must define, such as "solve(G, budget)"."""
        function: Callable[..., Any] | None = self.run(seconds).get(signature.partition("(")[0])
        if not callable(function):
            raise CodeError(f"{self.name} must define a function {signature}")
        return function

    @contextmanager
    def _importing_beside(self) -> Iterator[None]:
        """Let a file import the modules in its folder, as a script can. They are read anew at each run."""
        folder = Path(self.path).parent
        if not folder.is_absolute():
            yield
            return
        for name in {name for modules in _beside.values() for name in modules}:
            sys.modules.pop(name, None)  # another folder may have a module of the same name
        if str(folder) not in sys.path:
            sys.path.append(str(folder))  # for imports inside functions; last, so that it hides none of ours
        sys.path.insert(0, str(folder))
        importlib.invalidate_caches()
        # Bytecode is stamped to the second, so it would hide a quick second save.
        before, writing, sys.dont_write_bytecode = set(sys.modules), sys.dont_write_bytecode, True
        try:
            yield
        finally:
            sys.dont_write_bytecode = writing
            sys.path.remove(str(folder))
            files = {name: folder / f"{name}.py" for name in sys.modules.keys() - before}
            own = {
                n: file for n, file in files.items() if getattr(sys.modules[n], "__file__", "") == str(file)
            }
            _beside[self.path] = _beside.get(self.path, {}) | own


@dataclass(frozen=True)
class CodeFile:
    """A file that the app was started with, and reads again each time that it is saved."""

    path: Path

    @property
    def version(self) -> tuple[tuple[int, int], ...] | None:
        """A value that changes when the file, or a module that it imports from beside it, is saved."""
        beside = _beside.get(str(self.path.resolve()), {}).values()
        try:
            statuses = [file.stat() for file in (self.path, *filter(Path.exists, beside))]
        except OSError:  # some editors save by removing the file and writing it anew
            return None
        return tuple((status.st_mtime_ns, status.st_size) for status in statuses)

    @property
    def saved_at(self) -> float | None:
        """The time of the last save, in seconds since the epoch."""
        return max(version)[0] / 1e9 if (version := self.version) else None

    def code(self) -> Code:
        return Code.read(self.path)


def _code_of(function: Any) -> CodeType | None:
    """Return the user's own code, also behind `partial`, a decorator or a callable object."""
    function = inspect.unwrap(function)
    if isinstance(function, partial):
        return _code_of(function.func)
    return getattr(function, "__code__", None) or getattr(type(function).__call__, "__code__", None)


def file_of(function: object) -> str:
    code = _code_of(function)
    return str(code.co_filename) if code else "your code"


def blamed(function: object, text: str) -> CodeError:
    """Return an error about what a function returned, at the line where the function starts."""
    code = _code_of(function)
    return _error(file_of(function), code and code.co_firstlineno, text)


@contextmanager
def blaming(
    file: str,
    seconds: float | None = None,
    stop: Callable[[], bool] | None = None,
    listener: Listener | None = None,
    passing: tuple[type[Exception], ...] = (),
) -> Iterator[None]:
    """Turn an exception in `file`, or its running past `seconds` or `stop`, into a CodeError.

    Exceptions of the types in `passing` go through as they are. With no `seconds`, nothing is watched.
    """
    try:
        with watching(file, seconds, stop, listener):
            yield
    except (Exception, SystemExit, Overrun) as error:
        if isinstance(error, (CodeError, *passing)):
            raise
        frames = traceback.extract_tb(error.__traceback__)
        line, code = next(((f.lineno, f.line) for f in reversed(frames) if f.filename == file), (None, ""))
        text = str(error)
        if isinstance(error, SyntaxError) and error.filename == file:
            line, code, text = error.lineno, error.text, error.msg
        if not isinstance(error, InputError | Overrun):
            text = type(error).__name__ + (f": {text}" if text else "")
        failure = _error(file, line, " ".join(text.split())[:_LONGEST_MESSAGE])
        failure.code = (code or "").strip()
        raise failure from error


def _error(file: str, line: int | None, text: str) -> CodeError:
    error = CodeError(f"{Path(file).name}{f', line {line}' if line else ''}: {text}")
    error.line = line
    return error
