//! The shape of a tree: its nodes, the moves that were made at them, and the cursor.

use super::{Move, Outlook, Search, Tally};
use crate::term::BindingOrder;
use std::ops::Range;

#[derive(Clone)]
pub struct Skeleton {
    /// In the order in which they were made. A node's number is its place here.
    nodes: rpds::Vector<Node>,
    pub cursor: usize,
    /// Whether different moves at one node are alternatives, of which one is active.
    pub has_alternatives: bool,
    pub search: Search,
    /// Whether a screen may say which move fits, and whether a script that asks is told.
    pub reveals: bool,
    pub lists_moves: bool,
    /// Whether a root that has no move must not show how it ends.
    pub hides_result: bool,
    /// Whether a screen leaves out a context or a substitution that is empty.
    pub is_for_beginners: bool,
    /// `set measure`
    pub shows_measure: bool,
    pub binding_order: BindingOrder,
    /// Of the active tree. It is kept up to date, so that no step has to walk a large tree.
    tally: Tally,
}

#[derive(Clone)]
pub struct Node {
    pub parent: Option<usize>,
    pub outlook: Outlook,
    /// Each move that has been made here.
    pub steps: Vec<Step>,
    active: Range<usize>,
    /// Where every move matters, the first that is still to be made after others have been.
    pub unmade: Option<Move>,
}

/// A move that has been made.
#[derive(Clone)]
pub struct Step {
    pub mv: Move,
    pub children: Range<usize>,
    pub chooser: Chooser,
}

/// Who chose a move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Chooser {
    Hand,
    /// By hand, after `hint`.
    Hinted,
    Step,
    Run,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Open,
    Expanded,
    Success,
    Failure,
    Cut,
    Link,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Status::Open => "open",
            Status::Expanded => "expanded",
            Status::Success => "success",
            Status::Failure => "failure",
            Status::Cut => "cut",
            Status::Link => "link",
        }
    }
}

impl Node {
    fn new(parent: Option<usize>, outlook: Outlook) -> Self {
        Self { parent, outlook, steps: Vec::new(), active: 0..0, unmade: None }
    }

    pub fn active_steps(&self) -> &[Step] {
        &self.steps[self.active.clone()]
    }

    /// The children of the active moves.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.active_steps().iter().flat_map(|step| step.children.clone())
    }

    pub fn has_child(&self, id: usize) -> bool {
        self.active_steps().iter().any(|step| step.children.contains(&id))
    }

    pub fn status(&self) -> Status {
        match self.outlook {
            _ if !self.steps.is_empty() => Status::Expanded,
            Outlook::Open(_) => Status::Open,
            Outlook::Success => Status::Success,
            Outlook::Failure => Status::Failure,
            Outlook::Cut => Status::Cut,
            Outlook::Link(_) => Status::Link,
        }
    }
}

impl std::ops::Index<usize> for Skeleton {
    type Output = Node;

    fn index(&self, id: usize) -> &Node {
        &self.nodes[id]
    }
}

impl Skeleton {
    pub(super) fn new(root: Outlook, has_alternatives: bool, search: Search) -> Self {
        let root = Node::new(None, root);
        Self {
            tally: Tally::of(&root),
            nodes: rpds::Vector::new().push_back(root),
            cursor: 0,
            reveals: true,
            lists_moves: true,
            hides_result: false,
            is_for_beginners: false,
            shows_measure: false,
            binding_order: BindingOrder::default(),
            search,
            has_alternatives,
        }
    }

    /// The number of nodes, those of old alternatives included.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn tally(&self) -> Tally {
        self.tally
    }

    /// The parent of a node, and the step that made it.
    pub fn made_by(&self, id: usize) -> Option<(usize, &Step)> {
        let parent = self[id].parent?;
        Some((parent, self[parent].steps.iter().find(|step| step.children.contains(&id))?))
    }

    /// Takes the outlook of each node anew.
    pub(super) fn review(&mut self, outlooks: impl Iterator<Item = Outlook>) {
        for (id, outlook) in outlooks.enumerate() {
            if outlook != self[id].outlook && self[id].status() != Status::Link {
                self.nodes[id].outlook = outlook;
            }
        }
        self.tally = self.count(0);
    }

    /// If `mv` has been made at the active node `id`, makes it active and gives its first child.
    pub(super) fn revisit(&mut self, id: usize, mv: Move) -> Option<usize> {
        let place = self[id].steps.iter().position(|step| step.mv == mv)?;
        if !self[id].active.contains(&place) {
            let before = self.count(id);
            self.nodes[id].active = place..place + 1;
            self.tally = self.tally - before + self.count(id);
        }
        Some(self[id].steps[place].children.start)
    }

    /// Adds a new move at the active node `id`, and gives its first child. Where every move
    /// matters, the steps are kept in the order of its `rivals`. With none, they stay as they came.
    pub(super) fn graft(
        &mut self,
        id: usize,
        mv: Move,
        chooser: Chooser,
        children: Vec<Outlook>,
        rivals: &[Move],
    ) -> usize {
        let before = if self.has_alternatives { self.count(id) } else { Tally::of(&self[id]) };
        let step = Step { mv, children: self.size()..self.size() + children.len(), chooser };
        self.nodes.extend(children.into_iter().map(|outlook| Node::new(Some(id), outlook)));

        let node = &mut self.nodes[id];
        node.steps.reserve_exact(1);
        if self.has_alternatives {
            node.active = node.steps.len()..node.steps.len() + 1;
            node.steps.push(step.clone());
        } else {
            let earlier = rivals.iter().take_while(|rival| **rival != mv);
            let place = earlier.fold(0, |place, rival| {
                place + usize::from(node.steps.get(place).is_some_and(|made| made.mv == *rival))
            });
            node.steps
                .insert(if rivals.is_empty() { node.steps.len() } else { place }, step.clone());
            node.active = 0..node.steps.len();
            let mut made = node.steps.iter().map(|step| step.mv);
            node.unmade = rivals.iter().copied().find(|rival| made.next() != Some(*rival));
        }
        let after = step
            .children
            .clone()
            .fold(Tally::of(&self[id]), |all, child| all + Tally::of(&self[child]));
        self.tally = self.tally - before + after;
        step.children.start
    }

    /// Moves the cursor, making every alternative on the way to it active. Says whether any was not.
    pub fn goto(&mut self, target: usize) -> bool {
        let mut changed = false;
        let mut id = target;
        while let Some(parent) = self[id].parent {
            if !self[parent].has_child(id) {
                let place = self[parent].steps.iter().position(|step| step.children.contains(&id));
                self.nodes[parent].active = place.map_or(0..0, |place| place..place + 1);
                changed = true;
            }
            id = parent;
        }
        if changed {
            self.tally = self.count(0);
        }
        self.cursor = target;
        changed
    }
}
