//! Critical pairs: the two results where one rule's left side overlaps another's.

use super::rule::{Rule, renamed};
use super::rule_set::{RuleSet, replaced};
use crate::halt::{self, Halt};
use crate::solve::{self, Ending, resembles};
use crate::term::{
    self, Constraint, Context, Problem, RewriteRule, Shape, Signature, Subst, Term, Theory, Var,
    apart,
};
use crate::words::count;
use itertools::Itertools;
use rustc_hash::FxHashSet;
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
    let (mut todo, mut places) = (vec![(Vec::new(), t.clone())], Vec::new());
    while let Some((path, t)) = todo.pop() {
        halt::tick();
        let children = t
            .shape()
            .children()
            .enumerate()
            .map(|(n, child)| ([&path[..], &[n]].concat(), child.clone()));
        todo.extend(children.collect_vec().into_iter().rev());
        places.extend((!matches!(t.shape(), Shape::Susp(..))).then_some((path, t)));
    }
    places
}

/// The pairs in which a copy of `inner` with other names rewrites inside the left side of `outer`.
fn pairs_of(
    outer: &Rule,
    inner: &Rule,
    at_root_too: bool,
    all: &[Rule],
    signature: &Signature,
) -> Vec<CriticalPair> {
    let atoms =
        apart(&inner.names.atoms.iter().copied().collect_vec(), |a| outer.names.atoms.contains(&a));
    let copy = renamed(&inner.written, &inner.names.atoms, atoms);
    let vars = apart(&inner.names.vars, |x| outer.names.has_var(x));
    let mut rename =
        Subst::new(inner.names.vars.iter().copied().zip(vars.into_iter().map(Term::var)));
    let (left, right, whole) =
        (rename.apply(&copy.left), rename.apply(&copy.right), &*outer.written);
    let conditions = copy
        .context
        .iter()
        .filter_map(|(a, x)| Some((a, rename.apply(&Term::var(x)).vars().next()?)));
    let context: Context = whole.context.iter().chain(conditions).collect();

    let has_ac = all.iter().any(|rule| rule.names.has(Theory::Ac));
    let (mut pairs, commutes) = (Vec::new(), commutes(all));
    let same_head = |t: &Term| {
        resembles(&t.map(|_| Term::var(Var::new("_"))), &left)
            || matches!((t.shape(), left.shape()), (Shape::Sum(..), Shape::Sum(..)))
    };
    for (path, t) in proper_places(&whole.left)
        .into_iter()
        .filter(|(path, t)| (at_root_too || !path.is_empty()) && same_head(t))
    {
        let equation = vec![Constraint::Equal(t, left.clone())];
        // As in a step, an AC symbol in any rule keeps every variable from standing for a tuple.
        let problem = Rc::new(Problem::plain(context.clone(), equation).with_no_tuples(has_ac));
        let (unifiers, ending) = solve::minimal(&problem);
        if let Ending::Halted(halt) = ending {
            halt::raise(halt);
        }
        for unifier in unifiers
            .into_iter()
            .map(|unifier| unifier.expanded(&problem.names).with_fixpoints_as_freshness())
        {
            let mut sigma = unifier.subst();
            let mut instance =
                |t: &Term| sigma.apply(t).simplified(|a, x| unifier.context.contains(a, x));
            let [peak, left, right] =
                [&whole.left, &whole.right, &replaced(&whole.left, &path, &right)]
                    .map(&mut instance);
            let is_sorted = term::Sorts::default().check_term(&peak, signature).is_ok();
            let rules = [whole.name, inner.written.name];
            let is_new = !commutes
                || !pairs
                    .iter()
                    .any(|old: &CriticalPair| (&old.left, &old.right) == (&left, &right));
            pairs.extend((is_sorted && is_new).then(|| CriticalPair {
                rules,
                problem: problem.clone(),
                context: unifier.context.clone(),
                peak,
                left,
                right,
                joinable: None,
            }));
        }
    }
    pairs
}

fn commutes(rules: &[Rule]) -> bool {
    rules.iter().any(|rule| rule.names.has(Theory::Comm) || rule.names.has(Theory::Ac))
}

/// An overlap at the root is counted once, and not at all if it is a rule's with itself.
pub fn critical_pairs(rules: &[Rule], signature: &Signature) -> Vec<CriticalPair> {
    let both = rules.iter().enumerate().cartesian_product(rules.iter().enumerate());
    both.flat_map(|((m, outer), (n, inner))| pairs_of(outer, inner, m < n, rules, signature))
        .collect()
}

fn is_joinable(set: &RuleSet, pair: &CriticalPair, steps: usize) -> Option<bool> {
    let search = |terms| {
        let mut forms = FxHashSet::default();
        let one = set.reach(&pair.left, steps, terms, &mut |_, form, _| {
            forms.insert(form);
            Continue(())
        });
        match set.reach(&pair.right, steps, terms, &mut |_, form, _| {
            if forms.contains(&form) { Break(()) } else { Continue(()) }
        }) {
            Ending::Enough => Some(true),
            other => (one == Ending::Complete && other == Ending::Complete).then_some(false),
        }
    };
    match halt::catch(|| halt::within(EFFORT, || search(TERMS / 30).or_else(|| search(TERMS)))) {
        Err(Halt::Interrupted) => halt::raise(Halt::Interrupted),
        found => found.ok().flatten().flatten(),
    }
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
    let any = |joinable| pairs.iter().any(|pair| pair.joinable == joinable);
    let conclusion = match () {
        () if any(Some(false)) => {
            "Not all are joinable, so the rules are not confluent on terms with variables."
        }
        () if any(None) => {
            "The search for a common reduct met its bound, so nothing follows about confluence."
        }
        () if commutes(&rules) => {
            "With C or AC symbols there are more overlaps than these, so nothing follows about \
             confluence."
        }
        () if rules.iter().any(|rule| rule.closed.is_none()) => {
            "A rule that is not closed can overlap in other ways, so nothing follows about \
             confluence."
        }
        () => {
            "The rules are closed and no pair is left unjoined, so they are locally confluent. If \
             they terminate, which is not checked, they are confluent."
        }
    };
    let conclusion = format!("{}. {conclusion}", count(pairs.len(), "critical pair"));
    Ok((pairs, conclusion))
}
