//! "More general than" (CU Def. 5), on the problem's own variables.
//!
//! ⟨∇, σ, P⟩ subsumes ⟨∇', σ', P'⟩ if, for some λ, ∇' and P' together give σλ ≈ σ', ∇λ and Pλ.
//! That is a matching problem in which nothing new may be assumed.

use super::assumptions::Assumptions;
use super::search::{Regime, Solver};
use crate::halt::{deep, tick};
use crate::term::{
    Answer, Constraint, Context, Name, Problem, Shape, Subst, Term, Var, Vocabulary, subterms,
};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;
use std::ops::ControlFlow;

/// An answer with its variables renamed apart from those of every other.
struct Pattern {
    images: Vec<Term>,
    context: Context,
    /// Its fixed-point equations, and whatever else λ must solve.
    conditions: Vec<Constraint>,
    /// The new names, and the old ones.
    names: Vocabulary,
    originals: FxHashMap<Var, Var>,
}

impl Pattern {
    fn new(answer: &Answer, images: &[Term], more: &[Constraint]) -> Self {
        let mut apart: FxHashMap<Var, Var> = FxHashMap::default();
        for x in images.iter().chain(more.iter().flat_map(Constraint::terms)).flat_map(Term::vars) {
            let number = apart.len();
            apart.entry(x).or_insert_with(|| Var::reserved(number));
        }
        let (mut context, mut conditions) = (Context::default(), Vec::new());
        for (a, x) in answer.context.iter() {
            context.extend(apart.get(&x).map(|new| (a, *new)));
        }
        for (pi, x) in &answer.fixpoints {
            conditions.extend(apart.get(x).map(|new| Constraint::fixpoint(pi, *new)));
        }
        let mut rename = Subst::new(apart.iter().map(|(x, new)| (*x, Term::var(*new))));
        conditions.extend(more.iter().map(|c| c.map(|t| rename.apply(t))));
        let vars = apart.values().copied().sorted().collect();
        Self {
            images: images.iter().map(|t| rename.apply(t)).collect(),
            context,
            conditions,
            names: Vocabulary { vars, ..Vocabulary::default() },
            originals: apart.into_iter().map(|(x, new)| (new, x)).collect(),
        }
    }
}

/// An answer, ready to be compared with many others.
pub struct Comparable {
    pub answer: Answer,
    /// Xσ for each variable X of the problem.
    images: Vec<Term>,
    no_tuples: bool,
    /// For each variable left in the images, the set of images that hold it, as bits.
    homes: Vec<u64>,
    /// The set of images that hold an atom, a constant or the unit.
    ground_home: u64,
    /// The pairs of images that have a leaf in common, as bits. Instantiation loses none.
    pub(super) links: u64,
    pattern: OnceCell<Pattern>,
    assumed: OnceCell<Assumptions>,
}

impl Comparable {
    /// An answer of `problem`, compared on its variables.
    pub fn of(problem: &Problem, answer: Answer) -> Self {
        let answer = if answer.triangular { answer.expanded(&problem.names) } else { answer };
        Self::new(answer, &problem.names.vars, problem.no_tuples())
    }
    /// `answer` must not be triangular. `no_tuples` says that the problem has an AC symbol.
    pub fn new(answer: Answer, vars: &[Var], no_tuples: bool) -> Self {
        let images = vars.iter().map(|x| answer.image(*x)).collect_vec();
        let mut homes: FxHashMap<Option<Var>, u64> = FxHashMap::default();
        for (i, image) in images.iter().enumerate() {
            for leaf in subterms([image]).filter(|t| t.depth() == 0) {
                *homes.entry(leaf.vars().next()).or_default() |= 1 << (i % 64);
            }
        }
        // Eleven images have 55 pairs, which fit in the bits.
        let mut links = 0;
        for (bit, [i, j]) in (0..vars.len().min(11)).array_combinations().enumerate() {
            let pair = (1u64 << i) | (1 << j);
            if homes.values().any(|home| home & pair == pair) {
                links |= 1 << bit;
            }
        }
        let ground_home = homes.remove(&None).unwrap_or(0);
        let homes = homes.into_values().sorted().dedup().collect();
        Self {
            answer,
            images,
            no_tuples,
            homes,
            ground_home,
            links,
            pattern: OnceCell::new(),
            assumed: OnceCell::new(),
        }
    }

    pub fn size(&self) -> u64 {
        self.images.iter().map(Term::size).fold(0, u64::saturating_add)
    }

    pub fn images(&self) -> &[Term] {
        &self.images
    }

