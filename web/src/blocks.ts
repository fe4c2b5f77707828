// The engine's marked-up text as elements. Its characters only ever become text nodes.

import { element, math, term } from "../../src/render/export/typeset.js";
import type { Block, Figure, Proof, Row, Span } from "./protocol.ts";

/** A command in a sentence is a button. app.ts runs whatever has `data-run` or `data-starts`. */
function word([text, style]: Span): HTMLElement {
  if (style !== "command") return element(style === "code" ? "code" : "span", style, text);
  const made = element("button", "command", text);
  const name = { tutorial: "This lesson", exercise: "this drill" }[
    /^(\w+) [a-z-]+$/.exec(text)?.[1] ?? ""
  ];
  made.dataset[name ? "starts" : "run"] = text;
  if (name && text !== "tutorial list") Object.assign(made, { textContent: name, title: text });
  return made;
}

export const prose = (spans: Span[]): HTMLElement => term(spans, word);
const bare = (spans: Span[]): string => spans.map(([text]) => text).join("");

function row({ lead, body, tag, about }: Row): HTMLElement {
  const drawsATree = /[│├└]/.test(bare(lead));
  const left = element("span", drawsATree ? "lead lines" : "lead", ...lead.map(word));
  const right = element("span", "tag");
  if (tag.length > 0) right.append(prose(tag));
  const made = element("div", "row", left, prose(body), right);
  if (about !== null) made.dataset.pick = String(about);
  return made;
}

function inference(above: Node[], below: Node, name: string): HTMLElement {
  return element(
    "div",
    "inference",
    element("div", "above", ...above),
    element("span", "rule", name),
    element("div", "below", below),
  );
}

export function figure({ above, below, name, condition }: Figure): HTMLElement {
  const made = element("div", "figure", inference([math(above)], math(below), name));
  if (condition) made.append(element("div", "term quiet", `if ${condition}`));
  return made;
}

function proof({ row: { lead, body, tag, about }, rule, premises }: Proof): HTMLElement {
  const goal = prose([...lead, ...body]);
  if (rule !== null) return inference(premises.map(proof), goal, rule);
  const leaf = element("div", "leaf", goal, element("small", "", bare(tag)));
  if (about !== null) leaf.dataset.pick = String(about);
  return leaf;
}

function gridRow({ lead, body, tag }: Row): HTMLElement {
  const numbers = bare(body).trim().split(/,?\s+/);
  const cells = [bare(lead), ...numbers].map((text) => element("td", "", math(text.trim())));
  return element("tr", "", ...cells, element("td", "quiet", bare(tag)));
}

const grid = (rows: Row[]): HTMLElement => element("table", "grid", ...rows.map(gridRow));

function table(rows: Row[]): HTMLElement {
  const [first] = rows;
  const isSentence =
    rows.length === 1 && first.lead.length + first.tag.length === 0 && first.about === null;
  return isSentence
    ? element("p", "", prose(first.body))
    : element("div", "block", ...rows.map(row));
}

function block(given: Block): HTMLElement {
  if ("rows" in given) return table(given.rows);
  if ("grid" in given) return grid(given.grid);
  if ("proof" in given)
    return Object.assign(element("div", "proof", proof(given.proof)), { tabIndex: 0 });
  if ("caption" in given) return element("p", "caption", prose(given.caption));
  if ("typed" in given) return element("code", "typed", given.typed);
  if ("excerpt" in given) return element("pre", "", given.excerpt);
  if ("carets" in given) return element("pre", "failure", given.carets);
  return figure(given.figure);
}

export const blocks = (all: Block[]): HTMLElement[] => all.map(block);
