"""The table of methods, and the one way from an instance to a checked result."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from ssgviz.algorithms import auto, easy, exact
from ssgviz.algorithms.arguments import epsilon_of, ids_of, k_of, seconds_of
from ssgviz.algorithms.condensation import condense
from ssgviz.algorithms.conflicts import Clash, conflict_of, quoted_names
from ssgviz.algorithms.conflicts import Conflict as Conflict
from ssgviz.algorithms.conflicts import TimedOut as TimedOut
from ssgviz.algorithms.objectives import VALUE, WEIGHT, Objective
from ssgviz.algorithms.schemes import search
from ssgviz.algorithms.schemes.own_rule import Given, rule_for
from ssgviz.algorithms.task import Outcome, Stop, Task
from ssgviz.algorithms.trees import forest, fptas
from ssgviz.algorithms.values.search import closest
from ssgviz.model import (
    Instance,
    Problem,
    Result,
    budget_of,
    budget_units,
    has_values,
    numbered,
    require_instance,
)
from ssgviz.model.amounts import add, subtract
from ssgviz.model.checker import check
from ssgviz.model.errors import InputError, quoted

AUTO_SECONDS = 30
_SECONDS_TO_FINISH = 3.5e-6  # for each node: after a stop, a set must still be completed and checked
MARKS = ("pin", "ban", "done")


@dataclass(frozen=True)
class Options:
    """A checked choice of problem and method. Make one with `choose`.

    `by_weight` sets any values aside, as a comparison with a scheme must. `near` has the ids of an earlier
    answer: of equally good sets, a method that takes pins then prefers one that differs little from it.
    """

    problem: Problem = Problem.SSG
    method: str = "auto"
    k: int = 2
    epsilon: Fraction = Fraction(1, 10)
    time_limit: float | None = None
    pin: tuple[str, ...] = ()
    ban: tuple[str, ...] = ()
    done: tuple[str, ...] = ()
    rule: Given | None = None
    by_weight: bool = False
    near: tuple[str, ...] | None = None

    @property
    def marked(self) -> bool:
        """Whether any node is pinned, banned or done."""
        return bool(self.pin or self.ban or self.done)

    def unmarked(self, node: str) -> Options:
        """Return these options with the node neither pinned nor banned."""
        pin, ban = (tuple(other for other in ids if other != node) for ids in (self.pin, self.ban))
        return replace(self, pin=pin, ban=ban)


@dataclass(frozen=True)
class Method:
    """A row of the table. `solve` may name another row as the method that it used.

    `takes` lists its arguments besides the time limit, `obstacle` says what keeps it from an instance,
    and `seconds` is how long it runs when given no limit. The app offers the methods that have a `label`,
    and ends an `approximate` one beside the optimum.
    """

    solve: Callable[[Task, Options, Stop], Outcome | tuple[str, Outcome]]
    takes: tuple[str, ...] = ()
    obstacle: Callable[[Instance, Task], str | None] = lambda instance, task: None
    seconds: float = math.inf
    label: str = ""
    approximate: bool = False

    @property
    def plans(self) -> bool:
        """Whether it follows values, pins, bans and done nodes."""
        return "pin" in self.takes


def _cycle(instance: Instance, task: Task) -> str | None:
    cycle = forest.obstacle(task)
    if cycle is None:
        return None
    names = quoted_names(instance, cycle)
    return f"it needs a forest, but {names} form a cycle, arcs taken either way; use auto"


def _cycle_or_table(instance: Instance, task: Task) -> str | None:
    if (cycle := _cycle(instance, task)) or forest.table_bytes(task) <= forest.MAX_TABLE_BYTES:
        return cycle
    limit = forest.MAX_TABLE_BYTES >> 20
    return f"with such large weights its table would pass the limit of {limit} MB; use fptas"


def _not_easy(instance: Instance, task: Task) -> str | None:
    if easy.recognise(task):
        return None
    if not task.problem.strong:
        return "it solves only ssg and maximal-ssg; use auto"
    return "the graph is no tournament, Eulerian graph or DAG of uniform weight; use auto"


METHODS = {
    "auto": Method(lambda task, _, stop: auto.solve(task, stop), MARKS, seconds=AUTO_SECONDS, label="Exact"),
    "scheme": Method(
        lambda task, options, stop: search.solve(
            task, options.k, stop, rule_for(task.problem, options.rule, task.unit, task.spare)
        ),
        ("k", "rule"),
        label="Guess and greedy",
        approximate=True,
    ),
    "exact": Method(lambda task, _, stop: exact.solve(task, stop), MARKS),
    "forest": Method(lambda task, _, stop: forest.solve(task, stop), (), _cycle_or_table),
    "fptas": Method(
        lambda task, options, stop: fptas.solve(task, options.epsilon, stop),
        ("epsilon",),
        _cycle,
        label="Within ε, on a forest",
        approximate=True,
    ),
    "easy": Method(lambda task, _, stop: easy.solve(task), (), _not_easy),
}


def choose(
    problem: Problem | str = "ssg",
    *,
    method: str | None = None,
    k: int | None = None,
    epsilon: float | str | Fraction | None = None,
    time_limit: float | None = None,
    pin: Iterable[object] = (),
    ban: Iterable[object] = (),
    done: Iterable[object] = (),
    rule: Given | None = None,
) -> Options:
    """Return the options that these arguments of `solve` mean, or say what is wrong with them."""
    if method is None:
        method = "scheme" if (k, rule) != (None, None) else "fptas" if epsilon is not None else "auto"
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"there is no method {quoted(method)}; choose from {', '.join(METHODS)}")
    pin, ban, done = ids_of(pin, "pin"), ids_of(ban, "ban"), ids_of(done, "done")
    given = {
        "k": k,
        "epsilon": epsilon,
        "pin": pin or None,
        "ban": ban or None,
        "done": done or None,
        "rule": rule,
    }
    for name, value in given.items():
        if value is not None and name not in METHODS[method].takes:
            takers = " or ".join(other for other, row in METHODS.items() if name in row.takes)
            raise InputError(f"the method {method} takes no {name}; leave it out, or use {takers}")
    rule_for(Problem(problem), rule)  # refuses a bad formula before any work
    return Options(
        Problem(problem),
        method,
        Options.k if k is None else k_of(k),
        Options.epsilon if epsilon is None else epsilon_of(epsilon),
        None if time_limit is None else seconds_of(time_limit),
        pin,
        ban,
        done,
        rule,
    )


def by_weight(problem: Problem | str) -> Options:
    """Return the options that find the optimum which the schemes approach, whatever values there are."""
    return Options(Problem(problem), by_weight=True)


def objective_of(instance: Instance, options: Options) -> Objective:
    able = METHODS[options.method].plans and not options.problem.maximal
    return VALUE if able and has_values(instance) and not options.by_weight else WEIGHT


def task_of(instance: Instance, options: Options) -> Task:
    """Return what a method is given. To a method, a done node is a pinned node that weighs nothing."""
    view = numbered(instance)
    pinned, banned, done = (frozenset(view.numbers(ids)) for ids in (options.pin, options.ban, options.done))
    graph = view.graph
    if done:
        graph = replace(graph, weights=tuple(WEIGHT.scores(instance, options.done)))
    unit = Fraction(view.amount(1))
    spare = Fraction(budget_of(instance)) % unit
    return Task(graph, options.problem, budget_units(instance), pinned | done, banned, unit=unit, spare=spare)


def result_of(
    instance: Instance,
    problem: Problem,
    method: str,
    outcome: Outcome,
    pin: Iterable[str] = (),
    ban: Iterable[str] = (),
    done: Sequence[str] = (),
    objective: Objective = WEIGHT,
) -> Result:
    """Return a method's outcome in the user's terms, once the checker has passed it."""
    view = numbered(instance)
    condensation = condense(view.graph)
    order = list(filter(outcome.nodes.__contains__, condensation.nodes_in(condensation.sinks_first)))
    ids = tuple(instance.nodes[v].id for v in order)
    # The checker knows nothing of done nodes, so it gets a budget that pays for them too.
    paid = view.amount(view.graph.weigh(view.numbers(done)))
    verdict = check(instance.with_budget(add(budget_of(instance), paid)) if paid else instance, problem, ids)
    reached, bound = objective.total(instance, order, done), objective.amount(instance, outcome.bound)
    value = VALUE.total(instance, order, done) if has_values(instance) else None
    unused = " The values played no part." if has_values(instance) and objective is not VALUE else ""
    fault = None
    if not verdict:
        fault = f"an invalid set ({verdict.reason})"
    elif {*pin, *done}.difference(ids) or set(ban).intersection(ids):
        fault = "a set that breaks a pin or a ban"
    elif bound > reached if problem.maximal else bound < reached:
        fault = "a bound that its own set beats"
    if fault:
        raise AssertionError(f"the method {method} gave {fault}, which is a bug")
    return Result(
        problem,
        method,
        budget_of(instance),
        subtract(verdict.weight, paid),
        ids,
        reached == bound,
        bound,
        outcome.guarantee,
        outcome.reason + unused,
        outcome.stopped,
        value,
        objective.name,
        sharp_guarantee=outcome.sharp_guarantee,
    )


def run(instance: Instance, options: Options, stop: Stop) -> Result:
    """Solve until done or told to stop. `stop` replaces the options' time limit.

    If neither sets a deadline, the method's own applies.
    """
    return run_traced(instance, options, stop)[0]


def run_traced(instance: Instance, options: Options, stop: Stop) -> tuple[Result, object]:
    """Like `run`, and also return the trace that the method left for its narrator."""
    method, task = METHODS[options.method], task_of(instance, options)
    if obstacle := method.obstacle(instance, task):
        raise InputError(f"the method {options.method} does not apply: {obstacle}")
    if options.time_limit is None and stop.seconds_left == math.inf:
        stop = stop.within(method.seconds)
    stop = stop.within(stop.seconds_left - len(task.graph) * _SECONDS_TO_FINISH)
    objective = objective_of(instance, options)
    scores = objective.scores(instance, options.done)
    stop = stop.reporting(partial(objective.amount, instance), options.problem.maximal)
    try:
        found = (
            ("exact", objective.solve(task, scores, stop))
            if objective.solve
            else method.solve(task, options, stop)
        )
    except Clash as clash:
        raise conflict_of(instance, task, clash, options.done) from None
    used, outcome = found if isinstance(found, tuple) else (options.method, found)
    if options.near is not None and method.plans and not options.problem.maximal:
        number_of = numbered(instance).number_of
        last = {number_of[node] for node in options.near if node in number_of}
        outcome = replace(
            outcome, nodes=closest(task, scores, outcome.nodes, last, stop, lean=objective is VALUE)
        )
    marks = options.pin, options.ban, options.done
    result = result_of(instance, options.problem, used, outcome, *marks, objective)
    return result, outcome.trace


def solve(
    instance: Instance,
    problem: Problem | str = "ssg",
    *,
    method: str | None = None,
    k: int | None = None,
    epsilon: float | str | Fraction | None = None,
    time_limit: float | None = None,
    pin: Iterable[object] = (),
    ban: Iterable[object] = (),
    done: Iterable[object] = (),
    rule: Given | None = None,
) -> Result:
    """Return an answer that has passed the checker, with a proven bound on the optimum.

    If the nodes have values, "auto" and "exact" find the most valuable set for "ssg" and "ssgw".
    `method` is "auto" unless `k` or `rule` implies "scheme" or `epsilon` implies "fptas". `time_limit` is in
    seconds; without one, "auto" stops after 30 and every other method runs to its end. `pin` and `ban`
    list the ids that the answer must and must not hold; they do not change what maximal means. `done`
    lists nodes that are already there: they are in the answer, and add no weight and no value. `rule`
    replaces the scheme's greedy rule: a formula such as "gain / count", or a function of a candidate.

    >>> from ssgviz import Node
    >>> instance = Instance((Node("a", 2), Node("b", 3), Node("c", 4)), (("a", "b"),), budget=6)
    >>> result = solve(instance, "ssg")
    >>> result.nodes, result.weight, result.optimal
    (('b', 'a'), 5, True)
    >>> solve(instance, "ssg", ban=["a"]).nodes
    ('c',)
    """
    require_instance(instance)
    options = choose(
        problem,
        method=method,
        k=k,
        epsilon=epsilon,
        time_limit=time_limit,
        pin=pin,
        ban=ban,
        done=done,
        rule=rule,
    )
    return run(instance, options, Stop(options.time_limit))
