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
     instantiated any more, so what is found to be fresh stays fresh.";

pub fn why(tree: &Derivation, choice: &Choice, most: usize) -> Result<Vec<String>, String> {
    let (named, position) = (Named::new(tree, choice)?, tree.position(tree.cursor));
    let fitting = named.candidates().into_iter().take(most);
    Ok(match (named.rule, named.constraint) {
        (Some(_), _) if fitting.len() > 0 => fitting.map(|mv| tree.says_fits(mv.into())).collect(),
        (Some(_), _) => match named.why_none() {
            (_, Some(early @ Misfit::TooEarly(..))) => {
                vec![format!("{}.", capitalised(&early.to_string())), WHY_FRESHNESS_WAITS.into()]
            }
            (refusal, _) => vec![refusal],
        },
        (None, Some((index, constraint))) => {
            let waits = matches!(position.standing(index, constraint), Standing::Waits(_));
            std::iter::once(on_standing(position, index, constraint))
                .chain(waits.then(|| WHY_FRESHNESS_WAITS.into()))
                .collect()
        }
        (None, None) => {
            let constraints = position.state.constraints.iter().enumerate().take(most);
            constraints
                .map(|(index, c)| on_standing(position, index, c))
                .chain(on_leaf(tree, tree.cursor))
                .collect()
        }
    })
}
