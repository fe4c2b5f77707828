//! PV Fig. 3, which is also the second half of UPG Fig. 3: the rules for freshness constraints.
//! They wait for the equations (PV Fig. 5); `Position::fit` sees to that.

use super::Misfit;
use super::rule::{Fit, HEADS, Kind, Rule, WHOLE, Yield, fresh};
use crate::term::Shape::{Abs, App, Atom, Comm, Pair, Sum, Susp, Unit};
use crate::term::Term;

pub static F_UNIT: Rule = Rule {
    name: "#unit",
    aliases: &["#<>"],
    redex: "a # <>",
    becomes: "",
    condition: "",
    kind: Kind::Freshness,
    fit: |at| {
        let (a, t) = at.freshness()?;
        let Unit = t.shape() else { return Err(Misfit::Form) };
        Fit::new(WHOLE, Yield::nothing, move || {
            format!("the unit holds no atom, so {a} is fresh for it")
        })
    },
};

pub static F_ATOM: Rule = Rule {
    name: "#atom",
    aliases: &[],
    redex: "a # b",
    becomes: "",
    condition: "a and b differ",
    kind: Kind::Freshness,
    fit: |at| {
        let (a, t) = at.freshness()?;
        let &Atom(b) = t.shape() else { return Err(Misfit::Form) };
        if a == b {
            return Err(Misfit::NotFresh(a));
        }
        Fit::new(WHOLE, Yield::nothing, move || {
            format!("{a} and {b} are different atoms, so {a} is fresh for {b}")
        })
    },
};

pub static F_APP: Rule = Rule {
    name: "#app",
    aliases: &["#function", "#function-symbol"],
    redex: "a # f t",
    becomes: "a # t",
    condition: "f is any symbol",
    kind: Kind::Freshness,
    fit: |at| {
        let (a, t) = at.freshness()?;
        let (App(f, _) | Comm(f, ..) | Sum(f, _)) = t.shape() else { return Err(Misfit::Form) };
        Fit::new(
            HEADS,
            move || Yield::of([fresh(a, &Term::tuple(t.shape().children().cloned()))]),
            move || format!("{a} must be fresh for what {f} is applied to"),
        )
    },
};

pub static F_PAIR: Rule = Rule {
    name: "#pair",
    aliases: &[],
    redex: "a # <s, t>",
    becomes: "a # s, a # t",
    condition: "",
    kind: Kind::Freshness,
    fit: |at| {
        let (a, pair) = at.freshness()?;
        let Pair(s, t) = pair.shape() else { return Err(Misfit::Form) };
        Fit::new(
            HEADS,
            move || Yield::of([fresh(a, s), fresh(a, t)]),
            move || format!("{a} must be fresh for both components"),
        )
    },
};

pub static F_AA: Rule = Rule {
    name: "#aa",
    aliases: &["#a[a]", "#[aa]", "#abstraction-1"],
    redex: "a # [a]t",
    becomes: "",
    condition: "",
    kind: Kind::Freshness,
    fit: |at| {
        let (a, t) = at.freshness()?;
        let &Abs(b, _) = t.shape() else { return Err(Misfit::Form) };
        if a != b {
            return Err(Misfit::Differ(a, b));
        }
        Fit::new(HEADS, Yield::nothing, move || {
            format!("{a} is bound here, so it is fresh whatever the body is")
        })
    },
};

pub static F_AB: Rule = Rule {
    name: "#ab",
    aliases: &["#a[b]", "#[ab]", "#abstraction-2"],
    redex: "a # [b]t",
    becomes: "a # t",
    condition: "a and b differ",
    kind: Kind::Freshness,
    fit: |at| {
        let (a, abstraction) = at.freshness()?;
        let &Abs(b, ref t) = abstraction.shape() else { return Err(Misfit::Form) };
        if a == b {
            return Err(Misfit::Same(a));
        }
        Fit::new(
            HEADS,
            move || Yield::of([fresh(a, t)]),
            move || format!("the binder {b} is another atom, so {a} must be fresh for the body"),
        )
    },
};

pub static F_VAR: Rule = Rule {
    name: "#var",
    aliases: &["#suspension", "#susp"],
    redex: "a # π.X",
    becomes: "(π⁻¹.a)#X joins ∇",
    condition: "",
    kind: Kind::Freshness,
    fit: |at| {
        let (a, t) = at.freshness()?;
        let &Susp(ref pi, x) = t.shape() else { return Err(Misfit::Form) };
        let b = pi.unapply(a);
        Fit::new(
            WHOLE,
            move || Yield::assuming([b], x),
            move || {
                if a == b {
                    format!("{x} is unknown, so {a}#{x} joins the context")
                } else {
                    format!("{pi} sends {b} to {a}, so {b}#{x} joins the context")
                }
            },
        )
    },
};
