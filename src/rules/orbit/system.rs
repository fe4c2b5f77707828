//! Equations between sums as a linear system over a group, and the rows that solve it.
//!
//! A solution gives each variable a multiset of terms that are no sums. Take one such term Z, and
//! count how often each g.Z is in each variable: the equations are linear in those counts.

use super::group::{Cosets, Group, Subgroup};
use super::hilbert;
use crate::halt;
use crate::rules::ac::{BasisRow, Table};
use crate::term::{Perm, Shape, Side, Symbol, Term, Var};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// `times` of g.X, for the variable with this number. Those on the right count as negative.
#[derive(Clone, Copy)]
pub struct Summand {
    pub variable: usize,
    pub g: usize,
    pub times: i64,
}

/// An argument that is no variable of the system.
pub struct Constant {
    pub equation: usize,
    /// Its equation has been permuted as a whole by this.
    pub shift: Perm,
    pub term: Term,
    pub times: i64,
}

/// Equations that hang together by their variables, with the fixed-point equations on those.
pub struct LinearSystem {
    pub symbol: Symbol,
    pub group: Group,
    /// The system speaks of π.X in place of each X, which keeps its group small.
    pub variables: Vec<(Perm, Var)>,
    pub equations: Vec<Vec<Summand>>,
    pub constants: Vec<Constant>,
}

/// A minimal solution, on a term Z that the subgroup fixes.
pub struct OrbitRow {
    pub fixed_by: Subgroup,
    /// What the variables get, as a sum of some g.Z.
    pub gets: Vec<Summand>,
    /// The constants that it places, each with the g for which it is g.Z.
    pub places: Vec<(usize, usize)>,
}

/// An unknown of the linear system that is no count in a variable: the equation, g and times of
/// each g.Z that it brings in.
pub type Extra = Vec<(usize, usize, i64)>;

/// Splits the equations of `tables`, all on one symbol, into systems that share no variable.
///
/// Each variable is permuted so that it first stands bare, and each later equation so that the
/// variable which joins it to the earlier ones does. Only permutations round a cycle are left.
pub fn systems(tables: &[&Table], fixing: impl Fn(Var) -> Vec<Perm>) -> Vec<LinearSystem> {
    let flexible = |table: usize| {
        tables[table].columns.iter().filter_map(|column| match column.term.shape() {
            Shape::Susp(pi, x) if !column.rigid => {
                Some((pi, *x, signed(column.side, column.coefficient)))
            }
            _ => None,
        })
    };
    let homes = (0..tables.len())
        .flat_map(|table| flexible(table).map(move |(pi, x, _)| (x, (table, pi))))
        .into_group_map();
    let mut is_taken = vec![false; tables.len()];
    let mut systems = Vec::new();
    while let Some(first) = is_taken.iter().position(|is_taken| !is_taken) {
        is_taken[first] = true;
        let (mut shifted, mut variables, mut numbers) =
            (vec![(first, Perm::ID)], Vec::<(Perm, Var)>::new(), FxHashMap::default());
        let (mut equations, mut constants) = (Vec::new(), Vec::new());
        while let Some((table, shift)) = shifted.get(equations.len()).cloned() {
            let mut equation = Vec::new();
            for (pi, x, times) in flexible(table) {
                halt::tick();
                let pi = shift.after(pi);
                let variable = *numbers.entry(x).or_insert_with(|| {
                    let joined = homes[&x]
                        .iter()
                        .filter(|(other, _)| !std::mem::replace(&mut is_taken[*other], true));
                    shifted.extend(joined.map(|(other, rho)| (*other, pi.after(&rho.inverse()))));
                    variables.push((pi.clone(), x));
                    variables.len() - 1
                });
                equation.push((variable, pi.after(&variables[variable].0.inverse()), times));
            }
            constants.extend(tables[table].columns.iter().filter(|column| column.rigid).map(
                |column| Constant {
                    equation: equations.len(),
                    shift: shift.clone(),
                    term: column.term.clone(),
                    times: signed(column.side, column.coefficient),
                },
            ));
            equations.push(equation);
        }
        for (variable, (pi, x)) in variables.iter().enumerate() {
            let conjugates = fixing(*x).into_iter().map(|rho| pi.after(&rho).after(&pi.inverse()));
            equations
                .extend(conjugates.map(|rho| vec![(variable, rho, 1), (variable, Perm::ID, -1)]));
        }
        let group = Group::generated_by(equations.iter().flatten().map(|(_, pi, _)| pi));
        let summand = |(variable, pi, times): &(usize, Perm, i64)| Summand {
            variable: *variable,
            g: group.number(pi),
            times: *times,
        };
        let equations =
            equations.iter().map(|equation| equation.iter().map(summand).collect()).collect();
        systems.push(LinearSystem {
            symbol: tables[first].symbol,
            group,
            variables,
            equations,
            constants,
        });
    }
    systems
}

