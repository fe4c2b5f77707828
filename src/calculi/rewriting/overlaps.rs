//! Critical pairs: the two results where one rule's left side overlaps another's.

use super::rule::{Renamed, Rule, renamed};
use super::rule_set::{ByHead, RuleSet, replaced};
use crate::halt;
use crate::solve::{self, Ending, resembles};
use crate::term::{
    Constraint, Context, Problem, RewriteRule, Shape, Signature, Sorts, Term, Theory, Var,
    Vocabulary, apart,
};
use crate::words::count;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;
use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

/// How many steps deep, among how many terms and with what effort a common reduct is looked for.
const STEPS: usize = 50;
const TERMS: usize = 1000;
const EFFORT: u64 = 20_000_000;

pub struct CriticalPair {
    /// The rule at the root, and the one inside.
    pub rules: [&'static str; 2],
    pub problem: Rc<Problem>,
    pub context: Context,
    pub peak: Term,
    pub left: Term,
    pub right: Term,
    /// `None` if a bound was met.
    pub joinable: Option<bool>,
}

/// Each subterm that is no variable, with its path.
fn proper_places(t: &Term) -> Vec<(Vec<usize>, Term)> {
    let mut todo = vec![(Vec::new(), t.clone())];
    let mut places = Vec::new();
    while let Some((path, t)) = todo.pop() {
        halt::tick();
        if matches!(t.shape(), Shape::Susp(..)) {
            continue;
        }
        let children = t.shape().children().collect_vec();
        for (n, child) in children.into_iter().enumerate().rev() {
            todo.push(([&path[..], &[n]].concat(), child.clone()));
        }
        places.push((path, t));
    }
    places
}

/// `inner` with names that `outer` does not have.
fn kept_apart(inner: &Rule, outer: &Vocabulary) -> Renamed {
    let own = inner.names.atoms.iter().copied().collect_vec();
    let copy =
        renamed(&inner.written, &inner.names.atoms, apart(&own, |a| outer.atoms.contains(&a)));
    let new = apart(&inner.names.vars, |x| outer.has_var(x));
    copy.with_variables(&inner.names.vars, &new)
}

fn may_overlap(t: &Term, left: &Term) -> bool {
    let outermost = t.map(|_| Term::var(Var::new("_")));
    resembles(&outermost, left)
        || matches!((t.shape(), left.shape()), (Shape::Sum(..), Shape::Sum(..)))
}

/// What holds of all the rules together.
struct Setting<'s> {
    has_ac: bool,
    commutes: bool,
    signature: &'s Signature,
}

/// The pairs in which a copy of `inner` with other names rewrites inside the left side of `outer`.
fn pairs_of(outer: &Rule, inner: &Rule, at_root_too: bool, setting: &Setting) -> Vec<CriticalPair> {
    let whole = &*outer.written;
    let copy = kept_apart(inner, &outer.names);
    let context: Context = whole.context.iter().chain(copy.context.iter()).collect();
    let mut pairs: Vec<CriticalPair> = Vec::new();
    for (path, t) in proper_places(&whole.left) {
        if (path.is_empty() && !at_root_too) || !may_overlap(&t, &copy.left) {
            continue;
        }
        let equation = vec![Constraint::Equal(t, copy.left.clone())];
        // As in a step, an AC symbol in any rule keeps every variable from standing for a tuple.
        let problem =
            Rc::new(Problem::plain(context.clone(), equation).with_no_tuples(setting.has_ac));
        let (unifiers, ending) = solve::minimal(&problem);
        if let Ending::Halted(halt) = ending {
            halt::raise(halt);
        }
        for unifier in unifiers {
            let unifier = unifier.expanded(&problem.names).with_fixpoints_as_freshness();
            let mut sigma = unifier.subst();
            let mut instance =
                |t: &Term| sigma.apply(t).simplified(|a, x| unifier.context.contains(a, x));
            let peak = instance(&whole.left);
            let left = instance(&whole.right);
            let right = instance(&replaced(&whole.left, &path, &copy.right));
            let is_old = |old: &CriticalPair| old.left == left && old.right == right;
            if Sorts::default().check_term(&peak, setting.signature).is_err()
                || (setting.commutes && pairs.iter().any(is_old))
            {
                continue;
            }
            pairs.push(CriticalPair {
                rules: [whole.name, inner.written.name],
                problem: problem.clone(),
                context: unifier.context,
                peak,
                left,
                right,
                joinable: None,
            });
        }
    }
    pairs
}

