"""The closed set of largest score, by one minimum cut (Picard's reduction), in exact whole numbers."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence

from ssgviz.algorithms.task import Stop, Stopped

_MOST_PROBED = 60
_HUB = 32  # arcs at one node


class Flow:
    """Moves score along arcs, from nodes that have some to the nodes that they need and that lack it.

    An arc has no limit, and what it carries can be sent back. `excess[v]` is v's score after all moves.
    Moves never lower the score of a closed set, so the positive excess is a bound on every closed set's
    score. Once no excess can reach a deficit, the nodes that it can reach are a set that meets the bound.

    `score` has the nodes to work on; arcs to other nodes are ignored. `carried[head][tail]` is an arc's flow,
    and is there only if it is above 0.
    """

    def __init__(
        self, succ: Sequence[Sequence[int]], pred: Sequence[Sequence[int]], score: dict[int, int], stop: Stop
    ) -> None:
        self.succ, self.pred, self.excess = succ, pred, score
        self.carried: dict[int, dict[int, int]] = {v: {} for v in score}
        while not stop():
            if not self._push(self._distances()):
                return
        raise Stopped

    def best_set(self) -> list[int]:
        """Return the smallest closed set of largest score."""
        excess = self.excess
        found = [v for v, amount in excess.items() if amount > 0]
        seen = set(found)
        for v in found:
            for u in (*self.succ[v], *self.carried[v]):
                if u not in seen and u in excess:
                    seen.add(u)
                    found.append(u)
        return found

    def _distances(self) -> dict[int, int]:
        """Return the steps to the nearest deficit, for each node from which score can get to one."""
        carried, succ, pred = self.carried, self.succ, self.pred
        found = [v for v, amount in self.excess.items() if amount < 0]
        distance = dict.fromkeys(found, 0)
        for v in found:
            further = distance[v] + 1
            for u in pred[v]:
                if u not in distance and u in carried:
                    distance[u] = further
                    found.append(u)
            for u in succ[v]:
                if u not in distance and u in carried and v in carried[u]:
                    distance[u] = further
                    found.append(u)
        return distance

    def _push(self, label: dict[int, int]) -> bool:
        """Run push-relabel until the labels are stale, and return whether there may be more to push."""
        excess, carried, succ = self.excess, self.carried, self.succ
        active = deque(v for v in reversed(label) if excess[v] > 0)
        relabels, top = len(label), len(label)
        while active:
            v = active.popleft()
            amount, back = excess[v], carried[v]
            is_hub = len(succ[v]) + len(back) > _HUB
            while amount > 0:
                if is_hub:
                    amount = self._spread(v, amount, label, active)
                    relabels -= (len(succ[v]) + len(back)) // _HUB
                    if not amount or relabels < 0:
                        break
                lowest, target, forward = top, v, True
                for u in succ[v]:
                    if label.get(u, top) < lowest:
                        lowest, target = label[u], u
                for u in back:
                    if label.get(u, top) < lowest:
                        lowest, target, forward = label[u], u, False
                if lowest >= label[v]:
                    label[v] = lowest + 1
                    relabels -= 1
                if target == v:
                    break
                if forward:
                    sent = amount
                    carried[target][v] = carried[target].get(v, 0) + sent
                elif back[target] > amount:
                    sent = amount
                    back[target] -= sent
                else:
                    sent = back.pop(target)
                amount -= sent
                if -sent < excess[target] <= 0:
                    active.append(target)
                excess[target] += sent
            excess[v] = amount
            if relabels < 0:
                return True
        return False

    def _spread(self, v: int, amount: int, label: dict[int, int], active: deque[int]) -> int:
        """Push along many arcs in one look at a hub, which has d² to do if it looks again for each.

        Return what is left of the amount.
        """
        excess, carried, back = self.excess, self.carried, self.carried[v]
        for u in self.succ[v]:
            if (sent := min(amount, -excess.get(u, 0))) > 0:
                carried[u][v] = carried[u].get(v, 0) + sent
                excess[u] += sent
                amount -= sent
        for u in [u for u in back if label.get(u, label[v]) < label[v]]:
            if not (sent := min(amount, back[u])):
                break
            back[u] -= sent
            if not back[u]:
                del back[u]
            if -sent < excess[u] <= 0:
                active.append(u)
            excess[u] += sent
            amount -= sent
        return amount

    def settled(self, margin: int, stop: Stop) -> tuple[list[int], list[int]]:
        """Return nodes that are in, and nodes that are out, of every closed set within `margin` of the best.

        Leaving a node out costs at least the excess that can be moved to it; taking it, the deficit.
        """
        into = self.carried
        out_of: dict[int, dict[int, int]] = {v: {} for v in into}
        for head, tails in into.items():
            for tail, amount in tails.items():
                out_of[tail][head] = amount
        # Deficit moves as excess does, with every arc turned round.
        deficit = {v: -amount for v, amount in self.excess.items()}
        best = self.best_set()
        rest = self.excess.keys() - best
        return (
            _gather(best, dict(self.excess), self.pred, self.succ, out_of, margin, stop),
            _gather(rest, deficit, self.succ, self.pred, into, margin, stop),
        )


def _gather(
    nodes: Iterable[int],
    supply: dict[int, int],
    tails: Sequence[Sequence[int]],
    heads: Sequence[Sequence[int]],
    flows: dict[int, dict[int, int]],
    margin: int,
    stop: Stop,
) -> list[int]:
    """Return those of the nodes to which more than `margin` of the supply can be moved from nearby.

    Supply comes to v freely from `tails[v]`, and back from u as far as `flows[v][u]` allows.
    """
    flows = {v: dict(arcs) for v, arcs in flows.items()}
    nodes, settled = set(nodes), set[int]()
    for start in sorted(nodes, key=supply.__getitem__, reverse=True):
        if start in settled:
            continue
        if stop():
            break
        while supply[start] <= margin:
            path = _nearest_supply(start, nodes, supply, settled, tails, flows)
            if not path:
                break
            source = path[0][0]
            amount = min(
                margin + 1 - supply[start],
                margin + 1 if source in settled else supply[source],
                *(flows[v][u] for u, v, free in path if not free),
            )
            for u, v, free in path:
                if free:
                    flows[u][v] = flows[u].get(v, 0) + amount
                elif flows[v][u] > amount:
                    flows[v][u] -= amount
                else:
                    del flows[v][u]
            supply[source] -= amount
            supply[start] += amount
        else:
            waiting = [start]
            for v in waiting:
                if v not in settled:
                    settled.add(v)
                    waiting += heads[v]
    return list(settled)


def _nearest_supply(
    start: int,
    nodes: set[int],
    supply: dict[int, int],
    settled: set[int],
    tails: Sequence[Sequence[int]],
    flows: dict[int, dict[int, int]],
) -> list[tuple[int, int, bool]]:
    """Return the steps (from, to, whether free) by which supply can come to `start`, if some is near.

    A settled node is in every set that matters, so its supply has no end.
    """
    towards, found = {start: (start, True)}, [start]
    for v in found:
        for free, others in ((True, tails[v]), (False, flows[v])):
            for u in others:
                if u in towards or u not in nodes:
                    continue
                towards[u] = v, free
                found.append(u)
                if supply[u] > 0 or u in settled:
                    path = [(u, v, free)]
                    while (last := path[-1][1]) != start:
                        path.append((last, *towards[last]))
                    return path
        if len(found) > _MOST_PROBED:
            break
    return []
