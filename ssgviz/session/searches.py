"""The searches behind a scene, as jobs, and what each found as JSON.

A search that was stopped cannot be repeated, and the exact method may break a tie another way each time.
So a scene carries the set that was on screen. A link can be forged, so the set is checked again, and
"optimal" is proven again. Only the bound of a stopped search is taken on trust, and the story says so.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from ssgviz.algorithms import methods
from ssgviz.algorithms.options import PARAMETERS, Options
from ssgviz.algorithms.schemes import search
from ssgviz.algorithms.schemes.own_rule import rule_for
from ssgviz.algorithms.task import NEVER, Stop
from ssgviz.model import Instance, Result, numbered
from ssgviz.model.amounts import plain, to_amount
from ssgviz.model.errors import InputError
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
_FROM_A_SCENE = "This search was stopped and saved. Its set has been checked again, but not its bound."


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
        return result, _saved(instance, result)

    return _value(jobs.run(slot, _key(instance, options, saved), work, label, **how), saved)


def run_story(jobs: Jobs, scene: Scene, slot: str = "run") -> tuple[Story, Saved] | None:
    """Return the story of the scene's run and its entry for `found[slot]`, or None until it is known."""
    instance, options, saved = scene.graph, obeyed(scene.options), _found(scene, slot)
    guesses = wording.guesses(runs.guess_count(instance, options)) if options.method == "scheme" else ""

    def warning() -> str:
        seconds = runs.forecast(instance, options) if guesses and not saved else 0
        return f"{guesses} may take up to {wording.duration(seconds)}." if seconds > _ASK_PAST_SECONDS else ""

    def work(job: Job[tuple[Story, Saved]]) -> tuple[Story, Saved]:
        run = _run(instance, options, saved, job.stop)
        story, found = runs.narrate(run), _saved_run(run)
        if saved and run.result.stopped:
            story = replace(story, note=f"{_FROM_A_SCENE} {story.note}".strip())
        return story, found

    label = f"Trying {guesses}" if guesses else "Solving"
    job = jobs.run(slot, _key(instance, options, saved), work, label, lasting=True, warning=warning)
    if (told := _value(job, saved)) is None:
        return None
    inputs = told[0], documents.graph_digest(instance)
    return jobs.remembered(f"placed {slot}", inputs, lambda: runs.placed(told[0], instance)), told[1]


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
    if options.method == "scheme" and saved:
        with documents.reading("the saved search"):
            task = methods.task_of(instance, options)
            rule = rule_for(task.problem, options.rule, task.unit, task.spare)
            found = search.stopped_at(
                task, options.k, rule, int(saved["tried"]), list(map(int, saved["best"]))
            )
            ids = [instance.nodes[v].id for v in found.outcome.nodes]
            result = _unproven(_checked(instance, options, ids), {**saved, "reason": found.outcome.reason})
        return runs.Run(instance, options, stop, result, found)
    if saved and saved.get("stopped"):
        return runs.Run(instance, options, stop, _with_saved(instance, options, saved, None), None)
    run = runs.solve(instance, options, stop)
    if run.options.method != "auto":  # the others always find the same set
        return run
    return run._replace(result=_with_saved(instance, options, saved, lambda: run.result))


def _saved_run(run: runs.Run) -> Saved:
    if isinstance(run.trace, search.Search) and run.trace.tried and run.result.stopped:
        best = [improvement.number for improvement in run.trace.improvements]
        return {
            "stopped": True,
            "method": "scheme",
            "bound": plain(run.result.bound),
            "tried": run.trace.tried,
            "best": best,
        }
    repeatable = run.options.method == "scheme" or not (run.options.method == "auto" or run.result.stopped)
    return {} if repeatable else _saved(run.instance, run.result)


def _saved(instance: Instance, result: Result) -> Saved:
    saved = {"nodes": sorted(numbered(instance).numbers(result.nodes))}
    if result.optimal:
        return saved
    return saved | {
        "stopped": True,
        "method": result.method,
        "bound": plain(result.bound),
        "reason": result.reason,
    }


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
            return _unproven(kept, saved)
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


def _unproven(checked: Result, saved: Saved) -> Result:
    bound = to_amount(saved["bound"], "the bound")
    if bound >= score(checked) if checked.problem.maximal else bound <= score(checked):
        raise InputError("its bound does not fit its set")
    return replace(
        checked,
        method=str(saved["method"]),
        optimal=False,
        bound=bound,
        guarantee=None,
        sharp_guarantee=None,
        reason=str(saved["reason"]),
        stopped=True,
    )
