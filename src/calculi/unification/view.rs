//! A state of unification as the writers draw it.

use super::Derivation;
use crate::rules::{Position, RuleAt, Standing, Yield};
use crate::term::{Constraint, Formula};
use crate::tree::{Doom, Lens, Line, Made, NodeView, Offer, Remark};
use rustc_hash::FxHashSet;

fn offer(position: Position, mv: RuleAt) -> Offer {
    Offer { mv: mv.into(), marks: position.marks(mv).to_vec() }
}

pub fn made(made: Yield) -> Made {
    Made {
        formulas: made.constraints.iter().chain(&made.rechecked).map(Formula::from).collect(),
        bindings: made.binding.into_iter().collect(),
        assumptions: made.assumptions.into_iter().collect(),
    }
}

pub fn of(tree: &Derivation, id: usize, lens: Lens) -> NodeView {
    let (state, position, past) = (tree.state(id), tree.position(id), tree.past_position(id));
    let parent = tree[id].parent.filter(|_| matches!(lens, Lens::Page(_)));
    let old: Option<FxHashSet<&Constraint>> =
        parent.map(|parent| tree.state(parent).constraints.iter().collect());
    let line = |index| {
        let constraint = state.constraints.get(index)?;
        let (offers, remark) = match position.standing(index, constraint) {
            Standing::Movable(moves) => (moves, None),
            Standing::Waits(_) => (Vec::new(), Some(Remark::Waits)),
            Standing::Solved => (Vec::new(), Some(Remark::Solved)),
            Standing::Cut(_) => (Vec::new(), Some(Remark::Cut)),
            Standing::Clash(_) => (Vec::new(), Some(Remark::Clash)),
        };
        let taken = tree[id].active_steps().iter().filter(|step| step.mv.index == index);
        Some(Line {
            index,
            formula: constraint.into(),
            offers: offers.into_iter().map(|mv| offer(position, mv)).collect(),
            taken: taken.map(|step| offer(past, past.rule_at(step.mv))).collect(),
            remark,
            is_new: old.as_ref().is_some_and(|old| !old.contains(constraint)),
        })
    };
    let doom = position.doom().and_then(|(index, cause)| {
        Some(Doom {
            index,
            formula: state.constraints.get(index)?.into(),
            cause: cause.to_string(),
        })
    });
    NodeView {
        rigid: tree.calculus().protected.clone(),
        context: state.context.clone(),
        sigma: (lens != Lens::Row).then(|| state.composed()),
        lines: lens.lines(tree, id, state.constraints.len()).filter_map(line).collect(),
        total: state.constraints.len(),
        doom,
        repeats: tree.loops_back(id).map(|ancestor| (ancestor, "renamed (ACM §5)")),
        ..NodeView::outline(tree, id, lens)
    }
}
