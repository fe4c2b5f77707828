//! What the properties ask of answers. The judgements have the last word.

use crate::judge::{Condition, Judge, conditions};
use crate::solve::Comparable;
use crate::term::{Answer, Constraint, Problem, Subst};
use itertools::Itertools;

pub fn solves(problem: &Problem, solution: &Answer) -> bool {
    conditions(problem, solution).iter().all(Condition::holds)
}

/// Each answer must solve the problem once the atoms of its fixed-point equations are made fresh.
#[track_caller]
pub fn assert_sound(problem: &Problem, answers: &[Answer]) {
    for answer in answers {
        let solution = answer.clone().with_fixpoints_as_freshness();
        assert!(solves(problem, &solution), "{answer} does not solve {problem}");
        let left = answer.bindings.iter().flat_map(|(_, t)| t.vars());
        let bound = answer.bindings.iter().map(|(x, _)| *x).collect_vec();
        assert!(left.into_iter().all(|x| !bound.contains(&x)), "{answer} is not idempotent");
        assert!(bound.iter().all(|x| problem.names.has_var(*x)), "{answer} binds a stranger");
    }
}

/// Answers, ready to be asked what they cover.
pub struct Cover<'p> {
    problem: &'p Problem,
    answers: Vec<Comparable>,
}

impl<'p> Cover<'p> {
    pub fn new(problem: &'p Problem, answers: &[Answer]) -> Self {
        let mut cover = Self { problem, answers: Vec::new() };
        cover.answers = answers.iter().map(|answer| cover.comparable(answer)).collect();
        cover
    }

    fn comparable(&self, answer: &Answer) -> Comparable {
        Comparable::new(answer.clone(), &self.problem.names.vars, self.problem.no_tuples())
    }

    /// Whether `specific` is an instance of one of the answers. The solver finds the λ of CU Def. 5
    /// and, unless fixed-point equations are needed to see it, the judgements check that λ.
    pub fn covers(&self, specific: &Answer) -> bool {
        let instance = self.comparable(specific);
        self.answers.iter().any(|general| {
            let Some(lambda) = general.instantiation(&instance, |_| true) else { return false };
            let mut lambda = Subst::new(lambda);
            let Answer { context, .. } = &general.answer;
            let kept = context.iter().map(|(a, x)| Constraint::assumption(a, x));
            let mut goals = (kept.chain(general.answer.equations()))
                .map(|goal| goal.map(|t| lambda.apply(t)))
                .collect_vec();
            let images = general.images().iter().zip(instance.images());
            goals.extend(images.map(|(s, t)| Constraint::Equal(lambda.apply(s), t.clone())));
            let mut judge = Judge::new(&specific.context);
            assert!(
                !specific.fixpoints.is_empty() || goals.iter().all(|goal| judge.holds(goal)),
                "{} was said to subsume {specific}",
                general.answer
            );
            true
        })
    }
}

#[track_caller]
pub fn assert_equivalent(problem: &Problem, one: &[Answer], other: &[Answer], whose: &str) {
    for (general, specific) in [(one, other), (other, one)] {
        let cover = Cover::new(problem, general);
        if let Some(missed) = specific.iter().find(|answer| !cover.covers(answer)) {
            panic!("{whose} disagree on {problem}: only one has {missed}");
        }
    }
}
