//! What the answers of one linear system are made of: the rows that place its constants, and the others.

use crate::rules::orbit::group::Subgroup;
use crate::rules::orbit::{Extra, LinearSystem, OrbitRow};
use crate::term::Term;
use itertools::Itertools;

pub struct Orbit {
    /// The first of its constants.
    pub term: Term,
    pub fixed_by: Subgroup,
    pub occurrences: Extra,
    /// The numbers of the case splits on whether it has a larger stabiliser, and of those on whether
    /// it is another orbit.
    pub may_be_fixed: Vec<usize>,
    pub may_be_another: Vec<usize>,
}

/// A row with its Z: a constant that it places, or a new variable.
pub type Row = (OrbitRow, Term);

/// One system, with all that its answers are made of.
pub struct Plan {
    pub system: LinearSystem,
    pub rows: Vec<Row>,
    pub orbits: usize,
}

impl Plan {
    /// The number of the first row that places nothing. All later rows are like it.
    pub fn first_free(&self) -> usize {
        self.rows.partition_point(|(row, _)| !row.places.is_empty())
    }

    /// The rows `taken`, and all those from `next` on.
    pub fn with_the_rest(&self, taken: &[usize], next: usize) -> Vec<usize> {
        taken.iter().copied().chain(next..self.rows.len()).collect()
    }

    /// Whether those rows leave no variable empty.
    pub fn can_fill(&self, taken: &[usize], next: usize) -> bool {
        let mut is_filled = vec![false; self.system.variables.len()];
        for r in self.with_the_rest(taken, next) {
            for summand in &self.rows[r].0.gets {
                is_filled[summand.variable] = true;
            }
        }
        !is_filled.contains(&false)
    }
}

/// The minimal ways to place each orbit of constants.
pub fn placements(system: &LinearSystem, orbits: &[Orbit]) -> Vec<Row> {
    let mut rows = Vec::new();
    for fixed_by in orbits.iter().map(|orbit| orbit.fixed_by).unique() {
        let alike = orbits.iter().positions(|orbit| orbit.fixed_by == fixed_by).collect_vec();
        rows.extend(placements_if(fixed_by, system, orbits, &alike));
    }
    rows
}

/// Those of the orbits with the numbers `alike`, if `fixed_by` is what fixes them. None puts a
/// variable inside itself.
pub fn placements_if(
    fixed_by: Subgroup,
    system: &LinearSystem,
    orbits: &[Orbit],
    alike: &[usize],
) -> Vec<Row> {
    let extra = alike.iter().map(|n| orbits[*n].occurrences.clone()).collect_vec();
    let just_one = 0..alike.len();
    let mut rows = Vec::new();
    for row in system.solutions(fixed_by, &extra, &[just_one], |n| (alike[n], 0)) {
        let Some((orbit, _)) = row.places.first() else { continue };
        let term = orbits[*orbit].term.clone();
        if !row.gets.iter().any(|own| term.contains(system.variables[own.variable].1)) {
            rows.push((row, term));
        }
    }
    rows
}
