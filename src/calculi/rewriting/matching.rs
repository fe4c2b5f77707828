//! Nominal matching modulo C and AC in which nothing may be assumed: the term's variables are
//! protected, and Δ must give all that is needed of them.
//!
//! Each function calls `then` once for each way to match, and takes its bindings back afterwards.

use super::bag::{Bag, Class};
use super::facts::Facts;
use crate::halt::deep;
use crate::solve::resembles;
use crate::term::Shape::{Abs, App, Atom, Comm, Pair, Sum, Susp, Unit};
use crate::term::{self, Context, Delayed, Perm, Symbol, Term, Var};
use itertools::Itertools;
use std::ops::ControlFlow::{self, Continue};

pub struct Matcher<'f> {
    facts: &'f Facts,
    pub bindings: Vec<(Var, Delayed)>,
    /// Each binder of the pattern, with the name of the one that it met.
    pub binders: Vec<(term::Atom, term::Atom)>,
    /// If only a part of a sum is matched: the arguments before that part, and the others.
    pub leftovers: [Vec<Term>; 2],
}

type Then<'a, 'f> = dyn FnMut(&mut Matcher<'f>) -> ControlFlow<()> + 'a;

impl<'f> Matcher<'f> {
    /// Calls `then` with each matcher under which `conditions` hold. A sum may match part of a sum.
    pub fn each(
        facts: &'f Facts,
        conditions: &Context,
        pattern: &Term,
        t: &Term,
        then: &mut Then<'_, 'f>,
    ) -> ControlFlow<()> {
        let mut matcher = Self {
            facts,
            bindings: Vec::new(),
            binders: Vec::new(),
            leftovers: Default::default(),
        };
        let mut checked = |matcher: &mut Self| {
            if matcher.meets(conditions) { then(matcher) } else { Continue(()) }
        };
        match (pattern.shape(), t.shape()) {
            (Sum(f, patterns), Sum(g, _)) if f == g => {
                matcher.sum(*f, patterns, &t.clone().into(), true, &mut checked)
            }
            _ => matcher.term(pattern, &t.clone().into(), &mut checked),
        }
    }

    /// Δ ⊢ ∇σ
    fn meets(&self, conditions: &Context) -> bool {
        for (a, x) in conditions.iter() {
            if let Some(value) = self.value(x)
                && !self.facts.is_fresh(value.perm.unapply(a), &value.term)
            {
                return false;
            }
        }
        true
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
            // a is fresh for [b]s if it is b, and if it is fresh for s: so this is ≈aa and ≈ab at once.
            (Abs(a, p), Abs(b, s)) if self.facts.is_fresh(t.perm.unapply(*a), &t.term) => {
                // The binder as it was written, which only suggests a name for the result.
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
        if let Some(old) = self.value(x) {
            return if self.are_equivalent(old, &value) { then(self) } else { Continue(()) };
        }
        if self.facts.no_tuples && value.term.is_pair() {
            return Continue(());
        }
        self.bindings.push((x, value));
        then(self)?;
        self.bindings.pop();
        Continue(())
    }

    fn are_equivalent(&self, s: &Delayed, t: &Delayed) -> bool {
        s == t
            || (s.term.size() == t.term.size()
                && self.facts.form(&s.perm, &s.term) == self.facts.form(&t.perm, &t.term))
    }

    fn sum(
        &mut self,
        symbol: Symbol,
        patterns: &[Term],
        sum: &Delayed,
        may_leave_some: bool,
        then: &mut Then<'_, 'f>,
    ) -> ControlFlow<()> {
        // The variables go last, since the other patterns may bind them.
        let mut patterns = patterns.iter().collect_vec();
        patterns.sort_by_key(|pattern| matches!(pattern.shape(), Susp(..)));
        self.share(&patterns, &Bag::new(self.facts, symbol, sum, may_leave_some), then)
    }

    /// Gives each of the patterns its arguments from what is left in the bag.
    fn share(&mut self, patterns: &[&Term], bag: &Bag, then: &mut Then<'_, 'f>) -> ControlFlow<()> {
        let Some((pattern, later)) = patterns.split_first() else { return self.close(bag, then) };
        let Susp(pi, x) = pattern.shape() else {
            // What is no variable takes exactly one argument.
            for class in &bag.classes {
                if class.left.get() > 0 && resembles(pattern, class.argument) {
                    class.left.update(|left| left - 1);
                    let argument = bag.sum.part(class.argument);
                    self.term(pattern, &argument, &mut |matcher| matcher.share(later, bag, then))?;
                    class.left.update(|left| left + 1);
                }
            }
            return Continue(());
        };
        let Some(value) = self.value(*x) else {
            return self.choose(patterns, bag, 0, &mut Vec::new(), then);
        };
        if let Some(taken) = bag.take(self.facts, &pi.after(&value.perm), &value.term) {
            deep(|| self.share(later, bag, then))?;
            bag.put_back(&taken);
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
        let Some(Class { argument, left }) = bag.classes.get(class) else {
            if taken.is_empty() {
                return Continue(());
            }
            // The variable is bound now, so `share` takes its arguments out of the bag.
            let value = bag.sum.part(&Term::sum(bag.symbol, taken.iter().cloned()));
            return self
                .term(patterns[0], &value, &mut |matcher| matcher.share(patterns, bag, then));
        };
        let occurrences = patterns.iter().filter(|other| **other == patterns[0]).count();
        let most = left.get() / occurrences;
        let before = taken.len();
        let least = if occurrences == patterns.len() && !bag.may_leave_some { most } else { 0 };
        for times in (least..=most).rev() {
            taken.extend(std::iter::repeat_n((*argument).clone(), times));
            deep(|| self.choose(patterns, bag, class + 1, taken, then))?;
            taken.truncate(before);
        }
        Continue(())
    }

    fn close(&mut self, bag: &Bag, then: &mut Then<'_, 'f>) -> ControlFlow<()> {
        if bag.may_leave_some {
            self.leftovers = bag.rest();
        } else if !bag.is_empty() {
            return Continue(());
        }
        then(self)
    }
}
