//! Text that is kept once, so that a copy of it is one pointer, and equality compares pointers.

use internment::Intern;
use rustc_hash::FxBuildHasher;
use std::borrow::Borrow;
use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};

#[derive(PartialEq, Eq)]
struct Entry {
    text: Box<str>,
    hash: u64,
}

impl From<&str> for Entry {
    fn from(text: &str) -> Self {
        Self { text: text.into(), hash: FxBuildHasher.hash_one(text) }
    }
}

/// An entry is looked up by its text, so it must hash as its text does.
impl Hash for Entry {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl Borrow<str> for Entry {
    fn borrow(&self) -> &str {
        &self.text
    }
}

/// Its order and its hash go by the text, so they are the same in every run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Interned(Intern<Entry>);

impl Interned {
    pub fn new(text: &str) -> Self {
        Self(Intern::from_ref(text))
    }

    pub fn as_str(self) -> &'static str {
        &self.0.as_ref().text
    }

    pub fn precomputed_hash(self) -> u64 {
        self.0.hash
    }
}

impl Hash for Interned {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.precomputed_hash());
    }
}

impl Ord for Interned {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.as_str().cmp(other.as_str()) }
    }
}

impl PartialOrd for Interned {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
