// @ts-check
// The tree, as `export html` and the browser's explorer both draw it.

import { element, term } from "./typeset.js";

/** @typedef {import("./typeset.js").Span[]} Spans */
/** @typedef {import("../../../web/src/generated.ts").Card} Card */

/** How many branchings are drawn inside one another. Below that, the drawing starts further down. */
const DEEPEST = 40;

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** With more branches than this they stand under one another, and a finished one shows only its ends. */
const ACROSS = 3;
/** Of more branches than this, only so many around the chosen one are drawn at first. */
const MANY = 8;

/** @type {Record<string, string>} */
const FATES = { success: "✓", failure: "✗", open: "○", cut: "⊘", link: "↺" };

/** What is to be said of a node's fate. @type {(node: Card) => HTMLElement[]} */
export function verdicts(node) {
  const lines = [];
  if (node.repeats) lines.push(element("div", "verdict cut", `↺ ${node.repeats}`));
  if (node.status === "success")
    lines.push(element("div", "verdict success", "✓ ", term(node.line)));
  else if (node.status === "failure")
    lines.push(element("div", "verdict failure", `✗ ${node.doom}`));
  else if (node.doom) lines.push(element("div", "verdict doomed", `doomed: ${node.doom}`));
  if (node.status === "cut") lines.push(element("div", "verdict cut", "⊘ cut at the bound"));
  return lines;
}

