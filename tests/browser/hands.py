"""Working the editor as a person would."""

EDITOR = "document.querySelector('.ssg-player').player.editor"


class Hands:
    """Places are in pixels from the canvas's corner."""

    def __init__(self, tab):
        self.tab, self.page = tab, tab.page
        self.mouse, self.keyboard = tab.page.mouse, tab.page.keyboard
        self.text = tab.page.get_by_label("The graph as text", exact=True)

    def start_blank(self):
        self.page.get_by_role("button", name="Draw", exact=True).click()
        self.page.get_by_text("Double-click anywhere").wait_for()
        self.tab.settle()
        return self

    def ask(self, expression, argument=None):
        return self.page.evaluate(f"(argument) => (editor => {expression})({EDITOR})", argument)

    def graph(self):
        """What the canvas draws: each node's weight, in order, and the arcs."""
        weights, arcs = self.ask(
            """(({ ids, picture }) => [
                ids.flatMap((id, item) => (id === undefined ? [] : [[id, picture.nodes[item].weight]])),
                picture.edges.map(({ from, to }) => [ids[from], ids[to]]),
            ])(editor.sketched)"""
        )
        return dict(weights), [tuple(arc) for arc in arcs]

    def places(self):
        """Where on the page each node is."""
        return {name: tuple(round(value) for value in self.spot(name)) for name in self.graph()[0]}

    def spot(self, name, below=0):
        """A place on the node's name or, `below` its centre by 15 layout units, on its rim."""
        box = self.box(name)
        return self.on_page({"x": box["x"] - (0 if below else box["width"] / 2 - 15), "y": box["y"] + below})

    def box(self, name):
        return self.ask("editor.sketched.picture.nodes[editor.sketched.ids.indexOf(argument)]", name)

    def weight_spot(self, name):
        box = self.box(name)
        return self.on_page({"x": box["x"] - box["width"] / 2 + box["split"] + 9, "y": box["y"]})

    def open_text(self):
        if not self.text.is_visible():
            self.tool("The graph as text")
        return self

    def on_page(self, point):
        at = self.ask("editor.player.graph.canvas.viewport.toScreen(argument)", point)
        return self.at(at["x"], at["y"])

    def at(self, x, y):
        corner = self.ask("editor.player.graph.canvas.surface.getBoundingClientRect().toJSON()")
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
        (x0, y0), (x1, y1) = self.on_page(self.box(tail)), self.on_page(self.box(head))
        self.mouse.click((x0 + x1) / 2, (y0 + y1) / 2)

    def tool(self, name):
        self.page.locator(".ssg-player, .ssg-history").get_by_role("button", name=name).click()

    def type(self, *runs):
        """Type these runs of characters with Tab between them."""
        for place, run in enumerate(runs):
            if place:
                self.keyboard.press("Tab")
            self.keyboard.type(run)

    def paste(self, text):
        self.open_text().text.focus()
        self.keyboard.press("ControlOrMeta+a")
        self.keyboard.insert_text(text)

    def delivered(self):
        """Wait until the server has confirmed every edit and the picture is at rest."""
        self.page.wait_for_function(
            """() => {
              const stale = document.querySelector('.ssg-player:is([data-outdated], [data-waiting])');
              return !(window.ssgvizMail ?? window.ssgvizSite.python).link.messages.length && !stale;
            }"""
        )
        self.tab.settle()
        return self
