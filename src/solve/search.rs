//! The solver's loop: do all that needs no choice, then branch on the most constrained equation.

use super::assumptions::Assumptions;
use super::needless::Needless;
use super::store::{Decisions, Equation, Store};
use crate::halt::deep;
use crate::term::{Answer, Atom, Canon, Constraint, Context, Shape, Supply, Term, Var, Vocabulary};
use std::ops::ControlFlow;

/// How many of the postponed equations are weighed before each choice.
const WINDOW: usize = 512;

/// The terms on which a problem is solved.
#[derive(Clone, Copy)]
pub struct Regime<'p> {
    pub protects: &'p dyn Fn(Var) -> bool,
    pub no_tuples: bool,
    /// Under UPG's rules a fixed-point equation becomes freshness constraints.
    pub keep_fixpoints: bool,
    /// If set, this is all that is known of the protected variables: nothing more may be assumed.
    pub assumed: Option<&'p Assumptions>,
    /// Whether the problem has no binder and no permutation, so that Stickel's steps end.
    pub is_first_order: bool,
    /// The names that new variables avoid.
    pub names: &'p Vocabulary,
}

pub enum Goal {
    Equal(Equation),
    Fresh(Atom, Term),
}

/// Called at each solved state.
pub type Found<'f> = dyn FnMut(&Solver) -> ControlFlow<()> + 'f;

/// Whether a solved state is seen to be an instance of an answer that has been found.
pub type IsCovered<'c> = dyn Fn(&Solver) -> bool + 'c;

/// A family of answers (orbit_families.rs) is known by the tick at which its listing started.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Family(pub(super) u64);

impl Family {
    /// Whether two answers are known to be members of one family, so that neither subsumes the other.
    pub fn is_shared(one: Option<Self>, other: Option<Self>) -> bool {
        one.is_some() && one == other
    }
}

/// A state with no goal to simplify, to which the search can go back.
pub struct Checkpoint {
    mark: usize,
    decided: Decisions,
    vars_in_use: usize,
    stickel_steps: usize,
    family: Option<Family>,
}

pub struct Solver<'p> {
    pub(super) regime: Regime<'p>,
    pub(super) store: Store,
    /// The goals still to simplify, the next one last.
    pub(super) todo: Vec<Goal>,
    /// The variables bound since the last occurs check.
    pub(super) unchecked: Vec<Var>,
    /// Normal forms under the empty context, which are good on every branch.
    pub(super) canon: Canon<fn(Atom, Var) -> bool>,
    /// The new variables so far, of which this branch uses the first `vars_in_use`.
    new_vars: Vec<Term>,
    supply: Supply<'static>,
    pub(super) vars_in_use: usize,
    /// How many of Stickel's steps on this branch have made new variables.
    pub(super) stickel_steps: usize,
    pub(super) decided: Decisions,
    /// How often the orbit method has come as far as its linear systems, on any branch.
    pub(super) systems_solved: usize,
    /// The family that is being listed, if no member of it is an instance of another.
    pub family: Option<Family>,
    /// Whether this search leaves out Stickel's steps.
    pub(super) is_by_orbits: bool,
    pub(super) needless: Needless,
    pub(super) is_covered: &'p IsCovered<'p>,
    pub has_used_orbits: bool,
    /// Whether a choice has been made whose branches may lead to the same answer.
    pub may_repeat: bool,
}

impl<'p> Solver<'p> {
    pub fn new(regime: Regime<'p>) -> Self {
        Self {
            regime,
            store: Store::default(),
            todo: Vec::new(),
            unchecked: Vec::new(),
            canon: Canon::new(|_, _| false),
            new_vars: Vec::new(),
            supply: Supply::of_variables(0),
            vars_in_use: 0,
            stickel_steps: 0,
            decided: Decisions::default(),
            systems_solved: 0,
            family: None,
            is_by_orbits: false,
            needless: Needless::default(),
            is_covered: &|_| false,
            has_used_orbits: false,
            may_repeat: false,
        }
    }

    pub fn add(&mut self, context: &Context, constraints: &[Constraint]) {
        for (a, x) in context.iter() {
            self.store.assume(a, x);
        }
        self.todo.extend(constraints.iter().rev().map(|constraint| match constraint {
            Constraint::Equal(s, t) => Goal::equal(s, t),
            Constraint::Fresh(a, t) => Goal::Fresh(*a, t.clone()),
        }));
    }

