"""Adjacency lists: `a: b c`, `a b c`, or a dict of lists. A node needs those that are listed after it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence, Set
from itertools import islice

from ssgviz.formats.attributes import VALUE_WORD, WEIGHT_WORD
from ssgviz.formats.draft import Draft
from ssgviz.formats.graphs.plain.rows import (
    COMMENT_LINES,
    QUOTED,
    Row,
    Rows,
    add_nodes,
    content_lines,
    is_number,
    is_whole,
    unquoted,
)
from ssgviz.formats.parsing.limits import MAX_ARCS, MAX_NODES, check_counts
from ssgviz.formats.parsing.numerals import looks_numeric
from ssgviz.model.errors import InputError, quoted

_Entry = tuple[int, str, str]  # its line, a node, and the text that lists its neighbours

_LINE = re.compile(rf"\s*+({QUOTED}|[^:\"{{]++)\s*+:(?::(?=\s))?(?!//)(.*)")
_DICT = re.compile(rf"{COMMENT_LINES}(?:\w++\s*+=\s*+)?\{{")
_GAP = r"(?:[\s,]|#.*+|(?!))*+"
_NAME = rf"(?:{QUOTED}|[\w.-]++)"
_LENGTH = r"[-+]?[0-9.]++(?:e[-+]?[0-9]++)?"
# A neighbour with a length: b(3), b: 3, ('b', 3), or networkx's 'b': {'weight': 3}.
_MEASURED = (
    rf"\(\s*+({_NAME})\s*+,\s*+{_LENGTH}\s*+\)"
    rf"|({_NAME})\s*+(?::\s*+(?:{_LENGTH}|\{{[^{{}}]*+\}})|\({_LENGTH}\))"
)
_ITEMS = rf"(?:[\s,]++|{_MEASURED}|{_NAME}|(?!))*+"
_DICT_ENTRY = re.compile(rf"{_GAP}(?P<node>{_NAME})\s*+:\s*+(?P<items>set\(\)|[\[({{]{_ITEMS}[\])}}])")
_DICT_END = re.compile(rf"{_GAP}\}};?{_GAP}\Z")
_WITH_LENGTH = re.compile(rf"{_MEASURED}|{QUOTED}|[\w.-]++")
_PIECE = re.compile(rf"(?:\s*+(?:{QUOTED})|[^,;]++)")
_WORD = re.compile(rf"{QUOTED}|\S++")
_NOTHING = {"", "-", "–", "—", "∅", "/", "none", "null", "nil", "set()"}


def parse(text: str, draft: Draft) -> None:
    draft.notices.append("Read as an adjacency list.")
    lines: dict[str, int] = {}
    for line, (node, *neighbours) in _lists(text, draft):
        lines.setdefault(node, line)
        check_counts(len(lines), len(draft.arcs) + len(neighbours))
        for neighbour in filter(None, neighbours):
            draft.add_arc(node, neighbour, line)
    add_nodes(draft, lines.items())
    if implied := [node for node in draft.ids if node not in lines]:
        draft.notices.append(f"Nodes with no list of their own, such as {quoted(implied[0])}, need nothing.")


def has_colons(start: str, whole: bool) -> bool:
    """Whether a text is a list such as `a: b c`. The editor's `a: 2` is not, even with a slip in a weight."""
    try:
        entries = list(islice(_entries(start, cut=not whole), 1000))
    except InputError:
        return False
    nodes = {node for _, node, _ in entries}
    if _DICT.match(start):
        return bool(nodes) and nodes.isdisjoint({"nodes", "elements", "format"}) and not _are_items(entries)
    if any(":" in listed for _, _, listed in entries) and not re.search(r":[\s\[({]|:\Z", start):
        return False  # the colons are within names, as in Bazel's and Maven's
    lists = [_names(_WITH_LENGTH.sub(_neighbour, listed), nodes, False) for _, _, listed in entries]
    named = {name for names in lists for name in names}
    if any(is_number(name) or looks_numeric(name) for name in named - nodes):
        return all(map(is_number, nodes | named)) and (max(map(len, lists)) > 1 or not whole)
    return bool(named)


def _are_items(entries: list[_Entry]) -> bool:
    """Whether a dict gives its keys numbers or attributes, as {"tent": {"weight": 3}} does."""
    nodes = {node for _, node, _ in entries}
    lists = [_names(_WITH_LENGTH.sub(_neighbour, listed), nodes, False) for _, _, listed in entries]
    strangers = {name for names in lists for name in names} - nodes
    if any(map(is_number, strangers)) and not any(map(is_number, nodes)):
        return True
    keyed = [
        names for names, entry in zip(lists, entries, strict=True) if entry[2][0] == "{" and ":" in entry[2]
    ]
    fields = strangers.intersection(*keyed) if keyed else set()
    alike = len(keyed) == len(entries) > 1 and bool(fields) and all(map(nodes.isdisjoint, keyed))
    return alike or any(WEIGHT_WORD.fullmatch(name) or VALUE_WORD.fullmatch(name) for name in fields)


