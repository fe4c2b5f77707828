//! A count of the *needless* answers: those that turned out to be instances of earlier ones.
//! Many of them are the sign to search in another way.

use std::cell::Cell;

/// So many are put up with. Then the search starts again by orbits alone if it took Stickel's steps,
/// and whole sets of answers are left out.
const MANY: usize = 200;

#[derive(Default)]
pub struct Needless {
    /// Those of the orbit method on branches with one of Stickel's steps, and on the other branches.
    after_stickel: Cell<usize>,
    by_orbits_alone: Cell<usize>,
    was_the_last: Cell<bool>,
    /// At most how many were left out without a look at each. Some of those subsets gave no answer.
    left_out: u64,
}

impl Needless {
    fn count(&self, is_after_stickel: bool) -> &Cell<usize> {
        if is_after_stickel { &self.after_stickel } else { &self.by_orbits_alone }
    }

    pub fn note(&self, is_needless: bool, is_after_stickel: bool) {
        self.was_the_last.set(is_needless);
        self.count(is_after_stickel).update(|count| count + usize::from(is_needless));
    }

    /// Notes that all the subsets of so many `rows` were left out.
    pub fn note_left_out(&mut self, rows: usize) {
        self.left_out = self.left_out.saturating_add(1 << rows.min(63));
    }

    pub fn left_out(&self) -> u64 {
        self.left_out
    }

    pub fn are_many_after_stickel(&self) -> bool {
        self.after_stickel.get() > MANY
    }

    /// Whether the next answers on such a branch are likely to be needless too. The tests' problems are
    /// small, so there they always are.
    pub fn are_likely(&self, is_after_stickel: bool) -> bool {
        cfg!(test) || (self.was_the_last.get() && self.count(is_after_stickel).get() > MANY)
    }
}
