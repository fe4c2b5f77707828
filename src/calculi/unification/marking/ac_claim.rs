//! The new variables in a claim of the AC rule are the student's to name. Each is known by its
//! row: how often it stands in the sum for each argument.

use crate::rules::ac::{self, Table};
use crate::rules::{State, Yield};
use crate::term::{Canon, Constraint, Perm, Side, Subst, Term, Var};
use crate::tree::Claim;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

pub struct Naming {
    /// The claim as equations with the arguments on the left, in nomstep's names.
    pub renamed: Claim,
    /// Each name of the student's that differs, with nomstep's.
    pub names: Vec<(Var, Var)>,
    /// Why it is no admissible subset of the basis, if that is plain.
    pub slip: Option<String>,
}

/// Whether a variable is one that a student may bring in at this state.
pub fn newness(state: &State) -> impl Fn(&Var) -> bool {
    let in_use: FxHashSet<Var> =
        state.constraints.iter().flat_map(Constraint::terms).flat_map(Term::vars).collect();
    move |x| !in_use.contains(x) && !state.problem.names.has_var(*x)
}

/// The variables that `t` is the sum of, if it is one of bare variables.
fn parts(table: &Table, t: &Term) -> Option<Vec<Var>> {
    t.summands(table.symbol).iter().map(Term::as_var).collect()
}

/// The row of each variable, given what each column gets.
fn rows(sums: impl Iterator<Item = (usize, Vec<Var>)>) -> BTreeMap<Var, ac::BasisRow> {
    let places = sums.flat_map(|(column, parts)| parts.into_iter().map(move |x| (x, column)));
    let row = |columns: Vec<usize>| {
        columns
            .into_iter()
            .sorted()
            .dedup_with_count()
            .map(|(times, column)| (column, times))
            .collect()
    };
    places.into_group_map().into_iter().map(|(x, columns)| (x, row(columns))).collect()
}

impl Naming {
    pub fn new(
        state: &State,
        redex: &Constraint,
        children: &[Yield],
        claim: &Claim,
    ) -> Option<Self> {
        let table = ac::table_of(state, redex).ok()?;
        let is_new = newness(state);
        let mut canon = Canon::new(|a, x| state.context.contains(a, x));
        let columns: FxHashMap<Term, usize> =
            table.columns.iter().zip(0..).map(|(c, i)| (canon.of(&Perm::ID, &c.term), i)).collect();

        let mut sums = Vec::new();
        let mut constraints = Vec::new();
        for written in claim.as_constraints() {
            let mut shares = |s: &Term, t: &Term| {
                let parts = parts(&table, t).filter(|parts| parts.iter().all(&is_new))?;
                sums.push((*columns.get(&canon.of(&Perm::ID, s))?, parts));
                Some(Constraint::Equal(s.clone(), t.clone()))
            };
            let oriented = if let Constraint::Equal(s, t) = &written {
                shares(s, t).or_else(|| shares(t, s))
            } else {
                None
            };
            constraints.push(oriented.unwrap_or(written));
        }

        let of_child = |made: &Yield| {
            rows(
                made.constraints
                    .iter()
                    .filter_map(|c| parts(&table, c.terms().last()?))
                    .enumerate(),
            )
        };
        let mut basis: FxHashMap<ac::BasisRow, Var> =
            children.iter().flat_map(of_child).map(|(x, row)| (row, x)).collect();
        let theirs = rows(sums.iter().cloned());
        let slip = slip(&table, &sums, &theirs, &basis);
        // A variable with no row of its own gets a name that is nobody's.
        let names = theirs
            .iter()
            .map(|(x, row)| (*x, basis.remove(row).unwrap_or_else(|| Var::new(&format!("{x}?")))))
            .collect_vec();
        let mut rename = Subst::new(names.iter().map(|(theirs, ours)| (*theirs, Term::var(*ours))));
        let constraints = constraints.iter().map(|c| c.map(|t| rename.apply(t))).collect_vec();
        let names = names.into_iter().filter(|(theirs, ours)| theirs != ours).collect();
        Some(Self { renamed: Claim::of(&constraints), names, slip })
    }
}

fn slip(
    table: &Table,
    sums: &[(usize, Vec<Var>)],
    theirs: &BTreeMap<Var, ac::BasisRow>,
    basis: &FxHashMap<ac::BasisRow, Var>,
) -> Option<String> {
    for (index, ac::Column { term, rigid, .. }) in table.columns.iter().enumerate() {
        match sums.iter().filter(|(column, _)| *column == index).collect_vec()[..] {
            [] => {
                return Some(format!(
                    "`{term}` has no equation with new variables. Each argument that does not \
                     cancel is set equal to a sum of variables that the problem does not have"
                ));
            }
            [(_, parts)] if *rigid && parts.len() > 1 => {
                return Some(format!(
                    "`{term}` cannot become a sum, so it takes exactly one new variable"
                ));
            }
            [_] => {}
            _ => {
                return Some(format!(
                    "`{term}` has two equations. The children are separate branches, so write \
                     just one of them"
                ));
            }
        }
    }
    theirs.iter().find_map(|(x, row)| {
        let on = |side| {
            row.iter()
                .map(|(column, times)| (&table.columns[*column], times))
                .filter(|(column, _)| column.side == side)
                .map(|(column, times)| column.coefficient * times)
                .sum::<usize>()
        };
        let left = on(Side::Left);
        let right = on(Side::Right);
        let twin = theirs.iter().find(|(y, other)| *y != x && *other == row);
        match twin {
            _ if left != right => Some(format!(
                "the sides would differ: the left would have {left} of {x}, and the right {right}"
            )),
            _ if !basis.contains_key(row) => Some(format!(
                "{x} is no row of the basis: it can be split into variables that each keep the \
                 sides equal. `dioph` shows the rows"
            )),
            Some((y, _)) => Some(format!(
                "{x} and {y} stand in the same places, and a row of the basis has one variable"
            )),
            None => None,
        }
    })
}
