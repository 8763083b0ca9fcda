"""Reading and writing files.

A format is one module and one row of `FORMATS`. The module has `parse(text, draft)`, which fills the
draft, and `write(instance) -> str` if the row says so. Only the module that is needed is imported.

Patterns use possessive groups, to stay linear in time. Before Python 3.11.5, `re` does not restore its
position when one fails partway. So each ends in `|(?!)`, an alternative that always fails and makes it do so.
"""

from __future__ import annotations

import importlib
import os
import re
import stat
from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path, PurePath
from types import ModuleType
from typing import NamedTuple

from ssgviz.formats.draft import Draft
from ssgviz.formats.joining import goes_with, join
from ssgviz.formats.known_files import refuse_if_known
from ssgviz.formats.links import add_attribute_links
from ssgviz.formats.parsing.decoding import decode, tidied
from ssgviz.formats.parsing.limits import MAX_ARCS, MAX_BYTES, check_counts, check_size
from ssgviz.formats.reading import Doubt, Reading, naming
from ssgviz.model import Instance
from ssgviz.model.collector import without_collecting
from ssgviz.model.errors import InputError, quoted, require
from ssgviz.model.text import listed

__all__ = [
    "EXAMPLES",
    "FORMATS",
    "WRITABLE",
    "Doubt",
    "Draft",
    "Reading",
    "goes_with",
    "parse",
    "read",
    "write",
]

EXAMPLES = Path(__file__).parents[1] / "gallery" / "instances"


class Format(NamedTuple):
    name: str
    module: str
    extensions: tuple[str, ...]  # the first is the one that is written
    opening: str | None  # a pattern that the start of such a file matches
    writable: bool = False


# How a file of each format opens.
_GAP = r"(?:\s|//.*|#.*|/\*(?s:.*?)\*/|(?!))*+"
_JSON = r'\s*(?:\{\s*["}]|\[\s*[\[{\]])'
_XML = r"\s*<(?s:.*?)(?<=[<:])"
_DOT = rf'{_GAP}(?:strict\s+)?(?:di)?graph\b{_GAP}(?:[\w.-]+|"[^"]*")?{_GAP}\{{'
_GML = r'(?:\s|#.*|(?!graph\b)\w+\s+(?:"[^"]*"|[\d.]+)|(?!))*+graph\s*\['
_PAJEK = r"(?:\s|%.*|(?!))*+\*(?:network|vertices)\b"
_PSPLIB = r"(?s:.*?)^(?:PRECEDENCE RELATIONS:\s*jobnr|jobs \(incl\. supersource)"
_DIMACS = r"(?:\s|c\b.*|(?!))*+p\s+\w+\s+\d+\s+\d"
_PATTERSON = r"(?=[\d\s]*+\Z)\s*\d+[ \t]+\d+ *\n(?s:.*?)^(?:[ \t]*\d++){3}"
_MERMAID = (
    r"(?:(?s:.*?)^ *(?:```|~~~) *mermaid *\n)?(?:\s|%%\{(?s:.*?)\}%%|%%.*|---\n(?s:.*?)^---|(?!))*+"
    r"(?:graph|flowchart(?:-elk)?)(?:[ \t]+(?:TB|TD|BT|RL|LR)\b|[ \t]*(?:;|$))"
    # Pasted from the middle of a chart, it has no header.
    r'|(?:\s|%%.*|subgraph\b.*|\w++[\[({][^>\n]*[\])}];?$|(?!))*+\w(?:"[^"\n]*+"|\[[^\]\n]*+\]|[^"#:,\t\n]|(?!))*?(?:--+|==|\.-)>'
)
_STATEMENT = (
    r'(?:(?:"(?:[^"\\]|\\.|(?!))*+" *|[^",;\t\n]*?)(?:->|:\s*[-.,\d]+\s*(?:["#]|value\b|$))|budget\s*=).*'
)
_TEXT = rf"(?:\s|#.*|(?!))*+(?:{_STATEMENT}(?:\s|#.*|(?!))*+(?:\Z|{_STATEMENT})|\Z)"

