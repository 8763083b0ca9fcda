"""Build a graph on which the greedy rule of Algorithm 1 gets under 60% of the optimum."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from math import floor

from ssgviz.algorithms.closure import reach
from ssgviz.algorithms.condensation import condense
from ssgviz.algorithms.schemes.paper import algorithm_1
from ssgviz.formats.draft import Draft
from ssgviz.formats.graphs import text as text_format
from ssgviz.model import Instance, Node, budget_units, numbered
from ssgviz.model.amounts import Amount
from ssgviz.model.errors import InputError
from ssgviz.story.display import Display
from ssgviz.story.story import Frame, State
from ssgviz.teaching.exercises.dice import Dice
from ssgviz.teaching.exercises.exercise import LONGEST_ANSWER, Exercise, optimum

_FEWEST, _MOST = 4, 10  # nodes
_TARGET = Fraction(3, 5)
_LEGEND = {State.IN: "the greedy set", State.ALONG: "only in the optimum"}


class BadCase(Exercise[Instance]):
    """An answer is a graph in the editor's text. The budget is the exercise's, whatever the text says."""

    title = "Fool the greedy rule"
    placeholder = "a: 5\nb: 3\na -> b"
    legend = _LEGEND
    clickable = False
    halves = 70, 250  # the range of half the budget
    lines, heading = 7, "Your graph"

    def draw(self, dice: Dice) -> bool:
        """The tight example will not do as it is: it has another budget, and is not connected."""
        self.budget = 2 * dice.between(*self.halves)
        shares = zip("abcd", dice.sample(range(10, 45), 4), strict=True)
        nodes = "".join(f"{name}: {self.budget * share // 100}\n" for name, share in shares)
        self.start = f"{nodes}a -> c\nb -> c\nb -> d\n"
        self.wanted = self.greedy_weight(dice)
        return not self.is_right(self.start)

    def greedy_weight(self, dice: Dice) -> int | None:
        """Return what the rule's set must weigh. Left open, one graph would serve for many budgets."""
        return dice.between(self.budget // 2 + 1, (3 * self.budget - 1) // 5)

    def question(self) -> list[str]:
        gets = f"{self.wanted}, which is " if self.wanted else ""
        return [
            f"Build a graph on which the greedy rule gets {gets}under 60% of the optimum, "
            f"with a budget of {self.budget}.",
            f"It must have {_FEWEST} to {_MOST} nodes, and be in one piece. A weight may be 0.",
            "The rule is that of Algorithm 1, from the empty guess. It takes the source that would add the "
            "most weight, and drops it if that does not fit. A tie goes to the earlier node.",
        ]

    def read(self, text: str) -> Instance:
        draft = Draft()
        text_format.parse(text, draft)
        draft.budget = None
        draft.finish()
        graph = _plain(draft.instance().with_budget(self.budget))
        if not graph.nodes:
            raise InputError("the graph has no nodes; type a line such as 'a: 5' for each")
        return graph

    def text_of(self, instance: Instance) -> str:
        """Return the answer that a drawn graph stands for."""
        text = text_format.write(_plain(instance).with_budget(None))
        if len(text) > LONGEST_ANSWER:
            raise InputError("the graph's names or weights are too long for an answer")
        return text

    def _require_finished(self, answer: Instance) -> None:
        graph = numbered(answer).graph
        neighbours = [heads + tails for heads, tails in zip(graph.succ, graph.pred, strict=True)]
        if len(graph) < _FEWEST:
            raise InputError(f"the graph needs at least {_FEWEST} nodes, and has {len(graph)}")
        if apart := set(range(len(graph))).difference(reach(neighbours, [0])):
            first, other = (Display(answer).name(v) for v in (0, min(apart)))
            raise InputError(
                f"the graph must be in one piece, but no chain of arcs joins {first} and {other}"
            )

    def so_far(self, answer: Instance) -> Frame:
        display = Display(answer)
        caption = "Change this graph: edit its text under the list of exercises, or draw it."
        return Frame("Your answer", caption, display.blank(), picture=display.picture)

    def mistake(self, answer: Instance) -> Frame | None:
        self._require_finished(answer)
        frame, ratio, got = self._compared(answer)
        if ratio < _TARGET and self.wanted not in (None, got):
            return replace(frame, caption=f"{frame.caption} It should get {self.wanted}.")
        return None if ratio < _TARGET else frame

    def why_right(self, answer: Instance) -> list[Frame]:
        return [self._compared(answer)[0]]

    def solution(self) -> str:
        half = self.budget // 2
        return f"a: {self.wanted or half + 1}\nb: {half}\nc: {half}\nd: 0\na -> d\nb -> d\nc -> d\n"

    def _compared(self, answer: Instance) -> tuple[Frame, Fraction, Amount]:
        display, budget = Display(answer), budget_units(answer)
        graph, condensation = display.graph, condense(display.graph)
        greedy = sorted(condensation.expand(algorithm_1(condensation.dag, budget, ()) or ()))
        best = optimum(graph, budget)
        got, most = graph.weigh(greedy), graph.weigh(best)
        ratio = Fraction(got, most) if most else Fraction(1)
        caption = f"The rule takes {display.names(greedy) or 'nothing'}, of weight {display.text(got)}"
        if got == most:
            caption, best = f"{caption}, and that is the optimum.", greedy
        else:
            percent = floor(ratio * 1000) / 10  # rounded down, so that 59.99% does not read as 60%
            caption += f": {percent:g}% of the optimum, {display.text(most)}, from {display.names(best)}."
        frame = Frame(
            "Your answer",
            caption,
            display.paint(display.blank(), (best, State.ALONG), (greedy, State.IN)),
            replace(display.bar(got), marks=((display.share(most) * float(_TARGET), "60% of the optimum"),)),
            picture=display.picture,
        )
        return frame, ratio, numbered(answer).amount(got)


def _plain(instance: Instance) -> Instance:
    """Return the graph with no values, columns, places or title."""
    if len(instance.nodes) > _MOST:
        raise InputError(f"the graph may have at most {_MOST} nodes, and has {len(instance.nodes):,}")
    nodes = tuple(Node(node.id, node.weight, node.label) for node in instance.nodes)
    return Instance(nodes, instance.arcs, instance.budget)
