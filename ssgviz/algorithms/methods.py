"""The table of methods, and the one way from an instance to a checked result."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from ssgviz.algorithms import auto, easy, exact
from ssgviz.algorithms.condensation import condense
from ssgviz.algorithms.conflicts import Clash, conflict_of, quoted_names
from ssgviz.algorithms.conflicts import Conflict as Conflict
from ssgviz.algorithms.conflicts import TimedOut as TimedOut
from ssgviz.algorithms.objectives import VALUE, WEIGHT, Objective
from ssgviz.algorithms.options import MARKS as MARKS
from ssgviz.algorithms.options import PARAMETERS, with_parameters
from ssgviz.algorithms.options import Options as Options
from ssgviz.algorithms.own import running
from ssgviz.algorithms.schemes import search
from ssgviz.algorithms.schemes.bounds import Bounds
from ssgviz.algorithms.schemes.own_rule import rule_for
from ssgviz.algorithms.schemes.rules import paper_rule
from ssgviz.algorithms.task import Outcome, Stop, Task
from ssgviz.algorithms.trees import forest, fptas
from ssgviz.algorithms.values.search import bound_without_arcs, closest, open_choices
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
from ssgviz.model.result import with_instance
from ssgviz.model.selecting import with_plan_marks

AUTO_SECONDS = 30
# For each node: after a stop, a set must still be completed and checked.
_SECONDS_TO_FINISH = {"weight": 3.5e-6, "value": 1.2e-5}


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


def _own(task: Task, options: Options, stop: Stop) -> Outcome:
    """Nothing is known of the algorithm, so the bound is one that needs no search."""
    instance = task.instance
    if options.algorithm is None or instance is None:
        raise InputError("the method own needs an algorithm", "name its file with --algorithm")
    nodes, trace = running.run(options.algorithm, instance, task.problem, stop, options.watched)
    if objective_of(instance, options) is VALUE:
        bound = bound_without_arcs(open_choices(task, VALUE.scores(instance), stop))
    else:
        bound = Bounds(task, paper_rule(task.problem), stop).at_start
    return Outcome(nodes, bound, f"The set that {running.name_of(options.algorithm)} returned.", trace=trace)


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
    "own": Method(_own, ("algorithm",), seconds=AUTO_SECONDS, label="Your algorithm", approximate=True),
}


def choose(problem: Problem | str = "ssg", *, method: str | None = None, **arguments: Any) -> Options:
    """Return the options that these arguments of `solve` mean, or say what is wrong with them."""
    if unknown := sorted(arguments.keys() - PARAMETERS.keys()):
        raise TypeError(f"there is no argument {quoted(unknown[0])}; choose from {', '.join(PARAMETERS)}")
    read = {
        name: parameter.read(arguments[name])
        for name, parameter in PARAMETERS.items()
        if arguments.get(name, parameter.unset) is not parameter.unset
    }
    given = {name: value for name, value in read.items() if value != ()}
    if method is None:
        method = next(filter(None, (PARAMETERS[name].implies for name in given)), "auto")
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"there is no method {quoted(method)}; choose from {', '.join(METHODS)}")
    for name in given:
        takers = [other for other, row in METHODS.items() if name in row.takes]
        if takers and method not in takers:
            raise InputError(
                f"the method {method} takes no {name}; leave it out, or use {' or '.join(takers)}"
            )
    return Options(Problem(problem), method, **given)


def by_weight(problem: Problem | str) -> Options:
    """Return the options that find the optimum which the schemes approach, whatever values there are."""
    return Options(Problem(problem), by_weight=True)


def exactly(options: Options) -> Options:
    """Return the options that find the optimum which an approximate run is held against."""
    return Options(options.problem, by_weight=options.method != "own")


def objective_of(instance: Instance, options: Options) -> Objective:
    able = (METHODS[options.method].plans or options.method == "own") and not options.problem.maximal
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
    return Task(graph, options.problem, budget_units(instance), pinned | done, banned, unit, spare, instance)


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
        unit=instance.unit,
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
    objective = objective_of(instance, options)
    stop = stop.within(stop.seconds_left - len(task.graph) * _SECONDS_TO_FINISH[objective.name])
    scores = objective.scores(instance, options.done)
    unit = instance.unit * (objective.name == "weight")
    stop = stop.reporting(partial(objective.amount, instance), options.problem.maximal, unit)
    try:
        found = (
            ("exact", objective.solve(task, scores, stop))
            if objective.solve and method.plans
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


@with_parameters
def solve(
    instance: Instance, problem: Problem | str = "ssg", *, method: str | None = None, **parameters: Any
) -> Result:
    """Return an answer that has passed the checker, with a proven bound on the optimum.

    If the nodes have values, "auto" and "exact" find the most valuable set for "ssg" and "ssgw".
    `method` is "auto" unless `k` or `rule` implies "scheme" or `epsilon` implies "fptas". `time_limit` is in
    seconds; without one, "auto" stops after 30 and every other method runs to its end. `pin` and `ban`
    list the ids that the answer must and must not hold; they do not change what maximal means. `done`
    lists nodes that are already there: they are in the answer, and add no weight and no value. `rule`
    replaces the scheme's greedy rule: a formula such as "gain / count", or a function of a candidate.
    `algorithm` is a function `solve(G, budget)` of your own on a networkx graph, which gets 30 seconds unless
    told otherwise. If it raises, or returns a set that is not valid, InputError gives the line or the reason.

    >>> from ssgviz import Node
    >>> instance = Instance((Node("a", 2), Node("b", 3), Node("c", 4)), (("a", "b"),), budget=6)
    >>> result = solve(instance, "ssg")
    >>> result.nodes, result.weight, result.optimal
    (('b', 'a'), 5, True)
    >>> solve(instance, "ssg", ban=["a"]).nodes
    ('c',)
    """
    require_instance(instance)
    options = choose(problem, method=method, **with_plan_marks(instance, parameters))
    return with_instance(run(instance, options, Stop(options.time_limit)), instance)
