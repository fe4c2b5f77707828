//! The quadruple ⟨∇, 𝒳, σ, P⟩ on which the rules act.

use super::sequence::Sequence;
use super::{Yield, tags};
use crate::halt;
use crate::term::{Answer, Constraint, Context, Delayed, Perm, Problem, Resolver, Term, Var};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use std::hash::BuildHasher;
use std::rc::Rc;

#[derive(Clone)]
pub struct State {
    /// The problem that this state came from. It holds 𝒳, which no rule changes.
    pub problem: Rc<Problem>,
    /// ∇
    pub context: Context,
    /// σ, as the bindings that were made. They are composed only when asked for.
    bindings: rpds::RedBlackTreeMap<Var, Delayed>,
    /// P
    pub constraints: Sequence,
    /// The first equation that keeps the freshness rules waiting (PV Fig. 5).
    pub blocker: Option<usize>,
    /// The number of the last variable that an AC step invented.
    pub last_var: usize,
    /// How many AC steps that may loop led here.
    pub looping_steps: usize,
    /// Whether a rule has given up. Then only its redex is left.
    pub has_failed: bool,
}

impl State {
    pub fn new(problem: Rc<Problem>) -> Self {
        let start = Self {
            context: problem.context.clone(),
            problem: problem.clone(),
            bindings: rpds::RedBlackTreeMap::new(),
            constraints: Sequence::default(),
            blocker: None,
            last_var: 0,
            looping_steps: 0,
            has_failed: false,
        };
        let constraints = Sequence::new(&problem.constraints, |c| tags::of(&start, c));
        start.holding(constraints)
    }

    /// The successful leaf of `problem` that has this answer.
    pub fn at(problem: Rc<Problem>, answer: &Answer) -> Self {
        let start = Self {
            context: answer.context.clone(),
            bindings: answer.bindings.iter().map(|(x, t)| (*x, t.clone().into())).collect(),
            ..Self::new(problem)
        };
        let equations = answer.equations().unique().collect_vec();
        let constraints = Sequence::new(&equations, |c| tags::of(&start, c));
        start.holding(constraints)
    }

    fn holding(self, constraints: Sequence) -> Self {
        let blocker = constraints.tagged(tags::UNSOLVED).next().map(|(index, _)| index);
        Self { constraints, blocker, ..self }
    }

    /// Whether `constraint` may stay in an answer: π.X ≈? X with X unprotected.
    pub fn is_solved(&self, constraint: &Constraint) -> bool {
        self.problem.system.has_theories()
            && constraint.as_fixpoint().is_some_and(|(_, x)| !self.problem.protects(x))
    }

    /// The child in which the constraint at `redex` has become `made`.
    pub fn after(&self, redex: usize, made: Yield) -> Self {
        halt::poll();
        if made.fails {
            let left =
                Sequence::new(self.constraints.get(redex), |_| tags::DOUBTFUL | tags::UNSOLVED);
            return Self { has_failed: true, ..self.clone() }.holding(left);
        }
        let mut child =
            self.clone().holding(self.constraints.after(redex, &made, &|c| tags::of(self, c)));
        child.context.extend(made.assumptions);
        child.last_var = made.last_var.unwrap_or(self.last_var);
        child.looping_steps += usize::from(made.may_loop);

        if let Some((x, t)) = made.binding {
            child.bindings.insert_mut(x, t.into());
        }
        child
    }

    /// A hash of what is left to solve.
    pub fn fingerprint(&self) -> u64 {
        FxBuildHasher.hash_one((&self.context, self.constraints.iter().collect_vec()))
    }

    /// a #? Yσ' for each a#Y in ∇ with Y in dom σ', where σ' is σ followed by {X/t}.
    pub fn recheck(&self, x: Var, t: &Term) -> Vec<Constraint> {
        let newest = Delayed::from(t.clone());
        let image = |y: Var| if x == y { Some(&newest) } else { self.bindings.get(&y) };
        let mut sigma = Resolver::new(image);
        let bound = self.context.iter().filter(|(_, y)| image(*y).is_some());
        bound.map(|(a, y)| Constraint::Fresh(a, sigma.resolve(&Perm::ID, &Term::var(y)))).collect()
    }

    /// σ on the variables of the problem, with the rest of an answer around it.
    pub fn composed(&self) -> Answer {
        let fixpoints = self.constraints.iter().filter_map(Constraint::as_fixpoint);
        let fixpoints = fixpoints.map(|(pi, x)| (pi.clone(), x)).collect();
        Answer::new(&self.problem.names, self.context.iter(), |x| self.bindings.get(&x), fixpoints)
    }

    /// The answer that a successful leaf stands for.
    pub fn answer(&self) -> Answer {
        self.composed().with_own_names(&self.problem.names)
    }
}
