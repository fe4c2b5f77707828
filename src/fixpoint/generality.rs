//! Whether a solution is most general: whether no solution is strictly more general (CU Def. 5).
//!
//! If one is, then a member of any complete set is too. An answer with fixed-point equations is not
//! itself a solution, so its explicit solutions are searched, guided by the shape of the student's.

use super::Materials;
use super::by_size::BySize;
use super::listing::Seed;

use crate::solve::{self, Comparable, Ending};
use crate::term::{Answer, Problem, Term, Var, Vocabulary, subterms};
use itertools::Itertools;
use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

const EFFORT: u64 = 100_000_000;

/// Which solutions are instances of a most general one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Covers {
    NotAll,
    /// All that solve the fixed-point equations by freshness. Others need a C or AC symbol.
    AllPlain,
    All,
}

pub enum Generality {
    /// No solution is strictly more general.
    Most(Covers),
    /// It is the instance of `general` by `lambda`.
    Instance { general: Answer, lambda: Vec<(Var, Term)> },
    /// Nothing more general was found, but the search was not complete.
    Unknown,
}

/// `solution` must solve `problem`.
pub fn generality(problem: &Problem, solution: &Answer) -> Generality {
    let comparable = |answer| Comparable::of(problem, answer);
    let student = comparable(solution.clone());
    let mut names = Vocabulary::of(&solution.context, student.images());
    names.atoms.extend(&problem.names.atoms);
    names.vars.clone_from(&problem.names.vars);
    let materials = Materials::from_names(names, !problem.no_tuples());
    let mut by_size =
        BySize::new(&materials, Some(subterms(student.images()).unique().cloned().collect()));

    let (mut covers, mut better) = (Covers::All, None);
    let mut is_better = |candidate: &Comparable| {
        let lambda =
            candidate.instantiation(&student, |_| true).filter(|_| !student.subsumes(candidate));
        let general = || candidate.answer.clone().condensed(&problem.names);
        better = lambda.map(|lambda| Generality::Instance { general: general(), lambda });
        if better.is_some() { Break(()) } else { Continue(()) }
    };
    let ending = solve::within(EFFORT, problem, |answer| {
        let answer = comparable(answer);
        if covers != Covers::NotAll && !student.subsumes(&answer) {
            let plain = comparable(answer.answer.clone().with_fixpoints_as_freshness());
            covers = if student.subsumes(&plain) { Covers::AllPlain } else { Covers::NotAll };
        }
        if answer.answer.fixpoints.is_empty() || !solution.fixpoints.is_empty() {
            return is_better(&answer);
        }
        if answer.subsumes(&student) {
            let sizes = answer.size()..=student.size();
            let seed = Rc::new(Seed::new(answer, &materials));
            for size in sizes {
                seed.for_each(size, &mut by_size, &materials, &mut |found| {
                    is_better(&comparable(found.answer))
                })?;
            }
        }
        Continue(())
    });
    match (better, ending) {
        (Some(better), _) => better,
        (None, Ending::Complete) => Generality::Most(covers),
        (None, _) => Generality::Unknown,
    }
}
