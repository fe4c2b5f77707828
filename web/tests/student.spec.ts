// The course and a sheet, worked with no command.

import { type Browser, type Page, expect, test } from "@playwright/test";
import { readFileSync, writeFileSync } from "node:fs";
import { type Hands, Student, watchTheEngine } from "./student.ts";
import { PAGE, downloaded, expectAccessible, native, objects, open, settled } from "./support.ts";

const FIRST_SHEET = "../sessions/first-sheet.nom";

async function studentWith(browser: Browser, hands: Hands, link: string) {
  const phone = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
  const page = await (await browser.newContext(hands === "touch" ? phone : {})).newPage();
  await watchTheEngine(page);
  await open(page, link);
  return new Student(page, hands);
}

/** The lesson's own command for each of its tasks. */
function solutionsOf(lesson: string) {
  const text = readFileSync(`../sessions/tutorial/${lesson}.nom`, "utf8");
  return [...text.matchAll(/^%[?=!].*\n([^%\n].*)/gm)].map((found) => found[1]);
}

async function doTheTask(student: Student) {
  const { taking, hasNext, turn } = await student.view();
  if (!taking) throw new Error(`The lesson has ended: ${JSON.stringify(turn)}`);
  const solution = solutionsOf(taking.name)[taking.task];
  const [command] = solution.split(" ");
  if (command === "answer") return student.answer(solution.slice("answer ".length));
  if (command === "claim") return student.write(solution.slice(solution.indexOf(":") + 1));
  if (command !== "run")
    return student.answer(
      await student.solved(solution.endsWith("solutions") ? "enumerate" : "unify"),
    );
  if (hasNext) return student.press("Next open branch");
  await student.press("Show the answer");
  const said = JSON.stringify((await student.view()).message);
  await student.move(/"([^" ]+ \d+)[^"]*"/.exec(said.split("fits is")[1])?.[1] ?? said);
}

async function workFirstSheet(student: Student) {
  await student.write("Zoë O'Neil", student.page.getByLabel("Your full name"));
  await student.press("Go to problem 1");
  for (const move of [
    "ab 1",
    "app 1",
    "pair 1",
    "inst 1",
    "refl 1",
    "#app 1",
    "#pair 1",
    "#atom 1",
    "#atom 1",
  ])
    await student.move(move);
  await student.press("Next problem");
  for (const [move, result] of [
    ["app 1", "<X, b> = <a, Y>"],
    ["pair 1", "X = a, b = Y"],
    ["inst 1", "X/a"],
    ["inst 1", "Y = b"],
  ]) {
    await student.move(move);
    await student.write(result);
  }
  const submit = async (answer: string) => {
    await student.press("Next problem");
    await student.answer(answer);
    await student.press("Submit");
  };
  await submit("X = b, Y = a or X = a, Y = b");
  await student.press("Next problem");
  await student.press("Show the result");
  await submit("fails");
  await student.press("Next problem");
  for (const move of [
    "≈ab 1",
    "≈app 1",
    "≈pair 1",
    "≈atom 1",
    "≈atom 1",
    "#app 1",
    "#pair 1",
    "#atom 1",
    "#atom 1",
  ])
    await student.move(move);
  await submit("[b]f(b, a, (b a).X)");
}

const totalOf = (sheet: string, path: string) =>
  objects(native("--json", "check", "--scores", "--sheet", sheet, path))[0].total;

for (const hands of ["mouse", "keyboard", "touch"] as const) {
  test(`the main course is finished by ${hands} alone`, async ({ browser }) => {
    test.setTimeout(400_000);
    const student = await studentWith(browser, hands, "");
    await student.press("Start the course");
    for (let lesson = 1; lesson <= 13; lesson++) {
      for (let turns = 0; !(await student.view()).taking?.paused; turns++) {
        expect(turns, `lesson ${lesson}`).toBeLessThan(40);
        await doTheTask(student);
        await expect(student.page.getByLabel("Command", { exact: true })).toBeHidden();
      }
      await student.press(lesson < 13 ? /^Next: / : "All lessons");
    }
    await expect(student.page.locator("#lessons")).toContainText("13 of 13 done");
    await expectAccessible(student.page);
  });

  test(`first-sheet gets all its points by ${hands} alone`, async ({ browser }) => {
    const student = await studentWith(browser, hands, "sheet first-sheet");
    await workFirstSheet(student);
    await expect(student.page.locator("#points")).toHaveText("11 of 11 points");
    const { name, path } = await downloaded(student.page, "Download hand-in");
    expect(name).toContain("Zoë-ONeil");
    expect(totalOf(FIRST_SHEET, path)).toBe(11);
  });
}

