"""The Learn view, worked without a browser."""

from ssgviz.teaching import lessons
from tests.session.tab import Tab


def opened(chapter, page):
    return Tab().set("view", "Learn").set("chapter", chapter).set("lesson", page)


def names(tab):
    return {node["name"] for node in tab.story["picture"]["nodes"]}


def test_the_contents_lead_to_every_page():
    tab, titles = Tab().set("view", "Learn"), []
    for chapter in tab.control("chapter").options:
        pages = tab.set("chapter", chapter).control("lesson").options
        titles += [tab.set("lesson", page).story["title"] for page in pages]
    assert titles == [lessons.story(page).title for page in lessons.PAGES]


def test_k_sizes_a_tight_family_and_survives_a_reload_but_not_a_turn_of_the_page():
    tab = opened("Approximation", "tight-1").set("lesson-k", 7)
    assert len(names(tab)) == len(names(tab.reload())) == 10
    assert tab.screen.find("own-graph") is None
    tab.event("leave", direction=1)
    assert (tab.control("lesson").value, tab.control("lesson-k").value) == ("tight-2", 0)


def test_a_link_carries_the_page_its_k_and_ones_own_graph():
    tab = (
        opened("Approximation", "sharp-1")
        .set("own-graph", True)
        .set("source", "Raising k")
        .set("lesson-k", 0)
    )
    other = Tab(link=tab.share(step=3))
    assert other.caption == tab.captions[3]
    assert other.story == tab.story != opened("Approximation", "sharp-1").story


def test_a_link_to_an_example_is_not_played_on_the_receivers_graph():
    link = opened("Approximation", "theorem-4").share()
    tab = opened("Approximation", "theorem-4").set("own-graph", True).set("lesson-k", 1)
    assert "Serve lunch" in names(tab)
    received = tab.reload(link=link)
    assert "v1" in names(received)
    assert received.control("lesson-k").value == 2


def test_a_graph_that_does_not_suit_is_explained_and_the_example_plays():
    tab = opened("Trees", "proposition-2").set("own-graph", True)
    assert "This page needs a forest, but" in tab.text
    assert "v8" in names(tab)
    assert "needs a forest" not in tab.set("source", "oriented tree").text


def test_a_try_by_hand_asks_for_clicks_only_where_they_work():
    tab = Tab()
    assert "Click nodes" in tab.control("stage").data["invitation"]
    assert "Click" not in tab.captions[0]
    tab.event("by hand", ids=["chairs"])
    assert tab.captions[0] == "A valid answer of weight 4. There is a better one."
