"""Edge lists: a line has the two ends of an arc, and perhaps a length, a label or networkx's dict.

Above them may stand a header, or, as in programming contests, the counts of nodes and edges, and the weights.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain, islice
from typing import NamedTuple

from ssgviz.formats.draft import Draft
from ssgviz.formats.graphs.plain.rows import Row, Rows, add_nodes, is_number, is_whole
from ssgviz.formats.parsing.limits import check_counts
from ssgviz.formats.reading import Doubt, about_rows
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.text import counted

_HEADER = re.compile(
    r"u v|i j|v1 v2|start end|(source|src|from|tail|parent|origin)\w* (target|dst|dest|to|head|child)\w*"
    r"|(node|vertex|id)_?[1a] (node|vertex|id)_?[2b]",
    re.IGNORECASE,
)
_MOST_ITEMS = 10_010  # the largest benchmarks have 10,000
_ARROWS, _LINES = {"→", "=>", "⇒", "⟶"}, {"-", "--", "---", "—", "–"}


class Counts(NamedTuple):
    nodes: int
    edges: int | None
    rows: int  # that they and the weights take
    weights: Row | None = None


def parse(text: str, draft: Draft) -> None:
    rows = Rows(text)
    first = list(islice(rows, 4))
    kept = (
        bool(first) and first[0][0] in draft.reading.keep_rows
    )  # the first line is an arc, whatever it looks like
    counted_lines = (int(word) for _, words in first[:2] for word in words if is_whole(word))
    if not kept and any(count <= text.count("\n") <= 2 * count + 20 for count in counted_lines):
        _doubt_knapsack(list(islice(rows, _MOST_ITEMS)), draft)
    counts = None if kept or draft.doubts else _counts(first, rows, draft)
    skipped = counts.rows if counts else int(has_header(first) and not kept)
    alone: dict[str, int] = {}
    further: Row | None = None
    for line, words in islice(rows, skipped, None):
        ends = _without_link(words)
        if len(ends) == 1:
            alone.setdefault(ends[0], line)
            check_counts(nodes=len(alone))
            continue
        if ends is not words and not _LINES.isdisjoint(words[1:2]):
            draft.edges.add((ends[0], ends[1]))
        if further is None and ends[2:] not in ([], ["{}"]):
            further = line, ends[2:]
        worded = len(ends) == 3 and not is_number(ends[2]) and not ends[2].startswith("{")
        draft.add_arc(ends[0], ends[1], line, ends[2] if worded else "")
    draft.notices.insert(0, "Read as an edge list.")
    if counts:
        _add_counted(draft, counts, alone, first[0][0])
    else:
        add_nodes(draft, alone.items())
        if not (skipped or kept or rows.bracketed) and len(draft.arcs) > 2:
            _doubt_first_arc(draft)
        if not (skipped or kept or draft.doubts) and len(draft.arcs) > 2:
            _doubt_pairs(draft)
    rows.mention_titles(draft)
    if further:
        draft.notices.append(
            f"What follows an arc's two ends was not used, such as {quoted(' '.join(further[1][:9]))} "
            f"in line {further[0]}: weights are on nodes."
        )
    if alone and not rows.bracketed:
        node, line = next(iter(alone.items()))
        draft.notices.append(
            f"A name alone on its line, such as {quoted(node)} in line {line}, makes no arc."
        )


def _doubt_first_arc(draft: Draft) -> None:
    """Two words that no other line names, above lines that hang together, may be a header."""
    ends, others = set(draft.arcs[0]), Counter(chain.from_iterable(islice(draft.arcs, 1, None)))
    worded = all(len(end) > 2 and not re.search("[0-9]", end) for end in ends)
    numbered = all(map(is_number, others)) and not any(map(is_number, ends))
    if ends.isdisjoint(others) and (numbered or (worded and max(others.values()) > 1)):
        line, words = draft.arc_places[0], quoted(" ".join(draft.arcs[0]))
        message = f"line {line}: {words} may be a header, as no other line names its nodes"
        draft.doubts.append(about_rows(message, [line], "read it as an arc"))


def _doubt_pairs(draft: Draft) -> None:
    """Nodes' numbers recur, or at least lie close together. Weights and values do neither."""
    if 5 * len(draft.ids) <= 8 * len(draft.arcs) or not all(map(is_number, draft.ids)):
        return
    numbers = [float(node.replace(",", ".")) for node in draft.ids]
    if max(numbers) - min(numbers) > 2 * len(numbers) or not all(map(is_whole, draft.ids)):
        line = draft.arc_places[0]
        message = (
            f"line {line}: these pairs of numbers hardly share one, so they look like items and no arcs; "
            "put a header such as 'id, weight, value' above them, and a name before each"
        )
        draft.doubts.append(Doubt(message, {"read every line as an arc": {"keep_rows": [line]}}, [line]))


