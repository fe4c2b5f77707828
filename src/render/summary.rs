//! The picture of a class: its totals, and for each problem where it went wrong.

use super::markup::{Block, Row, Style, Text};
use super::scores::{Mark, Score};
use crate::halt;
use crate::mistake::Mistake;
use crate::tree::Finding;
use crate::words::{clip, count, list, printable};
use crate::workbench::{Item, Sheet};
use itertools::Itertools;
use serde_json::{Map, json};
use std::cmp::Reverse;

/// How many of the commonest are shown, and the most bars of the spread.
const COMMONEST: usize = 3;
const BARS: usize = 12;
/// A wrong answer is compared with so many groups, each with so much effort.
const GROUPS: usize = 30;
const EFFORT: u64 = 20_000;

pub struct Summary {
    pub students: usize,
    pub mean: f64,
    pub most: f64,
    /// The least total of each range, with how many students are in it.
    pub spread: Vec<(f64, usize)>,
    pub problems: Vec<ProblemSummary>,
    /// Over the whole sheet, the commonest first, each with its number of students.
    mistakes: Vec<(Mistake, usize)>,
    /// Who handed in nothing, or no work.
    pub absent: Vec<String>,
}

/// Each list has the commonest first, with its number of students.
pub struct ProblemSummary {
    /// With its notation in backquotes.
    pub question: String,
    pub mean: f64,
    pub most: f64,
    pub not_started: usize,
    pub mistakes: Vec<(Mistake, usize)>,
    pub wrong_answers: Vec<(String, usize)>,
    /// The constraint or the term at which unfinished work was left.
    pub stops: Vec<(String, usize)>,
}

/// To two decimal places.
fn mean(points: impl ExactSizeIterator<Item = f64>) -> f64 {
    let students = points.len().max(1) as f64;
    (points.sum::<f64>() / students * 100.0).round() / 100.0 + 0.0
}

fn commonest<T: Ord + std::hash::Hash>(all: impl Iterator<Item = T>) -> Vec<(T, usize)> {
    let mut counted = all.counts().into_iter().collect_vec();
    counted.sort_by(|one, other| (Reverse(one.1), &one.0).cmp(&(Reverse(other.1), &other.0)));
    counted
}

/// Those that mean the same are one group, which is shown in its commonest spelling.
fn wrong_answers(item: &Item, marks: &[&Mark]) -> Vec<(String, usize)> {
    let spelled =
        |answer: &[Finding]| clip(&Finding::all_written(answer, item.binding_order()), 300);
    let written = marks.iter().filter_map(|mark| mark.wrong_answer.as_deref());
    let by_spelling = written.into_group_map_by(|answer| spelled(answer));
    let mut groups: Vec<(String, &[Finding], usize)> = Vec::new();
    for (text, all) in
        by_spelling.into_iter().sorted_by_key(|(text, all)| (Reverse(all.len()), text.clone()))
    {
        let is_same =
            |own: &[Finding]| halt::within(EFFORT, || item.question.is_same_answer(own, all[0]));
        match groups.iter_mut().take(GROUPS).find(|(_, own, _)| is_same(own) == Some(true)) {
            Some((_, _, students)) => *students += all.len(),
            None => groups.push((text, all[0], all.len())),
        }
    }
    groups.sort_by_key(|(_, _, students)| Reverse(*students));
    groups.into_iter().map(|(text, _, students)| (printable(&text), students)).collect()
}

impl ProblemSummary {
    /// The answers to a personal problem cannot be compared.
    fn new(item: &Item, marks: &[&Mark]) -> Self {
        let comparable = if item.rubric.personal { &[] } else { marks };
        Self {
            question: if item.rubric.personal {
                "Each student's own exercise.".into()
            } else {
                clip(&item.question.in_words(item.binding_order()), 300)
            },
            mean: mean(marks.iter().map(|mark| mark.points)),
            most: item.rubric.points,
            not_started: marks.iter().filter(|mark| !mark.is_started).count(),
            mistakes: commonest(
                marks.iter().flat_map(|mark| mark.mistakes.iter().copied().unique()),
            ),
            wrong_answers: wrong_answers(item, comparable),
            stops: commonest(comparable.iter().filter_map(|mark| mark.stopped_at.clone())),
        }
    }
}

impl Summary {
    /// `absent` are those of the class who have no hand-in. They do not count towards a mean.
    pub fn new(sheet: &Sheet, scores: &[Score], mut absent: Vec<String>) -> Self {
        let (worked, idle): (Vec<&Score>, Vec<&Score>) =
            scores.iter().partition(|score| score.marks.iter().any(|mark| mark.is_started));
        absent.extend(idle.iter().map(|score| score.student.clone()));
        let most = sheet.total();
        let width = (most / BARS as f64).ceil().max(1.0);
        let mut spread = (0..=(most / width) as usize).map(|n| (n as f64 * width, 0)).collect_vec();
        for score in &worked {
            let bar = ((score.total() / width) as usize).min(spread.len() - 1);
            spread[bar].1 += 1;
        }
        // The marks of an earlier edition of the sheet are for other problems.
        let on_this_sheet = worked.iter().filter(|score| score.marks.len() == sheet.items.len());
        let mut problems = Vec::new();
        for (place, item) in sheet.items.iter().enumerate() {
            let marks = on_this_sheet.clone().map(|score| &score.marks[place]).collect_vec();
            problems.push(ProblemSummary::new(item, &marks));
        }
        let mean = mean(worked.iter().map(|score| score.total()));
        let made = worked
            .iter()
            .flat_map(|score| score.marks.iter().flat_map(|mark| &mark.mistakes).copied().unique());
        Self {
            students: worked.len(),
            mean,
            most,
            spread,
            problems,
            mistakes: commonest(made),
            absent,
        }
    }

