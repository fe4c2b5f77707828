//! `step` and `run`: default moves, one after another.

use super::{Chooser, Derivation, Status};
use crate::halt::{self, Halt};
use crate::rules::{Outlook, TooMany};

/// What some default moves came to. The moves that were made stay made, whatever stopped them.
pub struct Stretch {
    pub moves: usize,
    /// The first child of each of the last few moves.
    pub recent: Vec<usize>,
    /// Whether any move was other than the one that was active at its node already.
    pub changed: bool,
    pub stop: Stop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// No node is open.
    Finished,
    /// As many moves were made as were asked for.
    Counted,
    /// The default move at this node would pass the limit on nodes.
    Full(usize),
    Halted(Halt),
}

const RECENT: usize = 20;

impl Derivation {
    /// Makes up to `most` default moves, each at the node that `next` gives for the last child made.
    fn make_moves(
        &mut self,
        most: usize,
        chooser: Chooser,
        max_nodes: usize,
        next: impl Fn(&Self, Option<usize>) -> Option<usize>,
    ) -> Stretch {
        let (mut moves, mut recent, mut changed) = (0, Vec::new(), false);
        let stop = halt::catch(|| {
            loop {
                let Some(id) = next(self, recent.last().copied()) else { return Stop::Finished };
                let Outlook::Open(default) = self[id].outlook else { return Stop::Finished };
                if moves == most {
                    return Stop::Counted;
                }
                halt::report(self.size(), "nodes");
                let before = self[id].children();
                match self.expand(id, default, chooser, max_nodes) {
                    Ok(child) => recent.push(child),
                    Err(TooMany) => return Stop::Full(id),
                }
                moves += 1;
                changed |= self[id].children() != before;
                if chooser == Chooser::Step {
                    self.cursor = self[id].children().start;
                }
            }
        });
        recent.drain(..recent.len().saturating_sub(RECENT));
        Stretch { moves, recent, changed, stop: stop.unwrap_or_else(Stop::Halted) }
    }

    /// Default moves at the cursor, which follows them and goes on to the next open node after a leaf.
    pub fn step(&mut self, most: usize, max_nodes: usize) -> Stretch {
        self.make_moves(most, Chooser::Step, max_nodes, |tree, _| match tree[tree.cursor].outlook {
            Outlook::Open(_) => Some(tree.cursor),
            _ => tree.next_open(),
        })
    }

    /// Default moves, depth first, until no node under `top` is open. The cursor stays where it is.
    pub fn run(&mut self, top: usize, most: usize, max_nodes: usize) -> Stretch {
        self.make_moves(most, Chooser::Run, max_nodes, |tree, last| {
            tree.onward(last.unwrap_or(top), top).find(|id| tree[*id].status() == Status::Open)
        })
    }
}
