// What the page and the engine say to each other. src/browser/ has the other side.

import type { Card } from "../../src/render/export/drawing.js";

/** Characters, their CSS class, and the move that a click on them makes. */
export type Span = [string, string, number?];
export interface Row { lead: Span[]; body: Span[]; tag: Span[]; about: number | null }
export type Block = { rows: Row[] } | { above: string; below: string; name: string };
export interface Pane { title: string; blocks: Block[] }

export interface Panes {
  tally: string;
  node: Pane;
  preview: Pane;
  /** The commands that can be chosen. */
  picks: string[];
  picked: number;
  /** Where nothing may say which rule fits, the rules to try. */
  rules: string[] | null;
}

export interface Saved { log: string; lesson: [string | null, [number, number]] | null; file: string | null }

export interface View {
  nodes: Card[];
  cursor: number | null;
  panes: Panes | null;
  lesson: Block[];
  message: Block[];
  task: Block[];
  prompt: string;
  /** The words that a lesson or a replay takes. */
  controls: string[];
  /** The start of a command, for the student to finish. */
  start: string | null;
  /** The lessons that are done. */
  done: string[];
  /** Only in the response to `start`. */
  examples?: [string, string][];
  downloads: [string, string][];
  resume: boolean;
  saved: Saved;
}

/** The requests that give a new view. */
export type Action =
  | { do: "start"; seed: number; saved: Saved | null; done: string[] }
  | { do: "link" | "run"; text: string }
  | { do: "drop"; name: string; text: string }
  | { do: "apply"; pick: number }
  | { do: "try"; rule: number };

export type Request = Action | { do: "select"; pick: number | null } | { do: "complete" | "json"; text: string };

export type Response<R extends Request> = R extends Action ? View
  : R extends { do: "select" } ? { panes: Panes | null }
  : { before: string; words: string[]; json: string };
