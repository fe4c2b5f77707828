//! Floor 3: the derivation tree and its cursor.
//!
//! Two kinds of choice meet in the tree. The children of one move all matter. Different moves at one
//! node are alternatives: any of them gives the same solutions, and one is active.

mod loops;
mod near;
mod strategy;
mod walk;

pub use near::Window;
pub use strategy::{Stop, Stretch};
pub use walk::Tally;

use crate::rules::{Move, Outlook, Position, State, TooMany};
use crate::term::Problem;
use crate::words::number;
use std::ops::Range;
use std::rc::Rc;

/// A copy shares its storage with the original, which is how `undo` keeps old trees.
#[derive(Clone)]
pub struct Derivation {
    /// In the order in which they were made. A node's number is its place here.
    nodes: rpds::Vector<Node>,
    pub cursor: usize,
    bound: Option<usize>,
    /// Of the active tree. It is kept up to date, so that no step has to walk a large tree.
    tally: Tally,
}

#[derive(Clone)]
pub struct Node {
    pub parent: Option<usize>,
    pub state: State,
    pub outlook: Outlook,
    /// Each move that has been made here.
    pub steps: Vec<Step>,
    active: usize,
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
    /// By hand, straight after `hint`.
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
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Status::Open => "open",
            Status::Expanded => "expanded",
            Status::Success => "success",
            Status::Failure => "failure",
            Status::Cut => "cut",
        }
    }
}

impl Node {
    fn new(parent: Option<usize>, state: State, bound: Option<usize>) -> Self {
        let outlook = Position { state: &state, bound }.outlook();
        Self { parent, state, outlook, steps: Vec::new(), active: 0 }
    }

    pub fn active_step(&self) -> Option<&Step> {
        self.steps.get(self.active)
    }

    /// The children of the active move.
    pub fn children(&self) -> Range<usize> {
        self.active_step().map_or(0..0, |step| step.children.clone())
    }

    pub fn status(&self) -> Status {
        match self.outlook {
            _ if !self.steps.is_empty() => Status::Expanded,
            Outlook::Open(_) => Status::Open,
            Outlook::Success => Status::Success,
            Outlook::Failure => Status::Failure,
            Outlook::Cut => Status::Cut,
        }
    }
}

impl Step {
    /// What sets one child of a branching move apart from the others.
    pub fn label(&self, child: usize) -> Option<String> {
        let place = child - self.children.start;
        match self.children.len() {
            1 => None,
            _ if self.mv.rule.is("C") => {
                Some(if place == 0 { "straight" } else { "crossed" }.to_string())
            }
            all => Some(format!("choice {} of {}", number(place + 1), number(all))),
        }
    }
}

impl std::ops::Index<usize> for Derivation {
    type Output = Node;

    fn index(&self, id: usize) -> &Node {
        &self.nodes[id]
    }
}

impl Derivation {
    pub fn new(problem: Rc<Problem>, bound: Option<usize>) -> Self {
        let root = Node::new(None, State::new(problem), bound);
        let tree = Self {
            nodes: rpds::Vector::new().push_back(root),
            cursor: 0,
            bound,
            tally: Tally::default(),
        };
        Self { tally: tree.count(0), ..tree }
    }

    pub fn problem(&self) -> &Rc<Problem> {
        &self[0].state.problem
    }

    /// The number of nodes, those of old alternatives included.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn position(&self, id: usize) -> Position<'_> {
        Position { state: &self[id].state, bound: self.bound }
    }

    /// The position at a node with no bound, for looking at moves that were made under another.
    pub fn past_position(&self, id: usize) -> Position<'_> {
        Position { bound: Some(usize::MAX), ..self.position(id) }
    }

    /// The parent of a node, and the step that made it.
    pub fn made_by(&self, id: usize) -> Option<(usize, &Step)> {
        let parent = self[id].parent?;
        Some((parent, self[parent].steps.iter().find(|step| step.children.contains(&id))?))
    }

    /// Changes the bound on AC steps that may loop, which may cut leaves or open them again.
    pub fn set_bound(&mut self, bound: Option<usize>) {
        if std::mem::replace(&mut self.bound, bound) != bound && self.problem().has_ac {
            for id in 0..self.size() {
                let outlook = self.position(id).outlook();
                if outlook != self[id].outlook {
                    self.nodes[id].outlook = outlook;
                }
            }
            self.tally = self.count(0);
        }
    }

    /// Makes a legal move at the active node `id`, or makes it active again, and gives its first child.
    /// If it fails or is halted, the tree is as it was.
    pub fn expand(
        &mut self,
        id: usize,
        mv: Move,
        chooser: Chooser,
        max_nodes: usize,
    ) -> Result<usize, TooMany> {
        let known = self[id].steps.iter().position(|step| step.mv == mv);
        if known == Some(self[id].active) {
            return Ok(self[id].children().start);
        }
        let before = self.count(id);
        if known.is_none() {
            let yields = self.position(id).yields(mv, max_nodes.saturating_sub(self.size()))?;
            let child =
                |made| Node::new(Some(id), self[id].state.after(mv.index, made), self.bound);
            let children: Vec<Node> = yields.into_iter().map(child).collect();
            let step = Step { mv, children: self.size()..self.size() + children.len(), chooser };
            self.nodes.extend(children);
            let steps = &mut self.nodes[id].steps;
            steps.reserve_exact(1);
            steps.push(step);
        }
        self.nodes[id].active = known.unwrap_or(self[id].steps.len() - 1);
        self.tally = self.tally.replacing(before, self.count(id));
        Ok(self[id].children().start)
    }

    /// Moves the cursor, making every alternative on the way to it active. Says whether any was not.
    pub fn goto(&mut self, target: usize) -> bool {
        let mut changed = false;
        let mut id = target;
        while let Some(parent) = self[id].parent {
            if !self[parent].children().contains(&id) {
                let step = self[parent].steps.iter().position(|step| step.children.contains(&id));
                self.nodes[parent].active = step.unwrap_or_default();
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
