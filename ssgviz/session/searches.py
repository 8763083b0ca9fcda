"""The searches behind a scene, as jobs, and what each found as JSON.

A search that was stopped cannot be repeated, and the exact method may break a tie another way each time.
So a scene carries the set that was on screen. A link can be forged, so the set is checked again, and
the bound and "optimal" are worked out again.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from ssgviz.algorithms import methods
from ssgviz.algorithms.options import PARAMETERS, Options
from ssgviz.algorithms.own.running import Failure
from ssgviz.algorithms.schemes import search
from ssgviz.algorithms.schemes.own_rule import rule_for
from ssgviz.algorithms.task import NEVER, Stop
from ssgviz.model import Instance, Result, numbered
from ssgviz.model.amounts import Amount
from ssgviz.model.result import score
from ssgviz.narrators import runs
from ssgviz.session import documents
from ssgviz.session.jobs import Job, Jobs
from ssgviz.session.scenes import Scene
from ssgviz.story import wording
from ssgviz.story.story import Story

T = TypeVar("T")
Saved = Mapping[str, Any]

_ASK_PAST_SECONDS = 20
_SECONDS_FOR_BOUND = 0.5
_SECONDS_FOR_CODE, _NODES_PER_SECOND = 5, 10  # after that, a user's algorithm is taken to be endless
_FROM_A_SCENE = "This is the best set of a search that was stopped and saved, checked again."


def obeyed(options: Options) -> Options:
    """Return the options less the marks and the rule, if the method does not take them."""
    takes = (*methods.METHODS[options.method].takes, "time_limit")
    unused: dict[str, Any] = {
        name: getattr(Options, name)
        for name in PARAMETERS
        if name not in takes and not getattr(Options, name)
    }
    return replace(options, **unused)


def best_set(
    jobs: Jobs, scene: Scene, slot: str, options: Options, label: str = "Solving", **how: Any
) -> tuple[Result, Saved] | None:
    """Return the exact method's result and its entry for `found[slot]`, or None while it is worked out.

    `how` is passed to `Jobs.run`. Raises what the method raises, such as a conflict between pins.
    """
    instance, saved = scene.graph, _found(scene, slot)

    def work(job: Job[tuple[Result, Saved]]) -> tuple[Result, Saved]:
        result = _with_saved(instance, options, saved, lambda: methods.run(instance, options, job.stop))
        return _no_worse((result, _saved(instance, result)), job.earlier, lambda found: found[0])

    return _value(jobs.run(slot, _key(instance, options, saved), work, label, **how), saved)


def run_story(jobs: Jobs, scene: Scene, slot: str = "run") -> tuple[Story, Saved] | None:
    """Return the story of the scene's run and its entry for `found[slot]`, or None until it is known."""
    instance, options, saved = scene.graph, obeyed(scene.options), _found(scene, slot)
    guesses = wording.guesses(runs.guess_count(instance, options)) if options.method == "scheme" else ""

    def warning() -> str:
        seconds = runs.forecast(instance, options) if guesses and not saved else 0
        return f"{guesses} may take up to {wording.duration(seconds)}." if seconds > _ASK_PAST_SECONDS else ""

    def work(job: Job[tuple[Story, Saved]]) -> tuple[Story, Saved]:
        if options.method == "own" and not options.algorithm:
            return runs.without_code(instance, options.problem), {}
        try:
            run = _run(instance, options, saved, job.stop)
        except Failure as failure:
            return runs.failed(instance, options, failure), {}
        story, found = runs.narrate(run), _saved_run(run)
        return _no_worse((story, found), job.earlier, lambda told: told[0].result)

    label = f"Trying {guesses}" if guesses else "Solving"
    # The exact search has a slot of its own, so that a look at the plan does not end Watch's scheme.
    own = "plan" if slot == "run" and options.method == "auto" else slot
    if own != slot and scene.view == "watch":
        jobs.end(slot)
    key = _key(
        instance, replace(options, k=Options.k, epsilon=Options.epsilon) if own != slot else options, saved
    )
    seconds = _SECONDS_FOR_CODE + len(instance.nodes) / _NODES_PER_SECOND if options.algorithm else None
    job = jobs.run(own, key, work, label, seconds=seconds, lasting=True, warning=warning)
    if (told := _value(job, saved)) is None:
        return None
    inputs = told[0], documents.graph_digest(instance)
    return jobs.remembered(f"placed {slot}", inputs, lambda: runs.placed(told[0], instance)), told[1]


def _no_worse(new: T, earlier: T | None, result_of: Callable[[T], Result | None]) -> T:
    """A search that is run again, and stopped sooner, keeps what it had."""
    now, then = result_of(new), earlier and result_of(earlier)
    if not (earlier and now and then and now.stopped):
        return new
    return earlier if (score(then) < score(now) if now.problem.maximal else score(then) > score(now)) else new


