"""Splitting a hand-written list or matrix into rows of words, whatever divides them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from ssgviz.formats.draft import Draft
from ssgviz.formats.parsing.decoding import each_line
from ssgviz.formats.parsing.limits import MAX_VALUES, over_limit
from ssgviz.formats.parsing.names import likely_typos
from ssgviz.model.errors import InputError, quoted

Row = tuple[int, list[str]]  # its line, and its words without their quotes

QUOTED = r""""[^"\n]*+"|'[^'\n]*+'"""
COMMENT_LINES = r"(?:\s|(?:#|%|//).*+|(?!))*+"
_REMARK = re.compile(rf"({QUOTED})|\s(?:#|//)(?:\s.*|$)")
_CSV_QUOTED = r'"(?:[^"]++|""|(?!))*+"'  # may hold line breaks, and quotes that are doubled
_CSV_CELL = re.compile(rf"^[ \t]*+[#%].*+|(?<![^\s,;])({_CSV_QUOTED})(?![^\s,;])", re.MULTILINE)
_BREAK = "\0"  # stands for a line break within quotes; no text file holds one
_COMMENTS = ("#", "%", "// ", "\\begin", "\\end", "\\hline")  # Bazel's names start with // too
_MOST_TITLES = 5
_RULE = "-+|=: \t"  # what the line under a header is drawn with
_BRACKETED = re.compile(rf"{COMMENT_LINES}(?:\w++\s*+=\s*+)?(?:[\w.]++(?=\())?[\[({{]")
# The innermost brackets hold a row. Within round ones there may be a dict, as networkx prints an edge.
_GROUP = re.compile(
    rf"(?P<name>\w++\s*+=\s*+)?(?:[\[(](?P<row>(?:{QUOTED}|[^\[\]()]|(?!))*+)[\])]"
    rf"|\{{(?P<set>(?:{QUOTED}|[^\[\](){{}}]|(?!))*+)\}})"
    r"|\w++\s*+=|[\w.]++\(|[\s,;]++|[\[\](){}]|(?:#|%|//).*+|(?P<stray>[^\s,;]++)"
)
_NODE_SET = re.compile(r"(?:v|nodes|vertices)\s*=", re.IGNORECASE)
_WORDS = re.compile(rf"(?:{QUOTED})(?!\S)|\S++")
_ITEMS = re.compile(rf"{QUOTED}|[^\s,]++")
_NUMBER = re.compile(r"[-+]?(?:[0-9]++[.,]?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")


