//! The size of a term by UPG Def. 2.10, in which a C or AC symbol is applied to a tuple.

use super::{Constraint, Shape, Term};
use crate::halt::deep;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct PaperSizes {
    /// A first-order term has no tuples: its size is that of its symbols and variables.
    pub skips_tuples: bool,
    /// So that a shared subterm is walked once.
    known: FxHashMap<Term, u64>,
}

impl PaperSizes {
    pub fn of(&mut self, t: &Term) -> u64 {
        if let Some(known) = self.known.get(t) {
            return *known;
        }
        let mut size = match t.shape() {
            // The symbol, and a pair for each argument after the first.
            Shape::Comm(..) | Shape::Sum(..) => t.shape().children().count() as u64,
            Shape::Pair(..) | Shape::Unit if self.skips_tuples => 0,
            _ => 1,
        };
        for child in t.shape().children() {
            size = size.saturating_add(deep(|| self.of(child)));
        }
        self.known.insert(t.clone(), size);
        size
    }

    /// The size of all the equations, and that of all the freshness constraints.
    pub fn by_kind<'c>(&mut self, constraints: impl Iterator<Item = &'c Constraint>) -> [u64; 2] {
        let mut totals = [0u64; 2];
        for constraint in constraints {
            let total = &mut totals[usize::from(!constraint.is_equation())];
            for t in constraint.terms() {
                *total = total.saturating_add(self.of(t));
            }
        }
        totals
    }
}
