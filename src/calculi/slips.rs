//! What the verdicts of several calculi share: the usual slips with swappings, and an order that
//! is no slip.

use super::buggy_rules::{BUGGY_RULES, Step, WRONG_ATOM, sparing_binders, sparing_variables};
use crate::halt::deep;
use crate::mistake::{Mistake, Slip};
use crate::rules::Yield;
use crate::term::Shape::{Abs, Comm, Sum, Susp};
use crate::term::{self, Canon, Constraint, Context, Formula, Name, Perm, Term};
use itertools::Itertools;

pub const UNEVALUATED: &str = "applying the permutation is part of the step. Push it in, until it \
                               stands only before variables";

/// The slip in a claim, if a buggy rule explains it. `is_claimed` says whether the claim is exactly
/// a given child. If it is no rule's child, a wrong constraint among its `extra` ones may still be.
pub fn from_the_table(
    step: Step,
    extra: &[Constraint],
    is_claimed: &mut dyn FnMut(&Yield) -> bool,
) -> Option<Slip> {
    let mut exact = Vec::new();
    let mut in_part = Vec::new();
    let is_right = |c: &Constraint| step.right.iter().flat_map(Yield::added).contains(c);
    for rule in BUGGY_RULES {
        // One child of `C` is a right claim.
        if rule.mistake == Mistake::CrossedForgotten {
            continue;
        }
        for child in rule.apply(step).unwrap_or_default() {
            if is_claimed(&child) {
                exact.push(rule);
            } else if child.added().any(|c| extra.contains(&c) && !is_right(&c)) {
                in_part.push(rule);
            }
        }
    }
    let fitting = if exact.is_empty() { in_part } else { exact };
    let mistakes = fitting.iter().map(|rule| rule.mistake).unique().collect();
    Some(Slip::of(mistakes, fitting.first()?.slip))
}

/// What went wrong if `written` was meant to be π·t.
pub fn in_permutation(pi: &Perm, t: &Term, written: &Term) -> Option<String> {
    let what = if pi.pairs().len() == 2 { "swapping" } else { "permutation" };
    if written.size() != t.size() || *written == t.permute(pi) {
        return None;
    }
    if *written == sparing_binders(pi, t) {
        return Some(format!("the {what} was not applied to a binder. It renames bound atoms too"));
    }
    if *written == sparing_variables(pi, t) {
        return Some(format!(
            "the {what} was not suspended on a variable. It waits there until the variable is known"
        ));
    }
    if written == t {
        return Some(format!("the {what} {pi} was not applied to `{t}`"));
    }
    None
}

/// The slips in the rule for `[a]s = [b]t` that no buggy rule yields, for they may keep the solutions.
pub fn in_ab(redex: &Constraint, extra: &[Constraint]) -> Option<Slip> {
    let Constraint::Equal(left, right) = redex else { return None };
    let (Abs(a, s), Abs(b, t)) = (left.shape(), right.shape()) else { return None };
    if a == b {
        return None;
    }
    if extra.contains(&Constraint::Equal(s.permute(&Perm::swap(*a, *b)), t.clone())) {
        return Some(
            "the swapping was applied to the left body. This rule swaps on the right".into(),
        );
    }
    if extra.iter().any(|written| matches!(written, Constraint::Fresh(c, _) if c != a)) {
        return Some(WRONG_ATOM.into());
    }
    None
}

/// `#app` makes a tuple of the arguments of a C or AC symbol, whose order means nothing.
/// If `written` is that tuple in another order, this puts it in the order of `redex`.
pub fn in_order_of(redex: &Constraint, written: &mut Formula, context: &Context) {
    let (Constraint::Fresh(_, t), Formula::Fresh(_, tuple)) = (redex, written) else { return };
    let mut parts = tuple.components().into_iter().cloned().collect_vec();
    let reordered = match t.shape() {
        Comm(f, ..) if parts.len() > 1 => {
            Term::comm(*f, parts.remove(0), Term::tuple(parts.into_iter()))
        }
        Sum(f, arguments) if parts.len() == arguments.len() => Term::sum(*f, parts),
        _ => return,
    };
    let mut canon = Canon::new(|a, x| context.contains(a, x));
    if canon.of(&Perm::ID, t) == canon.of(&Perm::ID, &reordered) {
        *tuple = Term::tuple(t.shape().children().cloned());
    }
}

/// Whether the two are one term when every atom is taken for every other.
pub fn differ_only_in_atoms(s: &Term, t: &Term) -> bool {
    let blank = |t: &Term| t.with_leaves(|_| term::Atom::reserved("any"), |_, x| Term::var(x));
    s.size() == t.size()
        && s.size() < 10_000
        && blank(&without_swappings(s)) == blank(&without_swappings(t))
}

fn without_swappings(t: &Term) -> Term {
    deep(|| match t.shape() {
        Susp(_, x) => Term::susp(Perm::ID, *x),
        _ => t.map(without_swappings),
    })
}
