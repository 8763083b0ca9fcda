"""The value that says what the Reductions view shows."""

import json
import subprocess
import sys

import pytest

from ssgviz import InputError
from ssgviz.model.user_code import FILE
from ssgviz.reductions.experiment import Edit, Experiment, Source
from ssgviz.reductions.loading import ReductionFile
from ssgviz.reductions.problems import PROBLEMS
from ssgviz.session import views
from ssgviz.session.scenes import Scene
from tests.reductions.oracle import EXAMPLES

SUBSET_SUM = PROBLEMS["subset-sum"]


def show(experiment, file=None):
    return views.story_of(
        Scene("reductions", settings={"experiment": experiment.to_document()}, code=file and file.path)
    )


def test_an_experiment_comes_back_from_json_with_long_numbers_exact():
    source = Source.of("Mine", SUBSET_SUM, SUBSET_SUM.shape.parse(f"{10**30 + 1}, 5"))
    edit = Edit("subset-sum-to-path", "budget", "B+0")
    experiment = Experiment((edit.reduction,), source, (("budget", 10**30 + 1),), (edit,), (0, ("a",)))
    again = Experiment.from_document(json.loads(json.dumps(experiment.to_document()), parse_int=float))
    assert (again, hash(again)) == (experiment, hash(experiment))
    assert show(again).frames[0].caption.startswith(f"{{a}} weighs {10**30 + 1}, exactly B ✓")


@pytest.mark.parametrize(
    "document",
    [
        None,
        {"chain": []},
        {"chain": [str(EXAMPLES / "wrong_reduction.py")]},
        {"chain": ["subset-sum-to-path"], "numbers": {"budget": "x"}},
        {"chain": ["subset-sum-to-path"], "edits": [[1]]},
        {"chain": ["subset-sum-to-path"], "source": {"name": "s", "shape": "numbers", "data": "[1]"}},
        {"chain": ["subset-sum-to-path", "clique-to-ssg"]},
    ],
)
def test_a_damaged_document_is_refused_and_names_no_code(document):
    with pytest.raises(InputError):
        show(Experiment.from_document(document))


def test_a_pick_goes_on_from_its_image_on_the_other_side():
    chain = Experiment().build()
    assert Experiment().with_toggled(chain, 0, "12").with_toggled(chain, 1, ["1-2"]).picked == (1, ("1", "2"))


def test_a_file_is_followed_through_errors_and_a_change_of_problem(tmp_path):
    file, experiment = ReductionFile(tmp_path / "mine.py"), Experiment((f"{FILE}mine.py",))
    with pytest.raises(InputError, match="cannot carry code"):
        show(experiment)
    with pytest.raises(InputError, match="there is no file"):
        show(experiment, file)
    for example, problem in (("reduction_template", "independent-set"), ("wrong_reduction", "clique")):
        file.path.write_bytes((EXAMPLES / f"{example}.py").read_bytes())
        assert experiment.question(file).problem == problem


def test_a_change_to_a_formula_lapses_when_the_file_changes_that_formula(tmp_path):
    file, code = ReductionFile(tmp_path / "mine.py"), (EXAMPLES / "reduction_template.py").read_text("utf-8")
    experiment = Experiment((FILE,), edits=(Edit(FILE, "edge weight", "7n", "n + 1"),))
    for text, weight in (
        (code, 35),
        (code + "# saved again\n", 35),
        (code.replace('"n + 1"', '"n + 100"'), 105),
    ):
        file.path.write_text(text, encoding="utf-8")
        assert experiment.build(file).sides[1].weights["1-2"] == weight


def test_an_upload_without_clear_weights_is_told_what_to_do_in_the_app():
    with pytest.raises(InputError, match="under Watch"):
        SUBSET_SUM.read(b"id,hours,cost\na,1,4\n", "two.csv")
    for data, name in ((b"id,weight\na,7\n", "one.csv"), (b"a: 7\n", "one.txt"), (b"7", "list.txt")):
        assert SUBSET_SUM.read(data, name)["weights"] == {"a": 7}


def test_every_built_in_reduction_is_told_and_hunted_without_the_libraries_that_the_site_lacks():
    code = """
import sys
sys.modules.update(dict.fromkeys(["numpy", "ortools"]))
from ssgviz.reductions import hunt, load
from ssgviz.reductions.constructions import BUILT_IN
from ssgviz.narrators.reductions.reduction import tell
print(sum(tell(name).frames[-1].caption.count("\\u2713") == 2 for name in BUILT_IN))
print(hunt(load("clique-to-ssg"), up_to=3).yes)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["13", "2"]
