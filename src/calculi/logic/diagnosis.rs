//! Finds the mistakes that lead to exactly a student's wrong answers to a query, and the goals at
//! which a query fails.

use super::minimal::Compared;
use super::resolvent::Resolvent;
use super::{Program, Resolution};
use crate::halt;
use crate::mistake::{Chances, Diagnosis, Mistake};
use crate::term::Clause;
use crate::tree::{DeadEnd, Finding, Move};
use itertools::Itertools;
use std::ops::ControlFlow::Continue;

/// Work on paper is short. A longer search is given up.
const MOST_NODES: usize = 200;
const EFFORT: u64 = 2_000_000;
const MOST_CLAUSES: usize = 20;

#[derive(Clone, Copy)]
enum Bug {
    NotRenamed,
    /// This clause is not tried.
    Misses(Move),
    /// The goal at this place among the next goals is dropped, after a step by this clause.
    Drops(Move, usize),
}

impl Bug {
    pub fn mistake(self) -> Mistake {
        match self {
            Bug::NotRenamed => Mistake::NotRenamedApart,
            Bug::Misses(_) => Mistake::ClauseMissed,
            Bug::Drops(..) => Mistake::GoalDropped,
        }
    }
}

impl Program {
    fn children_by(&self, state: &Resolvent, clause: Option<Clause>) -> Vec<Resolvent> {
        let mut children = Vec::new();
        let _ = self.resolve_with::<()>(state, clause, &mut |child| {
            children.push(child);
            Continue(())
        });
        children
    }

    fn right_children(&self, state: &Resolvent, mv: Move) -> Vec<Resolvent> {
        self.children_by(state, self.renamed_clause(state, mv.index))
    }

    /// The children of `mv` when the mistake is made there, if it can be.
    fn buggy_children(&self, state: &Resolvent, mv: Move, bug: Bug) -> Option<Vec<Resolvent>> {
        match bug {
            Bug::NotRenamed => {
                let clause = self.clauses_of(state.goals[0].predicate()?).get(mv.index)?;
                clause.terms().flat_map(|t| t.vars()).next()?;
                Some(self.children_by(state, Some(Clause::clone(clause))))
            }
            Bug::Misses(missed) if missed == mv && !self.right_children(state, mv).is_empty() => {
                Some(Vec::new())
            }
            Bug::Drops(at, place) if at == mv => {
                let mut children = self.right_children(state, mv);
                for child in &mut children {
                    child.goals.get(place)?;
                    child.goals.remove(place);
                }
                if children.is_empty() { None } else { Some(children) }
            }
            _ => None,
        }
    }

    /// The mistakes by which `mv` has a child that `is_claimed`.
    pub(super) fn mistakes_in(
        &self,
        state: &Resolvent,
        mv: Move,
        is_claimed: &dyn Fn(&Resolvent) -> bool,
    ) -> Vec<Mistake> {
        let mut mistakes = Vec::new();
        for bug in self.bugs() {
            let children = self.buggy_children(state, mv, bug).unwrap_or_default();
            if !mistakes.contains(&bug.mistake()) && children.iter().any(is_claimed) {
                mistakes.push(bug.mistake());
            }
        }
        mistakes
    }

    fn bugs(&self) -> Vec<Bug> {
        let mut bugs = vec![Bug::NotRenamed];
        for (predicate, clauses) in
            self.by_predicate.iter().sorted_by_key(|(predicate, _)| **predicate)
        {
            for (index, clause) in clauses.iter().enumerate().take(MOST_CLAUSES) {
                let mv = Move { rule: predicate.text(), index, variant: None };
                bugs.push(Bug::Misses(mv));
                // The goal after the body is the next one of the query.
                bugs.extend((0..=clause.body.len().min(4)).map(|place| Bug::Drops(mv, place)));
            }
        }
        bugs
    }
}

impl Resolution {
    /// The answers of a student who makes this mistake, and where they first make it.
    fn buggy_answers(&self, bug: Bug, chances: &mut Chances) -> Option<(Vec<Compared>, Diagnosis)> {
        let program = self.program();
        let mut todo = vec![self.state(0).clone()];
        let mut answers = Vec::new();
        let mut diagnosis = None;
        for _ in 0..MOST_NODES {
            let Some(state) = todo.pop() else { return Some((answers, diagnosis?)) };
            let Some(goal) = state.goals.first() else {
                answers.push(program.compared(program.readable(&state).0));
                continue;
            };
            let mut children = Vec::new();
            for mv in program.attempts(goal) {
                match program.buggy_children(&state, mv, bug).filter(|_| chances.takes_next()) {
                    Some(mistaken) => {
                        diagnosis.get_or_insert_with(|| {
                            Diagnosis::at(bug.mistake(), Some(mv.to_string()), goal)
                        });
                        children.extend(mistaken);
                    }
                    None => children.extend(program.right_children(&state, mv)),
                }
            }
            todo.extend(children.into_iter().rev());
        }
        None
    }

    /// The goal at which each branch fails, if all do and the search is short.
    pub(super) fn failing_goals(&self) -> Option<Vec<DeadEnd>> {
        let program = self.program();
        let mut ends = Vec::new();
        let mut todo = vec![(self.state(0).clone(), Vec::new())];
        for _ in 0..MOST_NODES {
            let Some((state, steps)) = todo.pop() else { return Some(ends) };
            let goal = state.goals.first()?;
            let mut children = Vec::new();
            for mv in program.attempts(goal) {
                let steps = [&steps[..], &[(mv.to_string(), goal.to_string())]].concat();
                for child in program.right_children(&state, mv) {
                    children.push((child, steps.clone()));
                }
            }
            if children.is_empty() {
                let cause = if goal.predicate().is_some() {
                    "no clause fits it"
                } else {
                    "it does not hold"
                };
                ends.push(DeadEnd { steps, clash: goal.to_string(), cause: cause.into() });
            }
            todo.extend(children.into_iter().rev());
        }
        None
    }

    pub(super) fn diagnose_answers(&self, written: &[Finding]) -> Vec<Diagnosis> {
        let written =
            written.iter().map(|one| self.program().compared(self.as_meant(one))).collect_vec();
        let covers = |general: &[Compared], instances: &[Compared]| {
            instances.iter().all(|instance| general.iter().any(|one| self.covers(one, instance)))
        };
        let mut found: Vec<Diagnosis> = Vec::new();
        halt::within(EFFORT, || {
            for bug in self.program().bugs() {
                // `none` would follow from missing almost any clause, so it shows nothing.
                let says_nothing = written.is_empty() && bug.mistake() == Mistake::ClauseMissed;
                if says_nothing || found.iter().any(|known| known.mistake == bug.mistake()) {
                    continue;
                }
                found.extend(Chances::try_each(|chances| {
                    let (answers, diagnosis) = self.buggy_answers(bug, chances)?;
                    let agrees = covers(&answers, &written) && covers(&written, &answers);
                    if agrees { Some(diagnosis) } else { None }
                }));
            }
        });
        found.sort_by_key(|diagnosis| diagnosis.mistake);
        found
    }
}
