//! Holds a submission against a sheet.

use super::sameness::{self, as_problem};
use super::submission::{Submission, Work};
use crate::solve::Comparable;
use crate::term::Answer;
use crate::tree::Chooser;
use crate::words::{clip, count};
use crate::workbench::{Body, Item, Method, Outcome, Question, Reply, Terms, Workbench, record};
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
pub struct Grade<'a> {
    /// The number of the question, from 1, on the sheet or else in the submission.
    pub number: Option<usize>,
    pub question: &'a Question,
    pub presence: Presence,
    pub work: Option<&'a Work>,
    pub finished: bool,
    pub terms: Terms,
}

impl Grade<'_> {
    /// Whether it is the right question, worked as the sheet wants with no step refused.
    pub fn is_right(&self) -> bool {
        self.lack().is_none()
    }

    pub fn points(&self) -> f64 {
        if self.is_right() { self.terms.points } else { 0.0 }
    }

    /// Why it earns nothing.
    pub fn lack(&self) -> Option<String> {
        let work = match (&self.presence, self.work) {
            (Presence::Different(why), _) => {
                return Some(format!("another problem stands in its place: {why}"));
            }
            (Presence::Same, Some(work)) => work,
            _ => return Some("not started".into()),
        };
        match &work.fault {
            _ if self.terms.method == Method::Answer => self.breach(),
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
        let work = self.work?;
        let helped: usize = [Chooser::Hinted, Chooser::Step, Chooser::Run]
            .map(|chooser| work.moves(chooser))
            .iter()
            .sum();
        Some(match (self.terms.method, work.result) {
            (Method::Hand | Method::Claim, _) if helped > 0 => {
                format!("{} came from `step`, `run` or `hint`", count(helped, "move"))
            }
            (Method::Claim, _) if work.unclaimed() > 0 => {
                format!("{} came from `apply`, not `claim`", count(work.unclaimed(), "move"))
            }
            (Method::Answer, None) => "no `answer` yet".into(),
            (Method::Answer, Some(record::Result::Wrong)) => {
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
        let is_hidden = grade.terms.personal && sheet.student.is_none();
        let question = if is_hidden {
            "your own, after `student NAME`".into()
        } else {
            format!("`{}`", clip(&grade.question.to_string(), 70))
        };
        let state = if grade.presence == Presence::Same {
            grade.lack().unwrap_or("done".into())
        } else {
            "not started".into()
        };
        Some((
            format!("problem {}", grade.number?),
            format!("{question} ({}): {state}", grade.terms),
        ))
    };
    let (earned, all) = (
        grades.iter().map(Grade::points).sum::<f64>(),
        sheet.items.iter().map(|item| item.terms.points).sum::<f64>(),
    );
    Ok(Reply::new(Body::Table(grades.iter().filter_map(row).collect()))
        .then([format!("Points so far: {earned} of {all}.")]))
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
        (Question::Program(set, _), Question::Program(typed, _)) => {
            let theories = |program: &record::Program| {
                program.names.symbols.iter().map(|(f, (theory, _))| (*f, *theory)).collect_vec()
            };
            let differences = [
                (set.opening != typed.opening, "it has another term or other goals"),
                (
                    !set.definitions.iter().sorted().eq(typed.definitions.iter().sorted()),
                    "it has other rules or clauses",
                ),
                (theories(set) != theories(typed), "other symbols are C or AC in it"),
            ];
            differences.into_iter().find(|(differs, _)| *differs).map(|(_, how)| how.into())
        }
        _ => Some("it is another kind of question".into()),
    }
}

fn grade<'a>(
    number: Option<usize>,
    question: &'a Question,
    presence: Presence,
    work: Option<&'a Work>,
    terms: Terms,
) -> Grade<'a> {
    Grade {
        number,
        question,
        presence,
        work,
        finished: work.is_some_and(|work| work.is_finished(question.bound())),
        terms,
    }
}

impl Submission {
    /// One grade for each question of `sheet`, and one for each other problem that was worked.
    /// Of several attempts at one question the last right one counts, or the last finished one,
    /// or else the last.
    pub fn grades<'a>(&'a self, sheet: Option<&'a [Item]>) -> Vec<Grade<'a>> {
        let own = |number, presence, work: &'a Work| Grade {
            finished: work.is_finished(None),
            ..grade(number, &work.question, presence, Some(work), Terms::default())
        };
        let Some(sheet) = sheet else {
            let problems = self.work.iter().filter(|work| work.open.is_some());
            return problems.zip(1..).map(|(work, n)| own(Some(n), Presence::Same, work)).collect();
        };
        let answers =
            |question: &Question, work: &Work| difference(question, &work.question).is_none();
        let mut foreign: Vec<&Work> = self
            .work
            .iter()
            .filter(|work| !sheet.iter().any(|item| answers(&item.question, work)))
            .collect();
        let mut grades: Vec<Grade> = Vec::new();
        for (Item { question, terms, .. }, number) in sheet.iter().zip(1..) {
            let attempts = self.work.iter().filter(|work| answers(question, work));
            let mut attempts = attempts
                .map(|work| grade(Some(number), question, Presence::Same, Some(work), *terms))
                .collect_vec();
            // Opening a problem again gives no second first `answer`.
            if let Some(first) = attempts.iter().position(|grade| {
                terms.method == Method::Answer
                    && grade.work.is_some_and(|work| work.result.is_some())
            }) {
                attempts = vec![attempts.swap_remove(first)];
            }
            let best = attempts.into_iter().max_by_key(|grade| (grade.is_right(), grade.finished));
            grades.push(
                best.unwrap_or_else(|| {
                    grade(Some(number), question, Presence::Missing, None, *terms)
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
                        missing.terms,
                    );
                }
            }
        }
        grades.extend(
            foreign
                .into_iter()
                .filter(|work| work.open.is_some())
                .map(|work| own(None, Presence::Extra, work)),
        );
        grades
    }
}
