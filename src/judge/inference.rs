//! The inference rules: PV Figs. 1 and 2, CU Fig. 3 for commutativity, and ACM Def. 7 for AC.

use crate::halt::{self, Halt, deep, tick};
use crate::term::Shape::{Abs, App, Atom, Comm, Pair, Sum, Susp, Unit};
use crate::term::{self, Answer, Constraint, Context, Delayed, Perm, Term, Var, group};
use crate::words::list;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::HashMap;

/// What is to be proved. The swappings of ≈ab wait on the right side until they meet an atom.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Goal {
    Fresh(term::Atom, Term),
    Equal(Term, Delayed),
}

pub(super) enum Premises {
    /// This rule concludes the goal from these premises.
    By(&'static str, Vec<Goal>),
    /// ≈C would conclude it from the straight premises or the crossed ones, and neither hold.
    Neither([[Goal; 2]; 2]),
    /// No rule concludes it, for this reason.
    None(String),
}

/// Decides judgements under one context.
pub struct Judge<'a> {
    context: &'a Context,
    /// For a variable with fixed-point equations, every permutation that is known to fix it.
    fixing: FxHashMap<Var, FxHashSet<Perm>>,
    decided: FxHashMap<Goal, bool>,
}

impl From<&Constraint> for Goal {
    fn from(constraint: &Constraint) -> Self {
        match constraint {
            Constraint::Fresh(a, t) => Goal::Fresh(*a, t.clone()),
            Constraint::Equal(s, t) => Goal::Equal(s.clone(), t.clone().into()),
        }
    }
}

impl Goal {
    pub fn constraint(&self) -> Constraint {
        match self {
            Goal::Fresh(a, t) => Constraint::Fresh(*a, t.clone()),
            Goal::Equal(s, t) => Constraint::Equal(s.clone(), t.force()),
        }
    }

    /// Whether a proof could meet this goal very often, in a term whose parts are shared.
    fn may_recur(&self) -> bool {
        let (Goal::Fresh(_, t) | Goal::Equal(t, _)) = self;
        t.is_tangled()
    }
}

