//! Answers: a context, a substitution and fixed-point equations.

use super::share::triangular;
use super::{
    Atom, BindingOrder, Constraint, Context, Delayed, Perm, Problem, Resolver, Shape, Subst, Term,
    Var, Vocabulary,
};
use rustc_hash::FxHashMap;
use std::fmt;

/// The most symbols that are written out in full.
pub const MAX_WRITTEN: u64 = 1_000_000;

/// ⟨∇, σ, P⟩ with P all fixed-point equations. With none, it is a solution (PV Def. 12).
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Answer {
    pub context: Context,
    /// Ordered by variable.
    pub bindings: Vec<(Var, Term)>,
    /// π.X ≈? X
    pub fixpoints: Vec<(Perm, Var)>,
    /// Whether images hold bound variables, because the answer is too large to write out.
    pub triangular: bool,
}

impl Answer {
    /// The answer for a problem's variables that the triangular substitution `image` stands for.
    pub fn new<'a>(
        names: &Vocabulary,
        context: impl IntoIterator<Item = (Atom, Var)>,
        image: impl Fn(Var) -> Option<&'a Delayed> + Copy,
        fixpoints: Vec<(Perm, Var)>,
    ) -> Self {
        let context = context.into_iter().filter(|(_, x)| image(*x).is_none()).collect();
        let mut sigma = Resolver::new(image);
        let mut bindings = Vec::with_capacity(names.vars.len().min(64));
        let mut size = 0u64;
        for (x, t) in names.vars.iter().filter_map(|&x| Some((x, image(x)?))) {
            // `size` and `resolve` would each ask this again, which shows when answers are many.
            let settled = t.perm.is_id() && sigma.is_settled(&t.term);
            size = size.saturating_add(if settled { t.term.size() } else { sigma.size(&t.term) });
            if size > MAX_WRITTEN {
                return Self {
                    context,
                    bindings: triangular(names, image),
                    fixpoints,
                    triangular: true,
                };
            }
            bindings
                .push((x, if settled { t.term.clone() } else { sigma.resolve(&t.perm, &t.term) }));
        }
        Self { context, bindings, fixpoints, ..Self::default() }
    }

    /// Xσ
    pub fn image(&self, x: Var) -> Term {
        match self.bindings.binary_search_by_key(&x, |(y, _)| *y) {
            Ok(i) => self.bindings[i].1.clone(),
            Err(_) => Term::var(x),
        }
    }

    pub fn subst(&self) -> Subst {
        Subst::new(self.bindings.iter().cloned())
    }

    pub fn equations(&self) -> impl Iterator<Item = Constraint> {
        self.fixpoints.iter().map(|(pi, x)| Constraint::fixpoint(pi, *x))
    }

    /// The symbols of its images, when they are written out.
    pub fn size(&self) -> u64 {
        self.bindings.iter().map(|(_, t)| t.size()).fold(0, u64::saturating_add)
    }

    /// The same answer with an idempotent substitution, however large that is when written out.
    pub fn expanded(&self, names: &Vocabulary) -> Self {
        if !self.triangular {
            return self.clone();
        }
        let images = self.images();
        let mut sigma = Resolver::new(|x| images.get(&x));
        let own = self.bindings.iter().filter(|(x, _)| names.has_var(*x));
        let bindings = own.map(|(x, t)| (*x, sigma.resolve(&Perm::ID, t))).collect();
        Self { bindings, triangular: false, ..self.clone() }
    }

    /// The same answer in triangular form, if it is too large to write out.
    pub fn condensed(self, names: &Vocabulary) -> Self {
        if self.size() <= MAX_WRITTEN {
            return self;
        }
        let images = self.images();
        Self { bindings: triangular(names, |x| images.get(&x)), triangular: true, ..self }
    }

    fn images(&self) -> FxHashMap<Var, Delayed> {
        self.bindings.iter().map(|(x, t)| (*x, t.clone().into())).collect()
    }

    /// With no commutative symbol, π.X ≈? X says just that dom(π) is fresh for X.
    pub fn with_fixpoints_as_freshness(mut self) -> Self {
        for (pi, x) in std::mem::take(&mut self.fixpoints) {
            self.context.extend(pi.domain().into_iter().map(|a| (a, x)));
        }
        self
    }

    /// The same answer with no fixed-point equation that `problem` would turn into freshness: those
    /// on protected variables, and under UPG's rules all.
    pub fn within(mut self, problem: &Problem) -> Self {
        let stays = |x: Var| problem.system.has_theories() && !problem.protects(x);
        for (pi, x) in self.fixpoints.extract_if(.., |(pi, x)| pi.is_id() || !stays(*x)) {
            self.context.extend(pi.domain().into_iter().map(|a| (a, x)));
        }
        self
    }

    /// Where X is bound to a bare new variable, calls that variable X and leaves X unbound.
    pub fn with_own_names(self, names: &Vocabulary) -> Self {
        let renamed: FxHashMap<Var, (Perm, Var)> = (self.bindings.iter().rev())
            .filter_map(|(x, t)| match t.shape() {
                Shape::Susp(pi, new) if !names.has_var(*new) => Some((*new, (pi.clone(), *x))),
                _ => None,
            })
            .collect();
        if renamed.is_empty() || self.triangular {
            return self;
        }
        // X = π.N, so N = π⁻¹.X.
        let back = renamed.iter().map(|(new, (pi, x))| (*new, Term::susp(pi.inverse(), *x)));
        let mut back = Subst::new(back);
        let of = |y: Var| renamed.get(&y).cloned().unwrap_or((Perm::ID, y));
        let bindings = self.bindings.iter().map(|(x, t)| (*x, back.apply(t)));
        Self {
            context: self.context.iter().map(|(a, y)| (of(y).0.apply(a), of(y).1)).collect(),
            bindings: bindings.filter(|(x, t)| *t != Term::var(*x)).collect(),
            fixpoints: (self.fixpoints.iter())
                .map(|(rho, y)| (of(*y).0.after(rho).after(&of(*y).0.inverse()), of(*y).1))
                .collect(),
            ..self.clone()
        }
    }
}

/// The answer in plain notation, as `verify` reads it.
impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&BindingOrder::VariableFirst.answer(self))
    }
}
