// Marks a class: a sheet, a zip and a gradebook go in, and the grades and the feedback come out.

import { byId } from "../../src/render/export/drawing.js";
import { element } from "../../src/render/export/typeset.js";
import { blocks } from "./blocks.ts";
import { asBytes, download, sent } from "./files.ts";
import { type Page, button } from "./page.ts";
import { summaryOf } from "./summary.ts";
import type { Block, ClassFiles, ClassMarks, MarkingRefusal } from "./protocol.ts";

type Slot = "sheet" | "zip" | "gradebook";

export function slotOf(file: File): Slot {
  if (/\.zip$/i.test(file.name)) return "zip";
  return /\.(csv|tsv|xlsx?|ods)$/i.test(file.name) ? "gradebook" : "sheet";
}

const withoutQuotes = (sentence: string): string => sentence.replaceAll("`", "");

/** A student's feedback opens in a row of its own, so the columns stay where they are. */
function studentRow([name, ...points]: string[], advice: Block[]): HTMLElement {
  const cells = points.map((text) => element("td", text === "0" ? "quiet" : "", text));
  let feedback: HTMLElement | null = null;
  const opener = button(name, () => {
    if (feedback) feedback.hidden = !feedback.hidden;
    else {
      const cell = Object.assign(element("td", "", ...blocks(advice)), {
        colSpan: points.length + 1,
      });
      // Its commands would run in the lecturer's own session.
      for (const command of cell.querySelectorAll("button"))
        command.replaceWith(element("code", "", command.title || (command.textContent ?? "")));
      feedback = element("tr", "feedback", cell);
      row.after(feedback);
    }
    opener.ariaExpanded = String(!feedback.hidden);
  });
  opener.ariaExpanded = "false";
  const row = element("tr", "", element("td", "", opener), ...cells);
  return row;
}

function scoreTable({ rows: [headings, ...rows], advice, total }: ClassMarks): HTMLElement {
  const titles = ["Student", ...headings.slice(1, -1), `Total of ${total}`];
  const head = element(
    "thead",
    "",
    element("tr", "", ...titles.map((title) => element("th", "", title))),
  );
  const body = element("tbody", "", ...rows.map((row, at) => studentRow(row, advice[at])));
  return element("div", "scores", element("table", "", head, body));
}

function warningList(warnings: string[]): HTMLElement {
  const items = warnings.map((warning) => element("li", "", withoutQuotes(warning)));
  const list = element(
    "div",
    "warnings",
    element("h3", "", "Read these before you upload"),
    element("ul", "", ...items),
  );
  // A long list scrolls, by the keyboard too.
  list.tabIndex = 0;
  return list;
}

function downloadButton(label: string, name: string, bytes: string, className = ""): HTMLElement {
  return button(label, () => download(name, asBytes(bytes)), className);
}

export class Marking {
  private readonly files: Partial<ClassFiles> = {};

  constructor(private readonly page: Page) {
    for (const input of document.querySelectorAll<HTMLInputElement>("[data-slot]")) {
      input.onchange = async (): Promise<void> => {
        await this.take([...(input.files ?? [])], input.dataset.slot as Slot);
        input.value = "";
      };
    }
  }

  async take(files: File[], chosen?: Slot): Promise<void> {
    for (const file of files) {
      const slot = chosen ?? slotOf(file);
      const read = await sent(file);
      if (!read) return;
      this.files[slot] = read;
      if (slot === "gradebook") delete this.files.column;
      Object.assign(byId(`slot-${slot}`), { textContent: `✓ ${file.name}`, className: "success" });
    }
    await this.mark();
  }

  private async mark(): Promise<void> {
    const { sheet, zip, gradebook = null, column = null } = this.files;
    if (!sheet || !zip) return;
    byId("marks").replaceChildren(element("p", "quiet", "Marking…"));
    const marks = await this.page.session.ask({
      do: "mark",
      files: { sheet, zip, gradebook, column },
    });
    if (!marks) byId("marks").replaceChildren(element("p", "failure", "The marking was stopped."));
    else if ("refusal" in marks) this.refuse(marks);
    else this.show(marks);
  }

  /** Where the program would ask for `--column`, each column is a button. */
  private refuse({ refusal, columns }: MarkingRefusal): void {
    if (columns.length === 0)
      return byId("marks").replaceChildren(element("p", "failure", withoutQuotes(refusal)));
    const choose = (column: string): Promise<void> => {
      this.files.column = column;
      return this.mark();
    };
    const buttons = columns.map((column) => button(column, () => choose(column)));
    byId("marks").replaceChildren(
      element("h3", "", "Which column takes the grades?"),
      element("div", "buttons", ...buttons),
    );
  }

  private show(marks: ClassMarks): void {
    const buttons = element("div", "buttons");
    if (marks.filled !== null) {
      buttons.append(
        downloadButton(
          "Download the filled gradebook",
          `filled-${this.files.gradebook?.name}`,
          marks.filled,
          "main",
        ),
      );
    }
    buttons.append(downloadButton("Download the feedback", "feedback.zip", marks.feedback));
    buttons.append(downloadButton("Download this table", "scores.csv", marks.scores));
    byId("marks").replaceChildren(buttons, summaryOf(marks.summary), scoreTable(marks));
    if (marks.warnings.length > 0) byId("marks").prepend(warningList(marks.warnings));
  }
}
