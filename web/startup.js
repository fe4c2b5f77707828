// @ts-check
// How long the page takes from opening to its first view, in a new browser each time: the median of 7.

import { chromium } from "@playwright/test";

/** @type {number[]} */
const times = [];
for (let run = 0; run < 7; run++) {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  });
  const page = await browser.newPage();
  await page.goto(new URL("dist/nomstep.html#unify%20X*Y=a*b", import.meta.url).href);
  times.push(
    Number(await (await page.waitForSelector("body[data-ready]")).getAttribute("data-ready")),
  );
  await browser.close();
}
const median = times.toSorted((one, other) => one - other)[3];
console.log(`Usable after ${median} ms  [under 1 s]`);
process.exitCode = median < 1000 ? 0 : 1;
