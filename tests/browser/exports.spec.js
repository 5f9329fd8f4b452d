import { readFileSync } from "node:fs";
import { expect, test } from "./wearline.js";

const [ORDERS, REGISTER] = ["samples/work-orders.csv", "samples/equipment.csv"];

async function answerCodes(wearline) {
  await wearline.choose("PM01", "Failure");
  await wearline.choose("PM02", "Preventive");
  await wearline.press("Leave out the other codes");
}

test("from an export and its register, dropped together, to Indicators", async ({ wearline, page }) => {
  await wearline.drop([REGISTER, ORDERS]);
  await expect(wearline.answer).toContainText("789 rows on 23 units, from 4 Jan 2021 to 29 Dec 2023. One thing is needed");
  await expect(wearline.card("Needed from you")).toContainText("264 rows: “3-month service”");
  await expect(page.getByRole("button", { name: "Looks right" })).toBeDisabled();
  await answerCodes(wearline);
  await expect(wearline.card("Needed from you")).toContainText("gives 487 failures and 264 PM");
  await expect(wearline.stepLink("Indicators")).toHaveCount(0);
  await wearline.change("3 rows are faulty");
  await expect(wearline.card("What Wearline will assume")).toContainText('row 184: "27.09.22O1 13:51"');
  await wearline.expectAccessible();

  await page.getByRole("button", { name: "Looks right" }).click();
  await wearline.goTo("Indicators");
  await expect(wearline.answer).toContainText("every 49.2 days");
  await expect(wearline.answer).toContainText("available 99.4%");
  for (const chart of ["Pareto chart", "Failures by month", "Jack-knife plot", "Crow-AMSAA plot"]) {
    await expect(wearline.card(chart).locator("canvas")).toBeVisible();
  }
  await wearline.choose("Rank by", "Cost");
  await expect(wearline.findings).toContainText("Component Gearbox leads, with 39% of the cost");
  await wearline.expectAccessible();

  const units = wearline.card("By unit");
  await units.getByRole("textbox", { name: "Filter" }).fill("lathe 1");
  await units.getByRole("button", { name: "Until" }).click();
  await expect(units.locator("tbody tr")).toHaveText([/^Lathe 17.*2022-04-16$/, /^Lathe 1[14]/, /^Lathe 1[14]/]);

  await wearline.stored("equipment.csv");
  const saved = await wearline.download("Save study");
  await page.reload();
  await expect(wearline.answer).toContainText("every 49.2 days");
  await wearline.upload("samples/edf1.csv");
  await wearline.give(saved.path);
  await expect(wearline.studyName).toContainText("work-orders.csv");
  await wearline.goTo("Indicators");
  await expect(wearline.findings).toContainText("Component Gearbox leads");
});

test("a register is added later, an assumption is changed, and the rows turn their pages", async ({ wearline }) => {
  await wearline.upload(ORDERS);
  await answerCodes(wearline);
  await expect(wearline.answer).toContainText("23 units");
  await wearline.card("Needed from you").locator("input[type=file]").setInputFiles(REGISTER);
  await expect(wearline.answer).toContainText("24 units, with 487 failures");

  await wearline.change("26 stoppages overlap");
  await wearline.type("Merge failures within", "none");
  await expect(wearline.answer).toContainText("513 failures");

  const rows = wearline.card("Rows of work-orders.csv");
  await rows.getByRole("button", { name: "Next" }).click();
  await expect(rows).toContainText("11 to 20 of 802");
  await rows.getByRole("textbox").fill("800");
  await rows.getByRole("textbox").press("Enter");
  await expect(rows.locator("tbody tr")).toHaveCount(3);
});

test("one selector narrows every step to a component", async ({ wearline }) => {
  await wearline.openSample(/raw work-order export/);
  await answerCodes(wearline);
  await wearline.page.getByRole("button", { name: "Looks right" }).click();
  await wearline.goTo("Indicators");
  await wearline.choose("Component", "Gearbox");
  await expect(wearline.findings).toContainText("34 failures on 24 units");
  await wearline.goTo("Trend");
  const perUnit = String((await wearline.download("CSV: download p-values by unit")).bytes).trim().split("\n").slice(1);
  expect(perUnit.reduce((sum, row) => sum + Number(row.split(",")[1]), 0)).toBe(34);
  await wearline.goTo("Data");
  await expect(wearline.answer).toContainText("34 failures of “Gearbox” and 264 preventive actions");
  await wearline.choose("Component", "All");
  await expect(wearline.answer).toContainText("487 failures");
});

test("a dated study of the first format opens from a file and from the store, and says that its figures changed", async ({ wearline, page }) => {
  const path = "tests/fixtures/studies/format-1-dated.wearline";
  await wearline.upload(path);
  await expect(wearline.notice).toContainText("its figures have changed");
  await wearline.goTo("Indicators");
  await expect(wearline.findings).toContainText("4 failures on 2 units");
  await wearline.stored('"version":2');

  const { name, settings, data } = JSON.parse(readFileSync(path, "utf8"));
  await wearline.plant({ version: 1, token: 1, name, settings: JSON.stringify(settings) }, Buffer.from(data, "base64"));
  await page.reload();
  await expect(wearline.notice).toContainText("its figures have changed");
  await expect(wearline.answer).toContainText("weeks");
  await wearline.stored('"version":2');
  await page.reload();
  await expect(wearline.findings).toContainText("4 failures on 2 units");
  await expect(wearline.notice).toBeEmpty();
});
