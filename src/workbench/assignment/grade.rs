//! Holds a submission against a sheet.

use super::part_marks::{self, Share};
use super::record;
use super::submission::{Submission, Work};
use crate::tree::Chooser;
use crate::words::{clip, count};
use crate::workbench::assignment::same_problem;
use crate::workbench::{Body, Item, Method, Outcome, Question, Reply, Rubric, Workbench, sum};
use itertools::Itertools;
use std::mem::discriminant;

/// Whether a question of the sheet is in a submission.
#[derive(Clone, PartialEq, Eq)]
pub enum Presence {
    Same,
    /// Another stands in its place, and differs in this way.
    Different(String),
    Missing,
    /// The submission has a problem that the sheet does not.
    Extra,
}

/// One line of the report.
#[derive(Clone)]
pub struct Grade<'a> {
    /// The number of the question, from 1, on the sheet or else in the submission.
    pub number: Option<usize>,
    pub question: &'a Question,
    pub presence: Presence,
    pub work: Option<Work>,
    /// What was set, unless this is work that no sheet asks for.
    pub item: Option<&'a Item>,
    /// Only for a question that wants an `answer`.
    pub result: Option<record::Result>,
    pub finished: bool,
    pub rubric: Rubric,
    /// What counts under `%= partial`, if it is not right.
    share: Option<Share>,
}

impl Grade<'_> {
    /// Whether it is the right question, worked as the sheet wants with no step refused.
    pub fn is_right(&self) -> bool {
        self.lack().is_none()
    }

    pub fn points(&self) -> f64 {
        match self.share {
            _ if self.is_right() => self.rubric.points,
            Some(Share { done, all, .. }) => {
                (self.rubric.points * done as f64 / all as f64 * 100.0 + 1e-9).floor() / 100.0
            }
            None => 0.0,
        }
    }

    /// Whether all that it lacks is more moves.
    pub fn has_stopped_short(&self) -> bool {
        let is_clean = self.work.as_ref().is_some_and(|work| work.fault.is_none());
        let wants_tree = self.presence == Presence::Same && self.rubric.method != Method::Answer;
        wants_tree && is_clean && !self.finished && self.breach().is_none()
    }

    fn find_share(&self) -> Option<Share> {
        let item = self.item.filter(|item| item.rubric.partial)?;
        match &self.result {
            Some(record::Result::Wrong(mistake)) => part_marks::of_answer(mistake, item),
            _ if self.has_stopped_short() => {
                part_marks::of_tree(self.work.as_ref()?.open.as_ref()?, item)
            }
            _ => None,
        }
    }

    /// What it lacks, with how much of it counts.
    pub fn standing(&self) -> Option<String> {
        let lack = self.lack()?;
        Some(match self.share.filter(|share| share.done > 0) {
            Some(share) if self.result.is_some() => format!("the first `answer` has only {share}"),
            Some(share) => format!("{lack}, with {share}"),
            None => lack,
        })
    }

    /// Why it does not earn all its points.
    pub fn lack(&self) -> Option<String> {
        let work = match (&self.presence, &self.work) {
            (Presence::Different(why), _) => {
                return Some(format!("another problem stands in its place: {why}"));
            }
            (Presence::Same, Some(work)) => work,
            _ => return Some("not started".into()),
        };
        match &work.fault {
            _ if self.rubric.method == Method::Answer => self.breach(),
            Some(fault) => Some(format!(
                "the step on line {} was refused: {}",
                fault.line,
                fault.message.trim_end_matches('.')
            )),
            None => self.breach().or_else(|| (!self.finished).then(|| "not finished".into())),
        }
    }

    /// How the work is not what the sheet's `%=` lines ask for.
    pub fn breach(&self) -> Option<String> {
        let work = self.work.as_ref()?;
        let helped: usize = [Chooser::Hinted, Chooser::Step, Chooser::Run]
            .map(|chooser| work.moves(chooser))
            .iter()
            .sum();
        Some(match (self.rubric.method, &self.result) {
            (Method::Hand | Method::Claim, _) if helped > 0 => {
                format!("{} came from `step`, `run` or `hint`", count(helped, "move"))
            }
            (Method::Claim, _) if work.unclaimed() > 0 => {
                format!("{} came from `apply`, not `claim`", count(work.unclaimed(), "move"))
            }
            (Method::Answer, None) => "no `answer` yet".into(),
            (Method::Answer, Some(record::Result::Wrong(_))) => {
                "the first `answer` was not right".into()
            }
            (Method::Answer, Some(record::Result::Shown)) => {
                "nomstep was asked for the result before any `answer`".into()
            }
            _ => return None,
        })
    }
}

