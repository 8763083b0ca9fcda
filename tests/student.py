"""A student who gets everything right, by brute force from the definitions.

    link = homework_link("Week 1", ["kernel", "clique"])
    right_answers(link, "Ada")  # {"kernel": "c d", "clique": "a b c ab ac bc"}: type each into "answer"

It looks only at what the question shows, and shares no code with the exercises' checkers.
"""

import re
from itertools import combinations, permutations, product

from ssgviz.session import scenes
from ssgviz.teaching import exercises
from ssgviz.teaching.homework.answer_file import Submission
from ssgviz.teaching.homework.homework import Homework


def homework_link(title, names=tuple(exercises.EXERCISES), tries=3, url=""):
    settings = {"homework": Homework(title, tuple(names), tries).to_document()}
    return scenes.link(url, scenes.Scene("practice", settings=settings))


def homework_of(link):
    scene = scenes.from_link(scenes.parameters(link))
    return Homework.from_document(scene.settings["homework"])


def right_answers(link, student, attempt=0):
    """The text to type for each exercise of a homework, in order."""
    homework = homework_of(link)
    seeds = {name: homework.seeds(student, name)[attempt] for name in homework.exercises}
    return {name: right_answer(name, seed, homework.graph) for name, seed in seeds.items()}


def submission(link, student, wrong=()):
    """One try at each exercise, which is right but for those in `wrong`."""
    answers = {name: ["?" if name in wrong else text] for name, text in right_answers(link, student).items()}
    return Submission(homework_of(link), student, answers)


def right_answer(name, seed, own=None):
    return min(all_right_answers(name, exercises.make(name, seed, own)), key=lambda text: (len(text), text))


def all_right_answers(name, exercise):
    """Each right answer, with sets in the order of the nodes. Of graphs and formulas, there is just one."""
    return set(_SOLVERS[name.removeprefix("own-")](Shown(exercise)))


def subsets(things):
    things = list(things)
    return (frozenset(some) for size in range(len(things) + 1) for some in combinations(things, size))


class Shown:
    def __init__(self, exercise):
        self.nodes, self.arcs = range(len(exercise.graph)), list(exercise.graph.arcs())
        self.weights, self.budget, self.labels = exercise.graph.weights, exercise.budget, exercise.labels
        self.given = frozenset(getattr(exercise, "given", ()))
        self.question = exercise.question()[0]
        self.rules, self.headings = exercise.question()[1:], exercise.picture.headings

    def weigh(self, nodes):
        return sum(self.weights[v] for v in nodes)

    def text(self, nodes):
        return " ".join(self.labels[v] for v in (nodes if isinstance(nodes, list) else sorted(nodes)))

    def tails(self, v):
        return {tail for tail, head in self.arcs if head == v}

    def heads(self, v):
        return {head for tail, head in self.arcs if tail == v}

    def strongly_closed(self, nodes):
        return all(head in nodes for tail, head in self.arcs if tail in nodes)

    def weakly_closed(self, nodes):
        return all(v in nodes for v in self.nodes if self.tails(v) and self.tails(v) <= nodes)

    def desc(self, nodes):
        more = {*nodes, *(head for tail, head in self.arcs if tail in nodes)}
        return frozenset(more) if more == set(nodes) else self.desc(more)

    def closed_sets(self, closed=None, holding=frozenset()):
        """The smallest first."""
        larger = (holding | more for more in subsets(set(self.nodes) - holding))
        return filter(closed or self.strongly_closed, larger)


def _closure(shown, closed):
    yield shown.text(next(shown.closed_sets(closed, shown.given)) - shown.given)


def _components(shown):
    below = [shown.desc([v]) for v in shown.nodes]
    groups = {tuple(u for u in shown.nodes if below[u] == below[v]) for v in shown.nodes}
    yield " | ".join(shown.text(group) for group in sorted(groups) if len(group) > 1)


def _kernel(shown):
    yield shown.text(
        next(part for part in subsets(shown.given) if shown.desc(part) == shown.desc(shown.given))
    )


def _maximal(shown):
    fitting = (
        nodes for nodes in shown.closed_sets(holding=shown.given) if shown.weigh(nodes) <= shown.budget
    )
    return [shown.labels[v] for nodes in fitting for v in nodes - shown.given] or ["maximal"]


