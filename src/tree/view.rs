//! A node as plain data. Every writer draws this, and none reads a state.

use super::{AnyTree, Finding, Layout, Move, Notation, Outlook, Skeleton, Status};
use crate::term::{Answer, BindingOrder, Context, Formula, Mark, System, Term, Var};
use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

/// How much of a node is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lens {
    /// Enough for a row of a tree.
    Row,
    /// Its whole state, but only so many of its lines.
    Page(usize),
    Whole,
}

/// The most lines in the row of the root or of a leaf.
const IN_A_ROW: usize = 8;

/// How `=` and `#` are set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Signs {
    /// `≈?` and `#?`
    Sought,
    /// `≈` and `#`
    Judged,
    /// `=?`, where there is no context either.
    FirstOrder,
}

impl Signs {
    pub fn of(system: System) -> Self {
        if system == System::Mm { Signs::FirstOrder } else { Signs::Sought }
    }
}

pub struct NodeView {
    pub id: usize,
    pub status: Status,
    pub arrival: Option<Arrival>,
    /// What a line is, such as "constraint".
    pub noun: &'static str,
    pub layout: Layout,
    pub signs: Signs,
    pub binding_order: BindingOrder,
    /// Whether an empty context or substitution is left out.
    pub is_for_beginners: bool,
    /// The variables that no move may bind.
    pub rigid: Rc<BTreeSet<Var>>,
    pub context: Context,
    /// It is left out of a row, and where the calculus has none.
    pub sigma: Option<Answer>,
    /// Those that the lens takes in, out of `total`.
    pub lines: Vec<Line>,
    pub total: usize,
    pub doom: Option<Doom>,
    /// An earlier node that this one repeats, and in what sense.
    pub repeats: Option<(usize, &'static str)>,
    /// For a successful leaf.
    pub answer: Option<Finding>,
    /// After `set measure on`: its numbers, and which of them the last move lowered.
    pub measure: Option<(Vec<u64>, Option<usize>)>,
    /// Whether the solution that was last verified is one of this node.
    pub keeps: bool,
}

/// Numbers that every move lowers, in lexicographic order.
pub struct Measure {
    pub values: Vec<u64>,
    /// What they count, in words.
    pub counts: &'static str,
}

/// The move that made a node.
pub struct Arrival {
    pub parent: usize,
    pub mv: Move,
    /// Whether other moves were made at the parent too, and all of them matter.
    pub has_rivals: bool,
    /// Which of the move's children this is, if it has several.
    pub which_child: Option<String>,
    /// It is given only for a page.
    pub explanation: String,
}

impl Arrival {
    /// What sets the node apart from its siblings.
    pub fn label(&self) -> Option<String> {
        match (self.has_rivals, &self.which_child) {
            (false, which) => which.clone(),
            (true, None) => Some(format!("by {}", self.mv)),
            (true, Some(which)) => Some(format!("by {}, {which}", self.mv)),
        }
    }
}

pub struct Line {
    /// From 0.
    pub index: usize,
    pub formula: Formula,
    /// The legal moves on it, and the active ones that have been made.
    pub offers: Vec<Offer>,
    pub taken: Vec<Offer>,
    /// Why it has no move.
    pub remark: Option<Remark>,
    /// Whether the last move made it. It is given only for a page.
    pub is_new: bool,
}

/// A move, and where in its line it acts.
#[derive(Clone)]
pub struct Offer {
    pub mv: Move,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Remark {
    Waits,
    Solved,
    Cut,
    Clash,
}

/// Why no branch from a node succeeds.
pub struct Doom {
    pub index: usize,
    pub formula: Formula,
    pub cause: String,
}

/// How a branch fails. Its terms are in plain notation.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DeadEnd {
    /// Each rule that leads to the clash, with its redex.
    pub steps: Vec<(String, String)>,
    pub clash: String,
    pub cause: String,
}

/// What a rule yields when it yields no line. A claim writes it in the same way.
pub const NOTHING: &str = "nothing";

/// A rule as its paper draws it.
#[derive(Clone)]
pub struct Figure {
    pub name: &'static str,
    pub source: &'static str,
    pub redex: String,
    pub becomes: String,
    pub condition: String,
    /// Whether the redex is the conclusion, which stands below the line.
    pub is_inference: bool,
}

impl Figure {
    /// What stands above its line, and what below.
    pub fn sides(&self) -> (String, String) {
        if !self.is_inference {
            return (self.redex.clone(), self.becomes.clone());
        }
        let premises = if self.becomes == NOTHING { "" } else { &self.becomes };
        (premises.into(), self.redex.clone())
    }

    /// Whether `mv` uses it. A clause has its number in its name.
    pub fn is_of(&self, mv: Move) -> bool {
        self.name == mv.rule || self.name == mv.to_string()
    }

