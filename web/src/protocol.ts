// What the page and the engine say to each other. src/browser/ has the other side.

import type { Card } from "../../src/render/export/drawing.js";
import type { Span } from "../../src/render/export/typeset.js";

export type { Span };
export interface Row { lead: Span[]; body: Span[]; tag: Span[]; about: number | null }
export interface Figure { above: string; below: string; name: string; condition?: string }
export interface Proof { row: Row; rule: string | null; premises: Proof[] }
export type Block = { rows: Row[] } | { grid: Row[] } | { proof: Proof } | { caption: Span[] } | { typed: string } | Figure;
export interface Pane { title: string; blocks: Block[]; rule: Figure | null }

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
export interface Lesson { name: string; title: string; chapter: string }
export interface Problem { question: Span[]; words: Span[]; definitions: string[]; terms: string; points: number; lack: string | null }
export interface Sheet { title: string; preface: Span[][]; student: string | null; problems: Problem[]; current: number | null; points: number; total: number }

export interface View {
  nodes: Card[];
  cursor: number | null;
  panes: Panes | null;
  lesson: Block[];
  message: Block[];
  task: Block[];
  sheet: Sheet | null;
  /** The lesson that is being taken, and whether it has ended. */
  taking: { name: string; paused: boolean } | null;
  /** How many commands of a replay have been played, and how many it has. */
  replay: [number, number] | null;
  wantsAnswer: boolean;
  refused: boolean;
  prompt: string;
  /** The words that a lesson or a replay takes. */
  controls: string[];
  /** The start of a command, for the student to finish. */
  start: string | null;
  /** The lessons that are done. */
  done: string[];
  /** These two come only in the response to `start`. */
  examples?: [string, string][];
  lessons?: Lesson[];
  downloads: [string, string][];
  resume: boolean;
  saved: Saved;
}

/** Bytes are a text with one character for each. */
export interface Sent { name: string; bytes: string }
export interface ClassFiles { sheet?: Sent; zip?: Sent; gradebook?: Sent; column?: string }
export interface Marks { rows: string[][]; advice: string[]; total: number; warnings: string[]; scores: string; filled: string | null; feedback: string }

/** The requests that give a new view. */
export type Action =
  | { do: "start"; seed: number; saved: Saved | null; done: string[] }
  | { do: "link" | "run"; text: string }
  | { do: "drop"; file: Sent }
  | { do: "present" }
  | { do: "apply"; pick: number }
  | { do: "try"; rule: number };

export type Request = Action | { do: "select"; pick: number | null } | ({ do: "mark" } & ClassFiles) | { do: "complete" | "json"; text: string };

export type Response<R extends Request> = R extends Action ? View
  : R extends { do: "select" } ? { panes: Panes | null }
  : R extends { do: "mark" } ? Marks | { refusal: string }
  : { before: string; words: string[]; json: string };
