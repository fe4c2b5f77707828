//! Buggy rules: what a rule of unification or of the judgements yields when it is misremembered.
//!
//! They go by the form of the redex, so one serves PV's rules, UPG's, Martelli and Montanari's and
//! the judgements. Claims are compared with them, and answers with the results that they lead to.

use crate::halt::deep;
use crate::mistake::Mistake::{self, *};
use crate::rules::Yield;
use crate::term::Shape::{Abs, Comm, Susp};
use crate::term::{Atom, Constraint, Name, Perm, Shape, Side, Subst, Term, Var};

/// A constraint, with what the right rule makes of it.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub redex: &'a Constraint,
    /// Whose variable is instantiated, if one is.
    pub side: Side,
    /// One for each child. There is none if the constraint has no solution.
    pub right: &'a [Yield],
}

pub struct BuggyRule {
    pub mistake: Mistake,
    /// What is said of a claim of its result. It does not give the right result away.
    pub slip: &'static str,
    /// Its children, where it applies.
    yields: fn(Step) -> Option<Vec<Yield>>,
}

impl BuggyRule {
    /// Its children, if they are not those of the right rule.
    pub fn apply(&self, step: Step) -> Option<Vec<Yield>> {
        let is_same = |(one, other): (&Yield, &Yield)| {
            one.binding == other.binding && one.added().eq(other.added())
        };
        let children = (self.yields)(step)?;
        let is_right =
            children.len() == step.right.len() && children.iter().zip(step.right).all(is_same);
        if is_right { None } else { Some(children) }
    }
}

const fn rule(
    mistake: Mistake,
    yields: fn(Step) -> Option<Vec<Yield>>,
    slip: &'static str,
) -> BuggyRule {
    BuggyRule { mistake, slip, yields }
}

const NOT_SUSPENDED: &str =
    "the swapping was not suspended on a variable. It waits there until the variable is known";
const NOT_ON_BINDER: &str = "the swapping was not applied to a binder. It renames bound atoms too";
const NOT_INVERTED: &str = "you used π in place of π⁻¹. The permutation must be undone";
const NOT_SWAPPED: &str = "the swapping was not applied to the right body";
pub const WRONG_ATOM: &str =
    "the wrong atom was made fresh. It is the left binder that must not be free on the right";
const ONE_PAIRING: &str = "that is only one of the two pairings";

pub static BUGGY_RULES: &[BuggyRule] = &[
    // [a]s = [b]t
    rule(
        FreshnessDropped,
        |step| ab(step, swapped, |_| None),
        "a freshness constraint was forgotten",
    ),
    rule(
        SwapNotSuspended,
        |step| ab(step, |at| sparing_variables(&at.swap(), at.t), right_freshness),
        NOT_SUSPENDED,
    ),
    rule(NoSwap, |step| ab(step, |at| at.t.clone(), right_freshness), NOT_SWAPPED),
    rule(NoSwap, |step| ab(step, |at| at.t.clone(), |_| None), NOT_SWAPPED),
    rule(
        WrongFreshAtom,
        |step| ab(step, swapped, |at| Some(Constraint::Fresh(at.b, at.t.clone()))),
        WRONG_ATOM,
    ),
    rule(
        WrongFreshAtom,
        |step| ab(step, swapped, |at| Some(Constraint::Fresh(at.a, swapped(at)))),
        "the freshness constraint is about the right body as it was, before the swapping",
    ),
    rule(
        WrongFreshAtom,
        |step| ab(step, swapped, |at| Some(Constraint::Fresh(at.a, at.s.clone()))),
        "the freshness constraint is about the right body, not the left",
    ),
    rule(
        BinderNotSwapped,
        |step| ab(step, |at| sparing_binders(&at.swap(), at.t), right_freshness),
        NOT_ON_BINDER,
    ),
    // π.X = t
    rule(InverseForgotten, |step| instantiating(step, |pi, t| t.permute(pi)), NOT_INVERTED),
    rule(
        SwapNotSuspended,
        |step| instantiating(step, |pi, t| sparing_variables(&pi.inverse(), t)),
        NOT_SUSPENDED,
    ),
    rule(
        SwapNotSuspended,
        |step| instantiating(step, |_, t| t.clone()),
        "the permutation in front of the variable was not applied to the other side",
    ),
    rule(
        BinderNotSwapped,
        |step| instantiating(step, |pi, t| sparing_binders(&pi.inverse(), t)),
        NOT_ON_BINDER,
    ),
    rule(
        ContextNotRechecked,
        without_recheck,
        "a freshness constraint was forgotten. What the context assumes about a bound variable must be checked again",
    ),
    rule(ProtectedBound, binding_anyway, "that variable is never instantiated"),
    rule(OccursCheckSkipped, binding_in_a_cycle, "the variable occurs in the other side"),
    // π.X = ρ.X
    rule(
        InverseForgotten,
        without_inverse,
        "you used ρ in place of ρ⁻¹. The permutation on the right must be undone",
    ),
    rule(
        FixedPointDropped,
        |step| same_variable(step).map(|_| vec![Yield::nothing()]),
        "the two permutations differ, so the equation cannot just be dropped",
    ),
    rule(
        FixedPointAsFreshness,
        by_freshness,
        "freshness is not the only way to solve this equation",
    ),
    rule(
        FixedPointRefused,
        |step| same_variable(step).map(|_| Vec::new()),
        "this equation has solutions",
    ),
    // s0 * s1 = t0 * t1
    rule(CrossedForgotten, |step| one_pairing(step, 0), ONE_PAIRING),
    rule(CrossedForgotten, |step| one_pairing(step, 1), ONE_PAIRING),
    // a # π.X
    rule(
        InverseForgotten,
        |step| assuming(step, |pi, a| Some(pi.apply(a))),
        "you used π in place of π⁻¹: ask which atom the permutation sends to this one",
    ),
    rule(
        SwapNotSuspended,
        |step| assuming(step, |_, a| Some(a)),
        "the wrong atom was made fresh: ask which atom the permutation sends to this one",
    ),
    rule(
        AssumptionDropped,
        |step| assuming(step, |_, _| None),
        "an assumption that joins the context was forgotten. Write it in the form atom # variable",
    ),
    // a # [a]t, and sides that clash
    rule(BoundAtomCounted, into_own_binder, "the atom is bound here, so the body does not matter"),
    rule(ClashIgnored, ignoring_clash, "these two sides can never be equal"),
];

