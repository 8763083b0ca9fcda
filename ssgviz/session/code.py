"""A person's own algorithm and reduction.

The app reads each from the file that it was started with, and never takes code from a browser. The site has
no server, so there code may be typed. It runs only once Run is pressed, which lasts until the page is closed:
code that hangs the worker, or that came in a restored zip file, cannot start by itself.
"""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Literal, TypeAlias

from ssgviz.model.errors import InputError
from ssgviz.model.user_code import Code
from ssgviz.session import documents
from ssgviz.session.records import Records

Kind: TypeAlias = Literal["algorithm", "reduction"]
KINDS: tuple[Kind, ...] = ("algorithm", "reduction")
MOST_CHARACTERS = 100_000
# Its field `texts` has the typed algorithms that a comparison or a scene was made with. No file fills it.
KEPT = "code:kept"

_EXAMPLES = {
    "algorithm": """import networkx as nx


def solve(G, budget):
    weight = dict(G.nodes(data="weight"))
    chosen = set()
    for v in G:  # Try the next node
        trial = chosen | {v} | nx.descendants(G, v)
        if sum(weight[u] for u in trial) <= budget:
            chosen = trial  # It fits
    return chosen
""",
    "reduction": """from ssgviz.reductions import Reduction


def build(source, target):
    target.require(source.size >= 2, "k ≥ 2")
    for v in source.vertices:
        target.node(v, "1", origin=v)
    for edge in source.edges:
        target.node(edge, "n + 1", origin=edge)
        for end in edge:
            target.arc(edge, end)
    target.ask(budget="k + (n + 1) * k(k-1)/2")


reduction = Reduction("clique", "exact-ssg", build)
""",
}


def record_of(kind: Kind) -> str:
    """Its field `source` has the typed text, and `replaced` those that gave way to another."""
    return f"code:{kind}"


class Codes:
    """`given` has the files that the app was started with, or the code of the site's author."""

    def __init__(self, records: Records, given: Mapping[Kind, Path | Code | None], typed: bool) -> None:
        self._records, self._given, self.typed = records, given, typed
        self._run: dict[Kind, Code] = {}

    def offered(self, kind: Kind) -> bool:
        return self.typed or self._given[kind] is not None

    def example(self, kind: Kind) -> Code:
        """Return what the pane starts with."""
        given = self._given[kind]
        return Code(f"{kind}.py", given.text if isinstance(given, Code) else _EXAMPLES[kind])

    def waiting(self, kind: Kind) -> bool:
        """Whether typed code has yet to be run."""
        example = self.example(kind).text
        return (
            self.typed
            and kind not in self._run
            and self._records.get(record_of(kind), "source", example) != example
        )

    def run(self, kind: Kind, text: str) -> None:
        if not self.typed:
            raise InputError("the app runs code only from the file that it was started with")
        if len(text) > MOST_CHARACTERS:
            raise InputError(f"the code is longer than the limit of {MOST_CHARACTERS:,} characters")
        self._run[kind] = Code(f"{kind}.py", text)
        for earlier in self._kept():
            documents.code_digest(Code("algorithm.py", earlier))

    def keep(self, algorithm: object) -> None:
        """Store a typed algorithm that saved work refers to. After a reload, any Run lets it play again."""
        if self.typed and isinstance(algorithm, Code) and algorithm.text not in self._kept():
            self._records.set(KEPT, texts=[*self._kept(), algorithm.text])

    def _kept(self) -> list[str]:
        return list(self._records.get(KEPT, "texts", []))

    def source(self, kind: Kind) -> Path | Code | None:
        """Return the file, or the code that was run last, or else the example."""
        return self._run.get(kind, self.example(kind)) if self.typed else self._given[kind]

    def algorithm(self) -> Code | None:
        """Return the algorithm as last saved or run. None is while it waits, or its file cannot be read."""
        source = None if self.waiting("algorithm") else self.source("algorithm")
        try:
            return Code.read(source) if isinstance(source, Path) else source
        except InputError:  # some editors save by removing the file and writing it anew
            return None
