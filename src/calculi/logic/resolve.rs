//! One step: take the first goal, give a clause new variables and new atoms, and unify its head with the goal.

use super::Program;
use crate::halt::{self, Halt};
use crate::solve::{self, Ending};
use crate::term::{
    Answer, Atom, Clause, Constraint, Context, Formula, Name, Perm, Problem, Shape, Spelling,
    Subst, Term, Var, Vocabulary, subterms,
};
use itertools::Itertools;
use std::ops::ControlFlow::{self, Continue};

/// The most symbols in a state. Those of a shared subterm count once.
const MAX_SIZE: u64 = 1_000_000;

#[derive(Clone, Default)]
pub struct Resolvent {
    pub goals: Vec<Formula>,
    /// What each variable of the query stands for.
    pub images: Vec<Term>,
    pub context: Context,
    pub fixpoints: Vec<(Perm, Var)>,
    /// X # t, until X is an atom.
    pub waiting: Vec<(Term, Term)>,
    /// How many steps led here, and the unifier of the last.
    pub steps: usize,
    pub unifier: Vec<(Var, Term)>,
}

/// Whether some atom for X makes π.X fresh for `t`. One new atom stands for all that are not named.
fn can_be_fresh((pi, x): (&Perm, Var), t: &Term, context: &Context) -> bool {
    let named = || Vocabulary::of(&Context::default(), [t]).atoms.into_iter().chain(pi.domain());
    let mut atoms =
        std::iter::once(Atom::reserved("new")).chain(std::iter::once_with(named).flatten());
    atoms.any(|a| {
        let instance = Subst::new([(x, Term::atom(a))]).apply(t);
        !context.contains(a, x) && instance.needs_to_avoid(pi.apply(a)).is_some()
    })
}

impl Resolvent {
    /// Decides each waiting constraint whose left side is known. `None` if one fails.
    fn woken(mut self) -> Option<Self> {
        for (s, t) in std::mem::take(&mut self.waiting) {
            match s.shape() {
                Shape::Atom(a) => self.context.extend(t.needs_to_avoid(*a)?),
                Shape::Susp(pi, x) if can_be_fresh((pi, *x), &t, &self.context) => {
                    self.waiting.push((s, t))
                }
                _ => return None,
            }
        }
        Some(self)
    }

    /// Drops the constraints on variables, and on new atoms, that occur nowhere else.
    fn pruned(mut self, query: &Vocabulary) -> Self {
        let waiting = self.waiting.iter().flat_map(|(s, t)| [s, t]);
        let terms = self
            .goals
            .iter()
            .flat_map(Formula::terms)
            .chain(&self.images)
            .chain(waiting)
            .collect_vec();
        let written = terms.iter().map(|t| t.size()).fold(0, u64::saturating_add);
        if written > MAX_SIZE && subterms(terms.iter().copied()).count() as u64 > MAX_SIZE {
            halt::raise(Halt::Limit("1,000,000 symbols in the goals and bindings of a node"));
        }
        // An answer has no way to shorten these.
        if self.waiting.iter().any(|(_, t)| t.size() > MAX_SIZE) {
            halt::raise(Halt::Limit("1,000,000 symbols in a goal that waits"));
        }
        if !self.context.is_empty() || !self.fixpoints.is_empty() {
            let live = Vocabulary::of(&Context::default(), terms);
            self.fixpoints.retain(|(_, x)| live.has_var(*x));
            let is_moved = |a: Atom| self.fixpoints.iter().any(|(pi, _)| pi.apply(a) != a);
            let matters = |(a, x): &(Atom, Var)| {
                live.has_var(*x)
                    && (live.atoms.contains(a) || query.atoms.contains(a) || is_moved(*a))
            };
            self.context = self.context.iter().filter(matters).collect();
        }
        self
    }
}

impl Program {
    /// `name` as it is in the step after `state`: `X_3`, with primes if the query has that name.
    fn stamped<N: Name>(&self, name: N, state: &Resolvent) -> N {
        self.unused(&format!("{name}_{}", state.steps + 1))
    }

    fn unused<N: Name>(&self, name: &str) -> N {
        let is_taken =
            |x: Var| self.names.has_var(x) || self.names.atoms.contains(&Atom::new(x.text()));
        N::spelled(Spelling::Primed(name).first(is_taken).text())
    }

    /// The clause that move `n` on the first goal uses, with new names.
    pub(super) fn copy(&self, state: &Resolvent, n: usize) -> Option<Clause> {
        let clause = self.clauses_of(state.goals[0].predicate()?).nth(n)?;
        let renamed =
            |t: &Term| t.renamed(|a| self.stamped(a, state), |x| Term::var(self.stamped(x, state)));
        Some(clause.map(|formula| formula.map(renamed)))
    }

