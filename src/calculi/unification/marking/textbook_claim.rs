//! Textbooks keep a solved equation `x = t` in the system, where nomstep moves it into σ.

use crate::rules::{State, Yield};
use crate::term::{Constraint, Formula, Subst, Term};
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
    // Whoever has substituted in the other equations has shown the binding.
    if meant.bindings.is_empty() && !meant.formulas.is_empty() {
        meant.bindings.extend(made.binding.clone());
    }
    meant
}

/// The binding of `eliminate` can be copied from its redex, so the work is in the other equations.
pub fn on_substituting(state: &State, redex: usize, made: &Yield, claim: &Claim) -> Option<String> {
    let (x, _) = made.binding.as_ref()?;
    let (mut sigma, written) = (Subst::new(made.binding.clone()), claim.constraints());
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
