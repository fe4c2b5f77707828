//! Nominal rewriting modulo C and AC, as a calculus (PV Remark 14 and §4.5).
//! rule.rs has the definition of a step.

mod facts;
mod machine;
mod matching;
mod normalise;
mod overlaps;
mod problems;
mod rule;
mod search;
mod speech;
mod system;

pub use overlaps::{CriticalPair, overlaps};
pub use rule::{is_closed, is_variant};

use crate::term::{Context, RewriteRule, Term};
use crate::tree::{Calculus, Finding, Move, Outlook, Search, TooMany, Tree};
use rule::Rule;
use std::rc::Rc;
use system::{Place, Sorted, System, replaced};

/// The most steps on a branch of the tree, unless `set bound` says otherwise.
const BRANCH: usize = 500;

pub type Reduction = Tree<Rewriting>;

#[derive(Clone)]
pub struct Rewriting {
    system: Rc<System>,
    bound: Option<usize>,
    innermost: bool,
}

#[derive(Clone)]
pub struct State {
    term: Term,
    /// How many steps led here.
    steps: usize,
}

fn move_of(rule: &Rule, place: &Place) -> Move {
    Move { rule: rule.written.name, index: place.number, variant: None }
}

impl Rewriting {
    /// The rule and the place of a move that is legal on `t`.
    fn redex(&self, t: &Term, mv: Move) -> (&Rule, Place) {
        let rule = self.system.rules.iter().find(|rule| rule.written.name == mv.rule);
        rule.zip(self.system.place(t, mv.index)).expect("moves come from the rules and the term")
    }

    /// The answer of rewriting is a normal form, with what is assumed of its variables.
    fn answer(&self, t: &Term) -> Finding {
        Finding::Term(self.system.facts.context_of(t), t.clone())
    }
}

impl Calculus for Rewriting {
    type State = State;

    /// Different steps may end differently.
    const INTERCHANGEABLE: bool = false;
    const SEARCH: Search = Search::Path;

    fn identity(&self, state: &State) -> Option<Term> {
        Some(self.system.form(&state.term))
    }

    fn outlook(&self, state: &State) -> Outlook {
        let first = self.system.redexes(&state.term, self.innermost, 1).pop();
        match first
            .and_then(|place| Some(move_of(self.system.fitting(&place.term).next()?, &place)))
        {
            None => Outlook::Success,
            Some(_) if state.steps >= self.bound.unwrap_or(BRANCH) => Outlook::Cut,
            Some(default) => Outlook::Open(default),
        }
    }

    fn moves(&self, state: &State) -> Vec<Move> {
        let places = self.system.redexes(&state.term, false, usize::MAX);
        places
            .iter()
            .flat_map(|place| self.system.fitting(&place.term).map(|rule| move_of(rule, place)))
            .collect()
    }

    /// One for each result that a matcher gives.
    fn children(&self, state: &State, mv: Move, room: usize) -> Result<Vec<State>, TooMany> {
        let (rule, place) = self.redex(&state.term, mv);
        let rewrites = self.system.all(rule, &place.term, &state.term, room).ok_or(TooMany)?;
        Ok(rewrites
            .iter()
            .map(|rewrite| State {
                term: replaced(&state.term, &place.path, &rewrite.result),
                steps: state.steps + 1,
            })
            .collect())
    }
}

impl Reduction {
    pub fn new(
        rules: &[Rc<RewriteRule>],
        context: &Context,
        t: &Term,
        sorted: Sorted,
    ) -> Result<Self, String> {
        let system = System::new(System::prepare(rules), context, &[t], sorted)?.into();
        Ok(Self::rooted(
            Rewriting { system, bound: None, innermost: false },
            State { term: t.clone(), steps: 0 },
        ))
    }
}
