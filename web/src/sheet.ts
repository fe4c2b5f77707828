// A sheet: its problems with their points, the question in hand, and the hand-in.

import { byId } from "../../src/render/export/drawing.js";
import { element, math } from "../../src/render/export/typeset.js";
import { blocks, prose } from "./blocks.ts";
import { type Page, button, notify } from "./page.ts";
import type { Problem, Sheet, View } from "./protocol.ts";

const forAFile = (text: string): string => text.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 40).replace(/^-|-$/g, "");

/** What the prompt says of a sheet, and this view shows in its own way. */
const SAID_ALREADY = /^(A sheet of \d|The sheet is now|Problem \d+ of|Work it (until|to)|Saved\.)|Only your first/;

/** Whether `undo` would take back a move of the problem in hand, and cost no points. */
export function mayUndo({ sheet, nodes, saved }: View): boolean {
  const isDone = sheet?.problems[(sheet.current ?? 0) - 1]?.lack === null;
  return nodes.length > 1 && !isDone && !/\n(problem|student) [^\n]*\s*$/.test(saved.log);
}

export class SheetView {
  private readonly name = byId("name") as HTMLInputElement;
  private sheet: Sheet | null = null;
  private isConfirming = false;

  constructor(private readonly page: Page) {
    this.name.onchange = (): void => this.giveName();
    byId("name-form").onsubmit = (event): void => {
      event.preventDefault();
      this.name.blur();
    };
    byId("hand-in").onclick = (): void => {
      if (this.name.value.trim()) return this.save();
      notify("Give your name first, so that the work can be seen to be yours.");
      this.name.focus();
    };
  }

  /** Under the names of the sheet and of the student, if there are any. */
  save(): void {
    if (this.isConfirming) return notify("Your last answer is waiting for a yes or a no. Give that first.");
    const parts = this.sheet ? [this.sheet.title, this.name.value].map(forAFile).filter(Boolean) : [];
    this.page.run(`save ${parts.join("-") || "session"}.nom`);
  }

  show({ sheet, taking, controls, message, downloads }: View): void {
    [this.sheet, this.isConfirming] = [sheet, controls.includes("yes")];
    byId("question").replaceChildren();
    document.body.classList.remove("on-paper", "choosing");
    if (!sheet || taking) return;
    const shown = blocks(message).filter((part) => !SAID_ALREADY.test(part.textContent ?? "") && (sheet.current || !part.textContent?.replaceAll("`", "").startsWith(sheet.title)));
    byId("message").replaceChildren(...shown);
    const left = sheet.problems.flatMap(({ lack }, at) => (lack?.startsWith("not ") || lack?.startsWith("no ") ? [at + 1] : []));
    if (downloads[0]?.[0].endsWith(".nom")) notify(`Now upload ${downloads[0][0]} to your course's site.${left.length > 0 ? ` Not finished: ${left.join(", ")}.` : ""}`);
    const isOnPaper = sheet.problems[(sheet.current ?? 0) - 1]?.terms.includes("by answer") ?? false;
    document.body.classList.toggle("on-paper", isOnPaper);
    document.body.classList.toggle("choosing", !sheet.current);
    byId("sheet-title").textContent = sheet.title;
    byId("preface").replaceChildren(...sheet.preface.map((paragraph) => element("p", "", prose(paragraph))));
    if (document.activeElement !== this.name) this.name.value = sheet.student ?? "";
    byId("points").textContent = `${sheet.points} of ${sheet.total} points`;
    const hadFocus = byId("problems").contains(document.activeElement);
    byId("problems").replaceChildren(...sheet.problems.map((problem, at) => this.entry(problem, at + 1, sheet)));
    const current = byId("problems").querySelector<HTMLElement>("[aria-current]");
    if (hadFocus) current?.focus();
    current?.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (sheet.current) this.ask(sheet.current, sheet);
    else byId("question").append(element("p", "quiet", "Give your name, and choose a problem. Your work stays in this browser, so you can come back to it by the same link."));
  }

  private giveName(): void {
    const name = this.name.value.replace(/["\\%#]/g, "").trim();
    if (name && name !== this.sheet?.student) this.page.run(`student "${name}"`);
  }

  private entry({ question, terms, points, lack }: Problem, number: number, sheet: Sheet): HTMLElement {
    const sign = lack === null ? element("span", "tick", "✓") : element("span", "tick quiet", points > 0 ? String(points) : lack.includes("first answer") ? "✗" : "");
    const made = button(element("span", "number", String(number)), () => this.page.run(`problem ${number}`));
    made.append(element("span", "asks", prose(question), element("small", "quiet", terms)), sign);
    if (number === sheet.current) made.setAttribute("aria-current", "true");
    return element("li", "", made);
  }

  private ask(number: number, sheet: Sheet): void {
    const { question, words, definitions, terms, lack } = sheet.problems[number - 1];
    const standing = element("span", lack === null ? "success" : "quiet", lack === null ? "✓ Done" : lack.startsWith("not ") || lack.startsWith("no ") ? "" : lack);
    const next = lack === null && number < sheet.problems.length ? [button("Next problem", () => this.page.run(`problem ${number + 1}`), "main")] : [];
    byId("question").append(
      element("div", "heading", element("h2", "", `Problem ${number}`), element("span", "quiet", terms.replace("by answer", "and only your first answer counts")), standing, ...next),
      ...blocks([{ caption: [...words, [" ", ""], ...question] }]),
      ...definitions.map((definition) => element("div", "definition", math(definition))),
    );
  }
}
