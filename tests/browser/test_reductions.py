"""The Reductions view, as a student and a researcher use it."""

import json
import shutil

import pytest
from playwright.sync_api import expect

from tests.browser.driver import Server
from tests.reductions.oracle import EXAMPLES


@pytest.fixture
def view(app):
    return app.view("Reductions")


def verdicts(tab):
    return expect(tab.widget("verdicts"))


def button(tab, name):
    return tab.page.get_by_role("button", name=name, exact=True)


def hunt(tab):
    button(tab, "Find a counterexample").click()
    expect(tab.widget("hunt-report")).to_contain_text("Counterexample found")
    tab.settle()


def chain(tab, start, end):
    button(tab, "Chain them on the map").click()
    button(tab, start).click()
    button(tab, end).press("Enter")
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    verdicts(tab).to_contain_text(f"{end}: yes")


def test_a_broken_gadget_ends_on_its_drawn_counterexample(view):
    view.choose("reduction", "Independent Set → SSGW")
    view.page.get_by_role("tab", name="Formulas").click()
    view.enter("formula-edge-weight", "n +")
    expect(view.page.get_by_role("alert")).to_contain_text("'n +'")
    view.enter("formula-edge-weight", "n - 2")
    hunt(view)
    expect(view.caption).to_contain_text("{1, 2, 1-2} is weakly closed and weighs 2 × 1 + 0 = 2")
    assert view.player("graph.canvas.frame.states") == "bbkkk"
    verdicts(view).to_contain_text("false yes")
    expect(view.widget("formula-edge-weight")).to_be_visible()  # the sidebar stays on its tab
    view.page.set_viewport_size({"width": 1024, "height": 768})  # the last caption would take three lines
    assert view.settle().overflowing() == []
    button(view, "What was tried, size by size").click()
    expect(view.page.get_by_role("dialog").locator("tr").first).to_contain_text("vertices")
    view.page.keyboard.press("Escape")
    button(view.settle(), "Undo all changes").click()
    verdicts(view).to_contain_text("they agree")


def test_a_picked_set_is_mapped_along_a_chain_and_the_target_opens(view):
    chain(view, "Clique", "Maximal SSG")
    for vertex in "1273":
        view.click_node(vertex)
    expect(view.caption).to_contain_text("4 × 1 + 4 × 48 = 196, which is 96 short of B = 292")
    view.click_node("3").click_node("8")
    expect(view.caption).to_contain_text("= 350692, within q = 350692 ✓")
    box = view.widget("verdicts").bounding_box()
    assert box["y"] + box["height"] <= 768
    view.page.get_by_role("button", name="Open or download the target").click()
    assert json.loads(view.download(".json"))["budget"] == 379891
    button(view, "Open it as an instance").click()
    expect(view.widget("budget").locator("input")).to_have_value("379891")


def test_a_typed_formula_is_assigned_by_clicks_and_both_survive_a_reload(view, server):
    chain(view, "3-SAT", "Maximal SSG")
    field = view.widget("typed-source").locator("textarea")
    field.fill("(a | b | c) & (!a | !b | c) & (a | !b | !c) & (!a | b | !c)")
    field.press("Control+Enter")
    expect(view.caption).to_contain_text("Mapped forward")
    view.settle().click_node("a").click_node("b")
    expect(view.caption).to_contain_text("{a, b, ¬c} leaves C2 false ✗")
    view.open(server.url).click_node("¬b")
    expect(view.caption).to_contain_text(
        "{a, ¬b, ¬c} makes every clause true ✓; its image in Maximal SSG is maximal"
    )
    assert view.overflowing() == []


def test_an_uploaded_source_is_told_which_condition_it_fails(view, tmp_path):
    path = tmp_path / "path.col"
    path.write_text("p edge 3 2\ne 1 2\ne 2 3\n", encoding="utf-8")
    view.page.locator("[data-testid=stSidebar] input[type=file]").set_input_files(path)
    verdicts(view).to_contain_text("Clique: no")
    view.choose("reduction", "Clique → Exact SSG")
    expect(view.page.get_by_role("alert")).to_contain_text("a regular graph, but degrees run from 1 to 2")
    assert list(view.states()) == ["1", "2", "3"]


def test_a_file_is_refuted_and_reloaded_when_it_is_saved(tab, tmp_path):
    path = tmp_path / "mine.py"
    shutil.copy(EXAMPLES / "wrong_reduction.py", path)
    code = path.read_text(encoding="utf-8")
    with Server("--reduction", str(path)) as server:
        hunt(tab.open(server.url))
        expect(tab.caption).to_contain_text("6 × 1 + 2 × 3 = 12, exactly B")
        path.write_text(code + "1 / 0\n", encoding="utf-8")
        line = code.count("\n") + 1
        expect(tab.page.get_by_role("alert")).to_contain_text(f"line {line}: ZeroDivisionError")
        path.write_text(code.replace('"k",', '"2n",').replace("k + k *", "k + 2n *"), encoding="utf-8")
        verdicts(tab).to_contain_text("Exact SSG: no")
        verdicts(tab).to_contain_text("they agree")
        tab.page.goto("about:blank")
