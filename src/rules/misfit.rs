//! The typed reasons why a rule does not fit, and why a constraint has no solution.

use super::State;
use crate::term::{Atom, Constraint, Shape, Side, Symbol, System, Term, Theory, Var};
use crate::words::count;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Misfit {
    #[error("the constraint does not have the form of the rule's redex")]
    Form,
    #[error("the two sides are not identical, and being equivalent is not enough")]
    NotIdentical,
    #[error("{0}")]
    Because(&'static str),
    #[error("{}", different(*.0, *.1))]
    Symbols(Symbol, Symbol),
    #[error("{0} and {1} are different atoms, and atoms are never instantiated")]
    Atoms(Atom, Atom),
    #[error("{} never equals {}", describe(.0), describe(.1))]
    Constructors(Term, Term),
    #[error("{} is {}", .0, .1.adjective())]
    Theory(Symbol, Theory),
    #[error("it needs the same atom twice, and {0} and {1} differ")]
    Differ(Atom, Atom),
    #[error("it needs two different atoms, and both are {0}")]
    Same(Atom),
    #[error("it needs the same variable on both sides, and {0} and {1} differ")]
    Variables(Var, Var),
    #[error("the {} side is not a variable", .0.name())]
    NoVariable(Side),
    #[error("{0} occurs in the other side, `{1}` (the occurs check)")]
    Occurs(Var, Term),
    #[error("{0} is protected, so it is never instantiated")]
    Protected(Var),
    #[error("{0} and {1} are both protected, so neither is ever instantiated")]
    BothProtected(Var, Var),
    #[error("{0} is not protected, so it may yet become a term in which the moved atoms are free")]
    Unprotected(Var),
    #[error(
        "{0} would stand for a tuple, which no variable does in a problem with an AC symbol (ACM \
         Def. 2)"
    )]
    Tuple(Var),
    #[error("the right side is the bare {0}: there is no permutation to undo")]
    NothingToInvert(Var),
    #[error("{0} is never fresh for itself")]
    NotFresh(Atom),
    /// With the position of the equation that is in the way.
    #[error("{}", too_early(*.0, *.1))]
    TooEarly(System, usize),
    #[error(
        "once equal arguments are cancelled, those that are left cannot be shared out between the \
         sides"
    )]
    NoChoice,
    #[error("this branch has had {} that can loop (ACM §5), which is its bound", count(*.0, "AC step"))]
    Bound(usize),
}

fn different(f: Symbol, g: Symbol) -> String {
    match (f.takes(), g.takes()) {
        (Some(left), Some(right)) if f.text() == g.text() => {
            format!("{f} has {} on the left, and {right} on the right", count(left, "argument"))
        }
        _ => format!("{f} and {g} are different symbols"),
    }
}

fn too_early(system: System, equation: usize) -> String {
    let n = equation + 1;
    match system {
        System::C | System::Orbit => {
            format!("freshness rules wait until the equations are done, and equation {n} is not")
        }
        System::Upg | System::Mm => {
            format!("freshness rules wait until no equation is left (UPG §3), and equation {n} is")
        }
    }
}

fn describe(t: &Term) -> String {
    match t.shape() {
        Shape::Unit => "the unit".to_string(),
        Shape::Atom(a) => format!("the atom {a}"),
        Shape::Susp(_, x) => format!("the variable {x}"),
        Shape::Pair(..) => "a pair".to_string(),
        Shape::Abs(..) => "an abstraction".to_string(),
        Shape::App(f, arg) if *arg.shape() == Shape::Unit => format!("the constant {f}"),
        Shape::App(f, _) | Shape::Comm(f, ..) | Shape::Sum(f, _) => {
            format!("an application of {f}")
        }
    }
}

impl Misfit {
    /// Why `constraint`, which no rule fits, has no solution.
    pub(super) fn clash(state: &State, constraint: &Constraint) -> Self {
        use Shape::{App, Comm, Sum, Susp};
        let (s, t) = match constraint {
            Constraint::Fresh(a, _) => return Self::NotFresh(*a),
            Constraint::Equal(s, t) => (s, t),
        };
        let against = |x: Var, other: &Term| {
            if other.contains(x) {
                Self::Occurs(x, other.clone())
            } else if state.problem.protects(x) {
                Self::Protected(x)
            } else {
                Self::Tuple(x)
            }
        };
        match (s.shape(), t.shape()) {
            (Susp(_, x), Susp(_, y)) => Self::BothProtected(*x, *y),
            (Susp(_, x), _) => against(*x, t),
            (_, Susp(_, x)) => against(*x, s),
            (Shape::Atom(a), Shape::Atom(b)) => Self::Atoms(*a, *b),
            (Sum(f, _), Sum(g, _)) if f == g => Self::NoChoice,
            (App(f, _) | Comm(f, ..) | Sum(f, _), App(g, _) | Comm(g, ..) | Sum(g, _)) => {
                Self::Symbols(*f, *g)
            }
            _ => Self::Constructors(s.clone(), t.clone()),
        }
    }
}
