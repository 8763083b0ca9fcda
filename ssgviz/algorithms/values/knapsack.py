"""The problem that the value search works on, and how it shrinks as nodes are decided."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import TypeAlias

from ssgviz.algorithms.closure import Implication, implications
from ssgviz.algorithms.condensation import condense
from ssgviz.algorithms.incumbent import Incumbent
from ssgviz.algorithms.programme import Programme, Row, negated
from ssgviz.algorithms.task import Stop
from ssgviz.model.digraph import Digraph

MostValuable: TypeAlias = Incumbent[list[int]]  # its sets are nodes of the first knapsack


@dataclass(eq=False)
class Knapsack:
    """Choose nodes of most value within the budget, so that each has its successors and all rules hold.

    An implication with one premise is an arc, and one with several is a *rule*, whose premises are its body
    and whose conclusion is its head. Only the weak rule has those. Values may be negative.

    A knapsack cut down from a `parent` remembers the parent's nodes that were `taken`, and the `members`
    that each of its own nodes stands for. `banked` is the value of all that was taken on the way down.
    """

    weights: Sequence[int]
    values: Sequence[int]
    succ: Sequence[Sequence[int]]
    budget: int
    rules: Sequence[Implication] = ()
    banked: int = 0
    parent: Knapsack | None = None
    taken: Sequence[int] = ()
    members: Sequence[Sequence[int]] = ()

    @classmethod
    def of(cls, graph: Digraph, values: Sequence[int], budget: int, strong: bool) -> Knapsack:
        if strong:
            return cls(graph.weights, values, graph.succ, budget)
        succ = [[head for head in heads if len(graph.pred[head]) == 1] for heads in graph.succ]
        rules = [(body, head) for body, head in implications(graph, strong) if len(body) > 1]
        return cls(graph.weights, values, succ, budget, rules)

    def __len__(self) -> int:
        return len(self.weights)

    @cached_property
    def pred(self) -> list[list[int]]:
        pred: list[list[int]] = [[] for _ in self.weights]
        for tail, heads in enumerate(self.succ):
            for head in heads:
                pred[head].append(tail)
        return pred

    @cached_property
    def rules_of(self) -> dict[int, list[int]]:
        """For each node in the body of some rules, their numbers."""
        found: dict[int, list[int]] = {}
        for number, (body, _) in enumerate(self.rules):
            for v in body:
                found.setdefault(v, []).append(number)
        return found

    def weigh(self, nodes: Iterable[int]) -> int:
        return sum(map(self.weights.__getitem__, nodes))

    def worth(self, nodes: Iterable[int]) -> int:
        return sum(map(self.values.__getitem__, nodes))

    def lift(self, nodes: Iterable[int]) -> list[int]:
        """Return the set, in the first knapsack's nodes, that choosing these nodes here amounts to."""
        here, chosen = self, list(nodes)
        while here.parent is not None:
            chosen = [*here.taken, *(member for v in chosen for member in here.members[v])]
            here = here.parent
        return chosen

    def new_incumbent(self, stop: Stop) -> MostValuable:
        """Return the start of a search: nothing is chosen, and the bound is all that has a value."""
        most = self.banked + sum(value for value in self.values if value > 0)
        best: MostValuable = Incumbent(self.banked, most, False, stop.report)
        self.offer((), best)
        return best

    def offer(self, nodes: Collection[int], best: MostValuable) -> None:
        """Keep a valid set of this knapsack, if it is the best so far."""
        if best.beaten_by(value := self.banked + self.worth(nodes)):
            best.keep(self.lift(nodes), value)

    def programme(self, stop: Stop) -> Programme:
        arcs = (((tail,), head) for tail, heads in enumerate(self.succ) for head in heads)
        programme = Programme(len(self), chain(arcs, self.rules), stop)
        programme.rows.append(Row(dict(enumerate(self.weights)), None, self.budget))
        programme.objective = negated(dict(enumerate(self.values)))
        return programme

    def closure(self, start: Iterable[int]) -> set[int] | None:
        """Return these nodes with all that they force, or None if that breaks a rule with no head."""
        found = list(set(start))
        inside, missing = set(found), [len(body) for body, _ in self.rules]
        for v in found:
            heads = list(self.succ[v])
            for number in self.rules_of.get(v, ()):
                missing[number] -= 1
                if not missing[number]:
                    if (head := self.rules[number][1]) is None:
                        return None
                    heads.append(head)
            for head in heads:
                if head not in inside:
                    inside.add(head)
                    found.append(head)
        return inside

    def decided(self, take: Iterable[int] = (), leave: Iterable[int] = ()) -> Knapsack | None:
        """Return what is left to choose once these nodes are in and those out; None if they cannot be."""
        inside = self.closure(take)
        if inside is None or (budget := self.budget - self.weigh(inside)) < 0:
            return None
        waiting = [*leave, *(v for v, w in enumerate(self.weights) if w > budget and v not in inside)]
        # With the rest of its body in, a rule acts as an arc, or as a ban if it has no head.
        rules, arcs_into = [], dict[int | None, list[int]]()
        for body, head in self.rules:
            if head not in inside:
                rest = tuple(v for v in body if v not in inside)
                if len(rest) > 1:
                    rules.append((rest, head))
                else:
                    arcs_into.setdefault(head, []).append(rest[0])
        waiting += arcs_into.pop(None, ())
        outside = set()
        for v in waiting:
            if v not in outside:
                outside.add(v)
                waiting += self.pred[v]
                waiting += arcs_into.get(v, ())
        if not inside.isdisjoint(outside):
            return None
        free = [v for v in range(len(self)) if v not in inside and v not in outside]
        number: dict[int | None, int] = {v: place for place, v in enumerate(free)}
        succ = [[number[head] for head in self.succ[v] if head in number] for v in free]
        for head, tails in arcs_into.items():
            for tail in tails:
                if tail in number and number[head] not in succ[number[tail]]:
                    succ[number[tail]].append(number[head])
        kept = [
            (tuple(number[v] for v in body), number.get(head))
            for body, head in rules
            if outside.isdisjoint(body)
        ]
        weights, values = [self.weights[v] for v in free], [self.values[v] for v in free]
        banked = self.banked + self.worth(inside)
        return Knapsack(weights, values, succ, budget, kept, banked, self, list(inside), [(v,) for v in free])

    def condensed(self) -> Knapsack:
        """Return a knapsack that has no rules with each of its cycles as one node."""
        arcs = ((tail, head) for tail, heads in enumerate(self.succ) for head in heads)
        cycles = condense(Digraph.of(self.weights, arcs))
        dag, values = cycles.dag, list(map(self.worth, cycles.members))
        return Knapsack(dag.weights, values, dag.succ, self.budget, (), self.banked, self, (), cycles.members)

    def merged(self) -> Knapsack:
        """Return a smaller knapsack with the same optimum, by joining nodes that may as well go together.

        A node of no value that only one node needs joins that node, or goes if none does. A node of no
        weight that needs only one node joins that node, or is taken if it needs none.
        """
        weights, values = list(self.weights), list(self.values)
        succ, pred = [set(heads) for heads in self.succ], [set(tails) for tails in self.pred]
        members = {v: [v] for v in range(len(self))}
        in_rules = {v for body, head in self.rules for v in (*body, head)}
        waiting, taken = list(members), list[int]()
        for v in waiting:
            if v not in members or v in in_rules:
                continue
            burden = values[v] <= 0 and len(pred[v]) <= 1
            if not burden and (weights[v] or values[v] < 0 or len(succ[v]) > 1):
                continue
            hosts, group = list(pred[v] if burden else succ[v]), members.pop(v)
            for head in succ[v]:
                pred[head].remove(v)
            for tail in pred[v]:
                succ[tail].remove(v)
            waiting += [*succ[v], *pred[v]]
            for host in hosts:
                weights[host] += weights[v]
                values[host] += values[v]
                # Growing the longer list keeps a long chain from costing its square.
                shorter, members[host] = sorted((group, members[host]), key=len)
                members[host] += shorter
                for tail, head in [*((host, h) for h in succ[v]), *((t, host) for t in pred[v])]:
                    if tail != head:
                        succ[tail].add(head)
                        pred[head].add(tail)
            if not hosts and not burden:
                taken += group
        number: dict[int | None, int] = {v: place for place, v in enumerate(members)}
        return Knapsack(
            [weights[v] for v in members],
            [values[v] for v in members],
            [sorted(number[head] for head in succ[v]) for v in members],
            self.budget,
            [(tuple(number[v] for v in body), number.get(head)) for body, head in self.rules],
            self.banked + self.worth(taken),
            self,
            taken,
            list(members.values()),
        )
