//! A feature-vector index for subsumption. It counts where each leaf of an answer occurs, which for
//! most pairs of answers shows without matching that one is not an instance of the other.
//!
//! Instantiation puts some leaf wherever a variable stood, under the permutation that stood there.
//! So the tally of each variable of the more general answer *fits in* that of some leaf of the
//! instance. And each variable of the instance came in through one whose tally fits in its own.

use super::Comparable;
use crate::halt::tick;
use crate::term::{Atom, Perm, Shape, Term, Var, group};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A larger answer is not tallied, and is compared with all.
const MAX_TALLIED: u64 = 2000;
/// The permutations are left out of a tally with more places, or of a variable that more fix.
const MAX_PLACES: usize = 64;
const MAX_FIXING: usize = 24;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Tally {
    /// All other leaves of an answer have one tally together.
    pub is_variable: bool,
    /// The images that hold the leaf, in order, each with how often.
    counts: Vec<(usize, usize)>,
    /// Missing where permutations cannot be compared, as under a binder.
    exact: Option<Suspensions>,
}

/// Each π.X of one variable, and what the answer says of X.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Suspensions {
    /// The image and π of each.
    places: Vec<(usize, Perm)>,
    /// All the permutations that fix X, the identity included.
    fixing: Vec<Perm>,
    fresh: Vec<Atom>,
}

/// The tallies of `answer`, unless it is too large. That of the leaves that are no variables comes first.
pub fn tallies(answer: &Comparable) -> Option<Vec<Tally>> {
    if answer.size() > MAX_TALLIED {
        return None;
    }
    let mut has_binder = false;
    let mut places: BTreeMap<Option<Var>, Vec<(usize, &Perm)>> = BTreeMap::new();
    let identity = Perm::ID;
    for (image, root) in answer.images().iter().enumerate() {
        let mut todo: Vec<&Term> = vec![root];
        while let Some(t) = todo.pop() {
            has_binder |= matches!(t.shape(), Shape::Abs(..));
            match t.shape() {
                Shape::Susp(pi, x) => places.entry(Some(*x)).or_default().push((image, pi)),
                Shape::Atom(_) | Shape::Unit => {
                    places.entry(None).or_default().push((image, &identity))
                }
                shape => todo.extend(shape.children()),
            }
        }
    }
    let is_first_order =
        answer.answer.fixpoints.is_empty() && answer.images().iter().all(Term::is_first_order);
    let mut tallies = Vec::new();
    for (leaf, places) in places {
        let mut tally = Tally { is_variable: leaf.is_some(), ..Tally::default() };
        for same in places.chunk_by(|one, other| one.0 == other.0) {
            tally.counts.push((same[0].0, same.len()));
        }
        if let Some(x) = leaf.filter(|_| !has_binder && !is_first_order) {
            tally.exact = Suspensions::of(x, &places, answer);
        }
        tallies.push(tally);
    }
    Some(tallies)
}

impl Tally {
    pub fn fits_in(&self, other: &Tally) -> bool {
        let has = |(image, times): &(usize, usize)| {
            other.counts.iter().any(|(same, more)| same == image && more >= times)
        };
        match (&self.exact, &other.exact) {
            _ if !self.counts.iter().all(has) => false,
            (Some(own), Some(others)) => own.fit_in(others),
            _ => true,
        }
    }
}

impl Suspensions {
    fn of(x: Var, places: &[(usize, &Perm)], answer: &Comparable) -> Option<Self> {
        let on_x = answer.answer.fixpoints.iter().filter(|(_, y)| x == *y);
        let generators: Vec<Perm> = on_x.map(|(pi, _)| pi.clone()).collect();
        let fixing = group::at_most(MAX_FIXING, &generators)?;
        let fresh = group::orbit(&generators, answer.answer.context.fresh_for(x));
        if places.len() > MAX_PLACES {
            return None;
        }
        Some(Self {
            places: places.iter().map(|(image, pi)| (*image, (*pi).clone())).collect(),
            fixing: fixing.into_iter().collect(),
            fresh: fresh.into_iter().collect(),
        })
    }

