//! A term with its redexes, and a step, as the writers draw them.

use super::rule::{Rule, renamed};
use super::rule_set::Place;
use super::{Reduction, move_of};
use crate::term::{Formula, Mark};
use crate::tree::{Figure, Lens, Line, Move, NodeView, Offer, Outlook, Status};
use crate::words::list;
use itertools::Itertools;

/// The most redexes that a picture marks.
const MARKED: usize = 200;

pub fn figure(Rule { written, closed, .. }: &Rule) -> Figure {
    Figure {
        name: written.name,
        source: if closed.is_some() { "closed" } else { "not closed" },
        redex: written.left.to_string(),
        becomes: written.right.to_string(),
        condition: written.context.to_string(),
        is_inference: false,
    }
}

fn offer(rule: &Rule, place: &Place) -> Offer {
    let mark = Mark { path: place.path.clone().into(), whole: false };
    Offer { mv: move_of(rule, place), marks: vec![mark] }
}

pub fn of(tree: &Reduction, id: usize, lens: Lens) -> NodeView {
    let set = tree.set();
    let t = &tree.state(id).term;
    let most = if lens == Lens::Whole { usize::MAX } else { MARKED };
    let mut line = Line::new(0, Formula::Term(t.clone()));
    // A row of the tree marks only the moves that were made, once there are any.
    let shows_moves = lens != Lens::Row || tree[id].status() == Status::Open;
    if shows_moves && matches!(tree[id].outlook, Outlook::Open(_)) {
        for place in set.redexes(t, false, most) {
            line.offers.extend(set.fitting(&place.term).map(|rule| offer(rule, &place)));
        }
    }
    for step in tree[id].steps.iter().take(most) {
        let (rule, place) = tree.calculus().redex(t, step.mv);
        line.taken.push(offer(rule, &place));
    }
    NodeView {
        context: set.facts.context_of(t),
        lines: vec![line],
        total: 1,
        ..NodeView::outline(tree, id, lens)
    }
}

/// "`f(X)` matches subterm 2 by {X/a}, with `b # a`"
pub fn explain(tree: &Reduction, id: usize, mv: Move) -> String {
    let (rule, place) = tree.calculus().redex(&tree.state(id).term, mv);
    let Some(rewrite) = tree.set().first(rule, &place.term) else { return String::new() };
    let copy = renamed(&rule.written, &rule.names.atoms, rewrite.atoms);
    let part = if rewrite.is_partial { "part of " } else { "" };
    let sigma =
        rewrite.sigma.iter().take(12).map(|(x, t)| tree.binding_order.binding(*x, t)).join(", ");
    let mut said = format!("`{}` matches {part}subterm {} by {{{sigma}}}", copy.left, mv.index + 1);
    if rule.closed.is_none() {
        let pairs = rule.names.atoms.iter().zip(&copy.atoms);
        let renaming = pairs.map(|(own, here)| format!("{here} for the rule's {own}"));
        said += &format!(", taking {}", list(renaming, "and"));
    }
    let mut conditions = Vec::new();
    for (a, x) in copy.context.iter() {
        if let Some((_, value)) = rewrite.sigma.iter().find(|(y, _)| x == *y) {
            conditions.push(format!("`{a} # {value}`"));
        }
    }
    if !conditions.is_empty() {
        said += &format!(", with {}", list(conditions, "and"));
    }
    said
}
