//! Names the slip in a wrong claim, by making each usual mistake on purpose and comparing.
//! The message never gives the right answer away.

use crate::halt::deep;
use crate::rules::{Move, Yield};
use crate::syntax::Claim;
use crate::term::Shape::{Abs, Atom, Comm, Susp};
use crate::term::{self, Constraint, Perm, Term};

pub struct Attempt<'a> {
    pub the: Move,
    pub redex: Option<&'a Constraint>,
    pub children: &'a [Yield],
    pub claim: &'a Claim,
    /// What the nearest child has that the claim lacks, and the other way round.
    pub missing: Vec<Constraint>,
    pub extra: Vec<Constraint>,
    /// Whether the first extra constraint is one that another child has.
    pub mixes_children: bool,
}

/// π·t as someone would work it out who forgets the `binders` or the `variables`.
fn permute_badly(pi: &Perm, t: &Term, binders: bool, variables: bool) -> Term {
    deep(|| match t.shape() {
        Susp(..) if variables => t.clone(),
        Abs(a, body) => Term::abs(
            if binders { *a } else { pi.apply(*a) },
            permute_badly(pi, body, binders, variables),
        ),
        Atom(_) | Susp(..) => t.permute(pi),
        _ => t.map(|child| permute_badly(pi, child, binders, variables)),
    })
}

/// What went wrong if `written` was meant to be π·t.
fn permutation_slip(pi: &Perm, t: &Term, written: &Term) -> Option<String> {
    let what = if pi.pairs().len() == 2 { "swapping" } else { "permutation" };
    let is = |binders, variables| {
        t.size() == written.size() && *written == permute_badly(pi, t, binders, variables)
    };
    Some(match () {
        () if *written == t.permute(pi) => return None,
        () if is(true, false) => {
            format!("the {what} was not applied to a binder. It renames bound atoms too")
        }
        () if is(false, true) => format!(
            "the {what} was not suspended on a variable. It waits there until the variable is \
             known"
        ),
        () if written == t => format!("the {what} {pi} was not applied to `{t}`"),
        () if is(true, true) => {
            format!("the {what} was neither applied to a binder nor suspended on a variable")
        }
        () => return None,
    })
}

