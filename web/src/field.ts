// The field for a claim or an answer, which is set as mathematics while it is typed.

import { byId } from "../../src/render/export/drawing.js";
import { math } from "../../src/render/export/typeset.js";
import type { Page } from "./page.ts";
import type { View } from "./protocol.ts";

export class Field {
  private readonly input = byId("field") as HTMLInputElement;
  /** The start of the command that the field finishes, and where that was begun. */
  private start = "";
  private place = "";
  private wasSent = false;

  constructor(page: Page) {
    this.input.oninput = (): void => byId("field-set").replaceChildren(math(this.input.value));
    byId("field-form").onsubmit = (event): void => {
      event.preventDefault();
      const typed = this.input.value.trim();
      if (!typed) return;
      this.wasSent = true;
      page.run(/^(answer|claim) /.test(typed) ? typed : this.start + typed);
    };
  }

  show(view: View): void {
    const place = JSON.stringify([view.cursor, view.sheet?.current, view.taking?.name, view.nodes[0]?.line, view.taking && view.task]);
    const isConfirming = view.controls.includes("yes");
    // A refused line stays to be mended, and so does an answer until it is handed in.
    const stays = place === this.place && (!this.wasSent || view.refused || isConfirming || view.taking !== null);
    const start = view.start || (view.wantsAnswer ? "answer " : stays && this.start.startsWith("claim") ? this.start : "");
    if (!stays || (!start && !isConfirming)) this.input.value = "";
    [this.start, this.place, this.wasSent] = [start, place, false];
    const wasHidden = byId("field-form").hidden;
    byId("field-form").hidden = !start;
    byId("field-label").textContent = start.startsWith("claim") ? `${start.slice(6, -2)} yields` : "Your answer";
    this.input.placeholder = start.startsWith("claim") ? "the result, or: nothing" : "";
    byId("field-set").replaceChildren(math(this.input.value));
    if (view.start || (start && wasHidden && document.activeElement !== byId("input") && matchMedia("(pointer: fine)").matches)) this.input.focus();
  }
}
