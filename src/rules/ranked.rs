//! A persistent list in the order of its keys, in which an item is also found by its place or by
//! its tags. Each takes logarithmic time, and a copy shares all that is not changed.
//!
//! It is a treap whose nodes know the size and the tags of their subtree, which no persistent map
//! from a crate does.

use std::rc::Rc;

pub type Key = u128;
/// A set of bits, whose meaning is the owner's.
pub type Tags = u8;

type Link<T> = Option<Rc<Node<T>>>;

#[derive(Clone)]
struct Node<T> {
    key: Key,
    item: T,
    tags: Tags,
    all_tags: Tags,
    size: u32,
    left: Link<T>,
    right: Link<T>,
}

#[derive(Clone)]
pub struct Ranked<T>(Link<T>);

/// Looks random, which keeps the tree shallow. This is the finaliser of SplitMix64.
fn priority(key: Key) -> u64 {
    let mix = |n: u64| {
        let n = (n ^ (n >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let n = (n ^ (n >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        n ^ (n >> 31)
    };
    mix(mix((key >> 64) as u64) ^ key as u64)
}

fn size<T>(link: &Link<T>) -> usize {
    link.as_ref().map_or(0, |node| node.size as usize)
}

/// `node` after `change`, with its totals made right again.
fn changed<T: Clone>(mut node: Rc<Node<T>>, change: impl FnOnce(&mut Node<T>)) -> Link<T> {
    let own = Rc::make_mut(&mut node);
    change(own);
    own.size = (1 + size(&own.left) + size(&own.right)) as u32;
    own.all_tags =
        own.left.iter().chain(&own.right).fold(own.tags, |all, child| all | child.all_tags);
    Some(node)
}

/// The items before `key`, and the rest.
fn split<T: Clone>(link: Link<T>, key: Key) -> (Link<T>, Link<T>) {
    let Some(node) = link else { return (None, None) };
    let mut other = None;
    if node.key < key {
        (changed(node, |node| (node.right, other) = split(node.right.take(), key)), other)
    } else {
        let rest = changed(node, |node| (other, node.left) = split(node.left.take(), key));
        (other, rest)
    }
}

fn join<T: Clone>(before: Link<T>, after: Link<T>) -> Link<T> {
    match (before, after) {
        (Some(before), Some(after)) if priority(before.key) > priority(after.key) => {
            changed(before, |node| node.right = join(node.right.take(), Some(after)))
        }
        (Some(before), Some(after)) => {
            changed(after, |node| node.left = join(Some(before), node.left.take()))
        }
        (before, after) => before.or(after),
    }
}

fn insert<T: Clone>(link: Link<T>, new: Node<T>) -> Link<T> {
    match link {
        Some(top) if priority(top.key) > priority(new.key) => changed(top, |top| {
            let side = if new.key < top.key { &mut top.left } else { &mut top.right };
            *side = insert(side.take(), new);
        }),
        _ => changed(new.into(), |new| (new.left, new.right) = split(link, new.key)),
    }
}

fn remove<T: Clone>(link: Link<T>, key: Key) -> Link<T> {
    match link? {
        top if top.key == key => {
            let Node { left, right, .. } = Rc::unwrap_or_clone(top);
            join(left, right)
        }
        top => changed(top, |top| {
            let side = if key < top.key { &mut top.left } else { &mut top.right };
            *side = remove(side.take(), key);
        }),
    }
}

impl<T> Default for Ranked<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Clone> Ranked<T> {
    pub fn len(&self) -> usize {
        size(&self.0)
    }

    /// Whether one is an unchanged copy of the other.
    pub fn is(&self, other: &Self) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }

    /// `key` must be new.
    pub fn insert(&mut self, key: Key, item: T, tags: Tags) {
        let new = Node { key, item, tags, all_tags: tags, size: 1, left: None, right: None };
        self.0 = insert(self.0.take(), new);
    }

    pub fn remove(&mut self, key: Key) {
        self.0 = remove(self.0.take(), key);
    }

    pub fn with_key(&self, key: Key) -> Option<&T> {
        let mut node = self.0.as_ref()?;
        while node.key != key {
            node = if key < node.key { &node.left } else { &node.right }.as_ref()?;
        }
        Some(&node.item)
    }

    pub fn at(&self, mut place: usize) -> Option<(Key, &T)> {
        let mut node = self.0.as_ref()?;
        loop {
            match place.checked_sub(size(&node.left)) {
                None => node = node.left.as_ref()?,
                Some(0) => return Some((node.key, &node.item)),
                Some(further) => (node, place) = (node.right.as_ref()?, further - 1),
            }
        }
    }

    /// The items that have one of `tags`, or all of them, in order, with their places and keys.
    pub fn entries(&self, tags: Option<Tags>) -> impl Iterator<Item = (usize, Key, &T)> + Clone {
        let is_wanted = move |own: Tags| tags.is_none_or(|tags| own & tags != 0);
        let (mut above, mut next, mut place) = (Vec::new(), &self.0, 0);
        std::iter::from_fn(move || {
            loop {
                while let Some(node) = next.as_ref().filter(|node| is_wanted(node.all_tags)) {
                    above.push(&**node);
                    next = &node.left;
                }
                let node = above.pop()?;
                place += size(next) + 1;
                next = &node.right;
                if is_wanted(node.tags) {
                    return Some((place - 1, node.key, &node.item));
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::Dice;
    use std::collections::BTreeMap;

    #[test]
    fn it_agrees_with_a_sorted_map_and_leaves_its_copies_alone() {
        let (mut list, mut model, mut dice) = (Ranked::default(), BTreeMap::new(), Dice::new(1));
        for item in 0..2000 {
            let (key, tags) = (dice.below(200) as Key, dice.below(4) as Tags);
            let (copy, before) = (list.clone(), model.clone());
            match model.remove(&key) {
                Some(_) => list.remove(key),
                None => {
                    model.insert(key, (item, tags));
                    list.insert(key, item, tags);
                }
            }
            for (list, model) in [(&list, &model), (&copy, &before)] {
                let all =
                    model.iter().enumerate().map(|(place, (key, (item, _)))| (place, *key, item));
                assert!(
                    list.entries(Some(2))
                        .eq(all.clone().filter(|(_, key, _)| model[key].1 & 2 != 0))
                );
                assert!(all.clone().all(|(place, key, item)| list.at(place) == Some((key, item))
                    && list.with_key(key) == Some(item)));
                assert!(list.entries(None).eq(all));
            }
        }
    }
}
