"""The counterexample hunt, and solving both sides of a clique benchmark.

Refuting is timed as a whole `ssgviz test-reduction` process, and within one process for edits to the built-
in reductions. The binary tree's unit, n + 1, is replaced by constants: 20 fails only on 20 items or more.
Each sound reduction gets a hunt of 2 s. The chain is timed from its source to the player's data, with every
side solved. The benchmark graph is DIMACS's johnson8-2-4, made from its definition: the pairs from eight
things, joined when they are disjoint. Its peer is a plain CP-SAT model of the same target on one worker;
ssgviz's time also covers building the target and solving the source.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations
from pathlib import Path

from ortools.sat.python import cp_model

from benchmarks._table import Row, in_process, timed
from ssgviz.narrators.reductions.reduction import tell
from ssgviz.payloads.player import payload, to_json
from ssgviz.reductions import Question, hunt, load
from ssgviz.reductions.chain import Chain
from ssgviz.reductions.constructions import BUILT_IN
from ssgviz.reductions.hunt.search import SECONDS

_WRONG = Path(__file__).resolve().parents[1] / "examples" / "wrong_reduction.py"
_EDITS = {
    "a budget off by one": ("clique-to-cardinality", {"budget": "k + 3n k(k-1) + 1"}),
    "a missing arc": ("clique-to-cardinality", {"edge → second end": "removed"}),
    "a reversed arc": ("clique-to-ssg", {"y → second end": "reversed"}),
    "a short chain": ("cardinality-to-maximal-ssg", {"length": "p"}),
}
_HUNT_SECONDS = 2
_UNITS = (10, 20)
_CHAIN = "3-sat-to-clique+clique-to-cardinality+cardinality-to-maximal-ssg"
_PEER_SECONDS = 30


def measure() -> Iterator[Row]:
    seconds, _, output = in_process("-m", "ssgviz", "test-reduction", str(_WRONG))
    refuted = "It is minimal" in output
    yield Row(
        "refute and shrink the wrong example, whole process",
        seconds,
        target="5 s",
        met=refuted and seconds < 5,
    )
    for title, (name, edits) in _EDITS.items():
        seconds, report = timed(partial(hunt, replace(load(name), edits=edits)))
        yield Row(f"refute and shrink {title}", seconds, target="5 s", met=report.minimal and seconds < 5)
    for unit in _UNITS:
        wrong = replace(load("subset-sum-to-binary-tree"), edits={"unit": str(unit)})
        seconds, report = timed(partial(hunt, wrong))
        items = len(report.counterexample.source.vertices) if report.counterexample else 0
        work, met = (
            f"refute and shrink a binary tree with {unit} for n + 1",
            report.minimal and seconds < SECONDS,
        )
        yield Row(work, seconds, target=f"{SECONDS} s", met=met, note=f"{items} items")
    seconds, steps = timed(_full_chain)
    work = "build, solve and draw 3-SAT to Maximal SSG on four clauses"
    yield Row(work, seconds, target="2 s", met=seconds < 2, note=f"{steps} steps")
    for name, reduction in BUILT_IN.items():
        seconds, report = timed(partial(hunt, reduction, time_limit=_HUNT_SECONDS))
        if report.yes + report.no < 200:  # the short hunt was not enough, so it gets the target's own time
            seconds, report = timed(partial(hunt, reduction, time_limit=30))
        met = not report.counterexample and report.yes + report.no >= 200
        note = f"{report.yes:,} yes and {report.no:,} no in {seconds:.1f} s, up to size {report.reached}"
        yield Row(f"hunt on {name}", report.tried, "sources", target="200 in 30 s", met=met, note=note)
    for k, right in ((4, "yes"), (5, "no")):
        seconds, (target, said) = timed(partial(_both_sides, k))
        peer, peer_said = timed(partial(_cp_sat, target))
        yield Row(
            f"clique-to-cardinality on johnson8-2-4, k = {k}",
            seconds,
            peer=peer,
            peer_name=f"CP-SAT: {peer_said}",
            target=f"{right} within 30 s",
            met=said == [right, right] and seconds < 30,
        )


def _full_chain() -> int:
    reduction = load(_CHAIN)
    story = tell(Chain([reduction], reduction.start.example("four-clauses")))
    to_json(payload(story))
    return len(story.frames)


def _both_sides(k: int) -> tuple[Question, list[str]]:
    pairs = ["".join(pair) for pair in combinations("abcdefgh", 2)]
    edges = [(u, v) for u, v in combinations(pairs, 2) if not set(u) & set(v)]
    chain = Chain([load("clique-to-cardinality")], Question("clique", pairs, edges, size=k))
    return chain.sides[1], [answer.says for answer in chain.decide()]


def _cp_sat(target: Question) -> str:
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    taken = {v: model.new_bool_var(v) for v in target.vertices}
    for tail, head in target.edges:
        model.add_implication(taken[tail], taken[head])
    model.add(sum(taken.values()) == target.size)
    model.add(sum(target.weights[v] * x for v, x in taken.items()) == target.budget)
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, _PEER_SECONDS
    return {cp_model.OPTIMAL: "yes", cp_model.INFEASIBLE: "no"}.get(solver.solve(model), "out of time")
