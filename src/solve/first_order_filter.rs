//! The *shadow* of a problem has no permutations, and one atom for all. It is first-order, so it is
//! soon solved, and a problem whose shadow has no solution has none either.

use super::search::{Goal, Regime, Solver};
use crate::halt::{self, deep};
use crate::term::{Shape, Term};
use rustc_hash::FxHashMap;
use std::ops::ControlFlow::Break;

/// After this much the shadow is taken to have a solution.
const EFFORT: u64 = 20_000;

impl Solver<'_> {
    /// False only if the postponed equations have no solution.
    pub(super) fn shadow_may_have_a_solution(&self) -> bool {
        let search = || {
            let mut shadows = Solver::new(Regime {
                assumed: None,
                is_first_order: true,
                no_tuples: false,
                ..self.regime
            });
            shadows.avoid_variables_of(self);
            let mut done = FxHashMap::default();
            for (s, t) in &self.store.postponed {
                let [s, t] = [s, t].map(|side| self.shadow(&side.term, &mut done));
                shadows.todo.push(Goal::equal(&s, &t));
            }
            shadows.search(&mut |_| Break(())).is_break()
        };
        !matches!(halt::catch_limit(|| halt::within(EFFORT, search)), Ok(Some(false)))
    }

    /// The shadow of what `t` stands for. An atom's is the unit, and an abstraction's a pair.
    fn shadow(&self, t: &Term, done: &mut FxHashMap<Term, Term>) -> Term {
        if let Some(known) = done.get(t) {
            return known.clone();
        }
        let shadow = deep(|| match t.shape() {
            Shape::Atom(_) => Term::unit(),
            Shape::Abs(_, body) => Term::pair(Term::unit(), self.shadow(body, done)),
            Shape::Susp(_, x) => match self.store.image(*x) {
                Some(image) => self.shadow(&image.term, done),
                None => Term::var(*x),
            },
            _ => t.map(|child| self.shadow(child, done)),
        });
        done.insert(t.clone(), shadow.clone());
        shadow
    }
}
