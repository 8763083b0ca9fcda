// The pane beside a large picture that shows the nodes of a step, as layout/closeup.js places them.

import { PictureCanvas } from "./canvas.js";
import { closeUpOf } from "../../layout/closeup.js";
import { element } from "../common/dom.js";
import { Pointer } from "./pointer.js";

/** @import {Frame, Subject} from "./types.js" */

export class CloseUp {
  /**
   * @param {PictureCanvas} whole
   * @param {(item: number) => void} click Hears of an item of the whole picture.
   * @param {(item: number) => void} doubleClick
   */
  constructor(whole, click, doubleClick) {
    this.whole = whole;
    this.title = element("div.ssg-close-title");
    const pane = element("div.ssg-pane");
    this.root = element("div.ssg-close-up", { hidden: "" }, this.title, pane);
    /** @type {number[]} The whole picture's items that are shown. */
    this.items = [];
    this.drawing = "";
    const { options } = whole.picture;
    const interaction = { ...options.interaction, zoomView: false, dragView: false };
    const blank = { nodes: [], edges: [], headings: [], options: { ...options, interaction } };
    this.canvas = new PictureCanvas(pane, blank, whole.look);
    this.canvas.surface.setAttribute("aria-label", "The nodes of this step");
    this.canvas.viewport.closest = whole.look.closeUp.scales[0];
    this.pointer = new Pointer(
      this.canvas,
      (item) => item && click(item.whole),
      (item) => item && doubleClick(item.whole),
    );
  }

  /**
   * @param {Frame} frame One of the whole picture.
   * @param {Subject} subject
   * @param {string} title
   * @param {number} milliseconds
   */
  show(frame, subject, title, milliseconds) {
    const { whole, canvas } = this;
    const { look, picture } = whole;
    const pane = { width: canvas.surface.clientWidth, height: canvas.surface.clientHeight };
    const sides = frame.otherBar ? picture.headings : [];
    const near = closeUpOf({ picture, frame, sides, subject, title, pane, theme: look });
    const { nodes, edges, headings } = near;
    this.items = nodes.map((node) => node.whole);
    this.title.textContent = near.title;

    canvas.look = look;
    const drawing = JSON.stringify([nodes, edges, headings]);
    const same = drawing === this.drawing;
    if (!same) {
      this.drawing = drawing;
      this.pointer.point();
      canvas.load({ ...canvas.picture, nodes, edges, headings });
    }
    // Nodes that have only just come into view have no earlier state to move from.
    canvas.show({ ...frame, ...near.frame, outlines: [] }, same ? milliseconds : 0);
  }
}
