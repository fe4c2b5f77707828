//! Case splits on whether two constants of a system are equal. Each is known by its number.

use super::orbit_plan::Orbit;
use super::orbit_plan::{Row, placements_if};
use crate::rules::orbit::group::Cosets;
use crate::rules::orbit::{LinearSystem, OrbitRow};

/// A larger group has too many subgroups to try them all.
const SMALL_GROUP: usize = 24;

/// If some orbit cannot be placed as it is, the fewest case splits of which one must be an equality.
/// If the list is empty, the branch has no solution.
pub fn needed(system: &LinearSystem, orbits: &[Orbit], placing: &[Row]) -> Option<Vec<usize>> {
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

/// Case splits on whether an orbit has a larger stabiliser, where that would give no new way to
/// place it.
pub fn idle(system: &LinearSystem, orbits: &[Orbit], placing: &[Row]) -> Vec<usize> {
    let mut idle = Vec::new();
    for (n, orbit) in orbits.iter().enumerate() {
        if system.group.order() <= SMALL_GROUP
            && !orbit.may_be_fixed.is_empty()
            && !gains_by_being_fixed(system, orbits, n, placing)
        {
            idle.extend(&orbit.may_be_fixed);
        }
    }
    idle
}

/// Whether some larger stabiliser of orbit `n` allows a placement that holds none of those in `placing`.
fn gains_by_being_fixed(
    system: &LinearSystem,
    orbits: &[Orbit],
    n: usize,
    placing: &[Row],
) -> bool {
    for larger in system.group.above(orbits[n].fixed_by) {
        let cosets = system.group.cosets(larger);
        let own = placing.iter().filter(|(row, _)| row.places[0].0 == n);
        let known: Vec<_> = own.map(|(row, _)| counts(system, row, &cosets)).collect();
        for (row, _) in placements_if(larger, system, orbits, &[n]) {
            let new = counts(system, &row, &cosets);
            if !known.iter().any(|old| old.iter().zip(&new).all(|(had, has)| had <= has)) {
                return true;
            }
        }
    }
    false
}

/// How often `row` gives each coset to each variable.
fn counts(system: &LinearSystem, row: &OrbitRow, cosets: &Cosets) -> Vec<i64> {
    let width = cosets.leaders.len();
    let mut counts = vec![0; system.variables.len() * width];
    for summand in &row.gets {
        counts[summand.variable * width + cosets.of[summand.g]] += summand.times;
    }
    counts
}
