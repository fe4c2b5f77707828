//! The report of `nomstep check`: a table, JSON or CSV.

use super::markup::{Block, Row, Style, Text};
use super::standing;
use crate::tree::Chooser;
use crate::words::{clip, printable};
use crate::workbench::assignment::grade::{Grade, Presence};
use crate::workbench::assignment::submission::{RefusedLine, Submission};
use crate::workbench::{Sheet, sum};
use itertools::Itertools;
use serde::Serialize;

/// The report on one file.
#[derive(Serialize)]
pub struct FileReport {
    file: String,
    /// Whether it could be read, and no command in it was refused.
    ok: bool,
    errors: Vec<Error>,
    problems: Vec<Line>,
    /// If no sheet was given, and the file holds one.
    #[serde(skip_serializing_if = "Option::is_none")]
    own_sheet: Option<Earned>,
}

#[derive(Serialize)]
struct Earned {
    points: f64,
    of: f64,
}

#[derive(Serialize)]
struct Error {
    line: Option<usize>,
    message: String,
    #[serde(skip)]
    in_a_problem: bool,
}

#[derive(Default, Serialize)]
struct Line {
    number: Option<usize>,
    problem: String,
    found: &'static str,
    finished: bool,
    right: bool,
    answers: usize,
    by_hand: usize,
    after_hint: usize,
    by_step: usize,
    by_run: usize,
    error: Option<String>,
    /// How many moves and claims a screen refused.
    wrong_steps: usize,
    mistakes: Vec<&'static str>,
    /// For a question that is `different`: what stands in its place, and how that differs.
    #[serde(skip_serializing_if = "Option::is_none")]
    typed: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    difference: Option<String>,
}

const HEADINGS: [&str; 12] = [
    "file",
    "number",
    "found",
    "finished",
    "right",
    "answers",
    "by_hand",
    "after_hint",
    "by_step",
    "by_run",
    "problem",
    "error",
];

fn described(line: Option<usize>, message: &str) -> String {
    line.map_or_else(|| printable(message), |line| format!("line {line}: {}", printable(message)))
}

impl Line {
    fn new(grade: &Grade) -> Self {
        let (found, difference) = match &grade.presence {
            Presence::Same => ("same", None),
            Presence::Different(why) => ("different", Some(printable(why))),
            Presence::Missing => ("missing", None),
            Presence::Extra => ("extra", None),
        };
        let problem = clip(&grade.question.to_string(), 1000);
        let unworked = Self { number: grade.number, problem, found, ..Self::default() };
        let Some(attempt) = &grade.work else { return unworked };
        Self {
            finished: grade.finished,
            right: grade.is_right(),
            typed: difference.is_some().then(|| clip(&attempt.question.to_string(), 1000)),
            difference,
            answers: attempt.open.as_ref().map_or(0, |open| open.tree.tally().successes),
            wrong_steps: grade.wrong_steps.len(),
            mistakes: grade.mistakes().iter().map(|mistake| mistake.id()).collect(),
            by_hand: attempt.moves(Chooser::Hand),
            after_hint: attempt.moves(Chooser::Hinted),
            by_step: attempt.moves(Chooser::Step),
            by_run: attempt.moves(Chooser::Run),
            error: attempt
                .fault
                .as_ref()
                .map(|RefusedLine { line, message, .. }| described(Some(*line), message))
                .or_else(|| Some(standing::describe(&grade.breach()?, None)))
                .or_else(|| Some(grade.allowance().filter(|own| own.fifths() < 5)?.to_string())),
            ..unworked
        }
    }

    fn why_different(&self) -> Option<String> {
        Some(format!(
            "`{}` stands in its place: {}.",
            self.typed.as_ref()?,
            self.difference.as_ref()?
        ))
    }

    /// The cells from `number` to `by_run`.
    fn cells(&self) -> Vec<String> {
        let yes = |is: bool| if is { "yes" } else { "no" }.to_string();
        let start = [
            self.number.map(|n| n.to_string()).unwrap_or_default(),
            self.found.to_string(),
            yes(self.finished),
            yes(self.right),
        ];
        start
            .into_iter()
            .chain(
                [self.answers, self.by_hand, self.after_hint, self.by_step, self.by_run]
                    .map(|n| n.to_string()),
            )
            .collect()
    }
}

