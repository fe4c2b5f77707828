//! The quadruple ⟨∇, 𝒳, σ, P⟩ on which the rules act.

use super::Yield;
use super::sequence::Sequence;
use crate::halt;
use crate::term::{
    Answer, Constraint, Context, Delayed, Perm, Problem, Resolver, Subst, System, Term, Var,
};
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::borrow::Cow;
use std::hash::BuildHasher;
use std::rc::Rc;

#[derive(Clone)]
pub struct State {
    /// The problem that this state came from. It holds 𝒳, which no rule changes.
    pub problem: Rc<Problem>,
    /// ∇
    pub context: Context,
    /// σ, as the bindings that were made, the newest first. They are composed only when asked for.
    bindings: rpds::List<(Var, Delayed)>,
    /// P
    pub constraints: Sequence,
    /// The first equation that keeps the freshness rules waiting (PV Fig. 5).
    pub blocker: Option<usize>,
    /// The number of the last variable that an AC step invented.
    pub last_var: usize,
    /// How many AC steps that may loop led here.
    pub looping_steps: usize,
}

impl State {
    pub fn new(problem: Rc<Problem>) -> Self {
        let start = Self {
            context: problem.context.clone(),
            problem: problem.clone(),
            bindings: rpds::List::new(),
            constraints: Sequence::default(),
            blocker: None,
            last_var: 0,
            looping_steps: 0,
        };
        start.holding(&problem.constraints.iter().collect_vec())
    }

    fn holding(mut self, constraints: &[&Constraint]) -> Self {
        self.blocker = constraints.iter().position(|c| c.is_equation() && !self.is_solved(c));
        self.constraints = self.constraints.changed_to(constraints);
        self
    }

    /// Whether `constraint` may stay in an answer: π.X ≈? X with X unprotected.
    pub fn is_solved(&self, constraint: &Constraint) -> bool {
        self.problem.system == System::C
            && constraint.as_fixpoint().is_some_and(|(_, x)| !self.problem.protects(x))
    }

    /// The child in which the constraint at `redex` has become `made`.
    /// Of two equal constraints the first stays.
    pub fn after(&self, redex: usize, made: Yield) -> Self {
        halt::poll();
        let mut child = self.clone();
        child.context.extend(made.assumptions);
        child.last_var = made.last_var.unwrap_or(self.last_var);
        child.looping_steps += usize::from(made.may_loop);

        // Each constraint with whether it is new. The old ones are distinct already.
        let mut sigma = Subst::new(made.binding.clone());
        let mut all: Vec<(Cow<Constraint>, bool)> = Vec::with_capacity(self.constraints.len() + 2);
        for (index, old) in self.constraints.iter().enumerate() {
            if index == redex {
                all.extend(made.constraints.iter().map(|new| (Cow::Borrowed(new), true)));
            } else if old.terms().any(|t| sigma.may_change(t))
                && let new = old.map(|t| sigma.apply(t))
                && new != *old
            {
                all.push((Cow::Owned(new), true));
            } else {
                all.push((Cow::Borrowed(old), false));
            }
        }
        all.extend(made.rechecked.iter().map(|new| (Cow::Borrowed(new), true)));
        if let Some((x, t)) = made.binding {
            child.bindings.push_front_mut((x, t.into()));
        }
        let mut is_first: FxHashMap<&Constraint, bool> =
            all.iter().filter(|(_, is_new)| *is_new).map(|(new, _)| (&**new, true)).collect();
        let all = all.iter().map(|(constraint, _)| &**constraint);
        child.holding(&all.filter(|c| is_first.get_mut(c).is_none_or(std::mem::take)).collect_vec())
    }

    /// A hash of what is left to solve.
    pub fn fingerprint(&self) -> u64 {
        FxBuildHasher.hash_one((&self.context, self.constraints.iter().collect_vec()))
    }

    fn images(&self) -> FxHashMap<Var, &Delayed> {
        self.bindings.iter().map(|(x, t)| (*x, t)).collect()
    }

    /// a #? Yσ' for each a#Y in ∇ with Y in dom σ', where σ' is σ followed by {X/t}.
    pub fn recheck(&self, x: Var, t: &Term) -> Vec<Constraint> {
        if self.context.is_empty() {
            return Vec::new();
        }
        let (mut images, newest) = (self.images(), Delayed::from(t.clone()));
        images.insert(x, &newest);
        let mut sigma = Resolver::new(|y| images.get(&y).copied());
        let bound = self.context.iter().filter(|(_, y)| images.contains_key(y));
        bound.map(|(a, y)| Constraint::Fresh(a, sigma.resolve(&Perm::ID, &Term::var(y)))).collect()
    }

    /// σ on the variables of the problem, with the rest of an answer around it.
    pub fn composed(&self) -> Answer {
        let images = self.images();
        let fixpoints = self.constraints.iter().filter_map(Constraint::as_fixpoint);
        let fixpoints = fixpoints.map(|(pi, x)| (pi.clone(), x)).collect();
        Answer::new(
            &self.problem.names,
            self.context.iter(),
            |x| images.get(&x).copied(),
            fixpoints,
        )
    }

    /// The answer that a successful leaf stands for.
    pub fn answer(&self) -> Answer {
        self.composed().with_own_names(&self.problem.names)
    }
}