impl Attempt<'_> {
    pub fn slip(&self) -> String {
        let known = match self.redex {
            Some(Constraint::Equal(left, right)) => self.in_equation(left, right),
            Some(Constraint::Fresh(a, t)) => self.in_freshness(*a, t),
            None => None,
        };
        known.unwrap_or_else(|| self.in_general())
    }

    fn wrote(&self, constraint: Constraint) -> bool {
        self.extra.contains(&constraint)
    }

    fn in_equation(&self, left: &Term, right: &Term) -> Option<String> {
        if self.the.rule.instantiates() {
            return self.in_binding([left, right]);
        }
        match (left.shape(), right.shape()) {
            (&Abs(a, ref s), &Abs(b, ref t)) if a != b => self.in_ab(a, s, b, t),
            (Susp(pi, x), Susp(rho, _)) if self.the.rule.is("inv") => {
                let wrote = |tau: Perm| self.wrote(Constraint::fixpoint(&tau, *x));
                match () {
                    () if wrote(pi.after(&rho.inverse())) => Some(
                        "the permutations are composed in the wrong order: π acts first, then ρ⁻¹"
                            .into(),
                    ),
                    () if wrote(rho.after(pi)) || wrote(pi.after(rho)) => {
                        Some(format!("you used ρ in place of ρ⁻¹: {rho} must be undone"))
                    }
                    () => None,
                }
            }
            (Comm(_, s0, s1), Comm(_, t0, t1)) => {
                let split = |s: &Term| {
                    [t0, t1].iter().any(|t| self.wrote(Constraint::Equal(s.clone(), (*t).clone())))
                };
                (split(s0) && split(s1)).then(|| {
                    "that is two steps in one. C yields one equation between pairs, and `pair` \
                     splits it"
                        .into()
                })
            }
            _ => None,
        }
    }

    fn in_ab(&self, a: term::Atom, s: &Term, b: term::Atom, t: &Term) -> Option<String> {
        let swap = Perm::swap(a, b);
        self.extra.iter().find_map(|written| match written {
            Constraint::Equal(left, right) if left == s => permutation_slip(&swap, t, right),
            Constraint::Equal(left, right) if right == t && *left == s.permute(&swap) => Some(
                "the swapping was applied to the left body. This rule swaps on the right".into(),
            ),
            Constraint::Fresh(c, _) if *c != a => Some(format!(
                "the wrong atom was made fresh. It is the left binder that must not be free on \
                 the right, not {c}"
            )),
            Constraint::Fresh(_, u) if *u == t.permute(&swap) => Some(
                "the freshness constraint is about the right body as it was, before the swapping"
                    .into(),
            ),
            Constraint::Fresh(_, u) if u == s => {
                Some("the freshness constraint is about the right body, not the left".into())
            }
            _ => None,
        })
    }

    fn in_binding(&self, sides: [&Term; 2]) -> Option<String> {
        let (suspension, t) = (sides[self.the.side as usize], sides[1 - self.the.side as usize]);
        let Susp(pi, x) = suspension.shape() else { return None };
        let [(y, written)] = &self.claim.bindings[..] else {
            return Some(format!(
                "{} yields one binding. Write it as `{x}/t`, with the term for t",
                self.the.rule.name
            ));
        };
        match () {
            () if x != y => Some(format!("this move instantiates {x}, not {y}")),
            () if self.claim.bindings == self.children[0].binding.as_slice() => {
                (self.extra.is_empty()).then(|| {
                    "a freshness constraint was forgotten. What the context assumes about a bound \
                     variable must be checked again"
                        .into()
                })
            }
            () if *written == t.permute(pi) => {
                Some(format!("you used π in place of π⁻¹: to free {x}, {pi} must be undone"))
            }
            () => permutation_slip(&pi.inverse(), t, written).or_else(|| {
                Some(format!("`{written}` is not what {x} must be to make the sides equal"))
            }),
        }
    }

    fn in_freshness(&self, a: term::Atom, t: &Term) -> Option<String> {
        let Susp(pi, x) = t.shape() else { return None };
        match self.extra.first()? {
            _ if self.wrote(Constraint::assumption(pi.apply(a), *x)) && pi.apply(a) != a => {
                Some(format!("you used π in place of π⁻¹: ask which atom {pi} sends to {a}"))
            }
            Constraint::Fresh(_, u) if *u == Term::var(*x) => {
                Some(format!("the wrong atom was made fresh: ask which atom {pi} sends to {a}"))
            }
            _ => None,
        }
    }

    fn in_general(&self) -> String {
        let rule = self.the.rule.name;
        let is_flipped = |c: &Constraint| matches!(c, Constraint::Equal(s, t) if self.missing.contains(&Constraint::Equal(t.clone(), s.clone())));
        match (self.extra.first(), self.missing.first()) {
            _ if !self.claim.bindings.is_empty() && !self.the.rule.instantiates() => {
                format!("{rule} binds no variable")
            }
            (Some(extra), _) if self.mixes_children => {
                format!(
                    "`{extra}` is in another child than the rest. The children are separate \
                     branches, so write just one of them"
                )
            }
            (Some(extra), _) if is_flipped(extra) => {
                format!("the sides of `{extra}` are the wrong way round. Equations are oriented")
            }
            (Some(extra), _) => format!("{rule} does not yield `{extra}`"),
            (None, Some(Constraint::Fresh(..))) if !self.children[0].assumptions.is_empty() => {
                "an assumption that joins the context was forgotten. Write it as `a # X`"
                    .to_string()
            }
            (None, Some(Constraint::Fresh(..))) => {
                "a freshness constraint was forgotten".to_string()
            }
            (None, _) => "an equation is missing".to_string(),
        }
    }
}
