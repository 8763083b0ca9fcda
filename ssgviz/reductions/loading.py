"""Finding a reduction by its name, or loading it from a file."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path

from ssgviz.model.errors import InputError, quoted, require
from ssgviz.model.user_code import SECONDS_TO_LOAD, Code, CodeFile
from ssgviz.reductions.constructions import BUILT_IN
from ssgviz.reductions.reduction import Reduction, chained


def load(name_or_path: str | os.PathLike[str]) -> Reduction:
    """Return a built-in reduction by its name, or run a Python file and return what it calls `reduction`.

    "A+B+C" is the chain of three, each a name or a file.
    """
    require(name_or_path, str | os.PathLike, "the reduction", "a name or a file name")
    if not isinstance(name_or_path, str):
        return _load_file(os.fspath(name_or_path))
    names = [name_or_path] if is_file(name_or_path) else [name.strip() for name in name_or_path.split("+")]
    return chained([BUILT_IN.get(name) or _load_file(name) for name in names])


def is_file(path: str) -> bool:
    return os.path.isfile(path)  # noqa: PTH113 (Path.is_file raises on a name that is too long)


def _load_file(path: str) -> Reduction:
    if not is_file(path):
        raise InputError(
            f"there is no reduction or file {quoted(path)}; the built-in ones are {', '.join(BUILT_IN)}"
        )
    return from_code(Code.read(path))


def from_code(code: Code, seconds: float | None = None) -> Reduction:
    """Run a user's code, and return what it calls `reduction`."""
    reduction = code.run(seconds).get("reduction")
    if not isinstance(reduction, Reduction):
        raise InputError(f"{code.name} must end with reduction = Reduction(source, target, build)")
    unnamed = reduction.name == f"{reduction.start.name}-to-{reduction.end.name}"  # may be a built-in's name
    return replace(reduction, name=code.name) if unnamed else reduction


class ReductionFile:
    """The file of `ssgviz app --reduction`, loaded again at each save; or code that was typed."""

    def __init__(self, source: Path | Code) -> None:
        self._source = CodeFile(source) if isinstance(source, Path) else source
        self.path = Path(self._source.path)
        self._loaded: tuple[object, Reduction | InputError] | None = None
        self.saved_at: float | None = None  # the time of the save that was loaded last

    @property
    def version(self) -> object:
        """A value that changes with the code."""
        return self._source.version if isinstance(self._source, CodeFile) else self._source.text

    def reduction(self) -> Reduction:
        """Return the reduction as last saved, or raise the InputError that loading it gave."""
        version, source = self.version, self._source
        if self._loaded is None or self._loaded[0] != version:
            self.saved_at = source.saved_at if isinstance(source, CodeFile) else None
            try:
                code = source.code() if isinstance(source, CodeFile) else source
                self._loaded = version, replace(from_code(code, SECONDS_TO_LOAD), watched=True)
            except InputError as error:
                self._loaded = version, error
        if isinstance(self._loaded[1], InputError):
            raise self._loaded[1]
        return self._loaded[1]
