//! The scores of a class: as a table, CSV or JSON, for Gradescope, and as feedback.

use super::markup::{Block, Row, Style, Text};
use super::report::inert;
use crate::teach::marking::Grade;
use crate::words::{clip, printable};
use itertools::Itertools;
use serde_json::{Map, Value, json};

/// One student's result on one problem.
pub struct Mark {
    points: f64,
    is_started: bool,
    most: f64,
    problem: String,
    lack: Option<String>,
}

pub struct Score {
    pub student: String,
    pub marks: Vec<Mark>,
    /// What was wrong with their files.
    pub faults: Vec<String>,
}

impl Mark {
    pub fn new(grade: &Grade) -> Self {
        Self {
            points: grade.points(),
            is_started: grade.work.is_some(),
            most: grade.terms.points,
            problem: clip(&grade.question.to_string(), 200),
            lack: grade.lack().map(|lack| printable(&lack)),
        }
    }
}

/// Tenths of a point add up to no more digits than they had.
fn sum(points: impl Iterator<Item = f64>) -> f64 {
    (points.fold(0.0, |sum, more| sum + more) * 1e6).round() / 1e6
}

fn number(points: f64) -> Value {
    if points.fract() == 0.0 { json!(points as u64) } else { json!(points) }
}

impl Score {
    /// Takes each mark of another file that is better than the one so far.
    pub fn improve(&mut self, marks: Vec<Mark>) {
        for (best, mark) in self.marks.iter_mut().zip(marks) {
            if (mark.points, mark.is_started) > (best.points, best.is_started) {
                *best = mark;
            }
        }
    }
    fn total(&self) -> f64 {
        sum(self.marks.iter().map(|mark| mark.points))
    }

    fn cells(&self) -> Vec<String> {
        let points = self.marks.iter().map(|mark| mark.points).chain([self.total()]);
        std::iter::once(self.student.clone()).chain(points.map(|n| n.to_string())).collect()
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
                "output": format!("{}\n{}", mark.problem, mark.lack.as_deref().unwrap_or("right")),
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

    pub fn feedback(&self) -> String {
        let marks = self.marks.iter().zip(1..).map(
            |(Mark { points, most, problem, lack, .. }, n): (_, usize)| {
                format!(
                    "{n}. {problem}\n   {points} of {most}: {}.\n",
                    lack.as_deref().unwrap_or("right")
                )
            },
        );
        let faults = self.faults.iter().map(|fault| format!("{fault}\n"));
        format!(
            "{}: {} of {}\n\n{}",
            self.student,
            self.total(),
            sum(self.marks.iter().map(|mark| mark.most)),
            marks.chain(faults).join("")
        )
    }
}

fn records(scores: &[Score]) -> Vec<Vec<String>> {
    let problems = scores.first().map_or(0, |score| score.marks.len());
    let headings = std::iter::once("student".into())
        .chain((1..=problems).map(|n| n.to_string()))
        .chain(["total".into()]);
    std::iter::once(headings.collect()).chain(scores.iter().map(Score::cells)).collect()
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
