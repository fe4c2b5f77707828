//! Grades a submission: finds the work on each question, and says how it stands.

use super::part_marks::{self, Share};
use super::submission::{Submission, Work};
use super::wrong_steps::{Allowance, RefusedStep};
use super::{record, same_problem};
use crate::mistake::Mistake;
use crate::syntax::Refusal;
use crate::term::BindingOrder;
use crate::tree::Chooser;
use crate::words::clip;
use crate::workbench::{Item, Method, Question, Rubric, Workbench};
use itertools::Itertools;
use std::mem::discriminant;

/// How a student stands on one question. Only `Right` earns all its points.
#[derive(Clone, PartialEq, Eq)]
pub enum Standing {
    Right,
    NotStarted,
    /// Another problem stands in its place, and differs in this way.
    OtherProblem(String),
    RefusedStep {
        line: usize,
        message: String,
    },
    /// So many moves came from `step`, `run` or `hint`.
    Helped(usize),
    /// So many came from `apply`, where claims were wanted.
    Unclaimed(usize),
    Unfinished,
    NoAnswerYet,
    WrongAnswer,
    /// nomstep was asked for the result before any `answer`.
    ResultShown,
}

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
    pub result: Option<record::FirstResult>,
    pub finished: bool,
    pub rubric: Rubric,
    /// What counts under `%= partial`, if it is not right.
    pub share: Option<Share>,
    /// The moves and claims that a screen refused.
    pub wrong_steps: Vec<RefusedStep>,
}

impl Grade<'_> {
    pub fn is_right(&self) -> bool {
        self.standing() == Standing::Right
    }

    pub fn standing(&self) -> Standing {
        let work = match (&self.presence, &self.work) {
            (Presence::Different(why), _) => return Standing::OtherProblem(why.clone()),
            (Presence::Same, Some(work)) => work,
            _ => return Standing::NotStarted,
        };
        if self.rubric.method == Method::Answer {
            return self.breach().unwrap_or(Standing::Right);
        }
        if let Some(fault) = &work.fault {
            return Standing::RefusedStep { line: fault.line, message: fault.message.clone() };
        }
        self.breach().unwrap_or(if self.finished { Standing::Right } else { Standing::Unfinished })
    }

    /// How the work is not of the kind that the rubric asks for.
    pub fn breach(&self) -> Option<Standing> {
        let work = self.work.as_ref()?;
        let helped =
            work.moves(Chooser::Hinted) + work.moves(Chooser::Step) + work.moves(Chooser::Run);
        match (self.rubric.method, &self.result) {
            (Method::Hand | Method::Claim, _) if helped > 0 => Some(Standing::Helped(helped)),
            (Method::Claim, _) if work.unclaimed() > 0 => {
                Some(Standing::Unclaimed(work.unclaimed()))
            }
            (Method::Answer, None) => Some(Standing::NoAnswerYet),
            (Method::Answer, Some(record::FirstResult::Wrong(_))) => Some(Standing::WrongAnswer),
            (Method::Answer, Some(record::FirstResult::Shown)) => Some(Standing::ResultShown),
            _ => None,
        }
    }

    pub fn allowance(&self) -> Option<Allowance> {
        Some(Allowance { made: self.wrong_steps.len(), free: self.rubric.mistakes? })
    }

    /// The mistakes of the table that were made, each as often as it was the likeliest.
    pub fn mistakes(&self) -> Vec<Mistake> {
        let mut all = Vec::new();
        for step in &self.wrong_steps {
            all.extend(step.mistakes.first());
        }
        if let Some(record::FirstResult::Wrong(wrong)) = &self.result {
            all.extend(wrong.found.diagnoses.first().map(|diagnosis| diagnosis.mistake));
        }
        all
    }

    /// Less than all the points is rounded down to hundredths.
    pub fn points(&self) -> f64 {
        let fifths = self.allowance().map_or(5, Allowance::fifths);
        let Share { done, all } = match self.share {
            _ if self.is_right() && fifths == 5 => return self.rubric.points,
            _ if self.is_right() => Share { done: 1, all: 1 },
            Some(share) => share,
            None => return 0.0,
        };
        let earned = self.rubric.points * done as f64 / all as f64;
        (earned * (20 * fifths) as f64 + 1e-9).floor() / 100.0
    }

    fn find_share(&self) -> Option<Share> {
        let item = self.item.filter(|item| item.rubric.partial)?;
        if let Some(record::FirstResult::Wrong(wrong)) = &self.result {
            return part_marks::of_answer(wrong, item);
        }
        if self.standing() != Standing::Unfinished {
            return None;
        }
        part_marks::of_tree(self.work.as_ref()?.open.as_ref()?, item)
    }
}

/// One problem of the open sheet, as the student may see it.
pub struct ProblemMark {
    pub item: Item,
    /// Whether it is a personal exercise, and the student has not given their name yet.
    pub is_hidden: bool,
    pub order: BindingOrder,
    pub standing: Standing,
    pub share: Option<Share>,
    pub allowance: Option<Allowance>,
    pub points: f64,
}

impl Workbench {
    /// The open sheet, marked as `nomstep check` would mark it now.
    pub fn marks(&self) -> Result<Vec<ProblemMark>, Refusal> {
        let sheet = self.sheet()?;
        let submission = Submission::of(self, Vec::new());
        let mut marks = Vec::new();
        for (item, grade) in sheet.items.iter().zip(submission.grades(Some(&sheet.items))) {
            marks.push(ProblemMark {
                item: item.clone(),
                is_hidden: item.rubric.personal && sheet.student.is_none(),
                order: item.binding_order_for(self),
                standing: grade.standing(),
                share: grade.share,
                allowance: grade.allowance(),
                points: grade.points(),
            });
        }
        Ok(marks)
    }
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
            wrong_steps: Vec::new(),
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

        // What stands in the place of a missing question is the work that reads most like it. The
        // closest pairs are made first. This only words the report: such work earns nothing.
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
        missing.wrong_steps = self.record.wrong_steps_on(question);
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
