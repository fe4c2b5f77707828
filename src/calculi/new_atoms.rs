//! The atoms that a step makes may have any names, so a student's are tried against nomstep's.

use crate::halt::{self, Halt, tick};
use crate::term::{Atom, Context, Perm, Term, Vocabulary};
use itertools::Itertools;
use std::collections::BTreeSet;

/// The most that are tried in every order.
const MOST: usize = 8;

/// Those of `t` whose names can matter. In a ground term, a bound one's cannot.
fn new_in(t: &Term, known: &BTreeSet<Atom>) -> Vec<Atom> {
    let mut atoms = if t.is_ground() {
        t.free_atoms()
    } else {
        Vocabulary::of(&Context::default(), [t]).atoms.into_iter().collect()
    };
    atoms.retain(|a| !known.contains(a));
    atoms
}

/// Permutations that leave the `known` atoms alone, and send the others of `own` to those of `other`
/// in every way.
pub fn renamings(own: &Term, other: &Term, known: &BTreeSet<Atom>) -> impl Iterator<Item = Perm> {
    let own = new_in(own, known);
    let mut targets = new_in(other, known);
    for a in &own {
        if targets.len() < own.len() && !targets.contains(a) {
            targets.push(*a);
        }
    }
    if !own.is_empty() && targets.len() > MOST {
        halt::raise(Halt::Limit("8 new atoms in what is to be judged"));
    }
    targets.into_iter().permutations(own.len()).map(move |names| {
        tick();
        Perm::sending(own.iter().copied().zip(names))
    })
}
