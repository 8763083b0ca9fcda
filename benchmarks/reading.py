"""Reading files.

*Speed:* a sparse DAG of 100,000 nodes is read in each format, in CPU seconds, beside networkx where it
has a reader. *Growth:* a path of 100,000 nodes against one of 10,000, in CPU time (the small one's best
of two) and in peak memory by `tracemalloc` (5,000 against 500 nodes, since tracing is slow).
*Refusals:* each file is past one limit; the CPU time and peak memory are those of a whole fresh process.
"""

from __future__ import annotations

import io
import json
import tempfile
import time
import tracemalloc
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import networkx

from benchmarks._instances import sparse_dag
from benchmarks._table import Row, in_process
from ssgviz import Instance, Node, formats
from ssgviz.formats.parsing.limits import MAX_ARCS, MAX_BYTES, MAX_NODES

_PEERS: dict[str, Callable[[bytes], object]] = {
    ".json": lambda data: networkx.node_link_graph(json.loads(data), edges="edges"),
    ".graphml": lambda data: networkx.read_graphml(io.BytesIO(data)),
}
_TRY = """
import sys, time, ssgviz.formats
try:
    ssgviz.formats.read(sys.argv[1])
except ssgviz.InputError as error:
    print(time.process_time(), error)
"""


def measure() -> Iterator[Row]:
    dag = sparse_dag(100_000)
    for extension in formats.WRITABLE:
        ours = _cpu(partial(_read, formats.write(dag, extension), extension))
        peer = None
        if extension in _PEERS:
            peer = _cpu(partial(_PEERS[extension], _for_peer(dag, extension)))
        yield Row(f"read {extension}, 100,000 nodes", ours, peer=peer, peer_name="networkx")
    yield from _growth()
    with tempfile.TemporaryDirectory() as folder:
        for what, name, data in _hostile():
            path = Path(folder, name)
            path.write_bytes(data)
            _, megabytes, output = in_process("-c", _TRY, str(path))
            seconds = float(output.split()[0])  # fails unless the file was refused
            met = seconds < 2 and megabytes < 500
            yield Row(f"refuse {what}", seconds, target="2 s, 500 MB", met=met, note=f"{megabytes:.0f} MB")


def _growth() -> Iterator[Row]:
    paths = {n: _path(n) for n in (500, 5_000, 10_000, 100_000)}
    for extension in (*formats.WRITABLE, ".gexf", ".gml", ".net", ".rcp", ".mmd", ".edges", ".lists"):
        read = {n: partial(_read, _file(path, extension), extension) for n, path in paths.items()}
        small = min(_cpu(read[10_000]) for _ in range(2))
        slower, larger = _cpu(read[100_000]) / small, _peak(read[5_000]) / _peak(read[500])
        met = slower < 20 and larger < 20
        yield Row(
            f"10 times the path, {extension}",
            slower,
            "×",
            target="under 20 ×",
            met=met,
            note=f"memory {larger:.1f} ×",
        )


def _path(n: int) -> Instance:
    return Instance(
        tuple(Node(str(v + 1), v % 9) for v in range(n)), tuple((str(v + 1), str(v)) for v in range(1, n))
    )


def _file(path: Instance, extension: str) -> bytes:
    if extension in formats.WRITABLE:
        return formats.write(path, extension)
    n = len(path.nodes)
    start, node, middle, arc, end = {
        ".gexf": (
            '<gexf><graph defaultedgetype="directed"><nodes>',
            '<node id="{0}"><attvalues><attvalue for="weight" value="{1}"/></attvalues></node>',
            "</nodes><edges>",
            '<edge source="{0}" target="{1}"/>',
            "</edges></graph></gexf>",
        ),
        ".gml": (
            "graph [ directed 1",
            "node [ id {0} weight {1} ]",
            "",
            "edge [ source {0} target {1} ]",
            "]",
        ),
        ".net": (f"*Vertices {n}", "{0} v{0} 0 0 box weight {1}", "*Arcs", "{0} {1}", ""),
        ".mmd": ("flowchart TD", "{0}[Task {0}]", "", "{0} --> {1}", ""),
        ".edges": (f"{n} {n - 1}", "", "", "{0} {1}", ""),
        ".lists": ("v1:", "", "", "v{0}: v{1}", ""),
        ".rcp": (f"{n} 0", "{1} 1 {2}", "", "", ""),
    }[extension]
    nodes = [node.format(v.id, v.weight, min(int(v.id) + 1, n)) for v in path.nodes]
    lines = [start, *nodes, middle, *(arc.format(*ends) for ends in path.arcs), end]
    return "\n".join(filter(None, lines)).encode()


