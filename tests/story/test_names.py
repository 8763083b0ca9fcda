"""Names that are cut still differ, and a caption's names are found again."""

import pytest

import ssgviz
from ssgviz.layout.layout import arranged, lay_out
from ssgviz.story.display import Display
from ssgviz.story.names import Names
from tests.brute import make

LONG = "Move the customers' orders from the old shop to the new one"


@pytest.mark.parametrize("form", [LONG + " (phase {})", LONG + " (phase {}) " + LONG])
def test_long_names_differ_in_captions_faults_labels_and_nodes(form):
    first, second = form.format(2), form.format(3)
    instance = make({first: 1, second: 1}, [(first, second)], 2)
    display = Display(instance)
    for shown in (
        [display.name(v) for v in (0, 1)],
        [box.name for box in lay_out(display.picture).boxes],
        ssgviz.check(instance, "ssg", [first]).reason.split(" needs "),
    ):
        assert "(phase 2)" in shown[0] and "(phase 3)" in shown[1]
    assert "2" in display.short_name(0, 12) and "3" in display.short_name(1, 12)


def test_a_name_is_found_only_as_a_whole():
    names = Names(["7", "v1", "v1.2", "Search", "Search index", "c+d"])
    caption = "Search index's 7 parts need v1.2, #7 and c+d, but no Searches."
    assert list(names.found_in(caption)) == [4, 2, 0, 5]


def test_a_name_is_cut_only_where_there_is_no_room():
    def cut(count, place=lambda instance: instance):
        instance = place(make({f"aws_lambda_function.container_demo_{v}": 1 for v in range(count)}, [], 1))
        return any("…" in box.name for box in lay_out(Display(instance).picture).boxes)

    assert not cut(7) and not cut(7, arranged)
    assert cut(40) and cut(40, arranged)
