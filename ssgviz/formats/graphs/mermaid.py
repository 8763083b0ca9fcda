"""Mermaid flowcharts, alone or in a Markdown file. The `mermaid` packages only draw them."""

from __future__ import annotations

import html
import re
from dataclasses import dataclass
from itertools import product

from ssgviz.formats.draft import Draft
from ssgviz.formats.graphs.looks import Looks
from ssgviz.formats.parsing.limits import check_counts, check_depth
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.text import counted

_FENCE = re.compile(r"^ *(```|~~~) *mermaid *\n(?=\s*+(?:---|%%|graph\b|flowchart\b))", re.MULTILINE)
_GAP = re.compile(r"(?:[\s;]++|%%\{(?s:.*?)\}%%|%%.*+|(?!))*+")
_FRONT_MATTER = re.compile(r"---[ \t]*\n((?s:.*?))^---", re.MULTILINE)
_HEADER = re.compile(r"(?:graph|flowchart(?:-elk)?)\b[ \t]*+(?:(?:TB|TD|BT|RL|LR)\b)?", re.IGNORECASE)
_SECOND = re.compile(r"(?:graph|flowchart)[ \t]++(?:TB|TD|BT|RL|LR)\b")
_REST = r'(?:"[^"]*+"|[^;\n"]|(?!))*+'
_IGNORED = re.compile(
    rf"accDescr\s*+\{{[^}}]*+\}}|acc(?:Title|Descr)\s*+:.*"
    rf"|(?:classDef|class|style|click|direction)[ \t]++(?=\w){_REST}"
)
_LINK_STYLE = re.compile(r"linkStyle[ \t]++([0-9, ]*+)([^;\n]*+)")
_SUBGRAPH = re.compile(rf"subgraph\b[ \t]*+({_REST})")
_END = re.compile(r"end[ \t]*+(?=[;\n]|%%|\Z)")
_ID = r'(?:[^\s\[\](){}<>|&;:"@=~%-]|-(?![-.>])|=(?!=)|:(?!::)|(?!))++'
_TEXT = r'(?:"[^"]*+"|[^\])}"\n]|(?!))*+'
_NODE = re.compile(
    rf"[ \t]*+(?P<id>{_ID})(?:[ \t]*+(?:[\[({{]{{1,3}}|>)(?P<text>{_TEXT})[\])}}]{{1,3}})?"
    rf'(?:@\{{(?P<data>(?:"[^"]*+"|[^}}"]|(?!))*+)\}})?(?::::{_ID})?[ \t]*+(?P<more>&)?'
)
# A label stands within the line, as in `-- text -->`, or after it between bars.
_LINK = re.compile(
    r"(?![ \t]*+\n\s*+[ox])"  # at the start of a line, o and x are nodes and no arrowheads
    r"\s*+(?:(?P<id>\w++)@)?(?P<back>[<ox])?(?:(?P<line>-{2,}+[>ox]|-{3,}+|={2,}+[>ox]|={3,}+|-\.++-[>ox]?|~{3,}+)"
    r'|(?:--|==|-\.)(?P<within>(?:"[^"]*+"|(?!--|==|\.++-)[^\n"]|(?!))++)(?P<rest>-{2,}+[>ox]?|={2,}+[>ox]?|\.++-[>ox]?))'
    r'[ \t]*+(?:\|(?P<label>(?:"[^"]*+"|[^|"\n]|(?!))*+)\|)?\s*+'
)
_STOP = re.compile(r"[ \t]*+(?=[;\n]|%%|\Z)")
_HEADS = {"o": "circle", "x": "cross"}


@dataclass(slots=True)
class _Link:
    tail: str
    head: str
    line: int
    look: dict[str, str]
    heads: int  # 0 for a plain line, and -1 for one that is invisible


def parse(text: str, draft: Draft) -> None:
    start = 0
    if not _HEADER.match(text, _skip(text, 0)) and (fence := _FENCE.search(text)):
        start, end = fence.end(), text.find(fence[1], fence.end())
        if end != -1 and _FENCE.search(text, end):
            draft.notices.append("The file has more than one flowchart; only the first was read.")
        text = text if end == -1 else text[:end]
    _Parser(text, start, draft).read()


def _skip(text: str, start: int) -> int:
    gap = _GAP.match(text, start)
    assert gap  # it may be empty
    return gap.end()


