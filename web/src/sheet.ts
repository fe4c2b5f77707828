// A sheet: its problems with their points, the question in hand, and the hand-in.

import { byId } from "../../src/render/export/drawing.js";
import { element, math } from "../../src/render/export/typeset.js";
import { blocks, prose } from "./blocks.ts";
import { type Page, button, notify } from "./page.ts";
import type { Problem, Sheet, View } from "./protocol.ts";

const forAFile = (text: string): string =>
  text
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .slice(0, 40)
    .replace(/^-|-$/g, "");

/** The sign beside a problem in the list. */
function signOf({ progress, points }: Problem): HTMLElement {
  if (progress === "done") return element("span", "tick", "✓");
  if (points > 0) return element("span", "tick quiet", String(points));
  return element("span", "tick quiet", progress === "lost" ? "✗" : "");
}

function remindToUpload(file: string, sheet: Sheet): void {
  const left: number[] = [];
  for (const [at, problem] of sheet.problems.entries()) {
    if (problem.progress === "open") left.push(at + 1);
  }
  const unfinished = left.length > 0 ? ` Not finished: ${left.join(", ")}.` : "";
  notify(`Now upload ${file} to your course's site.${unfinished}`);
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
    if (this.isConfirming)
      return notify("Your last answer is waiting for a yes or a no. Give that first.");
    const parts = this.sheet
      ? [this.sheet.title, this.name.value].map(forAFile).filter(Boolean)
      : [];
    this.page.run(`save ${parts.join("-") || "session"}.nom`);
  }

  show({ sheet, taking, isConfirming, downloads }: View): void {
    this.sheet = sheet;
    this.isConfirming = isConfirming;
    byId("question").replaceChildren();
    document.body.classList.remove("on-paper", "choosing");
    if (!sheet || taking) return;
    if (downloads[0]?.[0].endsWith(".nom")) remindToUpload(downloads[0][0], sheet);
    const isOnPaper = sheet.current !== null && sheet.problems[sheet.current - 1].isOnPaper;
    document.body.classList.toggle("on-paper", isOnPaper);
    document.body.classList.toggle("choosing", !sheet.current);
    byId("sheet-title").textContent = sheet.title;
    byId("preface").replaceChildren(
      ...sheet.preface.map((paragraph) => element("p", "", prose(paragraph))),
    );
    if (document.activeElement !== this.name) this.name.value = sheet.student ?? "";
    byId("points").textContent = `${sheet.points} of ${sheet.total} points`;
    const hadFocus = byId("problems").contains(document.activeElement);
    byId("problems").replaceChildren(
      ...sheet.problems.map((problem, at) => this.entry(problem, at + 1, sheet)),
    );
    const current = byId("problems").querySelector<HTMLElement>("[aria-current]");
    if (hadFocus) current?.focus();
    current?.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (sheet.current) this.ask(sheet.current, sheet);
    else
      byId("question").append(
        element(
          "p",
          "quiet",
          "Give your name, and choose a problem. Your work stays in this browser, so you can come back to it by the same link.",
        ),
      );
  }

  private giveName(): void {
    const name = this.name.value.replace(/["\\%#]/g, "").trim();
    if (name && name !== this.sheet?.student) this.page.run(`student "${name}"`);
  }

  private entry(problem: Problem, number: number, sheet: Sheet): HTMLElement {
    const made = button(element("span", "number", String(number)), () =>
      this.page.run(`problem ${number}`),
    );
    const asks = element(
      "span",
      "asks",
      prose(problem.question),
      element("small", "quiet", problem.rubric),
    );
    made.append(asks, signOf(problem));
    if (number === sheet.current) made.setAttribute("aria-current", "true");
    return element("li", "", made);
  }

  private ask(number: number, sheet: Sheet): void {
    const { question, words, definitions, rubric, isOnPaper, progress, standing } =
      sheet.problems[number - 1];
    const terms = isOnPaper ? `${rubric}: only your first answer counts` : rubric;
    const heading = element(
      "div",
      "heading",
      element("h2", "", `Problem ${number}`),
      element("span", "quiet", terms),
    );
    if (progress === "lost") heading.append(element("span", "quiet", standing));
    if (progress === "done") heading.append(element("span", "success", "✓ Done"));
    if (progress === "done" && number < sheet.problems.length) {
      heading.append(button("Next problem", () => this.page.run(`problem ${number + 1}`), "main"));
    }
    byId("question").append(heading, ...blocks([{ caption: [...words, [" ", ""], ...question] }]));
    for (const definition of definitions)
      byId("question").append(element("div", "definition", math(definition)));
  }
}