    /// Each in words, with the problems in which it was made, and with its number of students.
    pub fn commonest_mistakes(&self) -> Vec<(String, usize)> {
        let mut all = Vec::new();
        for (mistake, students) in self.mistakes.iter().take(COMMONEST) {
            let numbered = self.problems.iter().zip(1..);
            let is_made =
                |own: &ProblemSummary| own.mistakes.iter().any(|(made, _)| made == mistake);
            let numbers = numbered.filter(|(own, _)| is_made(own)).map(|(_, n)| n).collect_vec();
            let noun = if numbers.len() == 1 { "problem" } else { "problems" };
            all.push((
                format!("{}, in {noun} {}", mistake.entry().did, list(numbers, "and")),
                *students,
            ));
        }
        all
    }

    /// "4" or "4–5". A fraction counts with the whole number below it.
    pub fn range(&self, bar: usize) -> String {
        let least = self.spread[bar].0;
        match self.spread.get(bar + 1) {
            Some((next, _)) if next - least > 1.0 => format!("{least}–{}", next - 1.0),
            None if self.most - least >= 1.0 => format!("{least}–{}", self.most.floor()),
            _ => least.to_string(),
        }
    }

    pub fn json(&self) -> String {
        let mut problems = Vec::new();
        for (problem, number) in self.problems.iter().zip(1..) {
            let mistakes: Map<_, _> = problem
                .mistakes
                .iter()
                .map(|(own, students)| (own.id().into(), json!(students)))
                .collect();
            let wrong_answers: Map<_, _> = problem
                .wrong_answers
                .iter()
                .map(|(own, students)| (own.clone(), json!(students)))
                .collect();
            problems.push(json!({
                "number": number, "mean": problem.mean, "mistakes": mistakes, "wrong_answers": wrong_answers
            }));
        }
        let Self { students, mean, absent, .. } = self;
        format!(
            "{}\n",
            json!({"students": students, "mean": mean, "absent": absent, "problems": problems})
        )
    }

    pub fn blocks(&self) -> Vec<Block> {
        let heading = |text: String| [Block::Blank, Text::new(Style::Strong, text).into()];
        let counted = |students: usize, what: String| {
            Block::Row(Row::new(Text::plain(format!("{students:>6}  ")), Text::prose(&what)))
        };
        let students = count(self.students, "student");
        let mut blocks = vec![Block::prose(format!(
            "{students}, with a mean of {} of {}.",
            self.mean, self.most
        ))];
        let tallest = self.spread.iter().map(|(_, students)| *students).max().unwrap_or(0).max(1);
        for (bar, (_, students)) in self.spread.iter().enumerate() {
            let lead = Text::plain(format!("{:>7}  ", self.range(bar)));
            let drawn = "#".repeat((40 * students).div_ceil(tallest));
            blocks.push(Block::Row(Row::new(
                lead,
                Text::plain(format!("{drawn} {students}").trim_start()),
            )));
        }
        if !self.commonest_mistakes().is_empty() {
            blocks.extend(heading(
                "The commonest mistakes, with how many students' work fits each".into(),
            ));
        }
        blocks.extend(
            self.commonest_mistakes().into_iter().map(|(what, students)| counted(students, what)),
        );
        for (problem, number) in self.problems.iter().zip(1..) {
            blocks.extend(heading(format!(
                "Problem {number}: a mean of {} of {}",
                problem.mean, problem.most
            )));
            blocks.push(Block::prose(&problem.question));
            blocks.extend(
                problem.findings().into_iter().map(|(_, what, students)| counted(students, what)),
            );
        }
        if !self.absent.is_empty() {
            blocks.push(Block::Blank);
            blocks.push(Block::prose(format!(
                "No work from {}. The means leave them out.",
                self.absent.chunks(10).map(|some| list(some, "and")).join("; ")
            )));
        }
        blocks
    }
}

impl ProblemSummary {
    /// What so many students did, and whether that is a mistake of the table.
    pub fn findings(&self) -> Vec<(bool, String, usize)> {
        let mut all = Vec::new();
        for (mistake, students) in self.mistakes.iter().take(COMMONEST) {
            all.push((true, format!("may have {}", mistake.entry().did), *students));
        }
        for (done, counted, shown, others) in [
            ("answered", &self.wrong_answers, COMMONEST, "gave another wrong answer"),
            ("stopped at", &self.stops, 1, "stopped elsewhere"),
        ] {
            for (what, students) in counted.iter().take(shown) {
                all.push((false, format!("{done} `{what}`"), *students));
            }
            let rest: usize = counted.iter().skip(shown).map(|(_, students)| students).sum();
            if rest > 0 {
                all.push((false, others.into(), rest));
            }
        }
        all.extend(
            (self.not_started > 0).then(|| (false, "did not start it".into(), self.not_started)),
        );
        all
    }
}
