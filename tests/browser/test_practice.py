from playwright.sync_api import expect

from ssgviz.session import scenes
from ssgviz.teaching.homework import answer_file, grading
from tests import student


def test_a_student_does_a_homework_and_hands_it_in(tab, server):
    link = student.homework_link("Week 1", ["kernel", "tree-row"], url=server.url)
    tab.page.goto(link)
    tab.enter("student-name", "Student A")
    answers = student.right_answers(link, "Student A")
    expect(tab.caption).to_contain_text("Click each node of the kernel")
    for name in answers["kernel"].split():
        tab.click_node(name)
    expect(tab.widget("answer").locator("input")).to_have_value(answers["kernel"].replace(" ", ", "))
    tab.widget("check").locator("button").click()
    expect(tab.caption).to_contain_text("Right. The kernel")
    expect(
        tab.widget("exercise").get_by_role("radio", name="Kernel")
    ).to_be_checked()  # its label has changed

    tab.widget("next").locator("button").click()
    expect(tab.caption).to_contain_text("In the last row")
    for weight in ("7", "0", "3", "7"):
        tab.page.locator(".ssg-strip").last.get_by_text(weight, exact=True).click()
        tab.settle()
    expect(tab.page.locator(".ssg-cell[aria-pressed=true]")).to_have_text(["0", "3"])
    expect(tab.widget("answer").locator("input")).to_have_value("0, 3")
    tab.widget("answer").locator("input").fill(answers["tree-row"])
    tab.widget("check").locator("button").click()  # with no Enter first
    expect(tab.caption).to_contain_text("Right.")

    tab.settle().page.reload()
    expect(tab.page.get_by_text("2 of 2 right")).to_be_visible()
    handed_in = answer_file.read(tab.download("Download my answers"))
    assert grading.marks_of(handed_in) == {"kernel": True, "tree-row": True}


def test_on_a_small_phone_the_graph_and_the_explanation_are_clear_of_the_answer_bar(tab, server):
    tab.page.set_viewport_size({"width": 390, "height": 664})
    for exercise, answer in (("tree-row", "1"), ("algorithm-1", "a")):
        tab.page.goto("about:blank")
        tab.open(
            scenes.link(server.url, scenes.Scene("practice", settings={"exercise": exercise, "seed": 2}))
        )
        tab.enter("answer", answer).click("Check")
        expect(tab.caption).to_contain_text("Not right.")
        graph, caption = tab.page.locator(".ssg-graph").bounding_box(), tab.caption.bounding_box()
        assert graph["y"] > 0 and graph["height"] >= 135 and tab.player("graph.closeUp") is None
        assert caption["y"] + caption["height"] <= tab.widget("answering").bounding_box()["y"] < 664
    rules = tab.page.get_by_text("Its gain is its weight")
    expect(rules).to_be_hidden()
    tab.page.locator(".ssg-task").click()
    expect(rules).to_be_visible()
