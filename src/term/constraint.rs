//! Equations and freshness constraints.

use super::{Atom, Perm, Shape, Symbol, Term, Var};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Constraint {
    /// s ≈? t. It is oriented: t ≈? s is another constraint.
    Equal(Term, Term),
    /// a #? t
    Fresh(Atom, Term),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

/// One line of a node, in any calculus.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Formula {
    Term(Term),
    /// A goal p(t₁, …, tₙ), with n. Since tₙ may be a tuple, the term alone does not tell n.
    Call(Term, usize),
    Equal(Term, Term),
    Fresh(Term, Term),
}

impl From<&Constraint> for Formula {
    fn from(constraint: &Constraint) -> Self {
        match constraint {
            Constraint::Equal(s, t) => Self::Equal(s.clone(), t.clone()),
            Constraint::Fresh(a, t) => Self::Fresh(Term::atom(*a), t.clone()),
        }
    }
}

impl Formula {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let (s, t) = match self {
            Self::Term(t) | Self::Call(t, _) => (t, None),
            Self::Equal(s, t) | Self::Fresh(s, t) => (s, Some(t)),
        };
        std::iter::once(s).chain(t)
    }

    pub fn map(&self, mut change: impl FnMut(&Term) -> Term) -> Self {
        match self {
            Self::Term(t) => Self::Term(change(t)),
            Self::Call(t, count) => Self::Call(change(t), *count),
            Self::Equal(s, t) => Self::Equal(change(s), change(t)),
            Self::Fresh(s, t) => Self::Fresh(change(s), change(t)),
        }
    }

    pub fn as_constraint(&self) -> Option<Constraint> {
        match self {
            Self::Equal(s, t) => Some(Constraint::Equal(s.clone(), t.clone())),
            Self::Fresh(s, t) if let Shape::Atom(a) = s.shape() => {
                Some(Constraint::Fresh(*a, t.clone()))
            }
            _ => None,
        }
    }

    /// The term of a goal that applies a predicate.
    pub fn application(&self) -> Option<&Term> {
        match self {
            Self::Term(t) | Self::Call(t, _) => Some(t),
            Self::Equal(..) | Self::Fresh(..) => None,
        }
    }

    pub fn predicate(&self) -> Option<Symbol> {
        self.application()?.symbol()
    }

    /// The number of arguments of its predicate, unless any number will do.
    pub fn argument_count(&self) -> Option<usize> {
        if let Self::Call(_, count) = self { Some(*count) } else { None }
    }

    /// The same goal, with its arguments taken as one tuple.
    pub fn uncounted(&self) -> Self {
        if let Self::Call(t, _) = self { Self::Term(t.clone()) } else { self.clone() }
    }

    pub fn size(&self) -> u64 {
        match self {
            Self::Term(t) | Self::Call(t, _) => t.size(),
            Self::Equal(s, t) | Self::Fresh(s, t) => s.size().saturating_add(t.size()),
        }
    }
}

impl Side {
    pub fn named(name: &str) -> Self {
        if name == "right" { Side::Right } else { Side::Left }
    }

    pub fn name(self) -> &'static str {
        match self {
            Side::Left => "left",
            Side::Right => "right",
        }
    }
}

impl Constraint {
    /// π.X ≈? X
    pub fn fixpoint(pi: &Perm, x: Var) -> Self {
        Self::Equal(Term::susp(pi.clone(), x), Term::var(x))
    }

    /// a #? X
    pub fn assumption(a: Atom, x: Var) -> Self {
        Self::Fresh(a, Term::var(x))
    }

    /// π and X, if this is π.X ≈? X.
    pub fn as_fixpoint(&self) -> Option<(&Perm, Var)> {
        let Self::Equal(s, t) = self else { return None };
        match (s.shape(), t.shape()) {
            (Shape::Susp(pi, x), Shape::Susp(rho, y)) if x == y && rho.is_id() => Some((pi, *x)),
            _ => None,
        }
    }

    /// `π.X = ρ.X` as the fixed-point equation that `inv` makes of it.
    pub fn inverted(&self) -> Option<(Perm, Var)> {
        let Self::Equal(s, t) = self else { return None };
        match (s.shape(), t.shape()) {
            (Shape::Susp(pi, x), Shape::Susp(rho, y)) if x == y => {
                Some((rho.inverse().after(pi), *x))
            }
            _ => None,
        }
    }

    pub fn is_equation(&self) -> bool {
        matches!(self, Self::Equal(..))
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        match self {
            Self::Equal(s, t) => Some(s).into_iter().chain([t]),
            Self::Fresh(_, t) => None.into_iter().chain([t]),
        }
    }

    pub fn size(&self) -> u64 {
        self.terms().map(Term::size).fold(0, u64::saturating_add)
    }

    pub fn map(&self, mut change: impl FnMut(&Term) -> Term) -> Self {
        match self {
            Self::Equal(s, t) => Self::Equal(change(s), change(t)),
            Self::Fresh(a, t) => Self::Fresh(*a, change(t)),
        }
    }
}
