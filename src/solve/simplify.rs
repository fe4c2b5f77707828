//! All that the solver can do without a choice. Permutations are pushed one level at a time, and
//! freshness is checked at once, so a branch fails before it branches again.

use super::search::{Goal, Solver};
use super::store::Equation;
use crate::halt::tick;
use crate::term::Shape::{Abs, App, Atom, Comm, Pair, Sum, Susp, Unit};
use crate::term::{self, Delayed, Freshness, Perm, Term, Var};

/// The number of goals before the first occurs check that interrupts a simplification. Until then
/// each goal may run round a cycle, so it is small.
const FIRST_CHECK: usize = 8;

impl Solver<'_> {
    /// Works off the goals. False if this branch has no solution.
    ///
    /// The occurs check is made at the end, for all new bindings in one walk, which keeps a long
    /// chain of bindings linear. Until then the bindings may hold a cycle, so the check is also
    /// made each time that the work has doubled.
    pub(super) fn simplify(&mut self) -> bool {
        let mut needs_choice = Vec::new();
        let mut done = 0usize;
        while let Some(goal) = self.todo.pop() {
            tick();
            done += 1;
            let consistent = match goal {
                Goal::Fresh(a, t) => self.fresh(a, &t),
                Goal::Equal(equation) => self.equal(equation, &mut needs_choice),
            };
            if !consistent
                || (done >= FIRST_CHECK && done.is_power_of_two() && !self.occurs_check())
            {
                return false;
            }
        }
        for equation in needs_choice.into_iter().rev() {
            self.store.postpone(equation);
        }
        self.occurs_check()
    }

    fn occurs_check(&mut self) -> bool {
        let acyclic = self.unchecked.is_empty() || self.store.is_acyclic(&self.unchecked);
        self.unchecked.clear();
        acyclic
    }

    fn fresh(&mut self, a: term::Atom, t: &Term) -> bool {
        Freshness::default().holds(a, t, &mut |b, x| self.assume(b, x))
    }

    /// Takes on a#X. False if it may not be assumed.
    fn assume(&mut self, a: term::Atom, x: Var) -> bool {
        if let Some(assumed) = self.regime.assumed
            && (self.regime.protects)(x)
        {
            return assumed.is_fresh(a, x);
        }
        if self.store.assume(a, x)
            && let Some(image) = self.store.image(x)
        {
            self.todo.push(Goal::Fresh(image.perm.unapply(a), image.term.clone()));
        }
        true
    }

    fn equal(&mut self, (s, t): Equation, needs_choice: &mut Vec<Equation>) -> bool {
        let (s_image, t_image) = (self.store.follow(&s), self.store.follow(&t));
        let through_binding = s_image.is_some() || t_image.is_some();
        let (s, t) = (s_image.unwrap_or(s), t_image.unwrap_or(t));
        if s.term == t.term && (s.perm == t.perm || s.term.is_inert()) {
            return true;
        }
        let free = |x: &Var| !(self.regime.protects)(*x);
        let part = |s_part, t_part| Goal::Equal((s.part(s_part), t.part(t_part)));
        match (s.term.shape(), t.term.shape()) {
            (Susp(pi, x), Susp(rho, y)) if x == y => {
                return self.fixpoint(t.perm.after(rho).inverse().after(&s.perm.after(pi)), *x);
            }
            (Susp(pi, x), _) if free(x) => return self.bind(&s.perm.after(pi), *x, t),
            (_, Susp(rho, y)) if free(y) => return self.bind(&t.perm.after(rho), *y, s),
            (Unit, Unit) => {}
            (Atom(a), Atom(b)) => return s.perm.apply(*a) == t.perm.apply(*b),
            // Bindings share their terms, so the same equation can come up again and again.
            _ if (through_binding || s.term.is_tangled())
                && !self.store.meet((s.clone(), t.clone())) => {}
            (Pair(s0, s1), Pair(t0, t1)) => self.todo.extend([part(s1, t1), part(s0, t0)]),
            (App(f, s0), App(g, t0)) if f == g => self.todo.push(part(s0, t0)),
            (Abs(a, s0), Abs(b, t0)) => match (s.perm.apply(*a), t.perm.apply(*b)) {
                (a, b) if a == b => self.todo.push(part(s0, t0)),
                (a, b) => {
                    let swapped = Delayed::new(Perm::swap(a, b).after(&t.perm), t0);
                    self.todo.extend([
                        Goal::Equal((s.part(s0), swapped)),
                        Goal::Fresh(t.perm.unapply(a), t0.clone()),
                    ]);
                }
            },
            (Comm(f, ..), Comm(g, ..)) | (Sum(f, _), Sum(g, _)) if f == g => {
                let same = self.is_same(&s, &t);
                if same || (s.term.is_ground() && t.term.is_ground()) {
                    return same;
                }
                if let Sum(..) = s.term.shape() {
                    needs_choice.push((s, t));
                    return true;
                }
                match self.pairings(&s, &t) {
                    [None, None] => return false,
                    [Some(only), None] | [None, Some(only)] => self.todo.extend(only),
                    [Some(_), Some(_)] => needs_choice.push((s, t)),
                }
            }
            _ => return false,
        }
        true
    }

    /// π.X ≈ t
    fn bind(&mut self, pi: &Perm, x: Var, t: Delayed) -> bool {
        if self.regime.no_tuples && t.term.is_pair() {
            return false;
        }
        let image = Delayed { perm: pi.inverse().after(&t.perm), term: t.term };
        if !image.term.is_ground() {
            self.unchecked.push(x);
        }
        self.assign(x, image);
        true
    }

    /// Binds X, and asks of its image what was asked of X. It makes no occurs check.
    pub(super) fn assign(&mut self, x: Var, image: Delayed) {
        for a in self.store.fresh_for(x) {
            self.todo.push(Goal::Fresh(image.perm.unapply(*a), image.term.clone()));
        }
        for rho in self.store.fixing(x) {
            self.todo.push(Goal::Equal((
                Delayed::new(rho.after(&image.perm), &image.term),
                image.clone(),
            )));
        }
        self.store.bind(x, image);
    }

    /// π.X ≈ X
    fn fixpoint(&mut self, pi: Perm, x: Var) -> bool {
        let protected = (self.regime.protects)(x);
        match self.regime.assumed {
            _ if pi.is_id() => {}
            Some(assumed) if protected => return assumed.is_fixed(&pi, x),
            _ if protected || !self.regime.keep_fixpoints => {
                return pi.pairs().iter().all(|(a, _)| self.assume(*a, x));
            }
            _ => self.store.fix(pi, x),
        }
        true
    }

    /// Whether the two are equivalent as they stand, whatever their variables become.
    fn is_same(&mut self, s: &Delayed, t: &Delayed) -> bool {
        self.canon.trim();
        s.term.size() == t.term.size()
            && s.term.depth() == t.term.depth()
            && self.canon.of(&s.perm, &s.term) == self.canon.of(&t.perm, &t.term)
    }

    /// The straight and the crossed goals of a commutative equation, the first to do last.
    /// A pairing is left out if it plainly fails, and the crossed one if it mirrors the straight one.
    pub(super) fn pairings(&mut self, s: &Delayed, t: &Delayed) -> [Option<[Goal; 2]>; 2] {
        let (Comm(_, s0, s1), Comm(_, t0, t1)) = (s.term.shape(), t.term.shape()) else {
            return [None, None];
        };
        let [s0, s1, t0, t1] = [s.part(s0), s.part(s1), t.part(t0), t.part(t1)]
            .map(|d| self.store.follow(&d).unwrap_or(d));
        let mirrored = self.is_same(&s0, &s1) || self.is_same(&t0, &t1);
        let pairing = |t0: &Delayed, t1: &Delayed| {
            if self.ways(&s0, t0) == 0 || self.ways(&s1, t1) == 0 {
                return None;
            }
            Some([Goal::Equal((s1.clone(), t1.clone())), Goal::Equal((s0.clone(), t0.clone()))])
        };
        [pairing(&t0, &t1), if mirrored { None } else { pairing(&t1, &t0) }]
    }
}
