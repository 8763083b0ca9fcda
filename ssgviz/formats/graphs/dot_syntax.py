"""The DOT language, read as Graphviz reads it.

pydot takes minutes on a large file, splits quoted names at colons and leaves defaults unapplied.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise

from ssgviz.formats.draft import Draft
from ssgviz.formats.graphs.looks import Looks
from ssgviz.formats.parsing.limits import (
    MAX_COLUMNS,
    check_attributes,
    check_counts,
    check_depth,
    over_limit,
)
from ssgviz.model.errors import InputError, quoted

_COMMENT = r"//.*+|#.*+|/\*(?s:.*?)\*/"
_GAP = rf"(?:\s++|{_COMMENT}|(?!))*+"
_STRING = r'(?:[^"\\]++|\\(?s:.)|(?!))*+'
_TOKEN = re.compile(
    rf'{_GAP}(?:(?P<sign>->|--|[][{{}};,=:+])|"(?P<string>{_STRING})"|(?P<end>\Z)'
    r"|(?P<word>[A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*+|-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?))|(?P<other>.))"
)
_ANGLE = re.compile("[<>]")
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
# Most statements are `a [k=v]` or `a -> b [k=v]` with plain names. One match each is several times faster.
_PLAIN = (
    r'(?:"[^"\\]*+(?:\\[^"\n][^"\\]*+|(?!))*+"|[0-9]++(?:\.[0-9]++|(?!))?+(?![\w.])'
    rf"|(?!(?i:{'|'.join(sorted(_KEYWORDS))})\b)[A-Za-z_]\w*+)"
)
_SIMPLE = re.compile(
    rf"({_PLAIN})\s*+(?:(->|--)\s*+({_PLAIN})\s*+|(?!))?+"
    rf"(?:\[((?:\s*+{_PLAIN}\s*+=\s*+{_PLAIN}\s*+,?|(?!)){{0,{MAX_COLUMNS}}}+)\s*+\]\s*+|(?!))?+"
    r'(?:;\s*+|(?<=\s)(?=["\w}]))',
    re.ASCII,
)
_PAIRS = re.compile(rf"({_PLAIN})\s*+=\s*+({_PLAIN})", re.ASCII)
_MAX_DEFAULTS = 50  # each node gets a copy
# Numbers that only say how a node looks are never offered as its weight.
DRAWING = {"width", "height", "fontsize", "penwidth", "margin", "peripheries", "sides", "color", "fillcolor"}
_LEGEND = re.compile("(?:cluster)?[ _]?legend", re.IGNORECASE)


class Html(str):
    """A value that was written in angle brackets."""


@dataclass
class _Scope:
    # Of nodes and of edges: those set here, not those inherited.
    defaults: dict[str, dict[str, str]] = field(default_factory=lambda: {"node": {}, "edge": {}})
    members: dict[str, None] = field(default_factory=dict)
    subgraphs: dict[str, _Scope] = field(default_factory=dict)


@dataclass
class _Block:
    """What holds between one pair of braces: the defaults in force, and the nodes named so far."""

    defaults: dict[str, dict[str, str]]
    named: dict[str, None] = field(default_factory=dict)


def _pairs(listed: str) -> dict[str, str]:
    return {key.strip('"'): value.strip('"') for key, value in _PAIRS.findall(listed)}


def _of_node(attributes: dict[str, str]) -> dict[str, str]:
    return {key: value for key, value in attributes.items() if key not in DRAWING}


class Parser:
    """Adds nodes and arcs to the draft. `about` gets the graph's own attributes."""

    def __init__(self, text: str, draft: Draft) -> None:
        self.about: dict[str, str] = {}
        self.name = ""
        self.strict = False
        self.looks = Looks(draft)
        self.misleading: dict[str, set[str]] = {}  # the tails of arcs with a look such as "dir=back"
        self.legend: set[str] = set()  # the nodes of subgraphs that are so called
        self._text, self._draft = text, draft
        self._end = self._start = self._counted = 0
        self._lines = 1
        self._kind = self._value = ""  # the next token: "id", a keyword, a sign or "end"
        self._arrow = "->"

    def read(self) -> None:
        self._advance()
        self.strict = self._accept("strict")
        if self._accept("graph"):
            self._arrow = "--"
        else:
            self._expect("digraph")
        if self._kind == "id":
            self.name = self._id()
        self._body(root := _Scope(), {"node": {}, "edge": {}}, 0)
        self.legend = {
            node
            for name, scope in root.subgraphs.items()
            if _LEGEND.fullmatch(name)
            for node in scope.members
        }
        self._accept(";")
        if self._arrow == "--" and self._draft.arcs:
            self._draft.edges.update(self._draft.arcs)
        if self._kind != "end":
            if self._kind in ("strict", "graph", "digraph"):
                raise InputError(
                    f"line {self._line()}: a second graph starts; save each in a file of its own"
                )
            raise InputError(f"line {self._line()}: {quoted(self._value)} follows the end of the graph")

    def _body(self, scope: _Scope, inherited: dict[str, dict[str, str]], depth: int) -> dict[str, None]:
        """Read `{ statements }`, and return the nodes that they name."""
        check_depth(depth)
        self._expect("{")
        block = _Block({kind: inherited[kind] | own for kind, own in scope.defaults.items()})
        while self._kind != "}":
            kind = self._kind
            if kind == ";":
                self._advance()
            elif kind in ("node", "edge", "graph"):
                self._advance()
                if self._kind != "[":
                    raise self._unexpected(f"'[' after the keyword {kind}")
                attributes = self._attributes()
                if kind != "graph":
                    attributes = _of_node(attributes) if kind == "node" else attributes
                    scope.defaults[kind] |= attributes
                    block.defaults[kind] |= attributes
                    if len(block.defaults[kind]) > _MAX_DEFAULTS:
                        raise over_limit(_MAX_DEFAULTS, "default attributes")
                elif not depth:
                    self.about |= attributes
            elif not self._simple_statements(block):
                self._statement(scope, block, depth)
        self._advance()
        scope.members |= block.named
        return block.named

    def _simple_statements(self, block: _Block) -> bool:
        """Read as many simple statements as follow, and return whether there was one."""
        first, of_edges = self._start, block.defaults["edge"]
        while (found := _SIMPLE.match(self._text, self._start)) and found[2] in (None, self._arrow):
            tail, arrow, head, listed = found.groups()
            line = self._line()
            tail = self._mention(tail.strip('"'), block, line)
            attributes = _pairs(listed) if listed else {}
            if not arrow:
                if attributes:
                    self._set(tail, attributes, line)
            elif attributes or of_edges:
                self._add_arc(tail, self._mention(head.strip('"'), block, line), of_edges | attributes, line)
            else:
                self._draft.add_arc(tail, self._mention(head.strip('"'), block, line), line)
            self._start = found.end()
        if self._start == first:
            return False
        self._end = self._start
        self._advance()
        return True

    def _statement(self, scope: _Scope, block: _Block, depth: int) -> None:
        line = self._line()
        groups: list[Collection[str]] = []
        while not groups or self._accept(self._arrow):
            if self._kind in ("{", "subgraph"):
                inner = _Scope()
                if self._accept("subgraph") and self._kind == "id":
                    inner = scope.subgraphs.setdefault(self._id(), inner)
                block.named |= self._body(inner, block.defaults, depth + 1)
                groups.append(inner.members)
                continue
            name = self._id()
            if not groups and self._accept("="):
                value = self._id()
                if not depth:
                    self.about[name] = value
                return
            nodes = [self._node(name, block, line)]
            while self._accept(","):
                nodes.append(self._node(self._id(), block, line))
            groups.append(nodes)
        if self._kind in ("->", "--"):
            raise self._unexpected(f"'{self._arrow}', as this is a {'di' * (self._arrow == '->')}graph")
        self._apply(groups, self._attributes(), block, line)

    def _apply(
        self, groups: list[Collection[str]], attributes: dict[str, str], block: _Block, line: int
    ) -> None:
        draft = self._draft
        if len(groups) == 1 and isinstance(groups[0], list) and attributes:
            for node in groups[0]:
                self._set(node, attributes, line)
        for tails, heads in pairwise(groups):
            check_counts(arcs=len(draft.arcs) + len(tails) * len(heads))
            for tail in tails if heads else ():
                for head in heads:
                    self._add_arc(tail, head, block.defaults["edge"] | attributes, line)

    def _set(self, node: str, attributes: dict[str, str], line: int) -> None:
        place = self._draft.index[node]
        self._draft.rows[place] |= _of_node(attributes)
        check_attributes(len(self._draft.rows[place]))
        self._draft.node_places[place] = line

    def _node(self, name: str, block: _Block, line: int) -> str:
        while self._accept(":"):  # a port, or a point of the compass
            self._id()
        return self._mention(str(name), block, line)

    def _mention(self, name: str, block: _Block, line: int) -> str:
        if name not in self._draft.index:
            self._draft.add_node(name, line, dict(block.defaults["node"]))
        block.named[name] = None
        return name

    def _attributes(self) -> dict[str, str]:
        pairs = []
        while self._accept("["):
            while not self._accept("]"):
                key = self._id()
                self._expect("=")
                pairs.append((key, self._id()))
                check_attributes(len(pairs))
                if self._kind in (",", ";"):
                    self._advance()
        return dict(pairs)

    def _add_arc(self, tail: str, head: str, attributes: dict[str, str], line: int) -> None:
        if attributes.get("dir") in ("back", "both"):
            self.misleading.setdefault(f"dir={attributes['dir']}", set()).add(tail)
        self.looks.add_arc(tail, head, line, attributes)

    def _id(self) -> str:
        value = self._value
        if self._kind != "id":
            raise self._unexpected("a name")
        self._advance()
        if self._kind != "+":
            return value
        parts = [value]
        while self._accept("+"):
            parts.append(self._value)
            self._expect("id")
        return "".join(parts)

    def _accept(self, kind: str) -> bool:
        if self._kind != kind:
            return False
        self._advance()
        return True

    def _expect(self, kind: str) -> None:
        if not self._accept(kind):
            raise self._unexpected("a name" if kind == "id" else f"'{kind}'")

    def _unexpected(self, wanted: str) -> InputError:
        if self._kind == "end":
            return InputError(f"the file is cut off in line {self._line()}: expected {wanted}")
        return InputError(f"line {self._line()}: expected {wanted}, but found {quoted(self._value)}")

    def _line(self) -> int:
        self._lines += self._text.count("\n", self._counted, self._start)
        self._counted = self._start
        return self._lines

    def _advance(self) -> None:
        token = _TOKEN.match(self._text, self._end)
        assert token and token.lastgroup  # its last choice matches any character
        kind = token.lastgroup
        self._value = value = token[kind]
        self._start, self._end = token.start(kind) - (kind == "string"), token.end()
        if kind == "sign":
            self._kind = value
        elif kind == "word":
            self._kind = value.lower() if value.lower() in _KEYWORDS else "id"
            if value[0] <= "9":
                self._check_number_ends()
        elif kind == "string":
            self._kind = "id"
            if "\\" in value:  # only a quote and a line break are escaped; two backslashes stay two
                self._value = re.sub(
                    r"\\(?s:.)", lambda pair: {'\\"': '"', "\\\n": ""}.get(pair[0], pair[0]), value
                )
        elif kind == "end":
            self._kind = "end"
        elif value == "<":
            self._html()
        elif value == '"' or self._text.startswith("/*", self._start):
            raise InputError(
                f"line {self._line()}: a quote or a comment never closes; the file may be cut off"
            )
        else:
            raise InputError(f"line {self._line()}: a name that holds {quoted(value)} must be in quotes")

    def _check_number_ends(self) -> None:
        """Graphviz warns, and splits 2nd into the two names 2 and nd, which nobody means."""
        following = self._text[self._end : self._end + 1]
        before = self._text[self._start - 1]
        if following.isalpha() or following in ("_", ".") or (self._value[0] in "-." and before.isalnum()):
            word = re.split(r"[\s;,\]]", self._text[self._start : self._start + 60])[0]
            raise InputError(
                f"line {self._line()}: the name or number that ends in {quoted(word)} must be in quotes"
            )

    def _html(self) -> None:
        depth = 0
        for angle in _ANGLE.finditer(self._text, self._start):
            depth += 1 if angle[0] == "<" else -1
            if not depth:
                self._kind, self._value = "id", Html(self._text[self._start + 1 : angle.start()])
                self._end = angle.end()
                return
        raise InputError(f"line {self._line()}: a '<' never closes; the file may be cut off")
