// The player with the plan table beside it, each following the other. Its other half is session/views/plan.py.

import { playerWidget } from "../app/stage.js";
import { applyTheme, element } from "../common/dom.js";
import { fieldsOf, unpack } from "../editor/drawing.js";
import { withValues } from "../editor/edits.js";
import { PlanTable } from "./table.js";

/**
 * A graph that has a text is changed there, which keeps the text's comments and its order.
 * @param {import("../store/document.js").GraphDocument} graph
 * @param {{ids: string[], value: string}} change
 * @returns {boolean} False if the session must do it.
 */
function valuedInText(graph, { ids, value }) {
  if (!graph.get("text") || !/^\d{1,30}(\.\d{1,30})?$/.test(value)) return false;
  const { text, drawing } = fieldsOf(withValues(unpack(graph.get("text")), new Set(ids), value));
  graph.change({ text, drawing }, "the value");
  return true;
}

/**
 * @param {HTMLElement} parent
 * @param {import("../app/widgets.js").Shell} shell
 * @returns {import("../app/widgets.js").Mounted}
 */
export function planWidget(parent, shell) {
  const { link, key } = shell;
  const root = parent.appendChild(element("div.ssg-plan"));
  let [shown, plan] = [{ table: "", explains: false, graph: null }, null];

  /** @param {import("../player/types.js").Place} place */
  const follow = ({ item }) => {
    const node = player.story.picture.nodes[item]?.members?.[0] ?? item;
    table.select(node ?? null);
  };
  const stage = playerWidget(root, shell, follow);
  /** @type {import("../player/player.js").Player} */
  const player = stage.root.player;

  /** @param {number | null} node In a graph too large to draw, it is explained in words alone. */
  const explain = async (node) => {
    table.select(node);
    // A folded graph shows the node in a close-up.
    if (player.graph.folding) player.graph.view = { ...player.graph.view, whole: node === null };
    if (node === null) return player.timeline.aside ? player.escape() : player.go(player.timeline.step);
    // On a phone the table is under the player, where its answer would go unseen.
    player.root.querySelector(".ssg-caption").scrollIntoView({ block: "nearest" });
    if (shown.explains) return player.graph.pick(node);
    const words = await link.ask(key, { kind: "why", node });
    if (words && table.selected === node) player.say(words);
  };

  const table = new PlanTable(root, (event) => {
    if (event.kind === "select") explain(event.node);
    else if (event.kind === "light") player.graph.light(shown.explains ? event.nodes : null);
    else if (event.kind !== "value" || !valuedInText(link.document(shown.graph), event))
      link.send(key, event);
  });

  /** @type {(data: any, dark: boolean) => void} */
  const update = (data, dark) => {
    const opened = data.graph !== shown.graph;
    if (data.table && data.table !== shown.table) plan = JSON.parse(data.table);
    shown = { ...data, table: data.table ?? shown.table };
    if (opened) {
      table.restore(data.arrangement);
      player.graph.view = { fold: data.start.place.fold, whole: data.start.place.whole };
    }
    table.show(data.table && plan, data.marks);
    stage.update(data, dark);
    applyTheme(table.root, player.story.theme, dark);
  };
  const destroy = () => {
    stage.destroy();
    root.remove();
  };
  return { root, update, destroy };
}
