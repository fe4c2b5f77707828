//! One depth-first pass over a query, as both the definition and the machine make it.

use super::resolvent::Resolvent;
use crate::halt;
use std::ops::ControlFlow::{self, Break, Continue};

/// Why a round stops early.
pub enum Exit {
    /// Whoever takes the answers wants no more.
    Enough,
    /// It has used up its steps or its memory.
    Exhausted,
    /// The machine has met `X # t` with X unknown.
    Unsupported,
}

pub struct Round<'r> {
    /// The most steps on a branch.
    pub limit: usize,
    /// Whether the search goes on after a branch is cut.
    pub goes_on: bool,
    pub steps_left: usize,
    pub was_cut: bool,
    /// Why a step that was made may have lost answers.
    pub doubt: Option<&'static str>,
    /// Called where no goal is left.
    pub found: &'r mut dyn FnMut(&Resolvent) -> ControlFlow<Exit>,
}

impl Round<'_> {
    /// Whether a branch of so many steps may take another.
    #[inline]
    pub fn allows(&mut self, steps: usize) -> ControlFlow<Exit, bool> {
        halt::tick();
        if self.steps_left == 0 || (steps >= self.limit && !self.goes_on) {
            return Break(Exit::Exhausted);
        }
        self.steps_left -= 1;
        self.was_cut |= steps >= self.limit;
        Continue(steps < self.limit)
    }
}
