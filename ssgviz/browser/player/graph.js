// The graph's part of the player: the whole picture or a folding of it, and beside it a close-up of the step.

import { PictureCanvas } from "./canvas.js";
import { CloseUp } from "./closeup.js";
import { button, element, icon, motionAllowed } from "../common/dom.js";
import { foldedFrame } from "./folded.js";
import { Pointer } from "./pointer.js";
import { searchField } from "./search.js";

/** @import {Folding, Frame, Item, Look, Picture, View} from "./types.js" */

const GLIDE_MILLISECONDS = 600;

export class Graph {
  /**
   * @param {(item: number, found?: boolean) => boolean} pick Hears of a click on an item or a search for it,
   *   and says whether it had a use for it.
   * @param {() => void} changed Hears that the viewer has changed `view`, and shows the frame again.
   * @param {(items: number[]) => void} pointed Hears of the items of the node under the pointer.
   */
  constructor(pick, changed, pointed) {
    this.pick = pick;
    Object.assign(this, { changed, pointed });
    /** @type {(canvas: PictureCanvas, pointer: Pointer) => void} Hears of each canvas that shows single nodes. */
    this.attach = () => {};
    this.steady = false; // whether the next picture is an edit of this one
    const [search, matches] = searchField(
      () => this.canvas?.items ?? [],
      (item) => this.#find(item),
    );
    this.search = search;
    const onchange = () => this.#setView({ fold: this.columns.value, whole: Boolean(this.columns.value) });
    this.columns = element("select.ssg-fold", {
      "aria-label": "Fold by a column",
      title: "Fold by a column",
      onchange,
    });
    const fit = button("Fit to view", "F", () => this.fit(), icon("M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5"));
    fit.classList.add("ssg-fit");
    this.tools = [search, matches, this.columns, fit];
    this.switch = element("button.ssg-button.ssg-switch", {
      type: "button",
      hidden: "",
      onclick: () => this.#switch(),
    });
    this.panes = { whole: element("div.ssg-pane"), folded: element("div.ssg-pane", { hidden: "" }) };
    this.root = element("div.ssg-graph", {}, this.panes.whole, this.panes.folded, this.switch);
    /** @type {PictureCanvas | null} The whole picture. It follows the frames even while a folding covers it. */
    this.canvas = null;
    /** @type {PictureCanvas | null} The picture folded by a column. */
    this.folded = null;
    /** @type {CloseUp | null} */
    this.closeUp = null;
    /** @type {Frame | null} */
    this.frame = null;
    /** @type {View} */
    this.view = { fold: "", whole: false };
    /** @type {Map<number, boolean>} Groups that the user folded or unfolded, whatever the frames say. */
    this.foldedByHand = new Map();
    /** @type {{group: number, step: string} | null} The folding's group that is open, until the next step. */
    this.opened = null;
    this.foldable = false;
    this.observer = new ResizeObserver(() => requestAnimationFrame(() => this.frame && this.#arrange(0)));
    this.observer.observe(this.root);
  }

  /**
   * The camera stays where it is unless the picture has changed.
   * @param {Picture} picture
   * @param {boolean} foldable
   * @param {Look} look
   */
  load(picture, foldable, look) {
    this.foldable = foldable;
    if (picture === this.canvas?.picture && look === this.canvas.look) return;
    this.frame = null;
    if (!this.canvas) {
      this.canvas = new PictureCanvas(this.panes.whole, picture, look);
      this.pointer = new Pointer(
        this.canvas,
        (item) => this.#click(item),
        (item) => this.#open(item?.id),
      );
      this.#follow(this.canvas, this.pointer);
    }
    const { canvas } = this;
    canvas.look = look;
    /** @type {(picture: Picture) => string} */
    const drawing = ({ nodes, edges }) => JSON.stringify([nodes, edges]);
    if (picture !== canvas.picture && (this.steady || drawing(picture) !== drawing(canvas.picture))) {
      // A group stays open through an edit, though its number may change.
      const byHand = this.steady
        ? [...this.foldedByHand].map(([group, fold]) => [canvas.items[group].members[0], fold])
        : [];
      this.pointer.tooltip.hidden = true;
      canvas.load(picture, this.steady);
      this.foldedByHand = new Map(byHand.map(([member, fold]) => [canvas.groupOf[member], fold]));
      this.foldedByHand.delete(undefined);
    }
    canvas.picture = picture;
    const columns = picture.foldings.map(({ column }) =>
      element("option", { value: column }, `By ${column}`),
    );
    this.columns.replaceChildren(element("option", { value: "" }, "Each node"), ...columns);
    this.columns.hidden = !columns.length;
  }

  /**
   * @param {Frame} frame
   * @param {number} speed 0 for no motion.
   */
  show(frame, speed) {
    if (this.opened?.step !== this.#stepOf(frame)) this.opened = null;
    this.frame = frame;
    this.#arrange(speed && motionAllowed() ? GLIDE_MILLISECONDS / speed : 0);
  }

  /** @returns {Folding | undefined} The one that is shown. */
  get folding() {
    return this.canvas?.picture.foldings.find(({ column }) => column === this.view.fold);
  }

  /** @returns {Frame} The frame that the legend should explain. */
  get explained() {
    return this.folding && this.closeUp?.root.hidden !== false ? this.folded.frame : this.frame;
  }

  /** @param {number[] | null} items They glow. */
  light(items) {
    if (!this.canvas || (!items && !this.canvas.lit.size)) return;
    this.canvas.lit = new Set(items);
    this.canvas.viewport.redraw();
    if (this.closeUp?.root.hidden !== false) return;
    this.closeUp.canvas.lit = new Set(items?.map((item) => this.closeUp.items.indexOf(item)));
    this.closeUp.canvas.viewport.redraw();
  }

  /** Shows the whole graph. If that is already so, it goes back to the close-up. */
  fit() {
    const main = this.folding ? this.folded : this.canvas;
    if (!main) return;
    const moved = main.spotlight || !main.viewport.framed;
    this.pointer.point();
    main.fit(true);
    if (!this.switch.hidden && !(moved && this.view.whole)) this.#switch();
  }

  /** @param {number} group Shows its members, whatever the frames say. */
  unfold(group) {
    this.foldedByHand.set(group, false);
    this.show(this.frame, 1);
  }

  startSearch() {
    this.search.select();
  }

  /** @returns {string[]} What the viewer has changed that no link or figure holds. */
  unshared() {
    const canvases = [this.folding ? this.folded : this.canvas, this.closeUp?.canvas].filter(Boolean);
    return [
      canvases.some(({ viewport, spotlight }) => spotlight || !viewport.framed) && "the zoom",
      canvases.some(({ dragged }) => dragged) && "the nodes that you dragged",
      (this.foldedByHand.size || this.opened) && "the groups that you opened or closed",
    ].filter(Boolean);
  }

  destroy() {
    this.frame = null;
    this.observer.disconnect();
    for (const canvas of [this.canvas, this.folded, this.closeUp?.canvas]) canvas?.destroy();
  }

  /** @type {(frame: Frame) => string} An edit changes a live step's caption, but not its decision. */
  #stepOf({ caption, guess, decision }) {
    return this.steady ? `${guess} ${decision}` : caption;
  }

  /** @type {(canvas: PictureCanvas, pointer: Pointer) => void} */
  #follow(canvas, pointer) {
    pointer.onPoint = (item) => {
      const whole = item && this.canvas.items[item.whole ?? item.id];
      this.pointed(whole ? (whole.members ?? [whole.id]) : []);
    };
    this.attach(canvas, pointer);
  }

  /** @param {Partial<View>} change */
  #setView(change) {
    this.view = { ...this.view, ...change };
    this.opened = null;
    this.root.closest(".ssg-player")?.focus({ preventScroll: true });
    this.changed();
  }

