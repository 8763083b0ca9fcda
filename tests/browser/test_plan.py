"""The plan table beside the graph, on the example with values."""

import io

import openpyxl
import pytest
from playwright.sync_api import expect


@pytest.fixture
def plan(app):
    return app.choose("source", "The most valuable release").view("Plan")


def names(tab):
    return tab.page.locator(".ssg-plan-rows tr[data-state] td:nth-child(2) button").all_inner_texts()


def press(tab, name):
    tab.page.get_by_role("button", name=name, exact=True).click()
    return tab.settle()


def test_rows_and_nodes_follow_each_other_and_marks_solve_again(plan):
    page, selected = plan.page, plan.page.locator(".ssg-plan-rows [aria-selected=true]")
    assert page.locator(".st-key-result-line").bounding_box()["y"] < 735
    press(plan, "refunds")
    expect(plan.caption).to_contain_text("Adding refunds costs 3 more, displaces search")
    assert plan.states()["search"] == "d"
    plan.click_node("search")
    expect(selected).to_contain_text("search")
    plan.press("Escape")
    expect(selected).to_have_count(0)

    page.get_by_role("button", name="Pin refunds").dblclick()
    expect(page.locator(".ssg-plan-notes")).to_contain_text("search went out")
    press(plan, "Ban payments")
    expect(plan.caption).to_contain_text("pinning 'refunds' forces 'payments', which is banned")
    press(plan, "Pin refunds")
    expect(plan.caption).to_contain_text("worth 99")
    press(plan, "Download")
    sheet = openpyxl.load_workbook(io.BytesIO(plan.download("The plan, for Excel"))).active
    assert ("payments", "out", "banned") in [row[1:4] for row in sheet.values]


def test_listing_what_moved_does_not_go_by_name(app, tmp_path):
    (path := tmp_path / "tasks.csv").write_text("id,weight,value,needs\na,4,9,\nb,4,1,\nremoved,30,1,\n")
    app.upload(path).click("Maximise value").enter("budget", 5).view("Plan")
    assert sorted(names(press(press(app, "Pin b"), "List them"))) == ["a", "b"]


def test_values_are_ticked_and_typed_and_a_search_hides_no_row_from_its_group(app, tmp_path):
    (path := tmp_path / "a.csv").write_text("id,weight,Epic\na,4,X\nb,3,X\nc,2,Y\nd,1,Y\n")
    page = app.view("Plan").upload(path).enter("budget", 5).page
    expect(page.locator(".ssg-plan-notes")).to_contain_text("only fills the budget")
    page.get_by_label("Want b").check()
    expect(app.caption).to_contain_text("worth 1 and weighs 3")
    app.settle().page.get_by_label("Value of a").fill("7")
    page.keyboard.press("Enter")
    expect(app.caption).to_contain_text("worth 7 and weighs 4")
    press(app, "Pin b").page.get_by_label("Group by").select_option("Epic")
    page.get_by_label("Search the plan").fill("pinned")
    assert names(press(app, "Ban all of X")) == []
    page.get_by_label("Search the plan").fill("banned")
    assert sorted(names(app)) == ["a", "b"]
    press(app, "Ban all of X").page.get_by_label("Search the plan").fill("is:marked")
    assert names(app) == ["b"]


def test_sorting_searching_and_subtotals(plan):
    page = plan.page
    press(plan, "Value")
    assert names(plan)[:3] == ["checkout", "catalogue", "mobile app"]
    page.get_by_label("Search the plan").fill("sales")
    assert names(plan) == ["checkout", "refunds", "payments"]
    page.get_by_label("Group by").select_option("area")
    group = page.locator(".ssg-plan-group")
    assert " ".join(group.inner_text().split()) == "▾ Sales 2 of 3 in the plan 14 of 17 48 of 56"
    plan.settle().open(page.url)
    expect(page.get_by_label("Search the plan")).to_have_value("sales")
    assert (names(plan), group.count()) == (["checkout", "refunds", "payments"], 1)
    press(plan, "Ban all of Sales")
    expect(group).to_contain_text("0 of 3 in the plan")

    page.get_by_role("button", name="checkout", exact=True).focus()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(plan.caption).to_contain_text("You banned refunds.")


def test_thousands_of_rows_scroll_and_names_stay_text(app, tmp_path):
    path = tmp_path / "many.csv"
    rows = "".join(f"<b>{i}</b>,0.{i % 9 + 1}\n" for i in range(3200))
    path.write_text(f"id,weight\n{rows}", "utf-8")
    app.view("Plan").upload(path)
    expect(app.page.locator(".ssg-plan-count")).to_have_text("3200 nodes")
    press(app, "Node").page.locator(".ssg-plan-rows").evaluate("(rows) => rows.scrollTo(0, 1e9)")
    press(app, "<b>3199</b>")
    expect(app.caption).to_contain_text("<b>3199</b>")
    assert len(names(app)) < 300
    app.page.get_by_label("Group by").select_option("Plan")
    expect(app.page.locator(".ssg-plan-group")).to_contain_text("799.5")


def test_on_a_phone_the_trade_comes_into_view(plan):
    plan.page.set_viewport_size({"width": 390, "height": 600})
    plan.page.locator(".st-key-result-line").scroll_into_view_if_needed()
    plan.page.get_by_role("button", name="refunds", exact=True).evaluate(
        "(row) => { row.scrollIntoView(); row.click(); }"
    )
    expect(plan.caption).to_contain_text("Adding refunds")
    expect(plan.caption).to_be_in_viewport(ratio=0.9)
