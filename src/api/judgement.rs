//! Contexts with their judgements, and substitutions.

use super::limits::guarded;
use super::term::{atom, variable};
use super::{Error, Term};
use crate::judge::Judge;
use crate::term::{self, Constraint, Subst, Var};
use std::collections::BTreeMap;

/// Assumptions `a # X`: that the atom is not free in whatever the variable stands for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Context(pub(super) term::Context);

impl Context {
    /// No assumptions.
    pub fn new() -> Self {
        Self::default()
    }

    /// With `a # x` too.
    pub fn assume(mut self, a: &str, x: &str) -> Result<Self, Error> {
        let assumption = (atom(a)?, variable(x)?);
        guarded(|| self.0.extend([assumption]))?;
        Ok(self)
    }

    /// Each atom with its variable.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.0.iter().map(|(a, x)| (a.text(), x.text()))
    }

    /// Whether `a # t` follows from these assumptions.
    pub fn is_fresh(&self, a: &str, t: &Term) -> Result<bool, Error> {
        let goal = Constraint::Fresh(atom(a)?, t.0.clone());
        guarded(|| Judge::new(&self.0).holds(&goal))
    }

    /// Whether the two are equal up to α, C and AC under these assumptions.
    pub fn are_equivalent(&self, s: &Term, t: &Term) -> Result<bool, Error> {
        guarded(|| Judge::new(&self.0).holds(&Constraint::Equal(s.0.clone(), t.0.clone())))
    }
}

/// Bindings `X/t`, which all act at once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Substitution(BTreeMap<Var, Term>);

impl Substitution {
    /// No bindings.
    pub fn new() -> Self {
        Self::default()
    }

    pub(super) fn of(bindings: &[(Var, term::Term)]) -> Self {
        Self(bindings.iter().map(|(x, t)| (*x, Term(t.clone()))).collect())
    }

    /// With `x` bound to `t`, in place of any earlier binding of `x`.
    pub fn bind(mut self, x: &str, t: &Term) -> Result<Self, Error> {
        self.0.insert(variable(x)?, t.clone());
        Ok(self)
    }

    /// What `x` is bound to.
    pub fn get(&self, x: &str) -> Option<&Term> {
        self.0.get(&Var::new(x))
    }

    /// The bindings, ordered by variable.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &Term)> {
        self.0.iter().map(|(x, t)| (x.text(), t))
    }

    /// `t` under these bindings. A binder in `t` may capture an atom of a binding, as is meant.
    pub fn apply(&self, t: &Term) -> Result<Term, Error> {
        let mut sigma = Subst::new(self.0.iter().map(|(x, t)| (*x, t.0.clone())));
        guarded(|| Term(sigma.apply(&t.0)))
    }
}