    /// A clause's name is its predicate and its number, and the predicate alone is enough.
    /// So will `ab` for `≈ab`.
    pub fn is_called(&self, name: &str) -> bool {
        let own = self.name.split(' ').next().unwrap_or_default();
        own.trim_start_matches('≈').eq_ignore_ascii_case(name.trim_start_matches(['≈', '=']))
    }
}

/// What a move makes of its redex in one child.
#[derive(Default)]
pub struct Made {
    pub bindings: Vec<(Var, Term)>,
    pub formulas: Vec<Formula>,
    pub assumptions: Context,
    pub fails: bool,
}

impl Line {
    pub fn new(index: usize, formula: Formula) -> Self {
        Self { index, formula, offers: Vec::new(), taken: Vec::new(), remark: None, is_new: false }
    }
}

impl Offer {
    pub fn all_marks(offers: &[Offer]) -> Vec<Mark> {
        offers.iter().flat_map(|offer| offer.marks.iter().cloned()).collect()
    }
}

fn measured(tree: &dyn AnyTree, id: usize) -> Option<(Vec<u64>, Option<usize>)> {
    let values = tree.measure(id).ok()?.values;
    let Some(parent) = tree[id].parent else { return Some((values, None)) };
    let before = tree.measure(parent).ok()?.values;
    let fell = values.iter().zip(&before).position(|(now, then)| now != then);
    Some((values, fell))
}

impl NodeView {
    /// What the tree itself knows of a node. The calculus fills in the rest.
    pub fn outline(tree: &dyn AnyTree, id: usize, lens: Lens) -> Self {
        let presentation = tree.presentation();
        let status = tree[id].status();
        let arrival = tree.made_by(id).map(|(parent, step)| Arrival {
            parent,
            mv: step.mv,
            has_rivals: !tree.has_alternatives && tree[parent].steps.len() > 1,
            which_child: tree.which_child(step, id),
            explanation: if let Lens::Page(_) = lens {
                tree.explain(parent, step.mv)
            } else {
                String::new()
            },
        });
        Self {
            id,
            status,
            arrival,
            noun: presentation.line,
            layout: presentation.layout,
            signs: if presentation.notation == Notation::Judgements {
                Signs::Judged
            } else {
                Signs::Sought
            },
            binding_order: tree.binding_order,
            is_for_beginners: tree.is_for_beginners,
            rigid: Rc::default(),
            context: Context::default(),
            sigma: None,
            lines: Vec::new(),
            total: 0,
            doom: None,
            repeats: if let Outlook::Link(first) = tree[id].outlook {
                Some((first, "where it was first met"))
            } else {
                None
            },
            answer: (status == Status::Success && lens != Lens::Whole).then(|| tree.answer(id)),
            measure: if tree.shows_measure { measured(tree, id) } else { None },
            keeps: false,
        }
    }

    /// The same, with no sign of what fits. Where there is a move to find, that includes what does not.
    pub fn concealed(mut self) -> Self {
        let has_moves = matches!(self.status, Status::Open | Status::Expanded);
        for line in &mut self.lines {
            line.offers.clear();
            line.remark.take_if(|_| has_moves);
        }
        self.doom.take_if(|_| has_moves);
        self
    }

    /// What a picture of the tree marks in a line: the moves that leave the node, or that could.
    pub fn marks(&self, line: &Line) -> Vec<Mark> {
        Offer::all_marks(if self.status == Status::Expanded { &line.taken } else { &line.offers })
    }

    /// The moves that leave it.
    pub fn taken(&self) -> impl Iterator<Item = Move> {
        self.lines.iter().flat_map(|line| &line.taken).map(|offer| offer.mv)
    }

    pub fn is_one_term(&self) -> bool {
        self.layout == Layout::Single
    }

    pub fn moves_count_lines(&self) -> bool {
        self.layout == Layout::Numbered
    }

    pub fn hidden(&self) -> usize {
        self.total - self.lines.len()
    }
}

impl Lens {
    /// Which of the `total` lines of a node it takes in: those around the one that is worked on.
    pub fn lines(self, tree: &Skeleton, id: usize, total: usize) -> Range<usize> {
        let leaving = tree[id].active_steps().first().map(|step| step.mv);
        let default =
            if let Outlook::Open(default) = tree[id].outlook { Some(default) } else { None };
        let default = default.filter(|_| tree.reveals);
        let focus = leaving
            .or(default)
            .or(tree.made_by(id).map(|(_, step)| step.mv))
            .map_or(0, |mv| mv.index);
        let most = match self {
            Lens::Row if leaving.is_some() && id > 0 => 1,
            Lens::Row => IN_A_ROW,
            Lens::Page(most) => most,
            Lens::Whole => total,
        };
        // A narrow screen cuts a row short, so it starts with what is to be worked on.
        let first = match self {
            Lens::Row if default.is_some() && id > 0 => focus.min(total.saturating_sub(1)),
            _ => focus.saturating_sub(most / 2).min(total.saturating_sub(most)),
        };
        first..total.min(first.saturating_add(most))
    }
}
