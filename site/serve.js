// Serves a built site on this computer alone: node site/serve.js [PORT] [SUB-PATH] [FOLDER]

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";

const [port = "8080", prefix = "/", folder = "dist"] = process.argv.slice(2);

/** @type {Record<string, string>} */
const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm", ".svg": "image/svg+xml" };

createServer(async (request, response) => {
  const path = normalize(new URL(request.url ?? "/", "http://localhost").pathname).replace(/\/$/, "/index.html");
  const content = path.startsWith(prefix) ? await readFile(join(folder, path.slice(prefix.length))).catch(() => null) : null;
  response.writeHead(content ? 200 : 404, { "Content-Type": types[extname(path)] ?? "application/octet-stream", "Cache-Control": "no-cache" });
  response.end(content);
}).listen(Number(port), "127.0.0.1", () => console.log(`Wearline is at http://localhost:${port}${prefix}`));
