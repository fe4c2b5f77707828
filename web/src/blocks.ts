// The engine's marked-up text as elements. Its characters only ever become text nodes.

import { element } from "../../src/render/export/drawing.js";
import type { Block, Row, Span } from "./protocol.ts";

/** What the node's pane can do: the name of each move, and how to make one. */
export interface Moves { names: string[]; picked: number; apply: (pick: number) => void }

function spans(className: string, text: Span[], moves?: Moves): HTMLElement {
  const span = ([characters, style, pick]: Span): HTMLElement => {
    const made = element("span", style, characters);
    if (moves && pick !== undefined) {
      made.title = moves.names[pick];
      made.onclick = (event): void => {
        event.stopPropagation();
        moves.apply(pick);
      };
    }
    return made;
  };
  return element("span", className, ...text.map(span));
}

function row({ lead, body, tag, about }: Row, moves?: Moves): HTMLElement {
  const parts = [spans("lead", lead), spans("body", body, moves), spans("tag", tag)];
  if (!moves || about === null) return element("div", "row", ...parts);
  const button = element("button", about === moves.picked ? "row picked" : "row", ...parts);
  button.dataset.pick = String(about);
  button.title = moves.names[about];
  button.setAttribute("aria-label", `${moves.names[about]}: ${parts[1].textContent}`);
  button.onclick = (): void => moves.apply(about);
  return button;
}

export function blocks(all: Block[], moves?: Moves): HTMLElement[] {
  return all.map((block) =>
    "rows" in block
      ? element("div", "block", ...block.rows.map((one) => row(one, moves)))
      : element("div", "figure", element("div", "", element("div", "above", block.above), element("div", "", block.below)), element("span", "rule", block.name)));
}