class Rows:
    """The rows of a text, which can be gone through more than once. `cut` says that it is only a start."""

    def __init__(self, text: str, cut: bool = False, titled: bool = True) -> None:
        self.bracketed = bool(_BRACKETED.match(text))
        if '"' in text and not self.bracketed:
            text = _CSV_CELL.sub(lambda found: found[0].replace("\n", _BREAK), text)
        self._text, self._cut = text, cut
        self.delimiter = "" if self.bracketed else _delimiter(text)
        self._titles: list[Row] = []  # such as 'Edges:', or a lone cell above a spreadsheet's rows
        if titled and not self.bracketed:
            for line, words in islice(self._lines(), _MOST_TITLES):
                lone = self.delimiter and words[0] and not is_whole(words[0]) and not any(words[1:])
                if not (lone or words[-1].endswith(":") or words[0].startswith("sep=")):
                    break
                self._titles.append((line, words))

    def mention_titles(self, draft: Draft) -> None:
        for line, words in self._titles:
            if not words[0].startswith("sep="):  # a hint for Excel
                draft.skip("title", f"line {line}")

    def __iter__(self) -> Iterator[Row]:
        count = 0
        for row in self._groups() if self.bracketed else islice(self._lines(), len(self._titles), None):
            if (count := count + len(row[1])) > MAX_VALUES:
                raise over_limit(MAX_VALUES, "values")
            yield row

    def _lines(self) -> Iterator[Row]:
        mark, breaks = self.delimiter, 0
        marks = f"[{mark or ','}]"
        cell = re.compile(
            rf"(?:^|{marks}) *+((?:{_CSV_QUOTED}|{QUOTED})(?= *+(?:{marks}|$))|[^{mark or ','}]*+)"
        )
        for number, whole_line in content_lines(self._text):
            line, data = _without_dict(whole_line)
            if mark in "|&" and mark:  # a row of Markdown or of LaTeX
                line = line.strip().removesuffix("\\\\").removeprefix("|").removesuffix("|")
            if '"' in line or "'" in line:
                words = list(map(_name, cell.findall(" " + line) if mark else _WORDS.findall(line)))
            else:
                words = list(map(str.strip, line.split(mark))) if mark else line.replace("→", " → ").split()
            if any(words):
                yield number + breaks, words + data
            breaks += whole_line.count(_BREAK)

    def _groups(self) -> Iterator[Row]:
        text, line, counted, depth = self._text, 1, 0, 0
        for found in _GROUP.finditer(text):
            line, counted = line + text.count("\n", counted, found.start()), found.start()
            if found["stray"] and not self._cut:
                raise InputError(f"line {line}: {quoted(found['stray'])} is in no pair of brackets")
            if (inner := found["row"] or found["set"]) is None:
                depth += 0 if found[0][0] in "#%/" else sum(map(found[0].count, "[({")) - (found[0] in "])}")
                continue
            inner, data = _without_dict(inner)
            words = [unquoted(word[0]) for word in islice(_ITEMS.finditer(inner), MAX_VALUES + 1)]
            if _NODE_SET.match(found["name"] or ""):
                yield from ((line, [word]) for word in words)
            elif words:
                yield line, words + data
        if depth > 0 and not self._cut:
            raise InputError(f"the file is cut off in line {line}: a bracket never closes")


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the lines that are not blank, a comment or a rule, each with its number and without a remark."""
    for number, line in enumerate(each_line(text), 1):
        start = line.lstrip()
        if not start or start.startswith(_COMMENTS) or ("---" in line and not line.strip(_RULE)):
            continue
        yield number, _REMARK.sub(r"\1", line) if "#" in line or "//" in line else line


def is_number(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word))


def is_whole(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 19


def unquoted(word: str) -> str:
    word = word.strip()
    return word[1:-1] if len(word) > 1 and word[0] == word[-1] and word[0] in "\"'" else word


def _name(word: str) -> str:
    name = unquoted(word).replace(_BREAK, "\n")
    return name.replace('""', '"') if word.startswith('"') else name


def add_nodes(draft: Draft, listed: Iterable[tuple[str, int]] = ()) -> None:
    """Add the nodes that have a line, then those that only arcs name. Numbered nodes go by their numbers."""
    lines = dict(listed)
    for arc, line in zip(draft.arcs, draft.arc_places, strict=True):
        for end in arc:
            lines.setdefault(end, line)
    for node in sorted(lines, key=int) if all(map(is_whole, lines)) else lines:
        draft.add_node(node, lines[node], {})
    draft.notices += likely_typos(draft.index)
    draft.arcs_only = True


def _without_dict(line: str) -> tuple[str, list[str]]:
    """Split off networkx's dict of an edge's data, which is one word whatever it holds."""
    if "{" not in line or not line.rstrip().endswith("}"):
        return line, []
    start = line.index("{")
    return line[:start].rstrip(",;| \t"), [line[start:].strip()]


def _delimiter(text: str) -> str:
    """Return the mark that divides most of the first lines, or nothing if spaces do."""
    lines = [
        re.sub(QUOTED, "x", _without_dict(line[:2000])[0]) for _, line in islice(content_lines(text), 20)
    ]
    for mark in "\t;|&,":
        if 2 * sum(mark in line.strip() for line in lines) > len(lines):
            decimal = mark == "," and all(
                re.match(r"\s*[^\s,]+ +[^\s,]+ +[^,]*(?:$|\d,\d)", line) for line in lines
            )
            return "" if decimal else mark
    return ""
