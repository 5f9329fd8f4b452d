import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { Wearline, expect, test } from "./wearline.js";

const MODEL = "weibull cm=arainf pm=agan";
const STORED_STUDY = "tests/fixtures/studies/format-1.wearline";

async function openWithModel(wearline) {
  await wearline.upload("tests/fixtures/studies/small.csv");
  await wearline.goTo("Models");
  await wearline.type("Model name", MODEL);
  await wearline.stored(MODEL);
}

test("a reload, or a crashed worker, brings the study back", async ({ wearline, page }) => {
  await openWithModel(wearline);
  const answer = await wearline.answer.textContent();
  await page.reload();
  await expect(wearline.control("Model name")).toHaveValue(MODEL);
  await wearline.settled();
  await expect(wearline.answer).toHaveText(answer);

  await page.workers()[0].evaluate(() => {
    self.onmessage = () => self.postMessage(new Uint8Array([255, 255]));
  });
  await wearline.stepLink("Forecast").click();
  await expect(wearline.notice).toContainText("Your study is intact");
  await wearline.press("Resume");
  await expect(wearline.findings).toContainText(MODEL);
});

test("a saved study reopens, and the command gives the same numbers", async ({ wearline }) => {
  await openWithModel(wearline);
  const saved = await wearline.download("Save study");
  expect(saved.name).toBe("small.wearline");
  await wearline.upload("samples/edf1.csv");
  await wearline.upload(saved.path);

  const command = process.env.WEARLINE ? [process.env.WEARLINE] : ["cargo", "run", "--quiet", "--"];
  const { steps } = JSON.parse(execFileSync(command[0], [...command.slice(1), "run", saved.path, "--json"]));
  for (const [step, title] of [["Models", "Parameters"], ["Checks", "Tests of fit"], ["Forecast", "Failures to expect"], ["Plan", "Policies side by side"]]) {
    await wearline.goTo(step);
    const printed = steps[step.toLowerCase()];
    await expect(wearline.answer).toHaveText(printed.answer);
    const rows = String((await wearline.download(`CSV: download ${title}`)).bytes).trim().split(/\r?\n/).slice(1);
    const shown = rows.flatMap((row) => row.replace(/"[^"]*"/g, "text").split(",")).filter((cell) => cell && !isNaN(cell)).map(Number);
    const wanted = printed.tables.find((table) => table.title === title).rows.flat().filter((cell) => typeof cell === "number");
    expect(shown.length, title).toBe(wanted.length);
    wanted.forEach((value, index) => expect(Math.abs(shown[index] - value), title).toBeLessThanOrEqual(1e-6 * Math.abs(value)));
  }
});

test("a study of the first format opens; a damaged or newer one changes nothing", async ({ wearline }) => {
  await wearline.upload(STORED_STUDY);
  await wearline.goTo("Models");
  await expect(wearline.answer).toContainText("A repair removes 25%");
  const text = readFileSync(STORED_STUDY, "utf8");
  await wearline.upload("cut.wearline", text.slice(0, -40));
  await expect(wearline.notice).toContainText("damaged");
  await wearline.upload("next.wearline", text.replace('"version": 1', '"version": 99'));
  await expect(wearline.notice).toContainText("newer Wearline");
  await expect(wearline.studyName).toContainText("small.csv");
});

test("a study stored in the browser in the first format returns; a newer one is left alone", async ({ wearline, page }) => {
  const head = { version: 1, token: 1, name: "small.csv", settings: JSON.stringify({ events: { model: MODEL } }) };
  await wearline.plant(head, readFileSync("tests/fixtures/studies/small.csv"));
  await page.goto("./#/models");
  await page.reload();
  await expect(wearline.control("Model name")).toHaveValue(MODEL);
  await wearline.settled();

  await wearline.plant({ ...head, version: 99 }, Buffer.from("x"));
  await page.reload();
  await expect(wearline.notice).toContainText("left as it is");
  await wearline.upload("samples/edf1.csv");
  await expect(wearline.notice).toContainText("not overwritten");
  await wearline.stored('"version":99');
});

test("a second tab, or a full store, overwrites nothing", async ({ wearline, page, context }) => {
  await openWithModel(wearline);
  const second = new Wearline(await context.newPage());
  await second.visit();
  await second.upload("samples/edf1.csv");
  await second.stored("edf1.csv");
  await wearline.type("Model name", "weibull");
  await expect(wearline.notice).toContainText("another tab");
  await second.stored("edf1.csv");
  await wearline.press("Keep this one instead");
  await wearline.stored("small.csv");

  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await wearline.upload("samples/edf2.csv");
  await expect(wearline.notice).toContainText("store is full");
  await wearline.stored("small.csv");
});

test("the report needs no network, and shows markup in names as text", async ({ wearline, context }) => {
  const name = "<img src=x onerror=document.title='ran'>";
  await wearline.upload("markup.csv", readFileSync("tests/fixtures/studies/small.csv", "utf8").replaceAll(/^A,/gm, `${name},`));
  const { path } = await wearline.download("Report");
  const [report, requests] = [await context.newPage(), []];
  await context.setOffline(true);
  report.on("request", (request) => requests.push(request.url()));
  await report.goto(pathToFileURL(path).href);
  await expect(report.getByRole("cell", { name }).first()).toBeVisible();
  await expect(report.locator("figure svg").first()).toBeVisible();
  await expect(report.getByText(/Made with Wearline .* seed 0/)).toBeVisible();
  await expect(report).toHaveTitle("Reliability report: markup.csv");
  expect([requests.length, await report.locator("img, script").count()]).toEqual([1, 0]);
});

test("after one visit the page works offline, under a policy that names no other origin", async ({ wearline, page, context }) => {
  const policy = await page.locator("meta[http-equiv=Content-Security-Policy]").getAttribute("content");
  expect(policy).toContain("default-src 'self'");
  expect(policy).not.toMatch(/https?:|\*|'unsafe-inline'/);
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
  await context.setOffline(true);
  await page.reload();
  await wearline.openSample(/power-plant/, "Trend");
  await expect(wearline.answer).toContainText("failures become rarer");
});

test("erasing leaves nothing stored, and saving can be turned off", async ({ wearline, page }) => {
  const leftovers = () => page.evaluate(async () => [await indexedDB.databases(), await caches.keys(), await navigator.serviceWorker.getRegistrations(), Object.keys(localStorage)].flat().length);
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
  await openWithModel(wearline);
  await page.getByRole("link", { name: "Open…" }).click();
  await wearline.press("Erase everything");
  await expect(wearline.notice).toContainText("is erased");
  expect([await leftovers(), await wearline.studyName.count()]).toEqual([0, 0]);

  await page.getByRole("checkbox", { name: /Keep my study/ }).uncheck();
  await wearline.upload("samples/edf2.csv");
  await wearline.visit();
  await page.reload();
  await wearline.settled();
  await expect(page.getByRole("checkbox", { name: /Keep my study/ })).not.toBeChecked();
  expect([await page.evaluate(async () => (await indexedDB.databases()).length), await wearline.studyName.count()]).toEqual([0, 0]);
});

test("what one tab erases or turns off, another does not store again", async ({ wearline, page, context }) => {
  const databases = () => page.evaluate(async () => (await indexedDB.databases()).length);
  await openWithModel(wearline);
  const second = new Wearline(await context.newPage());
  await second.visit();
  await second.press("Erase everything");
  await expect(second.notice).toContainText("is erased");
  await expect(wearline.notice).toContainText("no longer kept");
  await wearline.type("Model name", "weibull");
  await wearline.goTo("Trend");
  expect(await databases()).toBe(0);

  await second.page.getByRole("checkbox", { name: /Keep my study/ }).uncheck();
  await page.getByRole("link", { name: "Open…" }).click();
  await expect(page.getByRole("checkbox", { name: /Keep my study/ })).not.toBeChecked();
  await wearline.upload("samples/edf1.csv");
  expect(await databases()).toBe(0);
});

test("a store that the browser has emptied is filled again", async ({ wearline, page }) => {
  await openWithModel(wearline);
  await page.evaluate(() => new Promise((resolve) => (indexedDB.deleteDatabase("wearline").onsuccess = resolve)).then(() => null));
  await wearline.type("Model name", "weibull cm=ara1");
  await wearline.stored("weibull cm=ara1");
  await page.reload();
  await expect(wearline.control("Model name")).toHaveValue("weibull cm=ara1");
});

test("with no worker to be had, the page says to reload and still saves the study", async ({ wearline, page }) => {
  await openWithModel(wearline);
  await page.evaluate(() => {
    window.Worker = function Gone() {
      const worker = { terminate() {} };
      setTimeout(() => worker.onerror());
      return worker;
    };
  });
  await page.workers()[0].evaluate(() => {
    self.onmessage = () => self.postMessage(new Uint8Array([255, 255]));
  });
  await wearline.stepLink("Forecast").click();
  await wearline.press("Resume");
  await expect(wearline.notice).toContainText("reload the page");
  expect(String((await wearline.download("Save study")).bytes)).toContain(MODEL);
});
