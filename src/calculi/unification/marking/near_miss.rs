//! A claim that is not the rule's result may still be true. Then the refusal must say so.

use crate::halt;
use crate::rules::{State, Yield};
use crate::solve::{self, Comparable, Ending};
use crate::term::Shape::{Abs, App, Atom, Comm, Pair, Sum, Unit};
use crate::term::{Constraint, Kind, Problem, Term, Var};
use crate::tree::Claim;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use std::ops::ControlFlow;

/// The effort of one search for answers, and the most children that are looked at.
const EFFORT: u64 = 100_000;
const CHILDREN: usize = 64;

/// What is left when the rules that only take terms apart have all been used.
pub fn taken_apart(constraints: impl Iterator<Item = Constraint>) -> FxHashSet<Constraint> {
    let mut todo = constraints.collect_vec();
    let mut seen = FxHashSet::default();
    let mut left = FxHashSet::default();
    while let Some(constraint) = todo.pop() {
        halt::tick();
        match &constraint {
            _ if !seen.insert(constraint.clone()) => {}
            Constraint::Equal(s, t) if s == t => {}
            Constraint::Equal(s, t) => match (s.shape(), t.shape()) {
                (Pair(s0, s1), Pair(t0, t1)) => todo.extend(
                    [(s0, t0), (s1, t1)].map(|(s, t)| Constraint::Equal(s.clone(), t.clone())),
                ),
                (App(f, s), App(g, t)) if f == g => {
                    todo.push(Constraint::Equal(s.clone(), t.clone()))
                }
                (Abs(a, s), Abs(b, t)) if a == b => {
                    todo.push(Constraint::Equal(s.clone(), t.clone()))
                }
                _ => _ = left.insert(constraint),
            },
            Constraint::Fresh(a, t) => match t.shape() {
                Atom(b) if a != b => {}
                Abs(b, _) if a == b => {}
                shape @ (Unit | Pair(..) | Abs(..) | App(..) | Comm(..) | Sum(..)) => {
                    todo.extend(shape.children().map(|t| Constraint::Fresh(*a, t.clone())))
                }
                _ => _ = left.insert(constraint),
            },
        }
    }
    left
}

/// Whether the claim has solutions, and just those of one child.
pub fn has_the_same_solutions(
    state: &State,
    redex: &Constraint,
    children: &[Yield],
    claim: &Claim,
) -> bool {
    let vars = state
        .constraints
        .iter()
        .flat_map(Constraint::terms)
        .flat_map(Term::vars)
        .unique()
        .collect_vec();
    let answers = |bindings: &[(Var, Term)], new: Vec<Constraint>| {
        // With X = X for each X, no new variable can take the name of one that has dropped out.
        let kept = vars.iter().map(|x| (*x, Term::var(*x))).chain(bindings.iter().cloned());
        let constraints = kept
            .map(|(x, t)| Constraint::Equal(Term::var(x), t))
            .chain(new)
            .chain(state.constraints.iter().filter(|c| *c != redex).cloned());
        let protected = state.problem.protected.iter().copied().collect();
        let problem = Problem::new(
            state.problem.system,
            Kind::Unify,
            state.context.clone(),
            constraints.collect(),
            protected,
        )
        .with_no_tuples(state.problem.no_tuples());
        let mut found = Vec::new();
        let ending = solve::within(EFFORT, &problem, |answer| {
            found.push(Comparable::new(
                answer.expanded(&problem.names),
                &vars,
                problem.no_tuples(),
            ));
            ControlFlow::Continue(())
        });
        (ending == Ending::Complete && !found.is_empty()).then_some(found)
    };
    let Some(written) = answers(&claim.bindings, claim.constraints()) else { return false };
    let covers = |all: &[Comparable], others: &[Comparable]| {
        others.iter().all(|other| all.iter().any(|one| one.subsumes(other)))
    };
    children.iter().take(CHILDREN).any(|made| {
        answers(made.binding.as_slice(), made.added().collect()).is_some_and(|own| {
            halt::within(EFFORT, || covers(&own, &written) && covers(&written, &own)) == Some(true)
        })
    })
}
