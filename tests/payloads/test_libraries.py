"""pyvis and plotly accept our graphs and charts, and give back what the static site sends without them."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest
from plotly.graph_objects import Figure
from pyvis.network import Network

import ssgviz
from ssgviz import gallery
from ssgviz.layout.layout import lay_out
from ssgviz.layout.theme import PALETTES
from ssgviz.payloads import libraries
from ssgviz.payloads.charts import all_guesses
from ssgviz.payloads.player import payload, to_json
from ssgviz.payloads.plotting import as_text, figure, trace

WITHOUT = """
import sys
sys.modules.update(dict.fromkeys(["pyvis", "plotly", "networkx", "numpy", "ortools"]))
import ssgviz
from ssgviz import gallery
from ssgviz.payloads.player import payload, to_json
print(to_json(payload(ssgviz.animate(gallery.load("first-tour"), k=2)._story)))
"""


@pytest.fixture(scope="module")
def tour():
    return ssgviz.animate(gallery.load("first-tour"), k=2)


def test_the_payload_is_the_same_without_the_libraries(tour):
    plain = subprocess.run([sys.executable, "-c", WITHOUT], capture_output=True, check=True).stdout
    assert json.loads(plain) == json.loads(to_json(payload(tour._story)))


def test_plotly_refuses_a_figure_that_is_not_valid():
    with pytest.raises(ValueError, match="color"):
        libraries.through_plotly(figure([trace(marker={"color": "@nothing"})], xaxis={}))


def test_a_name_is_never_taken_for_a_colour():
    texts = figure([trace(text=[as_text("@blue"), as_text("#0068a5")])], xaxis={})["data"][0]["text"]
    assert texts == ["&#64;blue", "&#35;0068a5"]


def test_a_step_as_pyvis(tour):
    first, last = tour.to_pyvis(1), tour.to_pyvis()
    boxes = lay_out(tour._story.picture).boxes
    assert isinstance(first, Network)
    assert [(node["x"], node["y"]) for node in first.nodes] == [(box.x, box.y) for box in boxes[:10]]
    assert first.num_edges() == len(gallery.load("first-tour").arcs)
    blue = [node for node in last.nodes if node["color"]["background"] == PALETTES["light"]["blue"]]
    assert sum(int(node["label"].split("|")[1]) for node in blue) == tour.result.weight
    assert "c+d+e | 6" in [node["label"] for node in tour.to_pyvis(5).nodes]
    assert '"physics": {"enabled": false}' in last.generate_html()
    with pytest.raises(ssgviz.InputError, match="there is no step 0"):
        tour.to_pyvis(0)


def test_the_charts_as_plotly(tour):
    charts = tour.charts()
    assert all(isinstance(chart, Figure) for chart in charts.values())
    assert max(charts["guesses"].data[0].y) == charts["best guess"].data[0].y[-1] == tour.result.weight
    many = replace(tour._story.guesses, histogram=((0.9, 40), (1, 7)))
    assert libraries.to_plotly(all_guesses(many)).data[0].y == (40, 7)
    assert ssgviz.animate(gallery.load("paper-tree")).charts() == {}
