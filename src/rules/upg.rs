//! UPG Fig. 3: the rules for equations that differ from PV's. The others are shared.

use super::Misfit;
use super::equations::{INSTANTIATES, instantiate};
use super::rule::{Fit, Kind, Rule, WHOLE, Yield};
use crate::term::Constraint;
use crate::term::Shape::{Atom, Susp, Unit};
use crate::words::list;

pub static UNIT: Rule = Rule {
    name: "unit",
    aliases: &["<>"],
    redex: "<> = <>",
    becomes: "",
    condition: "",
    kind: Kind::Equation,
    fit: |at| {
        let (left, right) = at.equation()?;
        let (Unit, Unit) = (left.shape(), right.shape()) else { return Err(Misfit::Form) };
        Fit::new(WHOLE, Yield::nothing, || "both sides are the unit, so drop the equation".into())
    },
};

pub static ATOM: Rule = Rule {
    name: "atom",
    aliases: &[],
    redex: "a = a",
    becomes: "",
    condition: "",
    kind: Kind::Equation,
    fit: |at| {
        let (left, right) = at.equation()?;
        let (Atom(a), Atom(b)) = (left.shape(), right.shape()) else { return Err(Misfit::Form) };
        if a != b {
            return Err(Misfit::Atoms(*a, *b));
        }
        Fit::new(WHOLE, Yield::nothing, move || {
            format!("both sides are the atom {a}, so drop the equation")
        })
    },
};

pub static SUSP: Rule = Rule {
    name: "susp",
    aliases: &["suspension"],
    redex: "π.X = ρ.X",
    becomes: "a # X for each a in ds(π, ρ), where π and ρ differ",
    condition: "",
    kind: Kind::Equation,
    fit: |at| {
        let (left, right) = at.equation()?;
        let (Susp(pi, x), Susp(rho, y)) = (left.shape(), right.shape()) else {
            return Err(Misfit::Form);
        };
        if x != y {
            return Err(Misfit::Variables(*x, *y));
        }
        Fit::new(
            WHOLE,
            || Yield::of(pi.difference(rho).into_iter().map(|a| Constraint::assumption(a, *x))),
            move || match list(pi.difference(rho), "and") {
                atoms if atoms.is_empty() => {
                    format!("the permutations on {x} agree, so drop the equation")
                }
                atoms => {
                    format!("{}, so {atoms} must be fresh for {x}", pi.difference_written(rho))
                }
            },
        )
    },
};

pub static VAR: Rule = Rule {
    name: "var",
    aliases: &["variable"],
    redex: "π.X = t   or   t = π.X",
    becomes: INSTANTIATES,
    condition: "X is not in t, and not protected",
    kind: Kind::Instantiation,
    fit: instantiate,
};
