"""Long names in a reduction's captions."""

from ssgviz import reductions
from ssgviz.narrators.reductions.side_by_side import SideBySide
from ssgviz.reductions.chain import Chain


def test_names_that_differ_only_in_the_middle_still_differ():
    names = [f"Move the whole shop (phase {n}) to the cloud in the north and south" for n in (2, 3)]
    source = reductions.Question("independent-set", names, [tuple(names)], size=1)
    sides = SideBySide(Chain([reductions.load("independent-set-to-ssgw")], source))
    assert ["phase 2" in sides.origin_name(1, names[0]), "phase 3" in sides.origin_name(1, names[1])] == [
        True
    ] * 2