  #switch() {
    if (this.view.whole) this.canvas.fit();
    this.#setView({ whole: !this.view.whole });
  }

  /** @param {number} milliseconds Chooses the panes for the frame, and draws them. */
  #arrange(milliseconds) {
    const { canvas, folding, opened, root } = this;
    const { look } = canvas;
    const folded = new Set(this.frame.folded);
    for (const [group, fold] of this.foldedByHand) folded[fold ? "add" : "delete"](group);
    const frame = { ...this.frame, folded: [...folded] };
    const group = opened && folding?.groups[opened.group];
    const subject = group ? { items: group.slice(0, 60), named: 0, total: group.length } : frame.about;
    const font = look.font * canvas.viewport.scaleFor(canvas.area, root.clientWidth, root.clientHeight);
    const many = canvas.items.filter(({ members }) => !members).length > look.closeUp.whole;
    const offered = Boolean(subject && root.clientWidth && (folding || (many && font < look.closeUp.below)));
    const close = offered && !this.view.whole;

    this.columns.value = folding?.column ?? "";
    this.switch.hidden = !offered;
    this.panes.whole.hidden = Boolean(folding);
    this.panes.folded.hidden = !folding;
    root.closest(".ssg-player").classList.toggle("ssg-grouped", Boolean(folding));
    root.classList.toggle("ssg-split", close);
    root.classList.toggle("ssg-upright", root.clientWidth < 560);
    if (close && !this.closeUp) {
      this.closeUp = new CloseUp(
        canvas,
        (item) => this.pick(item),
        (item) => this.#open(item),
      );
      this.switch.before(this.closeUp.root);
      this.#follow(this.closeUp.canvas, this.closeUp.pointer);
    }
    if (this.closeUp) this.closeUp.root.hidden = !close;

    canvas.set(frame, milliseconds);
    canvas.named = new Set(frame.about?.items.slice(0, frame.about.named).map((v) => canvas.shownAs(v)));
    if (close)
      this.closeUp.show(
        frame,
        subject,
        group ? folding.picture.nodes[opened.group].name : "This step",
        milliseconds,
      );
    canvas.marked = new Set(close ? this.closeUp.items : []);
    if (folding) this.#showFolding(folding, frame, close ? canvas.marked : canvas.named);
    else canvas.draw();
    // Last, or measuring the panes would lay the page out once more.
    this.switch.replaceChildren(close ? "Whole graph" : "Close-up", element("kbd", {}, "F"));
  }

  /** @type {(folding: Folding, frame: Frame, marked: Set<number>) => void} */
  #showFolding(folding, frame, marked) {
    const { look } = this.canvas;
    if (!this.folded) {
      this.folded = new PictureCanvas(this.panes.folded, folding.picture, look);
      const open = (/** @type {Item | undefined} */ item) => {
        if (!item) return;
        this.view = { ...this.view, whole: false };
        this.opened = { group: item.id, step: this.#stepOf(this.frame) };
        this.changed();
      };
      new Pointer(this.folded, open, open);
    }
    const { folded, canvas } = this;
    folded.look = look;
    if (folded.picture !== folding.picture) folded.load(folding.picture);
    const { groups } = folding;
    folded.marked = new Set(
      [...groups.keys()].filter((g) => groups[g].some((v) => marked.has(canvas.shownAs(v)))),
    );
    folded.show(foldedFrame(frame, folding, look), 0);
  }

  /** @param {Item | undefined} item */
  #click(item) {
    if (item) this.pick(item.id);
    else if (this.canvas.spotlight) {
      this.canvas.spotlight = null;
      this.canvas.viewport.redraw();
    }
  }

  /** @param {number | undefined} item Its group folds or unfolds; with none, the camera goes to its neighbourhood. */
  #open(item) {
    const { canvas, frame } = this;
    if (!frame) return;
    const group = canvas.items[item]?.members ? item : canvas.groupOf[item];
    if (this.foldable && group !== undefined) {
      this.pointer.point();
      this.foldedByHand.set(group, !canvas.folded.has(group));
      this.show(frame, 1);
    } else if (item === undefined) canvas.fit(true);
    else this.#zoomTo(item);
  }

  /** @param {Item} item An explanation shows it close up; otherwise the camera goes there. */
  #find({ id }) {
    if (!this.pick(this.canvas.shownAs(id), true)) this.#zoomTo(id);
    else if (this.view.whole) this.#switch();
  }

  /** @param {number} item */
  #zoomTo(item) {
    if (this.folding || this.closeUp?.root.hidden === false) this.#setView({ fold: "", whole: true });
    this.canvas.focus(item);
  }
}
