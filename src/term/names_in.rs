//! The atoms in a term, as far as they can be known without its variables.

use super::{Atom, Shape, Term, Var};
use crate::halt::deep;
use rpds::RedBlackTreeSet;
use rustc_hash::FxHashMap;

impl Term {
    /// The atoms that stand free in it outside its suspensions, ordered by name.
    pub fn free_atoms(&self) -> Vec<Atom> {
        free_in(self, &mut FxHashMap::default()).iter().copied().collect()
    }

    /// The same term with no swapping of atoms that are `fresh` for the variable that it waits on.
    pub fn simplified(&self, fresh: impl Fn(Atom, Var) -> bool) -> Term {
        simplified(self, &fresh, &mut FxHashMap::default())
    }
}

fn free_in(t: &Term, done: &mut FxHashMap<Term, RedBlackTreeSet<Atom>>) -> RedBlackTreeSet<Atom> {
    if let Some(known) = done.get(t) {
        return known.clone();
    }
    let free = deep(|| match t.shape() {
        Shape::Atom(a) => RedBlackTreeSet::new().insert(*a),
        Shape::Abs(a, body) => free_in(body, done).remove(a),
        shape => shape.children().map(|child| free_in(child, done)).fold(
            RedBlackTreeSet::new(),
            |one, other| {
                let (mut larger, smaller) =
                    if one.size() < other.size() { (other, one) } else { (one, other) };
                smaller.iter().for_each(|a| larger.insert_mut(*a));
                larger
            },
        ),
    });
    done.extend(t.is_shared().then(|| (t.clone(), free.clone())));
    free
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

impl Term {
    /// The same term with other names. A permutation is renamed with its atoms.
    pub fn renamed(
        &self,
        atom: &mut dyn FnMut(Atom) -> Atom,
        var: &mut dyn FnMut(Var) -> Term,
    ) -> Term {
        match self.shape() {
            _ if self.is_inert() => self.clone(),
            Shape::Atom(a) => Term::atom(atom(*a)),
            Shape::Susp(pi, x) => {
                let pi =
                    super::Perm::from_pairs(pi.pairs().iter().map(|(a, b)| (atom(*a), atom(*b))));
                var(*x).permute(&pi)
            }
            Shape::Abs(a, body) => {
                Term::abs(atom(*a), crate::halt::deep(|| body.renamed(atom, var)))
            }
            _ => crate::halt::deep(|| self.map(|part| part.renamed(atom, var))),
        }
    }

    /// The assumptions under which `a` is fresh for it, unless `a` is free in it.
    pub fn needs_to_avoid(&self, a: Atom) -> Option<Vec<(Atom, Var)>> {
        let (mut needed, mut todo) = (Vec::new(), vec![self]);
        while let Some(t) = todo.pop() {
            crate::halt::tick();
            match t.shape() {
                Shape::Atom(b) if a == *b => return None,
                Shape::Abs(b, _) if a == *b => {}
                Shape::Susp(pi, x) => needed.push((pi.unapply(a), *x)),
                shape => todo.extend(shape.children().filter(|part| !part.is_inert())),
            }
        }
        Some(needed)
    }
}