    /// Tests that every instance passes, and most other answers quickly fail.
    fn may_subsume(&self, other: &Self) -> bool {
        if self.links & !other.links != 0 {
            return false;
        }
        let pairs = self.images.iter().zip(&other.images);
        if pairs.clone().any(|(general, specific)| general.size() > specific.size()) {
            return false;
        }
        let is_within = |mine: u64, home: u64| mine & !home == 0;
        // A variable of the instance came in through variables that occur only where it does.
        for &home in &other.homes {
            let sources = self.homes.iter().filter(|mine| is_within(**mine, home));
            if sources.fold(0, |all, mine| all | mine) != home {
                return false;
            }
        }
        // Wherever one of these variables stands, the instance has some one leaf.
        for &mine in &self.homes {
            if !is_within(mine, other.ground_home)
                && !other.homes.iter().any(|home| is_within(mine, *home))
            {
                return false;
            }
        }
        pairs.into_iter().all(|(general, specific)| resembles(general, specific))
    }

    fn pattern(&self) -> &Pattern {
        self.pattern.get_or_init(|| Pattern::new(&self.answer, &self.images, &[]))
    }

    /// Calls `accept` with each way in which `other` is an instance of this answer, until it agrees.
    fn find_instance(&self, other: &Self, mut accept: impl FnMut(&Solver) -> bool) -> bool {
        if !self.may_subsume(other) {
            return false;
        }
        let pattern = self.pattern();
        let assumed = other.assumed.get_or_init(|| Assumptions::new(&other.answer));
        let own: FxHashSet<Var> = other.images.iter().flat_map(Term::vars).collect();
        let avoided =
            Vocabulary { vars: own.iter().copied().sorted().collect(), ..Vocabulary::default() };
        let protects = |x| own.contains(&x);
        let mut solver = Solver::new(Regime {
            protects: &protects,
            no_tuples: self.no_tuples,
            keep_fixpoints: true,
            assumed: Some(assumed),
            is_first_order: false,
            names: &avoided,
        });
        let mut constraints = Vec::new();
        for (s, t) in pattern.images.iter().zip(&other.images) {
            constraints.push(Constraint::Equal(s.clone(), t.clone()));
        }
        constraints.extend_from_slice(&pattern.conditions);
        solver.add(&pattern.context, &constraints);
        let mut found = |solver: &Solver| {
            if accept(solver) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        solver.search(&mut found).is_break()
    }

    pub fn subsumes(&self, other: &Self) -> bool {
        tick();
        self.find_instance(other, |_| true)
    }

    /// Whether `other` is an instance by a λ that also solves `more`.
    pub fn subsumes_with(self, more: &[Constraint], other: &Self) -> bool {
        let pattern = Pattern::new(&self.answer, &self.images, more).into();
        Self { pattern, ..self }.subsumes(other)
    }

    /// The λ that leads from this answer to `other`, if there is one that `suits`.
    pub fn instantiation(
        &self,
        other: &Self,
        suits: impl Fn(&[(Var, Term)]) -> bool,
    ) -> Option<Vec<(Var, Term)>> {
        let mut lambda = Vec::new();
        let found = self.find_instance(other, |solver| {
            let Pattern { names, originals, .. } = self.pattern();
            lambda.clear();
            for (x, t) in solver.answer(names).expanded(names).bindings {
                if t != Term::var(originals[&x]) {
                    lambda.push((originals[&x], t));
                }
            }
            lambda.sort_by_key(|(x, _)| *x);
            suits(&lambda)
        });
        if found { Some(lambda) } else { None }
    }
}

/// Whether `specific` could be an instance of `general`, going by their symbols alone.
pub fn resembles(general: &Term, specific: &Term) -> bool {
    use Shape::*;
    match (general.shape(), specific.shape()) {
        (Susp(..), _) | (Unit, Unit) | (Atom(_), Atom(_)) => true,
        _ if general.size() > specific.size() => false,
        // A closer look at large terms would cost more than it saves.
        _ if general.size() > 200 => true,
        (Pair(s0, s1), Pair(t0, t1)) => deep(|| resembles(s0, t0) && resembles(s1, t1)),
        (Abs(_, s), Abs(_, t)) => deep(|| resembles(s, t)),
        (App(f, s), App(g, t)) => f == g && deep(|| resembles(s, t)),
        (Comm(f, ..), Comm(g, ..)) | (Sum(f, _), Sum(g, _)) if f == g => {
            let (ss, ts) = (|| general.shape().children(), || specific.shape().children());
            ss().count() <= ts().count() && deep(|| ss().all(|s| ts().any(|t| resembles(s, t))))
        }
        _ => false,
    }
}
