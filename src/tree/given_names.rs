//! A move may make variables and atoms, and a student who claims it may call them anything.
//! Those names keep working in their later claims.

use super::Claim;
use crate::term::{Perm, Term, Var};
use std::collections::BTreeMap;

/// From a student's names to nomstep's.
#[derive(Clone)]
pub struct GivenNames {
    pub variables: BTreeMap<Var, Term>,
    pub atoms: Perm,
}

impl Default for GivenNames {
    fn default() -> Self {
        Self { variables: BTreeMap::new(), atoms: Perm::ID }
    }
}

impl GivenNames {
    pub fn is_empty(&self) -> bool {
        self.variables.is_empty() && self.atoms.is_id()
    }

    fn variable(&self, x: Var) -> Term {
        self.variables.get(&x).cloned().unwrap_or(Term::var(x))
    }

    fn term(&self, t: &Term) -> Term {
        t.renamed(|a| self.atoms.apply(a), |x| self.variable(x))
    }

    /// The claim in nomstep's names.
    pub fn translate(&self, claim: &Claim) -> Claim {
        let mut translated = claim.clone();
        for (x, t) in &mut translated.bindings {
            *x = self.variable(*x).as_var().unwrap_or(*x);
            *t = self.term(t);
        }
        for formula in &mut translated.formulas {
            *formula = formula.map(|t| self.term(t));
        }
        translated
    }

    /// These names after a claim that has given `later` ones.
    pub fn followed_by(&self, later: GivenNames) -> Self {
        let mut variables: BTreeMap<Var, Term> =
            self.variables.iter().map(|(x, t)| (*x, later.term(t))).collect();
        variables.extend(later.variables);
        Self { variables, atoms: later.atoms.after(&self.atoms) }
    }
}
