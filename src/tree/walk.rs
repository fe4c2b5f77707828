//! Walks over the active tree.

use super::skeleton::Node;
use super::{Search, Skeleton, Status, Step};
use std::ops::{Add, Sub};

/// How many nodes of the active tree have each status.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub nodes: usize,
    pub open: usize,
    /// Those at which every move matters, and only some have been made.
    pub partial: usize,
    pub successes: usize,
    pub failures: usize,
    pub cut: usize,
    pub links: usize,
}

impl Tally {
    pub(super) fn of(node: &Node) -> Self {
        let is = |status| usize::from(node.status() == status);
        Self {
            nodes: 1,
            open: is(Status::Open),
            partial: usize::from(node.unmade.is_some()),
            successes: is(Status::Success),
            failures: is(Status::Failure),
            cut: is(Status::Cut),
            links: is(Status::Link),
        }
    }

    fn combined(self, other: Self, by: fn(usize, usize) -> usize) -> Self {
        Self {
            nodes: by(self.nodes, other.nodes),
            open: by(self.open, other.open),
            partial: by(self.partial, other.partial),
            successes: by(self.successes, other.successes),
            failures: by(self.failures, other.failures),
            cut: by(self.cut, other.cut),
            links: by(self.links, other.links),
        }
    }

    /// Whether the successful leaves are all the answers.
    pub fn is_complete(self) -> bool {
        self.open + self.partial + self.cut == 0
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.combined(other, usize::add)
    }
}

impl Sub for Tally {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.combined(other, usize::sub)
    }
}

impl Skeleton {
    pub fn next_sibling(&self, id: usize) -> Option<usize> {
        let mut steps = self[self[id].parent?].active_steps().iter();
        let own = steps.find(|step| step.children.contains(&id))?;
        (id + 1..own.children.end).chain(steps.flat_map(|step| step.children.clone())).next()
    }

    /// The node that follows `id` in tree order, without leaving the subtree under `top`.
    fn successor(&self, id: usize, top: usize) -> Option<usize> {
        let mut climb = std::iter::once(id).chain(self.ancestors(id)).take_while(|id| *id != top);
        self[id].children().next().or_else(|| climb.find_map(|id| self.next_sibling(id)))
    }

    /// `start` and the active nodes after it under `top`. It never looks ahead, since the step
    /// from a leaf to its successor may climb the whole tree.
    pub fn onward(&self, start: usize, top: usize) -> impl Iterator<Item = usize> {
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

    /// The moves of the active tree, in tree order, each with its node.
    pub fn steps(&self) -> impl Iterator<Item = (usize, &Step)> {
        self.active().flat_map(|id| self[id].active_steps().iter().map(move |step| (id, step)))
    }

    pub fn successes(&self) -> impl Iterator<Item = usize> {
        self.active().filter(|id| self[*id].status() == Status::Success)
    }

    /// The ancestors of a node, its parent first.
    pub fn ancestors(&self, id: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self[id].parent, |id| self[*id].parent)
    }

    pub fn is_active(&self, id: usize) -> bool {
        let path = std::iter::once(id).chain(self.ancestors(id));
        self.tally().nodes == self.size()
            || path.zip(self.ancestors(id)).all(|(child, parent)| self[parent].has_child(child))
    }

    /// The first node under `top`, from `start` on, that has a move to make, as backtracking meets it.
    pub fn backtrack(&self, start: usize, top: usize) -> Option<usize> {
        let mut id = start;
        let mut is_entering = true;
        loop {
            (id, is_entering) =
                match (self[id].children().next().filter(|_| is_entering), self.next_sibling(id)) {
                    (Some(child), _) => (child, true),
                    _ if self[id].status() == Status::Open || self[id].unmade.is_some() => {
                        return Some(id);
                    }
                    _ if id == top => return None,
                    (_, Some(sibling)) => (sibling, true),
                    (_, None) => (self[id].parent?, false),
                };
        }
    }

    /// The first open node after the cursor, going round to the start and at last to the cursor.
    pub fn next_open(&self) -> Option<usize> {
        if self.search == Search::Backtrack && self.tally().open + self.tally().partial > 0 {
            let is_due =
                self[self.cursor].status() == Status::Open || self[self.cursor].unmade.is_some();
            let later = if is_due { self.next_sibling(self.cursor) } else { Some(self.cursor) };
            return later
                .and_then(|later| self.backtrack(later, 0))
                .or_else(|| self.backtrack(0, 0));
        }
        if self.tally().open == 0 {
            return None;
        }
        let later = self.onward(self.cursor, 0).skip(1);
        let earlier = self.active().take_while(|id| *id != self.cursor);
        later.chain(earlier).chain([self.cursor]).find(|id| self[*id].status() == Status::Open)
    }

    /// Counts the active nodes from `top` down.
    pub fn count(&self, top: usize) -> Tally {
        self.onward(top, top).fold(Tally::default(), |all, id| all + Tally::of(&self[id]))
    }

    /// One sentence on where to go from a leaf.
    pub fn whats_left(&self) -> String {
        match self.next_open() {
            Some(open) if self[open].unmade.is_some() => {
                format!("`next` goes back to node {open}, which has a move left.")
            }
            Some(open) => format!("`next` goes to node {open}, which is open."),
            None if self.tally().partial > 0 => {
                "Some nodes have other moves too, and `run all` makes them.".into()
            }
            None if self.is_for_beginners => "No branch is open.".into(),
            None => "No node is open: `answers` lists the answers, and `tree` draws the \
                     derivation."
                .into(),
        }
    }
}
