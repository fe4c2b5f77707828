//! The actions of permutations (PV Def. 2) and substitutions (PV Def. 5) on terms.

use super::fold::{Done, Fold};
use super::{Perm, Shape, Term, Var};
use crate::halt::deep;
use rustc_hash::FxHashMap;

/// π·t, with π not yet pushed into t (UPG §5.1).
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Delayed {
    pub perm: Perm,
    pub term: Term,
}

impl Delayed {
    pub fn new(perm: Perm, term: &Term) -> Self {
        Self { perm, term: term.clone() }
    }

    /// A subterm of this term, under the same permutation.
    pub fn part(&self, term: &Term) -> Self {
        Self::new(self.perm.clone(), term)
    }

    pub fn force(&self) -> Term {
        self.term.permute(&self.perm)
    }
}

impl From<Term> for Delayed {
    fn from(term: Term) -> Self {
        Self { perm: Perm::ID, term }
    }
}

impl Term {
    /// π·t
    pub fn permute(&self, pi: &Perm) -> Term {
        if pi.is_id() {
            return self.clone();
        }
        Resolver::new(|_| None).resolve(pi, self)
    }
}

/// Applies a substitution in triangular form, where an image may hold other bound variables.
pub struct Resolver<F> {
    image: F,
    done: Done,
    sizes: FxHashMap<Term, u64>,
}

impl<'a, F: Fn(Var) -> Option<&'a Delayed>> Resolver<F> {
    pub fn new(image: F) -> Self {
        Self { image, done: FxHashMap::default(), sizes: FxHashMap::default() }
    }

    pub fn image(&self, x: Var) -> Option<&'a Delayed> {
        (self.image)(x)
    }

    /// Whether it is plain at a glance that `t` holds no bound variable.
    pub fn is_settled(&self, t: &Term) -> bool {
        let unbound = |t: &Term| match t.shape() {
            Shape::Susp(_, x) => self.image(*x).is_none(),
            _ => t.is_ground(),
        };
        unbound(t) || (t.depth() == 1 && t.shape().children().all(unbound))
    }

    /// π·(tσ)
    pub fn resolve(&mut self, pi: &Perm, t: &Term) -> Term {
        self.fold(pi, t)
    }

    /// The size of tσ, found without building it.
    pub fn size(&mut self, t: &Term) -> u64 {
        if self.is_settled(t) {
            return t.size();
        }
        if let Some(size) = self.sizes.get(t) {
            return *size;
        }
        let size = deep(|| match t.shape() {
            Shape::Susp(_, x) => self.image(*x).map_or(1, |image| self.size(&image.term)),
            shape => shape
                .children()
                .fold(t.size(), |size, child| size.saturating_add(self.size(child) - child.size())),
        });
        self.sizes.insert(t.clone(), size);
        size
    }
}

impl<'a, F: Fn(Var) -> Option<&'a Delayed>> Fold for Resolver<F> {
    fn done(&mut self) -> &mut Done {
        &mut self.done
    }

    fn spares(&self, pi: &Perm, t: &Term) -> bool {
        t.is_inert() || (pi.is_id() && self.is_settled(t))
    }

    fn suspension(&mut self, pi: Perm, x: Var) -> Term {
        match self.image(x) {
            Some(image) => self.fold(&pi.after(&image.perm), &image.term),
            None => Term::susp(pi, x),
        }
    }

    fn is_costly(&self, _: &Perm, x: Var) -> bool {
        self.image(x).is_some()
    }
}

/// A substitution whose bindings all act at once.
pub struct Subst {
    images: FxHashMap<Var, Term>,
    domain_bits: u64,
    done: Done,
}

impl Subst {
    pub fn new(bindings: impl IntoIterator<Item = (Var, Term)>) -> Self {
        let images: FxHashMap<Var, Term> = bindings.into_iter().collect();
        let domain_bits = images.keys().fold(0, |bits, x| bits | x.bit());
        Self { images, domain_bits, done: FxHashMap::default() }
    }

    /// tσ
    pub fn apply(&mut self, t: &Term) -> Term {
        self.fold(&Perm::ID, t)
    }
}

impl Fold for Subst {
    fn done(&mut self) -> &mut Done {
        &mut self.done
    }

    fn spares(&self, _: &Perm, t: &Term) -> bool {
        t.var_bits() & self.domain_bits == 0
    }

    fn suspension(&mut self, pi: Perm, x: Var) -> Term {
        match self.images.get(&x) {
            Some(image) => image.permute(&pi),
            None => Term::susp(pi, x),
        }
    }

    fn is_costly(&self, pi: &Perm, _: Var) -> bool {
        !pi.is_id()
    }
}
