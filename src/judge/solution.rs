//! PV Def. 12: the conditions under which ⟨∇, σ⟩ solves a problem.

use super::Judge;
use crate::term::{Answer, Constraint, Problem, Var};

/// One condition, with the ways in which a solution was held to it.
pub enum Condition {
    /// σ leaves the protected variables alone. Holds the ones that it binds.
    Protection(Vec<Var>),
    /// With an AC symbol, σ binds no variable to a tuple (ACM Def. 2). Holds the ones that it does.
    NoTuples(Vec<Var>),
    /// Condition 1, 2 or 3: each judgement that it asks for, and whether that holds.
    Judgements(u8, Vec<(Constraint, bool)>),
}

impl Condition {
    pub fn holds(&self) -> bool {
        match self {
            Self::Protection(offenders) | Self::NoTuples(offenders) => offenders.is_empty(),
            Self::Judgements(_, judgements) => judgements.iter().all(|(_, holds)| *holds),
        }
    }
}

/// Condition 4 is left out: it asks that σ be an instance of the identity, and every σ is.
pub fn conditions(problem: &Problem, solution: &Answer) -> Vec<Condition> {
    let protected = problem.all_protected();
    let (mut bound, mut tuples) = (Vec::new(), Vec::new());
    for (x, t) in &solution.bindings {
        if protected.contains(x) {
            bound.push(*x);
        }
        if t.is_pair() {
            tuples.push(*x);
        }
    }
    let mut conditions = vec![Condition::Protection(bound)];
    if problem.no_tuples() {
        conditions.push(Condition::NoTuples(tuples));
    }

    let assumed = problem.context.iter().map(|(a, x)| Constraint::assumption(a, x)).collect();
    let (equations, freshness): (Vec<_>, Vec<_>) =
        problem.constraints.iter().cloned().partition(Constraint::is_equation);
    let (mut sigma, mut judge) = (solution.subst(), Judge::under(solution));
    for (number, constraints) in [(1, assumed), (2, freshness), (3, equations)] {
        let mut judged = Vec::new();
        for constraint in constraints {
            let instance = constraint.map(|t| sigma.apply(t));
            let holds = judge.holds(&instance);
            judged.push((instance, holds));
        }
        conditions.push(Condition::Judgements(number, judged));
    }
    conditions
}
