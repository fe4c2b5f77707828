//! The AC step of ACM Algorithm 1.

use super::{Call, Event, Nil, Tracer};
use crate::halt::deep;
use crate::rules::ac::{Table, for_each_admissible, usable_basis};
use crate::term::Shape::Susp;
use crate::term::{PaperSizes, Side};
use std::collections::BTreeSet;
use std::ops::ControlFlow;

/// The measure of ACM §4.2. With the sizes in this order, the derived order is the paper's.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct AcMeasure {
    pub variables: usize,
    /// The size of each equation (ACM Def. 11), the largest first.
    pub sizes: Vec<u64>,
}

impl AcMeasure {
    pub(super) fn of(call: &Call) -> Self {
        let mut variables = BTreeSet::new();
        let mut sizes = Vec::new();
        let mut size = PaperSizes::default();
        for (t, s) in call.equations() {
            variables.extend(t.vars().chain(s.vars()));
            sizes.push(size.of(&t).saturating_add(size.of(&s)));
        }
        sizes.sort_by(|one, other| other.cmp(one));
        Self { variables: variables.len(), sizes }
    }
}

impl Tracer<'_> {
    /// ACM's APPLYACSTEP. Each new variable is instantiated at once, to an argument of the right side.
    pub(super) fn apply_ac_step(&mut self, call: &Call, table: &Table, depth: usize) {
        if !table.has_choice() {
            return self
                .record(depth + 1, |_| Event::Nil("the AC step has no admissible choice".into()));
        }
        let rows = usable_basis(table);
        let last_column = |row: &[(usize, usize)]| {
            &table.columns[row.last().map_or(0, |(column, _)| *column)].term
        };
        let mut branches = 0;
        let _ = for_each_admissible(table, &rows, &mut |subset| {
            branches += 1;
            self.record(depth + 1, |_| Event::Branch(branches));
            let mut branch = call.clone();
            let sums = table.sums(subset.iter().map(|&r| (&rows[r], last_column(&rows[r]))));
            let equations = table
                .columns
                .iter()
                .zip(sums)
                .filter(|(column, sum)| column.side == Side::Left || column.term != *sum);
            let (variables, others): (Vec<_>, Vec<_>) =
                equations.partition(|(column, _)| !column.rigid);
            let listed = others.into_iter().rev().chain(variables.iter().rev().cloned());
            branch.push(listed.map(|(column, sum)| (column.term.clone(), sum)));
            match self.instantiate_step(&mut branch, variables.len(), depth + 1) {
                Ok(()) => deep(|| self.unify(branch, depth + 2)),
                Err(reason) => self.record(depth + 2, |_| Event::Nil(reason)),
            }
            ControlFlow::Continue(())
        });
    }

    /// INSTANTIATESTEP, on the first `count` equations.
    fn instantiate_step(&mut self, call: &mut Call, count: usize, depth: usize) -> Result<(), Nil> {
        for _ in 0..count {
            let Some((t, s)) = call.take_head() else { break };
            match t.shape() {
                Susp(pi, x) if !self.problem.protects(*x) => {
                    self.instantiate(call, pi, *x, &s, depth)?
                }
                _ => call.put_last((t, s)),
            }
        }
        Ok(())
    }
}
