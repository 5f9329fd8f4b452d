import { expect, test } from "./wearline.js";

const PIPES = `Pipe,Age,Condition
A,10,1
A,20,2
A,30,4
A,40,1
B,10,1
B,20,2
B,30,3
C,15,2
C,25,3
C,35,5
`;

test("say why a grade improves, and which grade is failure", async ({ wearline }) => {
  await wearline.upload("pipes.csv", PIPES);
  await expect(wearline.card("Needed from you")).toContainText("in better condition than before (row 5)");
  await wearline.expectAccessible();

  await wearline.choose("A part that improves was", "Repaired");
  await expect(wearline.answer).toContainText("10 looks at 3 parts, graded by “Condition” from “1” to “5”");
  await wearline.change("is taken as failure");
  await wearline.choose("Failure is", "4");
  await expect(wearline.answer).toContainText("to “4 or worse”");
  const { bytes } = await wearline.download("Cleaned table (CSV)");
  expect(String(bytes)).toContain("A,30,4 or worse,1\nA,40,1,2\n");
});

test("move the cuts of a score that has a column per year", async ({ wearline }) => {
  await wearline.upload("roads.csv", "Section,Built,PCI 2015,PCI 2018,PCI 2021\nS1,2010,92,78,61\nS2,2000,66,47,18\n");
  await wearline.goTo("Data");
  await expect(wearline.answer).toContainText("6 looks at 2 parts");
  await wearline.change("is cut into grades");
  await wearline.type("Cuts between grades", "85, 55");
  await expect(wearline.answer).toContainText("from “over 85” to “55 or less”");
  await expect(wearline.card("Rows of the file")).toContainText("Grade 85 to 55 at 8 years");
});

test("a reason for removal is asked about", async ({ wearline }) => {
  await wearline.upload("seals.csv", "Serial,Hours,Removal reason\nA,410,Leak\nB,900,Lease ended\nC,760,Leak\n");
  await expect(wearline.card("Needed from you")).toContainText("What do these codes mean?");
  await wearline.choose("Leak", "Failed");
  await wearline.choose("Lease ended", "Still running");
  await expect(wearline.answer).toContainText("2 failed and 1 still running");
});
