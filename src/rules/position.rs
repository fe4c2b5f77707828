//! The legal moves of a state (PV Fig. 5), and what becomes of a state that has none.

use super::rule::{Fit, Site};
use super::tags::{BRANCHING, DOUBTFUL, FRESH, SIMPLE, UNSOLVED};
use super::{Misfit, Rule, State, Yield};
use crate::halt;
use crate::term::{Constraint, Mark, Side};
use crate::tree::{Move, Outlook, TooMany};
use std::fmt;

/// A rule, and where to apply it.
#[derive(Clone, Copy, PartialEq)]
pub struct RuleAt {
    pub rule: &'static Rule,
    /// The position of the constraint, from 0.
    pub index: usize,
    /// Whose variable is instantiated. For every other rule it is `Left`.
    pub side: Side,
}

impl From<RuleAt> for Move {
    fn from(RuleAt { rule, index, side }: RuleAt) -> Self {
        let variant = if rule.has_sides() { Some(side.name()) } else { None };
        Self { rule: rule.name, index, variant }
    }
}

/// What can be done with one constraint.
pub enum Standing {
    Movable(Vec<RuleAt>),
    /// A freshness constraint that waits for the equation at this position.
    Waits(usize),
    /// A fixed-point equation, which stays in the answer.
    Solved,
    Cut(Misfit),
    /// It has no solution, so it dooms the node.
    Clash(Misfit),
}

/// A state, under the session's bound on AC steps that may loop.
#[derive(Clone, Copy)]
pub struct Position<'a> {
    pub state: &'a State,
    pub bound: Option<usize>,
}

impl<'a> Position<'a> {
    fn rules(self) -> impl Iterator<Item = &'static Rule> {
        super::of(self.state.problem.system).iter().copied()
    }

    fn site(self, constraint: &'a Constraint, side: Side) -> Site<'a> {
        Site { state: self.state, constraint, side, bound: self.bound }
    }

    fn fit_on(
        self,
        rule: &Rule,
        constraint: &'a Constraint,
        side: Side,
    ) -> Result<Fit<'a>, Misfit> {
        if self.state.has_failed {
            return Err(Misfit::Because("this branch has failed"));
        }
        let fit = (rule.fit)(self.site(constraint, side))?;
        match self.state.blocker {
            Some(equation) if rule.is_freshness() => {
                Err(Misfit::TooEarly(self.state.problem.system, equation))
            }
            _ => Ok(fit),
        }
    }

    fn fit(self, mv: RuleAt) -> Result<Fit<'a>, Misfit> {
        self.fit_on(mv.rule, self.state.constraints.get(mv.index).ok_or(Misfit::Form)?, mv.side)
    }

    /// `mv` must be a move of this rule system.
    pub fn rule_at(self, mv: Move) -> RuleAt {
        let rule = self.rules().find(|rule| rule.is(mv.rule)).expect("moves come from the rules");
        RuleAt { rule, index: mv.index, side: mv.variant.map_or(Side::Left, Side::named) }
    }

    pub fn fits(self, rule: &Rule, constraint: &'a Constraint) -> bool {
        self.fit_on(rule, constraint, Side::Left).is_ok()
    }

    pub fn check(self, mv: RuleAt) -> Result<(), Misfit> {
        self.fit(mv).map(drop)
    }

    /// Where a legal move acts.
    pub fn marks(self, mv: RuleAt) -> &'static [Mark] {
        self.fit(mv).map(|fit| fit.marks).unwrap_or_default()
    }

    /// What a legal move does, in one line.
    pub fn explain(self, mv: RuleAt) -> String {
        self.fit(mv).map_or_else(|misfit| misfit.to_string(), |fit| (fit.says)())
    }

    /// What a legal move yields in each child, if there is room for them all.
    pub fn yields(self, mv: RuleAt, room: usize) -> Result<Vec<Yield>, TooMany> {
        let yields = self.fit(mv).map_or_else(|_| Ok(Vec::new()), |fit| (fit.effect)(room))?;
        if yields.len() > room { Err(TooMany) } else { Ok(yields) }
    }

    fn moves_among(
        self,
        rules: impl Iterator<Item = &'static Rule>,
        (index, constraint): (usize, &'a Constraint),
    ) -> impl Iterator<Item = RuleAt> {
        halt::tick();
        let for_this_kind = rules.filter(|rule| rule.is_freshness() != constraint.is_equation());
        let tried = for_this_kind.flat_map(move |rule| {
            let sides =
                [Side::Left, Side::Right].into_iter().take(if rule.has_sides() { 2 } else { 1 });
            sides.map(move |side| RuleAt { rule, index, side })
        });
        tried.filter(move |mv| self.fit_on(mv.rule, constraint, mv.side).is_ok())
    }

    /// Every legal move.
    pub fn moves(self) -> impl Iterator<Item = RuleAt> {
        self.state
            .constraints
            .iter()
            .enumerate()
            .flat_map(move |at| self.moves_among(self.rules(), at))
    }

    /// The first move that does not branch, or else the first that does.
    pub fn default_move(self) -> Option<RuleAt> {
        let first = |wanted, branching: bool| {
            let rules = move || self.rules().filter(move |rule| rule.branches() == branching);
            self.state
                .constraints
                .tagged(wanted)
                .find_map(|at| self.moves_among(rules(), at).next())
        };
        let waiting = self.state.blocker.is_some();
        first(if waiting { SIMPLE } else { SIMPLE | FRESH }, false)
            .or_else(|| first(BRANCHING, true))
    }

    pub fn standing(self, index: usize, constraint: &'a Constraint) -> Standing {
        let moves: Vec<RuleAt> = self.moves_among(self.rules(), (index, constraint)).collect();
        if !moves.is_empty() {
            return Standing::Movable(moves);
        }
        if self.state.is_solved(constraint) {
            return Standing::Solved;
        }
        for rule in self.rules() {
            match self.fit_on(rule, constraint, Side::Left) {
                Err(Misfit::TooEarly(_, equation)) => return Standing::Waits(equation),
                Err(bound @ Misfit::Bound(_)) => return Standing::Cut(bound),
                _ => {}
            }
        }
        Standing::Clash(Misfit::clash(self.state, constraint))
    }

    /// The first constraint that has no solution, and why. No leaf below this state succeeds.
    pub fn doom(self) -> Option<(usize, Misfit)> {
        self.state.constraints.tagged(DOUBTFUL).find_map(|(index, c)| {
            match self.standing(index, c) {
                Standing::Clash(cause) => Some((index, cause)),
                _ => None,
            }
        })
    }

    pub fn outlook(self) -> Outlook {
        match self.default_move() {
            Some(default) => Outlook::Open(default.into()),
            None if self.state.constraints.tagged(UNSOLVED | FRESH | DOUBTFUL).next().is_none() => {
                Outlook::Success
            }
            // With no clash, what is left is an AC step past the bound.
            None if self.state.problem.has_ac && self.doom().is_none() => Outlook::Cut,
            None => Outlook::Failure,
        }
    }
}

/// The move as `apply` takes it.
impl fmt::Display for RuleAt {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Move::from(*self).fmt(f)
    }
}
