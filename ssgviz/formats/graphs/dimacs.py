"""DIMACS graphs (.clq, .col): `p edge N M`, then `e u v`, and `n v weight` if nodes have weights.

A geometric graph has `d dimension metric`, a line `v x y` for each node, and `x` lines of parameters.
"""

from __future__ import annotations

from ssgviz.formats.draft import Draft
from ssgviz.formats.graphs.looks import Looks, drop_second_mentions
from ssgviz.formats.parsing.decoding import numbered_lines, whole_number
from ssgviz.formats.parsing.limits import check_counts
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.text import counted


def parse(text: str, draft: Draft) -> None:
    looks = Looks(draft)
    promised = None
    placed = None  # how many nodes have a position, once a `d` line has announced them
    directed = False
    for line, content in numbered_lines(text):
        if content[0] in "cC":
            continue
        kind, *words = content.lower().split()
        if kind == "p" and promised is None and len(words) >= 3:
            size, promised = whole_number(words[1], line), whole_number(words[2], line)
            check_counts(nodes=size)
            for number in range(1, size + 1):
                draft.add_node(str(number), line, {})
        elif promised is None or len(words) < 1 + (kind != "v") or kind not in ("e", "a", "n", "d", "v", "x"):
            expected = "p edge NODES EDGES" if promised is None else "e U V"
            raise InputError(f"line {line}: expected '{expected}', but found {quoted(content)}")
        elif kind in ("e", "a"):
            tail, head = str(whole_number(words[0], line)), str(whole_number(words[1], line))
            looks.add_arc(tail, head, line, {"length": words[2]} if words[2:] else None)
            directed |= kind == "a"
            if kind == "e":
                draft.edges.add((tail, head))
        elif kind == "d":
            placed = 0
        elif kind == "x":
            draft.skip("parameter", f"line {line}", "only the edges that are listed were read")
        elif kind == "v" and placed is not None:
            if placed == len(draft.ids):
                raise InputError(f"line {line}: there are more positions than the {placed:,} nodes")
            draft.rows[placed].update(zip("xy", [*words, "0"], strict=False))
            placed += 1
        else:
            _weigh(draft, words, line)
    if promised is None:
        raise InputError("there is no line 'p edge NODES EDGES'")
    _check_count(draft, promised)
    looks.name_kinds()
    if not directed:
        drop_second_mentions(draft)
    unweighted = sum("weight" not in values for values in draft.rows)
    if 0 < unweighted < len(draft.ids):
        draft.defaults["weight"] = 1
        draft.notices.append(
            f"Gave weight 1, as DIMACS does, to {counted(unweighted, 'node')} with no 'n' line."
        )


def _weigh(draft: Draft, words: list[str], line: int) -> None:
    """Read `n node weight`. Benchmarks for weighted vertex cover write `v` for `n`, and have no `d` line."""
    if len(words) < 2:
        raise InputError(f"line {line}: expected a node and its weight, or a line 'd' before the positions")
    if (node := draft.index.get(str(whole_number(words[0], line)))) is None:
        raise InputError(f"line {line}: there is no node {words[0]}")
    if words[1] in ("s", "t"):
        draft.skip(
            "mark of a flow's source or sink", f"line {line}", plural="marks of a flow's source or sink"
        )
    elif "weight" in draft.rows[node] and draft.rows[node]["weight"] != words[1]:
        raise InputError(f"line {line}: node {words[0]} has another weight in line {draft.node_places[node]}")
    else:
        draft.rows[node]["weight"], draft.node_places[node] = words[1], line


def _check_count(draft: Draft, promised: int) -> None:
    found = len(draft.arcs)
    if 2 * found == promised > 0:  # some published files count each edge from both ends
        draft.notices.append(f"The file promises {promised:,} edges and lists half as many.")
    elif found < promised:
        raise InputError(f"the file is cut off: it promises {promised:,} edges, but lists {found:,}")
