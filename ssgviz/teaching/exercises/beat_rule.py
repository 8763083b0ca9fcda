"""Find a greedy score with which Algorithm 1 does better than with the paper's."""

from __future__ import annotations

from functools import cached_property, lru_cache

from ssgviz.algorithms.closure import reach
from ssgviz.algorithms.schemes.paper import algorithm_1
from ssgviz.algorithms.schemes.steps import Score
from ssgviz.model.digraph import Digraph
from ssgviz.model.formula import Formula
from ssgviz.model.text import listed
from ssgviz.story.story import Frame, Heading, Item, Picture, State
from ssgviz.teaching.exercises.dice import Dice
from ssgviz.teaching.exercises.exercise import Exercise

Case = tuple[Digraph, int]  # a graph and its budget

_GRAPHS, _NODES = 4, 5
_PLACES = ((-100, 0), (0, 0), (100, 0), (-50, 62), (50, 62))
_NAMES = ("gain", "count", "w", "indegree", "outdegree")  # with `left`, a fixed score often fills a budget
_PAPER = "gain"
# What one tries without a look at the graphs. None may work, or it would work for much of a class.
_BLIND = ("-gain", "w", "-w", "count", "-count", "gain/count", "w/count", "w/gain", "0")
_LEGEND = {State.IN: "taken"}


class BeatTheRule(Exercise[str]):
    """An answer is a formula. A hidden one fills each budget, so there is an answer.

    To beat the paper's rule by any margin would be too easy: one fixed score does so on a tenth of all draws.
    """

    title = "Beat the paper's rule"
    placeholder = "A score, such as: gain / count"
    legend = _LEGEND
    clickable = False

    def draw(self, dice: Dice) -> bool:
        ideal = dice.between(10, 19) * dice.choice([1, 2, 4, 7, 13, 25, 48, 90, 170])
        name = dice.choice(["gain", "w"])
        self.hidden = f"-abs({name} - {ideal})"
        self.cases: list[Case] = []
        while len(self.cases) < _GRAPHS:
            weights = [ideal * dice.between(30, 190) // 100 for _ in range(_NODES)]
            arcs = dice.sample([(tail, head) for tail in range(3) for head in (3, 4)], 2)
            graph = Digraph.of(weights, sorted(arcs))
            case = graph, graph.weigh(reach(graph.succ, dice.sample(range(_NODES), 2)))
            if _fills(case, _near(name, ideal)) and not _fills(case, lambda z: z.gain):
                self.cases.append(case)
        graphs = [graph for graph, _ in self.cases]
        self.graph = Digraph.of(
            [weight for graph in graphs for weight in graph.weights],
            [(i * _NODES + u, i * _NODES + v) for i, graph in enumerate(graphs) for u, v in graph.arcs()],
        )
        others = (_near(name, ideal * 9 // 10), _near(name, ideal * 10 // 9), *map(_score, _BLIND))
        return not any(all(_fills(case, score) for case in self.cases) for score in others)

    def question(self) -> list[str]:
        return [
            "Find one score with which the greedy rule fills each graph's budget exactly, as the paper's "
            "score does not.",
            "The rule is that of Algorithm 1, from the empty guess. Each turn goes to the source with the "
            "highest score, or the earliest of a tie. It is added with all that it needs, or dropped if that "
            "does not fit.",
            "The paper's score is gain: the weight that the source would add. At first its sets are shown.",
            "Yours may also use count (the nodes that it would add), w (its own weight), indegree, "
            "outdegree, numbers, + - * / ^, abs, min and max.",
        ]

    def read(self, text: str) -> str:
        _score(formula := text.strip().lower() or _PAPER)
        return formula

    def so_far(self, answer: str) -> Frame:
        return self._taken(
            f"The paper's score takes these sets, which weigh {self._weights(_PAPER)}.", _PAPER
        )

    def mistake(self, answer: str) -> Frame | None:
        for number, (graph, budget) in enumerate(self.cases, 1):
            if (got := graph.weigh(_run((graph, budget), _score(answer)))) < budget:
                return self._taken(f"On graph {number}, your score gets {got} of {budget}.", answer)
        return None

    def why_right(self, answer: str) -> list[Frame]:
        own, theirs = self._weights(answer), self._weights(_PAPER)
        return [self._taken(f"The score {answer} gets {own}, where the paper's gets {theirs}.", answer)]

    def solution(self) -> str:
        return self.hidden

    @cached_property
    def picture(self) -> Picture:
        items, headings = list[Item](), []
        for i, (graph, budget) in enumerate(self.cases):
            nodes = tuple(range(len(items), len(items) + _NODES))
            headings.append(Heading(f"Graph {i + 1}, budget {budget}", nodes))
            for v, weight, (x, y) in zip(nodes, graph.weights, _PLACES, strict=True):
                items.append(Item(self.labels[v], str(weight), x + 330 * (i % 2), y + 160 * (i // 2)))
        return Picture(tuple(items), tuple(self.graph.arcs()), headings=tuple(headings))

    def _weights(self, formula: str) -> str:
        return listed([str(case[0].weigh(_run(case, _score(formula)))) for case in self.cases])

    def _taken(self, caption: str, formula: str) -> Frame:
        taken = (i * _NODES + v for i, case in enumerate(self.cases) for v in _run(case, _score(formula)))
        return self.frame(caption, (taken, State.IN))


@lru_cache(maxsize=64)
def _score(text: str) -> Score:
    formula = Formula(text, _NAMES, "score")
    return lambda candidate: formula(candidate._asdict())


def _near(name: str, ideal: int) -> Score:
    return lambda candidate: -abs(getattr(candidate, name) - ideal)


def _run(case: Case, score: Score) -> set[int]:
    return algorithm_1(*case, (), score) or set()


def _fills(case: Case, score: Score) -> bool:
    return case[0].weigh(_run(case, score)) == case[1]
