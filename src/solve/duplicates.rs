//! Recognises an answer that has been given before, up to α, C and AC.

use super::search::{Family, Solver};
use super::{Comparable, Minimal};
use crate::halt;
use crate::term::{Answer, Atom, Canon, Context, Perm, Problem, Term, Var};
use rustc_hash::FxHashSet;

/// Past this many symbols' worth of answers no more are remembered, so memory stays bounded.
const MEMORY: usize = 4_000_000;

/// How many answers are kept for finding instances, and the effort of looking for one among them.
const GENERAL: usize = 200;
const EFFORT: u64 = 50_000;

/// An answer in normal form. Most have no context and no fixed-point equation.
type Key = (Box<[(Var, Term)]>, Option<Box<(Context, Vec<(Var, Vec<Vec<Atom>>)>)>>);

pub struct Distinct {
    seen: FxHashSet<Key>,
    remembered: usize,
    /// Each with its family.
    general: Minimal<Option<Family>>,
    without_context: Canon<fn(Atom, Var) -> bool>,
}

impl Distinct {
    pub fn new() -> Self {
        Self {
            seen: FxHashSet::default(),
            remembered: 0,
            general: Minimal::new(),
            without_context: Canon::new(|_, _| false),
        }
    }

    /// An answer of the orbit method is not new either if one of the first is seen to subsume it.
    pub fn is_new(&mut self, answer: &Answer, problem: &Problem, solver: &Solver) -> bool {
        if !self.differs(answer) {
            return false;
        }
        if !solver.has_used_orbits || answer.triangular {
            return true;
        }
        let new = Comparable::of(problem, answer.clone());
        let may_cover = |family: &Option<Family>| !Family::is_shared(*family, solver.family);
        let is_new = halt::within(EFFORT, || self.general.covers_by(&new, may_cover)) != Some(true);
        if !is_new {
            solver.note_a_needless_answer();
        } else if self.general.kept.len() < GENERAL {
            self.general.push(new, solver.family);
        }
        is_new
    }

    fn differs(&mut self, answer: &Answer) -> bool {
        self.without_context.trim();
        let mut with_context = Canon::new(|a, x| answer.context.contains(a, x));
        let mut normal = |t: &Term| {
            if answer.context.is_empty() || t.is_first_order() {
                self.without_context.of(&Perm::ID, t)
            } else {
                with_context.of(&Perm::ID, t)
            }
        };
        let bindings = answer.bindings.iter().map(|(x, t)| (*x, normal(t))).collect();
        // π and π⁻¹ fix the same terms.
        let mut fixpoints: Vec<_> = answer
            .fixpoints
            .iter()
            .map(|(pi, x)| (*x, pi.cycles().min(pi.inverse().cycles())))
            .collect();
        fixpoints.sort();
        let mut key: Key = (bindings, None);
        if !answer.context.is_empty() || !fixpoints.is_empty() {
            key.1 = Some(Box::new((answer.context.clone(), fixpoints)));
        }
        if self.remembered > MEMORY {
            return !self.seen.contains(&key);
        }
        self.remembered += 4 + answer.bindings.len() + 4 * answer.context.len();
        self.seen.insert(key)
    }
}
