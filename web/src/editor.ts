// The lecturer's editor for a sheet or a lesson, with the student's view and the answers beside it.

import { byId } from "../../src/render/export/drawing.js";
import { element } from "../../src/render/export/typeset.js";
import { prose } from "./blocks.ts";
import { download, forAFile } from "./files.ts";
import { type Page, button, notify } from "./page.ts";
import type { Checked, Overview } from "./protocol.ts";
import { copyLink, downloadPage } from "./sharing.ts";
import * as storage from "./storage.ts";

const SHEET = `% Week 1

% A line with % is text for the student.
% One with %= says how the next problem is marked.

%= points 2, by hand
unify [a]f(X, a) = [b]f(c, b)

% Give all the unifiers.
%= points 2, answer
unify X * Y = a * b
`;
const LESSON = `% Two binders

% A line with % is text. One with %? asks for the next command,
% and one with %! is its hint.
unify [a]X = [b]b

%? What must X be?
%! It is to a what b is to b.
answer X = a
`;

/** The milliseconds after the last key at which the preview follows. */
const PAUSE = 200;

export class Editor {
  private readonly input = byId("source") as HTMLTextAreaElement;
  private checked: Checked | null = null;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private hasWarned = false;

  constructor(
    private readonly page: Page,
    tryOut: (link: string) => void,
    markWith: (file: File) => void,
  ) {
    this.input.value = storage.draft("editor") ?? SHEET;
    // A link to a file on a disk is of no use to others.
    byId(location.protocol === "file:" ? "page-source" : "link-source").className = "main";
    this.input.oninput = (): void => this.changed();
    this.input.onscroll = (): void => byId("line-numbers").scrollTo(0, this.input.scrollTop);
    // Another tab's editor has the newer text.
    addEventListener("storage", () => {
      const draft = storage.draft("editor");
      if (draft === null || draft === this.input.value) return;
      this.input.value = draft;
      void this.check();
    });
    const withLink = (action: (link: string) => unknown) => async (): Promise<void> => {
      await this.check();
      if (this.checked?.link) action(this.checked.link);
      else notify("This text cannot be opened yet. Mend the line that the preview names.");
    };
    const actions: Record<string, () => unknown> = {
      "new-sheet": () => this.replaceWith(SHEET),
      "new-lesson": () => this.replaceWith(LESSON),
      "open-source": () => byId("file").click(),
      "save-source": () => download(`${this.name()}.nom`, this.input.value),
      "try-source": withLink(tryOut),
      "link-source": withLink(copyLink),
      "page-source": withLink((link) => downloadPage(this.name(), link)),
      handout: withLink(() => this.print(false)),
      solutions: withLink(() => this.print(true)),
      "mark-source": withLink(() => markWith(new File([this.input.value], `${this.name()}.nom`))),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
  }

  /** What was there can be had back. */
  replaceWith(text: string): void {
    const before = this.input.value;
    this.input.value = text;
    this.changed();
    if ([SHEET, LESSON, text, ""].includes(before)) return;
    storage.keepDraft("editor, before", before);
    notify(
      "The editor has another text now. ",
      button("Bring back the last one", () => this.replaceWith(before)),
    );
  }

  /** Draws the preview for the text as it is. */
  async check(): Promise<void> {
    clearTimeout(this.timer);
    const text = this.input.value;
    const checked = await this.page.session.ask({ do: "check", text });
    if (text !== this.input.value) return;
    this.checked = checked ?? null;
    if (checked) this.show(checked);
  }

  private name(): string {
    return forAFile(this.checked?.title ?? "") || (this.checked?.isLesson ? "lesson" : "sheet");
  }

  private changed(): void {
    if (!storage.keepDraft("editor", this.input.value) && !this.hasWarned) {
      this.hasWarned = true;
      notify("This browser will not store your text. Download it before you leave.");
      addEventListener("beforeunload", (event) => event.preventDefault());
    }
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.check(), PAUSE);
  }

  private async print(solutions: boolean): Promise<void> {
    const made = await this.page.session.ask({ do: "handout", text: this.input.value, solutions });
    if (made?.latex) download(`${this.name()}${solutions ? "-solutions" : ""}.tex`, made.latex);
  }

  private goTo(line: number): void {
    const lines = this.input.value.split("\n");
    const start = lines.slice(0, line - 1).join("\n").length + Number(line > 1);
    this.input.focus();
    this.input.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    this.input.scrollTop = ((line - 4) / lines.length) * this.input.scrollHeight;
  }

  private entry({ line, text, question, terms, answer }: Overview, title: string): HTMLElement {
    const heading = element(
      "div",
      "heading",
      element("h3", "", title),
      element("span", "quiet", terms),
      button(`line ${line}`, () => this.goTo(line), "line"),
    );
    const made = element(
      "div",
      "overview",
      heading,
      ...[...text, question].map((own) => element("p", "", prose(own))),
    );
    if (answer.length > 0)
      made.append(element("p", "model", element("strong", "", "Answer "), prose(answer)));
    return made;
  }

  /** While the text is broken, the last preview stays under the message. */
  private show({ isLesson, title, extent, problems, doubts, link }: Checked): void {
    const numbers = this.input.value.split("\n").map((_, at) => {
      const isSuspect = doubts.some(({ line }) => line === at + 1);
      return element("div", isSuspect ? "is-suspect" : "", String(at + 1));
    });
    byId("line-numbers").replaceChildren(...numbers);
    byId("line-numbers").scrollTo(0, this.input.scrollTop);
    const items = doubts.map(({ line, message }) =>
      element(
        "p",
        "",
        button(`Line ${line}`, () => this.goTo(line), "line"),
        " ",
        prose(message),
      ),
    );
    byId("doubts").className = link === null ? "is-broken" : items.length > 0 ? "is-suspect" : "";
    byId("doubts").replaceChildren(
      ...(items.length > 0 ? items : [element("p", "", "✓ Nothing looks suspect.")]),
    );
    byId("overviews").classList.toggle("is-stale", link === null);
    if (link === null) return;
    for (const id of ["handout", "solutions", "mark-source"]) byId(id).hidden = isLesson;
    byId("overviews").replaceChildren(
      element("h2", "", title || "No title"),
      element("p", "quiet", extent),
      ...problems.map((own, at) => this.entry(own, `${isLesson ? "Task" : "Problem"} ${at + 1}`)),
    );
  }
}