_TABLE = Format(
    "CSV table", "tables.table", (".csv", ".tsv", ".xlsx"), None, writable=True
)  # if nothing else fits
_PLAIN = Format("edge list, adjacency list or matrix", "graphs.plain", (), None)
# In the order in which they are tried on a file whose extension does not fit its content.
FORMATS = (
    Format("instance file", "graphs.json_graphs", (".json", ".cyjs"), _JSON, writable=True),
    Format("GraphML", "graphs.graphml", (".graphml", ".xml"), _XML + r"graphml\b", writable=True),
    Format("GEXF", "graphs.gexf", (".gexf",), _XML + r"gexf\b"),
    Format("DOT", "graphs.dot", (".dot", ".gv"), _DOT, writable=True),
    Format("GML", "graphs.gml", (".gml",), _GML),
    Format("Mermaid", "graphs.mermaid", (".mmd", ".mermaid"), _MERMAID),
    Format("Pajek", "graphs.pajek", (".net", ".paj"), _PAJEK),
    Format("PSPLIB", "graphs.psplib", (".sm",), _PSPLIB),
    Format("DIMACS", "graphs.dimacs", (".clq", ".col", ".dimacs"), _DIMACS),
    Format("Patterson", "graphs.patterson", (".rcp",), _PATTERSON),
    Format("editor text", "graphs.text", (".txt",), _TEXT, writable=True),
    _PLAIN,
    _TABLE,
)
_ARC_MARKS = {"GraphML": "<edge ", "GEXF": "<edge ", "GML": "edge [", "DIMACS": "\ne ", "Mermaid": "-->"}
_ARC_MARKS |= {"DOT": "->", "editor text": "->"}
_OPENING_LENGTH = 20_000

WRITABLE = {row.extensions[0]: row.name for row in FORMATS if row.writable}


def read(
    path: str | os.PathLike[str],
    *,
    weight: str | int | None = None,
    budget: object = None,
    arcs: str | os.PathLike[str] | None = None,
    reverse: bool = False,
    value: str | int | None = None,
    default_weight: object = None,
    without_arcs: str | Iterable[str] = (),
    id: str | None = None,
    needs: str | Iterable[str] = (),
    needed_by: str | Iterable[str] = (),
    skip_rows: str | int | Iterable[int] = (),
    keep_rows: str | int | Iterable[int] = (),
    undirected: str | None = None,
    sheet: str | None = None,
) -> Instance:
    """Return the instance in a file of any format that ssgviz reads, or a built-in example.

    `weight` and `value` name node attributes or columns; 1 gives each node 1. `budget` is a number, "14 h"
    or a share such as "40%", and overrides the file's. `arcs` is a second file with the arcs. The other
    arguments are the options of the command line. A file that can be read in several ways raises an
    `InputError`, which names the one that settles it.
    """
    given = locals()
    reading = Reading(**{each.name: given[each.name] for each in fields(Reading)})
    draft = parse(*_load(path), None if arcs is None else _load(arcs), reading)
    with without_collecting():
        return draft.instance(budget=budget)


def parse(
    data: bytes | str, name: str, arcs: tuple[bytes, str] | None = None, reading: Reading | None = None
) -> Draft:
    """Return what a file or a pasted text holds. Two files may come in either order."""
    reading = reading or Reading()
    if arcs is None:
        return _parse_one(data, name, reading)
    # What the reading says of rows and columns is about the file of nodes.
    files, drafts = [(data, name), arcs], list[Draft | None]()
    for file in files:
        try:
            drafts.append(_parse_one(*file, Reading()))
        except Doubt:
            drafts.append(None)
    ranks = [(draft.arcs_only, bool(draft.arcs)) if draft else (False, True) for draft in drafts]
    main = ranks.index(min(ranks))
    drafts[main] = _parse_one(*files[main], reading)
    first, second = (draft or _parse_one(*file, Reading()) for draft, file in zip(drafts, files, strict=True))
    joined = join(first, second)
    joined.reading = reading
    return joined


def write(instance: Instance, extension: str) -> bytes:
    """Return the instance in the format that `extension`, a key of `WRITABLE`, names."""
    for row in FORMATS:
        if row.writable and row.extensions[0] == extension.lower():
            return str(_module(row).write(instance)).encode("utf-8")
    asked = quoted(extension) if extension else "a file with no extension"
    raise InputError(f"cannot write {asked}; choose from {', '.join(WRITABLE)}")


def _parse_one(data: bytes | str, name: str, reading: Reading) -> Draft:
    with naming(name), without_collecting():
        check_size(len(data))
        if isinstance(data, bytes) and data.startswith(b"PK\x03\x04"):
            return _parse_workbook(data, name, reading)
        if reading.sheet is not None:
            raise InputError("only a workbook has sheets to choose from")
        return _parse_text(decode(data) if isinstance(data, bytes) else tidied(data), name, reading)


