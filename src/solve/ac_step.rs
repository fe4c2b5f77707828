//! The solver's AC step. Against a side that cannot grow it matches. Otherwise it is Stickel's step,
//! unless that could loop.

use super::assumptions::Assumptions;
use super::multiset_matching::Sharing;
use super::search::{Found, Goal, Solver};
use super::store::Equation;
use crate::rules::ac::{BasisRow, Column, Table, for_each_admissible, usable_basis};
use crate::term::{Atom, Canon, Delayed, Resolver, Shape, Side, Symbol, Term, Var};
use itertools::Itertools;
use std::ops::ControlFlow::{self, Continue};

/// No proof says that Stickel's steps end on nominal terms, even where none of them has a variable
/// under two permutations. So a branch may have only this many.
const NOMINAL_STEPS: usize = 8;

impl Solver<'_> {
    pub(super) fn is_fresh(&self, a: Atom, x: Var) -> bool {
        self.store.is_fresh(a, x)
            || self.regime.assumed.is_some_and(|assumed| assumed.is_fresh(a, x))
    }

    /// Normal forms under all that this branch assumes or is assumed.
    pub(super) fn canon_here(&self) -> Canon<impl Fn(Atom, Var) -> bool> {
        let canon = Canon::new(|a, x| self.is_fresh(a, x));
        match self.regime.assumed {
            Some(assumed) => assumed.with_fixpoints(canon),
            None => canon,
        }
    }

    fn may_unify(&self, s: &Term, t: &Term) -> bool {
        self.ways(&s.clone().into(), &t.clone().into()) > 0
    }

    pub(super) fn table(&self, f: Symbol, s: &Delayed, t: &Delayed) -> Table {
        let mut sigma = Resolver::new(|x| self.store.image(x));
        let (s, t) = (sigma.resolve(&s.perm, &s.term), sigma.resolve(&t.perm, &t.term));
        Table::new(f, s.summands(f), t.summands(f), &mut self.canon_here(), self.regime.protects)
    }

    /// Notes whether the answer of this solved state was an instance of an earlier one.
    pub(super) fn note_an_answer(&self, is_needless: bool) {
        if self.has_used_orbits {
            self.needless.note(is_needless, self.stickel_steps > 0);
        }
    }

    /// Makes this solver leave out Stickel's steps.
    pub(super) fn by_orbits(mut self) -> Self {
        self.is_by_orbits = true;
        (self.has_used_orbits, self.may_repeat) = (true, true);
        self
    }

    fn could_loop(&self, table: &Table) -> bool {
        self.is_by_orbits
            || table.loop_bound(None).is_some()
            || (!self.regime.is_first_order && self.stickel_steps >= NOMINAL_STEPS)
            || !self.decided.questions.is_empty()
            || !self.decided.owners.is_empty()
    }

    pub(super) fn branch_ac(
        &mut self,
        f: Symbol,
        equation: Equation,
        found: &mut Found,
    ) -> ControlFlow<()> {
        let table = self.table(f, &equation.0, &equation.1);
        self.branch_on_table(equation, table, found)
    }

    pub(super) fn branch_on_table(
        &mut self,
        equation: Equation,
        table: Table,
        found: &mut Found,
    ) -> ControlFlow<()> {
        if !table.has_choice() {
            return Continue(());
        }
        if table.columns.is_empty() {
            return self.branch([], found);
        }
        if self.goes_together(&table) {
            return self.match_together(equation, table, found);
        }
        let (pattern, subject) = match (table.is_rigid(Side::Left), table.is_rigid(Side::Right)) {
            (false, false) if self.could_loop(&table) => {
                self.store.postpone(equation);
                return self.solve_orbits(found);
            }
            (false, false) => {
                self.stickel_steps += 1;
                return self.stickel(&table, found);
            }
            (_, true) => (Side::Left, Side::Right),
            (true, false) => (Side::Right, Side::Left),
        };
        if table.on(pattern).any(|column| column.rigid) {
            return self.place_rigid(&table, pattern, subject, found);
        }
        if !self.counting_suffices(&table, pattern, subject) {
            return self.stickel(&table, found);
        }
        let sharing = Sharing::new(&table, pattern, subject, &mut self.canon_here());
        // Two ways to share out a ground subject differ in what some variable is.
        let is_ground = table.on(subject).all(|column| column.term.is_ground());
        self.may_repeat |= !is_ground;
        sharing.for_each(&mut |values| {
            self.solve_for(values.iter().map(|(x, t)| (x, t.clone())), is_ground, found)
        })
    }

    /// Searches with each argument equal to its value. If they are `apart`, the arguments are distinct
    /// variables that occur in no value, and can be bound with no more ado.
    fn solve_for<'t>(
        &mut self,
        values: impl DoubleEndedIterator<Item = (&'t Term, Term)>,
        apart: bool,
        found: &mut Found,
    ) -> ControlFlow<()> {
        let change = |solver: &mut Self| {
            for (argument, value) in values.rev().filter(|(argument, value)| *argument != value) {
                match argument.shape() {
                    Shape::Susp(pi, x) if apart => {
                        solver.assign(*x, Delayed { perm: pi.inverse(), term: value })
                    }
                    _ => solver.todo.push(Goal::Equal((argument.clone().into(), value.into()))),
                }
            }
        };
        self.branch_after(change, found)
    }

    /// Whether the variables of the pattern can share out the subject by counting its arguments.
    /// That fails only if a repeated variable could take arguments that become equal later.
    fn counting_suffices(&self, table: &Table, pattern: Side, subject: Side) -> bool {
        let mut vars = table.on(pattern).flat_map(|column| column.term.vars());
        let is_linear =
            vars.all_unique() && table.on(pattern).all(|column| column.coefficient == 1);
        if is_linear || table.on(subject).all(|column| column.term.is_ground()) {
            return true;
        }
        // Protected variables become equal only by new assumptions, or by fixed-point equations that
        // the normal forms do not know.
        let is_closed =
            table.on(subject).all(|column| column.term.vars().all(self.regime.protects));
        let is_first_order = table.columns.iter().all(|column| column.term.is_first_order());
        let has_normal_forms = self.regime.assumed.is_some_and(Assumptions::has_normal_forms);
        is_closed && (is_first_order || has_normal_forms)
    }

    /// Of the first few rigid arguments of the pattern, the one that may be the fewest of the
    /// subject's, with those.
    fn fewest_partners<'t>(
        &self,
        table: &'t Table,
        pattern: Side,
        subject: Side,
    ) -> Option<(&'t Column, Vec<&'t Column>)> {
        let mut best: Option<(&Column, Vec<&Column>)> = None;
        for column in table.on(pattern).filter(|column| column.rigid).take(8) {
            let mut partners = table.on(subject).collect_vec();
            partners.retain(|other| self.may_unify(&column.term, &other.term));
            if best.as_ref().is_none_or(|(_, fewest)| partners.len() < fewest.len()) {
                best = Some((column, partners));
            }
        }
        best
    }

    /// Equates a rigid argument of the pattern with each argument of the subject that it may be.
    fn place_rigid(
        &mut self,
        table: &Table,
        pattern: Side,
        subject: Side,
        found: &mut Found,
    ) -> ControlFlow<()> {
        let Some((column, partners)) = self.fewest_partners(table, pattern, subject) else {
            return Continue(());
        };
        let oriented = |p: &Term, s: &Term| {
            if pattern == Side::Left { Goal::equal(p, s) } else { Goal::equal(s, p) }
        };
        let others = without(table, column);
        self.may_repeat |= partners.len() > 1;
        for partner in partners {
            let first = oriented(&column.term, &partner.term);
            match (&others, without(table, partner)) {
                (Some(others), Some(rest)) => {
                    self.branch([oriented(others, &rest), first], found)?
                }
                (None, None) => self.branch([first], found)?,
                _ => {}
            }
        }
        Continue(())
    }

    fn stickel(&mut self, table: &Table, found: &mut Found) -> ControlFlow<()> {
        let mut rows = usable_basis(table);
        rows.retain(|row| {
            rigid_terms(table, row).windows(2).all(|pair| self.may_unify(pair[0], pair[1]))
        });

        // A row through a rigid column stands for that argument, and needs no variable.
        let (mut values, mut is_new) = (Vec::new(), Vec::new());
        for row in &rows {
            let rigid = rigid_terms(table, row);
            is_new.push(rigid.is_empty());
            values.push(if rigid.is_empty() { self.new_var() } else { rigid[0].clone() });
        }

        // Between distinct variables, with nothing else to solve, each subset is an answer of its own.
        let apart = table.columns.iter().all(|column| !column.rigid);
        self.may_repeat |=
            !(apart && self.store.postponed.is_empty() && self.store.fixpoints.is_empty());

        let mut units = vec![0; table.columns.len()];
        for_each_admissible(table, &rows, &mut |subset| {
            units.fill(0);
            for r in subset {
                for (column, times) in &rows[*r] {
                    units[*column] += times;
                }
            }
            // Nor does a row that is all there is in a variable's column: that variable stays.
            let value = |r: usize| match rows[r].iter().find(|(column, _)| units[*column] == 1) {
                Some((column, _)) if is_new[r] => &table.columns[*column].term,
                _ => &values[r],
            };
            let sums = table.sums(subset.iter().map(|&r| (&rows[r], value(r))));
            self.solve_for(table.columns.iter().map(|column| &column.term).zip(sums), apart, found)
        })
    }
}

/// The side of `taken`, with one of that argument fewer. `None` if nothing is left of it.
fn without(table: &Table, taken: &Column) -> Option<Term> {
    let mut arguments = Vec::new();
    for column in table.on(taken.side) {
        let times = column.coefficient - usize::from(std::ptr::eq(column, taken));
        arguments.extend(std::iter::repeat_n(column.term.clone(), times));
    }
    if arguments.is_empty() { None } else { Some(Term::sum(table.symbol, arguments)) }
}

fn rigid_terms<'t>(table: &'t Table, row: &BasisRow) -> Vec<&'t Term> {
    let columns = row.iter().map(|(index, _)| &table.columns[*index]);
    columns.filter(|column| column.rigid).map(|column| &column.term).collect()
}
