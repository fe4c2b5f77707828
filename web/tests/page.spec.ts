// The built page, opened from disk: its session, its links and its limits.

import { expect, test } from "@playwright/test";
import { readFileSync, readdirSync } from "node:fs";
import { PV27, menu, native, objects, open, type } from "./support.ts";

test("Example 27 is finished by clicks, and `check` marks what is saved", async ({
  page,
}, info) => {
  await open(page, PV27);
  while (!(await page.locator("#tally").textContent())?.startsWith("0 open")) {
    const before = (await page.locator("#prompt").textContent()) ?? "";
    const redex = page.locator("#node .redex").first();
    await ((await redex.count()) > 0 ? redex : page.locator("#go")).click();
    await expect(page.locator("#prompt")).not.toHaveText(before);
  }
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Save" }).click(),
  ]);
  await download.saveAs(info.outputPath("work.nom"));
  const [{ problems }] = objects(
    native("--json", "check", "--sheet", "../sessions/pv27.nom", info.outputPath("work.nom")),
  );
  expect(problems[0]).toMatchObject({ right: true, answers: 2, by_step: 0, by_run: 0 });

  await menu(page, "New session");
  await expect(page.locator("#welcome")).toBeVisible();
  await page.locator("#file").setInputFiles(info.outputPath("work.nom"));
  await expect(page.locator("#tally")).toHaveText("0 open, 2 answers");
});

test("a sheet is dropped, shared by a link, worked, and graded", async ({ context }, info) => {
  const [lecturer, student, sheet] = [
    await context.newPage(),
    await context.newPage(),
    "../sessions/first-sheet.nom",
  ];
  await open(lecturer);
  await lecturer.locator("#file").setInputFiles(sheet);
  await expect(lecturer.locator("#problems li")).toHaveCount(7);
  await menu(lecturer, "Copy the students' link");
  await student.goto(await lecturer.getByLabel("The link").inputValue());
  await expect(student.locator("#problems li")).toHaveCount(7);

  await type(student, "problem 2");
  await expect(student.locator("#rules")).toBeVisible();
  await expect(student.locator("#preview")).toBeHidden();
  await type(student, "run");
  await expect(student.locator("#message")).toContainText("would cost the marks");
  await type(
    student,
    "problem 3",
    "answer X = a, Y = b",
    "yes",
    "problem 2",
    "claim app: <X, b> = <a, Y>",
  );
  await expect(student.locator("#message")).toContainText("Right");
  await student.reload();
  await expect(student.locator("#prompt")).toContainText("1");
  await type(
    student,
    "problem 3",
    "answer {X/a, Y/b} or {X/b, Y/a}",
    "problem 2",
    "claim pair: X = a, b = Y",
    "claim inst 1: X/a",
    "claim inst 1: Y/b",
  );
  const [download] = await Promise.all([
    student.waitForEvent("download"),
    student.getByRole("button", { name: "Save" }).click(),
  ]);
  await download.saveAs(info.outputPath("work.nom"));
  const [row] = objects(
    native("--json", "check", "--scores", "--sheet", sheet, info.outputPath("work.nom")),
  );
  expect(row).toMatchObject({ 1: 0, 2: 2, 3: 0, 4: 0, total: 2, errors: [] });
});

test("Enter and bare numbers earn nothing on a sheet, and a rule is one click", async ({
  page,
}) => {
  await open(page);
  await page.locator("#file").setInputFiles("../tests/suite/every-kind.nom");
  for (const n of [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 16]) {
    await type(page, `problem ${n}`, "", "", "1", "", "2", "");
    await expect(page.locator("#node .redex")).toHaveCount(0);
  }
  await type(page, "problems");
  await expect(page.locator("#message")).toContainText("Points so far: 0 of 16");
  await type(page, "problem 10");
  await page.getByRole("button", { name: "p 1", exact: true }).click();
  await type(page, "problems");
  await expect(page.locator("#message")).toContainText("Points so far: 1 of 16");
});

