// The site's worker: it starts Pyodide, and passes the page's requests to site/worker.py.
// It is copied to the site as it is, where Pyodide lies beside it.

import { loadPyodide } from "./pyodide.js";

/**
 * A busy worker hears no messages, and a static host cannot be relied on for shared memory. So the page
 * hands over the address of a blob, and revokes it when it wants the worker back.
 * @param {string} address
 * @returns {boolean}
 */
function isRevoked(address) {
  const request = new XMLHttpRequest();
  request.open("GET", address, false);
  try {
    request.send();
    return request.status !== 200;
  } catch {
    return true;
  }
}

/** @type {(name: string) => Promise<Response>} */
async function file(name) {
  const response = await fetch(new URL(name, location.href));
  if (!response.ok) throw new Error(`${name} could not be fetched`);
  return response;
}

/** @type {(name: string) => ArrayBuffer} An import in Python cannot wait for a promise. */
function fileAtOnce(name) {
  const request = new XMLHttpRequest();
  request.open("GET", new URL(name, location.href), false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status !== 200) throw new Error(`${name} could not be fetched`);
  return request.response;
}

/** @type {(query: object) => Promise<any>} */
async function startPython(query) {
  const [pyodide, archive, lecture, code] = await Promise.all([
    loadPyodide(),
    file("ssgviz.zip").then((response) => response.arrayBuffer()),
    file("lecture.json").then((response) => response.text()),
    file("code.json").then((response) => response.text()),
  ]);
  pyodide.unpackArchive(archive, "zip");
  const unpack = (/** @type {string} */ name) => pyodide.unpackArchive(fileAtOnce(name), "zip");
  pyodide.pyimport("ssgviz.site.libraries").fetch_on_import(unpack);
  return pyodide.pyimport("ssgviz.site.worker").Worker(JSON.stringify(query), lecture, code);
}

let python = null;
self.onmessage = async ({ data: { query, request, work } }) => {
  try {
    if (query) python = await startPython(query);
    if (work)
      python.work((/** @type {string} */ progress) => {
        postMessage(JSON.parse(progress));
        return isRevoked(work);
      });
    postMessage({ reply: request && python.turn(request) });
  } catch (error) {
    postMessage({ failure: String(error.message).trim(), fatal: !python });
  }
};
