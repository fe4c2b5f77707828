//! The Hilbert basis of a system of linear equations: its minimal solutions in natural numbers.
//!
//! This is Pottier's completion. It starts from the unit vectors and takes one equation at a time.
//! Vectors on opposite sides of the equation are added, smallest sums first, and a sum is kept
//! unless a smaller vector on its own side can be taken out of it. Those that end on the equation
//! are the basis so far.

use crate::halt::{self, Halt};
use std::cmp::Ordering;
use std::ops::Range;

const MAX_UNKNOWNS: usize = 2_000;
const MAX_VECTORS: usize = 20_000;
/// How many times two vectors may be compared. It is about two seconds' work.
const MAX_COMPARISONS: usize = 1_500_000_000;

/// The unknowns that it has, each with its coefficient. They add up to zero.
pub type Equation = Vec<(usize, i64)>;

#[derive(Clone)]
struct Vector {
    counts: Vec<u32>,
    /// A bit for each unknown that is not zero. Unknowns may share a bit.
    support: u128,
    size: usize,
    /// What the equation in hand comes to.
    value: i64,
}

/// The vectors on one side of the equation, or on it.
#[derive(Default)]
struct Side {
    vectors: Vec<Vector>,
    /// Their supports side by side, so that the first test runs through memory in order.
    supports: Vec<u128>,
    /// The places of those of each size.
    of_size: Vec<Vec<usize>>,
}

impl Side {
    fn add(&mut self, vector: Vector) {
        self.of_size.resize(self.of_size.len().max(vector.size + 1), Vec::new());
        self.of_size[vector.size].push(self.vectors.len());
        self.supports.push(vector.support);
        self.vectors.push(vector);
    }

    fn reduces(&self, sum: &Vector, comparisons: &mut usize) -> bool {
        let is_below = |own: &Vector| {
            own.value.abs() <= sum.value.abs()
                && own.counts.iter().zip(&sum.counts).all(|(own, all)| own <= all)
        };
        let found = self
            .supports
            .iter()
            .zip(&self.vectors)
            .position(|(support, own)| support & !sum.support == 0 && is_below(own));
        *comparisons += found.unwrap_or(self.vectors.len()) + sum.counts.len();
        found.is_some()
    }
}

fn value(equation: &Equation, vector: &Vector) -> i64 {
    equation
        .iter()
        .map(|(unknown, coefficient)| coefficient * i64::from(vector.counts[*unknown]))
        .sum()
}

/// The minimal solutions in which the unknowns of each range of `at_most_one` add up to 0 or 1.
/// Past the limits the work stops.
pub fn basis(
    unknowns: usize,
    mut equations: Vec<Equation>,
    at_most_one: &[Range<usize>],
) -> Vec<Vec<u32>> {
    let too_large =
        || halt::raise(Halt::Limit("20,000 vectors, or of the work, in a Hilbert basis"));
    let unit = |own: usize| Vector {
        counts: (0..unknowns).map(|n| u32::from(n == own)).collect(),
        support: 1 << (own % 128),
        size: 1,
        value: 0,
    };
    if unknowns > MAX_UNKNOWNS {
        halt::raise(Halt::Limit("2,000 unknowns in a Hilbert basis"))
    }
    let (mut basis, mut comparisons): (Vec<Vector>, _) = ((0..unknowns).map(unit).collect(), 0);
    // The equation with the fewest pairs to add keeps the basis on the way small.
    let pairs = |equation: &Equation, basis: &[Vector]| {
        let on = |side| {
            basis.iter().filter(|vector| value(equation, vector).signum() == side).count() as i64
        };
        on(1) * on(-1) - on(1) - on(-1)
    };
    while let Some(next) = (0..equations.len()).min_by_key(|n| pairs(&equations[*n], &basis)) {
        let equation = equations.remove(next);
        comparisons += 8 * equations.len() * basis.len();
        let mut sides: [Side; 3] = Default::default();
        let side_of = |vector: &Vector| match vector.value.cmp(&0) {
            Ordering::Equal => 0,
            Ordering::Greater => 1,
            Ordering::Less => 2,
        };
        for vector in basis {
            let vector = Vector { value: value(&equation, &vector), ..vector };
            sides[side_of(&vector)].add(vector);
        }
        let mut size = 2;
        while size + 2 <= sides[1].of_size.len() + sides[2].of_size.len() {
            let of_size =
                |side: &Side, size: usize| side.of_size.get(size).cloned().unwrap_or_default();
            let sizes = (1..size)
                .map(|part| (of_size(&sides[1], part), of_size(&sides[2], size - part)))
                .collect::<Vec<_>>();
            for (above, below) in
                sizes.iter().flat_map(|(above, below)| itertools::iproduct!(above, below))
            {
                halt::tick();
                let (one, other) = (&sides[1].vectors[*above], &sides[2].vectors[*below]);
                let counts: Vec<u32> =
                    one.counts.iter().zip(&other.counts).map(|(m, n)| m + n).collect();
                let sum = Vector {
                    counts,
                    support: one.support | other.support,
                    size,
                    value: one.value + other.value,
                };
                let is_usable = at_most_one
                    .iter()
                    .all(|range| sum.counts[range.clone()].iter().sum::<u32>() <= 1);
                let own = side_of(&sum);
                comparisons += unknowns;
                if is_usable
                    && !sides[0].reduces(&sum, &mut comparisons)
                    && (own == 0 || !sides[own].reduces(&sum, &mut comparisons))
                {
                    sides[own].add(sum);
                }
                if comparisons > MAX_COMPARISONS
                    || sides.iter().map(|side| side.vectors.len()).sum::<usize>() > MAX_VECTORS
                {
                    too_large()
                }
            }
            size += 1;
        }
        basis = std::mem::take(&mut sides[0].vectors);
    }
    basis.into_iter().map(|vector| vector.counts).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::Dice;
    use itertools::Itertools;

    #[test]
    fn within_a_box_it_is_the_minimal_solutions_that_a_search_finds() {
        for seed in 0..150 {
            let mut dice = Dice::new(seed);
            let equations: Vec<Equation> = (0..1 + seed % 3)
                .map(|_| (0..5).map(|n| (n, dice.below(5) as i64 - 2)).collect())
                .collect();
            let solves = |v: &Vec<u32>| {
                equations
                    .iter()
                    .all(|own| own.iter().map(|(n, c)| c * i64::from(v[*n])).sum::<i64>() == 0)
            };
            let solutions =
                (0..5).map(|_| 0..6).multi_cartesian_product().skip(1).filter(solves).collect_vec();
            let is_minimal = |v: &&Vec<u32>| {
                !solutions.iter().any(|w| w != *v && w.iter().zip(*v).all(|(m, n)| m <= n))
            };
            let found = basis(5, equations.clone(), &[]);
            assert!(found.iter().all(solves));
            let small = found.iter().filter(|v| v.iter().all(|n| *n < 6)).sorted();
            assert!(small.eq(solutions.iter().filter(is_minimal)), "{equations:?}");
        }
    }
}
