//! The rule `orbit`: an AC step that takes the permutations into the linear algebra, where Stickel's
//! step leaves them for later and may loop. docs/orbits.md explains it.

pub mod group;
mod hilbert;
mod system;

pub use system::{Constant, Extra, LinearSystem, OrbitRow, systems};

use super::ac::{self, Column, Table, for_each_cover};
use super::rule::{Fit, HEADS, Kind, Rule, Yield};
use super::{Misfit, State};
use crate::term::{Constraint, Perm, Shape, Side, Term, Var};
use crate::tree::TooMany;
use itertools::Itertools;
use std::ops::ControlFlow;

/// We have no proof that these steps end when they are mixed with the other rules.
const BOUND: usize = 32;

pub static ORBIT: Rule = Rule {
    name: "orbit",
    aliases: &[],
    redex: "s1 + … + sm = t1 + … + tn, and each π.X = X on its variables",
    becomes: "each argument = a sum of some g.Z, and h.Z = Z for what fixes each Z",
    condition: "+ is AC; there is a child for each admissible subset of the rows (see `dioph`)",
    kind: Kind::Branching,
    fit: |at| {
        let table = ac::table_of(at.state, at.constraint)?;
        if !has_choice(&table) {
            return Err(Misfit::NoChoice);
        }
        let may_loop = !table.is_rigid(Side::Left) && !table.is_rigid(Side::Right);
        let is_nominal = !at.constraint.terms().all(Term::is_first_order);
        if may_loop && is_nominal && at.state.looping_steps >= at.bound.unwrap_or(BOUND) {
            return Err(Misfit::Bound(at.state.looping_steps));
        }
        let (f, all_cancel) = (table.symbol, table.columns.is_empty());
        Ok(Fit {
            marks: HEADS,
            effect: Box::new(move |room| {
                Working::new(at.state, table).children(may_loop && is_nominal, room)
            }),
            says: Box::new(move || {
                if all_cancel {
                    format!("{f} is AC and all its arguments cancel, so drop the equation")
                } else {
                    format!(
                        "{f} is AC, so cancel equal arguments, and branch on how to share out whole \
                 orbits (`dioph` shows how)"
                    )
                }
            }),
        })
    },
};

/// Whether some subset is admissible. If one is, then so is one on terms that the whole group fixes,
/// and for those the permutations do not count.
fn has_choice(table: &Table) -> bool {
    let weight = |column: &Column| {
        column.coefficient as i64 * if column.side == Side::Left { 1 } else { -1 }
    };
    let bare = |column: &Column| match column.term.shape() {
        Shape::Susp(_, x) if !column.rigid => (Term::var(*x), None),
        _ => (column.term.clone(), Some(column.side)),
    };
    let net =
        table.columns.iter().map(|column| (bare(column), weight(column))).into_grouping_map().sum();
    let columns = net.into_iter().filter(|(_, net)| *net != 0).map(|((term, rigid), net)| Column {
        term,
        side: if net > 0 { Side::Left } else { Side::Right },
        coefficient: net.unsigned_abs() as usize,
        rigid: rigid.is_some(),
    });
    Table { symbol: table.symbol, columns: columns.collect(), cancelled: Vec::new() }.has_choice()
}

/// All that one step works out.
pub struct Working {
    pub table: Table,
    /// The fixed-point equations that it takes in, with their places.
    pub fixpoints: Vec<(usize, Perm, Var)>,
    pub system: LinearSystem,
    /// Each with its new variable.
    pub rows: Vec<(OrbitRow, Var)>,
    last_var: usize,
}

impl Working {
    pub fn new(state: &State, table: Table) -> Self {
        let own = table
            .columns
            .iter()
            .filter(|column| !column.rigid)
            .flat_map(|column| column.term.vars())
            .collect_vec();
        let on_own = |(place, constraint): (usize, &Constraint)| {
            constraint
                .as_fixpoint()
                .filter(|(_, x)| own.contains(x))
                .map(|(pi, x)| (place, pi.clone(), x))
        };
        let fixpoints = state.constraints.iter().enumerate().filter_map(on_own).collect_vec();
        let fixing =
            |x| fixpoints.iter().filter(|(_, _, y)| x == *y).map(|(_, pi, _)| pi.clone()).collect();
        let system = systems(&[&table], fixing).remove(0);
        let rows = system.basis(system.constants.len());
        let (vars, last_var) = ac::new_vars(state, rows.len());
        Self { table, fixpoints, rows: rows.into_iter().zip(vars).collect(), system, last_var }
    }

    /// The subsets that leave no variable empty and give each other argument one g.Z, unless there
    /// are more than `most`.
    pub fn subsets(&self, most: usize) -> Option<Vec<Vec<usize>>> {
        let LinearSystem { variables, constants, .. } = &self.system;
        let rigid =
            variables.iter().map(|_| false).chain(constants.iter().map(|_| true)).collect_vec();
        let covers = self.rows.iter().map(|(row, _)| self.system.cover(row)).collect_vec();
        let mut subsets = Vec::new();
        let searched = for_each_cover(&rigid, &covers, &mut |subset| {
            subsets.push(subset.to_vec());
            if subsets.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        searched.is_continue().then_some(subsets)
    }

    fn children(&self, may_loop: bool, room: usize) -> Result<Vec<Yield>, TooMany> {
        let Self { system, rows, .. } = self;
        let vars = rows.iter().map(|(_, z)| Term::var(*z)).collect_vec();
        let fixed = |(row, z): &(OrbitRow, Var)| {
            system
                .group
                .generators(row.fixed_by)
                .iter()
                .map(|h| Constraint::fixpoint(h, *z))
                .collect_vec()
        };
        let fixed = rows.iter().map(fixed).collect_vec();
        let child = |subset: Vec<usize>| {
            let values = system.values(subset.iter().map(|r| (&rows[*r].0, &vars[*r])));
            let placed = subset
                .iter()
                .flat_map(|r| rows[*r].0.places.iter().map(|(constant, g)| (*constant, *g, *r)))
                .sorted();
            let equations =
                (values.into_iter().map(|(x, sum)| Constraint::Equal(Term::var(x), sum)))
                    .chain(placed.map(|(constant, g, r)| {
                        Constraint::Equal(
                            system.constants[constant].term.clone(),
                            vars[r].permute(&system.group.elements[g]),
                        )
                    }))
                    .chain(subset.iter().flat_map(|r| fixed[*r].iter().cloned()));
            let used_up = self.fixpoints.iter().map(|(place, ..)| *place).collect();
            Yield { used_up, last_var: Some(self.last_var), may_loop, ..Yield::of(equations) }
        };
        Ok(self.subsets(room).ok_or(TooMany)?.into_iter().map(child).collect())
    }
}
