//! The scores of a class: as a table, CSV or JSON, for Gradescope, and as feedback.

use super::markup::{Block, Row, Style, Text};
use super::report::inert;
use super::terminal::Terminal;
use super::{feedback, standing};
use crate::mistake::Mistake;
use crate::tree::Finding;
use crate::words::{capitalised, clip, printable};
use crate::workbench::assignment::grade::Grade;
use crate::workbench::assignment::record::FirstResult;
use crate::workbench::sum;
use itertools::Itertools;
use serde_json::{Map, Value, json};

/// One student's result on one problem.
#[derive(Clone)]
pub struct Mark {
    pub points: f64,
    pub is_started: bool,
    pub is_personal: bool,
    most: f64,
    problem: String,
    /// How the work stands, in words.
    standing: String,
    /// What the student wrote and what is wrong with it.
    advice: Vec<Block>,
    pub mistakes: Vec<Mistake>,
    pub wrong_answer: Option<Vec<Finding>>,
    /// For unfinished work, what the next move would act on.
    pub stopped_at: Option<String>,
}

#[derive(Clone, Default)]
pub struct Score {
    pub student: String,
    /// What their files give with `student`.
    pub names: Vec<String>,
    /// Whether any of their files could be marked.
    pub was_read: bool,
    /// The file or folder that holds their session.
    pub session: Option<String>,
    pub marks: Vec<Mark>,
    /// What was wrong with their files.
    pub faults: Vec<String>,
}

impl Mark {
    pub fn new(grade: &Grade) -> Self {
        let unfinished = feedback::left_off(grade);
        Self {
            points: grade.points(),
            is_started: grade.work.is_some(),
            most: grade.rubric.points,
            is_personal: grade.rubric.personal,
            problem: match grade.work {
                None if grade.rubric.personal => "Your own exercise".into(),
                _ => clip(&grade.question.to_string(), 200),
            },
            standing: printable(&standing::describe(&grade.standing(), grade.share))
                + &standing::on_mistakes(grade.allowance()),
            stopped_at: unfinished.as_deref().and_then(feedback::stopped_at),
            advice: feedback::advice(grade, unfinished),
            mistakes: grade.mistakes(),
            wrong_answer: match &grade.result {
                Some(FirstResult::Wrong(wrong)) => Some(wrong.written.clone()),
                _ => None,
            },
        }
    }

    fn advice_in_lines(&self) -> String {
        Terminal { width: Some(76), colour: false, ascii: false }.write(&self.advice)
    }

    pub fn forfeit(&mut self, why: String) {
        self.points = 0.0;
        self.standing = why;
        self.advice.clear();
    }
}

fn number(points: f64) -> Value {
    if points.fract() == 0.0 { json!(points as u64) } else { json!(points) }
}

impl Score {
    /// Takes each mark of another file that is better than the one so far.
    pub fn improve(&mut self, marks: Vec<Mark>) {
        for (best, mark) in self.marks.iter_mut().zip(marks) {
            if mark.points > best.points || mark.points == best.points && mark.is_started {
                *best = mark;
            }
        }
    }

    pub fn total(&self) -> f64 {
        sum(self.marks.iter().map(|mark| mark.points))
    }

    pub fn most(&self) -> f64 {
        sum(self.marks.iter().map(|mark| mark.most))
    }

    /// Its row in a table of so many `problems`. An earlier edition of the sheet may have fewer.
    fn cells(&self, problems: usize) -> Vec<String> {
        let mut cells = vec![self.student.clone()];
        cells.extend(self.marks.iter().map(|mark| mark.points.to_string()));
        cells.resize(1 + problems, String::new());
        cells.push(self.total().to_string());
        cells
    }

    pub fn json(&self) -> String {
        let marks = self
            .marks
            .iter()
            .zip(1..)
            .map(|(mark, n): (_, usize)| (n.to_string(), number(mark.points)));
        let rest = [
            ("student", json!(self.student)),
            ("total", number(self.total())),
            ("errors", json!(self.faults)),
        ];
        Value::Object(
            marks.chain(rest.map(|(name, value)| (name.into(), value))).collect::<Map<_, _>>(),
        )
        .to_string()
            + "\n"
    }

    pub fn gradescope(&self) -> String {
        let test = |(mark, n): (&Mark, usize)| {
            json!({
                "name": format!("Problem {n}"),
                "score": mark.points,
                "max_score": mark.most,
                // The output names what was missed, and Gradescope lets a student submit again.
                "visibility": "after_published",
                "output": format!("{}\n{}\n{}", mark.problem, mark.standing, mark.advice_in_lines()).trim_end(),
            })
        };
        let results = json!({
            "score": self.total(),
            "output": self.faults.join("\n"),
            "output_format": "text",
            "test_output_format": "text",
            "tests": self.marks.iter().zip(1..).map(test).collect::<Value>(),
        });
        results.to_string()
    }

    /// For the lecturer, who has the problems and the points beside it.
    pub fn feedback_in_brief(&self) -> Vec<Block> {
        let mut blocks: Vec<Block> = self.faults.iter().map(Block::prose).collect();
        for (Mark { points, most, standing, advice, .. }, n) in self.marks.iter().zip(1..) {
            if points < most || !advice.is_empty() {
                let heading =
                    Text::new(Style::Strong, format!("Problem {n}: {points} of {most}. "));
                blocks.push(heading.then(Text::prose(&capitalised(standing))).into());
                blocks.extend(advice.iter().cloned());
            }
        }
        if blocks.is_empty() { vec![Block::prose("All is right.")] } else { blocks }
    }

    pub fn feedback(&self) -> String {
        let mut text = format!("{}: {} of {}\n\n", self.student, self.total(), self.most());
        for fault in &self.faults {
            text += &format!("{fault}\n\n");
        }
        for (n, mark @ Mark { points, most, problem, standing, .. }) in (1..).zip(&self.marks) {
            text += &format!("{n}. {problem}\n   {points} of {most}: {standing}.\n");
            for line in mark.advice_in_lines().lines() {
                text += &format!("   {line}\n");
            }
            text.push('\n');
        }
        text
    }
}

/// Gradescope's results when nothing could be marked.
pub fn gradescope_failure(why: &str) -> String {
    json!({"score": 0, "output": why, "output_format": "text", "tests": []}).to_string()
}

/// The headings, and a row for each student.
pub fn records(scores: &[Score]) -> Vec<Vec<String>> {
    let problems = scores.iter().map(|score| score.marks.len()).max().unwrap_or(0);
    let mut headings = vec!["student".to_string()];
    headings.extend((1..=problems).map(|n| n.to_string()));
    headings.push("total".into());
    let mut records = vec![headings];
    records.extend(scores.iter().map(|score| score.cells(problems)));
    records
}

pub fn csv(scores: &[Score]) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for record in records(scores) {
        // Writing to memory cannot fail.
        let _ = writer.write_record(record.iter().map(|cell| inert(cell)));
    }
    writer.into_inner().unwrap_or_default()
}

pub fn table(scores: &[Score]) -> Block {
    let row = |(n, record): (usize, Vec<String>)| {
        let style = if n == 0 { Style::Quiet } else { Style::Plain };
        Row::new(
            Text::new(style, format!("{} ", clip(&record[0], 30))),
            Text::new(style, record[1..].iter().map(|cell| format!("{cell:>5}")).join(" ")),
        )
    };
    Block::Table(records(scores).into_iter().enumerate().map(row).collect())
}
