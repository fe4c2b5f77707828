//! What is asked of one unknown: that some permutations fix it, and some atoms be fresh for it.

use super::Materials;
use crate::term::{Atom, Perm, group};
use itertools::Itertools;
use std::collections::BTreeSet;

/// No permutation in `fixed_by` is the identity or moves an atom of `fresh`, and each atom that one
/// moves can be free in some solution. So with no permutation left, the Var rule gives the one most
/// general solution, and with any left there are infinitely many.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Demand {
    pub fixed_by: Vec<Perm>,
    pub fresh: BTreeSet<Atom>,
}

impl Demand {
    pub fn new(
        fixed_by: &[Perm],
        fresh: impl IntoIterator<Item = Atom>,
        materials: &Materials,
    ) -> Self {
        // If π fixes t and a is fresh for t, then so is π·a.
        let mut fresh = group::orbit(fixed_by, fresh);
        let mut can_be_free = BTreeSet::new();
        for a in fixed_by.iter().flat_map(Perm::domain) {
            if !fresh.contains(&a) && !can_be_free.contains(&a) {
                let orbit = group::orbit(fixed_by, [a]);
                if may_occur(fixed_by, &orbit, materials) { &mut can_be_free } else { &mut fresh }
                    .extend(orbit);
            }
        }
        let restricted =
            fixed_by.iter().map(|pi| pi.ignoring(|a| fresh.contains(&a))).filter(|pi| !pi.is_id());
        Self { fixed_by: restricted.unique().collect(), fresh }
    }

    pub fn is_plain(&self) -> bool {
        self.fixed_by.is_empty()
    }

    /// The context that the Var rule gives.
    pub fn all_atoms(&self) -> BTreeSet<Atom> {
        self.fixed_by.iter().flat_map(Perm::domain).chain(self.fresh.iter().copied()).collect()
    }

    /// What \[a\]X₁ asks of X₁. This is Abs a and Abs b in one: a is fresh for \[a\]X₁, so the rest of
    /// its orbit is too, and on the other atoms the permutations must fix X₁.
    pub fn under_binder(&self, a: Atom, materials: &Materials) -> Self {
        let mut demand =
            Self::new(&self.fixed_by, self.fresh.iter().copied().chain([a]), materials);
        demand.fresh.remove(&a);
        demand
    }
}

/// Whether the atoms of an orbit can be free in a fixed term. An AC symbol can sum any orbit.
/// A commutative one can only halve the group that acts, so that group's order must be a power of two
/// (CU Theorem 3, for one cycle).
fn may_occur(fixed_by: &[Perm], orbit: &BTreeSet<Atom>, materials: &Materials) -> bool {
    if !materials.ac.is_empty() {
        return true;
    }
    let on_orbit = || fixed_by.iter().map(|pi| pi.ignoring(|a| !orbit.contains(&a))).collect_vec();
    !materials.comm.is_empty()
        && orbit.len().is_power_of_two()
        && on_orbit().iter().all(|pi| pi.order().is_some_and(u64::is_power_of_two))
        && (fixed_by.len() == 1
            || group::elements(&on_orbit()).is_none_or(|all| all.len().is_power_of_two()))
}
