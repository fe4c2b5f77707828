//! The check of a lesson: new problems from a drill, until several in a row are right.
//!
//! A wrong answer is explained in full, so the next problem is always another one.

use crate::syntax::{Command, Drill, Refusal, Topic};
use crate::workbench::{Kept, Workbench};

const IN_A_ROW: usize = 2;
/// Half of all guesses at `holds` or `fails` are right, so there more are needed, and each miss
/// adds one.
const VERDICTS_IN_A_ROW: usize = 3;
const MOST_VERDICTS: usize = 6;

#[derive(Clone, Copy, Default)]
pub struct Check {
    pub right: usize,
    misses: usize,
}

impl Check {
    pub fn wanted(self, topic: Topic) -> usize {
        match topic {
            Topic::Drill(Drill::Judgements) => MOST_VERDICTS.min(VERDICTS_IN_A_ROW + self.misses),
            _ => IN_A_ROW,
        }
    }

    pub fn note(&mut self, is_right: bool) {
        self.right = if is_right { self.right + 1 } else { 0 };
        self.misses += usize::from(!is_right);
    }

    /// Opens the next problem. The last of a row has a solution, so `none` passes no check.
    pub fn draw(self, topic: Topic, bench: &mut Workbench) -> Result<Kept, Refusal> {
        let seed = bench.worthwhile_seed(topic, self.right + 1 == self.wanted(topic));
        bench.keep(Command::Exercise { topic: Some(topic), seed: Some(seed) }.into())
    }
}
