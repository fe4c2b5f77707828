//! What a student writes for `claim`, and what a calculus says of that and of an `answer`.

use super::{Finding, Move};
use crate::term::{Constraint, Formula, Term, Var};
use itertools::Itertools;

/// What the student says that a move yields in one child.
#[derive(Clone, Default)]
pub struct Claim {
    pub bindings: Vec<(Var, Term)>,
    pub formulas: Vec<Formula>,
    /// Whether a permutation was written before a term that is no variable, for nomstep to apply.
    pub unevaluated: bool,
}

/// A claim that is right.
pub struct Accepted {
    pub mv: Move,
    /// Which child was written, from 0.
    pub child: usize,
    /// How nomstep's spelling of it differs from the student's.
    pub remark: Option<String>,
}

/// Why a claim makes no move.
pub enum Objection {
    /// What it names is no legal move.
    NoMove(String),
    /// The move has more children than there is room for.
    TooMany(Move),
    /// The move yields something else. This names the mistake, and does not give the result away.
    Slip(String),
}

impl From<String> for Objection {
    fn from(why: String) -> Self {
        Objection::NoMove(why)
    }
}

/// The verdict on an `answer`.
pub struct Assessment {
    /// What was handed in, each with why it is wrong if it is.
    pub answers: Vec<(Finding, Option<String>)>,
    /// Whether those that are right are all there is. `None` if a bound was met.
    pub complete: Option<bool>,
    pub missed: Option<Finding>,
    /// All of that in sentences.
    pub verdict: Vec<String>,
}

impl Assessment {
    pub fn is_right(&self) -> bool {
        self.complete == Some(true) && !self.is_refuted()
    }

    /// Whether something was found wrong with it. At a bound it may be neither this nor right.
    pub fn is_refuted(&self) -> bool {
        self.complete == Some(false) || self.wrong() > 0
    }

    pub fn wrong(&self) -> usize {
        self.answers.iter().filter(|(_, fault)| fault.is_some()).count()
    }
}

impl Claim {
    pub fn constraints(&self) -> Vec<Constraint> {
        self.formulas.iter().filter_map(Formula::as_constraint).collect()
    }

    /// All of it as constraints, each once. No figure orients the equations of an AC step, so
    /// there a binding does for one.
    pub fn as_constraints(&self) -> Vec<Constraint> {
        let mut all = self.constraints();
        for (x, t) in &self.bindings {
            all.push(Constraint::Equal(Term::var(*x), t.clone()));
        }
        all.into_iter().unique().collect()
    }

    pub fn of(constraints: &[Constraint]) -> Self {
        Self { formulas: constraints.iter().map(Formula::from).collect(), ..Self::default() }
    }
}
