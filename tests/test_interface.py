"""The public interface. Programs rely on every name here: add to these lists, and never take from them."""

import dataclasses
import inspect
import re

import pytest

import ssgviz
from ssgviz import gallery, reductions
from ssgviz.cli import main
from tests.brute import make

METHOD_ARGUMENTS = (
    "instance problem='ssg' * method=None k=None epsilon=None time_limit=None pin=() ban=() done=() rule=None"
    " algorithm=None"
)
INSTANCE_FLAGS = "--budget --weight --arcs --reverse --value --default-weight --without-arcs"
INSTANCE_FLAGS += " --id --needs --needed-by --skip-rows --keep-rows --undirected --sheet"
METHOD_FLAGS = "--problem --method --k --epsilon --time-limit --pin --ban --done --rule --algorithm"


def spelled(function):
    signature = inspect.signature(function)
    bare = [parameter.replace(annotation=parameter.empty) for parameter in signature.parameters.values()]
    return str(inspect.Signature(bare))[1:-1].replace(", ", " ")


def test_the_names():
    assert set(ssgviz.__all__) == {
        "Animation",
        "InputError",
        "Instance",
        "Node",
        "Problem",
        "Result",
        "Verdict",
        "animate",
        "check",
        "generate",
        "read",
        "solve",
        "why",
        "worst",
    }
    assert (
        " ".join(reductions.__all__)
        == "Construction Counterexample DecisionProblem Question Reduction Report Target hunt load"
    )
    assert issubclass(ssgviz.InputError, ValueError)
    assert list(ssgviz.Problem) == ["ssg", "maximal-ssg", "ssgw", "maximal-ssgw"]


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (
            ssgviz.read,
            "path * weight=None budget=None arcs=None reverse=False "
            "value=None default_weight=None without_arcs=() "
            "id=None needs=() needed_by=() skip_rows=() keep_rows=() undirected=None sheet=None",
        ),
        (ssgviz.solve, METHOD_ARGUMENTS),
        (ssgviz.animate, METHOD_ARGUMENTS),
        (ssgviz.generate, "kind nodes * seed=1 weights=(1 9) budget=None"),
        (ssgviz.why, "instance problem node * time_limit=None pin=() ban=() done=()"),
        (
            ssgviz.worst,
            "problem='ssg' * k=None rule=None algorithm=None graph_class='dag' where=None claim=None "
            "nodes=None seed=0 time_limit=None",
        ),
        (ssgviz.check, "instance problem nodes"),
        (ssgviz.Node, "id weight label=None x=None y=None value=None"),
        (ssgviz.Instance, "nodes arcs=() budget=None title='' description='' notices=() unit=''"),
        (ssgviz.Instance.from_networkx, "graph weight='weight' budget=None value=None"),
        (ssgviz.Instance.to_networkx, "self"),
        (ssgviz.Instance.with_budget, "self budget"),
        (ssgviz.Animation.to_pyvis, "self step=None"),
        (ssgviz.Animation.charts, "self"),
        (ssgviz.Animation.save, "self path * step=None charts=True"),
    ],
)
def test_the_arguments(function, arguments):
    assert spelled(function).startswith(arguments)


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        (
            ssgviz.Result,
            "problem method budget weight nodes optimal bound guarantee reason stopped value objective "
            "sharp_guarantee",
        ),
        (ssgviz.Verdict, "reason weight fault nodes arcs"),
    ],
)
def test_the_fields(kind, fields):
    assert " ".join(field.name for field in dataclasses.fields(kind)).startswith(fields)


@pytest.mark.parametrize(
    ("command", "flags"),
    [
        ("app", f"{INSTANCE_FLAGS} --port --host --no-browser --reduction"),
        ("solve", f"{INSTANCE_FLAGS} {METHOD_FLAGS} --json -o --output"),
        ("why", f"{INSTANCE_FLAGS} --problem --time-limit --pin --ban --done --json"),
        ("check", f"{INSTANCE_FLAGS} --problem --nodes"),
        ("convert", f"{INSTANCE_FLAGS} --problem --pin --ban --done"),
        ("export", f"{INSTANCE_FLAGS} {METHOD_FLAGS} --step --bare --stepping --no-charts -o --output"),
        ("reduce", "--size --budget -o"),
        ("test-reduction", "--seed --json --time-limit"),
        ("worst", "--problem --k --nodes --seed --time-limit -o --rule --from"),
        ("generate", "--nodes --seed --weights --budget -o"),
        ("site", "--scenes --runtime"),
        ("grade", "--homework -o --output"),
        ("examples", "--help"),
    ],
)
def test_the_flags(command, flags, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(flags.split()) <= set(re.findall(r"--?[a-z-]+", capsys.readouterr().out))


def test_the_examples_keep_their_names():
    assert set(gallery.names()) >= {
        "first-tour",
        "release-plan",
        "many-cycles",
        "raising-k",
        "lazy-clerk",
        "module-updates",
        "tight-heaviest",
        "tight-lightest",
        "paper-tree",
        "paper-oriented-tree",
        "one-cycle",
        "tournament",
    }


@pytest.mark.parametrize(
    "mistake",
    [
        "Instance(['a'])",
        "Instance([('a', 1)])",
        "Instance(None)",
        "Instance(one.nodes, None)",
        "Instance(one.nodes, ['ab'])",
        "Instance(one.nodes, [('a', 'b', 1)])",
        "Instance(one.nodes, title=5)",
        "Node('a', 1, x=10**400)",
        "Instance.from_networkx({})",
        "Instance.from_networkx(graph, weight={})",
        "check(graph, 'ssg', [])",
        "check(one, 'ssg', None)",
        "check(one, 'ssg', solve(one))",
        "check(one, 'ssg', {'a': False})",
        "solve('file.json')",
        "animate(graph)",
        "animate(one).save(None)",
        "read(None)",
        "read('a.json', weight=['a'])",
        "reductions.hunt('clique-to-ssg')",
        "reductions.load(None)",
        "reductions.load('clique-to-ssg').apply(one)",
        "reductions.Question('clique', 3, size=2)",
    ],
)
def test_an_argument_of_the_wrong_type_is_bad_input(mistake):
    one = make({"a": 2, "b": 3}, "a>b", 4)
    with pytest.raises(ssgviz.InputError):
        eval(mistake, {**vars(ssgviz), "reductions": reductions, "one": one, "graph": one.to_networkx()})
