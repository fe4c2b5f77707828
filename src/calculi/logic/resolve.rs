//! One step of a query (UPG §5):
//!
//! 1. Take the first goal, and a clause for its predicate.
//! 2. Give the clause new variables and new atoms.
//! 3. Unify its head with the goal. With C or AC symbols there may be several unifiers.
//! 4. Put its body in the place of the goal, and apply the unifier to all that is left.
//! 5. Decide the goals that were waiting and now can be, and drop what affects nothing any more.
//!
//! The goals `s = t` and `a # t` need no clause: each is its own unification problem. `X # t` waits
//! until X is an atom.

use super::Program;
use super::resolvent::Resolvent;
use crate::halt;
use crate::solve::{self, Ending};
use crate::term::{
    Answer, Atom, Clause, Constraint, Context, Formula, Name, Problem, Spelling, Term, Var,
    Vocabulary,
};
use std::ops::ControlFlow::{self, Break, Continue};

impl Program {
    /// Hands `take` each resolvent that move `n` on the first goal leads to.
    pub(super) fn resolve<B>(
        &self,
        state: &Resolvent,
        n: usize,
        take: &mut dyn FnMut(Resolvent) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.resolve_with(state, self.renamed_clause(state, n), take)
    }

    /// The same for a `clause` that has its names already. `=` and `#` need none.
    pub(super) fn resolve_with<B>(
        &self,
        state: &Resolvent,
        clause: Option<Clause>,
        take: &mut dyn FnMut(Resolvent) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let goal = &state.goals[0];
        let mut next = state.after_first_goal();
        if let Some(clause) = &clause {
            if !clause.is_for(goal) {
                return Continue(());
            }
            next.goals.splice(0..0, clause.body.iter().cloned());
        }
        let Some(problem) = self.problem(state, clause.as_ref()) else {
            // X # t cannot be decided until X is an atom.
            if let Formula::Fresh(s, t) = goal {
                next.waiting.push((s.clone(), t.clone()));
            }
            return self.hand_on(next, take);
        };

        let mut flow = Continue(());
        let ending = solve::answers(&problem, |unifier| {
            let unifier = unifier.expanded(&problem.names);
            let unifier = if self.commutes {
                self.kept_apart(unifier, &problem.names, state)
            } else {
                unifier.with_fixpoints_as_freshness()
            };
            flow = self.hand_on(next.under(unifier, &problem.names), take);
            if flow.is_break() { Break(()) } else { Continue(()) }
        });
        if let Ending::Halted(halt) = ending {
            halt::raise(halt);
        }
        flow
    }

    /// A unifier may have decided a goal that was waiting, and the branch fails if that does.
    fn hand_on<B>(
        &self,
        next: Resolvent,
        take: &mut dyn FnMut(Resolvent) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let Some(next) = next.woken() else { return Continue(()) };
        next.check_size();
        take(next.pruned(&self.names))
    }

    /// The clause that move `n` on the first goal uses, with new names. `=` and `#` use none.
    pub(super) fn renamed_clause(&self, state: &Resolvent, n: usize) -> Option<Clause> {
        let clause = self.clauses_of(state.goals[0].predicate()?).get(n)?;
        let renamed =
            |t: &Term| t.renamed(|a| self.stamped(a, state), |x| Term::var(self.stamped(x, state)));
        Some(clause.map(|formula| formula.map(renamed)))
    }

    /// `name` as it is in the step after `state`: `X_3`, with primes if the query has that name.
    fn stamped<N: Name>(&self, name: N, state: &Resolvent) -> N {
        self.unused(&format!("{name}_{}", state.steps + 1))
    }

    fn unused<N: Name>(&self, name: &str) -> N {
        let is_taken =
            |x: Var| self.names.has_var(x) || self.names.atoms.contains(&Atom::new(x.text()));
        N::spelled(Spelling::Primed(name).first(is_taken).text())
    }

    /// The problem of the step, with what is known of its variables. `X # t` has none.
    pub(super) fn problem(&self, state: &Resolvent, clause: Option<&Clause>) -> Option<Problem> {
        let goal = &state.goals[0];
        let first = match clause {
            Some(clause) => {
                Constraint::Equal(clause.head.application()?.clone(), goal.application()?.clone())
            }
            None => goal.as_constraint()?,
        };
        let own = Vocabulary::of(&Context::default(), first.terms());
        let context = state.context.iter().filter(|(_, x)| own.has_var(*x)).collect();
        let mut constraints = vec![first];
        for (pi, x) in &state.fixpoints {
            if own.has_var(*x) {
                constraints.push(Constraint::fixpoint(pi, *x));
            }
        }
        // A program keeps pairs in its lists, so a variable may stand for one.
        Some(Problem::plain(context, constraints).with_no_tuples(false))
    }

    /// The unifier, with the variables that AC made kept apart from those of other steps.
    fn kept_apart(&self, mut unifier: Answer, own: &Vocabulary, state: &Resolvent) -> Answer {
        // `_1` of the third step becomes `__1_3s`. No stamped name of a clause ends in a letter.
        let new = |x: Var| {
            if own.has_var(x) { x } else { self.unused(&format!("_{x}_{}s", state.steps + 1)) }
        };
        unifier.context = unifier.context.iter().map(|(a, x)| (a, new(x))).collect();
        for (_, t) in &mut unifier.bindings {
            *t = t.renamed(|a| a, |x| Term::var(new(x)));
        }
        for (_, x) in &mut unifier.fixpoints {
            *x = new(*x);
        }
        unifier
    }
}
