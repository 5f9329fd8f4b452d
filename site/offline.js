// The service worker. It holds one whole release and serves only that, so old and new files never mix.
// A new release is fetched in the background, and takes over once every tab of the old one is closed.

/** Filled in by seal.js: each file with its checksum. @type {{ name: string, files: Record<string, string> }} */
const release = { name: "", files: {} };

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const family = `wearline ${worker.registration.scope} `;
const cacheName = family + release.name;

/** A file that fails its checksum, as in the middle of a deployment, fails the whole install. @returns {Promise<void>} */
async function install() {
  const requests = Object.entries(release.files).map(([name, integrity]) => new Request(name, { integrity, cache: "no-cache" }));
  await (await caches.open(cacheName)).addAll(requests);
}

/** @returns {Promise<void>} */
async function activate() {
  const outdated = (await caches.keys()).filter((name) => name.startsWith(family) && name !== cacheName);
  await Promise.all(outdated.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function respond(request) {
  const address = request.url.split(/[?#]/)[0];
  const kept = await caches.match(address === worker.registration.scope ? `${address}index.html` : address, { cacheName, ignoreVary: true });
  // Some hosts redirect index.html, and a browser refuses a redirected answer for a page.
  return kept?.redirected ? new Response(kept.body, kept) : (kept ?? fetch(request));
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => event.respondWith(respond(event.request)));
