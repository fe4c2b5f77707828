//! The verdicts on what a student writes: a `claim` of one move, and an `answer` to the problem.

mod ac_claim;
pub mod assess;
mod buggy_run;
pub mod claim;
pub mod diagnosis;
mod near_miss;
mod orbit_claim;
mod slips;
mod textbook_claim;

use super::{Derivation, Named};
use crate::rules::RuleAt;
use crate::term::{Formula, Term, Var};
use crate::tree::{Accepted, Choice, Claim, Objection};

/// Whether the first thing that is claimed is `x = t`.
fn starts_with(claim: &Claim, x: Var, t: &Term) -> bool {
    claim.formulas.first() == Some(&Formula::Equal(Term::var(x), t.clone()))
}

impl Derivation {
    /// The move that is meant. A claim for X = Y says by its binding which side that is.
    fn claimed_move(&self, choice: &Choice, claim: &Claim) -> Result<RuleAt, String> {
        let from_the_right = Choice { variant: choice.variant.or(Some("right")), ..choice.clone() };
        if let Ok(named) = Named::new(self, &from_the_right)
            && let Ok(mv) = named.the_move()
            && let Ok(children) = self.position(self.cursor).yields(mv, 1)
            && let Some((x, t)) = &children[0].binding
            && (claim.binds(*x) || (claim.bindings.is_empty() && starts_with(claim, *x, t)))
        {
            return Ok(mv);
        }
        Named::new(self, choice)?.the_move()
    }

    pub(super) fn check_claims(
        &self,
        choice: &Choice,
        claims: &[Claim],
        room: usize,
    ) -> Result<Accepted, Objection> {
        let mv = self.claimed_move(choice, &claims[0])?;
        let position = self.position(self.cursor);
        let Ok(children) = position.yields(mv, room) else {
            return Err(Objection::TooMany(mv.into()));
        };
        claim::check_each(position, mv, &children, claims).map_err(Objection::Slip)
    }
}
