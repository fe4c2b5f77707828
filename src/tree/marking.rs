//! What a student writes for `claim`, and what a calculus says of that and of an `answer`.

use super::{Ending, Finding, GivenNames, Move};
use crate::mistake::{Diagnosis, Slip};
use crate::term::{BindingOrder, Constraint, Formula, Term, Var, VariableNames};
use itertools::Itertools;

/// What the student says that a move yields in one child.
#[derive(Clone, Default)]
pub struct Claim {
    pub bindings: Vec<(Var, Term)>,
    pub formulas: Vec<Formula>,
    /// Whether a permutation was written before a term that is no variable, for nomstep to apply.
    pub unevaluated: bool,
    /// Whether it says that the move gives up.
    pub fails: bool,
}

/// A claim that is right.
pub struct Accepted {
    pub mv: Move,
    /// Which child was written, from 0.
    pub child: usize,
    /// How nomstep's spelling of it differs from the student's.
    pub remark: Option<String>,
    /// What the student calls the variables and atoms of the child.
    pub names: GivenNames,
}

/// Why a claim makes no move.
pub enum Objection {
    /// What it names is no legal move.
    NoMove(String),
    /// The move has more children than there is room for.
    TooMany(Move),
    /// The move yields something else.
    Slip(Slip),
}

impl From<String> for Objection {
    fn from(why: String) -> Self {
        Objection::NoMove(why)
    }
}

/// Matches each of `claims` with a different one of the `children` of a move, and accepts the first.
pub fn each_a_child(
    mv: Move,
    children: usize,
    claims: &[Claim],
    is_child: &dyn Fn(&Claim, usize) -> bool,
    slip: &dyn Fn(&Claim) -> Slip,
) -> Result<Accepted, Objection> {
    let mut taken: Vec<usize> = Vec::new();
    for (claim, part) in claims.iter().zip(1..) {
        if let Some(child) = (0..children).find(|n| !taken.contains(n) && is_child(claim, *n)) {
            taken.push(child);
            continue;
        }
        return Err(Objection::Slip(if taken.iter().any(|n| is_child(claim, *n)) {
            format!("part {part} of your claim is a child that you have written already").into()
        } else if claims.len() > 1 {
            slip(claim).in_part(part)
        } else {
            slip(claim)
        }));
    }
    Ok(Accepted { mv, child: taken[0], remark: None, names: GivenNames::default() })
}

/// The verdict on an `answer`.
#[derive(Clone)]
pub struct Assessment {
    pub is_right: bool,
    /// What one right answer is called.
    pub noun: &'static str,
    /// What was handed in, each with why it is wrong if it is.
    pub answers: Vec<(Finding, Option<String>)>,
    /// Whether those that are right are all there is. `None` if a bound was met.
    pub complete: Option<bool>,
    pub missed: Option<Finding>,
    pub subject: Subject,
    pub comments: Vec<Comment>,
    /// The mistakes that lead to exactly what was written, the likeliest first.
    pub diagnoses: Vec<Diagnosis>,
}

/// What an `answer` is about.
#[derive(Clone)]
pub enum Subject {
    /// One covers all its instances.
    Unifiers,
    /// Normal forms, or the answers of a query.
    Results,
    /// With where it fails, if it does.
    Statement { flaw: Option<String> },
    /// A term or a substitution, with what is wrong with the student's.
    Value { slip: Option<String> },
}

/// What else the student should know about a verdict.
#[derive(Clone)]
pub enum Comment {
    /// Why the search may have missed something.
    Unsure(&'static str),
    /// A wrong answer binds a variable that stands in another of its terms.
    BindingsActAtOnce,
    /// The right answer is not shown, and this command shows it.
    TryAgain(&'static str),
    /// It would be right under this setting.
    RightWithOrder(BindingOrder),
    RightWithVariables(VariableNames),
}

impl Assessment {
    /// For a question that has just one answer.
    pub fn of_one(is_right: bool, subject: Subject) -> Self {
        Self {
            is_right,
            noun: "answer",
            answers: Vec::new(),
            complete: Some(is_right),
            missed: None,
            subject,
            comments: Vec::new(),
            diagnoses: Vec::new(),
        }
    }

    /// For a list of results, compared with those of a search that came to this `ending`.
    pub fn of_all(
        answers: Vec<(Finding, Option<String>)>,
        missed: Option<Finding>,
        ending: Ending,
        noun: &'static str,
    ) -> Self {
        let complete = match (&missed, ending) {
            (Some(_), _) => Some(false),
            (None, Ending::Complete) => Some(true),
            (None, _) => None,
        };
        let mut found =
            Self { noun, answers, complete, missed, ..Self::of_one(false, Subject::Results) };
        found.is_right = !found.is_refuted();
        if let Ending::Unsure(reason) = ending {
            found.comments.push(Comment::Unsure(reason));
        }
        found
    }

    /// Whether something was found wrong with it. At a bound it may be neither this nor right.
    pub fn is_refuted(&self) -> bool {
        self.complete == Some(false) || self.wrong() > 0
    }

    /// Whether the question is known to have no solution, normal form or answer at all.
    pub fn has_no_result(&self) -> bool {
        let is_list = matches!(self.subject, Subject::Unifiers | Subject::Results);
        is_list && self.complete == Some(true) && self.wrong() == self.answers.len()
    }

    pub fn wrong(&self) -> usize {
        self.answers.iter().filter(|(_, fault)| fault.is_some()).count()
    }
}

impl Claim {
    pub fn binds(&self, x: Var) -> bool {
        self.bindings.iter().any(|(own, _)| *own == x)
    }

    pub fn constraints(&self) -> Vec<Constraint> {
        self.formulas.iter().filter_map(Formula::as_constraint).collect()
    }

    /// All of it as constraints, each once. No figure orients the equations of an AC step, so
    /// there a binding counts as one.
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