/// [a]s = [b]t
#[derive(Clone, Copy)]
struct Binders<'t> {
    a: Atom,
    s: &'t Term,
    b: Atom,
    t: &'t Term,
}

impl Binders<'_> {
    fn swap(self) -> Perm {
        Perm::swap(self.a, self.b)
    }
}

fn swapped(at: Binders) -> Term {
    at.t.permute(&at.swap())
}

fn right_freshness(at: Binders) -> Option<Constraint> {
    Some(Constraint::Fresh(at.a, at.t.clone()))
}

/// The rule for different binders, with this right `body` and this `freshness` constraint.
fn ab(
    step: Step,
    body: fn(Binders) -> Term,
    freshness: fn(Binders) -> Option<Constraint>,
) -> Option<Vec<Yield>> {
    let Constraint::Equal(left, right) = step.redex else { return None };
    let (&Abs(a, ref s), &Abs(b, ref t)) = (left.shape(), right.shape()) else { return None };
    if a == b {
        return None;
    }
    let at = Binders { a, s, b, t };
    let mut constraints = vec![Constraint::Equal(s.clone(), body(at))];
    constraints.extend(freshness(at));
    Some(vec![Yield::of(constraints)])
}

/// π·t, but for the variables of t.
pub fn sparing_variables(pi: &Perm, t: &Term) -> Term {
    deep(|| match t.shape() {
        Susp(..) => t.clone(),
        Shape::Atom(_) => t.permute(pi),
        Abs(a, body) => Term::abs(pi.apply(*a), sparing_variables(pi, body)),
        _ => t.map(|child| sparing_variables(pi, child)),
    })
}

/// π·t, but for the binders of t.
pub fn sparing_binders(pi: &Perm, t: &Term) -> Term {
    deep(|| match t.shape() {
        Susp(..) | Shape::Atom(_) => t.permute(pi),
        _ => t.map(|child| sparing_binders(pi, child)),
    })
}

/// π, X and t in π.X = t, with the suspension on this side.
fn suspension_on(side: Side, redex: &Constraint) -> Option<(&Perm, Var, &Term)> {
    let Constraint::Equal(left, right) = redex else { return None };
    let (suspension, other) = if side == Side::Left { (left, right) } else { (right, left) };
    let Susp(pi, x) = suspension.shape() else { return None };
    Some((pi, *x, other))
}

fn binding(x: Var, image: Term) -> Vec<Yield> {
    vec![Yield { binding: Some((x, image)), ..Yield::nothing() }]
}

