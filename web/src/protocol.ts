// What the page and the engine say to each other. The types come from src/browser/protocol.rs.

import type {
  ClassMarks,
  Completions,
  JsonOutput,
  MarkingRefusal,
  Request,
  Selected,
  View,
} from "./generated.ts";

export type * from "./generated.ts";

/** The requests that give a new view. */
export type Action = Exclude<Request, { do: "select" | "mark" | "complete" | "json" }>;

interface OtherResponses {
  select: Selected;
  mark: ClassMarks | MarkingRefusal;
  complete: Completions;
  json: JsonOutput;
}

export type Response<R extends Request> = R["do"] extends keyof OtherResponses
  ? OtherResponses[R["do"]]
  : View;
