//! The derivation of a solution that `solutions` has listed.

use super::Enumeration;
use super::rules::{Construction, Cycle, orbits_of_length};
use crate::fixpoint::{Former, Solution, Template};
use crate::halt::deep;
use crate::term::{Perm, Var, group};
use crate::tree::{Chooser, Growing, Outlook, TooMany};

/// The orbit of this length whose variable is asked what `part` is. The list leaves the atoms that
/// are fresh out of its permutations, and the rules do not.
fn cycle_for(fixing: &[Perm], length: usize, part: &Template) -> Cycle {
    let orbits = orbits_of_length(fixing, length);
    if orbits.len() == 1 {
        return Cycle { length, which: None };
    }
    let subgroup = group::elements(&part.demand.fixed_by).unwrap_or_default();
    let is_in_it = |pi: &Perm| subgroup.contains(&pi.ignoring(|a| part.demand.fresh.contains(&a)));
    Cycle { length, which: orbits.iter().position(|orbit| orbit.fixed_by.iter().all(is_in_it)) }
}

impl Enumeration {
    /// Makes the moves that build `solution` from the root, and leaves the cursor at their end.
    pub fn derive(&mut self, solution: &Solution, max_nodes: usize) -> Result<(), TooMany> {
        self.cursor = 0;
        for (x, template) in solution.templates() {
            self.build(x, template, 0, max_nodes)?;
        }
        while let Outlook::Open(default) = self[self.cursor].outlook {
            let at = self.cursor;
            self.cursor = self.expand(at, default, Chooser::Run, max_nodes)?;
        }
        Ok(())
    }

    /// `new_binders` counts the atoms that were made up for the abstractions around X.
    fn build(
        &mut self,
        x: Var,
        template: &Template,
        mut new_binders: usize,
        max_nodes: usize,
    ) -> Result<(), TooMany> {
        let at = self.cursor;
        let triple = self.state(at);
        let construction = match &template.former {
            Former::Var => Construction::Var,
            Former::Tuple => Construction::Tuple,
            Former::Func(g) => Construction::Func(*g, template.parts.len()),
            Former::Abs(Some(a)) => Construction::Abs(*a),
            Former::Abs(None) => {
                let a = self.calculus().materials.names.new_atoms().nth(new_binders);
                new_binders += 1;
                Construction::Abs(a.expect("there is no end to the new atoms"))
            }
            Former::Orbits(f, _, orbits) => {
                let fixing = triple.fixing(x);
                let each = orbits.iter().zip(&template.parts);
                let cycles = each.map(|(cosets, part)| cycle_for(&fixing, cosets.len(), part));
                Construction::AcFunc(*f, cycles.collect())
            }
        };
        let Some((index, ..)) = triple.equations().find(|(_, _, y)| x == *y) else { return Ok(()) };
        let mv = self.legal(self.calculus().as_move(&construction, index)).map_err(|_| TooMany)?;
        self.cursor = self.expand(at, mv, Chooser::Run, max_nodes)?;
        for (y, part) in self.state(self.cursor).newest.clone().into_iter().zip(&template.parts) {
            deep(|| self.build(y, part, new_binders, max_nodes))?;
        }
        Ok(())
    }
}
