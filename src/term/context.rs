//! Freshness contexts.

use super::{Atom, Var};
use crate::halt;
use itertools::Itertools;
use rpds::RedBlackTreeSet;
use std::fmt;

/// ∇: a set of assumptions a#X, ordered by variable and then by atom. Copies share their storage.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Context(RedBlackTreeSet<(Var, Atom)>);

impl Context {
    pub fn contains(&self, a: Atom, x: Var) -> bool {
        self.0.contains(&(x, a))
    }

    pub fn iter(&self) -> impl Iterator<Item = (Atom, Var)> {
        self.0.iter().map(|&(x, a)| (a, x))
    }

    /// The atoms that are fresh for X.
    pub fn fresh_for(&self, x: Var) -> impl Iterator<Item = Atom> {
        let from_x = self.0.range((x, Atom::new(""))..);
        from_x.take_while(move |(y, _)| *y == x).map(|(_, a)| *a)
    }

    /// `a # X |- `, or nothing if it is empty.
    pub fn before_turnstile(&self) -> String {
        if self.is_empty() { String::new() } else { format!("{self} |- ") }
    }

    pub fn len(&self) -> usize {
        self.0.size()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Extend<(Atom, Var)> for Context {
    fn extend<I: IntoIterator<Item = (Atom, Var)>>(&mut self, assumptions: I) {
        for (a, x) in assumptions {
            halt::tick();
            self.0.insert_mut((x, a));
        }
    }
}

impl FromIterator<(Atom, Var)> for Context {
    fn from_iter<I: IntoIterator<Item = (Atom, Var)>>(assumptions: I) -> Self {
        let mut context = Self::default();
        context.extend(assumptions);
        context
    }
}

/// The context in plain notation, as it stands before `|-`.
impl fmt::Display for Context {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.iter().format_with(", ", |(a, x), f| f(&format_args!("{a} # {x}"))))
    }
}
