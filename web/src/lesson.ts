// A lesson: its text, which grows, the heading of its card, and how the last task went.

import { byId } from "../../src/render/export/drawing.js";
import { element } from "../../src/render/export/typeset.js";
import { blocks, prose } from "./blocks.ts";
import type { Span, Taking, Turn, View } from "./protocol.ts";

/** One mark for each of `all`, of which the first `done` are filled. */
function dots(done: number, all: number): HTMLElement {
  const made = element("span", "dots");
  made.ariaHidden = "true";
  for (let at = 0; at < all; at++)
    made.append(element("span", at < done ? "is-done" : at === done ? "is-now" : ""));
  return made;
}

function heading({ task, tasks, streak }: Taking): HTMLElement {
  const title = streak ? `Check: get ${streak[1]} right in a row` : `Task ${task + 1} of ${tasks}`;
  const marks = streak ? dots(streak[0], streak[1]) : dots(task, tasks);
  return element("div", "heading", element("h3", "", title), marks);
}

function ending(taking: Taking | null): HTMLElement {
  if (taking && !taking.isEarned) {
    const why = "It gets its tick when you do its check and its last task yourself.";
    return element("div", "ending", element("h2", "", "End of the lesson"), element("p", "", why));
  }
  return element("div", "ending", element("span", "medal", "✓"), element("h2", "", "Lesson done"));
}

export class Lessons {
  private name: string | undefined;
  /** The problem of the task that is on, for when it is over. */
  private problem: Span[] = [];
  private question: View["task"]["question"] = [];

  constructor() {
    byId("earlier-text").onclick = (): void => void byId("lesson").classList.toggle("in-full");
  }

  show(view: View): void {
    const { taking, turn } = view;
    if (!taking && !turn) {
      this.name = undefined;
      return byId("outcome").replaceChildren();
    }
    if (taking && taking.name !== this.name) this.begin(taking);
    if (turn) this.goOn(turn, view.verdict);
    // Once the student works on the new task, the last one gives way.
    else if (view.message.length > 0) byId("outcome").replaceChildren();
    this.question = view.task.question;
    this.problem =
      view.nodes.length === 0
        ? this.question
        : view.nodes[0].constraints.flatMap((line, at) => [
            [at > 0 ? ", " : "", "math"] as Span,
            ...line,
          ]);
    if (!taking || taking.paused) byId("question").replaceChildren(ending(taking));
    else
      byId("question").replaceChildren(heading(taking), element("p", "asks", prose(this.question)));
  }

  private begin({ name, label, title }: Taking): void {
    this.name = name;
    byId("lesson-place").textContent = label ? `Lesson ${label}` : "Lesson";
    byId("lesson-title").textContent = title.replaceAll("`", "");
    byId("lesson-text").replaceChildren();
  }

  private goOn({ feedback, text }: Turn, verdict: boolean | null): void {
    const outcome = byId("outcome");
    const { value } = byId("field") as HTMLInputElement;
    const typed: Span[] = value
      ? [
          [". You wrote ", ""],
          [value, "math"],
        ]
      : [];
    outcome.dataset.verdict = String(verdict);
    outcome.replaceChildren(...blocks(feedback));
    if (verdict !== null && this.problem.length > 0)
      outcome.firstChild?.after(
        element("p", "quiet", prose([["That was: ", ""], ...this.problem, ...typed])),
      );
    const added = element("div", "part", ...blocks(text));
    if (text.length > 0) byId("lesson-text").append(added);
    requestAnimationFrame(() => {
      const isFirst = added === byId("lesson-text").firstChild;
      if (text.length > 0) byId("lesson").scrollTo(0, isFirst ? 0 : added.offsetTop - 80);
      document.querySelector("main")?.scrollTo(0, 0);
    });
  }
}
