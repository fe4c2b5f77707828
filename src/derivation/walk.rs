//! Walks over the active tree.

use super::{Derivation, Status};
use crate::term::Answer;

/// How many nodes of the active tree have each status.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub nodes: usize,
    pub open: usize,
    pub successes: usize,
    pub failures: usize,
    pub cut: usize,
}

impl Tally {
    /// The tally after a subtree that counted `old` has come to count `new`.
    pub(super) fn replacing(self, old: Tally, new: Tally) -> Tally {
        Tally {
            nodes: self.nodes - old.nodes + new.nodes,
            open: self.open - old.open + new.open,
            successes: self.successes - old.successes + new.successes,
            failures: self.failures - old.failures + new.failures,
            cut: self.cut - old.cut + new.cut,
        }
    }

    /// Whether the successful leaves are all the answers.
    pub fn is_complete(self) -> bool {
        self.open == 0 && self.cut == 0
    }
}

impl Derivation {
    /// The node that follows `id` in tree order, without leaving the subtree under `top`.
    fn successor(&self, mut id: usize, top: usize) -> Option<usize> {
        if let Some(first) = self[id].children().next() {
            return Some(first);
        }
        while id != top {
            let parent = self[id].parent?;
            if self[parent].children().contains(&(id + 1)) {
                return Some(id + 1);
            }
            id = parent;
        }
        None
    }

    /// `start` and the active nodes after it under `top`. It never looks ahead, since the step
    /// from a leaf to its successor may climb the whole tree.
    pub(super) fn onward(&self, start: usize, top: usize) -> impl Iterator<Item = usize> {
        let mut last = None;
        std::iter::from_fn(move || {
            last = Some(last.map_or(Some(start), |id| self.successor(id, top))?);
            last
        })
    }

    /// The active nodes, in tree order.
    pub fn active(&self) -> impl Iterator<Item = usize> {
        self.onward(0, 0)
    }

    /// Every node, those of old alternatives too, in tree order.
    pub fn all(&self) -> impl Iterator<Item = usize> {
        let mut todo = vec![0];
        std::iter::from_fn(move || {
            let id = todo.pop()?;
            todo.extend(self[id].steps.iter().flat_map(|step| step.children.clone()).rev());
            Some(id)
        })
    }

    /// The ancestors of a node, its parent first.
    pub fn ancestors(&self, id: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self[id].parent, |id| self[*id].parent)
    }

    pub fn is_active(&self, id: usize) -> bool {
        let path = std::iter::once(id).chain(self.ancestors(id));
        path.zip(self.ancestors(id)).all(|(child, parent)| self[parent].children().contains(&child))
    }

    /// The first open node after the cursor, going round to the start and at last to the cursor.
    pub fn next_open(&self) -> Option<usize> {
        if self.tally.open == 0 {
            return None;
        }
        let later = self.onward(self.cursor, 0).skip(1);
        let earlier = self.active().take_while(|id| *id != self.cursor);
        later.chain(earlier).chain([self.cursor]).find(|id| self[*id].status() == Status::Open)
    }

    pub fn tally(&self) -> Tally {
        self.tally
    }

    /// Counts the active nodes from `top` down.
    pub fn count(&self, top: usize) -> Tally {
        let mut tally = Tally::default();
        for id in self.onward(top, top) {
            tally.nodes += 1;
            match self[id].status() {
                Status::Open => tally.open += 1,
                Status::Success => tally.successes += 1,
                Status::Failure => tally.failures += 1,
                Status::Cut => tally.cut += 1,
                Status::Expanded => {}
            }
        }
        tally
    }

    /// Each successful leaf, in tree order, with its answer.
    pub fn answers(&self) -> impl Iterator<Item = (usize, Answer)> {
        self.active()
            .filter(|id| self[*id].status() == Status::Success)
            .map(|id| (id, self[id].state.answer()))
    }
}
