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
