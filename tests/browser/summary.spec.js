import { pathToFileURL } from "node:url";
import { expect, test } from "./wearline.js";

const KINDS = [
  ["a log", "tests/fixtures/studies/small.csv", "What is coming?"],
  ["mechanisms", "samples/gears.csv", "How often should we inspect?"],
  ["grades", "tests/fixtures/grades/panel-look.csv", "Which parts need a look first?"],
  ["lifetimes", "samples/bearings.csv", /How long/],
  ["totals", "totals.csv", "Where are the failures?", "unit,running hours,failures\nA,1000,2\nB,3000,1\n"],
];

for (const [kind, path, question, text] of KINDS) {
  test(`a table of ${kind} opens on its Summary, in plain words`, async ({ wearline, page }) => {
    await wearline.upload(path, text);
    const confirm = page.getByRole("button", { name: "Looks right" });
    if (await confirm.count()) await wearline.press("Looks right");
    await expect(page).toHaveURL(/#\/summary$/);
    await expect(wearline.card(question)).toBeVisible();
    await expect(page.getByText("Working it out…").filter({ visible: true })).toHaveCount(0);
    expect(await page.getByRole("main").innerText()).not.toMatch(/AIC|p\s[=<]|\w=\w/);
    await wearline.expectAccessible();
  });
}

test("a doubt of a step is on the Summary, and on the first page of a two-page report", async ({ wearline, page, context }) => {
  await wearline.openSample(/which maker is best/, "Plan");
  const doubt = await page.locator(".caution", { hasText: "placeholders" }).innerText();
  await wearline.goTo("Summary");
  await expect(page.locator(".doubts")).toContainText(doubt);
  await expect(wearline.card("How often should we do PM?")).toContainText("Depends on your costs");

  const report = await context.newPage();
  await report.goto(pathToFileURL((await wearline.download(/^Two pages$/)).path).href);
  await expect(report.locator("#findings")).toContainText(doubt);
  expect(String(await report.pdf({ format: "A4" })).match(/\/Type\s*\/Page\b/g)).toHaveLength(2);
  expect((await wearline.download(/as a workbook/)).name).toBe("pumps-tables.xlsx");

  await wearline.type("Cost of a failure", 9000);
  await expect(wearline.card("How often should we do PM?")).toContainText("Advice");
  await expect(page.getByRole("main")).not.toContainText(doubt);
});

test("the unit of time is asked for once, the detail is a click away, and a unit's name leads to its view", async ({ wearline, page }) => {
  await wearline.upload("samples/edf2.csv");
  await wearline.choose("The times are in", "days");
  await expect(wearline.card("How are we doing?")).toContainText("A failure every 520 days");
  await expect(wearline.control("The times are in")).toHaveCount(0);

  await page.getByRole("link", { name: "Is it getting worse?" }).click();
  await wearline.settled();
  await expect(page.getByRole("heading", { name: "Trend tests" })).toBeHidden();
  await wearline.unfold();
  await wearline.press("Tr2");
  await expect(wearline.answer).toContainText(/Unit Tr2 had \d+ failures in .* Expect about/);
  await expect(wearline.card("Its history")).toBeVisible();
  await wearline.expectAccessible();
  await page.reload();
  await expect(wearline.answer).toContainText("Unit Tr2 had");
});

test("the manual opens from the page, offline", async ({ wearline, page, context }) => {
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
  await context.setOffline(true);
  await page.getByRole("link", { name: "Manual" }).click();
  await page.getByRole("link", { name: "From an export to a decision" }).click();
  await expect.poll(() => page.getByRole("img").first().evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  await wearline.expectAccessible();
});

test("more parts than 32 bits can count are counted in the header", async ({ wearline }) => {
  const running = [300, 400, 500, 600, 700].map((hours) => `${hours},running,1000000000\n`).join("");
  await wearline.upload("many.csv", `hours,status,count\n100,failed,5\n200,failed,9\n${running}`);
  await expect(wearline.studyName).toContainText("5,000,000,014 parts");
});
