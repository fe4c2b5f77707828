//! Nominal rewriting modulo C and AC, as a calculus (PV Remark 14 and §4.5).
//! rule.rs has the definition of a step.

mod facts;
mod machine;
mod matching;
mod normalise;
mod overlaps;
mod problems;
mod rule;
mod speech;
mod system;

pub use overlaps::{CriticalPair, overlaps};
pub use rule::{is_closed, is_variant};

use crate::halt;
use crate::term::{Answer, Context, RewriteRule, Signature, Term};
use crate::tree::{Calculus, Ending, Move, Outlook, Search, Take, TooMany, Tree};
use rule::Rule;
use std::ops::ControlFlow::Continue;
use std::rc::Rc;
use system::{Place, Sorted, System, replaced};

/// Unless `set bound` says otherwise: the most steps on a branch of the tree or of a search for all
/// normal forms, the most terms in that search, and the most steps of a strategy with no tree.
const BRANCH: usize = 500;
const TERMS: usize = 20_000;
const STEPS: usize = 2_000_000;
const MACHINE_STEPS: usize = 200_000_000;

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
    Move { rule: rule.written.name, index: place.number, side: None }
}

impl Rewriting {
    /// The rule and the place of a move that is legal on `t`.
    fn redex(&self, t: &Term, mv: Move) -> (&Rule, Place) {
        let rule = self.system.rules.iter().find(|rule| rule.written.name == mv.rule);
        rule.zip(self.system.place(t, mv.index)).expect("moves come from the rules and the term")
    }

    fn answer(&self, t: &Term) -> Answer {
        Answer {
            context: self.system.facts.context_of(t),
            term: Some(t.clone()),
            ..Answer::default()
        }
    }

    /// Where the rules are linear and do not overlap, a term has at most one normal form. So the
    /// machine may look for it whatever the strategy is.
    fn by_strategy(&self, t: &Term) -> Option<Term> {
        let (system, mut steps) = (&self.system, self.bound.unwrap_or(STEPS));
        let is_orthogonal = || {
            system.rules.iter().all(|rule| !rule.looks_deep && rule.names.atoms.is_empty())
                && overlaps::critical_pairs(&system.rules, &Signature::default()).is_empty()
        };
        let may_try = self.bound.is_none() && (self.innermost || is_orthogonal());
        let found =
            may_try.then(|| machine::normal_form(&system.rules, t, MACHINE_STEPS)).flatten();
        found.or_else(|| {
            if self.innermost {
                system.innermost(t, &mut steps, &mut Default::default())
            } else {
                system.outermost(t.clone(), steps)
            }
        })
    }

    fn solve(&self, t: &Term, just_one: bool, take: &mut Take) -> Ending {
        let search = || match just_one {
            true => self.by_strategy(t).map_or(Ending::Cut, |normal| {
                let _ = take(self.answer(&normal));
                Ending::Enough
            }),
            false => self.system.reach(
                t,
                self.bound.unwrap_or(BRANCH),
                self.bound.map_or(TERMS, |_| usize::MAX),
                &mut |t, _, is_normal| {
                    if is_normal { take(self.answer(t)) } else { Continue(()) }
                },
            ),
        };
        halt::catch(search).unwrap_or_else(Ending::Halted)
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
