//! Why a problem has no solution: for each branch, the steps on which its clash depends.

use crate::rules::{Position, RuleAt, State, Yield};
use crate::term::{Constraint, Problem, Subst};
use crate::tree::DeadEnd;
use std::rc::Rc;

/// A longer search gives no reasons that anybody would read.
const MOST_MOVES: usize = 300;
const MOST_CHILDREN: usize = 30;

/// A move on a branch, and the child in which the branch goes on.
struct Made {
    before: State,
    mv: RuleAt,
    child: Yield,
}

/// The moves without which `clash` would not have come about, in their order.
fn needed_for(clash: &Constraint, branch: &rpds::List<Made>) -> Vec<(String, String)> {
    let mut wanted = vec![clash.clone()];
    let mut needed = Vec::new();
    for Made { before, mv, child } in branch {
        let Some(redex) = before.constraints.get(mv.index) else { continue };
        let mut sigma = Subst::new(child.binding.clone());
        let mut is_needed = false;
        let mut earlier = Vec::new();
        for constraint in wanted {
            if before.constraints.iter().any(|old| *old == constraint) {
                earlier.push(constraint);
                continue;
            }
            // The move has made it, or its binding has changed an older constraint into it.
            is_needed = true;
            let source =
                before.constraints.iter().find(|old| old.map(|t| sigma.apply(t)) == constraint);
            earlier.extend(source.cloned());
        }
        if is_needed {
            earlier.push(redex.clone());
            needed.push((mv.rule.name.into(), redex.to_string()));
        }
        wanted = earlier;
    }
    needed.reverse();
    needed
}

/// The branches of the default moves. It gives nothing if they are many, or if one does not fail.
pub fn of(problem: &Rc<Problem>) -> Option<Vec<DeadEnd>> {
    let mut ends = Vec::new();
    let mut todo = vec![(State::new(problem.clone()), rpds::List::new())];
    for _ in 0..MOST_MOVES {
        let Some((state, branch)) = todo.pop() else { return Some(ends) };
        let position = Position { state: &state, bound: None };
        if let Some((index, cause)) = position.doom() {
            let clash = state.constraints.get(index)?;
            let steps = needed_for(clash, &branch);
            ends.push(DeadEnd { steps, clash: clash.to_string(), cause: cause.to_string() });
            continue;
        }
        let mv = position.default_move()?;
        for child in position.yields(mv, MOST_CHILDREN).ok()?.into_iter().rev() {
            let next = state.after(mv.index, child.clone());
            todo.push((next, branch.push_front(Made { before: state.clone(), mv, child })));
        }
    }
    None
}