/** @type {() => string} */
export function switchTheme() {
  const root = document.documentElement;
  const dark = root.dataset.theme
    ? root.dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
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
  /** @type {Set<number>} The first nodes of the finished runs that the reader has opened. */
  opened = new Set();
  /** @type {Set<number>} The nodes of which the reader wants to see every child. */
  widened = new Set();
  /** @type {?HTMLElement} What stands in the place of the chosen node's row. */
  current = null;
  /** @type {?HTMLElement} What stands under that row. */
  below = null;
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
    frame.addEventListener(
      "wheel",
      (event) => {
        if (!event.ctrlKey) return;
        event.preventDefault();
        this.zoom(event.deltaY < 0 ? 1.1 : 0.9);
      },
      { passive: false },
    );
    frame.addEventListener("pointermove", (event) => {
      if (
        event.pointerType === "mouse" &&
        event.buttons === 1 &&
        !(event.target instanceof HTMLInputElement)
      )
        frame.scrollBy(-event.movementX, -event.movementY);
    });
    new ResizeObserver(() => requestAnimationFrame(() => this.measure())).observe(frame);
  }

  /** Forgets what the reader has folded and zoomed, for another tree. @returns {void} */
  reset() {
    this.folded.clear();
    this.opened.clear();
    this.widened.clear();
    this.scale = null;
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
    this.scale = Math.min(
      3,
      Math.max(0.1, Number(this.frame.style.getPropertyValue("--scale") || 1) * factor),
    );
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
    return {
      across: (this.frame.clientWidth - padding) / (size?.width || 1),
      down: (this.frame.clientHeight - padding) / (size?.height || 1),
    };
  }

  /** @param {number} place @returns {HTMLElement} */
  row(place) {
    const node = this.nodes[place];
    const number = element("span", "number", String(node.id));
    const isCurrent = place === this.chosen && this.current;
    const end = element(
      "span",
      node.leaving ? "rule" : `fate ${node.status}`,
      node.leaving || (FATES[node.status] ?? ""),
    );
    end.title = node.leaving ? "" : node.status;
    const row = isCurrent
      ? element("div", "node current", number, isCurrent, end)
      : element("button", "node", number, term(node.line), end);
    row.dataset.id = String(node.id);
    if (!isCurrent) Object.assign(row, { tabIndex: -1, onclick: () => this.onChoose(place) });
    if (place === this.chosen) row.setAttribute("aria-current", "step");
    row.classList.toggle("later", this.hideLater && place > this.chosen);
    return row;
  }

  /** @param {string} label @param {() => void} action @returns {HTMLElement} */
  static unfold(label, action) {
    return Object.assign(element("button", "unfold", label), { onclick: action });
  }

  /**
   * The run of single steps from `start`, and the branches at its end.
   * @param {number} start @param {number} depth @param {boolean} isCrowded @returns {HTMLElement}
   */
  branch(start, depth, isCrowded) {
    const { nodes, children, chosen, hideLater } = this;
    let last = start;
    while (children[last].length === 1 && !this.folded.has(nodes[last].id))
      last = children[last][0];
    const [run, node] = [element("div", "run"), nodes[last]];
    const whole = element("div", hideLater && start > chosen ? "branch later" : "branch", run);
    if (nodes[start].label) run.append(element("div", "label", nodes[start].label ?? ""));
    const isShort =
      isCrowded &&
      last - start > 1 &&
      node.status !== "open" &&
      (chosen < start || chosen > last) &&
      !this.opened.has(nodes[start].id);
    if (isShort) {
      run.append(
        Drawing.unfold(`▸ ${last - start} steps`, () => {
          this.opened.add(nodes[start].id);
          this.draw();
        }),
      );
    }
    for (let place = isShort ? last : start; place <= last; place++) {
      run.append(this.row(place));
      if (place === chosen && this.below) run.append(this.below);
    }
    const isClosed = children[last].length > 0 && (this.folded.has(node.id) || depth === DEEPEST);
    const hasEnded =
      node.status === "success" || node.status === "failure" || (hideLater && last > chosen);
    if (isClosed) run.append(Drawing.unfold("▸ unfold", () => this.onChoose(children[last][0])));
    else if (node.status === "expanded" && children[last].length === 0)
      run.append(element("div", "verdict quiet", "… more below"));
    else if (!hasEnded && children[last].length === 0) run.append(...verdicts(node));
    if (isClosed || children[last].length === 0) return whole;
    const isStacked = children[last].length > ACROSS;
    const branches = element("div", isStacked ? "branches stacked" : "branches");
    branches.classList.toggle("later", hideLater && last >= chosen);
    const shown = this.widened.has(node.id) ? children[last] : this.nearest(children[last]);
    for (const child of shown)
      branches.append(this.branch(child, depth + 1, isCrowded || isStacked || depth > 0));
    if (shown.length < children[last].length) {
      const more = Drawing.unfold(`▸ all ${children[last].length} branches`, () => {
        this.widened.add(node.id);
        this.draw();
      });
      branches.append(element("div", "branch", element("div", "run", more)));
    }
    whole.append(branches);
    return whole;
  }

  /** The few of `siblings` around the one under which the chosen node is. @param {number[]} siblings @returns {number[]} */
  nearest(siblings) {
    const own = siblings.filter((child) => child <= this.chosen).length - 1;
    const first = Math.max(0, Math.min(own - 2, siblings.length - MANY));
    return siblings.slice(first, first + MANY);
  }

  /** Branches that stand side by side share the width of the frame. @returns {void} */
  measure() {
    const { frame } = this;
    const [left, top] = [frame.scrollLeft, frame.scrollTop];
    const leaves = [...frame.querySelectorAll(".run:last-child")].filter(
      (run) => !run.closest(".stacked"),
    ).length;
    frame.style.setProperty("--frame", `${frame.clientWidth}px`);
    frame.style.setProperty(
      "--share",
      `${frame.clientWidth / Math.max(1, leaves + frame.querySelectorAll(".stacked").length)}px`,
    );
    frame.style.setProperty(
      "--scale",
      String(this.scale ?? Math.max(0.8, Math.min(1, this.room().across))),
    );
    frame.scrollTo(left, top);
    frame.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** @returns {void} */
  draw() {
    if (this.nodes.length === 0) return this.frame.replaceChildren();
    const branchings = this.ancestors(this.chosen).filter(
      (place) => this.children[place].length > 1,
    );
    const [left, top] = [this.frame.scrollLeft, this.frame.scrollTop];
    this.frame.replaceChildren(
      this.branch(branchings.length > DEEPEST ? branchings[DEEPEST / 2] : 0, 0, false),
    );
    this.frame.scrollTo(left, top);
    this.measure();
  }
}