def _parse_text(whole: str, name: str, reading: Reading) -> Draft:
    draft, text = Draft(name, reading), whole
    if reading.skip_rows:
        text = "\n".join(line * (at not in reading.skip_rows) for at, line in enumerate(whole.split("\n"), 1))
    row = _recognise(text if whole.lstrip()[0] not in "[{" else whole, PurePath(name).suffix.lower(), reading)
    draft.format = row.name
    if row in (_PLAIN, _TABLE):  # almost any text can be taken for one of these
        refuse_if_known(text[:_OPENING_LENGTH], name)
    try:
        _count_arcs(text, row)
        _module(row).parse(whole if row is _TABLE or row.opening == _JSON else text, draft)
        draft.finish()
        if draft.grid and row is not _TABLE:  # many a tool's JSON holds a list of records
            refuse_if_known(text[:_OPENING_LENGTH], name)
    except InputError:
        if not draft.arcs:
            refuse_if_known(text[:_OPENING_LENGTH], name)
        raise
    if draft.grid is None:
        if reading.id is not None:
            raise InputError(f"only a table has a column of ids to choose, and this is {draft.format}")
        add_attribute_links(draft)
    return draft


def _count_arcs(text: str, row: Format) -> None:
    """A few megabytes can hold too many arcs, and reading up to the limit would take ten seconds."""
    if row in (_PLAIN, _TABLE) and '"' not in text:
        if text.count("\n") > MAX_ARCS:
            check_counts(arcs=len(re.findall(r"\n[ \t]*+\w", text)) - 3)
    elif mark := _ARC_MARKS.get(row.name):
        check_counts(arcs=text.count(mark))


def _parse_workbook(data: bytes, name: str, reading: Reading) -> Draft:
    """Read one sheet that is a table or a matrix, or a sheet of nodes and a sheet of arcs."""
    from ssgviz.formats.graphs.plain import matrix
    from ssgviz.formats.tables import table, workbook

    sheets, hidden = workbook.sheets_of(data)
    rows = [row for row in sheets[0].rows if row[0] not in reading.skip_rows] if len(sheets) == 1 else []
    if rows and reading.id is None and matrix.is_matrix(rows[:300], whole=len(rows) <= 300):
        draft = Draft(name, reading)
        draft.format, draft.node_unit, draft.arc_unit = "Excel adjacency matrix", "row", "row"
        matrix.fill(rows, draft, ragged=True)
        draft.finish()
        return draft
    drafts = table.read_sheets(sheets, reading)
    draft = join(*drafts) if drafts[1:] else drafts[0]
    read = [each.name for each in drafts]
    if unread := [quoted(title) for title in (*(s.title for s in sheets), *hidden) if title not in read]:
        draft.notices.append(
            f"Of the sheets, only {listed(list(map(quoted, read)))} was read, and not {listed(unread)}."
        )
    draft.name, draft.reading = name, reading
    return draft


def _recognise(text: str, extension: str, reading: Reading) -> Format:
    """A hand-written list has no opening of its own, and may open as some other formats do."""
    row = _by_opening(text, extension)
    if (reading.id or reading.needs or reading.needed_by) and (row is _TABLE or row.opening == _TEXT):
        return _TABLE
    doubtful = row is _TABLE or row.opening in (_JSON, _PATTERSON, _TEXT)
    if doubtful and extension != ".rcp" and '"nodes"' not in text[:_OPENING_LENGTH]:
        return _PLAIN if _module(_PLAIN).recognise(text) else row
    return row


def _by_opening(text: str, extension: str) -> Format:
    """The content decides. The extension goes first, and stands in when the content says nothing."""
    named = [row for row in FORMATS if extension in row.extensions]
    start = text[:_OPENING_LENGTH]
    for row in (*named, *FORMATS):
        if row.opening and re.match(row.opening, start, re.IGNORECASE | re.MULTILINE):
            return row
    if named and named[0] is not _TABLE:
        from ssgviz.formats.tables.headers import find_delimiter

        if not ((found := find_delimiter(start)) and found[1].known > 1):
            return named[0]
    return _TABLE


def _module(row: Format) -> ModuleType:
    return importlib.import_module(f"{__name__}.{row.module}")


def _load(path: str | os.PathLike[str]) -> tuple[bytes, str]:
    require(path, str | os.PathLike, "the path", "a file name")
    file = Path(path)
    if isinstance(path, str) and re.fullmatch("[a-z-]{1,40}", path) and not file.is_file():
        file = example if (example := EXAMPLES / f"{path}.json").is_file() else file
    with naming(os.fspath(path)):
        try:
            status = file.stat()
            if stat.S_ISDIR(status.st_mode):
                raise InputError("this is a folder, not a file")
            check_size(status.st_size)
            with file.open("rb") as stream:
                # A pipe has no size to check beforehand.
                return stream.read(-1 if status.st_size else MAX_BYTES + 1), file.name
        except FileNotFoundError:
            raise InputError("there is no such file") from None
        except OSError as error:
            raise InputError(f"the file cannot be read ({error.strerror})") from None