/// `problems`: the sheet, marked as `nomstep check` would mark it now.
pub fn overview(bench: &Workbench) -> Outcome {
    let (sheet, submission) = (bench.sheet()?, Submission::of(bench, Vec::new()));
    let grades = submission.grades(Some(&sheet.items));
    let row = |grade: &Grade| {
        let order = grade.item?.binding_order_for(bench);
        let is_hidden = grade.rubric.personal && sheet.student.is_none();
        let question = if is_hidden {
            "your own, after `student NAME`".into()
        } else if grade.rubric.method == Method::Answer && !grade.question.has_tree() {
            grade.question.in_words(order)
        } else {
            format!("`{}`", clip(&grade.question.written(order), 70))
        };
        let state = grade.standing().unwrap_or("done".into());
        Some((
            format!("problem {}", grade.number?),
            format!("{question} ({}): {state}", grade.rubric),
        ))
    };
    let (earned, all) = (sum(grades.iter().map(Grade::points)), sheet.total());
    Ok(Reply::new(Body::Table(grades.iter().filter_map(row).collect()))
        .then([format!("Points so far: {earned} of {all}.")]))
}

impl<'a> Grade<'a> {
    fn missing(number: Option<usize>, question: &'a Question, rubric: Rubric) -> Self {
        let presence = Presence::Missing;
        Self {
            number,
            question,
            presence,
            work: None,
            item: None,
            result: None,
            finished: false,
            rubric,
            share: None,
        }
    }

    fn with(&self, presence: Presence, work: Work) -> Self {
        let finished = work.is_finished(self.question.bound());
        let mut grade = Self { presence, finished, work: Some(work), ..self.clone() };
        grade.share = grade.find_share();
        grade
    }

    /// For work that no sheet asks for.
    fn of(number: Option<usize>, presence: Presence, work: &'a Work) -> Self {
        let missing = Self::missing(number, &work.question, Rubric::default());
        Self { presence, finished: work.is_finished(None), work: Some(work.clone()), ..missing }
    }
}

impl Submission {
    /// One grade for each question of `sheet`, and one for each other problem that was worked.
    pub fn grades<'a>(&'a self, sheet: Option<&'a [Item]>) -> Vec<Grade<'a>> {
        let Some(sheet) = sheet else {
            let problems = self.work.iter().filter(|work| work.open.is_some());
            return problems
                .zip(1..)
                .map(|(work, n)| Grade::of(Some(n), Presence::Same, work))
                .collect();
        };
        let mut grades = sheet.iter().zip(1..).map(|(item, n)| self.grade(item, n)).collect_vec();
        let is_foreign = |work: &&Work| !sheet.iter().any(|item| item.question.is(&work.question));
        let mut foreign = self.work.iter().filter(is_foreign).collect_vec();

        // What stands in the place of a missing question is the work that reads most like it.
        for likeness in [1.0, 0.8, 0.0] {
            for missing in grades.iter_mut().filter(|grade| grade.presence == Presence::Missing) {
                let stands_in =
                    |work: &&Work| self.may_stand_in(missing.question, &work.question, likeness);
                if let Some(index) = foreign.iter().position(stands_in) {
                    let work = foreign.remove(index);
                    let why = missing.question.difference(&work.question).unwrap_or_default();
                    *missing = missing.with(Presence::Different(why), work.clone());
                }
            }
        }
        let extra = foreign.into_iter().filter(|work| work.open.is_some());
        grades.extend(extra.map(|work| Grade::of(None, Presence::Extra, work)));
        grades
    }

    /// Of several attempts the last best one counts, or the last finished one, or else the last.
    fn grade<'a>(&self, item: &'a Item, number: usize) -> Grade<'a> {
        let Item { question, rubric, .. } = item;
        let mut missing =
            Grade { item: Some(item), ..Grade::missing(Some(number), question, *rubric) };
        if rubric.method == Method::Answer {
            missing.result = self.record.first_result(question);
        }
        let attempts = self.work.iter().filter(|work| match rubric.method {
            Method::Answer => question.has_the_result_of(&work.question),
            _ => question.is(&work.question),
        });
        let grades =
            attempts.flat_map(Work::versions).map(|work| missing.with(Presence::Same, work));
        let merit =
            |grade: &Grade| (grade.is_right(), (grade.points() * 100.0) as u64, grade.finished);
        grades.max_by_key(merit).unwrap_or(missing)
    }

    /// A student who opened the sheet has typed only its judgements, so little else is a slip.
    fn may_stand_in(&self, set: &Question, typed: &Question, likeness: f64) -> bool {
        let text = |question: &Question| clip(&question.to_string(), 200);
        let least = match (set, typed) {
            (Question::Eval(_), _) => return false,
            _ if self.sheet.is_none() => likeness,
            (Question::Verify(one, _), Question::Verify(other, _)) => {
                return same_problem::difference(one, other).is_none();
            }
            _ => likeness.max(0.8),
        };
        discriminant(set) == discriminant(typed)
            && strsim::normalized_levenshtein(&text(typed), &text(set)) >= least
    }
}
