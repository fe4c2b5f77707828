//! Moves, as `apply` names them in every calculus.

use crate::term::Var;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub rule: &'static str,
    /// Which constraint or subterm it acts on, or in a query which clause it uses, from 0.
    pub index: usize,
    /// Where a rule has several moves at one place, the words that tell them apart.
    pub variant: Option<&'static str>,
}

/// As much of a move as the student named.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Choice {
    pub rule: Option<String>,
    /// The [`Move::index`], but from 1.
    pub number: Option<usize>,
    /// A variable that the move is about, which may be named in place of its variant.
    pub variable: Option<Var>,
    pub variant: Option<&'static str>,
}

/// What can be done at a state.
#[derive(Clone, Copy, PartialEq)]
pub enum Outlook {
    /// With the default move.
    Open(Move),
    Success,
    Failure,
    /// A bound forbids the moves that are left.
    Cut,
    /// The state is that of this earlier node, where the work on it goes on.
    Link(usize),
}

/// Which moves `step` and `run` make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Search {
    /// The default one at each open leaf.
    Leaves,
    /// The same, until one leaf is a success.
    FirstSuccess,
    /// The default ones down one path.
    Path,
    /// Every move at every node, depth first.
    Backtrack,
}

/// A move has more children than there is room for.
#[derive(Clone, Copy, Debug)]
pub struct TooMany;

impl Choice {
    /// Whether the rule and the number, as far as they were named, are those of `mv`.
    pub fn allows(&self, mv: &Move) -> bool {
        self.rule.as_ref().is_none_or(|name| name.eq_ignore_ascii_case(mv.rule))
            && self.number.is_none_or(|n| n == mv.index + 1)
    }
}

impl From<Move> for Choice {
    fn from(mv: Move) -> Self {
        Self {
            rule: Some(mv.rule.into()),
            number: Some(mv.index + 1),
            variable: None,
            variant: mv.variant,
        }
    }
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.rule, self.index + 1)?;
        match self.variant {
            Some(variant) => write!(f, " {variant}"),
            None => Ok(()),
        }
    }
}
