//! Whether two students have given the same answer, however they spelled it.

use crate::judge::Judge;
use crate::solve::Comparable;
use crate::term::{Answer, Constraint, Var};
use crate::tree::Finding;
use crate::workbench::Question;
use itertools::Itertools;

impl Question {
    /// The variables on which two substitutions are compared.
    fn variables(&self, answers: [&Answer; 2]) -> Vec<Var> {
        match self {
            Question::Problem(problem, _) | Question::Solutions(problem) => {
                problem.names.vars.clone()
            }
            _ => answers
                .iter()
                .flat_map(|own| &own.bindings)
                .map(|(x, _)| *x)
                .sorted()
                .dedup()
                .collect(),
        }
    }

    fn is_same_finding(&self, one: &Finding, other: &Finding) -> bool {
        match (one, other) {
            _ if one == other => true,
            (Finding::Term(context, s), Finding::Term(_, t)) => {
                Judge::new(context).holds(&Constraint::Equal(s.clone(), t.clone()))
            }
            (Finding::Substitution(sigma, waiting), Finding::Substitution(tau, others)) => {
                let variables = self.variables([sigma, tau]);
                let [sigma, tau] =
                    [sigma, tau].map(|own| Comparable::new(own.clone(), &variables, false));
                waiting == others && sigma.subsumes(&tau) && tau.subsumes(&sigma)
            }
            _ => false,
        }
    }

    pub fn is_same_answer(&self, one: &[Finding], other: &[Finding]) -> bool {
        let is_within = |some: &[Finding], all: &[Finding]| {
            some.iter().all(|own| all.iter().any(|found| self.is_same_finding(own, found)))
        };
        is_within(one, other) && is_within(other, one)
    }
}