def _doubt_knapsack(rows: list[Row], draft: Draft) -> None:
    """A knapsack file counts its items and gives a capacity. Its other numbers are no nodes 1 to N."""
    if len(rows) < 4 or not all(is_number(word) for _, words in rows for word in words):
        return
    if set(rows[-1][1]) <= {"0", "1"} and len(rows[-1][1]) > 3:  # the optimal set
        rows = rows[:-1]
    above = 2 if len(rows[0][1]) == len(rows[1][1]) == 1 else 1
    figures = [word for _, words in rows[:above] for word in words]
    items = [words for _, words in rows[above:]]
    if len(items[-1]) == 1:  # the capacity comes last
        figures += items.pop()
    if len(figures) != 2 or str(len(items)) not in figures or set(map(len, items)) not in ({2}, {3}):
        return
    numbers = [float(word.replace(",", ".")) for words in items for word in words[-2:]]
    ends = [float(word.replace(",", ".")) for words in items for word in words[:2]]
    nodes, distinct = float(figures[0].replace(",", ".")), len(set(ends))
    counts = figures[1] == str(len(items)) and max(ends) <= nodes
    if (nodes > 8 * len(items) and distinct == len(ends)) if counts else max(*numbers, nodes) > distinct + 2:
        message = (
            f"line {rows[0][0]} counts the {len(items):,} lines of numbers below it, so this looks like a "
            "knapsack file and no edge list; save its items as a table with the columns 'id, weight, value'"
        )
        line = rows[0][0]
        draft.doubts.append(Doubt(message, {"read every line as an arc": {"keep_rows": [line]}}, [line]))


def has_header(first: Sequence[Row]) -> bool:
    """Whether the first row names the columns, as 'from to' does."""
    return len(first) > 1 and bool(_HEADER.fullmatch(" ".join(first[0][1][:2])))


def is_edge_list(sample: Sequence[Row]) -> bool:
    """Whether these rows have two ends each, and after them only numbers or a label that recurs."""
    if has_header(sample):
        return True
    rows = [_without_link(words) for _, words in sample]
    if rows and len(rows[0]) < 3 and all(map(is_whole, rows[0])):  # perhaps the counts, and then the weights
        weighed = len(rows) > 2 and len(rows[1]) == int(rows[0][0]) and all(map(is_number, rows[1]))
        rows = rows[1 + weighed :] or rows
    arcs = [words for words in rows if len(words) > 1]
    widths = set(map(len, arcs))
    if not 0 < len(widths) < 3 or max(widths) > 6 or (sample[0][1][0] == "" != sample[-1][1][0]):
        return False
    tails, heads = [words[0] for words in arcs], [words[1] for words in arcs]
    numbered = [
        2 * sum(is_number(end.rstrip("KMG")) for end in ends) > len(ends)  # du writes 4.0K
        for ends in (tails, heads)
    ]
    if numbered[0] != numbered[1] and len(set(tails)) == len(tails):
        return False  # each name has a number, or each number a name: a table of nodes that lacks its header
    worded = [words[2:] for words in arcs if not all(is_number(word) or word[0] == "{" for word in words[2:])]
    labels = {words[0] for words in worded}
    return not worded or (
        max(map(len, worded)) == 1 and 2 * len(labels) <= len(arcs) + 1 and labels.isdisjoint(tails + heads)
    )


def promises_its_rows(sample: Sequence[Row]) -> bool:
    """Whether the first row counts the rows of equal width that follow it."""
    return (
        len(sample) > 1
        and sample[0][1][1:] == [str(len(sample) - 1)]
        and is_whole(sample[0][1][0])
        and len({len(words) for _, words in sample[1:]}) == 1
        and 1 < len(sample[1][1]) < 4
    )


