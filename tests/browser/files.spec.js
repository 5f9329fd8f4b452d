import { expect, test } from "./wearline.js";

const FILES = "tests/fixtures/files";

test("open a workbook, and take its cleaned table", async ({ wearline }) => {
  await wearline.upload(`${FILES}/pumps.xlsx`);
  await wearline.goTo("Data");
  await expect(wearline.answer).toContainText("2 units, with 3 failures and 1 preventive action, from 17 Mar 2019 to 29 Jul 2020");
  await expect(wearline.page.getByText('Sheet "Log" is read')).toBeVisible();
  await expect(wearline.card("Rows of the file")).toContainText("Preventive (PM) at 300 days");
  await expect(wearline.card("Row notes")).toContainText("Pump history");
  await wearline.expectAccessible();

  const { bytes } = await wearline.download("Cleaned table (CSV)");
  expect(String(bytes)).toContain("unit,time,event\nPump 1,120,CM\n");
  expect(String(bytes)).toContain("007,450,END\n");
});

test("say what the order types mean, and the results follow", async ({ wearline }) => {
  await wearline.upload(`${FILES}/orders.csv`);
  await expect(wearline.card("Needed from you")).toContainText("What do these codes mean?");
  await expect(wearline.stepLink("Trend")).toHaveCount(0);
  await wearline.expectAccessible();

  await wearline.choose("PM01", "Failure");
  await wearline.choose("PM02", "Preventive");
  await expect(wearline.answer).toContainText("3 failures and 1 preventive action, from 17 Mar 2019 to 30 Apr 2020");
  await expect(wearline.stepLink("Trend")).toBeVisible();
  await wearline.change("The records end on");
  await wearline.type("Observed until", "2020-03-17");
  await expect(wearline.answer).toContainText("2 failures and 1 preventive action, from 17 Mar 2019 to 17 Mar 2020");
  await expect(wearline.card("Row notes")).toContainText("after the end of observation");
});

test("names that look like markup or formulas stay text", async ({ wearline }) => {
  await wearline.upload(`${FILES}/markup.csv`);
  await wearline.goTo("Data");
  const rows = wearline.card("Rows of the file");
  await expect(rows).toContainText("<img src=x onerror=document.title='ran'>");
  await expect(rows).toContainText("=1+1");
  await expect(wearline.page.locator("img[src=x]")).toHaveCount(0);
  expect(await wearline.page.title()).not.toBe("ran");
  expect(String((await wearline.download("Cleaned table (CSV)")).bytes)).toContain("\n'=1+1,120,CM\n");
});
