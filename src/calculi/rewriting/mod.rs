//! Nominal rewriting modulo C and AC, as a calculus (PV Remark 14 and §4.5).
//!
//! A move is a rule at a subterm. rule_set.rs numbers the subterms, rule.rs says what one rule makes
//! of one of them, and matching.rs finds its σ. `solve` makes the same steps with no tree
//! (search.rs).

mod bag;
mod choosing;
mod commands;
mod diagnosis;
mod facts;
mod machine;
mod marking;
mod matching;
mod normalise;
mod overlaps;
mod problems;
mod rule;
mod rule_set;
mod search;
mod view;

pub use overlaps::{CriticalPair, overlaps};
pub use rule::{is_closed, is_variant};

use crate::term::{Context, RewriteRule, Term};
use crate::tree::{Calculus, Finding, Move, Outlook, RedexOrder, Search, TooMany, Tree};
use rule::Rule;
use rule_set::{Place, RuleSet, Sorted, replaced};
use std::rc::Rc;

/// The most steps on a branch of the tree, unless `set bound` says otherwise.
const BRANCH: usize = 500;

pub type Reduction = Tree<Rewriting>;

#[derive(Clone)]
pub struct Rewriting {
    set: Rc<RuleSet>,
    bound: Option<usize>,
    order: RedexOrder,
}

#[derive(Clone)]
pub struct Reduct {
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
        let rule = self.set.rules.iter().find(|rule| rule.written.name == mv.rule);
        rule.zip(self.set.place(t, mv.index)).expect("moves come from the rules and the term")
    }

    /// The first rule that fits the redex that the strategy takes.
    fn default_move(&self, t: &Term) -> Option<Move> {
        let place = self.set.redexes(t, self.order != RedexOrder::Outermost, 1).pop()?;
        let rule = self.set.fitting(&place.term).next()?;
        Some(move_of(rule, &place))
    }

    /// The answer of rewriting is a normal form, with what is assumed of its variables.
    fn answer(&self, t: &Term) -> Finding {
        Finding::Term(self.set.facts.context_of(t), t.clone())
    }
}

impl Calculus for Rewriting {
    type State = Reduct;

    /// Different steps may end differently.
    const INTERCHANGEABLE: bool = false;
    const SEARCH: Search = Search::Path;

    fn identity(&self, state: &Reduct) -> Option<Term> {
        Some(self.set.form(&state.term))
    }

    fn outlook(&self, state: &Reduct) -> Outlook {
        let Some(default) = self.default_move(&state.term) else { return Outlook::Success };
        if state.steps >= self.bound.unwrap_or(BRANCH) {
            return Outlook::Cut;
        }
        Outlook::Open(default)
    }

    fn moves(&self, state: &Reduct) -> Vec<Move> {
        let mut moves = Vec::new();
        for place in self.set.redexes(&state.term, false, usize::MAX) {
            for rule in self.set.fitting(&place.term) {
                moves.push(move_of(rule, &place));
            }
        }
        moves
    }

    /// One for each result that a matcher gives: the term, with that in the place of the redex.
    fn children(&self, state: &Reduct, mv: Move, room: usize) -> Result<Vec<Reduct>, TooMany> {
        let (rule, place) = self.redex(&state.term, mv);
        let mut children = Vec::new();
        for rewrite in self.set.all(rule, &place.term, &state.term, room).ok_or(TooMany)? {
            let term = replaced(&state.term, &place.path, &rewrite.result);
            children.push(Reduct { term, steps: state.steps + 1 });
        }
        Ok(children)
    }
}

impl Reduction {
    pub fn new(
        rules: &[Rc<RewriteRule>],
        context: &Context,
        t: &Term,
        sorted: Sorted,
    ) -> Result<Self, String> {
        let set = RuleSet::new(RuleSet::prepare(rules), context, &[t], sorted)?.into();
        Ok(Self::rooted(
            Rewriting { set, bound: None, order: RedexOrder::Outermost },
            Reduct { term: t.clone(), steps: 0 },
        ))
    }
}
