//! `dioph`: the working of an AC step.

use crate::calculi::unification::find_constraint;
use crate::rules::{ac, orbit};
use crate::term::System;
use crate::words::list;
use crate::workbench::{Body, Outcome, Reply, Workbench, Working};

impl Workbench {
    pub(super) fn dioph(&self, number: Option<usize>) -> Outcome {
        let tree = self.derivation()?;
        let state = tree.state(tree.cursor);
        let is_ac = |constraint| ac::table_of(state, constraint).is_ok();
        let number = match (
            number,
            &state
                .constraints
                .iter()
                .zip(1..)
                .filter(|(c, _)| is_ac(c))
                .map(|(_, n)| n)
                .take(11)
                .collect::<Vec<_>>()[..],
        ) {
            (Some(number), _) | (None, &[number]) => number,
            (None, []) => {
                let made_here = tree
                    .made_by(tree.cursor)
                    .is_some_and(|(_, step)| matches!(step.mv.rule, "AC" | "orbit"));
                let advice = if made_here {
                    "The one that made this node is at its parent: type `up` first."
                } else {
                    "`help dioph` has an example."
                };
                return Err(format!(
                    "No equation here has one AC symbol at the head of both sides. {advice}"
                )
                .into());
            }
            (None, several) => {
                return Err(format!(
                    "Choose {}.",
                    list(several.iter().map(|n| format!("`dioph {n}`")), "or")
                )
                .into());
            }
        };
        let (_, equation) = find_constraint(tree.position(tree.cursor), number)?;
        let table = ac::table_of(state, equation).map_err(|_| {
            format!("Constraint {number} does not have one AC symbol at the head of both sides.")
        })?;
        if state.problem.system == System::Orbit {
            return Ok(Reply::new(Body::Orbits(
                equation.clone(),
                orbit::Working::new(state, table).into(),
            )));
        }
        let whole = table.whole_basis();
        let is_whole = whole.is_some();
        let rows = whole.or_else(|| ac::basis(&table, true));
        let rows =
            rows.ok_or("The basis of this equation has more than the limit of 200,000 rows.")?;
        let census = ac::census(&table, &rows);
        let vars = ac::new_vars(state, rows.len()).0;
        let basis = rows.into_iter().zip(vars).collect();
        Ok(Reply::new(Body::Dioph(
            Working { equation: equation.clone(), table, basis, whole: is_whole, census }.into(),
        )))
    }
}
