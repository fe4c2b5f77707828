//! A quick look at an equation, which binds nothing: roughly how many ways there are to solve it.
//! Zero is certain. Any other number only guides the order of the search.

use super::search::Solver;
use crate::halt::tick;
use crate::term::Shape::{Abs, App, Atom, Comm, Pair, Sum, Susp, Unit};
use crate::term::{Delayed, Perm, Symbol, Term};

/// How many pairs of subterms one look may compare. It also bounds the recursion.
const FUEL: u32 = 96;

type View<'a> = (Perm, &'a Term);

impl Solver<'_> {
    pub(super) fn ways(&self, s: &Delayed, t: &Delayed) -> u64 {
        tick();
        self.count((s.perm.clone(), &s.term), (t.perm.clone(), &t.term), &mut { FUEL })
    }

    fn view<'a>(&'a self, (mut pi, mut t): View<'a>) -> View<'a> {
        while let Susp(rho, x) = t.shape()
            && let Some(image) = self.store.image(*x)
        {
            (pi, t) = (pi.after(rho).after(&image.perm), &image.term);
        }
        (pi, t)
    }

    fn count<'a>(&'a self, s: View<'a>, t: View<'a>, fuel: &mut u32) -> u64 {
        let Some(left) = fuel.checked_sub(1) else { return 1 };
        *fuel = left;
        let ((pi, s), (rho, t)) = (self.view(s), self.view(t));
        let mut both = |(s0, t0): (&'a Term, &'a Term), (s1, t1): (&'a Term, &'a Term)| match self
            .count((pi.clone(), s0), (rho.clone(), t0), fuel)
        {
            0 => 0,
            first => first.saturating_mul(self.count((pi.clone(), s1), (rho.clone(), t1), fuel)),
        };
        match (s.shape(), t.shape()) {
            (Atom(a), Atom(b)) => u64::from(pi.apply(*a) == rho.apply(*b)),
            (Susp(_, x), Susp(_, y)) if x == y => 1,
            (Susp(_, x), _) if !(self.regime.protects)(*x) => 1,
            (_, Susp(_, y)) if !(self.regime.protects)(*y) => 1,
            (Unit, Unit) => 1,
            (Pair(s0, s1), Pair(t0, t1)) => both((s0, t0), (s1, t1)),
            (Comm(f, s0, s1), Comm(g, t0, t1)) if f == g => {
                let straight = both((s0, t0), (s1, t1));
                if s0 == s1 || t0 == t1 {
                    straight
                } else {
                    straight.saturating_add(both((s0, t1), (s1, t0)))
                }
            }
            (App(f, s0), App(g, t0)) if f == g => self.count((pi, s0), (rho, t0), fuel),
            (Abs(a, s0), Abs(b, t0)) => {
                let swapped = Perm::swap(pi.apply(*a), rho.apply(*b)).after(&rho);
                self.count((pi, s0), (swapped, t0), fuel)
            }
            (Sum(f, _), Sum(g, _)) if f == g => {
                let [(s_all, s_vars), (t_all, t_vars)] =
                    [s, t].map(|sum| self.arguments(*f, sum, &mut { FUEL }));
                2 + ((s_all + t_all) * (s_vars + t_vars)).pow(2)
            }
            _ => 0,
        }
    }

    /// About how many arguments a sum has, and how many of them can still become sums.
    fn arguments(&self, f: Symbol, t: &Term, fuel: &mut u32) -> (u64, u64) {
        *fuel = fuel.saturating_sub(1);
        match self.view((Perm::ID, t)).1.shape() {
            Susp(_, x) => (1, u64::from(!(self.regime.protects)(*x))),
            Sum(g, args) if f == *g && *fuel > 0 => {
                let parts =
                    args.iter().take(*fuel as usize).map(|arg| self.arguments(f, arg, fuel));
                parts.fold((0, 0), |(all, vars), part| (all + part.0, vars + part.1))
            }
            _ => (1, 0),
        }
    }
}
