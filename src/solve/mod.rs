//! Floor 3: the fast solver, which gives the answers without building the tree; the comparison of
//! answers; and the papers' recursive algorithms.

mod ac_step;
mod assumptions;
mod branching_estimate;
mod duplicates;
mod feature_index;
mod first_order_filter;
mod minimal_set;
mod multiset_matching;
mod needless;
mod orbit_case_splits;
mod orbit_constants;
mod orbit_families;
mod orbit_plan;
mod orbit_rows;
mod orbits;
mod search;
mod simplify;
mod simultaneous_matching;
mod store;
mod subsumption;
pub mod trace;

pub use crate::tree::Ending;
pub use minimal_set::Minimal;
pub use subsumption::{Comparable, resembles};

use crate::halt::{self, Halt};
use crate::term::{Answer, Constraint, Context, Kind, Problem, System, Term, Var};
use crate::test_hooks;
use duplicates::{Distinct, LARGE_EFFORT};
use rustc_hash::FxHashSet;
use search::{Family, IsCovered, Regime, Solver};
use std::cell::RefCell;
use std::ops::ControlFlow;

/// Hands `take` a complete set of answers, one at a time, and no answer twice that is cheaply seen
/// to be the same. A halt ends the search, and leaves `take` with the answers so far.
pub fn answers(problem: &Problem, mut take: impl FnMut(Answer) -> ControlFlow<()>) -> Ending {
    let distinct = RefCell::new(Distinct::new(problem));
    let is_covered = |solver: &Solver| distinct.borrow_mut().covers_the_largest_subset(solver);
    search(problem, &is_covered, &mut |solver| {
        let answer = solver.answer(&problem.names);
        if !solver.may_repeat || distinct.borrow_mut().is_new(&answer, solver) {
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
    take: impl FnMut(Answer) -> ControlFlow<()>,
) -> Ending {
    match halt::within(effort, || answers(problem, take)) {
        Some(Ending::Halted(Halt::Interrupted)) => halt::raise(Halt::Interrupted),
        ending => ending.unwrap_or(Ending::Halted(Halt::Effort)),
    }
}

/// The fewest assumptions to add so that `goal` holds, and whether the search was complete.
/// They are the smallest answer of the problem in which every variable is protected.
pub fn fewest_assumptions(context: &Context, goal: &Constraint) -> (Option<Context>, bool) {
    const EFFORT: u64 = 50_000_000;
    let problem =
        Problem::new(System::C, Kind::Equal, context.clone(), vec![goal.clone()], Vec::new());
    let mut best: Option<Context> = None;
    let ending = within(EFFORT, &problem, |answer| {
        if best.as_ref().is_none_or(|best| answer.context.len() < best.len()) {
            best = Some(answer.context);
        }
        ControlFlow::Continue(())
    });
    let added = best.map(|best| best.iter().filter(|(a, x)| !context.contains(*a, *x)).collect());
    (added, ending == Ending::Complete)
}

/// The number of answers that [`answers`] gives.
pub fn count(problem: &Problem) -> (usize, Ending) {
    let distinct = RefCell::new(Distinct::new(problem));
    let is_covered = |solver: &Solver| distinct.borrow_mut().covers_the_largest_subset(solver);
    let mut count = 0;
    let ending = search(problem, &is_covered, &mut |solver| {
        if !solver.may_repeat
            || distinct.borrow_mut().is_new(&solver.answer(&problem.names), solver)
        {
            count += 1;
        }
        halt::report(count, "answers");
        ControlFlow::Continue(())
    });
    (count, ending)
}

/// An answer, as it is compared and as it was found, with its family.
type Candidate = (Comparable, (Answer, Option<Family>));

fn subsumes((general, (_, family)): &Candidate, (instance, (_, other)): &Candidate) -> bool {
    !Family::is_shared(*family, *other) && general.subsumes(instance)
}

/// A complete set of answers in which none subsumes another.
pub fn minimal(problem: &Problem) -> (Vec<Answer>, Ending) {
    let comparable = |answer: &Answer| Comparable::of(problem, answer.clone());
    // Until the search makes a choice whose branches may overlap, the answers are different subsets
    // of one basis, or differ in a ground term. Those are never compared with each other.
    let (mut apart, minimal) = (Vec::new(), RefCell::new(Minimal::by(subsumes)));
    let is_covered = |solver: &Solver| {
        let new = comparable(&solver.answer(&problem.names));
        let may_cover = |(_, family): &(Answer, _)| !Family::is_shared(*family, solver.family);
        halt::within(LARGE_EFFORT, || minimal.borrow_mut().covers_by(&new, may_cover)) == Some(true)
    };
    let ending = search(problem, &is_covered, &mut |solver| {
        let mut minimal = minimal.borrow_mut();
        let answer = solver.answer(&problem.names);
        if solver.may_repeat {
            for earlier in apart.drain(..) {
                minimal.push(comparable(&earlier), (earlier, None));
            }
            let is_added = minimal.insert(comparable(&answer), (answer, solver.family));
            solver.note_an_answer(!is_added);
        } else {
            apart.push(answer);
        }
        halt::report(apart.len() + minimal.kept.len(), "answers");
        ControlFlow::Continue(())
    });
    let kept = minimal.into_inner().kept.into_iter().map(|(_, (answer, _))| answer);
    (apart.into_iter().chain(kept).collect(), ending)
}

/// Hands each solved state to `found`, but for some of those that earlier ones cover.
fn search(problem: &Problem, is_covered: &IsCovered, found: &mut search::Found) -> Ending {
    let protected: FxHashSet<Var> = problem.protected.iter().copied().collect();
    let regime = Regime {
        protects: &|x| protected.contains(&x),
        no_tuples: problem.no_tuples(),
        keep_fixpoints: problem.system.has_theories(),
        assumed: None,
        is_first_order: problem
            .constraints
            .iter()
            .flat_map(Constraint::terms)
            .all(Term::is_first_order),
        names: &problem.names,
    };
    let start = || {
        let mut solver = Solver::new(regime);
        solver.is_covered = is_covered;
        solver.add(&problem.context, &problem.constraints);
        solver
    };
    // Each of Stickel's branches may lead the orbit method to the same answers. If that shows, the
    // method is tried on the whole problem.
    let (mut is_tried, mut by_orbits) = (false, None);
    let result = halt::catch(|| {
        start().search(&mut |solver| {
            found(solver)?;
            if !is_tried
                && solver.needless.are_many_after_stickel()
                && test_hooks::allows("orbits from the start")
            {
                is_tried = true;
                by_orbits = within_its_limits(start().by_orbits(), found);
            }
            if by_orbits.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    });
    match result.map(|flow| by_orbits.unwrap_or(flow)) {
        Err(halt) => Ending::Halted(halt),
        Ok(ControlFlow::Break(())) => Ending::Enough,
        Ok(ControlFlow::Continue(())) => Ending::Complete,
    }
}

/// How the search of `solver` ends, unless it meets a limit. A limit that `found` meets stops all work.
fn within_its_limits(mut solver: Solver, found: &mut search::Found) -> Option<ControlFlow<()>> {
    let mut is_taking_an_answer = false;
    let outcome = halt::catch_limit(|| {
        solver.search(&mut |solver| {
            is_taking_an_answer = true;
            found(solver)?;
            is_taking_an_answer = false;
            ControlFlow::Continue(())
        })
    });
    match outcome {
        Err(halt) if is_taking_an_answer => halt::raise(halt),
        outcome => outcome.ok(),
    }
}
