//! What may be taken for granted about the variables of an answer.

use crate::term::{Answer, Atom, Perm, Var, group};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// What an answer's context and fixed-point equations say about its variables.
pub struct Granted {
    fresh: FxHashSet<(Atom, Var)>,
    /// The permutations known to fix a variable, as they act on the atoms not fresh for it.
    fixing: FxHashMap<Var, FxHashSet<Perm>>,
}

impl Granted {
    pub fn new(answer: &Answer) -> Self {
        let mut granted =
            Self { fresh: answer.context.iter().collect(), fixing: FxHashMap::default() };
        for (x, perms) in answer.fixpoints.iter().map(|(pi, x)| (*x, pi.clone())).into_group_map() {
            // If π fixes X and a is fresh for X, then so is π·a.
            let fresh = group::orbit(&perms, answer.context.fresh_for(x));
            granted.fresh.extend(fresh.iter().map(|a| (*a, x)));
            let perms = perms.iter().map(|pi| pi.ignoring(|a| fresh.contains(&a))).collect_vec();
            let all = group::elements(&perms).unwrap_or_else(|| {
                perms.iter().flat_map(|pi| [pi.clone(), pi.inverse()]).collect()
            });
            granted.fixing.insert(x, all);
        }
        granted
    }

    pub fn is_fresh(&self, a: Atom, x: Var) -> bool {
        self.fresh.contains(&(a, x))
    }

    pub fn is_fixed(&self, pi: &Perm, x: Var) -> bool {
        let pi = pi.ignoring(|a| self.is_fresh(a, x));
        pi.is_id() || self.fixing.get(&x).is_some_and(|perms| perms.contains(&pi))
    }

    pub fn has_fixpoints(&self) -> bool {
        !self.fixing.is_empty()
    }
}
