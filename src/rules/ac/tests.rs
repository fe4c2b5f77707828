use super::*;
use crate::generate::Dice;
use crate::term::{Side, Symbol};
use itertools::Itertools;

/// Up to three columns a side, with small coefficients, some of them rigid.
fn random_table(seed: u64) -> Table {
    let mut dice = Dice::new(seed);
    let sides = [Side::Left, Side::Right].map(|side| vec![side; 1 + dice.below(3)]).concat();
    let column = |side| Column {
        term: Term::unit(),
        side,
        coefficient: 1 + dice.below(4),
        rigid: dice.percent(35),
    };
    let columns = sides.into_iter().map(column).collect();
    Table { symbol: Symbol::new("+"), columns, cancelled: Vec::new() }
}

fn dense(table: &Table, row: &BasisRow) -> Vec<usize> {
    let value = |c| row.iter().find(|(column, _)| *column == c).map_or(0, |(_, times)| *times);
    (0..table.columns.len()).map(value).collect()
}

/// No minimal solution has a value above the largest coefficient (Huet).
fn basis_by_brute_force(table: &Table) -> Vec<Vec<usize>> {
    let total = |vector: &[usize], side| -> usize {
        let on_side = table.columns.iter().zip(vector).filter(|(column, _)| column.side == side);
        on_side.map(|(column, value)| column.coefficient * value).sum()
    };
    let vectors = table.columns.iter().map(|_| 0..=4).multi_cartesian_product().skip(1);
    let solutions = vectors.filter(|v| total(v, Side::Left) == total(v, Side::Right)).collect_vec();
    let is_below = |u: &Vec<usize>, v: &Vec<usize>| u != v && u.iter().zip(v).all(|(m, n)| m <= n);
    solutions.iter().filter(|v| !solutions.iter().any(|u| is_below(u, v))).cloned().collect()
}

#[test]
fn the_basis_equals_brute_force() {
    for seed in 0..300 {
        let table = random_table(seed);
        let whole = basis(&table, false).unwrap();
        let found = whole.iter().map(|row| dense(&table, row)).sorted().collect_vec();
        assert_eq!(found, basis_by_brute_force(&table), "seed {seed}");
        let usable = whole.into_iter().filter(|row| table.allows(row)).collect_vec();
        assert_eq!(basis(&table, true), Some(usable), "seed {seed}");
    }
}

#[test]
fn the_admissible_subsets_equal_those_that_filtering_finds() {
    let (mut with_choice, mut without) = (0, 0);
    for table in (0..400).map(random_table) {
        let rows = basis(&table, true).unwrap();
        if rows.len() > 11 {
            continue;
        }
        let is_admissible = |subset: &Vec<usize>| {
            table.columns.iter().enumerate().all(|(c, column)| {
                let units: usize = subset.iter().map(|r| dense(&table, &rows[*r])[c]).sum();
                units == 1 || (units > 1 && !column.rigid)
            })
        };
        let expected = (0..rows.len()).powerset().filter(is_admissible).sorted().collect_vec();
        let mut found = Vec::new();
        let _ = for_each_admissible(&table, &rows, &mut |subset| {
            found.push(subset.to_vec());
            ControlFlow::Continue(())
        });
        found.sort();
        assert_eq!(found, expected);
        assert_eq!(table.has_choice(), !expected.is_empty());
        assert_eq!(census(&table, &rows).unwrap().admissible, expected.len().into());
        *(if expected.is_empty() { &mut without } else { &mut with_choice }) += 1;
    }
    assert!(with_choice > 100 && without > 30, "{with_choice} and {without}");
}
