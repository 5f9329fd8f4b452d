import { expect, test } from "./wearline.js";

test("upload inspection records and move the inspection period", async ({ wearline }) => {
  await wearline.upload("samples/gears-inspected.csv");
  await expect(wearline.studyName).toHaveText("gears-inspected.csv · 1,500 parts");
  await expect(wearline.control("Today's period")).toBeVisible();
  await wearline.choose("Link", "Wear acts");
  await expect(wearline.card("Parameters")).toContainText("crack.02");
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
