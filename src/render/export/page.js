// @ts-check
"use strict";

/** @typedef {[string, string][]} Spans Characters, each stretch with its CSS class. */
/**
 * @typedef {object} Card
 * @property {number} id
 * @property {?number} parent
 * @property {?string} rule
 * @property {?string} label
 * @property {?string} explanation
 * @property {Spans} line What is at it.
 * @property {string} leaving The rules that leave it.
 * @property {string} status
 * @property {?string} doom
 * @property {?string} repeats
 * @property {Spans} state
 * @property {Spans[]} constraints
 * @property {string} comments
 */

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {{title: string, protected: Spans, remark: ?string, nodes: Card[]}} */
const data = JSON.parse(byId("data").textContent ?? "");
/** In tree order. A node is known by its place here. */
const nodes = data.nodes;
const places = new Map(nodes.map((node, place) => [node.id, place]));
const parents = nodes.map((node) => places.get(node.parent ?? -1) ?? -1);
/** @type {number[][]} */
const children = nodes.map(() => []);
parents.forEach((parent, place) => children[parent]?.push(place));

/** How many branchings are drawn inside one another. Below that, the drawing starts further down. */
const DEEPEST = 40;
/** A large tree starts with its branchings folded. */
const folded = new Set(nodes.length > 300 ? [...children.keys()].filter((place) => children[place].length > 1).slice(1) : []);
let chosen = 0;
let hideLater = false;

/** @type {(tag: string, className: string, ...content: (string | Node)[]) => HTMLElement} */
function element(tag, className, ...content) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...content);
  return made;
}

/**
 * A line does not break between the atoms of a cycle.
 * @type {(text: string) => string}
 */
const unbroken = (text) => text.replace(/(?<=[\p{L}\d']) (?=[\p{L}\d])/gu, "\u00a0");

/** @type {(spans: Spans) => HTMLElement} */
const term = (spans) => element("span", "term", ...spans.map(([text, style]) => element("span", style, unbroken(text))));

/** @type {(place: number) => number[]} */
function ancestors(place) {
  const found = [];
  for (let at = parents[place]; at >= 0; at = parents[at]) found.push(at);
  return found;
}

/**
 * What is to be said of a node's fate. In the tree, its doom is named where it first shows.
 * @type {(place: number, always: boolean) => HTMLElement[]}
 */
function verdicts(place, always) {
  const node = nodes[place];
  const lines = [];
  if (node.repeats) lines.push(element("div", "verdict cut", `↺ ${node.repeats}`));
  if (node.status === "success") lines.push(element("div", "verdict success", "✓ ", always ? term(node.line) : "success"));
  else if (node.status === "failure") lines.push(element("div", "verdict failure", `✗ ${always ? node.doom : "failure"}`));
  else if (node.doom && (always || !nodes[parents[place]]?.doom)) lines.push(element("div", "verdict doomed", `! doomed: ${node.doom}`));
  if (node.status === "cut") lines.push(element("div", "verdict cut", "⊘ cut at the bound"));
  if (node.status === "open") lines.push(element("div", "verdict open", "○ open"));
  return lines;
}

/**
 * The run of single steps from `start`, and the branches at its end.
 * @type {(start: number, depth: number) => HTMLElement}
 */
function branch(start, depth) {
  const run = element("div", "run");
  const whole = element("div", hideLater && start > chosen ? "branch later" : "branch", run);
  if (nodes[start].label) run.append(element("div", "label", nodes[start].label ?? ""));
  for (let place = start; ; place = children[place][0]) {
    const [node, at] = [nodes[place], place];
    const rule = node.leaving ? [element("span", "rule", node.leaving)] : [];
    const row = element("button", "node", element("span", "number", String(node.id)), term(node.line), ...rule);
    row.dataset.id = String(node.id);
    row.onclick = () => choose(at);
    if (place === chosen) row.setAttribute("aria-current", "step");
    const parts = [row, ...verdicts(place, false)];
    const closed = children[place].length > 0 && (folded.has(place) || (children[place].length > 1 && depth === DEEPEST));
    if (closed) {
      const unfold = element("button", "unfold", "▸ unfold");
      unfold.onclick = () => choose(children[at][0]);
      parts.push(unfold);
    }
    if (hideLater && place > chosen) parts.forEach((part) => part.classList.add("later"));
    run.append(...parts);
    if (closed || children[place].length === 0) return whole;
    if (children[place].length > 1) {
      const branches = element("div", hideLater && place >= chosen ? "branches later" : "branches");
      children[place].forEach((child) => branches.append(branch(child, depth + 1)));
      whole.append(branches);
      return whole;
    }
  }
}

/** @type {() => HTMLElement[]} */
function detail() {
  const node = nodes[chosen];
  const heading = node.rule ? `Node ${node.id}: ${node.rule}${node.label ? `, ${node.label}` : ""}` : "Node 0: the problem";
  const parts = [element("h2", "", heading)];
  if (node.comments) parts.push(element("p", "quiet", node.comments));
  if (node.rule) parts.push(element("p", "", `${node.rule}: ${node.explanation}.`));
  parts.push(element("h3", "", "State"), element("p", "", term(node.state)));
  if (data.protected.length) parts.push(element("p", "", "protected: ", term(data.protected)));
  parts.push(element("ol", "", ...node.constraints.map((constraint) => element("li", "", term(constraint)))), ...verdicts(chosen, true));
  if (data.remark) parts.push(element("p", "quiet", data.remark));
  return parts;
}

/** @type {() => void} */
function draw() {
  const branchings = ancestors(chosen).filter((place) => children[place].length > 1);
  const top = branchings.length > DEEPEST ? branchings[DEEPEST / 2] : 0;
  byId("tree").replaceChildren(branch(top, 0));
  byId("detail").replaceChildren(...detail());
  byId("back").toggleAttribute("disabled", chosen === 0);
  byId("forward").toggleAttribute("disabled", chosen === nodes.length - 1);
  byId("fold").toggleAttribute("disabled", children[chosen].length === 0);
  byId("fold").textContent = folded.has(chosen) ? "Unfold" : "Fold";
  byId("reveal").setAttribute("aria-pressed", String(hideLater));
  document.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** @type {(place: number) => void} */
function choose(place) {
  chosen = Math.max(0, Math.min(nodes.length - 1, place));
  ancestors(chosen).forEach((ancestor) => folded.delete(ancestor));
  draw();
}

/** @type {Record<string, () => void>} */
const actions = {
  back: () => choose(chosen - 1),
  forward: () => choose(chosen + 1),
  first: () => choose(0),
  last: () => choose(nodes.length),
  fold() {
    if (!folded.delete(chosen) && children[chosen].length > 0) folded.add(chosen);
    draw();
  },
  reveal() {
    hideLater = !hideLater;
    draw();
  },
  theme() {
    const root = document.documentElement;
    const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = dark ? "light" : "dark";
  },
};

/** @type {Record<string, string>} A presenter's remote sends PageUp and PageDown. */
const keys = {
  arrowleft: "back", arrowup: "back", pageup: "back",
  arrowright: "forward", arrowdown: "forward", pagedown: "forward",
  home: "first", end: "last", f: "fold", r: "reveal", t: "theme",
};

document.addEventListener("keydown", (event) => {
  const action = actions[keys[event.key.toLowerCase()]];
  if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    action();
  }
});
for (const name of ["back", "forward", "fold", "reveal", "theme"]) byId(name).onclick = actions[name];
document.title = byId("title").textContent = data.title;
draw();