fn commutes(rules: &[Rule]) -> bool {
    rules.iter().any(|rule| rule.names.has(Theory::Comm) || rule.names.has(Theory::Ac))
}

/// An overlap at the root is counted once, and not at all if it is a rule's with itself.
pub fn critical_pairs(rules: &[Rule], signature: &Signature) -> Vec<CriticalPair> {
    let has_ac = rules.iter().any(|rule| rule.names.has(Theory::Ac));
    let setting = Setting { has_ac, commutes: commutes(rules), signature };
    let mut pairs = Vec::new();
    let by_head = ByHead::new(rules);
    for (m, outer) in rules.iter().enumerate() {
        let places = proper_places(&outer.written.left);
        let inner: BTreeSet<usize> =
            places.iter().flat_map(|(_, t)| by_head.like(t)).copied().collect();
        for n in inner {
            pairs.extend(pairs_of(outer, &rules[n], m < n, &setting));
        }
    }
    pairs
}

/// Whether the two sides reach one term. `None` if a bound was met first.
fn meet(set: &RuleSet, pair: &CriticalPair, steps: usize, terms: usize) -> Option<bool> {
    let mut forms = FxHashSet::default();
    let from_left = set.reach(&pair.left, steps, terms, &mut |_, form, _| {
        forms.insert(form);
        Continue(())
    });
    let from_right = set.reach(&pair.right, steps, terms, &mut |_, form, _| {
        if forms.contains(&form) { Break(()) } else { Continue(()) }
    });
    match (from_left, from_right) {
        (_, Ending::Enough) => Some(true),
        (Ending::Complete, Ending::Complete) => Some(false),
        _ => None,
    }
}

/// Most pairs meet soon, so a small search goes first.
fn is_joinable(set: &RuleSet, pair: &CriticalPair, steps: usize) -> Option<bool> {
    let search = |terms| meet(set, pair, steps, terms);
    let found =
        halt::catch_limit(|| halt::within(EFFORT, || search(TERMS / 30).or_else(|| search(TERMS))));
    found.ok().flatten().flatten()
}

/// The critical pairs, and what follows from them.
pub fn overlaps(
    rules: &[Rc<RewriteRule>],
    signature: &Signature,
    bound: Option<usize>,
) -> Result<(Vec<CriticalPair>, String), String> {
    let rules = RuleSet::prepare(rules);
    let mut pairs = critical_pairs(&rules, signature);
    for pair in &mut pairs {
        let set = RuleSet::new(
            rules.clone(),
            &pair.context,
            &[&pair.peak, &pair.left, &pair.right],
            None,
        )?;
        pair.joinable = is_joinable(&set, pair, bound.unwrap_or(STEPS));
    }
    let conclusion = conclusion(&pairs, &rules);
    let conclusion = format!("{}. {conclusion}", count(pairs.len(), "critical pair"));
    Ok((pairs, conclusion))
}

fn conclusion(pairs: &[CriticalPair], rules: &[Rule]) -> &'static str {
    if pairs.iter().any(|pair| pair.joinable == Some(false)) {
        "Not all are joinable, so the rules are not confluent on terms with variables."
    } else if pairs.iter().any(|pair| pair.joinable.is_none()) {
        "The search for a common reduct met its bound, so nothing follows about confluence."
    } else if commutes(rules) {
        "With C or AC symbols there are more overlaps than these, so nothing follows about \
         confluence."
    } else if rules.iter().any(|rule| rule.closed.is_none()) {
        "A rule that is not closed can overlap in other ways, so nothing follows about confluence."
    } else {
        "The rules are closed and no pair is left unjoined, so they are locally confluent. If they \
         terminate, which is not checked, they are confluent."
    }
}
