import { expect, test } from "./wearline.js";

test("forecast the fleet and sort the units", async ({ wearline }) => {
  await wearline.openSample(/which maker is best/, "Forecast");
  await expect(wearline.answer).toContainText(/Expect about \d+ failures over the next 800 hours/);
  await expect(wearline.card("Back-tests").locator("tbody tr")).toHaveCount(3);
  await wearline.type("Horizon", 200);
  await expect(wearline.answer).toContainText("next 200 hours");

  const units = wearline.card("Which unit first");
  await units.getByRole("button", { name: "Unit", exact: true }).click();
  await expect(units.locator("tbody td").first()).toHaveText("P01");
  expect(String((await wearline.download(/^CSV: download Which unit/)).bytes).trim().split("\n")).toHaveLength(46);
  expect(String((await wearline.download(/^xlsx: download Which unit/)).bytes.subarray(0, 2))).toBe("PK");
  await wearline.expectAccessible();
});

test("move the PM period and the costs of a fitted fleet", async ({ wearline }) => {
  await wearline.openSample(/which maker is best/, "Plan");
  await expect(wearline.answer).toContainText(/^Give your costs.*in place of every 900 hours/);
  await expect(wearline.card("Policies side by side")).toContainText("at a virtual age of");
  await wearline.slide("PM period", 90);
  await expect(wearline.findings).toContainText("failures rise by");
  const advice = await wearline.answer.textContent();
  await wearline.choose("maker", "Corvex");
  await expect(wearline.answer).not.toHaveText(advice);
  await wearline.type("Cost of a PM", 1e8);
  await expect(wearline.answer).toContainText("This PM can stop");
  await wearline.expectAccessible();
});

test("plan with no file, and have a wrong value taken back", async ({ wearline }) => {
  await wearline.page.getByRole("link", { name: /How often should we do PM/ }).click();
  await wearline.choose("A PM", "Renews (");
  await wearline.type("Characteristic life", 1000);
  await wearline.type("Shape of the failure rate", 2);
  await wearline.type("Cost of a failure", 4000);
  // 1000 × √(1000 / 4000)
  await expect(wearline.answer).toContainText("every 500");
  await wearline.type("PM period", -5);
  await expect(wearline.notice).toContainText("must be above 0");
  await expect(wearline.control("PM period")).toHaveValue("500");
});

test("see which kind of PM earns its cost", async ({ wearline }) => {
  await wearline.upload("tests/fixtures/wider/pm-kinds.csv");
  await wearline.goTo("Plan");
  await expect(wearline.findings).toContainText("every kind of PM earns its cost");
  await expect(wearline.card("Which kind of PM earns its cost").locator("tbody tr")).toHaveCount(2);
  await wearline.type("Cost of a failure", 9000);
  await expect(wearline.answer).toContainText(/^Do a PM of kind “major”/);
});
