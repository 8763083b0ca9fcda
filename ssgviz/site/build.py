"""Writing the site: a page, a service worker, and one folder of files whose name changes with its content."""

from __future__ import annotations

import hashlib
import io
import json
import re
import shutil
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

from ssgviz.browser import assets
from ssgviz.formats import saving
from ssgviz.model.errors import InputError
from ssgviz.payloads.player import theme_payload, to_json
from ssgviz.session.views.figure import frames_version
from ssgviz.site import libraries
from ssgviz.site.bytecode import with_bytecode
from ssgviz.site.worker import Worker

_PACKAGE = Path(__file__).parents[1]
_NOT_IN_A_BROWSER = ("ui", "cli")
_MARK = '<meta name="generator" content="ssgviz">'
_FILES_FOLDER = re.compile(r"ssgviz-[0-9a-f]{12}")
_POLICY = (
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; connect-src 'self' blob:"
)


def check_folder(folder: Path) -> None:
    """Refuse a folder that the site cannot go in. It may hold other files, or an earlier site."""
    if not folder.exists():
        return saving.check_target(folder)
    if not folder.is_dir():
        raise InputError(f"cannot write the site to {folder}: it is a file")
    page = folder / "index.html"
    if page.exists() and _MARK.encode() not in page.read_bytes():
        raise InputError(f"{page} is not ssgviz's, and would be overwritten; choose another folder")
    # Jekyll makes its own index.html from these.
    for source in (*folder.glob("index.md"), *folder.glob("index.markdown")):
        raise InputError(f"{source} is another site's first page, and would be hidden; choose a subfolder")


def write(
    folder: Path, runtime: Mapping[str, bytes], lecture: str, code: Mapping[str, str] | None = None
) -> None:
    """Write the site. `runtime` has Pyodide's files, and `lecture` is the text of a scene list, or empty.

    `code` may have the text of the author's "algorithm" and "reduction".
    """
    own = to_json(dict(code or {}))
    files = {
        **runtime,
        **libraries.archives(),
        "ssgviz.zip": _python_package(),
        "lecture.json": lecture.encode(),
        "code.json": own.encode(),
        "first.json": _first_screen(lecture, own).encode(),
        "site.js": f"({assets.bundle('site/main.js')})();".encode(),
        "worker.js": (_PACKAGE / "browser" / "site" / "worker.js").read_bytes(),
        "site.css": assets.styles("app/widgets.css", "site/site.css").encode(),
        "vis.js": assets.script(assets.vis_network()).encode(),
        "plotly.js": assets.script(assets.plotly()).encode(),
        "icon.svg": (_PACKAGE / "ui" / "icon.svg").read_bytes(),
    }
    # The first screen has fresh ids each time, and follows from the other files.
    content = b"".join(data for name, data in files.items() if name != "first.json")
    name = f"ssgviz-{hashlib.sha256(content).hexdigest()[:12]}"
    files = _with_plain_scripts(with_bytecode(files))
    kept_offline = to_json({"name": name, "files": ["./", *(f"{name}/{file}" for file in files)]})
    top = {
        "ssgviz-offline.js": f"({assets.bundle('site/offline.js')})({kept_offline});",
        "index.html": _page(name),  # last: until it is replaced, an earlier site still works
    }
    # Everything is written beside the folder first, so that a failure leaves nothing half done.
    with tempfile.TemporaryDirectory(dir=folder if folder.is_dir() else folder.parent, prefix=".") as scratch:
        site = Path(scratch) / "site"
        (site / name).mkdir(parents=True)
        for file, data in files.items():
            (site / name / file).write_bytes(data)
        for file, text in top.items():
            (site / file).write_text(text, encoding="utf-8")
        if not folder.exists():
            site.rename(folder)
            return
        shutil.rmtree(folder / name, ignore_errors=True)
        for part in (name, *top):
            (site / part).replace(folder / part)
    for earlier in folder.iterdir():
        if _FILES_FOLDER.fullmatch(earlier.name) and earlier.name != name:
            shutil.rmtree(earlier)


def earlier_lecture(folder: Path) -> bytes:
    """Return the scene list of the site that is in the folder, if there is one."""
    return _earlier(folder, "lecture.json")


def earlier_code(folder: Path) -> dict[str, str]:
    return dict(json.loads(_earlier(folder, "code.json") or "{}"))


def _earlier(folder: Path, name: str) -> bytes:
    page = folder / "index.html"
    found = _FILES_FOLDER.search(page.read_text(encoding="utf-8")) if page.is_file() else None
    file = folder / found[0] / name if found else None
    return file.read_bytes() if file and file.is_file() else b""


def _with_plain_scripts(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Name Pyodide's modules .js: nginx has no type for .mjs, and a browser runs no module without one."""
    modules = {name: re.sub(r"\.mjs$", ".js", name) for name in files}
    return {
        modules[name]: data.replace(b"pyodide.asm.mjs", b"pyodide.asm.js") if name == "pyodide.mjs" else data
        for name, data in files.items()
    }


def _python_package() -> bytes:
    """Return our Python and the examples as a zip file, which is the same bytes for the same source."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for path in sorted(_PACKAGE.rglob("*")):
            inside = path.relative_to(_PACKAGE)
            suffixes = (".py", ".js") if inside.parts[0] == "layout" else (".py", ".json")
            if path.suffix in suffixes and inside.parts[0] not in _NOT_IN_A_BROWSER:
                entry = zipfile.ZipInfo(f"ssgviz/{inside.as_posix()}")
                archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return file.getvalue()


def _first_screen(lecture: str, code: str) -> str:
    """Return the screen of a first visit, which the page shows while Python loads."""
    worker = Worker("{}", lecture, code)
    hello = {"kind": "hello", "serial": 1, "session": "", "trouble": "", "url": "", "tabIds": [""]}
    reply = json.loads(worker.turn(to_json({"messages": [hello], "actions": []})))
    while reply["busy"]:
        worker.work(lambda _: False)
        reply = json.loads(worker.turn('{"messages": [], "actions": []}'))
    return to_json({"screen": reply["screen"], "theme": theme_payload(), "version": frames_version()})


def _page(files: str) -> str:
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
{_MARK}
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>ssgviz</title>
<link rel="icon" href="{files}/icon.svg">
<link rel="stylesheet" href="{files}/site.css">
<link rel="preload" href="{files}/vis.js" as="script">
<script defer src="{files}/site.js"></script>
</head>
<body>
<noscript>ssgviz runs in your browser, and needs JavaScript for that.</noscript>
</body>
</html>
"""
