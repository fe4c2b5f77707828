//! What the verdicts of several calculi share: the usual slips with swappings, and an order that
//! is no slip.

use crate::halt::deep;
use crate::term::Shape::{Abs, Atom, Comm, Sum, Susp};
use crate::term::{self, Canon, Constraint, Context, Formula, Name, Perm, Term};
use itertools::Itertools;

pub const UNEVALUATED: &str = "applying the permutation is part of the step. Push it in, until it \
                               stands only before variables";

/// π·t as someone would work it out who forgets the `binders` or the `variables`.
fn permute_badly(pi: &Perm, t: &Term, binders: bool, variables: bool) -> Term {
    deep(|| match t.shape() {
        Susp(..) if variables => t.clone(),
        Abs(a, body) => Term::abs(
            if binders { *a } else { pi.apply(*a) },
            permute_badly(pi, body, binders, variables),
        ),
        Atom(_) | Susp(..) => t.permute(pi),
        _ => t.map(|child| permute_badly(pi, child, binders, variables)),
    })
}

/// What went wrong if `written` was meant to be π·t.
pub fn in_permutation(pi: &Perm, t: &Term, written: &Term) -> Option<String> {
    let what = if pi.pairs().len() == 2 { "swapping" } else { "permutation" };
    let is = |binders, variables| {
        t.size() == written.size() && *written == permute_badly(pi, t, binders, variables)
    };
    Some(match () {
        () if *written == t.permute(pi) => return None,
        () if is(true, false) => {
            format!("the {what} was not applied to a binder. It renames bound atoms too")
        }
        () if is(false, true) => format!(
            "the {what} was not suspended on a variable. It waits there until the variable is \
             known"
        ),
        () if written == t => format!("the {what} {pi} was not applied to `{t}`"),
        () if is(true, true) => {
            format!("the {what} was neither applied to a binder nor suspended on a variable")
        }
        () => return None,
    })
}

/// What went wrong if the rule for `[a]s = [b]t` was said to yield the `wrong` constraints.
pub fn in_ab(
    (a, s): (term::Atom, &Term),
    (b, t): (term::Atom, &Term),
    wrong: &[Constraint],
) -> Option<String> {
    let swap = Perm::swap(a, b);
    wrong.iter().find_map(|written| match written {
        Constraint::Equal(left, right) if left == s => in_permutation(&swap, t, right),
        Constraint::Equal(left, right) if right == t && *left == s.permute(&swap) => {
            Some("the swapping was applied to the left body. This rule swaps on the right".into())
        }
        Constraint::Fresh(c, _) if *c != a => Some(format!(
            "the wrong atom was made fresh. It is the left binder that must not be free on the \
             right, not {c}"
        )),
        Constraint::Fresh(_, u) if *u == t.permute(&swap) => Some(
            "the freshness constraint is about the right body as it was, before the swapping"
                .into(),
        ),
        Constraint::Fresh(_, u) if u == s => {
            Some("the freshness constraint is about the right body, not the left".into())
        }
        _ => None,
    })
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
