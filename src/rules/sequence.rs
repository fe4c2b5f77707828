//! A list of constraints that shares its unchanged stretches with the list it was made from,
//! so that a node of a wide problem costs little more than what its move changed.

use crate::term::Constraint;
use std::rc::Rc;

const CHUNK: usize = 128;

#[derive(Clone, Default)]
pub struct Sequence {
    chunks: Rc<[Rc<[Constraint]>]>,
    len: usize,
}

impl Sequence {
    /// The list of `items`, sharing the chunks of this list that begin or end it.
    pub fn changed_to(&self, items: &[&Constraint]) -> Self {
        let same = |chunk: &[Constraint], stretch: &[&Constraint]| {
            chunk.iter().eq(stretch.iter().copied())
        };
        // A small chunk is copied, so that small chunks do not pile up.
        let worth_sharing = |chunk: &&Rc<[Constraint]>| chunk.len() > CHUNK / 4;
        let (mut front, mut back) = (Vec::new(), Vec::new());
        let mut middle = items;
        for chunk in self.chunks.iter().take_while(worth_sharing) {
            match middle.split_at_checked(chunk.len()) {
                Some((stretch, rest)) if same(chunk, stretch) => middle = rest,
                _ => break,
            }
            front.push(chunk.clone());
        }
        for chunk in self.chunks.iter().rev().take_while(worth_sharing) {
            match middle.len().checked_sub(chunk.len()).map(|at| middle.split_at(at)) {
                Some((rest, stretch)) if same(chunk, stretch) => middle = rest,
                _ => break,
            }
            back.push(chunk.clone());
        }
        let even = middle.len().div_ceil(middle.len().div_ceil(CHUNK).max(1)).max(1);
        let new = middle.chunks(even).map(|stretch| stretch.iter().copied().cloned().collect());
        Self {
            chunks: front.into_iter().chain(new).chain(back.into_iter().rev()).collect(),
            len: items.len(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Constraint> + Clone {
        self.chunks.iter().flat_map(|chunk| chunk.iter())
    }

    pub fn get(&self, index: usize) -> Option<&Constraint> {
        self.iter().nth(index)
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }
}
