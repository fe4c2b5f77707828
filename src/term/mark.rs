//! Where in a term a rule acts.

use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    /// Which child to take at each level, from 0. The children of a constraint are its sides.
    pub path: Cow<'static, [usize]>,
    /// Otherwise only its outermost constructor is marked: a binder, a symbol, or the brackets and
    /// comma of a pair.
    pub whole: bool,
}

impl Mark {
    pub const fn head(path: &'static [usize]) -> Self {
        Self { path: Cow::Borrowed(path), whole: false }
    }

    pub const fn whole(path: &'static [usize]) -> Self {
        Self { path: Cow::Borrowed(path), whole: true }
    }
}

/// Some marks as they are seen from one subterm. Each is known by its place in the list.
#[derive(Clone, Default)]
pub(super) struct Marks<'a> {
    /// Those at this subterm or below it, with the rest of their paths.
    below: Vec<(usize, &'a [usize], bool)>,
    /// The nearest one above that takes in this whole subterm.
    within: Option<usize>,
}

impl<'a> Marks<'a> {
    pub fn new(marks: &'a [Mark]) -> Self {
        let below = marks.iter().enumerate().map(|(i, mark)| (i, &*mark.path, mark.whole));
        Self { below: below.collect(), within: None }
    }

    fn here(&self, must_be_whole: bool) -> Option<usize> {
        let mut here = self
            .below
            .iter()
            .filter(|(_, path, whole)| path.is_empty() && (*whole || !must_be_whole));
        here.next().map(|(i, ..)| *i).or(self.within)
    }

    /// The mark on the outermost constructor.
    pub fn head(&self) -> Option<usize> {
        self.here(false)
    }

    /// The mark on the rest.
    pub fn body(&self) -> Option<usize> {
        self.here(true)
    }

    pub fn child(&self, child: usize) -> Self {
        let below = self
            .below
            .iter()
            .filter_map(|(i, path, whole)| Some((*i, path.strip_prefix(&[child])?, *whole)));
        Self { below: below.collect(), within: self.body() }
    }

    /// The marks of each argument of a C or AC symbol, and of the comma after it.
    pub fn arguments(self) -> impl Iterator<Item = (Self, Option<usize>)> {
        (0..).map(move |i| (self.child(i), self.body()))
    }

    /// The same for a tuple of `count` components, in which each comma heads a pair.
    pub fn components(mut self, count: usize) -> impl Iterator<Item = (Self, Option<usize>)> {
        (1..=count).map(move |n| {
            let rest = self.child(1);
            let pair = std::mem::replace(&mut self, rest);
            if n == count { (pair, None) } else { (pair.child(0), pair.head()) }
        })
    }
}
