"""Graphviz's DOT: what labels and positions mean, and writing. The grammar is in dot_syntax."""

from __future__ import annotations

import html
import re
from typing import Any

from ssgviz.formats.draft import Draft, spare_name
from ssgviz.formats.graphs.dot_syntax import DRAWING, Html, Parser
from ssgviz.formats.graphs.looks import drop_second_mentions
from ssgviz.formats.parsing.numerals import coordinate, coordinate_text
from ssgviz.model import Instance, has_values
from ssgviz.model.amounts import plain
from ssgviz.model.errors import quoted
from ssgviz.model.text import counted

# A DOT name cannot end in a backslash or hold some control characters, and Graphviz draws &copy; as ©.
# These are written with escapes, and the graph's attributes `escaped` and `entities` say so.
_NEEDS_ESCAPE = re.compile("[\\\\\0-\x1f\x7f\ud800-\udfff]")
_ENTITY = re.compile(r"&(?=#?\w+;)")
_ESCAPES = {"\\": "\\\\", "\n": "\\n"}
_MISLEADING = {
    "dir=back": "drawn backward",
    "dir=both": "drawn both ways",
}
# Graphviz's own attributes of a node. A column of such a name is written with `_COLUMN` before it.
_STYLING = {
    "area", "class", "colorscheme", "distortion", "fixedsize", "fontcolor", "fontname", "gradientangle",
    "group", "href", "image", "imagepos", "imagescale", "labelloc", "layer", "nojustify", "ordering",
    "orientation", "pin", "pos", "rects", "regular", "root", "samplepoints", "shape", "shapefile",
    "showboxes", "skew", "sortv", "style", "target", "URL", "vertices", "xlp", "z", "_draw_", "_ldraw_",
}  # fmt: skip
_COLUMN = "column:"


def parse(text: str, draft: Draft) -> None:
    parser = Parser(text, draft)
    parser.read()
    about = parser.about
    escaped = draft.own = about.get("escaped") == "ssgviz"
    for node, values in zip(draft.ids, draft.rows, strict=True):
        if "pos" in values:
            x, y, *_ = map(coordinate, [*values.pop("pos").rstrip("!").split(","), ""])
            values.update(x=x, y=y and -y)  # Graphviz's y grows upward
        if escaped:
            _restore(values, about.get("entities") == "true")
        elif values.get("label", "\\N") == "\\N" and not _breaks_lines(node):
            values.pop("label", None)
        else:
            shape = values.get("shape", "").lower()
            values["label"] = _shown(values.get("label", node), node, parser.name, shape)
    parser.looks.name_kinds()
    _drop_legend(draft, parser.legend)
    if parser.strict and draft.edges.issuperset(draft.arcs):
        drop_second_mentions(draft)
    draft.notices += [
        f"Some arcs are {how} ({look}); they were read as they are written."
        for look, how in _MISLEADING.items()
        if not draft.index.keys().isdisjoint(parser.misleading.get(look, ()))
    ]
    if escaped:
        draft.rename(list(map(_unescape, draft.ids)))
        about = {key: _unescape(value) for key, value in about.items()}
    else:
        draft.styling |= _STYLING
        _mention_invisible(draft)
    draft.describe({"title": _shown(about.get("label", ""), "", parser.name, "")} | about)


def _restore(values: dict[str, Any], entities: bool) -> None:
    """Undo what `write` did to a node's attributes, and drop those that Graphviz has added since."""
    label = values.pop("label", "")
    written = {key: cell for key, cell in values.items() if key not in _STYLING}
    values.clear()
    for key, cell in written.items():
        values[_unescape(key).removeprefix(_COLUMN)] = _unescape(cell) if isinstance(cell, str) else cell
    label = "" if label == "\\N" else _unescape(label)  # Graphviz adds this default
    values["label"] = label.replace("&amp;", "&") if entities else label


def _mention_invisible(draft: Draft) -> None:
    hidden = [
        node for node, own in zip(draft.ids, draft.rows, strict=True) if "invis" in own.get("style", "")
    ]
    if hidden:
        draft.notices.append(
            f"Some nodes are invisible (style=invis), such as {quoted(hidden[0])}; all were read."
        )


