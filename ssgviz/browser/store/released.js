// What version 1 kept in localStorage and sessionStorage. session/migration.py makes records of it.
// It is left where it is: a record named after its mark says that it has been taken over.

import { fieldsOf, unpack } from "../editor/drawing.js";
import { recall } from "./storage.js";

/**
 * @param {Map<string, unknown>} records
 * @returns {object[]} What has not been taken over yet, this tab's own copy last.
 */
export function releasedWork(records) {
  return ["localStorage", "sessionStorage"].flatMap((storage) =>
    ["ssgviz-workspace-unreadable", "ssgviz-workspace"].flatMap((key) => {
      const text = recall(key, [storage])?.text;
      if (typeof text !== "string") return [];
      const [edits, histories] = ["ssgviz-outbox", "ssgviz-histories"].map(
        (name) => recall(name, [storage]) ?? [],
      );
      // The packed text ends in a checksum of all that it holds.
      const mark = `migrated:${text.length}-${text.slice(-16)}-${edits.at?.(-1)?.revision ?? 0}`;
      return records.has(mark) ? [] : [{ mark, text, edits, histories }];
    }),
  );
}

/**
 * Until version 3 only drawing could be undone, and the field `history` had the editor's text at each step.
 * @param {import("./document.js").GraphDocument} graph
 */
export function takeOldHistory(graph) {
  const history = graph.get("history");
  if (!history) return;
  /** @type {(packed: string) => import("./document.js").Step} */
  const step = (packed) => ({ label: "the edit", values: JSON.stringify(fieldsOf(unpack(packed))) });
  let taken = {};
  try {
    const { present, past, future, camera = null } = history;
    taken = { text: present, camera, steps: { past: past.map(step), future: future.map(step) } };
  } catch {
    // It is damaged. The graph itself is kept apart from it.
  }
  graph.link.write(graph.id, { ...taken, history: null });
}
