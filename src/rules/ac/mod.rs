//! Stickel's AC step, as ACM §3.3–3.4 adapts it to nominal terms.

mod basis;
mod census;
mod subsets;
mod table;
#[cfg(test)]
mod tests;

pub use basis::{BasisRow, basis, usable_basis};
pub use census::{Census, census};
pub use subsets::{for_each_admissible, for_each_cover};
pub use table::{Column, Table};

use super::equations::other_theory;
use super::rule::{Fit, HEADS, Kind, Rule, Yield};
use super::{Misfit, State};
use crate::term::Shape::Sum;
use crate::term::{Canon, Constraint, Supply, Term, Var};
use crate::tree::TooMany;
use std::ops::ControlFlow;

pub static AC: Rule = Rule {
    name: "AC",
    aliases: &[],
    redex: "s1 + … + sm = t1 + … + tn",
    becomes: "each argument = a sum of new variables",
    condition: "+ is AC; there is a child for each admissible subset of the basis (see `dioph`)",
    kind: Kind::Branching,
    fit: |at| {
        let table = table_of(at.state, at.constraint)?;
        if !table.has_choice() {
            return Err(Misfit::NoChoice);
        }
        let bound = table.loop_bound(at.bound);
        if bound.is_some_and(|bound| at.state.looping_steps >= bound) {
            return Err(Misfit::Bound(at.state.looping_steps));
        }
        let (f, all_cancel) = (table.symbol, table.columns.is_empty());
        Ok(Fit {
            marks: HEADS,
            effect: Box::new(move |room| children(at.state, &table, bound.is_some(), room)),
            says: Box::new(move || {
                if all_cancel {
                    format!("{f} is AC and all its arguments cancel, so drop the equation")
                } else {
                    format!(
                        "{f} is AC, so cancel equal arguments, and branch on how to share the rest \
                 (`dioph` shows how)"
                    )
                }
            }),
        })
    },
};

/// The table of an equation between two applications of one AC symbol.
pub fn table_of(state: &State, constraint: &Constraint) -> Result<Table, Misfit> {
    let Constraint::Equal(left, right) = constraint else { return Err(Misfit::Form) };
    let (Sum(f, ss), Sum(g, ts)) = (left.shape(), right.shape()) else {
        return Err(other_theory(left, right));
    };
    if f != g {
        return Err(Misfit::Symbols(*f, *g));
    }
    let mut canon = Canon::new(|a, x| state.context.contains(a, x));
    Ok(Table::new(*f, ss, ts, &mut canon, |x| state.problem.protects(x)))
}

/// A new variable for each of `rows` rows, and the number of the last one.
pub fn new_vars(state: &State, rows: usize) -> (Vec<Var>, usize) {
    let mut supply = Supply::of_variables(state.last_var);
    let vars = (0..rows).map(|_| supply.next(|x| state.problem.names.has_var(x))).collect();
    (vars, supply.used)
}

fn children(
    state: &State,
    table: &Table,
    may_loop: bool,
    room: usize,
) -> Result<Vec<Yield>, TooMany> {
    let rows = usable_basis(table);
    // Count before building anything, so that a step that is too wide is refused at once.
    let count = subsets::count_admissible(table, &rows, room).ok_or(TooMany)?;
    // The variables are named as `dioph` names them: after the rows of the whole basis.
    let whole = table.whole_basis();
    let named = whole.as_ref().unwrap_or(&rows);
    let (vars, last_var) = new_vars(state, named.len());
    let usable = named.iter().zip(vars).filter(|(row, _)| table.allows(row));
    let vars: Vec<Term> = usable.map(|(_, x)| Term::var(x)).collect();

    let mut children = Vec::with_capacity(count);
    let _ = for_each_admissible(table, &rows, &mut |subset| {
        let sums = table.sums(subset.iter().map(|&r| (&rows[r], &vars[r])));
        let equations = table
            .columns
            .iter()
            .zip(sums)
            .map(|(column, sum)| Constraint::Equal(column.term.clone(), sum));
        children.push(Yield { last_var: Some(last_var), may_loop, ..Yield::of(equations) });
        ControlFlow::Continue(())
    });
    Ok(children)
}
