// @ts-check
// The tree, as `export html` and the browser's explorer both draw it.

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

/** How many branchings are drawn inside one another. Below that, the drawing starts further down. */
const DEEPEST = 40;

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(tag: string, className: string, ...content: (string | Node)[]) => HTMLElement} */
export function element(tag, className, ...content) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...content);
  return made;
}

/**
 * A line does not break between the atoms of a cycle.
 * @type {(text: string) => string}
 */
const unbroken = (text) => text.replace(/\([\p{L}\d_' ]+\)/gu, (cycle) => cycle.replaceAll(" ", "\u00a0"));

/** @type {(spans: Spans) => HTMLElement} */
export const term = (spans) => element("span", "term", ...spans.map(([text, style]) => element("span", style, unbroken(text))));

/**
 * What is to be said of a node's fate: in full, or as the tree has it, where a doom is named when it first shows.
 * @type {(node: Card, inFull: boolean, parent?: Card) => HTMLElement[]}
 */
export function verdicts(node, inFull, parent) {
  const lines = [];
  if (node.repeats) lines.push(element("div", "verdict cut", `↺ ${node.repeats}`));
  if (node.status === "success") lines.push(element("div", "verdict success", "✓ ", inFull ? term(node.line) : "success"));
  else if (node.status === "failure") lines.push(element("div", "verdict failure", `✗ ${inFull ? node.doom : "failure"}`));
  else if (node.doom && !parent?.doom) lines.push(element("div", "verdict doomed", `! doomed: ${node.doom}`));
  if (node.status === "cut") lines.push(element("div", "verdict cut", "⊘ cut at the bound"));
  if (node.status === "open") lines.push(element("div", "verdict open", "○ open"));
  return lines;
}

/** @type {() => string} */
export function switchTheme() {
  const root = document.documentElement;
  const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  return (root.dataset.theme = dark ? "light" : "dark");
}

export class Drawing {
  /** @type {Card[]} In tree order. A node is known by its place here. */
  nodes = [];
  /** @type {number[]} */
  parents = [];
  /** @type {number[][]} */
  children = [];
  /** @type {Set<number>} The numbers of the nodes that are folded. */
  folded = new Set();
  chosen = 0;
  hideLater = false;
  /** @type {?number} Until the reader zooms, the tree shrinks to the width of its frame. */
  scale = null;

  /**
   * The page has the buttons `zoom-in`, `zoom-out` and `fit`.
   * @param {HTMLElement} frame
   * @param {(place: number) => void} onChoose
   */
  constructor(frame, onChoose) {
    this.frame = frame;
    this.onChoose = onChoose;
    byId("zoom-in").onclick = () => this.zoom(1.25);
    byId("zoom-out").onclick = () => this.zoom(0.8);
    byId("fit").onclick = () => this.fit();
    frame.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.1 : 0.9);
    }, { passive: false });
    frame.addEventListener("pointermove", (event) => {
      if (event.pointerType === "mouse" && event.buttons === 1) frame.scrollBy(-event.movementX, -event.movementY);
    });
    addEventListener("resize", () => this.draw());
  }

  /** @param {Card[]} nodes */
  set(nodes) {
    const places = new Map(nodes.map((node, place) => [node.id, place]));
    this.nodes = nodes;
    this.parents = nodes.map((node) => places.get(node.parent ?? -1) ?? -1);
    this.children = nodes.map(() => []);
    this.parents.forEach((parent, place) => this.children[parent]?.push(place));
  }

  /** @param {number} place @returns {number[]} */
  ancestors(place) {
    const found = [];
    for (let at = this.parents[place]; at >= 0; at = this.parents[at]) found.push(at);
    return found;
  }

  /** @param {number} place @returns {void} */
  choose(place) {
    this.chosen = Math.max(0, Math.min(this.nodes.length - 1, place));
    this.ancestors(this.chosen).forEach((ancestor) => this.folded.delete(this.nodes[ancestor].id));
    this.draw();
  }

  /** @returns {void} */
  fold() {
    const id = this.nodes[this.chosen]?.id;
    if (!this.folded.delete(id) && this.children[this.chosen]?.length > 0) this.folded.add(id);
    this.draw();
  }

  /** @param {number} factor @returns {void} */
  zoom(factor) {
    this.scale = Math.min(3, Math.max(0.1, Number(this.frame.style.getPropertyValue("--scale") || 1) * factor));
    this.draw();
  }

  /** Shows the whole tree or, if it does already, goes back to following its width. @returns {void} */
  fit() {
    const { across, down } = this.room();
    const whole = Math.max(0.1, Math.min(1, across, down));
    this.scale = this.scale === whole ? null : whole;
    this.draw();
  }

  /** How many times the tree, at its full size, goes into the frame. @returns {{across: number, down: number}} */
  room() {
    this.frame.style.setProperty("--scale", "1");
    const size = this.frame.firstElementChild?.getBoundingClientRect();
    const padding = 2 * parseFloat(getComputedStyle(this.frame).paddingLeft) + 1;
    return { across: (this.frame.clientWidth - padding) / (size?.width || 1), down: (this.frame.clientHeight - padding) / (size?.height || 1) };
  }

  /**
   * The run of single steps from `start`, and the branches at its end.
   * @param {number} start @param {number} depth @returns {HTMLElement}
   */
  branch(start, depth) {
    const { nodes, children, chosen, hideLater } = this;
    const run = element("div", "run");
    const whole = element("div", hideLater && start > chosen ? "branch later" : "branch", run);
    if (nodes[start].label) run.append(element("div", "label", nodes[start].label ?? ""));
    for (let place = start; ; place = children[place][0]) {
      const [node, at] = [nodes[place], place];
      const rule = node.leaving ? [element("span", "rule", node.leaving)] : [];
      const row = element("button", "node", element("span", "number", String(node.id)), term(node.line), ...rule);
      row.dataset.id = String(node.id);
      row.tabIndex = -1;
      row.onclick = () => this.onChoose(at);
      if (place === chosen) row.setAttribute("aria-current", "step");
      const parts = [row, ...verdicts(node, false, nodes[this.parents[place]])];
      const closed = children[place].length > 0 && (this.folded.has(node.id) || (children[place].length > 1 && depth === DEEPEST));
      if (closed) {
        const unfold = element("button", "unfold", "▸ unfold");
        unfold.onclick = () => this.onChoose(children[at][0]);
        parts.push(unfold);
      } else if (node.status === "expanded" && children[place].length === 0) parts.push(element("div", "verdict quiet", "… more below"));
      if (hideLater && place > chosen) parts.forEach((part) => part.classList.add("later"));
      run.append(...parts);
      if (closed || children[place].length === 0) return whole;
      if (children[place].length > 1) {
        const branches = element("div", hideLater && place >= chosen ? "branches later" : "branches");
        children[place].forEach((child) => branches.append(this.branch(child, depth + 1)));
        whole.append(branches);
        return whole;
      }
    }
  }

  /** @returns {void} */
  draw() {
    const { frame } = this;
    if (this.nodes.length === 0) return frame.replaceChildren();
    const branchings = this.ancestors(this.chosen).filter((place) => this.children[place].length > 1);
    const [left, top] = [frame.scrollLeft, frame.scrollTop];
    frame.replaceChildren(this.branch(branchings.length > DEEPEST ? branchings[DEEPEST / 2] : 0, 0));
    // Branches that stand side by side share the width of the frame.
    frame.style.setProperty("--share", `${frame.clientWidth / frame.querySelectorAll(".run:last-child").length}px`);
    frame.style.setProperty("--scale", String(this.scale ?? Math.max(0.65, Math.min(1, this.room().across))));
    frame.scrollTo(left, top);
    frame.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}
