//! The admissible subsets of a basis: those that leave no column at zero, and give each rigid
//! column exactly one variable. The search gives up a partial subset as soon as it cannot be
//! completed, so it never lists subsets to filter them.
//!
//! The order of the subsets is the order of an AC node's children, so saved sessions rely on it.
//! The solver relies on a subset coming after its own subsets (docs/orbits.md, "Needless answers").

use super::{BasisRow, Column, Table};
use crate::halt::deep;
use crate::term::{Side, Symbol, Term};
use std::ops::ControlFlow;

type Visit<'a> = dyn FnMut(&[usize]) -> ControlFlow<()> + 'a;

/// Calls `visit` with the rows of each admissible subset, in increasing order.
/// Every row must be one that the table allows.
pub fn for_each_admissible(table: &Table, rows: &[BasisRow], visit: &mut Visit) -> ControlFlow<()> {
    let mut sorted = Vec::new();
    search(table, rows, &mut |chosen| {
        sorted.clear();
        sorted.extend_from_slice(chosen);
        sorted.sort_unstable();
        visit(&sorted)
    })
}

/// The same for any system of equations, given which of its columns are rigid.
pub fn for_each_cover(rigid: &[bool], rows: &[BasisRow], visit: &mut Visit) -> ControlFlow<()> {
    // Columns with no weight give the search nothing to prune by but their being covered.
    let column = |&rigid| Column { term: Term::unit(), side: Side::Left, coefficient: 0, rigid };
    let table = Table {
        symbol: Symbol::new("+"),
        columns: rigid.iter().map(column).collect(),
        cancelled: Vec::new(),
    };
    for_each_admissible(&table, rows, visit)
}

/// The number of admissible subsets, unless there are more than `most`.
pub fn count_admissible(table: &Table, rows: &[BasisRow], most: usize) -> Option<usize> {
    let mut count = 0;
    let searched = search(table, rows, &mut |_| {
        count += 1;
        if count > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    searched.is_continue().then_some(count)
}

fn search(table: &Table, rows: &[BasisRow], visit: &mut Visit) -> ControlFlow<()> {
    let mut through = vec![Vec::new(); table.columns.len()];
    let mut free = Vec::new();
    let mut last_free = vec![None; table.columns.len()];
    for (r, row) in rows.iter().enumerate() {
        let mut rigid = row.iter().filter(|(column, _)| table.columns[*column].rigid);
        match rigid.next() {
            Some(&(first, _)) => through[first].push(r),
            None => {
                for &(column, _) in row.iter() {
                    last_free[column] = Some(free.len());
                }
                free.push(r);
            }
        }
    }
    let needy = |c: &usize| !table.columns[*c].rigid && last_free[*c].is_none();
    let mut search = Search {
        needy: (0..table.columns.len()).filter(needy).collect(),
        table,
        rows,
        through,
        free,
        last_free,
        covered: vec![0; table.columns.len()],
        empty_weight: [Side::Left, Side::Right].map(|side| table.weight(side)),
        rigid_side: [Side::Left, Side::Right].map(|side| table.is_rigid(side)),
        chosen: Vec::new(),
        visit,
    };
    search.cover_rigid(0)
}

struct Search<'a, 'v> {
    table: &'a Table,
    rows: &'a [BasisRow],
    /// For each rigid column, the rows whose first rigid column it is.
    through: Vec<Vec<usize>>,
    /// The rows with no rigid column.
    free: Vec<usize>,
    /// For each column, the last place in `free` of a row that covers it.
    last_free: Vec<Option<usize>>,
    /// The flexible columns that only a row through a rigid column can cover.
    needy: Vec<usize>,
    /// For each column, how many chosen rows cover it.
    covered: Vec<usize>,
    /// For each side, the coefficients of its uncovered columns, added up.
    empty_weight: [usize; 2],
    rigid_side: [bool; 2],
    chosen: Vec<usize>,
    visit: &'a mut Visit<'v>,
}

impl Search<'_, '_> {
    fn with_row(
        &mut self,
        r: usize,
        then: impl FnOnce(&mut Self) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let weight_before = self.empty_weight;
        for &(index, _) in &self.rows[r] {
            let column = &self.table.columns[index];
            self.covered[index] += 1;
            if self.covered[index] == 1 {
                self.empty_weight[column.side as usize] -= column.coefficient;
            }
        }
        self.chosen.push(r);
        deep(|| then(self))?;
        self.chosen.pop();
        self.rows[r].iter().for_each(|&(index, _)| self.covered[index] -= 1);
        self.empty_weight = weight_before;
        ControlFlow::Continue(())
    }

    /// Gives each rigid column from `from` on its one row.
    fn cover_rigid(&mut self, from: usize) -> ControlFlow<()> {
        // What is left of a rigid side must be enough for the empty columns of the other.
        if (0..2).any(|side| {
            self.rigid_side[side] && self.empty_weight[side] < self.empty_weight[1 - side]
        }) {
            return ControlFlow::Continue(());
        }
        let columns = &self.table.columns;
        let Some(next) = (from..columns.len()).find(|&c| columns[c].rigid && self.covered[c] == 0)
        else {
            let coverable = self.needy.iter().all(|c| self.covered[*c] > 0);
            return if coverable { self.cover_rest(0) } else { ControlFlow::Continue(()) };
        };
        for i in 0..self.through[next].len() {
            let r = self.through[next][i];
            if self.rows[r].iter().all(|&(c, _)| !columns[c].rigid || self.covered[c] == 0) {
                self.with_row(r, |search| search.cover_rigid(next + 1))?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Leaves out, and then takes, each free row from `place` on.
    fn cover_rest(&mut self, place: usize) -> ControlFlow<()> {
        let Some(&r) = self.free.get(place) else { return (self.visit)(&self.chosen) };
        let last_chance =
            |&(c, _): &(usize, usize)| self.covered[c] == 0 && self.last_free[c] == Some(place);
        if !self.rows[r].iter().any(last_chance) {
            deep(|| self.cover_rest(place + 1))?;
        }
        self.with_row(r, |search| search.cover_rest(place + 1))
    }
}
