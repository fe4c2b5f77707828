//! A normal form modulo α, C and AC: two terms are equivalent just when their forms are identical.
//! The solvers use it. The judgements do not, so that they can check it.

use super::{Atom, Name, Perm, Shape, Term, Var};
use crate::halt::{self, deep};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// For some variables, the group of the permutations that fix it.
pub type Fixing = Rc<FxHashMap<Var, FxHashSet<Perm>>>;

/// Normal forms under the context for which `fresh(a, X)` says whether it holds a#X.
pub struct Canon<F> {
    fresh: F,
    renames_binders: bool,
    fixing: Option<Fixing>,
    done: FxHashMap<(Perm, Term), Term>,
}

impl<F: Fn(Atom, Var) -> bool> Canon<F> {
    pub fn new(fresh: F) -> Self {
        Self { fresh, renames_binders: true, fixing: None, done: FxHashMap::default() }
    }

    /// Normal forms modulo C and AC alone.
    pub fn keeping_binders(self) -> Self {
        Self { renames_binders: false, ..self }
    }

    /// Normal forms under fixed-point equations too.
    pub fn fixing(self, fixing: Fixing) -> Self {
        Self { fixing: Some(fixing).filter(|all| !all.is_empty()), ..self }
    }

    /// One permutation for all that make the same of X as π does.
    fn suspended(&self, pi: Perm, x: Var) -> Perm {
        let is_fresh = |a: Atom| a.is_reserved() || (self.fresh)(a, x);
        let Some(group) = self.fixing.as_ref().and_then(|all| all.get(&x)) else {
            return pi.ignoring(is_fresh);
        };
        halt::spend(16 * group.len());
        let alike = group.iter().map(|h| pi.after(h).ignoring(is_fresh));
        alike.min_by(|one, other| one.pairs().cmp(other.pairs())).unwrap_or(pi)
    }

    /// The normal form of π·t. It is only good for comparing with another that is still alive.
    pub fn of(&mut self, pi: &Perm, t: &Term) -> Term {
        // Under many binders each permutation is met once, and is too large to keep.
        let worth_keeping = t.is_shared() || (t.depth() > 0 && pi.pairs().len() <= 64);
        let key = worth_keeping.then(|| (pi.clone(), t.clone()));
        if let Some(done) = key.as_ref().and_then(|key| self.done.get(key)) {
            return done.clone();
        }
        let form = deep(|| self.build(pi.clone(), t));
        self.done.extend(key.map(|key| (key, form.clone())));
        form
    }

    /// Forgets the forms found so far, if they take much room.
    pub fn trim(&mut self) {
        if self.done.len() > 1 << 18 {
            self.done.clear();
        }
    }

    fn build(&mut self, mut pi: Perm, mut t: &Term) -> Term {
        // A binder is named after the depth of its term, which equivalent terms have in common.
        let mut binders = Vec::new();
        while self.renames_binders
            && let Shape::Abs(a, body) = t.shape()
        {
            let binder = Atom::reserved(t.depth());
            pi = Perm::swap(binder, pi.apply(*a)).after(&pi);
            binders.push(binder);
            t = body;
        }
        let body = match t.shape() {
            Shape::Atom(a) => Term::atom(pi.apply(*a)),
            Shape::Susp(rho, _) if rho.is_id() && pi.is_id() => t.clone(),
            Shape::Susp(rho, x) => Term::susp(self.suspended(pi.after(rho), *x), *x),
            Shape::Comm(f, s, t) => {
                let mut args = [self.of(&pi, s), self.of(&pi, t)];
                args.sort_by_key(Term::address);
                let [s, t] = args;
                Term::comm(*f, s, t)
            }
            Shape::Sum(f, args) => {
                let mut args: Vec<Term> = args.iter().map(|arg| self.of(&pi, arg)).collect();
                args.sort_by_key(Term::address);
                Term::sum(*f, args)
            }
            Shape::Abs(a, body) => Term::abs(pi.apply(*a), self.of(&pi, body)),
            _ => t.map(|child| self.of(&pi, child)),
        };
        binders.into_iter().rev().fold(body, |body, binder| Term::abs(binder, body))
    }
}
