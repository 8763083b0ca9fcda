"""Every page of Learn: what it displays is true, on its own example and on other graphs."""

import random
import re
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import pytest

import ssgviz
from ssgviz import InputError, gallery
from ssgviz.story.maths.notation import RELATIONS, plain_text
from ssgviz.teaching import lessons
from ssgviz.teaching.lessons import board, ratios
from tests.brute import SHARED, make, needs_shared, optimum, random_instance, valid_sets

PYTHON = {"≤": "<=", "≥": ">=", "−": "-", "·": "*", "^": "**", "{": "(", "}": ")"}


def in_python(text, values=()):
    """Return a claim as Python over fractions, by rewriting its text, and not by the package's parser."""
    names = sorted(values, key=len, reverse=True)
    token = "|".join([r"\\frac", *map(re.escape, names), r"\d+(?:\.\d+)?"])
    text = re.sub(
        token,
        lambda m: m[0] if m[0] == r"\frac" else f"[{Fraction(values[m[0]] if m[0] in names else m[0])}]",
        text,
    )
    text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", text).replace("=", "==")
    text = "".join(PYTHON.get(char, char) for char in text)
    text = re.sub(r"(?<=[\])])\s*(?=[\[(])", "*", text)
    return re.sub(r"\[([^\]]*)\]", r"Fraction('\1')", text)


def sides(claim, values=()):
    return [eval(in_python(side, values)) for side in re.split(f"[{RELATIONS}]", claim)]


@pytest.fixture
def told(monkeypatch):
    """Tells a page afresh, and checks each of its claims in symbols and as displayed in numbers."""
    real, checked = board.worked, set()

    def worked(source, values):
        symbols, numbers = real(source, values)
        shown = iter(plain_text(numbers).split(","))
        for claim, printed in zip(source.split(","), plain_text(symbols).split(","), strict=True):
            exact = sides(claim, values)
            assert len(exact) == 1 or eval(in_python(claim, values)) is True, (claim, values)
            if printed.count("=") > claim.count("="):
                assert sides(printed.rpartition("=")[2]) == exact[:1], printed
            else:
                assert sides(in_numbers := next(shown)) == exact, (claim, in_numbers)
                assert eval(in_python(in_numbers)) is True
        checked.add(symbols)
        return symbols, numbers

    monkeypatch.setattr(board, "worked", worked)

    def tell(*arguments):
        story = lessons.story.__wrapped__(*arguments)
        for frame in story.frames:
            size = len((frame.picture or story.picture).items)
            assert len(frame.states) == size
            for line in frame.proof:
                assert line.claim is None or line.claim in checked
                assert all(item < size for item in line.items)
                formulas = plain_text(*(piece for piece in line.words if not isinstance(piece, str)))
                assert not set(formulas) & set(RELATIONS), "a relation among the words would go unchecked"
        return story

    return tell


def text_of(story):
    lines = dict.fromkeys(line for frame in story.frames for line in frame.proof)
    pieces = [plain_text(*line.words, " ", line.claim or "", " | ", line.numbers or "") for line in lines]
    return "\n".join([*pieces, *(frame.caption for frame in story.frames)])


@pytest.mark.parametrize("page", lessons.PAGES.values(), ids=lambda page: page.id)
def test_each_page_is_true_and_its_captions_fit(page, told):
    for k in list(page.ks)[:5] or [None]:
        story = told(page.id, None, k)
        assert max(len(frame.caption) for frame in story.frames) <= 160
        assert page.id.endswith("printed") or story.chart or story.frames[0].proof[0].heading


