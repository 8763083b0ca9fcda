"""The pure-Python libraries that the site carries. Each is an archive, fetched when it is first imported."""

from __future__ import annotations

import importlib
import io
import sys
import zipfile
from collections.abc import Callable
from importlib.machinery import ModuleSpec, PathFinder

# By the name that is imported, which for these also finds the installed distribution.
LIBRARIES = ("networkx", "latex2mathml", "chardet", "openpyxl", "et_xmlfile")

_LEFT_OUT = {"..", "tests", "__pycache__", "RECORD", "INSTALLER"}
_COMPILED = (".so", ".pyd")  # a library that has such a speed-up also works without it


def archives() -> dict[str, bytes]:
    """Return each library's zip file, with its licence, made from the copy that is installed here."""
    from importlib import metadata  # slow to import, and of no use in the browser

    made = {}
    for name in LIBRARIES:
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for path in sorted(metadata.files(name) or ()):
                if _LEFT_OUT.isdisjoint(path.parts) and path.suffix not in _COMPILED:
                    archive.writestr(zipfile.ZipInfo(str(path)), path.read_binary(), zipfile.ZIP_DEFLATED)
        made[f"{name}.zip"] = file.getvalue()
    return made


def fetch_on_import(unpack: Callable[[str], object]) -> None:
    """Under Pyodide: have `unpack` put a library's archive on the path, once an import misses it."""

    class Finder:
        def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
            if name not in LIBRARIES:
                return None
            unpack(f"{name}.zip")
            importlib.invalidate_caches()
            return PathFinder.find_spec(name)

    sys.meta_path.append(Finder())
