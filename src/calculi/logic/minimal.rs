//! `solve minimal`: the answers of a query that are instances of no other.

use super::{Program, QueryAnswer};
use crate::judge::Judge;
use crate::solve::{Comparable, Minimal};
use crate::term::{Constraint, Shape, Subst, Term, Var};

/// Whether what `instance` assumes and waits for gives each goal that `general` waits for, under λ.
fn keeps_waiting_goals(
    general: &QueryAnswer,
    instance: &QueryAnswer,
    lambda: &[(Var, Term)],
) -> bool {
    let mut lambda = Subst::new(lambda.iter().cloned());
    let mut judge = Judge::under(&instance.unifier);
    for (s, t) in &general.waiting {
        let s = lambda.apply(s);
        let t = lambda.apply(t);
        let is_kept = match s.shape() {
            Shape::Atom(a) => judge.holds(&Constraint::Fresh(*a, t)),
            _ => instance.waiting.contains(&(s, t)),
        };
        if !is_kept {
            return false;
        }
    }
    true
}

/// An answer, ready to be compared.
pub type Compared = (Comparable, QueryAnswer);

pub fn subsumes(general: &Compared, instance: &Compared) -> bool {
    let suits = |lambda: &[(Var, Term)]| keeps_waiting_goals(&general.1, &instance.1, lambda);
    general.0.instantiation(&instance.0, suits).is_some()
}

impl Program {
    pub(super) fn compared(&self, answer: QueryAnswer) -> Compared {
        let asked: Vec<Var> = self.asked().collect();
        (Comparable::new(answer.unifier.expanded(&self.names), &asked, false), answer)
    }

    /// Of two answers that are each an instance of the other, the first stays.
    pub(super) fn minimal(&self, answers: Vec<QueryAnswer>) -> Vec<QueryAnswer> {
        let mut minimal = Minimal::by(subsumes);
        for answer in answers {
            let (comparable, answer) = self.compared(answer);
            minimal.insert(comparable, answer);
        }
        minimal.kept.into_iter().map(|(_, answer)| answer).collect()
    }
}
