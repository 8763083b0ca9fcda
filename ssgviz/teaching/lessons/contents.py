"""The table of contents. Links and saved scenes name a page by its id, so an id never changes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ssgviz.story.story import Story
from ssgviz.teaching.lessons import (
    cliques,
    closed_sets,
    easy,
    independent,
    maximal,
    ratios,
    rules,
    subset_sum,
    tight,
    trees,
    worst_known,
)


@dataclass(frozen=True)
class Page:
    """`results` names the paper's numbered results that the page argues.

    `tell` takes `instance=` if `most_nodes` is above 0, and `k=` from `ks` if the page has a default `k`.
    """

    id: str
    section: str
    results: str
    title: str
    tell: Callable[..., Story]
    most_nodes: int = 0
    k: int | None = None
    ks: range = range(0)

    @property
    def takes_graph(self) -> bool:
        return self.most_nodes > 0


_PROBLEMS, _CYCLES, _DAGS = "The problems", "Graphs with cycles", "DAGs and tournaments"
_TREES, _RATIOS = "Trees", "Approximation"

# fmt: off
PAGES = {page.id: page for page in (
    Page("two-rules", _PROBLEMS, "", "The two rules", rules.two_rules),
    Page("four-problems", _PROBLEMS, "", "The four problems", rules.four_problems, 40),

    Page("theorem-1", _CYCLES, "Theorem 1, Corollary 1", "Hard at degree 3", cliques.theorem_1, 10),
    Page("lemma-1", _CYCLES, "Lemma 1", "Two arcs in, two out: easy", easy.lemma_1, 40),
    Page("lemma-2", _CYCLES, "Property 1, Lemma 2", "Cycles condense", closed_sets.lemma_2, 40),
    Page("weak-condensing", _CYCLES, "", "But not under the weak rule", closed_sets.weak_condensing),

    Page("corollary-2", _DAGS, "Corollary 2, Remark 1", "Two weights suffice", cliques.corollary_2, 12),
    Page("lemma-3", _DAGS, "Lemma 3, Remarks 2 and 3", "Maximality", closed_sets.lemma_3, 40),
    Page("theorem-2", _DAGS, "Theorem 2", "Maximal SSG is hard", maximal.theorem_2, 12),
    Page("theorem-3", _DAGS, "Theorem 3, Corollary 3", "The weak rule is harder", independent.theorem_3, 12),
    Page("lemma-4", _DAGS, "Lemma 4", "Tournaments are easy", easy.lemma_4, 20),

    Page("proposition-1", _TREES, "Proposition 1, Remark 4", "Trees are hard", subset_sum.proposition_1, 12),
    Page("proposition-2", _TREES, "Proposition 2, Remarks 5 and 6", "SSG by rows", trees.proposition_2, 40),
    Page("proposition-3", _TREES, "Proposition 3", "Maximal SSG by rows", trees.proposition_3, 40),
    Page("proposition-3-printed", _TREES, "Proposition 3", "As printed, and corrected", trees.printed_3),
    Page("proposition-4", _TREES, "Proposition 4", "SSGW, and the open problem", trees.proposition_4, 40),
    Page("proposition-4-printed", _TREES, "Proposition 4", "As printed, and corrected", trees.printed_4),
    Page("fptas", _TREES, "", "Thin rows give an FPTAS", trees.fptas, 40),

    Page("theorem-4", _RATIOS, "Theorem 4", "Algorithm 1: k/(k+1)", ratios.theorem_4, 40, 2, range(1, 7)),
    Page("theorem-5", _RATIOS, "Theorem 5", "Algorithm 2: (k+1)/k", ratios.theorem_5, 40, 2, range(1, 7)),
    Page("sharp-1", _RATIOS, "", "Algorithm 1, sharper: (k+1)/(k+2)",
         ratios.sharp_1, 40, 1, range(7)),
    Page("sharp-2", _RATIOS, "", "Algorithm 2, sharper: (k+2)/(k+1)",
         ratios.sharp_2, 40, 1, range(7)),
    Page("tight-1", _RATIOS, "Remark 7", "Algorithm 1 at its worst", tight.algorithm_1, 0, 0, range(51)),
    Page("tight-2", _RATIOS, "Remark 7", "Algorithm 2 at its worst", tight.algorithm_2, 0, 0, range(51)),
    Page("worst-known", _RATIOS, "", "The worst known, by class", worst_known.table),
)}
# fmt: on