def _drop_legend(draft: Draft, legend: set[str]) -> None:
    """CMake, for one, explains its shapes with nodes and arcs that are no part of the graph."""
    if not 0 < len(legend) < len(draft.ids) or any(map(draft.has_number, legend)):
        return
    if any((tail in legend) != (head in legend) for tail, head in draft.arcs):
        return
    draft.drop_nodes(legend)
    draft.notices.append(f"Left out the drawing's legend, of {counted(len(legend), 'node')}.")


def _breaks_lines(name: str) -> bool:
    """Whether the backslashes in a name are line breaks, as in Bazel's, and not those of a Windows path."""
    return 0 < name.count("\\n") == name.count("\\")


def _shown(label: str, node: str, graph: str, shape: str) -> str:
    """Return the text that Graphviz would draw; of a record, its first field."""
    if isinstance(label, Html):
        label = re.sub(r"<(?:br|/tr)\b[^<>]*>", "\n", label, flags=re.IGNORECASE)
        label = re.sub(r"</td>", " ", label, flags=re.IGNORECASE)
        label = re.sub(r"<[^<>]*>", "", label)
    if shape in ("record", "mrecord"):
        fields = re.split(r"(?<!\\)[{|}]", re.sub(r"(?<!\\)<[^<>]*>", "", label))
        label = next((field for field in fields if field.strip()), "")
    meanings = {"n": "\n", "l": "\n", "r": "\n", "N": node.replace("\\n", "\n"), "G": graph}
    label = re.sub(r"\\(.)", lambda escape: meanings.get(escape[1], escape[1]), label, count=1000)
    label = re.sub(r"&#?\w{1,30};", lambda entity: html.unescape(entity[0]), label)
    return "\n".join(filter(None, map(str.strip, label.split("\n"))))


def _unescape(text: str) -> str:
    def restore(escape: re.Match[str]) -> str:
        return chr(int(escape[1], 16)) if escape[1] else escape[0][1].replace("n", "\n")

    return re.sub(r"\\(?:u([0-9a-f]{4})|[\\n])", restore, text) if "\\" in text else text


def _quote(text: str) -> str:
    text = _NEEDS_ESCAPE.sub(lambda found: _ESCAPES.get(found[0]) or f"\\u{ord(found[0]):04x}", text)
    return '"' + text.replace('"', '\\"') + '"'


def write(instance: Instance) -> str:
    def assignments(**values: Any) -> list[str]:
        return [f"{key}={_quote(value)}" for key, value in values.items() if value]

    def column(name: str) -> str:
        clashes = name in _STYLING or name in DRAWING or name.startswith(_COLUMN)
        return _quote(_COLUMN * clashes + spare_name(name, has_values(instance)))

    budget = instance.budget and plain(instance.budget)
    about = assignments(
        escaped="ssgviz",
        entities="true" * any("&" in node.name for node in instance.nodes),
        budget=budget,
        unit=instance.unit,
        objective="value" * has_values(instance),
        title=instance.title,
        description=instance.description,
    )
    lines = ["digraph {", *(f"  {assignment};" for assignment in about)]
    names = {node.id: _ENTITY.sub(r"\\u0026", _quote(node.id)) for node in instance.nodes}
    for node in instance.nodes:
        if node.x is not None and node.y is not None:
            place = {"pos": f"{coordinate_text(node.x)},{coordinate_text(0.0 - node.y)}"}
        else:
            place = {
                axis: coordinate_text(value)
                for axis, value in (("x", node.x), ("y", node.y))
                if value is not None
            }
        value = None if node.value is None else plain(node.value)
        attributes = assignments(weight=plain(node.weight), value=value, **place)
        if node.label or "&" in node.id:  # its name may be written with escapes
            attributes.append(f"label={_quote(node.name.replace('&', '&amp;'))}")
        attributes += [f"{column(name)}={_quote(cell)}" for name, cell in node.columns.items()]
        lines.append(f"  {names[node.id]} [{', '.join(attributes)}];")
    lines += [f"  {names[tail]} -> {names[head]};" for tail, head in instance.arcs]
    return "\n".join([*lines, "}", ""])
