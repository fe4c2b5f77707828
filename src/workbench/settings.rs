//! What `set` sets.

use crate::syntax::Setting;
use crate::term::Compose;
use crate::tree::Strategy;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Settings {
    pub compose: Compose,
    pub max_nodes: usize,
    pub bound: Option<usize>,
    pub depth: Option<usize>,
    pub arity: Option<usize>,
    pub rows: usize,
    pub reveal: bool,
    pub strategy: Strategy,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            compose: Compose::Left,
            max_nodes: 100_000,
            bound: None,
            depth: None,
            arity: None,
            rows: 60,
            reveal: true,
            strategy: Strategy::default(),
        }
    }
}

impl Settings {
    pub fn set(&mut self, setting: Setting) {
        match setting {
            Setting::Compose(order) => self.compose = order,
            Setting::MaxNodes(most) => self.max_nodes = most,
            Setting::Bound(bound) => self.bound = bound,
            Setting::Depth(depth) => self.depth = depth,
            Setting::Arity(arity) => self.arity = arity,
            Setting::Innermost(innermost) => self.strategy.innermost = innermost,
            Setting::Deepening(deepening) => self.strategy.deepening = deepening,
            Setting::Rows(rows) => self.rows = rows,
            Setting::Reveal(reveal) => self.reveal = reveal,
        }
    }

    /// Each setting's name, value and meaning.
    pub fn table(&self) -> [(&'static str, String, &'static str); 9] {
        let or =
            |value: Option<usize>, none: &str| value.map_or(none.to_string(), |n| n.to_string());
        let order = if self.compose == Compose::Left { "left" } else { "right" };
        [
            ("compose", order.to_string(), "which of two overlapping cycles acts first"),
            ("max-nodes", self.max_nodes.to_string(), "the most nodes in a tree"),
            (
                "bound",
                or(self.bound, "auto"),
                "the most steps on one branch: of rewriting, of a query, or AC steps that can loop",
            ),
            ("depth", or(self.depth, "none"), "how deep `solutions` nests its rules"),
            (
                "arity",
                or(self.arity, "none"),
                "the most arguments that `solutions` gives an AC symbol",
            ),
            (
                "rows",
                self.rows.to_string(),
                "how many nodes, constraints or answers the screen shows before it folds",
            ),
            (
                "reveal",
                if self.reveal { "on" } else { "off" }.into(),
                "whether nomstep shows which rule fits",
            ),
            (
                "strategy",
                if self.strategy.innermost { "innermost" } else { "outermost" }.into(),
                "which of the leftmost redexes is rewritten first",
            ),
            (
                "search",
                if self.strategy.deepening { "deepening" } else { "depth" }.into(),
                "whether `solve` searches a query depth first, or its short branches first",
            ),
        ]
    }
}