def _algorithm_1(shown, turns=(), added=frozenset(), dropped=frozenset()):
    """Each way through the ties. A trace may end wherever the rest of it would only drop nodes."""
    open_nodes = set(shown.nodes) - added - dropped
    gains = {v: shown.desc([v]) & open_nodes for v in open_nodes if not shown.tails(v) & open_nodes}
    traces = {}
    for v, gain in gains.items():
        if shown.weigh(gain) == max(map(shown.weigh, gains.values())):
            fits = shown.weigh(added | gain) <= shown.budget
            after = (added | gain, dropped) if fits else (added, dropped | {v})
            traces |= _algorithm_1(shown, (*turns, v), *after)
    if all(result == added for result in traces.values()):
        traces[shown.text(list(turns))] = added
    return traces


def _algorithm_2(shown, turns=()):
    sinks = [v for v in shown.nodes if v not in turns and shown.heads(v) <= set(turns)]
    lightest = [v for v in sinks if shown.weights[v] == min(shown.weights[u] for u in sinks)]
    if not lightest or shown.weigh([*turns, lightest[0]]) > shown.budget:
        return [shown.text(list(turns))]
    return [trace for v in lightest for trace in _algorithm_2(shown, (*turns, v))]


def _tree_row(shown):
    inside, root = "R⁺(r)" in shown.question, shown.labels.index("r")
    weights = {shown.weigh(nodes) for nodes in shown.closed_sets() if (root in nodes) == inside}
    yield " ".join(str(weight) for weight in sorted(weights) if weight <= shown.budget)


def _clique(shown):
    vertices = [v for v in shown.nodes if not shown.heads(v)]
    node_of = {frozenset(shown.heads(v)): v for v in shown.nodes}
    for clique in combinations(vertices, 3):
        edges = {frozenset(pair) for pair in permutations(clique, 2)}
        if edges <= node_of.keys():
            yield shown.text({*clique, *(node_of[edge] for edge in edges)})


def _joiners(shown):
    yield shown.text({shown.labels.index(name) for name in _maximal(shown)})


def _bad_case(shown):
    half, wanted = shown.budget // 2, re.search(r"gets (\d+)", shown.question)
    big = int(wanted[1]) - 1 if wanted else half + 1
    x, y = (half - 1, half) if not wanted or big > half else (half, half)
    big, base = (big, 1) if x < half else (big + 1, 0)
    yield f"big: {big}\nx: {x}\ny: {y}\nbase: {base}\nbig -> base\nx -> base\ny -> base"


def greedy_weight(shown, nodes, budget, score):
    """Algorithm 1 on these nodes, where `score(gain, w)` is the rule."""
    total, open_nodes = 0, set(nodes)
    while gains := {
        v: shown.desc([v]) & open_nodes for v in sorted(open_nodes) if not shown.tails(v) & open_nodes
    }:
        v = max(gains, key=lambda v: score(shown.weigh(gains[v]), shown.weights[v]))
        fits = total + shown.weigh(gains[v]) <= budget
        total, open_nodes = total + fits * shown.weigh(gains[v]), open_nodes - (gains[v] if fits else {v})
    return total


def _beat_rule(shown):
    """Try to aim at each weight that a node or a closure has, and between each two."""
    budgets = {heading.items: int(heading.text.split()[-1]) for heading in shown.headings}
    marks = sorted({shown.weigh(some) for v in shown.nodes for some in subsets(shown.desc([v])) if v in some})
    ideals = sorted({(a + b) // 2 + more for a, b in combinations(marks, 2) for more in (0, 1)})
    for ideal, (at, name) in product(ideals, enumerate(["gain", "w"])):
        score = lambda *known: -abs(known[at] - ideal)  # noqa: B023, E731
        if all(greedy_weight(shown, nodes, budget, score) == budget for nodes, budget in budgets.items()):
            return [f"0 - abs({ideal} - {name})"]
    return []


def _repair(shown):
    unit = re.search(r"weight (\d+)", shown.rules[0])[1]
    arcs = "edge -> second end\nedge -> first end"
    yield f"{arcs}\nbudget = {unit} * (k + (n + 1) k (k - 1))\nedge weight = 2 * {unit} (n + 1)"


_SOLVERS = {
    "strong-closure": lambda shown: _closure(shown, shown.strongly_closed),
    "weak-closure": lambda shown: _closure(shown, shown.weakly_closed),
    "components": _components,
    "kernel": _kernel,
    "maximal": _maximal,
    "algorithm-1": _algorithm_1,
    "algorithm-2": _algorithm_2,
    "tree-row": _tree_row,
    "clique": _clique,
    "bad-case": _bad_case,
    "maximal-2": _joiners,
    "clique-2": _clique,
    "bad-case-2": _bad_case,
    "beat-rule": _beat_rule,
    "repair": _repair,
}