fn signed(side: Side, coefficient: usize) -> i64 {
    if side == Side::Left { coefficient as i64 } else { -(coefficient as i64) }
}

impl LinearSystem {
    /// One equation for each equation of sums and each coset. The unknowns are the count of each
    /// coset in each variable, and then the `extra` ones.
    pub fn linear(&self, cosets: &Cosets, extra: &[Extra]) -> Vec<hilbert::Equation> {
        let width = cosets.leaders.len();
        let mut linear = vec![Vec::new(); self.equations.len() * width];
        for (e, equation) in self.equations.iter().enumerate() {
            for (summand, (coset, leader)) in
                equation.iter().cartesian_product(cosets.leaders.iter().enumerate())
            {
                let lands = cosets.of[self.group.product(summand.g, *leader)];
                linear[e * width + lands].push((summand.variable * width + coset, summand.times));
            }
        }
        for (brought, unknown) in extra.iter().zip(self.variables.len() * width..) {
            for (e, g, times) in brought.iter() {
                linear[e * width + cosets.of[*g]].push((unknown, *times))
            }
        }
        linear
    }

    /// The minimal solutions over the cosets of `fixed_by`. Of each of the `blocks` of extra
    /// unknowns at most one is used, and `places` says which those are.
    pub fn solutions(
        &self,
        fixed_by: Subgroup,
        extra: &[Extra],
        blocks: &[Range<usize>],
        places: impl Fn(usize) -> (usize, usize),
    ) -> Vec<OrbitRow> {
        let cosets = self.group.cosets(fixed_by);
        let (width, own) = (cosets.leaders.len(), self.variables.len() * cosets.leaders.len());
        let blocks = blocks.iter().map(|block| own + block.start..own + block.end).collect_vec();
        let row = |counts: Vec<u32>| OrbitRow {
            fixed_by,
            gets: (0..own)
                .filter(|n| counts[*n] > 0)
                .map(|n| Summand {
                    variable: n / width,
                    g: cosets.leaders[n % width],
                    times: counts[n].into(),
                })
                .collect(),
            places: counts[own..].iter().positions(|count| *count > 0).map(&places).collect(),
        };
        let basis = hilbert::basis(own + extra.len(), self.linear(&cosets, extra), &blocks);
        basis.into_iter().sorted().rev().map(row).collect()
    }

    /// The unknowns that let each of the first `columns` constants be any one g.Z.
    pub fn as_columns(&self, cosets: &Cosets, columns: usize) -> Vec<Extra> {
        let choices = self.constants[..columns].iter().cartesian_product(&cosets.leaders);
        choices.map(|(constant, g)| vec![(constant.equation, *g, constant.times)]).collect()
    }

