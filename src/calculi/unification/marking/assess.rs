//! `answer`: whether a result that was worked on paper is right.

use crate::fixpoint::{self, Extent, Materials};
use crate::halt::{self, Halt};
use crate::judge::{self, Condition};
use crate::solve::{self, Comparable, Ending};
use crate::term::{Answer, Constraint, Context, Problem, Shape, Signature, Term, Vocabulary};
use crate::tree::{Assessment, Comment, Subject};
use crate::words::list;
use itertools::Itertools;
use std::ops::ControlFlow::{Break, Continue};

const EFFORT: u64 = 200_000_000;

/// For a judgement that holds in no context: it fails even if every atom is fresh for every variable.
fn on_false_judgement(judgement: &Constraint) -> String {
    const MOST_ASSUMPTIONS: usize = 10_000;
    let mut names = Vocabulary::of(&Context::default(), judgement.terms());
    if let Constraint::Fresh(a, _) = judgement {
        names.atoms.insert(*a);
    }
    let needs = format!("it needs `{judgement}`");
    if names.atoms.len() * names.vars.len() > MOST_ASSUMPTIONS {
        return format!("{needs}, which does not hold");
    }
    let everything = names.atoms.iter().copied().cartesian_product(names.vars.iter().copied());
    match judge::prove(&everything.collect(), judgement).1 {
        // The judge would say that it instantiates no variable, which is beside the point here.
        Some((Constraint::Equal(s, t), _))
            if matches!(s.shape(), Shape::Susp(..)) || matches!(t.shape(), Shape::Susp(..)) =>
        {
            format!("{needs}, which does not hold: `{s}` and `{t}` are different terms")
        }
        Some((premise, reason)) if premise == *judgement => {
            format!("{needs}, which does not hold: {reason}")
        }
        Some((premise, reason)) => format!("{needs}, which does not hold at `{premise}`: {reason}"),
        None => format!("{needs}, which does not hold"),
    }
}

/// Why the `failing` judgements do not hold: one that holds in no context, or what the context lacks.
fn on_judgements(failing: &[Constraint], context: &Context) -> String {
    let mut lacking = Context::default();
    for judgement in failing {
        match solve::fewest_assumptions(context, judgement).0 {
            Some(needed) => lacking.extend(needed.iter()),
            None => return on_false_judgement(judgement),
        }
    }
    format!("it also needs {}", list(lacking.iter().map(|(a, x)| format!("`{a} # {x}`")), "and"))
}

/// Why `answer` is no solution, if it is none.
pub fn fault(problem: &Problem, answer: &Answer) -> Option<String> {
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

/// A student's answer with what goes without saying.
pub fn as_meant(answer: &Answer, problem: &Problem, materials: &Materials) -> Answer {
    // With no commutative symbol to build solutions from, freshness does for a fixed-point equation.
    let mut meant = if materials.can_commute() {
        answer.clone().within(problem)
    } else {
        answer.clone().with_fixpoints_as_freshness()
    };
    // What the problem assumes of a variable that stays need not be written again.
    for (a, x) in problem.context.iter() {
        if answer.image(x) == Term::var(x) {
            meant.context.extend([(a, x)]);
        }
    }
    meant
}

/// A solution that `is_missed`, and whether the search was complete.
fn find_missed(
    problem: &Problem,
    materials: &Materials,
    is_missed: &dyn Fn(&Answer) -> bool,
    well_sorted: &dyn Fn(&Answer) -> bool,
) -> (Option<Answer>, bool) {
    let counts = |solution: &Answer| is_missed(solution) && well_sorted(solution);
    let mut missed = None;
    let mut in_doubt = false;
    let ending = solve::within(EFFORT, problem, |answer| {
        let plain = answer.clone().with_fixpoints_as_freshness();
        if counts(&plain) {
            missed = Some(plain);
            return Break(());
        }
        in_doubt |= materials.can_commute() && !answer.fixpoints.is_empty() && is_missed(&answer);
        Continue(())
    });
    // An answer that none of the student's covers alone has solutions to be tried one by one.
    if missed.is_none() && in_doubt {
        let listing = fixpoint::solutions_from(problem, is_missed, materials, 1, &counts);
        if listing.extent == Extent::Halted(Halt::Interrupted) {
            halt::raise(Halt::Interrupted);
        }
        in_doubt = listing.extent != Extent::Whole;
        missed = listing.solutions.into_iter().next().map(|solution| solution.answer);
    }
    (missed, ending == Ending::Complete && !in_doubt)
}

/// Whether a variable that it binds stands in one of its images.
fn is_chained(answer: &Answer) -> bool {
    let mut mentioned = answer.bindings.iter().flat_map(|(_, t)| t.vars());
    mentioned.any(|x| answer.image(x) != Term::var(x))
}

pub fn assess(
    problem: &Problem,
    written: &[&Answer],
    well_sorted: &dyn Fn(&Answer) -> bool,
) -> Assessment {
    // A symbol that is only declared is not one that the student had to think of.
    let materials = Materials::new(problem, &Signature::default());
    let mut answers = Vec::new();
    let mut right = Vec::new();
    let mut has_wrong_chain = false;
    for &answer in written {
        let meant = as_meant(answer, problem, &materials);
        let fault = fault(problem, &meant);
        match fault {
            None => right.push(Comparable::of(problem, meant)),
            Some(_) => has_wrong_chain |= is_chained(answer),
        }
        answers.push((answer.clone().into(), fault));
    }
    let is_missed = |answer: &Answer| {
        let answer = Comparable::of(problem, answer.clone());
        !right.iter().any(|own| own.subsumes(&answer))
    };
    let (missed, searched_all) = find_missed(problem, &materials, &is_missed, well_sorted);
    let complete = match (&missed, searched_all) {
        (Some(_), _) => Some(false),
        (None, true) => Some(true),
        (None, false) => None,
    };
    let missed = missed.map(|answer| answer.condensed(&problem.names).into());

    let is_right = complete == Some(true) && answers.iter().all(|(_, fault)| fault.is_none());
    let comments = if has_wrong_chain { vec![Comment::BindingsActAtOnce] } else { Vec::new() };
    Assessment {
        is_right,
        noun: "solution",
        answers,
        complete,
        missed,
        subject: Subject::Unifiers,
        comments,
        diagnoses: Vec::new(),
    }
}
