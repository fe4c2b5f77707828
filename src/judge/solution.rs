//! PV Def. 12: the conditions under which ⟨∇, σ⟩ solves a problem.

use super::Judge;
use crate::term::{Answer, Constraint, Problem, Term, Var};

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
    let offenders = |offends: &dyn Fn(Var, &Term) -> bool| {
        solution.bindings.iter().filter(|(x, t)| offends(*x, t)).map(|(x, _)| *x).collect()
    };
    let mut sigma = solution.subst();
    let mut judge = Judge::under(solution);
    let mut judged = |number, constraints: &mut dyn Iterator<Item = Constraint>| {
        let instances = constraints.map(|c| c.map(|t| sigma.apply(t)));
        Condition::Judgements(number, instances.map(|c| (c.clone(), judge.holds(&c))).collect())
    };
    let protected = problem.all_protected();
    let mut conditions = vec![Condition::Protection(offenders(&|x, _| protected.contains(&x)))];
    if problem.no_tuples() {
        conditions.push(Condition::NoTuples(offenders(&|_, t| t.is_pair())));
    }
    conditions.extend([
        judged(1, &mut problem.context.iter().map(|(a, x)| Constraint::assumption(a, x))),
        judged(2, &mut problem.constraints.iter().filter(|c| !c.is_equation()).cloned()),
        judged(3, &mut problem.constraints.iter().filter(|c| c.is_equation()).cloned()),
    ]);
    conditions
}
