"""ssgviz reduce: build the target of a reduction, or of a chain of them."""

from __future__ import annotations

import argparse
import contextlib
import io
import re
import shlex
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from ssgviz.cli.options import add_reading_arguments, load_instance, output_path, write_output
from ssgviz.formats.parsing.limits import MAX_BYTES
from ssgviz.model import Instance, Node, budget_of
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.text import counted
from ssgviz.reductions import Construction, DecisionProblem, Reduction, load
from ssgviz.reductions.constructions import BUILT_IN
from ssgviz.reductions.loading import is_file
from ssgviz.reductions.question import Fields
from ssgviz.reductions.shapes import SHAPES
from ssgviz.reductions.user_code import UnmetConditionError
from ssgviz.reductions.wording import asked, braced

_EXAMPLES = list(dict.fromkeys(name for shape in SHAPES.values() for name in shape.examples))
_FILE_NAME = re.compile(r"[^\s()|&:;,]*[^\W\d][^\s()|&:;,]*")  # one word that is no number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("name", metavar="NAME", help=f"a Python file, a chain A+B+C, or one of {', '.join(BUILT_IN)}")
    typed = "numbers such as 3,5,8, a formula such as '(x | !y) & (y | z)'"
    add("instance", metavar="SOURCE", help=f"a file, {typed}, or an example: {', '.join(_EXAMPLES)}")
    add("--size", "--threshold", metavar="K", type=int, help="the source's size k or p, or its threshold q")
    add_reading_arguments(parser)
    add(
        "-o",
        "--output",
        metavar="OUT",
        type=output_path,
        required=True,
        help="the target's file; - prints it",
    )
    parser.set_defaults(value=None, default_weight=None, without_arcs=None)


def run(arguments: argparse.Namespace) -> int:
    with contextlib.redirect_stdout(sys.stderr):  # a print in the user's file is no part of the result
        reduction = load(arguments.name)
        problem, suffix = reduction.start, _suffix(arguments.output, reduction.end)
        for flag, given, field in (
            ("size", arguments.size, problem.goal),
            ("budget", arguments.budget, "budget"),
        ):
            if given is not None and field not in problem.symbols:
                raise InputError(f"{problem.title} has no {flag}, so --{flag} does not apply")
        fields, goal = _source(arguments, problem)
        open_goal = bool(problem.goal) and goal is None
        built = (
            _for_any_goal(reduction, fields) if open_goal else reduction.apply(problem.question(fields, goal))
        )
        questions = [] if open_goal else [f"source: {asked(built.source)}", f"target: {asked(built.target)}"]
        lines = [line for link in built.links[:-1] for line in _summary(link, open_goal)]
        lines += _summary(built.links[-1], open_goal, questions)
    title, description = ("", "") if open_goal else (built.title, built.description)
    target = built.target.shape.write(built.target, suffix, title, description)
    print("\n".join(lines), file=sys.stderr if arguments.output == "-" else sys.stdout)
    write_output(arguments.output, target)
    if not open_goal and arguments.output != "-":
        for line in _ways_on(built, arguments.output):
            print(line)
    return 0


def _suffix(output: str, problem: DecisionProblem) -> str:
    suffixes = problem.shape.suffixes
    suffix = suffixes[0] if output == "-" else Path(output).suffix.lower()
    if suffix not in suffixes:
        asked_for = quoted(suffix) if suffix else "a file with no extension"
        raise InputError(f"cannot write {asked_for} for {problem.title}; choose from {', '.join(suffixes)}")
    return suffix


def _source(arguments: argparse.Namespace, problem: DecisionProblem) -> tuple[Fields, int | None]:
    name, goal = arguments.instance, arguments.size
    fields: Fields | None
    if name in _EXAMPLES and not is_file(name):
        example = problem.example(name)
        fields = problem.data(example) | {"drawing": example.drawing}
        goal = fields.get(problem.goal or "") if goal is None else goal
    else:
        fields = _in_own_notation(name, problem)
    if fields is None:
        fields = _from_graph_file(arguments, problem)
    elif arguments.arcs or arguments.weight not in (None, "1"):
        raise InputError("--arcs and --weight NAME go with a file of nodes, not with an example or a list")
    elif arguments.reverse:
        fields["edges"] = [(head, tail) for tail, head in fields.get("edges", ())]
    if arguments.weight == "1":
        fields["weights"] = {}
    if "budget" in problem.symbols:
        fields["budget"] = _budget(arguments.budget or fields.get("budget"), fields)
    return fields, goal


