//! The arguments of a sum, while the patterns of a left side share them out.

use super::facts::Facts;
use crate::term::{Delayed, Perm, Symbol, Term};
use rustc_hash::FxHashMap;
use std::cell::Cell;

/// Some arguments that are equivalent.
pub struct Class<'t> {
    pub argument: &'t Term,
    /// How many of them no pattern has taken.
    pub left: Cell<usize>,
}

pub struct Bag<'t> {
    pub symbol: Symbol,
    pub sum: &'t Delayed,
    pub classes: Vec<Class<'t>>,
    /// The class of each normal form, and of each argument.
    numbers: FxHashMap<Term, usize>,
    members: Vec<usize>,
    /// Whether the patterns may match only a part of the sum.
    pub may_leave_some: bool,
}

impl<'t> Bag<'t> {
    pub fn new(facts: &Facts, symbol: Symbol, sum: &'t Delayed, may_leave_some: bool) -> Self {
        let mut classes = Vec::new();
        let mut members = Vec::new();
        let mut numbers = FxHashMap::default();
        for argument in sum.term.summands(symbol) {
            let class = *numbers.entry(facts.form(&sum.perm, argument)).or_insert(classes.len());
            if class == classes.len() {
                classes.push(Class { argument, left: Cell::new(0) });
            }
            *classes[class].left.get_mut() += 1;
            members.push(class);
        }
        Self { symbol, sum, classes, numbers, members, may_leave_some }
    }

    /// Takes the arguments of π·t, and gives their classes. If one is not there, it takes none.
    pub fn take(&self, facts: &Facts, pi: &Perm, t: &Term) -> Option<Vec<usize>> {
        let mut taken = Vec::new();
        for part in t.summands(self.symbol) {
            match self.numbers.get(&facts.form(pi, part)) {
                Some(&class) if self.classes[class].left.get() > 0 => {
                    self.classes[class].left.update(|left| left - 1);
                    taken.push(class);
                }
                _ => {
                    self.put_back(&taken);
                    return None;
                }
            }
        }
        Some(taken)
    }

    pub fn put_back(&self, classes: &[usize]) {
        for class in classes {
            self.classes[*class].left.update(|left| left + 1);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.classes.iter().all(|class| class.left.get() == 0)
    }

    /// The arguments that are left: those before the first that was taken, and the others.
    pub fn rest(&self) -> [Vec<Term>; 2] {
        let mut left: Vec<usize> = self.classes.iter().map(|class| class.left.get()).collect();
        let mut rest = [Vec::new(), Vec::new()];
        let mut side = 0;
        for (argument, class) in self.sum.term.summands(self.symbol).iter().zip(&self.members) {
            if left[*class] == 0 {
                side = 1;
            } else {
                left[*class] -= 1;
                rest[side].push(argument.clone());
            }
        }
        rest
    }
}