def is_multiline(sample: Sequence[Row]) -> bool:
    """Whether these rows are networkx's other form: a node and a count, then a line for each neighbour."""
    due, neighbours = 0, 0
    for _, words in sample:
        if due and (len(words) == 1 or words[1].startswith("{")):
            due, neighbours = due - 1, neighbours + 1
        elif not due and len(words) == 2 and is_whole(words[1]):
            due = int(words[1])
        else:
            return False
    return neighbours > 0 and len(sample) > 2


def is_ragged(sample: Sequence[Row], whole: bool) -> bool:
    """Whether these rows are lists without colons, as networkx writes: there each node has one line."""
    rows = [[word for word in words if word] for _, words in sample]
    nodes = {words[0] for words in rows}
    if len(nodes) < len(rows) or any(len(set(words[1:])) < len(words) - 1 for words in rows):
        return False
    widths = set(map(len, rows))
    named = {word for words in rows for word in words[1:]}
    if max(widths) < 3 or (
        len(widths) == 1 and max(widths) == 3 and all(is_number(words[2]) for words in rows)
    ):
        return False
    if whole:
        return 4 * len(named & nodes) >= 3 * len(named)
    return len({is_number(word) for word in nodes | named}) == 1 and len(widths) > 2


def _lists(text: str, draft: Draft) -> Iterator[Row]:
    first = next(content_lines(text), (0, ""))[1]
    if not _DICT.match(text) and not _LINE.match(first):
        yield from Rows(text, titled=False)
        return
    entries = list(islice(_entries(text), MAX_NODES + MAX_ARCS))
    entries = list(_with_make_rules(entries))
    nodes = {node for _, node, _ in entries}
    spaced, measured = any(" " in node for node in nodes), False

    for line, node, listed in entries:
        bare = _WITH_LENGTH.sub(_neighbour, listed) if "(" in listed or ":" in listed else listed
        measured |= bare != listed and "{}" not in listed
        yield line, [node, *_names(bare, nodes, spaced)]
    if measured:
        draft.notices.append("The numbers on the arcs were not used: weights are on nodes.")


def _with_make_rules(entries: list[_Entry]) -> Iterator[_Entry]:
    """In make's lines, several targets may share a rule, and a bar comes before some prerequisites."""
    text = "\n".join(listed for _, _, listed in entries[:1000])
    words = set(text.split())
    for line, node, listed in entries:
        if "$(" in node + listed or listed.endswith("\\"):
            raise InputError(f"line {line}: write each rule on one line, with no variables")
        targets = node.split()
        several = len(targets) > 1 and (
            all(re.search(r"\w\.\w", name) for name in targets)
            or (words.issuperset(targets) and node not in text)
        )
        needs = re.sub(r"(?<!\S)\|(?!\S)", " ", listed) if "|" in listed else listed
        for target in targets if several else [node]:
            yield line, target, needs.strip()


def _neighbour(item: re.Match[str]) -> str:
    return item[1] or item[2] or item[0]


def _entries(text: str, cut: bool = False) -> Iterator[_Entry]:
    if opening := _DICT.match(text):
        line, counted, end = 1, 0, opening.end()
        while entry := _DICT_ENTRY.match(text, end):
            line, counted = line + text.count("\n", counted, entry.start("node")), entry.start("node")
            yield line, unquoted(entry["node"]), entry["items"]
            end = entry.end()
        if not cut and not _DICT_END.match(text, end):
            raise InputError(f"expected a node and its list, or '}}', after the entry in line {line}")
        return
    for line, content in content_lines(text):
        if not (entry := _LINE.match(content)):
            raise InputError(
                f"line {line}: expected a list such as 'a: b c', but found {quoted(content.strip())}"
            )
        yield line, unquoted(entry[1]), entry[2].strip()


def _names(listed: str, nodes: Set[str], spaced: bool) -> list[str]:
    """Commas divide the names. So do spaces, unless the nodes' own names hold some."""
    if listed[:1] + listed[-1:] in ("[]", "{}", "()"):
        listed = listed[1:-1].strip()
    if listed not in nodes and listed.lower() in _NOTHING:
        return []
    names = []
    for found in _PIECE.finditer(listed):
        piece = found[0].strip()
        words = [unquoted(word[0]) for word in islice(_WORD.finditer(piece), MAX_ARCS + 1)]
        one = piece in nodes or (spaced and len(words) > 1 and not all(word in nodes for word in words))
        names += [piece] if one else words
        if len(names) > MAX_ARCS:
            check_counts(arcs=len(names))
    return names
