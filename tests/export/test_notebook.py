"""The example notebook, run in a real kernel."""

from pathlib import Path

import nbclient
import nbformat

import ssgviz
from tests.brute import make
from tests.export.test_figures import LIGHT, elements, texts

ROOT = Path(__file__).parents[2]


def test_the_example_notebook_runs_and_each_cell_shows_a_picture():
    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", 4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": ROOT}}).execute()
    graph, result, run, case, _ = (c.outputs[-1].data for c in notebook.cells if c.cell_type == "code")
    assert "Serve lunch" in texts(graph["image/svg+xml"])
    assert "proven optimal" in " ".join(texts(result["image/svg+xml"]))
    assert {"The algorithm", "The optimum"} <= {text.split(":")[0] for text in texts(case["image/svg+xml"])}
    assert run["text/html"].startswith("<iframe") and len(run["text/html"]) < 1_000_000


def test_a_results_picture_fills_its_nodes_and_a_large_graph_is_left_as_text():
    instance = make({"a": 2, "b": 3, "c": 4}, "a>b", 6)
    for result in (ssgviz.solve(instance), ssgviz.animate(instance, k=1).result):
        filled = [
            text.text for text in elements(result._repr_svg_(), "text") if text.get("fill") == LIGHT["onBlue"]
        ]
        assert filled == ["a", "2", "b", "3"]
    assert "no budget yet" in instance.with_budget(None)._repr_svg_()
    assert make({f"n{v}": 1 for v in range(301)})._repr_svg_() is None
