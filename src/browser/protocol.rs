//! What the page and the engine say to each other. A test generates web/src/generated.ts from these
//! types, and fails if that file is stale.

use crate::console::Bookmark;
use crate::render::export::cards::{Card, Span};
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "do", rename_all = "lowercase")]
pub enum Request {
    Start {
        seed: u32,
        saved: Option<Saved>,
        /// The student's progress, as the page has stored it.
        #[serde(default)]
        done: Vec<String>,
    },
    /// Opens the problem beside the welcome. It is the user's session only once they work on it.
    Welcome,
    Link {
        text: String,
    },
    Drop {
        file: File,
    },
    /// Replays the session so far from its start.
    Present,
    Mark {
        files: ClassFiles,
    },
    /// What `nomstep lint` says of this text.
    Check {
        text: String,
    },
    Handout {
        text: String,
        solutions: bool,
    },
    /// An empty text is the explorer's Enter.
    Run {
        text: String,
    },
    Apply {
        pick: usize,
    },
    /// One of the listed rules, at the selected place.
    Try {
        rule: usize,
    },
    Select {
        pick: Option<usize>,
    },
    Complete {
        text: String,
    },
    /// What `nomstep --json` prints for this script.
    Json {
        text: String,
    },
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Response {
    View(Box<View>),
    Selected(Box<Selected>),
    Completions(Completions),
    Json(JsonOutput),
    Checked(Checked),
    Handout(Handout),
    Marks(Box<ClassMarks>),
    Refusal(MarkingRefusal),
    /// The request could not be read.
    Error {
        error: String,
    },
}

/// All that it takes to have a session back.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Saved {
    pub log: String,
    pub lesson: Option<Bookmark>,
    /// The text of that lesson's file.
    pub file: Option<String>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct File {
    pub name: String,
    /// One character for each byte.
    pub bytes: String,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ClassFiles {
    pub sheet: File,
    pub zip: File,
    pub gradebook: Option<File>,
    pub column: Option<String>,
}

/// The files in it have one character for each byte.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ClassMarks {
    /// The headings, and then a row for each student.
    pub rows: Vec<Vec<String>>,
    /// The feedback of each of those students.
    pub advice: Vec<Vec<Block>>,
    pub summary: ClassSummary,
    pub total: f64,
    pub warnings: Vec<String>,
    pub scores: String,
    pub filled: Option<String>,
    pub feedback: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct MarkingRefusal {
    pub refusal: String,
    /// If it is not clear which column is for the grades, those to choose among.
    pub columns: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Selected {
    pub panes: Option<Panes>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Completions {
    pub before: String,
    pub words: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct JsonOutput {
    pub json: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ClassSummary {
    pub students: usize,
    pub mean: f64,
    pub most: f64,
    /// Each range of totals, with its number of students.
    pub spread: Vec<(String, usize)>,
    pub commonest: Vec<Count>,
    pub problems: Vec<ProblemSummary>,
    pub absent: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ProblemSummary {
    pub question: Vec<Span>,
    pub mean: f64,
    pub most: f64,
    pub counts: Vec<Count>,
}

/// What some students did.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Count {
    pub what: Vec<Span>,
    pub students: usize,
    pub is_mistake: bool,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Checked {
    pub is_lesson: bool,
    pub title: String,
    pub extent: String,
    pub problems: Vec<Overview>,
    pub doubts: Vec<Doubt>,
    /// The text of the students' link, unless it cannot be opened.
    pub link: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Overview {
    pub line: usize,
    pub text: Vec<Vec<Span>>,
    pub question: Vec<Span>,
    pub terms: String,
    pub answer: Vec<Span>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Doubt {
    pub line: usize,
    pub message: Vec<Span>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Handout {
    pub latex: Option<String>,
}

/// The move that a replay makes next.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Upcoming {
    pub rule: Figure,
    /// The line of the node that it acts on, from 0.
    pub line: usize,
    pub caption: Vec<Span>,
}

/// All that the page draws.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct View {
    pub nodes: Vec<Card>,
    pub cursor: Option<usize>,
    pub panes: Option<Panes>,
    /// A judgement's inference figure, which may stand in the place of its tree.
    pub figure: Option<Block>,
    pub message: Vec<Block>,
    /// Whether the work that was just judged is right.
    pub verdict: Option<bool>,
    pub turn: Option<Turn>,
    pub task: Task,
    /// The name of the drill that is being practised.
    pub exercise: Option<&'static str>,
    /// Whether the cursor is at a leaf, and another node is open.
    pub has_next: bool,
    pub course: Course,
    /// The start of the command that the task asks for, if it gives one.
    pub task_start: Option<String>,
    pub sheet: Option<Sheet>,
    pub taking: Option<Taking>,
    /// How many commands of a replay have been played, and how many it has.
    pub replay: Option<(usize, usize)>,
    pub upcoming: Option<Upcoming>,
    /// The text of a link to the sheet or the lesson that is open, with none of the work on it.
    pub students_link: Option<String>,
    pub is_welcome: bool,
    pub refused: bool,
    pub prompt: String,
    /// The words that a lesson or a replay takes.
    pub controls: Vec<&'static str>,
    /// What the student is to type next.
    pub typing: Option<Typing>,
    /// The student's progress, for the page to store.
    pub done: Vec<String>,
    /// It comes only in the response to `start`.
    pub examples: Option<Vec<Example>>,
    /// The name and the text of each.
    pub downloads: Vec<(String, String)>,
    pub resume: bool,
    pub saved: Saved,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Typing {
    Command,
    Answer,
    /// What this move yields, as in `ab 1`.
    Claim {
        choice: String,
    },
}

/// A lesson has gone on.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Turn {
    /// On the task that is over.
    pub feedback: Vec<Block>,
    pub text: Vec<Block>,
}

/// What is asked. A sheet has its questions in its problems.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Task {
    pub question: Vec<Span>,
    /// The rules or the clauses that it is about.
    pub definitions: Vec<String>,
    pub ask: Option<Ask>,
    /// How an answer is written, where the question does not say.
    pub form: Vec<Span>,
}

/// How an answer is given, if not by moves.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase", rename_all_fields = "camelCase")]
pub enum Ask {
    /// `holds` or `fails`
    Verdict,
    /// A text, which goes after the `start` of a command.
    Answer {
        start: &'static str,
        example: &'static str,
        may_be_none: bool,
    },
    /// What this move yields, as in `ab 1`.
    Claim {
        choice: String,
    },
    /// The one answer that counts is waiting to be handed in.
    Confirm {
        answer: Vec<Span>,
    },
    Command,
}

/// The lesson that is being taken.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Taking {
    pub name: String,
    /// Its place in the course.
    pub label: Option<String>,
    pub title: String,
    /// How many of its `tasks` are over.
    pub task: usize,
    pub tasks: usize,
    /// In a check: how many answers in a row are right, and how many must be.
    pub streak: Option<(usize, usize)>,
    /// Whether it has ended, and whether it then has its tick.
    pub paused: bool,
    pub is_earned: bool,
    /// The title of the lesson that follows.
    pub next: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Example {
    pub group: &'static str,
    pub title: &'static str,
    /// The command that opens it.
    pub command: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Course {
    pub lessons: Vec<Lesson>,
    pub skills: Vec<Skill>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Lesson {
    pub name: String,
    pub title: String,
    pub chapter: &'static str,
    pub is_optional: bool,
    pub is_done: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Skill {
    pub name: &'static str,
    pub standing: String,
    /// Whether each of the last few attempts was right.
    pub recent: Vec<bool>,
    pub is_weakest: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Panes {
    pub tally: String,
    pub node: Pane,
    pub preview: Pane,
    /// The commands that can be chosen.
    pub picks: Vec<String>,
    pub picked: usize,
    /// Whether the student has picked it, or there is no other.
    pub is_picked: bool,
    /// Where nothing may say which rule fits, the rules to try.
    pub rules: Option<Vec<&'static str>>,
    /// Whether the node's signs are `≈?` and `#?`.
    pub is_sought: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Pane {
    pub title: String,
    pub blocks: Vec<Block>,
    pub rule: Option<Figure>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Block {
    Rows(Vec<Row>),
    Grid(Vec<Row>),
    Proof(Proof),
    Figure(Figure),
    Caption(Vec<Span>),
    /// A command that the student did not type.
    Typed(String),
    /// A line of input with a fault, and the carets under it.
    Excerpt(String),
    Carets(String),
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Row {
    pub lead: Vec<Span>,
    pub body: Vec<Span>,
    pub tag: Vec<Span>,
    pub about: Option<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Proof {
    pub row: Row,
    pub rule: Option<&'static str>,
    pub premises: Vec<Proof>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Figure {
    pub above: String,
    pub below: String,
    pub name: String,
    pub condition: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Sheet {
    pub title: String,
    pub preface: Vec<Vec<Span>>,
    pub student: Option<String>,
    pub problems: Vec<Problem>,
    /// From 1.
    pub current: Option<usize>,
    pub points: f64,
    pub total: f64,
    /// Whether `undo` would take back a move of the current problem, and cost no points.
    pub may_undo: bool,
    /// Whether another name would lose work on a personal problem.
    pub has_personal_work: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Problem {
    pub question: Vec<Span>,
    pub words: Vec<Span>,
    /// Its points, and how it is to be done.
    pub rubric: String,
    /// Whether it is worked on paper, and only the first answer counts.
    pub is_on_paper: bool,
    /// For one that only asks the student to look at a result, the command that shows it.
    pub command: Option<String>,
    pub points: f64,
    pub progress: Progress,
    /// For the problem in hand, what was wrong with its first answer.
    pub feedback: Vec<Block>,
    /// How it stands, in words.
    pub standing: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Progress {
    Done,
    /// More work can still earn its points.
    Open,
    /// It was done in a way that does not earn them all.
    Lost,
}

#[cfg(test)]
mod tests {
    use super::*;
    use ts_rs::TS;

    macro_rules! declarations {
        ($($name:ty),*) => {
            [$(format!("export {}\n", <$name>::decl(&ts_rs::Config::new()))),*].join("\n")
        };
    }

    /// `INSTA_UPDATE=always` rewrites the file, as it does the snapshots.
    #[test]
    fn the_types_of_the_page_are_up_to_date() {
        let types = declarations!(
            Request,
            Saved,
            File,
            ClassFiles,
            ClassMarks,
            ClassSummary,
            ProblemSummary,
            Count,
            Checked,
            Overview,
            Doubt,
            Handout,
            Upcoming,
            MarkingRefusal,
            Selected,
            Completions,
            JsonOutput,
            View,
            Typing,
            Taking,
            Turn,
            Task,
            Ask,
            Course,
            Skill,
            Example,
            Lesson,
            Panes,
            Pane,
            Block,
            Row,
            Proof,
            Figure,
            Sheet,
            Problem,
            Progress,
            Card,
            Span
        );
        let mut text = String::from("// Generated from src/browser/protocol.rs. Do not edit.\n\n");
        for line in types.lines() {
            text += &format!("{}\n", line.trim_end());
        }
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/web/src/generated.ts");
        if std::env::var("INSTA_UPDATE").is_ok_and(|value| value == "always") {
            std::fs::write(path, &text).unwrap();
        }
        let found = std::fs::read_to_string(path).unwrap();
        assert!(found == text, "{path} is stale. Run `INSTA_UPDATE=always cargo test protocol`.");
    }
}
