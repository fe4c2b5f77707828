//! Pseudo-cycles (CU Def. 12).

use crate::term::{Atom, Perm, Symbol, Term};
use itertools::Itertools;

/// How many pseudo-cycles of a level are kept, the shortest first.
const PER_LEVEL: usize = 12;
const MAX_CYCLES: usize = 16;
/// A longer cycle is described, but its pseudo-cycles are not written out.
const MAX_LENGTH: usize = 64;

pub struct CycleReport {
    pub atoms: Vec<Atom>,
    /// Level 0 holds the trivial pseudo-cycle, and each level the first instances of the one before.
    pub levels: Vec<Level>,
}

pub struct Level {
    /// A pseudo-cycle of one element is unitary.
    pub cycles: Vec<Vec<Term>>,
    /// Whether the level has more than these.
    pub shortened: bool,
}

/// The first cycles of `pi` with their pseudo-cycles, built with the commutative `symbols`.
pub fn pseudo_cycles(pi: &Perm, symbols: &[Symbol]) -> Vec<CycleReport> {
    let report = |atoms: Vec<Atom>| {
        let trivial = Level {
            cycles: vec![atoms.iter().copied().map(Term::atom).collect()],
            shortened: false,
        };
        // Enough levels to halve as often as is possible, and one more.
        let count =
            if atoms.len() > MAX_LENGTH { 0 } else { atoms.len().trailing_zeros() as usize + 2 };
        let levels = std::iter::successors(Some(trivial), |level| next_level(level, symbols))
            .take(count)
            .collect();
        CycleReport { atoms, levels }
    };
    pi.cycles().into_iter().take(MAX_CYCLES).map(report).collect()
}

/// Each element is joined with the one `distance` further on. At half the length the elements
/// coincide in pairs, by commutativity, and the pseudo-cycle is half as long.
fn next_level(level: &Level, symbols: &[Symbol]) -> Option<Level> {
    let ways = level
        .cycles
        .iter()
        .flat_map(|cycle| (1..=cycle.len() / 2).map(move |distance| (cycle, distance)));
    let first_instance = |((cycle, distance), f): ((&Vec<Term>, usize), &Symbol)| {
        let length = if 2 * distance == cycle.len() { distance } else { cycle.len() };
        (0..length)
            .map(|i| Term::comm(*f, cycle[i].clone(), cycle[(i + distance) % cycle.len()].clone()))
            .collect_vec()
    };
    let mut cycles = ways.cartesian_product(symbols).map(first_instance).collect_vec();
    cycles.sort_by_key(Vec::len);
    let shortened = level.shortened || cycles.len() > PER_LEVEL;
    cycles.truncate(PER_LEVEL);
    (!cycles.is_empty()).then_some(Level { cycles, shortened })
}
