//! What `set` sets.

use crate::syntax::Setting;
use crate::term::{BindingOrder, Compose};
use crate::tree::{AnyTree, Strategy};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Settings {
    pub compose: Compose,
    /// None until it is set. A sheet that sets none leaves it to the student.
    pub bindings: Option<BindingOrder>,
    pub max_nodes: usize,
    pub bound: Option<usize>,
    pub depth: Option<usize>,
    pub arity: Option<usize>,
    pub rows: usize,
    pub reveal: bool,
    pub measure: bool,
    pub strategy: Strategy,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            compose: Compose::Left,
            bindings: None,
            max_nodes: 100_000,
            bound: None,
            depth: None,
            arity: None,
            rows: 60,
            reveal: true,
            measure: false,
            strategy: Strategy::default(),
        }
    }
}

impl Settings {
    /// What `reset` leaves: the defaults, but for how much the screen shows.
    pub fn reset(self) -> Self {
        Self { rows: self.rows, reveal: self.reveal, measure: self.measure, ..Self::default() }
    }

    pub fn binding_order(&self) -> BindingOrder {
        self.bindings.unwrap_or_default()
    }

    pub fn configure(&self, tree: &mut dyn AnyTree) {
        tree.set_bound(self.bound);
        tree.set_strategy(self.strategy);
        tree.reveals = self.reveal;
        tree.lists_moves = self.reveal;
        tree.shows_measure = self.measure;
        tree.binding_order = self.binding_order();
    }

    pub fn set(&mut self, setting: Setting) {
        match setting {
            Setting::Compose(order) => self.compose = order,
            Setting::Bindings(order) => self.bindings = Some(order),
            Setting::MaxNodes(most) => self.max_nodes = most,
            Setting::Bound(bound) => self.bound = bound,
            Setting::Depth(depth) => self.depth = depth,
            Setting::Arity(arity) => self.arity = arity,
            Setting::Strategy(order) => self.strategy.redexes = order,
            Setting::Deepening(deepening) => self.strategy.deepening = deepening,
            Setting::Rows(rows) => self.rows = rows,
            Setting::Reveal(reveal) => self.reveal = reveal,
            Setting::Measure(measure) => self.measure = measure,
        }
    }

    /// Each setting as `set` would give it, with its meaning.
    pub fn table(&self) -> [(Setting, &'static str); 11] {
        use Setting::*;
        [
            (Compose(self.compose), "which of two overlapping cycles acts first"),
            (Bindings(self.binding_order()), "whether the variable or the term stands before `/`"),
            (MaxNodes(self.max_nodes), "the most nodes in a tree"),
            (
                Bound(self.bound),
                "the most steps on one branch: of rewriting, of a query, or AC steps that can loop",
            ),
            (Depth(self.depth), "how deep `solutions` nests its rules"),
            (Arity(self.arity), "the most arguments that `solutions` gives an AC symbol"),
            (
                Rows(self.rows),
                "how many nodes, constraints or answers the screen shows before it folds",
            ),
            (Reveal(self.reveal), "whether nomstep shows which rule fits"),
            (Measure(self.measure), "whether each node shows the numbers that every move lowers"),
            (Setting::Strategy(self.strategy.redexes), "which redex is rewritten first"),
            (
                Deepening(self.strategy.deepening),
                "whether `solve` searches a query depth first, or its short branches first",
            ),
        ]
    }
}
