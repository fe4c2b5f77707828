//! What a sheet can ask, and whether two questions are the same.

use crate::practice::sameness::{self, as_problem};
use crate::solve::Comparable;
use crate::syntax::Judgement;
use crate::term::{Answer, Problem, Vocabulary};
use itertools::Itertools;
use std::fmt;
use std::rc::Rc;

/// What a sheet can ask for. A tree has the bound under which it was opened.
#[derive(Clone)]
pub enum Question {
    Problem(Rc<Problem>, Option<usize>),
    Prove(Judgement),
    Verify(Rc<Problem>, Answer),
    Program(Rc<Program>, Option<usize>),
}

/// A term to rewrite or a query, in plain notation.
pub struct Program {
    pub opening: String,
    /// Its rules or its clauses.
    pub definitions: Vec<String>,
    /// Its symbols, with which are C and AC.
    pub names: Vocabulary,
}

impl Question {
    /// How `typed` is not this question.
    pub fn difference(&self, typed: &Question) -> Option<String> {
        match (self, typed) {
            (Question::Problem(set, _), Question::Problem(typed, _)) => {
                sameness::difference(set, typed)
            }
            (Question::Prove(set), Question::Prove(typed)) => {
                sameness::difference(&as_problem(set), &as_problem(typed))
            }
            (Question::Verify(problem, set), Question::Verify(other, typed)) => {
                let comparable = |answer: &Answer| Comparable::of(problem, answer.clone());
                let (set, typed) = (comparable(set), comparable(typed));
                let on_another = sameness::difference(problem, other)
                    .map(|why| format!("it is about another problem: {why}"));
                on_another.or_else(|| {
                    (!set.subsumes(&typed) || !typed.subsumes(&set))
                        .then(|| "it checks another substitution or context".into())
                })
            }
            (Question::Program(set, _), Question::Program(typed, _)) => {
                let theories = |program: &Program| {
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

    pub fn is(&self, other: &Question) -> bool {
        self.difference(other).is_none()
    }

    pub fn has_tree(&self) -> bool {
        matches!(self, Self::Problem(..) | Self::Program(..))
    }

    pub fn bound(&self) -> Option<usize> {
        if let Self::Problem(_, bound) | Self::Program(_, bound) = self { *bound } else { None }
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Question::Problem(problem, _) => problem.fmt(f),
            // Applying the permutation is the question.
            Question::Prove(judgement) if judgement.unevaluated.contains(&true) => {
                write!(f, "prove {}", judgement.typed)
            }
            Question::Prove(judgement) => write!(f, "prove {judgement}"),
            Question::Verify(_, solution) => write!(f, "verify {solution}"),
            Question::Program(program, _) => f.write_str(&program.opening),
        }
    }
}
