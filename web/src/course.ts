// The map of the course: its lessons with the next one marked, and the skills to practise.

import { byId } from "../../src/render/export/drawing.js";
import { element } from "../../src/render/export/typeset.js";
import type { Lesson, Skill, View } from "./protocol.ts";

export const nameOfSkill = (name: string): string =>
  name === "ac" ? "AC" : name[0].toUpperCase() + name.slice(1).replace("-points", " points");

function starting(command: string, className: string, ...content: (string | Node)[]): HTMLElement {
  const made = element("button", className, ...content);
  made.dataset.starts = command;
  return made;
}

function lessonEntry({ name, title, isDone }: Lesson, place: number, isNext: boolean): HTMLElement {
  const sign = element("span", isDone ? "stop is-done" : "stop", isDone ? "✓" : String(place));
  const entry = starting(
    `tutorial ${name}`,
    isNext ? "is-next" : "",
    sign,
    element("span", "", title),
  );
  if (isNext) entry.append(element("span", "badge", "Next"));
  return entry;
}

function skillEntry({ name, standing, recent, isWeakest }: Skill): HTMLElement {
  const words = element(
    "span",
    "",
    nameOfSkill(name),
    element("small", "quiet", recent.length > 0 ? standing : ""),
  );
  const entry = starting(`exercise ${name}`, isWeakest ? "is-next" : "", words);
  if (isWeakest) entry.append(element("span", "badge", "Try this"));
  return entry;
}

export class Course {
  show({ course: { lessons, skills } }: View): void {
    const next = lessons.find(({ isDone }) => !isDone);
    const lists = [element("div", "map"), element("div", "map")];
    for (const [at, lesson] of lessons.entries())
      lists[Number(lesson.isOptional)].append(lessonEntry(lesson, at + 1, lesson === next));
    const main = lessons.filter(({ isOptional }) => !isOptional);
    const done = main.filter(({ isDone }) => isDone).length;
    byId("lessons").replaceChildren(
      element("h3", "", `The main course: ${done} of ${main.length} done`),
      lists[0],
      element("h3", "", "Optional chapters"),
      lists[1],
      element("h3", "", "Practise a skill"),
      element("div", "map skills", ...skills.map(skillEntry)),
    );
    const hasBegun = lessons.some(({ isDone }) => isDone);
    byId("begin").textContent = hasBegun ? "Go on with the course" : "Start the course";
    byId("begin").dataset.starts = `tutorial ${(next ?? lessons[0]).name}`;
  }
}
