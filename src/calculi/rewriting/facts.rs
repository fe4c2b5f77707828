//! What is known while one term is rewritten: which atoms are fresh, and which terms are equivalent.
//!
//! An atom that the student did not write is one that nomstep chose, and it chose it fresh for every
//! variable. So the context never has to grow.

use crate::term::{Atom, Canon, Context, Freshness, Perm, Spelling, Term, Var, Vocabulary};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

/// The most results that a table keeps.
pub const REMEMBERED: usize = 1 << 19;

type Assumes = Box<dyn Fn(Atom, Var) -> bool>;

pub struct Facts {
    /// Δ
    pub context: Context,
    /// The atoms and variables of Δ and of the term, and every symbol.
    pub names: Rc<Vocabulary>,
    /// With an AC symbol, a variable never stands for a tuple.
    pub no_tuples: bool,
    /// While all the steps on a subterm are listed, the atoms of the whole term.
    pub atoms_of_whole: RefCell<std::collections::BTreeSet<Atom>>,
    fresh: RefCell<Freshness>,
    canon: RefCell<Canon<Assumes>>,
}

impl Facts {
    pub fn new(context: &Context, names: Vocabulary, no_tuples: bool) -> Self {
        let names = Rc::new(names);
        let given = names.clone();
        let assumed = context.clone();
        let canon =
            Canon::new(Box::new(move |a, x| !given.atoms.contains(&a) || assumed.contains(a, x))
                as Assumes);
        Self {
            context: context.clone(),
            names,
            no_tuples,
            atoms_of_whole: RefCell::default(),
            fresh: Freshness::lasting().into(),
            canon: canon.into(),
        }
    }

    pub fn assumes(&self, a: Atom, x: Var) -> bool {
        !self.names.atoms.contains(&a) || self.context.contains(a, x)
    }

    /// Δ ⊢ a # t. While a closed rule is matched its atoms are reserved ones, which no term has.
    pub fn is_fresh(&self, a: Atom, t: &Term) -> bool {
        a.is_reserved() || self.fresh.borrow_mut().holds(a, t, &mut |b, x| self.assumes(b, x))
    }

    /// The same for two terms just if they are equivalent under Δ.
    pub fn form(&self, pi: &Perm, t: &Term) -> Term {
        let mut canon = self.canon.borrow_mut();
        canon.trim();
        canon.of(pi, t)
    }

    /// π·t, with no swapping of atoms that are fresh.
    pub fn permuted(&self, pi: &Perm, t: &Term) -> Term {
        if pi.is_id() {
            return t.clone();
        }
        let pi = pi.ignoring(|a| self.is_fresh(a, t));
        if pi.is_id() {
            return t.clone();
        }
        t.permute(&pi).simplified(|a, x| self.assumes(a, x))
    }

    /// Names for atoms that the student has not used.
    pub fn unused(&self) -> impl Iterator<Item = Atom> {
        Spelling::Rounds(&["a", "b", "c", "d", "e", "i", "j", "k", "m", "n"])
            .all(|a| self.names.has_name_of(a))
    }

    /// Δ, with what is assumed of the atoms in `t` that nomstep chose.
    pub fn context_of(&self, t: &Term) -> Context {
        let mut context = self.context.clone();
        if !t.is_ground() {
            let own = Vocabulary::of(&Context::default(), [t]);
            for a in own.atoms.difference(&self.names.atoms) {
                context.extend(own.vars.iter().map(|x| (*a, *x)));
            }
        }
        context
    }
}

/// Adds to a table, which starts again when it is full.
pub fn remember<K: Eq + std::hash::Hash, V: Clone>(
    table: &mut FxHashMap<K, V>,
    key: K,
    value: V,
) -> V {
    if table.len() >= REMEMBERED {
        table.clear();
    }
    table.insert(key, value.clone());
    value
}
