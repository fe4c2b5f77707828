//! The last step of the orbit method: it chooses a row to place each orbit of constants, and a subset
//! of the rows for all other terms.

use super::orbit_plan::{Plan, Row};
use super::search::{Found, Goal, Solver};
use crate::halt::deep;
use crate::rules::orbit::LinearSystem;
use crate::test_hooks;
use std::ops::ControlFlow::{self, Break, Continue};

/// For each plan, the row of each of its first orbits.
type Placed = Vec<Vec<usize>>;

impl Solver<'_> {
    /// Adds the rows for all other terms to those that place the constants.
    pub(super) fn plan(&mut self, system: LinearSystem, orbits: usize, mut rows: Vec<Row>) -> Plan {
        for row in system.basis(0) {
            rows.push((row, self.new_var()));
        }
        Plan { system, rows, orbits }
    }

    /// Searches on from each choice of rows. The first plans have their subsets in `chosen`, and
    /// the rows of their orbits in `placed`.
    pub(super) fn choose_rows(
        &mut self,
        plans: &[Plan],
        placed: &mut Placed,
        chosen: &mut Vec<Vec<usize>>,
        found: &mut Found,
    ) -> ControlFlow<()> {
        let p = chosen.len();
        let Some(plan) = plans.get(p) else {
            return self.branch_after(|solver| solver.take_rows(plans, chosen), found);
        };
        self.each_placement(&plans[..=p], placed, &mut |solver, placed| {
            if !solver.leads_to_a_needed_family(plans, placed)
                && test_hooks::allows("a family left out")
            {
                return Continue(());
            }
            solver.start_family(plans);
            let flow = plan.each_subset(&placed[p].clone(), &mut |subset| {
                chosen.push(subset);
                deep(|| solver.choose_rows(plans, placed, chosen, found))?;
                chosen.pop();
                Continue(())
            });
            solver.family = None;
            flow
        })
    }

    fn leads_to_a_needed_family(&mut self, plans: &[Plan], placed: &Placed) -> bool {
        let mut stop_if_needed = |solver: &mut Self, all: &mut Placed| {
            if solver.adds_nothing(plans, all) { Continue(()) } else { Break(()) }
        };
        self.each_placement(plans, &mut placed.clone(), &mut stop_if_needed).is_break()
    }

    /// Calls `then` with each way to give a row to the orbits of `plans` that have none yet.
    fn each_placement(
        &mut self,
        plans: &[Plan],
        placed: &mut Placed,
        then: &mut dyn FnMut(&mut Self, &mut Placed) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some(p) = (0..plans.len()).find(|p| placed[*p].len() < plans[*p].orbits) else {
            return then(self, placed);
        };
        for (r, (row, _)) in plans[p].rows.iter().enumerate() {
            if row.places.first().is_some_and(|(orbit, _)| *orbit == placed[p].len()) {
                placed[p].push(r);
                if self.may_take(plans, placed) {
                    deep(|| self.each_placement(plans, placed, then))?;
                }
                placed[p].pop();
            }
        }
        Continue(())
    }

    /// Whether these rows pass the occurs check and freshness. If not, no more rows can help.
    fn may_take(&mut self, plans: &[Plan], placed: &[Vec<usize>]) -> bool {
        let before = self.checkpoint();
        self.take_rows(plans, placed);
        let is_consistent = self.simplify();
        self.go_back(before);
        is_consistent
    }

    /// The rows solve the equations and the fixed-point equations. What is left is the occurs check
    /// and freshness.
    pub(super) fn take_rows(&mut self, plans: &[Plan], chosen: &[Vec<usize>]) {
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
