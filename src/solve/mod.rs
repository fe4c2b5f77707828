//! Floor 3: the fast solver, which gives the answers without building the tree; the comparison of
//! answers; and the papers' recursive algorithms.

mod ac;
mod distinct;
mod given;
mod multiset;
mod probe;
mod search;
mod simplify;
mod store;
mod subsume;
pub mod trace;

pub use subsume::{Comparable, Minimal, resembles};

use crate::halt::{self, Halt};
use crate::term::{Answer, Problem, System, Var};
use distinct::Distinct;
use rustc_hash::FxHashSet;
use search::{Regime, Solver};
use std::ops::ControlFlow;

/// How a search for answers ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Complete,
    /// A branch was cut at the bound on AC steps that may loop.
    Cut,
    /// Whoever took the answers wanted no more.
    Enough,
    Halted(Halt),
}

/// Hands `take` a complete set of answers, one at a time, and no answer twice that is cheaply seen
/// to be the same. A halt ends the search, and leaves `take` with the answers so far.
pub fn answers(
    problem: &Problem,
    bound: Option<usize>,
    mut take: impl FnMut(Answer) -> ControlFlow<()>,
) -> Ending {
    let mut distinct = Distinct::new();
    search(problem, bound, &mut |solver| {
        let answer = solver.answer(&problem.names);
        if !solver.may_repeat || distinct.is_new(&answer) {
            take(answer)
        } else {
            ControlFlow::Continue(())
        }
    })
}

/// [`answers`] as a small part of some other work, which may take only so much `effort`.
/// Ctrl-C stops that work too, so it is never taken for the end of this search.
pub fn within(
    effort: u64,
    problem: &Problem,
    bound: Option<usize>,
    take: impl FnMut(Answer) -> ControlFlow<()>,
) -> Ending {
    match halt::within(effort, || answers(problem, bound, take)) {
        Some(Ending::Halted(Halt::Interrupted)) => halt::raise(Halt::Interrupted),
        ending => ending.unwrap_or(Ending::Halted(Halt::Effort)),
    }
}

/// The number of answers that [`answers`] gives.
pub fn count(problem: &Problem, bound: Option<usize>) -> (usize, Ending) {
    let mut distinct = Distinct::new();
    let mut count = 0;
    let ending = search(problem, bound, &mut |solver| {
        count += usize::from(!solver.may_repeat || distinct.is_new(&solver.answer(&problem.names)));
        halt::report(count, "answers");
        ControlFlow::Continue(())
    });
    (count, ending)
}

fn search(problem: &Problem, bound: Option<usize>, found: &mut search::Found) -> Ending {
    let protected: FxHashSet<Var> = problem.protected.iter().copied().collect();
    let regime = Regime {
        protects: &|x| protected.contains(&x),
        no_tuples: problem.has_ac,
        keep_fixpoints: problem.system == System::C,
        given: None,
        bound,
        names: &problem.names,
    };
    let result = halt::catch(|| {
        let mut solver = Solver::new(regime);
        solver.add(&problem.context, &problem.constraints);
        (solver.search(found), solver.was_cut)
    });
    match result {
        Err(halt) => Ending::Halted(halt),
        Ok((ControlFlow::Break(()), _)) => Ending::Enough,
        Ok((_, true)) => Ending::Cut,
        Ok((_, false)) => Ending::Complete,
    }
}
