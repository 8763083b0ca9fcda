"""Starting the real app, and working it as a person would."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect

expect.set_options(timeout=20_000)
PLAYER = "document.querySelector('.ssg-player').player"
# Streamlit says that it is running only once the server has answered, which can take any time.
# Messages long after the last input are polls, which never end.
_NOTE_UNANSWERED = """{
  const { send } = WebSocket.prototype;
  let lastInput = -Infinity;
  for (const kind of ["pointerup", "keydown", "change"])
    addEventListener(kind, () => (lastInput = performance.now()), true);
  WebSocket.prototype.send = function (data) {
    if (performance.now() - lastInput < 2000) window.unansweredSince = performance.now();
    this.addEventListener("message", () => delete window.unansweredSince, { once: true });
    send.call(this, data);
  };
}"""


def launch_browser(playwright, *flags):
    """Use the Chromium or Chrome that is installed; failing that, have Playwright fetch its own."""
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if not path and not Path(playwright.chromium.executable_path).exists():
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)
    offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    return playwright.chromium.launch(executable_path=path, args=[offline, "--disable-gpu", *flags])


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Server:
    """`ssgviz` with these arguments.

    SSGVIZ_COMMAND names an installed copy to test in place of the checkout.
    """

    def __init__(self, *arguments, command=None, cwd=None):
        installed = os.environ.get("SSGVIZ_COMMAND")
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}/"
        program = [installed] if installed else [sys.executable, "-m", "ssgviz"]
        self.command = (
            command(self.port) if command else [*program, *arguments, "--no-browser", f"--port={self.port}"]
        )
        self.cwd = cwd

    def __enter__(self):
        self.process = subprocess.Popen(self.command, cwd=self.cwd, stdout=subprocess.DEVNULL)
        deadline = time.monotonic() + 60
        while time.monotonic() < deadline and self.process.poll() is None:
            with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
                return self
            time.sleep(0.02)
        self.process.kill()
        raise RuntimeError("the app did not start")

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def restart(self):
        self.__exit__()
        self.__enter__()


class Tab:
    """A page in a new browser profile, or in `context`. `faults` has console errors and outside requests."""

    def __init__(self, browser, width=1366, height=768, context=None, **options):
        self.context = context or browser.new_context(**options)
        self.page = self.context.new_page()
        self.page.set_viewport_size({"width": width, "height": height})
        self.page.set_default_timeout(20_000)
        self.page.add_init_script(_NOTE_UNANSWERED)
        self.faults = []
        self.page.on("request", self._note)
        self.page.on("pageerror", lambda error: self.faults.append(error.stack or error.message))
        self.page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        self.caption = self.page.locator(".ssg-caption")

    def _note(self, request):
        if urlsplit(request.url).hostname not in (None, "127.0.0.1"):
            self.faults.append(f"outside request: {request.url}")

    def widget(self, key):
        """The widget with this key. Until a run ends, Streamlit keeps those that the run has replaced."""
        return self.page.locator(f".st-key-{key}:not([data-retained], [data-stale=true])")

    def open(self, url):
        self.page.goto(url)
        self.page.locator(".ssg:not(.ssg-history)").first.wait_for()
        return self.settle()

    def settle(self):
        """Wait until Streamlit has been idle for a moment, with all messages heard and all work stored."""
        self.page.evaluate(
            """() => new Promise((resolve, reject) => {
              // Ticks are counted too, since one long task can use up the time before a click is sent.
              let [busy, quietTicks] = [performance.now(), 0];
              const stuck = () => new Error(JSON.stringify(window.ssgvizMail?.link.messages).slice(0, 300));
              setTimeout(() => reject(stuck()), 60_000);
              const timer = setInterval(() => {
                const state = document.querySelector('[data-testid=stApp]')?.dataset.testScriptState;
                const link = window.ssgvizMail?.link;
                const unsent = link?.messages.length || (link?.store.unsaved.length && !link.store.trouble);
                const behind = window.ssgvizMail?.behind && !window.ssgvizMail.pressed;
                const asked = performance.now() - window.unansweredSince < 5000;
                if ((state && state !== 'notRunning') || unsent || behind || asked)
                  [busy, quietTicks] = [performance.now(), 0];
                if (++quietTicks < 12 || performance.now() - busy < 250) return;
                window.knownSession = link?.session;
                resolve(clearInterval(timer));
              }, 10);
            })"""
        )
        return self

    def reconnected(self):
        """Wait until a restarted server has taken back this tab's work. Do nothing else to the page."""
        known = self.page.evaluate("window.knownSession")
        self.page.wait_for_function(
            "(known) => window.ssgvizMail.link.session !== known", arg=known, timeout=90_000
        )
        return self.settle()

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()
        return self.settle()

    def share(self):
        """Open the Share dialog, and return its link."""
        self.click("Share or export")
        return self.page.get_by_label("The link", exact=True).input_value()

    def add_scene(self, title):
        self.click("Share or export").page.get_by_placeholder("Title (optional)").fill(title)
        self.click("Add this step").page.get_by_role("dialog").wait_for(state="detached")
        return self

    def lecture(self):
        self.view("Learn").widget("section").get_by_text("Lecture").click()
        return self.settle()

    def pin(self, name):
        return self.view("Plan").click(f"Pin {name}")

    def view(self, name):
        self.widget("view").get_by_text(name, exact=True).click()
        return self.settle()

    def choose(self, key, option):
        """Pick an option in the select box with this key."""
        self.widget(key).locator("input").click()
        self.page.get_by_role("option", name=option).first.click()
        return self.settle()

    def problem(self, short_name):
        self.widget("problem").get_by_text(short_name, exact=True).click()
        return self.settle()

    def enter(self, key, text):
        """Type into the field with this key."""
        field = self.widget(key).locator("input")
        field.fill(str(text))
        field.press("Enter")
        return self.settle()

    def upload(self, *paths):
        self.page.locator("[data-testid=stSidebar] input[type=file]").first.set_input_files(paths)
        report = self.page.locator(".st-key-upload-report, [data-testid=stAlert]")
        report.filter(has_text=Path(paths[0]).name).first.wait_for()
        return self.settle()

    def press(self, *keys):
        self.page.locator(".ssg-player").focus()
        for key in keys:
            self.page.keyboard.press(key)
        return self

    def player(self, expression):
        return self.page.evaluate(f"{PLAYER}.{expression}")

    def overflowing(self):
        """Each step and part of the player that is cut off or spills over."""
        return self.page.evaluate(
            """() => {
              const { player } = document.querySelector('.ssg-player');
              const parts = '.ssg-title, .ssg-legend, .ssg-acts, .ssg-caption, .ssg-controls';
              return player.timeline.frames.flatMap((_, step) => {
                player.go(step);
                return [...document.querySelectorAll(parts)]
                  .filter((p) => p.scrollWidth > p.clientWidth + 1 || p.scrollHeight > p.clientHeight + 3)
                  .map((part) => [step, part.className]);
              });
            }"""
        )

    def states(self):
        """Each drawn node's name, with its state's letter."""
        return self.page.evaluate(
            f"""() => {{
              const canvas = {PLAYER}.graph.canvas;
              const shown = canvas.items.filter((item) => canvas.isShown(item));
              return Object.fromEntries(shown.map((item) => [item.name, canvas.frame.states[item.id]]));
            }}"""
        )

    def spot(self, name):
        """Where on the page the first drawn node of this name is, in the close-up if that has it."""
        return self.page.evaluate(
            f"""(name) => {{
              const {{ graph }} = {PLAYER};
              const named = (canvas) => canvas.items.find((one) => one.name === name && canvas.isShown(one));
              const near = graph.closeUp?.root.hidden === false && graph.closeUp.canvas;
              const canvas = [near, graph.folding ? graph.folded : graph.canvas].find((c) => c && named(c));
              const item = named(canvas);
              const at = canvas.viewport.toScreen(item);
              const corner = canvas.viewport.container.getBoundingClientRect();
              return [corner.left + at.x, corner.top + at.y];
            }}""",
            name,
        )

    def click_node(self, name):
        self.page.mouse.click(*self.spot(name))
        self.page.wait_for_function("() => !document.querySelector('.ssg-surface[aria-busy=true]')")
        return self.settle()

    def download(self, label):
        with self.page.expect_download() as waiting:
            self.page.get_by_role("button", name=label, exact=True).click()
        return Path(waiting.value.path()).read_bytes()