class _Parser:
    def __init__(self, text: str, start: int, draft: Draft) -> None:
        self._text, self._at, self._draft = text, start, draft
        self._lines, self._counted = 1, 0
        self._links: list[_Link] = []
        self._link_ids: set[str] = set()
        self._open: list[tuple[str, int]] = []  # the enclosing subgraphs, and their lines
        self._subgraphs: dict[str, str] = {}

    def read(self) -> None:
        self._take(_GAP)
        if front := self._take(_FRONT_MATTER):
            given = re.search(r"^title:(.*)", front[1], re.MULTILINE)
            self._draft.title = _shown(given[1]) if given else ""
            self._take(_GAP)
        self._take(_HEADER)
        while self._take(_GAP) and self._at < len(self._text):
            line = self._line()
            if _SECOND.match(self._text, self._at):
                raise InputError(f"line {line}: a second chart starts; give each by itself")
            if subgraph := self._take(_SUBGRAPH):
                name, _, title = subgraph[1].partition("[")
                self._subgraphs[name.strip()] = title = _shown(title.rstrip().removesuffix("]") or name)
                self._open.append((title, line))
                check_depth(len(self._open))
            elif self._open and self._take(_END):
                self._open.pop()
            elif style := self._take(_LINK_STYLE):
                self._restyle(style[1], style[2])
            elif not self._take(_IGNORED):
                self._chain(line)
        if self._open:
            raise InputError(f"the file is cut off: the subgraph of line {self._open[-1][1]} has no 'end'")
        self._add_arcs()
        self._name_subgraphs()

    def _chain(self, line: int) -> None:
        tails = self._nodes(line)
        while link := self._take(_LINK):
            drawn, heads = link["line"] or link["rest"], self._nodes(line)
            look = {
                "style": "dotted" if "." in drawn else "thick" if "=" in drawn else "",
                "arrowhead": _HEADS.get(drawn[-1], ""),
                "label": _shown(link["label"] or link["within"] or ""),
            }
            count = -1 if drawn[0] == "~" else (drawn[-1] in ">ox") * (1 + bool(link["back"]))
            check_counts(arcs=len(self._links) + len(tails) * len(heads))
            self._links += (_Link(tail, head, line, look, count) for tail, head in product(tails, heads))
            self._link_ids.add(link["id"])
            tails = heads
        if not self._take(_STOP):
            raise self._unexpected("a link such as '-->', or the end of the line")

    def _nodes(self, line: int) -> list[str]:
        """Read `a & b & c`."""
        draft, names = self._draft, []
        while node := self._take(_NODE):
            name = node["id"]
            if name in self._link_ids:  # `e1@{ animate: true }` speaks of a link
                return []
            if name not in draft.index:
                draft.add_node(name, line, {})
            values = draft.rows[draft.index[name]]
            if label := node["data"] and re.search(r'\blabel:\s*("[^"]*"|[^,\n]*)', node["data"]):
                values["label"] = _shown(label[1])
            elif node["text"]:
                values["label"] = _shown(re.sub(r"\A[/\\](.*)[/\\]\Z", r"\1", node["text"]))
            if self._open:
                values.setdefault("subgraph", self._open[-1][0])
            names.append(name)
            if not node["more"]:
                return names
        raise self._unexpected("a node")

    def _restyle(self, numbers: str, style: str) -> None:
        if colour := re.search(r"\bstroke:\s*([^,\s]+)", style):
            for number in re.findall(r"[0-9]{1,9}", numbers):
                for link in self._links[int(number) : int(number) + 1]:
                    link.look = link.look | {"color": colour[1]}

    def _add_arcs(self) -> None:
        draft, looks = self._draft, Looks(self._draft)
        for link in self._links:
            if link.heads == 0:
                draft.edges.add((link.tail, link.head))
            if link.heads >= 0:
                looks.add_arc(link.tail, link.head, link.line, link.look)
            if link.heads == 2:
                looks.add_arc(link.head, link.tail, link.line, link.look)
        looks.name_kinds()
        if invisible := sum(link.heads < 0 for link in self._links):
            draft.notices.append(f"Left out {counted(invisible, 'invisible link')} (~~~).")

    def _name_subgraphs(self) -> None:
        draft = self._draft
        boxes = [name for name in self._subgraphs if name in draft.index]
        for name in boxes:
            draft.rows[draft.index[name]].setdefault("label", self._subgraphs[name])
        if boxes:
            draft.notices.append(
                f"A subgraph that a link names, such as {quoted(boxes[0])}, was read as a node of its own, "
                "which is not joined to its members."
            )

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._text, self._at):
            self._at = found.end()
        return found

    def _line(self) -> int:
        self._lines += self._text.count("\n", self._counted, self._at)
        self._counted = self._at
        return self._lines

    def _unexpected(self, wanted: str) -> InputError:
        if rest := self._text[self._at : self._at + 100].partition("\n")[0].strip():
            return InputError(f"line {self._line()}: expected {wanted}, but found {quoted(rest)}")
        return InputError(f"line {self._line()} ends too soon: expected {wanted}")


def _shown(label: str) -> str:
    """Return the text that Mermaid would draw."""
    label = label.strip().strip('"')
    if label.startswith("`"):  # Markdown
        label = label.strip("`").replace("*", "")
    label = re.sub(r"<br\s*/?>|\\n", "\n", label, flags=re.IGNORECASE)
    label = re.sub(r"</?(?:b|i|u|em|strong|small|code)>|\bfa[a-z]?:fa-[\w-]+", "", label)
    label = re.sub(r"(?:&#?|#)(\w{1,30});", _entity, label)
    return "\n".join(filter(None, map(str.strip, label.split("\n"))))


def _entity(found: re.Match[str]) -> str:
    """Mermaid writes #quot; and #9829; for HTML's entities."""
    written = found[0] if found[0][0] == "&" else f"&{'#' * found[1].isdigit()}{found[1]};"
    return found[0] if (letter := html.unescape(written)) == written else letter
