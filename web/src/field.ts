// The field for a claim or an answer, which is set as mathematics while it is typed.

import { byId } from "../../src/render/export/drawing.js";
import { math } from "../../src/render/export/typeset.js";
import type { Page } from "./page.ts";
import type { Typing, View } from "./protocol.ts";

/** What the field can ask for. */
type Asked = Exclude<Typing, { kind: "command" }>;

const startOf = (asked: Asked): string =>
  asked.kind === "claim" ? `claim ${asked.choice}: ` : "answer ";

export class Field {
  private readonly input = byId("field") as HTMLInputElement;
  private asked: Asked | null = null;
  /** Where in the session the field was opened. */
  private place = "";
  private wasSent = false;

  constructor(page: Page) {
    this.input.oninput = (): void => this.typeset();
    byId("field-form").onsubmit = (event): void => {
      event.preventDefault();
      const typed = this.input.value.trim();
      if (!typed || !this.asked) return;
      this.wasSent = true;
      const isWholeCommand = /^(answer|claim) /.test(typed);
      page.run(isWholeCommand ? typed : startOf(this.asked) + typed);
    };
  }

  show(view: View): void {
    const place = JSON.stringify([
      view.cursor,
      view.sheet?.current,
      view.taking?.name,
      view.nodes[0]?.line,
      view.taking && view.task,
    ]);
    // A refused line stays to be corrected, and so does an answer until it is handed in.
    const mayStay = !this.wasSent || view.refused || view.isConfirming || view.taking !== null;
    const stays = place === this.place && mayStay;
    const requested = view.typing?.kind === "command" ? null : view.typing;
    if (requested) this.asked = requested;
    else if (view.wantsAnswer) this.asked = { kind: "answer" };
    else if (!stays || this.asked?.kind !== "claim") this.asked = null;
    if (!stays || (!this.asked && !view.isConfirming)) this.input.value = "";
    this.place = place;
    this.wasSent = false;

    const hasJustOpened = this.asked !== null && byId("field-form").hidden;
    byId("field-form").hidden = !this.asked;
    byId("field-label").textContent =
      this.asked?.kind === "claim" ? `${this.asked.choice} yields` : "Your answer";
    this.input.placeholder = this.asked?.kind === "claim" ? "the result, or: nothing" : "";
    this.typeset();
    // On a phone, focus would cover the question with the keyboard.
    const mayTakeFocus =
      document.activeElement !== byId("input") && matchMedia("(pointer: fine)").matches;
    if (requested || (hasJustOpened && mayTakeFocus)) this.input.focus();
  }

  private typeset(): void {
    byId("field-set").replaceChildren(math(this.input.value));
  }
}
