//! First-order terms as numbers in an array, and which of them are equivalent modulo C and AC.

use super::compile::{Arguments, Compiled, Head, Number};
use crate::halt::{self, deep};
use crate::term::Term;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::hash::BuildHasher;

/// The most numbers that are kept.
const MAX_SIZE: usize = 1 << 26;
const LONG_COMPARISON: usize = 10_000;

/// The place in the array of a head. Its arguments follow it, or for a sum the number of their list.
pub type Address = u32;

/// Most lists of arguments are short, and then need no allocation.
pub type List = SmallVec<[u32; 16]>;

/// The number that equivalent terms have in common. It stands before the head.
pub type Class = u32;

pub struct Heap<'p> {
    heads: &'p [Head],
    cells: Vec<u32>,
    /// Long lists stay out of the array, so that the heads lie close together.
    sums: Vec<Box<[Address]>>,
    size_of_sums: usize,
    /// The first term of each class, by a hash. With no C or AC symbol, terms have no class.
    firsts: Option<HashTable<(u64, Address)>>,
    /// Where there are classes, every term, so that none is made twice.
    terms: HashTable<(u64, Address)>,
    /// If arguments are sorted, each term is the only one of its class.
    pub is_sorted: bool,
}

impl<'p> Heap<'p> {
    pub fn new(program: &'p Compiled) -> Self {
        Self {
            heads: &program.heads,
            cells: Vec::new(),
            sums: Vec::new(),
            size_of_sums: 0,
            firsts: program.has_theories().then(HashTable::new),
            terms: HashTable::new(),
            is_sorted: program.arguments == Arguments::Sorted,
        }
    }

    pub fn is_full(&self) -> bool {
        self.cells.len() + self.size_of_sums + 16 * self.terms.len() > MAX_SIZE
    }

    pub fn head(&self, t: Address) -> Number {
        self.cells[t as usize]
    }

    /// The argument with this number, from 0, of a term that is no sum.
    pub fn argument(&self, t: Address, n: usize) -> Address {
        self.cells[t as usize + 1 + n]
    }

    pub fn arguments(&self, t: Address) -> &[Address] {
        let after_head = &self.cells[t as usize + 1..];
        match self.heads[self.head(t) as usize] {
            Head::Free(_, arity) => &after_head[..arity],
            Head::Comm(_) => &after_head[..2],
            Head::Sum(_) => &self.sums[after_head[0] as usize],
            Head::Leaf(_) => &[],
        }
    }

    /// The arguments of `t` if it has this head, and otherwise `t` alone.
    pub fn summands<'a>(&'a self, head: Number, t: &'a Address) -> &'a [Address] {
        if self.head(*t) == head { self.arguments(*t) } else { std::slice::from_ref(t) }
    }

    pub fn class(&self, t: Address) -> Class {
        self.cells[t as usize - 1]
    }

    /// How many classes there are.
    pub fn classes(&self) -> usize {
        if self.is_sorted {
            self.terms.len()
        } else {
            self.firsts.as_ref().map_or(0, HashTable::len)
        }
    }

    #[inline]
    pub fn add(&mut self, head: Number, arguments: &[Address]) -> Address {
        if self.firsts.is_some() {
            return self.add_with_class(head, arguments);
        }
        let t = self.cells.len() as Address;
        self.cells.push(head);
        for argument in arguments {
            self.cells.push(*argument);
        }
        t
    }

    fn add_with_class(&mut self, head: Number, arguments: &[Address]) -> Address {
        halt::spend(arguments.len());
        let hash = FxBuildHasher.hash_one((head, arguments));
        let is_it =
            |&(_, t): &(u64, Address)| self.head(t) == head && self.arguments(t) == arguments;
        if let Some((_, known)) = self.terms.find(hash, is_it) {
            return *known;
        }
        let t = self.cells.len() as Address + 1;
        self.cells.extend([self.classes() as Class, head]);
        self.terms.insert_unique(hash, (hash, t), |(hash, _)| *hash);
        if let Head::Sum(_) = self.heads[head as usize] {
            self.cells.push(self.sums.len() as u32);
            self.sums.push(arguments.into());
            self.size_of_sums += 8 + arguments.len();
        } else {
            self.cells.extend_from_slice(arguments);
        }
        if !self.is_sorted {
            self.classify(t);
        }
        t
    }

    /// Gives `t`, which has a new class, that of an older term if it is equivalent to one.
    fn classify(&mut self, t: Address) {
        let hash = self.hash(t);
        let is_alike = |(other, s): &(u64, Address)| *other == hash && self.key(*s) == self.key(t);
        let first = self.firsts.as_ref().and_then(|firsts| firsts.find(hash, is_alike));
        if let Some(&(_, first)) = first {
            self.cells[t as usize - 1] = self.class(first);
        } else if let Some(firsts) = &mut self.firsts {
            firsts.insert_unique(hash, (hash, t), |(hash, _)| *hash);
        }
    }

    /// The same for two terms just if they are equivalent.
    fn key(&self, t: Address) -> (Number, List) {
        let mut classes: List = self.arguments(t).iter().map(|s| self.class(*s)).collect();
        if !matches!(self.heads[self.head(t) as usize], Head::Free(..)) {
            classes.sort_unstable();
        }
        (self.head(t), classes)
    }

    /// A hash of the key that needs no sorting: that of a C or AC term adds up its arguments'.
    fn hash(&self, t: Address) -> u64 {
        let is_ordered = matches!(self.heads[self.head(t) as usize], Head::Free(..));
        let mut total = 0u64;
        for (place, argument) in self.arguments(t).iter().enumerate() {
            // From 1, since the hash of 0 is 0. And it is linear, so it is multiplied by itself.
            let place = 1 + if is_ordered { place as u64 } else { 0 };
            let once = FxBuildHasher.hash_one(place << 32 | u64::from(self.class(*argument)));
            total = total.wrapping_add(once.wrapping_mul(once >> 32 | 1));
        }
        FxBuildHasher.hash_one((self.head(t), total))
    }

    pub fn are_equivalent(&self, s: Address, t: Address) -> bool {
        if self.firsts.is_some() {
            return self.class(s) == self.class(t);
        }
        self.are_identical(s, t, &mut 0, &mut FxHashSet::default())
    }

    /// A long comparison may be unfolding shared terms, so it starts to note the pairs that it has met.
    fn are_identical(
        &self,
        s: Address,
        t: Address,
        steps: &mut usize,
        met: &mut FxHashSet<(Address, Address)>,
    ) -> bool {
        *steps += 1;
        let arguments = self.arguments(s);
        if s == t || (*steps > LONG_COMPARISON && arguments.len() > 1 && !met.insert((s, t))) {
            return true;
        }
        let mut pairs = arguments.iter().zip(self.arguments(t));
        self.head(s) == self.head(t)
            && deep(|| pairs.all(|(s, t)| self.are_identical(*s, *t, steps, met)))
    }

    pub fn read(&self, t: Address, done: &mut FxHashMap<Address, Term>) -> Term {
        if let Some(known) = done.get(&t) {
            return known.clone();
        }
        let mut arguments = Vec::new();
        for argument in self.arguments(t) {
            arguments.push(deep(|| self.read(*argument, done)));
        }
        let term = match &self.heads[self.head(t) as usize] {
            Head::Leaf(leaf) => leaf.clone(),
            Head::Free(f, _) => Term::app(*f, Term::tuple(arguments.into_iter())),
            Head::Comm(f) => Term::comm(*f, arguments[0].clone(), arguments[1].clone()),
            Head::Sum(f) => Term::sum(*f, arguments),
        };
        done.insert(t, term.clone());
        term
    }
}
