//! `solve`: Prolog's search with no tree, to a bound or by iterative deepening.

use super::resolve::State;
use super::{Logic, Program, machine};
use crate::tree::{Ending, Take};
use crate::{halt, trail};
use std::ops::ControlFlow::{self, Break, Continue};

/// Unless `set bound` says otherwise: the most steps on a branch and in all, for the machine and
/// without it, and the most answers that each took more steps than any before.
const ON_THE_MACHINE: (usize, usize) = (10_000_000, 300_000_000);
const OFF_IT: (usize, usize) = (1000, 300_000);
const EVER_LONGER: usize = 1000;

/// Why a round of the search stops early.
pub enum Exit {
    Enough,
    Exhausted,
    /// The machine has met `X # t` with X unknown.
    Unsupported,
}

/// One depth-first pass.
pub struct Round<'r> {
    /// The most steps on a branch.
    pub limit: usize,
    /// Whether the search goes on after a branch is cut.
    pub goes_on: bool,
    pub steps_left: usize,
    pub was_cut: bool,
    pub doubt: Option<&'static str>,
    pub found: &'r mut dyn FnMut(&State) -> ControlFlow<Exit>,
}

impl Round<'_> {
    /// Whether a branch of so many steps may take another.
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

impl Program {
    fn explore(&self, state: &State, round: &mut Round) -> ControlFlow<Exit> {
        let Some(goal) = state.goals.first() else { return (round.found)(state) };
        if round.allows(state.steps)? {
            round.doubt = round.doubt.or_else(|| self.doubt(goal));
            for mv in self.attempts(goal) {
                let mut flow = Continue(());
                let _ = self.resolve(state, mv.index, &mut |child| {
                    flow = halt::deep(|| self.explore(&child, round));
                    if flow.is_break() { Break(()) } else { Continue(()) }
                });
                flow?;
            }
        }
        Continue(())
    }
}

impl Logic {
    pub(super) fn solve(&self, root: &State, take: &mut Take) -> Ending {
        let mut given = 0;
        let mut search = || {
            let fast =
                (!self.program.commutes).then(|| self.rounds(None, &mut given, take)).flatten();
            fast.or_else(|| self.rounds(Some(root), &mut given, take)).unwrap_or(Ending::Cut)
        };
        halt::catch(&mut search).unwrap_or_else(Ending::Halted)
    }

    /// The search from `root`, or with none on the machine. The first answers have been `given` already.
    fn rounds(&self, root: Option<&State>, given: &mut usize, take: &mut Take) -> Option<Ending> {
        let (bound, mut steps_left) =
            self.bound.map_or(if root.is_some() { OFF_IT } else { ON_THE_MACHINE }, |bound| {
                (bound, usize::MAX)
            });
        let (mut searched, mut met, mut longest, mut records) = (0, 0, 0, 0);
        loop {
            let limit =
                if self.deepening { bound.min(searched + 1 + searched / 16) } else { bound };
            let mut found = |state: &State| {
                met += usize::from(state.steps > searched);
                records += usize::from(state.steps > longest);
                longest = longest.max(state.steps);
                if records > EVER_LONGER && self.bound.is_none() {
                    return Break(Exit::Exhausted);
                }
                if met > *given {
                    *given = met;
                    take(self.program.readable(state).0).map_break(|()| Exit::Enough)?;
                }
                Continue(())
            };
            let goes_on = self.deepening || self.bound.is_some();
            let mut round = Round {
                limit,
                goes_on,
                steps_left,
                was_cut: false,
                doubt: None,
                found: &mut found,
            };
            let flow = match root {
                Some(root) => {
                    trail::leave("the steps of the tree");
                    self.program.explore(root, &mut round)
                }
                None => {
                    trail::leave("the machine of queries");
                    machine::run(&self.program, &mut round)
                }
            };
            return Some(match flow {
                Break(Exit::Unsupported) => return None,
                Break(Exit::Enough) => Ending::Enough,
                Continue(()) if !round.was_cut => {
                    round.doubt.map_or(Ending::Complete, Ending::Unsure)
                }
                Continue(()) if limit < bound => {
                    (steps_left, searched) = (round.steps_left, limit);
                    continue;
                }
                _ => Ending::Cut,
            });
        }
    }
}
