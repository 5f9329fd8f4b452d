import { expect, test } from "./wearline.js";

/** Presses a key until the focus is on this control. */
async function reach(page, control, key = "Tab") {
  for (let presses = 0; presses < 120; presses++) {
    if (await control.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press(key);
  }
  await expect(control).toBeFocused();
}

test("go from a sample to another inspection period with the keyboard alone", async ({ wearline, page }) => {
  await reach(page, page.getByRole("button", { name: /Does wear bring on cracks/ }));
  await page.keyboard.press("Enter");
  await expect(wearline.answer).toContainText("With no inspection");
  await reach(page, wearline.stepLink("Plan"), "Shift+Tab");
  await page.keyboard.press("Enter");
  await expect(wearline.answer).toContainText("Inspecting every 1,000 hours");
  await reach(page, wearline.slider("Inspection period"));
  await page.keyboard.press("ArrowLeft");
  await expect(wearline.answer).not.toContainText("Inspecting every 1,000 hours");
  await expect(wearline.slider("Inspection period")).toBeFocused();
});

test("the focus survives a control that is disabled, redrawn or removed", async ({ wearline, page }) => {
  await wearline.openSample(/a few failures/, "Trend");
  const units = wearline.card("p-values by unit");
  await units.getByRole("button", { name: "Next" }).press("Enter");
  await expect(units.getByRole("button", { name: "Previous" })).toBeFocused();

  await wearline.goTo("PM and failures");
  await page.getByRole("button", { name: "Compare the models" }).press("Enter");
  await expect(page.getByRole("main")).toBeFocused();

  await wearline.goTo("Data");
  await wearline.card("Columns").locator("summary").press("Enter");
  await wearline.control("time").press("ArrowDown");
  await expect(wearline.answer).not.toContainText("A maintenance log");
  await expect(wearline.control("time")).toBeFocused();
});
