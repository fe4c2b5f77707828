// A lecturer with nothing but the browser: write, hand out, mark and present.

import { type Page, expect, test } from "@playwright/test";
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { downloaded, expectAccessible, menu, open, settled, type } from "./support.ts";

/** Each problem, its right work, and a typical mistake that the first so many students make. */
const PROBLEMS: [rubric: string, problem: string, right: string, wrong?: string, by?: number][] = [
  ["answer", "unify [a]X = [b]Y", "answer Y = (a b).X, b # X", "answer X = (a b).Y", 34],
  ["answer", "unify X * Y = a * b", "answer {X/a, Y/b} or {X/b, Y/a}", "answer X = a, Y = b", 25],
  ["answer", "unify X = f(X)", "answer none", "answer X = f(X)", 16],
  ["answer", "eval (a b).[a]f(a, c)", "answer [b]f(b, c)", "answer [a]f(b, c)", 5],
  ["answer", "prove [a]a = [b]b", "answer holds"],
  ["by hand", "unify g(X) = g(c)", "apply app 1\napply inst 1"],
  ["by claim", "unify h(X) = h(d)", "claim app 1: X = d\nclaim inst 1: X/d"],
  ["by hand", "derive a # [a]a", "apply #a[a] 1"],
];
const SHEET = `% Week 4\n\n${PROBLEMS.map(([rubric, problem]) => `%= ${rubric}\n${problem}\n`).join("")}`;

async function write(page: Page, text: string) {
  if (await page.locator("#source").isHidden()) await menu(page, "Write a sheet or a lesson");
  await page.locator("#source").fill(text);
}

/** An earlier link may still be shown, so this waits for the one with that `title`. */
async function studentsLink(page: Page, title: RegExp) {
  await page.getByRole("button", { name: "Copy the students' link" }).click();
  await expect(page.getByLabel("The link")).toHaveValue(title);
  return page.getByLabel("The link").inputValue();
}

test("a sheet is written, handed out and marked, and the planted mistakes are the commonest", async ({
  page,
  browser,
}, info) => {
  await open(page);
  await write(page, SHEET);
  await expect(page.locator("#overviews .overview")).toHaveCount(8);
  await expect(page.locator("#doubts")).toContainText("Nothing looks suspect");
  await expectAccessible(page);

  copyFileSync((await downloaded(page, "As one HTML file")).path, info.outputPath("week.html"));
  const student = await (await browser.newContext()).newPage();
  await student.goto(`file://${info.outputPath("week.html")}`);
  await expect(student.locator("#problems li")).toHaveCount(8);
  await student.getByLabel("Your full name").fill("Student 80");
  await student.keyboard.press("Enter");
  await type(student, "problem 5", "answer holds", "yes");
  mkdirSync(info.outputPath("in"));
  const fileOf = (n: number) => info.outputPath(`in/student${n}_${n}_${n}_work.nom`);
  copyFileSync((await downloaded(student, "Save")).path, fileOf(80));

  const [start] = readFileSync(fileOf(80), "utf8").split(/^student /m);
  for (let n = 1; n < 80; n++) {
    const work = PROBLEMS.map(
      ([, , right, wrong, by = 0], at) => `problem ${at + 1}\n${n <= by ? wrong : right}\n`,
    );
    writeFileSync(fileOf(n), `${start}student Student ${n}\n${work.join("")}`);
  }
  spawnSync("python3", ["-m", "zipfile", "-c", info.outputPath("in.zip"), info.outputPath("in")]);
  await page.locator("#mark-source").click();
  await page.locator("[data-slot=zip]").setInputFiles(info.outputPath("in.zip"));
  await expect(page.locator("#marks")).toContainText("80 students", { timeout: 30_000 });
  await expect(page.locator(".warnings")).toHaveCount(0);
  const commonest = page.locator("#commonest li");
  await expect(commonest.nth(0)).toHaveText(/^34.*fresh/);
  await expect(commonest.nth(1)).toHaveText(/^25.*one pairing/);
  await expect(commonest.nth(2)).toHaveText(/^16.*occur/);
  await expectAccessible(page);
});

test("the students' link holds the sheet or the lesson, and none of the lecturer's work", async ({
  page,
  browser,
}) => {
  await open(page);
  await page
    .locator("#file")
    .setInputFiles({ name: "s.nom", mimeType: "text/plain", buffer: Buffer.from(SHEET) });
  await type(page, "problem 3", "answer X = secret", "yes");
  await page.getByRole("button", { name: "Menu" }).click();
  expect(await studentsLink(page, /Week/)).not.toContain("secret");

  await write(page, "% Mine\n\nunify X = a\n%? What is X?\nanswer X = a\n");
  await expect(page.locator("#overviews h2")).toHaveText("Mine");
  const student = await (await browser.newContext()).newPage();
  await student.goto(await studentsLink(page, /Mine/));
  await expect(student.locator("#lesson-title")).toHaveText("Mine");
  await expect(student.locator("#question")).toContainText("What is");
});

test("a broken text is told its line and is kept, and markup in it stays text", async ({
  page,
}) => {
  const marked = "% <img src=x> </script><b>T</b>\n\n% <b>Do</b> it.\n%= answer\nunify X = a\n";
  await open(page);
  await write(page, `${marked}unify f(`);
  await expect(page.locator("#doubts")).toContainText("Line 6");
  await page.reload();
  await page.waitForSelector("body[data-ready]");
  await menu(page, "Write a sheet or a lesson");
  await expect(page.locator("#source")).toHaveValue(`${marked}unify f(`);

  await write(page, marked);
  await expect(page.locator("#overviews")).toContainText("<b>Do</b>");
  await expect(page.locator("img, b")).toHaveCount(0);
  expect(readFileSync((await downloaded(page, "As one HTML file")).path, "utf8")).not.toContain(
    "<b>T",
  );
  await page.getByRole("button", { name: "New lesson" }).click();
  await page.getByRole("button", { name: "Bring back the last one" }).click();
  await expect(page.locator("#source")).toHaveValue(marked);
});

test("a clicker shows the node, then the rule, then the result", async ({ page }) => {
  const press = (key: string) => page.keyboard.press(key).then(() => settled(page));
  await open(page, "replay pv27");
  await expect(page.locator("#tree .node")).toHaveCount(1);
  await expect(page.locator("#message .inference")).toHaveCount(0);
  await press("PageDown");
  await expect(page.locator("#message .inference .rule")).toContainText("ab");
  await expect(page.locator("#message")).toContainText("The binders differ");
  await expect(page.locator("#tree .node")).toHaveCount(1);
  await press("ArrowRight");
  await expect(page.locator("#tree .node")).toHaveCount(2);
  await expectAccessible(page);
  await press("ArrowLeft");
  await expect(page.locator("#tree .node")).toHaveCount(1);
  await press("End");
  await expect(page.locator("#message")).not.toContainText("As expected");
  await press("Escape");
  await menu(page, "Present this session");
  await expect(page.locator("#progress")).toContainText("1 of");
});