    /// Whether π.X and ρ.X are equivalent.
    fn are_same(&self, pi: &Perm, rho: &Perm) -> bool {
        if self.fresh.is_empty() {
            return self.fixing.iter().any(|h| pi.after(h) == *rho);
        }
        self.fixing
            .iter()
            .any(|h| pi.after(h).difference(rho).iter().all(|a| self.fresh.contains(a)))
    }

    /// Whether X can have some τ.Y among its leaves, where Y is the variable of `other`.
    fn fit_in(&self, other: &Self) -> bool {
        let (image, pi) = &self.places[0];
        let undo = pi.inverse();
        let mut partners = other.places.iter().filter(|(same, _)| same == image);
        partners.any(|(_, rho)| self.can_hold(&undo.after(rho), other))
    }

    /// With τ.Y, X has all that its fixed-point equations make of that, and so has each of its places.
    fn can_hold(&self, tau: &Perm, other: &Self) -> bool {
        tick();
        let mut orbit: Vec<Perm> = Vec::new();
        for h in &self.fixing {
            let moved = h.after(tau);
            if !orbit.iter().any(|known| other.are_same(known, &moved)) {
                orbit.push(moved);
            }
        }
        if !self.fresh.iter().all(|a| other.fresh.contains(&tau.unapply(*a))) {
            return false;
        }
        let mut left: Vec<&(usize, Perm)> = other.places.iter().collect();
        for (image, pi) in &self.places {
            for member in &orbit {
                let needed = pi.after(member);
                let is_it =
                    |(same, rho): &&(usize, Perm)| same == image && other.are_same(&needed, rho);
                let Some(found) = left.iter().position(is_it) else { return false };
                left.swap_remove(found);
            }
        }
        true
    }
}

/// The tallies of many answers, numbered. Whether one fits in another is worked out once.
#[derive(Default)]
pub struct Tallies {
    pub all: Vec<Tally>,
    numbers: FxHashMap<Tally, usize>,
    /// For each tally, and each of the first others, whether that fits in it.
    fits: Vec<Vec<Option<bool>>>,
}

/// Of so many tallies it is remembered where they fit, and of so many what fits in them.
const REMEMBERED: usize = 8192;
const MAX_TALLIES: usize = 50_000;

impl Tallies {
    /// `None` if there is no room for another.
    pub fn number(&mut self, tally: Tally) -> Option<usize> {
        if let Some(number) = self.numbers.get(&tally) {
            return Some(*number);
        }
        if self.all.len() == MAX_TALLIES {
            return None;
        }
        self.numbers.insert(tally.clone(), self.all.len());
        self.all.push(tally);
        self.fits.push(Vec::new());
        Some(self.all.len() - 1)
    }

    #[inline]
    pub fn fits(&mut self, one: usize, other: usize) -> bool {
        if let Some(Some(known)) = self.fits[other].get(one) {
            return *known;
        }
        let fits = self.all[one].fits_in(&self.all[other]);
        if one < REMEMBERED && other < REMEMBERED {
            let row = &mut self.fits[other];
            row.resize(row.len().max(one + 1), None);
            row[one] = Some(fits);
        }
        fits
    }

    /// Whether an answer with the tallies `instance` may be an instance of one with `general`.
    pub fn allow(&mut self, general: &[usize], instance: &[usize]) -> bool {
        for &leaf in instance {
            if self.all[leaf].is_variable && !general.iter().any(|own| self.fits(*own, leaf)) {
                return false;
            }
        }
        // If the instance has no more of the other leaves, no variable has become one.
        let has_no_more = general.first() == instance.first()
            && general.first().is_some_and(|first| !self.all[*first].is_variable);
        let new = &instance[usize::from(has_no_more)..];
        for &own in general {
            if self.all[own].is_variable && !new.iter().any(|leaf| self.fits(own, *leaf)) {
                return false;
            }
        }
        true
    }
}
