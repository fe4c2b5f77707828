//! PV Fig. 4: the rules for equations.

use super::Misfit;
use super::rule::{Fit, HEADS, Kind, Rule, Site, WHOLE, Yield, equal, fresh};
use crate::term::Shape::{Abs, App, Comm, Pair, Sum, Susp};
use crate::term::{Constraint, Perm, Side, Term, Theory};
use crate::words::list;

pub static REFL: Rule = Rule {
    name: "refl",
    aliases: &[],
    redex: "s = s",
    becomes: "",
    condition: "the sides are identical, not merely equivalent",
    kind: Kind::Equation,
    fit: |at| match at.equation()? {
        (s, t) if s != t => Err(Misfit::NotIdentical),
        _ => Fit::new(WHOLE, Yield::nothing, || {
            "the sides are identical, so drop the equation".into()
        }),
    },
};

pub static PAIR: Rule = Rule {
    name: "pair",
    aliases: &[],
    redex: "<s1, t1> = <s2, t2>",
    becomes: "s1 = s2, t1 = t2",
    condition: "",
    kind: Kind::Equation,
    fit: |at| {
        let (left, right) = at.equation()?;
        let (Pair(s1, t1), Pair(s2, t2)) = (left.shape(), right.shape()) else {
            return Err(Misfit::Form);
        };
        Fit::new(
            HEADS,
            || Yield::of([equal(s1, s2), equal(t1, t2)]),
            || "both sides are pairs, so equate their components".into(),
        )
    },
};

pub static APP: Rule = Rule {
    name: "app",
    aliases: &["function", "function-symbol"],
    redex: "f s = f t",
    becomes: "s = t",
    condition: "f is free",
    kind: Kind::Equation,
    fit: |at| {
        let (left, right) = at.equation()?;
        let (App(f, s), App(g, t)) = (left.shape(), right.shape()) else {
            return Err(other_theory(left, right));
        };
        if f != g {
            return Err(Misfit::Symbols(*f, *g));
        }
        Fit::new(
            HEADS,
            || Yield::of([equal(s, t)]),
            move || format!("both sides apply {f}, so equate the arguments"),
        )
    },
};

pub static C: Rule = Rule {
    name: "C",
    aliases: &["comm"],
    redex: "s0 * s1 = t0 * t1",
    becomes: "<s0, s1> = <t0, t1>   or   <s0, s1> = <t1, t0>",
    condition: "* is commutative; there is a child for each",
    kind: Kind::Branching,
    fit: |at| {
        let (left, right) = at.equation()?;
        let (Comm(f, s0, s1), Comm(g, t0, t1)) = (left.shape(), right.shape()) else {
            return Err(other_theory(left, right));
        };
        if f != g {
            return Err(Misfit::Symbols(*f, *g));
        }
        let pair = |first: &Term, second: &Term| Term::pair(first.clone(), second.clone());
        let child = move |v| Yield::of([Constraint::Equal(pair(s0, s1), v)]);
        Ok(Fit {
            marks: HEADS,
            effect: Box::new(move |_| Ok(vec![child(pair(t0, t1)), child(pair(t1, t0))])),
            says: Box::new(move || {
                format!("{f} is commutative, so branch: pair the arguments straight, and crossed")
            }),
        })
    },
};

pub static AA: Rule = Rule {
    name: "aa",
    aliases: &["[aa]", "[a]a", "abstraction-1"],
    redex: "[a]s = [a]t",
    becomes: "s = t",
    condition: "",
    kind: Kind::Equation,
    fit: |at| {
        let (left, right) = at.equation()?;
        let (Abs(a, s), Abs(b, t)) = (left.shape(), right.shape()) else {
            return Err(Misfit::Form);
        };
        if a != b {
            return Err(Misfit::Differ(*a, *b));
        }
        Fit::new(
            HEADS,
            || Yield::of([equal(s, t)]),
            move || format!("both sides bind {a}, so equate the bodies"),
        )
    },
};

pub static AB: Rule = Rule {
    name: "ab",
    aliases: &["[ab]", "[a]b", "abstraction-2"],
    redex: "[a]s = [b]t",
    becomes: "s = (a b).t, a # t",
    condition: "a and b differ",
    kind: Kind::Equation,
    fit: |at| {
        let (left, right) = at.equation()?;
        let (&Abs(a, ref s), &Abs(b, ref t)) = (left.shape(), right.shape()) else {
            return Err(Misfit::Form);
        };
        if a == b {
            return Err(Misfit::Same(a));
        }
        Fit::new(
            HEADS,
            move || Yield::of([equal(s, &t.permute(&Perm::swap(a, b))), fresh(a, t)]),
            move || {
                format!(
                    "the binders differ, so swap {a} and {b} on the right, where {a} must be fresh"
                )
            },
        )
    },
};

