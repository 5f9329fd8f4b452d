import { expect, test } from "./wearline.js";

test("upload inspection records and move the inspection period", async ({ wearline }) => {
  await wearline.upload("samples/gears-inspected.csv");
  await expect(wearline.studyName).toHaveText("gears-inspected.csv · 1,500 parts");
  await wearline.goTo("Models");
  await expect(wearline.control("Today's period")).toBeVisible();
  await expect(wearline.findings).toContainText("Once wear is out of tolerance, crack sets in");
  await expect(wearline.card("States of wear by age")).toBeVisible();
  await wearline.expectAccessible();

  await wearline.goTo("Plan");
  await wearline.type("Service life", 10000);
  await wearline.type("Inspection period", 500);
  await expect(wearline.answer).toContainText(/every 500 hours instead of 1,000 hours raises .* from 70% to 81%/);
  await wearline.press("Pin for comparison");
  await wearline.slide("Inspection period", 85);
  await expect(wearline.answer).toContainText("lowers");
  await expect(wearline.page.locator(".legend").first()).toContainText("500 hours");
  await wearline.expectAccessible();
});

test("plan inspections from typed rates", async ({ wearline }) => {
  await wearline.page.getByRole("link", { name: /inspected more often/ }).click();
  await wearline.type("Mean time from sound", 10000);
  await wearline.type("Mean time from within tolerance", 2000);
  await wearline.type("Mean time from out of tolerance to failed", 666.667);
  await wearline.type("Service life", 6200);
  await wearline.type("Inspection period", 500);
  const before = await wearline.answer.textContent();
  expect(before).toContain("90%");
  await wearline.type("Mean time from out of tolerance to failed", 100);
  await expect(wearline.answer).not.toHaveText(before);
  await wearline.expectAccessible();
});

test("go from a graded file to a part's next date, and to a plan", async ({ wearline }) => {
  await wearline.upload("samples/culverts.csv");
  await wearline.press("Looks right");
  await expect(wearline.studyName).toHaveText("culverts.csv · 300 parts");
  await wearline.goTo("Models");
  await expect(wearline.findings).toContainText(/With Site inland, parts degrade 0\.\d+ times as fast/);
  await expect(wearline.card("Grades by age, found and fitted")).toBeVisible();

  await wearline.goTo("Forecast");
  const due = async () => Date.parse((await wearline.findings.textContent()).match(/due by (\d+ \w+ \d{4})/)[1]);
  const atFivePercent = await due();
  await wearline.type("Risk accepted", 20);
  expect(await due()).toBeGreaterThan(atFivePercent);
  await expect(wearline.card("Parts in service").getByRole("row").nth(1)).toContainText(/C\d{3}.*20\d\d-\d\d-\d\d/);
  await expect(wearline.card("Year by year")).toBeVisible();
  await wearline.expectAccessible();

  await wearline.goTo("Plan");
  await expect(wearline.answer).toContainText("Enter your costs");
  await wearline.type("Cost of a failure", 400000);
  await wearline.type("Cost of replacing", 20000);
  await wearline.type("Cost of an inspection", 300);
  await expect(wearline.answer).toContainText(/Change to a look every .*, replacing at grade/);
  await expect(wearline.card("Plans compared")).toContainText("Sooner at worse grades");
  await wearline.expectAccessible();
});

test("try periods against a P-F interval, and share them by a link", async ({ wearline }) => {
  await wearline.page.getByRole("link", { name: /inspected more often/ }).click();
  await wearline.press("P-F interval");
  await wearline.type("P-F interval", 90);
  await wearline.type("Its spread", 0);
  await wearline.type("Mean time to a defect", 100000);
  await wearline.type("Inspection period", 180);
  await expect(wearline.answer).toContainText("every 180 days catches 50% of defects");
  await expect(wearline.findings).toContainText("half of the P-F interval, 45 days, catches 100%");
  await wearline.expectAccessible();
  await wearline.page.reload();
  await expect(wearline.answer).toContainText("every 180 days catches 50% of defects");
  await wearline.slide("Inspection period", 10);
  await expect(wearline.answer).toContainText("catches 100%");
});

test("find the test period for a hidden failure", async ({ wearline }) => {
  await wearline.visit(`#/inspection-what-if?${encodeURIComponent('{"form": "failure-finding"}')}`);
  await expect(wearline.answer).toContainText("working 99% of the time, test it about every 0.2 years");
  await wearline.choose("Failure rate from", "An MTBF");
  await wearline.type("MTBF", 50);
  await expect(wearline.answer).toContainText("every 1 year");
  await wearline.type("Test period", 5);
  await expect(wearline.findings).toContainText("Tested every 5 years, it works 95.2% of the time");
  await wearline.expectAccessible();
});
