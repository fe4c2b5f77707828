//! The actions of permutations (PV Def. 2) and substitutions (PV Def. 5) on terms.
//! Each visits a shared subterm once, so it costs the size of the graph and not of the text.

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
    done: FxHashMap<(Perm, Term), Term>,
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
        if t.is_inert() || (pi.is_id() && self.is_settled(t)) {
            return t.clone();
        }
        let (image, worth_keeping) = match t.shape() {
            Shape::Atom(a) => return Term::atom(pi.apply(*a)),
            Shape::Susp(rho, x) => match self.image(*x) {
                Some(image) => (Some((rho, image)), true),
                None => return Term::susp(pi.after(rho), *x),
            },
            _ => (None, t.is_shared()),
        };
        let key = worth_keeping.then(|| (pi.clone(), t.clone()));
        if let Some(done) = key.as_ref().and_then(|key| self.done.get(key)) {
            return done.clone();
        }
        let result = deep(|| match (image, t.shape()) {
            (Some((rho, image)), _) => self.resolve(&pi.after(rho).after(&image.perm), &image.term),
            (_, Shape::Abs(a, body)) => Term::abs(pi.apply(*a), self.resolve(pi, body)),
            _ => t.map(|child| self.resolve(pi, child)),
        });
        self.done.extend(key.map(|key| (key, result.clone())));
        result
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

/// A substitution whose bindings all act at once.
pub struct Subst {
    images: FxHashMap<Var, Term>,
    domain_bits: u64,
    done: FxHashMap<Term, Term>,
}

impl Subst {
    pub fn new(bindings: impl IntoIterator<Item = (Var, Term)>) -> Self {
        let images: FxHashMap<Var, Term> = bindings.into_iter().collect();
        let domain_bits = images.keys().fold(0, |bits, x| bits | x.bit());
        Self { images, domain_bits, done: FxHashMap::default() }
    }

    /// False if it is plain at a glance that tσ is t.
    fn may_change(&self, t: &Term) -> bool {
        t.var_bits() & self.domain_bits != 0
    }

    /// tσ
    pub fn apply(&mut self, t: &Term) -> Term {
        if !self.may_change(t) {
            return t.clone();
        }
        let worth_keeping = t.is_shared() || matches!(t.shape(), Shape::Susp(pi, _) if !pi.is_id());
        if worth_keeping && let Some(done) = self.done.get(t) {
            return done.clone();
        }
        let result = deep(|| match t.shape() {
            Shape::Susp(pi, x) => self.images.get(x).map_or_else(|| t.clone(), |u| u.permute(pi)),
            _ => t.map(|child| self.apply(child)),
        });
        self.done.extend(worth_keeping.then(|| (t.clone(), result.clone())));
        result
    }
}
