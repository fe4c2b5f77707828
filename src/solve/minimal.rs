//! Sets of answers in which none subsumes another, with an index that spares most comparisons.
//!
//! The *tally* of a leaf of an answer says how often it stands in the image of each variable.
//! Instantiation puts some leaf wherever a variable stood. So each variable's tally in the more
//! general answer is at most some leaf's tally in the instance.

use super::Comparable;
use crate::term::{Shape, Term, Var};
use rustc_hash::FxHashMap;

/// A larger answer is not tallied, and is compared with all.
const MAX_TALLIED: u64 = 2000;
/// How many different tallies get a bit in a [`Key`].
const BITS: usize = 128;

/// The images that hold a leaf, in order, each with how often.
type Tally = Vec<(usize, usize)>;

/// The tally of each variable, and under `None` of all other leaves together.
type Leaves = Vec<(Option<Var>, Tally)>;

/// An answer, and whatever its owner keeps with it.
type Member<T> = (Comparable, T);

/// All of an answer that the first test needs. The bits are those of [`Minimal::known`].
#[derive(Clone, Copy)]
struct Key {
    links: u64,
    /// The tallies of its variables.
    own: u128,
    /// The tallies that are at most that of one of its leaves.
    below: u128,
}

pub struct Minimal<T> {
    pub kept: Vec<Member<T>>,
    /// Side by side, so that the first test runs through memory in order.
    keys: Vec<Key>,
    leaves: Vec<Option<Leaves>>,
    /// The first tallies that variables have had.
    known: Vec<Tally>,
    subsumes: fn(&Member<T>, &Member<T>) -> bool,
}

fn leaves(answer: &Comparable) -> Option<Leaves> {
    if answer.size() > MAX_TALLIED {
        return None;
    }
    let mut tallies: FxHashMap<Option<Var>, Tally> = FxHashMap::default();
    for (image, root) in answer.images().iter().enumerate() {
        let mut todo: Vec<&Term> = vec![root];
        while let Some(t) = todo.pop() {
            let leaf = match t.shape() {
                Shape::Susp(_, x) => Some(*x),
                Shape::Atom(_) | Shape::Unit => None,
                shape => {
                    todo.extend(shape.children());
                    continue;
                }
            };
            let tally = tallies.entry(leaf).or_default();
            match tally.last_mut() {
                Some((last, times)) if *last == image => *times += 1,
                _ => tally.push((image, 1)),
            }
        }
    }
    Some(tallies.into_iter().collect())
}

fn is_at_most(tally: &Tally, other: &Tally) -> bool {
    tally
        .iter()
        .all(|(image, times)| other.iter().any(|(same, more)| same == image && more >= times))
}

/// Whether `tally` is at most that of some leaf. Of an answer that was not tallied, it may be.
fn is_below(tally: &Tally, leaves: &Option<Leaves>) -> bool {
    let Some(leaves) = leaves else { return true };
    leaves.iter().any(|(_, other)| is_at_most(tally, other))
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
        Self { kept: Vec::new(), keys: Vec::new(), leaves: Vec::new(), known: Vec::new(), subsumes }
    }

    /// The bit of a tally, or 0 if there is none left. A new one is entered in the older keys.
    fn bit_of(&mut self, tally: &Tally) -> u128 {
        if let Some(place) = self.known.iter().position(|known| known == tally) {
            return 1 << place;
        }
        if self.known.len() == BITS {
            return 0;
        }
        let bit = 1 << self.known.len();
        self.known.push(tally.clone());
        for (key, leaves) in self.keys.iter_mut().zip(&self.leaves) {
            if is_below(tally, leaves) {
                key.below |= bit;
            }
        }
        bit
    }

    fn key(&mut self, new: &Comparable, leaves: &Option<Leaves>) -> Key {
        let mut key = Key { links: new.links, own: 0, below: 0 };
        for (leaf, tally) in leaves.iter().flatten() {
            if leaf.is_some() {
                key.own |= self.bit_of(tally);
            }
        }
        for (place, tally) in self.known.iter().enumerate() {
            if is_below(tally, leaves) {
                key.below |= 1 << place;
            }
        }
        key
    }

    /// Whether a member subsumes `new`, by [`Comparable::subsumes`].
    pub fn covers(&mut self, new: &Comparable) -> bool {
        let key = self.key(new, &leaves(new));
        let mut members = self.keys.iter().zip(&self.kept);
        members.any(|(own, (member, _))| own.may_subsume(&key) && member.subsumes(new))
    }

    /// Adds `new` with no comparison.
    pub fn push(&mut self, new: Comparable, attached: T) {
        let leaves = leaves(&new);
        let key = self.key(&new, &leaves);
        self.keys.push(key);
        self.leaves.push(leaves);
        self.kept.push((new, attached));
    }

    /// Adds `new` unless a member subsumes it, and drops the members that it subsumes.
    pub fn insert(&mut self, new: Comparable, attached: T) {
        let key = self.key(&new, &leaves(&new));
        let new = (new, attached);
        for (own, member) in self.keys.iter().zip(&self.kept) {
            if own.may_subsume(&key) && (self.subsumes)(member, &new) {
                return;
            }
        }
        for i in (0..self.kept.len()).rev() {
            if key.may_subsume(&self.keys[i]) && (self.subsumes)(&new, &self.kept[i]) {
                self.keys.remove(i);
                self.leaves.remove(i);
                self.kept.remove(i);
            }
        }
        self.push(new.0, new.1);
    }
}
