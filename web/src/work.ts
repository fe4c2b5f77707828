// The tree as the place to work: its current node is open, and a click on a redex makes the move.

import { Drawing, byId } from "../../src/render/export/drawing.js";
import { element } from "../../src/render/export/typeset.js";
import { blocks, figure } from "./blocks.ts";
import { showChanges, signsOf } from "./motion.ts";
import { type Page, button } from "./page.ts";
import type { Panes, View } from "./protocol.ts";

function pickAt(event: Event): number | undefined {
  const pick = (event.target as HTMLElement).closest<HTMLElement>("[data-pick]")?.dataset.pick;
  return pick === undefined ? undefined : Number(pick);
}

export class Work {
  private readonly drawing: Drawing;
  private readonly node: HTMLElement = Object.assign(element("div", ""), { id: "node" });
  private panes: Panes | null = null;
  private cursor: number | null = null;

  constructor(private readonly page: Page) {
    this.drawing = new Drawing(byId("tree"), (place) =>
      page.run(`goto ${this.drawing.nodes[place].id}`),
    );
    byId("fold").onclick = (): void => this.drawing.fold();
    this.node.onclick = (event): void => {
      const pick = pickAt(event);
      if (pick !== undefined) void page.act({ do: "apply", pick });
    };
    // Where the student chooses a place for a rule, passing over another must not change it.
    this.node.onpointermove = (event): void => {
      const pick = pickAt(event);
      if (
        event.pointerType === "mouse" &&
        pick !== undefined &&
        this.panes &&
        !this.panes.rules &&
        pick !== this.panes.picked
      )
        this.select(pick);
    };
    byId("tree").onkeydown = (event): void => {
      const next =
        this.drawing.nodes[this.drawing.chosen + ({ ArrowUp: -1, ArrowDown: 1 }[event.key] ?? NaN)];
      const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (document.body.dataset.view === "present" || event.target !== byId("tree")) return;
      if (next) page.run(`goto ${next.id}`);
      else if (by) this.shift(by);
      else if (event.key === "Enter") page.run("");
      else return;
      event.preventDefault();
    };
  }

  shift(by: number): void {
    const { panes } = this;
    if (panes?.picks.length)
      this.select((panes.picked + by + panes.picks.length) % panes.picks.length);
  }

  show(view: View): void {
    const { drawing, node } = this;
    const before = signsOf(node);
    const place = view.nodes.findIndex(({ id }) => id === view.cursor);
    const card = view.nodes[place];
    const hadFocus = byId("rules").contains(document.activeElement);
    node.replaceChildren(...blocks(view.panes?.node.blocks ?? []));
    if (this.cursor !== null && card?.parent === this.cursor) showChanges(before, node);
    this.cursor = view.cursor;
    this.showMove(view.panes);
    byId("tally").textContent = view.panes?.tally ?? "";
    byId("rules").hidden = !view.panes?.rules;
    const rules = (view.panes?.rules ?? []).map((name, rule) =>
      button(name, () => this.page.act({ do: "try", rule })),
    );
    byId("rules").replaceChildren(
      element("span", "quiet", "Which rule fits the marked line?"),
      ...rules,
    );
    if (hadFocus) (rules[0] ?? byId("tree")).focus({ preventScroll: true });
    if (view.nodes.length <= 1) {
      drawing.folded.clear();
      drawing.opened.clear();
    }
    drawing.current = card?.status === "success" || card?.status === "failure" ? null : node;
    drawing.set(view.nodes);
    drawing.choose(place);
  }

  private select(pick: number): void {
    if (this.panes) this.panes.picked = pick;
    void this.page.session.ask({ do: "select", pick }, (response) => this.showMove(response.panes));
  }

  private showMove(panes: Panes | null): void {
    this.panes = panes;
    for (const part of this.node.querySelectorAll<HTMLElement>("[data-pick]")) {
      part.classList.toggle("picked", Number(part.dataset.pick) === panes?.picked);
      if (!panes?.rules) part.title = panes?.picks[Number(part.dataset.pick)] ?? "";
    }
    if (!panes || (!panes.preview.rule && (panes.rules || panes.tally === "")))
      return byId("preview").replaceChildren();
    const { title, rule, blocks: yields } = panes.preview;
    // A figure has the signs that the node has.
    const signed = (text: string): string =>
      panes.isSought ? text.replaceAll(" = ", " ≈? ").replaceAll(" # ", " #? ") : text;
    byId("preview").replaceChildren(
      element("h3", "", title),
      ...(rule ? [figure({ ...rule, above: signed(rule.above), below: signed(rule.below) })] : []),
      element("div", "yields", ...blocks(yields)),
    );
  }
}
