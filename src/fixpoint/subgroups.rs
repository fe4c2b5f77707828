//! The ways in which a group can permute l arguments transitively: its subgroups of index l.
//!
//! For one permutation π this is the Talk's cycle X₁, π·X₁, …, πˡ⁻¹·X₁ with πˡ·X₁ ≈ X₁. For several,
//! the arguments are ρ·X₁ for one ρ from each coset of a subgroup, and that subgroup fixes X₁.

use crate::halt::{self, Halt, deep};
use crate::term::{Perm, group};
use rustc_hash::FxHashSet;

pub struct Orbit {
    /// The permutation on each argument. The first is the identity.
    pub cosets: Vec<Perm>,
    /// Generators of the subgroup.
    pub fixed_by: Vec<Perm>,
}

pub fn orbits(generators: &[Perm], length: usize) -> Vec<Orbit> {
    if let [pi] = generators {
        if !pi.order().is_some_and(|order| order.is_multiple_of(length as u64)) {
            return Vec::new();
        }
        let mut cosets: Vec<Perm> =
            std::iter::successors(Some(Perm::ID), |rho| Some(pi.after(rho)))
                .take(length + 1)
                .collect();
        return vec![Orbit { fixed_by: cosets.split_off(length), cosets }];
    }
    let mut search = Search { generators, length, found: Vec::new() };
    search.fill(0, &mut vec![Perm::ID], &[], &FxHashSet::from_iter([Perm::ID]));
    search.found
}

/// Fills in a coset table, entry by entry: where does each generator send each coset?
struct Search<'a> {
    generators: &'a [Perm],
    length: usize,
    found: Vec<Orbit>,
}

impl Search<'_> {
    fn fill(
        &mut self,
        entry: usize,
        cosets: &mut Vec<Perm>,
        fixed_by: &[Perm],
        subgroup: &FxHashSet<Perm>,
    ) {
        let Some(coset) = cosets.get(entry / self.generators.len()) else {
            if cosets.len() == self.length {
                self.found.push(Orbit { cosets: cosets.clone(), fixed_by: fixed_by.to_vec() });
            }
            return;
        };
        let image = self.generators[entry % self.generators.len()].after(coset);
        let quotients: Vec<Perm> = cosets.iter().map(|rho| rho.inverse().after(&image)).collect();
        if quotients.iter().any(|quotient| subgroup.contains(quotient)) {
            return deep(|| self.fill(entry + 1, cosets, fixed_by, subgroup));
        }
        // The image is a new coset, or the subgroup grows so that it is an old one.
        if cosets.len() < self.length {
            cosets.push(image);
            deep(|| self.fill(entry + 1, cosets, fixed_by, subgroup));
            cosets.pop();
        }
        for quotient in quotients {
            let fixed_by = [fixed_by, &[quotient]].concat();
            let larger = group::elements(&fixed_by)
                .unwrap_or_else(|| halt::raise(Halt::Limit("50,000 permutations in a group")));
            let apart = |i: usize| {
                cosets[..i].iter().all(|rho| !larger.contains(&rho.inverse().after(&cosets[i])))
            };
            if (0..cosets.len()).all(apart) {
                deep(|| self.fill(entry + 1, cosets, &fixed_by, &larger));
            }
        }
    }
}
