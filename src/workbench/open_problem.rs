//! The open problem: its tree, and what the session knows of it.

use crate::calculi::unification::Derivation;
use crate::generate::sat::Encoding;
use crate::syntax::Command;
use crate::term::{Problem, Signature, Sorts};
use crate::tree::{AnyTree, GivenNames};
use std::rc::Rc;

/// The open problem.
#[derive(Clone)]
pub struct Open {
    pub tree: Box<dyn AnyTree>,
    /// The command that opened it. Each opening has its own.
    pub opened_by: Rc<Command>,
    /// The session's comments, each with the node that it was made at.
    pub captions: rpds::Vector<(usize, String)>,
    /// The first child of each move that `claim` made.
    pub claimed: rpds::HashTrieSet<usize>,
    /// The student's own names, at each node that they claimed.
    pub(super) given_names: rpds::HashTrieMap<usize, GivenNames>,
    /// The declarations under which it was read.
    pub(super) signature: Rc<Signature>,
    pub(super) is_textbook: bool,
    pub(super) sorts: Rc<Sorts>,
    pub(super) sat: Option<Rc<Encoding>>,
}

impl Open {
    /// Whether the two are one opening of a problem, at different times.
    pub fn is(&self, other: &Open) -> bool {
        Rc::ptr_eq(&self.opened_by, &other.opened_by)
    }

    pub fn has_ended(&self) -> bool {
        self.tree.has_ended()
    }

    /// Whether it has ended, and each of its moves was claimed.
    pub fn is_worked_by_claims(&self) -> bool {
        !self.claimed.is_empty()
            && self.has_ended()
            && self.tree.steps().all(|(_, step)| self.claimed.contains(&step.children.start))
    }

    /// Whether it has ended under the `bound` that was set, whatever the student's is.
    pub fn is_finished(&self, bound: Option<usize>) -> bool {
        let mut open = self.clone();
        open.tree.set_bound(bound);
        open.has_ended()
    }

    /// A command that opens it with nothing left to work out.
    pub fn title(&self) -> String {
        self.problem().map_or_else(|| self.opened_by.to_string(), ToString::to_string)
    }

    pub fn derivation(&self) -> Option<&Derivation> {
        self.tree.of()
    }

    /// The problem, if it is one of unification.
    pub fn problem(&self) -> Option<&Rc<Problem>> {
        self.derivation().map(Derivation::problem)
    }
}
