//! Logic programs over nominal terms, as a calculus (UPG §5).
//!
//! Read resolvent.rs for what a node is, and resolve.rs for what a step does. `solve` makes the
//! same steps with no tree (search.rs), and where it can on a faster machine.

mod answer;
mod choosing;
mod commands;
mod diagnosis;
mod equivariance;
mod machine;
mod marking;
mod minimal;
mod places;
mod proof;
mod readable;
mod resolve;
mod resolvent;
mod round;
mod search;
mod view;

pub use equivariance::free_in_head;

use crate::term::{Clause, Context, Formula, Symbol, Term, Theory, Var, Vocabulary};
use crate::tree::{Calculus, Move, Outlook, Search, TooMany, Tree};
use answer::QueryAnswer;
use equivariance::Doubt;
use places::Places;
use resolvent::Resolvent;
use rustc_hash::FxHashMap;
use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

/// The most steps on a branch of the tree, unless `set bound` says otherwise.
const BRANCH: usize = 500;

pub type Resolution = Tree<Logic>;

/// The clauses and the query.
struct Program {
    clauses: Vec<Rc<Clause>>,
    by_predicate: FxHashMap<Symbol, Vec<Rc<Clause>>>,
    context: Context,
    goals: Vec<Formula>,
    /// The names in the query.
    names: Vocabulary,
    /// Whether a C or AC symbol occurs anywhere.
    commutes: bool,
    /// The clauses for which new atoms may lose answers.
    doubts: Vec<Doubt>,
    /// Whether the last argument of some goal may come to be a tuple.
    has_last_tuples: bool,
}

#[derive(Clone)]
pub struct Logic {
    program: Rc<Program>,
    bound: Option<usize>,
    deepening: bool,
}

impl Program {
    fn clauses_of(&self, predicate: Symbol) -> &[Rc<Clause>] {
        self.by_predicate.get(&predicate).map_or(&[], Vec::as_slice)
    }

    /// Every move on `goal`, whether or not it fits: one for each clause, or the built-in one.
    fn attempts(&self, goal: &Formula) -> Vec<Move> {
        let (rule, count) = match (goal, goal.predicate()) {
            (_, Some(p)) => (p.text(), self.clauses_of(p).len()),
            (Formula::Fresh(..), _) => ("fresh", 1),
            _ => ("eq", 1),
        };
        (0..count).map(|index| Move { rule, index, variant: None }).collect()
    }

    /// Those that have a unifier.
    fn fitting(&self, state: &Resolvent) -> impl Iterator<Item = Move> {
        let attempts = state.goals.first().map(|goal| self.attempts(goal)).unwrap_or_default();
        attempts
            .into_iter()
            .filter(|mv| self.resolve(state, mv.index, &mut |_| Break(())).is_break())
    }

    /// Why a step on `goal` may lose answers.
    fn doubt(&self, goal: &Formula) -> Option<&'static str> {
        Some(self.doubts.iter().find(|doubt| doubt.bears_on(goal))?.sentence)
    }

    /// The variables that an answer speaks of: all in the query but `_`.
    fn asked(&self) -> impl DoubleEndedIterator<Item = Var> + Clone {
        self.names.vars.iter().copied().filter(|x| !x.is_anonymous())
    }
}

impl Calculus for Logic {
    type State = Resolvent;

    /// Each clause may give other answers.
    const INTERCHANGEABLE: bool = false;
    const SEARCH: Search = Search::Backtrack;

    fn outlook(&self, state: &Resolvent) -> Outlook {
        match state.goals[..] {
            [] => Outlook::Success,
            _ if state.steps >= self.bound.unwrap_or(BRANCH) => Outlook::Cut,
            _ => self.program.fitting(state).next().map_or(Outlook::Failure, Outlook::Open),
        }
    }

    fn moves(&self, state: &Resolvent) -> Vec<Move> {
        self.program.fitting(state).collect()
    }

    /// One for each unifier.
    fn children(
        &self,
        state: &Resolvent,
        mv: Move,
        room: usize,
    ) -> Result<Vec<Resolvent>, TooMany> {
        let mut children = Vec::new();
        let flow = self.program.resolve(state, mv.index, &mut |child| {
            children.push(child);
            if children.len() > room { Break(()) } else { Continue(()) }
        });
        if flow.is_break() { Err(TooMany) } else { Ok(children) }
    }
}

impl Resolution {
    pub fn new(clauses: Vec<Rc<Clause>>, context: &Context, goals: &[Formula]) -> Self {
        let asked: Vec<&Term> = goals.iter().flat_map(Formula::terms).collect();
        let mut all_terms = asked.clone();
        let mut by_predicate: FxHashMap<Symbol, Vec<Rc<Clause>>> = FxHashMap::default();
        for clause in &clauses {
            all_terms.extend(clause.terms());
            if let Some(p) = clause.head.predicate() {
                by_predicate.entry(p).or_default().push(clause.clone());
            }
        }
        let all = Vocabulary::of(context, all_terms);
        let places = Places::new(&clauses, goals);
        let program = Program {
            doubts: equivariance::doubts(&clauses, &places),
            has_last_tuples: places.may_end_a_goal_in_a_tuple(),
            names: Vocabulary::of(context, asked),
            commutes: all.has(Theory::Comm) || all.has(Theory::Ac),
            context: context.clone(),
            goals: goals.to_vec(),
            by_predicate,
            clauses,
        };
        let root = Resolvent {
            goals: goals.to_vec(),
            images: program.asked().map(Term::var).collect(),
            context: context.clone(),
            ..Resolvent::default()
        };
        Self::rooted(Logic { program: program.into(), bound: None, deepening: false }, root)
    }

    /// Whether a goal may come to be `p(1, <2, 3>)`, which version 1 would show as `p(1, 2, 3)`.
    pub fn may_end_a_goal_in_a_tuple(&self) -> bool {
        self.calculus().program.has_last_tuples
    }
}
