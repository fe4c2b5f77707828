// A sheet: its problems with their points, the question in hand, and the hand-in.

import { byId } from "../../src/render/export/drawing.js";
import { element } from "../../src/render/export/typeset.js";
import { prose } from "./blocks.ts";
import { forAFile } from "./files.ts";
import { type Page, button, notify, onEnter } from "./page.ts";
import type { Problem, Sheet, View } from "./protocol.ts";

/** The number of a problem in the list, or how it has ended. */
function signOf({ progress }: Problem, number: number): HTMLElement {
  const sign = element("span", `stop is-${progress}`, progress === "done" ? "✓" : String(number));
  return Object.assign(sign, { role: "img", ariaLabel: `Problem ${number}, ${progress}` });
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
  /** Enter and leaving the field both give the name, and it is sent once. */
  private sentName = "";

  constructor(private readonly page: Page) {
    this.name.onchange = (): void => this.giveName();
    onEnter(this.name, () => this.giveName());
    byId("continue").onclick = (): void => byId("file").click();
    byId("hand-in").onclick = (): void => {
      if (this.name.value.trim()) return this.save();
      notify("Give your name first, so that the work can be seen to be yours.");
      this.name.focus();
    };
  }

  /** Under the names of the sheet and of the student, if there are any. */
  save(): void {
    if (this.isConfirming)
      return notify("Your last answer is not submitted yet. Submit it or change it first.");
    const parts = this.sheet
      ? [this.sheet.title, this.name.value].map(forAFile).filter(Boolean)
      : [];
    this.page.run(`save ${parts.join("-") || "session"}.nom`);
  }

  show({ sheet, taking, turn, task, downloads }: View): void {
    this.sheet = sheet;
    this.sentName = "";
    this.isConfirming = task.ask?.kind === "confirm";
    document.body.classList.toggle("choosing", sheet !== null && !sheet.current);
    if (!sheet || taking || turn) return;
    if (downloads[0]?.[0].endsWith(".nom")) remindToUpload(downloads[0][0], sheet);
    byId("sheet-title").textContent = sheet.title;
    byId("preface").replaceChildren(
      ...sheet.preface.map((paragraph) => element("p", "", prose(paragraph))),
    );
    if (document.activeElement !== this.name) this.name.value = sheet.student ?? "";
    this.name.classList.toggle("is-given", sheet.student !== null);
    byId("points").textContent = `${sheet.points} of ${sheet.total} points`;
    byId("problems").replaceChildren(
      ...sheet.problems.map((problem, at) => this.entry(problem, at + 1, sheet)),
    );
    byId("problems")
      .querySelector("[aria-current]")
      ?.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (sheet.current) this.ask(sheet.current, sheet);
    else byId("question").replaceChildren(...this.welcome(sheet));
  }

  private welcome({ problems }: Sheet): HTMLElement[] {
    const first =
      Math.max(
        0,
        problems.findIndex(({ progress }) => progress === "open"),
      ) + 1;
    return [
      element("h2", "", "How this sheet works"),
      element(
        "ol",
        "",
        element("li", "", "Give your name, and work the problems in any order."),
        element("li", "", "Download your hand-in, and upload it to your course's site."),
      ),
      element(
        "p",
        "quiet",
        "This browser tries to keep your work, but it may forget it. So download the hand-in whenever you stop. You can continue from that file on any computer.",
      ),
      button(`Go to problem ${first}`, () => this.page.run(`problem ${first}`), "main start"),
    ];
  }

  private giveName(): void {
    const name = this.name.value.replace(/["\\%#]/g, "").trim();
    const old = this.sheet?.student;
    if (!name || name === old || name === this.sentName) return;
    const give = (): void => {
      this.sentName = name;
      this.page.run(`student "${name}"`);
    };
    if (!this.sheet?.hasPersonalWork) return give();
    this.name.value = old ?? "";
    notify(
      `Your own problems depend on your name. As ${name} you may get others, and lose the points of these. `,
      button("Change the name", give),
      button("Keep my name", () => notify()),
    );
  }

  private entry(problem: Problem, number: number, sheet: Sheet): HTMLElement {
    const made = button(signOf(problem, number), () => this.page.run(`problem ${number}`));
    const earned =
      problem.progress === "done" || problem.points === 0 ? "" : `${problem.points} of `;
    made.append(
      element(
        "span",
        "asks",
        prose(problem.question),
        element("small", "quiet", earned + problem.rubric),
      ),
    );
    if (number === sheet.current) made.setAttribute("aria-current", "true");
    return element("li", "", made);
  }

  private ask(number: number, sheet: Sheet): void {
    const { question, words, rubric, isOnPaper, progress, standing } = sheet.problems[number - 1];
    const terms = isOnPaper ? `${rubric}. Only your first answer counts.` : rubric;
    const heading = element(
      "div",
      "heading",
      element("h3", "", `Problem ${number}`),
      element("span", "quiet", terms),
    );
    if (progress === "lost") heading.append(element("span", "badge lost", standing));
    if (progress === "done") heading.append(element("span", "badge won", "✓ Done"));
    byId("question").replaceChildren(
      heading,
      ...(words.length > 0 ? [element("p", "", prose(words))] : []),
      element("p", "asks", prose(question)),
    );
  }
}
