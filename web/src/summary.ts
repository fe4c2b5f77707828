// The picture of a class, as charts.

import { element } from "../../src/render/export/typeset.js";
import { prose } from "./blocks.ts";
import type { ClassSummary, Count, ProblemSummary } from "./protocol.ts";

function bar(share: number, className = ""): HTMLElement {
  const filled = element("span", className);
  filled.style.setProperty("--share", String(Math.min(1, share || 0)));
  return element("span", "bar", filled);
}

function counted({ what, students, isMistake }: Count, all: number): HTMLElement {
  return element(
    "li",
    "",
    element("strong", "", String(students)),
    bar(students / all, isMistake ? "is-mistake" : "is-other"),
    prose(what),
  );
}

function spread({ spread: ranges }: ClassSummary): HTMLElement {
  const tallest = Math.max(...ranges.map(([, students]) => students));
  const columns = ranges.map(([range, students]) =>
    element(
      "li",
      "",
      element("span", "", students > 0 ? String(students) : ""),
      bar(students / tallest),
      element("small", "quiet", range),
    ),
  );
  return element("ol", "spread", ...columns);
}

function problem(
  { question, mean, most, counts }: ProblemSummary,
  number: number,
  all: number,
): HTMLElement {
  const heading = element(
    "div",
    "heading",
    element("h3", "", `Problem ${number}`),
    bar(mean / most),
    element("span", "quiet", `mean ${mean} of ${most}`),
  );
  return element(
    "div",
    "overview",
    heading,
    element("p", "", prose(question)),
    element("ul", "counts", ...counts.map((own) => counted(own, all))),
  );
}

export function summaryOf(summary: ClassSummary): HTMLElement {
  const { students, mean, most, commonest, problems, absent } = summary;
  const totals = element(
    "div",
    "overview",
    element("h3", "", `Totals: ${students} students, mean ${mean} of ${most}`),
    spread(summary),
  );
  const list = element("ol", "counts", ...commonest.map((own) => counted(own, students)));
  list.id = "commonest";
  const mistakes = element(
    "div",
    "overview",
    element("h3", "", "The commonest mistakes, by students"),
    commonest.length > 0 ? list : "None of the typical ones was found.",
  );
  if (absent.length > 0)
    totals.append(element("p", "", `No work from ${absent.join("; ")}. The means leave them out.`));
  return element(
    "div",
    "summary",
    totals,
    mistakes,
    ...problems.map((own, at) => problem(own, at + 1, students)),
  );
}
