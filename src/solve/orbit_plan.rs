//! What the answers of one linear system are made of: the rows that place its constants, and the others.

use crate::rules::ac::for_each_cover;
use crate::rules::orbit::group::Subgroup;
use crate::rules::orbit::{Extra, LinearSystem, OrbitRow};
use crate::term::Term;
use itertools::Itertools;
use std::ops::ControlFlow;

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
    /// The rows `placed`, and all those that place nothing.
    pub fn with_all(&self, placed: &[usize]) -> Vec<usize> {
        let is_usable = |r: &usize| placed.contains(r) || self.rows[*r].0.places.is_empty();
        (0..self.rows.len()).filter(is_usable).collect()
    }

    /// Visits each subset that has the rows `placed`, and leaves no variable empty.
    pub fn each_subset(
        &self,
        placed: &[usize],
        visit: &mut dyn FnMut(Vec<usize>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let usable = self.with_all(placed);
        // Each variable takes any number of rows, and each orbit of constants exactly one.
        let rigid = [vec![false; self.system.variables.len()], vec![true; self.orbits]].concat();
        let covers = usable.iter().map(|r| self.system.cover(&self.rows[*r].0)).collect_vec();
        for_each_cover(&rigid, &covers, &mut |subset| {
            visit(subset.iter().map(|n| usable[*n]).collect())
        })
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
