import { expect, test } from "./wearline.js";

test("go from an EDF sample to a fitted IPRA-ARA1", async ({ wearline }) => {
  await wearline.openSample(/a few failures/, "PM and failures");
  await expect(wearline.answer).toContainText("shows no clear change");
  await expect(wearline.card("Does the chance of a PM change?")).toContainText("0.64");
  await wearline.expectAccessible();

  await wearline.press("Compare the models");
  await expect(wearline.card("Ranking")).toContainText("cigcr memory=run");
  await wearline.choose("How PM arises", "Repair alert, IPRA");
  await wearline.choose("Failure rate", "Weibull");
  await wearline.choose("A repair", "Removes recent age");
  await wearline.choose("A PM", "Removes recent age");
  await expect(wearline.control("Model name")).toHaveValue("weibull cm=ara1 pm=ara1 risks=ipra");
  await expect(wearline.card("Parameters")).toContainText("Log-likelihood −268.690");
  await expect(wearline.answer).toContainText("is a PM 55%");
  await wearline.expectAccessible();

  await wearline.press("Check of the model");
  await expect(wearline.card("Tests of fit")).toContainText("Kinds of maintenance");
  await wearline.press("Next maintenance");
  await expect(wearline.answer).toContainText("likeliest to fail before it gets a PM");
  await wearline.expectAccessible();
});

test("see that PM follows alerts, and what failures would be without it", async ({ wearline }) => {
  await wearline.upload("samples/alerts.csv");
  await wearline.goTo("PM and failures");
  await expect(wearline.findings).toContainText("PM follows an alert after a delay");
  await wearline.press("Failures without PM");
  await expect(wearline.answer).toContainText("The data alone cannot narrow this");
  await wearline.slide("Dependence", 0);
  await expect(wearline.findings).toContainText(/It is (\d+%) if they are independent, \1 with the copula/);
  await wearline.expectAccessible();
});

test("be told when PM looks planned", async ({ wearline }) => {
  await wearline.openSample(/which maker is best/, "PM and failures");
  await expect(wearline.answer).toContainText("PM dates look planned");
  await wearline.press("Fit with planned PM");
  await expect(wearline.stepLink("Models")).toHaveAttribute("aria-current", "page");
});
