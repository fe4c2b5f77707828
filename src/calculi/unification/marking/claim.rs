//! `claim`: whether the student has written what a move yields, up to α, C and AC.

use super::ac_claim::Naming;
use super::slips::{self, Difference};
use super::{near_miss, orbit_claim, textbook_claim};
use crate::calculi::buggy_rules::Step;
use crate::calculi::slips::{UNEVALUATED, from_the_table, in_order_of};
use crate::mistake::{Mistake, Slip};
use crate::rules::{Position, RuleAt, State, Yield};
use crate::term::{Canon, Constraint, Formula, Perm, Subst, System, Term, Var};
use crate::tree::{Accepted, Claim, GivenNames};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The child that the first of `claims` is, if each is another child. Otherwise the slip.
pub fn check_each(
    position: Position,
    mv: RuleAt,
    children: &[Yield],
    claims: &[Claim],
) -> Result<Accepted, Slip> {
    let (first, others) = claims.split_first().ok_or("nothing is claimed")?;
    if others.is_empty() {
        return check(position, mv, children, first);
    }
    if claims.len() > children.len() {
        let made = if children.len() == 1 {
            "one child".into()
        } else {
            format!("{} children", children.len())
        };
        return Err(
            format!("{} makes {made} here, and you wrote {}", mv.rule.name, claims.len()).into()
        );
    }
    let accepted = check(position, mv, children, first).map_err(|slip| slip.in_part(1))?;
    // Two children may be equivalent, so each part is held against those that are not taken yet.
    let mut left = children.to_vec();
    left.remove(accepted.child);
    for (claim, n) in others.iter().zip(2..) {
        check(position, mv, children, claim).map_err(|slip| slip.in_part(n))?;
        let Ok(Accepted { child, .. }) = check(position, mv, &left, claim) else {
            return Err(
                format!("part {n} of your claim is a child that you have written already").into()
            );
        };
        left.remove(child);
    }
    Ok(accepted)
}

/// The child of `mv` that `claim` is, or else the slip.
///
/// The order of the constraints does not count. What the move leaves in place may be written too,
/// and what it adds need not be if it is there already.
pub fn check(
    position: Position,
    mv: RuleAt,
    children: &[Yield],
    claim: &Claim,
) -> Result<Accepted, Slip> {
    let state = position.state;
    let redex = state.constraints.get(mv.index).ok_or("there is no such constraint")?;
    let mut claim = &with_bindings(state, &children[0], claim);
    let as_meant;
    if state.problem.system == System::Mm {
        if let Some(slip) = textbook_claim::on_failure(mv.rule.name, &children[0], claim) {
            return Err(slip.into());
        }
        as_meant = textbook_claim::as_meant(state, &children[0], claim);
        claim = &as_meant;
    }
    if mv.rule.is("orbit") {
        let child = orbit_claim::check(state, redex, children, claim)?;
        return Ok(Accepted { mv: mv.into(), child, remark: None, names: GivenNames::default() });
    }
    let naming = if mv.rule.is("AC") { Naming::new(state, redex, children, claim) } else { None };
    let mut written = match &naming {
        Some(naming) => naming.renamed.clone(),
        None => claim.clone(),
    };
    if mv.rule.is("#app") {
        for formula in &mut written.formulas {
            in_order_of(redex, formula, &state.context);
        }
    }

    // Under ∇ the redex of `inv` may be equivalent to its result, and is still no claim of it.
    let mut canon = Canon::new(|a, x| !mv.rule.is("inv") && state.context.contains(a, x));
    let mut normal = |t: &Term| canon.of(&Perm::ID, t);
    let find = |form: &mut dyn FnMut(&Term) -> Term| {
        children.iter().position(|made| difference(position, mv, made, &written, form).is_none())
    };
    let as_written = find(&mut Term::clone);
    let Some(child) = as_written.or_else(|| find(&mut normal)) else {
        let differences =
            children.iter().map(|made| difference(position, mv, made, &written, &mut normal));
        let nearest = differences.min_by_key(Difference::size).unwrap_or_default();
        let attempt = slips::WrongClaim { position, mv, redex, children, claim, nearest };
        let is_claimed =
            &mut |made: &Yield| difference(position, mv, made, claim, &mut normal).is_none();
        let mut slip = match naming.and_then(|naming| naming.slip) {
            Some(text) => text.into(),
            None => attempt.slip(is_claimed),
        };
        if near_miss::has_the_same_solutions(state, redex, children, claim) {
            slip.is_only_of_form = true;
            slip.text += ". What you wrote does have the same solutions";
            slip.text += if children.len() > 1 { " as one child" } else { "" };
        }
        return Err(slip);
    };
    if claim.unevaluated && (mv.rule.is("ab") || mv.rule.instantiates()) {
        return Err(UNEVALUATED.into());
    }
    if state.problem.system == System::Mm
        && let Some(slip) =
            textbook_claim::on_substituting(state, mv.index, &children[child], claim)
    {
        return Err(Slip::of(vec![Mistake::BindingNotApplied], slip));
    }
    let names = naming.map(|naming| naming.names).unwrap_or_default();
    let remark = if !names.is_empty() {
        let each = names.iter().map(|(theirs, ours)| format!("{theirs} is called {ours}"));
        Some(format!("Your {}.", each.take(12).join(", ")))
    } else if as_written.is_none() {
        let step = Step { redex, side: mv.side, right: children };
        let is_written =
            &mut |made: &Yield| difference(position, mv, made, claim, &mut Term::clone).is_none();
        let spares_a_binder = from_the_table(step, &[], is_written)
            .is_some_and(|slip| slip.mistakes.contains(&Mistake::BinderNotSwapped));
        let warning = if spares_a_binder {
            " You left a binder as it was. Here that does no harm, but a swapping renames binders too."
        } else {
            ""
        };
        Some(format!(
            "Up to α, C and AC, that is the rule's own `{}`.{warning}",
            spelled(&children[child])
        ))
    } else {
        None
    };
    let variables = names.into_iter().map(|(theirs, ours)| (theirs, Term::var(ours))).collect();
    let names = GivenNames { variables, ..GivenNames::default() };
    Ok(Accepted { mv: mv.into(), child, remark, names })
}

