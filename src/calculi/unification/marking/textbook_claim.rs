//! Textbooks keep a solved equation `x = t` in the system, where nomstep moves it into σ.

use crate::rules::{State, Yield};
use crate::term::{Constraint, Formula, Subst, Term, Var};
use crate::tree::Claim;

/// The claim with the earlier solved equations left out, and with the binding that it implies.
pub fn as_meant(state: &State, made: &Yield, claim: &Claim) -> Claim {
    let earlier = state.composed();
    let mut meant = claim.clone();
    meant.formulas.retain(|formula| {
        let Formula::Equal(left, t) = formula else { return true };
        !left.as_var().is_some_and(|x| earlier.image(x) != *left && earlier.image(x) == *t)
    });
    // Whoever has substituted in the other equations, if there are any, has shown the binding.
    let is_earlier = |(x, _): &(Var, Term)| earlier.image(*x) != Term::var(*x);
    let is_all_written = !meant.formulas.is_empty() || state.constraints.len() == 1;
    let has_the_new_one = made.binding.iter().all(|(x, _)| claim.binds(*x));
    if !has_the_new_one && is_all_written && meant.bindings.iter().all(is_earlier) {
        meant.bindings.extend(made.binding.clone());
    }
    meant
}

/// The binding of `eliminate` can be copied from its redex, so the work is in the other equations.
pub fn on_substituting(state: &State, redex: usize, made: &Yield, claim: &Claim) -> Option<String> {
    let (x, _) = made.binding.as_ref()?;
    let mut sigma = Subst::new(made.binding.clone());
    let written = claim.constraints();
    for (index, old) in state.constraints.iter().enumerate() {
        let new: Constraint = old.map(|t| sigma.apply(t));
        if index != redex && new != *old && !written.contains(&new) {
            return Some(format!(
                "{x} stands in equation {} too. Write what that becomes",
                index + 1
            ));
        }
    }
    None
}

/// What is wrong if only one of the move and the claim is a failure.
pub fn on_failure(rule: &str, made: &Yield, claim: &Claim) -> Option<String> {
    match (made.fails, claim.fails) {
        (true, false) => Some(format!("{rule} yields no equations. Write `failure`")),
        (false, true) => Some(format!("{rule} never fails. Write what it yields")),
        _ => None,
    }
}
