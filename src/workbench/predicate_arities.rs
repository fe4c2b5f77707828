//! The numbers of arguments with which the rules and clauses so far have used each name.
//!
//! Version 1 of the session format saves `has(G, <X, A>)` as `has(G, X, A)`, and a goal `has(L, P)`
//! relies on their being the same. So where a text of version 1 gives a predicate several numbers of
//! arguments, they are not told apart.

use crate::syntax::{Version, on_several_counts};
use crate::term::{Context, Formula, Signature, Symbol, Term, Theory, Vocabulary};
use rpds::HashTrieMap;
use std::collections::BTreeSet;

#[derive(Clone, Default)]
pub struct ArgumentCounts {
    predicates: HashTrieMap<Symbol, Counts>,
    symbols: HashTrieMap<Symbol, BTreeSet<usize>>,
}

#[derive(Clone, Default)]
struct Counts {
    all: BTreeSet<usize>,
    in_version_1: BTreeSet<usize>,
}

impl ArgumentCounts {
    pub fn add(&mut self, goal: &Formula, version: Version) {
        let (Some(p), Some(count)) = (goal.predicate(), goal.argument_count()) else { return };
        let mut counts = self.predicates.get(&p).cloned().unwrap_or_default();
        counts.all.insert(count);
        if version == Version::One {
            counts.in_version_1.insert(count);
        }
        self.predicates.insert_mut(p, counts);
    }

    /// Adds the function symbols in `terms`, and gives a note on the first few that a program
    /// from elsewhere would mean otherwise.
    pub fn add_symbols<'t>(
        &mut self,
        terms: impl IntoIterator<Item = &'t Term>,
        signature: &Signature,
    ) -> Vec<String> {
        let mut notes = Vec::new();
        for (f, (theory, mut counts)) in Vocabulary::of(&Context::default(), terms).symbols {
            let is_arithmetic = theory == Theory::Comm && ["+", "*"].contains(&f.text());
            if is_arithmetic
                && !signature.theories.contains_key(&f)
                && !self.symbols.contains_key(&f)
            {
                notes.push(format!(
                    "`{f}` is commutative here, unlike in Prolog and in most rewrite systems. \
                     `free {f}` keeps its arguments in their order."
                ));
            }
            counts.extend(self.symbols.get(&f).into_iter().flatten());
            if counts.len() > 1 && theory == Theory::Free && !signature.is_sorted() {
                notes.push(on_several_counts(f, &counts));
            }
            self.symbols.insert_mut(f, counts);
        }
        notes.truncate(3);
        notes
    }

    fn of(&self, goal: &Formula) -> Option<&Counts> {
        self.predicates.get(&goal.predicate()?)
    }

    /// Whether the predicate of `goal` takes its arguments as one tuple, as in version 1.
    pub fn are_ignored(&self, goal: &Formula) -> bool {
        self.of(goal).is_some_and(|counts| counts.in_version_1.len() > 1)
    }

    /// Whether the name of its predicate stands for several, which version 1 cannot tell apart.
    pub fn tell_apart(&self, goal: &Formula) -> bool {
        !self.are_ignored(goal) && self.of(goal).is_some_and(|counts| counts.all.len() > 1)
    }
}
