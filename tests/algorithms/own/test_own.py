"""A plain networkx function in solve, animate, the hunt and the command line."""

import functools
import itertools
import json
import runpy
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

import ssgviz
from ssgviz import InputError, Instance, Node, gallery
from ssgviz.algorithms import methods
from ssgviz.algorithms.own.running import Failure
from ssgviz.algorithms.own.tracing import MOST_STEPS
from ssgviz.algorithms.task import Stop
from ssgviz.algorithms.worst_case.worst import Conjecture, hunt
from ssgviz.cli import main
from ssgviz.model.user_code import Code
from ssgviz.narrators import runs
from ssgviz.story.story import State
from tests.brute import PROBLEMS, make, optimum, random_instance, valid_sets

EXAMPLES = Path(__file__).parents[3] / "examples"
CHAIN = make({"a": 2, "b": 3, "c": 4, "d": 1}, "a>b b>c", 8)


def example(name):
    return runpy.run_path(str(EXAMPLES / f"{name}.py"))["solve"]


def story_of(text, instance=CHAIN, stop=None):
    options = methods.choose(algorithm=Code("mine.py", text))
    try:
        return runs.tell(instance, options, stop or Stop())
    except Failure as failure:
        return runs.failed(instance, options, failure)


def test_the_function_gets_a_graph_of_its_own_with_exact_numbers():
    def solve(G, budget):
        seen.append((list(G.nodes(data=True)), list(G.edges), budget))
        G.clear()
        return iter(["b", "a", "a"])

    seen, nodes = [], [Node("b", "0.1", value=2), Node("a", "2.0", value="0.5"), Node("c", 1, value=9)]
    instance = Instance(nodes, [("a", "b"), ("b", "a")], "2.15")
    result = ssgviz.solve(instance, algorithm=solve)
    assert ssgviz.solve(instance, algorithm=solve) == result
    (b, a, _), arcs, budget = seen[1]
    assert (b, budget, len(arcs)) == (("b", {"weight": Fraction(1, 10), "value": 2}), Fraction(43, 20), 2)
    assert type(a[1]["weight"]) is int
    assert (result.method, result.guarantee, result.objective, result.optimal) == (
        "own",
        None,
        "value",
        False,
    )
    assert (
        ssgviz.animate(instance, algorithm=solve)
        ._story.frames[-1]
        .caption.startswith("This algorithm gives 2.5, the paper's 2.5, and the proven optimum is 9")
    )


@pytest.mark.parametrize("problem", PROBLEMS)
def test_any_set_is_judged_as_by_brute_force(problem):
    for seed in range(60):
        instance = random_instance(seed, most=4)
        valid, best, ids = (
            valid_sets(instance, problem),
            optimum(instance, problem),
            [n.id for n in instance.nodes],
        )
        for chosen in (set(nodes) for size in range(4) for nodes in itertools.combinations(ids, size)):
            if frozenset(chosen) in valid:
                result = ssgviz.solve(instance, problem, algorithm=lambda G, budget: chosen)  # noqa: B023
                assert min(result.weight, result.bound) <= best <= max(result.weight, result.bound)
            else:
                with pytest.raises(InputError, match=r"Not closed|Over budget|Not maximal"):
                    ssgviz.solve(instance, problem, algorithm=lambda G, budget: chosen)  # noqa: B023


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("pass", "line 1: it returns 'None', where a set"),
        ("return 'c'", "where a set"),
        ("return [0]", "'0', which is no node"),
        ("return [['c']]", "no node"),
        ("return G.nodes['z']", "line 2: KeyError"),
        ("while True: pass", "line 2: still running"),
        ("while True: yield 'c'", "line 2: still running"),
        ("return solve(G, budget)", r"line \d: RecursionError"),
    ],
)
def test_a_fault_names_its_line(body, words):
    solve = Code("mine.py", f"def solve(G, budget):\n    {body}").function("solve(G, budget)")
    for run in (ssgviz.solve, ssgviz.animate):
        with pytest.raises(InputError, match=words):
            run(CHAIN, algorithm=solve, time_limit=0.05 if "still" in words else None)


WALK = '''
def solve(G, budget):
    """Not shown."""
    picked, todo = set(), iter(G)
    height = {v: len(below(G, v)) for v in G}
    for v in todo:
        if height[v] > 1:
            continue  # Too high
        # Take it
        picked.add(v)
    return sorted(picked)

def below(G, node):
    heads = G.successors(node)
    return [node, *heads]

def unused():
    pass
'''


def test_locals_are_drawn_under_their_names_and_comments_are_captions():
    story = story_of(WALK)
    steps = [(frame.line, frame.caption, frame.states) for frame in story.frames if frame.act == "Code"]
    assert steps[:2] == [("13", "node = a.", "p..."), ("13", "node = b.", ".p..")]
    assert steps[4:] == [
        ("5", "height is set for 4 nodes.", "...."),
        ("6", "v = a.", "p..."),
        ("8", "Too high.", "p..."),
        ("6", "v = b.", ".p.."),
        ("8", "Too high.", ".p.."),
        ("6", "v = c.", "..p."),
        ("10", "Take it: picked gains c.", "..n."),
        ("6", "v = d.", "..ip"),
        ("10", "Take it: picked gains d.", "..in"),
    ]
    last = story.frames[len(steps)]
    assert (last.bar.text, last.legend[State.IN], last.badges[3]) == ("5 of 8", "picked", "v, height 1")
    assert [line.name for line in story.pseudocode] == [
        "2",
        "4",
        "5",
        "6",
        "7",
        "8",
        "10",
        "11",
        "13",
        "14",
        "15",
    ]
    assert [frame.act for frame in story.frames[-2:]] == ["Answer", "Paper"]


