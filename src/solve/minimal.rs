//! Sets of answers in which none subsumes another, with an index that spares most comparisons.
//!
//! The *tally* of a leaf of an answer says how often it stands in the image of each variable.
//! Instantiation puts some leaf wherever a variable stood. So each variable's tally in the more
//! general answer is at most some leaf's tally in the instance.

use super::Comparable;
use crate::term::{Shape, Term, Var};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// A larger answer is not tallied, and is compared with all.
const MAX_TALLIED: u64 = 2000;

/// The images that hold a leaf, in order, each with how often.
type Tally = Vec<(usize, usize)>;

/// All of an answer that the first test needs. The bits are those of [`Minimal::known`].
#[derive(Clone, Copy)]
struct Key {
    links: u64,
    /// The tallies of its variables.
    own: u128,
    /// The tallies that are at most that of one of its leaves.
    below: u128,
}

/// Each member has something attached.
pub struct Minimal<T> {
    pub kept: Vec<(Comparable, T)>,
    /// Side by side, so that the first test runs through memory in order.
    keys: Vec<Key>,
    leaves: Vec<Option<Leaves>>,
    /// The first 128 tallies that variables have had.
    known: Vec<Tally>,
    subsumes: fn(&Comparable, &Comparable) -> bool,
}

/// The tally of each variable, and under `None` of all other leaves together.
type Leaves = Vec<(Option<Var>, Tally)>;

fn leaves(answer: &Comparable) -> Option<Leaves> {
    let mut places: FxHashMap<Option<Var>, Vec<usize>> = FxHashMap::default();
    let mut todo: Vec<(usize, &Term)> = (answer.size() <= MAX_TALLIED)
        .then(|| answer.images().iter().enumerate().rev().collect())?;
    while let Some((image, t)) = todo.pop() {
        match t.shape() {
            Shape::Susp(_, x) => places.entry(Some(*x)).or_default().push(image),
            Shape::Atom(_) | Shape::Unit => places.entry(None).or_default().push(image),
            shape => todo.extend(shape.children().map(|child| (image, child))),
        }
    }
    let tally = |images: Vec<usize>| {
        images.into_iter().dedup_with_count().map(|(times, image)| (image, times)).collect()
    };
    Some(places.into_iter().map(|(leaf, images)| (leaf, tally(images))).collect())
}

fn is_below(tally: &Tally, leaves: &Option<Leaves>) -> bool {
    let within = |other: &Tally| {
        tally
            .iter()
            .all(|(image, times)| other.iter().any(|(same, more)| same == image && more >= times))
    };
    leaves.as_ref().is_none_or(|leaves| leaves.iter().any(|(_, other)| within(other)))
}

impl Key {
    fn may_subsume(&self, other: &Key) -> bool {
        self.own & !other.below == 0 && self.links & !other.links == 0
    }
}

impl<T> Minimal<T> {
    pub fn new() -> Self {
        Self::by(Comparable::subsumes)
    }

    /// With a test that asks more than [`Comparable::subsumes`] does.
    pub fn by(subsumes: fn(&Comparable, &Comparable) -> bool) -> Self {
        Self { kept: Vec::new(), keys: Vec::new(), leaves: Vec::new(), known: Vec::new(), subsumes }
    }

    fn key(&mut self, new: &Comparable, leaves: &Option<Leaves>) -> Key {
        let mut own = 0;
        for (_, tally) in leaves.iter().flatten().filter(|(leaf, _)| leaf.is_some()) {
            let bit =
                self.known.iter().position(|known| known == tally).unwrap_or(self.known.len());
            if bit == self.known.len() && bit < 128 {
                self.known.push(tally.clone());
                self.keys.iter_mut().zip(&self.leaves).for_each(|(key, leaves)| {
                    key.below |= u128::from(is_below(tally, leaves)) << bit
                });
            }
            own |= 1u128.checked_shl(bit as u32).unwrap_or(0);
        }
        let below =
            self.known.iter().positions(|tally| is_below(tally, leaves)).map(|bit| 1 << bit).sum();
        Key { links: new.links, own, below }
    }

    fn has_more_general(&self, new: &Comparable, key: &Key) -> bool {
        self.keys
            .iter()
            .positions(|own| own.may_subsume(key))
            .any(|i| (self.subsumes)(&self.kept[i].0, new))
    }

    pub fn covers(&mut self, new: &Comparable) -> bool {
        let key = self.key(new, &leaves(new));
        self.has_more_general(new, &key)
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
        if self.has_more_general(&new, &key) {
            return;
        }
        let instances = self
            .keys
            .iter()
            .positions(|own| key.may_subsume(own))
            .filter(|i| (self.subsumes)(&new, &self.kept[*i].0));
        for i in instances.collect_vec().into_iter().rev() {
            self.keys.remove(i);
            self.leaves.remove(i);
            self.kept.remove(i);
        }
        self.push(new, attached);
    }
}