def _in_own_notation(name: str, problem: DecisionProblem) -> Fields | None:
    """Read numbers, a formula or sets, from a file or from the argument itself."""
    if is_file(name):
        with contextlib.suppress(OSError), Path(name).open("rb") as file:
            return problem.parse(file.read(MAX_BYTES + 1), Path(name).name)
        return None
    return None if problem.shape.rigid and _FILE_NAME.fullmatch(name) else problem.shape.parse(name)


def _from_graph_file(arguments: argparse.Namespace, problem: DecisionProblem) -> Fields:
    if not problem.weighted:
        arguments.weight = "1"
    if not problem.shape.directed:
        arguments.undirected = "as-written"
    with contextlib.redirect_stderr(io.StringIO()) as notices:
        instance = load_instance(arguments)
    for notice in notices.getvalue().splitlines():
        if problem.shape.concerns(notice):
            print(notice, file=sys.stderr)
    return problem.shape.from_instance(instance, problem.weighted)


def _budget(given: object, fields: Fields) -> object:
    """A share of the total weight is seldom whole, so it is rounded down."""
    total = sum(fields.get("weights", {}).get(v, 1) for v in fields["vertices"])
    budget = budget_of(Instance((Node("all", total),)).with_budget(given))
    return max(1, int(budget)) if str(given).strip().endswith("%") else budget


def _for_any_goal(reduction: Reduction, fields: Fields) -> Construction:
    """Some targets are the same whatever the source asks, and then it need not be said."""
    problem = reduction.start
    if not problem.least["size"] and len(reduction.steps) == 1:
        try:
            first, second = (reduction.apply(problem.question(fields, goal)) for goal in (2, 3))
        except UnmetConditionError as unmet:
            raise InputError(
                str(unmet), hint=f"no --{problem.goal} was given, so 2 and 3 were tried"
            ) from None
        shape, ours, theirs = reduction.end.shape, first.target, second.target
        if (shape.data(ours), ours.weights, ours.budget) == (
            shape.data(theirs),
            theirs.weights,
            theirs.budget,
        ):
            return first
    goal = problem.goal or ""
    raise InputError(f"{reduction.name} needs --{goal}, the {problem.symbols[goal]} of {problem.title}")


def _summary(link: Construction, open_goal: bool, questions: Iterable[str] = ()) -> Iterator[str]:
    target, problem, shape = link.target, link.target.definition, link.target.shape
    links = f", {counted(shape.link_count(target), shape.link)}" if shape.link else ""
    yield f"{problem.title}: {counted(len(target.vertices), shape.noun, shape.nouns)}{links}"
    for name, (_, working) in link.record.asked.items():
        symbol = problem.symbols[name] + "′" * (problem.symbols[name] in link.source.numbers)
        # With no number given for the source, only the formula can be told.
        if not open_goal or name == "budget":
            yield f"{name} {symbol} = {working}"
        elif " = " in working:
            yield f"{name} {symbol} = {working.split(' = ')[0]}"
        else:
            yield f"{name} {symbol}: give --{link.source.definition.goal} to have it worked out"
    yield from questions
    for promise in link.promises:
        broken = f"BROKEN by {braced(target, promise.breakers)}" if promise.breakers else "holds"
        yield f"promise: {promise.text}: {broken}"


def _ways_on(built: Construction, output: str) -> list[str]:
    problem = built.target.definition
    goal = f" --{problem.goal} {getattr(built.target, problem.goal)}" if problem.goal else ""
    following = [name for name, reduction in BUILT_IN.items() if reduction.start is problem]
    return [f"To go on: ssgviz reduce {name} {shlex.quote(output)}{goal} -o OUT" for name in following[:1]]
