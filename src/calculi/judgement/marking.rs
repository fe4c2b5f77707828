//! The verdicts on the premises that a student claims, and on their `holds` or `fails`.

use super::Deduction;
use super::diagnosis::right_step;
use crate::calculi::buggy_rules::Step;
use crate::calculi::slips;
use crate::mistake::Slip;
use crate::rules::Yield;
use crate::term::{Canon, Constraint, Context, Perm, Side, Symbol, Term};
use crate::tree::{Accepted, Assessment, Claim, Finding, Move, Objection, Subject, each_a_child};
use itertools::Itertools;

/// The same for two judgements just if they differ only by α, C, AC and the order of their sides.
/// The context is not used: that `X` is `(a b).X` there is what is still to be shown.
fn form(goal: &Constraint) -> Constraint {
    let mut canon = Canon::new(|_, _| false);
    match goal {
        Constraint::Fresh(a, t) => Constraint::Fresh(*a, canon.of(&Perm::ID, t)),
        Constraint::Equal(s, t) => {
            let sides = Term::comm(Symbol::new("="), s.clone(), t.clone());
            Constraint::Equal(canon.of(&Perm::ID, &sides), Term::unit())
        }
    }
}

/// A move whose premises have been claimed.
struct ClaimedMove<'a> {
    mv: Move,
    goal: &'a Constraint,
    context: &'a Context,
    ways: Vec<Vec<Constraint>>,
    /// What may be written too: the other goals, and the assumptions that the rule uses.
    optional: Vec<Constraint>,
}

impl ClaimedMove<'_> {
    /// Those of `some` that are not among `others`, nor optional.
    fn beyond(&self, some: &[Constraint], others: &[Constraint]) -> Vec<Constraint> {
        let known = others.iter().chain(&self.optional).map(form).collect_vec();
        some.iter().filter(|c| !known.contains(&form(c))).cloned().collect()
    }

    /// What `claim` has that child `n` has not, and what it lacks.
    fn difference(&self, claim: &Claim, n: usize) -> [Vec<Constraint>; 2] {
        let mut claim = claim.clone();
        for formula in &mut claim.formulas {
            slips::in_order_of(self.goal, formula, self.context);
        }
        let written = claim.constraints();
        [self.beyond(&written, &self.ways[n]), self.beyond(&self.ways[n], &written)]
    }

    fn is_child(&self, claim: &Claim, n: usize) -> bool {
        claim.bindings.is_empty()
            && self.difference(claim, n).iter().all(Vec::is_empty)
            && self.begged(claim, n).is_none()
    }

    /// An equation of `claim` whose sides are spelled alike, where those of child `n` are not.
    fn begged(&self, claim: &Claim, n: usize) -> Option<Constraint> {
        let is_trivial = |c: &Constraint| matches!(c, Constraint::Equal(s, t) if s == t);
        let trivial = self.ways[n].iter().chain(&self.optional).filter(|c| is_trivial(c));
        let allowed = trivial.map(form).collect_vec();
        claim.constraints().into_iter().find(|c| is_trivial(c) && !allowed.contains(&form(c)))
    }

    fn slip(&self, claim: &Claim) -> Slip {
        if !claim.bindings.is_empty() {
            return "a judgement binds no variable".into();
        }
        let differences = (0..self.ways.len()).map(|n| self.difference(claim, n));
        let [extra, missing] = differences
            .min_by_key(|[extra, missing]| extra.len() + missing.len())
            .unwrap_or_default();
        if extra.contains(self.goal) {
            return format!("`{}` is the goal as it stands. Write the rule's premises", self.goal)
                .into();
        }
        let right = right_step(self.goal, self.context).1;
        let step = Step { redex: self.goal, side: Side::Left, right: &right };
        let is_claimed = &mut |made: &Yield| {
            let ways = vec![made.added().collect()];
            ClaimedMove { ways, optional: self.optional.clone(), ..*self }.is_child(claim, 0)
        };
        slips::from_the_table(step, &extra, is_claimed)
            .or_else(|| slips::in_ab(self.goal, &extra))
            .unwrap_or_else(|| self.in_general(claim, &extra, &missing).into())
    }

    fn in_general(&self, claim: &Claim, extra: &[Constraint], missing: &[Constraint]) -> String {
        let rule = self.mv.rule;
        match (extra.first(), missing.first()) {
            (Some(_), _) if self.ways[0].is_empty() => {
                format!("{rule} has no premise. Write `nothing`")
            }
            (Some(extra), _) if self.ways.iter().any(|way| way.contains(extra)) => format!(
                "`{extra}` belongs to another pairing than the rest. Write just one of them, or put \
                 `or` between them"
            ),
            (Some(extra), _) => format!("`{extra}` is no premise of {rule} here. Make one step"),
            (None, Some(Constraint::Fresh(..))) => "a freshness premise was forgotten".into(),
            (None, None) if let Some(begged) = self.begged(claim, 0) => format!(
                "`{begged}` has one term on both sides. That the two are equivalent is still to be \
                 shown, so write each as the rule leaves it"
            ),
            (None, _) => "an equation is missing".into(),
        }
    }
}

impl Deduction {
    pub(super) fn check_claims(
        &self,
        mv: Move,
        claims: &[Claim],
        room: usize,
    ) -> Result<Accepted, Objection> {
        let (goal, inference) = self.inference(self.cursor, mv);
        let mut optional = self.state(self.cursor).all.iter().cloned().collect_vec();
        optional.remove(mv.index);
        optional.extend(inference.assumptions.iter().map(|(a, x)| Constraint::assumption(*a, *x)));
        let ways = inference.ways().take(room.saturating_add(1)).collect_vec();
        if ways.len() > room {
            return Err(Objection::TooMany(mv));
        }
        if mv.rule == "≈ab" && claims.iter().any(|claim| claim.unevaluated) {
            return Err(Objection::Slip(slips::UNEVALUATED.into()));
        }
        let attempt = ClaimedMove { mv, goal, context: &self.calculus().context, ways, optional };
        let is_child = |claim: &Claim, n| attempt.is_child(claim, n);
        each_a_child(mv, attempt.ways.len(), claims, &is_child, &|claim| attempt.slip(claim))
    }
}

/// The verdict on `holds` or `fails`, for a statement that has this `flaw` if it fails.
pub fn assess_verdict(written: &[Finding], flaw: Option<String>) -> Assessment {
    Assessment::of_one(written == [Finding::Holds(flaw.is_none())], Subject::Statement { flaw })
}
