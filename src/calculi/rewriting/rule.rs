//! One rule at the root of one term (PV §4.5). Under Δ, ∇ ⊢ l → r rewrites s to rσ if, after some
//! renaming of the rule's atoms, Δ ⊢ lσ ≈ s and Δ ⊢ ∇σ.
//!
//! A rule is *closed* if it matches a copy of itself with new atoms. Then the names of its atoms do
//! not matter, and one renaming, to atoms that no term has, stands for all. Otherwise each is tried.

use super::facts::Facts;
use super::matching::Matcher;
use crate::halt::tick;
use crate::solve::resembles;
use crate::term::{
    Atom, Context, Name, Perm, RewriteRule, Shape, Symbol, Term, Theory, Var, Vocabulary, subterms,
};
use itertools::{Itertools, chain, izip};
use std::collections::BTreeSet;
use std::ops::ControlFlow::{self, Break};
use std::rc::Rc;

pub struct Rule {
    pub written: Rc<RewriteRule>,
    pub names: Vocabulary,
    /// If it is closed, a copy with new atoms. That needs no other renaming.
    pub closed: Option<Renamed>,
    /// The [`scope`] of each atom.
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

impl Renamed {
    /// The same rule with each of its `own` variables under its `new` name.
    pub fn with_variables(&self, own: &[Var], new: &[Var]) -> Self {
        let name = |x: Var| own.iter().position(|y| x == *y).map_or(x, |place| new[place]);
        let rename = |t: &Term| t.renamed(|a| a, |x| Term::var(name(x)));
        Self {
            atoms: self.atoms.clone(),
            context: self.context.iter().map(|(a, x)| (a, name(x))).collect(),
            left: rename(&self.left),
            right: rename(&self.right),
        }
    }
}

/// One way in which a rule rewrites a term.
pub struct Rewrite {
    pub result: Term,
    /// What the rule's atoms are called here, and σ.
    pub atoms: Vec<Atom>,
    pub sigma: Vec<(Var, Term)>,
    /// Whether it takes only a part of a sum.
    pub is_partial: bool,
}

pub fn names_of(rule: &RewriteRule) -> Vocabulary {
    Vocabulary::of(&rule.context, [&rule.left, &rule.right])
}

pub fn renamed(rule: &RewriteRule, own: &BTreeSet<Atom>, atoms: Vec<Atom>) -> Renamed {
    let pi = Perm::sending(own.iter().copied().zip(atoms.iter().copied()));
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
    let copy = with_new_atoms(general);
    let facts = Facts::new(&rule.context, names_of(rule), false);
    let pattern = Term::pair(copy.left, copy.right);
    let both = Term::pair(rule.left.clone(), rule.right.clone());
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
    let mut todo = vec![t];
    let mut vars = BTreeSet::new();
    let mut binders = BTreeSet::new();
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

/// The variables whose values the choice of a name for `a` affects: those under its binder, under
/// a swapping of it, or in a condition on it.
fn scope(rule: &RewriteRule, a: Atom) -> BTreeSet<Var> {
    let mut vars = BTreeSet::new();
    for t in subterms([&rule.left, &rule.right]) {
        match t.shape() {
            Shape::Abs(b, _) if a == *b => vars.extend(t.vars()),
            Shape::Susp(pi, x) if pi.apply(a) != a => _ = vars.insert(*x),
            _ => {}
        }
    }
    vars.extend(rule.context.iter().filter(|(b, _)| a == *b).map(|(_, x)| x));
    vars
}

impl Rule {
    pub fn new(written: &Rc<RewriteRule>) -> Self {
        let names = names_of(written);
        let closed = if is_closed(written) { Some(with_new_atoms(written)) } else { None };
        let is_linear = !written.left.is_tangled() && is_linear(&written.left);
        let looks_deep =
            !is_linear || closed.is_none() || !written.context.is_empty() || names.has(Theory::Ac);
        Self {
            written: written.clone(),
            scopes: names.atoms.iter().map(|a| scope(written, *a)).collect(),
            names,
            closed,
            looks_deep,
        }
    }

    /// Each one-to-one renaming of its atoms to those that are about, or to new ones.
    pub fn renamings(&self, facts: &Facts, t: &Term) -> impl Iterator<Item = Renamed> {
        let own = Vocabulary::of(&Context::default(), [t]).atoms;
        let around = facts.atoms_of_whole.borrow().clone();
        let count = self.names.atoms.len();
        let unused = facts.unused().filter(|a| !own.contains(a) && !around.contains(a));
        let new = unused.take(count).collect_vec();
        let all = chain!(&own, &facts.names.atoms, &around, &new).copied().unique().collect_vec();
        // One new atom is as good as another, so they are taken in order.
        let in_order = move |atoms: &Vec<Atom>| {
            tick();
            atoms.iter().filter(|a| new.contains(a)).zip(&new).all(|(a, b)| a == b)
        };
        let choices = all.into_iter().permutations(count).filter(in_order);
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
        if let Some(copy) = &self.closed {
            return with(copy);
        }
        for copy in self.renamings(facts, t) {
            with(&copy)?;
        }
        ControlFlow::Continue(())
    }

    /// A name that the student can read for each reserved atom of a closed rule. The best is that of
    /// the binder that it met, then the rule's own, and then any; but none may capture an atom.
    fn readable(&self, facts: &Facts, copy: &Renamed, matcher: &Matcher) -> Vec<Atom> {
        let mut names: Vec<Atom> = Vec::new();
        for (reserved, own, scope) in izip!(&copy.atoms, &self.names.atoms, &self.scopes) {
            let is_safe = |c: &Atom| {
                let mut values = matcher.bindings.iter().filter(|(x, _)| scope.contains(x));
                !names.contains(c)
                    && values.all(|(_, value)| facts.is_fresh(value.perm.unapply(*c), &value.term))
            };
            let met = matcher.binders.iter().filter(|(a, _)| a == reserved).map(|(_, b)| *b);
            let is_symbol = facts.names.symbols.contains_key(&Symbol::new(own.text()));
            let own = if met.clone().next().is_some() || is_symbol { None } else { Some(*own) };
            let is_no_binder = |c: &Atom| !matcher.binders.iter().any(|(_, b)| b == c);
            let others = chain!(own, facts.unused()).filter(is_no_binder);
            // The unused names have no end, so one is found.
            names.extend(met.chain(others).find(is_safe));
        }
        names
    }

    /// σ as the `matcher` found it, with the atoms of `copy` under their `names`.
    fn sigma(
        &self,
        facts: &Facts,
        copy: &Renamed,
        names: &[Atom],
        matcher: &Matcher,
    ) -> Vec<(Var, Term)> {
        let mut sigma = Vec::new();
        for (x, value) in &matcher.bindings {
            let mut pi = value.perm.clone();
            for (reserved, name, scope) in izip!(&copy.atoms, names, &self.scopes) {
                if scope.contains(x) {
                    pi = Perm::swap(*reserved, *name).after(&pi);
                }
            }
            sigma.push((*x, facts.permuted(&pi, &value.term)));
        }
        sigma
    }

    /// rσ, for one way in which the left side of `copy` matches `t`.
    fn rewrite(&self, facts: &Facts, copy: &Renamed, matcher: &Matcher, t: &Term) -> Rewrite {
        let atoms = match self.closed {
            Some(_) => self.readable(facts, copy, matcher),
            None => copy.atoms.clone(),
        };
        let sigma = self.sigma(facts, copy, &atoms, matcher);
        let name = |a: Atom| match copy.atoms.iter().position(|own| *own == a) {
            Some(place) => atoms[place],
            None => a,
        };
        let value = |pi: &Perm, x: Var| match sigma.iter().find(|(y, _)| x == *y) {
            Some((_, value)) => facts.permuted(pi, value),
            None => Term::susp(pi.clone(), x),
        };
        let mut result = copy.right.with_leaves(name, value);

        // What the rule left of a sum stays around its result.
        let [before, after] = &matcher.leftovers;
        let is_partial = !before.is_empty() || !after.is_empty();
        if is_partial && let Shape::Sum(f, _) = t.shape() {
            result = Term::sum(*f, chain!(before, [&result], after).cloned());
        }
        Rewrite { result, atoms, sigma, is_partial }
    }
}
