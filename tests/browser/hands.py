"""Working the editor as a person would."""

EDITOR = "document.querySelector('.ssg-editor').editor"


class Hands:
    """Places are in pixels from the canvas's corner."""

    def __init__(self, tab):
        self.tab, self.page = tab, tab.page
        self.mouse, self.keyboard = tab.page.mouse, tab.page.keyboard
        self.text = tab.page.get_by_label("The graph as text")

    def start_blank(self):
        self.page.get_by_role("button", name="New graph").click()
        self.page.get_by_text("Double-click anywhere").wait_for()
        self.tab.settle()
        return self

    def ask(self, expression, argument=None):
        return self.page.evaluate(f"(argument) => (editor => {expression})({EDITOR})", argument)

    def graph(self):
        """What the canvas draws: each node's weight, in order, and the arcs."""
        weights, arcs = self.ask(
            """[[...editor.board.boxes].map(([id, box]) => [id, box.weight]),
                [...editor.board.routes.keys()].map((key) => editor.drawing.arcs.get(key))]"""
        )
        return dict(weights), [tuple(arc) for arc in arcs]

    def places(self):
        """Where on the page each node is."""
        return {name: tuple(round(value) for value in self.spot(name)) for name in self.graph()[0]}

    def spot(self, name, below=0):
        """`below` is in layout units: 15 is the rim."""
        box = self.ask("editor.board.boxes.get(argument)", name)
        return self.on_page({"x": box["x"], "y": box["y"] + below})

    def on_page(self, point):
        at = self.ask("editor.board.viewport.toScreen(argument)", point)
        return self.at(at["x"], at["y"])

    def at(self, x, y):
        corner = self.ask("editor.board.surface.getBoundingClientRect().toJSON()")
        return corner["left"] + x, corner["top"] + y

    def add(self, x, y):
        self.mouse.dblclick(*self.at(x, y))

    def drag(self, start, end):
        self.mouse.move(*start)
        self.mouse.down()
        self.mouse.move(*end, steps=2)
        self.mouse.up()

    def link(self, tail, head):
        """`head` is a name, or a place for a new node."""
        self.drag(self.spot(tail, 15), self.spot(head) if isinstance(head, str) else self.at(*head))

    def click_arc(self, tail, head):
        (x0, y0), (x1, y1) = self.spot(tail), self.spot(head)
        self.mouse.click((x0 + x1) / 2, (y0 + y1) / 2)

    def tool(self, name):
        self.page.locator(".ssg-editor, .ssg-history").get_by_role("button", name=name).click()

    def type(self, *runs):
        """Type these runs of characters with Tab between them."""
        for place, run in enumerate(runs):
            if place:
                self.keyboard.press("Tab")
            self.keyboard.type(run)

    def paste(self, text):
        self.text.focus()
        self.keyboard.press("ControlOrMeta+a")
        self.keyboard.insert_text(text)

    def delivered(self):
        """Wait until the server has confirmed every edit and the picture is at rest."""
        self.page.wait_for_function(
            """() => {
              const editor = document.querySelector('.ssg-editor')?.editor;
              return !window.ssgvizMail.link.messages.length && !editor?.tidying && !editor?.board.animation;
            }"""
        )
        self.tab.settle()
        return self
