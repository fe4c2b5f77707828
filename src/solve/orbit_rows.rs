//! The last step of the orbit method: it chooses a row to place each orbit of constants, and a subset
//! of the rows for all other terms.

use super::orbit_plan::{Plan, Row};
use super::search::{Found, Goal, Solver};
use crate::halt::deep;
use crate::rules::orbit::LinearSystem;
use crate::test_hooks;
use itertools::Itertools;
use std::ops::ControlFlow::{self, Break, Continue};

/// For each plan, the row of each of its first orbits.
type Placed = Vec<Vec<usize>>;

/// The rows that the search has taken so far.
pub struct Choice<'a> {
    plans: &'a [Plan],
    placed: Placed,
    /// For each of the first plans, all its rows. The last of these subsets may still grow.
    chosen: Vec<Vec<usize>>,
}

impl<'a> Choice<'a> {
    pub fn new(plans: &'a [Plan]) -> Self {
        Self { plans, placed: vec![Vec::new(); plans.len()], chosen: Vec::new() }
    }
}

impl Solver<'_> {
    /// Adds the rows for all other terms to those that place the constants.
    pub(super) fn plan(&mut self, system: LinearSystem, orbits: usize, mut rows: Vec<Row>) -> Plan {
        for row in system.basis(0) {
            rows.push((row, self.new_var()));
        }
        Plan { system, rows, orbits }
    }

    /// Searches on from each choice of rows for the plans that have none yet.
    pub(super) fn choose_rows(&mut self, choice: &Choice, found: &mut Found) -> ControlFlow<()> {
        let (plans, p) = (choice.plans, choice.chosen.len());
        let Some(plan) = plans.get(p) else {
            return self.branch_after(|solver| solver.take_rows(plans, &choice.chosen), found);
        };
        self.each_placement(&plans[..=p], &mut choice.placed.clone(), &mut |solver, placed| {
            if solver
                .for_all_placements(plans, placed, |solver, all| solver.adds_nothing(plans, all))
                && test_hooks::allows("a family left out")
            {
                return Continue(());
            }
            solver.start_family(plans);
            let mut choice =
                Choice { plans, placed: placed.clone(), chosen: choice.chosen.clone() };
            choice.chosen.push(placed[p].iter().copied().sorted().collect());
            if plan.can_fill(&placed[p], plan.first_free()) {
                solver.choose_unless_needless(&mut choice, plan.first_free(), found)?;
            }
            solver.family = None;
            Continue(())
        })
    }

    /// Adds to the last subset each choice of the rows from `next` on. It goes on without a row before
    /// it takes that row, so a subset comes after all its own subsets.
    fn choose_subset(
        &mut self,
        choice: &mut Choice,
        next: usize,
        found: &mut Found,
    ) -> ControlFlow<()> {
        let p = choice.chosen.len() - 1;
        if next == choice.plans[p].rows.len() {
            return self.choose_rows(choice, found);
        }
        if choice.plans[p].can_fill(&choice.chosen[p], next + 1) {
            deep(|| self.choose_subset(choice, next + 1, found))?;
        }
        choice.chosen[p].push(next);
        deep(|| self.choose_unless_needless(choice, next + 1, found))?;
        choice.chosen[p].pop();
        Continue(())
    }

    /// The same, unless the largest of these subsets shows that none gives a new answer.
    fn choose_unless_needless(
        &mut self,
        choice: &mut Choice,
        next: usize,
        found: &mut Found,
    ) -> ControlFlow<()> {
        let (plans, p) = (choice.plans, choice.chosen.len() - 1);
        let open_rows = plans[p].rows.len() - next;
        if open_rows > 0 && self.needless.are_likely(self.stickel_steps > 0) {
            let mut largest = choice.chosen.clone();
            largest[p] = plans[p].with_the_rest(&choice.chosen[p], next);
            let is_found =
                |solver: &mut Self, all: &Placed| solver.is_largest_needless(plans, all, &largest);
            if self.for_all_placements(plans, &choice.placed, is_found)
                && test_hooks::allows("subsets left out")
            {
                self.needless.note_left_out(open_rows);
                return Continue(());
            }
        }
        self.choose_subset(choice, next, found)
    }

    /// Whether each way to place the remaining orbits passes the `test`.
    fn for_all_placements(
        &mut self,
        plans: &[Plan],
        placed: &Placed,
        test: impl Fn(&mut Self, &Placed) -> bool,
    ) -> bool {
        let mut stop_at_a_failure = |solver: &mut Self, all: &Placed| {
            if test(solver, all) { Continue(()) } else { Break(()) }
        };
        self.each_placement(plans, &mut placed.clone(), &mut stop_at_a_failure).is_continue()
    }

    /// Calls `then` with each way to give a row to the orbits of `plans` that have none yet.
    fn each_placement(
        &mut self,
        plans: &[Plan],
        placed: &mut Placed,
        then: &mut dyn FnMut(&mut Self, &Placed) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some(p) = (0..plans.len()).find(|p| placed[*p].len() < plans[*p].orbits) else {
            return then(self, placed);
        };
        for (r, (row, _)) in plans[p].rows.iter().enumerate() {
            if row.places.first().is_some_and(|(orbit, _)| *orbit == placed[p].len()) {
                placed[p].push(r);
                // More rows mend no cycle and no freshness.
                if self.may_take(plans, placed, |_| true) {
                    deep(|| self.each_placement(plans, placed, then))?;
                }
                placed[p].pop();
            }
        }
        Continue(())
    }

    /// Whether these rows pass the occurs check and freshness, and the state that they lead to `is_wanted`.
    /// Everything is taken back.
    pub(super) fn may_take(
        &mut self,
        plans: &[Plan],
        rows: &[Vec<usize>],
        is_wanted: impl Fn(&Self) -> bool,
    ) -> bool {
        let before = self.checkpoint();
        self.take_rows(plans, rows);
        let may_take = self.simplify() && is_wanted(self);
        self.go_back(before);
        may_take
    }

    /// The rows solve the equations and the fixed-point equations. What is left is the occurs check
    /// and freshness.
    fn take_rows(&mut self, plans: &[Plan], chosen: &[Vec<usize>]) {
        for index in (0..self.store.postponed.len()).rev() {
            self.store.take(index);
        }
        for (Plan { system, rows, .. }, subset) in plans.iter().zip(chosen) {
            let rows = subset.iter().map(|r| (&rows[*r].0, &rows[*r].1));
            for (row, z) in rows.clone() {
                if row.places.is_empty()
                    && let Some(z) = z.as_var()
                {
                    for h in system.group.generators(row.fixed_by) {
                        self.store.fix(h, z);
                    }
                }
            }
            for (x, value) in system.values(rows) {
                self.todo
                    .extend(self.store.fresh_for(x).iter().map(|a| Goal::Fresh(*a, value.clone())));
                self.store.bind(x, value.into());
                self.unchecked.push(x);
            }
        }
    }
}
