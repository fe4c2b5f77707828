//! `step` and `run`: default moves, one after another.

use super::{Chooser, Move, Outlook, Search, Skeleton, Status, TooMany};
use crate::halt::{self, Halt};
use std::ops::DerefMut;

/// The result of some default moves. The moves that were made stay made, whatever stopped them.
pub struct Stretch {
    pub moves: usize,
    /// The first child of each of the last few moves.
    pub recent: Vec<usize>,
    /// Whether any move was other than one that was active at its node already.
    pub changed: bool,
    pub stop: Stop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// No node is open.
    Finished,
    /// As many moves were made as were asked for.
    Counted,
    /// This move at this node would pass the limit on nodes.
    Full(usize, Move),
    Halted(Halt),
}

const RECENT: usize = 20;

/// A tree in which moves can be made.
pub trait Growing: DerefMut<Target = Skeleton> {
    fn legal_moves(&self, id: usize) -> Vec<Move>;

    /// Makes a legal move at the active node `id`, or makes it active again, and gives its first
    /// child. If it fails or is halted, the tree is as it was.
    fn expand(
        &mut self,
        id: usize,
        mv: Move,
        chooser: Chooser,
        max_nodes: usize,
    ) -> Result<usize, TooMany>;

    /// Default moves at the cursor, which follows them and goes on to the next open node after a leaf.
    fn step(&mut self, most: usize, max_nodes: usize) -> Stretch {
        make_moves(self, most, Chooser::Step, max_nodes, |tree, _| {
            match (tree.search, tree[tree.cursor].status()) {
                (Search::Backtrack, Status::Expanded) => {
                    due_at(tree, tree.cursor).or_else(|| due_at(tree, tree.next_open()?))
                }
                _ => default_at(tree, tree.cursor).or_else(|| due_at(tree, tree.next_open()?)),
            }
        })
    }

    /// Default moves, depth first, until no node under `top` is open. The cursor stays where it is,
    /// unless the search is down one path: then that starts at the cursor, which follows it.
    fn run(&mut self, top: usize, most: usize, max_nodes: usize) -> Stretch {
        make_moves(self, most, Chooser::Run, max_nodes, |tree, last| match tree.search {
            Search::FirstSuccess if tree.tally().successes > 0 => None,
            Search::Leaves | Search::FirstSuccess => due_at(
                tree,
                tree.onward(last.unwrap_or(top), top)
                    .find(|id| tree[*id].status() == Status::Open)?,
            ),
            Search::Path => default_at(tree, tree.cursor),
            Search::Backtrack => due_at(tree, tree.backtrack(last.unwrap_or(top), top)?),
        })
    }

    /// Every move that matters, at one node after another, so that each state is reached by a shortest way.
    fn run_all(&mut self, most: usize, max_nodes: usize) -> Stretch {
        let mut id = 0;
        let cursor = self.cursor;
        let stretch = make_moves(self, most, Chooser::Run, max_nodes, |tree, _| {
            id = (id..tree.size()).find(|id| due_at(tree, *id).is_some() && tree.is_active(*id))?;
            due_at(tree, id)
        });
        self.cursor = cursor;
        stretch
    }
}

/// The move that is still to be made at a node.
fn due_at(tree: &Skeleton, id: usize) -> Option<(usize, Move)> {
    if tree[id].status() == Status::Open {
        default_at(tree, id)
    } else {
        Some((id, tree[id].unmade?))
    }
}

fn default_at(tree: &Skeleton, id: usize) -> Option<(usize, Move)> {
    if let Outlook::Open(default) = tree[id].outlook { Some((id, default)) } else { None }
}

/// Makes up to `most` moves, each the one that `next` gives for the last child made.
fn make_moves(
    tree: &mut (impl Growing + ?Sized),
    most: usize,
    chooser: Chooser,
    max_nodes: usize,
    mut next: impl FnMut(&Skeleton, Option<usize>) -> Option<(usize, Move)>,
) -> Stretch {
    let mut moves = 0;
    let mut recent = Vec::new();
    let mut changed = false;
    let stop = halt::catch(|| {
        while let Some((id, mv)) = next(tree, recent.last().copied()) {
            if moves == most {
                return Stop::Counted;
            }
            halt::report(tree.size(), "nodes");
            let was_active = tree[id].active_steps().iter().any(|step| step.mv == mv);
            let Ok(child) = tree.expand(id, mv, chooser, max_nodes) else {
                return Stop::Full(id, mv);
            };
            recent.push(child);
            moves += 1;
            changed |= !was_active;
            if chooser == Chooser::Step || tree.search == Search::Path {
                tree.cursor = child;
            }
        }
        Stop::Finished
    });
    recent.drain(..recent.len().saturating_sub(RECENT));
    Stretch { moves, recent, changed, stop: stop.unwrap_or_else(Stop::Halted) }
}
