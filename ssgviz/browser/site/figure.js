// @ts-check
// The first screen of a live figure, which its link holds. Its other half is session/views/figure.py.

import { linkParameters } from "../store/storage.js";

/**
 * @param {string} version This site's. Another may have stored frames that its player cannot draw.
 * @returns {Promise<object | null>} Null if there is none, and Python must tell the scene.
 */
export async function storedScreen(version) {
  try {
    const packed = linkParameters().get("frames").replaceAll("-", "+").replaceAll("_", "/");
    const bytes = new Blob([Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0))]);
    const stored = await new Response(bytes.stream().pipeThrough(new DecompressionStream("deflate"))).json();
    return stored.version === version ? { notices: [], page: stored.page } : null;
  } catch {
    return null;
  }
}