    /// The problem of that move, with what is known of its variables. `X # t` has none.
    pub(super) fn problem(&self, state: &Resolvent, clause: Option<&Clause>) -> Option<Problem> {
        let first = match (&state.goals[0], clause) {
            (goal, Some(clause)) => {
                Constraint::Equal(clause.head.application()?.clone(), goal.application()?.clone())
            }
            (Formula::Equal(s, t), _) => Constraint::Equal(s.clone(), t.clone()),
            (Formula::Fresh(s, t), _) => {
                if let Shape::Atom(a) = s.shape() {
                    Constraint::Fresh(*a, t.clone())
                } else {
                    return None;
                }
            }
            _ => return None,
        };
        let own = Vocabulary::of(&Context::default(), first.terms());
        let fixpoints = state
            .fixpoints
            .iter()
            .filter(|(_, x)| own.has_var(*x))
            .map(|(pi, x)| Constraint::fixpoint(pi, *x));
        let context = state.context.iter().filter(|(_, x)| own.has_var(*x)).collect();
        let constraints = std::iter::once(first).chain(fixpoints).collect();
        // A program keeps pairs in its lists, so a variable may stand for one.
        Some(Problem::plain(context, constraints).with_no_tuples(false))
    }

    /// Hands `take` the state that each unifier of move `n` leads to.
    pub(super) fn resolve<B>(
        &self,
        state: &Resolvent,
        n: usize,
        take: &mut dyn FnMut(Resolvent) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let clause = self.copy(state, n);
        if clause.as_ref().is_some_and(|clause| !clause.is_for(&state.goals[0])) {
            return Continue(());
        }
        let body = clause.iter().flat_map(|clause| &clause.body);
        let mut next = Resolvent {
            goals: body.chain(&state.goals[1..]).cloned().collect(),
            steps: state.steps + 1,
            unifier: Vec::new(),
            ..state.clone()
        };
        let mut give = |next: Resolvent| {
            next.woken().map_or(Continue(()), |next| take(next.pruned(&self.names)))
        };
        let Some(problem) = self.problem(state, clause.as_ref()) else {
            next.waiting.extend(state.goals[0].terms().cloned().collect_tuple::<(_, _)>());
            return give(next);
        };
        let mut flow = Continue(());
        let ending = solve::answers(&problem, |answer| {
            flow =
                give(self.under(&next, self.apart(answer, &problem.names, state), &problem.names));
            if flow.is_break() { ControlFlow::Break(()) } else { Continue(()) }
        });
        if let Ending::Halted(halt) = ending { halt::raise(halt) } else { flow }
    }

    /// The unifier, with the variables that AC made kept apart from those of other steps.
    fn apart(&self, answer: Answer, own: &Vocabulary, state: &Resolvent) -> Answer {
        let answer = answer.expanded(own);
        if !self.commutes {
            return answer.with_fixpoints_as_freshness();
        }
        let new = |x: Var| {
            // No name of a clause ends in a letter once it is stamped.
            if own.has_var(x) { x } else { self.unused(&format!("_{x}_{}s", state.steps + 1)) }
        };
        Answer {
            context: answer.context.iter().map(|(a, x)| (a, new(x))).collect(),
            bindings: answer
                .bindings
                .iter()
                .map(|(x, t)| (*x, t.renamed(|a| a, |x| Term::var(new(x)))))
                .collect(),
            fixpoints: answer.fixpoints.iter().map(|(pi, x)| (pi.clone(), new(*x))).collect(),
            ..answer
        }
    }

    /// `state` under a unifier, which takes the place of what was known of its `own` variables.
    fn under(&self, state: &Resolvent, unifier: Answer, own: &Vocabulary) -> Resolvent {
        let mut sigma = unifier.subst();
        let context: Context = state
            .context
            .iter()
            .filter(|(_, x)| !own.has_var(*x))
            .chain(unifier.context.iter())
            .collect();
        let mut apply = |t: &Term| sigma.apply(t).simplified(|a, x| context.contains(a, x));
        Resolvent {
            goals: state.goals.iter().map(|goal| goal.map(&mut apply)).collect(),
            images: state.images.iter().map(&mut apply).collect(),
            waiting: state.waiting.iter().map(|(s, t)| (apply(s), apply(t))).collect(),
            fixpoints: state
                .fixpoints
                .iter()
                .filter(|(_, x)| !own.has_var(*x))
                .cloned()
                .chain(unifier.fixpoints)
                .collect(),
            context,
            steps: state.steps,
            unifier: unifier.bindings,
        }
    }
}
