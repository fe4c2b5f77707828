//! The tree of some calculus, as the commands and the writers see it.

use super::{Choice, Figure, Growing, Lens, Made, Move, NodeView, Step};
use crate::term::Answer;
use crate::words::number;
use std::any::Any;

pub trait AnyTree: Growing + Any + dyn_clone::DynClone {
    /// The rule system, as `export json` names it.
    fn system(&self) -> &'static str;

    /// Every rule, whether or not it fits.
    fn figures(&self) -> Vec<Figure>;

    /// A node, with nothing held back.
    fn describe(&self, id: usize, lens: Lens) -> NodeView;

    /// A node as the student may see it.
    fn view(&self, id: usize, lens: Lens) -> NodeView {
        let view = self.describe(id, lens);
        if self.reveals { view } else { view.concealed() }
    }

    /// What a legal move would make in each child, unless there are more than `room`.
    fn preview(&self, id: usize, mv: Move, room: usize) -> Option<Vec<Made>>;

    /// The one legal move at the cursor that agrees with `choice`, or why there is none.
    fn choose(&self, choice: &Choice) -> Result<Move, String>;

    /// `why`: at most about `most` sentences on what was named at the cursor.
    fn why(&self, choice: &Choice, most: usize) -> Result<Vec<String>, String>;

    /// What a move that is or was legal at a node does, in one line.
    fn explain(&self, id: usize, mv: Move) -> String;

    /// Sentences on what has become of a node, if anything has.
    fn remarks(&self, id: usize) -> Vec<String>;

    /// What a successful leaf stands for.
    fn answer(&self, leaf: usize) -> Answer;

    /// A hash of what is left to do at a node, which is the same in every tree.
    fn fingerprint(&self, id: usize) -> u64;

    /// What `set bound` limits and what to do about it, in words that follow "the bound on".
    fn bounded(&self) -> &'static str;

    fn set_bound(&mut self, bound: Option<usize>);

    /// What sets one child of a branching move apart from the others.
    fn label(&self, step: &Step, child: usize) -> Option<String> {
        step.numbered(child)
    }
}

dyn_clone::clone_trait_object!(AnyTree);

impl dyn AnyTree {
    /// The tree with its calculus known, for the commands that only that calculus has.
    pub fn of<T: AnyTree>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }

    pub fn copy(&self) -> Box<Self> {
        dyn_clone::clone_box(self)
    }
}

impl Step {
    pub fn numbered(&self, child: usize) -> Option<String> {
        let (place, all) = (child - self.children.start + 1, self.children.len());
        (all > 1).then(|| format!("choice {} of {}", number(place), number(all)))
    }
}
