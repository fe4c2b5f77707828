//! Counts the subsets of a basis that are dropped, without listing them.

use super::{BasisRow, Table};
use crate::halt;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

pub struct Census {
    pub subsets: BigUint,
    /// Those that leave no column at zero.
    pub covering: BigUint,
    /// Those of them that give each rigid column exactly one variable.
    pub admissible: BigUint,
}

/// `None` if there are too many columns for the counting to be quick.
pub fn census(table: &Table, rows: &[BasisRow]) -> Option<Census> {
    let all = 1u128.checked_shl(u32::try_from(table.columns.len()).ok()?)? - 1;
    let bits = |row: &BasisRow| row.iter().map(|(column, _)| 1u128 << column).sum::<u128>();
    let rigid =
        (table.columns.iter().enumerate()).map(|(i, c)| u128::from(c.rigid) << i).sum::<u128>();

    // How many subsets of the rows so far cover each set of columns, none of `once` twice.
    let count = |rows: &mut dyn Iterator<Item = &BasisRow>, once: u128| {
        let mut ways = FxHashMap::from_iter([(0u128, BigUint::from(1u8))]);
        for row in rows.map(bits) {
            for (covered, count) in ways.clone() {
                halt::tick();
                if covered & row & once == 0 {
                    *ways.entry(covered | row).or_default() += count;
                }
            }
        }
        ways.remove(&all).unwrap_or_default()
    };
    halt::within(2_000_000, || Census {
        subsets: BigUint::from(1u8) << rows.len(),
        covering: count(&mut rows.iter(), 0),
        admissible: count(&mut rows.iter().filter(|row| table.allows(row)), rigid),
    })
}