pub static INST: Rule = Rule {
    name: "inst",
    aliases: &[],
    redex: "π.X = t   or   t = π.X",
    becomes: INSTANTIATES,
    condition: "X is not in t, and not protected",
    kind: Kind::Instantiation,
    fit: instantiate,
};

pub const INSTANTIATES: &str = "{X/π⁻¹.t} on σ and P; a # Yσ for each a#Y in ∇ with Y bound";

pub fn instantiate(at: Site<'_>) -> Result<Fit<'_>, Misfit> {
    let (left, right) = at.equation()?;
    let (suspension, t, marks) = match at.side {
        Side::Left => (left, right, &WHOLE[..1]),
        Side::Right => (right, left, &WHOLE[1..]),
    };
    let &Susp(ref pi, x) = suspension.shape() else { return Err(Misfit::NoVariable(at.side)) };
    if t.contains(x) {
        return Err(Misfit::Occurs(x, t.clone()));
    }
    if at.state.problem.protects(x) {
        return Err(Misfit::Protected(x));
    }
    if at.state.problem.no_tuples() && t.is_pair() {
        return Err(Misfit::Tuple(x));
    }
    let image = || t.permute(&pi.inverse());
    Fit::new(
        marks,
        move || {
            let image = image();
            Yield {
                rechecked: at.state.recheck(x, &image),
                binding: Some((x, image)),
                ..Yield::nothing()
            }
        },
        move || {
            let undoing = if pi.is_id() {
                String::new()
            } else {
                format!("undo {pi} on the other side, and ")
            };
            let assumed = list(at.state.context.fresh_for(x).map(|a| format!("{a}#{x}")), "and");
            let recheck =
                if assumed.is_empty() { assumed } else { format!(", then check {assumed} again") };
            format!("{undoing}replace {x} by {} everywhere{recheck}", image())
        },
    )
}

pub static INV: Rule = Rule {
    name: "inv",
    aliases: &[],
    redex: "π.X = ρ.X",
    becomes: "(ρ⁻¹∘π).X = X",
    condition: "ρ is not the identity",
    kind: Kind::Equation,
    fit: |at| {
        let (left, right) = at.equation()?;
        let (Susp(pi, x), Susp(rho, y)) = (left.shape(), right.shape()) else {
            return Err(Misfit::Form);
        };
        if x != y {
            return Err(Misfit::Variables(*x, *y));
        }
        if rho.is_id() {
            return Err(Misfit::NothingToInvert(*x));
        }
        Fit::new(
            WHOLE,
            || Yield::of([Constraint::fixpoint(&rho.inverse().after(pi), *x)]),
            move || {
                format!(
                    "{x} is on both sides, so undo {rho} on both, leaving a fixed-point equation"
                )
            },
        )
    },
};

pub static FP: Rule = Rule {
    name: "fp",
    aliases: &[],
    redex: "π.X = X",
    becomes: "dom(π)#X joins ∇",
    condition: "X is protected",
    kind: Kind::Equation,
    fit: |at| {
        let (pi, x) = at.constraint.as_fixpoint().ok_or(Misfit::Form)?;
        if !at.state.problem.protects(x) {
            return Err(Misfit::Unprotected(x));
        }
        Fit::new(
            WHOLE,
            move || Yield::assuming(pi.domain(), x),
            move || match list(pi.domain(), "and") {
                moved if moved.is_empty() => {
                    format!("{x} is protected and no atom is moved, so drop the equation")
                }
                moved => format!(
                    "{x} is protected, so the atoms that are moved, {moved}, must be fresh for it"
                ),
            },
        )
    },
};

/// Why a rule for the symbols of one theory does not fit these two sides.
pub fn other_theory(left: &Term, right: &Term) -> Misfit {
    match (left.shape(), right.shape()) {
        (App(f, _), App(g, _)) if f == g => Misfit::Theory(*f, Theory::Free),
        (Comm(f, ..), Comm(g, ..)) if f == g => Misfit::Theory(*f, Theory::Comm),
        (Sum(f, _), Sum(g, _)) if f == g => Misfit::Theory(*f, Theory::Ac),
        _ => Misfit::Form,
    }
}