    /// Finds every solved state below the current one.
    pub fn search(&mut self, found: &mut Found) -> ControlFlow<()> {
        while self.simplify() {
            let Some(index) = self.most_constrained() else { return found(self) };
            if let Shape::Sum(..) = self.store.postponed[index].0.term.shape() {
                return self.branch_on(index, found);
            }
            let (s, t) = self.store.take(index);
            match self.pairings(&s, &t) {
                [Some(only), None] | [None, Some(only)] => self.todo.extend(only),
                pairings => return self.branch_c(pairings, found),
            }
        }
        ControlFlow::Continue(())
    }

    /// Solves one of the postponed equations in each way.
    pub(super) fn branch_on(&mut self, index: usize, found: &mut Found) -> ControlFlow<()> {
        let (s, t) = self.store.take(index);
        if let Shape::Sum(f, _) = s.term.shape() {
            return self.branch_ac(*f, (s.clone(), t), found);
        }
        let pairings = self.pairings(&s, &t);
        self.branch_c(pairings, found)
    }

    fn branch_c(&mut self, pairings: [Option<[Goal; 2]>; 2], found: &mut Found) -> ControlFlow<()> {
        self.may_repeat |= pairings.iter().all(Option::is_some);
        for goals in pairings.into_iter().flatten() {
            self.branch(goals, found)?;
        }
        ControlFlow::Continue(())
    }

    /// Searches with `goals` added, the first to do last, and then takes everything back.
    pub(super) fn branch(
        &mut self,
        goals: impl IntoIterator<Item = Goal>,
        found: &mut Found,
    ) -> ControlFlow<()> {
        self.branch_after(|solver| solver.todo.extend(goals), found)
    }

    /// Searches on from what `change` does, and then takes everything back.
    pub(super) fn branch_after(
        &mut self,
        change: impl FnOnce(&mut Self),
        found: &mut Found,
    ) -> ControlFlow<()> {
        let before = self.checkpoint();
        change(self);
        deep(|| self.search(found))?;
        self.go_back(before);
        ControlFlow::Continue(())
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            mark: self.store.mark(),
            decided: self.decided.clone(),
            vars_in_use: self.vars_in_use,
            stickel_steps: self.stickel_steps,
            family: self.family,
        }
    }

    pub(super) fn go_back(&mut self, to: Checkpoint) {
        self.todo.clear();
        self.unchecked.clear();
        self.store.undo_to(to.mark);
        (self.decided, self.family) = (to.decided, to.family);
        (self.vars_in_use, self.stickel_steps) = (to.vars_in_use, to.stickel_steps);
    }

    /// The postponed equation with the fewest ways to be solved.
    fn most_constrained(&self) -> Option<usize> {
        let postponed = &self.store.postponed;
        let mut best = (u64::MAX, postponed.len().checked_sub(1)?);
        if postponed.len() == 1 {
            return Some(0);
        }
        for (index, (s, t)) in postponed.iter().enumerate().rev().take(WINDOW) {
            let ways = self.ways(s, t);
            if ways <= 1 {
                return Some(index);
            }
            if ways < best.0 {
                best = (ways, index);
            }
        }
        Some(best.1)
    }

    /// A variable that this branch has not used. Other branches may use the same.
    pub(super) fn new_var(&mut self) -> Term {
        if self.vars_in_use == self.new_vars.len() {
            let x = self.supply.next(|x| self.regime.names.has_var(x));
            self.new_vars.push(Term::var(x));
        }
        self.vars_in_use += 1;
        self.new_vars[self.vars_in_use - 1].clone()
    }

    /// Keeps the new variables of this solver apart from those that `other` uses.
    pub(super) fn avoid_variables_of(&mut self, other: &Self) {
        self.supply.used = other.supply.used;
    }

    /// The answer that a solved state stands for, on the variables in `names`.
    pub fn answer(&self, names: &Vocabulary) -> Answer {
        let store = &self.store;
        let fixpoints = store.open_fixpoints();
        let answer =
            Answer::new(names, store.assumptions.iter().copied(), |x| store.image(x), fixpoints);
        if self.has_used_orbits { answer.with_own_names(names) } else { answer }
    }
}

impl Goal {
    pub fn equal(s: &Term, t: &Term) -> Self {
        Goal::Equal((s.clone().into(), t.clone().into()))
    }
}
