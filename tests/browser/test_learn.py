"""A lecture by keyboard alone, and a list of scenes."""

from playwright.sync_api import expect

from ssgviz.teaching import lessons
from tests.browser.driver import Tab

CAPTION = """() => {
  const caption = document.querySelector('.ssg-caption');
  return [caption.textContent, caption.scrollHeight - caption.clientHeight];
}"""


def test_a_clicker_goes_through_every_lesson_on_the_projector(app):
    app.page.emulate_media(reduced_motion="reduce")  # drawing the glides would take most of the time
    app.view("Learn").page.keyboard.press("p")
    for story in map(lessons.story, lessons.PAGES):
        expect(app.page.locator(".ssg-title")).to_have_text(story.title)
        for frame in story.frames:
            text, spill = app.page.evaluate(CAPTION)
            assert text.startswith(frame.caption) and spill <= 2, frame.caption  # an invitation may follow
            app.page.keyboard.press("PageDown")
    assert app.page.locator(".ssg-player").bounding_box() == {"x": 0, "y": 0, "width": 1366, "height": 768}
    app.press("Home", "PageUp")
    expect(app.caption).to_have_text(lessons.story(list(lessons.PAGES)[-2]).frames[-1].caption)
    app.press("Escape")
    expect(app.page.locator(".ssg-projector")).to_have_count(0)


def test_scenes_are_gathered_saved_opened_and_stepped_through(app, server, tmp_path):
    captions = []
    for example, title in (("Four cycles", "Cycles"), ("The lazy clerk", "Laziness")):
        captions.append(app.choose("source", example).press("]", "ArrowRight").caption.inner_text())
        app.add_scene(title)
    (path := tmp_path / "talk.json").write_bytes(
        app.lecture().click("Save or export…").download("Save the list")
    )

    other = Tab(app.context.browser).open(server.url).lecture()
    expect(other.page.get_by_text("No scenes yet")).to_be_visible()
    other.page.locator("input[type=file]").set_input_files(path)
    expect(other.caption).to_have_text(captions[0])
    expect(other.press("PageDown").caption).to_have_text(captions[1])
    expect(other.page.locator(".ssg-title")).to_have_text("2 of 2 · Laziness")
    other.context.close()


def test_a_slide_is_saved_as_it_was_last_typed(app):
    app.lecture().click("Add a slide of text").widget("slide-text").locator("textarea").fill("Typed just now")
    app.page.get_by_role("button", name="Save or export…").click()
    assert b"Typed just now" in app.download("Save the list")
