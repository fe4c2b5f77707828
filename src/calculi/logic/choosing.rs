//! From what the student named to a clause, and why a clause does or does not fit.

use super::{Program, Resolution};
use crate::calculi::unification::Derivation;
use crate::solve;
use crate::term::{Formula, Problem, Shape};
use crate::tree::{AnyTree, Choice, Ending, Move};
use crate::words::{clip, count, list};
use itertools::Itertools;
use std::ops::ControlFlow::Break;

impl Resolution {
    pub(super) fn program(&self) -> &Program {
        &self.calculus().program
    }

    /// The moves on the first goal at the cursor that `choice` may mean, whether or not they fit.
    pub(super) fn meant(&self, choice: &Choice) -> Result<Vec<Move>, String> {
        let Some(goal) = self.state(self.cursor).goals.first() else {
            return Err(self.remarks(self.cursor).join(" "));
        };
        let all = self.program().attempts(goal);
        let Some(Move { rule, .. }) = all.first() else {
            return Err(format!("`{goal}` fails: {}.", self.cause(self.cursor)));
        };
        if choice.variant.is_some() || choice.variable.is_some() {
            return Err(
                "A clause takes no side and no variable. Name it by its predicate and its \
                        number."
                    .into(),
            );
        }
        if let Some(name) = &choice.rule
            && !name.eq_ignore_ascii_case(rule)
        {
            let name = clip(name, 30);
            return Err(format!(
                "A step works on the first goal, `{goal}`, and that is for `{rule}`, not `{name}`."
            ));
        }
        match choice.number {
            None => Ok(all),
            Some(n) if n <= all.len() => Ok(vec![all[n - 1]]),
            Some(_) if goal.predicate().is_none() => {
                Err(format!("The first goal is `{goal}`, and its one move is `apply {rule} 1`."))
            }
            Some(_) => {
                let clauses = count(all.len(), "clause");
                Err(format!("`{rule}` has {clauses}. The number counts clauses, not goals."))
            }
        }
    }

    /// If the clause of a move has another number of arguments than the goal, a phrase that says so.
    fn miscount(&self, id: usize, mv: Move) -> Option<String> {
        let state = self.state(id);
        let own = self.program().renamed_clause(state, mv.index)?.head.argument_count()?;
        let given = state.goals[0].argument_count()?;
        if given == own {
            return None;
        }
        Some(format!("it has {}, and the goal has {given}", count(own, "argument")))
    }

    /// Why a move fails.
    fn misfit(&self, id: usize, mv: Move) -> String {
        if let Some(phrase) = self.miscount(id, mv) {
            return phrase;
        }
        let state = self.state(id);
        let clause = self.program().renamed_clause(state, mv.index);
        let Some(problem) = self.program().problem(state, clause.as_ref()) else {
            return match &state.goals[0] {
                Formula::Fresh(s, _) if matches!(s.shape(), Shape::Susp(..)) => {
                    format!("whatever atom {s} is, it is free on the right")
                }
                _ => "only an atom can be fresh for a term".into(),
            };
        };
        let has_unifier = solve::within(1_000_000, &problem, |_| Break(())) == Ending::Enough;
        if has_unifier {
            let waiting = state.waiting.iter().map(|(s, t)| format!("`{s} # {t}`"));
            return format!("its unifier breaks {}, which was waiting", list(waiting, "or"));
        }
        Derivation::clash_in(problem).unwrap_or("the two do not unify".into())
    }

    /// Why the first goal of a node has no move.
    pub(super) fn cause(&self, id: usize) -> String {
        let goal = &self.state(id).goals[0];
        let attempts = self.program().attempts(goal);
        let Some(p) = goal.predicate() else { return self.misfit(id, attempts[0]) };
        if attempts.is_empty() {
            return format!("there is no clause for `{p}`");
        }
        if attempts.iter().all(|mv| self.miscount(id, *mv).is_some()) {
            let given = goal.argument_count().unwrap_or_default();
            return format!("no clause for `{p}` has {}", count(given, "argument"));
        }
        "no clause's head unifies with it".into()
    }

    /// One sentence on whether a move fits at the cursor.
    pub(super) fn verdict(&self, mv: Move) -> String {
        let state = self.state(self.cursor);
        if self.program().fitting(state).contains(&mv) {
            return self.says_fits(mv);
        }
        let misfit = self.misfit(self.cursor, mv);
        match self.program().renamed_clause(state, mv.index) {
            Some(clause) => format!("`{mv}`, with the head `{}`, fails: {misfit}.", clause.head),
            None => format!("`{}` fails: {misfit}.", mv.rule),
        }
    }

    /// The node and the move that `inspect` speaks of. With nothing named, that is the last step.
    fn inspected(&self, choice: &Choice) -> Result<(usize, Move), String> {
        if *choice == Choice::default()
            && let Some((parent, step)) = self.made_by(self.cursor)
        {
            return Ok((parent, step.mv));
        }
        let meant = self.meant(choice)?;
        if let [only] = meant[..] {
            return Ok((self.cursor, only));
        }
        Err(format!("Choose {}.", list(meant.iter().map(|mv| format!("`inspect {mv}`")), "or")))
    }

    pub(super) fn problem_behind(&self, choice: &Choice) -> Result<(Problem, String), String> {
        let (id, mv) = self.inspected(choice)?;
        if let Some(phrase) = self.miscount(id, mv) {
            return Err(format!("`{mv}` is for another predicate: {phrase}."));
        }
        let state = self.state(id);
        let clause = self.program().renamed_clause(state, mv.index);
        let Some(problem) = self.program().problem(state, clause.as_ref()) else {
            let goal = &state.goals[0];
            return Err(format!(
                "`{goal}` has no atom on its left, so there is no problem to open."
            ));
        };
        let sides = if clause.is_some() { ": its head with new names, and the goal" } else { "" };
        Ok((problem, format!("This is the problem of `{mv}`{sides}.")))
    }
}
