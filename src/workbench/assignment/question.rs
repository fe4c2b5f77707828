//! What a sheet can ask, and whether two questions are the same.

use super::same_problem::{self, as_problem};
use crate::solve::Comparable;
use crate::syntax::{Command, Expression, Judgement, Start, Version};
use crate::term::{Answer, Problem, Symbol, Theory, Vocabulary};
use itertools::Itertools;
use std::fmt;
use std::rc::Rc;

/// What a sheet can ask for. A tree has the bound under which it was opened.
#[derive(Clone)]
pub enum Question {
    Problem(Rc<Problem>, Option<usize>),
    Prove(Judgement),
    Derive(Judgement),
    /// `enumerate`. Its symbols are those that a solution may be built from.
    Solutions(Rc<Problem>),
    Verify(Rc<Problem>, Answer),
    Eval(Expression),
    Program(Rc<ProgramText>, Option<usize>),
}

/// A term to rewrite or a query, in plain notation.
pub struct ProgramText {
    pub opening: String,
    /// What is to be done with it, in words that go before it.
    pub task: &'static str,
    /// Its rules or its clauses.
    pub definitions: Vec<String>,
    /// The two as version 1 saves them, with no brackets around a tuple that is a last argument.
    pub uncounted: (String, Vec<String>),
    pub version: Version,
    /// Its symbols, with which are C and AC.
    pub names: Vocabulary,
}

impl ProgramText {
    /// Its rules or clauses as a reader wants them: with no command before them, and `_` as `_`.
    pub fn written(&self) -> Vec<String> {
        let mut all = Vec::new();
        for definition in &self.definitions {
            let mut parts = definition.split_once(' ').unwrap_or_default().1.split("__");
            let first = parts.next().unwrap_or_default();
            let rest = parts.map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit()));
            all.push(std::iter::once(first).chain(rest).join("_"));
        }
        all
    }

    /// Its opening, and its definitions in order, as far as `version` tells them apart.
    fn text(&self, version: Version) -> (&str, Vec<&String>) {
        let (opening, definitions) = match version {
            Version::One => (&self.uncounted.0, &self.uncounted.1),
            Version::Two | Version::Three => (&self.opening, &self.definitions),
        };
        (opening, definitions.iter().sorted().collect())
    }

    fn theories(&self) -> Vec<(Symbol, Theory)> {
        self.names.symbols.iter().map(|(f, (theory, _))| (*f, *theory)).collect()
    }

    fn difference(&self, typed: &Self) -> Option<&'static str> {
        let version = self.version.min(typed.version);
        let own = self.text(version);
        let other = typed.text(version);
        if own.0 != other.0 {
            Some("it has another term or other goals")
        } else if own.1 != other.1 {
            Some("it has other rules or clauses")
        } else if self.theories() != typed.theories() {
            Some("other symbols are C or AC in it")
        } else {
            None
        }
    }
}

impl Question {
    /// How `typed` is not this question.
    pub fn difference(&self, typed: &Question) -> Option<String> {
        match (self, typed) {
            (Question::Problem(set, _), Question::Problem(typed, _)) => {
                same_problem::difference(set, typed)
            }
            (Question::Solutions(set), Question::Solutions(typed)) => {
                let commuting = |problem: &Problem| {
                    let all = problem.names.symbols.iter().map(|(f, (theory, _))| (*f, *theory));
                    all.filter(|(_, theory)| *theory != Theory::Free).collect_vec()
                };
                same_problem::difference(set, typed).or_else(|| {
                    (commuting(set) != commuting(typed))
                        .then(|| "other symbols are C or AC in it".into())
                })
            }
            (Question::Prove(set), Question::Prove(typed))
            | (Question::Derive(set), Question::Derive(typed)) => {
                same_problem::difference(&as_problem(set), &as_problem(typed))
            }
            (Question::Verify(problem, set), Question::Verify(other, typed)) => {
                let comparable = |answer: &Answer| Comparable::of(problem, answer.clone());
                let set = comparable(set);
                let typed = comparable(typed);
                let on_another = same_problem::difference(problem, other)
                    .map(|why| format!("it is about another problem: {why}"));
                on_another.or_else(|| {
                    (!set.subsumes(&typed) || !typed.subsumes(&set))
                        .then(|| "it checks another substitution or context".into())
                })
            }
            (Question::Eval(set), Question::Eval(typed)) => {
                let is_same = set.term == typed.term && set.acting().eq(typed.acting());
                if is_same { None } else { Some("it has another term".into()) }
            }
            (Question::Program(set, _), Question::Program(typed, _)) => {
                set.difference(typed).map(String::from)
            }
            _ => Some("it is another kind of question".into()),
        }
    }

    pub fn is(&self, other: &Question) -> bool {
        self.difference(other).is_none()
    }

    /// Whether the result of one is that of the other.
    pub fn has_the_result_of(&self, other: &Question) -> bool {
        match (self, other) {
            (Self::Prove(own), Self::Derive(_)) => Self::Derive(own.clone()).is(other),
            (Self::Derive(own), Self::Prove(_)) => Self::Prove(own.clone()).is(other),
            _ => self.is(other),
        }
    }

    pub fn has_tree(&self) -> bool {
        matches!(self, Self::Problem(..) | Self::Derive(_) | Self::Solutions(_) | Self::Program(..))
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
            Question::Derive(judgement) => write!(f, "derive {judgement}"),
            Question::Solutions(problem) => {
                Command::Enumerate(Start::Equations(problem.clone())).fmt(f)
            }
            Question::Verify(_, solution) => write!(f, "verify {solution}"),
            Question::Eval(expression) => write!(f, "eval {}", expression.typed),
            Question::Program(program, _) => f.write_str(&program.opening),
        }
    }
}
