"""The static site, built by the command and served from a subfolder by a plain file server."""

import csv
import random

import pytest
from playwright.sync_api import expect

import ssgviz
from benchmarks._instances import sparse_dag
from ssgviz import formats
from ssgviz.algorithms import methods
from ssgviz.algorithms.task import NEVER
from ssgviz.cli import main
from ssgviz.narrators import runs
from ssgviz.session import scenes
from tests.browser.hands import Hands
from tests.browser.site_driver import SiteTab, build_site
from tests.brute import make
from tests.formats.test_readings import book, hide
from tests.session import tab as model
from tests.student import homework_link, right_answers

CYCLE = make({"a": 1, "b": 2, "c": 4, "d": 5, "e": 3}, "a>b b>a c>a d>e", 9)


@pytest.fixture(scope="module")
def student(browser, site):
    """One tab for all these tests, since Python takes seconds to start."""
    tab = SiteTab(browser)
    yield tab.open(site.url)
    tab.context.close()
    # Stopping a search shows as a request for a revoked blob.
    assert [
        fault for fault in tab.faults if "ERR_FILE_NOT_FOUND" not in fault and "ERR_INTERNET" not in fault
    ] == []


def captions(tab):
    return [frame["caption"] for frame in tab.player("timeline.run")]


def test_the_first_example_plays_before_python_is_there(browser, site):
    tab = SiteTab(browser)
    tab.context.route("**/pyodide*", lambda route: None)  # never answered
    tab.page.goto(site.url)
    expect(tab.press("ArrowRight").caption).to_have_text(model.Tab().captions[1])
    expect(tab.page.get_by_text("Starting Python")).to_be_visible()
    tab.context.close()


def test_a_drawn_cycle_plays_all_four_problems_as_the_library_does_and_offline(student, site):
    hands = Hands(student.view("Watch")).start_blank()
    hands.add(200, 100)
    hands.delivered().link("a", (300, 250))
    hands.type("2")
    hands.link("b", "a")
    hands.open_text().text.press("ControlOrMeta+End")
    hands.keyboard.insert_text("\nc: 4\nd: 5\ne: 3\nc -> a\nd -> e")
    student.settle().view("Watch").enter("budget", 9).enter("k", 1)
    for problem in ssgviz.Problem:
        story = runs.full_story(CYCLE, methods.choose(problem, k=1), NEVER)
        student.problem(problem).page.wait_for_function("() => !window.ssgvizSite.python.busy")
        assert captions(student.settle()) == [frame.caption for frame in story.frames]
    caption = student.press("ArrowRight", "ArrowRight").caption.inner_text()
    student.page.evaluate("navigator.serviceWorker.ready.then(() => true)")
    site.__exit__()
    try:
        expect(student.open(site.url).caption).to_have_text(caption)
        student.page.locator(".ssg-chart .main-svg").first.wait_for(state="attached")
    finally:
        site.__enter__()


def test_a_long_search_shows_progress_and_stops_with_its_best_set(student, tmp_path):
    rng = random.Random(0)
    instance = make({f"v{i}": rng.getrandbits(50) for i in range(60)}, budget="30%")
    (path := tmp_path / "hard.json").write_bytes(formats.write(instance, ".json"))
    student.view("Watch").problem("ssg").enter("k", 7).upload(path)  # or it would first seek the optimum
    student.widget("start-run").click()
    expect(student.widget("stop-run")).to_contain_text("guesses; best")
    student.page.get_by_role("button", name="Stop", exact=True).click()
    expect(student.widget("result-line")).to_contain_text("the run was stopped")
    student.choose("source", "A first tour")


def test_a_figures_close_up_is_the_same_as_the_librarys(student, site, tmp_path):
    graph = sparse_dag(120)
    student.open(scenes.link(site.url, scenes.Scene("watch", graph, methods.choose("ssg", k=0))))
    student.page.wait_for_function("() => !window.ssgvizSite.python.busy")
    expect(student.settle().press(*["ArrowRight"] * 4).page.locator(".ssg-close-up")).to_be_visible()
    theirs = student.click("Share or export").download("SVG")
    student.page.keyboard.press("Escape")
    ssgviz.animate(graph, k=0, method="scheme").save(path := tmp_path / "step.svg", step=5)
    close_ups = [svg.partition(b"This step")[2] for svg in (theirs, path.read_bytes())]
    assert close_ups[0] == close_ups[1] and close_ups[0].count(b"<text") > 4


