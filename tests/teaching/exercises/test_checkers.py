"""Each checker against brute force, and each exercise against the obvious wrong methods."""

import os
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise

import pytest

import ssgviz
from ssgviz import gallery
from ssgviz.formats.graphs import text as text_format
from ssgviz.model.errors import InputError
from ssgviz.reductions.constructions.clique_to_cardinality import reduction
from ssgviz.reductions.question import Question
from ssgviz.story.story import State
from ssgviz.teaching.exercises import EXERCISES, RETIRED, make, suited_to
from ssgviz.teaching.exercises.own_graph import OwnGraph
from ssgviz.teaching.homework.homework import Homework
from tests import brute
from tests.student import Shown, all_right_answers, subsets

RIGHT_ARCS = "edge -> first end; edge -> second end"
MORE = int(os.environ.get("SSGVIZ_SWEEP", "1"))  # a factor on the number of seeds
FEW, MANY = range(1, 1 + 6 * MORE), range(1, 1 + 150 * MORE)


OPEN = ("bad-case", "bad-case-2", "beat-rule", "repair")  # these have right answers without number


@pytest.mark.parametrize("name", EXERCISES | RETIRED)
def test_every_right_answer_counts(name):
    for seed in FEW if name in OPEN[2:] else range(1, 1 + 30 * MORE):
        exercise = make(name, seed)
        right = all_right_answers(name, exercise)
        assert right and all(map(exercise.check, right)), seed
        assert exercise.solution().replace(",", "") in right or name in OPEN
        assert exercise.check(exercise.solution())
        assert not exercise.is_right(exercise.start)


@pytest.mark.parametrize("name", ["strong-closure", "weak-closure", "kernel", "maximal-2", "clique-2"])
def test_no_other_set_counts(name):
    for seed in FEW:
        exercise = make(name, seed)
        shown, right = Shown(exercise), all_right_answers(name, exercise)
        sets = list(
            subsets(set(shown.nodes) - (shown.given if "closure" in name or "maximal" in name else set()))
        )
        if name == "clique-2":  # all that have the right number of nodes would be too many
            sets = random.Random(seed).sample(sets, 300) + list(filter(shown.strongly_closed, sets))
        assert {text for text in map(shown.text, sets) if exercise.check(text)} == right


def test_no_other_partition_counts():
    for seed in range(1, 1 + 20 * MORE):
        exercise, rng = make("components", seed), random.Random(seed)
        shown = Shown(exercise)
        truth = [shown.desc([v]) for v in shown.nodes]
        for changes in (0, 1, 1, 1, 2, 2, 5):
            group = list(truth)
            for v in rng.sample(shown.nodes, changes):
                group[v] = rng.choice([*truth, v])
            parts = [
                [v for v in rng.sample(shown.nodes, 10) if group[v] == key] for key in dict.fromkeys(group)
            ]
            same = all(
                (group[u] == group[v]) == (truth[u] == truth[v]) for u, v in combinations(shown.nodes, 2)
            )
            assert exercise.check("|".join(map(shown.text, parts))) == same


def test_no_other_verdict_on_maximality_counts():
    verdicts = []
    for seed in range(1, 1 + 60 * MORE):
        exercise = make("maximal", seed)
        right = all_right_answers("maximal", exercise)
        assert set(filter(exercise.is_right, [*"abcdefghi", "maximal", ""])) == right
        shown = Shown(exercise)
        assert shown.strongly_closed(shown.given) and shown.weigh(shown.given) <= shown.budget
        verdicts.append("maximal" in right)
    assert 0.15 < sum(verdicts) / len(verdicts) < 0.5


@pytest.mark.parametrize(("name", "problem"), [("algorithm-1", "ssg"), ("algorithm-2", "maximal-ssg")])
def test_no_other_trace_counts(name, problem):
    ties = 0
    for seed in range(1, 1 + 25 * MORE):
        exercise = make(name, seed)
        right = all_right_answers(name, exercise)
        starts = {tuple(trace.split()[:end]) for trace in right for end in range(9)}
        tried = {
            " ".join([*start, *more]) for start in starts for more in ["", *set("abcdefgh") - set(start)]
        }
        assert set(filter(exercise.check, tried)) == right
        ties += any(not (a.startswith(b) or b.startswith(a)) for a, b in combinations(right, 2))

        shown = Shown(exercise)
        arcs = [(shown.labels[u], shown.labels[v]) for u, v in shown.arcs]
        instance = brute.make(dict(zip("abcdefgh", shown.weights, strict=True)), arcs, shown.budget)
        states = exercise.story(exercise.solution()).frames[0].states
        added = {shown.labels[v] for v in shown.nodes if states[v] == State.IN}
        assert added == set(ssgviz.solve(instance, problem, k=0).nodes)
    assert ties


