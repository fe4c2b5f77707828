//! From an AC equation to a linear Diophantine equation: one column for each argument that is
//! left when equivalent arguments have been cancelled.

use super::{BasisRow, basis};
use crate::halt;
use crate::term::{Atom, Canon, Perm, Shape, Side, Symbol, Term, Var};
use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use rustc_hash::FxHashMap;

/// Past this many symbols on a side, the rows that no child can use are not worth finding.
const WHOLE_BASIS_UP_TO: usize = 24;

pub struct Column {
    pub term: Term,
    pub side: Side,
    /// How often the argument occurs.
    pub coefficient: usize,
    /// A protected variable or a non-variable argument takes exactly one new variable.
    pub rigid: bool,
}

pub struct Table {
    pub symbol: Symbol,
    /// The left columns and then the right ones, each in the order of first occurrence.
    pub columns: Vec<Column>,
    /// The arguments that were taken off both sides, with how often.
    pub cancelled: Vec<(Term, usize)>,
}

impl Table {
    pub fn new(
        symbol: Symbol,
        left: &[Term],
        right: &[Term],
        canon: &mut Canon<impl Fn(Atom, Var) -> bool>,
        protected: impl Fn(Var) -> bool,
    ) -> Self {
        let mut counts: FxHashMap<Term, [usize; 2]> = FxHashMap::default();
        let mut firsts = Vec::new();
        for (i, (side, args)) in [(Side::Left, left), (Side::Right, right)].into_iter().enumerate()
        {
            for arg in args {
                let class = canon.of(&Perm::ID, arg);
                let count = counts.entry(class.clone()).or_default();
                count[i] += 1;
                if count[i] == 1 {
                    firsts.push((side, arg, class));
                }
            }
        }
        let mut table = Self { symbol, columns: Vec::new(), cancelled: Vec::new() };
        for (side, arg, class) in firsts {
            let [on_left, on_right] = counts[&class];
            let common = on_left.min(on_right);
            if side == Side::Left && common > 0 {
                table.cancelled.push((arg.clone(), common));
            }
            let coefficient = if side == Side::Left { on_left } else { on_right } - common;
            if coefficient > 0 {
                let rigid = !matches!(arg.shape(), Shape::Susp(_, x) if !protected(*x));
                table.columns.push(Column { term: arg.clone(), side, coefficient, rigid });
            }
        }
        table
    }

    pub fn on(&self, side: Side) -> impl Iterator<Item = &Column> + Clone {
        self.columns.iter().filter(move |column| column.side == side)
    }

    /// Whether no argument on this side can become a sum.
    pub fn is_rigid(&self, side: Side) -> bool {
        self.on(side).all(|column| column.rigid)
    }

    /// The number of arguments that are left on this side.
    pub fn weight(&self, side: Side) -> usize {
        self.on(side).map(|column| column.coefficient).sum()
    }

    /// Whether `row` gives no rigid column more than one variable.
    pub fn allows(&self, row: &BasisRow) -> bool {
        row.iter().all(|&(column, times)| times == 1 || !self.columns[column].rigid)
    }

    /// The basis as the Talk shows it, with the rows that no child can use, if it is small.
    pub fn whole_basis(&self) -> Option<Vec<BasisRow>> {
        let small = self.weight(Side::Left).max(self.weight(Side::Right)) <= WHOLE_BASIS_UP_TO;
        small.then(|| halt::within(200_000, || basis(self, false))).flatten().flatten()
    }

    /// Whether some subset of the basis is admissible. That is so just when the equation has a
    /// solution with 1 in each rigid column and at least 1 in each other, so no basis is needed.
    pub fn has_choice(&self) -> bool {
        let flexible =
            |side| self.on(side).filter(|c| !c.rigid).map(|c| c.coefficient).unique().collect_vec();
        let (left, right) = (self.weight(Side::Left), self.weight(Side::Right));
        let (lighter, heavier) =
            if left <= right { (Side::Left, Side::Right) } else { (Side::Right, Side::Left) };
        let (gap, up, down) = (left.abs_diff(right), flexible(lighter), flexible(heavier));
        if up.is_empty() {
            return gap == 0;
        }
        if !down.is_empty() {
            return gap % up.iter().chain(&down).fold(0, |gcd, c| c.gcd(&gcd)) == 0;
        }
        // Bit n of `reachable` says that the lighter side can grow by n.
        let mut reachable = BigUint::from(1u8);
        let mask = (BigUint::from(1u8) << (gap + 1)) - 1u8;
        for coefficient in up {
            for step in
                std::iter::successors(Some(coefficient), |n| Some(n * 2)).take_while(|n| *n <= gap)
            {
                reachable = (&reachable | (&reachable << step)) & &mask;
            }
        }
        reachable.bit(gap as u64)
    }

    /// If this step can lead back to the same problem, how many such steps a branch may have:
    /// `chosen`, or else twice the order of the permutation, the Talk's bound for its example.
    ///
    /// That takes a variable under two permutations (ACM §5), and a variable on each side:
    /// against a rigid side, every new variable becomes one of that side's arguments.
    pub fn loop_bound(&self, chosen: Option<usize>) -> Option<usize> {
        if self.is_rigid(Side::Left) || self.is_rigid(Side::Right) {
            return None;
        }
        let mut first: FxHashMap<Var, &Perm> = FxHashMap::default();
        let orders = self.columns.iter().filter(|column| !column.rigid).filter_map(|column| {
            let Shape::Susp(pi, x) = column.term.shape() else { return None };
            let rho = *first.entry(*x).or_insert(pi);
            (rho != pi).then(|| rho.inverse().after(pi).order().unwrap_or(u64::MAX))
        });
        let twice = usize::try_from(orders.max()?.saturating_mul(2)).unwrap_or(usize::MAX);
        Some(chosen.unwrap_or(twice))
    }

    /// For each column, the sum of what the chosen rows give it.
    pub fn sums<'a>(
        &self,
        chosen: impl Iterator<Item = (&'a BasisRow, &'a Term)> + Clone,
    ) -> Vec<Term> {
        // A counting sort: `ends[c]` moves from the start of column c's parts to their end.
        let mut ends = vec![0; self.columns.len() + 1];
        chosen
            .clone()
            .flat_map(|(row, _)| row)
            .for_each(|(column, times)| ends[column + 1] += times);
        (1..ends.len()).for_each(|c| ends[c] += ends[c - 1]);
        let Some(first) = self.columns.first() else { return Vec::new() };
        let mut parts = vec![&first.term; ends.pop().unwrap_or(0)];
        for (row, value) in chosen {
            for &(column, times) in row {
                parts[ends[column]..][..times].fill(value);
                ends[column] += times;
            }
        }
        let mut start = 0;
        ends.iter()
            .map(|end| Term::sum_of(self.symbol, &parts[std::mem::replace(&mut start, *end)..*end]))
            .collect()
    }
}
