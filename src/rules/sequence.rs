//! P: a list of distinct constraints, in which a move costs what it changes.
//!
//! Keys are far apart, so that new constraints fit in where the redex stood.

use super::Yield;
use super::ranked::{Key, Ranked, Tags};
use crate::halt;
use crate::term::{Constraint, Subst, Term, Var};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::rc::Rc;

const SPACING: Key = 1 << 88;
/// A list this short is searched, and needs no index.
const SHORT: usize = 128;

#[derive(Clone, Default)]
pub struct Sequence {
    list: Ranked<Constraint>,
    /// One index serves all the lists of a tree. It is handed on from each to the next that is made,
    /// and is made anew when work goes on elsewhere.
    latest: Rc<Cell<Option<Box<Edit>>>>,
}

#[derive(Default)]
struct Index {
    keys: FxHashMap<Constraint, Key>,
    /// For each variable, the keys at which it stands or once stood.
    places: FxHashMap<Var, Vec<Key>>,
}

/// A list that is being changed.
struct Edit {
    list: Ranked<Constraint>,
    index: Option<Index>,
}

impl Index {
    fn add(&mut self, key: Key, constraint: &Constraint) {
        self.keys.insert(constraint.clone(), key);
        constraint
            .terms()
            .flat_map(Term::vars)
            .for_each(|x| self.places.entry(x).or_default().push(key));
    }
}

impl Edit {
    fn remove(&mut self, key: Key) {
        if let Some((index, old)) = self.index.as_mut().zip(self.list.with_key(key)) {
            index.keys.remove(old);
        }
        self.list.remove(key);
    }

    /// Of two equal constraints the first stays.
    fn add(&mut self, key: Key, new: Constraint, tags: Tags) {
        let twin = match &self.index {
            Some(index) => index.keys.get(&new).copied(),
            None => self.list.entries(None).find(|(_, _, old)| **old == new).map(|(_, key, _)| key),
        };
        if twin.is_none_or(|twin| key < twin) {
            twin.inspect(|twin| self.remove(*twin));
            self.index.iter_mut().for_each(|index| index.add(key, &new));
            self.list.insert(key, new, tags);
        }
    }

    /// The constraints that {X/t} changes, as they become.
    fn instances(&mut self, x: Var, t: &Term) -> Vec<(Key, Constraint)> {
        let mut sigma = Subst::new([(x, t.clone())]);
        let mut instance = |key, old: &Constraint| {
            Some((key, old.map(|t| sigma.apply(t)))).filter(|(_, new)| new != old)
        };
        match &mut self.index {
            Some(index) => {
                let keys = index.places.remove(&x).into_iter().flatten().unique();
                keys.filter_map(|key| instance(key, self.list.with_key(key)?)).collect()
            }
            None => {
                self.list.entries(None).filter_map(|(_, key, old)| instance(key, old)).collect()
            }
        }
    }
}

impl Sequence {
    /// The constraints must be distinct.
    pub fn new<'a>(
        constraints: impl IntoIterator<Item = &'a Constraint>,
        tags: impl Fn(&Constraint) -> Tags,
    ) -> Self {
        let mut list = Ranked::default();
        for (constraint, n) in constraints.into_iter().zip(0..) {
            halt::tick();
            list.insert(n * SPACING, constraint.clone(), tags(constraint));
        }
        Self { list, latest: Rc::default() }
    }

    /// The list in which the constraint at `redex` has become `made`.
    pub fn after(&self, redex: usize, made: &Yield, tags: &impl Fn(&Constraint) -> Tags) -> Self {
        let key_at = |place: usize| self.list.at(place).map(|(key, _)| key);
        let end = key_at(self.len().saturating_sub(1)).unwrap_or(0) + SPACING;
        let (first, limit) = (key_at(redex).unwrap_or(0), key_at(redex + 1).unwrap_or(end));
        let gap = (limit - first) / made.constraints.len().max(1) as Key;
        if gap == 0 {
            return Self { latest: self.latest.clone(), ..Self::new(self.iter(), tags) }
                .after(redex, made, tags);
        }

        let mut edit = self.edit(made.constraints.len() + made.rechecked.len());
        edit.remove(first);
        made.used_up.iter().filter_map(|place| key_at(*place)).for_each(|key| edit.remove(key));
        let instances = made.binding.as_ref().map_or_else(Vec::new, |(x, t)| edit.instances(*x, t));
        for (key, _) in instances.iter() {
            edit.remove(*key);
        }
        let in_place = (0..).map(|n| first + n * gap).zip(made.constraints.iter().cloned());
        let last = (0..).map(|n| end + n * SPACING).zip(made.rechecked.iter().cloned());
        for (key, new) in in_place.chain(instances).chain(last) {
            halt::tick();
            let tags = tags(&new);
            edit.add(key, new, tags);
        }
        let list = edit.list.clone();
        self.latest.set(edit.index.is_some().then(|| edit.into()));
        Self { list, latest: self.latest.clone() }
    }

    /// A copy to change, which will get up to `more` further constraints.
    fn edit(&self, more: usize) -> Edit {
        let indexed = || {
            let mut index = Index::default();
            self.list.entries(None).for_each(|(_, key, constraint)| index.add(key, constraint));
            index
        };
        match self.latest.take() {
            Some(latest) if latest.list.is(&self.list) => *latest,
            _ => Edit { list: self.list.clone(), index: (self.len() + more > SHORT).then(indexed) },
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Constraint> + Clone {
        self.list.entries(None).map(|(_, _, constraint)| constraint)
    }

    /// The constraints that have one of `tags`, with their places.
    pub fn tagged(&self, tags: Tags) -> impl Iterator<Item = (usize, &Constraint)> {
        self.list.entries(Some(tags)).map(|(place, _, constraint)| (place, constraint))
    }

    pub fn get(&self, index: usize) -> Option<&Constraint> {
        self.list.at(index).map(|(_, constraint)| constraint)
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}
