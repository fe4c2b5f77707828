//! Names the slip in a wrong claim, by the table of buggy rules or else by its form.
//! The message never gives the right answer away.

use super::near_miss::taken_apart;
use crate::calculi::buggy_rules::Step;
use crate::calculi::slips;
use crate::mistake::Slip;
use crate::rules::{Position, RuleAt, Yield};
use crate::term::Shape::{Comm, Susp};
use crate::term::{Constraint, Term};
use crate::tree::Claim;

/// How a claim differs from one child.
#[derive(Default)]
pub struct Difference {
    pub missing: Vec<Constraint>,
    pub extra: Vec<Constraint>,
    pub binds_rightly: bool,
}

impl Difference {
    pub fn size(&self) -> usize {
        self.missing.len() + self.extra.len()
    }

    pub fn is_none(&self) -> bool {
        self.binds_rightly && self.size() == 0
    }
}

pub struct WrongClaim<'a> {
    pub position: Position<'a>,
    pub mv: RuleAt,
    pub redex: &'a Constraint,
    pub children: &'a [Yield],
    pub claim: &'a Claim,
    /// How the claim differs from the child that is most like it.
    pub nearest: Difference,
}

impl WrongClaim<'_> {
    /// `is_claimed` says whether the claim is exactly a given child.
    pub fn slip(&self, is_claimed: &mut dyn FnMut(&Yield) -> bool) -> Slip {
        let redex = self.redex;
        let extra = &self.nearest.extra;
        if extra.contains(redex) && !self.mv.rule.instantiates() {
            return format!("`{redex}` is the constraint as it stands. Write what it becomes")
                .into();
        }
        let step = Step { redex, side: self.mv.side, right: self.children };
        if let Some(slip) = slips::from_the_table(step, extra, is_claimed) {
            return slip;
        }
        if let Some(slip) = slips::in_ab(redex, extra) {
            return slip;
        }
        let known = match redex {
            Constraint::Equal(left, right) => self.in_equation(left, right),
            Constraint::Fresh(..) => None,
        };
        known.unwrap_or_else(|| self.in_general()).into()
    }

    /// The constraints that the move leaves in place.
    pub fn others(&self) -> impl Iterator<Item = Constraint> {
        self.position.state.constraints.iter().filter(|c| *c != self.redex).cloned()
    }

    fn wrote(&self, constraint: Constraint) -> bool {
        self.nearest.extra.contains(&constraint)
    }

    fn in_equation(&self, left: &Term, right: &Term) -> Option<String> {
        if self.mv.rule.instantiates() {
            return self.in_binding([left, right]);
        }
        match (left.shape(), right.shape()) {
            (Susp(pi, x), Susp(rho, _))
                if self.mv.rule.is("inv")
                    && self.wrote(Constraint::fixpoint(&pi.after(&rho.inverse()), *x)) =>
            {
                Some(
                    "the permutations are composed in the wrong order: π acts first, then ρ⁻¹. You \
                     may write `(ρ⁻¹∘π).X` with the cycles filled in"
                        .into(),
                )
            }
            (Comm(_, s0, s1), Comm(_, t0, t1)) => {
                let split = |s: &Term| {
                    [t0, t1].iter().any(|t| self.wrote(Constraint::Equal(s.clone(), (*t).clone())))
                };
                let pair = |first: &Term, second: &Term| Term::pair(first.clone(), second.clone());
                let crossed_left = |right| self.wrote(Constraint::Equal(pair(s1, s0), right));
                if crossed_left(pair(t0, t1)) || crossed_left(pair(t1, t0)) {
                    return Some(
                        "the other side was crossed. C keeps the left arguments in their order, \
                         and crosses the right ones"
                            .into(),
                    );
                }
                (split(s0) && split(s1) && self.is_several_steps()).then(|| {
                    "that is two steps in one. C yields one equation between pairs, and `pair` \
                     splits it"
                        .into()
                })
            }
            _ => None,
        }
    }

    fn in_binding(&self, sides: [&Term; 2]) -> Option<String> {
        let suspension = sides[self.mv.side as usize];
        let t = sides[1 - self.mv.side as usize];
        let Susp(pi, x) = suspension.shape() else { return None };
        let bindings = &self.claim.bindings;
        let Some((y, written)) = bindings.iter().find(|(y, _)| x == y).or(bindings.first()) else {
            return Some(format!(
                "{} yields one binding. Write it as `{x}/t`, with the term for t",
                self.mv.rule.name
            ));
        };
        if x != y {
            return Some(format!("this move instantiates {x}, not {y}"));
        }
        if self.nearest.binds_rightly {
            return None;
        }
        if bindings.len() > 1 {
            return Some(format!(
                "{} adds one binding. Write just the one for {x}",
                self.mv.rule.name
            ));
        }
        let slip = slips::in_permutation(&pi.inverse(), t, written);
        Some(slip.unwrap_or_else(|| format!("`{written}` is not what the rule binds {x} to")))
    }

    /// Whether the claim is what a child becomes after more steps that only take terms apart.
    fn is_several_steps(&self) -> bool {
        let written = taken_apart(self.others().chain(self.claim.constraints()));
        let mut children = self.children.iter().take(2).filter(|made| made.binding.is_none());
        let size =
            |all: &[Constraint]| all.iter().map(Constraint::size).fold(0, u64::saturating_add);
        let is_further = size(&self.nearest.extra) < size(&self.nearest.missing);
        is_further
            && self.claim.bindings.is_empty()
            && children.any(|made| taken_apart(self.others().chain(made.added())) == written)
    }

    fn in_general(&self) -> String {
        let rule = self.mv.rule.name;
        let is_flipped = |c: &Constraint| matches!(c, Constraint::Equal(s, t) if self.nearest.missing.contains(&Constraint::Equal(t.clone(), s.clone())));
        // Of the constraints that are not in the result, a false one matters more than an early one.
        let pieces = taken_apart(self.children.iter().take(2).flat_map(Yield::added));
        let is_false =
            |c: &&Constraint| !taken_apart(std::iter::once((*c).clone())).is_subset(&pieces);
        match (
            self.nearest.extra.iter().find(is_false).or(self.nearest.extra.first()),
            self.nearest.missing.first(),
        ) {
            _ if !self.claim.bindings.is_empty() && !self.mv.rule.instantiates() => {
                format!("{rule} binds no variable")
            }
            (Some(extra), _)
                if self.children.iter().flat_map(Yield::added).any(|c| c == *extra) =>
            {
                format!(
                    "`{extra}` is in another child than the rest. The children are separate \
                     branches, so write just one of them, or put `or` between them"
                )
            }
            (Some(extra), _) if is_flipped(extra) => {
                format!("the sides of `{extra}` are the wrong way round. Equations are oriented")
            }
            _ if self.is_several_steps() => {
                let nesting = if self.mv.rule.name.ends_with("pair") {
                    ", and `<r, s, t>` is the pair of r and `<s, t>`"
                } else {
                    ""
                };
                format!(
                    "that is several steps in one. {rule} only makes `{}` into `{}`{nesting}",
                    self.mv.rule.redex, self.mv.rule.becomes
                )
            }
            (Some(extra), _) => format!("{rule} does not yield `{extra}`"),
            (None, Some(Constraint::Fresh(..))) if !self.children[0].assumptions.is_empty() => {
                "an assumption that joins the context was forgotten. Write it in the form atom # \
                 variable"
                    .to_string()
            }
            (None, Some(Constraint::Fresh(..))) => {
                "a freshness constraint was forgotten".to_string()
            }
            (None, _) => "an equation is missing".to_string(),
        }
    }
}
