"""Pins, bans and done nodes that no set can obey: the few that are to blame, in the user's own names."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ssgviz.algorithms.closure import forced
from ssgviz.algorithms.task import Stop, Task
from ssgviz.model import Instance, budget_of, numbered
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.units import written

_MOST_NAMES = 8
BLAME_SECONDS = 2  # for narrowing down which pins and bans clash


@dataclass
class Clash(Exception):
    """No valid set holds all of `pinned` and none of `banned`."""

    kind: Literal["forces", "over budget", "not maximal"]
    pinned: list[int]
    banned: list[int]


class Conflict(InputError):
    """It is proven that no valid set obeys the pins and bans. `nodes` has the ids of those to blame."""

    def __init__(self, message: str, nodes: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.nodes = nodes


class TimedOut(InputError):
    """The search was stopped before it knew whether any maximal set avoids the bans."""

    def __init__(self) -> None:
        super().__init__(
            "the search was stopped before it found a maximal set that avoids the bans; "
            "there may be one, so give it more time"
        )


def require_room(task: Task, stop: Stop) -> None:
    """Raise a Clash if the pins force a banned node or pass the budget."""

    def closure(pins: Iterable[int]) -> list[int]:
        return forced(task.graph, task.problem.strong, pins)

    pins, stop = sorted(task.pinned), stop.within(BLAME_SECONDS)
    needed = closure(pins)
    if (ban := next((v for v in needed if v in task.banned), None)) is not None:
        culprits = [ban] if ban in task.pinned else _fewest(pins, lambda some: ban in closure(some), stop)
        raise Clash("forces", culprits, [ban])
    if task.graph.weigh(needed) > task.budget:
        culprits = _fewest(pins, lambda some: task.graph.weigh(closure(some)) > task.budget, stop)
        raise Clash("over budget", culprits, [])


def blame(task: Task, impossible: Callable[[Task], bool], stop: Stop) -> Clash:
    """Return pins and bans that leave no maximal set. None is needless, unless `stop` came first."""

    def only(nodes: list[int]) -> Task:
        return replace(task, pinned=task.pinned.intersection(nodes), banned=task.banned.intersection(nodes))

    kept = only(_fewest(sorted(task.banned) + sorted(task.pinned), lambda some: impossible(only(some)), stop))
    return Clash("not maximal", sorted(kept.pinned), sorted(kept.banned))


def _fewest(nodes: list[int], clashes: Callable[[list[int]], bool], stop: Stop) -> list[int]:
    """Drop runs of nodes, long ones first and from the end, for as long as the rest still clash."""
    run = len(nodes)
    while run and not stop():
        for end in range(len(nodes), 0, -run):
            rest = nodes[: max(0, end - run)] + nodes[end:]
            if not stop() and clashes(rest):
                nodes = rest
        run //= 2
    return nodes


def quoted_names(instance: Instance, nodes: Sequence[int]) -> str:
    shown = ", ".join(quoted(instance.nodes[v].name) for v in nodes[:_MOST_NAMES])
    return shown if len(nodes) <= _MOST_NAMES else f"{shown} and {len(nodes) - _MOST_NAMES:,} more"


def conflict_of(instance: Instance, task: Task, clash: Clash, done: Collection[str]) -> Conflict:
    held, banned = quoted_names(instance, clash.pinned), quoted_names(instance, clash.banned)
    finished = [v for v in clash.pinned if instance.nodes[v].id in done]
    pinned = [v for v in clash.pinned if instance.nodes[v].id not in done]
    causes = [f"pinning {quoted_names(instance, pinned)}"] * bool(pinned)
    causes += [f"marking {quoted_names(instance, finished)} as done"] * bool(finished)
    cause = " together with ".join(causes)
    if clash.pinned == clash.banned:
        message = f"{held} is both {'done' if finished else 'pinned'} and banned"
    elif clash.kind == "forces":
        message = f"{cause} forces {banned}, which is banned"
    elif clash.kind == "over budget":
        cost = task.graph.weigh(forced(task.graph, task.problem.strong, clash.pinned))
        message = (
            f"{cause} costs {written(numbered(instance).amount(cost), instance.unit, exact=True)} "
            "with all that is forced, "
            f"but the budget is {written(budget_of(instance), instance.unit, exact=True)}"
        )
    else:
        holding = f" holds {held} and" if held else ""
        message = f"no maximal set{holding} avoids {banned}: each set that does can still be extended"
    return Conflict(message, tuple(dict.fromkeys(instance.nodes[v].id for v in clash.pinned + clash.banned)))