def regular_graph(rng):
    n = rng.randint(3, 7)
    steps = rng.choice([[1], [1, 2], [1, n // 2]])
    arcs = {(f"v{i}", f"v{(i + step) % n}") for i in range(n) for step in steps}
    return make({f"v{i}": rng.randint(1, 9) for i in range(n)}, sorted(arcs), rng.randint(1, 5 * n))


def forest_or_tournament(rng):
    ids = [f"v{i}" for i in range(rng.randint(2, 8))]
    tree = [(rng.choice(ids[:i]), v) for i, v in enumerate(ids) if i and rng.random() < 0.9]
    arcs = [tuple(rng.sample(pair, 2)) for pair in (tree if rng.random() < 0.7 else combinations(ids, 2))]
    unit = rng.choice([1, 1, Decimal("0.1")])
    weights = {v: rng.randint(rng.choice([0, 1, 6]), 9) * unit for v in ids}
    return make(weights, arcs, rng.randint(1, 14 * len(ids)) * unit / Decimal(2))


def own_graph(seed):
    rng = random.Random(seed)
    return [random_instance(seed, 8), regular_graph(rng), forest_or_tournament(rng)][seed % 3]


@pytest.mark.parametrize(
    "page", [p for p in lessons.PAGES.values() if p.takes_graph], ids=lambda page: page.id
)
def test_a_page_is_true_on_any_graph_or_says_why_it_does_not_suit(page, told):
    suited = 0
    for seed in range(45):
        try:
            told(page.id, own_graph(seed), page.ks[seed // 3 % 3] if page.ks else None)
            suited += 1
        except InputError as error:
            assert re.match("this page |the reduction needs |your |all of your ", str(error)), error
    assert suited >= 4


@pytest.mark.parametrize(
    ("page", "graph", "message"),
    [
        ("theorem-1", "paper-tree", "same number of edges.* but v1 has 1 and v7 has 4"),
        ("theorem-2", "one-cycle", "needs a DAG"),
        ("lemma-4", "paper-tree", "v1 and v2 have none"),
        ("proposition-2", "first-tour", "needs a forest, but .* lie on a cycle"),
        ("theorem-1", "many-cycles", "2 to 10 nodes, and yours has 13"),
    ],
)
def test_a_refusal_names_the_cause(page, graph, message):
    with pytest.raises(InputError, match=message):
        lessons.story(page, gallery.load(graph))


@needs_shared
def test_every_numbered_result_is_in_the_contents():
    def results(text):
        found = re.findall(
            r"(Theorem|Corollary|Lemma|Property|Proposition|Remark)s? (\d)(?: and (\d))?", text
        )
        return {(kind, number) for kind, *numbers in found for number in numbers if number}

    table = (SHARED.parent / "spec" / "results.md").read_text("utf-8")
    wanted = results(" ".join(re.findall(r"^\| ([^|]+)\|", table, re.MULTILINE)))
    assert len(wanted) == 24
    assert results(" ".join(page.results for page in lessons.PAGES.values())) == wanted


def test_the_open_problem_is_answered_in_plain_words():
    assert "answers the open problem" in text_of(lessons.story("proposition-4"))


def test_old_lesson_numbers_lead_to_pages():
    assert all(lessons.released_page(number) in lessons.PAGES for number in range(11))
    assert (lessons.released_page(4), lessons.released_page(11)) == ("theorem-4", None)


@pytest.mark.parametrize(
    ("pages", "instance", "problem"),
    [
        (("theorem-4", "sharp-1"), ratios.HEAVIEST_EXAMPLE, "ssg"),
        (("theorem-5", "sharp-2"), ratios.LIGHTEST_EXAMPLE, "maximal-ssg"),
    ],
)
def test_the_ratio_proofs_meet_their_hard_case_on_the_true_optimum(pages, instance, problem):
    best = optimum(instance, problem)
    assert list(valid_sets(instance, problem).values()).count(best) == 1
    for page in pages:
        for k in range(lessons.PAGES[page].ks[0], 3):
            story = lessons.story(page, None, k)
            assert f"w(O) = {best}" in text_of(story)
            assert story.frames[-1].act == "Bound"
            assert len(story.frames[-1].bar.marks) == 2


@pytest.mark.parametrize(("page", "problem"), [("tight-1", "ssg"), ("tight-2", "maximal-ssg")])
@pytest.mark.parametrize("k", range(4))
def test_a_tight_page_shows_the_real_run_and_the_true_optimum(page, problem, k):
    story = lessons.story(page, None, k)
    budget = int(story.frames[0].bar.text.split()[-1])
    instance = make({item.name: int(item.weight) for item in story.picture.items}, "", budget)
    assert story.frames[-1].bar.text == f"{ssgviz.solve(instance, problem, k=k).weight} of {budget}"
    assert story.frames[-1].bar.marks[0][1] == f"w(O) = {optimum(instance, problem)}"


@pytest.mark.parametrize("page", ["theorem-1", "corollary-2"])
def test_the_no_instance_has_no_closed_set_of_the_budget(page):
    frame = next(frame for frame in lessons.story(page).frames if frame.act == "No case")
    items, budget = frame.picture.items, int(frame.bar.text.split()[-1])
    arcs = [(items[tail].name, items[head].name) for tail, head in frame.picture.arcs]
    assert optimum(make({item.name: int(item.weight) for item in items}, arcs, budget), "ssg") < budget


def test_the_condensing_page_counts_the_closed_sets():
    count = len(valid_sets(gallery.load("first-tour").with_budget("100%"), "ssg"))
    assert f"closed sets = condensed = {count}" in text_of(lessons.story("lemma-2"))


def test_every_page_opens_in_pure_python():
    script = (
        "import sys, threading\n"
        "sys.modules.update(dict.fromkeys(['numpy', 'ortools', 'plotly', 'PIL']))\n"
        "threading.Thread.start = None\n"
        "from ssgviz.teaching import lessons\n"
        "print(sum(bool(lessons.story(page).frames) for page in lessons.PAGES))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == f"{len(lessons.PAGES)}\n"
