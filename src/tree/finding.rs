//! A result, as the writers draw it and as a student hands it in.
//!
//! Each calculus works with its own kind of answer, and turns that into one of these.

use crate::term::{Answer, Context, Formula, Term};
use std::fmt;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Finding {
    /// `∇ ⊢ σ with …`. The formulas are conditions that cannot be decided yet.
    Substitution(Answer, Vec<Formula>),
    /// `∇ ⊢ t`
    Term(Context, Term),
    /// Whether a statement is true.
    Holds(bool),
}

impl From<Answer> for Finding {
    fn from(answer: Answer) -> Self {
        Finding::Substitution(answer, Vec::new())
    }
}

impl Finding {
    pub fn substitution(&self) -> Option<&Answer> {
        match self {
            Finding::Substitution(answer, _) => Some(answer),
            _ => None,
        }
    }

    /// What stands after its `with`.
    pub fn conditions(&self) -> Vec<Formula> {
        let Finding::Substitution(answer, waiting) = self else { return Vec::new() };
        let mut conditions: Vec<Formula> = answer.equations().map(|c| (&c).into()).collect();
        conditions.extend(waiting.iter().cloned());
        conditions
    }

    /// The symbols of its terms, when they are written out.
    pub fn size(&self) -> u64 {
        match self {
            Finding::Substitution(answer, _) => answer.size(),
            Finding::Term(_, t) => t.size(),
            Finding::Holds(_) => 1,
        }
    }
}

/// In plain notation, as `answer` reads it.
impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Finding::Substitution(answer, waiting) => {
                write!(f, "{answer}")?;
                for condition in waiting {
                    write!(f, "; {condition:#}")?;
                }
                Ok(())
            }
            Finding::Term(context, t) => write!(f, "{}{t:#}", context.before_turnstile()),
            Finding::Holds(holds) => f.write_str(if *holds { "holds" } else { "fails" }),
        }
    }
}

impl fmt::Debug for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