test("Stop and a term that is too deep lose nothing", async ({ page }) => {
  await open(page);
  await type(
    page,
    "ac +",
    "unify A + B + C + D + E + F = P + Q + R + S + T + U, f(X) = f(a)",
    "apply app",
    "solve count",
  );
  await page.getByRole("button", { name: "Stop" }).click();
  await expect(page.locator("#notice")).toContainText("Stopped. The session is as it was");
  await type(page, `unify X = ${"f(".repeat(5000)}a${")".repeat(5000)}`);
  await expect(page.locator("#message")).toContainText("in a browser");
  await expect(page.locator("#tree .node")).toHaveCount(2);
  await type(
    page,
    `unify ${"f(".repeat(280)}X${")".repeat(280)} = ${"f(".repeat(280)}a${")".repeat(280)}`,
    "solve",
  );
  await expect(page.locator("#message")).toContainText("{X/a}");
});

test("two tabs and a link each keep their own session", async ({ context }) => {
  const [one, other] = [await context.newPage(), await context.newPage()];
  for (const [page, name] of [
    [one, "first"],
    [other, "second"],
  ] as const) {
    await open(page);
    await type(page, `unify X = ${name}`);
    await expect(page.locator("#node")).toContainText(name);
  }
  await one.reload();
  await expect(one.locator("#node")).toContainText("first");
  await menu(one, "Share it, with my work");
  await other.goto(await one.getByLabel("The link").inputValue());
  await expect(other.locator("#node")).toContainText("first");
  await type(other, "step", "resume");
  await expect(other.locator("#earlier-list")).toContainText("unify X = second");
});

test("a link shows its last result, downloads nothing, and stays text", async ({ page }) => {
  const outside: string[] = [];
  page.on("download", (download) => outside.push(download.url()));
  page.on(
    "request",
    (request) => /^(file|blob|data):/.test(request.url()) || outside.push(request.url()),
  );
  await open(page, "% <img src=x onerror=alert(1)>\nunify <img, b> = <X, Y>\nsolve");
  await expect(page.locator("#message")).toHaveText(/^\s*1\s+\{X\/img, Y\/b\}\s*1 answer\.$/);
  await type(page, "<b>bold</b>");
  await expect(page.locator("#message")).toContainText("<b>bold</b>");
  await page.locator("#file").setInputFiles({
    name: "<img src=x>.nom",
    mimeType: "text/plain",
    buffer: Buffer.from("% <img src=x>\n%? <b>Do</b> it.\nstep"),
  });
  await expect(page.locator("body")).toContainText("<img src=x>");
  await expect(page.locator("img, b")).toHaveCount(0);
  await open(page, "unify X = a\nsave a.nom");
  await expect(page.locator("#message")).toContainText("cannot download");
  expect(outside).toEqual([]);
});

test("the keyboard alone completes, recalls and chooses", async ({ page }) => {
  await open(page);
  await page.keyboard.type("unif");
  await page.keyboard.press("Tab");
  await expect(page.locator("#input")).toHaveValue("unify ");
  await page.keyboard.type("X = a, Y = b\n");
  await expect(page.locator("#node .row.picked")).toContainText("X ≈? a");
  await page.keyboard.press("Alt+ArrowDown");
  await expect(page.locator("#node .row.picked")).toContainText("Y");
  await page.keyboard.press("Enter");
  await expect(page.locator("#node")).toContainText("σ = {Y/b}");
  await page.keyboard.press("ArrowUp");
  await expect(page.locator("#input")).toHaveValue("unify X = a, Y = b");
});

test("all six branches of Stickel's example are on a laptop's screen", async ({ page }) => {
  await open(page, "ac +\nunify X + X + Y + a + b + c = b + b + b + c + Z\nrun");
  await expect(page.locator(".branches > .branch > .run > .label")).toHaveCount(6);
  for (const label of await page.locator(".run > .label").all())
    await expect(label).toBeInViewport({ ratio: 0.99 });
  expect((await page.locator(".stacked .run").first().boundingBox())?.width).toBeGreaterThan(300);
});

test("every bundled session gives the JSON that the program gives", async ({ page }) => {
  await open(page);
  for (const name of readdirSync("../sessions", { recursive: true, encoding: "utf8" }).filter(
    // The checks of the course draw their problems at random.
    (file) => file.endsWith(".nom") && !file.startsWith("tutorial"),
  )) {
    const text = readFileSync(`../sessions/${name}`, "utf8");
    const json = await page.evaluate(
      (script) => Reflect.get(globalThis, "nomstepJson")(script),
      text,
    );
    expect(objects(json), name).toEqual(objects(native("--json", `../sessions/${name}`)));
  }
});
