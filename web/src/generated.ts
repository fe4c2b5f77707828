// Generated from src/browser/protocol.rs. Do not edit.

export type Request = { "do": "start", seed: number, saved: Saved | null,
/**
 * The student's progress, as the page has stored it.
 */
done: Array<string>, } | { "do": "welcome" } | { "do": "link", text: string, } | { "do": "drop", file: File, } | { "do": "present" } | { "do": "mark", files: ClassFiles, } | { "do": "check", text: string, } | { "do": "handout", text: string, solutions: boolean, } | { "do": "run", text: string, } | { "do": "apply", pick: number, } | { "do": "try", rule: number, } | { "do": "select", pick: number | null, } | { "do": "complete", text: string, } | { "do": "json", text: string, };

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
rows: Array<Array<string>>,
/**
 * The feedback of each of those students.
 */
advice: Array<Array<Block>>, summary: ClassSummary, total: number, warnings: Array<string>, scores: string, filled: string | null, feedback: string, };

export type ClassSummary = { students: number, mean: number, most: number,
/**
 * Each range of totals, with its number of students.
 */
spread: Array<[string, number]>, commonest: Array<Count>, problems: Array<ProblemSummary>, absent: Array<string>, };

export type ProblemSummary = { question: Array<Span>, mean: number, most: number, counts: Array<Count>, };

export type Count = { what: Array<Span>, students: number, isMistake: boolean, };

export type Checked = { isLesson: boolean, title: string, extent: string, problems: Array<Overview>, doubts: Array<Doubt>,
/**
 * The text of the students' link, unless it cannot be opened.
 */
link: string | null, };

export type Overview = { line: number, text: Array<Array<Span>>, question: Array<Span>, terms: string, answer: Array<Span>, };

export type Doubt = { line: number, message: Array<Span>, };

export type Handout = { latex: string | null, };

export type Upcoming = { rule: Figure,
/**
 * The line of the node that it acts on, from 0.
 */
line: number, caption: Array<Span>, };

export type MarkingRefusal = { refusal: string,
/**
 * If it is not clear which column is for the grades, those to choose among.
 */
columns: Array<string>, };

export type Selected = { panes: Panes | null, };

export type Completions = { before: string, words: Array<string>, };

export type JsonOutput = { json: string, };

export type View = { nodes: Array<Card>, cursor: number | null, panes: Panes | null,
/**
 * A judgement's inference figure, which may stand in the place of its tree.
 */
figure: Block | null, message: Array<Block>,
/**
 * Whether the work that was just judged is right.
 */
verdict: boolean | null, turn: Turn | null, task: Task,
/**
 * The name of the drill that is being practised.
 */
exercise: string | null,
/**
 * Whether the cursor is at a leaf, and another node is open.
 */
hasNext: boolean, course: Course,
/**
 * The start of the command that the task asks for, if it gives one.
 */
taskStart: string | null, sheet: Sheet | null, taking: Taking | null,
/**
 * How many commands of a replay have been played, and how many it has.
 */
replay: [number, number] | null, upcoming: Upcoming | null,
/**
 * The text of a link to the sheet or the lesson that is open, with none of the work on it.
 */
studentsLink: string | null, isWelcome: boolean, refused: boolean, prompt: string,
/**
 * The words that a lesson or a replay takes.
 */
controls: Array<string>,
/**
 * What the student is to type next.
 */
typing: Typing | null,
/**
 * The student's progress, for the page to store.
 */
done: Array<string>,
/**
 * It comes only in the response to `start`.
 */
examples: Array<Example> | null,
/**
 * The name and the text of each.
 */
downloads: Array<[string, string]>, resume: boolean, saved: Saved, };

export type Typing = { "kind": "command" } | { "kind": "answer" } | { "kind": "claim", choice: string, };

export type Taking = { name: string,
/**
 * Its place in the course.
 */
label: string | null, title: string,
/**
 * How many of its `tasks` are over.
 */
task: number, tasks: number,
/**
 * In a check: how many answers in a row are right, and how many must be.
 */
streak: [number, number] | null,
/**
 * Whether it has ended, and whether it then has its tick.
 */
paused: boolean, isEarned: boolean,
/**
 * The title of the lesson that follows.
 */
next: string | null, };

export type Turn = {
/**
 * On the task that is over.
 */
feedback: Array<Block>, text: Array<Block>, };

export type Task = { question: Array<Span>,
/**
 * The rules or the clauses that it is about.
 */
definitions: Array<string>, ask: Ask | null,
/**
 * How an answer is written, where the question does not say.
 */
form: Array<Span>, };

export type Ask = { "kind": "verdict" } | { "kind": "answer", start: string, example: string, mayBeNone: boolean, } | { "kind": "claim", choice: string, } | { "kind": "confirm", answer: Array<Span>, } | { "kind": "command" };

export type Course = { lessons: Array<Lesson>, skills: Array<Skill>, };

export type Skill = { name: string, standing: string,
/**
 * Whether each of the last few attempts was right.
 */
recent: Array<boolean>, isWeakest: boolean, };

export type Example = { group: string, title: string,
/**
 * The command that opens it.
 */
command: string, };

export type Lesson = { name: string, title: string, chapter: string, isOptional: boolean, isDone: boolean, };

export type Panes = { tally: string, node: Pane, preview: Pane,
/**
 * The commands that can be chosen.
 */
picks: Array<string>, picked: number,
/**
 * Whether the student has picked it, or there is no other.
 */
isPicked: boolean,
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
mayUndo: boolean,
/**
 * Whether another name would lose work on a personal problem.
 */
hasPersonalWork: boolean, };

export type Problem = { question: Array<Span>, words: Array<Span>,
/**
 * Its points, and how it is to be done.
 */
rubric: string,
/**
 * Whether it is worked on paper, and only the first answer counts.
 */
isOnPaper: boolean,
/**
 * For one that only asks the student to look at a result, the command that shows it.
 */
command: string | null, points: number, progress: Progress,
/**
 * For the problem in hand, what was wrong with its first answer.
 */
feedback: Array<Block>,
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
