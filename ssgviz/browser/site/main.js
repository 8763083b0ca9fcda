// The site's page. It only draws the screens that the session sends, as ui/main.py does in the app.

import { loadScript, showWidget } from "../app/widgets.js";
import { applyTheme, element } from "../common/dom.js";
import { IS_FIGURE, recall } from "../store/storage.js";
import { Controls } from "./controls.js";
import { storedScreen } from "./figure.js";
import { Python } from "./python.js";

const FILES = document.currentScript.src;
const FULL_APP = "The fastest solvers are in the full app, which you install.";

/** @type {(name: string, content: string) => void} `content` is in base 64. */
function download(name, content) {
  const href = URL.createObjectURL(
    new Blob([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))]),
  );
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

class Site {
  /** @param {import("../player/types.js").Theme} theme */
  constructor(theme) {
    this.theme = theme;
    this.dark = matchMedia("(prefers-color-scheme: dark)");
    this.dark.addEventListener("change", () => this.draw(this.screen));
    this.screen = null;
    /** Plotly is large, so it waits until Python has all that it needs. */
    this.started = new Promise((resolve) => (this.noteStarted = resolve));
    this.python = new Python({
      screen: (screen, files) => this.#take(screen, files),
      starting: () => (this.loading.hidden = false),
      progress: (key, share, words) => document.querySelector(`[data-key="${key}"]`)?.show(share, words),
      failure: (message, fatal) => this.#fail(message, fatal),
      silence: (silent) => (this.silent.hidden = !silent),
    });

    const page = { act: this.python.act.bind(this.python), showWidget: this.#showWidget.bind(this) };
    const area = (/** @type {string} */ name) => new Controls(element(name), page);
    this.areas = {
      tabs: area("nav"),
      status: area("div.site-row.site-status"),
      notices: area("div.site-stack"),
      body: area("div.site-stack.site-body"),
      sidebar: area("div.site-stack"),
      dialog: area("div.site-stack"),
    };
    this.loading = element("span.site-small.site-loading", { role: "status" }, "Starting Python…");
    const end = element(
      "button.site-button",
      { type: "button", onclick: () => this.python.restart() },
      "Stop it",
    );
    const busy = "Python is still working. Stopping it keeps your graphs and code. ";
    this.silent = element("p.site-alert.site-warning", { role: "status", hidden: "" }, busy, end);
    this.loading.hidden = IS_FIGURE;
    this.trouble = element("p.site-alert.site-error", { role: "alert", hidden: "" });
    this.heading = element("h2", { id: "site-dialog" });
    this.#build();
  }

  /** @param {any} screen */
  draw(screen) {
    applyTheme(document.documentElement, this.theme, this.dark.matches);
    if (!(this.screen = screen)) return;
    const { tabs, notices, page, dialog } = screen;
    const lists = { tabs: IS_FIGURE ? [] : [tabs], notices, ...page, dialog: dialog?.body ?? [] };
    for (const [name, area] of Object.entries(this.areas)) area.update(lists[name]);
    const inputs = page.status.filter(({ labelled }) => labelled);
    document.body.classList.toggle("site-many-inputs", inputs.length > 2);
    this.heading.textContent = dialog?.title ?? "";
    if (!dialog) this.dialog.close();
    else if (!this.dialog.open) this.dialog.showModal();
  }

  #build() {
    const { tabs, status, notices, body, sidebar, dialog } = this.areas;
    const dismiss = () => this.python.act("dialog");
    const close = element("button.site-button", { type: "button", onclick: dismiss }, "Close");
    const about = { "aria-labelledby": "site-dialog", oncancel: dismiss };
    this.dialog = element("dialog", about, element("div.site-row", {}, this.heading, close), dialog.root);
    const toggle = () =>
      settings.setAttribute("aria-expanded", String(document.body.classList.toggle("site-settings")));
    const settings = element(
      "button.site-button.site-narrow",
      { type: "button", "aria-expanded": "false", onclick: toggle },
      "Menu",
    );
    const logo = element("h1", {}, element("img", { src: new URL("icon.svg", FILES), alt: "" }), "ssgviz");
    document.body.append(
      element("header.site-row", {}, tabs.root, settings, this.loading, status.root),
      element("aside", {}, logo, sidebar.root, element("p.site-small", {}, FULL_APP)),
      element("main.site-stack", {}, this.silent, this.trouble, notices.root, body.root),
      this.dialog,
    );
    document.addEventListener("click", ({ target }) => {
      for (const menu of document.querySelectorAll(".site-menu[open]")) menu.open = menu.contains(target);
    });
  }

  /** @type {(screen: object, files: string[][]) => void} */
  #take(screen, files) {
    if (this.loading.isConnected) {
      this.loading.remove();
      this.noteStarted();
      if (!IS_FIGURE) {
        history.replaceState(null, "", location.pathname); // or a reload would open the link again
        navigator.serviceWorker?.register("ssgviz-offline.js").catch(() => {}); // it works online without
      }
    }
    this.trouble.hidden = true;
    this.draw(screen);
    for (const [name, content] of files) download(name, content);
  }

  /** @type {(message: string, fatal: boolean) => void} */
  #fail(message, fatal) {
    console.error(message);
    const what = fatal
      ? "Python did not start; check the connection and reload."
      : "That did not work, and your work is unchanged.";
    Object.assign(this.trouble, { hidden: false, textContent: `${what} (${message.split("\n").at(-1)})` });
  }

  /** @type {(parent: HTMLElement, widget: any) => void} */
  #showWidget(parent, widget) {
    /** @type {(name: string) => Promise<unknown>} */
    const library = async (name) => {
      if (name === "plotly" && !IS_FIGURE) await this.started;
      // A figure hides the charts beside a run, so it needs those 5 MB only if it is a chart itself.
      else if (name === "plotly" && !JSON.parse(widget.data.story).chart) return new Promise(() => {});
      return loadScript(new URL(`${name}.js`, FILES).href);
    };
    const shell = { link: this.python.link, key: widget.key, library, connected: () => true };
    showWidget(parent, widget, shell, { dark: this.dark.matches, page: document.body });
  }
}

export default async function main() {
  const { screen, theme, version } = await (await fetch(new URL("first.json", FILES))).json();
  const [site, query] = [new Site(theme), Object.fromEntries(new URLSearchParams(location.search))];
  Object.assign(window, { ssgvizSite: site });
  const firstVisit = !query.run && !location.hash && !recall("ssgviz-tab");
  const stored = IS_FIGURE ? await storedScreen(version) : null;
  site.draw(firstVisit ? screen : stored);
  // The first example is on screen before Python's megabytes are asked for.
  const library = loadScript(new URL("vis.js", FILES).href);
  if (firstVisit) await library.then(() => new Promise((resolve) => setTimeout(resolve, 50)));
  site.python.start(new URL("worker.js", FILES), query, Boolean(stored));
}