def test_no_other_row_counts():
    for seed in range(1, 1 + 25 * MORE):
        exercise = make("tree-row", seed)
        (right,) = all_right_answers("tree-row", exercise)
        for weight in range(exercise.budget + 4):
            frame = exercise.mistake(set(map(int, right.split())) ^ {weight})
            assert str(weight) in frame.caption
        shown = Shown(exercise)
        for row in exercise.story("").frames[0].rows[:4]:
            child = shown.labels.index(row.label[3])
            subtree = {child} | (shown.tails(child) | shown.heads(child)) - {0}
            closed = [
                s for s in subsets(subtree) if all(v in s for u, v in shown.arcs if u in s and v in subtree)
            ]
            sets = {
                s for s in closed if (child in s) == ("⁺" in row.label) and shown.weigh(s) <= shown.budget
            }
            assert [int(cell.text) for cell in row.cells] == sorted(set(map(shown.weigh, sets)))
            assert all(frozenset(c.items) in sets and shown.weigh(c.items) == int(c.text) for c in row.cells)


def test_the_clique_exercise_shows_the_real_reduction():
    exercise = make("clique", 1)
    edges = [tuple(label) for label in exercise.labels[6:]]
    built = reduction.apply(Question(reduction.source, list("abcdef"), edges, {}, size=3)).instance
    assert [node.weight for node in built.nodes] == list(exercise.graph.weights)
    assert (built.budget, len(built.arcs)) == (exercise.budget, len(list(exercise.graph.arcs())))


