//! AC-unification that ends: all the AC equations that are left are solved at once, as linear
//! systems over the groups of their permutations. docs/orbits.md has the proof sketch.
//!
//! No new variable is made until the last step. Before it, each branching binds a variable or
//! settles one of finitely many questions.

use super::orbit_case_splits;
use super::orbit_constants::Question;
use super::orbit_plan::{Plan, placements};
use super::orbit_rows::Choice;
use super::search::{Found, Goal, Solver};
use crate::halt;
use crate::rules::ac::Table;
use crate::rules::orbit::{LinearSystem, systems};
use crate::term::{Shape, Side, Symbol, Var};
use crate::test_hooks;
use itertools::{Itertools, izip};
use std::collections::BTreeMap;
use std::ops::ControlFlow::{self, Continue};
use std::rc::Rc;

/// So many times all the case splits are tried in their order, which scripts may have come to rely on for
/// the order of the answers. After that, only those that are needed. The tests' problems are small.
const IN_ORDER: usize = if cfg!(test) { 1 } else { 200 };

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
            // X + X = Y + Y says no more than X = Y.
            if let [one, other] = &table.columns[..]
                && one.coefficient == other.coefficient
                && !self.is_in_order()
            {
                self.store.take(index);
                return self.branch([Goal::equal(&one.term, &other.term)], found);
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
        self.solve_systems(systems, found)
    }

    /// First as if the constants of each case split differed, which gives the most general answers.
    fn solve_systems(&mut self, systems: Vec<LinearSystem>, found: &mut Found) -> ControlFlow<()> {
        self.systems_solved += 1;
        let is_in_order = self.is_in_order();
        let assumed = if is_in_order { None } else { Some(self.store.assumed()) };
        if self.contradicts_a_decision(assumed.as_ref()) {
            return Continue(());
        }
        let mut splits: Vec<Question> = Vec::new();
        let (mut orbits, mut rows) = (Vec::new(), Vec::new());
        for system in &systems {
            orbits.push(self.orbits_of_constants(system, &mut splits, assumed.as_ref()));
        }
        if !splits.is_empty()
            && !self.shadow_may_have_a_solution()
            && test_hooks::allows("the shadow")
        {
            return Continue(());
        }
        for (system, orbits) in systems.iter().zip(&orbits) {
            let placing = placements(system, orbits);
            if let Some(needed) = orbit_case_splits::needed(system, orbits, &placing) {
                if !is_in_order && test_hooks::allows("the needed splits") {
                    splits = needed.into_iter().map(|n| splits[n].clone()).collect();
                }
                return self.settle(&splits, found);
            }
            rows.push(placing);
        }
        let mut idle = Vec::new();
        if !is_in_order {
            for (system, orbits, placing) in izip!(&systems, &orbits, &rows) {
                idle.extend(
                    halt::catch_limit(|| orbit_case_splits::idle(system, orbits, placing))
                        .unwrap_or_default(),
                );
            }
        }
        if !idle.is_empty() && test_hooks::allows("an idle split") {
            splits =
                (0..).zip(splits).filter(|(n, _)| !idle.contains(n)).map(|(_, own)| own).collect();
        }
        let before = self.checkpoint();
        let plans: Rc<[Plan]> = izip!(systems, &orbits, rows)
            .map(|(system, orbits, rows)| self.plan(system, orbits.len(), rows))
            .collect();
        self.choose_rows(&Choice::new(&plans), found)?;
        self.go_back(before);
        self.decided.plans.push_front_mut(plans);
        self.settle(&splits, found)
    }

    fn is_in_order(&self) -> bool {
        self.systems_solved <= IN_ORDER
    }

    /// Searches with each case split as the first that is an equality after all.
    fn settle(&mut self, splits: &[Question], found: &mut Found) -> ControlFlow<()> {
        for n in 0..splits.len() {
            self.branch_after(|solver| solver.decide(&splits[..n], &splits[n]), found)?;
        }
        Continue(())
    }

    fn decide(&mut self, different: &[Question], equal: &Question) {
        for question in different {
            self.decided.questions.push_front_mut((question.clone(), false));
        }
        self.decided.questions.push_front_mut((equal.clone(), true));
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
}
