//! `solve minimal`: the answers of a query that are instances of no other.

use super::Program;
use crate::judge::Judge;
use crate::solve::{Comparable, Minimal};
use crate::term::{Answer, Constraint, Shape, Subst, Term, Var};

/// Whether what `instance` assumes and waits for gives each goal that `general` waits for, under λ.
fn keeps_waiting_goals(general: &Answer, instance: &Answer, lambda: &[(Var, Term)]) -> bool {
    let mut lambda = Subst::new(lambda.iter().cloned());
    let mut judge = Judge::under(instance);
    general.waiting.iter().all(|(s, t)| {
        let (s, t) = (lambda.apply(s), lambda.apply(t));
        match s.shape() {
            Shape::Atom(a) => judge.holds(&Constraint::Fresh(*a, t)),
            _ => instance.waiting.contains(&(s, t)),
        }
    })
}

impl Program {
    /// Of two answers that are each an instance of the other, the first stays.
    pub(super) fn minimal(&self, answers: Vec<Answer>) -> Vec<Answer> {
        let asked: Vec<Var> = self.asked().collect();
        let mut minimal = Minimal::by(|general, instance| {
            let suits = |lambda: &[(Var, Term)]| {
                keeps_waiting_goals(&general.answer, &instance.answer, lambda)
            };
            general.instantiation(instance, suits).is_some()
        });
        for answer in answers {
            minimal.insert(Comparable::new(answer.expanded(&self.names), &asked, false), answer);
        }
        minimal.kept.into_iter().map(|(_, answer)| answer).collect()
    }
}