def _for_peer(instance: Instance, extension: str) -> bytes:
    if extension == ".json":
        return json.dumps(networkx.node_link_data(instance.to_networkx(), edges="edges")).encode()
    return formats.write(instance, extension)


def _hostile() -> Iterator[tuple[str, str, bytes]]:
    yield "a file over the size limit", "big.csv", b"a" * (MAX_BYTES + 1)
    yield "1e999999999", "e.json", b'{"nodes": [{"id": "a", "weight": 1e999999999}]}'
    yield "ten million digits", "digits.dot", b"digraph { a [weight=" + b"9" * 10_000_000 + b"] }"
    yield "a line of 90 MB", "line.net", b"*Vertices 22\n*Arcslist\n" + b"22 " * 30_000_000
    attributes = " ".join(f"k{number}=1" for number in range(1_000_000))
    yield "a million attributes", "wide.dot", f"digraph {{ a [{attributes}] }}".encode()
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    yield (
        "XML entities",
        "e.graphml",
        f'<!DOCTYPE g [<!ENTITY e0 "ha">{laughs}]><graphml>&e12;</graphml>'.encode(),
    )
    yield "a zip that inflates", "bomb.xlsx", _zipped(b" " * (2 * MAX_BYTES))
    deep = 1_000_000
    yield "deep JSON", "deep.json", b"[" * deep
    yield "deep XML", "deep.graphml", b"<graphml>" + b"<a>" * deep
    yield "deep DOT", "deep.dot", b"digraph " + b"{" * deep
    yield "deep GML", "deep.gml", b"graph [ " * deep
    arcs = MAX_ARCS + 1
    yield (
        "one arc too many, JSON",
        "a.json",
        b'{"format": "ssgviz", "nodes": [], "arcs": [' + b",".join([b'["a1","b1"]'] * arcs) + b"]}",
    )
    yield (
        "one arc too many, GraphML",
        "a.graphml",
        b"<graphml><graph>" + b'<edge source="a" target="b"/>\n' * arcs,
    )
    yield "one arc too many, DOT", "a.dot", b"digraph {" + b'"a" -> "b"\n' * arcs + b"}"
    yield "too many arcs, CSV", "a.csv", b"source,target\n" + b"a,b\n" * (arcs + 9)
    yield "too many arcs, edge list", "a.txt", b"a b\n" * (arcs + 9)
    yield "one arc too many, Mermaid", "a.mmd", b"graph TD\n" + b"a --> b\n" * arcs
    yield "too many entries, matrix", "m.txt", (b"0 " * 2500 + b"\n") * 2500
    names = [f"v{v}" for v in range(MAX_NODES + 1)]
    yield "one node too many, DOT", "n.dot", f"digraph {{{' [weight=1];'.join(names)}}}".encode()
    yield "one node too many, text", "n.txt", "".join(f"{name}: 1\n" for name in names).encode()
    yield (
        "all arcs between two DOT subgraphs",
        "square.dot",
        "digraph {{{{{0}}} -> {{{0}}}}}".format(" ".join(names[:20_000])).encode(),
    )
    yield "a billion declared nodes", "n.net", b"*Vertices 1000000000"


def _zipped(part: bytes) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("[Content_Types].xml", part)
    return packed.getvalue()


def _read(data: bytes, extension: str) -> Instance:
    draft = formats.parse(data, "file" + extension)
    return draft.instance(None if draft.likely_weight else 1)


def _cpu(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def _peak(work: Callable[[], object]) -> int:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
