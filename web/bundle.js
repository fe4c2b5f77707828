// @ts-check
// Puts the styles, the scripts and the engine into one page.

import { build } from "esbuild";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

const LIMIT = 4_000_000;

/** @type {(entry: string, format: "esm" | "iife", define: Record<string, string>) => Promise<string>} */
async function bundled(entry, format, define) {
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, minify: true, write: false, format, define });
  return outputFiles[0].text;
}

const script = await bundled("src/main.ts", "esm", {
  WORKER: JSON.stringify(await bundled("src/worker.ts", "iife", {})),
  MODULE: JSON.stringify(gzipSync(readFileSync("target/bindings/engine_bg.wasm"), { level: 9 }).toString("base64")),
});
/** @type {Record<string, string>} */
const parts = {
  script,
  hash: `sha256-${createHash("sha256").update(script).digest("base64")}`,
  style: ["../src/render/export/page.css", "src/app.css"].map((path) => readFileSync(path, "utf8")).join("\n"),
};
const page = readFileSync("src/page.html", "utf8").replace(/\{(script|hash|style)\}/g, (_, name) => parts[name]);
const size = Buffer.byteLength(page);
if (size > LIMIT) throw new Error(`The page has ${size} bytes, and may have ${LIMIT}.`);
mkdirSync("dist", { recursive: true });
writeFileSync("dist/nomstep.html", page);
console.log(`web/dist/nomstep.html: ${size} bytes`);
