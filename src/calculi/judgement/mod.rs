//! A judgement as a calculus (PV Figs. 1–2): a node holds the goals that are still to be shown,
//! and a move puts the premises of a rule in the place of its conclusion.
//!
//! The rules are in rules.rs. They are written apart from judge/, so that each checks the other.

mod commands;
mod diagnosis;
mod marking;
mod proof;
mod rules;

pub use diagnosis::diagnose;
pub use marking::assess_verdict;
pub use rules::figure_called;

use crate::halt::tick;
use crate::term::{Constraint, Context};
use crate::tree::{Calculus, Move, Outlook, Search, TooMany, Tree};
use rules::{Inference, infer};

pub type Deduction = Tree<Judgements>;

#[derive(Clone)]
pub struct Judgements {
    /// ∇, which no rule changes.
    context: Context,
}

#[derive(Clone)]
pub struct Goals {
    all: rpds::List<Constraint>,
    /// A goal that no rule concludes, with the reason.
    stuck: Option<(usize, String)>,
}

impl Goals {
    fn get(&self, index: usize) -> &Constraint {
        self.all.iter().nth(index).expect("a move is on one of the goals")
    }

    /// The goals with `premises` in the place of the one at `index`. Those after it are shared.
    fn replaced(&self, index: usize, premises: Vec<Constraint>, context: &Context) -> Self {
        let mut stuck = None;
        for (offset, premise) in premises.iter().enumerate() {
            if let Err(reason) = infer(premise, context) {
                stuck.get_or_insert((index + offset, reason));
            }
        }
        let before: Vec<Constraint> = self.all.iter().take(index).cloned().collect();
        let mut all = self.all.clone();
        for _ in 0..=index {
            all.drop_first_mut();
        }
        for goal in before.into_iter().chain(premises).rev() {
            tick();
            all.push_front_mut(goal);
        }
        Self { all, stuck }
    }
}

impl Judgements {
    /// The inference at a goal of a node that has not failed.
    fn inference(&self, goal: &Constraint) -> Inference {
        infer(goal, &self.context).expect("a node fails as soon as one goal has no rule")
    }

    fn move_on(&self, index: usize, goal: &Constraint) -> Move {
        Move { rule: self.inference(goal).rule, index, variant: None }
    }
}

impl Calculus for Judgements {
    type State = Goals;

    /// Every goal must be shown, in whatever order.
    const INTERCHANGEABLE: bool = true;
    const SEARCH: Search = Search::FirstSuccess;

    fn outlook(&self, goals: &Goals) -> Outlook {
        match goals.all.first() {
            _ if goals.stuck.is_some() => Outlook::Failure,
            Some(first) => Outlook::Open(self.move_on(0, first)),
            None => Outlook::Success,
        }
    }

    /// One for each goal, since the form of a goal leaves room for only one rule.
    fn moves(&self, goals: &Goals) -> Vec<Move> {
        if goals.stuck.is_some() {
            return Vec::new();
        }
        goals.all.iter().enumerate().map(|(index, goal)| self.move_on(index, goal)).collect()
    }

    fn children(&self, goals: &Goals, mv: Move, room: usize) -> Result<Vec<Goals>, TooMany> {
        let mut children = Vec::new();
        for premises in self.inference(goals.get(mv.index)).ways() {
            if children.len() == room {
                return Err(TooMany);
            }
            children.push(goals.replaced(mv.index, premises, &self.context));
        }
        Ok(children)
    }
}

impl Deduction {
    pub fn new(context: &Context, goal: &Constraint) -> Self {
        let none = Goals { all: rpds::List::new(), stuck: None };
        let root = none.replaced(0, vec![goal.clone()], context);
        Self::rooted(Judgements { context: context.clone() }, root)
    }

    /// The goal on which a move at a node acts, and the inference there.
    fn inference(&self, id: usize, mv: Move) -> (&Constraint, Inference) {
        let goal = self.state(id).get(mv.index);
        (goal, self.calculus().inference(goal))
    }
}
