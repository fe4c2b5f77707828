//! The same term, written with other names or with fewer swappings.

use super::{Atom, Perm, Shape, Term, Var};
use crate::halt::deep;
use rustc_hash::FxHashMap;

impl Term {
    /// The same term with other names. A permutation is renamed with its atoms.
    pub fn renamed(
        &self,
        atom: &mut dyn FnMut(Atom) -> Atom,
        var: &mut dyn FnMut(Var) -> Term,
    ) -> Term {
        renamed(self, atom, var, &mut FxHashMap::default())
    }

    /// The same term with no swapping of atoms that are `fresh` for the variable that it waits on.
    pub fn simplified(&self, fresh: impl Fn(Atom, Var) -> bool) -> Term {
        simplified(self, &fresh, &mut FxHashMap::default())
    }
}

fn renamed(
    t: &Term,
    atom: &mut dyn FnMut(Atom) -> Atom,
    var: &mut dyn FnMut(Var) -> Term,
    done: &mut FxHashMap<Term, Term>,
) -> Term {
    if t.is_inert() {
        return t.clone();
    }
    if let Some(known) = done.get(t) {
        return known.clone();
    }
    let result = deep(|| match t.shape() {
        Shape::Atom(a) => Term::atom(atom(*a)),
        Shape::Susp(pi, x) => {
            let pi = Perm::from_pairs(pi.pairs().iter().map(|(a, b)| (atom(*a), atom(*b))));
            var(*x).permute(&pi)
        }
        Shape::Abs(a, body) => Term::abs(atom(*a), renamed(body, atom, var, done)),
        _ => t.map(|part| renamed(part, atom, var, done)),
    });
    if t.is_shared() {
        done.insert(t.clone(), result.clone());
    }
    result
}

fn simplified(
    t: &Term,
    fresh: &impl Fn(Atom, Var) -> bool,
    done: &mut FxHashMap<Term, Term>,
) -> Term {
    if let Some(known) = done.get(t).or((t.is_ground() || t.is_first_order()).then_some(t)) {
        return known.clone();
    }
    let simple = deep(|| match t.shape() {
        Shape::Susp(pi, x) => Term::susp(pi.ignoring(|a| fresh(a, *x)), *x),
        _ => t.map(|child| simplified(child, fresh, done)),
    });
    done.extend(t.is_shared().then(|| (t.clone(), simple.clone())));
    simple
}
