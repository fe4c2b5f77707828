// Each view, as a student or a lecturer uses it.

import { expect, test } from "@playwright/test";
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import {
  PAGE,
  downloaded,
  expectAccessible,
  menu,
  native,
  objects,
  open,
  type,
} from "./support.ts";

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

test("a lesson grows, and a new tab knows that it is done", async ({ context }) => {
  const [page, later] = [await context.newPage(), await context.newPage()];
  await open(page, "tutorial 1");
  const start = (await page.locator("#lesson .part").textContent()) ?? "";
  await type(page, "prove b.a ≈ (b a)·a.b", "prove (a b).f(a, X) = f(b, (a b).X)");
  await expect(page.locator("#lesson")).toContainText(start);
  await expect(page.locator("#lesson")).not.toContainText("`");
  await expect(page.getByRole("button", { name: "next lesson" })).toBeVisible();
  await expectAccessible(page);
  await open(later);
  await later.getByRole("button", { name: "Lessons" }).click();
  await expect(later.locator("#lessons")).toContainText("1 of");
});

test("a student on a phone goes from a link to a hand-in with no command, over two days", async ({
  browser,
}, info) => {
  const context = await browser.newContext({
    viewport: { width: 390, height: 844 },
    hasTouch: true,
  });
  const link = `sheet text "${SHEET.replaceAll("%", "\\u0025").replaceAll("\n", "\\n")}"`;
  let page = await context.newPage();
  const tap = (name: string) => page.getByRole("button", { name, exact: true }).tap();
  const write = async (text: string) => {
    await page.locator("#field").fill(text);
    await tap("Check");
  };
  await open(page, link);
  await page.getByLabel("Your full name").fill("Zoë O'Neil");
  await page.keyboard.press("Enter");
  await page.locator("#problems button").first().tap();
  await tap("inst");
  await tap("Next problem");
  await expect(page.locator("#question")).toContainText("Problem 2");
  await expect(page.getByRole("button", { name: "undo" })).toHaveCount(0);
  await tap("app");
  await write("X = c");
  await expect(page.locator("#message")).toContainText("Not quite");
  await expect(page.locator("#field")).toHaveValue("X = c");
  await expectAccessible(page);
  await write("X = b");
  await expect(page.locator("#field")).toBeHidden();
  await page.close();

  page = await context.newPage();
  await open(page, link);
  await expect(page.locator("#points")).toHaveText("1 of 7 points");
  await tap("inst");
  await write("X/b");
  await tap("Next problem");
  await write("{X/b, Y/a} or {X/a, Y/b}");
  await expect(page.getByRole("button", { name: "yes", exact: true }).first()).toBeVisible();
  await tap("Download hand-in");
  await expect(page.locator("#notice")).toContainText("waiting for a yes");
  await tap("yes");
  await expect(page.locator("#points")).toHaveText("7 of 7 points");
  for (const name of ["Save", "Help", "Download hand-in"])
    await expect(page.getByRole("button", { name })).toBeInViewport({ ratio: 1 });
  const { name, path } = await downloaded(page, "Download hand-in");
  expect(name).toBe("Week-3-Zoë-ONeil.nom");
  writeFileSync(info.outputPath("sheet.nom"), SHEET);
  expect(
    objects(
      native("--json", "check", "--scores", "--sheet", info.outputPath("sheet.nom"), path),
    )[0],
  ).toMatchObject({ total: 7, errors: [] });
});

test("a replay is presented by a clicker's keys", async ({ page }) => {
  await open(page, "replay pv27");
  for (const key of ["PageDown", "ArrowRight", "PageDown", "ArrowLeft"])
    await page.keyboard.press(key);
  await expect(page.locator("#progress")).toContainText("2 of");
  await expect(page.locator("#tree .node")).toHaveCount(2);
  await expect(page.locator("#message")).toContainText("The binders differ");
  await expect(page.locator("#message")).not.toContainText("apply");
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await menu(page, "Present this session");
  await expect(page.locator("#progress")).toContainText("0 of");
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
