"""Changing the graph while the algorithm runs on it. The café's figures are worked out by hand."""

import psutil
import pytest
from playwright.sync_api import expect

from ssgviz.session import scenes
from tests.browser.driver import Tab
from tests.browser.hands import Hands

FIRST_ADDITION = ["ArrowRight"] * 9


@pytest.fixture
def hands(app):
    return Hands(app)


def drag_by(hands, start, pixels):
    hands.mouse.move(*start)
    hands.mouse.down()
    hands.mouse.move(start[0] + pixels, start[1], steps=8)
    hands.mouse.up()
    return hands.delivered()


def test_a_dragged_weight_flips_the_choice_in_place_and_is_one_step_of_undo(hands):
    app = hands.tab.press(*FIRST_ADDITION).settle()
    expect(app.caption).to_contain_text("Take Set up the terrace")
    centres = [hands.on_page(hands.box(name)) for name in ("lunch", "terrace", "pipes")]
    drag_by(hands, hands.weight_spot("terrace"), 80)  # 15 + 8 + 4 is past the budget of 24
    expect(app.caption).to_contain_text("Take Serve coffee")
    assert hands.graph()[0]["terrace"] == "15"
    assert [hands.on_page(hands.box(name)) for name in ("lunch", "terrace", "pipes")] == centres
    expect(app.press("d").caption).to_contain_text("Drop Serve lunch and Set up the terrace")
    app.press("ControlOrMeta+z")
    assert hands.delivered().graph()[0]["terrace"] == "7"


def test_a_guess_that_leaves_the_run_stays_on_screen(hands):
    app = hands.tab.press("]", "]", "ArrowRight").settle()
    expect(app.caption).to_contain_text("Train the staff and Lay the pipes, which makes 17")
    drag_by(hands, hands.weight_spot("terrace"), 52)  # at 12 the empty guess fills the budget
    assert hands.graph()[0]["terrace"] == "12"
    expect(app.caption).to_contain_text("which makes 17")
    expect(app.press("End").caption).to_contain_text("no heavier than the best so far, 24")


def test_two_runs_side_by_side_follow_one_drag_on_a_projector(hands):
    app = hands.tab.press("p", "j").settle().click("Compare").press("k").settle()
    expect(app.caption).to_contain_text("k = 0 takes Set up the terrace, and k = 1 guesses Serve coffee")
    left = app.press(*["ArrowRight"] * 7).settle().caption.locator(".ssg-caption-side").first
    expect(left).to_contain_text("k = 0: Take Set up the terrace")
    drag_by(hands, hands.weight_spot("terrace"), 80)
    expect(app.caption).to_contain_text("Take Serve coffee")
    expect(app.caption).not_to_contain_text("terrace")
    app.click("Same graph")
    expect(left).to_contain_text("Take Set up the terrace")


def test_the_budget_and_a_member_of_a_cycle_change_by_mouse_and_by_keys(hands):
    app, mark = hands.tab.press(*FIRST_ADDITION).settle(), hands.page.get_by_label("The budget's mark").first
    box, track = mark.bounding_box(), hands.page.locator(".ssg-bar-limit").first.bounding_box()
    drag_by(hands, (box["x"] + box["width"] / 2, box["y"] + 9), track["width"] / 4)
    expect(app.caption).to_contain_text("adds 29, which fits in the 30 left")
    mark.press("ArrowLeft")
    expect(app.caption).to_contain_text("adds 29, which fits in the 29 left")
    mark.press("Enter")
    hands.type("x\n")
    expect(hands.page.locator(".ssg-notice")).to_contain_text("budget")
    hands.page.get_by_label("New budget").first.fill("100%")
    hands.keyboard.press("Enter")
    expect(app.caption).to_contain_text("adds 29, which fits in the 51 left")

    app.press("Shift+N", "ArrowUp", "ArrowUp")  # the last node, Set prices, is in the folded cycle
    expect(app.caption).to_contain_text("adds 31, which fits in the 53 left")
    assert "Set prices" in app.states()


def test_a_late_answer_to_a_typed_budget_leaves_the_keys_where_they_are(hands, server):
    app, process = hands.tab.press(*FIRST_ADDITION).settle(), psutil.Process(server.process.pid)
    hands.page.get_by_label("The budget's mark").first.press("Enter")
    process.suspend()
    try:
        hands.type("100%\n")
        app.press("Shift+N")
    finally:
        process.resume()
    hands.delivered().keyboard.press("ArrowUp")
    expect(app.caption).to_contain_text("adds 30, which fits in the 52 left")


def test_a_finger_drags_a_weight_on_a_phone(browser, server):
    tab = Tab(browser, 390, 664, has_touch=True, is_mobile=True).open(server.url)
    hands, device = Hands(tab.press(*FIRST_ADDITION).settle()), tab.context.new_cdp_session(tab.page)
    x, y = hands.weight_spot("terrace")
    for kind, points in (
        ("touchStart", [y]),
        ("touchMove", [y - 30]),
        ("touchMove", [y - 80]),
        ("touchEnd", []),
    ):
        device.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": p} for p in points]}
        )
    expect(tab.caption).to_contain_text("Take Serve coffee")
    assert len(tab.states()) == 9 and not tab.player("graph.closeUp")
    tab.context.close()


def test_clicks_before_play_pick_by_hand_and_keep_the_optimum_back(app):
    app.choose("source", "A release plan")
    for spot in [app.spot(name) for name in ("design kit", "catalogue", "accounts")]:
        app.page.mouse.click(*spot)
    expect(app.page.locator(".ssg-bar-text").first).to_have_text("22 of 38 used; +7 fits")
    expect(app.caption).to_contain_text("also needs database")
    expect(app.click("Add what they need").caption).to_have_text(
        "A valid answer of weight 29. There is a better one."
    )
    expect(app.click_node("payments").caption).to_contain_text("that is the proven optimum")
    app.page.locator(".ssg-bar-segment").first.hover()
    assert app.player("graph.canvas.lit.size") == 1


def test_comments_outlive_another_reading_of_the_file(hands, tmp_path):
    (path := tmp_path / "tasks.csv").write_text("task,hours,needs\napi,4,\nweb,6,api\n", "utf-8")
    hands.tab.upload(path)
    typed = hands.open_text().text.input_value().replace("api: 4", "api: 4 # ask Kim")
    hands.text.fill(f"# draft\n{typed}")
    hands.delivered().tab.click("Turn arcs round")
    expect(hands.text).to_have_value("# draft\n" + typed.replace("web -> api", "api -> web"))


def test_a_large_table_opens_folded_and_a_group_stays_open_through_edits(hands, tmp_path):
    rows = (f"task {v},{v + 1},Team {v % 4},task {v // 2}\n" for v in range(1, 60))
    (path := tmp_path / "big.csv").write_text("id,hours,Team,needs\ntask 0,1,Team 0,\n" + "".join(rows))
    app = hands.tab.upload(path).click_node("Team 3")
    app.click_node("task 7").press("ArrowUp")
    expect(app.page.locator(".ssg-bar-text").first).to_contain_text("9 h of 915.5 h")
    expect(app.settle().page.locator(".ssg-close-title")).to_contain_text("Team 3")
    assert "Team" in scenes.from_link(scenes.parameters(app.share())).graph.nodes[0].columns
    app.page.keyboard.press("Escape")
    app.settle().click("Compare")  # which shows no groups
    assert not scenes.from_link(scenes.parameters(app.share())).graph.nodes[0].columns
