"""Adding bytecode to the site's two archives of Python, which spares each visitor seconds of compiling.

Only the site's own version of Python can make it, so this runs Pyodide once, under Node.js.
"""

from __future__ import annotations

import importlib
import importlib.util
import marshal
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

_ARCHIVES = ("ssgviz.zip", "python_stdlib.zip")
_SECONDS = 120
_UNCHECKED_HASH = (1).to_bytes(4, "little")  # a .pyc that is used without a look at its source (PEP 552)
_SCRIPT = """
import { readFileSync } from "node:fs";
import { loadPyodide } from "./pyodide.mjs";
const pyodide = await loadPyodide();
pyodide.unpackArchive(new Uint8Array(readFileSync("ssgviz.zip")), "zip");
pyodide.mountNodeFS("/site", ".");
pyodide.pyimport("ssgviz.site.bytecode").compile_archives("/site");
"""


def with_bytecode(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Return the site's files with bytecode added. If Node.js cannot do that, they work as they are."""
    if not (node := shutil.which("node")):
        return dict(files)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, data in files.items():
            (folder / file).write_bytes(data)
        (folder / "compile.mjs").write_text(_SCRIPT, encoding="utf-8")
        try:
            subprocess.run(
                [node, "compile.mjs"], cwd=folder, capture_output=True, check=True, timeout=_SECONDS
            )
        except (subprocess.SubprocessError, OSError):
            return dict(files)
        return {**files, **{archive: (folder / archive).read_bytes() for archive in _ARCHIVES}}


def compile_archives(folder: str) -> None:
    """Under Pyodide: compile the modules that a first run loads. Bytecode is large, so no others."""
    for module in ("site.worker", "session.views.watch", "session.views.plan", "formats.graphs.json_graphs"):
        importlib.import_module(f"ssgviz.{module}")
    loaded = {name.replace(".", "/") for name in sys.modules}
    for archive_name in _ARCHIVES:
        with zipfile.ZipFile(Path(folder) / archive_name, "a") as archive:
            for name in archive.namelist():
                if name.endswith(".py") and name.removesuffix(".py").removesuffix("/__init__") in loaded:
                    # Our package is unpacked, and the standard library is imported from its archive.
                    target = (
                        importlib.util.cache_from_source(name) if name.startswith("ssgviz/") else f"{name}c"
                    )
                    archive.writestr(
                        zipfile.ZipInfo(target), _compiled(archive.read(name), name), zipfile.ZIP_DEFLATED
                    )


def _compiled(source: bytes, name: str) -> bytes:
    header = importlib.util.MAGIC_NUMBER + _UNCHECKED_HASH + importlib.util.source_hash(source)
    return header + marshal.dumps(compile(source, name, "exec", dont_inherit=True))
