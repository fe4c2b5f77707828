//! One rule at the root of one term (PV §4.5). Under Δ, ∇ ⊢ l → r rewrites s to rσ if, after some
//! renaming of the rule's atoms, Δ ⊢ lσ ≈ s and Δ ⊢ ∇σ.

use super::facts::Facts;
use super::matching::Matcher;
use crate::halt::tick;
use crate::solve::resembles;
use crate::term::{
    Atom, Context, Name, Perm, RewriteRule, Shape, Term, Theory, Var, Vocabulary, subterms,
};
use itertools::Itertools;
use std::collections::BTreeSet;
use std::ops::ControlFlow::{self, Break};
use std::rc::Rc;

pub struct Rule {
    pub written: Rc<RewriteRule>,
    pub names: Vocabulary,
    /// If it is closed, a copy with new atoms. That needs no other renaming.
    pub closed: Option<Renamed>,
    /// For each atom, the variables whose values the choice of its name bears on.
    scopes: Vec<BTreeSet<Var>>,
    /// Whether a step anywhere inside a term can change whether it fits.
    pub looks_deep: bool,
}

/// A rule with other atoms, given in the order of its own.
pub struct Renamed {
    pub atoms: Vec<Atom>,
    pub context: Context,
    pub left: Term,
    pub right: Term,
}

/// One way in which a rule rewrites a term.
pub struct Rewrite {
    pub result: Term,
    /// What the rule's atoms are called here, and σ.
    pub atoms: Vec<Atom>,
    pub matcher: Vec<(Var, Term)>,
    /// Whether it takes only a part of a sum.
    pub is_partial: bool,
}

pub fn names_of(rule: &RewriteRule) -> Vocabulary {
    Vocabulary::of(&rule.context, [&rule.left, &rule.right])
}

pub fn renamed(rule: &RewriteRule, own: &BTreeSet<Atom>, atoms: Vec<Atom>) -> Renamed {
    // One swapping after another takes each atom to its new name.
    let pi =
        own.iter().zip(&atoms).fold(Perm::ID, |pi, (a, b)| Perm::swap(pi.apply(*a), *b).after(&pi));
    let context = rule.context.iter().map(|(a, x)| (pi.apply(a), x)).collect();
    let rename = |t: &Term| t.renamed(|a| pi.apply(a), Term::var);
    Renamed { atoms, context, left: rename(&rule.left), right: rename(&rule.right) }
}

fn with_new_atoms(rule: &RewriteRule) -> Renamed {
    let own = names_of(rule).atoms;
    renamed(rule, &own, own.iter().map(Atom::reserved).collect())
}

/// Whether a copy of `general` with new atoms matches both sides of `rule` at once.
fn covers(general: &RewriteRule, rule: &RewriteRule) -> bool {
    let (copy, facts) = (with_new_atoms(general), Facts::new(&rule.context, names_of(rule), false));
    let [pattern, both] = [(copy.left, copy.right), (rule.left.clone(), rule.right.clone())]
        .map(|(l, r)| Term::pair(l, r));
    Matcher::each(&facts, &copy.context, &pattern, &both, &mut |_| Break(())).is_break()
}

pub fn is_closed(rule: &RewriteRule) -> bool {
    covers(rule, rule)
}

/// Whether the two are one rule, but for their names.
pub fn is_variant(one: &RewriteRule, other: &RewriteRule) -> bool {
    (&one.context, &one.left, &one.right) == (&other.context, &other.left, &other.right)
        || (covers(one, other) && covers(other, one))
}

/// Whether no variable occurs twice, and no atom is bound twice. It unfolds what is shared.
fn is_linear(t: &Term) -> bool {
    let (mut todo, mut vars, mut binders) = (vec![t], BTreeSet::new(), BTreeSet::new());
    while let Some(t) = todo.pop() {
        tick();
        match t.shape() {
            Shape::Susp(_, x) if !vars.insert(*x) => return false,
            Shape::Abs(a, _) if !binders.insert(*a) => return false,
            shape => todo.extend(shape.children()),
        }
    }
    true
}

impl Rule {
    pub fn new(written: &Rc<RewriteRule>) -> Self {
        let names = names_of(written);
        let scope = |a: &Atom| {
            let within = subterms([&written.left, &written.right]).filter(|t| match t.shape() {
                Shape::Abs(b, _) => a == b,
                Shape::Susp(pi, _) => pi.apply(*a) != *a,
                _ => false,
            });
            within
                .flat_map(Term::vars)
                .chain(written.context.iter().filter(|(b, _)| a == b).map(|(_, x)| x))
                .collect()
        };
        let closed = is_closed(written).then(|| with_new_atoms(written));
        let is_linear = !written.left.is_tangled() && is_linear(&written.left);
        let looks_deep =
            !is_linear || closed.is_none() || !written.context.is_empty() || names.has(Theory::Ac);
        Self {
            written: written.clone(),
            scopes: names.atoms.iter().map(scope).collect(),
            names,
            closed,
            looks_deep,
        }
    }

