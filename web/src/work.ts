// The tree as the place to work: its current node is open, and a click on a redex makes the move.

import { Drawing, byId } from "../../src/render/export/drawing.js";
import { element } from "../../src/render/export/typeset.js";
import { blocks, figure, prose } from "./blocks.ts";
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
  /** The root that is drawn, and the rule that was last tried at the cursor. */
  private root = "";
  private tried = "";
  private prefersTheTree = false;

  constructor(private readonly page: Page) {
    this.drawing = new Drawing(byId("tree"), (place) =>
      page.run(`goto ${this.drawing.nodes[place].id}`),
    );
    byId("fold").onclick = (): void => this.drawing.fold();
    const choose = (event: Event): void => {
      const pick = pickAt(event);
      if (pick !== undefined) void page.act({ do: "apply", pick });
    };
    for (const place of [this.node, byId("figure")]) {
      place.onclick = choose;
      place.onkeydown = (event): void => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        choose(event);
      };
    }
    byId("rules").onkeydown = (event): void => this.moveAmongRules(event);
    byId("other-drawing").onclick = (): void => {
      this.prefersTheTree = !this.prefersTheTree;
      page.run("show");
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

  /** `below` stands under the current node, if the tree is drawn. Says whether it does. */
  show(view: View, below: HTMLElement | null): boolean {
    const { drawing, node } = this;
    const before = signsOf(node);
    const place = view.nodes.findIndex(({ id }) => id === view.cursor);
    const card = view.nodes[place];
    node.replaceChildren(...blocks(view.panes?.node.blocks ?? []));
    if (this.cursor !== null && card?.parent === this.cursor) showChanges(before, node);
    if (this.cursor !== view.cursor) this.tried = "";
    this.cursor = view.cursor;
    const hasFigure = this.showFigure(view);
    this.showMove(view.panes);
    const isDone = view.sheet?.problems[(view.sheet.current ?? 0) - 1]?.progress === "done";
    this.showRules(view.task.ask?.kind === "claim" || (isDone && !view.taking) ? null : view.panes);
    byId("tally").textContent = view.panes?.tally ?? "";
    byId("tree").classList.toggle(
      "is-a-term",
      view.task.ask?.kind === "answer" && card?.constraints.length === 1,
    );
    byId("tree").classList.toggle("alone", view.nodes.length === 1);
    const root =
      view.nodes[0]?.constraints
        .flat()
        .map(([text]) => text)
        .join("") ?? "";
    if (view.nodes.length <= 1 || (view.nodes[0].id === 0 && root !== this.root)) drawing.reset();
    this.root = root;
    drawing.current = card?.status === "success" || card?.status === "failure" ? null : node;
    drawing.below = hasFigure || view.nodes.length === 1 ? null : below;
    drawing.set(view.nodes);
    drawing.choose(place);
    return drawing.below !== null;
  }

  /** What a student who must choose a move uses next. */
  first(): HTMLElement | null {
    if (!this.panes?.rules) return null;
    if (!this.panes.isPicked) return this.places().find((place) => place.offsetParent) ?? null;
    return byId("rules").querySelector("button[tabindex='0']");
  }

  private places(): HTMLElement[] {
    return [
      ...byId("card").querySelectorAll<HTMLElement>("#figure [data-pick]"),
      ...this.node.querySelectorAll<HTMLElement>("[data-pick]"),
    ];
  }

  /** A judgement grows upward as an inference figure. */
  private showFigure({ figure: proof, nodes, cursor }: View): boolean {
    const isShown = proof !== null && !this.prefersTheTree;
    const assumed = nodes.find(({ id }) => id === cursor)?.state ?? [];
    byId("figure").replaceChildren(
      ...(isShown ? [...blocks([proof]), element("p", "quiet", prose(assumed))] : []),
    );
    byId("tree").hidden = isShown;
    Object.assign(byId("other-drawing"), {
      hidden: proof === null,
      textContent: isShown ? "As a tree" : "As a figure",
    });
    return isShown;
  }

  private showRules(panes: Panes | null): void {
    const names = panes?.rules ?? [];
    const inReach = Math.max(0, names.indexOf(this.tried));
    const buttons = names.map((name, rule) => {
      const made = button(name, () => {
        this.tried = name;
        return this.page.act({ do: "try", rule });
      });
      return Object.assign(made, {
        disabled: !panes?.isPicked,
        tabIndex: rule === inReach ? 0 : -1,
      });
    });
    const prompt = panes?.isPicked ? "Which rule fits?" : "Choose where to work, and then a rule.";
    byId("rules").hidden = !panes?.rules;
    byId("rules").replaceChildren(element("span", "quiet", prompt), ...buttons);
  }

  /** The rules are one stop for Tab, and the arrows go through them. */
  private moveAmongRules(event: KeyboardEvent): void {
    const by = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (!by) return;
    event.preventDefault();
    const all = [...byId("rules").querySelectorAll("button")];
    all.at((all.findIndex((own) => own === event.target) + by) % all.length)?.focus();
  }

  private select(pick: number): void {
    if (this.panes) this.panes.picked = pick;
    void this.page.session.ask({ do: "select", pick }, (response) => this.showMove(response.panes));
  }

  private showMove(panes: Panes | null): void {
    this.panes = panes;
    for (const part of this.places()) {
      const isPicked =
        Number(part.dataset.pick) === panes?.picked && (panes.isPicked || !panes.rules);
      part.classList.toggle("picked", isPicked);
      if (!panes?.rules) part.title = panes?.picks[Number(part.dataset.pick)] ?? "";
      else if (panes.picks.length > 1)
        Object.assign(part, { tabIndex: 0, role: "button", ariaPressed: String(isPicked) });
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
