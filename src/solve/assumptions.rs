//! What may be assumed about the variables of an answer.

use crate::term::{Answer, Atom, Canon, Fixing, Perm, Var, group};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// A normal form tries each permutation that fixes a variable, so they must be few.
const SMALL_GROUP: usize = 120;

/// What an answer's context and fixed-point equations say about its variables.
pub struct Assumptions {
    fresh: FxHashSet<(Atom, Var)>,
    /// The permutations known to fix a variable, as they act on the atoms not fresh for it.
    fixing: Fixing,
    has_normal_forms: bool,
}

impl Assumptions {
    pub fn new(answer: &Answer) -> Self {
        let mut all_fresh: FxHashSet<(Atom, Var)> = answer.context.iter().collect();
        let (mut fixing, mut has_normal_forms) = (FxHashMap::default(), true);
        for (x, perms) in answer.fixpoints.iter().map(|(pi, x)| (*x, pi.clone())).into_group_map() {
            // If π fixes X and a is fresh for X, then so is π·a.
            let fresh = group::orbit(&perms, answer.context.fresh_for(x));
            all_fresh.extend(fresh.iter().map(|a| (*a, x)));
            let perms = perms.iter().map(|pi| pi.ignoring(|a| fresh.contains(&a))).collect_vec();
            let all = group::elements(&perms);
            has_normal_forms &= all.as_ref().is_some_and(|all| all.len() <= SMALL_GROUP);
            let known = all.unwrap_or_else(|| {
                perms.iter().flat_map(|pi| [pi.clone(), pi.inverse()]).collect()
            });
            fixing.insert(x, known);
        }
        Self { fresh: all_fresh, fixing: fixing.into(), has_normal_forms }
    }

    /// Normal forms under as much of this as they can take in.
    pub fn canon(&self) -> Canon<impl Fn(Atom, Var) -> bool> {
        self.with_fixpoints(Canon::new(|a, x| self.is_fresh(a, x)))
    }

    /// `canon` under these fixed-point equations too, if it can take them in.
    pub fn with_fixpoints<F: Fn(Atom, Var) -> bool>(&self, canon: Canon<F>) -> Canon<F> {
        if self.has_normal_forms { canon.fixing(self.fixing.clone()) } else { canon }
    }

    pub fn is_fresh(&self, a: Atom, x: Var) -> bool {
        self.fresh.contains(&(a, x))
    }

    pub fn is_fixed(&self, pi: &Perm, x: Var) -> bool {
        let pi = pi.ignoring(|a| self.is_fresh(a, x));
        pi.is_id() || self.fixing.get(&x).is_some_and(|perms| perms.contains(&pi))
    }

    /// Whether normal forms can take in all of this, so that equivalent terms have the same.
    pub fn has_normal_forms(&self) -> bool {
        self.has_normal_forms
    }
}