    /// Each one-to-one renaming of its atoms to those that are about, or to new ones.
    pub fn renamings(&self, facts: &Facts, t: &Term) -> impl Iterator<Item = Renamed> {
        let own = Vocabulary::of(&Context::default(), [t]).atoms;
        let around = facts.around.borrow().clone();
        let new = facts
            .unused()
            .filter(|a| !own.contains(a) && !around.contains(a))
            .take(self.names.atoms.len())
            .collect_vec();
        let all = own
            .iter()
            .chain(&facts.names.atoms)
            .chain(&around)
            .chain(&new)
            .copied()
            .unique()
            .collect_vec();
        // One new atom is as good as another, so they are taken in order.
        let in_order = move |atoms: &Vec<Atom>| {
            atoms.iter().filter(|a| new.contains(a)).zip(&new).all(|(a, b)| a == b)
        };
        let choices = all
            .into_iter()
            .permutations(self.names.atoms.len())
            .inspect(|_| tick())
            .filter(in_order);
        choices.map(|atoms| renamed(&self.written, &self.names.atoms, atoms))
    }

    /// Calls `take` with each way in which it rewrites `t` at the root.
    pub fn each(
        &self,
        facts: &Facts,
        t: &Term,
        take: &mut dyn FnMut(Rewrite) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if !resembles(&self.written.left, t) {
            return ControlFlow::Continue(());
        }
        let mut with = |copy: &Renamed| {
            Matcher::each(facts, &copy.context, &copy.left, t, &mut |matcher| {
                take(self.rewrite(facts, copy, matcher, t))
            })
        };
        match &self.closed {
            Some(copy) => with(copy),
            None => self.renamings(facts, t).try_for_each(|copy| with(&copy)),
        }
    }

    /// A name for each new atom of a closed rule: the student's binder, wherever that captures nothing.
    fn readable(&self, facts: &Facts, copy: &Renamed, matcher: &Matcher) -> Vec<Atom> {
        let mut names: Vec<Atom> = Vec::new();
        for ((new, own), scope) in copy.atoms.iter().zip(&self.names.atoms).zip(&self.scopes) {
            let met = matcher.binders.iter().filter(|(a, _)| a == new).map(|(_, b)| *b);
            let is_safe = |c: &Atom| {
                let mut values = matcher.bindings.iter().filter(|(x, _)| scope.contains(x));
                !names.contains(c)
                    && values.all(|(_, value)| facts.is_fresh(value.perm.unapply(*c), &value.term))
            };
            let is_free = |c: &Atom| !matcher.binders.iter().any(|(_, b)| b == c);
            let own = matcher
                .binders
                .iter()
                .all(|(a, _)| a != new)
                .then_some(*own)
                .filter(|own| !facts.names.symbols.keys().any(|f| f.text() == own.text()));
            names.extend(
                met.chain(own.into_iter().chain(facts.unused()).filter(is_free)).find(is_safe),
            );
        }
        names
    }

    fn rewrite(&self, facts: &Facts, copy: &Renamed, matcher: &Matcher, t: &Term) -> Rewrite {
        let atoms = if self.closed.is_some() {
            self.readable(facts, copy, matcher)
        } else {
            copy.atoms.clone()
        };
        let naming = |x: &Var| {
            let in_scope = copy
                .atoms
                .iter()
                .zip(&atoms)
                .zip(&self.scopes)
                .filter(|(_, scope)| scope.contains(x));
            in_scope.fold(Perm::ID, |pi, ((new, name), _)| Perm::swap(*new, *name).after(&pi))
        };
        let sigma = matcher
            .bindings
            .iter()
            .map(|(x, value)| (*x, facts.permuted(&naming(x).after(&value.perm), &value.term)))
            .collect_vec();
        let name =
            |a: Atom| copy.atoms.iter().position(|new| *new == a).map_or(a, |place| atoms[place]);
        let value = |pi: &Perm, x: Var| match sigma.iter().find(|(y, _)| x == *y) {
            Some((_, value)) => facts.permuted(pi, value),
            None => Term::susp(pi.clone(), x),
        };
        let mut result = copy.right.with_leaves(name, value);
        let [before, after] = &matcher.around;
        let is_partial = !before.is_empty() || !after.is_empty();
        if let (Shape::Sum(f, _), true) = (t.shape(), is_partial) {
            result = Term::sum(*f, before.iter().chain([&result]).chain(after).cloned());
        }
        Rewrite { result, atoms, matcher: sigma, is_partial }
    }
}
