// The row above the graph: the title, a search's prompt, and the tools.

import { button, element, icon } from "../common/dom.js";

/** @import {Player} from "./player.js" */
/** @import {Frame, Host, Story} from "./types.js" */

const FEW_NODES = 20; // so many are found without a search

export class Header {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.prompt = element("div.ssg-prompt.ssg-projector-only", { role: "status" });
    this.goBack = button("Go back", "Esc", () => player.escape(), "Go back");
    this.leavers = [
      button("Previous scene", "<", () => player.clicker.leave(-1), icon("M19 12H5M11 6l-6 6 6 6")),
      button("Next scene", ">", () => player.clicker.leave(1), "Next", icon("M5 12h14M13 6l6 6-6 6")),
    ];
    this.code = button("Pseudocode and charts", "C", () => this.toggleSide(), "Code");
    this.code.classList.add("ssg-projector-only");
    const project = () => player.projector.set(!player.projector.on);
    this.project = button("Projector mode", "P", project, icon("M3 5h18v11H3zM8 20h8M12 16v4"));
    const arrow = icon("M12 15V4M8 8l4-4 4 4M5 13v7h14v-7");
    this.share = button("Share or export", "", () => player.share(), arrow, "Share");
    const live = () => player.host.live;
    this.compare = button("Compare", "", () => live().compare(live().comparing ? "drop" : "keep"), "Compare");
    this.compare.title = "Keep this run, then change k, the rule, the problem or a weight";
    const toggleGraph = () => live().compare(live().comparing === "same graph" ? "own graph" : "same graph");
    this.sameGraph = button("Same graph", "", toggleGraph, "Same graph");
    this.sameGraph.title = "Whether the kept run follows your edits";
    this.k = element("span");
    this.kStepper = element(
      "span.ssg-stepper.ssg-projector-only",
      {},
      button("Smaller k", "J", () => live().stepK(-1), "−"),
      this.k,
      button("Larger k", "K", () => live().stepK(1), "+"),
    );
    this.editing = element("span.ssg-stepper.ssg-editing"); // for the editor's tools
    player.prediction.button.classList.add("ssg-once-started");
    const tools = element(
      "div.ssg-tools",
      {},
      this.goBack,
      ...this.leavers,
      ...player.graph.tools,
      this.editing,
      this.kStepper,
      this.sameGraph,
      this.compare,
      player.prediction.button,
      this.code,
      this.project,
      this.share,
    );
    this.root = element("div.ssg-header", {}, player.title, this.prompt, tools);
  }

  /**
   * Offers the tools that this story and its host have a use for.
   * @param {Story} story
   * @param {Frame[]} frames
   * @param {Host} host
   */
  load({ title, proof, picture }, frames, host) {
    const { player } = this;
    player.title.textContent = player.title.title = title;
    this.code.hidden = player.body.side.hidden || proof.length > 0;
    player.prediction.button.hidden = !frames.some(({ question }) => question);
    for (const leaver of this.leavers) leaver.hidden = !host.leave;
    this.share.hidden = !host.share;
    // The search is also the keyboard's way to pick a node. An exercise has its own field for that.
    const picking = host.pick && frames.length < 3 && !proof.length;
    player.graph.search.hidden =
      picture.nodes.length <= FEW_NODES * (host.live?.comparing ? 2 : 1) && !picking;
  }

  /** @param {Host} host It can change while the story stays the same. */
  follow({ prompt, live }) {
    this.compare.hidden = !live?.compare;
    this.compare.setAttribute("aria-pressed", String(Boolean(live?.comparing)));
    this.sameGraph.hidden = !live?.comparing.endsWith("graph");
    this.sameGraph.setAttribute("aria-pressed", String(live?.comparing === "same graph"));
    this.kStepper.hidden = (live?.k ?? null) === null;
    this.k.textContent = `k = ${live?.k}`;
    const { words, button: label, answer } = prompt ?? {};
    this.prompt.replaceChildren(...(answer ? [words, button(label, "Enter", answer, label)] : []));
  }

  /** In projector mode, where the pseudocode and the charts start out hidden. */
  toggleSide() {
    this.code.setAttribute("aria-pressed", String(this.player.root.classList.toggle("ssg-with-side")));
  }
}
