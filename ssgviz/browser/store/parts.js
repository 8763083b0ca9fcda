// @ts-check
// Large fields reach the session only when it asks for them, and then in parts: Streamlit closes the
// connection at a message of 25 MB. Its other half is session/records.py.

/** @import {Fields} from "./store.js" */
/** @typedef {[record: string, field: string, received: number]} Wish */

const BROWSERS_OWN = ["steps", "camera", "history"]; // the session never reads these
const ALWAYS_SENT = 400; // characters
const MESSAGE_CHARACTERS = 2_000_000;

/** @type {(field: string) => boolean} */
export const isForSession = (field) => !BROWSERS_OWN.includes(field);

/** @type {(value: unknown) => number} */
const sizeOf = (value) => (typeof value === "string" ? value : JSON.stringify(value ?? null)).length;

/**
 * @param {[string, Fields | null][]} records The first have the first claim on the room.
 * @returns {Record<string, object | null>} A field that finds no room has its `size` in place of its value.
 */
export function forSession(records) {
  let room = MESSAGE_CHARACTERS;
  /** @type {(entry: [string, Fields[string]]) => [string, object]} */
  const sent = ([field, { value, revision }]) => {
    const size = sizeOf(value);
    if (size > Math.max(room, ALWAYS_SENT)) return [field, { size, revision }];
    room -= size;
    return [field, { value, revision }];
  };
  /** @type {(fields: Fields) => object} */
  const all = (fields) =>
    Object.fromEntries(
      Object.entries(fields)
        .filter(([field]) => isForSession(field))
        .map(sent),
    );
  return Object.fromEntries(records.map(([id, fields]) => [id, fields && all(fields)]));
}

/**
 * @param {Map<string, Fields>} records
 * @param {Wish[]} wishes
 * @returns {object[]} The next parts of the fields' JSON, as many as one message holds.
 */
export function partsFor(records, wishes) {
  let room = MESSAGE_CHARACTERS;
  return wishes.flatMap(([record, field, start]) => {
    if (room <= 0) return [];
    const { value = null, revision = "" } = records.get(record)?.[field] ?? {};
    // In ASCII, so that Python counts its characters as JavaScript does.
    const json = JSON.stringify(value).replace(
      /[\x7f-\uffff]/g,
      (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    const text = json.slice(start, start + room);
    room -= text.length;
    return [{ record, field, revision, start, text, last: start + text.length >= json.length }];
  });
}