def _found(scene: Scene, slot: str) -> Saved | None:
    """A link may hold anything. What is no saved search is simply searched for again."""
    saved = scene.found.get(slot)
    return saved if isinstance(saved, Mapping) else None


def _value(job: Job[T], saved: Saved | None) -> T | None:
    if job.done and saved and saved.get("stopped"):
        job.stopped = True  # so that the screen offers to run it again
    return job.value


def _key(instance: Instance, options: Options, saved: Saved | None) -> tuple[object, ...]:
    return documents.solving_digest(instance), instance.budget, options, documents.digest(saved)


def _run(instance: Instance, options: Options, saved: Saved | None, stop: Stop) -> runs.Run:
    if options.method == "own":  # no set is saved for it, and a link could claim any
        return runs.solve(instance, options, stop)
    if options.method == "scheme" and saved and "tried" in saved:
        with documents.reading("the saved search"):
            task = methods.task_of(instance, options)
            rule = rule_for(task.problem, options.rule, task.unit, task.spare)
            found = search.stopped_at(
                task, options.k, rule, int(saved["tried"]), list(map(int, saved["best"]))
            )
            ids = [instance.nodes[v].id for v in found.outcome.nodes]
            task_bound = numbered(instance).amount(found.outcome.bound)
            result = _unproven(_checked(instance, options, ids), "scheme", found.outcome.reason, task_bound)
        # Nothing more is searched for, not even with the paper's rule to set a typed one beside.
        return runs.Run(instance, options, Stop(0), result, found)
    if saved and saved.get("stopped"):
        told_briefly = replace(options, method="exact") if options.method == "scheme" else options
        return runs.Run(instance, told_briefly, stop, _with_saved(instance, options, saved, None), None)
    run = runs.solve(instance, options, stop)
    if run.options.method != "auto":  # the others always find the same set
        return run
    return run._replace(result=_with_saved(instance, options, saved, lambda: run.result))


def _saved_run(run: runs.Run) -> Saved:
    if isinstance(run.trace, search.Search) and run.trace.tried and run.result.stopped:
        best = [improvement.number for improvement in run.trace.improvements]
        return {"stopped": True, "tried": run.trace.tried, "best": best}
    repeatable = not (run.options.method == "auto" or run.result.stopped)
    return {} if repeatable else _saved(run.instance, run.result)


def _saved(instance: Instance, result: Result) -> Saved:
    saved = {"nodes": sorted(numbered(instance).numbers(result.nodes))}
    return saved if result.optimal else saved | {"stopped": True}


def _with_saved(
    instance: Instance, options: Options, saved: Saved | None, solve: Callable[[], Result] | None
) -> Result:
    """Return the saved result, or `solve()` with the saved set in place of its own if that is as good."""
    if not saved:
        assert solve
        return solve()
    with documents.reading("the saved answer"):
        kept = _checked(instance, options, [instance.nodes[v].id for v in saved["nodes"]])
        if saved.get("stopped") or not solve:
            return _unproven(kept, options.method, _FROM_A_SCENE, _bound(instance, options))
    proven = solve()
    return (
        replace(proven, nodes=kept.nodes, weight=kept.weight, value=kept.value)
        if score(kept) == score(proven)
        else proven
    )


def _checked(instance: Instance, options: Options, ids: list[str]) -> Result:
    """Return the result for exactly this set. Pinning it and banning the rest has the checker pass it."""
    inside = set(ids)
    pin = tuple(node for node in dict.fromkeys((*ids, *options.pin)) if node not in options.done)
    ban = tuple(node.id for node in instance.nodes if node.id not in inside or node.id in options.ban)
    by_weight = options.by_weight or not methods.METHODS[options.method].plans
    exact = replace(options, method="exact", rule=None, pin=pin, ban=ban, by_weight=by_weight)
    return methods.run(instance, exact, NEVER)


def _bound(instance: Instance, options: Options) -> Amount:
    """Return what a moment of the exact method proves. A set from a link passes no bound on."""
    by_weight = options.by_weight or not methods.METHODS[options.method].plans
    quick = replace(options, method="auto", rule=None, near=None, by_weight=by_weight)
    try:
        return methods.run(instance, quick, Stop(_SECONDS_FOR_BOUND)).bound
    except methods.TimedOut:  # it found no set that obeys the marks; without them the optimum is no worse
        return methods.run(instance, replace(quick, pin=(), ban=()), Stop(_SECONDS_FOR_BOUND)).bound


def _unproven(checked: Result, method: str, reason: str, bound: Amount) -> Result:
    return replace(
        checked,
        method=method,
        optimal=bound == score(checked),
        bound=bound,
        guarantee=None,
        sharp_guarantee=None,
        reason=reason,
        stopped=bound != score(checked),
    )
