//! Nominal matching modulo C and AC in which nothing may be assumed: the term's variables are
//! protected, and Δ must give all that is needed of them.
//!
//! Each function calls `then` once for each way to match, and takes its bindings back afterwards.

use super::facts::Facts;
use crate::halt::deep;
use crate::solve::resembles;
use crate::term::Shape::{Abs, App, Atom, Comm, Pair, Sum, Susp, Unit};
use crate::term::{self, Context, Delayed, Perm, Symbol, Term, Var};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::ops::ControlFlow::{self, Continue};

pub struct Matcher<'f> {
    facts: &'f Facts,
    pub bindings: Vec<(Var, Delayed)>,
    /// Each binder of the pattern, with the name of the one that it met.
    pub binders: Vec<(term::Atom, term::Atom)>,
    /// If only a part of a sum is matched: the arguments before that part, and the others.
    pub around: [Vec<Term>; 2],
}

type Then<'a, 'f> = dyn FnMut(&mut Matcher<'f>) -> ControlFlow<()> + 'a;

/// The arguments of a sum that is being shared out.
struct Bag<'t> {
    symbol: Symbol,
    sum: &'t Delayed,
    /// One argument of each class of equivalent ones, with how many are left.
    classes: Vec<(&'t Term, Cell<usize>)>,
    /// The class of each normal form, and of each argument.
    numbers: FxHashMap<Term, usize>,
    members: Vec<usize>,
    may_leave_some: bool,
}

impl<'f> Matcher<'f> {
    /// Calls `then` with each matcher under which `conditions` hold. A sum may match part of a sum.
    pub fn each(
        facts: &'f Facts,
        conditions: &Context,
        pattern: &Term,
        t: &Term,
        then: &mut Then<'_, 'f>,
    ) -> ControlFlow<()> {
        let mut matcher =
            Self { facts, bindings: Vec::new(), binders: Vec::new(), around: Default::default() };
        let mut checked = |matcher: &mut Self| {
            let holds = |(a, x)| {
                matcher
                    .value(x)
                    .is_none_or(|value| facts.is_fresh(value.perm.unapply(a), &value.term))
            };
            if conditions.iter().all(holds) { then(matcher) } else { Continue(()) }
        };
        match (pattern.shape(), t.shape()) {
            (Sum(f, patterns), Sum(g, _)) if f == g => {
                matcher.sum(*f, patterns, &t.clone().into(), true, &mut checked)
            }
            _ => matcher.term(pattern, &t.clone().into(), &mut checked),
        }
    }

    fn value(&self, x: Var) -> Option<&Delayed> {
        self.bindings.iter().find(|(y, _)| x == *y).map(|(_, value)| value)
    }

    fn term(&mut self, pattern: &Term, t: &Delayed, then: &mut Then<'_, 'f>) -> ControlFlow<()> {
        deep(|| match (pattern.shape(), t.term.shape()) {
            (Susp(pi, x), _) => {
                self.variable(*x, Delayed::new(pi.inverse().after(&t.perm), &t.term), then)
            }
            (Unit, Unit) => then(self),
            (Atom(a), Atom(b)) if *a == t.perm.apply(*b) => then(self),
            (App(f, p), App(g, s)) if f == g => self.term(p, &t.part(s), then),
            (Pair(p0, p1), Pair(s0, s1)) => self.both([p0, p1], [t.part(s0), t.part(s1)], then),
            (Comm(f, p0, p1), Comm(g, s0, s1)) if f == g => {
                self.both([p0, p1], [t.part(s0), t.part(s1)], then)?;
                if s0 == s1 {
                    Continue(())
                } else {
                    self.both([p0, p1], [t.part(s1), t.part(s0)], then)
                }
            }
            (Abs(a, p), Abs(b, s)) if self.facts.is_fresh(t.perm.unapply(*a), &t.term) => {
                self.binders.push((*a, *b));
                self.term(
                    p,
                    &Delayed::new(Perm::swap(*a, t.perm.apply(*b)).after(&t.perm), s),
                    then,
                )?;
                self.binders.pop();
                Continue(())
            }
            (Sum(f, patterns), Sum(g, _)) if f == g => self.sum(*f, patterns, t, false, then),
            _ => Continue(()),
        })
    }

    fn both(
        &mut self,
        [p0, p1]: [&Term; 2],
        [t0, t1]: [Delayed; 2],
        then: &mut Then<'_, 'f>,
    ) -> ControlFlow<()> {
        self.term(p0, &t0, &mut |matcher| matcher.term(p1, &t1, then))
    }

    fn variable(&mut self, x: Var, value: Delayed, then: &mut Then<'_, 'f>) -> ControlFlow<()> {
        let form = |t: &Delayed| self.facts.form(&t.perm, &t.term);
        match self.value(x) {
            Some(old)
                if *old == value
                    || (old.term.size() == value.term.size() && form(old) == form(&value)) =>
            {
                then(self)
            }
            None if !(self.facts.no_tuples && value.term.is_pair()) => {
                self.bindings.push((x, value));
                then(self)?;
                self.bindings.pop();
                Continue(())
            }
            _ => Continue(()),
        }
    }

    fn sum(
        &mut self,
        symbol: Symbol,
        patterns: &[Term],
        sum: &Delayed,
        may_leave_some: bool,
        then: &mut Then<'_, 'f>,
    ) -> ControlFlow<()> {
        let mut bag = Bag {
            symbol,
            sum,
            classes: Vec::new(),
            numbers: FxHashMap::default(),
            members: Vec::new(),
            may_leave_some,
        };
        for argument in sum.term.summands(symbol) {
            let class = *bag
                .numbers
                .entry(self.facts.form(&sum.perm, argument))
                .or_insert(bag.classes.len());
            bag.classes.extend((class == bag.classes.len()).then_some((argument, Cell::new(0))));
            bag.classes[class].1.update(|left| left + 1);
            bag.members.push(class);
        }
        // The variables go last, since the other patterns may bind them.
        let patterns = patterns
            .iter()
            .sorted_by_key(|pattern| matches!(pattern.shape(), Susp(..)))
            .collect_vec();
        self.share(&patterns, &bag, then)
    }

    /// Gives each of the patterns its arguments from what is left in the bag.
    fn share(&mut self, patterns: &[&Term], bag: &Bag, then: &mut Then<'_, 'f>) -> ControlFlow<()> {
        let Some((pattern, later)) = patterns.split_first() else { return self.close(bag, then) };
        let Susp(pi, x) = pattern.shape() else {
            for (argument, left) in bag
                .classes
                .iter()
                .filter(|(argument, left)| left.get() > 0 && resembles(pattern, argument))
            {
                left.update(|left| left - 1);
                self.term(pattern, &bag.sum.part(argument), &mut |matcher| {
                    matcher.share(later, bag, then)
                })?;
                left.update(|left| left + 1);
            }
            return Continue(());
        };
        let Some(value) = self.value(*x) else {
            return self.choose(patterns, bag, 0, &mut Vec::new(), then);
        };
        let pi = pi.after(&value.perm);
        let parts = value
            .term
            .summands(bag.symbol)
            .iter()
            .map(|part| bag.numbers.get(&self.facts.form(&pi, part)));
        let Some(needed) =
            parts.collect::<Option<Vec<_>>>().map(|classes| classes.into_iter().counts())
        else {
            return Continue(());
        };
        if needed.iter().all(|(class, times)| bag.classes[**class].1.get() >= *times) {
            needed
                .iter()
                .for_each(|(class, times)| bag.classes[**class].1.update(|left| left - times));
            deep(|| self.share(later, bag, then))?;
            needed
                .iter()
                .for_each(|(class, times)| bag.classes[**class].1.update(|left| left + times));
        }
        Continue(())
    }

    /// Decides how many of each class from `class` on the variable that is the first pattern takes.
    fn choose(
        &mut self,
        patterns: &[&Term],
        bag: &Bag,
        class: usize,
        taken: &mut Vec<Term>,
        then: &mut Then<'_, 'f>,
    ) -> ControlFlow<()> {
        let Some((argument, left)) = bag.classes.get(class) else {
            let value = (!taken.is_empty())
                .then(|| bag.sum.part(&Term::sum(bag.symbol, taken.iter().cloned())));
            return value.map_or(Continue(()), |value| {
                self.term(patterns[0], &value, &mut |matcher| matcher.share(patterns, bag, then))
            });
        };
        let occurrences = patterns.iter().filter(|other| **other == patterns[0]).count();
        let (most, before) = (left.get() / occurrences, taken.len());
        let least = if occurrences == patterns.len() && !bag.may_leave_some { most } else { 0 };
        for times in (least..=most).rev() {
            taken.extend(std::iter::repeat_n((*argument).clone(), times));
            deep(|| self.choose(patterns, bag, class + 1, taken, then))?;
            taken.truncate(before);
        }
        Continue(())
    }

    fn close(&mut self, bag: &Bag, then: &mut Then<'_, 'f>) -> ControlFlow<()> {
        if !bag.may_leave_some {
            return if bag.classes.iter().all(|(_, left)| left.get() == 0) {
                then(self)
            } else {
                Continue(())
            };
        }
        let mut left = bag.classes.iter().map(|(_, left)| left.get()).collect_vec();
        let mut side = 0;
        self.around = Default::default();
        for (argument, class) in bag.sum.term.summands(bag.symbol).iter().zip(&bag.members) {
            match left[*class].checked_sub(1) {
                Some(fewer) => {
                    left[*class] = fewer;
                    self.around[side].push(argument.clone());
                }
                None => side = 1,
            }
        }
        then(self)
    }
}
