//! "More general than" (CU Def. 5), on the problem's own variables.
//!
//! ⟨∇, σ, P⟩ subsumes ⟨∇', σ', P'⟩ if, for some λ, ∇' and P' together give σλ ≈ σ', ∇λ and Pλ.
//! That is a matching problem in which nothing new may be assumed.

use super::granted::Granted;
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
    fixpoints: Vec<Constraint>,
    /// The new names, and the old ones.
    names: Vocabulary,
    originals: FxHashMap<Var, Var>,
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
    granted: OnceCell<Granted>,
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
        let pairs =
            (0..vars.len().min(11)).array_combinations().map(|[i, j]| (1u64 << i) | (1 << j));
        let links = pairs
            .enumerate()
            .map(|(bit, pair)| u64::from(homes.values().any(|home| home & pair == pair)) << bit)
            .sum();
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
            granted: OnceCell::new(),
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
        let pairs = || self.images.iter().zip(&other.images);
        let within = |home: u64| self.homes.iter().filter(move |mine| **mine & !home == 0);
        self.links & !other.links == 0
            && pairs().all(|(general, specific)| general.size() <= specific.size())
            // A variable of the instance came in through variables that occur only where it does.
            && other.homes.iter().all(|home| within(*home).fold(0, |all, mine| all | mine) == *home)
            && self.homes.iter().all(|mine| other.homes.iter().chain([&other.ground_home]).any(|home| mine & !home == 0))
            && pairs().all(|(general, specific)| resembles(general, specific))
    }

    fn pattern(&self) -> &Pattern {
        self.pattern.get_or_init(|| {
            let vars = self.images.iter().flat_map(Term::vars).unique();
            let apart: FxHashMap<Var, Var> =
                vars.enumerate().map(|(i, x)| (x, Var::reserved(i))).collect();
            let mut rename = Subst::new(apart.iter().map(|(x, new)| (*x, Term::var(*new))));
            let fixpoints = self
                .answer
                .fixpoints
                .iter()
                .filter_map(|(pi, x)| Some(Constraint::fixpoint(pi, *apart.get(x)?)));
            Pattern {
                images: self.images.iter().map(|t| rename.apply(t)).collect(),
                context: self
                    .answer
                    .context
                    .iter()
                    .filter_map(|(a, x)| Some((a, *apart.get(&x)?)))
                    .collect(),
                fixpoints: fixpoints.collect(),
                names: Vocabulary {
                    vars: apart.values().copied().sorted().collect(),
                    ..Vocabulary::default()
                },
                originals: apart.into_iter().map(|(x, new)| (new, x)).collect(),
            }
        })
    }

    /// Calls `accept` with each way in which `other` is an instance of this answer, until it agrees.
    fn find_instance(&self, other: &Self, mut accept: impl FnMut(&Solver) -> bool) -> bool {
        if !self.may_subsume(other) {
            return false;
        }
        let pattern = self.pattern();
        let granted = other.granted.get_or_init(|| Granted::new(&other.answer));
        let own: FxHashSet<Var> = other.images.iter().flat_map(Term::vars).collect();
        let avoided =
            Vocabulary { vars: own.iter().copied().sorted().collect(), ..Vocabulary::default() };
        let protects = |x| own.contains(&x);
        let mut solver = Solver::new(Regime {
            protects: &protects,
            no_tuples: self.no_tuples,
            keep_fixpoints: true,
            granted: Some(granted),
            is_first_order: false,
            names: &avoided,
        });
        let equations = pattern
            .images
            .iter()
            .zip(&other.images)
            .map(|(s, t)| Constraint::Equal(s.clone(), t.clone()));
        solver.add(
            &pattern.context,
            &equations.chain(pattern.fixpoints.iter().cloned()).collect_vec(),
        );
        let mut found = |solver: &Solver| {
            if accept(solver) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        solver.search(&mut found).is_break()
    }

    pub fn subsumes(&self, other: &Self) -> bool {
        tick();
        self.find_instance(other, |_| true)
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
            let bindings = solver
                .answer(names)
                .expanded(names)
                .bindings
                .into_iter()
                .map(|(x, t)| (originals[&x], t));
            lambda =
                bindings.filter(|(x, t)| *t != Term::var(*x)).sorted_by_key(|(x, _)| *x).collect();
            suits(&lambda)
        });
        found.then_some(lambda)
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