    /// The minimal solutions for every subgroup, less those that another yields. The first `columns`
    /// constants take part, and each gets at most one g.Z.
    pub fn basis(&self, columns: usize) -> Vec<OrbitRow> {
        let subgroups = self
            .group
            .subgroups()
            .into_iter()
            .map(|own| (own, self.group.cosets(own)))
            .collect_vec();
        // The small systems come first, so that a refusal is quick where it can be.
        let all = subgroups.iter().rev().flat_map(|(subgroup, cosets)| {
            let width = cosets.leaders.len();
            let blocks = (0..columns).map(|n| n * width..(n + 1) * width).collect_vec();
            self.solutions(*subgroup, &self.as_columns(cosets, columns), &blocks, |n| {
                (n / width, cosets.leaders[n % width])
            })
        });
        // A row yields none that is smaller, and of its own size none that less fixes.
        let size = |row: &OrbitRow| {
            row.gets.iter().map(|summand| summand.times).sum::<i64>() + row.places.len() as i64
        };
        let mut yielded = FxHashSet::default();
        let is_new = |row: &OrbitRow| {
            let own = self.group.cosets(row.fixed_by);
            let is_new = !yielded.contains(&(row.fixed_by, self.instance(row, &own, &[0])));
            for (subgroup, cosets) in subgroups.iter().filter(|_| is_new) {
                let orbit = |g: &usize| {
                    self.group
                        .members(row.fixed_by)
                        .map(|k| cosets.leaders[cosets.of[self.group.product(k, *g)]])
                        .sorted()
                        .dedup()
                        .collect_vec()
                };
                yielded.extend(
                    cosets
                        .leaders
                        .iter()
                        .map(orbit)
                        .unique()
                        .map(|orbit| (*subgroup, self.instance(row, cosets, &orbit))),
                );
            }
            is_new
        };
        let kept = all.sorted_by_key(|row| (size(row), row.fixed_by.count_ones())).filter(is_new);
        kept.sorted_by_key(|row| row.fixed_by.count_ones()).collect()
    }

    /// The column and the coset of each term that `row` gives out, once its variable is the sum of
    /// the g.Z for g in `orbit`.
    fn instance(&self, row: &OrbitRow, cosets: &Cosets, orbit: &[usize]) -> Vec<(usize, usize)> {
        halt::tick();
        let gets = row.gets.iter().flat_map(|summand| {
            std::iter::repeat_n((summand.variable, summand.g), summand.times as usize)
        });
        let parts = gets
            .chain(row.places.iter().map(|(constant, g)| (self.variables.len() + constant, *g)));
        parts
            .cartesian_product(orbit)
            .map(|((column, g), h)| (column, cosets.of[self.group.product(g, *h)]))
            .sorted()
            .collect()
    }

    /// The columns that a row gives something to: first the variables, and then what it places.
    pub fn cover(&self, row: &OrbitRow) -> BasisRow {
        let placed = row.places.iter().map(|(constant, _)| self.variables.len() + constant);
        row.gets
            .iter()
            .map(|summand| summand.variable)
            .chain(placed)
            .dedup()
            .map(|column| (column, 1))
            .collect()
    }

    /// Each X that `row` gives some π.Z, with π and how often.
    pub fn shares(&self, row: &OrbitRow) -> impl Iterator<Item = (Var, Perm, usize)> {
        row.gets.iter().map(|Summand { variable, g, times }| {
            let (shift, x) = &self.variables[*variable];
            (*x, shift.inverse().after(&self.group.elements[*g]), *times as usize)
        })
    }

    /// What each variable is, when each of the chosen rows has a term for its Z.
    pub fn values<'a>(
        &self,
        chosen: impl Iterator<Item = (&'a OrbitRow, &'a Term)>,
    ) -> Vec<(Var, Term)> {
        let mut parts = vec![Vec::new(); self.variables.len()];
        for (row, z) in chosen {
            for (summand, (_, pi, times)) in row.gets.iter().zip(self.shares(row)) {
                parts[summand.variable].extend(std::iter::repeat_n(z.permute(&pi), times));
            }
        }
        self.variables
            .iter()
            .zip(parts)
            .map(|((_, x), parts)| (*x, Term::sum(self.symbol, parts)))
            .collect()
    }
}