impl<'a> Judge<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, fixing: FxHashMap::default(), decided: FxHashMap::default() }
    }

    /// A judge that may also use each π.X ≈ X of `answer`. What it accepts holds for every solution
    /// of those equations.
    pub fn under(answer: &'a Answer) -> Self {
        let mut judge = Self::new(&answer.context);
        let generators = answer.fixpoints.iter().map(|(pi, x)| (*x, pi.clone())).into_group_map();
        for (x, perms) in generators {
            let Some(group) = group::elements(&perms) else {
                halt::raise(Halt::Limit("50,000 permutations that fix one variable"))
            };
            judge.fixing.insert(x, group);
        }
        judge
    }

    fn fixing(&self, x: Var) -> impl Iterator<Item = &Perm> {
        self.fixing.get(&x).into_iter().flatten()
    }

    /// If π fixes X and π·a is fresh for X, then so is a.
    fn is_assumed(&self, a: term::Atom, x: Var) -> bool {
        self.context.contains(a, x)
            || self.fixing(x).any(|pi| self.context.contains(pi.apply(a), x))
    }

    pub fn holds(&mut self, constraint: &Constraint) -> bool {
        self.decide(&constraint.into())
    }

    pub(super) fn decide(&mut self, goal: &Goal) -> bool {
        if let Some(known) = self.decided.get(goal) {
            return *known;
        }
        let holds = deep(|| self.refute(goal)).is_none();
        self.decided.insert(goal.clone(), holds);
        holds
    }

    /// The first goal in the proof of `goal` that no rule concludes.
    pub(super) fn refute(&mut self, goal: &Goal) -> Option<Goal> {
        let mut todo = vec![goal.clone()];
        let mut seen = FxHashSet::default();
        while let Some(goal) = todo.pop() {
            tick();
            if self.decided.get(&goal) == Some(&true)
                || (goal.may_recur() && !seen.insert(goal.clone()))
            {
                continue;
            }
            match self.infer(&goal) {
                Premises::By(_, premises) => todo.extend(premises.into_iter().rev()),
                Premises::Neither(_) | Premises::None(_) => return Some(goal),
            }
        }
        None
    }

    pub(super) fn infer(&mut self, goal: &Goal) -> Premises {
        match goal {
            Goal::Fresh(a, t) => self.fresh(*a, t),
            Goal::Equal(s, t) => self.equal(s, t),
        }
    }

    /// PV Fig. 1.
    fn fresh(&self, a: term::Atom, t: &Term) -> Premises {
        let by = |rule, terms: &[&Term]| {
            Premises::By(rule, terms.iter().map(|t| Goal::Fresh(a, (*t).clone())).collect())
        };
        match t.shape() {
            Unit => by("#unit", &[]),
            Atom(b) if a != *b => by("#atom", &[]),
            Atom(_) => Premises::None(format!("{a} is never fresh for itself")),
            App(_, t) => by("#app", &[t]),
            Comm(..) | Sum(..) => by("#app", &[&Term::tuple(t.shape().children().cloned())]),
            Pair(s, t) => by("#pair", &[s, t]),
            Abs(b, _) if a == *b => by("#aa", &[]),
            Abs(_, t) => by("#ab", &[t]),
            Susp(pi, x) if self.is_assumed(pi.unapply(a), *x) => by("#var", &[]),
            Susp(pi, x) => {
                Premises::None(format!("#var needs {}#{x} in the context", pi.unapply(a)))
            }
        }
    }

    /// PV Fig. 2, with the rules for commutative and AC symbols.
    fn equal(&mut self, left: &Term, right: &Delayed) -> Premises {
        use Premises::By;
        let equal = |s: &Term, t: &Term| Goal::Equal(s.clone(), right.part(t));
        match (left.shape(), right.term.shape()) {
            (Unit, Unit) => By("≈unit", vec![]),
            (Atom(a), Atom(b)) if *a == right.perm.apply(*b) => By("≈atom", vec![]),
            (Atom(_), Atom(_)) => Premises::None("they are different atoms".into()),
            (Pair(s0, s1), Pair(t0, t1)) => By("≈pair", vec![equal(s0, t0), equal(s1, t1)]),
            (App(f, s), App(g, t)) if f == g => By("≈app", vec![equal(s, t)]),
            (Abs(a, s), Abs(b, t)) => match right.perm.apply(*b) {
                b if *a == b => By("≈aa", vec![equal(s, t)]),
                b => {
                    let swapped = Delayed::new(Perm::swap(*a, b).after(&right.perm), t);
                    By(
                        "≈ab",
                        vec![Goal::Equal(s.clone(), swapped), self.fresh_for(*a, &right.part(t))],
                    )
                }
            },
            (Susp(pi, x), Susp(rho, y)) if x == y => self.var(pi, &right.perm.after(rho), *x),
            (Comm(f, s0, s1), Comm(g, t0, t1)) if f == g => {
                let pairings = [[equal(s0, t0), equal(s1, t1)], [equal(s0, t1), equal(s1, t0)]];
                for premises in &pairings {
                    if self.decide(&premises[0]) && self.decide(&premises[1]) {
                        return By("≈C", premises.to_vec());
                    }
                }
                Premises::Neither(pairings)
            }
            (Sum(f, ss), Sum(g, ts)) if f == g && ss.len() == ts.len() => {
                By("≈AC", self.pair_off(ss, ts, &right.perm))
            }
            (Sum(f, _), Sum(g, _)) if f == g => {
                Premises::None(format!("{f} has more arguments on one side"))
            }
            (Susp(..), _) | (_, Susp(..)) => {
                Premises::None("a judgement instantiates no variable".into())
            }
            _ => Premises::None("the sides have different outermost symbols".into()),
        }
    }

    /// The atoms of ds(π, ρ) that are not assumed to be fresh for X.
    fn lacking(&self, pi: &Perm, rho: &Perm, x: Var) -> Vec<term::Atom> {
        let mut atoms = pi.difference(rho);
        atoms.retain(|a| !self.is_assumed(*a, x));
        atoms
    }

    /// π.X ≈ ρ.X
    fn var(&self, pi: &Perm, rho: &Perm, x: Var) -> Premises {
        let lacking = self.lacking(pi, rho, x);
        if lacking.is_empty() {
            return Premises::By("≈var", vec![]);
        }
        if self.fixing(x).any(|tau| self.lacking(pi, &rho.after(tau), x).is_empty()) {
            return Premises::By("a fixed-point equation", vec![]);
        }
        let lacking = list(lacking.iter().map(|a| format!("{a}#{x}")), "and");
        let set = pi.difference_written(rho);
        Premises::None(format!("≈var needs {lacking} in the context, since {set}"))
    }

    /// a # π·t. While t is small enough to be shown, it is the premise as the figure writes it;
    /// a large t is spared the permutation, since π⁻¹·a # t says the same.
    fn fresh_for(&self, a: term::Atom, t: &Delayed) -> Goal {
        match t.term.size() {
            ..=256 => Goal::Fresh(a, t.force()),
            _ => Goal::Fresh(t.perm.unapply(a), t.term.clone()),
        }
    }

    /// ACM Def. 7, used once for each argument. Since ≈ is an equivalence, any partner will do.
    /// The arguments that find none are paired with each other, and those premises fail.
    fn pair_off(&mut self, ss: &[Term], ts: &[Term], pi: &Perm) -> Vec<Goal> {
        let goal = |s: &Term, t: &Term| Goal::Equal(s.clone(), t.clone().into());
        let ts: Vec<Term> = ts.iter().map(|t| t.permute(pi)).collect();
        let (mut partners, mut rest) = identical_partners(ss, &ts);
        for (s, partner) in ss.iter().zip(&mut partners) {
            if partner.is_some() {
                continue;
            }
            match rest.iter().position(|t| s.size() == t.size() && self.decide(&goal(s, t))) {
                Some(found) => *partner = Some(rest.remove(found)),
                None => break,
            }
        }
        let mut rest = rest.into_iter();
        let mut premises = Vec::new();
        for (s, partner) in ss.iter().zip(partners) {
            if let Some(t) = partner.or_else(|| rest.next()) {
                premises.push(goal(s, t));
            }
        }
        premises
    }
}

/// For each of `ss`, the same term among `ts` if one is left there. And the others of `ts`.
fn identical_partners<'t>(
    ss: &'t [Term],
    ts: &'t [Term],
) -> (Vec<Option<&'t Term>>, Vec<&'t Term>) {
    let mut left = ts.iter().counts();
    let mut partners = Vec::new();
    for s in ss {
        partners.push(if take_one(&mut left, s) { Some(s) } else { None });
    }
    (partners, ts.iter().filter(|t| take_one(&mut left, t)).collect())
}

fn take_one(left: &mut HashMap<&Term, usize>, t: &Term) -> bool {
    let Some(count) = left.get_mut(t) else { return false };
    if *count == 0 {
        return false;
    }
    *count -= 1;
    true
}
