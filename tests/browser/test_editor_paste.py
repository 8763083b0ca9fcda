"""Pasting other formats into the editor, and its values and columns, in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import Tab
from tests.browser.hands import Hands

ARCS = [("1", "2"), ("1", "3"), ("2", "3")]
TASKS = "task,hours,team,needs\na,2,core,b\nb,3,web,\n"


@pytest.fixture(scope="module")
def shared_tab(browser, server):
    tab = Tab(browser, permissions=["clipboard-read", "clipboard-write"])
    yield tab.open(server.url).view("Watch")
    tab.context.close()


@pytest.fixture
def hands(shared_tab):
    yield Hands(shared_tab).start_blank()
    assert shared_tab.faults == []


def paste(hands, text, read=True):
    """Paste at the caret, through the clipboard."""
    hands.page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    hands.text.press("ControlOrMeta+v")
    if read:
        expect(hands.page.locator(".ssg-report")).to_contain_text("Pasted")
        hands.delivered()


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("3 3\n1 2\n1 3\n2 3\n", "Line 1 was read as the counts"),
        ("1: 2 3\n2: 3\n3:", "adjacency list"),
        ("[[0, 1, 1], [0, 0, 1], [0, 0, 0]]", "adjacency matrix"),
        ("graph TD\n  1 --> 2 & 3\n  2 --> 3\n", "Mermaid"),
    ],
)
def test_a_pasted_graph_is_one_edit(hands, text, said):
    before = hands.text.input_value()
    hands.text.press("ControlOrMeta+a")
    paste(hands, text)
    assert hands.graph() == ({"1": "1", "2": "1", "3": "1"}, ARCS)
    expect(hands.page.locator(".ssg-report")).to_contain_text(said)
    hands.keyboard.press("ControlOrMeta+z")
    expect(hands.text).to_have_value(before)
    hands.keyboard.press("ControlOrMeta+Shift+z")
    assert hands.delivered().graph()[1] == ARCS


def test_a_paste_joins_what_is_there_and_can_stay_text(hands):
    hands.paste("b: 5 # mine\n")
    paste(hands, "a b\nb c\n")
    assert hands.graph() == ({"b": "5", "a": "1", "c": "1"}, [("b", "c"), ("a", "b")])
    hands.page.get_by_role("button", name="Keep as text").click()
    expect(hands.text).to_have_value("b: 5 # mine\na b\nb c\n")


def test_the_editors_own_text_and_a_name_are_pasted_as_they_are(hands):
    hands.text.press("ControlOrMeta+a")
    for text in ("a: 2 # two\nb: x\nc: 1\n", "write docs"):
        paste(hands, text, read=False)
    hands.delivered()
    expect(hands.text).to_have_value("a: 2 # two\nb: x\nc: 1\nwrite docs")
    paste(hands, "\n", read=False)
    paste(hands, "0 1 0 0\n0 0 1\n0 0 0 1\n0 0 0 0", read=False)
    expect(hands.page.locator("#ssg-fault")).to_contain_text("Line 6: this row of the matrix has 3 entries")


@pytest.mark.parametrize(
    ("text", "fault", "missing"),
    [
        ("0 1 1\n0 0 1\n0 0", "Line 3: this row", " 0"),
        ("3 3\n1 2 5\n1 3 5", "Line 1 promises 3 edges", "\n2 3 5"),
        ("1 --> 2 & 3\n2 -->", "Line 2 ends too soon", " 3"),
    ],
)
def test_a_paste_is_mended_in_place(hands, text, fault, missing):
    hands.text.press("ControlOrMeta+a")
    paste(hands, text, read=False)
    expect(hands.page.locator("#ssg-fault")).to_contain_text(fault)
    hands.keyboard.insert_text(missing)
    expect(hands.page.locator(".ssg-report")).to_contain_text("Pasted")
    assert hands.delivered().graph()[1] == ARCS


def test_a_paste_asks_as_a_file_does_and_a_second_chart_keeps_its_labels(hands):
    hands.text.press("ControlOrMeta+a")
    paste(hands, "graph LR; A[Dig] --- B[Sow];", read=False)
    hands.page.get_by_role("button", name="Make the first end").click()
    expect(hands.page.locator(".ssg-report")).to_contain_text("Pasted")
    hands.text.press("ControlOrMeta+End")
    hands.keyboard.press("Enter")
    paste(hands, "A[Buy] --> B[Sow]")
    assert hands.graph()[1] == [("A", "B"), ("A 2", "B")]
    assert '"Buy"' in hands.text.input_value()


def test_a_pasted_tables_columns_outlive_a_rename(hands):
    hands.text.press("ControlOrMeta+a")
    paste(hands, TASKS)
    hands.mouse.dblclick(*hands.spot("a"))
    hands.type("first")
    hands.keyboard.press("Enter")
    expect(hands.text).to_have_value("first: 2\nb: 3\n\nfirst -> b\n")
    assert hands.delivered().box("first")["title"].endswith("team: core")


def test_a_file_is_mended_on_its_grid_and_its_budget_has_a_unit(shared_tab, tmp_path):
    (file := tmp_path / "sizes.csv").write_text("name,weight,Nach\na,1.5 GB,\nb,300 MB,a\nc,20 MB,\n")
    page = shared_tab.upload(file).page
    page.get_by_label("Role of Nach").select_option("needs")
    expect(shared_tab.widget("upload-report")).to_contain_text("Taking b requires a")
    shared_tab.enter("budget", "1.6 GB").widget("upload-details").get_by_role("button").click()
    page.get_by_label("Read row 4").click()
    expect(shared_tab.widget("upload-report")).to_contain_text("Read 2 nodes")
    expect(page.locator(".ssg-player")).to_contain_text("of 1,600 MB")
    hands = Hands(shared_tab.click("Close"))
    hands.open_text()
    expect(hands.text).to_have_value("budget = 1600\n\na: 1500\nb: 300\n\nb -> a\n")
    hands.text.press("ControlOrMeta+End")
    page.keyboard.type("d: 5")
    hands.delivered()
    expect(shared_tab.widget("budget").locator("input")).to_have_value("1.6 GB")
    assert shared_tab.faults == []
