import { expect, test } from "./wearline.js";

/** A log with far too much to fit in a moment: regular failures of many units. */
function longLog() {
  const rows = ["unit,time,event"];
  for (let unit = 0; unit < 3000; unit++) {
    let time = 0;
    for (let event = 1; event <= 100; event++) {
      time += 1 + ((unit * 7919 + event * 104729) % 97) / Math.sqrt(event);
      rows.push(`U${unit},${time.toFixed(2)},${event % 5 ? "CM" : "PM"}`);
    }
  }
  return rows.join("\n");
}

test("upload a log and read the verdict", async ({ wearline }) => {
  await wearline.expectAccessible();
  await wearline.upload("samples/edf2.csv");
  await expect(wearline.studyName).toHaveText("edf2.csv · 4 units");
  await wearline.goTo("Indicators");
  await expect(wearline.answer).toContainText("a failure every 520 time units");
  await wearline.goTo("Trend");
  await expect(wearline.answer).toContainText("failures become rarer");
  await expect(wearline.card("Trend tests")).toContainText("−3.542");
  await wearline.expectAccessible();
  await wearline.goTo("Data");
  await expect(wearline.page.getByRole("img", { name: /^Chart/ })).toBeVisible();
  await wearline.expectAccessible();
  await wearline.page.goBack();
  await expect(wearline.answer).toContainText("failures become rarer");
});

test("change the model, hold a parameter, and check the fit", async ({ wearline }) => {
  await wearline.openSample(/which maker is best/, "Models");
  await expect(wearline.answer).toContainText("Units wear out");
  await expect(wearline.card("Covariates")).toContainText("maker=Borel");
  await wearline.expectAccessible();
  await wearline.choose("Failure rate", "Weibull");
  await wearline.choose("A PM", "Renews (");
  await expect(wearline.answer).toContainText("a PM leaves the unit as good as new");
  await expect(wearline.card("Covariates")).toContainText("Life ratio");

  await wearline.card("Hold or bound parameters").locator("summary").click();
  await wearline.type("rho_cm: hold at", 0.25);
  await expect(wearline.answer).toContainText("A repair removes 25%");
  await wearline.goTo("Checks");
  await expect(wearline.findings).toContainText("PM renews");
  await expect(wearline.card("Tests of fit")).toContainText("199");
  await wearline.expectAccessible();
});

test("hover, zoom, toggle and download a chart", async ({ wearline }) => {
  await wearline.openSample(/power-plant/, "Trend");
  const chart = wearline.card("Failures per unit, added up over age");
  const [canvas, picture] = [chart.locator("canvas"), () => chart.locator("canvas").evaluate((canvas) => canvas.toDataURL())];
  const { x, y, width, height } = await canvas.boundingBox();
  await wearline.page.mouse.move(x + width - 26, y + height / 2);
  await expect(chart.locator(".readout")).toContainText("Observed: 11.75");

  const whole = await picture();
  await wearline.page.mouse.down();
  await wearline.page.mouse.move(x + width / 2, y + height / 2);
  await wearline.page.mouse.up();
  await expect.poll(picture).not.toBe(whole);
  await wearline.press("Reset zoom");
  await expect.poll(picture).toBe(whole);
  await chart.getByRole("button", { name: "A constant rate" }).click();
  await expect.poll(picture).not.toBe(whole);

  await canvas.focus();
  await wearline.page.keyboard.press("ArrowLeft");
  await expect(chart.locator(".readout")).toContainText("Age (days)");
  expect(String((await wearline.download(/^SVG: download Failures/)).bytes)).toContain("Failures per unit");
  expect(String((await wearline.download(/^PNG: download Failures/)).bytes.subarray(1, 4))).toBe("PNG");
  expect(String((await wearline.download(/^CSV: download Failures/)).bytes)).toContain("Observed,237,0.25");
});

test("cancel a long job, and go on working", async ({ wearline }) => {
  await wearline.give("long.csv", longLog());
  await expect(wearline.page.getByRole("status")).toContainText(/Trying other explanations|Fitting models/);
  await wearline.cancel.click();
  await expect(wearline.notice).toContainText("Stopped");
  await expect.poll(() => wearline.page.workers().length).toBe(0);
  await wearline.goTo("Trend");
  await expect(wearline.answer).toContainText("come faster");
});

test("a bad file is named by row and cause, and the open study stays", async ({ wearline, page }) => {
  await wearline.upload("samples/edf2.csv");
  await wearline.upload("bad.csv", "unit,time,event\nA,120,CM\nA,-12,CM\n");
  await expect(wearline.notice).toContainText(/row 3.*-12/i);
  await expect(wearline.studyName).toHaveText("edf2.csv · 4 units");
  await wearline.studyName.click();
  await expect(wearline.card("How are we doing?")).toContainText("A failure every 520 time units");

  await wearline.upload("bad.csv", "unit,time,event\nA,120,CM\nA,-12,CM\n");
  await wearline.press("Close this study and review that file");
  await page.getByRole("checkbox", { name: "Leave out every faulty row" }).first().click();
  await expect(wearline.studyName).toHaveText("bad.csv · 1 unit");
});

test("find how long burn-in lasts", async ({ wearline }) => {
  await wearline.openSample(/burn-in last/, "Models");
  await expect(wearline.answer).toContainText("falls during a burn-in");
  await expect(wearline.findings).toContainText(/Burn-in lasts about \d+ hours/);
  await expect(wearline.findings).toContainText("Maintenance puts that off to");
  await expect(wearline.card("The bathtub").locator("canvas")).toBeVisible();
  await expect(wearline.card("Failure rate of one unit")).toContainText("Least that maintenance allows");
  await wearline.card("Hold or bound parameters").locator("summary").click();
  await wearline.type("t_j: hold at", 500);
  await expect(wearline.findings).toContainText("Burn-in lasts about 500 hours.");
  await wearline.goTo("Forecast");
  await expect(wearline.answer).toContainText("Expect about");
  await wearline.goTo("Plan");
  await expect(wearline.answer).toContainText("These records cannot tell: the log has no PM");
  await expect(wearline.findings).toContainText("As a what-if only");
});

test("find repeat failures where nothing wears, and build on them", async ({ wearline, page }) => {
  await wearline.upload("tests/fixtures/wider/hawkes.csv");
  await wearline.goTo("Models");
  await expect(wearline.answer).toContainText("The records show no wear");
  await expect(wearline.findings).toContainText("About 30% of repairs are followed by a repeat failure");
  await page.getByRole("checkbox", { name: "Units differ" }).click();
  await expect(wearline.card("Parameters")).toContainText("unit_variance");
  await wearline.expectAccessible();
});

test("a narrow dark screen fits, and stays accessible", async ({ wearline }) => {
  await wearline.page.setViewportSize({ width: 380, height: 800 });
  await wearline.page.emulateMedia({ colorScheme: "dark" });
  await wearline.openSample(/which maker is best/);
  for (const step of ["Summary", "Data", "Trend", "Models", "Forecast", "Plan"]) {
    await wearline.goTo(step);
    expect(await wearline.page.evaluate(() => document.documentElement.scrollWidth), step).toBeLessThanOrEqual(380);
    await wearline.expectAccessible();
  }
});
