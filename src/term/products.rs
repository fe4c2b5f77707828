//! The products of small permutations that were made last. A search composes the same few
//! permutations millions of times.

use super::Perm;
use rustc_hash::FxBuildHasher;
use std::cell::RefCell;
use std::hash::BuildHasher;

const SLOTS: usize = 512;
/// A permutation that moves more atoms is not worth keeping.
const SMALL: usize = 6;

thread_local! {
    /// Two factors and their product, in the slot of their hash.
    static RECENT: RefCell<[[Perm; 3]; SLOTS]> =
        const { RefCell::new([const { [Perm::ID, Perm::ID, Perm::ID] }; SLOTS]) };
}

/// What `compose` makes of the two.
pub fn remembered(second: &Perm, first: &Perm, compose: fn(&Perm, &Perm) -> Perm) -> Perm {
    if second.pairs().len().max(first.pairs().len()) > SMALL {
        return compose(second, first);
    }
    let slot = FxBuildHasher.hash_one((second, first)) as usize % SLOTS;
    RECENT.with_borrow_mut(|recent| {
        let [known_second, known_first, _] = &recent[slot];
        if (known_second, known_first) != (second, first) {
            recent[slot] = [second.clone(), first.clone(), compose(second, first)];
        }
        recent[slot][2].clone()
    })
}
