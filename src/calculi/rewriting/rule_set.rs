//! All the rules at all the places of a term.
//!
//! The subterms are numbered from the left, each before its own subterms. A tuple has no number,
//! unless it could be a redex.

use super::facts::{Facts, remember};
use super::rule::{Rewrite, Rule};
use crate::halt::deep;
use crate::term::{
    Context, RewriteRule, Shape, Signature, Sorts, Symbol, Term, Theory, Vocabulary,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

/// The sorts in the term, and the signature, if that is sorted.
pub type Sorted = Option<(Rc<Sorts>, Rc<Signature>)>;

pub struct RuleSet {
    pub rules: Rc<[Rule]>,
    pub facts: Facts,
    by_head: ByHead,
    sorted: Sorted,
    counts_tuples: bool,
    known: RefCell<FxHashMap<Term, Survey>>,
}

/// The places of the rules, in order, by the outermost symbol of their left side.
pub struct ByHead(FxHashMap<Option<Symbol>, Vec<usize>>);

impl ByHead {
    pub fn new(rules: &[Rule]) -> Self {
        let mut places: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (place, rule) in rules.iter().enumerate() {
            places.entry(rule.written.left.symbol()).or_default().push(place);
        }
        Self(places)
    }

    /// No other rule can fit `t` at its root.
    pub fn like(&self, t: &Term) -> &[usize] {
        self.0.get(&t.symbol()).map_or(&[], Vec::as_slice)
    }
}

#[derive(Clone, Copy)]
pub struct Survey {
    /// How many numbers a term takes.
    pub subterms: usize,
    pub is_normal: bool,
}

/// A subterm where it stands.
#[derive(Clone)]
pub struct Place {
    /// From 0.
    pub number: usize,
    pub path: Vec<usize>,
    pub term: Term,
}

/// `t` with `new` at the end of `path`.
pub fn replaced(t: &Term, path: &[usize], new: &Term) -> Term {
    let Some((first, rest)) = path.split_first() else { return new.clone() };
    let mut children: Vec<Term> = t.shape().children().cloned().collect();
    children[*first] = deep(|| replaced(&children[*first], rest, new));
    t.with_children(children)
}

impl RuleSet {
    /// The rules as they apply to `terms` under `context`.
    pub fn new(
        rules: Rc<[Rule]>,
        context: &Context,
        terms: &[&Term],
        sorted: Sorted,
    ) -> Result<Self, String> {
        let mut names = Vocabulary::of(context, terms.iter().copied());
        names.symbols.extend(rules.iter().flat_map(|rule| rule.names.symbols.clone()));
        let has_ac = names.has(Theory::Ac);
        if let Some(rule) = rules.iter().find(|rule| has_ac && rule.written.right.is_pair()) {
            return Err(format!(
                "`{}` yields a tuple, which cannot be an argument of an AC symbol. Wrap it in a \
                 free symbol.",
                rule.written.name
            ));
        }
        let counts_tuples = rules
            .iter()
            .any(|rule| matches!(rule.written.left.shape(), Shape::Pair(..) | Shape::Unit));
        Ok(Self {
            facts: Facts::new(context, names, has_ac),
            by_head: ByHead::new(&rules),
            rules,
            sorted,
            counts_tuples,
            known: RefCell::default(),
        })
    }

    pub fn prepare(rules: &[Rc<RewriteRule>]) -> Rc<[Rule]> {
        rules.iter().map(Rule::new).collect()
    }

    /// Calls `take` with each way in which `rule` rewrites `t` at the root.
    pub fn each(
        &self,
        rule: &Rule,
        t: &Term,
        take: &mut dyn FnMut(Rewrite) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        rule.each(&self.facts, t, &mut |rewrite| {
            // A renaming may have put an atom where another sort belongs.
            if rule.closed.is_none()
                && let Some((sorts, signature)) = &self.sorted
                && Sorts::clone(sorts).check_equation(t, &rewrite.result, signature).is_err()
            {
                return Continue(());
            }
            take(rewrite)
        })
    }

    pub fn first(&self, rule: &Rule, t: &Term) -> Option<Rewrite> {
        let mut first = None;
        self.facts.atoms_of_whole.take();
        let _ = self.each(rule, t, &mut |rewrite| {
            first = Some(rewrite);
            Break(())
        });
        first
    }

    /// The ways at `t`, a part of `whole`, with results that are not equivalent, unless there are more than `most`.
    pub fn all(&self, rule: &Rule, t: &Term, whole: &Term, most: usize) -> Option<Vec<Rewrite>> {
        if rule.closed.is_none() {
            self.facts.atoms_of_whole.replace(Vocabulary::of(&Context::default(), [whole]).atoms);
        }
        let mut all = Vec::new();
        let mut seen = FxHashSet::default();
        let searched = self.each(rule, t, &mut |rewrite| {
            if seen.insert(self.form(&rewrite.result)) {
                all.push(rewrite);
            }
            if all.len() > most { Break(()) } else { Continue(()) }
        });
        if searched.is_break() { None } else { Some(all) }
    }

    /// The same for two terms just if they are equivalent.
    pub fn form(&self, t: &Term) -> Term {
        self.facts.form(&crate::term::Perm::ID, t)
    }

    pub fn candidates(&self, t: &Term) -> impl Iterator<Item = &Rule> + use<'_> {
        self.by_head.like(t).iter().map(|place| &self.rules[*place])
    }

    pub fn fitting(&self, t: &Term) -> impl Iterator<Item = &Rule> {
        self.candidates(t).filter(move |rule| self.first(rule, t).is_some())
    }

    fn has_number(&self, t: &Term) -> bool {
        self.counts_tuples || !matches!(t.shape(), Shape::Pair(..) | Shape::Unit)
    }

    pub fn survey(&self, t: &Term) -> Survey {
        if let Some(known) = self.known.borrow().get(t) {
            return *known;
        }
        let mut survey = Survey { subterms: self.has_number(t).into(), is_normal: true };
        for child in t.shape().children() {
            let inside = deep(|| self.survey(child));
            survey.subterms = survey.subterms.saturating_add(inside.subterms);
            survey.is_normal &= inside.is_normal;
        }
        survey.is_normal = survey.is_normal && self.fitting(t).next().is_none();
        remember(&mut self.known.borrow_mut(), t.clone(), survey)
    }

    /// Visits the places from the left, but not those inside a term that `enter` turns down.
    /// `inner_first` puts a term after its subterms.
    fn walk(
        &self,
        at: &mut Place,
        inner_first: bool,
        enter: &dyn Fn(&Place) -> bool,
        visit: &mut dyn FnMut(&Place) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if !enter(at) {
            return Continue(());
        }
        let t = at.term.clone();
        let number = at.number;
        let is_counted = self.has_number(&at.term);
        if is_counted && !inner_first {
            visit(at)?;
        }
        let mut next = number.saturating_add(is_counted.into());
        for (index, child) in t.shape().children().enumerate() {
            at.path.push(index);
            at.number = next;
            at.term = child.clone();
            deep(|| self.walk(at, inner_first, enter, visit))?;
            at.path.pop();
            next = next.saturating_add(self.survey(child).subterms);
        }
        at.number = number;
        at.term = t;
        if is_counted && inner_first { visit(at) } else { Continue(()) }
    }

    /// The first `most` places that are `wanted`, among those that `enter` lets the walk reach.
    pub fn places(
        &self,
        t: &Term,
        inner_first: bool,
        enter: &dyn Fn(&Place) -> bool,
        wanted: &dyn Fn(&Place) -> bool,
        most: usize,
    ) -> Vec<Place> {
        let mut found = Vec::new();
        let mut root = Place { number: 0, path: Vec::new(), term: t.clone() };
        let _ = self.walk(&mut root, inner_first, enter, &mut |at| {
            if wanted(at) {
                found.push(at.clone());
            }
            if found.len() < most { Continue(()) } else { Break(()) }
        });
        found
    }

    pub fn redexes(&self, t: &Term, inner_first: bool, most: usize) -> Vec<Place> {
        let holds_one = |at: &Place| !self.survey(&at.term).is_normal;
        let is_one = |at: &Place| self.fitting(&at.term).next().is_some();
        self.places(t, inner_first, &holds_one, &is_one, most)
    }

    pub fn place(&self, t: &Term, number: usize) -> Option<Place> {
        let holds_it = |at: &Place| {
            (at.number..at.number.saturating_add(self.survey(&at.term).subterms)).contains(&number)
        };
        self.places(t, false, &holds_it, &|at| at.number == number, 1).pop()
    }

    /// Every term that `t` rewrites to in one step.
    pub fn reducts(&self, t: &Term) -> Vec<Term> {
        let mut reducts = Vec::new();
        for place in self.redexes(t, false, usize::MAX) {
            for rule in self.candidates(&place.term) {
                for rewrite in self.all(rule, &place.term, t, usize::MAX).unwrap_or_default() {
                    reducts.push(replaced(t, &place.path, &rewrite.result));
                }
            }
        }
        reducts
    }
}
