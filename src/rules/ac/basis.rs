//! The minimal solutions of a linear Diophantine equation, by Clausen and Fortenbacher's walk.
//!
//! A solution is built one unit at a time, always on the side that is behind, which keeps the
//! difference between the sides within the largest coefficient. Each side takes its columns in
//! order, so each solution has one walk. A walk is dropped once it holds a smaller solution.

use super::Table;
use crate::halt::{self, Halt, deep, tick};
use crate::term::Side;
use itertools::Itertools;
use num_bigint::BigUint;
use std::cmp::Reverse;
use std::ops::Range;

/// The most rows that a basis may have.
const MAX_ROWS: usize = 200_000;

/// The rows that a child can use. Past the limit on rows, the work stops.
pub fn usable_basis(table: &Table) -> Vec<BasisRow> {
    basis(table, true)
        .unwrap_or_else(|| halt::raise(Halt::Limit("200,000 rows in a Diophantine basis")))
}

/// The columns in which a solution is not zero, in order, each with its value.
pub type BasisRow = Vec<(usize, usize)>;

/// One side of a solution under way.
#[derive(Clone)]
struct Half {
    /// The columns that may still be taken.
    open: Range<usize>,
    total: usize,
    /// Bit n says that some of the units taken add up to n.
    subtotals: BigUint,
}

/// The basis in the order of the Talk's tables: by the value of a side, then lexicographically.
/// With `usable`, only the rows that give no rigid column more than 1. `None` if it is too large.
pub fn basis(table: &Table, usable: bool) -> Option<Vec<BasisRow>> {
    let split = table.on(Side::Left).count();
    let start = |open| Half { open, total: 0, subtotals: 1u8.into() };
    let mut walk = Walk { table, usable, taken: Vec::new(), rows: Vec::new() };
    walk.extend(&start(0..split), &start(split..table.columns.len()))?;
    walk.rows.sort_by_cached_key(|(total, row)| {
        (*total, row.iter().map(|&(column, times)| (Reverse(column), times)).collect_vec())
    });
    Some(walk.rows.into_iter().map(|(_, row)| row).collect())
}

struct Walk<'a> {
    table: &'a Table,
    usable: bool,
    taken: Vec<usize>,
    rows: Vec<(usize, BasisRow)>,
}

impl Walk<'_> {
    /// Takes one more unit on the side that is `behind`, in each way.
    fn extend(&mut self, behind: &Half, ahead: &Half) -> Option<()> {
        for index in behind.open.clone() {
            tick();
            let column = &self.table.columns[index];
            let grown = Half {
                open: index + usize::from(self.usable && column.rigid)..behind.open.end,
                total: behind.total + column.coefficient,
                subtotals: &behind.subtotals | (&behind.subtotals << column.coefficient),
            };
            // The sides may share the subtotal 0 and, if they are level, their total. Any other
            // that they share is a smaller solution.
            let level = grown.total == ahead.total;
            if (&grown.subtotals & &ahead.subtotals).count_ones() > 1 + u64::from(level) {
                continue;
            }
            self.taken.push(index);
            if level {
                let row = self
                    .taken
                    .iter()
                    .sorted()
                    .dedup_with_count()
                    .map(|(times, column)| (*column, times));
                self.rows.push((grown.total, row.collect()));
            } else if grown.total < ahead.total {
                deep(|| self.extend(&grown, ahead))?;
            } else {
                deep(|| self.extend(ahead, &grown))?;
            }
            self.taken.pop();
            if self.rows.len() > MAX_ROWS {
                return None;
            }
        }
        Some(())
    }
}