impl FileReport {
    pub fn new(file: &str, submission: Result<Submission, String>, sheet: Option<&Sheet>) -> Self {
        let (submission, mut errors) = match submission {
            Ok(submission) => (submission, Vec::new()),
            Err(message) => (
                Submission::default(),
                vec![Error { line: None, message: printable(&message), in_a_problem: false }],
            ),
        };
        errors.extend(submission.faults.iter().map(|fault| Error {
            line: Some(fault.line),
            message: printable(&fault.message),
            in_a_problem: fault.problem.is_some(),
        }));
        let own = submission.sheet.as_deref().filter(|_| sheet.is_none());
        let grades = submission.grades(sheet.or(own).map(|sheet| &sheet.items[..]));
        let points = sum(grades.iter().filter(|grade| grade.number.is_some()).map(Grade::points));
        Self {
            own_sheet: own.map(|own| Earned { points, of: own.total() }),
            file: printable(file),
            ok: errors.is_empty(),
            errors,
            problems: grades.iter().map(Line::new).collect(),
        }
    }

    pub fn json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default() + "\n"
    }

    pub fn blocks(&self) -> Vec<Block> {
        let headings =
            ["#", "found", "finished", "right", "answers", "hand", "hint", "step", "run"];
        let widths = [2, 9, 8, 5, 7, 4, 4, 4, 3];
        let line = |cells: Vec<String>, style| {
            Block::Row(Row::indented(
                2,
                Text::new(
                    style,
                    cells
                        .iter()
                        .zip(widths)
                        .map(|(cell, width)| format!("{cell:<width$}"))
                        .join(" "),
                ),
            ))
        };
        let mut blocks = vec![Text::new(Style::Strong, &self.file).into()];
        blocks.push(if self.problems.is_empty() {
            Block::Row(Row::indented(2, Text::plain("It opens no problem.")))
        } else {
            line(headings.map(String::from).into(), Style::Quiet)
        });
        blocks.extend(self.problems.iter().map(|problem| {
            line(problem.cells(), if problem.right { Style::Plain } else { Style::Doomed })
        }));
        blocks.extend(self.problems.iter().filter_map(|problem| {
            let lead = Text::new(Style::Doomed, format!("  {}: ", problem.number?));
            Some(Block::Row(Row::new(lead, Text::prose(&problem.why_different()?))))
        }));
        if let Some(Earned { points, of }) = self.own_sheet {
            let said = format!(
                "It holds a sheet, and by that copy earns {points} of {of}. `--sheet FILE` marks it against yours."
            );
            blocks.push(Block::Row(Row::indented(2, Text::prose(&said))));
        }
        let error = |error: &Error| {
            Row::new(
                Text::new(Style::Failure, "  error: "),
                Text::prose(&described(error.line, &error.message)),
            )
        };
        blocks.extend(self.errors.iter().map(error).map(Block::Row));
        blocks
    }

    /// One record for each problem, or one for the file if it has none.
    pub fn csv(&self, with_headings: bool) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        // A fault of the whole file may be why a problem is not right.
        let of_the_file = self.errors.iter().find(|error| !error.in_a_problem);
        let first_error = of_the_file.map(|error| described(error.line, &error.message));
        let record = |line: &Line| {
            let error = line
                .error
                .clone()
                .or_else(|| line.why_different())
                .or_else(|| first_error.clone().filter(|_| !line.right))
                .unwrap_or_default();
            [vec![self.file.clone()], line.cells(), vec![line.problem.clone(), error]].concat()
        };
        let nothing =
            self.problems.is_empty().then(|| Line { found: "missing", ..Line::default() });
        let headings = with_headings.then(|| HEADINGS.map(String::from).to_vec());
        for record in headings.into_iter().chain(self.problems.iter().chain(&nothing).map(record)) {
            // Writing to memory cannot fail.
            let _ = writer.write_record(record.iter().map(|cell| inert(cell)));
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }
}

/// A spreadsheet runs a cell that starts with one of these signs, unless an apostrophe comes first.
/// One that splits at semicolons would start a cell after each of those too.
pub fn inert(cell: &str) -> String {
    let is_formula = |part: &str| {
        part.trim_start_matches([' ', '"'])
            .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    };
    cell.split(';')
        .map(|part| if is_formula(part) { format!("'{part}") } else { part.to_string() })
        .join(";")
}
