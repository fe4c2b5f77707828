//! Sentences about a node: what its constraints wait for, what it means, and what to try next.

use super::Derivation;
use crate::rules::{Misfit, Position, Standing};
use crate::term::Constraint;
use crate::tree::Outlook;
use crate::words::list;

/// One sentence on what can be done with a constraint.
pub fn on_standing<'a>(position: Position<'a>, index: usize, constraint: &'a Constraint) -> String {
    let n = index + 1;
    match position.standing(index, constraint) {
        Standing::Movable(moves) => {
            format!(
                "Constraint {n} is not stuck: `apply {}` fits, and says: {}.",
                moves[0],
                position.explain(moves[0])
            )
        }
        Standing::Waits(equation) => format!(
            "Constraint {n} waits: {}.",
            Misfit::TooEarly(position.state.problem.system, equation)
        ),
        Standing::Solved => format!(
            "Constraint {n} is a fixed-point equation on an unprotected variable. With a \
             commutative symbol it has infinitely many solutions, so no rule takes it apart, and \
             it stays in the answer."
        ),
        Standing::Cut(cause) => {
            format!("Constraint {n} is cut, not failed: {cause}. `set bound N` allows more.")
        }
        Standing::Clash(cause) => format!(
            "No rule fits constraint {n}: {cause}. It has no solution, so this node is doomed."
        ),
    }
}

/// What can be done at the cursor: on the constraint at `index` if anything, or else elsewhere.
pub fn instead(tree: &Derivation, index: Option<usize>) -> String {
    let position = tree.position(tree.cursor);
    let here = index
        .and_then(|index| Some(position.standing(index, position.state.constraints.get(index)?)));
    match (here, tree[tree.cursor].outlook) {
        (_, Outlook::Open(_)) if !tree.reveals => "`rules` lists them all.".into(),
        (Some(Standing::Movable(moves)), _) => {
            format!(
                "What fits it is {}.",
                list(moves.iter().map(|mv| format!("`apply {mv}`")), "or")
            )
        }
        (_, Outlook::Open(default)) => format!("You can go on with `apply {default}`."),
        _ => tree.whats_left(),
    }
}

/// What a node with no move is, and what is left to do.
pub fn on_leaf(tree: &Derivation, id: usize) -> Vec<String> {
    let position = tree.position(id);
    let verdict = match (tree[id].outlook, position.doom()) {
        (Outlook::Open(_), _) => return Vec::new(),
        (_, Some((index, cause))) => {
            format!("This branch fails on constraint {}: {cause}.", index + 1)
        }
        (Outlook::Cut, _) if tree.problem().system == crate::term::System::Orbit => {
            "This branch is cut, not failed: it met the bound. `set bound N` allows more."
                .to_string()
        }
        (Outlook::Cut, _) => "This branch is cut, not failed: it met the bound on AC steps that \
                              can loop. `set bound N` allows more. `solve` needs no bound, and \
                              after `use orbit` the AC rule does not loop like this."
            .to_string(),
        _ if position.state.constraints.is_empty() => {
            "This branch succeeds: no constraint is left.".to_string()
        }
        _ => "This branch succeeds: only fixed-point equations are left.".to_string(),
    };
    vec![verdict, tree.whats_left()]
}

pub fn remarks(tree: &Derivation, id: usize) -> Vec<String> {
    let mut said = Vec::new();
    if let Some(ancestor) = tree.loops_back(id) {
        said.push(format!(
            "These are the equations of node {ancestor} again, renamed: the loop of ACM §5."
        ));
    }
    said.extend(on_leaf(tree, id));
    if tree.reveals
        && let Outlook::Open(_) = tree[id].outlook
        && let Some((index, cause)) = tree.position(id).doom()
    {
        said.push(format!(
            "Constraint {} dooms this node: {cause}. The other constraints still reduce, but no \
             branch from here succeeds.",
            index + 1
        ));
    }
    said
}
