// Small things about this tab: which view is open, and where the player is. A person's work is in store.js.
// The tab's own copy comes first, so that two tabs can differ; a new tab starts from the other copy.

const STORAGES = ["sessionStorage", "localStorage"];

/** @type {() => URLSearchParams} Those after the "#", and any before it, as links had until version 3. */
export const linkParameters = () => new URLSearchParams(`${location.search}&${location.hash.slice(1)}`);

/** A figure in another page neither reads nor changes what the visitor has saved, and keeps nothing. */
export const IS_FIGURE = linkParameters().get("embed") === "1";

/**
 * @param {string} key
 * @param {unknown} value
 * @param {string[]} [storages]
 */
export function remember(key, value, storages = STORAGES) {
  if (IS_FIGURE) return;
  const text = JSON.stringify(value);
  for (const name of storages) {
    try {
      window[name].setItem(key, text);
    } catch {
      // Full or forbidden. No work is lost by that, and the store says so when work is at stake.
    }
  }
}

/**
 * @param {string} key
 * @param {string[]} [storages]
 * @returns {any} Null if nothing is stored.
 */
export function recall(key, storages = STORAGES) {
  if (IS_FIGURE) return null;
  for (const name of storages) {
    try {
      const value = JSON.parse(window[name].getItem(key));
      if (value !== null) return value;
    } catch {
      // Forbidden or damaged, which is as good as empty.
    }
  }
  return null;
}

/** @returns {string} Twelve hexadecimal digits. crypto.randomUUID is missing where a class connects by http. */
export function randomId() {
  const bytes = crypto.getRandomValues(new Uint8Array(6));
  return [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}
