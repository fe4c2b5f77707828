//! Holds a submission against a sheet.

use super::sameness::{self, as_problem};
use super::submission::{Question, Submission, Work};
use crate::solve::Comparable;
use crate::term::Answer;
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
pub struct Grade<'a> {
    /// The number of the question, from 1, on the sheet or else in the submission.
    pub number: Option<usize>,
    pub question: &'a Question,
    pub presence: Presence,
    pub work: Option<&'a Work>,
    pub finished: bool,
}

impl Grade<'_> {
    /// Whether it is the right question, worked to the end with no step refused.
    pub fn is_right(&self) -> bool {
        self.presence == Presence::Same
            && self.finished
            && self.work.is_some_and(|work| work.fault.is_none())
    }
}

/// How `typed` is not the question that was `set`.
fn difference(set: &Question, typed: &Question) -> Option<String> {
    match (set, typed) {
        (Question::Problem(set, _), Question::Problem(typed, _)) => {
            sameness::difference(set, typed)
        }
        (Question::Prove(set), Question::Prove(typed)) => {
            sameness::difference(&as_problem(set), &as_problem(typed))
        }
        (Question::Verify(problem, set), Question::Verify(other, typed)) => {
            let comparable = |answer: &Answer| {
                Comparable::new(answer.clone(), &problem.names.vars, problem.has_ac)
            };
            let (set, typed) = (comparable(set), comparable(typed));
            let on_another = sameness::difference(problem, other)
                .map(|why| format!("it is about another problem: {why}"));
            on_another.or_else(|| {
                (!set.subsumes(&typed) || !typed.subsumes(&set))
                    .then(|| "it checks another substitution or context".into())
            })
        }
        _ => Some("it is another kind of question".into()),
    }
}

fn grade<'a>(
    number: Option<usize>,
    question: &'a Question,
    presence: Presence,
    work: Option<&'a Work>,
    bound: Option<usize>,
) -> Grade<'a> {
    Grade {
        number,
        question,
        presence,
        work,
        finished: work.is_some_and(|work| work.is_finished(bound)),
    }
}

impl Submission {
    /// One grade for each question of `sheet`, and one for each other problem that was worked.
    /// Of several attempts at one question the last right one counts, or the last finished one,
    /// or else the last.
    pub fn grades<'a>(&'a self, sheet: Option<&'a [Question]>) -> Vec<Grade<'a>> {
        let own = |number, presence, work: &'a Work| {
            grade(number, &work.question, presence, Some(work), None)
        };
        let Some(sheet) = sheet else {
            let problems = self.work.iter().filter(|work| work.tree.is_some());
            return problems.zip(1..).map(|(work, n)| own(Some(n), Presence::Same, work)).collect();
        };
        let answers =
            |question: &Question, work: &Work| difference(question, &work.question).is_none();
        let mut foreign: Vec<&Work> = self
            .work
            .iter()
            .filter(|work| !sheet.iter().any(|question| answers(question, work)))
            .collect();
        let mut grades: Vec<Grade> = Vec::new();
        for (question, number) in sheet.iter().zip(1..) {
            let bound = if let Question::Problem(_, bound) = question { *bound } else { None };
            let attempts = self.work.iter().filter(|work| answers(question, work));
            let attempts = attempts
                .map(|work| grade(Some(number), question, Presence::Same, Some(work), bound));
            let best = attempts.max_by_key(|grade| (grade.is_right(), grade.finished));
            grades.push(
                best.unwrap_or_else(|| {
                    grade(Some(number), question, Presence::Missing, None, bound)
                }),
            );
        }
        // What stands in the place of a missing question is the work that reads most like it.
        for likeness in [1.0, 0.8, 0.0] {
            for missing in grades.iter_mut().filter(|grade| grade.presence == Presence::Missing) {
                let text = |question: &Question| crate::words::clip(&question.to_string(), 200);
                let is_like = |work: &&Work| {
                    discriminant(&work.question) == discriminant(missing.question)
                        && strsim::normalized_levenshtein(
                            &text(&work.question),
                            &text(missing.question),
                        ) >= likeness
                };
                if let Some(work) =
                    foreign.iter().position(is_like).map(|index| foreign.remove(index))
                {
                    let why = difference(missing.question, &work.question).unwrap_or_default();
                    *missing = grade(
                        missing.number,
                        missing.question,
                        Presence::Different(why),
                        Some(work),
                        None,
                    );
                }
            }
        }
        grades.extend(
            foreign
                .into_iter()
                .filter(|work| work.tree.is_some())
                .map(|work| own(None, Presence::Extra, work)),
        );
        grades
    }
}
