//! Floor 2: the derivation tree of any calculus. It knows no rule.
//!
//! A calculus says how it steps by implementing [`Calculus`], and how it speaks to the student by
//! implementing [`AnyTree`] for its [`Tree`]. The commands and the writers know nothing else of it.

mod any;
mod finding;
mod given_names;
mod marking;
mod moves;
mod near;
mod presentation;
mod skeleton;
mod strategy;
#[cfg(test)]
mod tests;
mod view;
mod walk;

pub use any::{AnyTree, Ending, RedexOrder, Strategy, Take};
pub use finding::Finding;
pub use given_names::GivenNames;
pub use marking::{Accepted, Assessment, Claim, Comment, Objection, Subject, each_a_child};
pub use moves::{Choice, Move, Outlook, Search, TooMany};
pub use near::Window;
pub use presentation::{Layout, Notation, Presentation};
pub use skeleton::{Chooser, Skeleton, Status, Step};
pub use strategy::{Growing, Stop, Stretch};
pub use view::{
    DeadEnd, Doom, Figure, Lens, Line, Made, Measure, NOTHING, NodeView, Offer, Remark, Signs,
};
pub use walk::Tally;

use crate::term::Term;
use std::ops::{Deref, DerefMut};

pub trait Calculus: Clone + 'static {
    type State: Clone;

    /// Whether any one move at a node can replace all the others. Then a second move there is only an
    /// alternative. Otherwise every move is part of the picture.
    const INTERCHANGEABLE: bool;

    const SEARCH: Search = Search::Leaves;

    /// If a state that is met again is to be a link, what it has in common with the first.
    fn identity(&self, _state: &Self::State) -> Option<Term> {
        None
    }

    fn outlook(&self, state: &Self::State) -> Outlook;

    /// Every legal move, in order. If there is no end to them, the small ones.
    fn moves(&self, state: &Self::State) -> Vec<Move>;

    /// Where moves are not interchangeable, those that a complete tree must have at a state.
    fn rivals(&self, state: &Self::State) -> Vec<Move> {
        if Self::INTERCHANGEABLE { Vec::new() } else { self.moves(state) }
    }

    /// The children of a legal move, all of which matter, unless there are more than `room`.
    fn children(
        &self,
        state: &Self::State,
        mv: Move,
        room: usize,
    ) -> Result<Vec<Self::State>, TooMany>;
}

/// A copy shares its storage with the original, which is how `undo` keeps old trees.
#[derive(Clone)]
pub struct Tree<C: Calculus> {
    calculus: C,
    skeleton: Skeleton,
    /// By the numbers of their nodes.
    states: rpds::Vector<C::State>,
    /// The first node with each identity.
    met: rpds::HashTrieMap<Term, usize>,
}

impl<C: Calculus> Tree<C> {
    pub fn rooted(calculus: C, root: C::State) -> Self {
        let skeleton = Skeleton::new(calculus.outlook(&root), C::INTERCHANGEABLE, C::SEARCH);
        let met = calculus.identity(&root).map(|identity| (identity, 0)).into_iter().collect();
        Self { calculus, skeleton, met, states: rpds::Vector::new().push_back(root) }
    }

    pub fn calculus(&self) -> &C {
        &self.calculus
    }

    /// For a change that affects no move.
    pub fn calculus_mut(&mut self) -> &mut C {
        &mut self.calculus
    }

    pub fn state(&self, id: usize) -> &C::State {
        &self.states[id]
    }

    /// Goes on under the same rules with other settings, which may cut leaves or open them again.
    pub fn change_calculus(&mut self, calculus: C) {
        self.skeleton.review(self.states.iter().map(|state| calculus.outlook(state)));
        self.calculus = calculus;
    }
}

impl<C: Calculus> Growing for Tree<C> {
    fn legal_moves(&self, id: usize) -> Vec<Move> {
        self.calculus.moves(self.state(id))
    }

    fn expand(
        &mut self,
        id: usize,
        mv: Move,
        chooser: Chooser,
        max_nodes: usize,
    ) -> Result<usize, TooMany> {
        if let Some(first) = self.skeleton.revisit(id, mv) {
            return Ok(first);
        }
        let children =
            self.calculus.children(self.state(id), mv, max_nodes.saturating_sub(self.size()))?;
        let mut met = self.met.clone();
        let outlook = |(child, number): (&C::State, usize)| {
            let identity = self.calculus.identity(child);
            if let Some(first) = identity.as_ref().and_then(|identity| met.get(identity)) {
                return Outlook::Link(*first);
            }
            if let Some(identity) = identity {
                met.insert_mut(identity, number);
            }
            self.calculus.outlook(child)
        };
        let outlooks: Vec<Outlook> = children.iter().zip(self.size()..).map(outlook).collect();
        let rivals = self.calculus.rivals(self.state(id));
        self.states.extend(children);
        self.met = met;
        Ok(self.skeleton.graft(id, mv, chooser, outlooks, &rivals))
    }
}

impl<C: Calculus> Deref for Tree<C> {
    type Target = Skeleton;

    fn deref(&self) -> &Skeleton {
        &self.skeleton
    }
}

impl<C: Calculus> DerefMut for Tree<C> {
    fn deref_mut(&mut self) -> &mut Skeleton {
        &mut self.skeleton
    }
}
