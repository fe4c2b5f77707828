//! The one walk that rebuilds a term. Permuting, substituting and renaming each say what becomes of
//! a leaf, and this does the rest.
//!
//! It visits a shared subterm once, so it costs the size of the graph and not of the text.

use super::{Atom, Perm, Shape, Term, Var};
use crate::halt::deep;
use rustc_hash::FxHashMap;

/// What has become of π·t, for each π and t that may come up again.
pub type Done = FxHashMap<(Perm, Term), Term>;

pub trait Fold {
    fn done(&mut self) -> &mut Done;

    /// Whether it is plain at a glance that π·t comes out as t.
    fn spares(&self, pi: &Perm, t: &Term) -> bool;

    /// What becomes of an atom, free or bound.
    fn atom(&mut self, a: Atom) -> Atom {
        a
    }

    /// What becomes of π.X.
    fn suspension(&mut self, pi: Perm, x: Var) -> Term;

    /// Whether that takes a walk of its own, so that its result is worth keeping.
    fn is_costly(&self, _pi: &Perm, _x: Var) -> bool {
        false
    }

    /// What becomes of π·t. The permutation is pushed inwards on the way (PV Def. 2).
    fn fold(&mut self, pi: &Perm, t: &Term) -> Term {
        if self.spares(pi, t) {
            return t.clone();
        }
        let may_come_again = match t.shape() {
            Shape::Susp(rho, x) => self.is_costly(rho, *x),
            _ => t.is_shared(),
        };
        if !may_come_again {
            return self.rebuild(pi, t);
        }
        let key = (pi.clone(), t.clone());
        if let Some(known) = self.done().get(&key) {
            return known.clone();
        }
        let result = self.rebuild(pi, t);
        self.done().insert(key, result.clone());
        result
    }

    fn rebuild(&mut self, pi: &Perm, t: &Term) -> Term {
        deep(|| match t.shape() {
            Shape::Atom(a) => Term::atom(self.atom(pi.apply(*a))),
            Shape::Susp(rho, x) => self.suspension(pi.after(rho), *x),
            Shape::Abs(a, body) => Term::abs(self.atom(pi.apply(*a)), self.fold(pi, body)),
            _ => t.map(|child| self.fold(pi, child)),
        })
    }
}
