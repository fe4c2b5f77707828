//! A result, as the writers draw it and as a student hands it in.
//!
//! Each calculus works with its own kind of answer, and turns that into one of these.

use crate::term::{Answer, BindingOrder, Context, Formula, Term};
use itertools::Itertools;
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

    /// In plain notation, as `answer` reads it.
    pub fn written(&self, order: BindingOrder) -> String {
        match self {
            Finding::Substitution(answer, waiting) => {
                let mut text = order.answer(answer);
                for condition in waiting {
                    text += &format!("; {condition:#}");
                }
                text
            }
            Finding::Term(context, t) => format!("{}{t:#}", context.before_turnstile()),
            Finding::Holds(true) => "holds".into(),
            Finding::Holds(false) => "fails".into(),
        }
    }

    /// A whole answer, as `answer` reads it: `none`, or these with `or` between.
    pub fn all_written(all: &[Self], order: BindingOrder) -> String {
        if all.is_empty() {
            return "none".into();
        }
        all.iter().map(|one| one.written(order)).join(" or ")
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

/// As it is saved.
impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.written(BindingOrder::VariableFirst))
    }
}

impl fmt::Debug for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
