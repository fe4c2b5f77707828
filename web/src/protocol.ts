// What the page and the engine say to each other. The types come from src/browser/protocol.rs.

import type {
  Checked,
  ClassMarks,
  Handout,
  Completions,
  JsonOutput,
  MarkingRefusal,
  Request,
  Selected,
  View,
} from "./generated.ts";

export type * from "./generated.ts";

/** The requests that give a new view. */
export type Action = Exclude<
  Request,
  { do: "select" | "mark" | "check" | "handout" | "complete" | "json" }
>;

interface OtherResponses {
  select: Selected;
  mark: ClassMarks | MarkingRefusal;
  check: Checked;
  handout: Handout;
  complete: Completions;
  json: JsonOutput;
}

export type Response<R extends Request> = R["do"] extends keyof OtherResponses
  ? OtherResponses[R["do"]]
  : View;
