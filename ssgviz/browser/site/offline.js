// The site's service worker, which keeps its files so that it works offline after the first visit.

/** @param {{name: string, files: string[]}} site `name` changes whenever a file does. */
export default function keepOffline({ name, files }) {
  const prefix = `${self.registration.scope} `; // other sites may share the host, and so its caches
  const own = () => caches.open(prefix + name);

  self.addEventListener("install", (event) => {
    const requests = files.map((file) => new Request(file, { cache: file === "./" ? "reload" : "default" }));
    event.waitUntil(own().then((cache) => cache.addAll(requests).then(() => self.skipWaiting())));
  });

  const dropEarlier = async () => {
    for (const key of await caches.keys())
      if (key.startsWith(prefix) && key !== prefix + name) await caches.delete(key);
    await self.clients.claim();
  };
  self.addEventListener("activate", (event) => event.waitUntil(dropEarlier()));

  /** @type {(request: Request) => Promise<Response>} The page comes from the network if it can: it may be newer. */
  const answer = async (request) => {
    const cache = await own();
    if (request.mode !== "navigate") return (await cache.match(request)) ?? fetch(request);
    return fetch(request).catch(() => cache.match("./"));
  };
  self.addEventListener("fetch", (event) => {
    if (event.request.url.startsWith(self.registration.scope)) event.respondWith(answer(event.request));
  });
}