def _without_link(words: list[str]) -> list[str]:
    if "" in words:
        words = [word for word in words if word]
    return [words[0], *words[2:]] if len(words) > 2 and (words[1] in _ARROWS or words[1] in _LINES) else words


def _counts(first: Sequence[Row], rows: Rows, draft: Draft) -> Counts | None:
    """Return what the first rows promise, unless they are arcs like the rest."""
    if len(first) < 2 or rows.bracketed or not all(map(is_whole, first[0][1])):
        return None
    top, second = (list(map(int, filter(is_whole, words))) for _, words in first[:2])
    if len(top) == 1:
        apart = len(first[1][1]) == len(second) == 1
        counts = Counts(top[0], second[0] if apart else None, 1 + apart)
    elif len(top) == 2 or (len(top) == 3 and top[0] == top[1]):  # Matrix Market counts rows and columns
        counts = Counts(top[0], top[-1], 1)
    else:
        return None
    body = Counter(len(words) for _, words in islice(rows, counts.rows + 1, None))  # the widths of its rows
    edges = body.total() + len(first[counts.rows :][:1])
    if first[counts.rows :] and counts.edges != edges:
        row = first[counts.rows]
        wider = len(row[1]) > max(body, default=counts.nodes)
        if len(row[1]) == counts.nodes and (wider or counts.edges == edges - 1):
            counts, edges = counts._replace(rows=counts.rows + 1, weights=row), edges - 1
    ends = {word for _, words in islice(rows, counts.rows, None) for word in _without_link(words)[:2]}
    highest = max(map(int, ends), default=0) if all(map(is_whole, ends)) else 0
    if first[counts.rows :]:
        body[len(first[counts.rows][1])] += 1
    unlike_the_rest = (len(top) not in body and bool(body)) or len(top) == 1
    if counts.edges in (None, edges) and highest <= counts.nodes:
        return counts
    if unlike_the_rest and counts.edges is not None:
        cause = f"{counted(counts.nodes, 'node')}, but an edge names node {highest}"
        if counts.edges != edges:
            cause = f"{counted(counts.edges, 'edge')}, but the file lists {edges:,}"
        raise InputError(f"line {first[0][0]} promises {cause}")
    if len(top) == 2 and highest <= counts.nodes and top[1] >= top[0] - 1 and top[1] > highest:
        message = f"line {first[0][0]} may be an arc, or promise {top[1]:,} edges where {edges:,} follow"
        draft.doubts.append(about_rows(message, [first[0][0]], "read it as an arc"))
    return None


def _add_counted(draft: Draft, counts: Counts, alone: dict[str, int], line: int) -> None:
    """The count adds the nodes that no edge names."""
    check_counts(nodes=counts.nodes)
    named = {end for arc in draft.arcs for end in arc} | alone.keys()
    promise = counted(counts.nodes, "node")
    if counts.edges is not None:
        promise += f" and {counted(counts.edges, 'edge')}"
    said = f"Line {line} was read as the counts, {promise}, not as an arc."
    if all(is_whole(node) and node == str(int(node)) for node in named):
        start = 0 if "0" in named else 1
        if not start and str(counts.nodes) in named:
            raise InputError(f"line {line} promises {promise}, but the edges name both 0 and {counts.nodes}")
        alone = dict.fromkeys(map(str, range(start, start + counts.nodes)), line)
        if start and str(counts.nodes) not in named:
            said += " The nodes were numbered from 1."
    add_nodes(draft, alone.items())
    if len(draft.ids) != counts.nodes:
        if counts.weights:
            raise InputError(f"line {line} promises {promise}, but the edges name {len(draft.ids):,} nodes")
        said += f" The edges name {counted(len(draft.ids), 'node')}."
    if counts.weights:
        said += f" Line {counts.weights[0]} was read as their weights."
        draft.arcs_only = False
        for place, weight in enumerate(counts.weights[1]):
            draft.rows[place]["weight"], draft.node_places[place] = weight, counts.weights[0]
    draft.notices.append(said)
