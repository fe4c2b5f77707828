//! `why`: what can be done with a constraint, and why a rule does or does not fit it.

use super::advice::{on_leaf, on_standing};
use super::{Derivation, Named};
use crate::rules::{Misfit, Standing};
use crate::tree::Choice;
use crate::words::capitalised;

/// UPG Remark 3.9.
const WHY_FRESHNESS_WAITS: &str = "Take `unify a # X, a = X`, which has no solution. If `a # X` were solved first, it would \
     move into the context. Were X then bound to a with no second look at the context, the wrong \
     answer a#X, X/a would come out (UPG Remark 3.9). Once the equations are done, no variable is \
     instantiated any more, so what is found to be fresh stays fresh. A fixed-point equation on an unprotected \
     variable counts as done (PV Fig. 5).";

pub fn why(tree: &Derivation, choice: &Choice, most: usize) -> Result<Vec<String>, String> {
    let named = Named::new(tree, choice)?;
    let position = tree.position(tree.cursor);
    if named.rule.is_some() {
        let fitting = named.candidates();
        if !fitting.is_empty() {
            return Ok(fitting.iter().take(most).map(|mv| tree.says_fits((*mv).into())).collect());
        }
        return Ok(match named.why_none() {
            (_, Some(early @ Misfit::TooEarly(..))) => {
                vec![format!("{}.", capitalised(&early.to_string())), WHY_FRESHNESS_WAITS.into()]
            }
            (refusal, _) => vec![refusal],
        });
    }
    let mut said = Vec::new();
    if let Some((index, constraint)) = named.constraint {
        said.push(on_standing(position, index, constraint));
        if let Standing::Waits(_) = position.standing(index, constraint) {
            said.push(WHY_FRESHNESS_WAITS.into());
        }
        return Ok(said);
    }
    for (index, constraint) in position.state.constraints.iter().enumerate().take(most) {
        said.push(on_standing(position, index, constraint));
    }
    said.extend(on_leaf(tree, tree.cursor));
    Ok(said)
}
