// The part of a large picture that a step is about, laid out afresh beside the whole so that it can be read.

import { PictureCanvas } from "./canvas.js";
import { element } from "../common/dom.js";
import { Pointer } from "./pointer.js";
import { bends, fitted } from "./rows.js";

/** @import {Frame, Subject} from "./types.js" */

/**
 * @param {number[]} items
 * @param {Map<number, number[]>} heads What each node of the whole picture points at.
 * @returns {number[][]} The pairs of items, by their places, that only paths through other nodes join.
 */
function indirect(items, heads) {
  const number = new Map(items.map((v, i) => [v, i]));
  const drawn = items.map((v) => (heads.get(v) ?? []).flatMap((head) => number.get(head) ?? []));
  /** @type {(from: number) => Set<number>} */
  const reach = (from) => {
    const reached = new Set([from]);
    for (const tail of reached) for (const head of drawn[tail]) reached.add(head);
    return reached;
  };
  const found = [];
  items.forEach((v, i) => {
    const [beyond, seen] = [[v], new Set([v])];
    for (const tail of beyond)
      for (const head of heads.get(tail) ?? []) {
        if (seen.has(head)) continue;
        seen.add(head);
        if (!number.has(head)) beyond.push(head);
        else if (!reach(i).has(number.get(head))) {
          drawn[i].push(number.get(head));
          found.push([i, number.get(head)]);
        }
      }
  });
  return found;
}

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
    /** @type {(items: number[]) => number[]} */
    const shown = (items) => {
      const drawn = items.flatMap((v) => (!whole.folded.has(v) && picture.nodes[v].members) || [v]);
      return [...new Set(drawn.map((v) => whole.shownAs(v)))];
    };
    let items = shown(subject.items);
    const wanted = items.length;
    if (wanted === 1) {
      // A node alone says little, so its neighbours come too.
      const ends = whole.arcs
        .at(items[0])
        .flatMap(({ from, to }) => [whole.shownAs(from), whole.shownAs(to)]);
      const seen = ends.filter((v) => frame.states[v] !== " ");
      items = [...new Set([...items, ...seen])].slice(0, 1 + look.closeUp.neighbours);
    }
    const number = new Map(items.map((v, i) => [v, i]));
    /** @type {(pairs: number[][], count: number) => number[][]} Anything after a pair's ends is kept. */
    const links = (pairs, count) => {
      const found = new Map();
      for (const [from, to, ...rest] of pairs) {
        const [u, v] = [number.get(whole.shownAs(from)), number.get(whole.shownAs(to))];
        if (u !== v && u < count && v < count) found.set(`${u},${v}`, [u, v, ...rest]);
      }
      return [...found.values()];
    };
    const pane = { width: canvas.surface.clientWidth, height: canvas.surface.clientHeight };
    const room = pane.width / look.closeUp.scales.at(-1) - 2 * look.closeUp.margin;
    const nodes = items.map((v, id) => {
      const { spelled, ...node } = picture.nodes[v];
      return {
        ...node,
        ...(spelled?.width <= room && spelled),
        id,
        whole: v,
        members: undefined,
        related: [],
      };
    });
    const near = picture.edges.filter(
      ({ from, to }) => number.has(whole.shownAs(from)) && number.has(whole.shownAs(to)),
    );
    const arcs = near.map(({ from, to, arrows }) => [from, to, arrows]);
    const named = shown(subject.items.slice(0, subject.named)).length;
    const ends = links(arcs, items.length).map((link) => link.slice(0, 2));
    const heads = new Map();
    for (const { from, to, arrows } of picture.edges) {
      if (!arrows || frame.states[from] === " " || frame.states[to] === " ") continue;
      const tail = whole.shownAs(from);
      (heads.get(tail) ?? heads.set(tail, []).get(tail)).push(whole.shownAs(to));
    }
    const layout = fitted(nodes, [...ends, ...indirect(items, heads)], named, pane, look);
    const count = layout.boxes.length;
    const paths = indirect(items.slice(0, count), heads).map((pair) => [...pair, "to", true]);
    const edges = [...links(arcs, count), ...paths].map(([from, to, arrows, dashes]) => ({
      from,
      to,
      arrows,
      dashes,
      via: bends([from, to], layout, look),
    }));
    this.items = items.slice(0, count);
    const leftOut = Math.max(0, wanted - count) + subject.total - subject.items.length;
    // Not toLocaleString, whose first call loads the locale and would be the slowest part of a step.
    const total = String(count + leftOut).replace(/\B(?=(\d{3})+$)/g, ",");
    this.title.textContent = leftOut ? `${title}: ${count} of ${total} nodes` : title;
    if (paths.length) this.title.append(" (dashed: via others)");

    canvas.look = look;
    const drawing = JSON.stringify([layout.boxes, edges]);
    const same = drawing === this.drawing;
    if (!same) {
      this.drawing = drawing;
      this.pointer.point();
      canvas.load({ ...canvas.picture, nodes: layout.boxes, edges });
    }
    const own = {
      ...frame,
      states: this.items.map((v) => frame.states[v]).join(""),
      badges: Object.fromEntries(this.items.map((v, i) => [i, frame.badges?.[v]])),
      arcs: links(frame.arcs ?? [], count),
      folded: [],
      outlines: [],
    };
    // Nodes that have only just come into view have no earlier state to move from.
    canvas.show(own, same ? milliseconds : 0);
  }
}
