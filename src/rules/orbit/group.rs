//! A small group of permutations, with its subgroups and their cosets.
//! An element is known by its number, and the identity is 0.

use crate::halt::{self, Halt};
use crate::term::Perm;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// A subgroup has a bit for each element, so this cannot pass 128.
const MAX_ORDER: usize = 120;

/// A set of elements, as bits.
pub type Subgroup = u128;

pub const TRIVIAL: Subgroup = 1;

pub struct Group {
    pub elements: Vec<Perm>,
    numbers: FxHashMap<Perm, usize>,
    products: Vec<u8>,
}

/// G/H. If H is what fixes a term Z, then each coset gH stands for the term g.Z.
pub struct Cosets {
    /// The coset of each element.
    pub of: Vec<usize>,
    /// The first element of each coset.
    pub leaders: Vec<usize>,
}

#[cfg(test)]
thread_local!(pub static WITHOUT_SUBGROUPS: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });

impl Group {
    /// Past the limit on its order, the work stops.
    pub fn generated_by<'a>(generators: impl IntoIterator<Item = &'a Perm>) -> Self {
        let generators = generators.into_iter().unique().collect_vec();
        let (mut elements, mut numbers) = (vec![Perm::ID], FxHashMap::from_iter([(Perm::ID, 0)]));
        let mut next = 0;
        while let Some(element) = elements.get(next).cloned() {
            for product in generators.iter().map(|generator| generator.after(&element)) {
                halt::tick();
                if *numbers.entry(product.clone()).or_insert(elements.len()) == elements.len() {
                    elements.push(product);
                }
            }
            if elements.len() > MAX_ORDER {
                halt::raise(Halt::Limit("120 permutations in the group of an AC equation"));
            }
            next += 1;
        }
        let pairs = elements.iter().cartesian_product(&elements);
        let products = pairs.map(|(g, h)| numbers[&g.after(h)] as u8).collect();
        Self { elements, numbers, products }
    }

    pub fn order(&self) -> usize {
        self.elements.len()
    }

    pub fn whole(&self) -> Subgroup {
        (1 << self.order()) - 1
    }

    /// `pi` must be an element.
    pub fn number(&self, pi: &Perm) -> usize {
        self.numbers[pi]
    }

    /// g∘h
    pub fn product(&self, g: usize, h: usize) -> usize {
        self.products[g * self.order() + h].into()
    }

    pub fn members(&self, set: Subgroup) -> impl Iterator<Item = usize> + Clone + use<> {
        (0..self.order()).filter(move |g| set >> g & 1 == 1)
    }

    /// The least subgroup that holds `subgroup` and `g`.
    pub fn joined(&self, subgroup: Subgroup, g: usize) -> Subgroup {
        let generators = self.members(subgroup).chain([g]).collect_vec();
        let (mut found, mut todo) = (TRIVIAL, vec![0]);
        while let Some(element) = todo.pop() {
            halt::tick();
            for product in generators.iter().map(|generator| self.product(*generator, element)) {
                todo.extend((found >> product & 1 == 0).then_some(product));
                found |= 1 << product;
            }
        }
        found
    }

    /// The subgroups that hold `subgroup` and more.
    pub fn above(&self, subgroup: Subgroup) -> Vec<Subgroup> {
        let (mut found, mut next) = (vec![subgroup], 0);
        while let Some(&smaller) = found.get(next) {
            for g in self.cosets(smaller).leaders {
                let larger = self.joined(smaller, g);
                if !found.contains(&larger) {
                    found.push(larger);
                }
            }
            next += 1;
        }
        found.split_off(1)
    }

    /// A few permutations that generate it.
    pub fn generators(&self, subgroup: Subgroup) -> Vec<Perm> {
        let mut so_far = TRIVIAL;
        let longest_first = self
            .members(subgroup)
            .sorted_by_key(|g| std::cmp::Reverse(self.joined(TRIVIAL, *g).count_ones()));
        let needed = longest_first.filter(|&g| {
            so_far >> g & 1 == 0 && {
                so_far = self.joined(so_far, g);
                true
            }
        });
        needed.map(|g| self.elements[g].clone()).collect()
    }

    /// One subgroup of each conjugacy class, the smallest first.
    pub fn subgroups(&self) -> Vec<Subgroup> {
        #[cfg(test)]
        if WITHOUT_SUBGROUPS.get() {
            return vec![TRIVIAL];
        }
        let inverses = self.elements.iter().map(|pi| self.number(&pi.inverse())).collect_vec();
        let conjugate = |subgroup, g: usize| {
            self.members(subgroup)
                .map(|h| 1 << self.product(self.product(g, h), inverses[g]))
                .sum::<Subgroup>()
        };
        let (mut classes, mut seen, mut next) = (vec![TRIVIAL], FxHashSet::from_iter([TRIVIAL]), 0);
        while let Some(&subgroup) = classes.get(next) {
            for larger in
                self.cosets(subgroup).leaders.into_iter().map(|g| self.joined(subgroup, g))
            {
                if !seen.contains(&larger) {
                    seen.extend((0..self.order()).map(|g| conjugate(larger, g)));
                    classes.push(larger);
                }
            }
            next += 1;
        }
        classes.sort_by_key(|subgroup| subgroup.count_ones());
        classes
    }

    pub fn cosets(&self, subgroup: Subgroup) -> Cosets {
        let mut cosets = Cosets { of: vec![usize::MAX; self.order()], leaders: Vec::new() };
        for g in 0..self.order() {
            if cosets.of[g] == usize::MAX {
                self.members(subgroup)
                    .for_each(|h| cosets.of[self.product(g, h)] = cosets.leaders.len());
                cosets.leaders.push(g);
            }
        }
        cosets
    }
}
