// @ts-check
// Puts the styles, the scripts and the engine into one page.

import { build } from "esbuild";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
// @ts-expect-error It comes with no types.
import subsetFont from "subset-font";
import { licences } from "./licences.js";

const LIMIT = 4_000_000;

/** @type {(entry: string, format: "esm" | "iife", define: Record<string, string>) => Promise<string>} */
async function bundled(entry, format, define) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    format,
    define,
  });
  return outputFiles[0].text;
}

/** The signs that the text font lacks. */
const SIGNS = "≈≠≡≤≥⊢⊬⊨⊥⊤∇∅∘∗∈∉⊆⊂∪∩∧∨¬∀∃⊕⊗⟨⟩→←↦⇒↺↓′−✓★⋯𝒳₀₁₂₃₄₅₆₇₈₉⁻";

/** @type {(family: string, style: string, bytes: Uint8Array) => string} */
function face(family, style, bytes) {
  return `@font-face { font-family: "${family}"; ${style} src: url(data:font/woff2;base64,${Buffer.from(bytes).toString("base64")}); }`;
}

/** @type {(name: string, part: string) => Buffer} */
const font = (name, part) =>
  readFileSync(`node_modules/@fontsource/${name}/files/${name}-${part}.woff2`);
const GREEK = "unicode-range: U+370-3FF;";
const faces = Object.entries({
  "latin-400-normal": "",
  "latin-400-italic": "font-style: italic;",
  "latin-700-normal": "font-weight: 700;",
  "greek-400-normal": GREEK,
  "greek-400-italic": `font-style: italic; ${GREEK}`,
}).map(([part, style]) => face("STIX Two Text", style, font("stix-two-text", part)));
faces.push(
  face(
    "STIX Two Math",
    "",
    await subsetFont(font("stix-two-math", "latin-400-normal"), SIGNS, { targetFormat: "woff2" }),
  ),
);

const script = await bundled("src/main.ts", "esm", {
  WORKER: JSON.stringify(await bundled("src/worker.ts", "iife", {})),
  MODULE: JSON.stringify(
    gzipSync(readFileSync("target/bindings/engine_bg.wasm"), { level: 9 }).toString("base64"),
  ),
});
/** @type {Record<string, string>} */
const parts = {
  script,
  hash: `sha256-${createHash("sha256").update(script).digest("base64")}`,
  style: ["../src/render/export/page.css", "src/app.css", "src/card.css", "src/lecturer.css"]
    .map((path) => readFileSync(path, "utf8"))
    .concat(faces)
    .join("\n"),
  licences: licences().replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
};
const page = readFileSync("src/page.html", "utf8").replace(
  /\{(script|hash|style|licences)\}/g,
  (_, name) => parts[name],
);
const size = Buffer.byteLength(page);
if (size > LIMIT) throw new Error(`The page has ${size} bytes, and may have ${LIMIT}.`);
mkdirSync("dist", { recursive: true });
writeFileSync("dist/nomstep.html", page);
console.log(`web/dist/nomstep.html: ${size} bytes`);
