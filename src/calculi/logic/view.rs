//! A resolvent, a step and a clause as the writers draw them.

use super::resolvent::Resolvent;
use super::{Program, Resolution};
use crate::term::{Answer, Constraint, Formula, Mark, Term};
use crate::tree::{
    Doom, Figure, Lens, Line, Made, Move, NOTHING, NodeView, Offer, Outlook, Remark,
};
use itertools::Itertools;

/// The most goals in a row of the tree.
const IN_A_ROW: usize = 4;

fn built_in(name: &'static str, goal: &str, condition: &str) -> Figure {
    let redex = goal.into();
    let condition = condition.into();
    Figure {
        name,
        source: "built in",
        redex,
        becomes: NOTHING.into(),
        condition,
        is_inference: false,
    }
}

pub fn figures(program: &Program) -> Vec<Figure> {
    let mut figures = Vec::new();
    for p in program.clauses.iter().filter_map(|clause| clause.head.predicate()).unique() {
        for (clause, n) in program.clauses_of(p).iter().zip(1..) {
            let body = clause.body.iter().join(", ");
            figures.push(Figure {
                name: crate::term::interned(&format!("{p} {n}")),
                source: "clause",
                redex: clause.head.to_string(),
                becomes: if body.is_empty() { NOTHING.into() } else { body },
                condition: String::new(),
                is_inference: false,
            });
        }
    }
    figures.push(built_in("eq", "s = t", "s and t unify"));
    figures.push(built_in(
        "fresh",
        "a # t",
        "a can be fresh for t; X # t waits until X is an atom",
    ));
    figures
}

/// What the step from `parent` has made: the body of its clause, and its unifier on the goal.
pub fn made(parent: &Resolvent, mut child: Resolvent) -> Made {
    child.goals.truncate(child.goals.len() + 1 - parent.goals.len());
    child.unifier.retain(|(x, _)| parent.goals[0].terms().any(|t| t.contains(*x)));
    let assumptions = child.context.iter().filter(|(a, x)| !parent.context.contains(*a, *x));
    Made {
        assumptions: assumptions.collect(),
        bindings: child.unifier,
        formulas: child.goals,
        fails: false,
    }
}

/// The goals, then those that wait, and then the fixed-point equations.
fn lines(state: &Resolvent, most: usize) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    let mut add = |formula, remark| {
        if lines.len() < most {
            lines.push(Line { remark, ..Line::new(lines.len(), formula) });
        }
    };
    for goal in state.goals.iter().take(most) {
        add(goal.clone(), None);
    }
    for (s, t) in &state.waiting {
        add(Formula::Fresh(s.clone(), t.clone()), Some(Remark::Waits));
    }
    for (pi, x) in &state.fixpoints {
        add((&Constraint::fixpoint(pi, *x)).into(), Some(Remark::Solved));
    }
    lines
}

fn offer(mv: Move) -> Offer {
    Offer { mv, marks: vec![Mark::whole(&[])] }
}

pub fn of(tree: &Resolution, id: usize, lens: Lens) -> NodeView {
    let state = tree.state(id);
    let mut view = NodeView::outline(tree, id, lens);
    view.context = state.context.clone();
    view.total = state.goals.len() + state.waiting.len() + state.fixpoints.len();
    view.lines = match lens {
        Lens::Row => lines(state, IN_A_ROW),
        Lens::Page(most) => lines(state, most),
        Lens::Whole => lines(state, usize::MAX),
    };
    if let (Lens::Page(_), Some(parent)) = (lens, tree[id].parent) {
        let in_body = (state.goals.len() + 1).saturating_sub(tree.state(parent).goals.len());
        for line in view.lines.iter_mut().take(in_body) {
            line.is_new = true;
        }
    }
    if lens != Lens::Row {
        let mut bindings = tree.program().asked().zip(state.images.iter().cloned()).collect_vec();
        bindings.retain(|(x, t)| *t != Term::var(*x));
        view.sigma = Some(Answer { bindings, ..Answer::default() });
    }
    let Some(first) = view.lines.first_mut() else { return view };
    first.taken = tree[id].steps.iter().map(|step| offer(step.mv)).collect();
    match tree[id].outlook {
        Outlook::Open(_) => first.offers = tree.program().fitting(state).map(offer).collect(),
        Outlook::Cut => first.remark = Some(Remark::Cut),
        Outlook::Failure => {
            first.remark = Some(Remark::Clash);
            let formula = first.formula.clone();
            view.doom = Some(Doom { index: 0, formula, cause: tree.cause(id) });
        }
        Outlook::Success | Outlook::Link(_) => {}
    }
    view
}
