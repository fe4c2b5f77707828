// @ts-check
// Notation as the papers set it. Its characters only ever become text nodes.

/** @typedef {import("../../../web/src/generated.ts").Span} Span */
/** @typedef {{text: string, made: HTMLElement}} Token */

/** @type {(tag: string, className: string, ...content: (string | Node)[]) => HTMLElement} */
export function element(tag, className, ...content) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...content);
  return made;
}

const TOKEN = /⁻¹|\^-?\d+|[\p{L}\d_']+|[≈#=]\?|\|-|->|:-|::|\s+|./gsu;
const NAME = /^[\p{L}\d_']/u;
const WORDS = new Set([
  "or",
  "and",
  "on",
  "for",
  "in",
  "is",
  "if",
  "nothing",
  "failure",
  "joins",
  "each",
  "protect",
  "argument",
  "sum",
  "of",
  "new",
  "variables",
  "with",
  "bound",
]);
/** @type {Map<string, string>} */
const SIGNS = new Map(
  Object.entries({ "|-": "⊢", "->": "→", ":-": "←", "<": "⟨", ">": "⟩", "*": "∗" }),
);

/** @type {(text: string, before: string, after: string) => (string | Node)[]} */
function spelled(text, before, after) {
  if (/^[≈#=]\?$/.test(text)) return [text[0], element(text[0] === "=" ? "sup" : "sub", "", "?")];
  if (text === "⁻¹") return [element("sup", "", "−1")];
  if (/^\^./.test(text)) return [element("sup", "", text.slice(1).replace("-", "−"))];
  if (text === "." && /[)πρ¹]$|^\^./.test(before)) return ["·"];
  // A variable that a step made has only a number.
  if (/^_\d+$/.test(text))
    return [element("span", "unseen", "_"), element("span", "unnamed", text.slice(1))];
  const name = /^(.*?[^\d])(_?)(\d+)?('*)$/su.exec(text);
  if (!NAME.test(text) || !name || WORDS.has(text)) return [SIGNS.get(text) ?? text];
  const [, stem, gap, index, primes] = name;
  // A word that is applied stands upright, as sin does. The `_` of `x_1` is kept for copying.
  const letters = element(stem.length > 1 && after === "(" ? "span" : "i", "", stem);
  return [
    letters,
    ...(index ? [element("span", "unseen", gap), element("sub", "", index)] : [gap]),
    "′".repeat(primes.length),
  ];
}

/** The place just after the term that starts at `at`. @type {(tokens: Token[], at: number) => number} */
function endOfTerm(tokens, at) {
  for (let depth = 0; at < tokens.length; at++) {
    const { text } = tokens[at];
    depth += Number("([⟨<".includes(text)) - Number(")]⟩>}".includes(text));
    if (depth < 0 || (depth === 0 && /^[\s,;:]/.test(text))) break;
  }
  return at;
}

/** Whether `[a]` starts at `at`, with a term after it. @type {(tokens: Token[], at: number) => boolean} */
const isBinder = (tokens, at) =>
  tokens[at].text === "[" && tokens[at + 2]?.text === "]" && endOfTerm(tokens, at + 3) > at + 3;

/** Pointing at a binder lights the atoms that it binds. @type {(tokens: Token[], at: number) => void} */
function bind(tokens, at) {
  /** @type {(isLit: boolean) => void} */
  const light = (isLit) => {
    const [atom, end] = [tokens[at + 1], endOfTerm(tokens, at + 3)];
    atom.made.classList.toggle("bound", isLit);
    for (let place = at + 3; place < end; place++) {
      if (isBinder(tokens, place) && tokens[place + 1].text === atom.text)
        place = endOfTerm(tokens, place + 3);
      else if (tokens[place].text === atom.text && tokens[place + 1]?.text !== "(")
        tokens[place].made.classList.toggle("bound", isLit);
    }
  };
  for (const { made } of tokens.slice(at, at + 3)) {
    made.addEventListener("pointerenter", () => light(true));
    made.addEventListener("pointerleave", () => light(false));
  }
}

/** A line breaks only after a comma or an operator, or before a relation, and so never inside a cycle. @type {(spans: Span[]) => Node[]} */
function formula(spans) {
  const pieces = spans.flatMap(([text, style, pick]) =>
    (text.match(TOKEN) ?? []).map((own) => ({ text: own, style, pick })),
  );
  /** @type {Token[]} */
  const tokens = [];
  const chunks = [element("span", "chunk")];
  for (const [at, { text, style, pick }] of pieces.entries()) {
    const before = pieces[at - 1]?.text ?? "";
    const made = element(
      "span",
      `token ${style}`,
      ...spelled(text, before, pieces[at + 1]?.text ?? ""),
    );
    if (pick !== undefined) made.dataset.pick = String(pick);
    tokens.push({ text, made });
    chunks[chunks.length - 1].append(made);
    const followsATerm = (NAME.test(before) && !WORDS.has(before)) || ")]⟩>".includes(before);
    const isRelation = (sign = "") => /^[≈#=]\??$/.test(sign);
    if (/^\s/.test(text) && (followsATerm ? isRelation(pieces[at + 1]?.text) : !isRelation(before)))
      chunks.push(element("span", "chunk"));
  }
  for (const at of tokens.keys()) if (isBinder(tokens, at)) bind(tokens, at);
  return chunks;
}

/** @type {(span: Span) => Node} */
const plain = ([text, style]) => element("span", style, text);

/**
 * Text with notation in it. `word` makes the element of a stretch that is no notation.
 * @type {(spans: Span[], word?: (span: Span) => Node) => HTMLElement}
 */
export function term(spans, word = plain) {
  const made = element("span", "term");
  /** @type {Span[]} */
  let notation = [];
  for (const span of spans) {
    const isSigns = span[1] === "" && /^[\s{}/#,⊢∇σ∅=]*$/.test(span[0]) && span[0].trim() !== "";
    if (span[1].includes("math") || isSigns) notation.push(span);
    else {
      made.append(...(notation.length > 0 ? formula(notation) : []), word(span));
      notation = [];
    }
  }
  if (notation.length > 0) made.append(...formula(notation));
  return made;
}

/** @type {(text: string) => HTMLElement} */
export const math = (text) => term([[text, "math"]]);
