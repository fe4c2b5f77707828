//! Martelli and Montanari's rules for first-order unification, as textbooks give them.
//!
//! A symbol's number of arguments is part of it here, so `f(x)` and `f(a, b)` have different symbols.
//! A protected variable counts as a constant.

use super::Misfit;
use super::equations::instantiate;
use super::rule::{Fit, HEADS, Kind, Rule, Site, WHOLE, Yield, equal};
use crate::term::{Side, Term, Var};

pub static DELETE: Rule = Rule {
    name: "delete",
    aliases: &["trivial"],
    redex: "t = t",
    becomes: "",
    condition: "",
    kind: Kind::Equation,
    fit: |at| {
        let (s, t) = at.equation()?;
        if s != t {
            return Err(Misfit::Because("the two sides are not the same term"));
        }
        Fit::new(WHOLE, Yield::nothing, || "the sides are the same, so drop the equation".into())
    },
};

pub static DECOMPOSE: Rule = Rule {
    name: "decompose",
    aliases: &["decomposition"],
    redex: "f(s1, …, sn) = f(t1, …, tn)",
    becomes: "s1 = t1, …, sn = tn",
    condition: "",
    kind: Kind::Equation,
    fit: |at| {
        let (s, t) = at.equation()?;
        let (Some(f), Some(g)) = (s.symbol(), t.symbol()) else { return Err(Misfit::Form) };
        if f != g {
            return Err(Misfit::Symbols(f, g));
        }
        Fit::new(
            HEADS,
            || Yield::of(s.arguments().into_iter().zip(t.arguments()).map(|(s, t)| equal(s, t))),
            move || format!("both sides apply {f}, so equate the arguments in order"),
        )
    },
};

pub static ORIENT: Rule = Rule {
    name: "orient",
    aliases: &["swap"],
    redex: "t = x",
    becomes: "x = t",
    condition: "t is not a variable",
    kind: Kind::Equation,
    fit: |at| {
        let (t, right) = at.equation()?;
        let x = unknown(at, right).ok_or(Misfit::NoVariable(Side::Right))?;
        if unknown(at, t).is_some() {
            return Err(Misfit::Because("the left side is a variable already"));
        }
        Fit::new(WHOLE, || Yield::of([equal(right, t)]), move || format!("put {x} on the left"))
    },
};

pub static ELIMINATE: Rule = Rule {
    name: "eliminate",
    aliases: &["bind", "elimination"],
    redex: "x = t",
    becomes: "{x/t} on σ and the other equations",
    condition: "x is not in t",
    kind: Kind::Elimination,
    fit: instantiate,
};

pub static CLASH: Rule = Rule {
    name: "clash",
    aliases: &["conflict"],
    redex: "f(…) = g(…)",
    becomes: "failure",
    condition: "the symbols or their numbers of arguments differ",
    kind: Kind::Equation,
    fit: |at| {
        let (s, t) = at.equation()?;
        if unknown(at, s).is_some() || unknown(at, t).is_some() {
            return Err(Misfit::Because(
                "a variable can become anything, so it clashes with nothing",
            ));
        }
        if s == t || (s.symbol().is_some() && s.symbol() == t.symbol()) {
            return Err(Misfit::Because("both sides start with the same symbol"));
        }
        Fit::new(HEADS, Yield::failure, move || Misfit::clash(at.state, at.constraint).to_string())
    },
};

pub static OCCURS: Rule = Rule {
    name: "occurs",
    aliases: &["check", "occurs-check"],
    redex: "x = t",
    becomes: "failure",
    condition: "x is in t, and t is not x",
    kind: Kind::Equation,
    fit: |at| {
        let (left, t) = at.equation()?;
        let x = unknown(at, left).ok_or(Misfit::NoVariable(Side::Left))?;
        if left == t {
            return Err(Misfit::Because("the two sides are the same variable"));
        }
        if !t.contains(x) {
            return Err(Misfit::Because("the variable is not in the right side"));
        }
        Fit::new(WHOLE, Yield::failure, move || format!("no finite term for {x} contains itself"))
    },
};

/// The variable that `t` is, if it may be bound.
fn unknown(at: Site, t: &Term) -> Option<Var> {
    t.as_var().filter(|x| !at.state.problem.protects(*x))
}
