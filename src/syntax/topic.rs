//! The skills that `exercise` practises, and their names.

use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    /// A kind of unification problem, counted from 1.
    Level(usize),
    Drill(Drill),
}

/// A skill that has a name and no number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Drill {
    Swapping,
    Permutations,
    Judgements,
    Contexts,
    Solutions,
    Rewriting,
    Queries,
}

/// The levels come first, since a name may be cut short and must keep its meaning.
pub const TOPICS: [(&str, Topic); 16] = [
    ("first-order", Topic::Level(1)),
    ("freshness", Topic::Level(2)),
    ("binders", Topic::Level(3)),
    ("suspensions", Topic::Level(4)),
    ("commutativity", Topic::Level(5)),
    ("fixed-points", Topic::Level(6)),
    ("protected", Topic::Level(7)),
    ("ac", Topic::Level(8)),
    ("matching", Topic::Level(7)),
    ("swapping", Topic::Drill(Drill::Swapping)),
    ("permutations", Topic::Drill(Drill::Permutations)),
    ("judgements", Topic::Drill(Drill::Judgements)),
    ("contexts", Topic::Drill(Drill::Contexts)),
    ("solutions", Topic::Drill(Drill::Solutions)),
    ("rewriting", Topic::Drill(Drill::Rewriting)),
    ("queries", Topic::Drill(Drill::Queries)),
];

impl Topic {
    pub fn named(name: &str) -> Option<Self> {
        TOPICS.iter().find(|(own, _)| *own == name).map(|(_, topic)| *topic)
    }

    /// It is empty for a level that does not exist.
    pub fn name(self) -> &'static str {
        TOPICS.iter().find(|(_, topic)| *topic == self).map_or("", |(name, _)| name)
    }
}

/// As it is saved.
impl fmt::Display for Topic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Topic::Level(level) => level.fmt(f),
            Topic::Drill(_) => f.write_str(self.name()),
        }
    }
}
