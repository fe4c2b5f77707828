//! What a rule is made of.

use super::{Misfit, State};
use crate::term::{Atom, Constraint, Mark, Side, System, Term, Var};
use crate::tree::{Figure, NOTHING, TooMany};

pub struct Rule {
    pub name: &'static str,
    /// The papers' own spellings, in lower case.
    pub aliases: &'static [&'static str],
    /// The figure: the redex, what it becomes, and the side condition.
    pub redex: &'static str,
    pub becomes: &'static str,
    pub condition: &'static str,
    pub kind: Kind,
    /// Tries the rule on one constraint.
    pub fit: for<'a> fn(Site<'a>) -> Result<Fit<'a>, Misfit>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Equation,
    /// It acts on one side of an equation, and the student may choose which.
    Instantiation,
    /// It binds the variable on the left.
    Elimination,
    /// Its children all matter, so the default move leaves it for last.
    Branching,
    Freshness,
}

/// Where a rule is tried.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub state: &'a State,
    pub constraint: &'a Constraint,
    pub side: Side,
    /// `set bound`
    pub bound: Option<usize>,
}

/// The children of a move, given how many there is room for.
type Effect<'a> = Box<dyn FnOnce(usize) -> Result<Vec<Yield>, TooMany> + 'a>;

/// A rule that fits. Its effect and its explanation are worked out only when they are wanted.
pub struct Fit<'a> {
    /// Where it acts.
    pub marks: &'static [Mark],
    pub says: Box<dyn FnOnce() -> String + 'a>,
    pub effect: Effect<'a>,
}

/// What a move makes of its redex in one child.
#[derive(Clone, Default)]
pub struct Yield {
    /// They take the place of the redex.
    pub constraints: Vec<Constraint>,
    /// They join ∇.
    pub assumptions: Vec<(Atom, Var)>,
    pub binding: Option<(Var, Term)>,
    /// They go after all the other constraints.
    pub rechecked: Vec<Constraint>,
    /// The places of the other constraints that the move uses up.
    pub used_up: Vec<usize>,
    /// The number of the last new variable, if the move made any.
    pub last_var: Option<usize>,
    /// Whether this is an AC step that may lead back to the same problem (ACM §5).
    pub may_loop: bool,
    /// Whether the move is to give up.
    pub fails: bool,
}

pub const HEADS: &[Mark] = &[Mark::head(&[0]), Mark::head(&[1])];
pub const WHOLE: &[Mark] = &[Mark::whole(&[0]), Mark::whole(&[1])];

impl Rule {
    pub fn is(&self, name: &str) -> bool {
        self.name == name
    }

    pub fn branches(&self) -> bool {
        self.kind == Kind::Branching
    }

    pub fn instantiates(&self) -> bool {
        self.has_sides() || self.kind == Kind::Elimination
    }

    pub fn has_sides(&self) -> bool {
        self.kind == Kind::Instantiation
    }

    pub fn is_freshness(&self) -> bool {
        self.kind == Kind::Freshness
    }

    pub fn figure(&self, system: System) -> Figure {
        let becomes = if self.becomes.is_empty() { NOTHING } else { self.becomes };
        Figure {
            name: self.name,
            source: self.source(system),
            redex: self.redex.into(),
            becomes: becomes.into(),
            condition: self.condition.into(),
            is_inference: false,
        }
    }

    /// Where its paper has it.
    fn source(&self, system: System) -> &'static str {
        match system {
            System::Upg => "UPG Fig. 3",
            System::Mm => "Martelli and Montanari",
            _ if self.is("AC") => "ACM §3.3",
            _ if self.is("orbit") => "after Boudet and Contejean",
            _ if self.is_freshness() => "PV Fig. 3",
            _ => "PV Fig. 4",
        }
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl<'a> Site<'a> {
    pub fn equation(self) -> Result<(&'a Term, &'a Term), Misfit> {
        match self.constraint {
            Constraint::Equal(s, t) => Ok((s, t)),
            Constraint::Fresh(..) => Err(Misfit::Form),
        }
    }

    pub fn freshness(self) -> Result<(Atom, &'a Term), Misfit> {
        match self.constraint {
            Constraint::Fresh(a, t) => Ok((*a, t)),
            Constraint::Equal(..) => Err(Misfit::Form),
        }
    }
}

impl<'a> Fit<'a> {
    /// A move with one child.
    pub fn new(
        marks: &'static [Mark],
        effect: impl FnOnce() -> Yield + 'a,
        says: impl FnOnce() -> String + 'a,
    ) -> Result<Self, Misfit> {
        Ok(Self { marks, says: Box::new(says), effect: Box::new(|_| Ok(vec![effect()])) })
    }
}

impl Yield {
    /// All that it adds but a binding, as constraints.
    pub fn added(&self) -> impl Iterator<Item = Constraint> {
        let assumptions = self.assumptions.iter().map(|(a, x)| Constraint::assumption(*a, *x));
        self.constraints.iter().chain(&self.rechecked).cloned().chain(assumptions)
    }

    pub fn nothing() -> Self {
        Self::default()
    }

    pub fn failure() -> Self {
        Self { fails: true, ..Self::default() }
    }

    pub fn of(constraints: impl IntoIterator<Item = Constraint>) -> Self {
        Self { constraints: constraints.into_iter().collect(), ..Self::default() }
    }

    pub fn assuming(atoms: impl IntoIterator<Item = Atom>, x: Var) -> Self {
        Self { assumptions: atoms.into_iter().map(|a| (a, x)).collect(), ..Self::default() }
    }
}

/// s ≈? t
pub fn equal(s: &Term, t: &Term) -> Constraint {
    Constraint::Equal(s.clone(), t.clone())
}

/// a #? t
pub fn fresh(a: Atom, t: &Term) -> Constraint {
    Constraint::Fresh(a, t.clone())
}
