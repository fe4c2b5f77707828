//! The atoms in a term, as far as they can be known without its variables.

use super::{Atom, Shape, Term, Var};
use crate::halt::deep;
use rpds::RedBlackTreeSet;
use rustc_hash::{FxHashMap, FxHashSet};

impl Term {
    /// The atoms that stand free in it outside its suspensions, ordered by name.
    pub fn free_atoms(&self) -> Vec<Atom> {
        free_in(self, &mut FxHashMap::default()).iter().copied().collect()
    }

    /// The assumptions under which `a` is fresh for it, unless `a` is free in it.
    pub fn needs_to_avoid(&self, a: Atom) -> Option<Vec<(Atom, Var)>> {
        let (mut needed, mut todo, mut seen) = (Vec::new(), vec![self], FxHashSet::default());
        while let Some(t) = todo.pop() {
            crate::halt::tick();
            match t.shape() {
                _ if t.is_shared() && !seen.insert(t) => {}
                Shape::Atom(b) if a == *b => return None,
                Shape::Abs(b, _) if a == *b => {}
                Shape::Susp(pi, x) => needed.push((pi.unapply(a), *x)),
                shape => todo.extend(shape.children().filter(|part| !part.is_inert())),
            }
        }
        Some(needed)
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
