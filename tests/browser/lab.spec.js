import { Wearline, expect, test } from "./wearline.js";

test("a link reproduces a simulation, and holds nothing from a file", async ({ wearline, page, browser, baseURL }) => {
  await wearline.upload("private.csv", "unit,time,event\nSECRET,3,CM\nSECRET,8,CM\nSECRET,9,END\n");
  await wearline.goTo("Lab");
  await wearline.type("Shape of the failure rate", 3.1);
  await wearline.press("Draw again");
  await expect(page).toHaveURL(/#\/lab\?.*3\.1.*seed/);
  expect(page.url()).not.toMatch(/SECRET|private/);
  await wearline.expectAccessible();

  const student = new Wearline(await (await browser.newContext({ baseURL })).newPage());
  await student.visit(new URL(page.url()).hash);
  await expect(student.answer).toHaveText(await wearline.answer.textContent());
  expect((await student.download("Download (csv)")).bytes).toEqual((await wearline.download("Download (csv)")).bytes);
  await student.press("Open as a study");
  await expect(student.studyName).toHaveText("simulated-records.csv · 10 units");
});

test("a link that is broken, or asks for too much, is refused", async ({ wearline }) => {
  await wearline.visit(`#/lab?${encodeURIComponent('{"units": 1000000000}')}`);
  await expect(wearline.notice).toContainText("from 1 to 800 units");
  await expect(wearline.answer).toContainText("The simulation has");
  await wearline.visit("#/lab?%7Bnot-json");
  await expect(wearline.notice).toContainText("This link cannot be used");
});

test("an estimator study streams in, can be cancelled, and is the same on any number of workers", async ({ wearline, browser, baseURL }) => {
  await wearline.visit("#/lab");
  await wearline.page.getByRole("button", { name: "Estimators" }).click();
  await expect(wearline.answer).toContainText("The typical error");
  await wearline.cancel.click();
  await expect(wearline.notice).toContainText("Stopped");
  await wearline.press("Resume");
  await expect(wearline.findings).toContainText("From 100 simulations");

  const alone = new Wearline(await (await browser.newContext({ baseURL })).newPage());
  await alone.page.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 1 }));
  await alone.visit(new URL(wearline.page.url()).hash);
  expect((await alone.download("CSV: download Every estimator")).bytes).toEqual((await wearline.download("CSV: download Every estimator")).bytes);
});

test("solve an exercise, and look up a term", async ({ wearline, page }) => {
  await wearline.visit("#/lab");
  await wearline.press("Exercises");
  await expect(wearline.findings).toContainText("Not yet");
  await wearline.slide("Efficiency of a repair", 58);
  await expect(wearline.findings).toContainText("That is it");
  await wearline.findings.getByRole("link", { name: "virtual age" }).first().click();
  await expect(page.locator(".term-card")).toContainText("âge virtuel");
  await page.getByRole("link", { name: "The whole glossary" }).click();
  await expect(wearline.card("Terms")).toContainText("courbe en baignoire");
  await wearline.expectAccessible();
});
