//! Textbooks keep a solved equation `x = t` in the system, where nomstep moves it into σ.

use crate::rules::{State, Yield};
use crate::term::{Formula, Subst, Term};
use crate::tree::Claim;

/// The claim with such an equation read as the move's binding, or left out if it is an earlier one.
pub fn as_meant(state: &State, made: &Yield, claim: &Claim) -> Claim {
    let (earlier, mut newest) = (state.composed(), Subst::new(made.binding.clone()));
    let mut meant = Claim { formulas: Vec::new(), ..claim.clone() };
    for formula in &claim.formulas {
        if let Formula::Equal(left, t) = formula
            && let Some(x) = left.as_var()
        {
            if made.binding.as_ref().is_some_and(|(y, _)| x == *y) {
                meant.bindings.push((x, t.clone()));
                continue;
            }
            if earlier.image(x) != Term::var(x) && newest.apply(&earlier.image(x)) == *t {
                continue;
            }
        }
        meant.formulas.push(formula.clone());
    }
    meant
}

/// What is wrong if only one of the move and the claim is a failure.
pub fn on_failure(rule: &str, made: &Yield, claim: &Claim) -> Option<String> {
    match (made.fails, claim.fails) {
        (true, false) => Some(format!("{rule} yields no equations. Write `failure`")),
        (false, true) => Some(format!("{rule} never fails. Write what it yields")),
        _ => None,
    }
}
