// Run by Trunk after a build. Adds the manual. For a release, it also names the worker by its content, adds the content
// security policy, and writes the service worker that keeps this very release for offline use.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, readdirSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeManual } from "./manual.js";

const site = process.env.TRUNK_STAGING_DIR ?? "dist";

/**
 * @param {(string | Buffer)[]} parts
 * @param {"hex" | "base64"} encoding
 * @returns {string}
 */
function digest(parts, encoding) {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest(encoding);
}

/**
 * @param {string} name
 * @returns {Buffer}
 */
function read(name) {
  return readFileSync(join(site, name));
}

/** @returns {string} the worker's new address */
function moveWorker() {
  const names = ["worker_loader.js", "worker.js", "worker_bg.wasm"];
  const folder = `worker-${digest(names.map(read), "hex").slice(0, 16)}`;
  mkdirSync(join(site, folder), { recursive: true });
  for (const name of names) renameSync(join(site, name), join(site, folder, name));
  return `./${folder}/${names[0]}`;
}

/** @param {string} worker */
function sealPage(worker) {
  // Browsers offer service workers only over HTTPS and on localhost.
  const register = '<script>navigator.serviceWorker?.register("./offline.js").catch(() => {})</script>';
  const page = read("index.html").toString().replace("</body>", `${register}</body>`);
  const scripts = [...page.matchAll(/<script[^>]*>([^]*?)<\/script>/g)].map((match) => `'sha256-${digest([match[1]], "base64")}'`);
  const policy = [
    "default-src 'self'",
    `script-src 'self' 'wasm-unsafe-eval' ${scripts.join(" ")}`,
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const tags = `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}" /><meta name="wearline-worker" content="${worker}" />`;
  writeFileSync(join(site, "index.html"), page.replace(/<meta charset[^>]*>/, (charset) => charset + tags));
}

function writeServiceWorker() {
  const names = readdirSync(site, { recursive: true, encoding: "utf8" }).filter((name) => statSync(join(site, name)).isFile());
  const files = Object.fromEntries(names.sort().map((name) => [name.replaceAll("\\", "/"), `sha256-${digest([read(name)], "base64")}`]));
  const release = { name: digest(Object.values(files), "hex").slice(0, 16), files };
  const template = readFileSync(new URL("offline.js", import.meta.url), "utf8");
  writeFileSync(join(site, "offline.js"), template.replace('{ name: "", files: {} }', JSON.stringify(release)));
}

writeManual(site);
if (process.env.TRUNK_PROFILE !== "debug") {
  sealPage(moveWorker());
  writeServiceWorker();
}
