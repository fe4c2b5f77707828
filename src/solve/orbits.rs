//! AC-unification that ends: all the AC equations that are left are solved at once, as linear
//! systems over the groups of their permutations. docs/orbits.md has the proof sketch.
//!
//! No new variable is made until the last step. Before it, each branching binds a variable or
//! settles one of finitely many questions.

use super::constants::{Orbit, Question};
use super::search::{Found, Goal, Solver};
use crate::rules::ac::{Table, for_each_cover};
use crate::rules::orbit::{LinearSystem, OrbitRow, systems};
use crate::term::{Shape, Side, Symbol, Term, Var};
use itertools::Itertools;
use std::ops::ControlFlow::{self, Continue};

/// One system, with all that its answers are made of.
struct Plan {
    system: LinearSystem,
    /// Each row with its Z: a constant that it places, or a new variable.
    rows: Vec<(OrbitRow, Term)>,
    orbits: usize,
}

impl Solver<'_> {
    pub(super) fn solve_orbits(&mut self, found: &mut Found) -> ControlFlow<()> {
        (self.has_used_orbits, self.may_repeat) = (true, true);
        let mut tables = Vec::new();
        // What can be done without new variables comes first.
        for (index, (s, t)) in self.store.postponed.clone().iter().enumerate() {
            let table = if let Shape::Sum(f, _) = s.term.shape() {
                Some(self.table(*f, s, t))
            } else {
                None
            };
            match table.filter(|table| {
                table.has_choice() && !table.is_rigid(Side::Left) && !table.is_rigid(Side::Right)
            }) {
                Some(table) => tables.push(table),
                None => return self.branch_on(index, found),
            }
        }
        if let Some((x, symbols)) = self.shared_variable(&mut tables) {
            return symbols.into_iter().try_for_each(|f| {
                self.branch_after(|solver| solver.decided.owners.insert_mut(x, f), found)
            });
        }
        let by_symbol = tables
            .iter()
            .into_group_map_by(|table| table.symbol)
            .into_iter()
            .sorted_by_key(|(f, _)| *f);
        let systems = by_symbol
            .flat_map(|(_, tables)| systems(&tables, |x| self.store.fixing(x).to_vec()))
            .collect_vec();
        if self.contradicts_a_decision() {
            return Continue(());
        }

        // First as if all that is in doubt differed, which gives the most general answers.
        let mut doubts: Vec<Question> = Vec::new();
        let orbits = systems
            .iter()
            .map(|system| self.orbits_of_constants(system, &mut doubts))
            .collect_vec();
        let vars_in_use = self.vars_in_use;
        let plans: Option<Vec<Plan>> = systems
            .into_iter()
            .zip(orbits)
            .map(|(system, orbits)| self.plan(system, &orbits))
            .collect();
        if let Some(plans) = plans {
            self.choose_rows(&plans, &mut Vec::new(), found)?;
        }
        self.vars_in_use = vars_in_use;
        (0..doubts.len()).try_for_each(|n| {
            let merge = |solver: &mut Self| {
                doubts[..n].iter().for_each(|question| {
                    solver.decided.answers.push_front_mut((question.clone(), false))
                });
                solver.decided.answers.push_front_mut((doubts[n].clone(), true));
                solver.todo.push(Goal::Equal(doubts[n].clone()));
            };
            self.branch_after(merge, found)
        })
    }

    /// Makes each variable that has been given to one symbol a constant in the equations of the
    /// others, and finds one that several symbols still share.
    fn shared_variable(&self, tables: &mut [Table]) -> Option<(Var, Vec<Symbol>)> {
        let mut uses = Vec::new();
        for Table { symbol, columns, .. } in tables {
            for column in columns.iter_mut().filter(|column| !column.rigid) {
                let x = column.term.vars().next()?;
                column.rigid = self.decided.owners.get(&x).is_some_and(|owner| owner != symbol);
                uses.extend((!column.rigid).then_some((x, *symbol)));
            }
        }
        let symbols = uses.into_iter().sorted().dedup().into_group_map();
        symbols.into_iter().filter(|(_, symbols)| symbols.len() > 1).min()
    }

    /// The minimal ways to place each orbit of constants, and the basis for all other terms.
    /// `None` if an orbit cannot be placed.
    fn plan(&mut self, system: LinearSystem, orbits: &[Orbit]) -> Option<Plan> {
        let mut rows = Vec::new();
        for fixed_by in orbits.iter().map(|orbit| orbit.fixed_by).unique() {
            let alike = orbits.iter().positions(|orbit| orbit.fixed_by == fixed_by).collect_vec();
            let extra = alike.iter().map(|n| orbits[*n].occurrences.clone()).collect_vec();
            let solutions =
                system.solutions(fixed_by, &extra, std::slice::from_ref(&(0..alike.len())), |n| {
                    (alike[n], 0)
                });
            rows.extend(
                solutions
                    .into_iter()
                    .filter_map(|row| Some((orbits[row.places.first()?.0].term.clone(), row)))
                    .map(|(t, row)| (row, t)),
            );
        }
        if rows.iter().map(|(row, _)| row.places[0].0).unique().count() < orbits.len() {
            return None;
        }
        let basis = system.basis(0);
        let vars = self.new_vars(basis.len());
        rows.extend(basis.into_iter().zip(vars));
        Some(Plan { system, rows, orbits: orbits.len() })
    }

    /// Chooses a subset of the rows of each plan that has none in `chosen` yet.
    fn choose_rows(
        &mut self,
        plans: &[Plan],
        chosen: &mut Vec<Vec<usize>>,
        found: &mut Found,
    ) -> ControlFlow<()> {
        let Some(Plan { system, rows, orbits }) = plans.get(chosen.len()) else {
            return self.branch_after(|solver| solver.take_rows(plans, chosen), found);
        };
        let rigid = system
            .variables
            .iter()
            .map(|_| false)
            .chain(std::iter::repeat_n(true, *orbits))
            .collect_vec();
        let covers = rows.iter().map(|(row, _)| system.cover(row)).collect_vec();
        for_each_cover(&rigid, &covers, &mut |subset| {
            chosen.push(subset.to_vec());
            crate::halt::deep(|| self.choose_rows(plans, chosen, found))?;
            chosen.pop();
            Continue(())
        })
    }

    /// The rows solve the equations and the fixed-point equations. What is left is the occurs check
    /// and freshness.
    fn take_rows(&mut self, plans: &[Plan], chosen: &[Vec<usize>]) {
        (0..self.store.postponed.len()).rev().for_each(|index| _ = self.store.take(index));
        for (Plan { system, rows, .. }, subset) in plans.iter().zip(chosen) {
            let rows = subset.iter().map(|r| (&rows[*r].0, &rows[*r].1));
            for (row, z) in rows.clone().filter(|(row, _)| row.places.is_empty()) {
                let fixing = system.group.generators(row.fixed_by).into_iter();
                fixing.cartesian_product(z.vars().next()).for_each(|(h, z)| self.store.fix(h, z));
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
