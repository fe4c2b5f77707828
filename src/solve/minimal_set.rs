//! Sets of answers in which none subsumes another, with an index of their tallies that spares most
//! comparisons.

use super::Comparable;
use super::feature_index::{Tallies, tallies};

/// How many different tallies get a bit in a [`Key`].
const BITS: usize = 128;

/// An answer, and whatever its owner keeps with it.
type Member<T> = (Comparable, T);

/// The numbers of an answer's tallies, if it has been tallied.
type Leaves = Option<Vec<usize>>;

/// All of an answer that the first test needs. The bits are those of [`Minimal::with_bit`].
#[derive(Clone, Copy)]
struct Key {
    links: u64,
    /// The tallies of its variables.
    own: u128,
    /// The tallies that fit in that of one of its leaves.
    below: u128,
}

pub struct Minimal<T> {
    pub kept: Vec<Member<T>>,
    /// Side by side, so that the first test runs through memory in order.
    keys: Vec<Key>,
    leaves: Vec<Leaves>,
    tallies: Tallies,
    /// The first tallies that variables have had.
    with_bit: Vec<usize>,
    subsumes: fn(&Member<T>, &Member<T>) -> bool,
}

/// Whether `tally` fits in that of some leaf. In an answer that was not tallied, it may.
fn is_below(tallies: &mut Tallies, tally: usize, leaves: &Leaves) -> bool {
    let Some(leaves) = leaves else { return true };
    leaves.iter().any(|leaf| tallies.fits(tally, *leaf))
}

/// The second test, on all the tallies of the two answers.
fn allows(tallies: &mut Tallies, general: &Leaves, instance: &Leaves) -> bool {
    let (Some(general), Some(instance)) = (general, instance) else { return true };
    tallies.allow(general, instance)
}

impl Key {
    fn may_subsume(&self, other: &Key) -> bool {
        self.own & !other.below == 0 && self.links & !other.links == 0
    }
}

impl<T> Minimal<T> {
    pub fn new() -> Self {
        Self::by(|general, instance| general.0.subsumes(&instance.0))
    }

    /// With a test that asks more than [`Comparable::subsumes`] does.
    pub fn by(subsumes: fn(&Member<T>, &Member<T>) -> bool) -> Self {
        Self {
            kept: Vec::new(),
            keys: Vec::new(),
            leaves: Vec::new(),
            tallies: Tallies::default(),
            with_bit: Vec::new(),
            subsumes,
        }
    }

    /// The bit of a tally, or 0 if there is none left. A new one is entered in the older keys.
    fn bit_of(&mut self, tally: usize) -> u128 {
        if let Some(place) = self.with_bit.iter().position(|known| *known == tally) {
            return 1 << place;
        }
        if self.with_bit.len() == BITS {
            return 0;
        }
        let bit = 1 << self.with_bit.len();
        for (key, leaves) in self.keys.iter_mut().zip(&self.leaves) {
            if is_below(&mut self.tallies, tally, leaves) {
                key.below |= bit;
            }
        }
        self.with_bit.push(tally);
        bit
    }

    fn index(&mut self, new: &Comparable) -> (Key, Leaves) {
        let mut key = Key { links: new.links, own: 0, below: 0 };
        let leaves: Leaves = tallies(new)
            .and_then(|all| all.into_iter().map(|own| self.tallies.number(own)).collect());
        for &leaf in leaves.iter().flatten() {
            if self.tallies.all[leaf].is_variable {
                key.own |= self.bit_of(leaf);
            }
        }
        for (place, tally) in self.with_bit.iter().enumerate() {
            if is_below(&mut self.tallies, *tally, &leaves) {
                key.below |= 1 << place;
            }
        }
        (key, leaves)
    }

    /// The place of the first member from `from` on that the index allows to subsume this answer.
    fn next_above(&mut self, from: usize, key: &Key, leaves: &Leaves) -> Option<usize> {
        (from..self.keys.len()).find(|&i| {
            self.keys[i].may_subsume(key) && allows(&mut self.tallies, &self.leaves[i], leaves)
        })
    }

    /// Whether a member subsumes `new`, by [`Comparable::subsumes`].
    pub fn covers(&mut self, new: &Comparable) -> bool {
        self.covers_by(new, |_| true)
    }

    /// The same, among the members that are `eligible`.
    pub fn covers_by(&mut self, new: &Comparable, eligible: impl Fn(&T) -> bool) -> bool {
        let (key, leaves) = self.index(new);
        let mut from = 0;
        while let Some(i) = self.next_above(from, &key, &leaves) {
            let (member, attached) = &self.kept[i];
            if eligible(attached) && member.subsumes(new) {
                return true;
            }
            from = i + 1;
        }
        false
    }

    /// Adds `new` with no comparison.
    pub fn push(&mut self, new: Comparable, attached: T) {
        let (key, leaves) = self.index(&new);
        self.add(key, leaves, (new, attached));
    }

    fn add(&mut self, key: Key, leaves: Leaves, new: Member<T>) {
        self.keys.push(key);
        self.leaves.push(leaves);
        self.kept.push(new);
    }

    /// Adds `new` unless a member subsumes it, and drops the members that it subsumes. Says whether
    /// it was added.
    pub fn insert(&mut self, new: Comparable, attached: T) -> bool {
        let (key, leaves) = self.index(&new);
        let new = (new, attached);
        let mut from = 0;
        while let Some(i) = self.next_above(from, &key, &leaves) {
            if (self.subsumes)(&self.kept[i], &new) {
                return false;
            }
            from = i + 1;
        }
        for i in (0..self.kept.len()).rev() {
            if key.may_subsume(&self.keys[i])
                && allows(&mut self.tallies, &leaves, &self.leaves[i])
                && (self.subsumes)(&new, &self.kept[i])
            {
                self.keys.remove(i);
                self.leaves.remove(i);
                self.kept.remove(i);
            }
        }
        self.add(key, leaves, new);
        true
    }
}
