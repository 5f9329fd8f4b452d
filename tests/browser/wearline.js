// The page object, and a `test` that also fails on any console error or any request to another origin.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";

/** Runs in the page: writes a study to the store if one is given, and returns the stored head. */
function onStore(study) {
  return new Promise((resolve) => {
    const opening = indexedDB.open("wearline", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("study");
    opening.onsuccess = () => {
      const store = opening.result.transaction("study", "readwrite").objectStore("study");
      if (study) {
        store.put(study.head, "head");
        store.put(new Uint8Array(study.file), "file");
      }
      const head = store.get("head");
      store.transaction.oncomplete = () => resolve(head.result ?? "");
      opening.result.close();
    };
  });
}

export class Wearline {
  constructor(page) {
    this.page = page;
    this.answer = page.locator(".answer");
    this.findings = page.locator(".findings");
    this.notice = page.getByRole("alert");
    this.studyName = page.locator("header .study");
    this.cancel = page.getByRole("button", { name: "Cancel" });
  }

  /** Opens the start screen, or a link such as "#/lab". */
  async visit(link = "") {
    await this.page.goto(`./${link}`);
    await expect(this.page.getByRole("main")).toBeVisible();
    await this.settled();
  }

  /** Waits until the worker has nothing left to do. */
  async settled() {
    await expect(this.page.getByRole("main")).toHaveAttribute("aria-busy", "false", { timeout: 100_000 });
  }

  /** Gives the page a file, by its path or as a name and its text, and does not wait for the result. */
  async give(path, text) {
    await this.page.getByRole("link", { name: "Wearline", exact: true }).click();
    const file = text === undefined ? path : { name: path, mimeType: "text/plain", buffer: Buffer.from(text) };
    await this.page.locator("input[type=file]").setInputFiles(file);
  }

  async upload(path, text) {
    await this.give(path, text);
    await this.settled();
  }

  /** Drops these files on the page together. */
  async drop(paths) {
    const files = paths.map((path) => [basename(path), readFileSync(path, "utf8")]);
    const dataTransfer = await this.page.evaluateHandle((files) => {
      const transfer = new DataTransfer();
      files.forEach(([name, text]) => transfer.items.add(new File([text], name)));
      return transfer;
    }, files);
    await this.page.getByRole("main").dispatchEvent("drop", { dataTransfer });
    await this.settled();
  }

  /** Opens the assumption that has these words, and so its rows and controls. */
  async change(words) {
    await this.page.locator(".assumption summary", { hasText: words }).click();
  }

  /** With a step, goes there without waiting for the whole Summary. */
  async openSample(question, step) {
    await this.page.getByRole("button", { name: question }).click();
    await (step ? this.goTo(step) : this.settled());
  }

  stepLink(name) {
    return this.page.getByRole("navigation").getByRole("link", { name: new RegExp(`^${name}`) });
  }

  async goTo(step) {
    await this.stepLink(step).click();
    await expect(this.stepLink(step)).toHaveAttribute("aria-current", "page");
    await this.settled();
    await this.unfold();
  }

  /** Opens the step's detail, if it has one that is closed. */
  async unfold() {
    const closed = this.page.locator(".further:not([open]):not([hidden]) > summary");
    if (await closed.count()) await closed.click();
  }

  /** A chart, table, form or text, by its title. */
  card(title) {
    return this.page.locator(".card").filter({ has: this.page.getByRole("heading", { name: title, exact: typeof title === "string" }) });
  }

  /** The text box or list whose label starts with these words. */
  control(label) {
    const start = new RegExp(`^${label.replace(/[.*+?^${}()|[\]\\]/g, "\\$&")}`);
    return this.page.locator("label").filter({ has: this.page.locator("> span", { hasText: start }) }).locator("input, select").first();
  }

  async type(label, value) {
    await this.control(label).fill(String(value));
    await this.control(label).press("Enter");
    await this.settled();
  }

  /** Picks the option whose text starts with these words. */
  async choose(label, option) {
    await this.control(label).waitFor();
    const texts = await this.control(label).locator("option").allTextContents();
    const index = texts.findIndex((text) => text.startsWith(option));
    expect(index, `"${option}" among ${texts}`).toBeGreaterThanOrEqual(0);
    await this.control(label).selectOption({ index });
    await this.settled();
  }

  slider(label) {
    return this.page.getByRole("slider", { name: label });
  }

  /** Moves a slider to a stop from 0 to 100. */
  async slide(label, stop) {
    await this.slider(label).fill(String(stop));
    await this.settled();
  }

  async press(name) {
    await this.page.getByRole("button", { name, exact: true }).first().click();
    await this.settled();
  }

  /** Presses a button and returns the file that it gives. */
  async download(name) {
    const [download] = await Promise.all([this.page.waitForEvent("download", { timeout: 100_000 }), this.page.getByRole("button", { name }).first().click()]);
    const path = test.info().outputPath(download.suggestedFilename());
    await download.saveAs(path);
    return { name: download.suggestedFilename(), path, bytes: readFileSync(path) };
  }

  /** Waits until the study stored in the browser holds this text. */
  async stored(text) {
    await expect.poll(() => this.page.evaluate(onStore, null)).toContain(text);
  }

  /** Puts a study straight into the browser's store. */
  async plant(head, file) {
    await this.page.evaluate(onStore, { head: JSON.stringify(head), file: [...file] });
  }

  async expectAccessible() {
    const { violations } = await new AxeBuilder({ page: this.page }).analyze();
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  }
}

export const test = base.extend({
  wearline: async ({ page, context, baseURL }, use) => {
    const faults = [];
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("request", (request) => {
      const { protocol, origin } = new URL(request.url());
      if (protocol.startsWith("http") && origin !== new URL(baseURL).origin) faults.push(`request to ${origin}`);
    });
    const wearline = new Wearline(page);
    await wearline.visit();
    await use(wearline);
    expect(faults).toEqual([]);
  },
});

export { expect };
