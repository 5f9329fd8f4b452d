import { defineConfig } from "@playwright/test";
import { launchOptions } from "./site/chromium.js";

// The site is served from a sub-path, as an intranet would.
const [port, path] = [process.env.PORT ?? "8471", "/tools/wearline/"];
const baseURL = `http://localhost:${port}${path}`;

export default defineConfig({
  testDir: "tests/browser",
  timeout: 300_000,
  expect: { timeout: 90_000 },
  workers: 1,
  reporter: "list",
  use: { baseURL, launchOptions, viewport: { width: 1360, height: 900 } },
  webServer: { command: `node site/serve.js ${port} ${path} ${process.env.SITE ?? "dist"}`, url: baseURL },
});
