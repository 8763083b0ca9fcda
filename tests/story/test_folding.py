"""A picture folded by a column, and how links and figures keep that."""

from ssgviz import Instance, Node, animate
from ssgviz.export.svg import svg
from ssgviz.session.documents import place_document, place_from
from ssgviz.story.display import Display
from ssgviz.story.folding import foldings
from ssgviz.story.place import on_screen, opened
from ssgviz.story.story import LAST_STEP, Frame, Place, View

EPICS = ["Shop", "Shop", "Pay", "Pay", "Pay", ""]
INSTANCE = Instance(
    tuple(
        Node(f"t{v}", f"0.{v + 1}", value=v, columns={"Epic": epic, "Key": f"K-{v}", "Sprint": str(v % 2)})
        for v, epic in enumerate(EPICS)
    ),
    (("t0", "t1"), ("t0", "t2"), ("t1", "t3"), ("t5", "t4")),
    budget="0.7",
)


def test_groups_have_exact_totals_and_the_arcs_between_them():
    found = foldings(Display(INSTANCE).picture)
    assert list(found) == ["Epic"]  # keys all differ, and sprints are numbers
    picture = found["Epic"].picture
    totals = [(item.name, item.weight, item.value) for item in picture.items]
    assert totals == [("Shop", "0.3", "1"), ("Pay", "1.2", "9"), ("no Epic", "0.6", "5")]
    assert picture.arcs == ((0, 1), (2, 1))
    frame = found["Epic"].frame(Frame("", "", "knioxc", arcs=((0, 1), (0, 2), (1, 3))))
    assert (frame.states, frame.badges, frame.arcs) == ("if.", {0: "2 of 2", 1: "1 of 3"}, ((0, 1),))


def test_a_place_keeps_its_folding_and_the_figure_shows_it():
    place = Place(LAST_STEP, view=View("Epic", whole=True))
    assert place_from(place_document(place)) == place
    moment = opened(animate(INSTANCE)._story, place)
    figure = svg(on_screen(moment), moment.step)
    assert ">Pay<" in figure and "some in the set" in figure and ">t0<" not in figure
    gone = opened(moment, Place(view=View("Team")))
    assert ">t0<" in svg(on_screen(gone), 0)