/// The claim of a move that binds, with `X = t` as a binding if X is bound by then.
fn with_bindings(state: &State, made: &Yield, claim: &Claim) -> Claim {
    let Some((newest, _)) = &made.binding else { return claim.clone() };
    let earlier = state.composed();
    let is_bound = |x: &Var| x == newest || earlier.image(*x) != Term::var(*x);
    let mut meant = Claim { formulas: Vec::new(), ..claim.clone() };
    for formula in &claim.formulas {
        match formula {
            Formula::Equal(left, t) if let Some(x) = left.as_var().filter(is_bound) => {
                meant.bindings.push((x, t.clone()))
            }
            _ => meant.formulas.push(formula.clone()),
        }
    }
    meant
}

fn spelled(made: &Yield) -> String {
    let binding = made.binding.iter().map(|(x, t)| format!("{x} ↦ {t}"));
    binding.chain(made.added().map(|c| c.to_string())).take(12).join(", ")
}

fn difference(
    position: Position,
    mv: RuleAt,
    made: &Yield,
    claim: &Claim,
    normal: &mut dyn FnMut(&Term) -> Term,
) -> Difference {
    let state = position.state;
    let mut sigma = Subst::new(made.binding.clone());
    let others = state.constraints.iter().enumerate().filter(|(index, _)| *index != mv.index);
    let assumed = state.context.iter().filter(|_| !made.assumptions.is_empty());
    let there: FxHashSet<Constraint> = others
        .map(|(_, c)| c.map(|t| normal(&sigma.apply(t))))
        .chain(assumed.map(|(a, x)| Constraint::assumption(a, x)))
        .collect();
    let mut with_forms = |all: &mut dyn Iterator<Item = Constraint>| {
        all.map(|c| (c.map(&mut *normal), c)).collect_vec()
    };
    let new = with_forms(&mut made.added());
    let written = with_forms(&mut claim.constraints().into_iter());
    let only_in = |one: &[(Constraint, Constraint)], other: &[(Constraint, Constraint)]| {
        let other: FxHashSet<&Constraint> = other.iter().map(|(form, _)| form).collect();
        let alone = one.iter().filter(|(form, _)| !other.contains(form) && !there.contains(form));
        alone.map(|(_, as_written)| as_written.clone()).collect()
    };

    // The earlier bindings may be written too, as they are once the new one has acted on them.
    let mut agrees = |(x, t): &(Var, Term)| {
        let earlier =
            if claim.bindings.len() > 1 { state.composed().image(*x) } else { Term::var(*x) };
        let image = sigma.apply(&earlier);
        image != Term::var(*x) && normal(&image) == normal(t)
    };
    let has_the_new_one = made.binding.iter().all(|(x, _)| claim.binds(*x));
    Difference {
        missing: only_in(&new, &written),
        extra: only_in(&written, &new),
        binds_rightly: has_the_new_one && claim.bindings.iter().all(&mut agrees),
    }
}
