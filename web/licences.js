// @ts-check
// The notices of all that the page carries: nomstep, the crates in its engine, and its fonts.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

/** @typedef {{name: string, version: string, license: ?string, authors: string[], manifest_path: string}} Crate */

/** @type {(...args: string[]) => string} */
const cargo = (...args) =>
  execFileSync("cargo", [...args, "--locked"], { encoding: "utf8", maxBuffer: 1 << 28 });

/** Where a crate offers a choice of MIT or Apache, MIT is taken. @type {(crate: Crate) => string} */
function notice({ license, authors, manifest_path: manifest }) {
  const folder = dirname(manifest);
  const all = readdirSync(folder, { withFileTypes: true })
    .filter((file) => file.isFile() && /^(licen[cs]e|copying|copyright)/i.test(file.name))
    .map((file) => file.name);
  const chosen = all.some((name) => /mit/i.test(name))
    ? all.filter((name) => !/apache|unlicense/i.test(name))
    : all;
  const texts = chosen.map((name) => readFileSync(join(folder, name), "utf8").trim());
  return (
    texts.join("\n\n") || `Licensed under ${license}, by ${authors.join(", ") || "its authors"}.`
  );
}

/** @type {() => string} */
export function licences() {
  const used = new Set(
    cargo(
      "tree",
      "-p",
      "engine",
      "--target",
      "wasm32-unknown-unknown",
      "-e",
      "normal,no-proc-macro",
      "--prefix",
      "none",
    )
      .split("\n")
      .map((line) => line.split(" ", 2).join(" ")),
  );
  /** @type {Crate[]} */
  const crates = JSON.parse(cargo("metadata", "--format-version", "1")).packages;
  /** @type {Map<string, string[]>} */
  const owners = new Map([[readFileSync("../LICENSE", "utf8").trim(), []]]);
  for (const crate of crates.filter(
    ({ name, version }) => name !== "engine" && used.has(`${name} v${version}`),
  )) {
    const text = notice(crate);
    owners.set(text, [...(owners.get(text) ?? []), `${crate.name} ${crate.version}`]);
  }
  owners.set(
    "Copyright (c) The Rust Project Contributors. Licensed under the MIT licence, whose terms stand above.",
    ["Rust's standard library"],
  );
  owners.set(readFileSync("node_modules/@fontsource/stix-two-text/LICENSE", "utf8").trim(), [
    "STIX Two Text",
    "STIX Two Math",
  ]);
  return [...owners].map(([text, names]) => `── ${names.join(", ")} ──\n\n${text}`).join("\n\n");
}
