// Each view, as a student or a lecturer uses it.

import { expect, test } from "@playwright/test";
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { PAGE, downloaded, expectAccessible, native, open, type } from "./support.ts";

const SHEET =
  "% Week 3\n\n%= by hand\nunify X = a\n%= by claim, points 2\nunify f(X) = f(b)\n%= answer, points 4\nunify X * Y = a * b\n";

test("the welcome has a tree to click, and a move shows what it changed", async ({ page }) => {
  await open(page);
  await expectAccessible(page);
  await expect(page.locator("#preview .inference")).toContainText("ab");
  await page.locator("#tree .redex").first().click();
  await expect(page.locator("#tree [aria-current]")).toHaveAttribute("data-id", "1");
  await expect(page.locator("#node .changed", { hasText: "·" })).toHaveCount(1);
  for (const dialog of ["Menu", "Help", "Lessons"]) {
    await page.getByRole("button", { name: dialog, exact: true }).click();
    await expectAccessible(page);
    await page.keyboard.press("Escape");
  }
  await expect(page.locator("#menu-dialog pre")).toContainText(
    /nomstep developers[^]*zip \d[^]*Open Font License/i,
  );
});

test("pointing shows a move, and lights what a binder binds and no more", async ({ page }) => {
  await open(page, "unify <[a]f(a, [a]g(a), [b]a), a> = X, h(Y) = h(c)");
  await page.locator("#node .row .token", { hasText: "[" }).first().hover();
  await expect(page.locator("#node .bound")).toHaveCount(3);
  await page.locator("#node .row").nth(1).hover();
  await expect(page.locator("#preview .yields")).toContainText("Y ≈? c");
  await type(page, "prove [a]a = [b]b");
  await expect(page.locator("#message .inference .inference .rule")).toHaveText(["≈atom", "#atom"]);
  await expectAccessible(page);
});

test("a link to a released lesson opens the one that has taken its place", async ({ page }) => {
  await open(page, "tutorial 3");
  await expect(page.locator("#lesson-title")).toHaveText("Unifying, a rule at a time");
  await expect(page.locator("#lesson")).not.toContainText("`");
  await expectAccessible(page);
});

test("a judgement grows upward, and many branches fold", async ({ page }) => {
  await open(page, "derive [a]f(a, c) = [b]f(b, c)");
  await page.locator("#figure [data-pick]").click();
  await page.locator("#figure [data-pick='1']").click();
  await expect(page.locator("#figure .rule")).toHaveText(["#app", "≈ab"]);
  await type(page, "ac +", "unify X + Y + Z = U + V", "apply AC");
  await expect(page.locator("#node")).not.toContainText("left");
  await expect(page.locator(".run > .label")).toHaveCount(8);
  await page.getByRole("button", { name: "all 25 branches" }).click();
  await expect(page.locator(".run > .label")).toHaveCount(25);
});

test("a class is marked as the program marks it", async ({ page }, info) => {
  const path = (name: string) => info.outputPath(name);
  const export_ =
    "Student;ID;Quiz (8);Week 3 (9)\r\nPoints Possible;;1;7\r\nMüller, Zoë;71;;\r\nKim, Bob;72;;\r\n";
  writeFileSync(path("sheet.nom"), Buffer.from(`\ufeff${SHEET}`, "utf16le"));
  writeFileSync(path("grades.csv"), export_, "latin1");
  mkdirSync(path("in"));
  writeFileSync(path("in/mullerzoe_71_1_w.nom"), "unify X = a\napply inst 1\n");
  writeFileSync(path("in/gone_99_2_w.nom"), "unify X = a\n");
  spawnSync("python3", ["-m", "zipfile", "-c", path("in.zip"), path("in")]);
  await open(page);
  await page.locator("#file").setInputFiles(["sheet.nom", "in.zip", "grades.csv"].map(path));
  await page.getByRole("button", { name: "Week 3 (9)" }).click();
  await expect(page.locator(".warnings")).toContainText("No one row fits gone");
  await expect(page.locator(".scores td:last-child")).toHaveText(["0", "1"]);
  await expectAccessible(page);
  expect(readFileSync((await downloaded(page, "filled gradebook")).path, "latin1")).toBe(
    export_.replace("71;;", "71;;1"),
  );
  native("check", "--sheet", path("sheet.nom"), "--feedback", path("out.zip"), path("in.zip"));
  expect(readFileSync((await downloaded(page, "the feedback")).path)).toEqual(
    readFileSync(path("out.zip")),
  );
});

test("a page that cannot start says why", async ({ context }) => {
  for (const [lack, said] of [
    ["delete window.DecompressionStream", "no DecompressionStream"],
    ["URL.createObjectURL = () => 'blob:null/none'", "Worker"],
  ]) {
    const page = await context.newPage();
    await page.addInitScript(lack);
    await page.goto(PAGE);
    await expect(page.locator('[data-view="fault"] #fault')).toContainText(said);
  }
});

test("a full store gives up its oldest session", async ({ page }) => {
  await open(page);
  await page.evaluate(() => {
    localStorage.setItem(
      "nomstep session old",
      JSON.stringify({ changed: 1, saved: { log: "x".repeat(9000) } }),
    );
    for (let size = 1 << 23; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(`other ${size}`, "x".repeat(size));
      } catch {}
    }
  });
  await type(page, "unify X = kept", "resume");
  await expect(page.locator("#earlier-list li")).toHaveText([/kept/]);
});
