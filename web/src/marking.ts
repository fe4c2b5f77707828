// Marks a class: a sheet, a zip and a gradebook go in, and the grades and the feedback come out.

import { byId } from "../../src/render/export/drawing.js";
import { element } from "../../src/render/export/typeset.js";
import { asBytes, download, sent } from "./files.ts";
import { type Page, button } from "./page.ts";
import type { ClassFiles, Marks } from "./protocol.ts";

type Slot = "sheet" | "zip" | "gradebook";

export const slotOf = (file: File): Slot => (/\.zip$/i.test(file.name) ? "zip" : /\.(csv|tsv|xlsx?|ods)$/i.test(file.name) ? "gradebook" : "sheet");

export class Marking {
  private readonly files: ClassFiles = {};

  constructor(private readonly page: Page) {
    for (const input of document.querySelectorAll<HTMLInputElement>("[data-slot]")) {
      input.onchange = (): void => void this.take([...(input.files ?? [])], input.dataset.slot as Slot).then(() => (input.value = ""));
    }
  }

  async take(files: File[], chosen?: Slot): Promise<void> {
    for (const file of files) {
      const [slot, read] = [chosen ?? slotOf(file), await sent(file)];
      if (!read) return;
      this.files[slot] = read;
      if (slot === "gradebook") delete this.files.column;
      Object.assign(byId(`slot-${slot}`), { textContent: `✓ ${file.name}`, className: "success" });
    }
    await this.mark();
  }

  private async mark(): Promise<void> {
    if (!this.files.sheet || !this.files.zip) return;
    byId("marks").replaceChildren(element("p", "quiet", "Marking…"));
    const marks = await this.page.session.ask({ do: "mark", ...this.files });
    if (!marks) byId("marks").replaceChildren(element("p", "failure", "The marking was stopped."));
    else if ("refusal" in marks) this.refuse(marks.refusal);
    else this.show(marks);
  }

  /** Where the program would ask for `--column`, each column is a button. */
  private refuse(why: string): void {
    const [, columns] = why.split("Give `--column` with");
    if (columns === undefined) return byId("marks").replaceChildren(element("p", "failure", why.replaceAll("`", "")));
    const choose = (column: string): Promise<void> => {
      this.files.column = column;
      return this.mark();
    };
    const names = columns.split("`").filter((_, at) => at % 2 === 1);
    const other = Object.assign(document.createElement("input"), { placeholder: "or type its title", ariaLabel: "The column's title" });
    other.onchange = (): void => void choose(other.value);
    byId("marks").replaceChildren(element("h3", "", "Which column takes the grades?"), element("div", "buttons", ...names.map((name) => button(name, () => choose(name))), other));
  }

  private show({ rows: [headings, ...rows], advice, total, warnings, scores, filled, feedback }: Marks): void {
    const offer = (label: string, name: string, bytes: string, className = ""): HTMLElement => button(label, () => download(name, asBytes(bytes)), className);
    const gradebook = filled === null ? [] : [offer("Download the filled gradebook", `filled-${this.files.gradebook?.name}`, filled, "main")];
    const student = ([name, ...points]: string[], at: number): HTMLElement =>
      element("tr", "", element("td", "", element("details", "", element("summary", "", name), element("pre", "", advice[at].replaceAll("`", "")))), ...points.map((own) => element("td", own === "0" ? "quiet" : "", own)));
    const titles = ["Student", ...headings.slice(1, -1), `Total of ${total}`];
    byId("marks").replaceChildren(
      ...(warnings.length > 0 ? [element("div", "warnings", element("h3", "", "Read these before you upload"), element("ul", "", ...warnings.map((own) => element("li", "", own.replaceAll("`", "")))))] : []),
      element("div", "buttons", ...gradebook, offer("Download the feedback", "feedback.zip", feedback), offer("Download this table", "scores.csv", scores)),
      element("div", "scores", element("table", "", element("tr", "", ...titles.map((title) => element("th", "", title))), ...rows.map(student))),
    );
  }
}
