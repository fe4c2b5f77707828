//! Unification, a rule at a time.

use super::limits::guarded;
use super::{Answer, Error, ErrorKind, Limits, Problem, Term};
use crate::calculi::unification;
use crate::term::{self, Constraint};
use crate::tree::{self, Calculus, Chooser, Growing};
use crate::workbench::Settings;
use std::fmt;
use std::ops::Range;

/// The tree of a [`Problem`] under the rules of nominal C-unification. Its root is node 0, and its
/// nodes are numbered as at the prompt. A clone is cheap, and goes its own way.
#[derive(Clone)]
pub struct Derivation(unification::Derivation);

/// A rule at a constraint. It displays as `apply` takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move(tree::Move);

/// What has become of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// A move can be made, and none has been.
    Open,
    /// It has children.
    Expanded,
    /// It stands for an answer.
    Success,
    /// No rule fits, and it has no solution.
    Failure,
    /// It met the bound on AC steps that can loop.
    Cut,
}

/// One node of a [`Derivation`].
#[derive(Clone, Copy)]
pub struct Node<'d> {
    tree: &'d unification::Derivation,
    id: usize,
}

impl Derivation {
    /// A tree with only its root.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        guarded(|| Ok(Self(unification::Derivation::new(problem.posed()?.into(), None))))?
    }

    /// The node with this number.
    pub fn node(&self, id: usize) -> Option<Node<'_>> {
        if id < self.0.size() { Some(Node { tree: &self.0, id }) } else { None }
    }

    /// Makes one of the [`moves`](Node::moves) of a node, and gives the numbers of its children.
    /// It takes the place of any other move there. After an `Err` the tree is as it was.
    pub fn apply(&mut self, id: usize, mv: Move, limits: &Limits) -> Result<Range<usize>, Error> {
        let node = self.node(id).ok_or(Error::refused(format!("There is no node {id}.")))?;
        if !limits.run(|| node.moves())?.contains(&mv) {
            return Err(Error::refused(format!("`{mv}` is no move at node {id}.")));
        }
        let mut tree = self.0.clone();
        limits.run(|| {
            tree.goto(id);
            let full = "This move would take the tree past its limit of 100,000 nodes.";
            tree.expand(id, mv.0, Chooser::Hand, Settings::default().max_nodes)
                .map_err(|_| Error::new(ErrorKind::Limit, full))
        })?;
        self.0 = tree;
        Ok(Node { tree: &self.0, id }.children())
    }
}

impl Move {
    /// The name of its rule, such as `ab` or `#var`.
    pub fn rule(&self) -> &'static str {
        self.0.rule
    }

    /// The place of its constraint among those of the node, from 0.
    pub fn constraint(&self) -> usize {
        self.0.index
    }
}

impl Node<'_> {
    /// What has become of it.
    pub fn status(&self) -> Status {
        match self.tree[self.id].status() {
            tree::Status::Open => Status::Open,
            tree::Status::Expanded | tree::Status::Link => Status::Expanded,
            tree::Status::Success => Status::Success,
            tree::Status::Failure => Status::Failure,
            tree::Status::Cut => Status::Cut,
        }
    }

    /// The number of its parent.
    pub fn parent(&self) -> Option<usize> {
        self.tree[self.id].parent
    }

    /// The numbers of its children, all of which matter.
    pub fn children(&self) -> Range<usize> {
        self.tree[self.id].active_steps().first().map_or(0..0, |step| step.children.clone())
    }

    /// What is left to solve, in order: each as its left side, `"="` or `"#"`, and its right side.
    pub fn constraints(&self) -> Result<Vec<(Term, &'static str, Term)>, Error> {
        let sides = |constraint: &Constraint| match constraint {
            Constraint::Equal(s, t) => (Term(s.clone()), "=", Term(t.clone())),
            Constraint::Fresh(a, t) => (Term(term::Term::atom(*a)), "#", Term(t.clone())),
        };
        guarded(|| self.tree.state(self.id).constraints.iter().map(sides).collect())
    }

    /// Every legal move.
    pub fn moves(&self) -> Result<Vec<Move>, Error> {
        let state = self.tree.state(self.id);
        guarded(|| self.tree.calculus().moves(state).into_iter().map(Move).collect())
    }

    /// The answer that it stands for, if it is a success.
    pub fn answer(&self) -> Result<Option<Answer>, Error> {
        if self.status() != Status::Success {
            return Ok(None);
        }
        guarded(|| Some(Answer::new(&self.tree.state(self.id).answer(), self.tree.problem())))
    }
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Derivation").field("nodes", &self.0.size()).finish()
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Node").field("id", &self.id).field("status", &self.status()).finish()
    }
}
