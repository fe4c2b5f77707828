//! A node of a query: the goals that are left, and what has been found out on the way.

use crate::halt::{self, Halt};
use crate::term::{
    Answer, Atom, Context, Formula, Name, Perm, Shape, Subst, Term, Var, Vocabulary, subterms,
};

/// The most symbols in a resolvent. Those of a shared subterm count once.
const MAX_SIZE: u64 = 1_000_000;

#[derive(Clone, Default)]
pub struct Resolvent {
    pub goals: Vec<Formula>,
    /// What each variable of the query stands for, in the order of `Program::asked`.
    pub images: Vec<Term>,
    pub context: Context,
    /// π.X = X, which only C and AC leave.
    pub fixpoints: Vec<(Perm, Var)>,
    /// X # t, until X is an atom.
    pub waiting: Vec<(Term, Term)>,
    /// How many steps led here, and the unifier of the last.
    pub steps: usize,
    pub unifier: Vec<(Var, Term)>,
}

/// Whether some atom for X makes π.X fresh for `t`.
fn can_be_fresh(pi: &Perm, x: Var, t: &Term, context: &Context) -> bool {
    let will_do = |a: Atom| {
        let instance = Subst::new([(x, Term::atom(a))]).apply(t);
        !context.contains(a, x) && instance.needs_to_avoid(pi.apply(a)).is_some()
    };
    // One new atom stands for all that are not named.
    if will_do(Atom::reserved("new")) {
        return true;
    }
    let named = Vocabulary::of(&Context::default(), [t]).atoms;
    named.into_iter().chain(pi.domain()).any(will_do)
}

impl Resolvent {
    /// One step further, with the first goal gone.
    pub(super) fn after_first_goal(&self) -> Self {
        let mut next = Self { steps: self.steps + 1, unifier: Vec::new(), ..self.clone() };
        next.goals.remove(0);
        next
    }

    /// The same under a unifier, whose problem has the names `own`. What was known of those
    /// variables went into that problem, so the unifier takes its place.
    pub(super) fn under(&self, unifier: Answer, own: &Vocabulary) -> Self {
        let mut context: Context = self.context.iter().filter(|(_, x)| !own.has_var(*x)).collect();
        context.extend(unifier.context.iter());
        let mut fixpoints = self.fixpoints.clone();
        fixpoints.retain(|(_, x)| !own.has_var(*x));
        fixpoints.extend_from_slice(&unifier.fixpoints);

        let mut sigma = unifier.subst();
        let mut apply = |t: &Term| sigma.apply(t).simplified(|a, x| context.contains(a, x));
        Self {
            goals: self.goals.iter().map(|goal| goal.map(&mut apply)).collect(),
            images: self.images.iter().map(&mut apply).collect(),
            waiting: self.waiting.iter().map(|(s, t)| (apply(s), apply(t))).collect(),
            fixpoints,
            context,
            steps: self.steps,
            unifier: unifier.bindings,
        }
    }

    /// Decides each waiting goal whose left side is known. `None` if one fails.
    pub(super) fn woken(mut self) -> Option<Self> {
        for (s, t) in std::mem::take(&mut self.waiting) {
            match s.shape() {
                Shape::Atom(a) => self.context.extend(t.needs_to_avoid(*a)?),
                Shape::Susp(pi, x) if can_be_fresh(pi, *x, &t, &self.context) => {
                    self.waiting.push((s, t))
                }
                _ => return None,
            }
        }
        Some(self)
    }

    pub(super) fn terms(&self) -> Vec<&Term> {
        let mut terms: Vec<&Term> = self.goals.iter().flat_map(Formula::terms).collect();
        terms.extend(&self.images);
        for (s, t) in &self.waiting {
            terms.extend([s, t]);
        }
        terms
    }

    pub(super) fn check_size(&self) {
        let terms = self.terms();
        let written = terms.iter().map(|t| t.size()).fold(0, u64::saturating_add);
        if written > MAX_SIZE && subterms(terms).count() as u64 > MAX_SIZE {
            halt::raise(Halt::Limit("1,000,000 symbols in the goals and bindings of a node"));
        }
        // An answer has no way to shorten these.
        if self.waiting.iter().any(|(_, t)| t.size() > MAX_SIZE) {
            halt::raise(Halt::Limit("1,000,000 symbols in a goal that waits"));
        }
    }

    /// Drops the constraints on variables, and on new atoms, that occur nowhere else.
    pub(super) fn pruned(mut self, query: &Vocabulary) -> Self {
        if self.context.is_empty() && self.fixpoints.is_empty() {
            return self;
        }
        let live = Vocabulary::of(&Context::default(), self.terms());
        self.fixpoints.retain(|(_, x)| live.has_var(*x));
        let mut kept = Context::default();
        for (a, x) in self.context.iter() {
            let is_moved = self.fixpoints.iter().any(|(pi, _)| pi.apply(a) != a);
            let is_live = is_moved || live.atoms.contains(&a) || query.atoms.contains(&a);
            if is_live && live.has_var(x) {
                kept.extend([(a, x)]);
            }
        }
        Self { context: kept, ..self }
    }
}