/// The rule that binds X, with this `image`. The context is checked against that.
fn instantiating(step: Step, image: fn(&Perm, &Term) -> Term) -> Option<Vec<Yield>> {
    let right = step.right.first().filter(|made| made.binding.is_some())?;
    let (pi, x, t) = suspension_on(step.side, step.redex)?;
    let image = image(pi, t);
    let right_image = t.permute(&pi.inverse());
    let replace = |t: &Term| if *t == right_image { image.clone() } else { t.clone() };
    let rechecked = right.rechecked.iter().map(|constraint| constraint.map(replace)).collect();
    Some(vec![Yield { binding: Some((x, image)), rechecked, ..Yield::nothing() }])
}

fn without_recheck(step: Step) -> Option<Vec<Yield>> {
    let (x, image) = step.right.first()?.binding.clone()?;
    Some(binding(x, image))
}

fn binding_anyway(step: Step) -> Option<Vec<Yield>> {
    let (pi, x, t) = suspension_on(step.side, step.redex)?;
    if !step.right.is_empty() || t.contains(x) {
        return None;
    }
    Some(binding(x, t.permute(&pi.inverse())))
}

/// A state cannot hold a cycle, so inside its own term X has this name.
pub fn inside_its_own_term(x: Var) -> Var {
    Var::reserved(format!("inner {x}"))
}

fn binding_in_a_cycle(step: Step) -> Option<Vec<Yield>> {
    let (pi, x, t) = suspension_on(step.side, step.redex)?;
    if !step.right.is_empty() || !t.contains(x) || matches!(t.shape(), Susp(..)) {
        return None;
    }
    let image = Subst::new([(x, Term::var(inside_its_own_term(x)))]).apply(t);
    Some(binding(x, image.permute(&pi.inverse())))
}

/// π, ρ and X in π.X = ρ.X, if π and ρ differ.
fn same_variable<'a>(step: Step<'a>) -> Option<(&'a Perm, &'a Perm, Var)> {
    let (pi, x, other) = suspension_on(Side::Left, step.redex)?;
    match other.shape() {
        Susp(rho, y) if x == *y && pi != rho => Some((pi, rho, x)),
        _ => None,
    }
}

/// Only PV's `inv` composes the two.
fn without_inverse(step: Step) -> Option<Vec<Yield>> {
    let (pi, rho, x) = same_variable(step)?;
    step.right.first()?.constraints.first()?.as_fixpoint()?;
    Some(vec![Yield::of([Constraint::fixpoint(&rho.after(pi), x)])])
}

/// Plain nominal unification does this, and is right. With C the equation must stay.
fn by_freshness(step: Step) -> Option<Vec<Yield>> {
    let (pi, rho, x) = same_variable(step)?;
    step.right.first()?.constraints.first()?.as_fixpoint()?;
    let difference = rho.inverse().after(pi);
    Some(vec![Yield::assuming(difference.pairs().iter().map(|(a, _)| *a), x)])
}

fn one_pairing(step: Step, which: usize) -> Option<Vec<Yield>> {
    let Constraint::Equal(left, _) = step.redex else { return None };
    let is_commutative = matches!(left.shape(), Comm(..)) && step.right.len() == 2;
    if is_commutative { Some(vec![step.right[which].clone()]) } else { None }
}

/// The rule for a # π.X, which assumes this `atom` to be fresh for X.
fn assuming(step: Step, atom: fn(&Perm, Atom) -> Option<Atom>) -> Option<Vec<Yield>> {
    let Constraint::Fresh(a, t) = step.redex else { return None };
    let Susp(pi, x) = t.shape() else { return None };
    Some(vec![Yield::assuming(atom(pi, *a), *x)])
}

fn into_own_binder(step: Step) -> Option<Vec<Yield>> {
    let Constraint::Fresh(a, t) = step.redex else { return None };
    match t.shape() {
        Abs(b, body) if a == b => Some(vec![Yield::of([Constraint::Fresh(*a, body.clone())])]),
        _ => None,
    }
}

/// Two different symbols or atoms are taken to agree, and as many arguments as both have are equated.
fn ignoring_clash(step: Step) -> Option<Vec<Yield>> {
    let Constraint::Equal(s, t) = step.redex else { return None };
    let are_alike = matches!(
        (s.shape(), t.shape()),
        (Shape::App(..), Shape::App(..)) | (Shape::Atom(_), Shape::Atom(_))
    );
    if !step.right.is_empty() || !are_alike {
        return None;
    }
    let pairs = s.arguments().into_iter().zip(t.arguments());
    Some(vec![Yield::of(pairs.map(|(s, t)| Constraint::Equal(s.clone(), t.clone())))])
}
