//! The nodes that keep a solution (PV Def. 12). By PV Lemmas 21 and 22 they form paths from the root.

use super::Derivation;
use crate::halt;
use crate::solve::Comparable;
use crate::term::{Answer, Constraint};
use std::rc::Rc;

/// What the question may take at one node, and in a whole tree.
const AT_A_NODE: u64 = 1_000_000;
const IN_ALL: u64 = 30_000_000;

impl Derivation {
    /// From now on, the nodes of which this is a solution are marked. It must be one of the root.
    pub fn follow(&mut self, solution: Option<&Answer>) {
        let followed = solution.map(|own| Rc::new(Comparable::of(self.problem(), own.clone())));
        self.calculus_mut().followed = followed;
    }

    /// The solution must be an instance of the node's σ (condition 4), by a λ under which the node's
    /// context and constraints hold. That λ also gives values to the variables that AC has made.
    fn solves(&self, solution: &Comparable, id: usize) -> bool {
        let state = self.state(id);
        let left: Vec<Constraint> = state.constraints.iter().cloned().collect();
        Comparable::of(self.problem(), state.composed()).subsumes_with(&left, solution)
    }

    pub(super) fn keeps(&self, id: usize) -> bool {
        let Some(solution) = &self.calculus().followed else { return false };
        halt::within(AT_A_NODE, || self.solves(solution, id)) == Some(true)
    }

    /// The ends of the paths, in tree order, unless finding them takes too long.
    pub fn kept_by(&self) -> Option<Vec<usize>> {
        let Some(solution) = &self.calculus().followed else { return Some(Vec::new()) };
        halt::within(IN_ALL, || {
            let mut ends = Vec::new();
            let mut todo = vec![0];
            while let Some(id) = todo.pop() {
                let mut children: Vec<usize> = self[id].children().rev().collect();
                // A move with one child loses no solution.
                if children.len() > 1 {
                    children.retain(|child| self.solves(solution, *child));
                }
                if children.is_empty() {
                    ends.push(id);
                }
                todo.extend(children);
            }
            ends
        })
    }
}
