//! A state of unification as the writers draw it.

use super::Derivation;
use crate::rules::{Position, RuleAt, Standing, Yield};
use crate::term::{Constraint, Formula};
use crate::tree::{Doom, Lens, Line, Made, NodeView, Offer, Remark, Signs};
use rustc_hash::FxHashSet;

fn offer(position: Position, mv: RuleAt) -> Offer {
    Offer { mv: mv.into(), marks: position.marks(mv).to_vec() }
}

pub fn made(made: Yield) -> Made {
    Made {
        formulas: made.constraints.iter().chain(&made.rechecked).map(Formula::from).collect(),
        bindings: made.binding.into_iter().collect(),
        assumptions: made.assumptions.into_iter().collect(),
        fails: made.fails,
    }
}

fn line(tree: &Derivation, id: usize, index: usize, constraint: &Constraint) -> Line {
    let position = tree.position(id);
    let past = tree.past_position(id);
    let mut line = Line::new(index, constraint.into());
    match position.standing(index, constraint) {
        Standing::Movable(moves) => {
            line.offers = moves.into_iter().map(|mv| offer(position, mv)).collect()
        }
        Standing::Waits(_) => line.remark = Some(Remark::Waits),
        Standing::Solved => line.remark = Some(Remark::Solved),
        Standing::Cut(_) => line.remark = Some(Remark::Cut),
        Standing::Clash(_) => line.remark = Some(Remark::Clash),
    }
    for step in tree[id].active_steps() {
        if step.mv.index == index {
            line.taken.push(offer(past, past.rule_at(step.mv)));
        }
    }
    line
}

pub fn of(tree: &Derivation, id: usize, lens: Lens) -> NodeView {
    let state = tree.state(id);
    let mut view = NodeView::outline(tree, id, lens);
    view.rigid = tree.calculus().protected.clone();
    view.signs = Signs::of(state.problem.system);
    view.context = state.context.clone();
    view.total = state.constraints.len();
    view.repeats = tree.loops_back(id).map(|ancestor| (ancestor, "renamed (ACM §5)"));
    view.keeps = lens != Lens::Whole && tree.keeps(id);
    if lens != Lens::Row {
        view.sigma = Some(state.composed());
    }
    let old: Option<FxHashSet<&Constraint>> = match (lens, tree[id].parent) {
        (Lens::Page(_), Some(parent)) => Some(tree.state(parent).constraints.iter().collect()),
        _ => None,
    };
    for index in lens.lines(tree, id, view.total) {
        let Some(constraint) = state.constraints.get(index) else { break };
        let is_new = old.as_ref().is_some_and(|old| !old.contains(constraint));
        view.lines.push(Line { is_new, ..line(tree, id, index, constraint) });
    }
    if let Some((index, cause)) = tree.position(id).doom()
        && let Some(constraint) = state.constraints.get(index)
    {
        view.doom = Some(Doom { index, formula: constraint.into(), cause: cause.to_string() });
    }
    view
}
