//! Permutations of atoms, as finite maps (PV §2.1).

use super::{Atom, products};
use crate::halt;
use itertools::Itertools;
use num_integer::Integer;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Which of two overlapping cycles acts first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Compose {
    /// As in PV and CU.
    #[default]
    Left,
    /// As in UPG, ACM and the Talk.
    Right,
}

/// A permutation: each moved atom with its image, so `(a b)(a b)` is the identity.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Perm(Option<Rc<[(Atom, Atom)]>>);

impl Perm {
    pub const ID: Perm = Perm(None);

    /// The pairs must form a bijection.
    pub fn from_pairs(pairs: impl IntoIterator<Item = (Atom, Atom)>) -> Self {
        let mut pairs: Vec<_> = pairs.into_iter().filter(|(a, b)| a != b).collect();
        // The stable sort merges sorted runs in linear time, which `compose` relies on.
        pairs.sort_by_key(|(a, _)| a.address());
        if pairs.len() > 256 {
            halt::poll();
        }
        Self((!pairs.is_empty()).then(|| pairs.into()))
    }

    pub fn swap(a: Atom, b: Atom) -> Self {
        Self::from_pairs([(a, b), (b, a)])
    }

    /// One that sends each atom to its partner. No atom may be in two pairs on the same side.
    pub fn sending(pairs: impl IntoIterator<Item = (Atom, Atom)>) -> Self {
        let mut pi = Self::ID;
        for (a, b) in pairs {
            pi = Self::swap(pi.apply(a), b).after(&pi);
        }
        pi
    }

    /// The product of `cycles`, each of distinct atoms, in the given order of composition.
    pub fn product(cycles: &[Vec<Atom>], order: Compose) -> Self {
        let mut last_first: Vec<_> = cycles.iter().collect();
        if order == Compose::Left {
            last_first.reverse();
        }
        let mut map = FxHashMap::default();
        for cycle in last_first {
            let successors = cycle.iter().cycle().skip(1).take(cycle.len());
            let images: Vec<Atom> = successors.map(|b| *map.get(b).unwrap_or(b)).collect();
            map.extend(cycle.iter().copied().zip(images));
        }
        Self::from_pairs(map)
    }

    pub fn pairs(&self) -> &[(Atom, Atom)] {
        self.0.as_deref().unwrap_or_default()
    }

    pub fn is_id(&self) -> bool {
        self.0.is_none()
    }

    fn image(&self, a: Atom) -> Option<Atom> {
        let pairs = self.pairs();
        let found = pairs.binary_search_by_key(&a.address(), |(b, _)| b.address());
        found.ok().map(|i| pairs[i].1)
    }

    /// π·a
    pub fn apply(&self, a: Atom) -> Atom {
        self.image(a).unwrap_or(a)
    }

    /// π⁻¹·a
    pub fn unapply(&self, a: Atom) -> Atom {
        self.pairs().iter().find(|(_, b)| *b == a).map_or(a, |(source, _)| *source)
    }

    #[inline]
    pub fn inverse(&self) -> Self {
        if self.is_id() {
            return Self::ID;
        }
        Self::from_pairs(self.pairs().iter().map(|&(a, b)| (b, a)))
    }

    /// πᵏ. Each atom goes k places on in its cycle.
    pub fn power(&self, k: i64) -> Self {
        let mut pairs = Vec::new();
        for cycle in self.cycles() {
            let shift = k.rem_euclid(cycle.len() as i64) as usize;
            for (place, a) in cycle.iter().enumerate() {
                pairs.push((*a, cycle[(place + shift) % cycle.len()]));
            }
        }
        Self::from_pairs(pairs)
    }

    /// `self∘first`: the permutation that does `first`, and then `self`.
    #[inline]
    pub fn after(&self, first: &Perm) -> Self {
        if first.is_id() {
            return self.clone();
        }
        if self.is_id() {
            return first.clone();
        }
        products::remembered(self, first, Self::compose)
    }

    fn compose(&self, first: &Perm) -> Self {
        let moved = first.pairs().iter().map(|&(a, b)| (a, self.apply(b)));
        let others = self.pairs().iter().copied().filter(|&(a, _)| first.image(a).is_none());
        Self::from_pairs(moved.chain(others))
    }

    /// dom(π), ordered by name.
    pub fn domain(&self) -> Vec<Atom> {
        let mut atoms: Vec<_> = self.pairs().iter().map(|(a, _)| *a).collect();
        atoms.sort();
        atoms
    }

    /// ds(π, ρ): the atoms on which the two differ, ordered by name (PV Def. 4).
    pub fn difference(&self, other: &Perm) -> Vec<Atom> {
        other.inverse().after(self).domain()
    }

    /// `ds(π, ρ) = {a, b}`
    pub fn difference_written(&self, other: &Perm) -> String {
        format!("ds({self}, {other}) = {{{}}}", self.difference(other).iter().join(", "))
    }

    /// The disjoint cycles, each starting at its least atom.
    pub fn cycles(&self) -> Vec<Vec<Atom>> {
        let mut seen = FxHashSet::default();
        let mut cycle_from = |start: Atom| {
            let orbit = std::iter::successors(Some(start), |a| Some(self.apply(*a)));
            orbit.take_while(|a| seen.insert(*a)).collect::<Vec<_>>()
        };
        self.domain().into_iter().map(&mut cycle_from).filter(|c| !c.is_empty()).collect()
    }

    /// The least k > 0 such that πᵏ is the identity, if it fits.
    pub fn order(&self) -> Option<u64> {
        self.cycles().iter().try_fold(1u64, |order, cycle| {
            let length = cycle.len() as u64;
            order.checked_mul(length / order.gcd(&length))
        })
    }

    /// The simplest permutation that agrees with this one on every atom that is not `ignored`.
    /// Two permutations that differ only on ignored atoms give the same result.
    pub fn ignoring(&self, ignored: impl Fn(Atom) -> bool) -> Self {
        if !self.pairs().iter().any(|(a, _)| ignored(*a)) {
            return self.clone();
        }
        let mut kept: FxHashMap<Atom, Atom> =
            self.pairs().iter().copied().filter(|&(a, _)| !ignored(a)).collect();
        let images: FxHashSet<Atom> = kept.values().copied().collect();
        let starts: Vec<Atom> = kept.keys().copied().filter(|a| !images.contains(a)).collect();
        // What is left are cycles and open chains. Close each chain on itself.
        for start in starts {
            let mut end = start;
            while let Some(&next) = kept.get(&end) {
                end = next;
            }
            kept.insert(end, start);
        }
        Self::from_pairs(kept)
    }
}