def test_a_failure_keeps_the_steps_before_it():
    story = story_of(
        WALK.replace("picked.add(v)", "picked.add(v); 1 / (v != 'd')").replace("sorted(picked)", "picked")
    )
    assert (story.frames[-1].line, story.frames[-1].bar.text, story.result) == ("10", "5 of 8", None)
    assert "mine.py, line 10: ZeroDivisionError" in story.frames[-1].caption
    wrong = story_of("def solve(G, budget):\n    return {'b'}").frames[-1]
    assert (wrong.states, wrong.arcs) == ("oibo", ((1, 2),))
    assert "line 1: SyntaxError" in story_of("def solve(:").frames[-1].caption


def test_a_comprehension_is_one_step_and_tracing_changes_no_variable():
    story = story_of("""
def solve(G, budget):
    def pay(amount):
        nonlocal budget
        budget -= amount
    sinks = [
        v for v in G
        if not G[v]
    ]
    pay(4)
    return sinks[: budget - 3]
""")
    assert [frame.caption for frame in story.frames if frame.act == "Code"] == ["sinks = [c, d]."]
    assert story.result.nodes == ("c",)


def test_a_helper_that_only_returns_is_part_of_its_callers_line():
    story = story_of("""
def solve(G, budget):
    def weight(nodes):
        "Their total."
        return sum(G.nodes[v]["weight"] for v in nodes)
    best = max([{"c"}, {"c", "d"}, {"d"}], key=weight)
    return best
""")
    assert [frame.caption for frame in story.frames if frame.act == "Code"] == ["best = {c, d}."]


def test_a_wrapped_function_or_an_object_is_traced_too():
    class Solver:
        def __call__(self, G, budget):
            chosen = {"d"}
            return chosen

    for algorithm in (Solver(), functools.cache(Solver().__call__), functools.partial(Solver())):
        assert ssgviz.animate(CHAIN, algorithm=algorithm)._story.frames[1].caption == "chosen = {d}."


def test_an_endless_run_is_abridged():
    polls = itertools.count()
    text = "def solve(G, budget):\n    while True:\n        for v in G:\n            pass"
    story = story_of(text, stop=Stop(cancelled=lambda: next(polls) > 2000))
    assert 200 < len(story.frames) <= MOST_STEPS + 2 and story.note
    assert "still running" in story.frames[-1].caption


def test_the_examples_are_what_they_say():
    for seed in range(40):
        instance = random_instance(seed)
        for name in ("greedy", "local_search"):
            traced = ssgviz.animate(instance, algorithm=example(name)).result
            assert traced == ssgviz.solve(instance, algorithm=example(name))
    worst = ssgviz.worst(algorithm=example("subtle_bug"), graph_class="tree")
    assert (worst.refuted, worst.found, len(worst.instance.nodes)) == (True, None, 2)
    assert "Not closed" in worst.failure and nx.is_tree(worst.instance.to_networkx())


def test_the_hunt_refutes_a_local_search_on_trees():
    heard, conjecture = (
        [],
        Conjecture.of(methods.choose(algorithm=example("local_search")), "tree", claim=0.75),
    )
    worst = hunt(
        conjecture, None, 0, Stop(cancelled=lambda: any(case.refuted for case in heard)), heard.append
    )
    assert worst.refuted and worst.ratio < 0.75 and worst.optimum.weight == optimum(worst.instance, "ssg")
    assert worst.found == ssgviz.solve(worst.instance, algorithm=example("local_search"))


def test_the_hunt_finds_an_endless_loop(monkeypatch):
    monkeypatch.setattr("ssgviz.algorithms.worst_case.worst._SECONDS_FOR_A_FAILURE", 0.1)
    monkeypatch.setattr("ssgviz.algorithms.worst_case.judge.Judge.patience", 0.05)

    def solve(G, budget):
        while G.edges:
            pass
        return []

    worst = ssgviz.worst(algorithm=solve, time_limit=60)
    assert "still running" in worst.failure and (len(worst.instance.nodes), len(worst.instance.arcs)) == (
        2,
        1,
    )


def test_the_commands_take_a_file(tmp_path, capsys):
    file, bad = tmp_path / "mine.py", str(tmp_path / "bad.json")
    file.write_text((EXAMPLES / "greedy.py").read_text("utf-8") + "\nprint('loaded')\n")
    assert main(["solve", "first-tour", "--algorithm", str(file), "--json"]) == 0
    assert (
        json.loads(capsys.readouterr().out)["weight"] == ssgviz.solve(gallery.load("first-tour"), k=0).weight
    )
    assert main(["export", "first-tour", "--algorithm", str(file), "--step", "6", "-o", f"{bad}.svg"]) == 0
    assert "Take it" in Path(f"{bad}.svg").read_text("utf-8")
    assert main(["worst", "--algorithm", str(EXAMPLES / "subtle_bug.py"), "-o", bad]) == 1
    assert main(["solve", bad, "--algorithm", str(EXAMPLES / "subtle_bug.py")]) == 2
    assert main(["solve", bad, "--algorithm", "none.py"]) == 2
    assert "there is no file 'none.py'" in capsys.readouterr().err
