// Takes the manual's screenshots from the built site, by following its tutorials. Run by scripts/screenshots.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { launchOptions } from "./chromium.js";

const PORT = "8473";
const WINDOW = { width: 1280, height: 900 };
const server = spawn("node", ["site/serve.js", PORT, "/", "dist"]);
await once(server.stdout, "data");
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ viewport: WINDOW });
page.setDefaultTimeout(60_000);
const devtools = await page.context().newCDPSession(page);

/** @param {Promise<unknown>} action */
async function settle(action) {
  await action;
  await page.waitForTimeout(300);
  await page.locator("main[aria-busy=false]").waitFor();
}

/** @type {(name: string | RegExp) => Promise<void>} */
const press = (name) => settle(page.getByRole("button", { name }).first().click());

/** @type {(step: string) => Promise<void>} */
const goTo = (step) => settle(page.getByRole("navigation").getByRole("link", { name: step }).first().click());

/** @type {(label: string, value: string) => Promise<void>} */
async function type(label, value) {
  const box = page.getByRole("textbox", { name: label }).first();
  await box.fill(value);
  await settle(box.press("Enter"));
}

/** @param {RegExp} question */
async function openSample(question) {
  await settle(page.goto(`http://localhost:${PORT}/#/`));
  await press(question);
}

/** WebP keeps the site small, and only the browser's own protocol writes it. @param {string} name */
async function shoot(name, height = 780) {
  await page.evaluate(() => scrollTo(0, 0));
  await page.waitForTimeout(300);
  const { data } = await devtools.send("Page.captureScreenshot", { format: "webp", quality: 28, clip: { x: 0, y: 0, width: WINDOW.width, height, scale: 0.7 } });
  writeFileSync(`docs/images/${name}.webp`, Buffer.from(data, "base64"));
}

try {
  await openSample(/raw work-order export/);
  for (const [code, meaning] of [["PM01", "Failure (CM)"], ["PM02", "Preventive (PM)"]]) {
    await settle(page.getByRole("combobox", { name: code }).selectOption({ label: meaning }));
  }
  await press("Leave out the other codes");
  await shoot("data");
  await press("Looks right");
  await shoot("summary", WINDOW.height);

  await openSample(/bearings/);
  await goTo("Models");
  await shoot("lifetimes");

  await openSample(/culverts/);
  await goTo("Plan");
  for (const [label, cost] of [["Cost of a failure", "400000"], ["Cost of replacing", "20000"], ["Cost of an inspection", "300"]]) await type(label, cost);
  await shoot("grades");
} finally {
  await browser.close();
  server.kill();
}