def test_homework_is_done_on_the_site_and_graded(student, site, tmp_path):
    link = homework_link("Week 1", ["kernel", "algorithm-1", "clique"], url=site.url)
    student.open(link).enter("student-name", "Ada")
    for number, answer in enumerate(right_answers(link, "Ada").values()):
        if number:
            student.widget("next").click()
        student.settle().enter("answer", answer).widget("check").click()
        expect(student.caption).to_contain_text("Right.")
    (path := tmp_path / "ada.json").write_bytes(student.download("Download my answers"))
    assert main(["grade", str(path), "-o", str(tmp_path / "grades.csv")]) == 0
    (row,) = csv.DictReader((tmp_path / "grades.csv").read_text("utf-8-sig").splitlines())
    assert (row["name"], row["score"], row["out of"]) == ("Ada", "3", "3")


def test_the_apps_link_opens_and_a_built_in_lecture_plays(browser, site, tmp_path):
    app = model.Tab().set("source", "A first tour")
    link = app.share(step=5)
    app.press("Add this step").set("view", "Reductions").share(step=2)
    reduction = app.captions[2]
    app.press("Add this step").set("view", "Learn").set("section", "lecture")
    (path := tmp_path / "talk.json").write_bytes(app.press("export-lecture").download("save-list"))
    with build_site(tmp_path, "--scenes", str(path)) as own:
        tab = SiteTab(browser, width=390, height=844).open(own.url)
        expect(tab.caption).to_have_text(app.captions[5])
        expect(tab.press("PageDown").caption).to_have_text(reduction)
        assert tab.page.evaluate("document.documentElement.scrollWidth") == 390
        expect(tab.open(f"{own.url}#{link.partition('#')[2]}").caption).to_have_text(app.captions[5])
        tab.context.close()
    assert tab.faults == []


def test_live_figures_play_without_python_and_keep_to_themselves(browser, site):
    app = model.Tab().set("source", "A first tour")
    app.share(step=0)
    app.press("embed").set("embed-site", site.url).set("embed-inputs", ["graph", "k", "budget"])
    tab = SiteTab(browser, width=760, height=1000)
    fetched, page = [], tab.page
    page.on("request", lambda request: fetched.append(request.url))
    tab.context.route(
        "**/lesson",
        lambda route: route.fulfill(body=app.control("iframe").text * 5, content_type="text/html"),
    )
    page.goto(site.url + "lesson")
    first, second, *others = (page.frame_locator("iframe").nth(at) for at in range(5))
    first.get_by_role("button", name="Next step").click()
    expect(first.locator(".ssg-caption")).to_have_text(app.captions[1])
    for part in (second.get_by_role("button", name="Play"), second.get_by_label("Budget", exact=True).last):
        expect(part).to_be_in_viewport(ratio=1)
    assert not [url for url in fetched if "pyodide" in url or "plotly" in url]

    hands = Hands(tab)
    hands.page = page.frames[2]
    x, y = hands.weight_spot("a")
    corner = page.locator("iframe").nth(1).bounding_box()
    hands.drag((corner["x"] + x, corner["y"] + y), (corner["x"] + x + 40, corner["y"] + y - 40))
    budget = second.locator("[data-key=budget] input")
    budget.fill("20")
    budget.press("Enter")
    expect(second.locator(".ssg-caption")).to_contain_text("budget of 20", timeout=120_000)
    expect(first.locator(".ssg-caption")).to_have_text(app.captions[1])
    for at, other in enumerate(others, 2):
        page.locator("iframe").nth(at).scroll_into_view_if_needed()
        expect(other.locator(".ssg-caption")).to_contain_text(app.captions[0])
    assert hands.ask("editor.told.graph.nodes[0].weight") == hands.graph()[0]["a"] != "9"
    assert page.evaluate(
        "async () => [localStorage.length, sessionStorage.length, await indexedDB.databases()]"
    ) == [0, 0, []]
    tab.context.close()
    assert tab.faults == []


def test_a_slide_and_a_repair_fetch_their_libraries_when_first_needed(student, site):
    student.open(
        scenes.link(site.url, scenes.Scene("slide", settings={"text": r"$\sqrt[3]{n} \in \mathbb{R}$"}))
    )
    expect(student.page.locator(".ssg-proof mroot")).to_have_text("n3")
    student.open(scenes.link(site.url, scenes.Scene("practice", settings={"exercise": "repair", "seed": 1})))
    student.widget("answer").locator("textarea").fill("edge weight = n; budget = 5k")
    student.widget("check").click()
    expect(student.caption).to_contain_text("Not right.")


def test_a_workbook_is_read_and_a_question_is_asked_on_its_grid(student, tmp_path):
    (path := tmp_path / "plan.xlsx").write_bytes(book("Task|Hours|Needs\na|2\nold|9\nb|3|a", hide([3])))
    student.view("Watch").upload(path).page.get_by_label("Read row 3").click()
    expect(student.widget("upload-report")).to_contain_text("Read 2 nodes and 1 arc")
