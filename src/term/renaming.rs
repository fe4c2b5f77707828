//! The same term, written with other names or with fewer swappings.

use super::fold::{Done, Fold};
use super::{Atom, Perm, Term, Var};

struct Renaming<A, S> {
    atom: A,
    suspension: S,
    done: Done,
}

impl<A: FnMut(Atom) -> Atom, S: FnMut(&Perm, Var) -> Term> Fold for Renaming<A, S> {
    fn done(&mut self) -> &mut Done {
        &mut self.done
    }

    fn spares(&self, _: &Perm, t: &Term) -> bool {
        t.is_inert()
    }

    fn atom(&mut self, a: Atom) -> Atom {
        (self.atom)(a)
    }

    fn suspension(&mut self, pi: Perm, x: Var) -> Term {
        let pi = Perm::from_pairs(pi.pairs().iter().map(|(a, b)| (self.atom(*a), self.atom(*b))));
        (self.suspension)(&pi, x)
    }
}

struct Simplifying<F> {
    is_fresh: F,
    done: Done,
}

impl<F: Fn(Atom, Var) -> bool> Fold for Simplifying<F> {
    fn done(&mut self) -> &mut Done {
        &mut self.done
    }

    fn spares(&self, _: &Perm, t: &Term) -> bool {
        t.is_ground() || t.is_first_order()
    }

    fn suspension(&mut self, pi: Perm, x: Var) -> Term {
        Term::susp(pi.ignoring(|a| (self.is_fresh)(a, x)), x)
    }
}

impl Term {
    /// The same term with other names. A permutation is renamed with its atoms.
    pub fn renamed(
        &self,
        atom: impl FnMut(Atom) -> Atom,
        mut var: impl FnMut(Var) -> Term,
    ) -> Term {
        self.with_leaves(atom, |pi, x| var(x).permute(pi))
    }

    /// The same, for a caller that applies each renamed permutation in its own way.
    pub fn with_leaves(
        &self,
        atom: impl FnMut(Atom) -> Atom,
        suspension: impl FnMut(&Perm, Var) -> Term,
    ) -> Term {
        Renaming { atom, suspension, done: Done::default() }.fold(&Perm::ID, self)
    }

    /// The same term with no swapping of atoms that are fresh for the variable that it waits on.
    pub fn simplified(&self, is_fresh: impl Fn(Atom, Var) -> bool) -> Term {
        Simplifying { is_fresh, done: Done::default() }.fold(&Perm::ID, self)
    }
}
