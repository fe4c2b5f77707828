// A lesson as a page that grows, and the list of lessons.

import { byId } from "../../src/render/export/drawing.js";
import { element } from "../../src/render/export/typeset.js";
import { blocks } from "./blocks.ts";
import type { Lesson, View } from "./protocol.ts";

export class Lessons {
  private all: Lesson[] = [];
  private name: string | undefined;
  /** The last part that was added, and the task that followed it. */
  private part = "";
  private task: View["task"] = [];

  show(view: View): void {
    this.all = view.library?.lessons ?? this.all;
    this.list(view.done);
    const page = byId("lesson");
    const part = JSON.stringify(view.lesson);
    const isAnother = view.taking?.name !== this.name;
    if (isAnother) page.replaceChildren();
    if (view.taking && (isAnother || part !== this.part)) {
      if (!isAnother) page.append(element("div", "done-task", ...blocks(this.task)));
      const added = element("div", "part", ...blocks(view.lesson));
      page.append(added);
      requestAnimationFrame(() => page.scrollTo(0, isAnother ? 0 : added.offsetTop - 60));
    }
    this.name = view.taking?.name;
    this.part = part;
    this.task = view.task;
  }

  private list(done: string[]): void {
    const parts: HTMLElement[] = [];
    for (const [at, { name, title, chapter }] of this.all.entries()) {
      if (chapter !== this.all[at - 1]?.chapter)
        parts.push(element("h3", "", chapter), element("div", "list"));
      const entry = element(
        "button",
        "",
        element("span", "tick", done.includes(name) ? "✓" : ""),
        title,
      );
      entry.dataset.starts = `tutorial ${name}`;
      parts.at(-1)?.append(entry);
    }
    const count = this.all.filter(({ name }) => done.includes(name)).length;
    byId("lessons").replaceChildren(
      element(
        "p",
        "quiet",
        `${count} of ${this.all.length} are done. Only the main course is needed.`,
      ),
      ...parts,
    );
    byId("begin").textContent = count > 0 ? "Go on with the tutorial" : "Start the tutorial";
  }
}
