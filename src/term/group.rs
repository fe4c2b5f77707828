//! The group that some permutations generate. Several fixed-point equations on one variable say
//! that a whole group fixes it.

use super::{Atom, Perm};
use crate::halt;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// The most elements of a group that are ever listed.
const MAX_ELEMENTS: usize = 50_000;

/// Every product of the generators, unless there are too many.
pub fn elements(generators: &[Perm]) -> Option<FxHashSet<Perm>> {
    at_most(MAX_ELEMENTS, generators)
}

/// Every product of the generators, unless there are more than `most`.
pub fn at_most(most: usize, generators: &[Perm]) -> Option<FxHashSet<Perm>> {
    let mut found = FxHashSet::from_iter([Perm::ID]);
    let mut todo = vec![Perm::ID];
    while let Some(element) = todo.pop() {
        for generator in generators {
            halt::tick();
            let product = generator.after(&element);
            if found.insert(product.clone()) {
                todo.push(product);
            }
        }
        if found.len() > most {
            return None;
        }
    }
    Some(found)
}

/// Every atom to which the group can send one of `atoms`.
pub fn orbit(generators: &[Perm], atoms: impl IntoIterator<Item = Atom>) -> BTreeSet<Atom> {
    let mut found = BTreeSet::new();
    let mut todo: Vec<Atom> = atoms.into_iter().collect();
    while let Some(a) = todo.pop() {
        halt::tick();
        if found.insert(a) {
            todo.extend(generators.iter().map(|pi| pi.apply(a)));
        }
    }
    found
}
