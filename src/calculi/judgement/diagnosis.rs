//! Finds the mistakes that turn the verdict on a judgement round.

use super::rules::infer;
use crate::calculi::buggy_rules::{BUGGY_RULES, BuggyRule, Step};
use crate::halt::{self, deep, tick};
use crate::mistake::{Chances, Diagnosis};
use crate::rules::Yield;
use crate::term::{Constraint, Context, Shape, Side};

const EFFORT: u64 = 200_000;
const LARGEST_GOAL: u64 = 200;

/// The rule for `goal`, and one child for each list of premises. What the rule needs of the context
/// is in the child too, whether or not the context has it.
pub(super) fn right_step(
    goal: &Constraint,
    context: &Context,
) -> (Option<&'static str>, Vec<Yield>) {
    if let Constraint::Fresh(a, t) = goal
        && let Shape::Susp(pi, x) = t.shape()
    {
        return (Some("#var"), vec![Yield::assuming([pi.unapply(*a)], *x)]);
    }
    match infer(goal, context) {
        Ok(inference) => (Some(inference.rule), inference.ways().map(Yield::of).collect()),
        Err(_) => (None, Vec::new()),
    }
}

struct Student<'s> {
    context: &'s Context,
    rule: &'static BuggyRule,
    chances: &'s mut Chances,
    diagnosis: Option<Diagnosis>,
}

impl Student<'_> {
    fn finds_that_it_holds(&mut self, goal: &Constraint) -> bool {
        tick();
        let (name, mut children) = right_step(goal, self.context);
        let mistaken = [Side::Left, Side::Right]
            .into_iter()
            .find_map(|side| self.rule.apply(Step { redex: goal, side, right: &children }));
        if let Some(mistaken) = mistaken.filter(|_| self.chances.takes_next()) {
            self.diagnosis.get_or_insert_with(|| {
                Diagnosis::at(self.rule.mistake, name.map(String::from), goal)
            });
            children = mistaken;
        }
        children.iter().any(|child| {
            child.assumptions.iter().all(|(a, x)| self.context.contains(*a, *x))
                && child
                    .constraints
                    .iter()
                    .all(|premise| deep(|| self.finds_that_it_holds(premise)))
        })
    }
}

/// `says_holds` is the student's verdict, which is wrong.
pub fn diagnose(context: &Context, goal: &Constraint, says_holds: bool) -> Vec<Diagnosis> {
    let mut found: Vec<Diagnosis> = Vec::new();
    if goal.size() > LARGEST_GOAL {
        return found;
    }
    halt::within(EFFORT, || {
        for rule in BUGGY_RULES {
            if found.iter().any(|known| known.mistake == rule.mistake) {
                continue;
            }
            found.extend(Chances::try_each(|chances| {
                let mut student = Student { context, rule, chances, diagnosis: None };
                let agrees = student.finds_that_it_holds(goal) == says_holds;
                student.diagnosis.filter(|_| agrees)
            }));
        }
    });
    found.sort_by_key(|diagnosis| diagnosis.mistake);
    found
}
