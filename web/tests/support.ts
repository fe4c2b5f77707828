// How the tests drive the page. It is compared with target/debug/nomstep.

import { AxeBuilder } from "@axe-core/playwright";
import { type Page, expect } from "@playwright/test";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

export const PAGE = new URL("../dist/nomstep.html", import.meta.url).href;
export const PV27 =
  readFileSync("../sessions/pv27.nom", "utf8")
    .split("\n")
    .find((line) => line.startsWith("unify")) ?? "";
export const native = (...args: string[]) =>
  spawnSync("../target/debug/nomstep", args, { encoding: "utf8", maxBuffer: 1 << 28 }).stdout;
export const objects = (lines: string) =>
  lines
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

export async function open(page: Page, link = "") {
  await page.goto(link ? `${PAGE}#${encodeURIComponent(link)}` : PAGE);
  await page.waitForSelector("body[data-ready]");
}

/** Requests are answered in order, and one click may make several, so this waits for them all. */
export const settled = (page: Page) =>
  page.evaluate(async () => {
    for (let round = 0; round < 4; round++) await Reflect.get(globalThis, "nomstepJson")("");
  });

export async function type(page: Page, ...commands: string[]) {
  for (const command of commands) {
    const line = page.getByLabel("Command", { exact: true });
    if (await line.isHidden()) await page.getByRole("button", { name: "Command line" }).click();
    await line.fill(command);
    await page.keyboard.press("Enter");
    if (command !== "solve count") await settled(page);
  }
}

export async function menu(page: Page, name: string) {
  await page.getByRole("button", { name: "Menu" }).click();
  await page.getByRole("button", { name }).click();
}

export async function downloaded(page: Page, name: string) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name }).click(),
  ]);
  return { name: download.suggestedFilename(), path: await download.path() };
}

/** axe finds nothing serious, in light or in dark. */
export async function expectAccessible(page: Page) {
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const { violations } = await new AxeBuilder({ page }).analyze();
    const serious = violations.filter(
      ({ impact }) => impact === "serious" || impact === "critical",
    );
    expect(
      serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
    ).toEqual([]);
  }
}
