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

/// A comparison that stands for very many others may take this much.
pub const LARGE_EFFORT: u64 = 4 * EFFORT;

/// To compare so many answers one by one takes minutes.
const OUT_OF_REACH: u64 = 1_000_000;

/// An answer in normal form. Most have no context and no fixed-point equation.
type Key = (Box<[(Var, Term)]>, Option<Box<(Context, Vec<(Var, Vec<Vec<Atom>>)>)>>);

pub struct Distinct<'p> {
    problem: &'p Problem,
    seen: FxHashSet<Key>,
    remembered: usize,
    /// Each with its family.
    general: Minimal<Option<Family>>,
    /// The most effort that one answer has taken.
    costliest: u64,
    without_context: Canon<fn(Atom, Var) -> bool>,
}

impl<'p> Distinct<'p> {
    pub fn new(problem: &'p Problem) -> Self {
        Self {
            problem,
            seen: FxHashSet::default(),
            remembered: 0,
            general: Minimal::new(),
            costliest: 0,
            without_context: Canon::new(|_, _| false),
        }
    }

    /// An answer of the orbit method is not new either if one of the first is seen to subsume it.
    pub fn is_new(&mut self, answer: &Answer, solver: &Solver) -> bool {
        if !self.differs(answer) {
            return false;
        }
        if !solver.has_used_orbits || answer.triangular {
            return true;
        }
        let new = Comparable::of(self.problem, answer.clone());
        let start = halt::ticks();
        let is_new = !self.is_seen_to_cover(&new, solver, EFFORT);
        self.costliest = self.costliest.max(halt::ticks() - start);
        solver.note_an_answer(!is_new);
        if is_new && self.general.kept.len() < GENERAL {
            self.general.push(new, solver.family);
        }
        is_new
    }

    /// Whether the answer of `solver` is covered, so that the smaller subsets need no comparison.
    ///
    /// A needless answer is listed if its comparison runs out of effort, and a script may rely on such a
    /// list. So near its start, this says yes only while no comparison has come close to that.
    pub fn covers_the_largest_subset(&mut self, solver: &Solver) -> bool {
        let is_near_the_start = solver.needless.left_out() < OUT_OF_REACH;
        if is_near_the_start && self.costliest > EFFORT / 5 {
            return false;
        }
        let effort = if is_near_the_start { EFFORT } else { LARGE_EFFORT };
        let answer = solver.answer(&self.problem.names);
        !answer.triangular
            && self.is_seen_to_cover(&Comparable::of(self.problem, answer), solver, effort)
    }

    fn is_seen_to_cover(&mut self, new: &Comparable, solver: &Solver, effort: u64) -> bool {
        let may_cover = |family: &Option<Family>| !Family::is_shared(*family, solver.family);
        halt::within(effort, || self.general.covers_by(new, may_cover)) == Some(true)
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
