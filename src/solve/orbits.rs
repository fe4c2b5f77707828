//! AC-unification that ends: all the AC equations that are left are solved at once, as linear
//! systems over the groups of their permutations. docs/orbits.md has the proof sketch.
//!
//! No new variable is made until the last step. Before it, each branching binds a variable or
//! settles one of finitely many questions.

use super::constants::{Orbit, Question};
use super::plan::{Plan, Row, placements, placements_if};
use super::search::{Found, Goal, Solver};
use crate::halt;
use crate::rules::ac::Table;
use crate::rules::orbit::{LinearSystem, systems};
use crate::term::{Shape, Side, Symbol, Var};
use crate::trail;
use itertools::{Itertools, izip};
use std::collections::BTreeMap;
use std::ops::ControlFlow::{self, Continue};
use std::rc::Rc;

/// If some orbit cannot be placed as it is, the fewest doubts of which one must be an equality.
/// If the list is empty, the branch has no solution.
fn needed_doubts(system: &LinearSystem, orbits: &[Orbit], placing: &[Row]) -> Option<Vec<usize>> {
    let mut fewest: Option<Vec<usize>> = None;
    for (n, orbit) in orbits.iter().enumerate() {
        if placing.iter().any(|(row, _)| row.places[0].0 == n) {
            continue;
        }
        let mut needed = orbit.may_be_another.clone();
        // A larger stabiliser cannot help if even the whole group does not.
        if !placements_if(system.group.whole(), system, orbits, &[n]).is_empty() {
            needed.extend(&orbit.may_be_fixed);
        }
        if fewest.as_ref().is_none_or(|fewest| needed.len() < fewest.len()) {
            fewest = Some(needed);
        }
    }
    fewest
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

        self.solve_systems(systems, found)
    }

    /// First as if all that is in doubt differed, which gives the most general answers.
    fn solve_systems(&mut self, systems: Vec<LinearSystem>, found: &mut Found) -> ControlFlow<()> {
        let mut doubts: Vec<Question> = Vec::new();
        let (mut orbits, mut rows) = (Vec::new(), Vec::new());
        for system in &systems {
            orbits.push(self.orbits_of_constants(system, &mut doubts));
        }
        if !doubts.is_empty() && !self.shadow_may_have_a_solution() && trail::allows("the shadow") {
            return Continue(());
        }
        for (system, orbits) in systems.iter().zip(&orbits) {
            let placing = placements(system, orbits);
            if let Some(needed) = needed_doubts(system, orbits, &placing) {
                let needed = needed.into_iter().map(|n| doubts[n].clone()).collect_vec();
                return self.settle_with_one_of(&needed, &doubts, found);
            }
            rows.push(placing);
        }
        let before = self.checkpoint();
        let plans: Rc<[Plan]> = izip!(systems, &orbits, rows)
            .map(|(system, orbits, rows)| self.plan(system, orbits.len(), rows))
            .collect();
        self.choose_rows(&plans, &mut vec![Vec::new(); plans.len()], &mut Vec::new(), found)?;
        self.go_back(before);
        self.decided.plans.push_front_mut(plans);
        self.settle(&doubts, found)
    }

    /// Searches with each doubt as the first that is an equality after all.
    fn settle(&mut self, doubts: &[Question], found: &mut Found) -> ControlFlow<()> {
        for n in 0..doubts.len() {
            self.branch_after(|solver| solver.decide(&doubts[..n], &doubts[n]), found)?;
        }
        Continue(())
    }

    /// The same, where some of the doubts are `needed`: one of them must be an equality. To try just
    /// those shows soonest that none can be. It finds the answers in another order than that of
    /// the doubts, which is kept for scripts, so it only asks whether there is one.
    fn settle_with_one_of(
        &mut self,
        needed: &[Question],
        doubts: &[Question],
        found: &mut Found,
    ) -> ControlFlow<()> {
        if self.is_probing {
            return self.settle(needed, found);
        }
        let before = self.checkpoint();
        self.is_probing = true;
        let probed = halt::catch_limit(|| self.settle(needed, &mut |_| ControlFlow::Break(())));
        self.is_probing = false;
        self.go_back(before);
        if probed == Ok(Continue(())) && trail::allows("the needed doubts") {
            return Continue(());
        }
        self.settle(doubts, found)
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
