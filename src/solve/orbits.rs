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
use std::collections::BTreeMap;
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
            let Shape::Sum(f, _) = s.term.shape() else { return self.branch_on(index, found) };
            let table = self.table(*f, s, t);
            if !table.has_choice() || table.is_rigid(Side::Left) || table.is_rigid(Side::Right) {
                return self.branch_on(index, found);
            }
            tables.push(table);
        }
        if let Some((x, symbols)) = self.shared_variable(&mut tables) {
            for f in symbols {
                self.branch_after(|solver| solver.decided.owners.insert_mut(x, f), found)?;
            }
            return Continue(());
        }
        let systems = self.linear_systems(&tables);
        if self.contradicts_a_decision() {
            return Continue(());
        }

        // First as if all that is in doubt differed, which gives the most general answers.
        let mut doubts: Vec<Question> = Vec::new();
        let mut orbits = Vec::new();
        for system in &systems {
            orbits.push(self.orbits_of_constants(system, &mut doubts));
        }
        let vars_in_use = self.vars_in_use;
        if let Some(plans) = self.plans(systems, &orbits) {
            self.choose_rows(&plans, &mut Vec::new(), found)?;
        }
        self.vars_in_use = vars_in_use;
        // Then with each doubt as the first that is an equality after all.
        for n in 0..doubts.len() {
            self.branch_after(|solver| solver.decide(&doubts[..n], &doubts[n]), found)?;
        }
        Continue(())
    }

    fn decide(&mut self, different: &[Question], equal: &Question) {
        for question in different {
            self.decided.answers.push_front_mut((question.clone(), false));
        }
        self.decided.answers.push_front_mut((equal.clone(), true));
        self.todo.push(Goal::Equal(equal.clone()));
    }

    fn linear_systems(&self, tables: &[Table]) -> Vec<LinearSystem> {
        let mut by_symbol: BTreeMap<Symbol, Vec<&Table>> = BTreeMap::new();
        for table in tables {
            by_symbol.entry(table.symbol).or_default().push(table);
        }
        let mut all = Vec::new();
        for tables in by_symbol.values() {
            all.extend(systems(tables, |x| self.store.fixing(x).to_vec()));
        }
        all
    }

    fn plans(&mut self, systems: Vec<LinearSystem>, orbits: &[Vec<Orbit>]) -> Option<Vec<Plan>> {
        let mut plans = Vec::new();
        for (system, orbits) in systems.into_iter().zip(orbits) {
            plans.push(self.plan(system, orbits)?);
        }
        Some(plans)
    }

    /// Makes each variable that has been given to one symbol a constant in the equations of the
    /// others, and finds one that several symbols still share.
    fn shared_variable(&self, tables: &mut [Table]) -> Option<(Var, Vec<Symbol>)> {
        let mut uses = Vec::new();
        for Table { symbol, columns, .. } in tables {
            for column in columns.iter_mut().filter(|column| !column.rigid) {
                let x = column.term.vars().next()?;
                column.rigid = self.decided.owners.get(&x).is_some_and(|owner| owner != symbol);
                if !column.rigid {
                    uses.push((x, *symbol));
                }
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
            for row in solutions {
                if let Some((orbit, _)) = row.places.first() {
                    let term = orbits[*orbit].term.clone();
                    // Every subset with a row that puts a variable inside itself would fail.
                    let takers =
                        row.gets.iter().map(|own| system.variables[own.variable].1).collect_vec();
                    if !term.vars().any(|x| takers.contains(&x)) {
                        rows.push((row, term));
                    }
                }
            }
        }
        if rows.iter().map(|(row, _)| row.places[0].0).unique().count() < orbits.len() {
            return None;
        }
        for row in system.basis(0) {
            rows.push((row, self.new_var()));
        }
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
        // Each variable takes any number of rows, and each orbit of constants exactly one.
        let rigid = [vec![false; system.variables.len()], vec![true; *orbits]].concat();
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