test("a wrong answer is explained under its field, and can be mended", async ({ browser }) => {
  const student = await studentWith(browser, "touch", "tutorial swapping");
  const { page } = student;
  await student.write("[a]f(b, a, c)");
  await expect(page.locator("#message")).toHaveAttribute("data-verdict", "false");
  await expect(page.locator("#message")).toBeInViewport();
  await expect(page.locator("#field")).toHaveValue("[a]f(b, a, c)");
  await expectAccessible(page);
  await page.locator("#field").fill("");
  for (const sign of ["[", "]"]) await student.press(sign);
  await expect(page.locator("#field")).toHaveValue("[]");
  await student.write("[b]f(b, a, c)");
  await expect(page.locator("#outcome")).toHaveAttribute("data-verdict", "true");
  await page.reload();
  await expect(page.locator("#question")).toContainText("Task 2 of 5");
  await expect(page.locator("#lesson")).toContainText("suspension");
});

test("two tabs work on one sheet in turn, and no point is lost", async ({ context }) => {
  const [one, other] = [
    new Student(await context.newPage(), "mouse"),
    new Student(await context.newPage(), "mouse"),
  ];
  for (const { page } of [one, other]) await open(page, "sheet first-sheet");
  await other.write("Ada", other.page.getByLabel("Your full name"));
  for (const [student, problem, answer, points] of [
    [one, 3, "{X/b, Y/a} or {X/a, Y/b}", 2],
    [other, 5, "fails", 3],
    [one, 7, "[b]f(b, a, (a b).X)", 4],
  ] as const) {
    await student.use(student.page.locator("#problems button").nth(problem - 1));
    await student.answer(answer);
    await expectAccessible(student.page);
    await student.press("Submit");
    for (const { page } of [one, other])
      await expect(page.locator("#points")).toHaveText(`${points} of 11 points`);
    await other.page.reload();
    await other.page.waitForSelector("body[data-ready]");
  }
  const { path } = await downloaded(other.page, "Download hand-in");
  expect(totalOf(FIRST_SHEET, path)).toBe(4);

  const elsewhere = await (await context.browser()!.newContext()).newPage();
  await open(elsewhere, "sheet first-sheet");
  await elsewhere.locator("#file").setInputFiles(path);
  await expect(elsewhere.locator("#points")).toHaveText("4 of 11 points");
});

async function dropSheet(page: Page, text: string) {
  await open(page);
  await page
    .locator("#file")
    .setInputFiles({ name: "s.nom", mimeType: "text/plain", buffer: Buffer.from(text) });
  await settled(page);
}

test("another name is not taken unasked, once a personal problem is begun", async ({ page }) => {
  const student = new Student(page, "mouse");
  await dropSheet(page, "% Week 1\n\n% Is it $\\alpha$-equal?\n%= personal, by hand\nexercise 1\n");
  await student.write("Ada Byron", page.getByLabel("Your full name"));
  await student.press("Go to problem 1");
  await expect(page.locator("#question")).toContainText("Is it α-equal?");
  const problem = (await page.locator("#question .asks").textContent()) ?? "";
  await student.write("Ada King", page.getByLabel("Your full name"));
  await student.press("Keep my name");
  await expect(page.getByLabel("Your full name")).toHaveValue("Ada Byron");
  await expect(page.locator("#question .asks")).toHaveText(problem);
});

test("a sheet is worked in a sandboxed frame", async ({ page }, info) => {
  const address = `${PAGE}#${encodeURIComponent("sheet first-sheet")}`;
  const host = info.outputPath("course.html");
  writeFileSync(
    host,
    `<iframe sandbox="allow-scripts" width="1300" height="720" src="${address}"></iframe>`,
  );
  await page.goto(`file://${host}`);
  const frame = page.frameLocator("iframe");
  await frame.getByLabel("Your full name").fill("Ada");
  await page.keyboard.press("Enter");
  await frame.locator("#problems button").nth(2).click();
  await frame.locator("#field").fill("{X/b, Y/a} or {X/a, Y/b}");
  await page.keyboard.press("Enter");
  await frame.getByRole("button", { name: "Submit" }).click();
  await frame.getByRole("button", { name: "Download hand-in" }).click();
  writeFileSync(info.outputPath("work.nom"), await frame.locator("#notice textarea").inputValue());
  expect(totalOf(FIRST_SHEET, info.outputPath("work.nom"))).toBe(2);
});
