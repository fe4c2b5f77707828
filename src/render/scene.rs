//! What every drawing of the tree says about a node.

use super::markup::Style;
use crate::derivation::{Derivation, Status};
use crate::rules::{Misfit, Move};
use crate::term::{Constraint, Mark};

/// The move that made a node.
pub struct Arrival<'t> {
    pub parent: usize,
    pub mv: Move,
    /// The constraint of the parent that it took.
    pub redex: &'t Constraint,
    pub marks: [Mark; 2],
    /// Which of several children this is.
    pub label: Option<String>,
}

pub fn arrival(tree: &Derivation, id: usize) -> Option<Arrival<'_>> {
    let (parent, step) = tree.made_by(id)?;
    let redex = tree[parent].state.constraints.get(step.mv.index)?;
    Some(Arrival {
        parent,
        mv: step.mv,
        redex,
        marks: tree.past_position(parent).marks(step.mv),
        label: step.label(id),
    })
}

/// The constraint that dooms a node, and why.
pub fn doom(tree: &Derivation, id: usize) -> Option<(&Constraint, Misfit)> {
    let (index, cause) = tree.position(id).doom()?;
    Some((tree[id].state.constraints.get(index)?, cause))
}

/// The sign, the word and the style of a node's status.
pub fn badge(status: Status, doomed: bool) -> (&'static str, &'static str, Style) {
    match status {
        Status::Success => ("✓", "success", Style::Success),
        Status::Failure => ("✗", "failure", Style::Failure),
        Status::Cut => ("⊘", "cut", Style::Cut),
        Status::Open if doomed => ("○", "open, doomed", Style::Doomed),
        Status::Open => ("○", "open", Style::Open),
        Status::Expanded if doomed => ("!", "doomed", Style::Doomed),
        Status::Expanded => ("", "", Style::Plain),
    }
}

/// The marks on the constraint at `index` of a node: those of the move that was made there.
pub fn marks_taken(tree: &Derivation, id: usize, index: usize) -> [Mark; 2] {
    let taken = tree[id].active_step().filter(|step| step.mv.index == index);
    taken.map(|step| tree.past_position(id).marks(step.mv)).unwrap_or_default()
}
