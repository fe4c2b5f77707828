//! Which atoms are free in a term, as far as that can be known without its variables.
//! The solvers use this. The judgements do not, so that they can check it.

use super::{Atom, Shape, Term, Var};
use crate::halt::deep;
use rpds::RedBlackTreeSet;
use rustc_hash::FxHashMap;

/// The most results that a [`Freshness`] keeps.
const REMEMBERED: usize = 1 << 19;

/// Decides a # t, and remembers that for the subterms that may come up again.
#[derive(Default)]
pub struct Freshness {
    known: FxHashMap<(Atom, Term), bool>,
    is_asked_often: bool,
}

impl Freshness {
    /// For many questions under one context. It remembers all but the smallest terms.
    pub fn lasting() -> Self {
        Self { is_asked_often: true, ..Self::default() }
    }

    /// Whether `a` is fresh for `t`, if `assume` grants each b # X that this comes to.
    pub fn holds(&mut self, a: Atom, t: &Term, assume: &mut impl FnMut(Atom, Var) -> bool) -> bool {
        match t.shape() {
            _ if t.is_inert() => return true,
            Shape::Atom(b) => return a != *b,
            Shape::Susp(pi, x) => return assume(pi.unapply(a), *x),
            Shape::Abs(b, _) if a == *b => return true,
            _ => {}
        }
        let may_come_again = if self.is_asked_often { t.size() >= 12 } else { t.is_shared() };
        if may_come_again && let Some(known) = self.known.get(&(a, t.clone())) {
            return *known;
        }
        let holds = deep(|| t.shape().children().all(|child| self.holds(a, child, assume)));
        if may_come_again {
            if self.known.len() >= REMEMBERED {
                self.known.clear();
            }
            self.known.insert((a, t.clone()), holds);
        }
        holds
    }
}

impl Term {
    /// The assumptions under which `a` is fresh for it, unless `a` is free in it.
    pub fn needs_to_avoid(&self, a: Atom) -> Option<Vec<(Atom, Var)>> {
        let mut needed = Vec::new();
        let can_avoid = Freshness::default().holds(a, self, &mut |b, x| {
            needed.push((b, x));
            true
        });
        if can_avoid { Some(needed) } else { None }
    }

    /// The atoms that stand free in it outside its suspensions, ordered by name.
    pub fn free_atoms(&self) -> Vec<Atom> {
        free_in(self, &mut FxHashMap::default()).iter().copied().collect()
    }
}

type Atoms = RedBlackTreeSet<Atom>;

fn union(one: Atoms, other: Atoms) -> Atoms {
    let (mut larger, smaller) = if one.size() < other.size() { (other, one) } else { (one, other) };
    for a in &smaller {
        larger.insert_mut(*a);
    }
    larger
}

fn free_in(t: &Term, done: &mut FxHashMap<Term, Atoms>) -> Atoms {
    if let Some(known) = done.get(t) {
        return known.clone();
    }
    let mut free = Atoms::new();
    for child in t.shape().children() {
        free = union(free, deep(|| free_in(child, done)));
    }
    match t.shape() {
        Shape::Atom(a) => free.insert_mut(*a),
        Shape::Abs(a, _) => _ = free.remove_mut(a),
        _ => {}
    }
    if t.is_shared() {
        done.insert(t.clone(), free.clone());
    }
    free
}
