//! Unification and matching.

use super::term::{atom, variable};
use super::{Context, Error, Limits, Substitution, Term};
use crate::term::{self, Constraint, Kind, Shape, System, Theory, Var};
use crate::{halt, solve};
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// Equations and freshness constraints that are to be solved together.
///
/// If an AC symbol occurs anywhere in it, no variable stands for a tuple (ACM Def. 2).
#[derive(Clone, Debug, Default)]
pub struct Problem {
    is_matching: bool,
    context: Context,
    constraints: Vec<Constraint>,
    protected: Vec<Var>,
}

/// A most general way to solve a [`Problem`].
#[derive(Clone, Debug)]
pub struct Answer {
    context: Context,
    substitution: Substitution,
    fixed_points: Vec<(Term, Term)>,
}

/// Why [`Problem::solve`] gave no more answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// Every solution is an instance of one of them.
    Complete,
    /// The callback wanted no more.
    Enough,
}

impl Problem {
    /// A unification problem with nothing to solve yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The same for matching: no variable of a right-hand side is instantiated. An answer may still
    /// assume that an atom is fresh for one, so look at its [`context`](Answer::context).
    pub fn matching() -> Self {
        Self { is_matching: true, ..Self::default() }
    }

    /// Asks that `s` and `t` be made equivalent.
    pub fn equate(&mut self, s: &Term, t: &Term) -> &mut Self {
        self.constraints.push(Constraint::Equal(s.0.clone(), t.0.clone()));
        self
    }

    /// Asks that the atom `a` be fresh for `t`.
    pub fn keep_fresh(&mut self, a: &str, t: &Term) -> Result<&mut Self, Error> {
        self.constraints.push(Constraint::Fresh(atom(a)?, t.0.clone()));
        Ok(self)
    }

    /// Keeps the variable `x` from being instantiated.
    pub fn protect(&mut self, x: &str) -> Result<&mut Self, Error> {
        self.protected.push(variable(x)?);
        Ok(self)
    }

    /// Takes `context` as given, in place of any earlier one.
    pub fn assume(&mut self, context: &Context) -> &mut Self {
        self.context = context.clone();
        self
    }

    /// Terms of two signatures may give one symbol two theories, and would then never unify.
    fn check_theories(&self) -> Result<(), Error> {
        let mut theories = BTreeMap::new();
        for t in term::subterms(self.constraints.iter().flat_map(Constraint::terms)) {
            let (f, theory) = match t.shape() {
                Shape::App(f, _) => (f, Theory::Free),
                Shape::Comm(f, ..) => (f, Theory::Comm),
                Shape::Sum(f, _) => (f, Theory::Ac),
                _ => continue,
            };
            if *theories.entry(*f).or_insert(theory) != theory {
                return Err(Error::refused(format!(
                    "`{f}` is {} in one term and not in another. Build them with one `Signature`.",
                    theory.adjective()
                )));
            }
        }
        Ok(())
    }

    pub(super) fn posed(&self) -> Result<term::Problem, Error> {
        self.check_theories()?;
        let kind = if self.is_matching { Kind::Match } else { Kind::Unify };
        let context = self.context.0.clone();
        let constraints = self.constraints.clone();
        Ok(term::Problem::new(System::C, kind, context, constraints, self.protected.clone()))
    }

    /// Hands `take` the answers one at a time, until it breaks. After an `Err`, those that it has
    /// been given are right, but there may be others.
    ///
    /// With an AC symbol an answer may have new variables: `_1`, `_2` and so on, as far as the
    /// problem does not use them. Rename them before you put the answers of two problems together.
    pub fn solve(
        &self,
        limits: &Limits,
        mut take: impl FnMut(Answer) -> ControlFlow<()>,
    ) -> Result<Ending, Error> {
        limits.run(|| {
            let problem = self.posed()?;
            let ending = solve::answers(&problem, |answer| {
                halt::poll();
                take(Answer::new(&answer, &problem))
            });
            match ending {
                solve::Ending::Halted(halt) => Err(Error::halted(halt)),
                solve::Ending::Enough => Ok(Ending::Enough),
                _ => Ok(Ending::Complete),
            }
        })
    }

    /// The first answer, or `None` if there is no solution. With no C or AC symbol it is the only one.
    pub fn first(&self, limits: &Limits) -> Result<Option<Answer>, Error> {
        let mut first = None;
        self.solve(limits, |answer| {
            first = Some(answer);
            ControlFlow::Break(())
        })?;
        Ok(first)
    }
}

impl Answer {
    pub(super) fn new(answer: &term::Answer, problem: &term::Problem) -> Self {
        let mut answer = answer.expanded(&problem.names);
        if !problem.names.has(Theory::Comm) && !problem.names.has(Theory::Ac) {
            answer = answer.with_fixpoints_as_freshness();
        }
        let mut fixed_points = Vec::new();
        for (pi, x) in &answer.fixpoints {
            fixed_points.push((Term(term::Term::susp(pi.clone(), *x)), Term(term::Term::var(*x))));
        }
        let substitution = Substitution::of(&answer.bindings);
        Self { context: Context(answer.context), substitution, fixed_points }
    }

    /// What it assumes.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// What it binds.
    pub fn substitution(&self) -> &Substitution {
        &self.substitution
    }

    /// The equations `π.X = X` that are left. A problem with no C or AC symbol leaves none: there
    /// the context says that the atoms of π are fresh for X.
    pub fn fixed_points(&self) -> &[(Term, Term)] {
        &self.fixed_points
    }
}
