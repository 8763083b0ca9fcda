"""A closed set with an undo log: the working state of the searches."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ssgviz.algorithms.task import Task

FREE, IN, OUT = 0, 1, 2


class Growth:
    """Each node is FREE (undecided), IN or OUT. `trail` lists the decided ones in order.

    To go back later, note a *mark*, which is `len(trail)`, and pass it to `undo`.
    `weight` is that of the nodes that are in, and `ceiling` that of all that are not out. `work`
    counts the nodes undone, so that a search can limit its effort in the same way on every machine.
    """

    def __init__(self, task: Task) -> None:
        self.graph, self.strong = task.graph, task.problem.strong
        self.state = bytearray(len(task.graph))
        self.trail: list[int] = []
        self.weight, self.ceiling, self.work = 0, sum(task.graph.weights), 0
        self._missing = [] if self.strong else list(map(len, task.graph.pred))  # predecessors that are not in
        self._last_blocker = [0] * len(task.graph)

    @classmethod
    def pinned(cls, task: Task) -> Growth:
        """Return the state in which only pins and bans are decided. The pins must fit and force no ban."""
        growth = cls(task)
        for v in sorted(task.pinned):
            growth.add(v, task.budget)
        for v in sorted(task.banned):
            growth.exclude(v)
        return growth

    def nodes(self) -> list[int]:
        return [v for v in self.trail if self.state[v] == IN]

    def joins_alone(self, v: int) -> bool:
        """Whether v is not in, and would force nothing."""
        state, heads = self.state, self.graph.succ[v]
        if state[v] == IN:
            return False
        # Start at the arc that blocked v last time, or a node with d arcs could cost d² in all.
        last = self._last_blocker[v]
        if self.strong and heads and state[heads[last]] != IN:  # the usual case, without the loop
            return False
        for place in range(last - len(heads), last):
            if state[heads[place]] != IN and (self.strong or self._missing[heads[place]] == 1):
                self._last_blocker[v] = place % len(heads)
                return False
        return True

    def add(self, start: int, limit: int) -> bool:
        """Add a node and all that it forces, unless that passes `limit` or takes a node that is out."""
        state, trail, weights, missing = self.state, self.trail, self.graph.weights, self._missing
        mark, waiting = len(trail), [start]
        for v in waiting:
            if state[v] == IN:
                continue
            if state[v] == OUT or self.weight + weights[v] > limit:
                if len(trail) > mark:
                    self.undo(mark)
                return False
            state[v] = IN
            trail.append(v)
            self.weight += weights[v]
            if self.strong:
                waiting += self.graph.succ[v]
                continue
            for head in self.graph.succ[v]:
                missing[head] -= 1
                if not missing[head]:
                    waiting.append(head)
        return True

    def exclude(self, start: int) -> None:
        """Leave out a node that is not in, and each node that would force it."""
        state, waiting = self.state, [start]
        for v in waiting:
            if state[v] == FREE:
                state[v] = OUT
                self.trail.append(v)
                self.ceiling -= self.graph.weights[v]
                if self.strong or self._missing[v] == 1:
                    waiting += self.graph.pred[v]

    def undo(self, mark: int) -> None:
        state, trail, weights = self.state, self.trail, self.graph.weights
        self.work += len(trail) - mark
        for v in trail[mark:]:
            if state[v] == OUT:
                self.ceiling += weights[v]
            else:
                self.weight -= weights[v]
                if not self.strong:
                    for head in self.graph.succ[v]:
                        self._missing[head] += 1
            state[v] = FREE
        del trail[mark:]

    def complete(self, order: Iterable[int], limit: int) -> None:
        """Add each node in turn if it fits. One pass is enough: what does not fit now never will."""
        state, weights = self.state, self.graph.weights
        for v in order:
            if weights[v] <= limit - self.weight and state[v] == FREE and not self.add(v, limit):
                self.exclude(v)


def extensions(task: Task, closed: Iterable[int], order: Iterable[int]) -> Iterator[list[int]]:
    """Yield groups of nodes that could each join a closed set. A maximal set has none, whatever is banned."""
    growth = Growth(task)
    for v in closed:
        growth.add(v, task.budget)
    for v in order:
        if growth.state[v] == FREE:
            mark = len(growth.trail)
            if growth.add(v, task.budget):
                yield growth.trail[mark:]
                growth.undo(mark)
            else:
                growth.exclude(v)
