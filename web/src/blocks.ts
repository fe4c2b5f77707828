// The engine's marked-up text as elements. Its characters only ever become text nodes.

import { element, math, term } from "../../src/render/export/typeset.js";
import type { Block, Figure, Proof, Row, Span } from "./protocol.ts";

/** A command in a sentence is a button. main.ts runs whatever has `data-run`. */
function word([text, style]: Span): HTMLElement {
  if (style !== "command") return element(style === "code" ? "code" : "span", style, text);
  const made = element("button", "command", text);
  made.dataset.run = text;
  return made;
}

export const prose = (spans: Span[]): HTMLElement => term(spans, word);
const bare = (spans: Span[]): string => spans.map(([text]) => text).join("");

function row({ lead, body, tag, about }: Row): HTMLElement {
  const made = element("div", "row", element("span", /[│├└]/.test(bare(lead)) ? "lead lines" : "lead", ...lead.map(word)), prose(body), element("span", "tag", ...(tag.length > 0 ? [prose(tag)] : [])));
  if (about !== null) made.dataset.pick = String(about);
  return made;
}

function inference(above: Node[], below: Node, name: string): HTMLElement {
  return element("div", "inference", element("div", "above", ...above), element("span", "rule", name), element("div", "below", below));
}

export function figure({ above, below, name, condition }: Figure): HTMLElement {
  const made = element("div", "figure", inference([math(above)], math(below), name));
  if (condition) made.append(element("div", "term quiet", `if ${condition}`));
  return made;
}

function proof({ row: { lead, body, tag }, rule, premises }: Proof): HTMLElement {
  const goal = prose([...lead, ...body]);
  if (rule === null) return element("div", "leaf", goal, element("small", "", bare(tag)));
  return inference(premises.map(proof), goal, rule);
}

function grid(rows: Row[]): HTMLElement {
  const cells = ({ lead, body, tag }: Row): HTMLElement[] => [bare(lead), ...bare(body).trim().split(/,?\s+/)].map((text) => element("td", "", math(text.trim()))).concat(element("td", "quiet", bare(tag)));
  return element("table", "grid", ...rows.map((own) => element("tr", "", ...cells(own))));
}

/** A line of carets points into the line above it, so both keep their columns. */
const isCarets = (block?: Block): boolean => block !== undefined && "rows" in block && /^\s*\^+\s*$/.test(block.rows.map((own) => bare(own.body)).join(""));

function block(own: Block, next?: Block): HTMLElement {
  if ("grid" in own) return grid(own.grid);
  if ("proof" in own) return Object.assign(element("div", "proof", proof(own.proof)), { tabIndex: 0 });
  if ("caption" in own) return element("p", "caption", prose(own.caption));
  if ("typed" in own) return element("code", "typed", own.typed);
  if (!("rows" in own)) return figure(own);
  const [first] = own.rows;
  if (first && (isCarets(own) || isCarets(next))) return element("pre", isCarets(own) ? "failure" : "", bare(first.lead) + bare(first.body));
  if (own.rows.length === 1 && first.lead.length + first.tag.length === 0 && first.about === null) return element("p", "", prose(first.body));
  return element("div", "block", ...own.rows.map(row));
}

export const blocks = (all: Block[]): HTMLElement[] => all.map((own, at) => block(own, all[at + 1]));
