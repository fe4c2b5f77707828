//! `answer`: whether a result that was worked on paper is right.

use crate::fixpoint::{self, Extent, Materials};
use crate::halt::{self, Halt};
use crate::judge::{self, Condition};
use crate::solve::{self, Comparable, Ending};
use crate::term::{Answer, Constraint, Context, Problem, Term};
use crate::words::list;
use std::ops::ControlFlow::{Break, Continue};

const EFFORT: u64 = 200_000_000;

pub struct Assessment {
    /// Each answer, with why it is no solution if it is none.
    pub answers: Vec<(Answer, Option<String>)>,
    /// Whether those that are solutions cover every solution. `None` if a bound was met.
    pub complete: Option<bool>,
    pub missed: Option<Answer>,
}

impl Assessment {
    pub fn is_right(&self) -> bool {
        self.complete == Some(true) && !self.is_refuted()
    }

    /// Whether something was found wrong with it. At a bound it may be neither this nor right.
    pub fn is_refuted(&self) -> bool {
        self.complete == Some(false) || self.answers.iter().any(|(_, fault)| fault.is_some())
    }
}

/// Why the `failing` judgements do not hold: one that no context mends, or what the context lacks.
fn on_judgements(failing: &[Constraint], context: &Context) -> String {
    let mut lacking = Context::default();
    for judgement in failing {
        match solve::fewest_assumptions(context, judgement).0 {
            Some(needed) => lacking.extend(needed.iter()),
            None => return format!("it needs `{judgement}`, which does not hold"),
        }
    }
    format!("it also needs {}", list(lacking.iter().map(|(a, x)| format!("`{a} # {x}`")), "and"))
}

fn fault(problem: &Problem, answer: &Answer) -> Option<String> {
    let mut failing = Vec::new();
    for condition in judge::conditions(problem, answer) {
        match condition {
            _ if condition.holds() => {}
            Condition::Protection(bound) => {
                return Some(format!("it binds the protected {}", list(bound, "and")));
            }
            Condition::NoTuples(bound) => {
                let bound = list(bound, "and");
                return Some(format!("with an AC symbol, {bound} cannot stand for a tuple"));
            }
            Condition::Judgements(_, all) => {
                failing.extend(all.into_iter().filter(|(_, holds)| !holds).map(|(own, _)| own));
            }
        }
    }
    if failing.is_empty() { None } else { Some(on_judgements(&failing, &answer.context)) }
}

/// Solutions are built from `materials`. With no commutative symbol among them, freshness does for a
/// fixed-point equation. Only solutions that are `well_sorted` count.
pub fn assess(
    problem: &Problem,
    materials: &Materials,
    written: &[Answer],
    well_sorted: &dyn Fn(&Answer) -> bool,
) -> Assessment {
    let comparable = |answer| Comparable::of(problem, answer);
    let meant = |answer: &Answer| {
        let mut meant = match materials.can_commute() {
            true => answer.clone().within(problem),
            false => answer.clone().with_fixpoints_as_freshness(),
        };
        // What the problem assumes of a variable that stays need not be written again.
        meant
            .context
            .extend(problem.context.iter().filter(|(_, x)| answer.image(*x) == Term::var(*x)));
        meant
    };
    let answers: Vec<_> =
        written.iter().map(|answer| (answer.clone(), fault(problem, &meant(answer)))).collect();
    let right: Vec<Comparable> = answers
        .iter()
        .filter(|(_, fault)| fault.is_none())
        .map(|(answer, _)| comparable(meant(answer)))
        .collect();
    let is_missed = |answer: &Answer| {
        let answer = comparable(answer.clone());
        !right.iter().any(|own| own.subsumes(&answer))
    };

    let (mut missed, mut in_doubt) = (None, false);
    let ending = solve::within(EFFORT, problem, |answer| {
        let plain = answer.clone().with_fixpoints_as_freshness();
        if is_missed(&plain) && well_sorted(&plain) {
            missed = Some(plain);
            return Break(());
        }
        in_doubt |= materials.can_commute() && !answer.fixpoints.is_empty() && is_missed(&answer);
        Continue(())
    });
    // An answer that none of the student's covers alone has solutions to be tried one by one.
    if missed.is_none() && in_doubt {
        let listing = fixpoint::solutions(problem, materials, 1, &|solution| {
            is_missed(solution) && well_sorted(solution)
        });
        if listing.extent == Extent::Halted(Halt::Interrupted) {
            halt::raise(Halt::Interrupted);
        }
        in_doubt = listing.extent != Extent::Whole;
        missed = listing.solutions.into_iter().next().map(|solution| solution.answer);
    }
    let complete = if missed.is_some() {
        Some(false)
    } else {
        (ending == Ending::Complete && !in_doubt).then_some(true)
    };
    Assessment { answers, complete, missed: missed.map(|answer| answer.condensed(&problem.names)) }
}