def test_a_built_graph_counts_exactly_when_the_rule_gets_under_60_percent():
    verdicts = []
    for seed in range(1, 1 + 200 * MORE):
        exercise, rng = make("bad-case", seed), random.Random(seed)
        half, names = exercise.budget // 2, "abcdef"[: rng.randint(4, 6)]
        weights = {v: rng.choice([0, 1, half - 1, half, half + 1, exercise.budget * 3 // 5]) for v in names}
        arcs = [
            (v, "a") if rng.random() < 0.8 else (rng.choice(names[:i]), v) for i, v in enumerate(names) if i
        ]
        arcs += [tuple(rng.sample(names, 2))] * (seed % 3 == 0)  # perhaps a cycle
        instance = brute.make(weights | {"a": rng.randint(0, 1)}, arcs, exercise.budget)
        best = brute.optimum(instance, "ssg")
        verdicts.append(ssgviz.solve(instance, "ssg", k=0).weight < Fraction(3, 5) * best)
        assert exercise.check(text_format.write(instance.with_budget(1))) == verdicts[-1], seed
    assert 5 < sum(verdicts) < len(verdicts) - 5


def test_exactly_60_percent_is_not_under_it():
    exercise = make("bad-case", 1)
    half = exercise.budget // 2
    graph = f"x: {half}\ny: {half}\nz: 0\nx -> z\ny -> z\nbig -> z\nbig: "
    assert not exercise.check(f"{graph}{half * 12 / 10}")
    assert exercise.check(f"{graph}{half * 12 / 10 - 0.5}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 26\nb: 25\nc: 25", "at least 4 nodes"),
        ("a: 26\nb: 25\nc: 25\nd: 0", "in one piece"),
        ("\n".join(f"n{i}: 1" for i in range(11)), "at most 10 nodes"),
        ("a: -1", "negative"),
        ("# nothing", "node"),
        ("a b", "line 1"),
    ],
)
def test_what_is_no_graph_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        make("bad-case", 1).check(text)


def _greedy(shown, score, stop_at_a_drop=False):
    turns, added, open_nodes = [], set(), set(shown.nodes)
    while sources := [v for v in sorted(open_nodes) if not shown.tails(v) & open_nodes]:
        turns.append(v := max(sources, key=lambda v: score(v, open_nodes)))
        gain = shown.desc([v]) & open_nodes
        if shown.weigh(added | gain) <= shown.budget:
            added, open_nodes = added | gain, open_nodes - gain
        elif stop_at_a_drop:
            break
        else:
            open_nodes = open_nodes - {v}
    return turns


def _while_it_fits(shown, order):
    return [v for end, v in enumerate(order, 1) if shown.weigh(order[:end]) <= shown.budget]


def _row(shown, arcs, cut=True):
    sets = (s for s in subsets(shown.nodes) if all(head in s for tail, head in arcs if tail in s))
    weights = {shown.weigh(s) for s in sets if (0 in s) == ("R⁺" in shown.question)}
    return " ".join(str(weight) for weight in weights if weight <= shown.budget or not cut)


def _wrong_answers(name, shown):
    """What each obvious wrong method makes of an instance."""
    given, nodes, weights = shown.given, shown.nodes, shown.weights
    by_weight = sorted(nodes, key=weights.__getitem__)
    if name == "strong-closure":
        yield {head for v in given for head in shown.heads(v)}  # one arc only
        yield {v for v in nodes if shown.desc([v]) & given}  # against the arcs
        yield next(shown.closed_sets(shown.weakly_closed, given))
    elif name == "weak-closure":
        yield shown.desc(given)
        yield {v for v in nodes if shown.tails(v) and shown.tails(v) <= given}  # one round only
        yield set(nodes)  # every source counts as forced, and so in a DAG all the rest
    elif name == "components":
        yield set(nodes)  # arcs both ways
        yield "|".join(shown.text(arc) for arc in shown.arcs if arc[0] < arc[1] and arc[::-1] in shown.arcs)
    elif name == "kernel":
        yield {v for v in given if not shown.tails(v) & given}
        yield {v for v in nodes if not shown.tails(v)}
    elif name == "maximal-2":
        fitting = {v for v in nodes if v not in given and shown.weigh([*given, v]) <= shown.budget}
        yield fitting  # by their own weight
        yield {v for v in fitting if shown.strongly_closed(given | {v})}
    elif name == "algorithm-1":
        yield _greedy(shown, lambda v, _: weights[v])
        yield _greedy(shown, lambda v, open_nodes: shown.weigh(shown.desc([v]) & open_nodes), True)
    elif name == "algorithm-2":
        yield _while_it_fits(shown, by_weight)
        yield _while_it_fits(shown, [v for v in by_weight if not shown.heads(v)])
    elif name == "tree-row":
        yield _row(shown, [arc[::-1] if 0 in arc else arc for arc in shown.arcs])
        yield _row(shown, [arc for arc in shown.arcs if 0 not in arc])
        yield _row(shown, shown.arcs, cut=False)
    elif name == "clique-2":
        busiest = set(sorted(range(6), key=lambda v: -len(shown.tails(v)))[:3])
        yield busiest | {v for v in nodes if shown.heads(v) and shown.heads(v) <= busiest}
        for clique in combinations(range(6), 3):
            yield set(clique)
            yield {*clique, *(edge for v in clique for edge in shown.tails(v))}
    elif name == "beat-rule":
        yield from ("gain", "-gain", "w", "gain / count")
    elif name == "repair":
        unit = shown.rules[0].split("weight ")[1].split(",")[0]
        for weight in (f"{unit}k", "1000000"):
            yield f"edge weight = {weight}; budget = {unit}k + {weight} * k(k-1)/2; {RIGHT_ARCS}"
    else:
        yield "a: 101\nb: 100\nc: 100\nd: 0\na -> d\nb -> d\nc -> d\nbudget = 200"  # the tight example


@pytest.mark.parametrize("name", EXERCISES)
def test_the_obvious_wrong_methods_fail(name):
    for seed in FEW if name in OPEN[2:] else MANY:
        exercise = make(name, seed)
        shown = Shown(exercise)
        for method, answer in enumerate(_wrong_answers(name, shown)):
            assert not exercise.is_right(answer if isinstance(answer, str) else shown.text(answer)), (
                seed,
                method,
            )


@pytest.mark.parametrize("name", EXERCISES)
def test_any_clicks_give_an_answer_that_is_drawn_and_explained(name):
    for seed in range(1, 1 + (2 if name in OPEN[2:] else 15) * MORE):
        exercise, rng = make(name, seed), random.Random(seed)
        texts = [exercise.start, "?", exercise.solution().upper(), f"{{{', '.join('0123')}}}"]
        for _ in range(12 * exercise.clickable):
            text = texts[-1] if texts[4:] else ""
            if exercise.buttons and rng.random() < 0.3:
                text = rng.choice(list(exercise.buttons.values()))(text)
            texts.append(exercise.click(text, rng.randrange(len(exercise.picture.items))))
            exercise.read(texts[-1])
        assert exercise.is_right(texts[2])
        for text in texts:
            for story in (exercise.story(text), exercise.story(text, checked=True)):
                for frame in story.frames:
                    picture = frame.picture or story.picture
                    assert len(frame.states) == len(picture.items)
                    assert set(frame.arcs) <= {*picture.arcs, *picture.edges}
                    assert frame.caption.endswith(".") and len(frame.caption) < 170
            assert story.frames[0].caption.startswith("Right.") == exercise.is_right(text)


@pytest.mark.parametrize(
    "text", ["{%s}, {%s}", "{{%s},{%s}}", "(%s) (%s)", "[%s]; [%s]", "%s; %s", "{%s} | {%s}"]
)
def test_components_count_however_they_are_set_apart(text):
    exercise = next(each for each in (make("components", seed) for seed in MANY) if len(each.groups) == 2)
    first, second = exercise.solution().split(" | ")
    assert exercise.check(text % (first, second))
    assert not exercise.check(text % (first[3:], f"{second}, {first[0]}"))
    assert exercise.check(
        exercise.click(exercise.click(text % (first, second), v := exercise.groups[1][0]), v)
    )


@pytest.mark.parametrize("name", EXERCISES)
def test_no_fixed_or_copied_answer_earns_over_a_tenth(name):
    homework, names = Homework("Week 1", (name,), 3), 20 if name in OPEN else 100
    friends = Counter(make(name, seed).solution() for seed in range(1, names + 1))
    tries = [[make(name, seed) for seed in homework.seeds(f"Student {i}", name)] for i in range(names)]
    for answer in (*dict(friends.most_common(3)), "maximal", "gain % 7"):
        assert sum(any(each.is_right(answer) for each in own) for own in tries) <= names / 10, answer


def test_a_repair_is_marked_as_solving_both_sides_finds():
    exercise = make("repair", 1)
    unit, verdicts = exercise.unit, []
    for weight, more in [
        ("n", 0),
        ("n", 1),
        ("k", 0),
        ("2", 0),
        ("0", 0),
        ("n - 1", 0),
        ("n - 2", 0),
        ("n^2", 0),
    ]:
        text = (
            f"edge weight = {unit}({weight}); budget = {unit}(k + {more} + ({weight}) k(k-1)/2); {RIGHT_ARCS}"
        )
        design, refuted = exercise.read(text), False
        for n in range(2, 7):  # the densest graphs with no clique, and the sparsest with one
            for k in range(2, n + 1):
                turan = [(u, v) for u, v in combinations(range(n), 2) if (v - u) % (k - 1)]
                for edges in (turan, list(combinations(range(k), 2))):
                    chain = exercise._chain(design, Question("clique", range(n), edges, size=k))
                    refuted |= len({answer.says for answer in chain.decide()}) > 1
        verdicts.append(exercise.check(text))
        assert verdicts[-1] == (not refuted), text
    assert 2 < sum(verdicts) < 6
    wrong = exercise.story(exercise.start, checked=True).frames[0].caption
    assert wrong.startswith("Not right. The") and "no c" in wrong


@pytest.mark.parametrize("example", ["cafe", "first-tour", "many-cycles", "one-cycle", "paper-tree"])
def test_on_a_lecturers_graph_the_right_answers_count(example):
    own = OwnGraph.of(gallery.load(example))
    assert OwnGraph.from_document(own.to_document()) == own and len(suited_to(own)) >= 3
    for name in suited_to(own):
        for seed in (1, 2):
            exercise = make(name, seed, own)
            assert all(map(exercise.check, all_right_answers(name, exercise))), (name, seed)
            assert exercise.check(exercise.solution().upper()) and not exercise.is_right("")
            for item in range(len(own.names)):
                assert exercise.story(exercise.click(exercise.solution(), item), checked=True).frames


def test_a_lecturers_names_can_be_typed_whatever_they_hold():
    names = ["Coffee, tea", "coffee tea", "Coffee", "a|b (c)", "{}"]
    own = OwnGraph.of(brute.make(dict.fromkeys(names, 1), list(pairwise(names))))
    assert own.names == ("Coffee tea", "coffee tea 2", "Coffee", "a b c", "node")
    assert make("own-kernel", 1, own).nodes("coffee  TEA 2, coffee, Coffee tea; a b c") == [1, 2, 0, 3]
    with pytest.raises(InputError, match="cannot be set on this graph: it needs a graph with a cycle"):
        make("own-components", 1, own)
