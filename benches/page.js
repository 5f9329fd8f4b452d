// Drives the built site, and times it from inside the page.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { chromium } from "@playwright/test";
import { launchOptions } from "../site/chromium.js";

/** @typedef {import("@playwright/test").Page} Page */

const ADDRESS = "http://localhost:8472/";

/**
 * @param {string} site
 * @returns {Promise<{ open: (link?: string, cores?: number) => Promise<Page>, version: string, close: () => Promise<void> }>}
 */
export async function serve(site) {
  const server = spawn("node", ["site/serve.js", "8472", "/", site]);
  await once(server.stdout, "data");
  const browser = await chromium.launch(launchOptions);
  /** @type {Page | undefined} */
  let page;
  return {
    version: browser.version(),
    /** A first visit, in place of the last page opened. */
    async open(link = "", cores = 2) {
      await page?.context().close();
      page = await (await browser.newContext({ viewport: { width: 1360, height: 900 } })).newPage();
      page.setDefaultTimeout(600_000);
      await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), cores);
      await page.goto(`${ADDRESS}#/glossary`);
      await page.locator(".answer").waitFor();
      await page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
      await page.evaluate((link) => (location.hash = link), link);
      return page;
    },
    async close() {
      await browser.close();
      server.kill();
    },
  };
}

/** @param {Page} page */
export async function settled(page) {
  await page.locator("main[aria-busy=false]").waitFor();
}

/**
 * Milliseconds from the first event that `act` causes until the text under `selector` changes and matches.
 * @param {Page} page
 * @param {() => Promise<unknown>} act
 * @param {string} selector
 * @param {RegExp} pattern
 * @returns {Promise<number>}
 */
export async function time(page, act, selector, pattern = /./) {
  const watch = await page.evaluateHandle(
    ([selector, source]) => {
      const text = () => [...document.querySelectorAll(selector)].map((element) => element.textContent).join();
      const before = text();
      let [start, hasChanged] = [NaN, false];
      const isRange = (/** @type {Event} */ event) => event.target instanceof HTMLInputElement && event.target.type === "range";
      for (const kind of ["click", "change", "input"]) {
        addEventListener(kind, (event) => (start ||= kind !== "input" || isRange(event) ? performance.now() : NaN), true);
      }
      /** @type {Promise<number>} */
      const elapsed = new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          hasChanged ||= text() !== before;
          if (!hasChanged || !new RegExp(source).test(text())) return;
          observer.disconnect();
          // A message is delivered only once this task, which also redraws the charts, is over.
          const channel = new MessageChannel();
          channel.port1.onmessage = () => resolve(performance.now() - start);
          channel.port2.postMessage(0);
        });
        observer.observe(document.body, { subtree: true, childList: true, characterData: true, attributeFilter: ["aria-busy"] });
      });
      return { elapsed };
    },
    [selector, pattern.source],
  );
  await act();
  return watch.evaluate(({ elapsed }) => elapsed);
}

/**
 * Milliseconds from giving a file to its first answer.
 * @param {Page} page
 * @param {string} path
 */
export function timeUpload(page, path) {
  return time(page, () => page.locator("input[type=file]").setInputFiles(path), ".answer");
}

/**
 * Goes to a step, and opens its detail.
 * @param {Page} page
 * @param {string} step
 */
export async function openInFull(page, step) {
  await clickStep(page, step);
  await page.locator(".further > summary").click();
}

/**
 * @param {Page} page
 * @param {string} step
 */
export function clickStep(page, step) {
  return page.getByRole("navigation").getByRole("link", { name: new RegExp(`^${step}`) }).click();
}

/**
 * The most memory that the main worker has held, in MB: WebAssembly never gives any back.
 * @param {Page} page
 * @returns {Promise<number>}
 */
export function workerMemory(page) {
  return page.workers()[0].evaluate("wasm_bindgen.initSync({}).memory.buffer.byteLength / 1e6");
}
