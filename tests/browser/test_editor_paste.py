"""Pasting other formats into the editor, and its values and columns, in a real browser."""

import json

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
        hands.page.wait_for_function("!document.querySelector('.ssg-editor').editor.tidying")


def downloaded(hands):
    hands.delivered()
    hands.page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    with hands.page.expect_download() as download:
        hands.page.get_by_role("button", name=".json").click()
    hands.keyboard.press("Escape")
    nodes = json.loads(download.value.path().read_text(encoding="utf-8"))["nodes"]
    return {node["id"]: (node.get("value"), node.get("columns")) for node in nodes}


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
    assert hands.graph()[1] == ARCS


def test_a_paste_joins_what_is_there_and_can_stay_text(hands):
    hands.paste("b: 5 # mine\n")
    paste(hands, "a b\nb c\n")
    assert hands.graph() == ({"b": "5", "a": "1", "c": "1"}, [("a", "b"), ("b", "c")])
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
    assert hands.graph()[1] == ARCS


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


def test_values_and_columns_outlive_edits(hands):
    hands.text.press("ControlOrMeta+a")
    paste(hands, TASKS)
    hands.delivered().mouse.click(*hands.spot("a"))
    hands.type("first", "4", "7.50")
    hands.keyboard.press("Enter")
    expect(hands.text).to_have_value("first: 4 value 7.50\nb: 3\n\nfirst -> b\n")
    hands.mouse.click(*hands.spot("b"))
    hands.keyboard.press("Delete")
    hands.delivered().page.reload()
    hands.tool("Undo")
    assert downloaded(hands) == {"first": (7.5, {"team": "core"}), "b": (0, {"team": "web"})}

    box = hands.ask("editor.board.boxes.get('first')")
    hands.mouse.dblclick(*hands.on_page({"x": box["x"] + box["width"] / 2 - 12, "y": box["y"]}))
    hands.keyboard.press("Backspace")
    hands.keyboard.press("Enter")
    assert downloaded(hands) == {"first": (None, {"team": "core"}), "b": (None, {"team": "web"})}
