// @ts-check
import { Drawing, byId, switchTheme, verdicts } from "./drawing.js";
import { element, term } from "./typeset.js";

/** @type {{title: string, protected: import("./drawing.js").Spans, remark: ?string, nodes: import("./drawing.js").Card[]}} */
const data = JSON.parse(byId("data").textContent ?? "");
const nodes = data.nodes;
const drawing = new Drawing(byId("tree"), choose);
drawing.set(nodes);
// A large tree starts with its branchings folded.
if (nodes.length > 300)
  drawing.folded = new Set(
    nodes
      .filter((_, place) => drawing.children[place].length > 1)
      .slice(1)
      .map((node) => node.id),
  );

/** @type {() => HTMLElement[]} */
function detail() {
  const node = nodes[drawing.chosen];
  const heading = node.rule
    ? `Node ${node.id}: ${node.rule}${node.label ? `, ${node.label}` : ""}`
    : "Node 0: the problem";
  const parts = [element("h2", "", heading)];
  if (node.comments) parts.push(element("p", "quiet", node.comments));
  if (node.rule) parts.push(element("p", "", `${node.rule}: ${node.explanation}.`));
  parts.push(element("h3", "", "State"), element("p", "", term(node.state)));
  if (data.protected.length) parts.push(element("p", "", "protected: ", term(data.protected)));
  parts.push(
    element("ol", "", ...node.constraints.map((constraint) => element("li", "", term(constraint)))),
    ...verdicts(node),
  );
  if (data.remark) parts.push(element("p", "quiet", data.remark));
  return parts;
}

/** @type {(place: number) => void} */
function choose(place) {
  drawing.choose(place);
  const { chosen } = drawing;
  byId("detail").replaceChildren(...detail());
  byId("back").toggleAttribute("disabled", chosen === 0);
  byId("forward").toggleAttribute("disabled", chosen === nodes.length - 1);
  byId("fold").toggleAttribute("disabled", drawing.children[chosen].length === 0);
  byId("fold").textContent = drawing.folded.has(nodes[chosen].id) ? "Unfold" : "Fold";
  byId("reveal").setAttribute("aria-pressed", String(drawing.hideLater));
}

/** @type {Record<string, () => void>} */
const actions = {
  back: () => choose(drawing.chosen - 1),
  forward: () => choose(drawing.chosen + 1),
  first: () => choose(0),
  last: () => choose(nodes.length),
  fold() {
    drawing.fold();
    choose(drawing.chosen);
  },
  reveal() {
    drawing.hideLater = !drawing.hideLater;
    choose(drawing.chosen);
  },
  theme: switchTheme,
  larger: () => drawing.zoom(1.25),
  smaller: () => drawing.zoom(0.8),
  fit: () => drawing.fit(),
};

/** @type {Record<string, string>} A presenter's remote sends PageUp and PageDown. */
const keys = {
  arrowleft: "back",
  arrowup: "back",
  pageup: "back",
  arrowright: "forward",
  arrowdown: "forward",
  pagedown: "forward",
  home: "first",
  end: "last",
  f: "fold",
  r: "reveal",
  t: "theme",
  "+": "larger",
  "-": "smaller",
  0: "fit",
};

document.addEventListener("keydown", (event) => {
  const action = actions[keys[event.key.toLowerCase()]];
  if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    action();
  }
});
for (const name of ["back", "forward", "fold", "reveal", "theme"])
  byId(name).onclick = actions[name];
document.title = byId("title").textContent = data.title;
choose(0);
