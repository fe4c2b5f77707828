//! What the solver knows on the current branch, with a trail for taking it back.

use super::assumptions::Assumptions;
use super::orbit_plan::Plan;
use crate::halt::deep;
use crate::term::{Answer, Atom, Delayed, Perm, Shape, Symbol, Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

pub type Equation = (Delayed, Delayed);

/// What a branch has taken to be so, where it could not tell.
#[derive(Clone, Default)]
pub struct Decisions {
    /// Equations, each with whether it is taken to hold.
    pub questions: rpds::List<(Equation, bool)>,
    /// For a variable in the sums of several symbols, the only one that may head its value.
    pub owners: rpds::RedBlackTreeMap<Var, Symbol>,
    /// The plans that gave their answers before some of these decisions.
    pub plans: rpds::List<Rc<[Plan]>>,
}

/// How to take one change back.
enum Undo {
    Image(Var, Option<Delayed>),
    Fresh,
    Fixpoint,
    Met(Box<Equation>),
    Postponed,
    Taken(usize, Box<Equation>),
}

#[derive(Default)]
pub struct Store {
    /// The substitution, in triangular form. No term is ever rewritten.
    images: FxHashMap<Var, Delayed>,
    /// Each a#X so far. For a bound X it has been passed on to the image.
    pub assumptions: Vec<(Atom, Var)>,
    fresh: FxHashMap<Var, Vec<Atom>>,
    assumed: FxHashSet<(Atom, Var)>,
    /// Each π.X ≈ X so far. For a bound X it has been passed on to the image.
    pub fixpoints: Vec<(Perm, Var)>,
    fixed_by: FxHashMap<Var, Vec<Perm>>,
    /// The equations that have been taken apart on this branch and could come up again.
    met: FxHashSet<Equation>,
    /// The equations that need a choice, the next one last.
    pub postponed: Vec<Equation>,
    trail: Vec<Undo>,
}

impl Store {
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// How much has been bound, assumed and put aside.
    pub fn extent(&self) -> [usize; 4] {
        [self.images.len(), self.assumptions.len(), self.fixpoints.len(), self.postponed.len()]
    }

    pub fn undo_to(&mut self, mark: usize) {
        for undo in self.trail.drain(mark..).rev() {
            match undo {
                Undo::Image(x, None) => _ = self.images.remove(&x),
                Undo::Image(x, Some(old)) => _ = self.images.insert(x, old),
                Undo::Fresh => {
                    if let Some((a, x)) = self.assumptions.pop() {
                        self.assumed.remove(&(a, x));
                        self.fresh.entry(x).or_default().pop();
                    }
                }
                Undo::Fixpoint => {
                    if let Some((_, x)) = self.fixpoints.pop() {
                        self.fixed_by.entry(x).or_default().pop();
                    }
                }
                Undo::Met(equation) => _ = self.met.remove(&equation),
                Undo::Postponed => _ = self.postponed.pop(),
                Undo::Taken(index, equation) => self.postponed.insert(index, *equation),
            }
        }
    }

    #[inline]
    pub fn image(&self, x: Var) -> Option<&Delayed> {
        self.images.get(&x)
    }

    pub fn bind(&mut self, x: Var, image: Delayed) {
        let old = self.images.insert(x, image);
        self.trail.push(Undo::Image(x, old));
    }

    pub fn fresh_for(&self, x: Var) -> &[Atom] {
        self.fresh.get(&x).map_or(&[], Vec::as_slice)
    }

    pub fn is_fresh(&self, a: Atom, x: Var) -> bool {
        self.assumed.contains(&(a, x))
    }

    pub fn fixing(&self, x: Var) -> &[Perm] {
        self.fixed_by.get(&x).map_or(&[], Vec::as_slice)
    }

    /// The fixed-point equations on unbound variables, but for those whose atoms are all fresh.
    pub fn open_fixpoints(&self) -> Vec<(Perm, Var)> {
        let says_more = |(pi, x): &&(Perm, Var)| {
            self.image(*x).is_none() && !pi.pairs().iter().all(|(a, _)| self.is_fresh(*a, *x))
        };
        self.fixpoints.iter().filter(says_more).cloned().collect()
    }

    /// What the assumptions and fixed-point equations so far say of the unbound variables.
    pub fn assumed(&self) -> Assumptions {
        Assumptions::new(&Answer {
            context: self.assumptions.iter().copied().collect(),
            fixpoints: self.open_fixpoints(),
            ..Answer::default()
        })
    }

    /// Records a#X, and says whether it is new.
    pub fn assume(&mut self, a: Atom, x: Var) -> bool {
        let new = self.assumed.insert((a, x));
        if new {
            self.fresh.entry(x).or_default().push(a);
            self.assumptions.push((a, x));
            self.trail.push(Undo::Fresh);
        }
        new
    }

    pub fn fix(&mut self, pi: Perm, x: Var) {
        if !self.fixing(x).contains(&pi) && !self.fixing(x).contains(&pi.inverse()) {
            self.fixed_by.entry(x).or_default().push(pi.clone());
            self.fixpoints.push((pi, x));
            self.trail.push(Undo::Fixpoint);
        }
    }

    /// Records that this equation is being taken apart, and says whether that is new.
    pub fn meet(&mut self, equation: Equation) -> bool {
        let new = self.met.insert(equation.clone());
        if new {
            self.trail.push(Undo::Met(equation.into()));
        }
        new
    }

    pub fn postpone(&mut self, equation: Equation) {
        self.postponed.push(equation);
        self.trail.push(Undo::Postponed);
    }

    pub fn take(&mut self, index: usize) -> Equation {
        let equation = self.postponed.remove(index);
        self.trail.push(Undo::Taken(index, equation.clone().into()));
        equation
    }

    /// If `t` is a bound variable, what it stands for. Chains of variables are shortened on the way.
    pub fn follow(&mut self, t: &Delayed) -> Option<Delayed> {
        let Shape::Susp(rho, x) = t.term.shape() else { return None };
        let mut image = self.image(*x)?.clone();
        if matches!(image.term.shape(), Shape::Susp(..))
            && let Some(further) = deep(|| self.follow(&image))
        {
            image = further;
            self.bind(*x, image.clone());
        }
        Some(Delayed { perm: t.perm.after(rho).after(&image.perm), term: image.term })
    }

    /// The occurs check, made for many bindings at once: whether no cycle can be reached from them.
    pub fn is_acyclic(&self, roots: &[Var]) -> bool {
        // For each bound variable and shared term met, whether the walk has left it again.
        let mut left: FxHashMap<&Term, bool> = FxHashMap::default();
        let mut images = roots.iter().filter_map(|x| self.image(*x));
        images.all(|image| self.leads_to_no_cycle(&image.term, &mut left))
    }

    fn leads_to_no_cycle<'a>(&'a self, t: &'a Term, left: &mut FxHashMap<&'a Term, bool>) -> bool {
        let image = match t.shape() {
            _ if t.is_ground() => return true,
            Shape::Susp(_, x) if self.image(*x).is_none() => return true,
            Shape::Susp(_, x) => self.image(*x).map(|image| &image.term),
            _ => None,
        };
        let watched = image.is_some() || t.is_shared();
        if watched && let Some(was_left) = left.get(t) {
            return *was_left;
        }
        if watched {
            left.insert(t, false);
        }
        let acyclic = deep(|| {
            image.into_iter().chain(t.shape().children()).all(|t| self.leads_to_no_cycle(t, left))
        });
        if watched {
            left.insert(t, acyclic);
        }
        acyclic
    }
}
