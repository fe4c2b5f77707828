//! `claim`: whether the student has written what a move yields.

use super::slips;
use crate::rules::{Move, Position, Yield};
use crate::syntax::Claim;
use crate::term::{Canon, Constraint, Perm, Subst};
use rustc_hash::FxHashSet;

/// `Ok` if `claim` is what `the` move yields in one of `children`, and otherwise the slip.
///
/// The order of the constraints does not count. The constraints that the move leaves in place may
/// be written too, and one that the move adds need not be if it is there already.
pub fn check(
    position: Position,
    the: Move,
    children: &[Yield],
    claim: &Claim,
) -> Result<(), String> {
    let state = position.state;
    // In what the AC rule yields, neither does the order of a sum's arguments.
    let mut canon = Canon::new(|_, _| false);
    let mut normal = |c: &Constraint| {
        if the.rule.is("AC") { c.map(|t| canon.of(&Perm::ID, t)) } else { c.clone() }
    };
    let written: Vec<Constraint> = claim.constraints.iter().map(&mut normal).collect();
    let mut nearest: Option<(Vec<Constraint>, Vec<Constraint>)> = None;
    for made in children {
        let mut sigma = Subst::new(made.binding.clone());
        let others = state.constraints.iter().enumerate().filter(|(index, _)| *index != the.index);
        let assumed = state
            .context
            .iter()
            .map(|(a, x)| Constraint::assumption(a, x))
            .filter(|_| !made.assumptions.is_empty());
        let there: FxHashSet<Constraint> =
            others.map(|(_, c)| normal(&c.map(|t| sigma.apply(t)))).chain(assumed).collect();
        let assumptions = made.assumptions.iter().map(|(a, x)| Constraint::assumption(*a, *x));
        let new: Vec<Constraint> = made
            .constraints
            .iter()
            .chain(&made.rechecked)
            .map(&mut normal)
            .chain(assumptions)
            .collect();

        let missing: Vec<Constraint> =
            new.iter().filter(|c| !written.contains(c) && !there.contains(c)).cloned().collect();
        let extra = written
            .iter()
            .zip(&claim.constraints)
            .filter(|(c, _)| !new.contains(c) && !there.contains(c));
        let extra: Vec<Constraint> = extra.map(|(_, as_typed)| as_typed.clone()).collect();
        if missing.is_empty() && extra.is_empty() && claim.bindings == made.binding.as_slice() {
            return Ok(());
        }
        if nearest.as_ref().is_none_or(|(m, e)| missing.len() + extra.len() < m.len() + e.len()) {
            nearest = Some((missing, extra));
        }
    }
    let (missing, extra) = nearest.unwrap_or_default();
    let mixes_children = extra.first().map(&mut normal).is_some_and(|stray| {
        children.iter().flat_map(|made| &made.constraints).any(|c| normal(c) == stray)
    });
    let attempt = slips::Attempt {
        the,
        redex: state.constraints.get(the.index),
        children,
        claim,
        missing,
        extra,
        mixes_children,
    };
    Err(attempt.slip())
}
