// Generated from src/browser/protocol.rs. Do not edit.

export type Request = { "do": "start", seed: number, saved: Saved | null,
/**
 * The lessons that are done.
 */
done: Array<string>, } | { "do": "welcome" } | { "do": "link", text: string, } | { "do": "drop", file: File, } | { "do": "present" } | { "do": "mark", files: ClassFiles, } | { "do": "run", text: string, } | { "do": "apply", pick: number, } | { "do": "try", rule: number, } | { "do": "select", pick: number | null, } | { "do": "complete", text: string, } | { "do": "json", text: string, };

export type Saved = { log: string, lesson: [string | null, [number, number]] | null,
/**
 * The text of that lesson's file.
 */
file: string | null, };

export type File = { name: string,
/**
 * One character for each byte.
 */
bytes: string, };

export type ClassFiles = { sheet: File, zip: File, gradebook: File | null, column: string | null, };

export type ClassMarks = {
/**
 * The headings, and then a row for each student.
 */
rows: Array<Array<string>>, advice: Array<string>, total: number, warnings: Array<string>, scores: string, filled: string | null, feedback: string, };

export type MarkingRefusal = { refusal: string,
/**
 * If it is not clear which column is for the grades, those to choose among.
 */
columns: Array<string>, };

export type Selected = { panes: Panes | null, };

export type Completions = { before: string, words: Array<string>, };

export type JsonOutput = { json: string, };

export type View = { nodes: Array<Card>, cursor: number | null, panes: Panes | null, lesson: Array<Block>, message: Array<Block>, task: Array<Block>,
/**
 * The start of the command that the task asks for, if it gives one.
 */
taskStart: string | null, sheet: Sheet | null, taking: Taking | null,
/**
 * How many commands of a replay have been played, and how many it has.
 */
replay: [number, number] | null, isWelcome: boolean, wantsAnswer: boolean,
/**
 * Whether the one answer that counts is waiting for a yes or a no.
 */
isConfirming: boolean, refused: boolean, prompt: string,
/**
 * The words that a lesson or a replay takes.
 */
controls: Array<string>,
/**
 * What the student is to type next.
 */
typing: Typing | null,
/**
 * The lessons that are done.
 */
done: Array<string>,
/**
 * It comes only in the response to `start`.
 */
library: Library | null,
/**
 * The name and the text of each.
 */
downloads: Array<[string, string]>, resume: boolean, saved: Saved, };

export type Typing = { "kind": "command" } | { "kind": "answer" } | { "kind": "claim", choice: string, };

export type Taking = { name: string,
/**
 * Whether it has ended.
 */
paused: boolean, };

export type Library = { examples: Array<Example>, lessons: Array<Lesson>, };

export type Example = { title: string,
/**
 * The command that opens it.
 */
command: string, };

export type Lesson = { name: string, title: string, chapter: string, };

export type Panes = { tally: string, node: Pane, preview: Pane,
/**
 * The commands that can be chosen.
 */
picks: Array<string>, picked: number,
/**
 * Where nothing may say which rule fits, the rules to try.
 */
rules: Array<string> | null,
/**
 * Whether the node's signs are `≈?` and `#?`.
 */
isSought: boolean, };

export type Pane = { title: string, blocks: Array<Block>, rule: Figure | null, };

export type Block = { "rows": Array<Row> } | { "grid": Array<Row> } | { "proof": Proof } | { "figure": Figure } | { "caption": Array<Span> } | { "typed": string } | { "excerpt": string } | { "carets": string };

export type Row = { lead: Array<Span>, body: Array<Span>, tag: Array<Span>, about: number | null, };

export type Proof = { row: Row, rule: string | null, premises: Array<Proof>, };

export type Figure = { above: string, below: string, name: string, condition: string, };

export type Sheet = { title: string, preface: Array<Array<Span>>, student: string | null, problems: Array<Problem>,
/**
 * From 1.
 */
current: number | null, points: number, total: number,
/**
 * Whether `undo` would take back a move of the current problem, and cost no points.
 */
mayUndo: boolean, };

export type Problem = { question: Array<Span>, words: Array<Span>, definitions: Array<string>,
/**
 * Its points, and how it is to be done.
 */
rubric: string,
/**
 * Whether it is worked on paper, and only the first answer counts.
 */
isOnPaper: boolean, points: number, progress: Progress,
/**
 * How it stands, in words.
 */
standing: string, };

export type Progress = "done" | "open" | "lost";

export type Card = { id: number, parent: number | null, rule: string | null, label: string | null, explanation: string | null,
/**
 * What is at it, on one line.
 */
line: Array<Span>,
/**
 * The rules that leave it.
 */
leaving: string, status: string, doom: string | null, repeats: string | null, state: Array<Span>, constraints: Array<Array<Span>>, comments: string, };

export type Span = [string, string] | [string, string, number];
