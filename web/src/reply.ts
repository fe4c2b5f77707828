// How a student answers: a field that is set as mathematics while it is typed, or buttons.

import { byId } from "../../src/render/export/drawing.js";
import { element, math } from "../../src/render/export/typeset.js";
import { prose } from "./blocks.ts";
import { type Page, button, onEnter } from "./page.ts";
import type { Ask, View } from "./protocol.ts";
import { draft, keepDraft } from "./storage.ts";

/** The signs that a phone's keyboard hides. */
const KEYS = ["[", "]", "(", ")", "#", "=", ",", ".", "*", "<", ">", "/", "{", "}"];

/** Where in the session a field was opened. */
const placeOf = (view: View): string =>
  JSON.stringify([
    view.cursor,
    view.sheet?.student,
    view.sheet?.problems[(view.sheet.current ?? 0) - 1]?.question,
    view.nodes[0]?.constraints
      .flat()
      .map(([text]) => text)
      .join(""),
    view.task.question,
  ]);

export class Reply {
  /** What the field or the buttons ask for. */
  asked: Ask | null = null;
  private readonly input = byId("field") as HTMLInputElement;
  private place = "";
  private wasSent = false;
  private keepsDraft = false;

  constructor(private readonly page: Page) {
    this.input.oninput = (): void => this.changed();
    onEnter(this.input, () => this.send(this.input.value));
    byId("check").onclick = (): void => this.send(this.input.value);
    byId("none").onclick = (): void => this.send(this.asked?.kind === "claim" ? "nothing" : "none");
    byId("keys").append(...KEYS.map((sign) => this.key(sign)));
  }

  show(view: View): void {
    const place = placeOf(view);
    const isSamePlace = place === this.place && !view.turn;
    // A claim that the student has chosen stays open until it is right.
    const isStillClaiming = isSamePlace && this.asked?.kind === "claim" && view.verdict !== true;
    if (view.typing?.kind === "claim") this.asked = view.typing;
    else if (view.task.ask || !isStillClaiming) this.asked = view.task.ask;
    if (this.wasSent && view.verdict !== null) keepDraft(this.place, "");
    if (!isSamePlace || view.verdict === true) this.input.value = draft(place) ?? "";
    byId("field-form-hint").replaceChildren(
      ...(view.task.form.length > 0 ? [prose(view.task.form)] : []),
    );
    this.place = place;
    this.wasSent = view.task.ask?.kind === "confirm";
    this.keepsDraft = view.sheet !== null && !view.taking;
    // A task of a lesson says itself how its answer is written.
    this.showField(!view.taking || view.taking.streak !== null);
    byId("choices").replaceChildren(...this.choices());
  }

  /** The first thing to use. On a phone the field waits for a tap, or the keyboard would cover the question. */
  first(): HTMLElement | null {
    if (byId("field-form").hidden) return byId("choices").querySelector("button");
    return matchMedia("(pointer: fine)").matches ? this.input : null;
  }

  private showField(wantsExample: boolean): void {
    const { asked } = this;
    byId("field-form").hidden = asked?.kind !== "claim" && asked?.kind !== "answer";
    if (asked?.kind === "claim") {
      const [rule] = asked.choice.split(" ");
      byId("field-label").replaceChildren("What ", element("span", "rule", rule), " yields");
      this.input.placeholder = "";
      Object.assign(byId("none"), { textContent: "It yields nothing", hidden: false });
    } else if (asked?.kind === "answer") {
      byId("field-label").textContent = "Your answer";
      this.input.placeholder = wantsExample ? asked.example : "";
      Object.assign(byId("none"), { textContent: "There is none", hidden: !asked.mayBeNone });
    }
    this.typeset();
  }

  private choices(): HTMLElement[] {
    const choice = (label: string, command: string, className = ""): HTMLElement =>
      button(label, () => this.page.run(command), className);
    if (this.asked?.kind === "verdict")
      return [choice("It holds", "answer holds"), choice("It fails", "answer fails")];
    if (this.asked?.kind !== "confirm") return [];
    return [
      element("p", "", "Only your first answer counts. It reads:"),
      element("p", "reading-back", prose(this.asked.answer)),
      choice("Submit", "yes", "main"),
      choice("Change", "no"),
    ];
  }

  private send(text: string): void {
    const { asked } = this;
    const typed = text.trim();
    if (!typed) return this.input.focus();
    this.wasSent = true;
    if (/^(answer|claim|verify) /.test(typed)) this.page.run(typed);
    else if (asked?.kind === "claim") this.page.run(`claim ${asked.choice}: ${typed}`);
    else if (asked?.kind === "answer") this.page.run(asked.start + typed);
  }

  private key(sign: string): HTMLElement {
    const made = button(sign, () => {
      const { selectionStart, selectionEnd, value } = this.input;
      const [start, end] = [selectionStart ?? value.length, selectionEnd ?? value.length];
      this.input.setRangeText(sign, start, end, "end");
      this.input.focus();
      this.changed();
    });
    // The field keeps the focus, and so the keyboard stays up.
    made.onpointerdown = (event): void => event.preventDefault();
    made.tabIndex = -1;
    return made;
  }

  private changed(): void {
    if (this.keepsDraft) keepDraft(this.place, this.input.value);
    this.typeset();
  }

  private typeset(): void {
    const set = this.input.value.replace(/\s*([=#])\s*/g, " $1 ");
    byId("field-set").replaceChildren(...(set ? [math(set)] : []));
  }
}
