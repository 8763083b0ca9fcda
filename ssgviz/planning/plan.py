"""An answer with the marks that it obeys, and what the table and the explanations both need to know."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

from ssgviz.algorithms import methods
from ssgviz.algorithms.condensation import Condensation, condense
from ssgviz.algorithms.methods import Options
from ssgviz.algorithms.objectives import VALUE
from ssgviz.model import Instance, Result, numbered
from ssgviz.model.units import written
from ssgviz.story.display import Display


class Plan:
    """Nodes are numbers here. In `graph` and `values`, a node that is done counts for nothing."""

    def __init__(self, instance: Instance, options: Options, result: Result) -> None:
        self.instance, self.options, self.result = instance, options, result
        self.task = methods.task_of(instance, options)
        self.graph, self.strong = self.task.graph, result.problem.strong
        self.by_value = result.objective == VALUE.name
        self.values = VALUE.scores(instance, options.done)
        self.inside, self.pinned, self.banned, self.done = (
            set(numbered(instance).numbers(ids))
            for ids in (result.nodes, options.pin, options.ban, options.done)
        )

    @cached_property
    def display(self) -> Display:
        return Display(self.instance)

    @cached_property
    def components(self) -> Condensation:
        return condense(numbered(self.instance).graph)

    def value_text(self, units: int) -> str:
        return written(VALUE.amount(self.instance, units))

    def cycle(self, v: int) -> Sequence[int]:
        """Return the nodes that v needs and that need it, itself among them. Under the weak rule, v alone."""
        if not self.strong:
            return (v,)
        return self.components.members[self.components.component_of[v]]

    def forcers(self, v: int) -> list[int]:
        """Return the nodes of the plan that force v. Those on a cycle with it would be a circular reason."""
        cycle, pred = self.components.members[self.components.component_of[v]], self.graph.pred
        if self.strong:
            return sorted({u for member in cycle for u in pred[member] if u in self.inside}.difference(cycle))
        return list(pred[v]) if len(cycle) == 1 and self.inside.issuperset(pred[v]) else []

    def badges(self, nodes: Iterable[int]) -> dict[int, str]:
        """Return a label for those of the nodes that are done, since their drawn weight is not charged."""
        return dict.fromkeys(self.done.intersection(nodes), "done")

    def best_first(self, nodes: Iterable[int]) -> list[int]:
        """Return the nodes by falling value, or else weight, since a long list of names is cut short."""
        scores = self.values if self.by_value else self.graph.weights
        return sorted(nodes, key=lambda v: (-scores[v], v))

    def names(self, nodes: Iterable[int], most: int = 3) -> str:
        return self.display.names(self.best_first(nodes), most)
