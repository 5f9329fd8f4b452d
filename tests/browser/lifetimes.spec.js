import { expect, test } from "./wearline.js";

const BEARINGS = "samples/bearings.csv";

/** Fifty complete lifetimes at the quantiles of a Weibull law of shape 2. */
function weibullLives(scale, show) {
  const lives = Array.from({ length: 50 }, (_, rank) => scale * Math.sqrt(-Math.log(1 - (rank + 0.5) / 50)));
  return ["time", ...lives.map(show)].join("\n");
}

test("upload lifetimes and read how long the parts last", async ({ wearline }) => {
  await wearline.upload(BEARINGS);
  await wearline.goTo("Models");
  await expect(wearline.answer).toContainText(/One part in ten fails by [\d,]+ \w[\w ]* \(95% interval/);
  await expect(wearline.answer).toContainText("The parts wear out");
  await expect(wearline.card("Weibull probability plot")).toBeVisible();
  await expect(wearline.card("Weibull estimators")).toContainText("Least squares");
  await expect(wearline.card("Ranking")).toContainText("misfit (p < 0.001)");
  await wearline.expectAccessible();
});

test("pick a wrong law and see it fail its check", async ({ wearline }) => {
  await wearline.upload(BEARINGS);
  await wearline.goTo("Models");
  await wearline.choose("Law", "Exponential");
  await wearline.goTo("Checks");
  await expect(wearline.answer).toContainText("Not fully");
  await expect(wearline.card("The test chosen beforehand")).toContainText("bootstrap");
  await expect(wearline.card("Other tests")).toContainText("chi-square");
  await wearline.expectAccessible();
});

test("run the whole Weibull battery on a complete sample", async ({ wearline }) => {
  const lives = weibullLives(1000, (life) => life.toFixed(2));
  await wearline.upload("lives.csv", lives);
  await wearline.goTo("Checks");
  await expect(wearline.answer).toContainText("No misfit found");
  await expect(wearline.card("The test chosen beforehand")).toContainText(/Anderson-Darling.*exact.*2,000/);
  await expect(wearline.card("Other tests")).toContainText("Beware of multiple testing");
});

test("be told that whole days were allowed for", async ({ wearline }) => {
  await wearline.upload("days.csv", weibullLives(6, Math.ceil));
  await wearline.goTo("Checks");
  await expect(wearline.answer).toContainText("No misfit found");
  await expect(wearline.page.getByRole("main")).toContainText("rounded to a step of 1");
});

test("move the replacement age and the costs", async ({ wearline }) => {
  await wearline.upload(BEARINGS);
  await wearline.goTo("Plan");
  await expect(wearline.answer).toContainText("A what-if, until you enter your costs");
  await wearline.type("Cost of a failure", 5500);
  await expect(wearline.answer).toContainText(/Replace each part at an age of [\d,]+ \w[\w ]* \(95% interval/);
  await wearline.type("Replacement age", 3000);
  await expect(wearline.findings).toContainText("With replacement at 3,000");
  await wearline.type("Cost of a planned replacement", 6000);
  await expect(wearline.answer).toContainText("no finite optimum");
  await wearline.expectAccessible();
});

test("get a bound from parts that have not failed", async ({ wearline }) => {
  await wearline.upload("running.csv", "time,status\n400,0\n600,0\n");
  await wearline.goTo("Models");
  await expect(wearline.answer).toContainText("mean life is at least 334");
  await wearline.type("Assumed shape", 2);
  await expect(wearline.answer).toContainText("at least 369");
});

test("read failures that were only found at inspections", async ({ wearline }) => {
  await wearline.upload("tests/fixtures/lifetimes/interval.csv");
  await wearline.press("Looks right");
  await wearline.goTo("Models");
  await expect(wearline.answer).toContainText("the shape of the Weibull law is 1.81");
  await expect(wearline.findings).toContainText("known only to lie between two looks");
  await expect(wearline.card("Survival: observed and fitted")).toContainText("Turnbull");
  await wearline.type("Reliability at age", 1000);
  await expect(wearline.findings).toContainText("lasts 1,000 time units with a chance of 92%");
  await wearline.expectAccessible();
  await wearline.goTo("Checks");
  await expect(wearline.answer).toContainText("No misfit found");
  await expect(wearline.card("The test chosen beforehand")).toContainText("Failures seen against expected");
  await wearline.goTo("Forecast");
  await expect(wearline.answer).toContainText("Of the 18 parts still running, expect 8.1 to fail");
  await expect(wearline.card("Remaining life")).toBeVisible();
  await wearline.expectAccessible();
});

test("compare two suppliers, and plan for each", async ({ wearline }) => {
  await wearline.upload("tests/fixtures/lifetimes/suppliers.csv");
  await wearline.goTo("Models");
  await expect(wearline.answer).toContainText("Life depends on Supplier: against Acme, Borel lasts 2.54 times as long");
  await expect(wearline.card("Life by group")).toContainText("Supplier Borel");
  await expect(wearline.card("Do the groups differ?")).toContainText("Life differs");
  await wearline.expectAccessible();
  await wearline.choose("Supplier in use", "Borel");
  await expect(wearline.answer).toContainText("With Supplier Borel, one part in ten fails by 7.15 years");
  await wearline.goTo("Plan");
  await expect(wearline.answer).toContainText("This is for parts with Supplier Borel");
  await wearline.goTo("Models");
  await wearline.choose("Effect of Supplier", "None");
  await expect(wearline.page.getByRole("main")).toContainText("Life clearly differs by “Supplier”");
});

test("see what removing a failure mode would bring", async ({ wearline }) => {
  await wearline.upload("tests/fixtures/lifetimes/modes.csv");
  await wearline.goTo("Models");
  await expect(wearline.answer).toContainText("One part in ten fails by 1,018 time units");
  await expect(wearline.answer).toContainText("Removing “seal” seems to gain most");
  await expect(wearline.findings).toContainText("“bearing” (26 failures) shows wear");
  await expect(wearline.card("Failure modes")).toContainText("electrical");
  await wearline.expectAccessible();
  await wearline.choose("One shape for", "All the parts");
  await expect(wearline.page.getByRole("main")).toContainText("takes all the failure modes in “mode” together");
});
