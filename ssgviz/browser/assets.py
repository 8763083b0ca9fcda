"""Our JavaScript and CSS, and where the two libraries' files are. Nothing comes from the network."""

from __future__ import annotations

import posixpath
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

_WEB = Path(__file__).parent
_IMPORT = re.compile(r'^import (\{\s*\w+(?:,\s*\w+)*,?\s*\}) from "(\.[\w./-]+)";$', re.MULTILINE)
_CSS_IMPORT = re.compile(r'^@import "(\.[\w./-]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (default )?((?:async )?(?:function|class|const) (\w+))", re.MULTILINE)
_MODULE_SYNTAX = re.compile(r"^\s*(?:import|export)\b(?!\s*:).*|.*\bimport(?:\(|\.meta).*", re.MULTILINE)
# Types, whole lines of comment, and indents. No string in our JavaScript spans lines or holds "/**".
_UNREAD = re.compile(r"/\*\*.*?\*/|^ *//[^\n]*|^ +", re.DOTALL | re.MULTILINE)


def _package_folder(name: str) -> Path:
    spec = find_spec(name)  # importing pyvis would load IPython
    assert spec and spec.origin
    return Path(spec.origin).parent


def vis_network() -> Path:
    return _package_folder("pyvis") / "lib" / "vis-9.1.2" / "vis-network.min.js"


def plotly() -> Path:
    return _package_folder("plotly") / "package_data" / "plotly.min.js"


def script(path: Path) -> str:
    """Return a library's source, less the name of its source map, which a browser would ask for."""
    return path.read_text(encoding="utf-8").replace("//# sourceMappingURL=", "// ")


@cache
def styles(*names: str) -> str:
    return "\n".join(map(_style_sheet, ("common/base.css", *names)))


def _style_sheet(name: str) -> str:
    """Return a style sheet, followed by those that it imports."""
    source = (_WEB / name).read_text(encoding="utf-8")
    imported = (posixpath.join(posixpath.dirname(name), path) for path in _CSS_IMPORT.findall(source))
    return "\n".join([_CSS_IMPORT.sub("", source), *map(_style_sheet, imported)])


@cache
def bundle(entry: str, export: str = "default") -> str:
    """Return a JavaScript expression for an export of a file, named from browser/, with all that it imports.

    A page opened from a file cannot import modules, so each becomes a function here. That needs no
    build step, provided that they import only by `import { names } from "./path.js";`, never in a
    cycle, and export only declarations of one name. Anything else raises SyntaxError.
    """
    modules: dict[str, str] = {}

    exported: dict[str, list[str]] = {}

    def add(name: str) -> None:
        source = (_WEB / name).read_text(encoding="utf-8")

        def imported(match: re.Match[str]) -> str:
            needed = posixpath.normpath(posixpath.join(posixpath.dirname(name), match[2]))
            if needed not in exported:
                add(needed)
            if needed not in modules:
                raise SyntaxError(f"{name} and {needed} import each other")
            if missing := set(re.findall(r"\w+", match[1])).difference(exported[needed]):
                raise SyntaxError(f"{name} imports {min(missing)}, which {needed} does not export")
            return f'const {match[1]} = modules["{needed}"];'

        found = {"default" if default else own: own for default, _, own in _EXPORT.findall(source)}
        exported[name] = list(found)
        exports = ", ".join(f"{key}: {own}" for key, own in found.items())
        body = _EXPORT.sub(r"\2", _IMPORT.sub(imported, _UNREAD.sub("", source)))
        if left := _MODULE_SYNTAX.search(body):
            raise SyntaxError(f"{name} has module syntax that cannot be joined: {left[0].strip()}")
        modules[name] = f'modules["{name}"] = (() => {{\n{body}\nreturn {{ {exports} }};\n}})();\n'

    add(entry)
    code = "".join(modules.values())
    return (
        f'(() => {{\n"use strict";\nconst modules = {{}};\n{code}return modules["{entry}"].{export};\n}})()'
    )
